"""The columns that a log can have, and what each sample prints in them."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from functools import lru_cache
from typing import Any

from ...classify.systems.assumed import assumptions_in
from ...site.blows import sample_blows
from ...site.investigation import Interval
from ...site.quantities import Quantity
from ...site.records import Row, Sample, Stratum
from ...site.results import Basis, Classed
from .measures import Measures, as_text, number

_DRY = "dry"
_AT_DEPTH = re.compile(r"(.*)@(\d+(?:\.\d+)?)(/\d+)?")
_PAIRED = re.compile(r"(limits|grading) taken from sample .*(?= at the same depth)")


class Track(str, Enum):
    """Columns whose text moves together, row by row, when it is crowded."""

    STRATA = "strata"
    CONTACTS = "contacts"
    SAMPLES = "samples"
    REMARKS = "remarks"
    FRACTURES = "fractures"
    SPACING = "spacing"
    WEATHERING = "weathering"
    WELL = "well"
    DRIVES = "drives"  # of a dynamic sounding


INTERVALS = {
    Track.FRACTURES: Quantity.FRACTURE_INDEX,
    Track.SPACING: Quantity.FRACTURE_SPACING,
    Track.WEATHERING: Quantity.WEATHERING,
}


@dataclass(frozen=True)
class Column:
    name: str
    heading: str  # {length}, {stress} and {weight} stand for units
    width: float  # for a column with a `cell`, the most that it takes unless a template says otherwise
    track: Track | None = None  # None: it is drawn to scale
    fields: tuple[str, ...] = ()  # of a sample, all that `cell` reads; none for a user's own column
    cell: Callable[[Any, Measures], str] | None = None
    note: str | None = None  # where there is no room for the column, this prints under the sample instead
    left: float = 0.0
    gutter: float = 0.0  # at its left, for leader lines
    fixed: bool = False  # the design gives its width
    limits: tuple[float, float] = (0.0, 1.0)  # of a sounding's axis

    @property
    def right(self) -> float:
        return self.left + self.width

    def worded(self, value: str) -> str:
        """A value of this column, where it stands outside it."""
        if value == _DRY:
            return value
        return self.note.format(value) if self.note else f"{self.heading}: {value}"


def own_value(row: Row, name: str) -> object:
    """A user's own column, whatever its case."""
    return next((value for key, value in (row.extra or {}).items() if key.lower() == name), None)


def sample_name(sample: Sample, _: Measures) -> str:
    """Without the depth that an import added to tell it from another: V2 for V2@0.4."""
    found = _AT_DEPTH.fullmatch(sample.sample_id) if "@" in sample.sample_id else None
    return found[1] if found else sample.sample_id


def sample_place(sample: Sample, measures: Measures) -> str:
    """For a note that does not stand beside the sample."""
    name = sample_name(sample, measures)
    return name if name == sample.sample_id else sample_at(sample, measures)


def sample_at(sample: Sample, measures: Measures) -> str:
    return f"{sample_name(sample, measures) or 'Sample'} at {measures.interval(sample.top)}"


def _casing(sample: Sample, measures: Measures) -> str:
    return "" if sample.casing_depth is None else measures.length(sample.casing_depth)


def _water(sample: Sample, measures: Measures) -> str:
    if sample.test_water_depth is None:
        return _DRY if sample.test_dry else ""
    return measures.length(sample.test_water_depth)


def _interval(row: Interval, _: Measures) -> str:
    return "\n".join(filter(None, ("" if row.value is None else number(row.value), row.text)))


def _fracture_index(row: Interval, measures: Measures) -> str:
    """It is stored per metre. A figure within its text is as the source wrote it."""
    text = row.text
    if text and measures.stored is not measures.printed and re.search(r"\d", text):
        text = f"{text} per {measures.stored}"
    return _interval(row.updated(value=row.value and row.value * measures.printed.metres, text=text), measures)


def _spacing(row: Interval, _: Measures) -> str:
    """The least, average and greatest where they were logged."""
    return row.text or ("" if row.value is None else number(row.value))


