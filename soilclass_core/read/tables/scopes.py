"""The columns that tell apart boreholes of one id, as when every bridge of a road has its BH-1."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import combinations, groupby

from .borehole_ids import SCOPE
from .depth_columns import Span
from .matches import Matches
from .plan import Plan, Target
from .profiles import Profile
from .words import listed, words


def find_scopes(matches: Matches, plan: Plan, settled: Collection[int]) -> None:
    """A header must name a place, unless the rows show by themselves that one id is several boreholes."""
    index = plan.index(plan.kind, "borehole_id")
    if index is None or plan.kind not in ("boreholes", "strata", "samples") or plan.names("boreholes") & set(SCOPE):
        return
    ids = matches.columns[index].filled_down
    runs = ids if plan.kind == "boreholes" else [name for name, _ in groupby(ids)]
    if len(runs) - len(set(runs)) < 2:
        return
    tops = [(name, span[0]) for name, span in zip(ids, matches.structure.depths.spans) if span and span[0] == 0]
    evident = plan.kind == "strata" and len(set(tops)) < len(tops)
    candidates = [
        column
        for column in matches.columns
        if column.index not in settled
        and (column.index not in plan.targets or plan.targets[column.index].name == "structure")
        and column.texts[0]
        and (_names_a_place(column) or (evident and column.index < index and column.soil < 0.5 > column.numeric))
        and column.dates < 0.5
    ][:6]
    choices = (each for count in (1, 2) for each in combinations(candidates, count))
    spans = None if plan.kind == "boreholes" else matches.structure.depths.spans
    found = next((each for each in choices if _parts(each, ids, spans)), ())
    for name, column in zip(SCOPE, found):
        plan.targets[column.index] = Target("boreholes", name)
        plan.reasons[column.index] = "it tells apart boreholes that have the same id"


def _names_a_place(column: Profile) -> bool:
    return bool(set(words(f"the {column.header}")) & listed("scopes", "words"))


def _parts(columns: Sequence[Profile], ids: Sequence[str], spans: Sequence[Span | None] | None) -> bool:
    """Whether each borehole then has one row of a list; or else, whether ids start again or recur at many places."""
    places = list(zip(*(column.filled_down for column in columns)))
    if spans is None:
        return len(set(zip(ids, places))) == len(ids) > len(set(places))
    depths: dict[str, dict[tuple[str, ...], list[float]]] = defaultdict(lambda: defaultdict(list))
    for name, place, span in zip(ids, places, spans):
        depths[name][place] += span or ()
    ranges = [sorted((min(each), max(each)) for each in found.values() if each) for found in depths.values()]
    overlaps = [below[0] < above[1] or below == above for each in ranges for above, below in zip(each, each[1:])]
    one_run_each = len(set(places)) == len(list(groupby(places)))
    return one_run_each and len(overlaps) > 1 and (3 * sum(overlaps) >= len(overlaps) or len(set(places)) > 3)
