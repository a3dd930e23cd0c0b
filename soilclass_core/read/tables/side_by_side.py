"""Tables that stand side by side, put one under the other: a column or block for each boring, or strata beside SPTs."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from pathlib import PurePath
from typing import Any

from ..files.grid import Table
from ..names import loose
from .above_header import HOLE_NAME, names_boreholes
from .cells import is_nothing
from .headers import increment, split_unit
from .meanings import is_known, meanings
from .plan import DEPTHS, LEVELS, TESTS
from .profiles import Profile, profiles
from .vocabulary import says

_HOLE_HEADER = "Borehole"
_Block = list[tuple[str, int]]  # the header and the index of each of its columns
_Part = tuple[list[Any], _Block, _Block]  # the cells that its rows start with, the columns that it shares, and its own


def unfolded(table: Table, above: Sequence[Sequence[str]]) -> Table | None:
    """None for any other table. `above` are the rows above its header."""
    columns = profiles(table)
    if not any(_name(column) in (*DEPTHS, *LEVELS, "thickness") for column in columns):
        dated = any(column.dates > 0.8 for column in columns[:1])
        return _by_boring(table, columns, above) if dated else _by_depth(table, columns, above)
    return _by_boring(table, columns, above) or _repeated(table, columns) or _strata_beside_tests(table, columns)


def _name(column: Profile, header: str | None = None) -> str | None:
    header = column.header if header is None else header
    found = (m.name for table in ("samples", "strata") for m in meanings(table, header))
    return next(found, "blows" if increment(header) else None)


def _by_boring(table: Table, columns: Sequence[Profile], above: Sequence[Sequence[str]]) -> Table | None:
    """The borings are named in the headers, or over them."""
    if names_boreholes(table):
        return None
    blocks: dict[str, _Block] = defaultdict(list)
    shared, over = [], ""
    names = list(above[-1]) if above else []
    for column, title in zip(columns, names + [""] * len(columns)):
        over = title or over
        in_header = None if is_known(column.header) else HOLE_NAME.search(column.header)
        if in_header:
            rest = column.header.replace(in_header[0], " ").strip(" _-:")
            blocks[in_header[0]].append((rest, column.index))
        elif (in_title := HOLE_NAME.search(over)) and len(over) < 40 and column.header:
            blocks[in_title[0]].append((column.header, column.index))
        elif column.header:
            shared.append((column.header, column.index))
    if (
        len(blocks) < 2
        or len({tuple(loose(split_unit(name)[0]) for name, _ in block) for block in blocks.values()}) > 1
    ):
        return None
    if any(_name(columns[index]) in (*TESTS, "description", "logged_uscs") for _, index in shared):
        return None
    first, warnings = next(iter(blocks.values())), list(table.warnings)
    if len(first) == 1 and (not first[0][0] or (not _name(columns[0], first[0][0]) and first[0][0][0] == "(")):
        held = [columns[block[0][1]] for block in blocks.values()]
        header, sure = ("Water depth", False) if columns[0].dates > 0.8 else _what_they_hold(held, table, above)
        if header is None:
            return None
        blocks = {hole: [(f"{header} {first[0][0]}".strip(), block[0][1])] for hole, block in blocks.items()}
        if not sure:
            warnings.append(_guessed(table, header))
    elif not any(_name(columns[0], name) for name, _ in first):
        return None
    headers = [_HOLE_HEADER, *(name for name, _ in shared), *(name for name, _ in next(iter(blocks.values())))]
    parts = [([hole], shared, block) for hole, block in blocks.items()]
    decision = f"it has {'a column' if len(first) == 1 else 'columns'} for each boring: {', '.join(list(blocks)[:8])}"
    return replace(_stacked(table, headers, parts, decision), warnings=warnings)


def _by_depth(table: Table, columns: Sequence[Profile], above: Sequence[Sequence[str]]) -> Table | None:
    """A row for each boring, under depths at even steps. The sizes of sieves are at no even steps."""
    depths = {c: found for c in columns if (found := re.fullmatch(r"(\d+(?:\.\d+)?) ?(m|ft)?", c.header))}
    figures = [float(found[1]) for found in depths.values()]
    steps = [round(below - above, 2) for above, below in zip(figures, figures[1:])]
    shared = [(column.header, column.index) for column in columns if column not in depths and column.header]
    if len(steps) < 3 or min(steps) <= 0 or len(set(steps[1:])) > 1 or figures[0] > 5 or not names_boreholes(table):
        return None
    header, sure = _what_they_hold(list(depths), table, above)
    if header is None:
        return None
    parts = [([column.header], shared, [(header, column.index)]) for column in depths]
    made = _stacked(table, ["Depth", *(name for name, _ in shared), header], parts, "it has a column for each depth")
    order = sorted(range(len(made.rows)), key=made.row_numbers.__getitem__)
    made = replace(made, rows=[made.rows[index] for index in order], row_numbers=sorted(made.row_numbers))
    return made if sure else replace(made, warnings=[*made.warnings, _guessed(table, header)])


def _guessed(table: Table, header: str) -> str:
    return f"{table.title}: nothing says what its figures are, and they were read as {header}; if not, map that column"


def _what_they_hold(
    columns: Sequence[Profile], table: Table, above: Sequence[Sequence[str]]
) -> tuple[str | None, bool]:
    """A header for the cells under the borings' names, and whether that is more than a guess."""
    titles = [*(cell for row in above for cell in row if cell), table.name or PurePath(table.file).stem]
    texts = [text for column in columns for text in column.written]
    if all(column.symbols > 0.8 for column in columns if column.written):
        return "USCS", True
    if 2 * sum(says("soil", text, "cells") for text in texts) > len(texts):
        return "Description", True
    if 2 * sum(says("blows", text, "cells") for text in texts) > len(texts):
        return "Blow counts", True
    for title in titles:
        if (named := meanings("samples", title)) and named[0].name in TESTS - {"blows"}:
            return title, True
        if any(each.name in ("cone_resistance", "sleeve_friction") for each in meanings("readings", title)):
            return title, True
    whole = all(value.is_integer() and 0 <= value <= 300 for column in columns for value in column.values)
    counted = whole and 2 * sum(len(column.values) for column in columns) > len(texts)
    return "N" if counted else None, any(
        re.search(r"(?i)spt|\bn\b|blow|标贯", title.replace("_", " ")) for title in titles
    )


