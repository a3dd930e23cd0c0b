"""The class of one stratum, from its samples and from what its logger wrote."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, TypeVar

from ...base.units import Unit
from ...site.materials import SOILS, Material
from ...site.model import Hole
from ...site.records import Borehole, HoleRow, Sample, Stratum
from ...site.results import Basis, Classed
from ...site.schema import columns
from ..construction.ratings import poorness, ratings
from ..systems.names import Group, listed
from ..systems.symbols import agree, parse_symbol
from ..systems.uscs import NO_CLASS
from .combine import pairings
from .description import Description, allows, soils_of
from .specimen import Cells, classify_sample, graphic, group_cells

R = TypeVar("R", bound=HoleRow)

ORGANIC_GROUND = "OH"  # what peaty or soft organic ground is rated as, unless its own group is poor already
_CLASS_COLUMNS = tuple(column.name for column in columns(Classed) if column.name != "notes")
_RESULTS = {row.table: {c.name for c in columns(row) if c.result} for row in (Borehole, Stratum, Sample)}
_LABORATORY, _PEATS = Basis.LABORATORY.value, ("PT", Material.PEAT)
_MATRIX = (Material.CLAY, Material.SILT)  # whose limits are those of the whole stratum, and not of a seam in it
_POOR = ("OL", "OH", "CH", "PT")


def _governing(samples: Sequence[Sample]) -> Sample:
    """A sample of the commonest symbol, or of the poorer in a tie; of those, one with the commonest name."""
    if len(samples) == 1:
        return samples[0]
    symbols, names = Counter(s.uscs for s in samples), Counter(s.uscs_name for s in samples)
    return max(samples, key=lambda s: (symbols[s.uscs], poorness(s.uscs) or 0, names[s.uscs_name], bool(s.aashto)))


def class_of(record: Classed) -> Cells:
    values = record.__dict__
    return {name: values[name] for name in _CLASS_COLUMNS if name in values}


def _from_laboratory(tested: Sequence[Sample]) -> tuple[Cells, list[str]]:
    sample = _governing(tested)
    cells = class_of(sample)
    cells["lab_uscs"] = sample.uscs
    notes = [f"class of sample {sample.sample_id}" + (f" ({sample.notes})" if sample.notes else "")]
    if len(tested) > 1 and (others := list(dict.fromkeys(str(s.uscs) for s in tested if s.uscs != sample.uscs))):
        notes.append(f"other samples tested as {', '.join(others)}")
    return cells, notes


def _from_pairs(samples: Sequence[Sample], hole: Hole, unit: Unit) -> tuple[Cells, list[str]]:
    """A clay or silt whose gradings and limits are from different depths, if every pairing gives the same symbol."""
    paired = []
    for tests, curve, notes in pairings(samples, hole.curves):
        found = classify_sample(tests, curve, unit=unit, notes=notes, full=False)
        if found.basis == _LABORATORY:
            if (found.fines or 0) <= 12 or str(found.uscs)[0] == "G":  # a coarse seam, which the limits are not from
                return {}, []
            paired.append(with_results(tests, found.cells()))
    symbols = list(dict.fromkeys(str(sample.uscs) for sample in paired))
    if len(symbols) != 1:
        return {}, [f"gradings and limits from different depths give {listed(symbols, 'or')}"] if symbols else []
    sample = _governing(paired)
    return {**class_of(sample), "lab_uscs": sample.uscs}, [str(sample.notes)]


@lru_cache(maxsize=4096)
def _as_logged(group: Group | None, material: str | None, written: str | None) -> Mapping[str, Any]:
    """A stratum's results from the group that its logger named, or else from its description."""
    cells = {name: value for name, value in group_cells(group).items() if name in _CLASS_COLUMNS} if group else {}
    if material and not group:
        cells["basis"] = Basis.INFERRED.value
    cells["material"] = graphic(group.symbol if group else None, material) or Material.UNCLASSIFIED.value
    unknown = f'the logged symbol "{written}" is not a USCS symbol' if written and not group and not material else None
    return {**cells, **_certain(cells), "derived": False, "notes": unknown}


