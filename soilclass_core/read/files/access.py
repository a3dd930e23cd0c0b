"""The tables of an Access database, with their keys and their fields' properties. It is only ever read."""

from __future__ import annotations

import struct
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...base.errors import SoilclassError
from . import access_values as values
from .access_pages import Damaged, Pages
from .grid import Table, check_cells

_CATALOGUE = 2  # the page that defines the table of tables
_LOCAL, _LINKED = 1, (4, 6)  # kinds of object in it
_SYSTEM = 0x8000_0002  # in an object's flags
_SMALLEST_ROW = 5  # bytes, with its place in its page
_FIXED, _CALCULATED = 0x01, 0xC000  # in a field's flags


@dataclass(frozen=True)
class Field:
    name: str
    type: str = ""
    properties: Mapping[str, Any] = field(default_factory=dict)  # its caption, its description, and a program's own


@dataclass(frozen=True)
class AccessTable:
    name: str
    fields: Sequence[Field] = ()
    rows: Sequence[Sequence[Any]] = ()  # dates are ISO text, and pictures and other objects are bytes
    key: tuple[str, ...] = ()  # the fields of its primary key
    properties: Mapping[str, Any] = field(default_factory=dict)
    linked: bool = False  # its rows are in another database

    def grid(self, file: str) -> Table:
        rows = [[_described(cell) if isinstance(cell, bytes) else cell for cell in row] for row in self.rows]
        return Table(file, self.name, [each.name for each in self.fields], rows, range(1, len(rows) + 1))


def _described(data: bytes) -> str:
    return f"({len(data):,} bytes, not imported)"


class _Column(NamedTuple):
    name: str
    kind: int
    number: int  # its bit in a row's mask. A dropped column keeps its number and its place, so these have gaps
    place: int  # among the columns of variable length
    order: int
    scale: int
    flags: int
    offset: int  # of a column of fixed length
    length: int


class _Definition(NamedTuple):
    page: int
    row_count: int
    usage_map: int
    columns: list[_Column]
    key: tuple[str, ...]


def read_access(data: bytes, file: str) -> list[AccessTable]:
    """The user's tables, in the order of their names."""
    pages = Pages(data, file)
    tables, cells = [], 0
    for name, kind, page, blob in _listed(pages, file):
        if kind in _LINKED:
            tables.append(AccessTable(name, linked=True))
            continue
        with _refusing_damage(file, f"the table {name[:64]!r}"):
            definition, settings = _definition(pages, page), values.properties(blob)
            columns = [_as_calculated(each, settings.get(each.name, {})) for each in definition.columns]
            rows = []
            for row in _rows(pages, definition, columns):
                rows.append(row)
                cells += len(row)
                check_cells(file, cells)
        by_field = {owner.casefold(): each for owner, each in settings.items()}
        fields = [Field(c.name, values.TYPE_NAMES[c.kind], by_field.get(c.name.casefold(), {})) for c in columns]
        tables.append(AccessTable(name, fields, rows, definition.key, settings.get("", {})))
    return tables


def stated_size(data: bytes, file: str) -> tuple[int, int]:
    """The rows and cells of all the user's tables, as their definitions give them."""
    pages = Pages(data, file)
    rows = cells = 0
    for name, kind, page, _ in _listed(pages, file):
        if kind not in _LINKED:
            with _refusing_damage(file, f"the table {name[:64]!r}"):
                definition = _definition(pages, page)
                if definition.row_count > len(data) // _SMALLEST_ROW:
                    raise Damaged("it lists more rows than the file can hold")
            rows += definition.row_count
            cells += definition.row_count * len(definition.columns)
    check_cells(file, cells)
    return rows, cells


def _listed(pages: Pages, file: str) -> list[tuple[str, int, int, bytes]]:
    """Each of the user's tables: its name, its kind, the page that defines it, and its properties."""
    with _refusing_damage(file, "the list of its tables"):
        catalogue = _definition(pages, _CATALOGUE)
        wanted = [each for each in catalogue.columns if each.name in ("Id", "Name", "Type", "Flags", "LvProp")]
        objects = [dict(zip((each.name for each in wanted), row)) for row in _rows(pages, catalogue, wanted)]
        listed = [
            (each["Name"].strip(), each["Type"], each["Id"] & 0xFF_FFFF, each["LvProp"] or b"")
            for each in objects
            if each["Type"] in (_LOCAL, *_LINKED) and not (each["Flags"] or 0) & _SYSTEM
        ]
    return sorted(each for each in listed if not each[0].startswith(("MSys", "~TMP")))  # Access's own, or deleted


