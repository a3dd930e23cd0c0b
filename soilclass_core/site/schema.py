"""How a record declares its columns. The site file, the forms and the reference come from these."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from enum import Enum
from functools import cache
from typing import Any, TypeVar

R = TypeVar("R", bound="Record")

SITE_UNIT = "site"  # a column's unit when it is a length in the site's own unit


@dataclass(frozen=True)
class Column:
    name: str
    kind: type  # str, float, int or bool
    label: str
    unit: str = ""
    terms: tuple[str, ...] = ()  # the standard's words, offered in drop-downs
    result: bool = False  # computed by classification, never imported or typed
    since: int = 1  # the format that added it to a table of an older one


def column(
    kind: type,
    label: str,
    *,
    unit: str = "",
    terms: Iterable[str | Enum] = (),
    result: bool = False,
    default: Any = None,
    since: int = 1,
) -> Any:
    """Declare a dataclass field that is a column."""
    words = tuple(term.value if isinstance(term, Enum) else term for term in terms)
    declared = Column("", kind, label, unit, words, result, since)
    return field(default=default, metadata={"column": declared})


def percent(label: str, *, since: int = 1) -> Any:
    return column(float, label, unit="%", since=since)


def depth(label: str, *, default: float | None = None, since: int = 1) -> Any:
    return column(float, label, unit=SITE_UNIT, default=default, since=since)


def result(kind: type, label: str, unit: str = "", *, since: int = 1) -> Any:
    return column(kind, label, unit=unit, result=True, since=since)


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Record:
    """A frozen record with a cheap way to make many: most columns of most rows are empty."""

    @classmethod
    def of(cls: type[R], values: Mapping[str, Any]) -> R:
        """Make a record from the fields that have a value; the rest read as their defaults."""
        return cls.around({**values})

    @classmethod
    def around(cls: type[R], values: Mapping[str, Any]) -> R:
        """As `of`, but the record keeps this very dict, which must not change afterwards."""
        record = _blank(cls)
        _set_values(record, values)
        return record

    def updated(self: R, **values: Any) -> R:
        return self.around({**self.__dict__, **values})


_blank, _set_values = object.__new__, vars(Record)["__dict__"].__set__


def columns(record: type[Record]) -> tuple[Column, ...]:
    """A record's columns in the order of the site file: its own, then those of its parts, then the results."""
    return _columns(record.__mro__)


@cache
def _columns(parts: tuple[type, ...]) -> tuple[Column, ...]:
    declared = {f.name: replace(f.metadata["column"], name=f.name) for f in fields(parts[0]) if "column" in f.metadata}
    order = dict.fromkeys(name for part in parts for name in vars(part) if name in declared)
    return tuple(sorted((declared[name] for name in order), key=lambda c: c.result))
