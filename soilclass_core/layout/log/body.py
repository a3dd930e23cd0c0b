"""The body of a log: the columns that are drawn to scale, and the rows of text beside them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from ...analyse.beds import Bed, beds
from ...base.errors import SoilclassError
from ...classify.strata.shown import ground_graphic
from ...draw.fonts import fitting_size
from ...draw.palette import WHITE
from ...draw.shapes import INK, Box, Path, Shape, Text, box_d, line_d
from ...site.materials import is_likely
from ...site.model import Hole
from ...site.records import Sampler
from ..marks import sampler_mark, samplers_of, water_mark
from ..stick import APPROXIMATE, hatched
from .catalogue import Column, Track
from .flow import PAD, Axis, Placed, depth_axis, flow
from .kinds import HoleKind, placed_samples, tests_in_place
from .lettering import boxed
from .measures import drop, number
from .notes import OF_DRILLING
from .plot import plot, plot_heading
from .rows import LEADING, hole_rows
from .style import FAINT, GREY, SHADE, Style
from .traces import TRACES, trace, trace_heading
from .water import marked, seal_mark
from .well import STICK_UP, headroom, well

_DRIVE = 0.45  # metres, of an SPT
_TICK = 0.4  # points thick
_SHORTEST_SAMPLE = 4.5  # points; so long is a sample drawn that has no base


class Paging(NamedTuple):
    """A hole's rows, placed at one scale."""

    scale: float
    axis: Axis
    tracks: dict[Track, list[list[Placed]]]

    @property
    def sheets(self) -> int:
        return max([self.axis.sheets, *(len(sheets) for sheets in self.tracks.values())])

    @property
    def crowding(self) -> float:
        """The furthest, in points, that a row's text starts from its depth."""
        worst, seen = 0.0, set()
        for sheets in self.tracks.values():
            for index, sheet in enumerate(sheets):
                for placed in sheet:
                    if id(placed.row) not in seen:
                        seen.add(id(placed.row))
                        home, y = self.axis.place(placed.row.depth)
                        worst = max(worst, abs((index - home) * self.axis.heights[1] + placed.top - y))
        return worst


