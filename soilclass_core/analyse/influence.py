"""Areas of influence: the ground that is nearer to a boring than to any other, within a radius and a boundary.

Each cell is a square cut by the bisectors to its neighbours. Unlike a triangulation, that has no special cases: one
boring, borings in a line and borings on a grid all take the same path.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter
from statistics import median
from typing import Any, NamedTuple

from ..base.errors import UsageError, require
from ..base.feedback import Feedback
from ..gis.layer import Point
from ..gis.wkb import Polygon, Ring, polygons_wkb, wkb_polygons

_SIDES = 60
_TURN = math.tau / _SIDES
_SWELL = math.sqrt(_TURN / math.sin(_TURN))  # 1.0009, which gives the polygon the circle's own area
_CIRCLE = [(_SWELL * math.cos(side * _TURN), _SWELL * math.sin(side * _TURN)) for side in range(_SIDES)]
_LEAF = 8


@dataclass(frozen=True)
class Area:
    """Ground on the plane, in one piece or several."""

    polygons: Sequence[Polygon]

    @classmethod
    def of(cls, shape: Any) -> Area:
        """The polygons of a shapely geometry."""
        return cls([] if shape.is_empty else wkb_polygons(shape.wkb))

    @cached_property
    def size(self) -> float:
        return sum(_ring_size(outline) - sum(map(_ring_size, holes)) for outline, *holes in self.polygons)

    def shape(self) -> Any:
        """As a shapely MultiPolygon."""
        return require("shapely.wkb", "Working with areas").loads(polygons_wkb(self.polygons))

    def mended(self) -> Area:
        """The same ground, valid: outlines that cross themselves are split, and parts that overlap are merged."""
        make_valid = require("shapely.validation", "Working with areas").make_valid
        drawn = [[ring for ring in rings if len(set(ring)) > 2] for rings in self.polygons if len(set(rings[0])) > 2]
        return merged(Area.of(make_valid(Area([rings]).shape())) for rings in drawn)


@dataclass(frozen=True)
class Cell(Area):
    neighbours: Sequence[Point]  # the points whose cells share an edge with it


def merged(areas: Iterable[Area]) -> Area:
    """The union of valid areas."""
    shapes = [area.shape() for area in areas if area.polygons]
    return Area.of(require("shapely.ops", "Working with areas").unary_union(shapes))


def joined(cells: Sequence[Area]) -> Area:
    """The union of cells that adjoin, without the cracks that rounding would leave between them."""
    if len(cells) == 1:
        return cells[0]
    hair = 1e-6 * math.sqrt(cells[0].size)
    return Area.of(Area([rings for cell in cells for rings in cell.polygons]).shape().buffer(hair, join_style=2))


def areas_of_influence(
    points: Sequence[Point], radius: float, boundary: Area | None = None, feedback: Feedback | None = None
) -> list[Area | None]:
    """An area for each point, or None where it has no ground. Of points at one spot, the first takes the ground."""
    spots = list(dict.fromkeys(points))
    unclaimed = dict(zip(spots, influence_cells(spots, radius, feedback)))
    cells: list[Area | None] = [unclaimed.pop(point, None) for point in points]
    return cells if boundary is None else clipped(cells, boundary)


def influence_cells(spots: Sequence[Point], radius: float, feedback: Feedback | None = None) -> list[Cell]:
    """A cell for each of these distinct points."""
    if not 0 < radius < math.inf:
        raise UsageError(f"the radius must be more than 0, not {radius:g}")
    tree = _tree(list(spots))
    return [_cell(spot, radius, tree) for spot in (feedback or Feedback()).each(spots, 0.4, 0.9)]


def clipped(areas: Sequence[Area | None], boundary: Area) -> list[Area | None]:
    """What lies inside a valid boundary of each area."""
    if not boundary.polygons:
        return [None] * len(areas)
    outline = boundary.shape()
    prepared = require("shapely.prepared", "Working with areas").prep(outline)
    west, south, east, north = outline.bounds

    def inside(area: Area) -> Area | None:
        xs, ys = zip(*(point for rings in area.polygons for point in rings[0]))
        if min(xs) >= east or max(xs) <= west or min(ys) >= north or max(ys) <= south:
            return None
        shape = area.shape()
        if prepared.contains(shape):
            return area
        part = Area.of(outline.intersection(shape if shape.is_valid else shape.buffer(0)))
        return part if part.size > 1e-7 * min(area.size, boundary.size) else None  # less is a shared edge and rounding

    return [area and inside(area) for area in areas]


def spacing(points: Sequence[Point]) -> float | None:
    """The median distance from a point to the nearest other spot. None when all are at one spot."""
    spots = sorted(set(points))
    if len(spots) < 2:
        return None
    tree = _tree(list(spots))
    return median(_gap(spot, tree, math.inf) for spot in spots[:: 1 + len(spots) // 1000])


class _Node(NamedTuple):
    """A k-d tree: a box, with either its points or its two halves."""

    west: float
    south: float
    east: float
    north: float
    points: Sequence[Point] = ()
    halves: Sequence[_Node] = ()

    def squared_distance(self, x: float, y: float) -> float:
        west, south, east, north, _, _ = self
        dx = west - x if x < west else x - east if x > east else 0.0
        dy = south - y if y < south else y - north if y > north else 0.0
        return dx * dx + dy * dy

    def reaches(self, cx: float, cy: float, corners: Iterable[tuple[float, float, float]]) -> bool:
        """Whether the box is nearer to any corner of a cell than its centre is. The third value is that, squared."""
        west, south, east, north = self.west - cx, self.south - cy, self.east - cx, self.north - cy
        for x, y, squared in corners:
            dx = west - x if x < west else x - east if x > east else 0.0
            dy = south - y if y < south else y - north if y > north else 0.0
            if dx * dx + dy * dy < squared:
                return True
        return False


def _tree(points: list[Point]) -> _Node:
    xs, ys = zip(*points) if points else ((0.0,), (0.0,))
    west, south, east, north = min(xs), min(ys), max(xs), max(ys)
    if len(points) <= _LEAF:
        return _Node(west, south, east, north, points)
    points.sort(key=itemgetter(0 if east - west > north - south else 1))
    middle = len(points) // 2
    return _Node(west, south, east, north, (), (_tree(points[:middle]), _tree(points[middle:])))


def _gap(spot: Point, node: _Node, least: float) -> float:
    for half in sorted(node.halves, key=lambda half: half.squared_distance(*spot)):
        if half.squared_distance(*spot) < least * least:
            least = _gap(spot, half, least)
    return min([least, *(math.dist(spot, other) for other in node.points if other != spot)])


def _cell(centre: Point, radius: float, tree: _Node) -> Cell:
    """Worked out about the centre, so that large coordinates cost no precision."""
    cx, cy = centre
    outer = radius * _SWELL
    ring = [(-outer, -outer), (outer, -outer), (outer, outer), (-outer, outer)]
    corners = [(x, y, 2 * outer * outer) for x, y in ring]
    reach = 4 * outer * outer  # squared: no neighbour farther than this can cut the cell
    cutters = []
    stack = [(0.0, tree)]
    while stack:
        away, node = stack.pop()
        if away >= reach or (away and not node.reaches(cx, cy, corners)):
            continue
        if node.halves:
            low, high = node.halves
            one, other = (low.squared_distance(cx, cy), low), (high.squared_distance(cx, cy), high)
            stack += (one, other) if one[0] > other[0] else (other, one)
            continue
        for squared, px, py in sorted([((x - cx) ** 2 + (y - cy) ** 2, x, y) for x, y in node.points]):
            if 0 < squared < reach and (cut := _nearer(ring, px - cx, py - cy)) is not ring:
                ring, corners = cut, [(x, y, x * x + y * y) for x, y in cut]
                reach = min(reach, 4 * max([d for _, _, d in corners]))
                cutters.append((squared, px, py))
    if reach >= 4 * outer * outer:
        ring = [(radius * x, radius * y) for x, y in _CIRCLE]
        for _, px, py in sorted(cutters):
            ring = _nearer(ring, px - cx, py - cy)
    neighbours = [
        (px, py)
        for squared, px, py in cutters
        if len([x for x, y in ring if x * (px - cx) + y * (py - cy) > squared * (0.5 - 1e-7)]) > 1
    ]
    return Cell([[[(cx + x, cy + y) for x, y in ring]]], neighbours)


def _nearer(ring: list[Point], dx: float, dy: float) -> list[Point]:
    """The part of a convex ring that is nearer to the origin than to dx, dy; the ring itself if that is all of it."""
    half = (dx * dx + dy * dy) / 2
    noise = half * 1e-7  # on a grid, bisectors pass through corners, and must not leave edges of no length there
    most = half + noise
    beyond = [index for index, (x, y) in enumerate(ring) if x * dx + y * dy > most]
    if not beyond:
        return ring
    first, last = beyond[0], beyond[-1]
    if last - first == len(ring) - 1:  # they run on past the ring's end
        last = next(count for count, index in enumerate(beyond) if index != count) - 1
        first = beyond[last + 1]
        kept = ring[last + 1 : first]
    else:
        kept = ring[last + 1 :] + ring[:first]
    for (ax, ay), (bx, by) in ((kept[-1], ring[first]), (kept[0], ring[last])):
        a, b = ax * dx + ay * dy - half, bx * dx + by * dy - half
        if a < -noise:
            kept.append((ax + (bx - ax) * a / (a - b), ay + (by - ay) * a / (a - b)))
    return kept


def _ring_size(ring: Ring) -> float:
    ox, oy = ring[0]
    return abs(sum([(ax - ox) * (by - oy) - (bx - ox) * (ay - oy) for (ax, ay), (bx, by) in zip(ring, ring[1:])])) / 2
