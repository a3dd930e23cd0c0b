"""Tables that stand side by side, put one under the other: a column or block for each boring or depth."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from ..files.grid import Table
from ..files.limits import check_shape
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
    if not any(name_of(column.header) in (*DEPTHS, *LEVELS, "thickness") for column in columns):
        dated = any(column.dates > 0.8 for column in columns[:1])
        return _by_boring(table, columns, above) if dated else _by_depth(table, columns, above)
    return _by_boring(table, columns, above) or _repeated(table, columns)


def name_of(header: str) -> str | None:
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
    if any(name_of(columns[index].header) in (*TESTS, "description", "logged_uscs") for _, index in shared):
        return None
    first, warnings = next(iter(blocks.values())), list(table.warnings)
    if len(first) == 1 and (not first[0][0] or (not name_of(first[0][0]) and first[0][0][0] == "(")):
        held = [columns[block[0][1]] for block in blocks.values()]
        header, sure = ("Water depth", False) if columns[0].dates > 0.8 else _what_they_hold(held, table, above)
        if header is None:
            return None
        blocks = {hole: [(f"{header} {first[0][0]}".strip(), block[0][1])] for hole, block in blocks.items()}
        if not sure:
            warnings.append(_guessed(table, header))
    elif not any(name_of(name) for name, _ in first):
        return None
    headers = [_HOLE_HEADER, *(name for name, _ in shared), *(name for name, _ in next(iter(blocks.values())))]
    parts = [([hole], shared, block) for hole, block in blocks.items()]
    decision = f"it has {'a column' if len(first) == 1 else 'columns'} for each boring: {', '.join(list(blocks)[:8])}"
    return replace(stacked(table, headers, parts, decision), warnings=warnings)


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
    made = stacked(table, ["Depth", *(name for name, _ in shared), header], parts, "it has a column for each depth")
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
    if not any(name_of(columns[index].header) == "borehole_id" for _, index in named):
        return None
    parts: list[_Part] = [([], [], named[start : start + width]) for start in range(0, len(named), width)]
    return stacked(
        table, headers[:width], parts, "its columns are repeated across, and were read one block after another"
    )


def stacked(table: Table, headers: list[str], parts: Sequence[_Part], decision: str) -> Table:
    check_shape(table.title, len(parts) * len(table.rows), len(headers))
    rows, numbers = [], []
    for start, shared, own in parts:
        for number, row in zip(table.row_numbers, table.rows):
            if not all(index < 0 or is_nothing(row[index]) for _, index in own):
                rows.append([*start, *(None if index < 0 else row[index] for _, index in (*shared, *own))])
                numbers.append(number)
    return replace(table, headers=headers, rows=rows, row_numbers=numbers, decisions=[*table.decisions, decision])
