"""Borrow: what each boring would yield, the volumes over its area of influence, and the pits that they add up to."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from ..base.errors import SoilclassError, UsageError, require
from ..base.feedback import Feedback
from ..base.units import Unit
from ..gis.layer import Point
from ..gis.wkb import lines_wkb
from ..site.materials import ROCKS
from .alignment import Alignment
from .beds import Bed
from .borrow_criteria import Criteria
from .borrow_verdict import Decider, Outcome, Verdict, verdicts
from .ground import UNKNOWN, Boring, left_out, listed, only_with, warn_of_derived
from .influence import Area, Cell, clipped, influence_cells, joined

M3_PER_YD3 = 0.9144**3
_WIDEST = 100_000.0  # metres of radius, beyond which the plane is no longer true


class Amounts(NamedTuple):
    """Thicknesses in a boring, or their volumes in place."""

    usable: float = 0.0
    above_water: float = 0.0
    below_water: float = 0.0
    water_unread: float = 0.0  # these three add up to `usable`
    tested: float = 0.0  # the part of `usable` that laboratory limits decided
    overburden: float = 0.0
    waste: float = 0.0
    possible: float = 0.0  # not counted as usable

    @property
    def stripping_ratio(self) -> float | None:
        return (self.overburden + self.waste) / self.usable if self.usable else None

    def times(self, factor: float) -> Amounts:
        return Amounts(*[factor * amount for amount in self])


def total(amounts: Iterable[Amounts]) -> Amounts:
    return Amounts(*map(sum, zip(*amounts)))


@dataclass(frozen=True)
class Dig:
    """A boring, as far down as it could be dug."""

    boring: Boring
    beds: Sequence[tuple[Bed, Verdict]]
    thickness: Amounts
    notes: Sequence[str]


class Share(NamedTuple):
    """A boring's part of a pit."""

    dig: Dig
    area: Area
    square_metres: float
    volume: Amounts  # m3
    distance: float | None = None  # from the boring to the nearest route


@dataclass(frozen=True)
class Pit:
    name: str
    outline: Area
    shares: Sequence[Share]
    distance: float | None = None  # from its edge to the nearest route
    rank: int | None = None  # None when it has nothing usable

    @cached_property
    def volume(self) -> Amounts:
        return total(share.volume for share in self.shares)

    @property
    def explored(self) -> float:
        """The fraction of its area that is within the radius of a boring."""
        return min(1.0, sum(share.area.size for share in self.shares) / self.outline.size)


@dataclass(frozen=True)
class BorrowAssessment:
    criteria: Criteria
    unit: Unit
    radius: float
    max_depth: float
    pits: Sequence[Pit]  # the best first
    outside: Sequence[Share]  # without a boundary: the borings with nothing usable, which are in no pit
    routes: Sequence[Alignment]
    bounded: bool
    notes: Sequence[str] = ()
    files: Sequence[Path] = ()

    @cached_property
    def shares(self) -> list[tuple[Pit | None, Share]]:
        return [*((pit, share) for pit in self.pits for share in pit.shares), *((None, s) for s in self.outside)]

    @cached_property
    def digs(self) -> list[Dig]:
        """Each boring once, those of the best pit first."""
        return list({share.dig.boring.name: share.dig for _, share in self.shares}.values())


def assess(
    borings: Sequence[Boring],
    criteria: Criteria,
    unit: Unit,
    radius: float,
    max_depth: float,
    boundaries: Mapping[str, Area] | None,
    routes: Sequence[Alignment],
    feedback: Feedback,
) -> BorrowAssessment:
    """Without boundaries, each patch of usable ground is a candidate pit."""
    if boundaries is None and radius * unit.metres > _WIDEST:
        raise UsageError(f"a radius of {radius:g} {unit} needs a boundary to keep the areas on the site")
    borings = only_with(borings, lambda boring: boring.is_logged, "logged ground", feedback)
    warn_of_derived(borings, feedback)
    digs = _one_to_a_spot([dig(boring, criteria, max_depth) for boring in feedback.each(borings, 0.3, 0.4)], feedback)
    cells = influence_cells([each.boring.at for each in digs], radius, feedback)

    def share(each: Dig, area: Area) -> Share:
        size = area.size * unit.metres**2
        distance = min((abs(route.locate(each.boring.at).offset) for route in routes), default=None)
        return Share(each, area, size, each.thickness.times(size * unit.metres), distance)

    outside: list[Share] = []
    if boundaries is None:
        shares = [share(each, cell) for each, cell in zip(digs, cells)]
        outside = [each for each in shares if not each.volume.usable]
        pits = [_patch([shares[index] for index in patch]) for patch in _patches(digs, cells)]
    else:
        pits = [
            Pit(name, outline, [share(each, area) for each, area in zip(digs, clipped(cells, outline)) if area])
            for name, outline in boundaries.items()
        ]
        _check_boundaries(pits, f"{radius:.4g} {unit}", feedback)
    if routes:
        lines = [[vertex[:2] for vertex in part] for route in routes for part in route.parts]
        road = require("shapely.wkb", "Working with areas").loads(lines_wkb(lines))
        pits = [replace(pit, distance=pit.outline.shape().distance(road)) for pit in pits]
    ranked = [replace(p, rank=rank if p.volume.usable else None) for rank, p in enumerate(sorted(pits, key=_merit), 1)]
    return BorrowAssessment(criteria, unit, radius, max_depth, ranked, outside, routes, boundaries is not None)


