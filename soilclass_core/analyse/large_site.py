"""The borings that a job needs, from a site file that is too large to be read whole."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cached_property

from ..base.feedback import Feedback
from ..classify.strata.attach import stored_likely
from ..classify.strata.evidence import Evidence
from ..classify.strata.specimen import Classification
from ..gis.layer import Point
from ..site.model import Hole, Site
from .ground import Boring, Neighbours, positions_of
from .plane import Plane

_VOTERS = 200  # holes, which are enough to show whose terms a site is logged in

PartReader = Callable[[Collection[str]], Site]  # gives the rows of some boreholes
Chooser = Callable[[Mapping[str, Point]], Sequence[Collection[str]]]  # from their positions, batches of boreholes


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


def chosen_borings(site: Site, read: PartReader, choose: Chooser, plane: Plane, feedback: Feedback) -> list[Boring]:
    """Of a `site` that has only its boreholes. Never none, so that ground far from them all is unexplored."""
    positions = positions_of(site, plane, feedback)
    batches = [batch for batch in choose(positions) if batch] or [list(positions)[:1]]
    chosen, stored, unit = set[str]().union(*batches), _Stored(site, read, batches), site.unit
    return [
        Boring(unit, hole, positions[hole.borehole_id], stored) for hole in site.holes if hole.borehole_id in chosen
    ]
