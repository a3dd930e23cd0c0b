"""Finding the header among a grid's first rows."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile, zip_longest
from operator import not_
from typing import Any, NamedTuple

from ...base.errors import SoilclassError
from ..files.grid import Table, cell_text
from ..report import rows_text
from .above_header import HOLE_NAME, is_labels
from .headers import FIGURE, is_units, split_unit, unit_of, with_unit
from .layer_columns import heading
from .layouts import if_mappable, rearranged
from .meanings import is_known, is_vague, meanings
from .side_by_side import unfolded
from .sieve_sheets import turned
from .summaries import transposed
from .vocabulary import says
from .words import words

_TITLE_ROWS = 40  # how far down a header is looked for
_TALLEST = 7  # rows, of a header whose words are written downwards
_BAND = re.compile(r"([\d.]+) ?[-~～—] ?([\d.]+)$")
_FORMAT = re.compile(r"\d+[snd]")  # a column's width and type, under its name in the USGS's RDB files
_OVER_LAYERS = [("", role) for role in ("thickness", "depth", "top", "base", "top_elevation", "base_elevation")]
_PENETRATIONS = (("15", "30", "45"), ("150", "300", "450"), ("6", "12", "18"), ("15",) * 3, ("150",) * 3, ("6",) * 3)


def with_header(
    table: Table,
    header_row: int | None = None,
    known: Callable[[str], bool] = is_known,
    mapped: Mapping[str, str] | None = None,
) -> Table:
    """Take the header, of one or two rows and perhaps a row of units, from a grid. Titles above it are dropped."""
    mapped = mapped or {}
    if not table.rows:
        return table
    if header_row is not None and header_row not in table.row_numbers:
        raise SoilclassError(f"{table.title}: row {header_row}, the mapping's header_row, is empty")
    if header_row is None and (by_sample := turned(table)):
        return by_sample
    if header_row is None and (by_sample := transposed(table, known)):
        return rearranged(by_sample, (), (), mapped)
    first = 0 if header_row is None else table.row_numbers.index(header_row)
    top = [[cell_text(cell) for cell in row] for row in table.rows[first : first + _TITLE_ROWS + 3]]
    if header_row is None and _is_data(top, known):
        headers = [f"column_{number}" for number in range(1, max(map(len, top)) + 1)]
        return replace(_squared(table, headers, 0), decisions=["it has no header, so its columns are named by number"])
    headers, start, end = _best_header(top, min(len(top), _TITLE_ROWS) if header_row is None else 1, known)
    if end + 1 < len(top) and is_units(top[end]):
        headers = [with_unit(name, unit) for name, unit in zip_longest(headers, top[end], fillvalue="")]
        end += 1
    elif end + 1 < len(top) and all(map(_FORMAT.fullmatch, top[end])):
        end += 1
    above = [[cell_text(cell) for cell in row] for row in table.rows[: first + start]]
    headed = _squared(table, _spanned(headers, top[end:]), first + end)
    if headed.rows and end - start > 1:  # the upper row may name the borings
        made = unfolded(_squared(table, top[start + 1], first + end), [*above, top[start]])
        if made and len(made.headers) < len(headed.headers) and if_mappable(made, headed, mapped):
            return made
    return rearranged(headed, above, table.row_numbers[: len(above)], mapped)


def _spanned(headers: list[str], rows: list[list[str]]) -> list[str]:
    """The increments of a drive, under one merged header or under their depths of penetration."""
    headers = list(headers)
    for index, header in enumerate(headers):
        bare = [
            split_unit(each)[0].removesuffix("cm").removesuffix("mm").strip(' "') for each in headers[index : index + 3]
        ]
        blank = list(takewhile(not_, headers[index + 1 :]))
        if tuple(bare) in _PENETRATIONS and not any(map(FIGURE.fullmatch, headers[:index] + headers[index + 4 :])):
            count = 3
        elif len(blank) in (2, 3, 5) and [each.name for each in meanings("samples", header)[:1]] == ["blows"]:
            count = len(blank) + 1
        else:
            continue
        if any(all(cell.isdecimal() for cell in row[index : index + 3]) for row in rows if len(row) > index + 2):
            headers[index : index + count] = [f"Blows {number + 1}" for number in range(count)]
    return headers


def _is_data(top: list[list[str]], known: Callable[[str], bool]) -> bool:
    """Whether the first row has figures just where the rows below have them, and no name of a column."""
    numbered = [cell for cell in top[0] if cell] in ([str(n + start) for n in range(len(top[0]))] for start in (0, 1))
    names = [cell for cell in top[0] if known(cell) and not says("soil", cell, "cells") and not re.search(r"\d", cell)]
    figures = [bool(FIGURE.fullmatch(cell)) for cell in top[0]]
    alike = all(
        bool(FIGURE.fullmatch(cell)) == figure
        for row in top[1:3]
        for first, figure, cell in zip(top[0], figures, row)
        if first and cell
    )
    described = any(says("soil", cell, "cells") for cell in top[0])
    full = all(len(row) == len(top[0]) and sum(map(bool, row)) <= sum(map(bool, top[0])) + described for row in top[:3])
    enough = sum(figures) > 1 if len(top) == 1 or not described else any(figures)
    return enough and alike and full and (len(top) > 1 or described) and not (names or numbered)


class _Choice(NamedTuple):
    names: list[str]
    start: int
    end: int
    adds: bool = False  # its upper rows make a name that the lowest does not have


def _best_header(top: list[list[str]], count: int, known: Callable[[str], bool]) -> tuple[list[str], int, int]:
    """The names, start and end of the header, which starts in one of the first `count` rows.

    It is the choice with most known names. Where none is known, it is the first row that is about as full as any.
    """
    filled = [sum(map(bool, row)) for row in top]
    choices = []
    for index, row in enumerate(top[:count]):
        # Figures under a row that is as full are data, even beside a word such as "Sand" that could head a column.
        if (
            index
            and filled[index - 1] >= 0.8 * filled[index]
            and (any(map(FIGURE.fullmatch, row)) or _BAND.fullmatch(row[0]))
        ):
            continue
        if re.match(r"#\s?[^\W\d]", row[0]) and top[index + 1 :] and len(row) > len(top[index + 1]):
            continue  # a comment
        choices.append(_Choice(row, index, index + 1))
        titled = is_labels(row) or (filled[index] == 1 and HOLE_NAME.fullmatch(max(row)))
        if index + 1 < len(top) and _is_lower_header(row, top[index + 1]) and not titled:
            names = _stacked(row, top[index + 1], known)
            adds = any(known(name) and name != lower for name, lower in zip(names, top[index + 1]))
            choices.append(_Choice(names, index, index + 2, adds and any(row[1:])))
    end = _end_of_tall_header(top)
    for start in range(max(0, end - _TALLEST), min(end - 2, count)):
        choices.append(_Choice(_downwards(top[start:end]), start, end))

    def merit(choice: _Choice) -> tuple[float, ...]:
        names = {
            name for name in choice.names if known(name) or (choice.end - choice.start == 2 and _heads_a_layer(name))
        }
        return (
            len(names) * (0.3 if is_labels(choice.names) else 1),
            2 * sum(map(bool, choice.names)) > max(filled),
            -choice.end,
            sum(not is_vague(name) for name in names),
            choice.end - choice.start <= 2,
            choice.adds,
            choice.names == top[choice.end - 1],
        )

    return max(choices or [_Choice(top[0], 0, 1)], key=merit)[:3]


def _heads_a_layer(name: str) -> bool:
    said = heading(name)
    return bool(said.role) and says("soil", said.layer, "cells")


def _end_of_tall_header(top: list[list[str]]) -> int:
    """The first row of data, or the row of units above it. A header's own figures are bands: 2, ~ and 0.5 downwards."""
    figures = [sum(bool(FIGURE.fullmatch(cell) or _BAND.fullmatch(cell)) for cell in row) for row in top]
    width = max(sum(map(bool, row)) for row in top)
    for index, count in enumerate(figures):
        in_band = any(cell in ("~", "～") for row in top[max(0, index - 1) : index + 2] for cell in row)
        if 2 * count >= width and any(top[index][:2]) and not in_band:
            return index - 1 if index and is_units(top[index - 1]) else index
    return 0


