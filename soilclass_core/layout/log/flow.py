"""Placing rows of text beside their depths, down as many sheets as they need."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ...site.records import HoleRow
from .lettering import Line

PAD = 1.2  # above and below a row's text
_TAIL = 11.0  # kept under the scale, for one line of text
_CLOSE = 1e-6

Repeat = Literal["whole", "opening", "depths"]


@dataclass(frozen=True)
class Row:
    depth: float
    lines: list[Line]
    rule: Literal["contact", "approximate", "faint"] | None = None  # the line from its depth over its text
    base: float | None = None  # for a stratum
    again: Callable[[Repeat], list[Line]] | None = None  # so much of a stratum, marked as continued
    note_from: int | None = None  # the first of the lines that run across its columns
    source: HoleRow | None = None  # what it prints


class Placed(NamedTuple):
    row: Row
    top: float  # from the top of the body
    lines: list[Line]
    anchor: float | None  # where its depth is, when that is on this sheet and this is the row's start
    noted: int = 0  # how many of the last lines run across the columns


class Axis(NamedTuple):
    """How depths map to sheets. Each starts at a round depth; the last runs on to the foot of the body."""

    points_per_unit: float
    step: float  # between labels
    spans: tuple[float, float]  # the depth on the first sheet, and on each of the others
    heights: tuple[float, float]  # likewise, of the body
    sheets: int
    above: float = 0.0  # how far above the ground the first sheet starts

    def start(self, sheet: int) -> float:
        """The depth at the top of a sheet."""
        return self.spans[0] + (sheet - 1) * self.spans[1] if sheet else 0.0 - self.above

    def height(self, sheet: int) -> float:
        return self.heights[sheet > 0]

    def place(self, depth: float) -> tuple[int, float]:
        """A depth's sheet, and how far down the body it is."""
        sheet = 0
        if self.sheets > 1:
            sheet = min(max(1 + math.floor((depth - self.spans[0]) / self.spans[1] + _CLOSE), 0), self.sheets - 1)
        return sheet, max(depth - self.start(sheet), 0.0) * self.points_per_unit

    def length(self, sheet: int) -> float:
        """How much of a sheet's body the scale takes."""
        if sheet < self.sheets - 1:
            return (self.spans[1] if sheet else self.spans[0] + self.above) * self.points_per_unit
        return self.height(sheet)


def depth_axis(depth: float, points_per_unit: float, step: float, heights: tuple[float, float], above: float) -> Axis:
    rooms = [(heights[0] - _TAIL) / points_per_unit - above, (heights[1] - _TAIL) / points_per_unit]
    first, later = (max(math.floor(room / step + _CLOSE), 1) * step for room in rooms)
    sheets = 1 if depth <= rooms[0] + _CLOSE else 2 + max(math.ceil((depth - first - rooms[1]) / later - _CLOSE), 0)
    return Axis(points_per_unit, step, (first, later), heights, sheets, above)


def flow(rows: Sequence[Row], axis: Axis, leading: float, *, rise: bool) -> list[list[Placed]]:
    """The rows on each sheet. A row stands at its depth or under the row before; with `rise`, rows near the foot of
    a sheet move up rather than leave it."""
    sheets: list[list[Placed]] = [[]]
    cursor = 0.0
    stratum: Row | None = None

    def put(row: Row, top: float, lines: list[Line], anchor: float | None, noted: int = 0) -> None:
        nonlocal cursor
        sheets[-1].append(Placed(row, top, lines, anchor, noted))
        cursor = top + row_height(lines, leading)

    def turn(room: float) -> None:
        """Start a sheet, and describe the stratum that runs on to it again, in full if there is the room."""
        nonlocal cursor
        sheets.append([])
        cursor, start = 0.0, axis.start(len(sheets) - 1)
        if stratum and stratum.again and len(sheets) <= axis.sheets and (stratum.base or 0) > start + _CLOSE:
            whole = stratum.again("whole") if row_height(stratum.lines, leading) <= room else None
            put(stratum, 0.0, whole if whole and row_height(whole, leading) <= room else stratum.again("opening"), None)

    places = [axis.place(row.depth) for row in rows]
    for row, (home, anchor), lowest in zip(rows, places, _lowest_tops(rows, places, axis, leading)):
        while len(sheets) - 1 < home:
            turn(anchor if len(sheets) == home else axis.heights[1])
        if row.base is not None:
            stratum = None
        at_home = len(sheets) - 1 == home
        top = max(cursor, (min(anchor, lowest) if rise else anchor) if at_home else 0.0)
        lines, start = row.lines, anchor if at_home else None
        notes = 0 if row.note_from is None else len(lines) - row.note_from
        if row.again and not at_home:
            lines = row.again("whole") if (row.base or 0) > axis.start(home + 1) + _CLOSE else lines
        while len(lines) > (room := int((axis.height(len(sheets) - 1) - top - 2 * PAD) / leading + _CLOSE)):
            heading = row.again("depths") if row.again else []
            if room > len(heading) and (row.base is not None or len(lines) > 5):
                put(row, top, lines[:room], start, max(room - (len(lines) - notes), 0))
                notes, lines = min(notes, len(lines) - room), heading + lines[room:]
            elif row.again and lines is row.lines and (row.base or 0) > axis.start(len(sheets)) + _CLOSE:
                lines = row.again("whole")
            turn(0.0)
            top, start = cursor, None
        put(row, top, lines, start, notes)
        stratum = stratum if row.base is None else row
    return sheets


def row_height(lines: Sequence[Line], leading: float) -> float:
    return len(lines) * leading + 2 * PAD


def _lowest_tops(rows: Sequence[Row], places: Sequence[tuple[int, float]], axis: Axis, leading: float) -> list[float]:
    """How low each row can start and still leave room on its sheet for those that follow."""
    tops, room = [], {sheet: axis.height(sheet) for sheet, _ in places}
    for row, (sheet, _) in zip(reversed(rows), reversed(places)):
        room[sheet] -= row_height(row.lines, leading)
        tops.append(room[sheet])
    return tops[::-1]
