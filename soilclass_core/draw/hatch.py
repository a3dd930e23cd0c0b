"""Hatches as geometry clipped to their outline, because Qt's SVG renderer has neither patterns nor clipping."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

from ..site.materials import LIKELY, is_likely
from .motifs import TILE, Line, Motif, Point, motif
from .palette import LIKELY_INK, Palette, colour
from .shapes import INK, Box, Path, box_d, polygon_d

_PEN, _DOT = 0.35, 0.85  # widths in points
_FINE = 20  # marks lie on a grid of this many to a point, since whole numbers take half the room and time in a PDF
_AT_ONCE = 300  # tiles to a path: Qt drops what follows the 32,767th element of one
Edge = tuple[Point, Point]


def hatch_box(material: str, box: Box, palette: Palette = Palette.FM, scale: float = 1.0) -> list[Path]:
    """A box in a material's colour and hatch, without an outline. A `scale` under 1 makes the hatch finer."""
    if box.width <= 0 or box.height <= 0:
        return []
    marks = _box_marks(material, round(box.width, 2), round(box.height, 2), scale)
    return [Path(box_d(box), None, fill=colour(material, palette)), *[Path(*p[:5], box[:2], p.unit) for p in marks]]


def hatch_polygon(
    material: str, ring: Sequence[Point], palette: Palette = Palette.FM, scale: float = 1.0
) -> list[Path]:
    """The same for any simple polygon. The hatch is tied to the sheet, so neighbours of one material join up."""
    return [Path(polygon_d(ring), None, fill=colour(material, palette)), *_marks(material, ring, scale)]


def clipped_ring(ring: Sequence[Point], convex: Sequence[Point]) -> Sequence[Point]:
    """The part of any polygon that lies in a convex one, by Sutherland and Hodgman."""
    edges = _edges(convex)
    clockwise = sum(ax * by - bx * ay for (ax, ay), (bx, by) in edges) > 0
    for a, b in edges:
        ring = _half(ring, (a, b) if clockwise else (b, a))
    return ring


@lru_cache(maxsize=1024)
def _box_marks(material: str, width: float, height: float, scale: float) -> list[Path]:
    return _marks(material, [(0, 0), (width, 0), (width, height), (0, height)], scale)


def _marks(material: str, ring: Sequence[Point], scale: float) -> list[Path]:
    """A borderline symbol shows its first group on the left and its second on the right."""
    if is_likely(material):
        paths = _marks(material.rstrip(LIKELY), ring, scale)
        return [path._replace(stroke=path.stroke and LIKELY_INK, fill=path.fill and LIKELY_INK) for path in paths]
    first, slash, second = material.partition("/")
    if not slash:
        return _clipped(motif(material), ring, scale)
    middle = (min(x for x, _ in ring) + max(x for x, _ in ring)) / 2
    up, down = (middle, 0.0), (middle, 1.0)
    halves = ((first, _half(ring, (up, down))), (second, _half(ring, (down, up))))
    return [path for symbol, half in halves if half for path in _clipped(motif(symbol), half, scale)]


def _clipped(pattern: Motif, ring: Sequence[Point], scale: float) -> list[Path]:
    xs, ys = zip(*ring)
    bounds = Box(min(xs), min(ys), max(xs), max(ys))
    edges = _edges(ring)
    tile = TILE * scale
    strokes = [_d(piece) for rule in _rules(pattern, bounds, scale) for piece in _pieces(rule, edges)]
    solids: list[str] = []
    dots: list[str] = []
    whole_lines, whole_solids, whole_dots = _relative(pattern, scale)
    for cell, level in _tiles(bounds, tile, edges) if pattern.lines or pattern.solids or pattern.dots else ():
        left, top = cell[:2]
        near = [edge for edge in level if _crosses(edge, cell)]
        if not near:
            if _inside((left + tile / 2, top + tile / 2), level):
                start = _d([(left, top)])
                for drawn, whole in ((strokes, whole_lines), (solids, whole_solids), (dots, whole_dots)):
                    drawn += [start + whole] if whole else []
            continue
        for marks, filled in ((pattern.lines, False), (pattern.solids, True)):
            for mark in marks:
                placed = tuple((left + x * scale, top + y * scale) for x, y in mark)
                xs, ys = zip(*placed)
                extent = Box(min(xs), min(ys), max(xs), max(ys))
                if not any(_crosses(edge, extent) for edge in near):
                    if _inside(((extent.left + extent.right) / 2, (extent.top + extent.bottom) / 2), level):
                        (solids if filled else strokes).append(_d(placed))
                elif filled:
                    solids += [f"{_d(part)}Z"] if (part := clipped_ring(ring, placed)) else []
                else:
                    strokes += [_d(piece) for piece in _pieces(placed, level)]
        placed = tuple((left + x * scale, top + y * scale) for x, y in pattern.dots)
        dots += [f"{_d([dot])}h2" for dot in placed if _inside(dot, level)]
    weight = math.sqrt(scale)
    pens = (Path("", INK, _PEN * weight), Path("", None, fill=INK), Path("", INK, _DOT * weight))
    return [
        pen._replace(d="".join(data[start : start + _AT_ONCE]), unit=1 / _FINE)
        for pen, data in zip(pens, (strokes, solids, dots))
        for start in range(0, len(data), _AT_ONCE)
    ]


