"""What a map says about each borehole: the legend entry that it falls under, and the words beside its point."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from enum import Enum, IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

from ...base.units import Unit
from ...classify.construction.ratings import ratings
from ...classify.strata.shown import ground_graphic, group_label, rated_group, surface_stratum
from ...classify.systems.symbols import SYMBOLS, material_label
from ...site.materials import ROCKS, Material, is_likely, legend_order
from ...site.model import Hole
from ...site.records import Stratum
from ...site.results import Classed
from ..slices import Absence, Slice, SliceKind


class Theme(str, Enum):
    """Each value is the name of the column that it shows."""

    USCS = "uscs"
    AASHTO = "aashto"
    USDA = "usda"
    GBT = "gbt"
    SUBGRADE = "subgrade"
    FROST_ACTION = "frost_action"
    DRAINAGE = "drainage"
    COMPRESSIBILITY = "compressibility"
    WATER = "water_depth"
    ROCK = "rock_depth"

    @property
    def heading(self) -> str:
        return _HEADINGS[self]

    @property
    def is_sliced(self) -> bool:
        return self not in (Theme.WATER, Theme.ROCK)

    @property
    def is_rating(self) -> bool:
        return self in (Theme.SUBGRADE, Theme.FROST_ACTION, Theme.DRAINAGE, Theme.COMPRESSIBILITY)


_HEADINGS = {
    Theme.USCS: "USCS group",
    Theme.AASHTO: "AASHTO class",
    Theme.USDA: "USDA texture",
    Theme.GBT: "GB/T 50145 class",
    Theme.SUBGRADE: "Subgrade value",
    Theme.FROST_ACTION: "Frost action",
    Theme.DRAINAGE: "Drainage",
    Theme.COMPRESSIBILITY: "Compressibility",
    Theme.WATER: "Depth to water",
    Theme.ROCK: "Depth to rock",
}


class Kind(IntEnum):
    """The parts of a legend, in order."""

    CLASS = 0
    LIKELY = 1  # our estimate
    DESCRIBED = 2  # a graphic that rests on the description, not on a class
    UNKNOWN = 3  # there is ground, but nothing says what the theme asks
    ABSENT = 4  # there is no ground to show


class Entry(NamedTuple):
    """A line of the legend. Entries sort into the legend's order."""

    kind: Kind
    order: float  # for a shaded class, from 0 (best, coarsest or deepest) to 1
    label: str
    material: str | None = None  # the hatch, for an entry that is not shaded
    absence: Absence | None = None


class Shown(NamedTuple):
    entry: Entry
    text: str = ""


_ABSENCES = {
    Absence.NOT_REACHED: "hole ends above the slice",
    Absence.ABOVE_GROUND: "ground is below the slice",
    Absence.NO_ELEVATION: "no ground elevation",
    Absence.UNLOGGED: "not logged",
}
# From coarse to fine. A GB/T symbol goes by its first letters, and its point's label gives the rest.
_SEQUENCES: dict[Theme, Sequence[str]] = {
    Theme.AASHTO: "A-1-a A-1-b A-3 A-2-4 A-2-5 A-2-6 A-2-7 A-4 A-5 A-6 A-7-5 A-7-6 A-8".split(),
    Theme.USDA: (
        "sand,loamy sand,sandy loam,loam,silt loam,silt,sandy clay loam,clay loam,silty clay loam,sandy clay,"
        "silty clay,clay"
    ).split(","),
    Theme.GBT: "B Cb Sl GW GP GF GM GC SW SP SF SM SC ML CL-ML CL MH CH".split(),
}
_STEPS = {
    (Theme.WATER, Unit.METRES): (1, 2, 5, 10),
    (Theme.WATER, Unit.FEET): (3, 6, 15, 30),
    (Theme.ROCK, Unit.METRES): (2, 5, 10, 20),
    (Theme.ROCK, Unit.FEET): (5, 15, 30, 60),
}


