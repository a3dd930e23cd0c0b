"""What a boring tells a reconnaissance: its beds by vertical depth, its water, and the borings that tell nothing."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

from ..base.errors import SoilclassError, UsageError
from ..base.feedback import Feedback
from ..classify.plasticity import Limits, read_limits
from ..classify.sizes import Sizes, read_sizes
from ..classify.working import Impossible, Working
from ..gis.layer import Point
from ..site.materials import Material
from ..site.model import Hole, Site
from ..site.records import Sample
from ..site.results import Basis
from .beds import Bed, beds
from .plane import Plane
from .slices import stratum_at

UNKNOWN = frozenset(m.value for m in (Material.UNLOGGED, Material.UNCLASSIFIED, Material.NO_RECOVERY))
STRIPPED = frozenset(m.value for m in (Material.TOPSOIL, Material.ASPHALT, Material.CONCRETE))

# The groups that a soil may belong to when only its main word is known.
DESCRIBED: dict[str, tuple[str, ...]] = {
    Material.GRAVEL.value: ("GW", "GP", "GM", "GC"),
    Material.SAND.value: ("SW", "SP", "SM", "SC"),
    Material.SILT.value: ("ML", "MH"),
    Material.CLAY.value: ("CL", "CH"),
    Material.ORGANIC.value: ("OL", "OH"),
    Material.PEAT.value: ("PT",),
}


@dataclass(frozen=True)
class Boring:
    hole: Hole
    at: Point  # on the plane
    beds: Sequence[Bed]  # from the ground to the bottom of the hole, without gap or overlap
    water: float | None

    @property
    def name(self) -> str:
        return self.hole.borehole_id

    @property
    def depth(self) -> float:
        return self.beds[-1].base

    @property
    def water_was_read(self) -> bool:
        """A hole that was read and found dry has no water; one that was not read may have."""
        return self.water is not None or bool(self.hole.water)


def logged_borings(site: Site, plane: Plane, feedback: Feedback) -> list[Boring]:
    """The borings that have a position and some ground that is known. No other may stand in for one that has."""
    positions = plane.positions(site)
    borings, unplaced, unlogged = [], [], []
    for hole in site.holes:
        column = beds(hole)
        if column and hole.depth and column[-1].base > hole.depth:
            column = [bed._replace(base=min(bed.base, hole.depth)) for bed in column if bed.top < hole.depth]
        water = hole.borehole.water_depth
        if (fall := math.sin(math.radians(hole.borehole.inclination or 90))) < 1:  # 0 is counted from the vertical
            column = [Bed(bed.top * fall, bed.base * fall, bed.stratum) for bed in column]
            water = water and water * fall
        if hole.borehole_id not in positions:
            unplaced.append(hole.borehole_id)
        elif all(bed.material in UNKNOWN for bed in column):
            unlogged.append(hole.borehole_id)
        else:
            borings.append(Boring(hole, positions[hole.borehole_id], column, water))
    left_out(unplaced, "no position", feedback)
    left_out(unlogged, "no logged ground", feedback)
    if not borings:
        raise SoilclassError("no borehole of the site has both a position and logged ground")
    return borings


class Specimen(NamedTuple):
    sample: Sample
    limits: Limits
    sizes: Sizes


_results = attrgetter(*"gravel sand fines ll pi nonplastic moisture organic_content cobbles".split())


def specimens(hole: Hole) -> dict[int, list[Specimen]]:
    """The tested samples, by the `id` of the stratum at their middle. Impossible results decide nothing."""
    found: dict[int, list[Specimen]] = {}
    working = Working()
    for sample in hole.samples:
        curve = hole.curves.get(sample.sample_id, ()) if hole.gradings else ()
        if curve or set(_results(sample)) != {None}:
            stratum = stratum_at(hole, (sample.top + (sample.base or sample.top)) / 2) or stratum_at(hole, sample.top)
            with suppress(Impossible):
                specimen = Specimen(sample, read_limits(sample, working), read_sizes(sample, curve, working))
                found.setdefault(id(stratum), []).append(specimen)
    return found


def soil_name(bed: Bed) -> str:
    """A symbol or a material, or both for fill that has a class."""
    symbol = bed.stratum and bed.stratum.uscs
    return f"{bed.material} ({symbol})" if symbol and bed.material[:2].islower() else symbol or bed.material


def class_basis(bed: Bed) -> str | None:
    """What a bed's class rests on, in a word."""
    basis = bed.stratum and bed.stratum.basis
    return "description" if basis == Basis.INFERRED else basis


def left_out(names: Sequence[str], reason: str, feedback: Feedback) -> None:
    if names:
        feedback.warn(f"left out, with {reason}: {listed(names)}")


def listed(names: Sequence[str], most: int = 12) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def positive(value: float, what: str) -> float:
    if not 0 < value < math.inf:
        raise UsageError(f"{what} must be more than 0, not {value:g}")
    return value