def _d(points: Sequence[Point]) -> str:
    return "M" + "L".join([f"{round(x * _FINE)} {round(y * _FINE)}" for x, y in points])


@lru_cache(maxsize=256)
def _relative(pattern: Motif, scale: float) -> tuple[str, ...]:
    """One tile's lines, solids and dots as path data that carries on from the tile's corner."""

    def data(marks: Sequence[Line]) -> str:
        text, (px, py) = "", (0, 0)
        for mark in marks:
            for index, point in enumerate(mark):
                x, y = round(point[0] * scale * _FINE), round(point[1] * scale * _FINE)
                text += f"{'l' if index else 'm'}{x - px} {y - py}"
                px, py = x, y
        return text

    return data(pattern.lines), data(pattern.solids), data([((x, y), (x + 0.1 / scale, y)) for x, y in pattern.dots])


def _tiles(bounds: Box, tile: float, edges: Sequence[Edge]) -> Iterator[tuple[Box, list[Edge]]]:
    """Each tile, with the edges that reach its row: no others can cut it, or decide what in it is inside."""
    for row in range(math.floor(bounds.top / tile), math.ceil(bounds.bottom / tile)):
        top, bottom = row * tile, (row + 1) * tile
        level = [(a, b) for a, b in edges if min(a[1], b[1]) <= bottom and max(a[1], b[1]) >= top]
        for column in range(math.floor(bounds.left / tile), math.ceil(bounds.right / tile)):
            yield Box(column * tile, top, (column + 1) * tile, bottom), level


def _rules(pattern: Motif, bounds: Box, scale: float) -> Iterator[Line]:
    left, top, right, bottom = bounds.left - 1, bounds.top - 1, bounds.right + 1, bounds.bottom + 1
    for a, b, offset in pattern.rules:
        reach = [(a * x + b * y) / scale - offset for x in (left, right) for y in (top, bottom)]
        for step in range(math.ceil(min(reach) / TILE), math.floor(max(reach) / TILE) + 1):
            c = (offset + step * TILE) * scale
            yield ((left, (c - a * left) / b), (right, (c - a * right) / b)) if b else ((c, top), (c, bottom))


def _pieces(line: Line, edges: Sequence[Edge]) -> list[Line]:
    """The parts of a line that lie inside the polygon with these edges."""
    pieces: list[list[Point]] = []
    for start, end in zip(line, line[1:]):
        dx, dy = end[0] - start[0], end[1] - start[1]
        cuts = []
        for (ax, ay), (bx, by) in edges:
            cross = dx * (by - ay) - dy * (bx - ax)
            if cross and 0 <= ((ax - start[0]) * dy - (ay - start[1]) * dx) / cross <= 1:
                cuts.append(((ax - start[0]) * (by - ay) - (ay - start[1]) * (bx - ax)) / cross)
        stops = [start, *((start[0] + t * dx, start[1] + t * dy) for t in sorted(set(cuts)) if 0 < t < 1), end]
        for p, q in zip(stops, stops[1:]):
            if not _inside(((p[0] + q[0]) / 2, (p[1] + q[1]) / 2), edges):
                continue
            if pieces and pieces[-1][-1] == p:
                pieces[-1].append(q)
            else:
                pieces.append([p, q])
    return [tuple(piece) for piece in pieces]


def _inside(point: Point, edges: Sequence[Edge]) -> bool:
    x, y = point
    inside = False
    for (ax, ay), (bx, by) in edges:
        if (ay > y) != (by > y) and x < ax + (y - ay) * (bx - ax) / (by - ay):
            inside = not inside
    return inside


def _crosses(edge: Edge, box: Box) -> bool:
    """Whether an edge passes through a box, rather than along it or by it."""
    (ax, ay), (bx, by) = edge
    left, top, right, bottom = box
    if (ax <= left >= bx) or (ax >= right <= bx) or (ay <= top >= by) or (ay >= bottom <= by):
        return False
    sides = [(bx - ax) * (y - ay) - (by - ay) * (x - ax) for x in (left, right) for y in (top, bottom)]
    return min(sides) < 0 < max(sides)


def _edges(ring: Sequence[Point]) -> list[Edge]:
    return list(zip(ring, [*ring[1:], *ring[:1]]))


def _half(ring: Sequence[Point], line: Edge) -> list[Point]:
    """The part of a polygon on the right hand of someone who walks along the line on the sheet."""
    (x, y), (to_x, to_y) = line
    kept = []
    for (ax, ay), (bx, by) in _edges(ring):
        a, b = (to_x - x) * (ay - y) - (to_y - y) * (ax - x), (to_x - x) * (by - y) - (to_y - y) * (bx - x)
        if a >= 0:
            kept.append((ax, ay))
        if a * b < 0:
            kept.append((ax + (bx - ax) * a / (a - b), ay + (by - ay) * a / (a - b)))
    return kept
