"""Classes attach upward: from sample to stratum, and from stratum to borehole."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

from ..base.feedback import Feedback
from ..base.units import Unit
from ..site.materials import ROCKS, Material
from ..site.model import Hole, Site
from ..site.records import Borehole, HoleRow, Sample, Stratum, WaterEvent
from ..site.results import Basis, Classed
from ..site.schema import columns
from .combine import specimen
from .derive import Layer, derive_layers, is_derived
from .material import infer_material
from .names import parse_group
from .ratings import poorness
from .specimen import Cells, Classification, classify_sample, graphic, group_cells
from .symbols import agree, parse_symbol
from .uscs import NO_CLASS

R = TypeVar("R", bound=HoleRow)

_CLASS_COLUMNS = tuple(column.name for column in columns(Classed) if column.name != "notes")
_RESULTS = {row.table: {c.name for c in columns(row) if c.result} for row in (Borehole, Stratum, Sample)}
_COVER = (Material.TOPSOIL, Material.ASPHALT, Material.CONCRETE, Material.WATER, Material.VOID, Material.NO_RECOVERY)
_SETTLED: dict[str | None, int] = {WaterEvent.LATER: 2, WaterEvent.COMPLETION: 1}
_ORPHAN = -(2**62)  # the fid of a borehole that only stands in for a missing one


class _Logged(NamedTuple):
    strata: list[Stratum]  # a hole's strata, without the derived ones
    described: list[str | None]  # the material that the words of each suggest
    hosts: list[int | None]  # for each of the hole's samples, the index of its stratum


def classify_site(site: Site, *, feedback: Feedback | None = None, full: bool = True) -> Site:
    """The site with every result worked out afresh. Observations, row order and rows without a borehole are kept.

    It is quicker when not `full`: the samples then lack their reasons and such, and the site is not for storing.
    """
    unit = site.unit
    done: dict[int, Any] = {}  # each row's new self, by the id of the old one
    added: list[Stratum] = []
    seen = set()
    for hole in (feedback or Feedback()).each([*site.holes, *_orphans(site)]):
        logged = _logged(hole)
        found = zip(hole.samples, _classes(hole, logged, unit, full))
        samples = [_with_results(old, new.cells()) for old, new in found]
        done.update(zip(map(id, hole.samples), samples))
        strata = _strata(hole, logged, samples, unit)
        if hole.borehole_id not in seen:  # two boreholes with one id share their rows
            done.update({id(old): new for old, new in strata if old is not None})
            added += [new for old, new in strata if old is None]
        seen.add(hole.borehole_id)
        done[id(hole.borehole)] = _borehole(hole, sorted((new for _, new in strata), key=lambda s: s.top), unit)
    return replace(
        site,
        boreholes=tuple(done[id(row)] for row in site.boreholes),
        samples=tuple(done[id(row)] for row in site.samples),
        strata=(*(done[id(row)] for row in site.strata if id(row) in done), *added),
    )


def _orphans(site: Site) -> tuple[Hole, ...]:
    """Holes for the rows whose borehole is missing."""
    rows: tuple[HoleRow, ...] = (*site.strata, *site.samples)
    missing = {row.borehole_id for row in rows} - {borehole.borehole_id for borehole in site.boreholes}
    if not missing:
        return ()
    stand_ins = tuple(Borehole(borehole_id=name, fid=_ORPHAN) for name in sorted(missing))
    return replace(site, boreholes=stand_ins).holes


def classify_samples(hole: Hole, unit: Unit) -> list[Classification]:
    """The class of each of a hole's samples, in the light of its stratum and its neighbours."""
    return _classes(hole, _logged(hole), unit, True)


