"""Borrow: the volumes over each boring's area of influence, and the pits that they add up to."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from ...base.errors import SoilclassError, UsageError, require
from ...base.feedback import Feedback
from ...base.units import Unit
from ...gis.dem import Dem
from ...gis.layer import Point
from ...gis.wkb import lines_wkb
from ..alignment import Alignment
from ..ground import Boring, listed
from ..influence import Area, Cell, clipped, influence_cells, joined, merged
from ..plane import Plane
from ..survey.overlay import Overlay
from .blocks import Block, Pit, block_of, on_terrain
from .criteria import Criteria
from .dig import Dig, digs_of
from .prospects import SurveyedGround, promise

_WIDEST = 100_000.0  # metres of radius, beyond which the plane is no longer true


@dataclass(frozen=True)
class BorrowAssessment:
    criteria: Criteria
    unit: Unit
    radius: float
    max_depth: float
    pits: Sequence[Pit]  # the best first, and those that borings prove before a survey's prospects
    outside: Sequence[Block]  # without a boundary: the borings with nothing usable, which are in no pit
    routes: Sequence[Alignment]
    bounded: bool
    overlay: Overlay | None = None
    has_dem: bool = False
    notes: Sequence[str] = ()
    files: Sequence[Path] = ()

    @cached_property
    def blocks(self) -> list[tuple[Pit | None, Block]]:
        return [*((pit, block) for pit in self.pits for block in pit.blocks), *((None, s) for s in self.outside)]

    @cached_property
    def digs(self) -> list[Dig]:
        """Each boring and each surveyed soil once, those of the best pit first."""
        return list({block.dig.boring: block.dig for _, block in self.blocks}.values())


@dataclass(frozen=True)
class Assessor:
    criteria: Criteria
    plane: Plane
    radius: float
    max_depth: float
    routes: Sequence[Alignment]
    overlay: Overlay | None
    dem: Dem | None
    feedback: Feedback

    def assess(self, borings: Sequence[Boring], boundaries: Mapping[str, Area] | None) -> BorrowAssessment:
        """Without boundaries, each patch of usable ground is a candidate pit."""
        unit, feedback, overlay = self.plane.unit, self.feedback, self.overlay
        if boundaries is None and self.radius * unit.metres > _WIDEST:
            raise UsageError(f"a radius of {self.radius:g} {unit} needs a boundary to keep the areas on the site")
        digs = digs_of(borings, self.criteria, self.max_depth, feedback.part(0.0, 0.7), needed=not overlay)
        cells = influence_cells([each.boring.at for each in digs], self.radius, feedback.part(0.5, 1.0))
        surveyed = overlay and SurveyedGround(overlay, self.criteria, self.max_depth, merged(cells))
        outside: list[Block] = []
        if boundaries is None:
            blocks = [self._block(each, cell) for each, cell in zip(digs, cells)]
            outside = [each for each in blocks if not each.volume.usable]
            pits = [_patch([blocks[index] for index in patch]) for patch in _patches(digs, cells)]
            pits += surveyed.prospects(self._road if self.routes else None) if surveyed else []
        else:
            pits = []
            for name, outline in _disjoint(boundaries, feedback).items():
                blocks = [self._block(each, area) for each, area in zip(digs, clipped(cells, outline)) if area]
                pits.append(Pit(name, outline, blocks + (surveyed.blocks(outline) if surveyed else [])))
            self._check_boundaries(pits)
        if overlay and boundaries is None and digs and not overlay.units_at([each.boring.at for each in digs]):
            feedback.warn(f"no boring of the site lies in the survey, {overlay.survey.name}")
        if self.dem:
            pits = on_terrain(pits, self.dem, self.plane, feedback)
        if self.routes:
            pits = [replace(pit, distance=pit.outline.shape().distance(self._road)) for pit in pits]
        found = (self.criteria, unit, self.radius, self.max_depth, _ranked(pits, unit, boundaries is None), outside)
        return BorrowAssessment(*found, self.routes, boundaries is not None, overlay, bool(self.dem))

    @cached_property
    def _road(self) -> Any:
        lines = [[vertex[:2] for vertex in part] for route in self.routes for part in route.parts]
        return require("shapely.wkb", "Working with areas").loads(lines_wkb(lines))

    def _block(self, dig: Dig, area: Area) -> Block:
        distance = min((abs(route.locate(dig.boring.at).offset) for route in self.routes), default=None)
        return block_of(dig, area, distance)

    def _check_boundaries(self, pits: Sequence[Pit]) -> None:
        empty, radius = [pit.name for pit in pits if not pit.blocks], f"{self.radius:.4g} {self.plane.unit}"
        if len(empty) == len(pits):
            survey = ", nor does the survey describe a soil there" if self.overlay else ""
            raise SoilclassError(
                f"no logged boring is within {radius} of {listed(empty)}{survey}; check the boundary's CRS, or widen "
                "the radius"
            )
        if empty:
            self.feedback.warn(f"unexplored, with no logged boring within {radius}: {listed(empty)}")


def around(boundaries: Mapping[str, Area], radius: float, positions: Mapping[str, Point]) -> list[set[str]]:
    """The names of those whose ground may reach into a boundary."""
    near, reach = set[str](), 1.01 * radius
    for outline in boundaries.values():
        xs, ys = zip(*(point for rings in outline.polygons for point in rings[0]))
        west, south, east, north = min(xs) - reach, min(ys) - reach, max(xs) + reach, max(ys) + reach
        near.update(name for name, (x, y) in positions.items() if west < x < east and south < y < north)
    return [near]


def _disjoint(boundaries: Mapping[str, Area], feedback: Feedback) -> dict[str, Area]:
    """Ground that two pits share is the first one's."""
    found: dict[str, Area] = {}
    earlier: list[tuple[str, Any]] = []
    for name, outline in boundaries.items():
        whole = own = outline.shape()
        for other, shape in earlier:
            if own.intersects(shape) and own.intersection(shape).area > 1e-6 * whole.area:
                feedback.warn(f"{other} and {name} overlap; the ground that they share is counted in {other} only")
                own = own.difference(shape)
        earlier.append((name, own))
        if own.area > 1e-6 * whole.area:
            found[name] = outline if own is whole else Area.of(own)
    return found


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


