"""Water strikes, and the levels of water in wells."""

from __future__ import annotations

import re
from contextlib import suppress
from datetime import datetime, timedelta
from statistics import median
from typing import Any

from ...site.records import WaterEvent, WaterReading
from .context import Context, Line, moment, number, remarks
from .document import NOTHING, Fate, Node
from .holes import HOLES
from .results import Property, properties, tuples

_EVENTS = (
    (r"\b(days?|hours?|hrs?|weeks?|static|stabili[sz]ed|delayed|later)\b", WaterEvent.LATER),
    (r"completion|end of|after drilling", WaterEvent.COMPLETION),
    (r"while|during|time of|first|initial|encounter", WaterEvent.DRILLING),
)
_DEPTH_TERMS = ("water_depth", "depth_to_water")
_ELEVATION_TERMS = ("water_elev", "water_elevation")
_LONGEST_PAUSE = 120  # minutes: a rise that was watched for longer was not read while drilling
_AGREEMENT = 0.1  # in the file's unit of length


def read_water(context: Context) -> None:
    for hole in (feature for kind in HOLES for feature in context.features[kind]):
        for strike in hole.all("waterStrike/*") if hole.id in context.lines else ():
            readings = [(node.tag, each) for node in strike.children for each in node.all("WaterStrikeReading")]
            for role, reading in readings or [("", NOTHING)]:
                _read_strike(context, context.lines[hole.id], strike, role, reading)
    for monitor in context.features["Monitor"]:
        for reading in monitor.all("reading/*") or [monitor]:  # version 3 has no Reading
            _read_monitor(context, monitor, reading)


def _read_strike(context: Context, line: Line, strike: Node, role: str, reading: Node) -> None:
    node = reading or strike
    tally, depth = context.count(node), context.depth(reading.first("waterLocation/*"), line)
    status = reading.words("status") or strike.words("status")
    notes = (None if context.own else status, remarks(reading), remarks(strike))
    said = "; ".join(note for note in notes if note and (context.own or not note.isdigit()))
    absent = _is_dry(strike) or _is_dry(reading) or re.search(r"\bdry\b|not encountered", said, re.IGNORECASE)
    if depth is None and not absent:
        context.leave_out(tally, node, "it gives no water level")
        return
    unstated = WaterEvent.COMPLETION if role == "postStrikeReading" else WaterEvent.DRILLING
    event = next((event for words, event in _EVENTS if re.search(words, said, re.IGNORECASE)), unstated)
    values: dict[str, Any] = {
        "event": status if context.own else event.value,
        "date": moment(reading.words("dateTime")),
        "minutes_after_strike": context.quantity(reading.first("elapsedTime"), "min"),
        "casing_depth": context.depth(strike.first("bottomCasing/*"), line),
        "sealed_depth": context.depth(strike.first("sealLocation/*"), line),
    }
    context.add(WaterReading, tally, node, line, depth=depth, remarks=said or None, **values)
    for linked in reading.all("linkedReading/*"):
        _read_rise(context, line, linked, depth, reading.peek("dateTime"))


def _is_dry(node: Node) -> bool:
    return node.words("notEncountered", "isDry") in ("true", "1")


def _read_rise(context: Context, line: Line, reading: Node, strike: float | None, struck: str) -> None:
    tally, depth = context.count(reading), context.depth(reading.first("waterLocation/*"), line)
    if depth is None and not _is_dry(reading):
        context.leave_out(tally, reading, "it gives no water level")
        return
    minutes, date = context.quantity(reading.first("elapsedTime"), "min"), reading.words("dateTime")
    with suppress(ValueError, OverflowError):
        start = datetime.fromisoformat(struck[:16])
        if date and minutes is None:
            minutes = (datetime.fromisoformat(date[:16]) - start).total_seconds() / 60
        elif minutes is not None and not date and "T" in struck:
            date = (start + timedelta(minutes=minutes)).isoformat()
    event = WaterEvent.LATER if minutes is None or minutes > _LONGEST_PAUSE else WaterEvent.DRILLING
    values = {"date": moment(date), "strike_depth": strike, "minutes_after_strike": minutes}
    context.add(WaterReading, tally, reading, line, depth=depth, event=event.value, remarks=remarks(reading), **values)


