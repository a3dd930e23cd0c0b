"""Reading one boring, or one surveyed soil, for the subgrade zone: the governing soil, and what must be flagged."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

from ...classify.construction.ratings import poorness
from ...classify.strata.shown import rated_group
from ...classify.systems.symbols import groups_of, is_coarse
from ...site.materials import ROCKS, Material
from ..beds import Bed
from ..ground import (
    MEASURED,
    STRIPPED,
    SURVEYED,
    UNKNOWN,
    Boring,
    Specimen,
    class_basis,
    is_peaty,
    possible_groups,
    soil_name,
    words,
)
from ..survey.profiles import Profile
from .finding import EVIDENCE, Finding, Flag, Zone
from .rating import NOT_RATED, ON_NEW_FILL, RANKS, Value, by_cbr, value_of
from .strength import Measured, Strengths

MUCH_POORER = 2  # steps of the rating, down to "poor to fair" or worse
_PEAT_ENOUGH = 0.3  # metres of organic soil, which condemn a zone however little more of it was seen
_FROST_GROUPS = frozenset("GM GC SM SC ML CL OL MH CH OH".split())  # over 12% fines: F2 to F4 in UFC 3-250-01
_ORGANIC_GROUPS = frozenset(("PT", "OL", "OH"))
_FLOODS = ("occasional", "frequent", "very frequent", "yes")
_severity = attrgetter("severity")


class _Soil(NamedTuple):
    """The part of a bed that is in the zone."""

    bed: Bed
    top: float
    base: float
    group: str | None  # that it is rated as
    value: Value
    cbr: Measured | None
    is_uncontrolled: bool

    @property
    def is_known(self) -> bool:
        return bool(self.group or self.cbr or self.bed.material not in UNKNOWN)

    @property
    def evidence(self) -> str | None:
        return MEASURED if self.cbr and self.value.subgrade == by_cbr(self.cbr.value) else class_basis(self.bed)

    @property
    def severity(self) -> tuple[bool, int, bool, float, int]:
        """Of equally poor soils, the best known governs."""
        material, known = self.bed.material, EVIDENCE.index(self.evidence or SURVEYED)
        score = poorness(self.group or material) or 0.0
        return material in (Material.VOID, Material.WATER), self.value.rank, not known, score, -known

    @property
    def groups(self) -> list[str]:
        """Every group that the log, the laboratory or the estimate gives it."""
        stratum = self.bed.stratum
        symbols = (stratum.likely_uscs, stratum.lab_uscs) if stratum else ()
        return [group for symbol in symbols if symbol for group in groups_of(symbol)]


class Reader:
    """A `cut` is how far the grade lies below the top of the boring: negative on a fill."""

    def __init__(self, boring: Boring, zone: Zone, others: Sequence[Reader] = ()) -> None:
        """`others` read the lesser soils of a map unit."""
        self.boring, self._zone, self._others = boring, zone, others
        self._strengths = Strengths(boring)
        self._found: dict[int, Finding | None] = {}

    @cached_property
    def changes(self) -> list[float]:
        """The cuts at which the finding may change."""
        zone, water = self._zone, self.boring.water
        depths = [0.0, *(bed.base for bed in self._beds), *([] if water is None else [water])]
        edges = (zone.top + zone.thin, zone.base - zone.thin, zone.shallow, zone.near, zone.near - zone.thin)
        cuts = {depth - edge for depth in depths for edge in (*edges, zone.top + zone.enough)}
        cuts.update(depth - edge for depth in self._strengths.depths for edge in (zone.top, zone.base))
        return sorted(cuts.union(*(other.changes for other in self._others)))

    @cached_property
    def _beds(self) -> Sequence[Bed]:
        """With the ground below the log that only a test reached."""
        logged, hole = self.boring.depth, self.boring.logged
        tested = max(self._strengths.depths, default=0.0) if hole.tests or hole.readings else 0.0
        return [*self.boring.beds, Bed(logged, tested, None)] if tested > logged else self.boring.beds

    @cached_property
    def _specimens(self) -> dict[int, list[Specimen]]:
        return self.boring.specimens()

    def at(self, cut: float) -> Finding | None:
        """As `read`, for a line with a grade, which asks the same thing many times."""
        interval = bisect_right(self.changes, cut)
        if interval not in self._found:
            self._found[interval] = self.read(cut)
        return self._found[interval]

    def read(self, cut: float) -> Finding | None:
        """None when the boring says too little about the zone."""
        zone, boring = self._zone, self.boring
        if isinstance(boring, Profile) and not boring.beds:
            return self._without_profile(boring)
        top, base = cut + zone.top, cut + zone.base
        inside = self._between(top, base)
        known = [soil for soil in inside if soil.is_known]
        soils = [soil for soil in known if soil.bed.material not in STRIPPED]
        bottom = self._beds[-1].base if self._beds else 0.0
        is_raised, is_short = top + zone.thin < 0, base - zone.thin > bottom
        # Under a fill, it is the top of the ground that has to carry it.
        founding = self._between(0, zone.base - zone.top) if is_raised else inside
        if not self._sees_enough(founding):
            return None
        if not soils and not is_raised:
            if is_short or len(known) < len(inside):
                return None
            soils = inside  # the whole zone is topsoil or pavement
        partial = bool(soils) and (is_short or len(known) < len(inside))
        soil = max(soils, key=_severity, default=None)
        flags, details = self._flags(cut, soil, soils, founding)
        ends = "the survey" if isinstance(boring, Profile) else "the hole"
        details += [f"{ends} ends at {zone.length(bottom)}, within the zone"] if is_short else []
        details += ["part of the zone is not logged"] if any(not each.bed.stratum for each in inside) else []
        details += ["part of the zone is new fill"] if is_raised and soils else []
        details += [] if boring.water_was_read else ["no water reading"]
        if soil is None:
            under = max((s for s in founding if s.bed.material not in STRIPPED), key=_severity, default=None)
            details += [f"the fill stands on {soil_name(under.bed)}"] if under else []
            return Finding(boring, None, ON_NEW_FILL, flags, False, tuple(details))
        _, *others = dict.fromkeys(soil_name(each.bed) for each in (soil, *soils))
        evidence = SURVEYED if isinstance(boring, Profile) else soil.evidence
        cbr = soil.cbr and round(soil.cbr.value, 1)
        notes = (*self._reasons(soil), *details)
        return Finding(boring, soil.bed, soil.value, flags, partial, notes, tuple(others), evidence, cbr)

    def _without_profile(self, profile: Profile) -> Finding | None:
        """Water, rock or made land, which a survey names and does not describe."""
        material = profile.hole.borehole.material or ""
        flags: dict[str, Flag] = {Material.WATER: Flag.WATER, Material.ROCK: Flag.ROCK, Material.FILL: Flag.FILL}
        if material not in flags:
            return None
        value = value_of(material).no_better_than("poor") if material == Material.FILL else value_of(material)
        return Finding(profile, None, value, (flags[material],), False, (profile.cover,), (), SURVEYED)

    def _sees_enough(self, soils: Sequence[_Soil]) -> bool:
        """Rock goes on below a hole that stopped in it. Nothing below peat can mend it."""
        seen = peat = 0.0
        for soil in soils:
            is_logged = soil.group or soil.bed.material not in UNKNOWN
            seen += soil.base - soil.top if is_logged else self._strengths.sounded(soil.top, soil.base)
            peat += soil.base - soil.top if soil.group in _ORGANIC_GROUPS else 0.0
        on_rock = bool(soils) and soils[-1].bed.material in ROCKS
        return on_rock or seen >= self._zone.enough - 1e-6 or peat * self._zone.unit.metres >= _PEAT_ENOUGH

    def _beds_between(self, top: float, base: float) -> list[Bed]:
        thin = self._zone.thin
        return [bed for bed in self._beds if bed.base > top + thin and bed.top < base - thin]

    def _between(self, top: float, base: float) -> list[_Soil]:
        return [self._soil(bed, max(top, bed.top), min(base, bed.base)) for bed in self._beds_between(top, base)]

    def _soil(self, bed: Bed, top: float, base: float) -> _Soil:
        stratum, material = bed.stratum, bed.material
        is_soil = material not in STRIPPED and material not in ROCKS
        group = rated_group(stratum) if stratum and is_soil else None
        group = group or ("GP" if material == Material.COBBLES else None)
        value = value_of(group or material, self._specimens.get(id(stratum), ()))
        # A test at the very bottom of a pit is of the soil in its floor.
        floor = 1e-6 if bed is self._beds[-1] else 0.0
        cbr = self._strengths.cbr(top, base + floor, bed[:2] if stratum else (top, base)) if is_soil else None
        if cbr and group in _ORGANIC_GROUPS:  # it will settle, whatever it bears today
            value = value.no_better_than(by_cbr(cbr.value))
        elif cbr:
            value = value._replace(subgrade=by_cbr(cbr.value))
        is_uncontrolled = material == Material.FILL and not words(bed, self.boring.hole).engineered
        return _Soil(
            bed, top, base, group, value.no_better_than("poor") if is_uncontrolled else value, cbr, is_uncontrolled
        )

    def _reasons(self, soil: _Soil) -> list[str]:
        """Why it is rated as it is, where its group alone does not say."""
        stratum, reasons = soil.bed.stratum, []
        if isinstance(self.boring, Profile):
            reasons.append(self.boring.cover)
            reasons += [f"by {stratum.likely_reason}"] if stratum and stratum.likely_reason and not stratum.uscs else []
        if soil.cbr:
            reasons.append(f"CBR {round(soil.cbr.value, 1):g} by {soil.cbr.how} at {self._zone.length(soil.cbr.depth)}")
        if soil.is_uncontrolled and soil.value.subgrade == "poor":
            reasons.append("uncontrolled fill is rated no better than poor")
        if stratum and soil.group and soil.group != stratum.likely_uscs:
            reasons.append(f"rated as {soil.group}, by its description")
        return reasons

    def _flags(
        self, cut: float, governing: _Soil | None, soils: Sequence[_Soil], founding: Sequence[_Soil]
    ) -> tuple[tuple[Flag, ...], list[str]]:
        """The flags, and the evidence behind them."""
        zone, boring, water, rock = self._zone, self.boring, self.boring.water, self.boring.rock
        deep = self._beds_between(cut + zone.top, max(cut + zone.near, zone.near - zone.top))
        is_afloat = any(soil.bed.material == Material.WATER for soil in founding)
        is_wet = is_afloat or (water is not None and water <= cut + zone.near)
        level = None if water is None else f"water at {zone.length(water)}" if water >= 0 else "artesian water"
        floods = boring.map_unit.flooding if isinstance(boring, Profile) else None
        # A flag is raised by True, or by the words that tell why. Rock that the cut takes out has to be dug.
        raised = {
            Flag.ORGANIC: next(filter(None, map(self._organic, deep)), None),
            Flag.FAT_CLAY: any("CH" in soil.groups for soil in founding),
            Flag.FILL: any(soil.is_uncontrolled for soil in founding),
            Flag.SOFT: next(filter(None, map(self._weakness, founding)), None),
            Flag.POORER: governing and self._poorer(cut, governing, soils),
            Flag.ROCK: rock is not None and rock <= cut + zone.shallow and f"rock at {zone.length(rock)}",
            Flag.WATER: is_afloat or (water is not None and water <= cut + zone.shallow and level),
            Flag.FROST: is_wet and any((soil.group or "")[:2] in _FROST_GROUPS for soil in soils) and (level or True),
            Flag.FLOODING: floods in _FLOODS and f"flooding: {floods}",
        }
        details = dict.fromkeys(why for why in raised.values() if why and isinstance(why, str))
        return tuple(flag for flag, why in raised.items() if why), list(details)

    def _organic(self, bed: Bed) -> str | None:
        stratum = bed.stratum
        if stratum is None or bed.material in STRIPPED:
            return None
        symbols = filter(None, (stratum.likely_uscs, stratum.lab_uscs))
        if any(not _ORGANIC_GROUPS.isdisjoint(groups_of(symbol)) for symbol in symbols):
            return f"{soil_name(bed)} from {self._zone.length(bed.top)}"
        if is_peaty(bed, self.boring.hole):
            return f"{soil_name(bed)} described as peaty or organic from {self._zone.length(bed.top)}"
        return None

    def _weakness(self, soil: _Soil) -> str | None:
        if soil.bed.material in STRIPPED or soil.bed.material in ROCKS:
            return None
        tested = self._strengths.weakness(soil.top, soil.base, is_coarse=bool(soil.group and is_coarse(soil.group)))
        said = words(soil.bed, self.boring.hole)
        logged = said.consistency if said.is_soft else said.density if said.is_loose else None
        return ", ".join(filter(None, (logged and f"logged as {logged} from {self._zone.length(soil.top)}", tested)))

    def _poorer(self, cut: float, governing: _Soil, soils: Sequence[_Soil]) -> str | None:
        """The poorest that the zone may be, if that is much poorer than it is rated."""
        chances = [(value_of(group), "may be") for soil in soils if not soil.cbr for group in possible_groups(soil.bed)]
        for other in self._others:
            if isinstance(other.boring, Profile) and (found := other.read(cut)):
                chances.append((found.value, f"{other.boring.cover}, and is"))
        value, why = max(chances, key=lambda chance: chance[0].rank, default=(Value(NOT_RATED), ""))
        if value.rank >= max(governing.value.rank + MUCH_POORER, RANKS["poor to fair"]):
            return f"{why} {value.group} ({value.subgrade})"
        return None
