"""Which columns are a table's depths. A top lies above its base, and each base is at or above the next top."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations
from statistics import median
from typing import NamedTuple

from .headers import increment
from .meanings import EXACT, VAGUELY, header_words, meanings
from .profiles import Profile
from .vocabulary import COLUMNS
from .words import listed, words

_ROLES = ("top", "base", "top_elevation", "base_elevation", "interval")
_MOST_COLUMNS = 60  # of numbers, that are tried in pairs
_HINTED = 0.55  # the strength of a header such as Start
_DEEPEST = 40_000  # feet
_NOT_OF_THE_GROUND = frozenset(
    "mid middle centre center average mean screen casing pipe seal filter grout water pump perforation".split()
)

_FINAL = ("depth", "final")
_LOGGED = ("description", "geology")
_FIELD = ("blows", "logged_n")
_AXES = ("x", "y", "longitude", "latitude")

Span = tuple[float, float]


class Depths(NamedTuple):
    """One reading of a table's depths."""

    columns: Mapping[str, Profile]  # by the name that each is read as
    spans: Sequence[Span | None] = ()  # by row, running downwards; a lone depth is both ends
    score: float = 0.0
    chained: float = 0.0  # the share of steps down a hole at which a base is the next top
    negative: bool = False  # depths are written as numbers below 0


def depth_readings(columns: Sequence[Profile], given: Mapping[int, str]) -> list[Depths]:
    """The readings that the values allow, best first. `given` is what a mapping says of columns."""
    named = {each.index: said for each in columns if each.written and (said := _named(each, given)) is not None}
    usable = [each for each in columns if each.index in named]
    if any("from" in words(each.header) and "top" in named[each.index] for each in usable):
        # Beside an initial depth, the final depth is the row's and not the hole's.
        named.update({c.index: {"base": _HINTED} for c in usable if words(c.header)[:2] == _FINAL and _varies(c)})
    grounds = [each for each in columns if each.index not in given and _may_be_ground(each)]
    numeric = [
        each
        for each in usable
        if (each.numeric >= 0.6 and median(map(abs, each.values)) < _DEEPEST)
        or named[each.index].get("base", 0) >= EXACT
    ]
    numeric = sorted(numeric, key=lambda each: not named[each.index])[:_MOST_COLUMNS]
    found = [depths for top, base in permutations(numeric, 2) if (depths := _pair(top, base, named, grounds))]
    if any(named[each.index] and _varies(each) for each in numeric):
        found = [each for each in found if _is_named(each, named) or "top" not in each.columns]
    found += [depths for each in usable for depths in _alone(each, named[each.index])]
    if not found and any(each.soil > 0.5 for each in columns):
        found = [depths for pair in zip(numeric, numeric[1:]) if (depths := _short_log(*pair))]
    if (
        not found
        and sum(bool(each.written) for each in columns) - len(usable) <= 2
        and any(each.soil > 0.5 for each in columns)
    ):
        found = [_lone(each, "top", 0.3) for each in numeric if _goes_down_in_runs(each)]
        found = found if len(found) == 1 else []
    if not found and any(each.soil > 0.5 or _is_named_as(each, "strata", _LOGGED) for each in columns):
        found = [_lone(each, "top_elevation", 0.3) for each in grounds if _falls_at_each_place(each, columns)]
    if not found and any(
        each.soil > 0.5 or each.symbols > 0.8 or _is_named_as(each, "samples", _FIELD) for each in columns
    ):
        found = _unheaded(numeric, columns)
    fixed = {(name, index) for index, name in given.items() if name in _ROLES}
    found = [each for each in found if fixed <= {(name, column.index) for name, column in each.columns.items()}]
    return sorted(found, key=lambda each: (-each.score, [column.header for column in each.columns.values()])) or [
        Depths({})
    ]


def _unheaded(numeric: Sequence[Profile], columns: Sequence[Profile]) -> list[Depths]:
    """Soils and blows are at some depth: the first column that only goes down, if it is a z or has a unit of length."""
    placed = any(_is_named_as(each, "boreholes", _AXES[1::2]) for each in columns)
    for column in sorted(numeric, key=lambda each: each.index):
        spelt, unit = header_words(column.header)
        steps = [below - above for above, below in zip(column.values, column.values[1:])]
        rises = sum(step > 0 for step in steps)
        down = rises == len(steps) > 0 or (0 not in steps and rises >= max(3, 0.65 * len(steps)))
        meant = meanings("boreholes", column.header) or meanings("samples", column.header)
        lettered = spelt in ({"z"}, {"d"}, {"h"}) and not placed
        if down and min(column.values) >= 0 and (lettered or (unit in ("m", "ft") and not meant)):
            return [_lone(column, "top", 0.3)]
    return []


