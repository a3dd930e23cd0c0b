"""A table's rows as records."""

from __future__ import annotations

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import repeat
from typing import Any

from ...base.errors import SoilclassError
from ...base.units import Unit
from ...site.records import Borehole, SiteInfo, WaterEvent, WaterReading
from ..batch import Batch, Tally
from ..files.grid import Table, cell_text
from ..names import loose
from . import cells
from .borehole_ids import SCOPE, TableRow, with_boreholes
from .descriptions import joined
from .grading_rows import read_gradings
from .headers import unit_of
from .investigation_rows import read_results, read_wells
from .logged_rows import read_logged
from .mapping import SKIP, ImportMapping
from .own_columns import own_columns
from .plan import LAYERS, Layers, Plan
from .profiles import ends_in_sums, is_total
from .row_levels import settle_ground
from .row_reader import RowReader
from .unmodelled import pass_over, store_as_it_came
from .values import DRY, Problem, Values
from .vocabulary import COLUMNS, GUIDE, QUANTITIES

_WATER = {
    "water_drilling": WaterEvent.DRILLING.value,
    "water_completion": WaterEvent.COMPLETION.value,
    "water_later": WaterEvent.LATER.value,
    "water": None,
    "water_elevation": None,
}
_WKT_POINT = re.compile(r"(?:SRID=\d+;)?(?:MULTI)?POINT ?Z?M? ?\(+ ?(\S+) ([^\s)]+).*", re.IGNORECASE)
_DEEP_WATER = 15  # a depth under this is too usual to doubt
_PART = 20_000  # rows of soundings that are read at a time


def table_batch(table: Table, plan: Plan, mapping: ImportMapping, *, geographic: bool | None = None) -> Batch:
    """`geographic` picks between eastings and longitudes, where a table has both."""
    tally = Tally(table.file, table.name, len(table.rows), not_imported=plan.reason, kind=plan.kind)
    tally.decisions += table.decisions
    if plan.kind == SKIP:
        batch = pass_over(table, tally, wanted=table.name != GUIDE and mapping.of(table).kind != SKIP)
        batch.warnings += plan.warnings
        return batch
    _choose_position(table, plan, geographic)
    for index, reason in sorted(plan.reasons.items()):
        if index in plan.targets:
            header = table.headers[index] or f"column {index + 1}"
            tally.decisions.append(f"{header} was read as {plan.targets[index].written(plan.kind)}: {reason}")
    tally.decisions += plan.decisions
    if plan.layers.targets and plan.layers.reason:
        tally.decisions += _layer_decisions(table, plan.layers)
    if plan.layers.warning:
        plan.warnings.append(f"{table.title}: {plan.layers.warning}")
    return _Reader(
        table if plan.kind == "gradings" or plan.exported else _without_total(table, tally), plan, tally, mapping
    ).read()


def _layer_decisions(table: Table, layers: Layers) -> Iterator[str]:
    for role in dict.fromkeys(target.name for target in layers.targets.values()):
        headers = [table.headers[index] for index, target in layers.targets.items() if target.name == role]
        why = "" if role in ("description", "logged_uscs") else f": {layers.reason}"
        yield f"{', '.join(headers[:12])}: read as {LAYERS}.{role}{why}"


def _without_total(table: Table, tally: Tally) -> Table:
    """A last row of sums would spoil the judging of units and fractions."""
    if len(table.rows) < 2 or not (is_total(table.rows[-1]) or ends_in_sums(table)):
        return table
    tally.left_out.append((table.row_numbers[-1], "it is a total"))
    return replace(table, rows=table.rows[:-1], row_numbers=table.row_numbers[:-1])


def _choose_position(table: Table, plan: Plan, geographic: bool | None) -> None:
    """One source of positions: the layer's points, or one pair of columns. The others are kept as the user's own."""
    filled = {t.name for i, t in plan.targets.items() if t.table == "boreholes" and table.has_cells(i)}
    pairs = [{"x", "y"}, {"longitude", "latitude"}, {"wkt"}]
    usable = [pair for pair in (pairs[1::-1] + pairs[2:] if geographic else pairs) if pair <= filled]
    unused = set().union(*pairs) - (usable[0] if usable and table.points is None else set())
    if not usable and table.points is None and (lone := sorted(filled & unused)):
        plan.warnings.append(f"{table.title}: has {lone[0]} but not the other coordinate; name that in a --mapping")
    plan.targets = {i: t for i, t in plan.targets.items() if t.table != "boreholes" or t.name not in unused}