def _patch(blocks: Sequence[Block]) -> Pit:
    thickest = max(blocks, key=lambda block: round(block.dig.thickness.usable, 6))
    return Pit(f"Around {thickest.dig.boring.name}", joined([block.area for block in blocks]), blocks)


def _ranked(pits: Sequence[Pit], unit: Unit, number_prospects: bool) -> list[Pit]:
    prospects = sorted((pit for pit in pits if pit.is_prospect), key=lambda pit: _rounded(promise(pit, unit), pit))
    if number_prospects:
        prospects = [replace(pit, name=f"{pit.name} {number}") for number, pit in enumerate(prospects, 1)]
    others = sorted((pit for pit in pits if not pit.is_prospect), key=_merit)
    usable = [*(pit for pit in others if pit.volume.usable), *prospects]
    usable.sort(key=lambda pit: pit.note is not None)
    return [*(replace(pit, rank=n) for n, pit in enumerate(usable, 1)), *(p for p in others if not p.volume.usable)]


def _merit(pit: Pit) -> tuple[float, ...]:
    """The usable volume that is not below water, marked down by the spoil that comes with it."""
    return _rounded(pit.volume.workable / (1 + (pit.volume.stripping_ratio or 0.0)), pit)


def _rounded(score: float, pit: Pit) -> tuple[float, ...]:
    """A key to sort by, in which noise breaks no tie."""
    return (*(-float(f"{value:.3g}") for value in (score, pit.volume.usable, pit.volume.possible)), pit.distance or 0.0)
