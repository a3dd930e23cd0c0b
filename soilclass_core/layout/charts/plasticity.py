"""The plasticity chart of USBR 5000 and ASTM D 2487."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...classify.plasticity import a_line, u_line
from ...draw.palette import Palette, colour
from ...draw.shapes import Box, Path, Shape, Text, line_d, polygon_d
from ..frame import GREY
from ..labels import Room, around
from ..scales import figure, round_up, ticks
from .axes import Axes, marker

_LL_AT_PI_4, _LL_AT_PI_7 = 20 + 4 / 0.73, 20 + 7 / 0.73  # on the A-line
_ZONES = (("CL or OL", 40, 21), ("CH or OH", 66, 43), ("ML or OL", 42, 5), ("MH or OH", 80, 22))


class ChartPoint(NamedTuple):
    ll: float
    pi: float
    label: str = ""  # printed beside the point where there is room
    material: str | None = None  # gives the marker its colour
    kind: int = 0  # of marker


def plasticity_chart(points: Sequence[ChartPoint], box: Box, palette: Palette = Palette.FM) -> list[Shape]:
    """The chart with its axes inside `box`. It grows beyond LL 100 and PI 60 to hold every point."""
    size = 7.5 if box.width > 380 else 6.0
    most = max([100.0, *(p.ll * 1.03 for p in points), *(p.pi * 1.03 / 0.6 for p in points)])
    step = round_up(most / (16 if box.width > 380 else 10))
    right = math.ceil(most / step) * step
    top = math.ceil(0.6 * right / step - 1e-9) * step
    axes = Axes(Box(box.left + size * 3.8, box.top + size, box.right - size, box.bottom - size * 3.4), 0, right, 0, top)
    xs, ys = ({value: figure(value) for value in ticks(0, end, step)} for end in (right, top))
    shapes: list[Shape] = [
        Path(polygon_d(axes.at(*p) for p in ((4, 4), (_LL_AT_PI_4, 4), (_LL_AT_PI_7, 7), (7, 7))), fill="#dddddd"),
        *axes.grid(xs, ys, ("Liquid limit, LL (%)", "Plasticity index, PI (%)"), size),
    ]
    a_end, u_end = min(right, 20 + top / 0.73), min(right, 8 + top / 0.9)
    shapes += [
        Path(line_d(axes.at(4, 4), axes.at(_LL_AT_PI_4, 4), axes.at(a_end, a_line(a_end))), width=1.2),
        Path(line_d(axes.at(16, 0), axes.at(16, 7), axes.at(u_end, u_line(u_end))), width=0.8, dash=(4, 2.5)),
        Path(line_d(axes.at(50, 0), axes.at(50, u_line(50))), width=0.8),
    ]
    room = Room(axes.box)
    for point in points:
        room.take(around(axes.at(point.ll, point.pi), 3))
        shapes.append(marker(point.kind, axes.at(point.ll, point.pi), colour(point.material or "", palette)))
    for text in _names(axes, a_end, u_end, size):
        shapes.append(text)
        room.take(text.box)
    for point in (point for point in points if point.label):
        shapes += room.label(point.label, axes.at(point.ll, point.pi), size - 1.5)
    return shapes


def _names(axes: Axes, a_end: float, u_end: float, size: float) -> list[Text]:
    """The names of the lines and zones, leaving out any that a much enlarged chart has no room for."""
    (ax, ay), (ux, uy) = axes.at(0.9 * a_end, a_line(0.9 * a_end)), axes.at(0.9 * u_end, u_line(0.9 * u_end))
    texts = [
        Text(ax + size, ay + size, "A-line", size, italic=True),
        Text(ux - size, uy, "U-line", size, "end", italic=True),
    ]
    stretch = axes.right / 100
    for name, ll, pi in (*_ZONES, ("CL-ML", 16.5, 5.5)):
        x, y = axes.at(ll * stretch, pi * stretch) if ll > 50 else axes.at(ll, pi)
        small = size * (1 if ll > 50 else max(0.65, min(1, axes.box.width / stretch / 330)))
        texts.append(Text(x, y + small * 0.35, name, round(small, 1), "middle", bold=True, colour=GREY))
    kept: list[Text] = []
    for text in texts:
        kept += [] if any(text.box.overlaps(other.box) for other in kept) else [text]
    return kept
