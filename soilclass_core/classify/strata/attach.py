"""Classes attach upward: from sample to stratum, and from stratum to borehole."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar

from ...base.feedback import Feedback
from ...base.units import Unit
from ...site.materials import ROCKS, SOILS, Material
from ...site.model import Hole, Site
from ...site.records import Borehole, HoleRow, Sample, Stratum, WaterEvent
from ..systems.symbols import parse_symbol
from ..systems.uscs import NO_CLASS
from .clues import Clues, clues_of
from .combine import has_limits, specimen
from .derive import Layer, derive_layers, is_derived, sample_words
from .description import Description, Practice, read_description
from .evidence import Evidence
from .likely import Estimate
from .logged import Logged, read_log
from .material import read_stratum, rockhead
from .shown import surface_stratum
from .specimen import Cells, Classification, classify_sample, graphic
from .stratum import class_of, derived_cells, logged_cells, with_results

_HAS_A_GROUP = frozenset(m.value for m in (Material.FILL, Material.RESIDUAL, Material.UNCLASSIFIED)) | SOILS
_SETTLED: dict[str | None, int] = {WaterEvent.LATER: 2, WaterEvent.COMPLETION: 1}
_ORPHAN = -(2**62)  # the fid of a borehole that only stands in for a missing one
_NO_CLUES = Clues(Description())
_ClueFinder = Callable[[Stratum, Description, Sequence[Sample]], Clues]
_Estimated = TypeVar("_Estimated", Stratum, Borehole)
_top = attrgetter("stratum.top")


class _Classed(NamedTuple):
    """A stratum with its class, before the rest of the site has been heard."""

    stored: Stratum | None
    stratum: Stratum
    clues: Clues


def classify_site(
    site: Site, *, feedback: Feedback | None = None, full: bool = True, evidence: Evidence | None = None
) -> Site:
    """The site with every result worked out afresh. Observations, row order and rows without a borehole are kept.

    It is quicker when not `full`: the samples then lack their reasons and such, and the site is not for storing.
    For some holes of a larger site, pass that site's `evidence`, which is brought up to date with them.
    """
    unit, evidence = site.unit, evidence or Evidence()
    holes = [*site.holes, *_orphans(site)]
    for hole in holes:
        evidence.read(hole)
    practice = evidence.practice(unit)
    done: dict[int, Any] = {}  # each row's new self, by the id of the old one
    classed = []
    for hole in (feedback or Feedback()).each(holes):
        strata, samples, _ = _classified(hole, unit, practice, full)
        done.update(zip(map(id, hole.samples), samples))
        evidence.learn(hole.borehole_id, [each.clues for each in strata], practice)
        classed.append(strata)
    added: list[Stratum] = []
    seen = set()
    for hole, strata in zip(holes, classed):
        finished = _finished(strata, evidence, practice)
        done[id(hole.borehole)] = _borehole(hole, finished, unit)
        if hole.borehole_id not in seen:  # two boreholes with one id share their rows
            done.update({id(each.stored): new for each, new in zip(strata, finished) if each.stored is not None})
            added += [new for each, new in zip(strata, finished) if each.stored is None]
            asked = [each.clues for each in strata if not each.stratum.uscs]
            evidence.note_answers(hole.borehole_id, practice, asked)
        seen.add(hole.borehole_id)
    return replace(
        site,
        boreholes=tuple(done[id(row)] for row in site.boreholes),
        samples=tuple(done[id(row)] for row in site.samples),
        strata=(*(done[id(row)] for row in site.strata if id(row) in done), *added),
    )


def site_evidence(site: Site) -> Evidence:
    """The evidence of a site, which need not be classified. Only the holes that have tests are worked through."""
    evidence, unit = Evidence(), site.unit
    holes = [*site.holes, *_orphans(site)]
    for hole in holes:
        evidence.read(hole)
    practice = evidence.practice(unit)
    for hole in holes:
        if any(_is_tested(sample, hole) for sample in hole.samples):
            strata, *_ = _classified(_with_telling_samples(hole), unit, practice, False, True)
            evidence.learn(hole.borehole_id, [each.clues for each in strata], practice)
    return evidence


def _is_tested(sample: Sample, hole: Hole) -> bool:
    graded = sample.fines is not None or sample.sand is not None or (hole.gradings and sample.sample_id in hole.curves)
    return bool(graded) or has_limits(sample)


def _with_telling_samples(hole: Hole) -> Hole:
    """The others matter only where strata are derived from them, or where their N tells rock from residual soil."""
    if not hole.strata or any(stratum.derived or read_stratum(stratum).material in ROCKS for stratum in hole.strata):
        return hole
    return replace(hole, samples=tuple(s for s in hole.samples if s.description or _is_tested(s, hole)))


def classify_hole(hole: Hole, unit: Unit, *, full: bool = True, evidence: Evidence | None = None) -> Hole:
    """One hole as `classify_site` gives it, if `evidence` is its site's. Without that it is taken for a whole site."""
    return hole_with_tests(hole, unit, full=full, evidence=evidence)[0]


