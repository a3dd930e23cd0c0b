"""Tests that a laboratory made on two samples of the same soil: the grading on a bulk bag, the limits on a jar."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ...site.model import Curve
from ...site.records import Sample
from ..systems.assumed import Assumed

_LIMITS = ("ll", "pl", "pi", "nonplastic", "ll_oven")
_SIZES = ("gravel", "sand", "fines", "cobbles", "boulders", "d10", "d30", "d60", "cu", "cc")

Specimen = tuple[Sample, Curve, tuple[str, ...]]  # with notes


def has_limits(sample: Sample) -> bool:
    return sample.ll is not None or sample.pl is not None or sample.pi is not None or bool(sample.nonplastic)


def specimen(sample: Sample, neighbours: Sequence[Sample], curves: Mapping[str, Curve]) -> Specimen:
    """A sample's tests, with the half that it lacks from the nearest of `neighbours` whose depths meet its own."""
    curve = curves.get(sample.sample_id, ())
    graded = bool(curve) or sample.fines is not None
    if graded == has_limits(sample):
        return sample, curve, ()
    donors = [
        other
        for other in neighbours
        if _meet(sample, other)
        and (has_limits(other) if graded else other.fines is not None or other.sample_id in curves)
        and (not sample.logged_uscs or not other.logged_uscs or sample.logged_uscs == other.logged_uscs)
    ]
    if not donors:
        return sample, curve, ()
    donor = min(donors, key=lambda other: abs(other.top - sample.top))
    if graded:
        return _with(sample, donor, _LIMITS), curve, (Assumed.LIMITS_OF_NEIGHBOUR.format(donor.sample_id),)
    note = Assumed.GRADING_OF_NEIGHBOUR.format(donor.sample_id)
    return _with(sample, donor, _SIZES), curves.get(donor.sample_id, ()), (note,)


def pairings(samples: Sequence[Sample], curves: Mapping[str, Curve]) -> list[Specimen]:
    """Every grading of a stratum with every set of its limits, whatever their depths."""
    with_limits = list(filter(has_limits, samples))
    return [
        (
            _with(graded, other, _LIMITS),
            curves.get(graded.sample_id, ()),
            (Assumed.TWO_DEPTHS.format(graded.sample_id, other.sample_id),),
        )
        for graded in samples
        if graded.fines is not None or graded.sample_id in curves
        for other in with_limits
    ]


def _with(sample: Sample, donor: Sample, names: Sequence[str]) -> Sample:
    return sample.updated(**{name: getattr(donor, name) for name in names})


def _meet(one: Sample, other: Sample) -> bool:
    """Whether they start together or one starts inside the other. Samples that only touch end to end do not."""
    upper, lower = (one, other) if one.top <= other.top else (other, one)
    return lower.top == upper.top or (upper.base is not None and lower.top < upper.base)