class Body:
    """One hole, in the printed unit, for the heights of the body on its first sheet and on the others."""

    def __init__(self, hole: Hole, style: Style, heights: tuple[float, float], end_notes: Sequence[str] = ()) -> None:
        self.hole, self.style, self.heights = hole, style, heights
        self.beds = beds(hole) if hole.strata or style.kind is not HoleKind.SOUNDING else []
        self.rows = hole_rows(hole, self.beds, style, end_notes)
        self.depth = drawn_depth(hole)

    def axis(self, scale: float) -> Axis:
        points = self.style.measures.points_per_unit(scale)
        above = headroom(self.hole, points, self.heights[0]) if "well" in self.style.columns else 0.0
        return depth_axis(self.depth, points, self.style.measures.step(points), self.heights, above)

    def paging(self, scale: float) -> Paging:
        axis = self.axis(scale)
        placed = {t: flow(rows, axis, LEADING[t], rise=t is not Track.STRATA) for t, rows in self.rows.items()}
        return Paging(scale, axis, placed)

    def shapes(self, paging: Paging, sheet: int, top: float) -> list[Shape]:
        columns, axis = tuple(self.style.columns.values()), paging.axis
        shapes: list[Shape] = []
        if sheet < axis.sheets:
            for column in columns:
                box = Box(column.left, top, column.right, top + axis.length(sheet))
                shapes += self._to_scale(column, box, axis, sheet) if column.track is None else []
        if sheet < axis.sheets - 1:  # where the scale stops on this sheet
            y = top + axis.length(sheet)
            shapes.append(Path("".join(line_d((c.left, y), (c.right, y)) for c in columns if not c.track), GREY, 0.3))
        if axis.above and not sheet:  # the ground
            y = top + axis.above * axis.points_per_unit
            shapes.append(Path("".join(line_d((c.left, y), (c.right, y)) for c in columns if not c.track)))
        shapes += _rules(columns, top, top + axis.height(sheet))
        for track, sheets in paging.tracks.items():
            shapes += self._rows(track, sheets[sheet], top) if sheet < len(sheets) else []
        return shapes

    def _to_scale(self, column: Column, box: Box, axis: Axis, sheet: int) -> Sequence[Shape]:
        hole, start, palette = self.hole, axis.start(sheet), self.style.settings.palette
        name, drive = column.name, _DRIVE / self.style.measures.printed.metres

        def y(depth: float) -> float:
            return box.top + (depth - start) * axis.points_per_unit

        if name == "depth":
            first = max(start, 0.0)
            return _scale(box._replace(top=y(first)), first, axis.points_per_unit, axis.step)
        if name == "elevation" and hole.borehole.elevation is not None and drop(hole) > 0.1:
            points = axis.points_per_unit / drop(hole)
            return _scale(box, hole.borehole.elevation - start * drop(hole), -points, self.style.measures.step(points))
        if name == "graphic":
            drawn = [_estimated(bed) for bed in self.beds] if self.style.likely_sticks else self.beds
            return hatched(drawn, box, start, axis.points_per_unit, palette, 0.7 if self.style.sticks else 1.0)
        if name == "water":
            levels = [(max(r.depth, 0), r.event) for r in marked(hole) if r.depth is not None]
            shown = dict.fromkeys(level for level in levels if axis.place(level[0])[0] == sheet)
            x, size = (box.left + box.right) / 2, min(box.width - 3, 6.5)
            seals = {r.sealed_depth for r in hole.water if r.sealed_depth and axis.place(r.sealed_depth)[0] == sheet}
            marks = [mark for depth, event in shown for mark in water_mark(x, y(depth), event, size, palette)]
            return [*marks, *(mark for depth in sorted(seals) for mark in seal_mark(x, y(depth)))]
        if name == "sampler":
            return _samplers(
                [(kind, y(s.top), y(base)) for s in placed_samples(hole) for kind, base in samplers_of(s, drive)], box
            )
        if name == "plot":  # a long sample's values stand near its top, beside its row
            here = (s for s in hole.samples if axis.place(s.top)[0] == sheet)
            middles = ((s, y(s.top + min(max((s.base or 0) - s.top, 0), drive) / 2)) for s in here)
            return plot(
                ((s, min(max(at, box.top), box.top + axis.height(sheet) - 3)) for s, at in middles), box, self.style
            )
        if name == "well":
            return well(hole, box, y, palette, first=not sheet)
        return trace(column, hole, box, y, self.style.measures) if name in TRACES else []

    def _rows(self, track: Track, rows: Sequence[Placed], top: float) -> list[Shape]:
        leading = LEADING[track]
        rules = {"contact": "", "approximate": "", "faint": ""}
        blanks = ""
        texts: list[Shape] = []
        for row, offset, lines, anchor, noted in rows:
            y = top + offset
            if row.rule and (offset or anchor):
                for first, last in self.style.runs[track]:
                    leader = [(first.left, y if anchor is None else top + anchor), (first.left + first.gutter - 0.5, y)]
                    rules[row.rule] += line_d(*leader, (last.right, y))
            if noted:  # the rules between the columns stop short of a note
                foot, boxes = y + PAD + len(lines) * leading, [line[0].box for line in lines[-noted:]]
                blanks += box_d(Box(boxes[0].left, foot - noted * leading, max(b.right for b in boxes) + 1, foot + 0.5))
            for line in lines:
                y += leading
                baseline = y + PAD - 0.23 * leading
                texts += [Text._make((text[0], baseline, *text[2:])) for text in line]
        return [
            Path(blanks, None, fill=WHITE),
            Path(rules["faint"], "#8c8c8c", 0.3),
            Path(rules["contact"]),
            Path(rules["approximate"], dash=APPROXIMATE),
            *texts,
        ]


def _estimated(bed: Bed) -> Bed:
    """With the graphic of its likely group, where it has no class."""
    if bed.stratum and is_likely(graphic := ground_graphic(bed.stratum)):
        return bed._replace(stratum=bed.stratum.updated(material=graphic))
    return bed


def drawn_depth(hole: Hole) -> float:
    """The deepest thing to show, even if it lies below the end of the hole."""
    tables: tuple[Sequence[Any], ...] = (
        *(hole.strata, hole.samples, hole.remarks, hole.pipes, hole.readings, tests_in_place(hole)),
        () if hole.depth else hole.backfill,  # which cannot lie below the hole
        [row for row in hole.intervals if row.quantity not in OF_DRILLING],
    )
    ranges = [(row.top, row.base or 0.0) for rows in tables for row in rows]
    deepest = max([hole.depth, 0.0, *map(max, ranges), *(reading.depth or 0.0 for reading in hole.water)])
    if not deepest < 1e7:
        raise SoilclassError(f"borehole {hole.borehole_id}: {deepest:g} cannot be a depth; correct it")
    return deepest


def headings(style: Style, top: float, bottom: float) -> list[Shape]:
    if (top, bottom) not in style.headings:
        style.headings[top, bottom] = _headings(style, top, bottom)
    return style.headings[top, bottom]


def _headings(style: Style, top: float, bottom: float) -> list[Shape]:
    columns = list(style.columns.values())
    band = Box(columns[0].left, top, columns[-1].right, bottom)
    shapes: list[Shape] = [Path(box_d(band), INK, 0.5, SHADE), *_rules(columns, top, bottom)]
    for column in columns:
        foot = STICK_UP + 2 if column.name in ("water", "well") else 3  # their marks may stand above the body
        box = Box(column.left + 1, top + 2, column.right - 1, bottom - foot)
        if column.name == "plot":
            shapes += plot_heading(Box(column.left, top, column.right, bottom), style)
        elif column.name in TRACES:
            shapes += trace_heading(column, Box(column.left, top, column.right, bottom))
        else:
            wide = column.width >= (30 if style.sticks else 36)
            shapes += boxed(column.heading, box, 7.5 if column.width > 80 else 6.3, bold=True, upright=not wide)
    return shapes


