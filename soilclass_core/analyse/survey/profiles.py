"""A map unit's dominant soil as if it were a boring, so that maps, routes and borrow read both in one way."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cached_property

from ...base.units import Unit
from ...classify.construction.ratings import ratings
from ...classify.strata.attach import classify_hole
from ...classify.strata.specimen import classify_sample
from ...classify.systems.symbols import group_name, parse_symbol
from ...classify.systems.usda import texture
from ...gis.layer import Point
from ...site.materials import Material
from ...site.model import Hole
from ...site.records import Borehole, GradingPoint, Sample, Stratum
from ...site.results import Basis, Classed
from ...site.schema import columns
from ...site.survey import Horizon, MapUnit, Survey
from ..ground import SURVEYED, Boring
from .equivalents import aashto_class, aashto_groups, texture_groups, texture_name

_LITTER = 0.2  # metres: a thinner organic horizon at the surface is leaf litter, and no peat
_TOPSOIL = 0.3  # metres: a top horizon that has no telling name is topsoil if it is no thicker
_ROCK = re.compile(r"[0-9]*(R|Cr)")
_WATER = re.compile(r"(open |miscellaneous )?water\b", re.IGNORECASE)
_MADE = re.compile(r"\b(dumps?|landfill|made land|fill|spoil|levees?)\b", re.IGNORECASE)
_CLASSED = [column.name for column in columns(Classed)] + ["likely_uscs", "possible_uscs", "likely_reason"]
_RATED = ("subgrade", "frost_action", "compressibility", "drainage")
_NOWHERE: Point = (0.0, 0.0)


@dataclass(frozen=True, eq=False)
class Profile(Boring):
    """It has no one place, and its strata are classified as they are made."""

    map_unit: MapUnit = field(default=MapUnit("", "", ""))
    knows_water: bool = False

    @cached_property
    def _classified(self) -> tuple[Hole, tuple[()]]:
        return self.logged, ()

    @property
    def water_was_read(self) -> bool:
        return self.knows_water or self.water is not None

    @property
    def is_water(self) -> bool:
        return self.logged.borehole.material == Material.WATER

    @property
    def share(self) -> float | None:
        """The percentage of the map unit that this soil covers."""
        return self.map_unit.dominant.share

    @property
    def cover(self) -> str:
        """As in "Sharkey covers 85% of ShA"."""
        soil, symbol = self.map_unit.dominant.name, self.map_unit.symbol
        return f"{symbol}, {soil}" if self.share is None else f"{soil} covers {self.share:g}% of {symbol}"


def profile(survey: Survey, map_unit: MapUnit, unit: Unit, *, dug: bool = False) -> Profile:
    """With `dug`, its topsoil is topsoil, whatever class the survey gives that."""
    soil, name, k = map_unit.dominant, map_unit.symbol, 1 / unit.metres
    strata, samples, gradings = [], [], []
    for number, horizon in enumerate(soil.horizons):
        top, base = round(horizon.top * k, 6), round(horizon.base * k, 6)
        tests = {"ll": horizon.ll, "pi": horizon.pi or None, "nonplastic": horizon.pi == 0 or None}
        sample = Sample(borehole_id=name, sample_id=str(number), top=top, base=base, **tests)  # type: ignore[arg-type]
        curve = (*horizon.curve, (75.0, 100.0)) if horizon.curve else ()
        stratum = _stratum(horizon, Stratum(borehole_id=name, top=top, base=base, geology=horizon.name or None))
        if soil.rock_depth is not None and horizon.top >= soil.rock_depth:
            stratum = _plain(stratum, Material.ROCK)
        elif _is_litter(horizon) or (dug and _is_topsoil(horizon, len(soil.horizons))):
            stratum = _plain(stratum, Material.TOPSOIL)
        elif curve:
            stratum = stratum.updated(gbt=classify_sample(sample, curve, full=False).gbt)
            samples.append(sample)
            gradings += [GradingPoint(borehole_id=name, sample_id=str(number), size=s, passing=p) for s, p in curve]
        strata.append(stratum)
    if strata and soil.rock_depth is not None and strata[-1].material != Material.ROCK:
        strata = _on_rock(strata, soil.rock_depth * k, k)
    surface = next((each for each in strata if each.material != Material.TOPSOIL), None)
    cells = {column: getattr(surface, column) for column in _CLASSED} if surface else {"material": _cover(soil.name)}
    rocks = [each.top for each in strata if each.material == Material.ROCK]
    rocks += [] if map_unit.rock_depth is None else [map_unit.rock_depth * k]
    water = None if map_unit.water_depth is None else map_unit.water_depth * k
    borehole = Borehole(borehole_id=name, water_depth=water, rock_depth=min(rocks, default=None), **cells)
    hole = Hole(borehole, tuple(strata), tuple(samples), tuple(gradings))
    return Profile(unit, hole, _NOWHERE, map_unit=map_unit, knows_water=survey.has_water and bool(strata))


def _stratum(horizon: Horizon, blank: Stratum) -> Stratum:
    """By the survey's own USCS class, or else the groups that its AASHTO class, texture or words make likely."""
    words = horizon.description or horizon.texture
    fractions = horizon.sand_silt_clay
    usda = texture_name(horizon.texture) or (texture(*fractions) if len(fractions) == 3 and any(fractions) else None)
    blank = blank.updated(description=words, aashto=aashto_class(horizon.aashto), usda=usda)
    if _ROCK.match(horizon.name) and not horizon.uscs:
        return _plain(blank, Material.ROCK)
    stated = list(dict.fromkeys(filter(None, map(parse_symbol, horizon.uscs))))
    by_aashto = aashto_groups(horizon.aashto)
    by_texture = texture_groups(horizon.texture or usda)
    if not by_texture and "loam" in (words or "").lower():
        by_texture = texture_groups(words)
    if stated:
        groups, reason = stated, "the survey's own class"
        blank = blank.updated(uscs=stated[0], usbr=stated[0], uscs_name=group_name(stated[0]), basis=SURVEYED)
    elif by_aashto:
        groups, reason = sorted(by_aashto, key=lambda g: g not in by_texture), f"the survey's class {blank.aashto}"
    elif by_texture:
        groups, reason = by_texture, f"the survey's texture, {(horizon.texture or usda or words or '').lower()}"
    else:
        worded = Stratum(top=0.0, base=1.0, description=words or " ".join(horizon.uscs) or None)
        # As on a site in feet, where a sandy clay is a clay: a map's legend does not follow BS 5930's percentages.
        (read,) = classify_hole(Hole(Borehole(), (worded,)), Unit.FEET, full=False).strata
        return _rated(blank.updated(**{c: v for c in _CLASSED if (v := getattr(read, c)) is not None}), horizon)
    likely = {"likely_uscs": groups[0], "possible_uscs": ",".join(groups[:3]), "likely_reason": reason}
    return _rated(blank.updated(material=groups[0], basis=blank.basis or Basis.INFERRED.value, **likely), horizon)


