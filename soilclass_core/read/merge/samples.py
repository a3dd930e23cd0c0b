"""Joining tests to their samples, and giving every sample an id that is unique in its borehole."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from operator import attrgetter

from ...base.units import Unit
from ...site.records import GradingPoint, Sample
from ..batch import Entry, Tally
from ..names import loose, unique, unnumbered
from .site_rows import Difference, SiteRows, difference, same

_NEAR = 0.006  # of a unit: half of the last figure to which depths are written
_LONGEST_DRIVE = 0.8  # metres: a sampler of 30 in
_taken = attrgetter("sample_type", "blows", "logged_n")  # what only the record of a sample, and no test on it, gives
_NAMING = {"borehole_id", "sample_id", "top", "base", "extra", "logged_uscs", "description", "remarks"}


class Samples:
    def __init__(self, site_rows: SiteRows, unit: Unit) -> None:
        self._site_rows, self._longest_drive = site_rows, _LONGEST_DRIVE / unit.metres
        self._rows: list[Sample] = site_rows.rows[Sample.table]
        self._by_id: dict[tuple[str, str], list[int]] = defaultdict(list)
        self._by_hole: dict[str, dict[Tally | None, list[int]]] = defaultdict(lambda: defaultdict(list))
        self._holes_of: dict[str, set[str]] = defaultdict(set)  # by sample id
        self._sources: list[Tally | None] = [None] * len(self._rows)
        self._curves: dict[int, dict[float | None, float | None]] = defaultdict(dict)
        self._new_points: list[tuple[int, GradingPoint]] = []
        self._joined: dict[tuple[str, str, str], int] = {}  # by the file, borehole and id that it came with
        rows = {(sample.borehole_id, sample.sample_id): row for row, sample in enumerate(self._rows)}
        for row, sample in enumerate(self._rows):
            self._index(row, None, sample.sample_id, unnumbered(sample.sample_id))
        for point in site_rows.rows[GradingPoint.table]:
            if (point.borehole_id, point.sample_id) in rows:
                self._curves[rows[point.borehole_id, point.sample_id]][point.size] = point.passing

    def take(self, entries: Sequence[Entry]) -> None:
        """Tables of samples go first, and then the tables of tests that refer to them."""
        ranks: dict[Tally, tuple[bool, ...]] = {}
        for entry in entries:
            given = vars(entry.record)
            rank = (entry.joins, is_test(entry), "top" not in given, "base" not in given, "sample_id" not in given)
            ranks[entry.tally] = min(rank, ranks.get(entry.tally, rank))
        for entry in sorted(entries, key=lambda each: ranks[each.tally]):
            self._take(entry)

    def take_point(self, entry: Entry, point: GradingPoint) -> None:
        """A point that names its sample by the id that the same file gave it."""
        row = self._joined.get((entry.tally.file, point.borehole_id, point.sample_id))
        if row is None:
            self._orphan(entry, [point])
        elif point.size not in self._curves[row] or not self._site_rows.is_stored(Sample.table, row):
            self._new_points.append((row, point))
        elif same(self._curves[row][point.size], point.passing):
            self._site_rows.leave_out(entry, "it is in the site already")
        else:
            self._site_rows.leave_out(entry, "it conflicts with a row that is in the site")
            self._site_rows.notices.about(
                entry, f"{self._what(row)} is in the site with another grading, which was kept"
            )

    def finish(self) -> None:
        for sources in self._by_hole.values():
            self._name(sorted(row for rows in sources.values() for row in rows))
        for row, point in self._new_points:
            sample = self._rows[row]
            self._site_rows.add(point.updated(borehole_id=sample.borehole_id, sample_id=sample.sample_id))

    def with_site_id(self, entry: Entry) -> Entry:
        """Once finished: a test result with the id that the site has for the sample that its file names."""
        name = getattr(entry.record, "sample_id", None)
        row = self._joined.get((entry.tally.file, entry.record.borehole_id, name)) if name else None
        if row is None or self._rows[row].sample_id == name:
            return entry
        renamed = entry._replace(record=entry.record.updated(sample_id=self._rows[row].sample_id))
        self._site_rows.links.as_written[id(renamed)] = renamed, entry
        return renamed

    def _index(self, row: int, source: Tally | None, *names: str) -> None:
        hole = self._rows[row].borehole_id
        self._by_hole[hole][source].append(row)
        for name in map(loose, set(filter(None, names))):
            self._by_id[hole, name].append(row)
            self._holes_of[name].add(hole)

    def _take(self, entry: Entry) -> None:
        sample = entry.record
        if not isinstance(sample, Sample):
            raise TypeError(sample)
        if not sample.borehole_id:
            holes = self._holes_of.get(loose(sample.sample_id), ())
            if len(holes) != 1:
                many = "more than one borehole has" if holes else "no borehole has"
                self._site_rows.leave_out(entry, f"it names no borehole, and {many} a sample {sample.sample_id}")
                return
            sample = sample.updated(borehole_id=next(iter(holes)))
        candidates, placed = self._candidates(entry, sample), "top" in vars(sample)
        if placed and not candidates:
            self._add(entry, sample, None)
            return
        compared = [(row, self._difference(row, entry, sample)) for row in candidates]
        fitting = [each for each in compared if not each[1].conflicts]
        stored = [each for each in compared if self._site_rows.is_stored(Sample.table, each[0])]
        if not placed and len({self._rows[row].top for row, _ in compared}) > 1:
            self._site_rows.leave_out(
                entry, f"it has no depth, and {sample.borehole_id} has more than one {sample.sample_id}"
            )
        elif fitting or stored or (compared and not placed):
            self._join(entry, sample, *min(fitting or stored or compared, key=lambda each: bool(each[1].filled)))
        elif placed:
            self._add(entry, sample, compared[0])
        elif entry.curve and not set(vars(sample)) - _NAMING:
            self._orphan(entry, entry.curve)
        else:
            self._site_rows.leave_out(
                entry, f"it has no depth, and {sample.borehole_id} has no sample {sample.sample_id}"
            )

    def _candidates(self, entry: Entry, sample: Sample) -> list[int]:
        """The samples that a row may be about: those with its id, or else another table's at its depth."""
        named = self._by_id.get((sample.borehole_id, loose(sample.sample_id)), [])[-50:]
        if "top" not in vars(sample) or not (named or self._by_hole[sample.borehole_id].keys() - {entry.tally}):
            return named
        if not entry.joins:
            named = [row for row in named if (source := self._sources[row]) is None or source.file != entry.tally.file]
        test = entry.joins and is_test(entry)
        found = [row for row in named if self._starts_at(row, sample) or (test and self._holds(row, sample))]
        if found or not entry.joins:
            return sorted(found, key=lambda row: self._rows[row].sample_id != sample.sample_id)
        others = [
            row
            for source, rows in self._by_hole[sample.borehole_id].items()
            if source is not entry.tally
            for row in rows
        ]
        found = [row for row in others if self._starts_at(row, sample)]
        found = [row for row in found if not self._is_bag_beside_drive(self._rows[row], sample)]
        if not found and test and (entry.curve or set(vars(sample)) - _NAMING):
            found = [row for row in others if self._holds(row, sample)]
        unnamed = [row for row in found if not (sample.sample_id and self._rows[row].sample_id)]
        return unnamed or (found if test and len(found) == 1 and not named else [])

    def _starts_at(self, row: int, sample: Sample) -> bool:
        return abs(self._rows[row].top - sample.top) < _NEAR

    def _is_bag_beside_drive(self, one: Sample, other: Sample) -> bool:
        """Whether one only starts where the other was driven, and is too long to have come out of its sampler."""
        found = {
            (bool(each.blows) or each.logged_n is not None, (each.base or 0) - each.top > self._longest_drive)
            for each in (one, other)
        }
        return found == {(True, False), (False, True)}

    def _holds(self, row: int, test: Sample) -> bool:
        top, base = self._rows[row].top, self._rows[row].base
        return base is not None and top <= test.top < base and (test.base or 0) <= base + _NEAR

    def _difference(self, row: int, entry: Entry, sample: Sample) -> Difference:
        old = self._rows[row]
        own_base = self._starts_at(row, sample) and (old.base is None or (old.fid is not None and not is_test(entry)))
        found = difference(old, entry, ("sample_id", "top") if own_base else ("sample_id", "top", "base"))
        others = str((old.extra or {}).get("test_sample_id", "")).split(", ")
        known = (old.sample_id, unnumbered(old.sample_id), *others)
        if sample.sample_id and not old.sample_id:
            found.filled["sample_id"] = sample.sample_id
        elif sample.sample_id and loose(sample.sample_id) not in map(loose, known):
            found.extra["test_sample_id"] = ", ".join(filter(None, [*others, sample.sample_id]))
        curve = self._curves.get(row, {})
        if differing := [p for p in entry.curve if p.size in curve and not same(curve[p.size], p.passing)]:
            found.conflicts.append(f"the percentage passing {differing[0].size:g} mm differs")
        return found

    def _what(self, row: int) -> str:
        sample = self._rows[row]
        return " ".join(filter(None, [sample.borehole_id, "sample", sample.sample_id, f"at {sample.top:g}"]))

    def _join(self, entry: Entry, sample: Sample, row: int, found: Difference) -> None:
        clashes = any("passing" in conflict for conflict in found.conflicts)  # two curves are never mixed
        points = [] if clashes else [point for point in entry.curve if point.size not in self._curves[row]]
        if not any(found) and not points and self._sources[row] is entry.tally:
            self._site_rows.leave_out(entry, f"it repeats {self._what(row)}")
        else:
            self._site_rows.merge(row, entry, found, self._what(row), ["a grading"] if points else [])
        if "sample_id" in found.filled:
            self._by_id[sample.borehole_id, loose(sample.sample_id)].append(row)
        self._settle(entry, sample, row, points)

    def _add(self, entry: Entry, sample: Sample, rival: tuple[int, Difference] | None) -> None:
        if rival and (sample.sample_id or is_test(entry)):
            why = f"kept as a sample of its own, since it differs from {self._what(rival[0])}: {rival[1].conflicts[0]}"
            self._site_rows.notices.about(entry, why, "rival")
        row = self._site_rows.add(sample, entry)
        self._sources.append(entry.tally)
        self._index(row, entry.tally, sample.sample_id)
        self._settle(entry, sample, row, entry.curve)

    def _settle(self, entry: Entry, sample: Sample, row: int, points: Sequence[GradingPoint]) -> None:
        self._joined[entry.tally.file, sample.borehole_id, sample.sample_id] = row
        for point in points:
            self._curves[row][point.size] = point.passing
            self._new_points.append((row, point))

    def _orphan(self, entry: Entry, points: Sequence[GradingPoint]) -> None:
        hole, name = entry.record.borehole_id, getattr(entry.record, "sample_id", "")
        stored = self._site_rows.rows[GradingPoint.table][: self._site_rows.stored[GradingPoint.table]]
        if any((point.borehole_id, point.sample_id) == (hole, name) for point in stored):
            self._site_rows.leave_out(entry, "it is in the site already")
            return
        self._site_rows.notices.about(
            entry, f"{hole} has no sample {name}; its grading is stored, but is on no log", "orphan"
        )
        for point in points:
            self._site_rows.add(point.updated(borehole_id=hole, sample_id=name))

    def _name(self, rows: list[int]) -> None:
        """A repeated id gets a number. Samples without one are S-1, S-2 and so on down the hole."""
        taken: set[str] = set()
        repeats: dict[str, int] = defaultdict(lambda: 1)
        for row in rows:
            written = name = self._rows[row].sample_id
            if name in taken and not self._site_rows.is_stored(Sample.table, row):
                repeats[written] += 1
                name = unique(written, taken.__contains__, repeats[written])
                self._rows[row] = self._rows[row].updated(sample_id=name)
            taken.update([name] if name else [])
        count = 0
        for row in sorted(rows, key=lambda each: self._rows[each].top):
            count += 1
            if not self._rows[row].sample_id and not self._site_rows.is_stored(Sample.table, row):
                while f"S-{count}" in taken:
                    count += 1
                self._rows[row] = self._rows[row].updated(sample_id=f"S-{count}")


def is_test(entry: Entry) -> bool:
    return bool(_taken(entry.record) == (None, None, None))
