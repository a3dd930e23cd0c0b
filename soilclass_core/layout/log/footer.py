"""The foot of a sheet: water readings, remarks, the key, and what the classes rest on."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ...analyse.soundings import CBR_SOURCE
from ...classify.strata.shown import ground_graphic
from ...draw.fonts import wrap
from ...draw.shapes import INK, Drawing, Path, Shape, Text, line_d
from ...site.investigation import Interval
from ...site.materials import is_likely
from ...site.model import Hole
from ..key import LIKELY_NOTE
from .catalogue import INTERVALS, Track, assumptions, sample_place
from .design import Symbols
from .header import Overflow
from .key import key, key_entries
from .kinds import HoleKind, placed_samples
from .lettering import wrapped
from .measures import Measures, joined
from .notes import drilling_words, gist, shared_remarks
from .strata import class_of
from .style import GREY, Style
from .water import water_sentences
from .well import all_backfill_words, installation_words

_SIZE, _SMALL, _LEADING, _LABEL_WIDTH = 6.5, 5.8, 7.6, 46.0
_MOST_LINES, _MOST_IN_ALL = 12, 26  # of one note, and of them all
_LONGEST_REPEATED = 400  # characters
_BASES = {
    Symbols.USBR: "USCS symbols, abbreviated as in USBR 5000 appendix X5. Lab (bold): from laboratory tests on its "
    "samples, by USBR 5000. Visual (plain): by eye and hand, as logged or by USBR 5005.",
    Symbols.ASTM: "USCS group symbols and names. Lab (bold): classified from laboratory tests on its samples, by "
    "ASTM D 2487. Visual (plain): identified by the visual-manual procedure of ASTM D 2488.",
}
_ABBREVIATIONS = {
    "unit_weight": "γ: bulk unit weight",
    "dry_unit_weight": "γd: dry unit weight",
    "shear_strength": "su: undrained shear strength",
    "unconfined_strength": "qu: unconfined compressive strength",
    "pocket_penetrometer": "pp: pocket penetrometer",
    "solid_core_recovery": "SCR: solid core recovery",
}


class Footnote(NamedTuple):
    label: str
    text: str
    repeated: bool = True  # on every sheet, and not only on the first

    @property
    def later(self) -> str:
        """What the sheets after the first say."""
        if not self.repeated:
            return ""
        return self.text if len(self.text) <= _LONGEST_REPEATED else "See the first sheet."


class Foot(NamedTuple):
    shapes: list[Shape]
    top: float


def footnotes(hole: Hole, style: Style) -> list[Footnote]:
    """What is said of the hole as a whole."""
    measures, borehole = style.measures, hole.borehole
    unread = "" if style.kind is HoleKind.SOUNDING else "No readings recorded"
    said = {gist(borehole.termination), *(gist(remark.text) for remark in hole.remarks)}
    shared = " ".join(
        f"{names}: {remark.rstrip('.')}." for remark, names in shared_remarks(placed_samples(hole), measures).items()
    )
    well = "well" in style.columns and "well_notes" not in style.columns
    notes = [
        Footnote("Groundwater", "; ".join(water_sentences(hole, measures)) or unread),
        Footnote("Remarks", "" if gist(borehole.remarks) in said else borehole.remarks or ""),
        Footnote("Samples", shared),
        Footnote("Installation", installation_words(hole, measures) if well else "", repeated=False),
        Footnote("Backfill", all_backfill_words(hole, measures) if well else "", repeated=False),
        Footnote("Drilling", drilling_words(hole, measures), repeated=False),
        Footnote("* Lab classes", assumed_words(hole, measures)),
    ]
    return [note for note in notes if note.text]


def footers(holes: Sequence[Hole], style: Style, overflow: Overflow) -> tuple[Foot, Foot]:
    """That of the first sheet, and that of the others."""
    left, width = style.frame.left + 4, style.frame.width - _LABEL_WIDTH - 8

    notes = [] if style.sticks else footnotes(holes[0], style)
    texts = (*(note.text for note in notes), style.site.info.remarks, style.settings.footer)
    lengths = [len(wrapped(text, width, _SIZE, False)) for text in texts if text]
    most = next((n for n in range(_MOST_LINES, 2, -1) if sum(min(each, n) for each in lengths) <= _MOST_IN_ALL), 2)

    def noted(label: str, text: str | None) -> Drawing:
        lines = overflow.lines(label or "Note", text or "", width, _SIZE, most)
        return _labelled(label, lines, left, _SIZE, _LEADING)

    marks = key(key_entries(holes, style), left + _LABEL_WIDTH, 0, width)
    last = (
        marks._replace(shapes=[Text(left, 8.3, "Key", 6.3, colour=GREY), *marks.shapes]),
        _small_print(
            "Classes" if any(hole.strata for hole in holes) else "Notes", small_print(holes, style), left, width
        ),
        noted("Site notes", style.site.info.remarks),
        noted("", style.settings.footer),
    )
    first = _stacked([*(noted(note.label, note.text) for note in notes), *last], style)
    if all(note.later == note.text for note in notes):
        return first, first
    return first, _stacked([*(noted(note.label, note.later) for note in notes), *last], style)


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
            placed.append(Path(*shape[:5], (x + dx, y + dy), shape.unit))
    return placed


def assumed_words(hole: Hole, measures: Measures) -> str:
    """Each assumption behind a laboratory class, with the samples, or else the strata, that it was made for."""
    made: dict[str, list[str]] = {}
    for sample in hole.samples:
        for note in assumptions(sample):
            made.setdefault(note, []).append(sample_place(sample, measures))
    own = [(note, stratum) for stratum in hole.strata for note in assumptions(stratum) if note not in made]
    for note, stratum in own:
        made.setdefault(note, []).append(measures.interval(stratum.top, hole.base_of(stratum)))
    shared: dict[str, list[str]] = {}
    for note, names in made.items():
        shared.setdefault(", ".join(names), []).append(note)
    return ". ".join(f"{names}: {'; '.join(notes)}" for names, notes in shared.items())


def basis_words(holes: Sequence[Hole], symbols: Symbols = Symbols.USBR) -> str:
    """What the words under each class mean."""
    strata = [stratum for hole in holes for stratum in hole.strata]
    words = [_BASES[symbols]]
    if any(not s.uscs and class_of(s, symbols)[0] for s in strata):
        words.append("Italic: what the graphic shows, from the description; not a class.")
    if any(s.derived for s in strata):
        words.append("Derived: no strata were logged; these follow the samples, and dashed contacts are approximate.")
    if any(s.disagrees for s in strata):
        words.append("≠: the laboratory and the logger disagree.")
    if any(map(assumptions, strata)):
        words.append("*: rests on an assumption, for want of a test.")
    return " ".join(words)


def small_print(holes: Sequence[Hole], style: Style) -> str:
    """What the classes rest on, and what the abbreviations mean."""
    samples = [sample for hole in holes for sample in hole.samples]
    strata = (stratum for hole in holes for stratum in hole.strata)
    shown = {field for column in (*style.columns.values(), *style.folded) for field in column.fields}
    used = [text for name, text in _ABBREVIATIONS.items() if name in shown and any(getattr(s, name) for s in samples)]
    return joined(
        basis_words(holes, style.settings.symbols) if any(hole.strata for hole in holes) else "",
        "Likely group: an estimate from the description and tested neighbours, not a class."
        if "likely" in style.columns
        else "",
        LIKELY_NOTE if style.likely_sticks and any(is_likely(ground_graphic(s)) for s in strata) else "",
        f"{'; '.join(used)}." if used else "",
        "Fracture spacing: least/average/greatest." if "fracture_spacing" in style.columns else "",
        "NI: not intact." if any("NI" in (row.text or "") for hole in holes for row in _fractures(hole, style)) else "",
        f"CBR is estimated for an 8 kg cone, after the {CBR_SOURCE}." if "cone_cbr" in style.columns else "",
        between=" ",
    )


def _fractures(hole: Hole, style: Style) -> list[Interval]:
    shown = [INTERVALS[track] for track in (Track.FRACTURES, Track.SPACING) if track in style.runs]
    return [row for row in hole.intervals if row.quantity in shown]


def _stacked(bands: Sequence[Drawing], style: Style) -> Foot:
    """Each band is laid out from y = 0."""
    frame = style.frame
    shapes: list[Shape] = []
    top = y = frame.bottom - sum(band.bottom for band in bands)
    for band in bands:
        if band.bottom:
            shapes += [Path(line_d((frame.left, y), (frame.right, y)), INK, 0.8 if y == top else 0.3)]
            shapes += moved(band.shapes, 0, y)
            y += band.bottom
    return Foot(shapes, top)


def _labelled(label: str, lines: Sequence[str], left: float, size: float, leading: float) -> Drawing:
    texts: list[Shape] = [Text(left, leading, label, 6.3, colour=GREY)] if label else []
    texts += [Text(left + _LABEL_WIDTH, leading * (i + 1), line, size) for i, line in enumerate(lines)]
    return Drawing(texts, leading * len(lines) + 3.5 if lines else 0.0)


@lru_cache(maxsize=32)
def _small_print(label: str, words: str, left: float, width: float) -> Drawing:
    return _labelled(label, wrap(words, width, _SMALL), left, _SMALL, 7.0)