def _downwards(rows: list[list[str]]) -> list[str]:
    names = []
    for column in zip_longest(*rows, fillvalue=""):
        parts = list(dict.fromkeys(filter(None, column)))
        name = (" " if "".join(parts).isascii() else "").join(parts)
        band = _BAND.search(name)
        names.append(f"{band[1]}-{band[2]}mm" if band else name)
    return names


def _squared(table: Table, headers: list[str], start: int) -> Table:
    rows, numbers = table.rows[start:], table.row_numbers[start:]
    named = len(headers)
    widths = set(map(len, rows))
    if widths == {named} and headers[-1]:
        return replace(table, headers=headers, rows=rows, row_numbers=numbers)
    if not table.name:
        whole = {
            number: found for number, row in zip(numbers, rows) if len(row) > named and (found := _rejoined(row, named))
        }
        if whole:
            rows = [whole.get(number, row) for number, row in zip(numbers, rows)]
            table = replace(
                table, decisions=[f"{rows_text(whole, 12)}: text that was cut at its commas was joined again"]
            )
    overlong = (
        [] if table.name else [n for n, row in zip(numbers, rows) if len(row) > named and "".join(row[named:]).strip()]
    )
    width = max(len(headers), max(widths, default=0))
    headers = headers + [""] * (width - len(headers))
    used = max((index + 1 for index, name in enumerate(headers) if name), default=0)
    for row in rows:
        if len(row) > used and any(row[used:]):
            used = max(used, max((index + 1 for index, cell in enumerate(row) if cell_text(cell)), default=0))
    rows = [row if len(row) == used else [*row[:used], *[None] * (used - len(row))] for row in rows]
    return replace(table, headers=headers[:used], rows=rows, row_numbers=numbers, overlong=frozenset(overlong))


