"""The foot of a sheet: water readings, remarks, the key, and what the classes rest on."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from ...draw.fonts import text_width, wrap
from ...draw.shapes import INK, Box, Path, Shape, Text, line_d
from ...site.model import Hole
from ...site.records import WaterEvent, WaterReading
from ..marks import SAMPLER_LABELS, sampler_mark, samplers_of, water_mark
from .catalogue import assumptions, plastic_limit
from .header import Overflow
from .measures import Measures
from .plot import plot_key
from .rows import class_of
from .style import GREY, Style

_SIZE, _SMALL, _LEADING, _MOST_LINES, _LABEL_WIDTH = 6.5, 5.8, 7.6, 5, 46.0
_Mark = Callable[[float, float], list[Shape]]


class Band(NamedTuple):
    """A strip across the sheet, laid out from y = 0."""

    shapes: list[Shape]
    height: float


def footer(holes: Sequence[Hole], style: Style, overflow: Overflow) -> tuple[list[Shape], float]:
    """The shapes, and the y of their top."""
    info, bands = style.site.info, []
    if not style.sticks:
        readings = "; ".join(water_words(reading, style.measures) for reading in holes[0].water)
        bands += [_noted("Groundwater", readings or "No readings recorded", style, overflow)]
        bands += [_noted("Remarks", holes[0].borehole.remarks, style, overflow)]
        bands += [_noted("* Lab classes", assumed_words(holes[0], style.measures), style, overflow)]
    bands += [_key(holes, style), _small_print(holes, style)]
    bands += [_noted("Site notes", info.remarks, style, overflow), _noted("", style.settings.footer, style, overflow)]
    frame = style.frame
    shapes: list[Shape] = []
    top = y = frame.bottom - sum(band.height for band in bands)
    for band in bands:
        if band.height:
            shapes += [Path(line_d((frame.left, y), (frame.right, y)), INK, 0.8 if y == top else 0.3)]
            shapes += moved(band.shapes, 0, y)
            y += band.height
    return shapes, top


def imprint(style: Style, scale: float, *, more: bool) -> list[Shape]:
    """The line under the frame."""
    frame = style.frame
    left = Text(frame.left, frame.bottom + 8, f"Scale {style.measures.scale_label(scale)}", _SIZE)
    right = Text(frame.right, frame.bottom + 8, "Continued on the next sheet", _SIZE, "end", italic=True)
    return [left, right] if more else [left]


def moved(shapes: Sequence[Shape], dx: float, dy: float) -> list[Shape]:
    """Text and paths, moved."""
    placed: list[Shape] = []
    for shape in shapes:
        if isinstance(shape, Text):
            placed.append(Text(shape.x + dx, shape.y + dy, *shape[2:]))
        elif isinstance(shape, Path):
            x, y = shape.at or (0.0, 0.0)
            placed.append(shape._replace(at=(x + dx, y + dy)))
    return placed


def water_words(reading: WaterReading, measures: Measures) -> str:
    depth, remarks = reading.depth, (reading.remarks or "").strip()
    if depth is None:
        level, remarks = "dry", "" if remarks.casefold().rstrip(".") == "dry" else remarks
    else:
        level = measures.interval(depth) if depth >= 0 else f"{measures.interval(-depth)} above ground"
    event = reading.event if reading.event != WaterEvent.LATER or not reading.date else "on"
    when = f"{event} {reading.date}" if event == "on" else ", ".join(filter(None, (event, reading.date)))
    return " ".join(filter(None, (level, when, remarks and f"({remarks})")))


def assumed_words(hole: Hole, measures: Measures) -> str:
    """Each assumption behind a laboratory class, with the samples, or else the strata, that it was made for."""
    made: dict[str, list[str]] = {}
    for sample in hole.samples:
        for note in assumptions(sample):
            made.setdefault(note, []).append(sample.sample_id)
    own = [(note, stratum) for stratum in hole.strata for note in assumptions(stratum) if note not in made]
    for note, stratum in own:
        made.setdefault(note, []).append(measures.interval(stratum.top, hole.base_of(stratum)))
    shared: dict[str, list[str]] = {}
    for note, names in made.items():
        shared.setdefault(", ".join(names), []).append(note)
    return ". ".join(f"{names}: {'; '.join(notes)}" for names, notes in shared.items())


def basis_words(holes: Sequence[Hole]) -> str:
    """What the words under each class mean."""
    strata = [stratum for hole in holes for stratum in hole.strata]
    words = [
        "USCS symbols, abbreviated as in USBR 5000 appendix X5.",
        "Lab (bold): from laboratory tests on its samples, by USBR 5000.",
        "Visual (plain): by eye and hand, as logged or by USBR 5005.",
    ]
    if any(not s.uscs and class_of(s)[0] for s in strata):
        words.append("Inferred (italic): a graphic taken from the description, not a class.")
    if any(s.derived for s in strata):
        words.append("Derived: no strata were logged; these follow the samples, and dashed contacts are approximate.")
    if any(s.disagrees for s in strata):
        words.append("≠: the laboratory and logged symbols disagree.")
    if any(map(assumptions, strata)):
        words.append("*: rests on an assumption, for want of a test.")
    return " ".join(words)


def _labelled(label: str, lines: Sequence[str], style: Style, size: float, leading: float) -> Band:
    left = style.frame.left + 4
    texts: list[Shape] = [Text(left, leading, label, 6.3, colour=GREY)] if label else []
    texts += [Text(left + _LABEL_WIDTH, leading * (i + 1), line, size) for i, line in enumerate(lines)]
    return Band(texts, leading * len(lines) + 3.5) if lines else Band([], 0.0)


def _noted(label: str, text: str | None, style: Style, overflow: Overflow) -> Band:
    lines = overflow.lines(label or "Note", text or "", style.frame.width - _LABEL_WIDTH - 8, _SIZE, _MOST_LINES)
    return _labelled(label, lines, style, _SIZE, _LEADING)


def _small_print(holes: Sequence[Hole], style: Style) -> Band:
    words, samples = basis_words(holes), [sample for hole in holes for sample in hole.samples]
    meanings = {
        "unit_weight": "γ: bulk unit weight",
        "dry_unit_weight": "γd: dry unit weight",
        "shear_strength": "su: undrained shear strength",
        "unconfined_strength": "qu: unconfined compressive strength",
        "pocket_penetrometer": "pp: pocket penetrometer",
    }
    shown = {field for column in (*style.columns.values(), *style.folded) for field in column.fields}
    used = [text for name, text in meanings.items() if name in shown and any(getattr(s, name) for s in samples)]
    lines = wrap(f"{words} {'; '.join(used)}{'.' * bool(used)}", style.frame.width - _LABEL_WIDTH - 8, _SMALL)
    return _labelled("Classes", lines, style, _SMALL, 7.0)


def _key(holes: Sequence[Hole], style: Style) -> Band:
    entries, frame = _key_entries(holes, style), style.frame
    shapes: list[Shape] = [Text(frame.left + 4, 8.3, "Key", 6.3, colour=GREY)]
    x = left = frame.left + 4 + _LABEL_WIDTH
    y = 6.0
    for label, mark in entries.items():
        width = 12 + text_width(label, _SMALL)
        if x + width > frame.right - 4:
            x, y = left, y + 9.5
        shapes += [*mark(x + 4.5, y), Text(x + 11, y + 2.1, label, _SMALL)]
        x += width + 5
    return Band(shapes, y + 6) if entries else Band([], 0.0)


def _key_entries(holes: Sequence[Hole], style: Style) -> dict[str, _Mark]:
    """The marks that these holes use."""
    palette, samples = style.settings.palette, [sample for hole in holes for sample in hole.samples]
    entries: dict[str, _Mark] = {}
    if "sampler" in style.columns:
        used = {sampler for sample in samples for sampler, _ in samplers_of(sample)}
        for sampler, label in SAMPLER_LABELS.items():
            if sampler in used:
                entries[label] = partial(lambda s, x, y: sampler_mark(s, Box(x - 3, y - 3.6, x + 3, y + 3.6)), sampler)
    if "water" in style.columns:
        events = {r.event for hole in holes for r in hole.water if r.depth is not None}
        labels = {WaterEvent.DRILLING.value: "water while drilling", WaterEvent.COMPLETION.value: "water at completion"}
        for event in sorted(events, key=lambda e: (e not in labels, e != WaterEvent.DRILLING)):
            label = labels.get(event or "", "water, later" if events <= {*labels, WaterEvent.LATER} else "water level")
            entries[label] = partial(lambda e, x, y: water_mark(x, y + 2.7, e, 6.0, palette), event)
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
    return entries