def dig(boring: Boring, criteria: Criteria, max_depth: float) -> Dig:
    """Digging stops at the limit, the bottom of the hole, or rock that is not itself wanted."""
    rock = next((b.top for b in boring.beds if b.material in ROCKS and b.material not in criteria.groups), math.inf)
    floor = min(max_depth, boring.depth, rock)
    within = [bed if bed.base <= floor else bed._replace(base=floor) for bed in boring.beds if bed.top < floor - 1e-9]
    judged = list(zip(within, verdicts(boring.hole, within, criteria)))
    possible = sum(bed.base - bed.top for bed, verdict in judged if verdict.outcome is Outcome.POSSIBLE)
    usable = [(bed, verdict) for bed, verdict in judged if verdict.outcome is Outcome.USABLE]
    if not usable:
        stop = "rock stops the digging" if floor == rock else "the hole ends above the digging limit"
        return Dig(boring, judged, Amounts(possible=possible), [stop] if floor < max_depth else [])
    top, base = usable[0][0].top, usable[-1][0].base
    thickness = sum(bed.base - bed.top for bed, _ in usable)
    water = math.inf if boring.water is None else boring.water
    wet = sum(max(0.0, bed.base - max(bed.top, water)) for bed, _ in usable)
    dry, unread = (max(0.0, thickness - wet), 0.0) if boring.water_was_read else (0.0, thickness)
    tested = sum(bed.base - bed.top for bed, verdict in usable if verdict.decider is Decider.LABORATORY)
    waste = max(0.0, round(base - top - thickness, 9))
    notes = {
        "no water reading": not boring.water_was_read,
        "unknown ground is counted as spoil": any(bed.material in UNKNOWN for bed in within if bed.top < base),
        "the hole ends in usable soil": base == boring.depth,
        "usable soil reaches the digging limit": base == max_depth < boring.depth,
    }
    amounts = Amounts(thickness, dry, wet, unread, tested, top, waste, possible)
    return Dig(boring, judged, amounts, [note for note, applies in notes.items() if applies])


def _one_to_a_spot(digs: Sequence[Dig], feedback: Feedback) -> list[Dig]:
    """The deepest boring speaks for a spot; of equals, the one that yields less."""
    chosen: dict[Point, Dig] = {}
    for each in sorted(digs, key=lambda each: (-each.boring.depth, each.thickness.usable)):
        chosen.setdefault(each.boring.at, each)
    others = [each.boring.name for each in digs if chosen[each.boring.at] is not each]
    left_out(others, "another boring at the same spot that is at least as deep", feedback)
    return [each for each in digs if chosen[each.boring.at] is each]


def _patches(digs: Sequence[Dig], cells: Sequence[Cell]) -> list[list[int]]:
    """The borings with usable soil, in groups whose areas adjoin."""
    waiting = {each.boring.at: index for index, each in enumerate(digs) if each.thickness.usable}
    patches = []
    for spot in list(waiting):
        patch = [waiting.pop(spot)] if spot in waiting else []
        for index in patch:
            patch += [waiting.pop(other) for other in cells[index].neighbours if other in waiting]
        patches += [sorted(patch)] if patch else []
    return patches


def _patch(shares: Sequence[Share]) -> Pit:
    thickest = max(shares, key=lambda share: round(share.dig.thickness.usable, 6))
    return Pit(f"Around {thickest.dig.boring.name}", joined([share.area for share in shares]), shares)


def _check_boundaries(pits: Sequence[Pit], radius: str, feedback: Feedback) -> None:
    empty = [pit.name for pit in pits if not pit.shares]
    if len(empty) == len(pits):
        raise SoilclassError(
            f"no logged boring is within {radius} of {listed(empty)}; check the boundary's CRS, or widen the radius"
        )
    if empty:
        feedback.warn(f"unexplored, with no logged boring within {radius}: {listed(empty)}")
    shapes = [(pit, pit.outline.shape(), {share.dig.boring.name for share in pit.shares}) for pit in pits if pit.shares]
    for (one, shape, names), (other, other_shape, other_names) in combinations(shapes, 2):
        if not names.isdisjoint(other_names) and shape.intersection(other_shape).area > 1e-3 * shape.area:
            feedback.warn(f"{one.name} and {other.name} overlap, so their volumes cannot be added together")


def _merit(pit: Pit) -> tuple[float, float, float]:
    """The usable volume, marked down by the spoil that comes with it. Rounded, so that noise breaks no tie."""
    score = pit.volume.usable / (1 + (pit.volume.stripping_ratio or 0.0))
    return -float(f"{score:.3g}"), -float(f"{pit.volume.possible:.3g}"), pit.distance or 0.0