def _is_named_as(column: Profile, table: str, names: Sequence[str]) -> bool:
    return any(each.name in names for each in meanings(table, column.header)[:1])


def _may_be_ground(column: Profile) -> bool:
    return column.numeric > 0.9 and _is_named_as(column, "boreholes", ("elevation",))


def _falls_at_each_place(level: Profile, columns: Sequence[Profile]) -> bool:
    """As the contacts do that are picked for a model, each a point of its own under the last, or over it."""
    axes = [each.texts for each in columns if _is_named_as(each, "boreholes", _AXES)]
    points = [(place, z) for *place, z in zip(*axes, level.numbers) if z is not None and all(place)]
    steps = [next_z - z for (place, z), (next_place, next_z) in zip(points, points[1:]) if place == next_place]
    return len(axes) > 1 and 2 * len(steps) >= len(points) > 0 and (max(steps) < 0 or min(steps) > 0)


def _varies(column: Profile) -> bool:
    """Whether it changes from row to row, as a depth down a hole does and the depth of the hole does not."""
    return 2 * sum(above != below for above, below in zip(column.texts, column.texts[1:])) > len(column.texts)


def _is_named(depths: Depths, named: Mapping[int, Mapping[str, float]]) -> bool:
    """Or else so long a chain that it is no chance."""
    return any(named[column.index] for column in depths.columns.values()) or (
        depths.chained >= 0.9 and len(set(depths.spans)) > 0.5 * len(depths.spans) > 5
    )


def _named(column: Profile, given: Mapping[int, str]) -> dict[str, float] | None:
    """How strongly a header names each kind of depth, or None where it names something else."""
    if column.index in given:
        return {given[column.index]: 2 * EXACT} if given[column.index] in _ROLES else None
    if column.soil > 0.5 or increment(column.header):
        return None
    found: dict[str, float] = {}
    for table, weight in (("samples", 0.9), ("strata", 1.0)):
        found.update({m.name: m.strength * weight for m in meanings(table, column.header)[:1] if m.name in _ROLES})
    if found.get("top", 1) <= VAGUELY:
        found["base"] = found["top"] - 0.01  # Depth may be either
    spelt = header_words(column.header)[0]
    if not found and not spelt & listed("ends", "contrary") and column.numeric > 0.9:
        found = {end: _HINTED for end in ("top", "base") if spelt & listed("ends", end)}
    other = any(
        m.exact and not m.vague and m.name != "total_depth" for table in COLUMNS for m in meanings(table, column.header)
    )
    return found if (found and max(found.values()) != _HINTED) or not (other or spelt & _NOT_OF_THE_GROUND) else None


def _pair(
    top: Profile, base: Profile, named: Mapping[int, Mapping[str, float]], grounds: Sequence[Profile]
) -> Depths | None:
    both = [(a, b) for a, b in zip(top.numbers, base.numbers) if a is not None and b is not None and a != b]
    rising = sum(a < b for a, b in both)
    falls = bool(both) and rising <= 0.05 * len(both)
    upper, lower = (_strengths(named[column.index], falls) for column in (top, base))
    headed = upper["top"] > VAGUELY and lower["base"] > VAGUELY
    if upper["base"] > VAGUELY or lower["top"] > VAGUELY or (not falls and _is_level(named, top, base)):
        return None
    if not (falls or rising >= 0.9 * len(both) > 0 or min(upper["top"], lower["base"]) >= 0.9 * EXACT):
        return None
    down = -1 if falls else 1
    spans = [
        None if a is None else (down * a, down * (a if b is None else b)) for a, b in zip(top.numbers, base.numbers)
    ]
    chained, in_order, steps = _steps(spans)
    hinted = upper["top"] + lower["base"]
    if headed or any(not value.is_integer() for value in top.values):
        chained = max(chained, _meeting(spans))
    enough, level = 1 if hinted else 2, _is_level(named, top, base)
    if falls and headed and not level:  # a log that starts at the height of the ground
        level = any(a and a == b for each in grounds for a, b in zip(each.numbers, top.numbers))
    if not headed and (rising + len(both) * falls) < 0.7 * min(len(top.values), len(base.values)):
        return None
    if not headed and (top.is_row_number and not upper["top"] and min(top.values) > 0):
        return None
    if not (
        headed
        or (chained >= 0.6 and chained * steps >= (3 if falls and not level else 2))
        or (in_order >= 0.95 and steps >= 3 * enough)
    ):
        return None
    if not hinted and not falls and 0 not in top.values and _is_upside_down(spans):
        return None  # the elevations of a log, from its top down
    negative = falls and max(top.values) == 0 and not level
    if falls and not negative and not level and (chained < 0.6 or min(base.values) == 0):
        return None
    names = ("top_elevation", "base_elevation") if falls and not negative else ("top", "base")
    mixed = header_words(top.header)[1] != header_words(base.header)[1]
    score = hinted + 1.5 * chained + 0.5 * in_order + (0 if names[0] != "top" else 1.0) - 0.3 * mixed
    return Depths(
        dict(zip(names, (top, base))),
        spans,
        score + 0.3 * (min(map(abs, top.values), default=1) == 0),
        chained,
        negative,
    )