def logged_cells(
    stratum: Stratum, words: Description, group: Group | None, samples: Sequence[Sample], hole: Hole, unit: Unit
) -> Mapping[str, Any]:
    """The laboratory governs, then the logger's `group`, then the samples' visual classes, then the description."""
    as_logged = _as_logged(group, words.material, stratum.logged_uscs)
    if not samples:
        return _as_organic(as_logged, words)
    logged = as_logged.get("uscs")
    tested = [sample for sample in samples if sample.basis == _LABORATORY]
    cells: Cells = {}
    notes = []
    if tested and (logged or words.material) in _PEATS:  # USBR 5000 8.1: no test overrules peat
        cells = {**as_logged, "lab_uscs": _governing(tested).uscs, "disagrees": True}
        notes.append(f"logged as peat, but a sample tested as {cells['lab_uscs']}")
    elif tested:
        cells, notes = _from_laboratory(tested)
    elif not logged and (seen := [sample for sample in samples if sample.uscs]):
        sample = _governing(seen)
        cells, notes = class_of(sample), [f"visual class of sample {sample.sample_id}"]
    elif words.material in _MATRIX and not parse_symbol(stratum.logged_uscs):
        cells, notes = _from_pairs(samples, hole, unit)
    cells = cells or dict(as_logged)
    if "lab_uscs" not in cells and (partial := next((s for s in samples if s.notes and NO_CLASS in s.notes), None)):
        notes.append(f"sample {partial.sample_id}: {partial.notes}")
    if as_logged["notes"]:
        notes.append(as_logged["notes"])
    symbol = parse_symbol(cells.get("uscs"))
    cells["material"] = graphic(symbol, words.material) or as_logged["material"]
    if symbol and cells["basis"] == _LABORATORY:
        another_soil = _is_another_soil(symbol, logged, words)
        if logged or another_soil:
            cells["disagrees"] = another_soil or not agree(symbol, logged or "")
        if cells.get("disagrees"):
            notes.insert(0, f"logged as {logged or words.principal}, tested as {cells['uscs']}")
        if another_soil:
            cells["material"] = as_logged["material"]
    cells["derived"], cells["notes"] = False, "; ".join(notes) or None
    cells.update(_certain(cells))
    return _as_organic(cells, words)


def _certain(cells: Mapping[str, Any]) -> Cells:
    """The likely group of a stratum that has a class is that class."""
    if not cells.get("uscs"):
        return {}
    reason = "Classified by laboratory tests." if cells["basis"] == _LABORATORY else "Identified by the logger."
    return {"likely_uscs": cells["uscs"], "possible_uscs": parse_symbol(cells["uscs"]), "likely_reason": reason}


@lru_cache(maxsize=4096)
def _is_another_soil(tested: str, logged: str | None, words: Description) -> bool:
    if logged:
        return soils_of(tested).isdisjoint(soils_of(logged))
    return words.principal is not None and not allows(words, tested)


def rated_as(symbol: str, words: Description) -> str:
    """The group whose ratings apply: one grading of peaty or soft organic ground does not make it a sand."""
    weak = words.organic == "peaty" or words.material == Material.ORGANIC or (words.is_organic and words.is_soft)
    if weak and words.material in (*SOILS, Material.FILL) and not any(group in symbol for group in _POOR):
        return ORGANIC_GROUND
    return symbol


def _as_organic(cells: Mapping[str, Any], words: Description) -> Mapping[str, Any]:
    if not words.organic:
        return cells
    symbol = parse_symbol(cells.get("uscs"))
    rated = ratings(ORGANIC_GROUND) if symbol and rated_as(symbol, words) != symbol else None
    if rated is None:
        return cells
    note = f"rated as {ORGANIC_GROUND}, since it is described as peaty or organic"
    poorer = {name: value for name, value in rated.cells.items() if name in _CLASS_COLUMNS}
    return {**cells, **poorer, "notes": "; ".join(filter(None, (cells["notes"], note)))}


def derived_cells(samples: Sequence[Sample], words: Description) -> Mapping[str, Any]:
    tested = [sample for sample in samples if sample.basis == _LABORATORY]
    cells, notes = _from_laboratory(tested) if tested else (class_of(_governing(samples)), [])
    compared = [sample.disagrees for sample in tested if sample.disagrees is not None]
    cells["disagrees"] = any(compared) if compared else None
    source = f"sample {samples[0].sample_id}" if len(samples) == 1 else f"{len(samples)} samples"
    cells["derived"], cells["notes"] = True, "; ".join([f"derived from {source}", *notes])
    cells.update(_certain(cells))
    return _as_organic(cells, words)


def with_results(record: R, cells: Mapping[str, Any]) -> R:
    """The record's observations with these results, and none that it had before."""
    values = {**record.__dict__, **cells}
    for name in _RESULTS[record.table].intersection(record.__dict__):
        if name not in cells:
            del values[name]
    return record.around(values)