def _read_monitor(context: Context, monitor: Node, reading: Node) -> None:
    outcome = reading.first("outcome/*")
    results = outcome.first("results/*")
    declared = properties(results)
    if not any(each.name in _DEPTH_TERMS + _ELEVATION_TERMS for each in declared):
        return
    line, rows = context.line(monitor, monitor.first("monitorLocation/*")), tuples(results, len(declared))
    times = outcome.peek("timeDomain/*/timePositionList").split()
    if not line or not rows or (times and len(times) != len(rows)):
        reason = "its values do not match its properties and times" if line else context.why_no_hole(monitor)
        context.leave_out(context.count(monitor), monitor, reason)
        return
    used, depths = _depths(context, monitor, line, declared, rows)
    if used is None:
        context.leave_out(context.count(monitor), monitor, "it gives elevations, and its hole has no ground elevation")
        return
    from_the_top = declared[used].name in _DEPTH_TERMS and round(line.above_ground, 3)
    note = f"measured from {context.tidy(line.above_ground):g} above the ground" if from_the_top else None
    for index, (row, depth, time) in enumerate(zip(rows, depths, times or [""] * len(rows))):
        tally = context.count(monitor)
        if depth is None and row[used].lower() != "dry":
            tally.left_out.append((monitor.line, f"its water level is {row[used][:20] or 'empty'}"))
            results.first("dataValues").fate = Fate.LEFT_OUT
            continue
        values = {"event": WaterEvent.LATER.value, "date": moment(time or None), "remarks": note}
        owner = f"{monitor.id}.{index}"
        context.store(WaterReading, tally, monitor, line, owner, depth=depth, pipe_id=line.well, **values)
    outcome.first("timeDomain/*/timePositionList").take()
    declared[used].take()
    results.first("dataValues").take()  # any other property stays unread, and has all of it stored


def _depths(
    context: Context, monitor: Node, line: Line, declared: list[Property], rows: list[list[str]]
) -> tuple[int | None, list[float | None]]:
    """The property that gives the depths below the ground, and those depths."""
    index, measured = _lengths(context, line, declared, rows, _DEPTH_TERMS)
    other, levels = _lengths(context, line, declared, rows, _ELEVATION_TERMS)
    ground = line.hole.values.get("elevation")
    depths = (
        measured if context.own else [None if each is None else round(each - line.above_ground, 4) for each in measured]
    )
    if other is None or ground is None:
        return index, depths
    below = [None if level is None else round(ground - level, 4) for level in levels]
    pairs = [(depth, second) for depth, second in zip(depths, below) if depth is not None and second is not None]
    if not pairs:
        return (other, below) if all(depth is None for depth in depths) else (index, depths)
    sums, gaps = [depth + second for depth, second in pairs], [depth - second for depth, second in pairs]
    tally = context.tally(monitor.tag)
    # A transducer's head rises with the elevation. Some programs write it as the depth.
    if max(sums) - min(sums) < _AGREEMENT < max(gaps) - min(gaps):
        context.warn(
            tally, monitor, "its depths to water rise with its elevations, so they are heads; the elevations were used"
        )
        return other, below
    if abs(median(gaps)) > _AGREEMENT:
        said = f"its depths to water and its elevations differ by {abs(median(gaps)):.2f}; the depths were used"
        context.warn(tally, monitor, said)
    return index, depths


def _lengths(
    context: Context, line: Line, declared: list[Property], rows: list[list[str]], terms: tuple[str, ...]
) -> tuple[int | None, list[float | None]]:
    index = next((index for index, each in enumerate(declared) if each.name in terms), None)
    if index is None:
        return None, [None] * len(rows)
    values = (None if declared[index].lacks(row[index]) else number(row[index]) for row in rows)
    return index, [
        None if value is None else context.length(value, declared[index].unit or line.unit) for value in values
    ]
