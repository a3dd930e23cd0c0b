"""The user's corrections to what is recognised, and the JSON file that keeps them."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path, PurePath
from typing import Any

from ...base.errors import SoilclassError, UsageError
from ...base.output import replacing
from ..files.grid import Table
from ..files.text import read_text
from ..names import folded
from .header_row import with_header
from .meanings import is_known
from .vocabulary import RECORDS

SKIP = "skip"  # a table's kind
KEEP, IGNORE = "keep", "ignore"  # a column's target: stored as the user's own, or not stored
CHOICES = {"units": ("ft", "m"), "decimal": ("point", "comma"), "dates": ("dmy", "mdy")}


@dataclass(frozen=True)
class TableMapping:
    kind: str | None = None
    header_row: int | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # by header: "top (ft)", "boreholes.elevation", "keep"

    def target(self, header: str) -> str | None:
        return next((target for name, target in self.columns.items() if folded(name) == folded(header)), None)


@dataclass(frozen=True)
class ImportMapping:
    """The options of an import, with columns for every table and then for single ones."""

    crs: str | None = None
    force_crs: bool = False  # `crs` holds even where a file states another
    units: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    dates: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    tables: Mapping[str, TableMapping] = field(default_factory=dict)  # by sheet, layer or file name

    def __post_init__(self) -> None:
        for option, choices in CHOICES.items():
            if getattr(self, option) not in (None, *choices):
                raise UsageError(f"{option} must be {' or '.join(choices)}, not {getattr(self, option)!r}")

    def name_for(self, table: Table) -> str | None:
        """The entry of `tables` that is about this table."""
        names = {folded(name): name for name in self.tables}
        spellings = (table.title, table.name) if table.name else (table.file, PurePath(table.file).stem)
        return next((names[folded(name)] for name in spellings if folded(name) in names), None)

    def of(self, table: Table) -> TableMapping:
        own = self.tables.get(self.name_for(table) or "", TableMapping())
        shared = {name: target for name, target in self.columns.items() if own.target(name) is None}
        given = TableMapping(own.kind or table.kind, own.header_row, {**own.columns, **shared})
        if not table.targets or table.kind not in (None, given.kind):
            return given
        named = {_column_of(target) for target in given.columns.values()} - {KEEP, IGNORE}
        built_in = {h: t for h, t in table.targets.items() if given.target(h) is None and _column_of(t) not in named}
        return replace(given, columns={**given.columns, **built_in})

    def with_table(self, table: Table, own: TableMapping) -> ImportMapping:
        """A sheet's entry is named without its file, so that it serves the next job's workbook too."""
        return replace(self, tables={**self.tables, self.name_for(table) or table.name or table.file: own})

    def headed(self, grid: Table) -> Table:
        own = self.of(grid)
        return with_header(
            grid, own.header_row, lambda header: is_known(header) or bool(own.target(header)), own.columns
        )


def _column_of(target: str) -> str:
    return target.partition("(")[0].strip()


def read_mapping(path: Path) -> ImportMapping:
    return parse_mapping(read_text(path), str(path))


def parse_mapping(text: str, source: str) -> ImportMapping:
    try:
        given = _checked(json.loads(text), ImportMapping, "the mapping")
        tables = {name: TableMapping(**_checked(t, TableMapping, name)) for name, t in given.pop("tables", {}).items()}
        for name, table in tables.items():
            if table.kind not in (None, SKIP, *RECORDS):
                raise ValueError(f"the kind of {name} must be one of {', '.join(RECORDS)} or {SKIP}")
        return ImportMapping(**given, tables=tables)
    except (ValueError, UsageError, RecursionError) as error:
        raise SoilclassError(f"{source}: is not a mapping file in JSON: {error}") from error


def mapping_text(mapping: ImportMapping) -> str:
    given = asdict(mapping, dict_factory=lambda items: {name: value for name, value in items if value})
    return json.dumps(given, indent=2, ensure_ascii=False) + "\n"


def write_mapping(path: Path, mapping: ImportMapping) -> None:
    with replacing(path) as draft:
        draft.write_text(mapping_text(mapping), encoding="utf-8")


class TossUp(SoilclassError):
    """A table has two readings, and nothing favours either. `mapping` has one of them, for the user to correct."""

    def __init__(self, message: str, mapping: ImportMapping) -> None:
        super().__init__(message)
        self.mapping = mapping


def _checked(given: Any, record: type[Any], what: str) -> dict[str, Any]:
    if not isinstance(given, dict):
        raise ValueError(f"{what} must be an object")
    for name, value in given.items():
        if name not in record.__dataclass_fields__:
            raise ValueError(f"{what} has {name!r}, and may have only {', '.join(record.__dataclass_fields__)}")
        wanted = {"columns": dict, "tables": dict, "header_row": int, "force_crs": bool}.get(name, str)
        if type(value) is not wanted or (name == "columns" and set(map(type, given[name].values())) - {str}):
            raise ValueError(f"{name} of {what} has a value of the wrong type")
    return given
