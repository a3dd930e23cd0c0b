"""Cells that hold several values, such as `42/20/22` or `BH1 @ 1.5 m`. Each value gets a column of its own."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..files.grid import Table, cell_text
from ..names import folded
from .headers import split_unit
from .layer_columns import layers_in
from .meanings import meanings
from .plan import DEPTHS, LEVELS, POSITION
from .profiles import Profile, profiles
from .shorthand import FRACTIONS
from .vocabulary import says

_FIGURE = r"\d+(?:\.\d+)?"
_LENGTH = rf"{_FIGURE} ?(?:m\b|ft\b|')?"
_RANGE = rf"{_LENGTH} ?(?:[-–~]|to) ?{_LENGTH}"
_BEFORE_A_DEPTH = r"@|\bat\b|\(|,|[_/-](?=\d+(?:\.\d|m\b|ft|'))|(?= .*(?:\.\d|m\b|ft|'))"
_AT_A_DEPTH = re.compile(rf"([^\W\d].{{0,30}}?\d[A-Za-z]?) ?(?:{_BEFORE_A_DEPTH}) ?({_RANGE}|{_LENGTH})\)?")
_DESCRIBED = re.compile(rf"({_RANGE})[\s:,;–-]*([^\W\d].*)", re.DOTALL)
_COORDINATE = r"[-+]?\d+\.\d{3,}|\d{5,}(?:\.\d+)?"
_TWO_FIGURES = re.compile(rf"\(?({_COORDINATE})\s*[,; ]\s*({_COORDINATE})\)?")
_HOLE_AND_SAMPLE = re.compile(r"([^/]+?) ?/ ?([^/]+)")
_LIMITS = ("ll", "pl", "pi")
_GRADING = {"gravel", "sand", "fines", "silt", "clay"}


class _Split(NamedTuple):
    headers: Sequence[str]
    pattern: re.Pattern[str]  # with a group for each


def split_up(table: Table, mapped: Mapping[str, str]) -> Table:
    """A column is split only into what no other column gives. It is kept as well."""
    columns = profiles(table)
    targets = {folded(header): re.sub(r"^[a-z]+\.| ?\(.*", "", target) for header, target in mapped.items()}
    given = {column: targets[folded(column.header)] for column in columns if folded(column.header) in targets}
    named = {name for column in columns if column.written and column not in given for name in _names(column.header)}
    named.update(given.values())
    for column in columns:
        free = column.written and column.numeric < 0.5 and given.get(column, "sample_id") in ("sample_id", "keep")
        split = _split(column, named) if free else None
        if split and column.share(split.pattern.fullmatch) >= 0.7 and not set(split.headers) & set(table.headers):
            named.update(name for header in split.headers for name in _names(header))
            table = _with_parts(table, column, split)
    return table


def _names(header: str) -> set[str]:
    return {each.name for table in ("boreholes", "strata", "samples") for each in meanings(table, header)[:1]}


def _split(column: Profile, named: Collection[str]) -> _Split | None:
    name, unit = split_unit(column.header)
    parts = [part.strip() for part in re.split("[/,&:]|-(?=[A-Z])", name)]
    if sorted(initials := [part.strip("% ").lower() for part in parts]) == sorted(FRACTIONS):
        parts = [FRACTIONS[initial] for initial in initials]
    meant = [next((each.name for each in meanings("samples", part)), None) for part in parts]
    if len(parts) > 1 and set(meant) <= set(_LIMITS):
        return _Split(parts, re.compile(r"\s*[-/,]\s*".join([r"([\w.]+)"] * len(parts)) + "|(?i:np)"))
    if len(parts) > 2 and set(meant) <= _GRADING:
        return _Split(parts, re.compile(r"\s*[-/,:]\s*".join([rf"({_FIGURE}) ?%?"] * len(parts))))
    if meant == ["borehole_id", "sample_id"]:
        return _Split(parts, _HOLE_AND_SAMPLE)
    if not set(named) & (POSITION - _names(column.header)) and column.share(_TWO_FIGURES.fullmatch):
        return _Split(_axes(column), _TWO_FIGURES)
    if set(named) & {*DEPTHS, *LEVELS, "thickness"}:
        return None
    depth = f"Depth ({unit})" if unit else "Depth"
    if column.share(lambda text: says("soil", text, "cells")) > 0.5:
        return None if column.share(layers_in) > 0.7 else _Split([depth, "Soil description"], _DESCRIBED)
    hole = "Borehole ID" if column.header == "Borehole" else "Borehole"
    return _Split([hole, depth], _AT_A_DEPTH) if "borehole_id" not in set(named) - _names(column.header) else None


def _axes(column: Profile) -> list[str]:
    """In the header's order. Otherwise an easting comes first, and so does a latitude, as a GPS gives it."""
    firsts = [abs(float(found[1])) for text in column.written if (found := _TWO_FIGURES.fullmatch(text))]
    axis = re.search(r"(?i)lat|lon|lng|north|east|\b[xyne]\b", column.header.replace("_", " "))
    northing = axis[0].lower() in ("lat", "north", "y", "n") if axis else max(firsts) <= 90
    names = ["Longitude", "Latitude"] if max(firsts) <= 180 else ["Easting", "Northing"]
    return names[::-1] if northing else names


def _with_parts(table: Table, column: Profile, split: _Split) -> Table:
    """A cell of another form goes whole to the first part, which will say that it cannot be read."""

    def parts(text: str) -> Sequence[str | None]:
        found = split.pattern.fullmatch(text)
        return found.groups() if found and found.lastindex else [text, *[None] * (len(split.headers) - 1)]

    replaced = _names(column.header) & {name for header in split.headers for name in _names(header)}
    return replace(
        table,
        headers=[*table.headers, *split.headers],
        rows=[[*row, *parts(cell_text(row[column.index]))] for row in table.rows],
        decisions=[*table.decisions, f"{column.header} was split into {', '.join(split.headers)}"],
        targets={**table.targets, column.header: "keep"} if replaced else table.targets,
        used=table.used | {column.header},
    )