def _is_upside_down(spans: Sequence[Span | None]) -> bool:
    rows = [span for span in spans if span]
    return 2 * sum(above[0] == below[1] for above, below in zip(rows, rows[1:])) >= len(rows)


def _short_log(top: Profile, base: Profile) -> Depths | None:
    """Neighbouring columns with too few rows for a chain, in which each starts at 0 or where the last ended."""
    spans = [(a, b) for a, b in zip(top.numbers, base.numbers) if a is not None and b is not None and a < b]
    follow = all(span[0] in (0, above[1]) for above, span in zip([(0.0, 0.0), *spans], spans))
    if len(spans) < len(top.texts) or not follow:
        return None
    return Depths({"top": top, "base": base}, spans, 1.0 + 0.1 * len(set(top.values)), 1.0)


def _strengths(named: Mapping[str, float], falls: bool) -> dict[str, float]:
    return {end: max(named.get(end, 0), named.get(f"{end}_elevation", 0) if falls else 0) for end in ("top", "base")}


def _is_level(named: Mapping[int, Mapping[str, float]], *columns: Profile) -> bool:
    worded = any({"elevation", "z", "rl"} & set(words(each.header)) for each in columns)
    return worded or any(name.endswith("elevation") for each in columns for name in named[each.index])


def _steps(spans: Sequence[Span | None]) -> tuple[float, float, int]:
    """Of the steps down from one row to the next: the share that meet, the share that do not overlap, and how many."""
    rows = [span for span in spans if span]
    steps = [(above[1], below[0]) for above, below in zip(rows, rows[1:]) if below[0] > above[0]]
    if 3 * len(steps) < len(set(rows)) - 1:  # listed from the bottom up
        steps = [(below[1], above[0]) for above, below in zip(rows, rows[1:]) if below[0] < above[0]]
    if not steps:
        return 0.0, 0.0, 0
    meeting = sum(abs(base - top) < 0.011 for base, top in steps)
    return meeting / len(steps), sum(base < top + 0.011 for base, top in steps) / len(steps), len(steps)


def _meeting(spans: Sequence[Span | None]) -> float:
    """The share of bases that are some row's top, whatever the order of the rows. Round ones may be so by chance."""
    rows = [(round(span[0], 2), round(span[1], 2)) for span in spans if span and span[0] < span[1]]
    tops, bases = Counter(top for top, _ in rows), Counter(base for _, base in rows)
    ends = max(1, tops[min(tops, default=0)])  # a hole's last base is no top
    return min(1.0, sum((tops & bases).values()) / (len(rows) - ends)) if len(rows) - ends > 3 else 0.0


def _alone(column: Profile, named: Mapping[str, float]) -> Iterator[Depths]:
    """A column of ranges, or one depth for each row."""
    ranges = [span for span in column.spans if span and span[0] < span[1]] if column.numeric < 0.5 else []
    if ranges and len(ranges) >= 0.7 * len(column.written):
        chained, in_order, steps = _steps(column.spans)
        if named or (chained >= 0.6 and steps > 1):
            name = "top" if "top" in named else "interval"
            yield Depths(
                {name: column}, column.spans, max(named.values(), default=0) + 1.5 * chained + in_order, chained
            )
    elif named and max(named.values()) != _HINTED:
        name = max(named, key=named.__getitem__)
        yield _lone(column, name, named[name])


def _lone(column: Profile, name: str, strength: float) -> Depths:
    level = name.endswith("elevation")
    negative = not level and len(set(column.values)) > 1 and max(column.values) <= 0
    down = -1 if level or negative else 1
    spans = [None if value is None else (down * value, down * value) for value in column.numbers]
    return Depths({name: column}, spans, strength + (0 if level else 0.2), negative=negative)


def _goes_down_in_runs(column: Profile) -> bool:
    """As the depths of several holes do, and by other steps than the 1 of a layer's number."""
    steps = [below - above for above, below in zip(column.values, column.values[1:])]
    rises = [step for step in steps if step > 0]
    return 0 not in steps and len(steps) > len(rises) >= max(3, 0.65 * len(steps)) and set(rises) != {1}
