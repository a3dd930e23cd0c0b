"""The result columns of a table of specimens."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, starmap
from typing import Any

from ...site.model import Curve
from ...site.records import Sample
from ...site.results import SampleResults
from ...site.schema import Column, columns
from .specimen import classify_sample

_RESULTS = {column.name: column for column in columns(SampleResults)}
_CLASSES = (
    *"uscs uscs_name usbr basis aashto public_roads usda agricultural gbt".split(),
    *"consistency_class density_class subgrade frost_action compressibility drainage notes".split(),
)
_AT_ONCE = 500  # rows: reading, classifying and writing them each in turn keeps its code in the processor's cache
_NOTHING_GIVEN = "no class: needs the percent fines and the Atterberg limits, or a visual identification"

Specimen = tuple[Sample, Curve, Sequence[str]]  # with what could not be read
Results = list[Any]


@dataclass(frozen=True)
class Options:
    full: bool = False  # every result, with the written description and the reasons
    borderline: bool = False
    terms: bool = False  # implies `full`, since it is about the description

    @property
    def columns(self) -> list[Column]:
        more = [name for name in _RESULTS if name not in _CLASSES] if self.full or self.terms else []
        return [_RESULTS[name] for name in (*_CLASSES, *more)]


def result_rows(specimens: Iterable[Specimen], options: Options) -> Iterator[Results]:
    """For each specimen, the values of `options.columns`."""
    names = [column.name for column in options.columns]
    full, borderline, terms = options.full or options.terms, options.borderline, options.terms
    notes = names.index("notes")

    def results(sample: Sample, curve: Curve, problems: Sequence[str]) -> Results:
        found = classify_sample(sample, curve, notes=problems, borderline=borderline, terms=terms, full=full)
        row = list(map((found.cells() if full else found.__dict__).get, names))
        if row[0] is None and row[notes] is None:
            row[notes] = _NOTHING_GIVEN
        return row

    waiting = iter(specimens)
    while part := list(islice(waiting, _AT_ONCE)):
        yield from list(starmap(results, part))


def kept_names(headers: Sequence[str], options: Options) -> list[str]:
    """The input's headers. One that a result would take gets `_original` after it, so that its column is not lost."""
    results = {column.name for column in options.columns}
    taken = {header.casefold() for header in headers}
    names = []
    for header in headers:
        name = header
        if header.casefold() in results:
            name, count = f"{header}_original", 1
            while name.casefold() in taken:
                count += 1
                name = f"{header}_original_{count}"
            taken.add(name.casefold())
        names.append(name)
    return names
