"""What a boring tells a reconnaissance: its beds by vertical depth, its water, and the borings that tell nothing."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import zip_longest
from operator import attrgetter
from typing import NamedTuple

from ..base.errors import SoilclassError, UsageError
from ..base.feedback import Feedback
from ..base.units import Unit
from ..classify.strata.attach import hole_with_tests, site_evidence
from ..classify.strata.derive import words_of
from ..classify.strata.description import Description, read_description
from ..classify.strata.evidence import Evidence
from ..classify.strata.material import read_stratum
from ..classify.strata.shown import ground_graphic
from ..classify.strata.specimen import Classification
from ..classify.systems.plasticity import Limits, read_limits
from ..classify.systems.sizes import Sizes, read_sizes
from ..classify.systems.symbols import parse_symbol
from ..classify.systems.working import Impossible, Working
from ..gis.layer import Point
from ..site.materials import LIKELY, ROCKS, Material
from ..site.model import Curve, Hole, Site
from ..site.records import Sample, Stratum
from ..site.results import Basis
from ..site.schema import columns
from .beds import Bed, beds
from .plane import Plane
from .slices import stratum_at

# With "laboratory" and "visual", what a bed's group may rest on
MEASURED, ESTIMATED, SURVEYED, DESCRIBED = "measured CBR", "likely group", "soil survey", "description"
UNKNOWN = frozenset(m.value for m in (Material.UNLOGGED, Material.UNCLASSIFIED, Material.NO_RECOVERY))
STRIPPED = frozenset(m.value for m in (Material.TOPSOIL, Material.ASPHALT, Material.CONCRETE))

# A sample with no more than these says nothing of a stratum that has its logger's symbol.
_MUTE = frozenset(
    [*"fid extra borehole_id sample_id top base sample_type blows logged_n recovery".split()]
    + [column.name for column in columns(Sample) if column.result]
)
_logged_uscs = attrgetter("logged_uscs")
_results = attrgetter(*"gravel sand fines ll pi nonplastic moisture organic_content cobbles".split())
_UNTESTED = _results(Sample())


class Specimen(NamedTuple):
    sample: Sample
    limits: Limits
    sizes: Sizes


class Neighbours:
    """A site's tested strata, which are worked through only when some stratum needs a likely group."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self._unheard = Evidence()  # for a hole whose strata all have their logger's symbol

    def logged(self, hole: Hole) -> Hole:
        """One of the site's holes, with its rows."""
        return hole

    def classified(self, hole: Hole, *, uscs_only: bool) -> tuple[Hole, Sequence[Classification]]:
        evidence = self._unheard if _has_symbols(hole.strata) else self.evidence
        return hole_with_tests(hole, self.site.unit, full=False, uscs_only=uscs_only, evidence=evidence)

    @cached_property
    def evidence(self) -> Evidence:
        return site_evidence(self.site)


