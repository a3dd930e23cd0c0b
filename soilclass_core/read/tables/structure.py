"""The reading of a table that hangs together best: its borehole ids, depths, words and positions."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from .depth_columns import Depths, depth_readings
from .headers import LENGTHS, increment, split_unit
from .id_column import SURE, WORDED, IdReading, Key, by_position, id_readings, shared_key
from .meanings import Meaning, header_words, meanings
from .position_columns import Fits, is_degrees, is_grid, position_readings
from .profiles import Profile
from .vocabulary import COLUMNS, says
from .words import key, words

_CLOSE = 0.04  # scores that differ by less are a toss-up
BY_ELIMINATION = "it is the text that changes from layer to layer, though it has no word that we know"
_LIKE_DEGREES = re.compile(r"[-+NSEW ]*\d{1,3}([.,]\d\d|[°º :d])")
_POSITION = ("x", "y", "longitude", "latitude", "wkt")
_SOIL_WORDS = frozenset(("lithology", "rock", "soil", "material", "stratum", "geology", "facies", "sediment", "strat"))


@dataclass(frozen=True)
class Surroundings:
    """What the rest of an import knows."""

    keys: Collection[Key] = ()
    fits: Fits | None = None
    geographic: bool = False


@dataclass
class Structure:
    depths: Depths
    hole: IdReading | None = None
    roles: dict[str, Profile] = field(default_factory=dict)  # by the name that each is read as
    reasons: dict[int, str] = field(default_factory=dict)  # by column
    doubt: str | None = None  # the readings between which nothing decides

    def take(self, name: str, column: Profile, reason: str) -> None:
        self.roles[name], self.reasons[column.index] = column, reason

    @property
    def holes(self) -> Sequence[str] | None:
        return self.hole.column.filled_down if self.hole and self.hole.column else None


def is_borne_out(table: str, meaning: Meaning, column: Profile) -> bool:
    """Whether a column's values are such as its header's words lead one to expect."""
    name = meaning.name
    if name in ("top", "base") and column.soil > 0.5:
        return False
    if name in ("cu", "logged_n") and meaning.unit == "%":  # copper, and porosity
        return False
    if name == "water" and not _is_water(meaning, column.header):
        return False
    if meaning.exact and key(column.header) != "datum":  # a date only in German
        return True
    if name in ("longitude", "latitude"):
        plain = meaning.strength > 0.75 and column.numeric > 0.8 and max(map(abs, column.values)) <= 180
        return plain or column.share(_LIKE_DEGREES.match) > 0.8
    if name in ("x", "y"):
        return column.numeric > 0.8 and (meaning.strength > 0.75 or is_grid(column) or is_degrees(column))
    if name.endswith("date"):
        return column.dates > 0.5
    if name == "logged_uscs":
        return column.symbols > 0.5
    if name == "description":
        return column.soil > 0.2 or (meaning.strength > 0.75 and column.numeric < 0.2 and bool(column.written))
    if name.endswith("interval") or (name == "top" and column.numeric < 0.5):
        return 2 * sum(map(bool, column.spans)) > len(column.written)
    if COLUMNS[table][name].kind is float:
        return column.share(lambda text: any(map(str.isdigit, text)) or len(text) < 4) > 0.7 and column.numeric > 0.3
    return name in ("sample_id", "blows", "size") or column.numeric < 0.5


def _is_water(meaning: Meaning, header: str) -> bool:
    """NA and NF are the water level in Portuguese and Spanish, but Na is sodium."""
    name, unit = split_unit(header)
    if key(name) not in ("na", "nf") and not {"na", "nf"} & set(words(name)):
        return True
    return unit in LENGTHS or (meaning.exact and unit is None and name.isupper())


def find_structure(
    columns: Sequence[Profile], given: Mapping[int, str], around: Surroundings, placed: bool
) -> Structure:
    """`given` is what a mapping says of columns, and `placed` that the table is a layer of points."""
    free = [column for column in columns if column.index not in given and column.written]
    named = {*given.values(), *(name for column in free if (name := _header_name("boreholes", column)))}
    placed = placed or bool(named & set(_POSITION))
    unnamed = [column for column in free if not _header_name("boreholes", column)]
    pairs = position_readings(unnamed, None, around.fits, around.geographic) if around.fits and not placed else []
    coordinates = {column.index for pair in pairs for column in pair}
    others = [column for column in columns if column.index not in coordinates]
    readings = []
    for depths in depth_readings(others, given)[:4]:
        holes = _hole_readings(others, given, depths, around, placed or bool(pairs))
        readings.append((depths.score + (holes[0].score if holes else 0), depths, holes))
    readings.sort(key=lambda each: -each[0])
    score, depths, holes = readings[0]
    if depths.spans and not named & {"project", "building"} and "borehole_id" not in given.values():
        holes = by_position(holes, [column for column in free if _header_name("boreholes", column) in _POSITION])
    found = Structure(depths, holes[0] if holes else None)
    for name, column in depths.columns.items():
        found.take(name, column, _depth_reason(depths))
    if found.hole and found.hole.column:
        found.take("borehole_id", found.hole.column, found.hole.reason)
    if len(readings) > 1 and score - readings[1][0] < _CLOSE and _are_rivals(depths, readings[1][1]):
        found.doubt = (
            f"its depths may be {_headers(depths.columns.values())}, or {_headers(readings[1][1].columns.values())}"
        )
    elif rivals := _rival_ids(holes):
        found.doubt = f"the borehole's id may be {' or '.join(repr(each.header) for each in rivals)}"
    if around.fits and pairs:
        _find_position(found, position_readings(unnamed, found.holes, around.fits, around.geographic))
    if depths.columns or any("thickness" in _sure_names(column, "strata") for column in free):
        _find_words(found, [column for column in free if column.index not in found.reasons], set(given.values()))
    return found


def _header_name(table: str, column: Profile) -> str | None:
    return next((each.name for each in meanings(table, column.header) if is_borne_out(table, each, column)), None)


def _hole_readings(
    columns: Sequence[Profile], given: Mapping[int, str], depths: Depths, around: Surroundings, placed: bool
) -> list[IdReading]:
    for column in columns:
        if given.get(column.index) == "borehole_id":
            return [IdReading(column, SURE, SURE, "", shared_key(column, around.keys))]
    return id_readings([column for column in columns if column.index not in given], depths, around.keys, placed)


def _depth_reason(depths: Depths) -> str:
    if depths.chained >= 0.6:
        return "each base is the next top"
    if len(depths.columns) == 2:
        return "each top is above its base"
    headed = any(meanings("samples", column.header) for column in depths.columns.values())
    return "by the words of its header" if headed else "its values go down each hole"


def _headers(columns: Collection[Profile]) -> str:
    return " and ".join(repr(column.header) for column in columns)


def _are_rivals(one: Depths, other: Depths) -> bool:
    """Readings are no rivals if they agree, or if a header names them or states their units, as feet and metres."""
    headers = [column.header for depths in (one, other) for column in depths.columns.values()]
    stated = all(header_words(header)[1] for header in headers)
    named = any(meaning.exact for each in one.columns.values() for meaning in meanings("strata", each.header))
    return len(one.columns) == 2 and one.spans != other.spans and not stated and not named


def _rival_ids(holes: Sequence[IdReading]) -> list[Profile]:
    """Columns that a header speaks for are no rivals if they part the rows alike."""
    close = [each.column for each in holes if each.column and holes[0].score - each.score < _CLOSE]
    if len(close) < 2 or holes[0].named > WORDED or holes[0].column is None:
        return []
    first = close[0].filled_down
    differing = [each for each in close[1:] if each.filled_down != first]
    if holes[0].named or holes[0].key:
        differing = [
            each
            for each in differing
            if not len(set(zip(first, each.filled_down))) == len(set(first)) == len(set(each.filled_down))
        ]
    return [close[0], *differing[:3]] if differing else []


def _find_position(found: Structure, pairs: Sequence[tuple[Profile, Profile]]) -> None:
    if pairs:
        for name, column in zip("xy", pairs[0]):
            found.take(name, column, "the positions lie in the area of the CRS")
    if len(pairs) > 1 and not found.doubt:
        found.doubt = f"its x and y may be {_headers(pairs[0])}, or {_headers(pairs[1])}"


def _sure_names(column: Profile, *tables: str) -> set[str]:
    return {
        each.name
        for table in tables
        for each in meanings(table, column.header)
        if each.exact and not each.vague and is_borne_out(table, each, column)
    }


def _find_words(found: Structure, columns: Sequence[Profile], given: Collection[str]) -> None:
    """The description, symbols and blow counts, where no header names them outright."""
    meant = {column.index: _sure_names(column, "strata", "samples") for column in columns}
    named = set(given).union(*meant.values())
    texts = [
        column
        for column in sorted(columns, key=lambda each: each.header)
        if column.numeric < 0.5
        and not increment(column.header)
        and _sure_names(column, "boreholes", "strata", "samples") <= {"remarks"}
    ]
    ranged = len(found.depths.columns) == 2 or found.depths.chained
    symbols = [column for column in texts if column.symbols >= 0.8 and (ranged or len(set(column.written)) > 1)]
    if symbols and "logged_uscs" not in named:
        found.take("logged_uscs", symbols[0], "it holds USCS symbols")
    counts = [
        column for column in texts if column.dates < 0.5 and column.share(lambda t: says("blows", t, "cells")) > 0.6
    ]
    if len(counts) == 1 and not named & {"blows", "logged_n"} and counts[0].share(lambda t: t[-3:-2] in "-/") < 0.9:
        found.take("blows", counts[0], "it holds blow counts")
    if "description" not in named:
        scores = {
            c: _as_description(c, len(found.depths.spans) or len(c.texts))
            for c in texts
            if c.index not in found.reasons
        }
        scores = {c: score for c, score in scores.items() if found.depths.chained >= 0.5 or not meant[c.index]}
        best = max(scores, key=scores.__getitem__, default=None)
        if best and scores[best] >= 0.5:
            found.take("description", best, "it holds words for soil or rock" if best.soil > 0.2 else "by its header")
        elif (
            found.depths.chained >= 0.8
            and not named & {"logged_uscs", "legend", "geology"}
            and "logged_uscs" not in found.roles
        ):
            _take_any_words(found, list(scores))


def _take_any_words(found: Structure, columns: Sequence[Profile]) -> None:
    """Layers in a language, or in codes, that we do not know: the text that changes most from one to the next."""
    holes = found.holes or [""] * len(found.depths.spans)
    varying = [
        c for c in columns if not c.is_constant_within(holes) and c.dates < 0.5 and 2 * len(c.written) > len(holes)
    ]
    varying = [c for c in varying if not any(meanings(table, c.header) for table in ("samples", "pipes", "intervals"))]
    if 0 < len(varying) <= 3 and not any(c.like_ids > 0.9 and len(set(c.written)) == len(c.written) for c in varying):
        found.take("description", max(varying, key=lambda c: (len(set(c.written)), c.length)), BY_ELIMINATION)


def _as_description(column: Profile, rows: int) -> float:
    spelt = header_words(f"the {column.header.removeprefix(f'column_{column.index + 1}')}")[0]
    headed = 0.6 if _header_name("strata", column) == "description" else 0.5 if spelt & _SOIL_WORDS else 0
    if (
        spelt & {"color", "id", "secondary", "minor", "2", "3", "modifier"}
        or column.dates > 0.5
        or column.symbols > 0.8
    ):
        return 0.0
    if column.soil < 0.3 and not headed:
        return 0.0
    adjectives = column.share(lambda text: says("modifier", text, "part cells"))
    filled = min(1.0, len(column.written) / max(1, rows))
    return headed + (column.soil * (1 + min(column.length, 50) / 40) - adjectives) * (0.4 + 0.6 * filled)
