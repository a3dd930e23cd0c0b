"""A borehole as a hatched column, for logs, sections and sheets of sticks."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..draw.hatch import hatch_box
from ..draw.palette import Palette
from ..draw.shapes import Box, Path, Shape, box_d, line_d
from ..site.materials import Material
from ..site.model import Hole
from ..site.records import Stratum

APPROXIMATE = (2.5, 1.5)  # the dashes of a contact that nobody logged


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


def stick(
    hole: Hole,
    left: float,
    top: float,
    width: float,
    points_per_unit: float,
    palette: Palette = Palette.FM,
    hatch_scale: float = 1.0,
) -> list[Shape]:
    """The whole hole, with the ground at `top`."""
    column = beds(hole)
    box = Box(left, top, left + width, top + (column[-1].base if column else 0.0) * points_per_unit)
    return [*hatched(column, box, 0.0, points_per_unit, palette, hatch_scale), Path(box_d(box))]


def hatched(
    column: Sequence[Bed], box: Box, start: float, points_per_unit: float, palette: Palette, hatch_scale: float = 1.0
) -> list[Shape]:
    """As much of the beds and their contacts as falls in a box whose top is at the depth `start`."""
    shapes: list[Shape] = []
    logged, derived = "", ""
    for bed, below in zip(column, [*column[1:], None]):
        top, base = (box.top + (depth - start) * points_per_unit for depth in bed[:2])
        if base <= box.top + 0.01 or top >= box.bottom - 0.01:
            continue
        part = Box(box.left, max(top, box.top), box.right, min(base, box.bottom))
        if bed.stratum:
            shapes += hatch_box(bed.material, part, palette, hatch_scale)
        if base <= box.bottom + 0.01:
            contact = line_d((box.left, base), (box.right, base))
            if below and any(side and side.derived for side in (bed.stratum, below.stratum)):
                derived += contact
            else:
                logged += contact
    return [*shapes, Path(logged), Path(derived, dash=APPROXIMATE)]
