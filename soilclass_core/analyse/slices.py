"""The ground that a borehole has at a depth or an elevation, or between two depths."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass
from enum import Enum

from ..base.errors import UsageError
from ..base.units import Unit
from ..classify.construction.ratings import poorness
from ..classify.strata.shown import COVER, ground_graphic, rated_group, surface_stratum
from ..site.materials import LIKELY, Material
from ..site.model import Hole, Site
from ..site.records import Borehole, Stratum

_DIGITS = 6  # so that the noise of a subtraction never carries a depth across a boundary
_NOISE = 0.5 * 10.0**-_DIGITS


def stratum_at(hole: Hole, depth: float) -> Stratum | None:
    """A boundary belongs to the stratum below it, and the end of the hole to the last one. None where unlogged."""
    depth = round(depth, _DIGITS)
    for stratum in reversed(hole.strata):
        if stratum.top <= depth:
            base = hole.base_of(stratum)
            if depth < base or depth == base >= hole.depth:
                return stratum
    return None


def strata_between(hole: Hole, top: float, base: float) -> list[tuple[Stratum, float]]:
    """The strata that lie in a depth range, from the top down, each with its thickness there."""
    found = []
    for stratum in hole.strata:
        start, end = stratum.top, hole.base_of(stratum)
        if start >= base:
            break
        thickness = (end if end < base else base) - (start if start > top else top)  # min and max cost twice as much
        if thickness > _NOISE:
            found.append((stratum, thickness))
    return found


def natural(hole: Hole) -> Stratum | None:
    """The first ground below fill, topsoil and pavement. A hole that reached none has what it has at the surface."""
    for stratum in hole.strata:
        is_note = hole.base_of(stratum) == stratum.top < hole.depth
        if not is_note and stratum.material not in (*COVER, Material.FILL, Material.UNLOGGED):
            return stratum
    return surface_stratum(hole.strata)


def is_covered(site: Site) -> bool:
    """Whether a map of the surface would show mostly fill, and some hole on it has found what lies below."""
    if all(borehole.material != Material.FILL for borehole in site.boreholes):
        return False
    holes = [hole for hole in site.holes if hole.strata and hole.borehole.x is not None]
    filled = [hole for hole in holes if hole.borehole.material == Material.FILL]
    below = (natural(hole) for hole in filled)
    return 2 * len(filled) > len(holes) and any(each and each.material != Material.FILL for each in below)


def dominant(hole: Hole, top: float, base: float, likely: bool = True) -> Stratum | None:
    """The thickest stratum of the material that fills most of the range. The shallower wins a tie."""
    parts = strata_between(hole, top, base)
    totals: dict[str | None, float] = defaultdict(float)
    soils = [ground_graphic(stratum, likely).rstrip(LIKELY) for stratum, _ in parts]
    for soil, (_, thickness) in zip(soils, parts):
        totals[soil] += thickness
    most = max(totals.values(), default=0.0)
    material = next((each for each, total in totals.items() if total > most - _NOISE), None)
    return _thickest([part for part, soil in zip(parts, soils) if soil == material])


def poorest(hole: Hole, top: float, base: float, likely: bool = True) -> Stratum | None:
    """The poorest subgrade in the range, however thin; the thicker wins a tie. If none has a rating, the dominant."""
    parts = strata_between(hole, top, base)
    scores = [_poorness(stratum, likely) for stratum, _ in parts]
    worst = max([score for score in scores if score is not None], default=None)
    if worst is None:
        return dominant(hole, top, base, likely)
    return _thickest([part for part, score in zip(parts, scores) if score == worst])


def _poorness(stratum: Stratum, likely: bool) -> float | None:
    graphic = ground_graphic(stratum, likely)
    return poorness((graphic[0].isupper() and rated_group(stratum, likely)) or graphic)


def _thickest(parts: list[tuple[Stratum, float]]) -> Stratum | None:
    return max(parts, key=lambda part: round(part[1], _DIGITS))[0] if parts else None


class SliceKind(str, Enum):
    SURFACE = "surface"
    DEPTH = "depth"
    ELEVATION = "elevation"
    DOMINANT = "dominant"
    POOREST = "poorest"
    NATURAL = "natural"

    @property
    def has_level(self) -> bool:
        return self not in (SliceKind.SURFACE, SliceKind.NATURAL)

    @property
    def is_range(self) -> bool:
        return self in (SliceKind.DOMINANT, SliceKind.POOREST)


class Absence(str, Enum):
    """Why a borehole has no soil to show."""

    NOT_REACHED = "not reached"
    ABOVE_GROUND = "above ground"
    NO_ELEVATION = "no elevation"
    UNLOGGED = "not logged"


@dataclass(frozen=True)
class Slice:
    kind: SliceKind = SliceKind.SURFACE
    level: float = 0.0  # the depth, the elevation, or the top of the range
    base: float = 0.0  # of the range

    def __post_init__(self) -> None:
        if not (math.isfinite(self.level) and math.isfinite(self.base)):
            raise UsageError("a slice's depth or elevation must be a number")
        if self.kind not in (SliceKind.SURFACE, SliceKind.ELEVATION) and self.level < 0:
            raise UsageError(f"the depth {self.level:g} is above the ground: depths run down from 0")
        if self.kind.is_range and self.base <= self.level:
            raise UsageError(f"the range's base, {self.base:g}, must be deeper than its top, {self.level:g}")

    def title(self, unit: Unit) -> str:
        if self.kind.is_range:
            return f"{self.kind.value} soil from {self.level:g} to {self.base:g} {unit} deep"
        if self.kind is SliceKind.DEPTH:
            return f"soil at {self.level:g} {unit} deep"
        if self.kind is SliceKind.ELEVATION:
            return f"soil at elevation {self.level:g} {unit}"
        if self.kind is SliceKind.NATURAL:
            return "natural ground, under any fill"
        return "surface soil, under topsoil or pavement"

    def of(self, hole: Hole, likely: bool = True) -> Stratum | Borehole | Absence:
        if self.kind is SliceKind.SURFACE:
            return hole.borehole
        if self.kind is SliceKind.NATURAL:
            return natural(hole) or Absence.UNLOGGED
        depth = self.level
        if self.kind is SliceKind.ELEVATION:
            if hole.borehole.elevation is None:
                return Absence.NO_ELEVATION
            depth = round(hole.borehole.elevation - self.level, _DIGITS)
            if depth < 0:
                return Absence.ABOVE_GROUND
        if self.kind.is_range:
            found = (dominant if self.kind is SliceKind.DOMINANT else poorest)(hole, depth, self.base, likely)
            ends_above = 0 < hole.depth <= depth
        else:
            found = stratum_at(hole, depth)
            ends_above = 0 < hole.depth < depth
        return found or (Absence.NOT_REACHED if ends_above else Absence.UNLOGGED)


def slice_limits(site: Site, kind: SliceKind) -> tuple[float, float]:
    """The least and the greatest level at which any hole has ground."""
    if kind is not SliceKind.ELEVATION:
        return 0.0, max((hole.depth for hole in site.holes), default=0.0)
    ends = [(top - hole.depth, top) for hole in site.holes if (top := hole.borehole.elevation) is not None]
    return min((low for low, _ in ends), default=0.0), max((high for _, high in ends), default=0.0)
