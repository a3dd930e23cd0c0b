"""Water strikes, and the depths to water in wells."""

from __future__ import annotations

import re

from ...site.records import WaterEvent, WaterReading
from .context import Context, Line, number, remarks, tidy
from .document import NOTHING, Node
from .holes import HOLES, moment
from .results import properties, tuples

_EVENTS = (
    (r"\b(days?|hours?|hrs?|weeks?|static|stabili[sz]ed|delayed)\b", WaterEvent.LATER),
    (r"completion|end of|after drilling", WaterEvent.COMPLETION),
    (r"while|during|time of|first|initial|encounter", WaterEvent.DRILLING),
)
_DEPTH_TERMS = ("water_depth", "depth_to_water")


def read_water(context: Context) -> None:
    for hole in (feature for kind in HOLES for feature in context.features[kind]):
        for strike in hole.all("waterStrike/*") if hole.id in context.lines else ():
            readings = [(node.tag, each) for node in strike.children for each in node.all("WaterStrikeReading")]
            for role, reading in readings or [("", NOTHING)]:
                _read_strike(context, context.lines[hole.id], strike, role, reading)
    for monitor in context.features["Monitor"]:
        for reading in monitor.all("reading/*"):
            _read_monitor(context, monitor, reading)


def _read_strike(context: Context, line: Line, strike: Node, role: str, reading: Node) -> None:
    node = reading or strike
    tally, span = context.count(node), context.span(reading.first("waterLocation/*"), line)
    notes = (reading.words("status") or strike.words("status"), remarks(reading), remarks(strike))
    said = "; ".join(note for note in notes if note and not note.isdigit())
    absent = "true" in (strike.words("notEncountered"), reading.words("isDry"))
    if not span and not absent and not re.search(r"\bdry\b|not encountered", said, re.IGNORECASE):
        tally.left_out.append((node.line, "it gives no water level"))
        return
    unstated = WaterEvent.COMPLETION if role == "postStrikeReading" else WaterEvent.DRILLING
    event = next((event for words, event in _EVENTS if re.search(words, said, re.IGNORECASE)), unstated)
    values = {"date": moment(reading.words("dateTime")), "remarks": said or None}
    context.add(WaterReading, tally, node, line, depth=span and span[0], event=event.value, **values)


def _read_monitor(context: Context, monitor: Node, reading: Node) -> None:
    results = reading.first("outcome/*/results/*")
    declared = properties(results)
    index = next((index for index, each in enumerate(declared) if each.name in _DEPTH_TERMS), None)
    if index is None:
        context.count(reading, "Monitor (other than depth to water)").not_imported = "Soilclass does not use these"
        return
    line, rows = context.line(monitor, NOTHING), tuples(results, len(declared))
    times = (reading.words("outcome/*/timeDomain/*/timePositionList") or "").split()
    if not line or rows is None or (times and len(times) != len(rows)):
        reason = "its values do not match its properties and times" if line else context.why_no_hole(monitor)
        context.count(monitor).left_out.append((monitor.line, reason))
        return
    note = f"measured from {tidy(line.above_ground):g} above the ground" if round(line.above_ground, 3) else None
    for row, time in zip(rows, times or [""] * len(rows)):
        tally, text = context.count(monitor), row[index]
        depth = None if text == declared[index].nothing else number(text)
        if depth is None and text.lower() != "dry":
            tally.left_out.append((monitor.line, "it gives no water level"))
            continue
        if depth is not None:
            depth = round(context.length(depth, declared[index].unit or line.unit) - line.above_ground, 4)
        values = {"event": WaterEvent.LATER.value, "date": moment(time or None), "remarks": note}
        context.add(WaterReading, tally, monitor, line, depth=depth, **values)
