"""A sheet, a text table or a layer, and finding the header among its first rows."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from typing import Any

from ..base.errors import SoilclassError
from ..gis.layer import Point
from .headers import split_unit, unit_of
from .vocabulary import is_known

MAX_CELLS = 30_000_000
_TITLE_ROWS = 40  # how far down a header is looked for
_FIGURE = re.compile(r"[-+<>]?[\d.,]+%?")
_FILLER = re.compile(r"[-–—=_()\[\]\s]*")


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

    @property
    def title(self) -> str:
        return f"{self.file}, {self.name}" if self.name else self.file

    def cells(self, index: int) -> list[Any]:
        """The cells of a column that are not empty."""
        return [cell for row in self.rows if (cell := row[index]) is not None and cell != ""]


def cell_text(cell: Any) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return "" if cell is None else str(cell).strip()


def grid(file: str, name: str, numbered_rows: Iterable[tuple[int, list[Any]]]) -> Table:
    """A table whose header is not yet known, without its empty rows."""
    rows, numbers, width = [], [], 0
    for number, row in numbered_rows:
        if (row and isinstance(row[0], str) and row[0].strip()) or any(map(cell_text, row)):
            rows.append(row)
            numbers.append(number)
            width = max(width, len(row))
            check_cells(file, width * len(rows))
    return Table(file, name, (), rows, numbers)


def check_cells(file: str, count: int) -> None:
    if count > MAX_CELLS:
        raise SoilclassError(f"{file}: has more than {MAX_CELLS:,} cells, which is the limit: split it into parts")


def with_header(table: Table, header_row: int | None = None, known: Callable[[str], bool] = is_known) -> Table:
    """Take the header, of one or two rows and perhaps a row of units, from a grid. Titles above it are dropped."""
    if not table.rows:
        return table
    if header_row is not None and header_row not in table.row_numbers:
        raise SoilclassError(f"{table.title}: row {header_row}, the mapping's header_row, is empty")
    first = 0 if header_row is None else table.row_numbers.index(header_row)
    top = [[cell_text(cell) for cell in row] for row in table.rows[first : first + _TITLE_ROWS + 3]]
    starts = range(min(len(top), _TITLE_ROWS) if header_row is None else 1)
    choices = [(top[index], index + 1) for index in starts]
    choices += [
        (_stacked(top[index], top[index + 1], known), index + 2)
        for index in starts
        if index + 1 < len(top) and _is_lower_header(top[index], top[index + 1], known)
    ]
    # Where no name is known, the header is the first row that is about as full as any.
    fullest = max(sum(map(bool, names)) for names, _ in choices)
    headers, end = max(
        choices,
        key=lambda c: (len({name for name in c[0] if known(name)}), 2 * sum(map(bool, c[0])) > fullest, -c[1]),
    )
    if end < len(top) and _is_units(top[end]):
        headers = [_with_unit(name, unit) for name, unit in zip_longest(headers, top[end], fillvalue="")]
        end += 1
    return _squared(table, headers, first + end)


def _squared(table: Table, headers: list[str], start: int) -> Table:
    rows = table.rows[start:]
    width = max(len(headers), max(map(len, rows), default=0))
    headers = headers + [""] * (width - len(headers))
    used = max((index + 1 for index, name in enumerate(headers) if name), default=0)
    for row in rows:
        if len(row) > used and any(row[used:]):
            used = max(used, max((index + 1 for index, cell in enumerate(row) if cell_text(cell)), default=0))
    rows = [row if len(row) == used else [*row[:used], *[None] * (used - len(row))] for row in rows]
    return replace(table, headers=headers[:used], rows=rows, row_numbers=table.row_numbers[start:])


def _is_units(row: Sequence[str]) -> bool:
    written = [cell for cell in row if not _FILLER.fullmatch(cell)]
    units = sum(unit_of(cell) is not None for cell in written)
    return not any(_FIGURE.fullmatch(cell) for cell in written) and 2 * units >= len(written)


def _is_lower_header(upper: Sequence[str], lower: Sequence[str], known: Callable[[str], bool]) -> bool:
    """A row of data has figures under names. A header has them, as sieve sizes, only under a name that spans them."""
    pairs = list(zip_longest(upper, lower, fillvalue=""))
    figures = [above for above, below in pairs if _FIGURE.fullmatch(below)]
    return not _is_units(lower) and not any(map(known, figures)) and 2 * sum(map(bool, figures)) <= len(figures)


def _stacked(upper: Sequence[str], lower: Sequence[str], known: Callable[[str], bool]) -> list[str]:
    names, group = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        group = above or (group if below else "")  # a merged cell has its text in the first of its columns
        if not below or not group or below == above:
            names.append(below or above)
        elif unit_of(below) is not None:
            names.append(_with_unit(group, below))
        else:
            (word, unit), (part, own_unit) = split_unit(group), split_unit(below)
            both, alone = (_with_unit(name, own_unit or unit or "") for name in (f"{word} {part}", part))
            names.append(both if known(both) else alone if known(alone) or not above else f"{group} {below}")
    return names


def _with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit.strip('()[]（） ')})" if name and unit_of(unit) and not split_unit(name)[1] else name
