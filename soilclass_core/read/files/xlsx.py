"""XLSX workbooks (ECMA-376), read the same way inside and outside QGIS."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any
from zipfile import ZipFile

from .grid import NOT_CALCULATED, Table, grid, serial_date
from .limits import MAX_CELLS, MAX_FILLED, MAX_ROWS, MAX_TAGS, MAX_TEXT, allowance, check_limit, too_long
from .zipped import Attributes, count_marks, elements, member_pieces, parse

_DATE_FORMATS = (*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59))  # built in, with the East Asian ones
_BUILT_IN = {"9": "0%", "10": "0.00%", **{str(code): "yyyy" for code in _DATE_FORMATS}}
_ESCAPE = re.compile(r"_x((?!D[89A-F])[0-9A-F]{4})_", re.IGNORECASE)
_DAYS_TO_1904 = 1462
_START = 1000  # rows: enough to tell what a sheet holds
_LAST_DAY = 2_950_000  # in the year 9976


class _Enough(Exception):
    """The first rows of a sheet have been read."""


def check_workbook(package: ZipFile, file: str) -> tuple[int, int]:
    """Refuse a workbook that holds too much for its size. Gives about how many rows and filled cells it has."""
    tags, rows, filled = count_marks(package, package.namelist(), (b"<", b"</row>", b"</c>"))
    check_limit(file, filled, int(MAX_FILLED * allowance(package.filename)), "filled cells")
    check_limit(file, tags, int(MAX_TAGS * allowance(package.filename)), "XML tags")
    return rows, filled


def sheet_sizes(package: ZipFile) -> list[tuple[int, int]]:
    """Of each sheet, at least how many rows and cells have a value. A formula that gives nothing is none."""
    book, parts = _book(package)
    sizes = []
    for _, member in _sheets(elements(package, book), parts):
        rows = cells = 0
        for piece in member_pieces(package, member) if member else ():
            values = piece.replace(b"<v></v>", b"").replace(b"</is>", b"</v>")
            cells += values.count(b"</v>")
            rows += sum(b"</v>" in row for row in values.split(b"</row>")[:-1])
        sizes.append((rows, cells))
    return sizes


def sheet_starts(package: ZipFile, file: str) -> list[Table]:
    return _read(package, file, _START)


def read_xlsx(package: ZipFile, file: str) -> list[Table]:
    check_workbook(package, file)
    return _read(package, file, None)


def _book(package: ZipFile) -> tuple[str, dict[str, str]]:
    book = _parts(package, "", "_rels/.rels")["officeDocument"]
    folder, name = posixpath.split(book)
    return book, _parts(package, folder, posixpath.join(folder, "_rels", f"{name}.rels"))


def _sheets(contents: list[tuple[str, Attributes]], parts: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Each sheet's name and member. A macro's has no member."""
    for sheet in (attributes for tag, attributes in contents if tag == "sheet"):
        link = "".join(value for name, value in sheet.items() if name.endswith(":id"))
        yield sheet["name"], link and parts[link]


def _read(package: ZipFile, file: str, enough: int | None) -> list[Table]:
    book, parts = _book(package)
    contents = elements(package, book)
    from_1904 = any(attributes.get("date1904") in ("1", "true") for _, attributes in contents)
    stale = any(attributes.get("fullCalcOnLoad") in ("1", "true") for _, attributes in contents)
    strings = _Cells(file, (), (), from_1904)
    if parts.get("sharedStrings") in package.namelist():
        parse(package, parts["sharedStrings"], strings.start, strings.end, strings.text)
    formats = _formats(package, parts["styles"]) if parts.get("styles") in package.namelist() else []
    tables = []
    for name, member in _sheets(contents, parts):
        cells = _Cells(file, strings.shared, formats, from_1904)
        cells.most, cells.enough = int(MAX_CELLS * allowance(package.filename)), enough
        if member:
            with suppress(_Enough):
                parse(package, member, cells.start, cells.end, cells.text)
        if stale and not cells.calculated:  # a library wrote it, with 0 in the place of each formula's value
            for row, column in cells.zeros:
                row[column] = NOT_CALCULATED
        tables.append(grid(file, name, cells.rows))
    return tables


def shown(value: float, number_format: str, *, from_1904: bool = False) -> Any:
    """A number as what its format makes of it: a date, a percentage, or an id with leading zeros."""
    code = _plain_format(number_format)
    if re.search("[ymdhs]", code) and 0 <= value < _LAST_DAY:
        return serial_date(value + (_DAYS_TO_1904 if from_1904 and value >= 1 else 0))
    if "%" in code:
        return f"{value * 100:.12g}%"
    whole = value.is_integer() and abs(value) < 1e15
    if whole and re.fullmatch("00+", code):
        return f"{int(value):0{len(code)}}"
    return int(value) if whole else value


