"""Finding room for labels, so that none prints over another."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from ..draw.fonts import ASCENT, printable, text_width
from ..draw.palette import WHITE
from ..draw.shapes import Box, Path, Shape, Text, box_d
from ..gis.layer import Point

_CELL = 24.0
_TURNS = (0, 180, -40, 40, -140, 140, -90, 90, -20, 20, -160, 160, -65, 65, -115, 115)  # degrees, the best first
_DIRECTIONS = [(math.cos(math.radians(turn)), math.sin(math.radians(turn))) for turn in _TURNS]


class Room:
    """The free parts of a box."""

    def __init__(self, bounds: Box) -> None:
        self.bounds = bounds
        self._taken: dict[tuple[int, int], list[Box]] = defaultdict(list)

    def take(self, box: Box) -> None:
        for cell in _cells(box):
            self._taken[cell].append(box)

    def is_free(self, box: Box) -> bool:
        left, top, right, bottom = self.bounds
        if box.left < left or box.top < top or box.right > right or box.bottom > bottom:
            return False
        return not any(box.overlaps(other) for cell in _cells(box) for other in self._taken.get(cell, ()))

    def count(self, box: Box) -> int:
        """How many of the taken boxes this one overlaps, as far as three."""
        found: set[int] = set()
        for other in (other for cell in _cells(box) for other in self._taken.get(cell, ())):
            if box.overlaps(other):
                found.add(id(other))
                if len(found) == 3:
                    break
        return len(found)

    def places(self, point: Point, width: float, height: float, gap: float) -> Iterator[Box]:
        """The free boxes of this size that stand `gap` away from a point, the best first."""
        for dx, dy in _DIRECTIONS:
            left = point[0] + dx * gap + (max(-1, min(1, 3 * dx)) - 1) * width / 2
            top = point[1] + dy * gap + (max(-1, min(1, 1.2 * dy)) - 1) * height / 2
            box = Box(left, top, left + width, top + height)
            if self.is_free(box):
                yield box

    def write(self, text: Text) -> list[Text]:
        """The text if its place is free, which it then takes; else nothing."""
        if not self.is_free(text.box):
            return []
        self.take(text.box)
        return [text]

    def label(self, words: str, point: Point, size: float) -> list[Text]:
        """The words beside a marker, if there is room close to it."""
        words = printable(words)
        width = text_width(words, size) + 1
        box = next((box for gap in (4.5, 7) for box in self.places(point, width, size + 0.5, gap)), None)
        return self.write(Text(box.left + 0.5, box.top + 0.25 + size * ASCENT, words, size)) if box and words else []


def backing(shapes: Iterable[Shape]) -> Path:
    """White behind the text among these shapes, where it may stand on lines or hatching."""
    boxes = (shape.box for shape in shapes if isinstance(shape, Text))
    return Path("".join(box_d(Box(b.left - 0.6, b.top, b.right + 0.6, b.bottom)) for b in boxes), None, fill=WHITE)


def around(point: Point, radius: float) -> Box:
    return Box(point[0] - radius, point[1] - radius, point[0] + radius, point[1] + radius)


def nearest_on(box: Box, point: Point) -> Point:
    """Where a leader from the point meets the box."""
    return min(max(point[0], box.left), box.right), min(max(point[1], box.top), box.bottom)


def along(start: Point, end: Point, step: float) -> list[Point]:
    """Points on a line, at most `step` apart, with both ends."""
    count = max(1, math.ceil(math.dist(start, end) / step))
    return [
        (start[0] + (end[0] - start[0]) * k / count, start[1] + (end[1] - start[1]) * k / count)
        for k in range(count + 1)
    ]


def _cells(box: Box) -> list[tuple[int, int]]:
    columns = range(int(box.left // _CELL), int(box.right // _CELL) + 1)
    return [(x, y) for y in range(int(box.top // _CELL), int(box.bottom // _CELL) + 1) for x in columns]
