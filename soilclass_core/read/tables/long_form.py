"""Laboratory results with a row for each test, made into a row for each sample so that they can be classified."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from typing import Any

from ..files.grid import Table, cell_text
from ..files.limits import check_shape
from .headers import sieve, split_unit, unit_of, with_unit
from .meanings import meanings
from .plan import DEPTHS
from .profiles import Profile, profiles
from .words import words

_MOST_TESTS = 200
_INDEX_TESTS = ("ll", "pl", "pi", "moisture", "fines", "sand", "gravel", "silt", "clay", "logged_n")
_NAMING = ("borehole_id", "sample_id", *DEPTHS)


def pivoted(table: Table) -> Table | None:
    """None for any other table. That of a site file, with `quantity` and `value`, holds tests of other kinds."""
    results = [i for i, header in enumerate(table.headers) if _is_result(header)]
    if not results or {"quantity", "value"} <= set(table.headers):
        return None
    columns = profiles(table)
    value = next((columns[index] for index in results if columns[index].numeric > 0.5), None)
    test = next(
        (
            c
            for c in columns
            if c.numeric == 0 and len(set(c.written)) > 1 and c.share(_is_a_test) >= 0.4 and _names_tests(c)
        ),
        None,
    )
    naming = [c.index for c in columns if c is not test and _name(c.header) in _NAMING]
    if value is None or test is None or not naming:
        return None
    unit = next((c for c in columns if c.written and c.share(unit_of) > 0.8 and c.index not in naming), None)
    others = [column for column in columns if column not in (value, test, unit)]
    samples: dict[tuple[Any, ...], tuple[int, list[Any], dict[str, Any]]] = {}
    repeats: Counter[Any] = Counter()
    for number, row in zip(table.row_numbers, table.rows):
        header = with_unit(cell_text(row[test.index]), cell_text(row[unit.index]) if unit else "")
        named = tuple(row[index] for index in naming)
        repeats[named, header] += 1  # a second result is of a second specimen
        sample = (*named, repeats[named, header])
        samples.setdefault(sample, (number, [], {}))
        samples[sample][1].append(row)
        samples[sample][2][header] = row[value.index]
    tests = list(dict.fromkeys(header for *_, found in samples.values() for header in found))
    if len(tests) > _MOST_TESTS:
        return None
    check_shape(table.title, len(samples), len(tests) + len(others))
    return replace(
        table,
        headers=[*(column.header for column in others), *tests],
        rows=[
            [*(_joined(rows, c.index) for c in others), *map(found.get, tests)] for _, rows, found in samples.values()
        ],
        row_numbers=[number for number, *_ in samples.values()],
        decisions=[*table.decisions, f"it has a row for each {test.header}, and those of a sample were put together"],
    )


def _name(header: str) -> str | None:
    return next((each.name for each in meanings("samples", header)), None)


def _names_tests(column: Profile) -> bool:
    return any(each.name in ("test", "quantity") for each in meanings("tests", column.header)) or column.soil < 0.5


def _is_result(header: str) -> bool:
    spelt = set(words(f"the {split_unit(header)[0]}"))
    return bool(spelt & {"value", "result"}) and spelt <= {"value", "result", "test", "lab", "measured", "reported"}


def _is_a_test(text: str) -> bool:
    """Whether it bears on a class. Other results are stored a row each, as they come."""
    return _name(text) in _INDEX_TESTS or bool((size := sieve(text)) and size.worded)


def _joined(rows: list[Any], index: int) -> Any:
    """What a sample's rows say in a column, such as each test's method."""
    texts = dict.fromkeys(filter(None, (cell_text(row[index]) for row in rows)))
    return "; ".join(texts) or None