def _rejoined(row: Sequence[Any], width: int) -> list[Any] | None:
    """`Soft clay, moist` without quotation marks, where just the cells that start with a space are too many."""
    cells: list[str] = []
    for cell in map(str, row):
        if cells and re.match(r" [^\W\d]", cell) and re.search(r"[^\W\d]{2}\)?$", cells[-1]):
            cells[-1] += f",{cell}"
        else:
            cells.append(cell)
    return cells if len(cells) == width else None


def _is_lower_header(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """A row of data has figures under names. A header has them, as sieve sizes, only under a name that spans them."""
    pairs = list(zip_longest(upper, lower, fillvalue=""))
    figures = [above for above, below in pairs if FIGURE.fullmatch(below)]
    if any(_BAND.fullmatch(below) and "depth" in words(above) for above, below in pairs):
        return False
    if all(map(_FORMAT.fullmatch, lower)):
        return False
    return not is_units(lower) and (not figures or (not lower[0] and 2 * sum(map(bool, figures)) <= len(figures)))


def _stacked(upper: Sequence[str], lower: Sequence[str], known: Callable[[str], bool]) -> list[str]:
    names, group = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        group = above or (group if below else "")  # a merged cell has its text in the first of its columns
        if not below or not group or below == above:
            names.append(below or above)
        elif unit_of(below) is not None:
            names.append(with_unit(group, below))
        else:
            (word, unit), (part, own_unit) = split_unit(group), split_unit(below)
            both, alone = (with_unit(name, own_unit or unit or "") for name in (f"{word} {part}", part))
            of_layers = heading(group)[:2] in _OVER_LAYERS and (says("soil", part, "cells") or not known(alone))
            names.append(
                both if of_layers or known(both) else alone if known(alone) or not above else f"{group} {below}"
            )
    return names
