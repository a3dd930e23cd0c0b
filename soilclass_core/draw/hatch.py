"""Hatches as geometry clipped to their outline, because Qt's SVG renderer has neither patterns nor clipping."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

from .motifs import TILE, Line, Motif, Point, motif
from .palette import Palette, colour
from .shapes import INK, Box, Path, box_d, line_d, polygon_d

_PEN, _DOT = 0.35, 0.85  # widths in points


def hatch_box(material: str, box: Box, palette: Palette = Palette.FM, scale: float = 1.0) -> list[Path]:
    """A box in a material's colour and hatch, without an outline. A `scale` under 1 makes the hatch finer."""
    if box.width <= 0 or box.height <= 0:
        return []
    marks = _box_marks(material, round(box.width, 2), round(box.height, 2), scale)
    fill = Path(box_d(box), None, fill=colour(material, palette))
    return [fill, *(path._replace(at=(box.left, box.top)) for path in marks)]


def hatch_polygon(
    material: str, ring: Sequence[Point], palette: Palette = Palette.FM, scale: float = 1.0
) -> list[Path]:
    """The same for any simple polygon. The hatch is tied to the sheet, so neighbours of one material join up."""
    return [Path(polygon_d(ring), None, fill=colour(material, palette)), *_marks(material, ring, scale, is_box=False)]


@lru_cache(maxsize=1024)
def _box_marks(material: str, width: float, height: float, scale: float) -> list[Path]:
    return _marks(material, [(0, 0), (width, 0), (width, height), (0, height)], scale, is_box=True)


def _marks(material: str, ring: Sequence[Point], scale: float, *, is_box: bool) -> list[Path]:
    """A borderline symbol shows its first group on the left and its second on the right."""
    first, slash, second = material.partition("/")
    if not slash:
        return _clipped(motif(material), ring, scale, is_box)
    middle = (min(x for x, _ in ring) + max(x for x, _ in ring)) / 2
    halves = ((first, _half(ring, middle, -1)), (second, _half(ring, middle, 1)))
    return [path for symbol, half in halves if half for path in _clipped(motif(symbol), half, scale, is_box)]


def _clipped(pattern: Motif, ring: Sequence[Point], scale: float, is_box: bool) -> list[Path]:
    xs, ys = zip(*ring)
    bounds = Box(min(xs), min(ys), max(xs), max(ys))
    edges = list(zip(ring, [*ring[1:], ring[0]]))
    tile = TILE * scale
    strokes = [line_d(*piece) for rule in _rules(pattern, bounds, scale) for piece in _pieces(rule, edges)]
    solids: list[str] = []
    dots: list[str] = []
    whole_lines, whole_solids, whole_dots = _relative(pattern, scale)
    for left, top in _tiles(bounds, tile) if pattern.lines or pattern.solids or pattern.dots else ():
        cell = Box(left, top, left + tile, top + tile)
        near = [edge for edge in edges if _may_cross(edge, cell)]
        if not near:
            if is_box or _inside((left + tile / 2, top + tile / 2), edges):
                start = f"M{left:.2f} {top:.2f}"
                for drawn, whole in ((strokes, whole_lines), (solids, whole_solids), (dots, whole_dots)):
                    drawn += [start + whole] if whole else []
            continue
        for marks, filled in ((pattern.lines, False), (pattern.solids, True)):
            for mark in marks:
                placed = tuple((left + x * scale, top + y * scale) for x, y in mark)
                if is_box and all(_in_box(point, bounds) for point in placed):
                    (solids if filled else strokes).append(line_d(*placed))
                elif filled and is_box:
                    solids += [polygon_d(part)] if (part := _within(placed, bounds)) else []
                elif is_box and _beyond(placed, bounds):
                    continue
                else:
                    pieces = _pieces(placed, edges)
                    (solids if filled and pieces == [placed] else strokes).extend(line_d(*p) for p in pieces)
        for x, y in pattern.dots:
            dot = (left + x * scale, top + y * scale)
            if _in_box(dot, bounds) if is_box else _inside(dot, edges):
                dots.append(f"M{dot[0]:.2f} {dot[1]:.2f}h.1")
    weight = math.sqrt(scale)
    paths = (
        Path("".join(strokes), INK, _PEN * weight),
        Path("".join(solids), None, fill=INK),
        Path("".join(dots), INK, _DOT * weight),
    )
    return [path for path in paths if path.d]