def hole_with_tests(
    hole: Hole, unit: Unit, *, full: bool, uscs_only: bool = False, evidence: Evidence | None
) -> tuple[Hole, list[Classification]]:
    """The same, with what was read from each of its samples."""
    alone = evidence is None
    if evidence is None:
        evidence = Evidence()
        evidence.read(hole)
    practice = evidence.practice(unit)
    strata, samples, tests = _classified(hole, unit, practice, full, uscs_only, teaches=alone)
    if alone:
        evidence.learn(hole.borehole_id, [each.clues for each in strata], practice)
    finished = _finished(strata, evidence, practice)
    return hole.with_log(_borehole(hole, finished, unit), finished, samples), tests


def with_stored_likely(part: Site, stored: Site) -> Site:
    """Some holes of a site, classified alone, with the likely groups that were stored from all of its evidence."""
    strata, boreholes = stored_likely(part.strata, stored.strata), stored_likely(part.boreholes, stored.boreholes)
    return replace(part, strata=strata, boreholes=boreholes)


def stored_likely(rows: Sequence[_Estimated], stored: Sequence[_Estimated]) -> tuple[_Estimated, ...]:
    known = {(row.fid, row.material): row for row in stored if row.likely_uscs and not row.uscs}
    pairs = ((row, None if row.uscs else known.get((row.fid, row.material))) for row in rows)
    return tuple(row.updated(**_likely_of(old)) if old else row for row, old in pairs)


def _likely_of(row: Stratum | Borehole) -> Cells:
    return {name: getattr(row, name) for name in Estimate._fields} if row.likely_uscs else {}


def classify_samples(hole: Hole, unit: Unit, evidence: Evidence | None = None) -> list[Classification]:
    """The class of each of a hole's samples, in the light of its stratum and its neighbours."""
    return _classes(hole, read_log(hole, unit, (evidence or Evidence()).practice(unit)), unit, True)


def _classified(
    hole: Hole, unit: Unit, practice: Practice, full: bool, uscs_only: bool = False, *, teaches: bool = True
) -> tuple[list[_Classed], list[Sample], list[Classification]]:
    """Unless its tests are to teach the site's evidence, only the strata that lack a class are given clues."""
    logged = read_log(hole, unit, practice)
    classes = _classes(hole, logged, unit, full, uscs_only)
    samples = [with_results(old, new.cells()) for old, new in zip(hole.samples, classes)]
    tests = dict(zip(map(id, samples), classes))

    def clues(stratum: Stratum, words: Description, held: Sequence[Sample]) -> Clues:
        return _clues(stratum, words, held, tests, unit) if teaches or not stratum.uscs else _NO_CLUES

    return sorted(_strata(hole, logged, samples, clues, unit), key=_top), samples, classes


def _orphans(site: Site) -> tuple[Hole, ...]:
    """Holes for the rows whose borehole is missing."""
    rows: tuple[HoleRow, ...] = (*site.strata, *site.samples)
    missing = {row.borehole_id for row in rows} - {borehole.borehole_id for borehole in site.boreholes}
    if not missing:
        return ()
    stand_ins = tuple(Borehole(borehole_id=name, fid=_ORPHAN) for name in sorted(missing))
    return replace(site, boreholes=stand_ins).holes