def _likely(stratum: Stratum, _: Measures) -> str:
    return f"{stratum.likely_uscs}?" if stratum.likely_uscs and not stratum.uscs else ""


def _blows(sample: Sample, measures: Measures) -> str:
    blows = sample_blows(sample, measures.stored)
    parts = blows.increments if blows else ()
    if len(parts) == 6 and "".join(parts).isdigit():  # of 75 mm: the seating drive, then the test drive
        return f"{','.join(parts[:2])}/{','.join(parts[2:])}"
    if len(text := "-".join(parts)) <= 14 or len(parts) == 1:
        return text
    half = min(range(1, len(parts)), key=lambda count: abs(len("-".join(parts[:count])) - len(text) / 2))
    return f"{'-'.join(parts[:half])}-\n{'-'.join(parts[half:])}"


def _n(sample: Sample, measures: Measures) -> str:
    blows = sample_blows(sample, measures.stored)
    label = blows.label if blows else ""
    return label if len(label) <= 6 else label.replace("/", "/\n")


def _pi(sample: Sample, _: Measures) -> str:
    if sample.nonplastic:
        return "NP"
    if sample.pi is not None:
        return number(sample.pi)
    return number(sample.ll - sample.pl) if sample.ll and sample.pl is not None and sample.pl <= sample.ll else ""


def plastic_limit(sample: Sample) -> float | None:
    if sample.nonplastic:
        return None
    if sample.pl is None and sample.ll and sample.pi is not None and sample.pi <= sample.ll:
        return sample.ll - sample.pi
    return sample.pl


def _pl(sample: Sample, _: Measures) -> str:
    limit = plastic_limit(sample)
    return "NP" if sample.nonplastic else "" if limit is None else number(limit)


def _unit_weight(sample: Sample, measures: Measures) -> str:
    kinds = (("γ", sample.unit_weight), ("γd", sample.dry_unit_weight))
    return "\n".join(f"{name} {measures.weight(value)}" for name, value in kinds if value is not None)


def _strength(sample: Sample, measures: Measures) -> str:
    kinds = (("su", sample.shear_strength), ("qu", sample.unconfined_strength), ("pp", sample.pocket_penetrometer))
    return "\n".join(f"{name} {measures.stress(value)}" for name, value in kinds if value is not None)


def assumptions(row: Classed) -> list[str]:
    """Those of a laboratory class's notes that say what was supplied for want of a test."""
    return _assumed(row.notes) if row.notes and row.basis == Basis.LABORATORY else []


@lru_cache(maxsize=1024)
def _assumed(notes: str) -> list[str]:
    paired = (_PAIRED.sub("limits and grading of two samples", note) for note in assumptions_in(notes))
    return [re.sub(r"(?<=\w)@(\d+(?:\.\d+)?)(/\d+)?", r" at \1", note) for note in paired]


def _lab_class(sample: Sample, _: Measures) -> str:
    return f"{sample.usbr}{'*' * bool(assumptions(sample))}" if sample.basis == Basis.LABORATORY else ""


def _plain_lab_class(sample: Sample, _: Measures) -> str:
    return f"{sample.uscs}{'*' * bool(assumptions(sample))}" if sample.basis == Basis.LABORATORY else ""


def _visual_class(sample: Sample, _: Measures) -> str:
    return sample.logged_uscs or (sample.uscs if sample.basis == Basis.VISUAL else None) or ""


def _value(name: str, heading: str, note: str | None, field: str = "", decimals: int = 1) -> Column:
    field = field or name

    def cell(sample: Sample, _: Measures) -> str:
        value = getattr(sample, field)
        return "" if value is None else number(value, decimals)

    return Column(name, heading, 22, Track.SAMPLES, (field,), cell, note)