@lru_cache(maxsize=1000)
def _plain_format(number_format: str) -> str:
    return re.sub(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general', "", number_format.lower()).partition(";")[0]


def _parts(package: ZipFile, folder: str, relationships: str) -> dict[str, str]:
    """Members by their relationship's id, and by its type."""
    parts, members = {}, {name.lower(): name for name in package.namelist()}  # case does not count in a package
    for tag, link in elements(package, members.get(relationships.lower(), relationships)):
        if tag == "Relationship":
            member = posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/")
            parts[link["Id"]] = parts[link["Type"].rpartition("/")[2]] = members.get(member.lower(), member)
    return parts


def _formats(package: ZipFile, member: str) -> list[str]:
    """The number format of each cell style."""
    codes, formats, section = dict(_BUILT_IN), [], ""
    for tag, attributes in elements(package, member):
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif tag == "numFmt" and section == "numFmts":
            codes[attributes["numFmtId"]] = attributes.get("formatCode", "")
        elif tag == "xf" and section == "cellXfs":
            formats.append(codes.get(attributes.get("numFmtId", ""), ""))
    return formats


@lru_cache(maxsize=20_000)
def _column_index(letters: str) -> int:
    index = 0
    for letter in letters[:3].upper():
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1


class _Cells:
    """Collects a sheet's rows, or the workbook's shared strings."""

    def __init__(self, file: str, strings: Sequence[str], formats: Sequence[str], from_1904: bool) -> None:
        self.rows: list[tuple[int, list[Any]]] = []
        self.shared: list[str] = []
        self.zeros: list[tuple[list[Any], int]] = []  # the row and column of each formula whose value is 0
        self.calculated = False  # some formula has another value
        self.most = MAX_CELLS
        self.enough: int | None = None  # rows
        self._file, self._strings, self._formats, self._from_1904 = file, strings, formats, from_1904
        self._cell: Attributes = {}
        self._parts: list[str] = []
        self._row: list[Any] = []
        self._number = self._column = self._count = self._rows_seen = self._length = 0
        self._listening = self._phonetic = self._formula = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in ("c", "si"):
            self._cell, self._parts, self._formula, self._length = attributes, [], False, 0
            self._column = (
                _column_index(attributes["r"].rstrip("0123456789")) if "r" in attributes else self._column + 1
            )
        elif tag in ("v", "t"):
            self._listening = not self._phonetic
        elif tag == "row":
            self._number, self._row, self._column = int(attributes.get("r", self._number + 1)), [], -1
            self._rows_seen += 1
            check_limit(self._file, self._rows_seen, MAX_ROWS, "rows")
        elif tag == "f":
            self._formula = True
        elif tag == "rPh":
            self._phonetic = True

    def text(self, data: str) -> None:
        if self._listening:
            self._parts.append(data)
            self._length += len(data)
            if self._length > MAX_TEXT:
                raise too_long(f"{self._file}, row {self._number}" if self._number else self._file)

    def end(self, tag: str) -> None:
        self._listening = False
        if tag == "c" and (self._parts or self._formula):
            self._row.extend([None] * (self._column + 1 - len(self._row)))
            self._row[self._column] = self._value()
            if self._formula and self._parts == ["0"]:
                self.zeros.append((self._row, self._column))
            elif self._formula and self._parts:
                self.calculated = True
        elif tag == "row" and self._row:
            self.rows.append((self._number, self._row))
            self._count += len(self._row)
            check_limit(self._file, self._count, self.most, "cells")
            if len(self.rows) == self.enough:
                raise _Enough
        elif tag == "si":
            self.shared.append(self._string())
        elif tag == "rPh":
            self._phonetic = False

    def _string(self) -> str:
        return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), "".join(self._parts))

    def _value(self) -> Any:
        kind, written = self._cell.get("t", "n"), "".join(self._parts)
        if kind == "s":
            return self._strings[int(written)]
        if kind == "b":
            return written in ("1", "true")
        if kind != "n":
            return self._string()
        if not written:
            return NOT_CALCULATED
        style = int(self._cell.get("s", 0))
        number_format = self._formats[style] if style < len(self._formats) else ""
        return shown(float(written), number_format, from_1904=self._from_1904)
