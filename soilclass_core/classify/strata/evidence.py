"""What the tested strata of a site say of its untested ones, kept by borehole so that an edit is quick to follow."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...base.units import Unit
from ...site.model import Hole
from ...site.records import Sample, Stratum
from .clues import Clues
from .counts import Kind, Tallies, table_of_counts
from .description import Practice
from .likely import Estimate, Neighbours, estimate, from_words, like_kinds, soil_kind
from .material import practice_of

_PRACTICES = tuple(Practice)
_Increments = list[tuple["Counter[str]", str, int]]  # a tally, an answer, and what one stratum adds to it


class _Answered(NamedTuple):
    practice: Practice
    clues: Sequence[Clues]
    estimates: Sequence[Estimate]


class Evidence:
    """`classify_site` fills it, and replaces what it holds of each borehole that it is given again."""

    def __init__(self, table: Tallies | None = None) -> None:
        """`table` stands in for the table of counts, so that a site can be left out of it."""
        self._table = table_of_counts() if table is None else table
        self._practices: dict[str, list[Practice]] = {}  # by borehole, as are the next two
        self._tested: dict[str, list[tuple[Clues, Practice]]] = {}
        self._answered: dict[str, _Answered] = {}
        self._votes: Counter[Practice] = Counter()
        self._untallied: Counter[tuple[Clues, Practice]] = Counter()
        self._found: dict[Kind, Counter[str]] = defaultdict(Counter)
        self._expected: dict[Kind, Counter[str]] = defaultdict(Counter)
        self._increments: dict[tuple[Clues, Practice], _Increments] = {}
        self._estimates: dict[tuple[Clues, Practice], Estimate] = {}

    def practice(self, unit: Unit) -> Practice:
        """The one that most of the site's descriptions show. If none does: British for metres, Burmister for feet."""
        usual = Practice.BRITISH if unit is Unit.METRES else Practice.BURMISTER
        return max((usual, *_PRACTICES), key=self._votes.__getitem__)

    def read(self, hole: Hole) -> None:
        """Take note of the terms that a hole is logged in."""
        for practice in self._practices.get(hole.borehole_id, ()):
            self._votes[practice] -= 1
        rows: list[Stratum | Sample] = [stratum for stratum in hole.strata if stratum.description]
        rows = rows or [sample for sample in hole.samples if sample.description]
        self._practices[hole.borehole_id] = list(filter(None, map(practice_of, rows)))
        for practice in self._practices[hole.borehole_id]:
            self._votes[practice] += 1

    def learn(self, borehole_id: str, clues: Iterable[Clues], practice: Practice) -> None:
        """Count a hole's tested strata."""
        tested = [(each._replace(findings=()), practice) for each in clues if each.answers]
        known = self._tested.get(borehole_id, [])
        if tested != known:
            self._count(known, -1)
            self._count(tested, 1)
            self._tested[borehole_id] = tested
            self._estimates.clear()

    def forget(self, borehole_ids: Iterable[str]) -> None:
        """For boreholes that were deleted or renamed."""
        for name in borehole_ids:
            self._votes.subtract(self._practices.pop(name, ()))
            self._count(self._tested.pop(name, ()), -1)
            self._answered.pop(name, None)
            self._estimates.clear()

    def tested(self) -> list[Clues]:
        return [clues for hole in self._tested.values() for clues, _ in hole]

    def estimate(self, clues: Clues, practice: Practice) -> Estimate:
        found = self._estimates.get((clues, practice))
        if found is None:
            found = estimate(clues, practice, self._table, self._neighbours())
            self._estimates[clues, practice] = found
        return found

    def note_answers(self, borehole_id: str, practice: Practice, clues: Sequence[Clues]) -> None:
        """Remember what a hole's strata without a class have been told."""
        self._answered[borehole_id] = _Answered(practice, clues, [self.estimate(each, practice) for each in clues])

    def outdated(self, unit: Unit) -> set[str]:
        """The boreholes that `classify_site` would now answer differently, because others have changed."""
        now = self.practice(unit)
        return {
            name
            for name, (practice, clues, estimates) in self._answered.items()
            if practice is not now or any(self.estimate(each, now) != old for each, old in zip(clues, estimates))
        }

    def _count(self, tested: Iterable[tuple[Clues, Practice]], step: int) -> None:
        for stratum in tested:
            self._untallied[stratum] += step

    def _neighbours(self) -> Neighbours:
        """The tallies are brought up to date only when they are asked, and then once for all strata that are alike."""
        for stratum, count in self._untallied.items():
            if stratum not in self._increments:
                self._increments[stratum] = self._increments_of(*stratum)
            for tally, answer, amount in self._increments[stratum]:
                tally[answer] += count * amount
        self._untallied.clear()
        return Neighbours(self._found, self._expected)

    def _increments_of(self, clues: Clues, practice: Practice) -> _Increments:
        """Whole numbers, so that taking a stratum out again leaves no trace."""
        found: _Increments = []
        for question, answer in clues.settled.items():
            kinds = {soil_kind(clues, question), *like_kinds(clues, question)}
            kinds |= {Kind(question, "", clues.unit)} if clues.unit else set()
            found += [(self._found[kind], answer, 1) for kind in kinds]
            chances = from_words(clues.words, question, practice, self._table)
            expected = self._expected[soil_kind(clues, question)]
            found += [(expected, each, round(chance * 1000)) for each, chance in chances.items()]
        return found
