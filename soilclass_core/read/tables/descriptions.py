"""A description that is spread over several columns."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from functools import partial
from typing import Any

from . import cells
from .matches import Matches
from .plan import Plan, Target
from .profiles import Profile
from .vocabulary import named_term, says, synonyms
from .words import words

_SOIL_NAMES = {words(name) for name in synonyms("common", "soil_name")}
_SOIL_CODES = {words(f"{name} code") for name in ("lithology", "rock", "soil")}
_BEFORE, _AFTER = ("consistency", "color", "modifier"), ("secondary", "moisture", "more")
_MOST_WORDS = 2.5  # on average, in a column that only names the soil


def find_soil_name(matches: Matches, plan: Plan, settled: Collection[int]) -> None:
    """A column such as `Soil Type` holds USCS symbols, or the noun that the description beside it may lack."""
    for column in matches.columns:
        if column.index in settled or not column.written or words(column.header) not in _SOIL_NAMES:
            continue
        if column.symbols == 1 and "logged_uscs" not in plan.names(plan.kind):
            plan.targets[column.index] = Target(plan.kind, "logged_uscs")
        elif column.index not in plan.targets and plan.soil_name is None:
            plan.soil_name = column.index
    described = plan.index("strata", "description")
    if (
        plan.soil_name is None
        and described is not None
        and not plan.exported
        and _says_little(matches.columns[described])
    ):
        free = (c for c in matches.columns if c.index not in settled and c.index not in plan.targets and c.written)
        plan.soil_name = next((c.index for c in free if words(c.header) in _SOIL_CODES and c.numeric < 0.5), None)
    geology = plan.index("strata", "geology")
    wordless = plan.soil_name is None and not plan.names("strata") & {"description", "logged_uscs", "legend"}
    if (
        wordless
        and geology is not None
        and geology not in settled
        and not plan.exported
        and matches.columns[geology].soil > 0.5
    ):
        plan.soil_name = geology
        plan.decisions.append(f"nothing else describes the strata, so {matches.table.headers[geology]} does")


def _says_little(described: Profile) -> bool:
    """Whether most rows have no word for their soil, as where the description only adds to a code."""
    filled = len(described.written) / max(1, len(described.texts))
    return filled < 0.8 and described.soil * filled < 0.5


def find_parts(matches: Matches, plan: Plan, settled: Collection[int]) -> None:
    """Where the description only names the soil, the columns that say more of it."""
    index = plan.index("strata", "description")
    if index is None or index in settled or plan.exported:
        return
    named = matches.columns[index]
    bare = sum(len(text.split()) for text in named.written) <= _MOST_WORDS * len(named.written)
    for column in sorted(matches.columns, key=lambda each: each.header):
        free = column.index not in plan.targets and column.index not in settled and column.index != plan.soil_name
        if free and column.written and column.numeric < 0.2 and (part := _part(column)):
            continues = words(column.header)[1:] == ("description",) and words(column.header)[0].isdigit()
            if continues or (bare and (part != "more" or index in plan.reasons or _has_parts(matches))):
                plan.parts.append((part, column.index))
    plan.parts.sort(key=lambda each: (*_BEFORE, *_AFTER).index(each[0]))
    if plan.parts:
        headers = ", ".join(matches.table.headers[column] for _, column in plan.parts)
        plan.decisions.append(f"each description was put together from {named.header} and {headers}")


def _has_parts(matches: Matches) -> bool:
    return any(column.written and column.numeric < 0.2 and _part(column) in _BEFORE for column in matches.columns)


def _part(column: Profile) -> str | None:
    if column.share(lambda text: re.match(r"#|0x|rgb|hsl|\d+\W+\d+\W+\d", text)) > 0.5:
        return None  # a colour to draw with
    by_header = named_term("part headers", column.header) or named_term("part headers", " ".join(words(column.header)))
    if by_header or column.length >= 20:
        return by_header
    parts = (*_BEFORE, "moisture")
    return next((part for part in parts if column.share(partial(says, part, section="part cells")) >= 0.7), None)


def joined(plan: Plan, row: Sequence[Any], described: str) -> str:
    """`Clay` beside `stiff, brown` is `Clay: stiff, brown`. In parts it is `stiff brown Clay, moist`."""
    name = None if plan.soil_name is None else cells.text(row[plan.soil_name])
    if name and name.casefold() not in described.casefold():
        described = f"{name}: {described}" if described else name
    before, after = [], []
    for part, index in plan.parts:
        text = cells.text(row[index])
        if not text or f" {text.casefold()} " in f" {described.casefold()} ":
            continue
        adjective = says("modifier", text, "part cells")
        if adjective or (part in _BEFORE and not says("soil", text, "cells")):
            before.append(text)
        else:
            bare_noun = part in ("secondary", "modifier") and len(text.split()) == 1
            after.append(f"with {text}" if bare_noun and described else text)
    return ", ".join(filter(None, [" ".join(filter(None, [*before, described])), *after]))