def _classes(hole: Hole, logged: _Logged, unit: Unit, full: bool) -> list[Classification]:
    strata, described, hosts = logged
    together: dict[int | None, list[Sample]] = {}
    for sample, host in zip(hole.samples, hosts):
        together.setdefault(host, []).append(sample)
    ratio, found = hole.borehole.energy_ratio, []
    for sample, host in zip(hole.samples, hosts):
        tests, curve, notes = specimen(sample, together[host], hole.curves)
        symbol = None if host is None else strata[host].logged_uscs
        material = None if host is None else graphic(parse_symbol(symbol), described[host])
        found.append(
            classify_sample(tests, curve, symbol, host=material, unit=unit, energy_ratio=ratio, notes=notes, full=full)
        )
    return found


def _logged(hole: Hole) -> _Logged:
    strata = [stratum for stratum in hole.strata if not is_derived(stratum)]
    return _Logged(strata, [_described(s.description, s.legend, s.logged_uscs) for s in strata], _hosts(hole, strata))


def _hosts(hole: Hole, strata: Sequence[Stratum]) -> list[int | None]:
    """A sample belongs to the stratum that holds its middle. A contact belongs to the stratum below it."""
    spans = [(index, stratum.top, hole.base_of(stratum)) for index, stratum in enumerate(strata)][::-1]
    hosts: list[int | None] = []
    for sample in hole.samples:
        middle = (
            round((sample.top + sample.base) * 5e5) / 1e6 if sample.base and sample.base > sample.top else sample.top
        )
        for index, top, base in spans:
            if top <= middle <= base:
                hosts.append(index)
                break
        else:
            hosts.append(None)
    return hosts


@lru_cache(maxsize=20_000)
def _described(description: str | None, legend: str | None, logged: str | None) -> str | None:
    """A word such as FILL in the symbol column is a legend code."""
    return infer_material(description, logged if logged and not legend and not parse_symbol(logged) else legend)


def _strata(hole: Hole, known: _Logged, samples: Sequence[Sample], unit: Unit) -> list[tuple[Stratum | None, Stratum]]:
    """Each stratum as it was stored, or None, and as it is now."""
    logged, described, hosts = known
    stored = [stratum for stratum in hole.strata if stratum.derived and is_derived(stratum)]
    held: list[list[Sample]] = [[] for _ in logged]
    for sample, host in zip(samples, hosts):
        if host is not None:
            held[host].append(sample)
    strata: list[tuple[Stratum | None, Stratum]] = [
        (old, _with_results(old, _logged_cells(old, words, own))) for old, words, own in zip(logged, described, held)
    ]
    if (logged and not stored) or hole.borehole.fid == _ORPHAN:
        return strata + [(old, old) for old in stored]
    spans = [(stratum.top, hole.base_of(stratum)) for stratum in logged]
    layers = derive_layers(samples, hole.borehole.total_depth, spans, unit)
    for old, layer in zip(_reused(stored, layers), layers):
        new = _with_results(old or Stratum.of({"borehole_id": hole.borehole_id}), _derived_cells(layer.samples))
        strata.append((old, new.updated(top=layer.top, base=layer.base)))
    return strata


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


def _governing(samples: Sequence[Sample]) -> Sample:
    """A sample of the commonest symbol, or of the poorer in a tie; of those, one with the commonest name."""
    if len(samples) == 1:
        return samples[0]
    symbols, names = Counter(s.uscs for s in samples), Counter(s.uscs_name for s in samples)
    return max(samples, key=lambda s: (symbols[s.uscs], poorness(s.uscs) or 0, names[s.uscs_name], bool(s.aashto)))


def _class_of(record: Classed) -> Cells:
    values = vars(record)
    return {name: values[name] for name in _CLASS_COLUMNS if name in values}


def _from_laboratory(tested: Sequence[Sample]) -> tuple[Cells, list[str]]:
    sample = _governing(tested)
    notes = [f"class of sample {sample.sample_id}" + (f" ({sample.notes})" if sample.notes else "")]
    if others := list(dict.fromkeys(str(s.uscs) for s in tested if s.uscs != sample.uscs)):
        notes.append(f"other samples tested as {', '.join(others)}")
    return {**_class_of(sample), "lab_uscs": sample.uscs}, notes


