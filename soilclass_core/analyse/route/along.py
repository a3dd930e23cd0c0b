"""The borings along the centrelines, from a site file that is too large to be read whole."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import cached_property

from ...base.feedback import Feedback
from ...classify.strata.attach import stored_likely
from ...classify.strata.evidence import Evidence
from ...classify.strata.specimen import Classification
from ...site.model import Hole, Site
from ..alignment import Alignment
from ..ground import Boring, Neighbours, left_out
from ..plane import Plane
from .nearest import candidates, nearest

_VOTERS = 200  # holes, which are enough to show whose terms a site is logged in

PartReader = Callable[[Collection[str]], Site]  # gives the rows of some boreholes


class _Stored(Neighbours):
    """Boreholes are read a batch at a time, when one is first asked for, with their stored likely groups."""

    def __init__(self, site: Site, read: PartReader, batches: Sequence[Collection[str]]) -> None:
        super().__init__(site)
        self._unread = (read(names).holes for names in batches)
        self._holes: dict[str, Hole] = {}

    def logged(self, hole: Hole) -> Hole:
        while hole.borehole_id not in self._holes and (batch := next(self._unread, None)) is not None:
            self._holes.update({each.borehole_id: each for each in batch})
        return self._holes.get(hole.borehole_id, hole)

    def classified(self, hole: Hole, *, uscs_only: bool) -> tuple[Hole, Sequence[Classification]]:
        found, tests = super().classified(hole, uscs_only=uscs_only)
        if not all(stratum.uscs for stratum in found.strata):
            found = found.with_log(found.borehole, stored_likely(found.strata, hole.strata), found.samples)
        return found, tests

    @cached_property
    def evidence(self) -> Evidence:
        evidence, holes = Evidence(), list(self._holes.values())
        for hole in holes[:: 1 + len(holes) // _VOTERS]:
            evidence.read(hole)
        return evidence


def borings_along(
    site: Site, read: PartReader, plane: Plane, lines: Sequence[Alignment], radius: float, feedback: Feedback
) -> list[Boring]:
    """Those in range, of a `site` that has only its boreholes.

    The ones that are nearest to some part of a line are read first, and the rest only if one of those says too little.
    """
    positions = plane.positions(site)
    left_out([hole.borehole_id for hole in site.holes if hole.borehole_id not in positions], "no position", feedback)
    names, points = list(positions), list(positions.values())
    near: set[str] = set()
    first: set[str] = set()
    for line in lines:
        for segment, found in candidates(line.segments, points, radius):
            stretches = nearest(found, segment.station, segment.station + segment.length, radius)
            first.update(names[each.key] for _, _, each in stretches if each)
            near.update([names[each.key] for each in found])
    near = near or set(names[:1])  # so that the route is unexplored, as on a small site, and not without borings
    stored = _Stored(site, read, (first, near - first))
    unit = site.unit
    return [Boring(unit, hole, positions[hole.borehole_id], stored) for hole in site.holes if hole.borehole_id in near]
