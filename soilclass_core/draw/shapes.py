"""What a page is made of. Lengths are points, from the top left corner, with y running down."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Union

from .fonts import ASCENT, DESCENT, text_width

INK = "#000000"
MM = 72 / 25.4
PAPERS = {"letter": (612.0, 792.0), "a4": (595.28, 841.89), "tabloid": (792.0, 1224.0), "a3": (841.89, 1190.55)}

_pair = "%.2f %.2f".__mod__

Anchor = Literal["start", "middle", "end"]


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def overlaps(self, other: Box) -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )


class Text(NamedTuple):
    """One line, with its anchor on the baseline at x, y. Text is always painted over a sheet's other shapes."""

    x: float
    y: float
    text: str
    size: float = 8.0
    anchor: Anchor = "start"
    bold: bool = False
    italic: bool = False
    colour: str = INK
    upright: bool = False  # turned a quarter to the left about its anchor, to read from bottom to top

    @property
    def box(self) -> Box:
        width = text_width(self.text, self.size, self.bold)
        before = width * {"start": 0.0, "middle": 0.5, "end": 1.0}[self.anchor]
        above, below = self.size * ASCENT, self.size * DESCENT
        if self.upright:
            return Box(self.x - above, self.y + before - width, self.x + below, self.y + before)
        return Box(self.x - before, self.y - above, self.x - before + width, self.y + below)


class Path(NamedTuple):
    """SVG path data with its pen and fill. Many lines in one path draw far faster than many paths."""

    d: str
    stroke: str | None = INK
    width: float = 0.5
    fill: str | None = None
    dash: tuple[float, ...] = ()
    at: tuple[float, float] | None = None  # where the path's own origin lies on the sheet
    unit: float = 1.0  # points, of the lengths in `d`


class Image(NamedTuple):
    """A PNG or JPEG, fitted into a box with its proportions kept."""

    box: Box
    data: bytes


Shape = Union[Text, Path, Image]


class Drawing(NamedTuple):
    """Shapes, and how far down the sheet they reach."""

    shapes: list[Shape]
    bottom: float


class Region(NamedTuple):
    """Where a row of the site is drawn."""

    box: Box
    table: str
    position: int  # among its hole's rows of that table


@dataclass(frozen=True)
class Sheet:
    """One page, laid out. Its template draws the parts, in order unless it says otherwise."""

    width: float
    height: float
    parts: Mapping[str, Sequence[Shape]]
    bookmark: str | None = None  # on the first sheet of a boring or a chapter: its entry in bookmarks and the index
    template: str = "sheet.svg.j2"
    context: Mapping[str, Any] = field(default_factory=dict)  # what else the template may print
    regions: Sequence[Region] = ()  # a later one lies over an earlier

    @property
    def texts(self) -> list[Text]:
        return [shape for part in self.parts.values() for shape in part if isinstance(shape, Text)]


def line_d(*points: tuple[float, float]) -> str:
    """Path data for a line through the points."""
    return "M" + "L".join(map(_pair, points))


def polygon_d(points: Iterable[tuple[float, float]]) -> str:
    return f"M{'L'.join(map(_pair, points))}Z"


def box_d(box: Box) -> str:
    return f"M{box.left:.2f} {box.top:.2f}H{box.right:.2f}V{box.bottom:.2f}H{box.left:.2f}Z"


def circle_d(x: float, y: float, radius: float) -> str:
    arc = f"a{radius:.2f} {radius:.2f} 0 1 0 "
    return f"M{x - radius:.2f} {y:.2f}{arc}{2 * radius:.2f} 0{arc}{-2 * radius:.2f} 0Z"