@dataclass(frozen=True, eq=False)
class Boring:
    """It is classified when it is first read: most of a large site is nowhere near a route."""

    unit: Unit
    listed: Hole = field(repr=False)  # as its site has it, which for a large one may be without its rows
    at: Point  # on the plane
    neighbours: Neighbours | None = field(default=None, repr=False)
    uscs_only: bool = False  # quicker, for work that reads no other system
    deepest: float = math.inf  # quicker, for work that reads nothing deeper: strata below it may be left unlogged

    @property
    def name(self) -> str:
        return self.listed.borehole_id

    @property
    def elevation(self) -> float | None:
        return self.listed.borehole.elevation

    @property
    def logged(self) -> Hole:
        """As it is stored."""
        return self.neighbours.logged(self.listed) if self.neighbours else self.listed

    @property
    def hole(self) -> Hole:
        return self._classified[0]

    @cached_property
    def _classified(self) -> tuple[Hole, Sequence[Classification]]:
        if self.neighbours:
            return self.neighbours.classified(self._needed(), uscs_only=self.uscs_only)
        return hole_with_tests(self._needed(), self.unit, full=False, uscs_only=self.uscs_only, evidence=None)

    def _needed(self) -> Hole:
        """The hole without the rows that can change nothing that is read of it."""
        hole = self.logged
        strata: Sequence[Stratum] = hole.strata
        samples: Sequence[Sample] = hole.samples
        fall, deepest = self.fall, self.deepest
        upper = [stratum for stratum in strata if stratum.top * fall < deepest]
        # What lies under rock tells whether it is a boulder, and derived strata are made afresh from all the samples.
        whole = len(upper) in (0, len(strata)) or any(stratum.derived for stratum in strata)
        if not whole and not any(read_stratum(stratum).material in ROCKS for stratum in upper):
            base = max(map(hole.base_of, upper))
            strata = (*upper, strata[len(upper)])  # whose top may be the last one's base
            samples = [sample for sample in samples if sample.top < base]
        if _has_symbols(strata) and not hole.gradings:
            samples = [sample for sample in samples if not _MUTE.issuperset(vars(sample))]
        if len(strata) == len(hole.strata) and len(samples) == len(hole.samples):
            return hole
        borehole = hole.borehole if hole.borehole.total_depth else hole.borehole.updated(total_depth=hole.depth)
        return hole.with_log(borehole, strata, samples)

    def specimens(self) -> dict[int, list[Specimen]]:
        """The tested samples, by the `id` of the stratum at their middle. Impossible results decide nothing."""
        hole, tests = self._classified
        found: dict[int, list[Specimen]] = {}
        for sample, read in zip_longest(hole.samples, tests):
            curve = hole.curves.get(sample.sample_id, ()) if hole.gradings else ()
            if (curve or _results(sample) != _UNTESTED) and (specimen := _specimen(sample, curve, read)):
                stratum = stratum_at(hole, (sample.top + (sample.base or sample.top)) / 2) or stratum_at(
                    hole, sample.top
                )
                found.setdefault(id(stratum), []).append(specimen)
        return found

    @cached_property
    def beds(self) -> Sequence[Bed]:
        """From the ground to the bottom of the hole, by vertical depth, without gap or overlap."""
        column, bottom, fall = beds(self.hole), self.hole.depth, self.fall
        if column and (column[-1].base > bottom or fall < 1):
            return [Bed(top * fall, min(base, bottom) * fall, stratum) for top, base, stratum in column if top < bottom]
        return column

    @property
    def depth(self) -> float:
        return self.beds[-1].base if self.beds else 0.0

    @property
    def water(self) -> float | None:
        depth = self.hole.borehole.water_depth
        return depth and depth * self.fall

    @property
    def rock(self) -> float | None:
        """The depth to rockhead, which a boulder is not."""
        depth = self.hole.borehole.rock_depth
        return depth and depth * self.fall

    @property
    def water_was_read(self) -> bool:
        """A hole that was read and found dry has no water; one that was not read may have."""
        return bool(self.logged.water)

    @property
    def is_logged(self) -> bool:
        return any(graphic(bed) not in UNKNOWN for bed in self.beds)

    @property
    def has_derived_strata(self) -> bool:
        return any(stratum.derived for stratum in self.hole.strata)

    @cached_property
    def fall(self) -> float:
        """For each unit along the hole. An inclination of 0 is taken as counted from the vertical."""
        return math.sin(math.radians(self.listed.borehole.inclination or 90))


def placed_borings(site: Site, plane: Plane, feedback: Feedback, *, needed: bool = True) -> list[Boring]:
    """The borings that have a position, and some record of the ground. The site need not be classified."""
    unit, positions, neighbours = site.unit, positions_of(site, plane, feedback), Neighbours(site)
    located = [hole for hole in site.holes if hole.borehole_id in positions]
    placed = [Boring(unit, hole, positions[hole.borehole_id], neighbours) for hole in located]
    return only_with(placed, _has_record, "strata or samples", feedback, needed=needed)


def positions_of(site: Site, plane: Plane, feedback: Feedback) -> dict[str, Point]:
    positions = plane.positions(site)
    left_out([hole.borehole_id for hole in site.holes if hole.borehole_id not in positions], "no position", feedback)
    return positions


