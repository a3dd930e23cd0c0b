"""A borehole's strata as one unbroken column."""

from __future__ import annotations

from typing import NamedTuple

from ..site.materials import Material
from ..site.model import Hole
from ..site.records import Stratum


class Bed(NamedTuple):
    """A length of hole with one graphic."""

    top: float
    base: float
    stratum: Stratum | None  # None where nothing was logged

    @property
    def material(self) -> str:
        return (self.stratum.material or Material.UNCLASSIFIED.value) if self.stratum else Material.UNLOGGED.value


def beds(hole: Hole) -> list[Bed]:
    """The hole from the ground down, without gap or overlap. Of strata that overlap, the lower to start shows."""
    logged = [Bed(stratum.top, hole.base_of(stratum), stratum) for stratum in hole.strata]
    logged = [bed for bed in logged if bed.base > bed.top]
    if [0.0, *[bed.base for bed in logged]] == [*[bed.top for bed in logged], hole.depth]:
        return logged  # as most holes are
    cuts = sorted({0.0, max(hole.depth, 0.0), *(depth for bed in logged for depth in bed[:2] if depth > 0)})
    found: list[Bed] = []
    started: list[Bed] = []
    waiting = logged[::-1]
    for top, base in zip(cuts, cuts[1:]):
        while waiting and waiting[-1].top <= top:
            started.append(waiting.pop())
        while started and started[-1].base <= top:
            started.pop()
        stratum = started[-1].stratum if started else None
        if found and found[-1].stratum is stratum:
            found[-1] = found[-1]._replace(base=base)
        else:
            found.append(Bed(top, base, stratum))
    return found
