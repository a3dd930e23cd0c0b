"""A hole's backfill with the pipes that stand in it, drawn to scale and in words."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

from ...draw.hatch import hatch_box
from ...draw.palette import WHITE, Palette
from ...draw.shapes import INK, Box, Path, Shape, box_d, circle_d, line_d
from ...site.investigation import Backfill, BackfillKind, Pipe, PipePart
from ...site.materials import Material
from ...site.model import Hole
from .measures import Measures, joined, number

STICK_UP = 7.0  # points above the body, for a short stick-up or a water mark at the ground
_PIPE, _BETWEEN, _SLOTS = 5.0, 4.0, 2.0
_HATCHES: dict[str | None, str] = {
    BackfillKind.CONCRETE.value: Material.CONCRETE.value,
    BackfillKind.ASPHALT.value: Material.ASPHALT.value,
    BackfillKind.SAND.value: Material.SAND.value,
    BackfillKind.GRAVEL.value: Material.GRAVEL.value,
    BackfillKind.ARISINGS.value: Material.FILL.value,
}
_GREYS: dict[str | None, str] = {
    BackfillKind.BENTONITE.value: "#6e6e6e",
    BackfillKind.GROUT.value: "#c4c4c4",
    BackfillKind.COVER.value: INK,
}
_PARTS: dict[str | None, str] = {
    PipePart.PLAIN.value: "plain pipe",
    PipePart.SCREEN.value: "slotted screen",
    PipePart.TIP.value: "tip",
    PipePart.RESPONSE_ZONE.value: "response zone",
}


def well_width(holes: Sequence[Hole]) -> float:
    pipes = max((len(installations(hole)) for hole in holes), default=0)
    return 13.0 + min(pipes, 4) * (_PIPE + _BETWEEN)


def installations(hole: Hole) -> dict[str | None, list[Pipe]]:
    found: dict[str | None, list[Pipe]] = {}
    for pipe in sorted(hole.pipes, key=lambda pipe: pipe.pipe_id or ""):
        found.setdefault(pipe.pipe_id, []).append(pipe)
    return found


def backfill_base(hole: Hole, fill: Backfill) -> float:
    """Where none was recorded, the top of the next layer or the end of the hole."""
    if fill.base is not None:
        return fill.base
    return min((other.top for other in hole.backfill if other.top > fill.top), default=max(hole.depth, fill.top))


def headroom(hole: Hole, points_per_unit: float, height: float) -> float:
    """How far above the ground a log must start to show its stick-up to scale, in at most a third of its `height`."""
    if not (hole.pipes or hole.backfill):
        return 0.0
    rows: tuple[Pipe | Backfill, ...] = (*hole.pipes, *hole.backfill)
    points = -min(row.top for row in rows) * points_per_unit
    return min(points + 3, height / 3) / points_per_unit if points > STICK_UP else 0.0


def well(hole: Hole, box: Box, y: Callable[[float], float], palette: Palette, *, first: bool) -> list[Shape]:
    """As much as falls in the box. On the `first` sheet, a short stick-up stands over it."""
    ceiling = box.top - STICK_UP if first else box.top

    def part(left: float, right: float, top: float, base: float) -> Box:
        return Box(left, max(y(top), ceiling), right, min(y(base), box.bottom))

    shapes: list[Shape] = []
    for fill in hole.backfill:
        layer = part(box.left, box.right, fill.top, backfill_base(hole, fill))
        shapes += backfill_mark(fill.kind, layer, palette) if layer.height > 0 else []
    found = installations(hole)
    pitch = min(_PIPE + _BETWEEN, (box.width - 3) / max(len(found), 1))
    width = pitch * _PIPE / (_PIPE + _BETWEEN)
    for index, pipes in enumerate(found.values()):
        left = (box.left + box.right - width) / 2 + (index - (len(found) - 1) / 2) * pitch
        for kind, top, base in _lengths(pipes):
            length = part(left, left + width, top, base)
            if length.height > 0 or (kind == PipePart.TIP and ceiling <= y(top) <= box.bottom):
                shapes += pipe_mark(kind, length)
    return shapes


def _lengths(pipes: Sequence[Pipe]) -> Iterator[tuple[str | None, float, float]]:
    """In the order of drawing. An instrument whose pipe was not recorded hangs on a line."""
    tips = [pipe.top for pipe in pipes if pipe.part == PipePart.TIP]
    if all(pipe.part in (PipePart.TIP, PipePart.RESPONSE_ZONE) for pipe in pipes):
        yield "line", 0.0, max(tips or [pipe.base or pipe.top for pipe in pipes])
    for pipe in pipes:
        if pipe.part != PipePart.TIP and pipe.base is not None:
            yield pipe.part, pipe.top, pipe.base
    yield from ((PipePart.TIP, tip, tip) for tip in tips)


def backfill_mark(kind: str | None, box: Box, palette: Palette) -> list[Shape]:
    if kind in _HATCHES:
        return [*hatch_box(_HATCHES[kind], box, palette, 0.6), Path(box_d(box), INK, 0.3)]
    return [Path(box_d(box), INK, 0.3, _GREYS.get(kind, WHITE))]


def pipe_mark(part: str | None, box: Box) -> list[Shape]:
    left, top, right, bottom = box
    x = (left + right) / 2
    if part == PipePart.TIP:
        return [Path(circle_d(x, top, box.width * 0.45), WHITE, 0.5, INK)]
    if part in ("line", PipePart.RESPONSE_ZONE):  # on white, to show against a dark seal
        bracket = line_d((right + 0.6, top), (right + 2, top), (right + 2, bottom), (right + 0.6, bottom))
        line = line_d((x, top), (x, bottom)) if part == "line" else bracket
        return [Path(line, WHITE, 1.6), Path(line, INK, 0.7)]
    shapes: list[Shape] = [Path(box_d(box), INK, 0.5, WHITE)]
    if part == PipePart.SCREEN:
        slots = (top + _SLOTS * slot for slot in range(1, math.ceil(box.height / _SLOTS)))
        shapes.append(Path("".join(line_d((left, y), (right, y)) for y in slots), INK, 0.4))
    return shapes


def backfill_label(kind: str | None) -> str:
    return kind if kind and (kind in _HATCHES or kind in _GREYS) else "other backfill"


def pipe_label(part: str | None) -> str:
    return _PARTS.get(part, "plain pipe")


def backfill_words(fill: Backfill) -> str:
    """The source's words, with the kind where they do not name it."""
    return joined(_named(fill.description, fill.kind) or "backfill", fill.remarks or "")


