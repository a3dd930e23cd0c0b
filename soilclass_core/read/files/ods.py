"""OpenDocument spreadsheets, read the same way inside and outside QGIS."""

from __future__ import annotations

import re
from typing import Any
from zipfile import ZipFile

from .grid import Table, grid
from .limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_TAGS, MAX_TEXT, allowance, check_limit, too_long
from .xlsx import shown
from .zipped import Attributes, count_marks, parse

_CELLS = ("table-cell", "covered-table-cell")
# Comments and drawings are inside the cell that they are anchored to, and have paragraphs of their own.
_ASIDES = frozenset(
    "annotation shapes frame custom-shape g rect line polyline polygon path circle ellipse"
    " connector caption measure".split()
)
_SPACING = {"s": " ", "tab": "\t", "line-break": "\n"}


def read_ods(package: ZipFile, file: str) -> list[Table]:
    times = allowance(package.filename)
    check_limit(file, count_marks(package, ["content.xml"], [b"<"])[0], int(MAX_TAGS * times), "XML tags")
    sheets = _Sheets(file, int(MAX_CELLS * times))
    parse(package, "content.xml", sheets.start, sheets.end, sheets.text)
    return sheets.tables


class _Sheets:
    """Empty rows and cells come repeated by the million, so they are counted and not made."""

    def __init__(self, file: str, most_cells: int) -> None:
        self.tables: list[Table] = []
        self._file, self._most_cells, self._name = file, most_cells, ""
        self._rows: list[tuple[int, list[Any]]] = []
        self._row: list[Any] = []
        self._cell: Attributes = {}
        self._paragraphs: list[list[str]] = []
        self._number = self._column = self._count = self._repeats = self._asides = self._length = 0
        self._listening = self._is_cache = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in _ASIDES:
            self._asides += 1
        elif self._asides:
            return
        elif tag == "table":
            self._name, self._rows, self._number = attributes.get("table:name", ""), [], 1
            self._is_cache = False
        elif tag == "table-source":  # a copy of another workbook's cells, for formulas; a linked sheet has a plain name
            self._is_cache = self._name.startswith("'") and "'#" in self._name
        elif tag == "table-row":
            self._row, self._column, self._repeats = [], 0, int(attributes.get("table:number-rows-repeated", 1))
        elif tag in _CELLS:
            self._cell, self._paragraphs, self._length = attributes, [], 0
        elif tag == "p":
            self._paragraphs.append([])
            self._listening = True
        elif tag in _SPACING:
            self.text(_SPACING[tag] * min(int(attributes.get("text:c", 1)), 20))

    def text(self, data: str) -> None:
        if self._listening and self._paragraphs and not self._asides:
            self._paragraphs[-1].append(data)
            self._length += len(data)
            if self._length > MAX_TEXT:
                raise too_long(f"{self._file}, row {self._number}")

    def end(self, tag: str) -> None:
        if self._asides:
            self._asides -= tag in _ASIDES
        elif tag == "p":
            self._listening = False
        elif tag in _CELLS:
            value, repeats = self._value(), max(1, int(self._cell.get("table:number-columns-repeated", 1)))
            if value != "":
                check_limit(self._file, self._column + repeats, MAX_COLUMNS, "columns")
                self._row += [None] * (self._column - len(self._row)) + [value] * repeats
            self._column += repeats
        elif tag == "table-row":
            if self._row:
                self._count += len(self._row) * max(1, self._repeats)
                check_limit(self._file, self._count, self._most_cells, "cells")
                check_limit(self._file, len(self._rows) + self._repeats, MAX_ROWS, "rows")
                self._rows += [(self._number + index, self._row) for index in range(self._repeats)]
            self._number += self._repeats
        elif tag == "table" and not self._is_cache:
            self.tables.append(grid(self._file, self._name, self._rows))

    def _value(self) -> Any:
        kind, written = self._cell.get("office:value-type"), "\n".join(map("".join, self._paragraphs))
        if kind == "date":
            return self._cell["office:date-value"].removesuffix("T00:00:00").replace("T", " ")
        if kind == "boolean":
            return self._cell["office:boolean-value"] == "true"
        if kind in ("float", "currency", "percentage") and not re.fullmatch(r"0\d+", written):
            return shown(float(self._cell["office:value"]), "0%" if kind == "percentage" else "")
        return written
