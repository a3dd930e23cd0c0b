"""Sieve and hydrometer readings, as curves."""

from __future__ import annotations

from itertools import accumulate
from typing import NamedTuple

from ..batch import Tally
from .context import Context, converted, number
from .document import Node

GRADING = "ParticleSizeTest"


class Point(NamedTuple):
    size: float  # mm
    passing: float | None
    id: str


def curves(context: Context, tally: Tally, procedure: Node) -> list[list[Point]]:
    """Where the sieves start again and a size has a second value, so does the curve."""
    sieves = [*procedure.all("sieveAnalysis/*/gradingData/*"), *procedure.all("gradingData/*")]
    sieved = _points(context, sieves, "percentPassing") or _from_retained(context, tally, procedure, sieves)
    settled = _points(context, procedure.all("hydrometer/*/sedimentationData/*"), "percentPassing")
    if context.own:
        return [sieved + settled] if sieved or settled else []
    found = [sieved]
    if len({point.size for point in sieved}) < len({point[:2] for point in sieved}):
        coarsest_first = sieved[0].size > sieved[1].size
        starts = [i for i in range(1, len(sieved)) if (sieved[i].size > sieved[i - 1].size) == coarsest_first]
        found = [sieved[start:end] for start, end in zip([0, *starts], [*starts, len(sieved)])]
    found[0] = found[0] + settled
    return [list({point[:2]: point for point in curve}.values()) for curve in found if curve]


def _points(context: Context, readings: list[Node], measure: str) -> list[Point]:
    points = []
    for reading in readings:
        size = reading.first("particleSize", "particleDiameter")
        millimetres = converted(number(size.text) or 0.0, size.get("uom"), "mm")
        if millimetres and number(size.text) is not None:
            percent = context.quantity(reading.first(measure), "%")
            if percent is not None or context.own:
                size.take()
                reading.words("sieveNumber")  # another name for its size
                points.append(Point(context.tidy(millimetres), percent, reading.id))
    return points


def _from_retained(context: Context, tally: Tally, procedure: Node, sieves: list[Node]) -> list[Point]:
    """DIGGS means all that is coarser. A percentage that falls down the stack can only be that of its own sieve."""
    points = sorted(_points(context, sieves, "percentRetained"), reverse=True)
    retained = [point.passing or 0.0 for point in points]
    if retained != sorted(retained) and sum(retained) <= 100.5:
        context.warn(tally, procedure, "percentRetained is not a running total, so it was read as that of each sieve")
        retained = list(accumulate(retained))
    return [point._replace(passing=max(0.0, round(100 - total, 6))) for point, total in zip(points, retained)]