def _repeated(table: Table, columns: Sequence[Profile]) -> Table | None:
    """The same columns again, each time with their own borehole, as when a long table is folded to fit a page."""
    named = [(column.header, column.index) for column in columns if column.header]
    headers = [name for name, _ in named]
    width = headers.index(headers[0], 1) if headers.count(headers[0]) > 1 else 0
    if width < 2 or headers != headers[:width] * (len(headers) // width):
        return None
    if not any(_name(columns[index]) == "borehole_id" for _, index in named):
        return None
    parts: list[_Part] = [([], [], named[start : start + width]) for start in range(0, len(named), width)]
    return _stacked(
        table, headers[:width], parts, "its columns are repeated across, and were read one block after another"
    )


def _stacked(table: Table, headers: list[str], parts: Sequence[_Part], decision: str) -> Table:
    rows, numbers = [], []
    for start, shared, own in parts:
        for number, row in zip(table.row_numbers, table.rows):
            if not all(index < 0 or is_nothing(row[index]) for _, index in own):
                rows.append([*start, *(None if index < 0 else row[index] for _, index in (*shared, *own))])
                numbers.append(number)
    return replace(table, headers=headers, rows=rows, row_numbers=numbers, decisions=[*table.decisions, decision])


def _strata_beside_tests(table: Table, columns: Sequence[Profile]) -> Table | None:
    """Two columns of tops: one goes with the description, and the other with the tests."""
    named = defaultdict(list)
    for column in columns:
        if column.written:
            named[_name(column) or ("description" if column.soil > 0.5 else None)].append(column)
    starts = [c for c in (*named["top"], *named["interval"]) if c.numeric > 0.8 or any(c.spans)]
    tests = [c for name in sorted(TESTS) for c in named[name] if c.numeric > 0.3 or name == "blows"]
    if not (tests and named["description"]) or len(starts) + bool(named["base"]) < 2:
        return None
    described = max(named["description"], key=lambda column: column.soil)
    of_tests = _nearest(starts, tests) if starts else None
    of_strata = [column for column in (*starts, *named["base"]) if column is not of_tests]
    if of_tests is None or _is_of_the_hole(of_tests) or _nearest([*of_strata, of_tests], [described]) is of_tests:
        return None
    depths = [of_tests, *of_strata]
    if any(_follows_from(each, [other for other in depths if other is not each]) for each in starts):
        return None
    ends = [c for c in named["base"] if c.index == of_tests.index + 1]
    if len(ends) == len(of_strata) and not _is_ragged(of_tests, ends[0]):
        return None
    headers = list(table.headers)
    for column, name in zip([of_tests, *ends], ("Sample top", "Sample base")):
        unit = split_unit(column.header)[1]
        if meanings("strata", column.header):
            headers[column.index] = f"{name} ({unit})" if unit else name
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
    return _stacked(table, [headers[i] for i in kept], [([], [], left), ([], [], right)], decision)


def _nearest(depths: Sequence[Profile], others: Sequence[Profile]) -> Profile:
    """The column that is filled in the same rows as the others, or else stands closest before them."""
    filled = [any(row) for row in zip(*(column.texts for column in others))]

    def distance(column: Profile) -> tuple[int, float]:
        lacking = sum(wanted and not text for wanted, text in zip(filled, column.texts))
        return lacking, min(abs(each.index - column.index - 0.6) for each in others)

    return min(depths, key=distance)


def _is_ragged(one: Profile, other: Profile) -> bool:
    return [bool(text) for text in one.texts] != [bool(text) for text in other.texts]


def _follows_from(depth: Profile, ends: Sequence[Profile]) -> bool:
    """Whether it is only the layers' top, base, middle or thickness again, in any unit."""
    for top, base in product(ends, ends):
        rows = [(d, a, b) for d, a, b in zip(depth.numbers, top.numbers, base.numbers) if d is not None]
        for upper, lower in ((0.5, 0.5), (-1, 1), (0.3048, 0), (1 / 0.3048, 0)):
            if rows and all(
                a is not None and b is not None and abs(d - upper * a - lower * b) < 0.06 for d, a, b in rows
            ):
                return True
    return False


def _is_of_the_hole(depth: Profile) -> bool:
    texts = depth.written
    return 2 * sum(above == below for above, below in zip(texts, texts[1:])) >= len(texts) > 1