class _Reader(RowReader):
    def read(self) -> Batch:
        table, plan, batch = self.table, self.plan, self.batch
        own = list(own_columns(table, plan, self.reading))
        for index, name, _ in own:
            if index in self.reading.unusable:
                self.warn(f"{table.headers[index]} {self.reading.unusable[index]}; it is kept as a column of your own")
            elif not plan.exported and table.headers[index] not in table.used and index not in plan.layers.targets:
                self.tally.unrecognised.append(name)
        for part in self._parts():
            rows = self._rows(part, [(name, values[part]) for _, name, values in own])
            batch.crs = self._stated_crs(rows)
            if plan.kind == "site":
                self._site(rows)
            else:
                points = table.points and table.points[part]
                self._records(
                    with_boreholes(
                        rows, replace(table, rows=table.rows[part], points=points), plan, self.tally, self.notices
                    )
                )
        if self.tally.not_imported:
            batch.entries.clear()
            store_as_it_came(table, batch)
        elif plan.only_hole and batch.entries and batch.entries[0].record.borehole_id == plan.only_hole:
            self.warn(f"no column names the borehole, so its rows were taken to be those of {plan.only_hole}")
        self.tally.decisions[:] = dict.fromkeys(self.tally.decisions)
        batch.warnings[:0] = [*table.warnings, *plan.warnings, *self.reading.warnings]
        batch.warnings += self.notices.lines()
        return batch

    def _parts(self) -> Iterator[slice]:
        """Soundings run to millions of rows, so they are read a few holes at a time."""
        rows, start = self.table.rows, 0
        hole = self.plan.index("readings", "borehole_id")
        counted = self.plan.names("readings") & {"blows", "total_blows", "thickness"}
        for end in range(_PART, len(rows)) if hole is not None else ():
            name = rows[end][hole or 0]
            if end - start >= _PART and cell_text(name) and not (counted and name == rows[end - 1][hole or 0]):
                yield slice(start, end)
                start = end
        yield slice(start, None)

    def _rows(self, part: slice, own: list[tuple[str, list[Any]]]) -> list[TableRow]:
        plan = self.plan
        found, problems = self.reading.read(part)
        numbers = self.table.row_numbers[part]
        rows = list(map(TableRow, numbers, repeat(plan.kind), found.pop(plan.kind), problems))
        for table, by_row in found.items():
            for row, values in zip(rows, by_row):
                row.values[table] = values
        for name, cell_values in own:
            for row, value in zip(rows, cell_values):
                if value is not None:
                    row.extra[name] = value
        if plan.parts or plan.soil_name is not None:
            for row, written in zip(rows, self.table.rows[part]):
                if described := joined(plan, written, row.own.get("description", "")):
                    row.own["description"] = described
        return rows

    def _records(self, rows: list[TableRow]) -> None:
        kind = self.plan.kind
        if self.plan.ground_at_top and rows:
            self._ground_from_strata(rows)
        elif kind in ("strata", "samples", "tests", "readings"):
            settle_ground(self, rows)
        self._boreholes(rows)
        if kind == "gradings":
            read_gradings(self, rows)
        elif kind == "water":
            self._water(rows)
        elif kind in ("strata", "samples", "remarks"):
            read_logged(self, rows)
        elif kind in QUANTITIES:
            read_results(self, rows)
        elif kind != "boreholes" or self.plan.names("pipes"):
            read_wells(self, rows)

    def _ground_from_strata(self, rows: list[TableRow]) -> None:
        self.warn("it gives elevations, and nothing gives the ground's: each borehole's highest top was taken for it")
        highest: dict[str, float] = defaultdict(lambda: -math.inf)
        for row in rows:
            highest[row.hole] = max(highest[row.hole], row.own.get("top_elevation", -math.inf))
        for row in rows:
            if math.isfinite(highest[row.hole]):
                row.values.setdefault("boreholes", {})["elevation"] = highest[row.hole]

    def _stated_crs(self, rows: list[TableRow]) -> str | None:
        holder = "site" if self.plan.kind == "site" else "boreholes"
        stated = {crs for row in rows if (crs := row.values.get(holder, {}).pop("crs", None))}
        if len(stated) > 1:
            raise SoilclassError(f"{self.table.title}: has rows in different CRSs; put each CRS in a table of its own")
        return self.table.crs if self.table.points is not None and self.table.crs else next(iter(stated), None)

    def _site(self, rows: list[TableRow]) -> None:
        self.batch.describes_site = True
        self.tally.left_out += [(row.number, "a site has one row") for row in rows[1:]]
        for row in rows[:1]:
            units = row.own.pop("units", None)
            if units and unit_of(units) not in ("ft", "m"):
                raise SoilclassError(f"{self.tally.place(row.number)}: units is {units!r}: write ft or m")
            self.batch.unit = Unit(unit_of(units)) if units else None
            self.batch.info = SiteInfo.of({**row.own, "extra": row.extra or None})

    def _boreholes(self, rows: list[TableRow]) -> None:
        """The rows of a list of boreholes, or the boreholes that the rows of a flat table describe."""
        listed = self.plan.kind == "boreholes"
        names = self.plan.names("boreholes")
        if (
            not listed
            and self.table.points is None
            and not names - {*SCOPE, "units", "crs"}
            and not self.plan.ground_at_top
        ):
            return
        self.batch.in_degrees = "longitude" in names
        found: dict[Any, list[tuple[TableRow, Values]]] = defaultdict(list)
        for row in rows:
            row.values.setdefault("boreholes", {}).pop("units", None)
            _settle_position(row)
            found[row.number if listed else (loose(row.hole), row.scope)].append((row, self.finished(row, "boreholes")))
        for described in found.values():
            row, values = self._agreed(described) if len(described) > 1 else described[0]
            if values.pop("refused", None):
                values.setdefault("termination", "Refusal")
            for name, event in _WATER.items():
                if name in values:
                    water = _wet_or_dry({"borehole_id": row.hole, "depth": values.pop(name), "event": event})
                    levels = name == "water_elevation" and "depth" in water
                    if not levels and (doubt := _as_a_level(water.get("depth", 0), values)):
                        why = f"water at {water['depth']:g} is {doubt} of {row.hole}: if it is an elevation, "
                        self.notices.add(self.tally, row.number, f"{why}map its column to water_elevation", "water")
                    self.add(row, WaterReading.of(water), self.side, levels=levels)
            self.add(row, Borehole.of(values), self.tally if listed else self.side)

    def _agreed(self, described: list[tuple[TableRow, Values]]) -> tuple[TableRow, Values]:
        """What the rows of one borehole say of it. Where they differ, the first row at its usual position is heeded."""
        spots = Counter((values["x"], values["y"]) for _, values in described if "x" in values)
        usual = spots.most_common(1)[0][0] if spots else (None, None)
        first, known = next(each for each in described if (each[1].get("x"), each[1].get("y")) == usual)
        for row, values in described:
            differing = {
                n: v for n, v in values.items() if known.setdefault(n, v) != v and n not in ("borehole_id", "extra")
            }
            if differing:
                row.extra.update({f"row_{name}": value for name, value in differing.items()})
                what = " and ".join(dict.fromkeys("position" if name in ("x", "y") else name for name in differing))
                message = (
                    f"{row.hole} has another {what} than in row {first.number}, which was used; "
                    "if these are different boreholes, give them different ids"
                )
                self.notices.add(self.tally, row.number, message, "differing")
        return first, known

    def _water(self, rows: list[TableRow]) -> None:
        levels = "water_elevation" in self.plan.names("water")
        for row in rows:
            if "water_elevation" in row.own:
                row.own["depth"] = row.own.pop("water_elevation")
            if any(problem.name in ("depth", "water_elevation") for problem in row.problems):
                row.leave_out(self.tally, "depth", "depth", "water_elevation")  # stored, it would read as dry
            elif not set(row.own) - {"borehole_id"} and not self.plan.exported:
                row.leave_out(self.tally, "reading")
            else:
                self.add(row, WaterReading.of(_wet_or_dry(self.finished(row, "water"))), self.tally, levels=levels)


