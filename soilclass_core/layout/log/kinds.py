"""The kinds of hole, which take different columns and titles."""

from __future__ import annotations

import re
from collections.abc import Sequence
from enum import Enum

from ...site.investigation import TestResult
from ...site.model import Hole
from ...site.quantities import Quantity, SoundingKind, TestKind
from ...site.records import Sample, Sampler
from ..marks import sampler_of

_PIT = re.compile(r"TP|IP|OP|TT|VE|(\w+ )*(pit|trench)", re.IGNORECASE)  # the first five are AGS codes
_IN_PLACE = (
    *(TestKind.FIELD_VANE, TestKind.FIELD_PENETROMETER, TestKind.FIELD_CBR),
    *(TestKind.FIELD_DENSITY, TestKind.FIELD_PERMEABILITY, TestKind.SOAKAWAY),
)
_OF_ROCK = (Quantity.FRACTURE_INDEX, Quantity.FRACTURE_SPACING)
_SERIES = 15
_TESTED = ("blows", "logged_n", "recovery", "moisture", "ll", "fines")
_KNOWN_TESTS = {kind.value for kind in TestKind}
_SOUNDING_TITLES: dict[str | None, str] = {
    SoundingKind.DYNAMIC_CONE.value: "Dynamic cone test",
    SoundingKind.DYNAMIC_PROBE.value: "Dynamic probe test",
    SoundingKind.CONE.value: "Cone penetration test",
}


class HoleKind(str, Enum):
    BORING = "boring"
    PIT = "pit"
    CORED = "cored"
    SOUNDING = "sounding"  # or a place where nothing but a test was made


def kind_of(hole: Hole) -> HoleKind:
    if _is_pit(hole) and (hole.strata or not hole.readings):
        return HoleKind.PIT
    if not hole.samples and (hole.readings or (tests_in_place(hole) and not hole.strata and not hole.pipes)):
        return HoleKind.SOUNDING
    runs = (s for s in hole.samples if s.recovery is not None or s.rqd is not None)
    if any(sampler_of(run) is Sampler.CORE for run in runs):
        return HoleKind.CORED
    return HoleKind.CORED if any(i.quantity in _OF_ROCK for i in hole.intervals) else HoleKind.BORING


def _is_pit(hole: Hole) -> bool:
    """A boring that was started in a pit may have that pit's size."""
    if _PIT.fullmatch(hole.borehole.hole_type or ""):
        return True
    length = hole.borehole.pit_length
    return bool(length and hole.depth <= 2 * length and not any(s.blows or s.recovery for s in hole.samples))


def sounding_title(hole: Hole) -> str:
    if not hole.readings:
        return "Field test"
    first, *others = {reading.test for reading in hole.readings}
    return "Soundings" if others else _SOUNDING_TITLES.get(first, "Sounding")


def tests_in_place(hole: Hole) -> list[TestResult]:
    """A kind of test that we do not know counts as one if it names no sample."""
    return [t for t in hole.tests if t.test in _IN_PLACE or not (t.sample_id or t.test in _KNOWN_TESTS)]


def sample_series(hole: Hole) -> dict[float, list[Sample]]:
    """By depth, the untested samples of which there are many at one depth, such as those of gas from a well. Beside
    the log they would push every other sample far from its place."""
    if len(hole.samples) - len({sample.top for sample in hole.samples}) < _SERIES - 1:
        return {}
    untested: dict[float, list[Sample]] = {}
    for sample in hole.samples:
        if not sample.uscs and all(getattr(sample, name) is None for name in _TESTED):
            untested.setdefault(sample.top, []).append(sample)
    return {top: samples for top, samples in untested.items() if len(samples) >= _SERIES}


def placed_samples(hole: Hole) -> Sequence[Sample]:
    """Those that stand at their depths."""
    listed = {id(sample) for series in sample_series(hole).values() for sample in series}
    return [sample for sample in hole.samples if id(sample) not in listed] if listed else hole.samples


def has_log(hole: Hole) -> bool:
    """Whether anything was recorded down the hole, or said of a hole that was made."""
    rows = (hole.strata, hole.samples, hole.water, hole.remarks, hole.pipes, hole.backfill, hole.readings)
    drilling = (interval for interval in hole.intervals if interval.quantity != Quantity.METHOD)
    return bool(any(rows) or any(drilling) or tests_in_place(hole) or (hole.depth and hole.borehole.remarks))
