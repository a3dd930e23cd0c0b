"""Which borehole each row of a table names, however seldom its id is written."""

from __future__ import annotations

import re
from typing import Any

from ..batch import Tally
from ..files.grid import OVERLONG, Table, cell_text
from ..names import loose
from ..report import Notices
from .cells import is_nothing
from .plan import Plan
from .values import Problem, Values
from .vocabulary import says

SCOPE = ("project", "building")  # the columns within which an id is unique
_AXES = ("x", "y", "longitude", "latitude", "wkt")
_NOTE = re.compile(r"\W+|#\s.*|.*[:：].*|(\S+ ){4}.*")
_DITTO = ('"', "''", "〃", "″", "ditto", "同上")


class TableRow:
    __slots__ = ("extra", "hole", "number", "own", "problems", "scope", "values")

    def __init__(self, number: int, kind: str, own: Values, problems: list[Problem]) -> None:
        self.number, self.problems = number, problems
        self.own = own  # the values of the table's own kind
        self.values = {kind: own}  # by table
        self.hole = ""
        self.scope: tuple[str, ...] = ()
        self.extra: dict[str, Any] = {}  # the user's own columns

    def leave_out(self, tally: Tally, lack: str, *names: str) -> None:
        """The reason is a problem in one of the columns that have these `names`, or else the `lack`."""
        causes = [str(problem) for problem in self.problems if problem.name in names]
        tally.left_out.append((self.number, causes[0] if causes else f"it has no {lack}"))


def with_boreholes(rows: list[TableRow], table: Table, plan: Plan, tally: Tally, notices: Notices) -> list[TableRow]:
    """Give the rows their `hole` and `scope`, and leave out those that are no borehole's."""
    index = plan.index(plan.kind, "borehole_id")
    header = None if index is None else table.headers[index]
    _take_points(rows, table)
    data = []
    given, hole, is_an_id = None, "", False
    for row, written in zip(rows, table.rows):
        if row.own.get("borehole_id") != given:
            given = row.own.get("borehole_id")
            hole = " ".join((given or "").split())
            hole = "" if hole.lower() in _DITTO else hole
            is_an_id = hole not in ("", header) and not _is_total(hole)
        row.hole = hole
        plain = is_an_id and len(row.own) > 1
        if not plain and (reason := _why_not_data(row, header, None if index is None else written[index])):
            tally.left_out.append((row.number, reason))
            continue
        if plan.holes:
            row.hole = plan.holes.get(loose(row.own.get("sample_id", "") if header is None else row.hole), row.hole)
        data.append(row)
    if header is None and not plan.holes and _name_by_position(data, plan):
        tally.decisions.append("no column names the borehole, so each position is one")
    elif header is None and plan.only_hole and _is_one_log(data, plan.kind):
        for row in data:
            row.hole = plan.only_hole
    elif header is None and "sample_id" not in plan.names(plan.kind):
        tally.not_imported, tally.left_out = "no column names the borehole", []
        return []
    elif plan.kind != "boreholes" and header is not None:
        _fill_down(data, tally, notices, downwards=plan.kind in ("strata", "samples"))
    if plan.names("boreholes") & set(SCOPE):
        _find_scopes(data, listed=plan.kind == "boreholes")
    named = []
    for row in data:
        if row.number in table.overlong:
            tally.left_out.append((row.number, OVERLONG))
        elif row.hole or (header is None and "sample_id" in row.own):
            named.append(row)
        else:
            row.leave_out(tally, "borehole id")
    return named


def _take_points(rows: list[TableRow], table: Table) -> None:
    for row, point in zip(rows, table.points or ()):
        if point:
            row.values.setdefault("boreholes", {}).update(x=point[0], y=point[1])


def _is_total(hole: str) -> bool:
    return len(hole) < 13 and not hole[-1:].isdigit() and says("total", hole, "cells")