@lru_cache(maxsize=1024)
def _logged_class(logged: str | None) -> Mapping[str, Any]:
    group = parse_group(logged)
    return {name: value for name, value in group_cells(group).items() if name in _CLASS_COLUMNS} if group else {}


def _logged_cells(stratum: Stratum, described: str | None, samples: Sequence[Sample]) -> Cells:
    """The laboratory governs, then the stratum's own symbol, then its samples' visual classes, then its description."""
    logged = _logged_class(stratum.logged_uscs)
    tested = [sample for sample in samples if sample.basis == Basis.LABORATORY]
    cells: Cells = dict(logged)
    notes = []
    if tested and (logged.get("uscs") or described) in ("PT", Material.PEAT):
        cells["lab_uscs"], cells["disagrees"] = _governing(tested).uscs, True  # USBR 5000 8.1: no test overrules peat
        notes.append(f"logged as peat, but a sample tested as {cells['lab_uscs']}")
    elif tested:
        cells, notes = _from_laboratory(tested)
        if logged:
            cells["disagrees"] = not agree(parse_symbol(cells["uscs"]) or "", logged["uscs"])
            notes[:0] = [f"logged as {logged['uscs']}, tested as {cells['uscs']}"] * cells["disagrees"]
    elif not logged and (seen := [sample for sample in samples if sample.uscs]):
        sample = _governing(seen)
        cells, notes = _class_of(sample), [f"visual class of sample {sample.sample_id}"]
    if not tested and (partial := next((s for s in samples if s.notes and NO_CLASS in s.notes), None)):
        notes.append(f"sample {partial.sample_id}: {partial.notes}")
    if stratum.logged_uscs and not logged and not described:
        notes.append(f'the logged symbol "{stratum.logged_uscs}" is not a USCS symbol')
    if described and "uscs" not in cells:
        cells["basis"] = Basis.INFERRED.value
    cells["material"] = graphic(parse_symbol(cells.get("uscs")), described) or Material.UNCLASSIFIED.value
    cells["derived"], cells["notes"] = False, "; ".join(notes) or None
    return cells


def _derived_cells(samples: Sequence[Sample]) -> Cells:
    tested = [sample for sample in samples if sample.basis == Basis.LABORATORY]
    cells, notes = _from_laboratory(tested) if tested else (_class_of(_governing(samples)), [])
    compared = [sample.disagrees for sample in tested if sample.disagrees is not None]
    cells["disagrees"] = any(compared) if compared else None
    source = f"sample {samples[0].sample_id}" if len(samples) == 1 else f"{len(samples)} samples"
    cells["derived"], cells["notes"] = True, "; ".join([f"derived from {source}", *notes])
    return cells


def _borehole(hole: Hole, strata: Sequence[Stratum], unit: Unit) -> Borehole:
    """A borehole shows its top soil below topsoil and pavement."""
    shown = next((s for s in strata if s.material not in _COVER), strata[0] if strata else None)
    if shown is None:
        cells: Cells = {"material": (Material.UNCLASSIFIED if hole.samples else Material.UNLOGGED).value}
    else:
        cells = _class_of(shown)
        cells["notes"] = f"{'derived ' * bool(shown.derived)}stratum at {shown.top:g} {unit}"
    cells["rock_depth"] = next((stratum.top for stratum in strata if stratum.material in ROCKS), None)
    levels = [(-_SETTLED.get(reading.event, 0), reading.depth) for reading in hole.water if reading.depth is not None]
    cells["water_depth"] = min(levels)[1] if levels else None
    return _with_results(hole.borehole, cells)


def _with_results(record: R, cells: Cells) -> R:
    """The record's observations with these results, and none that it had before."""
    stale, values = _RESULTS[record.table], vars(record)
    fresh = record.of(values)
    for name in stale.intersection(values).difference(cells):
        del vars(fresh)[name]
    vars(fresh).update(cells)
    return fresh