def shown(hole: Hole, theme: Theme, cut: Slice, unit: Unit, likely: bool = True) -> Shown:
    if not theme.is_sliced:
        return _depth(hole, theme, unit)
    soil = cut.of(hole, likely)
    if isinstance(soil, Absence):
        return Shown(_absent(soil))
    stratum = soil if isinstance(soil, Stratum) else surface_stratum(hole.strata)
    if theme is Theme.USCS:
        found = Shown(material_entry(ground_graphic(soil, likely)), group_label(soil, likely))
    elif theme.is_rating and likely and stratum and stratum.likely_uscs and not stratum.uscs:
        found = _likely_rated(stratum, theme)
    else:
        found = _rated(soil, theme) if theme.is_rating else _classed(soil, theme)
    if cut.kind.is_range and hole.depth < cut.base:  # something else may lie in the rest of the range
        return found._replace(text=f"{found.text} to {round(hole.depth, 2):g} {unit}".strip())
    if cut.kind is SliceKind.NATURAL and stratum and hole.borehole.material == Material.FILL:
        if stratum.material == Material.FILL:
            base = max(hole.base_of(each) for each in hole.strata if each.material == Material.FILL)
            return found._replace(text=f"fill to {round(base, 2):g} {unit}")
        return found._replace(text=f"{found.text or stratum.material} at {round(stratum.top, 2):g} {unit}")
    return found


def is_plain(theme: Theme, cut: Slice) -> bool:
    """Whether the boreholes' own columns say all that is shown."""
    return theme is Theme.USCS and cut.kind is SliceKind.SURFACE


@lru_cache(maxsize=1024)
def material_entry(material: str | None) -> Entry:
    material = str(material or Material.UNCLASSIFIED)
    if material == Material.UNLOGGED:
        return _absent(Absence.UNLOGGED)
    order, label = legend_order(material)[0], material_label(material)
    if material[:2].isupper():
        return Entry(Kind.LIKELY if is_likely(material) else Kind.CLASS, order, label, material)
    return Entry(Kind.UNKNOWN if material == Material.UNCLASSIFIED else Kind.DESCRIBED, order, label, material)


@cache
def _absent(absence: Absence) -> Entry:
    return Entry(Kind.ABSENT, list(Absence).index(absence), _ABSENCES[absence], absence=absence)


def _without(soil: Classed, label: str) -> Shown:
    if soil.material == Material.UNLOGGED:
        return Shown(_absent(Absence.UNLOGGED))
    if soil.material in ROCKS:
        return Shown(material_entry(Material.ROCK))
    return Shown(Entry(Kind.UNKNOWN, 0, label, Material.UNCLASSIFIED.value))


def _classed(soil: Classed, theme: Theme) -> Shown:
    value = getattr(soil, theme.value)
    if not value:
        return _without(soil, "not tested for this class")
    name = value.partition("(")[0].strip()  # without AASHTO's group index
    sequence = _SEQUENCES[theme]
    family = next((part for part in (name, name[:2], name[:1]) if part in sequence), name)
    order = sequence.index(family) / (len(sequence) - 1) if family in sequence else 1.0
    return Shown(Entry(Kind.CLASS, order, family), value)


def _rated(soil: Classed, theme: Theme) -> Shown:
    text = getattr(soil, theme.value)
    if not text:
        return _without(soil, "not rated")
    return Shown(Entry(Kind.CLASS, _rating_order(theme).get(text, 1.0), text), soil.usbr or "")


def _likely_rated(stratum: Stratum, theme: Theme) -> Shown:
    text = getattr(ratings(rated_group(stratum)), theme.value).text
    return Shown(Entry(Kind.LIKELY, _rating_order(theme)[text], f"likely {text}"), group_label(stratum))


@cache
def _rating_order(theme: Theme) -> dict[str, float]:
    """Where each wording stands from best to worst. The limits are those of FM 5-410's subdivisions d and u."""
    found = [getattr(ratings(symbol, ll, pi), theme.value) for symbol in SYMBOLS for ll, pi in ((20, 2), (40, 12))]
    worst = max(rating.rank for rating in found)
    return {text: rating.rank / worst for rating in found for text in (rating.text, str(rating))}


def _depth(hole: Hole, theme: Theme, unit: Unit) -> Shown:
    depth = getattr(hole.borehole, theme.value)
    if depth is None:
        is_water = theme is Theme.WATER
        if not (hole.water if is_water else hole.strata):
            label = "no water reading" if is_water else "not logged"
            return Shown(Entry(Kind.UNKNOWN, 0, label, Material.UNCLASSIFIED.value))
        entry = Entry(Kind.ABSENT, 0, "dry" if is_water else "no rock reached", absence=Absence.NOT_REACHED)
        return Shown(entry, f"> {round(hole.depth, 2):g} {unit}" if hole.depth and not is_water else "")
    steps = _STEPS[theme, unit]
    step = bisect_right(steps, depth)
    if step == len(steps):
        label = f"{steps[-1]} {unit} or more"
    else:
        label = f"{steps[step - 1]} to under {steps[step]} {unit}" if step else f"under {steps[0]} {unit}"
    return Shown(Entry(Kind.CLASS, 1 - step / len(steps), label), f"{round(depth, 2):g} {unit}")