@lru_cache(maxsize=256)
def _relative(pattern: Motif, scale: float) -> tuple[str, ...]:
    """One tile's lines, solids and dots as path data that carries on from the tile's corner."""

    def data(marks: Sequence[Line]) -> str:
        text, (px, py) = "", (0.0, 0.0)
        for mark in marks:
            for index, point in enumerate(mark):
                x, y = round(point[0] * scale, 2), round(point[1] * scale, 2)
                text += f"{'l' if index else 'm'}{round(x - px, 2):g} {round(y - py, 2):g}"
                px, py = x, y
        return text

    return data(pattern.lines), data(pattern.solids), data([((x, y), (x + 0.1 / scale, y)) for x, y in pattern.dots])


def _tiles(bounds: Box, tile: float) -> Iterator[Point]:
    for row in range(math.floor(bounds.top / tile), math.ceil(bounds.bottom / tile)):
        for column in range(math.floor(bounds.left / tile), math.ceil(bounds.right / tile)):
            yield column * tile, row * tile


def _rules(pattern: Motif, bounds: Box, scale: float) -> Iterator[Line]:
    left, top, right, bottom = bounds.left - 1, bounds.top - 1, bounds.right + 1, bounds.bottom + 1
    for a, b, offset in pattern.rules:
        reach = [(a * x + b * y) / scale - offset for x in (left, right) for y in (top, bottom)]
        for step in range(math.ceil(min(reach) / TILE), math.floor(max(reach) / TILE) + 1):
            c = (offset + step * TILE) * scale
            yield ((left, (c - a * left) / b), (right, (c - a * right) / b)) if b else ((c, top), (c, bottom))


def _pieces(line: Line, edges: Sequence[tuple[Point, Point]]) -> list[Line]:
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


def _inside(point: Point, edges: Sequence[tuple[Point, Point]]) -> bool:
    x, y = point
    inside = False
    for (ax, ay), (bx, by) in edges:
        if (ay > y) != (by > y) and x < ax + (y - ay) * (bx - ax) / (by - ay):
            inside = not inside
    return inside


def _may_cross(edge: tuple[Point, Point], cell: Box) -> bool:
    (ax, ay), (bx, by) = edge
    return cell.overlaps(Box(min(ax, bx), min(ay, by), max(ax, bx), max(ay, by)))


def _in_box(point: Point, box: Box) -> bool:
    return box.left <= point[0] <= box.right and box.top <= point[1] <= box.bottom


def _beyond(line: Line, box: Box) -> bool:
    xs, ys = zip(*line)
    return min(xs) > box.right or max(xs) < box.left or min(ys) > box.bottom or max(ys) < box.top


def _within(ring: Sequence[Point], box: Box) -> list[Point]:
    upright = _half(_half(ring, box.left, 1), box.right, -1)
    turned = _half(_half([(y, x) for x, y in upright], box.top, 1), box.bottom, -1)
    return [(x, y) for y, x in turned]


def _half(ring: Sequence[Point], limit: float, side: int) -> list[Point]:
    """The part of a polygon to the right (side 1) or left (side -1) of x = limit, by Sutherland and Hodgman."""
    kept = []
    for (ax, ay), (bx, by) in zip(ring, [*ring[1:], *ring[:1]]):
        if (ax - limit) * side >= 0:
            kept.append((ax, ay))
        if (ax - limit) * (bx - limit) < 0:
            kept.append((limit, ay + (by - ay) * (limit - ax) / (bx - ax)))
    return kept
