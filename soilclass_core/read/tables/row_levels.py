"""An elevation that is each row's own, though its header could be the borehole's."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from .borehole_ids import TableRow
from .headers import names_the_ground
from .row_reader import RowReader

_ROUNDING = 0.11  # by which the ground may differ from row to row, where levels are given to one decimal
_PARTS = {"top": 0.0, "middle": 0.5, "base": 1.0}
_Level = tuple[float, float, float]  # a row's elevation, top and base


def settle_ground(reader: RowReader, rows: list[TableRow]) -> None:
    """An elevation that falls down each hole is that of the row. The ground lies its depth above it."""
    index = reader.plan.index("boreholes", "elevation")
    header = "" if index is None else reader.table.headers[index]
    if not header or names_the_ground(header) or reader.plan.exported:
        return
    holes: dict[tuple[str, tuple[str, ...]], list[TableRow]] = defaultdict(list)
    for row in rows:
        if "elevation" in row.values["boreholes"]:
            holes[row.hole, row.scope].append(row)
    levels = {hole: [level for row in found if (level := _level(row))] for hole, found in holes.items()}
    if not _falls(list(levels.values())):
        return
    part = next((name for name, part in _PARTS.items() if all(_fits(each, part) for each in levels.values())), None)
    if part:
        reader.tally.decisions.append(f"{header} is that of each row's {part}, and gave the ground's with its depth")
    else:
        reader.warn(f"{header} falls down each hole, so it gave the ground's only where a row starts at 0")
    for hole, found in holes.items():
        first = min(levels[hole], key=lambda level: level[1], default=None)
        for row in found:
            row.extra[header] = row.values["boreholes"].pop("elevation")
            if first and (part or first[1] == 0):
                row.values["boreholes"]["elevation"] = round(_ground(first, _PARTS[part or "top"]), 6)


def _level(row: TableRow) -> _Level | None:
    depth = row.own.get("top", row.own.get("base"))
    top, base = depth if isinstance(depth, tuple) else (depth, row.own.get("base", depth))
    return None if top is None or base is None else (row.values["boreholes"]["elevation"], top, base)


def _falls(holes: Sequence[Sequence[_Level]]) -> bool:
    steps = [
        (below[0] - above[0]) * (below[1] - above[1])
        for levels in holes
        for above, below in zip(levels, levels[1:])
        if below[1] != above[1]
    ]
    return len(steps) > 1 and sum(step < 0 for step in steps) >= 0.9 * len(steps)


def _ground(level: _Level, part: float) -> float:
    elevation, top, base = level
    return elevation + top + part * (base - top)


def _fits(levels: Sequence[_Level], part: float) -> bool:
    grounds = [_ground(level, part) for level in levels]
    return max(grounds, default=0) - min(grounds, default=0) <= _ROUNDING
