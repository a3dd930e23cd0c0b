"""The USDA texture triangle."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence

from ...draw.palette import Palette, colour
from ...draw.shapes import Box, Path, Shape, Text, line_d, polygon_d
from ...gis.layer import Point
from ..frame import GREY, RULE, Page
from ..labels import Room, around
from ..legend import Entry, legend
from ..scales import counted, figure
from ..table import Column, Row
from .axes import marker
from .specimens import FEW, ChartStyle, Group, Specimen, groups, span

TITLE = "USDA texture triangle"
# Each class: where its name stands, then its corners, all as (sand, clay). Soil Survey Manual, chapter 3.
CLASSES = {
    "sand": ((92, 3), ((100, 0), (85, 0), (90, 10))),
    "loamy sand": ((80.5, 4.5), ((85, 0), (70, 0), (85, 15), (90, 10))),
    "sandy loam": ((64, 11), ((70, 0), (50, 0), (43, 7), (52, 7), (52, 20), (80, 20), (85, 15))),
    "loam": ((41, 18), ((43, 7), (23, 27), (45, 27), (52, 20), (52, 7))),
    "silt loam": ((21, 14), ((50, 0), (20, 0), (8, 12), (0, 12), (0, 27), (23, 27))),
    "silt": ((7, 5), ((20, 0), (0, 0), (0, 12), (8, 12))),
    "sandy clay loam": ((59, 27), ((80, 20), (52, 20), (45, 27), (45, 35), (65, 35))),
    "clay loam": ((32.5, 33.5), ((45, 27), (20, 27), (20, 40), (45, 40))),
    "silty clay loam": ((10, 33.5), ((20, 27), (0, 27), (0, 40), (20, 40))),
    "sandy clay": ((52, 41), ((65, 35), (45, 35), (45, 55))),
    "silty clay": ((7, 46), ((20, 40), (0, 40), (0, 60))),
    "clay": ((20, 60), ((45, 40), (20, 40), (0, 60), (0, 100), (45, 55))),
}
_NUDGES = ((0, 0), (-1, 2), (1, -1.5), (2, 0), (-2, 0))  # of sand and clay, to take a name off a marker
_RISE = math.sqrt(3) / 2
_NOTE = "Percentages are of the part under 2 mm: sand 2 to 0.05 mm, silt 0.05 to 0.002 mm, and clay under 0.002 mm."


def with_texture(tested: Sequence[Specimen]) -> list[Specimen]:
    return [each for each in tested if each.has_sizes and each.values.texture]


def texture_pages(tested: Sequence[Specimen], style: ChartStyle) -> list[Page]:
    plotted = with_texture(tested)
    if not plotted:
        return []
    classes, few = groups(plotted), len(plotted) <= FEW
    shares = [Column(f"{name} (%)", "end") for name in ("Sand", "Silt", "Clay")]
    each_rows: list[Row] = [
        [*style.identity(each), *(figure(share, 0) for share in _shares(each)), each.values.usda]
        for each in plotted[:FEW]
    ]
    class_rows: list[Row] = []
    for name, count in Counter(each.values.usda for each in plotted).most_common():
        columns = zip(*(_shares(each) for each in plotted if each.values.usda == name))
        class_rows.append([name, f"{count:,}", *(span(values, lambda value: figure(value, 0)) for values in columns)])
    tables = [([*style.identity_columns, *shares, Column("USDA texture")], each_rows)] * few
    tables.append(([Column("USDA texture"), Column("Specimens", "end"), *shares], class_rows))
    notes = [_NOTE]
    if any("USDA texture is approximate" in (each.values.notes or "") for each in plotted):
        notes.append("Where no curve was measured, sand and silt are divided at the No. 200 sieve (0.075 mm).")
    height, subtitle = style.frame.body.width * 0.9, counted(len(plotted), "specimen")
    return [style.page(TITLE, lambda box: _triangle(classes, box, style.palette, few), height, tables, notes, subtitle)]


def _shares(specimen: Specimen) -> tuple[float, float, float]:
    return specimen.values.texture or (0, 0, 0)


def _triangle(classes: Sequence[Group], box: Box, palette: Palette, named: bool) -> list[Shape]:
    side = min(box.width - 60, (box.height - 44) / _RISE)
    left, foot = (box.left + box.right - side) / 2, box.top + 10 + side * _RISE

    def at(sand: float, clay: float) -> Point:
        return left + side * (100 - sand - clay / 2) / 100, foot - side * _RISE * clay / 100

    shapes, room = _axes(at), Room(box)
    shapes.append(Path("".join(polygon_d(at(*corner) for corner in ring) for _, ring in CLASSES.values()), width=0.8))
    shapes += _key(classes, box, palette)
    for shape in shapes:
        if isinstance(shape, Text):
            room.take(shape.box)
    places = [(each, group, at(*_shares(each)[::2])) for group in classes for each in group.specimens]
    for _, group, place in places:
        room.take(around(place, 3))
        shapes.append(marker(group.kind, place, colour(group.symbol, palette)))
    for name, (centre, _) in CLASSES.items():
        tries = [_name(name, at(centre[0] + sand, centre[1] + clay)) for sand, clay in _NUDGES]
        for text in next((texts for texts in tries if all(room.is_free(text.box) for text in texts)), tries[0]):
            room.take(text.box)
            shapes.append(text)
    for each, _, place in places if named else ():
        shapes += room.label(each.name, place, 6)
    return shapes


def _name(name: str, centre: Point) -> list[Text]:
    lines = name.rsplit(" ", 1)
    top = centre[1] + 2.3 - 3.5 * (len(lines) - 1)
    return [Text(centre[0], top + 7 * n, line, 6.8, "middle", True, colour=GREY) for n, line in enumerate(lines)]


def _axes(at: Callable[[float, float], Point]) -> list[Shape]:
    """Each tick points along the lines of its own fraction."""
    grid, ticks = "", ""
    texts: list[Shape] = []
    for share in range(10, 101, 10):
        rest = 100 - share
        grid += (
            line_d(at(rest, share), at(0, share))
            + line_d(at(share, 0), at(share, rest))
            + line_d(at(rest, 0), at(0, rest))
        )
        (cx, cy), (mx, my), (sx, sy) = at(rest, share), at(0, rest), at(share, 0)
        ticks += (
            line_d((cx, cy), (cx - 5, cy))
            + line_d((mx, my), (mx + 2.5, my - 4.3))
            + line_d((sx, sy), (sx + 2.5, sy + 4.3))
        )
        texts += [
            Text(cx - 7, cy + 2.5, str(share), 7, "end"),
            Text(mx + 4, my - 4, str(share), 7),
            Text(sx + 4, sy + 12, str(share), 7, "middle"),
        ]
    (cx, cy), (mx, my), (sx, sy) = at(55, 45), at(0, 45), at(50, 0)
    texts += [
        Text(cx - 22, cy, "Clay (%)", 7.5, "end", bold=True),
        Text(mx + 22, my, "Silt (%)", 7.5, bold=True),
        Text(sx, sy + 25, "Sand (%)", 7.5, "middle", bold=True),
    ]
    return [Path(grid, RULE, 0.3), Path(ticks), *texts]


def _key(classes: Sequence[Group], box: Box, palette: Palette) -> list[Shape]:
    """In the empty corner beside the apex."""

    def entry(group: Group) -> Entry:
        fill = colour(group.symbol, palette)
        return Entry(group.symbol or "none", lambda b: [marker(group.kind, (b.left + 4, (b.top + b.bottom) / 2), fill)])

    return legend([*map(entry, classes)], box.left, box.top, box.width * 0.3, "USCS group", swatch_size=(7, 7)).shapes