def _why_not_data(row: TableRow, header: str | None, cell: Any) -> str | None:
    if row.problems and any(problem.name == "borehole_id" for problem in row.problems):
        return next(str(problem) for problem in row.problems if problem.name == "borehole_id")
    if not row.hole and is_nothing(cell) and cell_text(cell):
        return f"its borehole is {cell_text(cell)!r}, which is no id"
    if row.hole == header:
        return "it repeats the header"
    if _is_total(row.hole):
        return "it is a total"
    if len(row.own) < 2 and sum(map(len, row.values.values())) == 1 and _NOTE.fullmatch(row.hole):
        return "it is a note"
    return None


def _name_by_position(rows: list[TableRow], plan: Plan) -> bool:
    """A position has the id of its only sample, or else is numbered from P-1."""
    places = [tuple(row.values.get("boreholes", {}).get(name) for name in _AXES) for row in rows]
    names = {place: f"P-{count}" for count, place in enumerate(filter(any, dict.fromkeys(places)), 1)}
    placed = sum(map(any, places))
    if (
        placed < 0.8 * len(rows)
        or not names
        or (plan.only_hole and _is_one_log(rows, plan.kind) and len(names) in (1, placed))
    ):
        return False
    if plan.kind == "boreholes" and len(names) < 0.8 * placed:
        return False
    samples = {place: row.own.get("sample_id", "") for row, place in zip(rows, places) if any(place)}
    if len(set(samples.values()) - {""}) == placed:
        names = samples
    for row, place in zip(rows, places):
        row.hole = names.get(place, "")
    return True


def _is_one_log(rows: list[TableRow], kind: str) -> bool:
    """Whether the depths only ever go one way. Those of a well's parts, or of several tests, need not."""
    name = next(
        (
            n
            for n in ("top", "interval", "base", "top_elevation", "base_elevation")
            if any(n in row.own for row in rows)
        ),
        "",
    )
    depths = [
        depth[0] if isinstance(depth, tuple) else depth for row in rows if (depth := row.own.get(name)) is not None
    ]
    if kind in ("pipes", "backfill", "water") or (kind == "strata" and not name):
        return bool(rows)
    repeated = kind == "strata" and depths.count(0) > 1 and len(set(depths)) < 0.7 * len(depths)
    return bool(depths) and depths in (sorted(depths), sorted(depths, reverse=True)) and not repeated


def _fill_down(rows: list[TableRow], tally: Tally, notices: Notices, *, downwards: bool) -> None:
    """An id that is written once holds for the rows below it.

    Where ids are repeated on every row, a blank is an omission, and only its two neighbours together can fill it.
    """
    named = [row.hole for row in rows if row.hole]
    if len(named) == len(rows):
        return
    repeats = sum(a.hole == b.hole != "" for a, b in zip(rows, rows[1:])) > len(rows) - len(named)
    following = iter([*named[1:], ""])
    above = below = ""
    reached = 0.0
    heading: set[str] = set()  # the other columns that the row with the id has
    before: set[str] = set()
    for row in rows:
        top = row.own.get("top")
        top = top[0] if isinstance(top, tuple) else top
        given = {*row.extra, *row.values.get("boreholes", ())}
        if row.hole:
            above, below, heading = row.hole, next(following), given
        elif top == 0 < reached:
            above = ""  # another borehole starts here, and its id is missing
        elif downwards and top is not None and top < reached and above and below != above:
            if (heading & given) - before:
                above = ""
            else:
                notices.add(
                    tally,
                    row.number,
                    f"it has no id and is above the row before it; it was taken to be of {above}",
                    "restart",
                )
        if not row.hole and (not repeats or below == above):
            row.hole = above
        reached, before = reached if top is None else top, given


def _find_scopes(rows: list[TableRow], *, listed: bool) -> None:
    """Where ids recur, a project or building that is only ever written once holds for the rows below it."""
    recurring = len({row.hole for row in rows}) < len(rows)
    for name in SCOPE:
        given = [value for row in rows if (value := row.values["boreholes"].get(name))]
        once = len(given) == len(set(given)) and recurring
        for above, row in zip(rows, rows[1:]):
            value = above.values["boreholes"].get(name)
            if value and (once or (row.hole == above.hole and not listed)):
                row.values["boreholes"].setdefault(name, value)
    for row in rows:
        row.scope = tuple(filter(None, map(row.values["boreholes"].get, SCOPE)))
