"""What one boring finds in the subgrade zone: the governing soil, and what must be flagged."""

from __future__ import annotations

import math
import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property

from ..base.errors import UsageError
from ..base.units import Unit
from ..classify.ratings import poorness
from ..classify.symbols import groups_of
from ..site.materials import ROCKS, Material
from ..site.results import Basis
from .beds import Bed
from .ground import DESCRIBED, STRIPPED, UNKNOWN, Boring, Specimen, soil_name, specimens
from .route_rating import ON_NEW_FILL, Value, value_of

SHALLOW = {Unit.METRES: 1.5, Unit.FEET: 5.0}  # below the top of the zone; also the zone's default thickness
_THIN = 0.04  # metres: less of a bed than this in the zone is a rounding of its contact

_FROST_GROUPS = frozenset("GM GC SM SC ML CL OL MH CH OH".split())  # over 12% fines: F2 to F4 in UFC 3-250-01
_ORGANIC_GROUPS = frozenset(("PT", "OL", "OH"))
_DIRTY = re.compile(r"(?<!slightly )\b(silty|clayey)\b", re.IGNORECASE)
_PEATY = re.compile(r"(?<!slightly )(?<!trace )(?<!non-)(?<!no )\b(peaty?|organic)\b", re.IGNORECASE)
_CONTROLLED = re.compile(r"(?<!non-)(?<!non )(?<!not )(?<!un-)\b(engineered|controlled|structural) fill", re.IGNORECASE)


class Flag(str, Enum):
    ORGANIC = "peat or organic soil"
    FAT_CLAY = "fat clay"
    FILL = "uncontrolled fill"
    ROCK = "shallow rock"
    WATER = "shallow water"
    FROST = "frost-susceptible near water"


@dataclass(frozen=True)
class Zone:
    """Depths below the ground, or below a line's grade."""

    top: float
    base: float
    unit: Unit

    def __post_init__(self) -> None:
        if not 0 <= self.top < self.base < math.inf:
            raise UsageError(f"the subgrade zone must run down from 0 or more, not from {self.top:g} to {self.base:g}")

    @property
    def shallow(self) -> float:
        """Rock or water above this is flagged."""
        return max(self.base, self.top + SHALLOW[self.unit])

    @property
    def near(self) -> float:
        """Peat above this is flagged, and water above it feeds frost."""
        return self.shallow + SHALLOW[self.unit]

    @property
    def thin(self) -> float:
        return min(_THIN / self.unit.metres, (self.base - self.top) / 10)


@dataclass(frozen=True)
class Finding:
    boring: Boring = field(compare=False)
    bed: Bed | None  # that governs; None where the whole zone is above the ground
    value: Value
    flags: tuple[Flag, ...]
    partial: bool  # some of the zone is not logged, and may be poorer
    notes: tuple[str, ...]