def _settle_position(row: TableRow) -> None:
    values = row.values["boreholes"]
    for axis, name in (("x", "longitude"), ("y", "latitude")):
        if name in values:
            values[axis] = values.pop(name)
    for axis, name in (("x", "east_west"), ("y", "north_south")):
        if values.pop(name, "e")[0] in "SsWw" and axis in values:
            values[axis] = -abs(values[axis])
    if wkt := values.pop("wkt", None):
        try:
            point = _WKT_POINT.fullmatch(wkt)
            values.update(x=cells.number(point[1] if point else wkt), y=cells.number(point[2] if point else wkt))
        except cells.Unreadable:
            row.problems.append(Problem("boreholes", "wkt", "position", wkt, "is not a point"))
    if ("x" in values) != ("y" in values):
        axis = "x" if "x" in values else "y"
        lone = cell_text(values.pop(axis))
        row.problems.append(
            Problem("boreholes", axis, COLUMNS["boreholes"][axis].label, lone, "lacks the other coordinate")
        )


def _as_a_level(depth: float, hole: Values) -> str | None:
    """Why a water depth looks like an elevation."""
    if "total_depth" in hole:
        return "below the end" if depth > hole["total_depth"] else None
    near = depth > _DEEP_WATER and 0 <= hole.get("elevation", math.inf) - depth < depth / 4
    return "a little less than the elevation" if near else None


def _wet_or_dry(values: Values) -> Values:
    if values.get("depth") == DRY:
        del values["depth"]
        values.setdefault("remarks", "Dry")
    return values
