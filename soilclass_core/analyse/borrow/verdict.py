"""Whether a stratum qualifies for a use: by laboratory limits where it was tested, and by its group otherwise."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from enum import Enum
from functools import cache, lru_cache
from operator import attrgetter
from typing import NamedTuple

from ...classify.construction.ratings import ratings
from ...classify.strata.shown import rated_group
from ...site.materials import GROUPS, SOILS, Material
from ..beds import Bed
from ..ground import ESTIMATED, SURVEYED, UNKNOWN, Boring, Specimen, is_peaty, possible_groups
from ..survey.profiles import Profile
from .criteria import Criteria, Limit

_CLEAN = 5.0  # percent fines under which USBR 5000 12.3 asks for no limits
_NATURAL = (SOILS - {Material.COBBLES.value}) | {Material.RESIDUAL.value, Material.UNCLASSIFIED.value}


class Outcome(str, Enum):
    USABLE = "usable"
    POSSIBLE = "possible"  # a test would settle it; it is not counted
    UNUSABLE = "not usable"


class Decider(str, Enum):
    LABORATORY = "laboratory limits"
    GROUP = "group"
    LIKELY = ESTIMATED
    DESCRIPTION = "description"
    SURVEY = SURVEYED
    NOTHING = "no data"


ESTIMATES = (Decider.LIKELY, Decider.DESCRIPTION, Decider.SURVEY)


class Verdict(NamedTuple):
    outcome: Outcome
    decider: Decider
    reason: str


class _Soil(NamedTuple):
    material: str
    symbol: str | None  # its class
    may_be: tuple[str, ...]  # that class, or the groups that are possible
    is_peaty: bool


def verdicts(boring: Boring, beds: Sequence[Bed], criteria: Criteria) -> list[Verdict]:
    hole = boring.hole
    by_stratum, found = boring.specimens(), []
    for bed in beds:
        stratum = bed.stratum
        symbol, tested = (stratum.uscs, by_stratum.get(id(stratum))) if stratum else (None, None)
        peaty = is_peaty(bed, hole) and (not symbol or (stratum is not None and rated_group(stratum) != symbol))
        soil = _Soil(bed.material, symbol, possible_groups(bed), peaty)
        found.append(_verdict(soil, criteria, tested) if tested else _untested(soil, criteria))
    if isinstance(boring, Profile):
        return [each if each.decider is Decider.NOTHING else each._replace(decider=Decider.SURVEY) for each in found]
    return found


@lru_cache(maxsize=4096)
def _untested(soil: _Soil, criteria: Criteria) -> Verdict:
    return _verdict(soil, criteria, ())


def _verdict(soil: _Soil, criteria: Criteria, tested: Sequence[Specimen]) -> Verdict:
    material, symbol, may_be, peaty = soil
    if material[:2] not in GROUPS and material not in _NATURAL and material not in criteria.groups:
        if material in UNKNOWN:
            return Verdict(Outcome.UNUSABLE, Decider.NOTHING, material)
        return Verdict(Outcome.UNUSABLE, Decider.DESCRIPTION, f"{material} is not accepted")
    met, failed, untested = _against_limits(tested, criteria.limits) if tested else ([], [], [])
    if failed:
        return Verdict(Outcome.UNUSABLE, Decider.LABORATORY, "; ".join(failed))
    if peaty and "OL" in criteria.never:
        return Verdict(Outcome.UNUSABLE, Decider.DESCRIPTION, "it is described as peaty or organic")
    if barred := _barred(soil, tested, criteria.never):
        return Verdict(Outcome.UNUSABLE, Decider.GROUP if symbol else Decider.LIKELY, f"{barred} is never accepted")
    if met and not untested and set(may_be if symbol else may_be[:1]).isdisjoint(criteria.never):
        return Verdict(Outcome.USABLE, Decider.LABORATORY, ", ".join(met))
    verdict = _by_group(soil, tested, criteria)
    rest = f"; not tested for {', '.join(untested)}" if untested else ""
    return verdict._replace(reason=f"{verdict.reason}; {', '.join(met)}{rest}") if met else verdict


def _barred(soil: _Soil, tested: Sequence[Specimen], never: Sequence[str]) -> str | None:
    if soil.material in never:
        return soil.material
    if soil.may_be and all(group in never for group in soil.may_be):
        return " or ".join(soil.may_be)
    return next((each.sample.uscs for each in tested if each.sample.uscs in never), None)


def _against_limits(tested: Sequence[Specimen], limits: Sequence[Limit]) -> tuple[list[str], list[str], list[str]]:
    """In words, the limits that every specimen meets, that any fails, and that none was tested for."""
    met: list[str] = []
    failed: list[str] = []
    untested: list[str] = []
    for limit in limits:
        values = [value for value in map(_measure(limit.quantity), tested) if value is not None]
        if not values:
            if not (limit.is_most and limit.quantity in ("ll", "pi") and any(map(_is_nonplastic, tested))):
                untested.append(limit.label)
            continue
        fails, words = _against(limit, *values)
        (failed if fails else met).append(words)
    return list(dict.fromkeys(met)), failed, list(dict.fromkeys(untested))


@lru_cache(maxsize=8192)  # laboratories report whole numbers or tenths, so the same ones keep coming
def _against(limit: Limit, *values: float) -> tuple[bool, str]:
    """Whether any of the values fails the limit, and the worst of them in words."""
    worst = max(values) if limit.is_most else min(values)
    shown = "NP" if limit.quantity == "pi" and not worst else f"{limit.label} {limit.shown(worst)}"
    failures = sum(value > limit.value if limit.is_most else value < limit.value for value in values)
    if not failures:
        return False, shown
    share = f" in {failures} of {len(values)} tests" if len(values) > 1 else ""
    return True, f"{shown} is {'over' if limit.is_most else 'under'} {limit.shown(limit.value)}{share}"


def _is_nonplastic(specimen: Specimen) -> bool:
    fines = specimen.sizes.fines
    return specimen.limits.pi == 0 or (fines is not None and fines < _CLEAN)


@cache
def _measure(quantity: str) -> Callable[[Specimen], float | None]:
    if quantity == "gravel_share":
        return _gravel_share
    if quantity.startswith("pass_"):
        size = float(quantity[5:])
        return lambda each: (each.sizes.grading if size < 75 else each.sizes.whole).passing(size)
    part = "limits" if quantity in ("ll", "pi") else "sizes" if quantity in ("gravel", "sand", "fines") else "sample"
    return attrgetter(f"{part}.{quantity}")


def _gravel_share(specimen: Specimen) -> float | None:
    gravel, sand = specimen.sizes.gravel, specimen.sizes.sand
    return None if gravel is None or sand is None else gravel and round(100 * gravel / (gravel + sand), 9)


def _by_group(soil: _Soil, tested: Sequence[Specimen], criteria: Criteria) -> Verdict:
    """It is usable when every group that it may be is accepted."""
    material, symbol, may_be, _ = soil
    if not symbol and material in criteria.groups:
        return Verdict(Outcome.USABLE, Decider.DESCRIPTION, f"{material} is accepted")
    if not may_be:
        return Verdict(Outcome.UNUSABLE, Decider.NOTHING, material)
    decider = Decider.GROUP if symbol else Decider.LIKELY
    judged = [_subdivided(group, tested, criteria) for group in may_be]
    names = ", ".join(name for name, _ in judged)
    hopes = [name for name, outcome in judged if outcome is not Outcome.UNUSABLE]
    if all(outcome is Outcome.USABLE for _, outcome in judged):
        reason = f"{names} is accepted" if len(judged) == 1 else f"it may be {names}, and each is accepted"
        return Verdict(Outcome.USABLE, decider, reason)
    if not hopes:
        reason = f"{names} is not an accepted group" if len(judged) == 1 else f"none of {names} is accepted"
        return Verdict(Outcome.UNUSABLE, decider, reason)
    doubts = [] if len(hopes) == len(judged) else [f"of {names}, only {' or '.join(hopes)} would do"]
    doubts += [f"{name}d is accepted, but that needs LL and PI" for name, o in judged if o is Outcome.POSSIBLE]
    return Verdict(Outcome.POSSIBLE, decider, "; ".join(doubts))


def _subdivided(group: str, tested: Sequence[Specimen], criteria: Criteria) -> tuple[str, Outcome]:
    """The group, with FM 5-410's d or u where that decides, and whether it is accepted."""
    if group in criteria.groups or f"{group}d" not in criteria.groups:
        return group, Outcome.USABLE if group in criteria.groups else Outcome.UNUSABLE
    found = {rated.group for each in tested if (rated := ratings(group, each.limits.ll, each.limits.pi))} - {group}
    if not found:
        return group, Outcome.POSSIBLE
    return (f"{group}d", Outcome.USABLE) if found == {f"{group}d"} else (f"{group}u", Outcome.UNUSABLE)