@contextmanager
def _refusing_damage(file: str, part: str) -> Iterator[None]:
    try:
        yield
    except (Damaged, struct.error, LookupError, ValueError, OverflowError, TypeError, AttributeError) as error:
        cause = f" ({error})" if isinstance(error, Damaged) else ""
        raise SoilclassError(
            f"{file}: is damaged: {part} cannot be read{cause}; repair the database in gINT or Access, or use a backup"
        ) from error


def _definition(pages: Pages, page: int) -> _Definition:
    data = pages.definition(page)
    (row_count,) = struct.unpack_from("<I", data, 16)
    count, indexes, stored_indexes, usage_map = struct.unpack_from("<HIII", data, 45)
    start = 63 + 12 * stored_indexes
    names, end = values.counted_texts(data, start + 25 * count, count)
    columns = [
        _Column(name, *struct.unpack_from("<B4xHHHxB2xH4xHH", data, start + 25 * index))
        for index, name in enumerate(names)
    ]
    if not columns or len({each.number for each in columns}) < count or len(set(filter(None, names))) < count:
        raise Damaged("its fields are not distinct")
    if any(each.kind not in values.TYPE_NAMES for each in columns):
        raise Damaged("a field is of no known type")
    by_number = {each.number: each.name for each in columns}
    key: tuple[str, ...] = ()
    for index in range(indexes):
        stored, kind = struct.unpack_from("<8xI11xB", data, end + 52 * stored_indexes + 28 * index)
        if kind == 1:
            numbers = struct.unpack_from("<4x" + "Hx" * 10, data, end + 52 * stored)
            key = tuple(by_number[number] for number in numbers if number != 0xFFFF)
    return _Definition(page, row_count, usage_map, sorted(columns, key=lambda each: (each.order, each.number)), key)


def _as_calculated(column: _Column, settings: Mapping[str, Any]) -> _Column:
    """A calculated field has the type of its result among its properties."""
    kind = settings.get("ResultType")
    if column.flags & _CALCULATED != _CALCULATED or column.kind == values.MEMO or kind not in values.TYPE_NAMES:
        return column
    return column._replace(kind=kind)


def _rows(pages: Pages, definition: _Definition, columns: Sequence[_Column]) -> Iterator[list[Any]]:
    count = 0
    for row in pages.rows(definition.page, definition.usage_map):
        count += 1
        yield _cells(pages, row, columns)
    if count < definition.row_count:
        raise Damaged(f"{count:,} of its {definition.row_count:,} rows are found")


def _cells(pages: Pages, row: bytes, columns: Sequence[_Column]) -> list[Any]:
    """A row is its number of columns, its values, the offsets of those that vary, and a mask of those it has."""
    (count,) = struct.unpack_from("<H", row)
    end = len(row) - (count + 7) // 8
    if end < 2:
        raise Damaged("a row is cut short")
    mask = int.from_bytes(row[end:], "little") & ((1 << count) - 1)  # an old row lacks the columns added since
    cells: list[Any] = []
    for column in columns:
        present, is_calculated = bool(mask >> column.number & 1), column.flags & _CALCULATED == _CALCULATED
        if column.kind == values.BOOLEAN and not is_calculated:
            cells.append(present)
        elif not present:
            cells.append(None)
        else:
            data = _bytes_of(row, end, column)
            if column.kind in (values.MEMO, values.OBJECT) and data:
                data = pages.long_value(data)
            cells.append((values.calculated if is_calculated else values.value)(column.kind, data, column.scale))
    return cells


def _bytes_of(row: bytes, end: int, column: _Column) -> bytes:
    if column.flags & _FIXED:
        start, stop = 2 + column.offset, 2 + column.offset + column.length
    else:
        position = end - 6 - 2 * column.place
        if position < 2 or column.place >= struct.unpack_from("<H", row, end - 2)[0]:
            raise Damaged("a row lacks a value that it lists")
        stop, start = struct.unpack_from("<HH", row, position)
    if not 2 <= start <= stop <= end:
        raise Damaged("a value lies outside its row")
    return row[start:stop]
