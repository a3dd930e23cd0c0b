"""A sheet, a text table or a layer, as rows of cells."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from operator import itemgetter
from typing import Any

from ...gis.layer import Point
from .limits import MAX_CELLS, check_limit, check_shape

NOT_CALCULATED = "#NOT CALCULATED"  # a formula in a workbook that no spreadsheet program has saved
OVERLONG = "it has more cells than the header: put text that holds the separator in quotation marks"
_ROWS_AT_A_TIME = 200


@dataclass(frozen=True)
class Table:
    """Cells are as written: text, or a spreadsheet's numbers and truth values. Dates are ISO text."""

    file: str
    name: str  # the sheet or layer; empty for a text file
    headers: Sequence[str] = ()
    rows: Sequence[Sequence[Any]] = ()  # each as long as `headers`; an empty cell is None or ""
    row_numbers: Sequence[int] = ()  # as the user's own program shows them
    points: Sequence[Point | None] | None = None  # of a point layer, by row
    crs: str | None = None
    decimal: str | None = None  # "point" or "comma", where the user has said which
    warnings: list[str] = field(default_factory=list)
    exported: bool = False  # by Soilclass, so that names and values are as the site file has them
    overlong: frozenset[int] = frozenset()  # the numbers of a text file's rows whose cells outrun the header
    kind: str | None = None  # the site's table that it is, where its format says so
    targets: Mapping[str, str] = field(default_factory=dict)  # by header, as in a mapping: what its format says
    decisions: Sequence[str] = ()  # how it was prepared, for the report
    used: frozenset[str] = frozenset()  # headers that are kept as they came, but whose values the site has taken

    @property
    def title(self) -> str:
        return f"{self.file}, {self.name}" if self.name else self.file

    def cells(self, index: int, most: int | None = None) -> list[Any]:
        """The cells of a column that are not empty, or the first of them."""
        return list(islice((cell for row in self.rows if (cell := row[index]) is not None and cell != ""), most))

    def has_cells(self, index: int) -> bool:
        return bool(self.cells(index, 1))


def cell_text(cell: Any) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return "" if cell is None else str(cell).strip()


def grid(file: str, name: str, numbered_rows: Iterable[tuple[int, list[Any]]]) -> Table:
    """A table whose header is not yet known, without its empty rows."""
    rows: list[list[Any]] = []
    numbers: list[int] = []
    width, source = 0, iter(numbered_rows)
    while some := list(islice(source, _ROWS_AT_A_TIME)):
        some = [
            each
            for each in some
            if ((row := each[1]) and type(row[0]) is str and row[0].strip()) or any(map(cell_text, row))
        ]
        numbers += map(itemgetter(0), some)
        rows += map(itemgetter(1), some)
        width = max(width, max(map(len, map(itemgetter(1), some)), default=0))
        check_shape(file, len(rows), width)
    return Table(file, name, (), rows, numbers)


def check_cells(file: str, count: int) -> None:
    check_limit(file, count, MAX_CELLS, "cells")


def serial_date(days: float) -> str:
    """A spreadsheet's date, in the 1900 system."""
    moment = datetime.datetime(1899, 12, 30) + datetime.timedelta(seconds=round(days * 86400))
    written = moment.isoformat(" ", "seconds" if moment.second else "minutes")
    return written[11:] if 0 <= days < 1 else written.removesuffix(" 00:00")
