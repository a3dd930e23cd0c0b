"""The columns that tell apart boreholes of one id, as when every bridge of a road has its BH-1."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import combinations, groupby

from .borehole_ids import SCOPE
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
    if len(runs) - len(set(runs)) < max(2, 0.2 * len(runs)):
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
    found = next((each for each in choices if _parts(each, ids, listing=plan.kind == "boreholes")), ())
    for name, column in zip(SCOPE, found):
        plan.targets[column.index] = Target("boreholes", name)
        plan.reasons[column.index] = "it tells apart boreholes that have the same id"


def _names_a_place(column: Profile) -> bool:
    return bool(set(words(f"the {column.header}")) & listed("scopes", "words"))


def _parts(columns: Sequence[Profile], ids: Sequence[str], *, listing: bool) -> bool:
    """Whether each borehole then has one row of a list, or one run of any other table's rows."""
    holes = list(zip(ids, *(column.filled_down for column in columns)))
    runs = holes if listing else [hole for hole, _ in groupby(holes)]
    return len(set(runs)) == len(runs) > len({hole[1:] for hole in holes})
