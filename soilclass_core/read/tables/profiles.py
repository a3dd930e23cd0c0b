"""What a column's values look like, judged from some of a table's rows."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

from ..files.grid import Table, cell_text
from ..names import is_symbol
from . import cells
from .vocabulary import says

_RUN = 100  # rows: a long table is judged from this many at its start, its middle and its end
_LIKE_AN_ID = re.compile(r"(?=.*\d)(?=.*[^\W\d])[\w\-/.#+() ]{2,32}")
_DATE = re.compile(r"\d{4}[-/.年]\d\d?[-/.月]\d|\d\d?[-/. ](\d\d?|[A-Za-z]{3,9})[-/. ](19|20)\d\d\b|\d\d?/\d\d?/\d\d$")


class Profile:
    def __init__(self, table: Table, index: int, rows: Sequence[Sequence[Any]]) -> None:
        self.index, self.header = index, table.headers[index]
        self._table, self._rows = table, rows

    @cached_property
    def written(self) -> list[str]:
        """Some cells that have a value, from anywhere in the table."""
        found = [text for text in self.texts if text]
        filled = (cell for row in self._table.rows if not cells.is_nothing(cell := row[self.index]))
        return found or [cell_text(cell) for cell in islice(filled, _RUN) if len(self._table.rows) > 3 * _RUN]

    @cached_property
    def texts(self) -> list[str]:
        """By row."""
        return ["" if cells.is_nothing(row[self.index]) else cell_text(row[self.index]) for row in self._rows]

    @cached_property
    def filled_down(self) -> list[str]:
        found, above = [], ""
        for text in self.texts:
            above = text or above
            found.append(above)
        return found

    @cached_property
    def numbers(self) -> list[float | None]:
        """By row."""
        return [_number(text) for text in self.texts]

    @cached_property
    def values(self) -> list[float]:
        return [value for text in self.written if (value := _number(text)) is not None]

    @cached_property
    def spans(self) -> list[tuple[float, float] | None]:
        """By row, where a cell is a range such as `1.5-3`."""
        return [_span(text) for text in self.texts]

    def share(self, test: Callable[[str], Any]) -> float:
        return sum(bool(test(text)) for text in self.written) / max(1, len(self.written))

    @property
    def numeric(self) -> float:
        return len(self.values) / max(1, len(self.written))

    @cached_property
    def soil(self) -> float:
        return self.share(lambda text: says("soil", text, "cells"))

    @cached_property
    def symbols(self) -> float:
        return self.share(is_symbol)

    @cached_property
    def dates(self) -> float:
        return self.share(_DATE.match)

    @cached_property
    def like_ids(self) -> float:
        """The share of cells with both letters and figures, as `BH-12` has."""
        return self.share(_LIKE_AN_ID.fullmatch)

    @cached_property
    def length(self) -> float:
        return sum(map(len, self.written)) / max(1, len(self.written))

    @cached_property
    def is_row_number(self) -> bool:
        steps = [b - a for a, b in zip(self.values, self.values[1:])]
        return self.numeric == 1 and len(steps) > 1 and steps.count(1) >= 0.9 * len(steps)

    def is_constant_within(self, holes: Sequence[str]) -> bool:
        given = {(hole, text) for hole, text in zip(holes, self.texts) if text}
        count = len({hole for hole, _ in given})
        return len(given) - count <= 0.15 * (sum(map(bool, self.texts)) - count)


def profiles(table: Table) -> list[Profile]:
    rows, middle = table.rows, len(table.rows) // 2
    if len(rows) > 3 * _RUN:
        rows = [*rows[:_RUN], *rows[middle - _RUN // 2 : middle + _RUN // 2], *rows[-_RUN:]]
    last = table.rows[-1] if ends_in_sums(table) else None
    rows = [row for row in rows if row is not last and not is_total(row) and list(row) != list(table.headers)]
    rows = _without_notes(rows)
    return [Profile(table, index, rows) for index in range(len(table.headers))]


def _without_notes(rows: list[Sequence[Any]]) -> list[Sequence[Any]]:
    """The last rows may be notes: words in a first column of figures, and little beside them."""
    end = len(rows)
    while end and rows[end - 1] and _is_note(rows[end - 1]):
        end -= 1
    return rows[:end] if end > 1 and _number(cell_text(rows[end - 1][0])) is not None else rows


def _is_note(row: Sequence[Any]) -> bool:
    first = cell_text(row[0])
    return bool(first) and _number(first) is None and 2 * sum(bool(cell_text(cell)) for cell in row) <= len(row)


def is_total(row: Sequence[Any]) -> bool:
    """Whether a row's only word is Total, or its like."""
    texts = [cell for cell in row if isinstance(cell, str) and cell.strip()[:1].isalpha()]
    return len(texts) == 1 and says("total", texts[0], "cells")


def ends_in_sums(table: Table) -> bool:
    """Whether the last row has no label, and adds up the rows above it."""
    if len(table.rows) < 4:
        return False
    last = {index: _number(text) for index, cell in enumerate(table.rows[-1]) if (text := cell_text(cell))}
    if None in last.values() or all(cell_text(cell) == "" or i in last for i, cell in enumerate(table.rows[0])):
        return False
    sums = {index: sum(_number(cell_text(row[index])) or 0 for row in table.rows[:-1]) for index in last}
    return any(last.values()) and all(abs(sums[index] - (value or 0)) < 0.051 for index, value in last.items())


def _number(text: str) -> float | None:
    if text[:1] in "GgSsEe" and cells.in_figures(text) == "0":
        return 0.0
    if not text or text[0].isalpha():
        return None
    try:
        return cells.length(text, "comma" if "," in text and "." not in text else "point", cells.cell_unit(text))
    except cells.Unreadable:
        return None


def _span(text: str) -> tuple[float, float] | None:
    text = cells.in_figures(text)
    try:
        found = cells.depths(text, "comma" if "," in text else "point", "m") if text[:1].isdigit() else None
    except cells.Unreadable:
        return None
    return (found[0], found[1]) if isinstance(found, tuple) and found[0] is not None and found[1] is not None else None
