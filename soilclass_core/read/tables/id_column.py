"""Which column names the borehole. An id repeats in runs or matches another table's key; a row number does not."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from ..names import loose
from .depth_columns import Depths
from .meanings import header_words, meanings
from .profiles import Profile
from .vocabulary import COLUMNS
from .words import key, listed

SURE, WORDED, _VAGUE, _FAINT = 3.0, 1.5, 0.7, 0.4  # how strongly a header names the borehole
_HOLE_WORDS, _PLACE_WORDS, _ID_WORDS = (listed("ids", name) for name in ("hole", "place", "id"))
_NOT_IDS = listed("ids", "contrary")
_ENOUGH = 0.6


class Key(NamedTuple):
    """A column of another table that tells its boreholes apart."""

    title: str
    header: str
    holes: Mapping[str, str]  # the borehole's id, by each loose value
    is_id: bool
    listed: bool  # the table is a list of boreholes


class IdReading(NamedTuple):
    column: Profile | None  # None: all the rows are of one borehole
    score: float
    named: float = 0.0
    reason: str = ""
    key: Key | None = None


def id_readings(columns: Sequence[Profile], depths: Depths, keys: Collection[Key], placed: bool) -> list[IdReading]:
    """The readings that the table allows, best first. `placed` says that it has positions."""
    found = []
    used = {column.index for column in depths.columns.values()}
    for column in columns:
        named = None if column.index in used or not column.written else _named(column)
        if named is not None and (reading := _reading(column, named, depths, keys, placed)):
            found.append(reading)
    if depths.spans and _coherence([""] * len(depths.spans), depths) >= 0.5 * _weight(depths):
        found.append(IdReading(None, 0.7 * _coherence([""] * len(depths.spans), depths) + 0.05))
    return sorted(found, key=lambda each: (-each.score, each.column.header if each.column else ""))


def shared_key(column: Profile, keys: Collection[Key]) -> Key | None:
    """The key that holds a column's values. Small numbers match by chance, so their headers must agree too."""
    values = {loose(text) for text in column.written}
    for other in sorted(keys, key=lambda each: (key(each.header) != key(column.header), not each.is_id)):
        agree = key(other.header) == key(column.header) or (other.is_id and (_named(column) or 0) >= WORDED)
        by_chance = column.numeric > 0.5 and min(map(abs, column.values)) < 100
        if 2 * len(values & other.holes.keys()) >= min(len(values), 2 * len(other.holes)) > 0 and (
            agree or not by_chance
        ):
            return other
    return None


def by_position(readings: list[IdReading], position: Sequence[Profile]) -> list[IdReading]:
    """An id that several places share gives way to a column that has one value for each."""
    places = list(zip(*(column.filled_down for column in position)))

    def fits(reading: IdReading) -> bool:
        ids = reading.column.filled_down if reading.column else [""]
        return len(set(zip(ids, places))) == len(set(ids)) == len(set(places)) < len(places) / 1.5

    best = readings[0].column if readings else None
    if best is None or not places:
        return readings
    if (
        best.is_row_number
        and readings[0].named < WORDED
        and not readings[0].key
        and len(set(places)) < len(places) / 1.5
    ):
        return [each for each in readings if each.column and fits(each)][:1] or [IdReading(None, readings[0].score)]
    if len(set(zip(best.filled_down, places))) == len(set(best.filled_down)):
        return readings
    better = [each for each in readings if each.column and fits(each)][:1]
    return [
        each._replace(reason=f"it has one value at each position, as {best.header} has not") for each in better
    ] or readings


def may_be_key(column: Profile) -> bool:
    return bool(column.written) and _named(column) is not None


def _is_long(text: str) -> bool:
    return len(text) > 40 and " " in text


def _is_a_phrase(text: str) -> bool:
    return text.count(" ") > 2


