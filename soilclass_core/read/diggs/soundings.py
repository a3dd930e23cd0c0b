"""Cone penetration tests and dynamic probes, as readings down a hole."""

from __future__ import annotations

import re
from typing import Any

from ...site.investigation import Reading
from ...site.quantities import Quantity, SoundingKind
from ..batch import Tally
from .context import Context, Line, converted, number, take_position
from .document import Node
from .own import CODE_SPACE
from .results import Property, properties, tuples
from .terms import READING_TERMS, UNITS, by_term

CONE, PROBE = "StaticConePenetrationTest", "DynamicProbeTest"
INCREMENT = "pen_increment"
OWN_SOUNDING = f"{CODE_SPACE}readings"  # the code space of the name of a sounding that Soilclass wrote
_QUANTITIES = by_term(READING_TERMS)
_LIGHT_CONE = re.compile(r"dcp|dynamic cone|trl|scala|d ?6951", re.IGNORECASE)
_OUR_UNITS = {theirs: ours for ours, theirs in UNITS.items()}


def is_sounding(test: Node) -> bool:
    return test.first("procedure/*").tag in (CONE, PROBE) or test.first("name").get("codeSpace") == OWN_SOUNDING


def read_sounding(context: Context, test: Node) -> None:
    procedure, location = test.first("procedure/*"), test.first("outcome/*/location/*")
    results = test.first("outcome/*/results/*")
    declared = properties(results)
    tally, line = context.count(test, procedure.tag), context.line(test, location)
    depths, rows = context.depths(location, line) if line else [], tuples(results, len(declared)) if declared else []
    read = _read_columns(context, tally, test, declared)
    if not line or not rows or len(rows) != len(depths) or not read:
        reason = "its values do not match its properties and depths" if read else "it has no readings that are known"
        context.leave_out(tally, test, reason if line else context.why_no_hole(test))
        return
    bases = _bases(context, line, declared, rows, depths)
    shared = {"test": _kind(context, test, procedure), "test_id": _name(context, test, line)}
    is_whole = True
    for place, (row, top, base) in enumerate(zip(rows, depths, bases)):
        for index, (quantity, unit) in read.items():
            value, cell = number(row[index]), f"{test.id}.{place}.{index}"
            if declared[index].lacks(row[index]) and not context.own_values.has(cell):
                continue
            if value is None and not context.own:
                is_whole = False
                continue
            if value is not None and not context.own:
                value = converted(value, declared[index].unit, unit or "")
            values: dict[str, Any] = {"quantity": quantity, "value": value, "unit": unit, **shared}
            values["base"] = base if quantity == Quantity.BLOWS or context.own else None
            context.store(Reading, tally, test, line, cell, top=top, **values)
    take_position(location)
    for index in read:
        declared[index].take()
    if is_whole:
        results.first("dataValues").take()


def _read_columns(
    context: Context, tally: Tally, test: Node, declared: list[Property]
) -> dict[int, tuple[str, str | None]]:
    """By its place, the quantity and our unit of each property that is read. A cone's own resistance goes first."""
    found: dict[int, tuple[str, str | None]] = {}
    for index, each in sorted(enumerate(declared), key=lambda pair: "corrected" in pair[1].name):
        quantity = _QUANTITIES.get(each.name)
        if context.own and each.name != INCREMENT:
            found[index] = each.node.peek("propertyName"), _OUR_UNITS.get(each.unit)
        elif quantity and converted(1.0, each.unit, quantity.unit) is None:
            context.warn(tally, test, f"{each.name} is in {each.unit!r}, which is not a unit of {quantity.unit}")
        elif quantity and all(quantity != name for name, _ in found.values()):
            found[index] = quantity.value, quantity.unit or None
    return found


def _bases(
    context: Context, line: Line, declared: list[Property], rows: list[list[str]], depths: list[float]
) -> list[float | None]:
    """Blows end where their increment does, or else where the next begin."""
    index = next((index for index, each in enumerate(declared) if each.name == INCREMENT), None)
    if index is None:
        last = [round(2 * depths[-1] - depths[-2], 6)] if len(depths) > 1 else [None]
        return [None] * len(depths) if context.own else [*depths[1:], *last]
    declared[index].take()
    steps = [number(row[index]) for row in rows]
    unit = declared[index].unit or line.unit
    return [None if step is None else round(top + context.length(step, unit), 6) for top, step in zip(depths, steps)]


def _kind(context: Context, test: Node, procedure: Node) -> str | None:
    said = procedure.words("penetrationTestType") or ""
    if context.own:
        return test.words("name")
    if procedure.tag == CONE:
        return SoundingKind.CONE.value
    is_light = _LIGHT_CONE.search(f"{said} {procedure.peek('testProcedureMethod/*/name')}")
    return (SoundingKind.DYNAMIC_CONE if is_light else SoundingKind.DYNAMIC_PROBE).value


def _name(context: Context, test: Node, line: Line) -> str | None:
    """A hole's second sounding needs a name to stay apart from its first."""
    context.repeats[line.borehole_id, "soundings"] += 1
    count = context.repeats[line.borehole_id, "soundings"]
    return None if context.own else test.words("name") or (str(count) if count > 1 else None)