def _rules(columns: Sequence[Column], top: float, bottom: float) -> list[Shape]:
    """Between the columns: faint within a track, and dark elsewhere."""
    dark = faint = ""
    for before, column in zip(columns, columns[1:]):
        rule = line_d((column.left, top), (column.left, bottom))
        if (column.track and not column.gutter) or (before.name, column.track) == ("sampler", Track.SAMPLES):
            faint += rule
        else:
            dark += rule
    return [Path(faint, FAINT, 0.3), Path(dark, INK, 0.45)]


@lru_cache(maxsize=64)  # most borings of a site have the same scale of depths
def _scale(box: Box, start: float, points_per_unit: float, step: float) -> tuple[Shape, ...]:
    """Ticks and round labels, from `start` at the top of the box. Elevations have negative `points_per_unit`."""
    parts = 10 if abs(points_per_unit) * step >= 50 and f"{step:e}"[0] == "1" else 4 if f"{step:e}"[0] == "2" else 5
    low, high = sorted((start, start + box.height / points_per_unit))
    indexes = range(math.ceil(low / step * parts - 1e-6), math.floor(high / step * parts + 1e-6) + 1)
    origin, gap = box.top - start * points_per_unit, step / parts * points_per_unit
    labelled, decimals = indexes[-indexes.start % parts :: parts], len(number(step, 6).partition(".")[2])
    shapes: list[Shape] = []
    for ticked, length in ((indexes, 2), (labelled, 4)):  # as the dashes of a wide line, which are quick to print
        if ticked:
            first, last = sorted((origin + ticked[0] * gap, origin + ticked[-1] * gap))
            line = line_d(*((box.right - length / 2, y) for y in (first - _TICK / 2, last + _TICK / 2)))
            shapes.append(Path(line, INK, length, dash=(_TICK, abs(gap) * ticked.step - _TICK)))
    for index in labelled:
        label, y = f"{index * step / parts:.{decimals}f}", origin + index * gap
        size = fitting_size(label, max(box.width - 6, 2), 6.5)
        shapes.append(Text(box.right - 4.8, min(max(y + 2.3, box.top + 6.5), box.bottom - 2), label, size, "end"))
    return tuple(shapes)


def _samplers(samples: Sequence[tuple[Sampler | None, float, float]], box: Box) -> list[Shape]:
    """Samples that share a depth stand side by side."""
    spans = []
    for sampler, top, bottom in samples:
        if box.top - 0.01 <= top < box.bottom - 0.01 or top < box.top < bottom - 0.01:
            end = max(bottom, min(top + _SHORTEST_SAMPLE, box.bottom)) if top >= box.top - 0.01 else bottom
            spans.append((sampler, top, end))
    shapes: list[Shape] = []
    for cluster in _clusters(spans):
        lanes = 1 + max(lane for *_, lane in cluster)
        width = min((box.width - 2) / lanes, 9.0)
        for sampler, top, bottom, lane in cluster:
            left = (box.left + box.right - lanes * width) / 2 + lane * width
            gap = min(0.6, (bottom - top) / 10)  # so that samples end to end can be counted
            whole = (top + gap, bottom - gap)
            part = Box(left, max(whole[0], box.top), left + width, min(whole[1], box.bottom))
            if part.height > 0:
                shapes += sampler_mark(sampler, part, whole if part.height < whole[1] - whole[0] else None)
    return _merged(shapes)


def _merged(shapes: Sequence[Shape]) -> list[Shape]:
    """Marks that do not overlap, as one path for each pen. The white of their boxes goes under the rest."""
    pens: dict[tuple[Any, ...], list[str]] = {}
    for shape in shapes:
        if isinstance(shape, Path):
            pens.setdefault(shape[1:], []).append(shape.d)
    paths = [Path("".join(data), *pen) for pen, data in pens.items()]
    return [*sorted(paths, key=lambda path: path.fill != WHITE)]


def _clusters(
    spans: Sequence[tuple[Sampler | None, float, float]],
) -> Iterator[list[tuple[Sampler | None, float, float, int]]]:
    """Groups of samples that overlap, each with the first lane that is free for it."""
    cluster: list[tuple[Sampler | None, float, float, int]] = []
    ends: dict[int, float] = {}
    for sampler, top, bottom in spans:
        if cluster and top >= max(ends.values()) - 0.01:
            yield cluster
            cluster, ends = [], {}
        lane = next((lane for lane, end in ends.items() if end <= top + 0.01), len(ends))
        ends[lane] = bottom
        cluster.append((sampler, top, bottom, lane))
    if cluster:
        yield cluster
