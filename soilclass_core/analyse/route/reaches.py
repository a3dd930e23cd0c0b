"""The assessment of centrelines: their reaches, their earthworks, and where to bore next."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from statistics import median

from ...base.errors import SoilclassError
from ...base.feedback import Feedback
from ...classify.construction.ratings import poorness
from ...gis.dem import Dem
from ..alignment import Alignment
from ..ground import Boring, graphic, left_out, listed, warn_of_derived
from ..plane import Plane
from ..survey.overlay import Crossing, Overlay
from .division import Divider, Reach, joined
from .earthworks import Earthwork, earthworks
from .finding import EVIDENCE, Flag, Zone
from .rating import Value
from .suggestions import Suggestion, suggest
from .terrain import Cut, Terrain, terrain_along
from .zone import Reader

_SLIVER = 0.05  # metres: a shorter reach is joined to its neighbour
_FAR_FROM_GROUND = 30.0  # metres of cut or fill at which a line's elevations are more likely wrong than meant


@dataclass(frozen=True)
class Route:
    line: Alignment
    reaches: Sequence[Reach]
    radius: float
    on_grade: bool  # the zone is below the line's own elevations
    terrain: Terrain
    suggestions: Sequence[Suggestion]
    crossings: Sequence[Crossing]  # of the survey's map units, whether or not a boring speaks there
    earthworks: Sequence[Earthwork]
    cuts: Sequence[Cut]

    @cached_property
    def suggested(self) -> list[float]:
        """The stations of the suggested borings."""
        return [each.station for each in self.suggestions]

    @cached_property
    def subgrade_lengths(self) -> dict[str, float]:
        lengths: dict[str, float] = {}
        for reach in self.reaches:
            lengths[reach.value.subgrade] = lengths.get(reach.value.subgrade, 0.0) + reach.length
        return lengths

    def length(self, counts: Callable[[Reach], object]) -> float:
        return sum(reach.length for reach in self.reaches if counts(reach))

    def cut_depths(self, start: float, end: float) -> list[float]:
        """The depths of cut, negative on a fill, at every change of slope between two stations."""
        depths = []
        for a, b, first, last in self.cuts[
            max(0, bisect_left(self.cuts, (start,)) - 1) : bisect_left(self.cuts, (end,))
        ]:
            if first is not None and last is not None and min(b, end) - max(a, start) > 1e-6:
                depths += [first + (last - first) * (station - a) / (b - a) for station in (max(a, start), min(b, end))]
        return depths


@dataclass(frozen=True)
class RouteAssessment:
    routes: Sequence[Route]
    zone: Zone
    radius: float
    width: float  # of the formation, for the volumes of cuts and fills
    overlay: Overlay | None
    notes: Sequence[str] = ()
    files: Sequence[Path] = ()

    @cached_property
    def values(self) -> list[Value]:
        """Each distinct one, from the best."""
        return sorted({r.value for route in self.routes for r in route.reaches}, key=lambda v: (v.order, v.group))

    @property
    def subgrades(self) -> list[str]:
        return list(dict.fromkeys(value.subgrade for value in self.values))

    @cached_property
    def evidence(self) -> list[str]:
        """What the ratings rest on, from the best."""
        used = {reach.evidence for route in self.routes for reach in route.reaches}
        return [each for each in EVIDENCE if each in used]

    @property
    def flags(self) -> list[Flag]:
        """Those that could be raised: only a survey tells of flooding."""
        return [flag for flag in Flag if self.overlay or flag is not Flag.FLOODING]

    def cubic_metres(self, area: float) -> float:
        """The volume under an area of the long section."""
        return area * self.width * self.zone.unit.metres**3


@dataclass(frozen=True)
class Assessor:
    borings: Sequence[Boring]
    overlay: Overlay | None
    dem: Dem | None
    plane: Plane
    zone: Zone
    radius: float
    feedback: Feedback

    def assess(self, lines: Sequence[Alignment], width: float, *, use_z: bool) -> RouteAssessment:
        feedback, is_graded = self.feedback, use_z and any(line.has_grade for line in lines)
        readers = self._readers(math.inf if is_graded or self.dem else self.zone.shown)
        silent: dict[str, None] = {}
        routes = [self._route(line, readers, silent, on_grade=use_z and line.has_grade) for line in lines]
        if not self.dem and any(route.on_grade for route in routes):
            unlevelled = [boring.name for boring in self.borings if boring.elevation is None]
            left_out(unlevelled, "no elevation to set against the line's grade", feedback)
        if silent:
            feedback.warn(f"passed over where they see too little of the subgrade zone: {listed(list(silent))}")
        used = (reach.finding.boring for route in routes for reach in route.reaches if reach.finding)
        warn_of_derived((boring.name for boring in used if boring.has_derived_strata), feedback)
        return RouteAssessment(routes, self.zone, self.radius, width, self.overlay)

    def _route(self, line: Alignment, readers: Sequence[Reader], silent: dict[str, None], *, on_grade: bool) -> Route:
        overlay, terrain = self.overlay, terrain_along(line, self.plane, self.dem)
        if on_grade and not terrain.has_ground:
            readers = [reader for reader in readers if reader.boring.elevation is not None]
        self._check_ground(terrain, bool(readers), on_grade=on_grade)
        divider = Divider(line, readers, self.radius, on_grade, terrain)
        pieces = joined(list(divider.by_borings(self.feedback)), 0.0)
        silent.update(divider.silent)
        crossings = overlay.crossings(line) if overlay else []
        if overlay:
            pieces = list(divider.by_survey(pieces, crossings, overlay, self.zone))
        reaches = joined(pieces, _SLIVER / self.zone.unit.metres)
        used = {reach.finding.boring.at for reach in reaches if reach.finding and not reach.map_unit}
        on_land = [each for each in crossings if overlay and not overlay.profile(each.map_unit).is_water]
        suggestions = suggest(reaches, self.radius, on_land, overlay.units_at(list(used)) if overlay else ())
        borings = [reader.boring for reader in readers]
        works, cuts = earthworks(terrain, borings, self.radius, crossings, overlay) if on_grade else ([], [])
        route = Route(line, reaches, self.radius, on_grade, terrain, suggestions, crossings, works, cuts)
        self._check(route)
        return route

    def _readers(self, deepest: float) -> list[Reader]:
        """Of borings that are equally near, the first is read: at one spot the poorest, and otherwise the deepest."""
        crowds = Counter(boring.at for boring in self.borings)
        if twins := [boring.name for boring in self.borings if crowds[boring.at] > 1]:
            self.feedback.warn(
                f"of borings at one spot, the one with the poorest soil near the surface is read: {listed(twins)}"
            )

        def priority(reader: Reader) -> tuple[float, float, float]:
            finding = reader.read(0.0) if crowds[reader.boring.at] > 1 else None
            score = poorness(graphic(finding.bed)) if finding and finding.bed else None
            return -finding.value.rank if finding else math.inf, -(score or 0), -reader.boring.listed.depth

        return sorted((Reader(replace(boring, deepest=deepest), self.zone) for boring in self.borings), key=priority)

    def _check_ground(self, terrain: Terrain, has_borings: bool, *, on_grade: bool) -> None:
        name, warn = terrain.line.name, self.feedback.warn
        if self.dem and not terrain.has_ground:
            raise SoilclassError(f"the DEM has no value anywhere on {name}; check its extent and its CRS")
        if self.dem and (missing := terrain.levels.count(None)):
            warn(f"the DEM has no value on {max(1, round(100 * missing / len(terrain.levels)))}% of {name}")
        if self.dem and not terrain.line.has_grade:
            warn(f"{name} has no elevations, so it has no grade to set against the DEM, and no cut or fill")
        if on_grade and not self.dem and not has_borings:
            lack = "no boring has one; add them" if self.borings else "a survey has none; give a DEM (--dem)"
            raise SoilclassError(f"{name} has elevations, but {lack}, or ignore the line's (--ignore-z)")
        if on_grade and not self.dem and self.overlay:
            warn(f"the survey is not read below the grade of {name}, because there is no DEM to give the ground")

    def _check(self, route: Route) -> None:
        line, unit, warn = route.line, self.zone.unit, self.feedback.warn
        if self.overlay and not route.crossings:
            warn(f"{line.name} lies outside the survey, {self.overlay.survey.name}")
        if not any(reach.finding for reach in route.reaches):
            below = ", below the line's own elevations" if route.on_grade else ""
            what = "nothing tells of" if self.overlay else f"no boring within {route.radius:.4g} {unit} of it logs"
            warn(f"{line.name} is all unexplored: {what} the subgrade zone{below}")
        apart = median([abs(cut.first) for cut in route.cuts if cut.first is not None] or [0.0])
        if apart * unit.metres > _FAR_FROM_GROUND:
            warn(f"{line.name} runs about {apart:.0f} {unit} from the ground: check its elevations and their unit")
