"""Headers too short to be believed by themselves, spelt out where the values and the other columns bear them out."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ..files.grid import Table
from ..names import folded
from .headers import split_unit, with_unit
from .meanings import meanings
from .plan import POSITION
from .profiles import Profile, profiles
from .words import key

FRACTIONS = {"g": "Gravel", "s": "Sand", "f": "Fines"}
_WATER_TABLE = re.compile(r"(?:depth(?:to)?)?wt(?:depth|level)?")
_ROUNDING = 2.0  # percent, by which the fractions of a grading may miss 100


def spelt_out(table: Table, mapped: Mapping[str, str]) -> Table:
    """The short column is kept as well, so that what is written back has the user's headers."""
    named = {*map(folded, mapped), *map(folded, table.targets)}
    columns = [column for column in profiles(table) if column.written]
    for column, name, why in (*_fractions(columns), *_of_the_hole(columns)):
        if folded(column.header) not in named:
            table = replace(
                table,
                headers=[*table.headers, with_unit(name, split_unit(column.header)[1] or "")],
                rows=[[*row, row[column.index]] for row in table.rows],
                decisions=[*table.decisions, f"{column.header} was taken for {name}: {why}"],
                targets={**table.targets, column.header: "keep"},
                used=table.used | {column.header},
            )
    return table


def _fractions(columns: Sequence[Profile]) -> Iterator[tuple[Profile, str, str]]:
    """G is also a specific gravity, and S a degree of saturation."""
    found = {name: column for column in columns if (name := _fraction(column.header))}
    rows = [row for row in zip(*(column.numbers for column in found.values())) if None not in row]
    whole = sum(abs(sum(row) - 100) <= _ROUNDING for row in rows)
    if len(found) == len(FRACTIONS) and whole > 0.7 * len(rows):
        for name, column in found.items():
            if not meanings("samples", column.header):
                yield column, name, "gravel, sand and fines add up to 100"


def _fraction(header: str) -> str | None:
    meant = next((each.name.title() for each in meanings("samples", header)), None)
    return meant if meant in FRACTIONS.values() else FRACTIONS.get(key(split_unit(header)[0]))


def _of_the_hole(columns: Sequence[Profile]) -> Iterator[tuple[Profile, str, str]]:
    """WT is also a weight, and Collar a hole's name."""
    meant = {each.name for column in columns for each in meanings("boreholes", column.header)[:1]}
    for column in columns:
        name, unit = split_unit(column.header)
        if not column.values or unit not in (None, "m", "ft"):
            continue
        if _WATER_TABLE.fullmatch(key(name)) and "water" not in meant:
            weighed = any(split_unit(each.header)[1] in ("g", "kg") for each in columns)
            per_hole = meant & {*POSITION, "total_depth"} or 2 * len(set(column.written)) <= len(column.texts)
            if unit or key(name) != "wt" or (name.isupper() and per_hole and not weighed):
                yield column, "Water table", "it is no weight"
        elif key(name) == "collar" and "elevation" not in meant and column.numeric > 0.9:
            whole = all(value.is_integer() for value in column.values)
            if unit or "borehole_id" in meant or not whole:
                yield column, "Collar elevation", "it holds heights, and not names"
