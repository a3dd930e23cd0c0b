"""The key to the marks on a log."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache, partial

from ...draw.fonts import text_width
from ...draw.palette import Palette
from ...draw.shapes import INK, Box, Drawing, Path, Shape, Text, line_d
from ...site.investigation import PipePart
from ...site.model import Hole
from ...site.records import Sampler, WaterEvent
from ..marks import SAMPLER_LABELS, sampler_mark, samplers_of, water_mark
from .catalogue import plastic_limit
from .plot import plot_key
from .style import Style
from .traces import DASHES, TRACES, sounding_names
from .water import seal_mark
from .well import backfill_label, backfill_mark, pipe_label, pipe_mark

_SIZE = 5.8
Mark = Callable[[float, float], list[Shape]]


def key(entries: dict[str, Mark], left: float, top: float, width: float) -> Drawing:
    shapes: list[Shape] = []
    x, y = left, top + 6
    for label, mark in entries.items():
        needed = 12 + text_width(label, _SIZE)
        if x > left and x + needed > left + width:
            x, y = left, y + 9.5
        shapes += [*mark(x + 4.5, y), Text(x + 11, y + 2.1, label, _SIZE)]
        x += needed + 5
    return Drawing(shapes, y + 6 if entries else top)


def key_entries(holes: Sequence[Hole], style: Style) -> dict[str, Mark]:
    """The marks that these holes use."""
    palette, samples = style.settings.palette, [sample for hole in holes for sample in hole.samples]
    entries: dict[str, Mark] = {}
    if "sampler" in style.columns:
        used = {sampler for sample in samples for sampler, _ in samplers_of(sample)}
        entries.update({label: partial(_sampler, kind) for kind, label in SAMPLER_LABELS.items() if kind in used})
    if "water" in style.columns:
        events = {r.event for hole in holes for r in hole.water if r.depth is not None}
        labels = {WaterEvent.DRILLING.value: "water while drilling", WaterEvent.COMPLETION.value: "water at completion"}
        for event in sorted(events, key=lambda e: (e not in labels, e != WaterEvent.DRILLING)):
            label = labels.get(event or "", "water, later" if events <= {*labels, WaterEvent.LATER} else "water level")
            entries[label] = partial(_water, event, palette)
        if any(reading.sealed_depth for hole in holes for reading in hole.water):
            entries["strike sealed"] = seal_mark
    if "plot" in style.columns:
        moist = [value for s in samples for value in (s.moisture, s.ll, plastic_limit(s)) if value]
        counts = [s.n_value for s in samples if s.n_value is not None]
        plotted = (
            ("N", "N", counts),
            ("refusal", "refusal, no N", any(s.refusal for s in samples)),
            ("limits", "PL, moisture, LL", moist),
            ("beyond", "off the scale", max(moist, default=0) > 100 or max(counts, default=0) > style.n_limit),
        )
        entries.update({label: partial(plot_key, name, palette=palette) for name, label, used in plotted if used})
    for hole in holes if "well" in style.columns else ():
        entries.update({backfill_label(fill.kind): partial(_backfill, fill.kind, palette) for fill in hole.backfill})
        entries.update({pipe_label(pipe.part): partial(_pipe, pipe.part) for pipe in hole.pipes})
    if len(holes) == 1 and len(names := sounding_names(holes[0])) > 1 and TRACES.keys() & style.columns.keys():
        entries.update({f"test {name or 'unnamed'}": partial(_sounding, index) for index, name in enumerate(names)})
    return entries


@lru_cache(maxsize=64)
def _sampler(sampler: Sampler | None, x: float, y: float) -> list[Shape]:
    return sampler_mark(sampler, Box(x - 3, y - 3.6, x + 3, y + 3.6))


@lru_cache(maxsize=64)
def _water(event: str | None, palette: Palette, x: float, y: float) -> list[Shape]:
    return water_mark(x, y + 2.7, event, 6.0, palette)


def _backfill(kind: str | None, palette: Palette, x: float, y: float) -> list[Shape]:
    return backfill_mark(kind, Box(x - 4.5, y - 3.8, x + 4.5, y + 3.8), palette)


def _pipe(part: str | None, x: float, y: float) -> list[Shape]:
    return pipe_mark(part, Box(x - 2.5, y if part == PipePart.TIP else y - 3.8, x + 2.5, y + 3.8))


def _sounding(index: int, x: float, y: float) -> list[Shape]:
    return [Path(line_d((x - 5, y), (x + 5, y)), INK, 0.7, dash=DASHES[index % len(DASHES)])]