def _classes(hole: Hole, logged: Logged, unit: Unit, full: bool, uscs_only: bool = False) -> list[Classification]:
    strata, words, _, hosts, practice = logged
    together: dict[int | None, list[Sample]] = {}
    for sample, host in zip(hole.samples, hosts):
        together.setdefault(host, []).append(sample)
    found, curves, ratio = [], hole.curves, hole.borehole.energy_ratio
    for sample, host in zip(hole.samples, hosts):
        tests, curve, notes = specimen(sample, together[host], curves)
        symbol = None if host is None else parse_symbol(strata[host].logged_uscs) or words[host].symbol
        material = None if host is None else graphic(symbol, words[host].material)
        found.append(
            classify_sample(
                tests,
                curve,
                symbol,
                host=material,
                unit=unit,
                energy_ratio=ratio,
                notes=notes,
                full=full,
                uscs_only=uscs_only,
                practice=practice,
            )
        )
    return found


def _strata(hole: Hole, known: Logged, samples: Sequence[Sample], clues: _ClueFinder, unit: Unit) -> list[_Classed]:
    stored = [stratum for stratum in hole.strata if stratum.derived and is_derived(stratum)]
    held: list[list[Sample]] = [[] for _ in known.strata]
    for sample, host in zip(samples, known.hosts):
        if host is not None:
            held[host].append(sample)
    strata = []
    for logged, words, group, own in zip(known.strata, known.words, known.groups, held):
        telling = [sample for sample in own if sample.uscs or sample.notes] if own else own  # others give no class
        new = with_results(logged, logged_cells(logged, words, group, telling, hole, unit))
        strata.append(_Classed(logged, new, clues(new, words, own)))
    if (known.strata and not stored) or hole.borehole.fid == _ORPHAN:
        return strata + [_Classed(old, old, _NO_CLUES) for old in stored]
    spans = [(stratum.top, hole.base_of(stratum)) for stratum in known.strata]
    layers = derive_layers(samples, hole.borehole.total_depth, spans, unit)
    for old, layer in zip(_reused(stored, layers), layers):
        words = read_description(sample_words(layer.samples))
        new = with_results(old or Stratum.of({"borehole_id": hole.borehole_id}), derived_cells(layer.samples, words))
        new = new.updated(top=layer.top, base=layer.base)
        strata.append(_Classed(old, new, clues(new, words, layer.samples)))
    return strata


def _clues(
    stratum: Stratum, words: Description, samples: Sequence[Sample], tests: Mapping[int, Classification], unit: Unit
) -> Clues:
    """`tests` has what was read from each sample, by its `id`."""
    if stratum.uscs and not stratum.lab_uscs and not [s for s in samples if s.notes and NO_CLASS in s.notes]:
        return _NO_CLUES  # it needs no estimate, and has no test that would help another
    if stratum.material in _HAS_A_GROUP or parse_symbol(stratum.material):
        return clues_of(stratum, words, samples, [tests[id(sample)] for sample in samples], unit)
    return _NO_CLUES


def _reused(stored: Sequence[Stratum], layers: Sequence[Layer]) -> list[Stratum | None]:
    """The stored row that each layer takes over: the one that starts where it does, or else the nearest spare one."""
    spare, same = list(stored), []
    for layer in layers:
        index = next((index for index, stratum in enumerate(spare) if stratum.top == layer.top), None)
        same.append(None if index is None else spare.pop(index))
    for index, layer in enumerate(layers):
        if same[index] is None and spare:
            distances = [abs(stratum.top - layer.top) for stratum in spare]
            same[index] = spare.pop(distances.index(min(distances)))
    return same


def _finished(strata: Sequence[_Classed], evidence: Evidence, practice: Practice) -> list[Stratum]:
    return [new if new.uscs else _with_likely(new, evidence.estimate(clues, practice)) for _, new, clues in strata]


def _with_likely(stratum: Stratum, estimate: Estimate) -> Stratum:
    likely, possible, reason = estimate
    return stratum.updated(likely_uscs=likely, possible_uscs=possible, likely_reason=reason) if likely else stratum


def _borehole(hole: Hole, strata: Sequence[Stratum], unit: Unit) -> Borehole:
    shown = surface_stratum(strata)
    if shown is None:
        cells: Cells = {"material": (Material.UNCLASSIFIED if hole.samples else Material.UNLOGGED).value}
    else:
        cells = {**class_of(shown), **_likely_of(shown)}
        cells["notes"] = f"{'derived stratum' if shown.derived else 'stratum'} at {shown.top:g} {unit}"
    cells["rock_depth"] = rockhead(hole, strata, unit)
    levels = [(-_SETTLED.get(reading.event, 0), reading.depth) for reading in hole.water if reading.depth is not None]
    cells["water_depth"] = min(levels)[1] if levels else None
    return with_results(hole.borehole, cells)
