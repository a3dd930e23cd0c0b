"""Records under construction, for formats that spread one sample's results over many rows."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import count
from typing import Any

from ..site.records import GradingPoint, HoleRow, Sample
from .batch import Entry, Tally

_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,8})(\.[0-9]{1,12})?")


class Draft:
    __slots__ = (
        *("kind", "tally", "row", "values", "extra", "exact", "joins"),
        *("points", "tests", "tested_at", "specimens", "sample", "origins"),
    )

    def __init__(self, kind: type[HoleRow], tally: Tally, row: int, values: dict[str, Any]) -> None:
        self.kind, self.tally, self.row, self.values = kind, tally, row, values
        self.extra: dict[str, Any] = {}  # the cells that we do not know
        self.exact: dict[str, Any] = {}  # the user's columns whose type the file states
        self.joins = False
        self.points: list[Draft] = []  # a sample's grading curve
        self.tests: dict[str, object] = {}  # the tests that a sample holds, and on which specimen
        self.tested_at: float | None = None  # the depth of those specimens
        self.specimens: tuple[Draft, ...] = ()  # the sample's further specimens, each a sample too
        self.sample: Draft | None = None  # the sample that a test result is of, whose id is not settled until the end
        self.origins: tuple[Any, ...] = ()  # what it was read from, where the reader traces that

    def fill(self, values: Mapping[str, Any]) -> None:
        """Take the values that are new. A second result for a column is kept beside it, as `<column>_other`."""
        for name, value in values.items():
            if value is not None and self.values.setdefault(name, value) != value:
                self.keep({f"{name}_other": f"{value:g}" if isinstance(value, float) else str(value)})

    def offer(self, **values: Any) -> None:
        """Take values only for the columns that have none."""
        self.fill({name: value for name, value in values.items() if name not in self.values})

    def join(self, name: str, text: str | None) -> None:
        """Add a phrase to a column of text."""
        _add_phrase(self.values, name, text)

    def keep(self, cells: Mapping[str, str]) -> None:
        for name, text in cells.items():
            _add_phrase(self.extra, name, text)

    def entry(self) -> Entry:
        values = {**self.values, "extra": {**self.extra, **self.exact}} if self.extra or self.exact else self.values
        return Entry(self.kind.around(values), self.tally, self.row, self.joins)


def _add_phrase(cells: dict[str, Any], name: str, text: str | None) -> None:
    if text and name not in cells:
        cells[name] = text
    elif text and f"; {text}; " not in f"; {cells[name]}; ":
        cells[name] = f"{cells[name]}; {text}"


def draft(kind: type[HoleRow], tally: Tally, row: int, /, **values: Any) -> Draft:
    return Draft(kind, tally, row, {name: value for name, value in values.items() if value is not None})


class Drafts:
    """All the records of one file."""

    def __init__(self) -> None:
        self._drafts: list[Draft] = []
        self._samples: dict[str, dict[float, list[Draft]]] = defaultdict(dict)

    def add(self, kind: type[HoleRow], tally: Tally, row: int, /, **values: Any) -> Draft:
        """A sample's `sample_id` is the name that it would like. It gets a longer one if that is not unique."""
        made = draft(kind, tally, row, **values)
        self._drafts.append(made)
        if kind is Sample:
            self._samples[values["borehole_id"]].setdefault(round(values["top"], 3), []).append(made)
        return made

    def samples_at(self, borehole_id: str, top: float) -> list[Draft]:
        return self._samples[borehole_id].get(round(top, 3), [])

    def samples_in(self, borehole_id: str) -> list[Draft]:
        return [sample for samples in self._samples[borehole_id].values() for sample in samples]

    def entries(self) -> list[Entry]:
        return [each.entry() for each in self.used_up()]

    def used_up(self) -> Iterator[Draft]:
        """Every draft, with the samples named and the kept columns typed. Each is let go once it is given."""
        self._name_samples()
        drafts = []
        for each in (each for first in self._drafts for each in (first, *first.specimens)):
            drafts += [each, *each.points]
            if each.sample:
                each.values["sample_id"] = each.sample.values["sample_id"]
            for point in each.points:
                point.values.update(borehole_id=each.values["borehole_id"], sample_id=each.values["sample_id"])
        _type_kept_columns(drafts)
        self._drafts.clear()
        self._samples.clear()
        drafts.reverse()
        while drafts:
            yield drafts.pop()

    def _name_samples(self) -> None:
        samples = [sample for sample in self._drafts if sample.kind is Sample]
        wanted = Counter((s.values["borehole_id"], s.values["sample_id"]) for s in samples)
        taken: Counter[tuple[str, str]] = Counter()
        for sample in samples:
            hole, name, depth = sample.values["borehole_id"], sample.values["sample_id"], sample.values["top"]
            if wanted[hole, name] > 1 and not name.endswith(f"@{depth:g}"):
                name = name_at(name, depth)
            for each in (sample, *sample.specimens):
                numbered = (f"{name}/{n}" if n > 1 else name for n in count(taken[hole, name] + 1))
                each.values["sample_id"] = next(n for n in numbered if not taken[hole, n])
                taken.update({(hole, name), (hole, each.values["sample_id"])})


def _type_kept_columns(drafts: list[Draft]) -> None:
    """A kept column holds numbers when every cell is plainly one, unless it names something."""
    holders = defaultdict(list)
    for each in drafts:
        for name in each.extra:
            holders[each.kind, name].append(each.extra)
    for (_, name), rows in holders.items():
        if not name.endswith(("_REF", "_ID")) and all(_PLAIN_NUMBER.fullmatch(row[name]) for row in rows):
            kind = float if any("." in row[name] for row in rows) else int
            for row in rows:
                row[name] = kind(row[name])


def name_at(prefix: str, depth: float) -> str:
    """A sample's name from its depth, which stays the same when a later file holds only some of the samples."""
    return f"{prefix}@{depth:g}"


def specimen(sample: Draft, test: str, key: object, depth: float | None = None) -> Draft:
    """The record for a test on the specimen `key`. A second specimen's test, or one at another depth, gets its own."""
    known = (sample, *sample.specimens)
    found = next((each for each in known if each.tests.get(test, each) == key), None) or next(
        (each for each in known if test not in each.tests and _near(each.tested_at, depth, sample)), None
    )
    if found is None:
        shared: dict[str, Any] = {
            name: sample.values.get(name) for name in ("borehole_id", "top", "base", "sample_type")
        }
        if depth is not None and shared["top"] < depth < (shared["base"] or depth):
            shared["top"] = depth
        found = draft(Sample, sample.tally, sample.row, **shared, remarks="A further specimen of the sample")
        sample.specimens += (found,)
    found.tests[test] = key
    if found.tested_at is None:
        found.tested_at = depth
    return found


def _near(one: float | None, other: float | None, sample: Draft) -> bool:
    # Specimens cut from one tube or bag are one soil. Those from the two ends of a core run may not be.
    return one is None or other is None or sample.values.get("sample_type") != "core" or abs(one - other) <= 0.5


def add_point(sample: Draft, tally: Tally, row: int, size: float, passing: float) -> Draft:
    sample.points.append(draft(GradingPoint, tally, row, size=size, passing=passing))
    return sample.points[-1]