def _named(column: Profile) -> float | None:
    """None where the header or the values rule the column out."""
    exact = [m for table in COLUMNS for m in meanings(table, column.header) if m.exact]
    own = next((m for m in meanings("strata", column.header) if m.name == "borehole_id"), None)
    if own and not own.vague:
        return SURE - own.rank / 10_000
    fractional = any(not value.is_integer() for value in column.values) and column.numeric > 0.8
    if not own and (fractional or column.dates > 0.5 or column.share(_is_long) > 0.5 or column.symbols > 0.8):
        return None
    if column.soil > 0.5 and column.like_ids < 0.5:
        return None
    if own:
        return _VAGUE - own.rank / 100_000
    spelt = header_words(f"the {column.header}")[0]
    sure = {m.name for m in exact if not m.vague}
    if "borehole_id" in sure or sure == {"pipe_id"}:
        return WORDED if "borehole_id" in sure else _FAINT
    if sure or any(
        not m.vague and m.strength > 0.6 for t in ("boreholes", "samples") for m in meanings(t, column.header)
    ):
        if not spelt & _PLACE_WORDS or sure & {"x", "y", "elevation"} or not spelt <= _PLACE_WORDS | _ID_WORDS:
            return None
        return _VAGUE - 0.05 if spelt & _ID_WORDS and _changes(column.filled_down) > 0.5 else _FAINT
    if spelt & _NOT_IDS or (not spelt & (_HOLE_WORDS | _PLACE_WORDS | _ID_WORDS) and column.share(_is_a_phrase) > 0.5):
        return None
    if spelt & _HOLE_WORDS:
        return WORDED if spelt & _ID_WORDS or column.like_ids > 0.5 or len(spelt) == 1 else _FAINT
    if spelt & _PLACE_WORDS:
        return _VAGUE
    return _FAINT / 2 if spelt & _ID_WORDS or key(column.header).endswith(("id", "name")) else 0.0


def _reading(column: Profile, named: float, depths: Depths, keys: Collection[Key], placed: bool) -> IdReading | None:
    ids = column.filled_down
    other = shared_key(column, keys)
    if named < WORDED and not other and any(each.listed for each in keys) and not placed and not depths.chained:
        return None  # a lookup sheet's Name
    distinct = len(set(ids))
    fit = _coherence(ids, depths) if depths.spans else 0.0
    reason = "its values repeat in runs, down which the depths follow on"
    if distinct == 1:
        fit, reason = 0.7 * fit, "it has one value, and the depths only go down"
    if placed and not fit and distinct == len(ids):
        fit, reason = 0.5, "each position has its own"
    elif placed and not depths.spans and column.like_ids > 0.8 and _changes(ids) > 0.9 and column.dates < 0.5:
        fit, reason = 0.45, "it holds ids, which change with the position"  # as B-1 of one job and of the next
    score = named + fit + 0.3 * column.like_ids + (0.05 if column.numeric < 0.5 and distinct > 1 else 0)
    if column.is_row_number:
        score -= 0.5 if depths.spans else 0.3
    if len(column.written) < 0.5 * len(ids) and not column.texts[0]:
        score -= 1.0
    if other:
        score, reason = score + 1.2, f"its values are those of {other.header} in {other.title}"
    elif named >= WORDED:
        reason = "by the words of its header"
    return IdReading(column, score, named, reason, other) if score >= _ENOUGH or named >= _VAGUE - 0.1 else None


def _changes(ids: Sequence[str]) -> float:
    return sum(above != below for above, below in zip(ids, ids[1:])) / max(1, len(ids) - 1)


def _weight(depths: Depths) -> float:
    return 1.5 if depths.chained >= 0.5 else 0.9


def _coherence(ids: Sequence[str], depths: Depths) -> float:
    """How well these ids part the rows into logs: no depth comes twice in one, and no run of depths is cut."""
    rows = [(name, span) for name, span in zip(ids, depths.spans) if span]
    if len(rows) < 2:
        return 0.5 * _weight(depths) * len(rows)
    pairs = list(zip(rows, rows[1:]))
    restarts = [above[0] != below[0] for above, below in pairs if below[1][0] < above[1][0]]
    once = len({(name, span[0]) for name, span in rows}) / len(rows)
    if depths.chained >= 0.5:
        bases, own = {round(span[1], 2) for _, span in rows}, {(name, round(span[1], 2)) for name, span in rows}
        joined = [(name, top) in own for name, span in rows if (top := round(span[0], 2)) in bases and top]
    else:
        joined = [above[0] == below[0] for above, below in pairs if below[1][0] > above[1][0]]
        once = (once + sum(restarts) / len(restarts)) / 2 if restarts else once
    return _weight(depths) * once**2 * sum(joined) / max(1, len(joined))
