"""Users' centrelines and outlines, named and put on the plane; stations and offsets along a line."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from heapq import heappop, heappush
from itertools import islice
from typing import Any, NamedTuple

from ..base.errors import SoilclassError
from ..base.feedback import Feedback
from ..base.units import Unit
from ..gis.layer import GEOMETRY, Layer, Point
from ..gis.wkb import Vertex, lines_wkb, polygons_wkb, wkb_lines, wkb_polygons
from .influence import Area
from .plane import Plane

_NAME_FIELDS = ("name", "route", "alignment", "section", "line", "pit", "title", "label", "id")


class Segment(NamedTuple):
    """A straight piece of a line."""

    station: float  # of its start
    length: float
    start: Vertex
    end: Vertex

    def locate(self, point: Point) -> tuple[float, float]:
        """How far a point lies along this straight, which may be beyond its ends, and how far to the right of it."""
        dx, dy = (self.end[0] - self.start[0]) / self.length, (self.end[1] - self.start[1]) / self.length
        x, y = point[0] - self.start[0], point[1] - self.start[1]
        return x * dx + y * dy, x * dy - y * dx

    def at(self, station: float) -> Vertex:
        share = (station - self.station) / self.length
        (ax, ay, az), (bx, by, bz) = self.start, self.end
        return ax + (bx - ax) * share, ay + (by - ay) * share, az + (bz - az) * share


class _Circle(NamedTuple):
    """Around a segment, or around two smaller circles, so that a search need not try every segment."""

    centre: Point
    radius: float
    segment: Segment | None
    halves: Sequence[_Circle]


def _circle(run: Sequence[Segment]) -> _Circle:
    ends = [vertex[:2] for segment in run for vertex in (segment.start, segment.end)]
    centre = (ends[0][0] + ends[-1][0]) / 2, (ends[0][1] + ends[-1][1]) / 2
    radius, half = max(math.dist(centre, end) for end in ends), len(run) // 2
    return _Circle(centre, radius, None if half else run[0], [_circle(run[:half]), _circle(run[half:])] if half else [])


class Position(NamedTuple):
    station: float
    offset: float  # the distance to the line: positive to the right, looking up station


@dataclass(frozen=True)
class Alignment:
    """A line on the plane. Stations run from 0 through its parts in turn; a gap between parts has no length."""

    name: str
    parts: Sequence[Sequence[Vertex]]

    @cached_property
    def segments(self) -> list[Segment]:
        segments, station = [], 0.0
        for part in self.parts:
            for start, end in zip(part, part[1:]):
                if length := math.dist(start[:2], end[:2]):
                    segments.append(Segment(station, length, start, end))
                    station += length
        return segments

    @cached_property
    def _stations(self) -> list[float]:
        return [segment.station for segment in self.segments]

    @property
    def length(self) -> float:
        return self.segments[-1].station + self.segments[-1].length

    @cached_property
    def has_grade(self) -> bool:
        """Whether every vertex has an elevation. Many formats write 0 for none, so all zeros is no grade."""
        levels = [z for part in self.parts for _, _, z in part]
        return all(map(math.isfinite, levels)) and any(levels)

    def point_at(self, station: float) -> Point:
        return self._segment_at(station).at(station)[:2]

    def grade_at(self, station: float) -> float | None:
        return self._segment_at(station).at(station)[2] if self.has_grade else None

    def between(self, start: float, end: float) -> list[list[Point]]:
        """The line between two stations, in more than one piece where it has a gap."""
        pieces: list[list[Point]] = []
        before = None
        for segment in self.segments[
            max(0, bisect_right(self._stations, start) - 1) : bisect_left(self._stations, end)
        ]:
            if segment.start[:2] != before:
                pieces.append([segment.at(max(start, segment.station))[:2]])
            pieces[-1].append(segment.at(min(end, segment.station + segment.length))[:2])
            before = segment.end[:2]
        return pieces

    def locate(self, point: Point) -> Position:
        """The nearest place on the line. Where the line passes equally near twice, the lower station."""
        best = (math.inf, 0.0, 0.0)
        waiting = [(0.0, 0, self._tree)]
        while waiting and waiting[0][0] <= best[0] + 1e-6:
            _, _, (_, _, segment, halves) = heappop(waiting)
            for half in halves:
                heappush(waiting, (math.dist(point, half.centre) - half.radius, id(half), half))
            if segment:
                along, right = segment.locate(point)
                held = min(max(along, 0.0), segment.length)
                distance = math.hypot(along - held, right)
                best = min(best, (round(distance, 6), segment.station + held, math.copysign(distance, right)))
        return Position(*best[1:])

    @cached_property
    def _tree(self) -> _Circle:
        return _circle(self.segments)

    def _segment_at(self, station: float) -> Segment:
        return self.segments[max(0, bisect_right(self._stations, station) - 1)]


def station_label(station: float, unit: Unit) -> str:
    """12+34 in feet, 1+234 in metres."""
    digits = 2 if unit is Unit.FEET else 3
    whole, rest = divmod(round(abs(station)), 10**digits)
    return f"{'-' if station <= -0.5 else ''}{whole}+{rest:0{digits}d}"


def alignments(layer: Layer, plane: Plane, feedback: Feedback) -> list[Alignment]:
    """One for each feature that has a line."""
    found = []
    for name, row in _named(layer, "Line"):
        parts = [part for part in wkb_lines(row.get(GEOMETRY)) if len({vertex[:2] for vertex in part}) > 1]
        if not parts:
            feedback.warn(f"{layer.name}: {name} is not a line with any length, and was left out")
            continue
        parts = _chained(parts)
        if len(parts) > 1:
            feedback.warn(f"{layer.name}: {name} is in {len(parts)} parts; stations run on across the gaps")
        placed = iter(_placed([vertex[:2] for part in parts for vertex in part], layer, name, plane))
        found.append(Alignment(name, [[(*next(placed), z) for _, _, z in part] for part in parts]))
    if not found:
        raise SoilclassError(f"{layer.name}: has no line")
    return found


def outlines(layer: Layer, plane: Plane, feedback: Feedback) -> dict[str, Area]:
    """Each feature that has an area, by name, valid and on the plane."""
    found = {}
    for name, row in _named(layer, "Area"):
        polygons = wkb_polygons(row.get(GEOMETRY))
        placed = iter(_placed([point for rings in polygons for ring in rings for point in ring], layer, name, plane))
        area = Area([[list(islice(placed, len(ring))) for ring in rings] for rings in polygons]).mended()
        if area.polygons:
            found[name] = area
        else:
            feedback.warn(f"{layer.name}: {name} is not a polygon with any area, and was left out")
    if not found:
        raise SoilclassError(f"{layer.name}: has no polygon")
    return found


def line_wkbs(lines: Sequence[Sequence[Sequence[Point]]], plane: Plane) -> list[bytes]:
    """Lines of one or more pieces on the plane, as MultiLineStrings in the site's CRS."""
    back = iter(plane.unproject([point for line in lines for piece in line for point in piece]))
    return [lines_wkb([list(islice(back, len(piece))) for piece in line]) for line in lines]