class Reader:
    """Reads one boring. A `cut` is how far the grade lies below the top of the boring: negative on a fill."""

    def __init__(self, boring: Boring, zone: Zone) -> None:
        self.boring, self._zone = boring, zone
        self._found: dict[int, Finding | None] = {}

    @cached_property
    def changes(self) -> list[float]:
        """The cuts at which the finding may change."""
        zone, water = self._zone, self.boring.water
        depths = [0.0, *(bed.base for bed in self.boring.beds), *([] if water is None else [water])]
        edges = (zone.top + zone.thin, zone.base - zone.thin, zone.shallow, zone.near, zone.near - zone.thin)
        return sorted({depth - edge for depth in depths for edge in edges})

    @cached_property
    def _specimens(self) -> dict[int, list[Specimen]]:
        return specimens(self.boring.hole)

    def at(self, cut: float) -> Finding | None:
        """As `read`, for a line with a grade, which asks the same thing many times."""
        interval = bisect_right(self.changes, cut)
        if interval not in self._found:
            self._found[interval] = self.read(cut)
        return self._found[interval]

    def read(self, cut: float) -> Finding | None:
        """None when the boring says nothing about the zone."""
        zone, boring = self._zone, self.boring
        top, base = cut + zone.top, cut + zone.base
        inside = self._between(top, base)
        is_raised, is_short = top + zone.thin < 0, base - zone.thin > boring.depth
        gaps = [bed for bed in inside if bed.material in UNKNOWN]
        soils = [bed for bed in inside if bed.material not in UNKNOWN and bed.material not in STRIPPED]
        if not soils and not is_raised:
            if gaps or is_short or not inside:
                return None
            soils = inside  # the whole zone is topsoil or pavement
        # Under a fill, it is the top of the ground that has to carry it.
        founding = self._between(0, zone.base - zone.top) if is_raised else inside
        notes = {
            f"the hole ends at {_length(boring.depth, zone)}, within the zone": is_short,
            "part of the zone is not logged": bool(gaps),
            "part of the zone is new fill": is_raised and bool(soils),
            "no water reading": not boring.water_was_read,
        }
        flags, details = self._flags(cut, soils, founding)
        bed = max(soils, key=severity, default=None)
        under = [each for each in founding if each.material not in STRIPPED]
        if bed and bed.stratum:
            value = value_of(bed.stratum.uscs, bed.material, self._specimens.get(id(bed.stratum), ()))
            others = dict.fromkeys(soil_name(each) for each in soils if soil_name(each) != soil_name(bed))
            details += [f"also in the zone: {', '.join(others)}"] if others else []
        else:
            value = ON_NEW_FILL
            details += [f"the fill stands on {soil_name(max(under, key=severity))}"] if under else []
        told = (*details, *(note for note, applies in notes.items() if applies))
        return Finding(boring, bed, value, flags, is_short or bool(gaps), told)

    def _between(self, top: float, base: float) -> list[Bed]:
        thin = self._zone.thin
        return [bed for bed in self.boring.beds if bed.base > top + thin and bed.top < base - thin]

    def _flags(self, cut: float, soils: Sequence[Bed], founding: Sequence[Bed]) -> tuple[tuple[Flag, ...], list[str]]:
        """The flags, and the depths behind them."""
        zone, water = self._zone, self.boring.water
        deep = self._between(cut + zone.top, max(cut + zone.near, zone.near - zone.top))
        organic = next(filter(_is_organic, deep), None)
        # Rock that the cut takes out is flagged too: it has to be dug.
        rock = next((bed for bed in self.boring.beds if bed.material in ROCKS and bed.top <= cut + zone.shallow), None)
        is_wet = water is not None and water <= cut + zone.near
        raised = {
            Flag.ORGANIC: organic is not None,
            Flag.FAT_CLAY: any("CH" in _groups(bed) for bed in founding),
            Flag.FILL: any(bed.material == Material.FILL and not _CONTROLLED.search(_words(bed)) for bed in founding),
            Flag.ROCK: rock is not None,
            Flag.WATER: water is not None and water <= cut + zone.shallow,
            Flag.FROST: is_wet and any(map(_is_frost_susceptible, soils)),
        }
        details = []
        if organic and organic not in soils:
            details.append(f"{soil_name(organic)} from {_length(organic.top, zone)}")
        elif organic and _ORGANIC_GROUPS.isdisjoint(_groups(organic)):
            details.append(f"the {soil_name(organic)} is described as peaty or organic")
        if rock:
            details.append(f"rock at {_length(rock.top, zone)}")
        if water is not None and (raised[Flag.WATER] or raised[Flag.FROST]):
            details.append(f"water at {_length(water, zone)}" if water >= 0 else "artesian water")
        return tuple(flag for flag, applies in raised.items() if applies), details


def severity(bed: Bed) -> tuple[float, bool, bool]:
    """Of equally poor beds, the best known governs, and then the highest."""
    symbol, basis = (bed.stratum.uscs, bed.stratum.basis) if bed.stratum else (None, None)
    score = math.inf if bed.material == Material.VOID else poorness(symbol or bed.material)
    return -2.0 if score is None else score, basis == Basis.LABORATORY, symbol is not None


def _groups(bed: Bed) -> list[str]:
    """Every group that the log or the laboratory gave it."""
    if bed.material in (Material.PEAT, Material.ORGANIC):
        return list(DESCRIBED[bed.material])
    symbols = (bed.stratum.uscs, bed.stratum.lab_uscs) if bed.stratum else ()
    return [group for symbol in symbols if symbol for group in groups_of(symbol)]


def _words(bed: Bed) -> str:
    return (bed.stratum and bed.stratum.description) or ""


def _is_organic(bed: Bed) -> bool:
    if bed.material in STRIPPED or bed.material in ROCKS:
        return False
    return not _ORGANIC_GROUPS.isdisjoint(_groups(bed)) or bool(_PEATY.search(_words(bed)))


def _is_frost_susceptible(bed: Bed) -> bool:
    symbol = bed.stratum and bed.stratum.uscs
    if symbol:
        return any(side[:2] in _FROST_GROUPS for side in symbol.split("/"))
    if bed.material in (Material.SILT, Material.CLAY, Material.ORGANIC):
        return True
    words = _words(bed)
    if bed.material == Material.FILL and ("CLAY" in words or "SILT" in words):
        return True
    return bed.material in (Material.SAND, Material.GRAVEL, Material.FILL) and bool(_DIRTY.search(words))


def _length(depth: float, zone: Zone) -> str:
    return f"{round(depth, 2):g} {zone.unit}"