def _rated(stratum: Stratum, horizon: Horizon) -> Stratum:
    rated = ratings(stratum.likely_uscs, horizon.ll, horizon.pi)
    return stratum.updated(**{column: getattr(rated, column).text for column in _RATED}) if rated else stratum


def _plain(stratum: Stratum, material: Material) -> Stratum:
    return stratum.updated(**{**dict.fromkeys(_CLASSED), "material": material.value, "basis": SURVEYED})


def _on_rock(strata: list[Stratum], depth: float, k: float) -> list[Stratum]:
    """A survey may name a depth to rock and give the rock no horizon."""
    above = [each.updated(base=min(each.base or depth, depth)) for each in strata if each.top < depth]
    rock = Stratum(borehole_id=strata[0].borehole_id, top=depth, base=max(strata[-1].base or 0.0, depth + 0.1 * k))
    return [*above, _plain(rock, Material.ROCK)]


def _is_litter(horizon: Horizon) -> bool:
    return horizon.name.startswith("O") and horizon.base < _LITTER


def _is_topsoil(horizon: Horizon, count: int) -> bool:
    return horizon.name.startswith("A") or (not horizon.top and count > 1 and horizon.base <= _TOPSOIL)


def _cover(name: str) -> str:
    """What a map unit without a profile is."""
    if _WATER.match(name):
        return Material.WATER.value
    if "rock outcrop" in name.lower():
        return Material.ROCK.value
    return (Material.FILL if _MADE.search(name) else Material.UNCLASSIFIED).value