def pipe_words(pipe: Pipe, measures: Measures) -> str:
    words = joined((pipe.description or "").rstrip("."), pipe.remarks or "", between=", ")
    named = _PARTS.get(pipe.part, pipe.part or "pipe")
    if pipe.part == PipePart.TIP or not any(word in words.casefold() for word in named.split()):
        words = joined(named.capitalize(), words, between=", ")
    if pipe.diameter and number(pipe.diameter) not in words:
        words = f"{words.rstrip('.')}, {measures.diameter(pipe.diameter)}"
    return f"{words.rstrip('.')}, stick-up {measures.interval(-pipe.top)}" if pipe.top < 0 else words


def pipe_name(pipe_id: str | None) -> str:
    """ "Pipe 2" for an id that is only a number."""
    return f"Pipe {pipe_id}" if pipe_id and pipe_id.isdigit() else pipe_id or ""


def installation_words(hole: Hole, measures: Measures) -> str:
    sentences = []
    for pipe_id, pipes in installations(hole).items():
        dates = ", ".join(sorted({pipe.date[:10] for pipe in pipes if pipe.date}))
        name = joined(pipe_name(pipe_id), dates and f"installed {dates}", between=", ")
        parts = joined(*(f"{measures.interval(p.top, p.base)} {pipe_words(p, measures).rstrip('.')}" for p in pipes))
        sentences.append(joined(name, parts, between=": "))
    return ". ".join(sentence[:1].upper() + sentence[1:] for sentence in sentences)


def all_backfill_words(hole: Hole, measures: Measures) -> str:
    return joined(*(f"{measures.interval(f.top, f.base)} {backfill_words(f).rstrip('.')}" for f in hole.backfill))


def _named(description: str | None, kind: str | None) -> str:
    words = (description or "").strip()
    if not kind or kind[:5].casefold() in words.casefold():
        return words
    return f"{words.rstrip('.')} ({kind})" if words else kind.capitalize()
