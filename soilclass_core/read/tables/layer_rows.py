"""The layers that stand across a list of boreholes, as a table with a row for each."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate
from typing import Any

from ...site.records import Borehole
from ..batch import Batch
from ..files.grid import Table, cell_text
from . import cells
from .layer_columns import heading, layers_in
from .plan import LEVELS, Plan, Target

_Layer = dict[str, Any]  # its cells, by the column of strata
_ENDS = (("top", "base"), ("top_elevation", "base_elevation"))


def layers_table(table: Table, plan: Plan, holes: Batch) -> tuple[Table, Plan]:
    """`holes` is what the list itself was read as."""
    by_layer: dict[str, dict[str, int]] = defaultdict(dict)
    for index, target in sorted(plan.layers.targets.items()):
        by_layer[heading(table.headers[index]).layer or table.headers[index]].setdefault(target.name, index)
    if all(map(str.isdecimal, by_layer)):
        by_layer = dict(sorted(by_layer.items(), key=lambda each: int(each[0])))
    roles = {"base" if target.name == "log" else target.name for target in plan.layers.targets.values()}
    lengths = roles - {"description", "logged_uscs"}
    ends = _ENDS[lengths <= LEVELS]
    names = ["description", *sorted(roles - {"description"} | (set() if lengths == {"thickness"} else set(ends)))]
    listed = {entry.row: entry.record for entry in holes.entries if isinstance(entry.record, Borehole)}
    rows, numbers = [], []
    for number, row in zip(table.row_numbers, table.rows):
        if number in listed:
            own = {
                name: row[i]
                for name in ("elevation", "total_depth")
                if (i := plan.index("boreholes", name)) is not None
            }
            layers = list(_layers(row, by_layer))
            for layer in layers if lengths == {"thickness"} else _with_ends(layers, ends, own):
                hole = listed[number]
                rows.append([hole.borehole_id, hole.project, hole.building, *map(layer.get, names)])
                numbers.append(number)
    stated = [target.unit for target in plan.layers.targets.values() if target.unit]
    of_list = [
        t.unit for name in ("total_depth", "elevation") for t in plan.targets.values() if t.name == name and t.unit
    ]
    unit = next(iter([*stated, *of_list]), holes.unit and holes.unit.value)
    targets = [Target("strata", "borehole_id"), Target("boreholes", "project"), Target("boreholes", "building")]
    targets += [Target("strata", name, None if name in ("description", "logged_uscs") else unit) for name in names]
    made = replace(table, name=f"{table.name} layers".strip(), headers=[target.name for target in targets])
    made = replace(made, rows=rows, row_numbers=numbers, points=None, warnings=[], decisions=(), targets={})
    grounded = "elevation" in plan.names("boreholes")
    return made, Plan("strata", dict(enumerate(targets)), ground_at_top="top_elevation" in roles and not grounded)


def _layers(row: Any, by_layer: Mapping[str, Mapping[str, int]]) -> Iterator[_Layer]:
    """Those that the hole met."""
    for name, columns in by_layer.items():
        layer = {role: row[index] for role, index in columns.items() if not cells.is_nothing(row[index])}
        if "log" in layer:
            yield from layers_in(cell_text(layer["log"])) or [{"description": layer["log"]}]
        elif layer and _figure(layer.get("thickness")) != 0 and _figure(layer.get("base")) != 0:
            yield layer if name.isdecimal() else {"description": name, **layer}


def _with_ends(layers: list[_Layer], ends: tuple[str, str], hole: Mapping[str, Any]) -> Iterator[_Layer]:
    """A layer that lacks an end has its neighbour's, or the hole's."""
    top, base = ends
    ground, bottom = (0, hole.get("total_depth")) if top == "top" else (hole.get("elevation"), None)
    if top != "top" and (height := _figure(ground)) is not None and (depth := _figure(hole.get("total_depth"))):
        bottom = round(height - depth, 6)
    if top == "top":  # a top of 0 under a deeper one says that the layer is absent
        deepest = accumulate((_figure(layer.get(top)) or 0 for layer in layers), max)
        layers = [layer for layer, reached in zip(layers, deepest) if _figure(layer.get(top)) != 0 or not reached]
    tops = [ground, *(layer.get(base) for layer in layers)]
    bases = [*(layer.get(top) for layer in layers[1:]), bottom]
    for layer, above, below in zip(layers, tops, bases):
        filled = {top: above, base: None if "thickness" in layer else below, **layer}
        if "interval" in layer:
            yield layer
        elif _figure(filled[top]) is None or _figure(filled[top]) != _figure(filled[base]):
            yield filled


def _figure(cell: Any) -> float | None:
    with suppress(cells.Unreadable):
        return cells.number(cell, "comma" if "," in cell_text(cell) else "point")
    return None