def area_wkbs(areas: Sequence[Area], plane: Plane) -> list[bytes]:
    """Areas on the plane, as MultiPolygons in the site's CRS."""
    back = iter(plane.unproject([p for area in areas for rings in area.polygons for ring in rings for p in ring]))
    return [polygons_wkb([[list(islice(back, len(ring))) for ring in rings] for rings in a.polygons]) for a in areas]


def _named(layer: Layer, kind: str) -> Iterator[tuple[str, Mapping[str, Any]]]:
    by_case = {field.casefold(): field for field in layer.fields}
    fields = [by_case[field] for field in _NAME_FIELDS if field in by_case]
    taken = set()
    for number, row in enumerate(layer.rows, 1):
        names = (" ".join(str(row[field]).split()) for field in fields if row.get(field) is not None)
        first = next(filter(None, names), str(number))
        name = first = f"{kind} {first}" if first.isdigit() else first
        count = 1
        while name in taken:
            count += 1
            name = f"{first} ({count})"
        taken.add(name)
        yield name, row


def _placed(points: Sequence[Point], layer: Layer, name: str, plane: Plane) -> list[Point]:
    if not layer.crs:
        raise SoilclassError(f"{layer.name}: has no CRS; give it one")
    placed = plane.project(points, layer.crs)
    if not all(math.isfinite(x + y) for x, y in placed):
        raise SoilclassError(f"{layer.name}: the coordinates of {name} do not fit its CRS, {layer.crs[:40]}")
    return placed


def _chained(parts: list[list[Vertex]]) -> list[list[Vertex]]:
    """Join parts that meet end to end, whatever their order and direction. The first part keeps its direction."""
    ends = defaultdict(list)
    for index, part in enumerate(parts):
        ends[part[0][:2]].append(index)
        ends[part[-1][:2]].append(index)
    waiting = dict(enumerate(parts))
    chains = []
    while waiting:
        chain = list(waiting.pop(next(iter(waiting))))
        for _ in ("forwards", "backwards"):
            while (joins := next((i for i in ends[chain[-1][:2]] if i in waiting), None)) is not None:
                part = waiting.pop(joins)
                chain += part[1:] if part[0][:2] == chain[-1][:2] else part[-2::-1]
            chain.reverse()
        chains.append(chain)
    return chains