_SPT, _LIMITS, _CLASS = ("blows", "logged_n"), ("ll", "pl", "pi", "nonplastic"), ("usbr", "uscs", "basis", "notes")
_WATER = ("test_water_depth", "test_dry")
_WEIGHTS = ("unit_weight", "dry_unit_weight")
_STRENGTHS = ("shear_strength", "unconfined_strength", "pocket_penetrometer")
_COLUMNS = (
    Column("depth", "Depth ({length})", 18),
    Column("elevation", "Elevation ({length})", 23),
    Column("contact", "Contact depth ({length})", 30, Track.CONTACTS),
    Column("contact_elevation", "Contact elev. ({length})", 27, Track.CONTACTS),
    Column("water", "Water", 11),
    Column("graphic", "Graphic log", 26),
    Column("symbol", "Class", 40, Track.STRATA),
    Column("likely", "Likely group", 30, Track.STRATA, cell=_likely),
    Column("description", "Description", 140, Track.STRATA),
    Column("remarks", "Remarks", 96, Track.REMARKS),
    Column("sampler", "Sampler", 14),
    Column("sample", "Sample", 36, Track.SAMPLES, ("sample_id",), sample_name),
    Column("sample_type", "Type", 30, Track.SAMPLES, ("sample_type",), lambda s, _: s.sample_type or "", "{}"),
    Column("sample_depth", "Top ({length})", 25, Track.SAMPLES, ("top",), lambda s, m: m.length(s.top), ""),
    _value("recovery", "Recovery (%)", "recovery {}%", decimals=0),
    _value("scr", "SCR (%)", "SCR {}%", "solid_core_recovery", decimals=0),
    _value("rqd", "RQD (%)", "RQD {}%", decimals=0),
    Column("blows", "Blows per increment", 42, Track.SAMPLES, _SPT, _blows),
    Column("n", "SPT N", 26, Track.SAMPLES, _SPT, _n),
    _value("n60", "N60", "N60 = {}", decimals=0),
    _value("tube_blows", "Tube blows", "{} blows", decimals=0),
    Column("casing", "Casing ({length})", 25, Track.SAMPLES, ("casing_depth",), _casing, "casing {} {length}"),
    Column("test_water", "Water depth ({length})", 25, Track.SAMPLES, _WATER, _water, "water {} {length}"),
    _value("tcp", "Texas cone", "Texas cone {}", "tcp_blows"),
    _value("moisture", "Moisture (%)", "moisture {}%"),
    _value("ll", "Liquid limit", "LL {}"),
    Column("pl", "Plastic limit", 20, Track.SAMPLES, _LIMITS, _pl, "PL {}"),
    Column("pi", "Plasticity index", 20, Track.SAMPLES, _LIMITS, _pi, "PI {}"),
    _value("fines", "Fines (%)", "fines {}%"),
    Column("unit_weight", "Unit weight ({weight})", 29, Track.SAMPLES, _WEIGHTS, _unit_weight, "{} {weight}"),
    Column("strength", "Strength ({stress})", 29, Track.SAMPLES, _STRENGTHS, _strength, "{} {stress}"),
    Column("lab_class", "Lab class", 32, Track.SAMPLES, _CLASS, _lab_class, "lab {}"),
    Column("visual_class", "Visual class", 32, Track.SAMPLES, (*_CLASS, "logged_uscs"), _visual_class, "visual {}"),
    Column("fracture_index", "Fracture index (per {length})", 34, Track.FRACTURES, cell=_fracture_index),
    Column("fracture_spacing", "Fracture spacing (mm)", 40, Track.SPACING, cell=_spacing),
    Column("weathering", "Weathering", 30, Track.WEATHERING, cell=_interval),
    Column("plot", "", 66),
    Column("soundings", "", 56),
    Column("well", "Well and backfill", 22),
    Column("well_notes", "Well construction", 100, Track.WELL),
)
CATALOGUE = {column.name: column for column in _COLUMNS}
PLAIN_SYMBOLS = {"lab_class": replace(CATALOGUE["lab_class"], cell=_plain_lab_class)}


def field_column(table: str, name: str, heading: str, *, own: bool) -> Column:
    """A column for any field of the samples or strata, printed as it is stored."""

    def cell(row: Row, _: Measures) -> str:
        return as_text(own_value(row, name) if own else getattr(row, name))

    return Column(f"{table}.{name}", heading, 44, Track(table), () if own else (name,), cell)
