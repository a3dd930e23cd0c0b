"""A table that has strata and tests side by side, each at depths of their own."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from ..files.grid import Table
from .cells import is_nothing
from .headers import split_unit, with_unit
from .meanings import meanings
from .plan import TESTS
from .profiles import Profile, profiles
from .side_by_side import name_of, stacked


def with_sample_depths(table: Table) -> Table | None:
    """The table with the tests' depths headed as such. None for any other table."""
    columns = profiles(table)
    named = defaultdict(list)
    for column in columns:
        if column.written:
            named[name_of(column.header) or ("description" if column.soil > 0.5 else None)].append(column)
    starts = [c for c in (*named["top"], *named["interval"]) if _is_a_depth(c) and not _is_of_the_hole(c)]
    bases = [c for c in named["base"] if _is_a_depth(c)]
    tests = [c for name in sorted(TESTS) for c in named[name] if c.numeric > 0.3 or name == "blows"]
    worded = named["description"] or [column for column in columns if column.symbols > 0.8]
    if not (tests and starts and worded):
        return None
    described = max(worded, key=lambda column: column.soil)
    if len(starts) == 1 and any(_may_end(starts[0], base) for base in bases):
        return None
    if len(starts) == 1 and not bases:
        return _sharing_a_depth(table, starts[0], described, [*tests, *named["sample_id"], *named["sample_type"]])
    of_tests = _nearest(starts, tests)
    of_strata = [column for column in (*starts, *bases) if column is not of_tests]
    if _nearest([*of_strata, of_tests], [described]) is of_tests:
        return None
    depths = [of_tests, *of_strata]
    if any(_follows_from(each, [other for other in depths if other is not each]) for each in starts):
        return None
    ends = [c for c in bases if c.index == of_tests.index + 1]
    headers = list(table.headers)
    for column, name in zip([of_tests, *ends], ("Sample top", "Sample base")):
        unit = split_unit(column.header)[1]
        if meanings("strata", column.header):
            headers[column.index] = with_unit(name, unit or "")
    decision = (
        f"strata and tests stand side by side, and {of_tests.header} in column {of_tests.index + 1} places the tests"
    )
    ids = [c for c in named["borehole_id"] if c.header == named["borehole_id"][0].header]
    if len(ids) != 2:
        return (
            None
            if headers == list(table.headers)
            else replace(table, headers=headers, decisions=[*table.decisions, decision])
        )
    kept = [column.index for column in columns if column is not ids[1]]
    left = [(headers[i], i if i < ids[1].index else -1) for i in kept]
    right = [(headers[i], ids[1].index if i == ids[0].index else i if i > ids[1].index else -1) for i in kept]
    return stacked(table, [headers[i] for i in kept], [([], [], left), ([], [], right)], decision)


def _sharing_a_depth(table: Table, depth: Profile, described: Profile, sampled: Sequence[Profile]) -> Table | None:
    """A field log, in which a row gives either a change of soil or a sample, and now and then both."""
    rows = [(bool(words), any(cells)) for words, *cells in zip(described.texts, *(each.texts for each in sampled))]
    only_words, only_tests, both = (rows.count(each) for each in ((True, False), (False, True), (True, True)))
    if only_words < max(2, both) or only_tests < 2 or described.soil < 0.5 or not meanings("strata", depth.header):
        return None
    made = []
    for row in table.rows:
        tested = not all(is_nothing(row[each.index]) for each in sampled)
        made.append([*row, row[depth.index] if tested else None])
        if tested and is_nothing(row[described.index]):
            made[-1][depth.index] = None
    headers = [*table.headers, with_unit("Sample top", split_unit(depth.header)[1] or "")]
    decision = f"{depth.header} places a stratum in the rows that have words, and a sample in those that have tests"
    return replace(table, headers=headers, rows=made, decisions=[*table.decisions, decision])


def _nearest(depths: Sequence[Profile], others: Sequence[Profile]) -> Profile:
    """The column that is filled in the same rows as the others, or else stands closest before them."""
    filled = [any(row) for row in zip(*(column.texts for column in others))]

    def distance(column: Profile) -> tuple[int, float]:
        lacking = sum(wanted and not text for wanted, text in zip(filled, column.texts))
        return lacking, min(abs(each.index - column.index - 0.6) for each in others)

    return min(depths, key=distance)


def _is_a_depth(column: Profile) -> bool:
    """By a header that has no other words, as `Depth to rock` has."""
    exact = any(each.exact for table in ("samples", "strata") for each in meanings(table, column.header))
    return exact and (column.numeric > 0.8 or any(column.spans))


def _may_end(top: Profile, base: Profile) -> bool:
    below = [a <= b for a, b in zip(top.numbers, base.numbers) if a is not None and b is not None]
    return sum(below) >= 0.9 * len(below) > 0


def _follows_from(depth: Profile, ends: Sequence[Profile]) -> bool:
    """Whether it is only the layers' top, base, middle or thickness again, in any unit."""
    for top, base in product(ends, ends):
        rows = [(d, a, b) for d, a, b in zip(depth.numbers, top.numbers, base.numbers) if d is not None]
        for upper, lower in ((0.5, 0.5), (-1, 1), (0.3048, 0), (1 / 0.3048, 0)):
            if any(d for d, _, _ in rows) and all(
                a is not None and b is not None and abs(d - upper * a - lower * b) < 0.06 for d, a, b in rows
            ):
                return True
    return False


def _is_of_the_hole(depth: Profile) -> bool:
    texts = depth.written
    return 2 * sum(above == below for above, below in zip(texts, texts[1:])) >= len(texts) > 1
