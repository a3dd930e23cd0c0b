"""A route assessment's pages: the comparison and plan, each line's strips and reaches, the soils, and the method."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import NamedTuple, TypeVar

from ...analyse.alignment import Alignment, station_label
from ...analyse.influence import Area
from ...analyse.plane import Plane
from ...analyse.route.division import Reach
from ...analyse.route.finding import Flag
from ...analyse.route.rating import UNEXPLORED
from ...analyse.route.reaches import Route, RouteAssessment
from ...analyse.survey.overlay import Overlay
from ...base.units import Unit
from ...draw.shapes import INK, Box, Path, Shape, Text, box_d, line_d
from ...gis.layer import Point
from ..frame import GREY, RULE, SHADE, Frame, Page, fitted, heading
from ..legend import colour_entry, line_entry
from ..plan_view import Plan, PlanLine, PlanPoint, plan, plan_scale
from ..recon import closing_pages, dot_entry, overview, titled
from ..report.flow import Flow
from ..scales import Scale, figure, round_up, ticks
from ..survey.areas import polygon_paths, sheet_polygons
from ..table import Cell, Column, Row
from .colours import ESTIMATE_EDGE, SUGGESTED, rating_colour
from .method import method
from .strip import strips
from .tables import MOST_ROWS, add_tables

T = TypeVar("T")

_TITLE = "Route assessment"
_MOST_NAMED, _SIDE_BY_SIDE = 60, 6
_TICK, _TICKS_APART = 7.0, 45.0  # points: the length of a station's mark on the plan, and the least between two


class Measure(NamedTuple):
    """A row of the comparison."""

    label: Cell
    counts: Callable[[Reach], object]


def route_pages(assessment: RouteAssessment, plane: Plane, frame: Frame) -> list[Page]:
    zone, routes = assessment.zone, assessment.routes
    settings = (
        f"Subgrade zone {figure(zone.top)} to {figure(zone.base)} {zone.unit}; "
        f"radius {figure(assessment.radius, 1)} {zone.unit}. A reconnaissance, not a design."
    )
    pages = titled(_overview(assessment, plane, frame.body), _TITLE, settings, "Summary and plan")
    for route in routes:
        name = route.line.name
        for number, strip in enumerate(strips(route, assessment, frame)):
            stations = " to ".join(station_label(station, zone.unit) for station in (strip.start, strip.end))
            pages.append(Page(f"{name}, {stations}", strip.shapes(), f"{_TITLE}. {settings}", None if number else name))
    flow = Flow(frame.body)
    add_tables(flow, assessment, plane)
    closing = closing_pages(flow, method(assessment), assessment.notes)
    return pages + titled(closing, _TITLE, settings, "Tables and method")


def _comparison(assessment: RouteAssessment, routes: Sequence[Route]) -> tuple[list[Column], list[Row]]:
    def rated(text: str) -> Measure:
        return Measure(
            Cell(f"Subgrade: {text}", fill=rating_colour("subgrade", text)), lambda r: r.value.subgrade == text
        )

    def flagged(flag: Flag) -> Measure:
        return Measure(Cell(f"Flag: {flag.value}"), lambda reach: flag in reach.flags)

    def resting_on(evidence: str) -> Measure:
        return Measure(Cell(f"Evidence: {evidence}"), lambda reach: reach.evidence == evidence)

    measures = [
        Measure(Cell("Length", True, SHADE), lambda reach: True),
        *(rated(text) for text in assessment.subgrades if text != UNEXPLORED),
        Measure(Cell("Unexplored", True, SHADE), lambda reach: not reach.finding),
        *map(resting_on, assessment.evidence),
        Measure(Cell("Flagged, for any reason", True, SHADE), lambda reach: reach.flags),
        *map(flagged, assessment.flags),
        Measure(Cell("Only part of the zone logged"), lambda reach: reach.finding and reach.finding.partial),
        Measure(Cell("No water reading"), lambda reach: reach.finding and not reach.finding.boring.water_was_read),
    ]
    headings = [text for route in routes for text in (f"{route.line.name} ({assessment.zone.unit})", "%")]
    rows: list[Row] = []
    for label, counts in measures:
        lengths = [(route.length(counts), route.line.length) for route in routes]
        texts = [figure(value, 0) if part else "-" for part, whole in lengths for value in (part, 100 * part / whole)]
        rows.append([label, *(Cell(text, label.bold, SHADE if label.bold else None) for text in texts)])
    rows.append(["Borings suggested", *(text for route in routes for text in (figure(len(route.suggested)), ""))])
    return [Column(""), *(Column(text, "end") for text in headings)], rows


def _overview(assessment: RouteAssessment, plane: Plane, body: Box) -> list[list[Shape]]:
    routes = assessment.routes
    groups = [routes[first : first + _SIDE_BY_SIDE] for first in range(0, len(routes), _SIDE_BY_SIDE)]
    tables = [(*_comparison(assessment, group), min(body.width, 160.0 + 75 * len(group))) for group in groups]
    lines, known, suggested = [], {}, []
    for route in routes:
        lines += [PlanLine(piece, INK, 4.8) for piece in route.line.between(0, route.line.length)]
        for is_estimate, start, end in _runs(route, lambda reach: reach.is_estimate):
            lines += [PlanLine(p, ESTIMATE_EDGE, 5.0) for p in route.line.between(start, end)] if is_estimate else []
        for text, start, end in _runs(route, lambda reach: reach.value.subgrade):
            lines += [PlanLine(p, rating_colour("subgrade", text), 3.2) for p in route.line.between(start, end)]
        known.update({r.borehole_id: r.finding.boring.at for r in route.reaches if r.borehole_id and r.finding})
        suggested += [route.line.point_at(station) for station in route.suggested[:MOST_ROWS]]
    named = [route.line for route in routes[:_MOST_NAMED]]
    points = [PlanPoint(_apart(line, named[:_SIDE_BY_SIDE]), line.name, fill=GREY) for line in named if named[1:]]
    few = len(suggested) <= _MOST_NAMED // 3
    suggested = suggested if len(suggested) <= _MOST_NAMED else []  # more would hide the line
    points += [PlanPoint(at, f"P-{n}" if few else "", fill=SUGGESTED) for n, at in enumerate(suggested, 1)]
    known = known if len(known) <= _MOST_NAMED else {}
    points += [PlanPoint(at, name) for name, at in known.items()]
    entries = [
        *(colour_entry(text, rating_colour("subgrade", text)) for text in assessment.subgrades),
    ]
    if any(reach.is_estimate for route in routes for reach in route.reaches):
        entries.append(line_entry("grey edge: an estimate", ESTIMATE_EDGE, 2))
    entries += [dot_entry("boring used", INK)] if known else []
    entries += [dot_entry("suggested boring", SUGGESTED)] if suggested else []
    entries += [line_entry("edge of a map unit", RULE, 0.5)] if assessment.overlay else []
    extent = [point for line in lines for point in line.points]

    def draw(box: Box) -> list[Shape]:
        scale = plan_scale([*extent, *(point.at for point in points)], box, plane.unit)
        marks = [mark for line in named[:_SIDE_BY_SIDE] for mark in _station_marks(line, scale)]
        drawn = plan(box, plane.unit, points, lines, marks=marks, size=6, north=plane.north)
        return [*(_map_units(assessment.overlay, drawn) if assessment.overlay else []), *drawn.shapes]

    return overview(
        body,
        "Comparison of the lines" if len(routes) > 1 else "Summary",
        tables,
        extent,
        draw,
        entries,
        lambda box: _bars(routes, plane.unit, box),
    )


def _runs(route: Route, key: Callable[[Reach], T]) -> list[tuple[T, float, float]]:
    """The stretches of neighbouring reaches that agree."""
    runs = ((value, list(run)) for value, run in groupby(route.reaches, key))
    return [(value, run[0].start, run[-1].end) for value, run in runs]


def _station_marks(line: Alignment, scale: Scale) -> list[PlanLine]:
    """A tick to the left of the line at each round station, with its label at the outer end."""
    marks = []
    for station in ticks(0, line.length, max(1.0, round_up(_TICKS_APART / scale.points))):
        near = (min(max(station + side * 2 / scale.points, 0), line.length) for side in (-1, 1))
        (ax, ay), (bx, by), (x, y) = *map(line.point_at, near), line.point_at(station)
        reach = _TICK / scale.points / (math.hypot(bx - ax, by - ay) or 1.0)
        outer = x - (by - ay) * reach, y + (bx - ax) * reach
        marks.append(PlanLine([outer, (x, y)], INK, 0.5, label=station_label(station, scale.unit)))
    return marks


def _map_units(overlay: Overlay, drawn: Plan) -> list[Shape]:
    """Their outlines, as a faint map under the line."""
    left, top, right, bottom = drawn.field
    view = Area([[[drawn.ground(corner) for corner in ((left, top), (right, top), (right, bottom), (left, bottom))]]])
    polygons = [polygon for patch in overlay.within(view) for polygon in sheet_polygons(patch, drawn)]
    return [*polygon_paths(polygons, Path("", RULE, 0.25))]


def _apart(line: Alignment, lines: Sequence[Alignment]) -> Point:
    """Where a line is farthest from the others, so that its name is not taken for theirs."""
    places = [line.point_at(line.length * step / 20) for step in range(1, 20)]
    return max(places, key=lambda at: min(abs(other.locate(at).offset) for other in lines if other is not line))


def _bars(routes: Sequence[Route], unit: Unit, box: Box) -> list[Shape]:
    """Each line drawn straight, to one scale, with its flagged lengths marked under it."""
    shapes, top = heading("Subgrade by station; flags underlined", box.left, box.top, box.width)
    points, pitch = box.width / max(route.line.length for route in routes), min(54, (box.bottom - top) / len(routes))
    for index, route in enumerate(routes):
        y = top + index * pitch + 10
        shapes += fitted([(route.line.name, 7, True)], Box(box.left, y - 9, box.right, y))
        bar = Box(box.left, y, box.left + route.line.length * points, y + pitch * 0.33)
        for (subgrade, is_flagged), start, end in _runs(route, lambda r: (r.value.subgrade, bool(r.flags))):
            part = bar._replace(left=box.left + start * points, right=box.left + end * points)
            shapes.append(Path(box_d(part), None, fill=rating_colour("subgrade", subgrade)))
            if is_flagged:
                shapes.append(Path(box_d(part._replace(top=bar.bottom + 1.5, bottom=bar.bottom + 4)), None, fill=INK))
        shapes.append(Path(box_d(bar)))
        for station in ticks(0, route.line.length, max(1, round_up(50 / points))) if pitch >= 36 else ():
            x, label = box.left + station * points, station_label(station, unit)
            text = Text(x, bar.bottom + 12, label, 6, "middle" if station else "start", colour=GREY)
            if text.box.right <= box.right:
                shapes += [Path(line_d((x, bar.bottom), (x, bar.bottom + 6)), GREY, 0.4), text]
    return shapes
