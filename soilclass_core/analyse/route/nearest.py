"""Dividing a line by the nearest point within a radius, exactly and without sampling.

Along a straight, the squared distance to each point is a parabola. The nearest point is their lower envelope.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ...gis.layer import Point
from ..alignment import Alignment, Segment

_TIE = 0.01  # of the site's unit: points as alike as this are equally near, whatever noise a projection has added


class Candidate(NamedTuple):
    station: float  # of the foot of its perpendicular on the straight, produced if need be
    offset: float
    key: int  # its place among the points; of two that are equally near, the first is the nearest


def candidates(
    segments: Sequence[Segment], points: Sequence[Point], radius: float
) -> Iterator[tuple[Segment, list[Candidate]]]:
    """Each segment in turn, with the points that may be in range of it, in order of station."""

    def halves(run: Sequence[Segment], keys: Sequence[int]) -> Iterator[tuple[Segment, list[Candidate]]]:
        xs, ys, _ = zip(*(vertex for segment in run for vertex in (segment.start, segment.end)))
        west, south, east, north = min(xs) - radius, min(ys) - radius, max(xs) + radius, max(ys) + radius
        keys = [key for key in keys if west < points[key][0] < east and south < points[key][1] < north]
        if len(run) > 1:
            yield from halves(run[: len(run) // 2], keys)
            yield from halves(run[len(run) // 2 :], keys)
            return
        places = ((*run[0].locate(points[key]), key) for key in keys)
        near = [Candidate(run[0].station + along, abs(off), key) for along, off, key in places if abs(off) < radius]
        yield run[0], sorted(near)

    return halves(segments, range(len(points)))


def nearest(
    found: Sequence[Candidate], start: float, end: float, radius: float
) -> Iterator[tuple[float, float, Candidate | None]]:
    """The stretches from `start` to `end` of one straight, each with its nearest candidate, or None out of range."""
    at = start
    envelope = _envelope(found)
    for (begins, candidate), ends in zip(envelope, [*(begins for begins, _ in envelope[1:]), math.inf]):
        half = math.sqrt(radius**2 - candidate.offset**2)
        low, high = max(at, begins, candidate.station - half), min(end, ends, candidate.station + half)
        if high > low:
            if low > at:
                yield at, low, None
            yield low, high, candidate
            at = high
    if at < end:
        yield at, end, None


def along(lines: Sequence[Alignment], radius: float, positions: Mapping[str, Point]) -> tuple[set[str], set[str]]:
    """The names of those that are nearest to some part of a line, and of the others that may be in range of one."""
    names, points = list(positions), list(positions.values())
    first, near = set[str](), set[str]()
    for line in lines:
        for segment, found in candidates(line.segments, points, radius):
            stretches = nearest(found, segment.station, segment.station + segment.length, radius)
            first.update(names[each.key] for _, _, each in stretches if each)
            near.update([names[each.key] for each in found])
    return first, near - first


def _envelope(found: Sequence[Candidate]) -> list[tuple[float, Candidate]]:
    """The candidates that are nearest somewhere, each with the station from which it is."""
    envelope: list[tuple[float, Candidate]] = []
    for new in found:
        begins = -math.inf
        while envelope and (begins := _takeover(envelope[-1][1], new)) <= envelope[-1][0]:
            envelope.pop()
        if begins < math.inf:
            envelope.append((begins if envelope else -math.inf, new))
    return envelope


def _takeover(old: Candidate, new: Candidate) -> float:
    apart = new.station - old.station
    if apart < _TIE and abs(new.offset - old.offset) < _TIE:
        return -math.inf if new.key < old.key else math.inf
    if not apart:
        return -math.inf if new.offset < old.offset else math.inf
    return (old.station + new.station) / 2 + (new.offset**2 - old.offset**2) / (2 * apart)
