"""What a header may mean, word by word: a word that is not known costs a little, and a contrary one costs all."""

from __future__ import annotations

import re
from collections import defaultdict
from functools import cache, lru_cache
from typing import NamedTuple

from .headers import LENGTHS, increment, is_above_datum, sieve, split_unit, unit_of
from .vocabulary import COLUMNS, VAGUE, lookup, synonyms
from .words import key, listed, words

EXACT, VAGUELY = 1.0, 0.5
_WORDED, _UNKNOWN_WORD = 0.8, 0.1
# The columns whose values can bear out a header that has unknown words, and how many such words it may have.
_MOST_UNKNOWN = {
    **dict.fromkeys("x y longitude latitude top base description top_elevation base_elevation".split(), 3),
    **dict.fromkeys("elevation total_depth thickness interval logged_uscs sample_id sample_type blows".split(), 1),
    **dict.fromkeys("ll pl pi moisture fines gravel sand logged_n rqd recovery cbr water size passing".split(), 1),
    **dict.fromkeys("screen_top screen_base cone_resistance sleeve_friction geology".split(), 1),
}
_HEMISPHERE = re.compile(
    r"(.*(?:lat|lon).*?)[\s_(\[,]+(?:°|deg\w*)? ?(north|south|east|west|[nsew])[)\]]?", re.IGNORECASE
)
_AS_LEVELS = {"top": "top_elevation", "base": "base_elevation", "water": "water_elevation", "depth": "water_elevation"}
_OF_THE_HOLE = frozenset(("borehole", "well", "collar", "ground", "surface", "pit"))


class Meaning(NamedTuple):
    name: str
    strength: float  # from 0 to 1
    unit: str | None
    exact: bool
    vague: bool  # it means this only in a table of this kind
    rank: int = 0  # among exact names, 0 is best


@lru_cache(maxsize=50_000)
def meanings(table: str, header: str) -> tuple[Meaning, ...]:
    """The columns of a table that a header may name, likeliest first."""
    side = _HEMISPHERE.fullmatch(header[:200])
    if side and (found := [m for m in meanings(table, side[1]) if m.name in ("longitude", "latitude")]):
        return (found[0]._replace(unit=side[2][0].upper()),)
    found_here = _meanings(table, header)
    if not is_above_datum(header):
        return found_here
    levels = {depth: level for depth, level in _AS_LEVELS.items() if level in COLUMNS[table]}
    return tuple(each._replace(name=levels.get(each.name, each.name)) for each in found_here)


def _meanings(table: str, header: str) -> tuple[Meaning, ...]:
    if exact := lookup(table, header):
        vague = lookup(table, header, own=False) is None
        return (Meaning(exact[0], VAGUELY if vague else EXACT, exact[2], True, vague, exact[1]),)
    size = sieve(header)
    if (size and size.worded) or increment(header):
        return ()
    elsewhere = _exact_names(header)
    return tuple(each for each in _worded(table, header) if not elsewhere or each.name in elsewhere)


def header_words(header: str) -> tuple[frozenset[str], str | None]:
    """A header's words, and the unit that is among them."""
    name, unit = split_unit(header)
    found = set(words(name))
    units = {word: stated for word in sorted(found) if word != "in" and (stated := unit_of(word)) in LENGTHS}
    if unit == "blows":
        found.add("blows")
    return frozenset(found - {*units, "in"}), unit or next(iter(units.values()), "%" if "percent" in found else None)


def is_known(header: str) -> bool:
    """Whether a cell surely heads a column."""
    if not header or len(header) > 200:
        return False
    size = sieve(header)
    if not any(map(str.isalpha, header)):
        return bool(size and size.worded) or increment(header) is not None
    if (size and size.worded) or increment(header) is not None or _exact_names(header) or is_vague(header):
        return True
    return any(
        each.strength == _WORDED for table in ("boreholes", "strata", "samples") for each in meanings(table, header)
    )


def is_vague(header: str) -> bool:
    return not _exact_names(header) and any(lookup(table, header) for table in COLUMNS)


@lru_cache(maxsize=20_000)
def _exact_names(header: str) -> frozenset[str]:
    return frozenset(found[0] for table in COLUMNS if (found := lookup(table, header, own=False)))


def _worded(table: str, header: str) -> list[Meaning]:
    given, unit = header_words(header)
    best: dict[str, tuple[float, int, bool]] = {}
    for word in given:
        for name, wanted, vague in _phrases(table).get(word, ()):
            if (
                name == "borehole_id"
                or not wanted <= given
                or (vague and COLUMNS[table][name].kind is str and name != "description")
            ):
                continue
            others = {each for each in given - wanted - _neutral(table, name) if not _is_zone(each, name)}
            allowed = 0 if vague else _MOST_UNKNOWN.get(name, 0)
            if len(others) <= allowed and not others & _telling():
                strength = _WORDED - _UNKNOWN_WORD * len(others) - (0.35 if vague else 0)
                found = strength, len(wanted), vague and not given & _OF_THE_HOLE
                best[name] = max(best.get(name, found), found)
    ordered = sorted(best, key=lambda name: (-best[name][0], -best[name][1], name))
    return [Meaning(name, best[name][0], unit, False, best[name][2]) for name in ordered]


def _is_zone(word: str, name: str) -> bool:
    """The figures of `Easting_NAD83` and `Elev NAVD88`. Those of N60 or `Moisture 2` change the meaning."""
    return word.isdigit() and name in ("x", "y", "longitude", "latitude", "elevation")


@cache
def _phrases(table: str) -> dict[str, list[tuple[str, frozenset[str], bool]]]:
    """Each name of each column as its words, under the first of them."""
    found: dict[str, list[tuple[str, frozenset[str], bool]]] = {}
    for name in COLUMNS[table]:
        for phrase in (name, *synonyms(table, name), COLUMNS[table][name].label):
            spelt = frozenset(words(f"the {phrase}"))
            if spelt and "drilled" not in phrase and (phrase.isascii() or len(spelt) > 1):
                vague = key(phrase) in VAGUE - {"rl", "z"} or phrase in ("n", "w", "u", "soil", "rec")
                found.setdefault(min(spelt), []).append((name, spelt, vague))
    return found


@cache
def _neutral(table: str, name: str) -> frozenset[str]:
    """A column's own words count too, unless another of the table's columns has them: `Plastic Limit PL`."""
    owners = defaultdict(set)
    for column, spelt, _ in (phrase for found in _phrases(table).values() for phrase in found):
        for word in spelt:
            owners[word if len(spelt) > 1 else f"{word} alone"].add(column)
    own = frozenset(word.split()[0] for word, columns in owners.items() if columns == {name}) - listed(
        "contrary", "any"
    )
    return own | listed("neutral", "any") | listed("neutral", table) | listed("neutral", name)


@cache
def _telling() -> frozenset[str]:
    """The words that would make a header another column's."""
    named = {word for table in COLUMNS for found in _phrases(table).values() for _, spelt, _ in found for word in spelt}
    return frozenset(word for word in named if len(word) > 1 and not word.isdigit()) | listed("contrary", "any")