def _specimen(sample: Sample, curve: Curve, read: Classification | None) -> Specimen | None:
    if read and not read.notes:  # so nothing was impossible, or taken from a neighbour
        return Specimen(sample, read.limits, read.sizes)
    working = Working(explains=False)
    try:
        return Specimen(sample, read_limits(sample, working), read_sizes(sample, curve, working))
    except Impossible:
        return None


def _has_symbols(strata: Sequence[Stratum]) -> bool:
    return bool(strata) and all(map(parse_symbol, map(_logged_uscs, strata)))


def _has_record(boring: Boring) -> bool:
    hole = boring.logged
    return bool(hole.strata or hole.samples or hole.tests or hole.readings)


def only_with(
    borings: Sequence[Boring], has: Callable[[Boring], object], what: str, feedback: Feedback, *, needed: bool = True
) -> list[Boring]:
    """One that lacks it must not stand in for a neighbour that has it."""
    kept: list[Boring] = []
    dropped: list[Boring] = []
    for boring in borings:
        (kept if has(boring) else dropped).append(boring)
    if needed and not kept:
        raise SoilclassError(f"no borehole of the site has both a position and {what}")
    left_out([boring.name for boring in dropped], f"no {what}", feedback)
    return kept


def warn_of_derived(names: Iterable[str], feedback: Feedback) -> None:
    if distinct := list(dict.fromkeys(names)):
        feedback.warn(f"strata were derived from samples, so their contacts are approximate: {listed(distinct, 5)}")


def words(bed: Bed, hole: Hole) -> Description:
    """What its logger said of it, or of its samples."""
    if bed.stratum is None:
        return Description()
    return read_description(words_of(bed.stratum, hole)) if bed.stratum.derived else read_stratum(bed.stratum)


def is_peaty(bed: Bed, hole: Hole) -> bool:
    """Whether a soil is described as peaty or organic, or as holding more than a trace of peat."""
    said = words(bed, hole)
    if bed.stratum is None or not said.organic or bed.material in STRIPPED or bed.material in ROCKS:
        return False
    return said.is_organic or (said.organic == "some" and "peat" in (bed.stratum.description or "").lower())


def graphic(bed: Bed) -> str:
    """A class, a likely group as "SC?", or a material."""
    return ground_graphic(bed.stratum) if bed.stratum else Material.UNLOGGED.value


def possible_groups(bed: Bed) -> tuple[str, ...]:
    """Its class, both sides of a borderline one, or the groups that an estimate or a survey allows."""
    return _groups(bed.stratum.possible_uscs or parse_symbol(bed.stratum.uscs)) if bed.stratum else ()


@lru_cache(maxsize=4096)
def _groups(listed: str | None) -> tuple[str, ...]:
    return tuple(listed.replace(" ", "").replace("/", ",").split(",")) if listed else ()


def soil_name(bed: Bed) -> str:
    """Its graphic, with the group of a fill, as in "fill (SM?)"."""
    stratum, name = bed.stratum, graphic(bed)
    if stratum and stratum.likely_uscs and name[:2].islower():
        return f"{name} ({stratum.uscs or stratum.likely_uscs + LIKELY})"
    return name


def class_basis(bed: Bed) -> str | None:
    """What a bed's group rests on, in a word or two."""
    stratum = bed.stratum
    if stratum is None or stratum.basis not in (None, Basis.INFERRED):
        return stratum.basis if stratum else None
    return ESTIMATED if stratum.likely_uscs else stratum.basis and DESCRIBED


def left_out(names: Sequence[str], reason: str, feedback: Feedback) -> None:
    if names:
        feedback.warn(f"left out, with {reason}: {listed(names)}")


def listed(names: Sequence[str], most: int = 12) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def positive(value: float, what: str) -> float:
    if not 0 < value < math.inf:
        raise UsageError(f"{what} must be more than 0, not {value:g}")
    return value
