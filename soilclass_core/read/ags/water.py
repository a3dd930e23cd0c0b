"""Water strikes and their rises, levels at the ends of shifts, and monitoring."""

from __future__ import annotations

import re

from ...site.records import WaterEvent, WaterReading
from ..drafts import Draft
from .rows import AgsFile, AgsRow

_DRY = re.compile(
    r"^\W*(dry|none|nil)\b(?! to)|\b(remained|was|hole|pit) dry\b|\bno (ground ?)?water\b(?! (level|reading|sampl))"
    r"|\bnot (encountered|observed|struck|met)\b",
    re.IGNORECASE,
)
_WATER_DEPTH = ("WDEP", "WATER DEPTH", "WATERDEPTH")  # the MOND_TYPE of a depth to water


def read_water(file: AgsFile) -> None:
    _read_strikes(file)
    for row in file.hole_rows("PTIM"):
        hole = file.holes.get(row.hole)
        reached, end = row.length("PTIM_DPTH"), hole and hole.values.get("total_depth")
        if reached is not None:
            row.cells["PTIM_DPTH"] = f"{reached:g}"
        event = WaterEvent.COMPLETION if reached and end and reached >= end else WaterEvent.DRILLING
        _level(row, "PTIM_WAT", event, row.date("PTIM_DTIM") or row.date("PTIM_DATE", "PTIM_TIME"))
    for row in file.hole_rows("MOND"):
        kind = row.text("MOND_TYPE") or ""
        if kind.upper() not in _WATER_DEPTH:
            row.leave_out(f"a reading of {kind or 'no stated type'}, not a depth to water")
            continue
        unit = row.text("MOND_UNIT") or ""
        row.group.units = {**(row.group.units or {}), "MOND_RDNG": unit.strip("-")}
        for key in ("MONG_ID", "MONG_DIS", "MOND_REF") if row.own else ():
            row.text(key)  # we write them only because the group needs keys
        _level(row, "MOND_RDNG", WaterEvent.LATER, row.date("MOND_DTIM"))
    for group, heading in (("POBS", "POBS_DEP"), ("MONR", "MONR_WDEP")):  # AGS3
        for row in file.hole_rows(group):
            _level(row, heading, WaterEvent.LATER, row.date(f"{group}_DATE", f"{group}_TIME"))


def _level(row: AgsRow, heading: str, event: WaterEvent, date: str | None) -> None:
    remarks, written = row.text(f"{row.group.name}_REM"), row.cells.get(heading)
    dry = _DRY.search(written or remarks or "")
    depth = None if dry or not written else row.required(heading)
    if not written and not dry:
        row.leave_out("it gives no water level")
    elif dry or depth is not None:
        row.text(heading)
        stated = None if row.own else event.value
        row.finish(row.add(WaterReading, depth=depth, event=stated, date=date, remarks=remarks))


def _read_strikes(file: AgsFile) -> None:
    strikes: dict[tuple[str, float | None], Draft] = {}
    rises: dict[Draft, list[tuple[float, float, AgsRow]]] = {}
    for row in file.hole_rows("WSTG", "WSTK", "WSTD"):
        remarks = row.text("WSTG_REM") or row.text("WSTD_REM")
        dry = bool(_DRY.search(row.cells.get("WSTG_DPTH", "")) and row.text("WSTG_DPTH"))
        depth = row.length("WSTG_DPTH")
        dry = dry or bool(not depth and not row.own and _DRY.search(remarks or ""))
        strike = None if row.group.name == "WSTG" else strikes.get((row.hole, depth))
        if strike is None and depth is None and not dry and not row.own:
            _unmeasured(row, remarks)
            continue
        if strike is None:
            date = row.date("WSTG_DTIM") or row.date("WSTK_DATE", "WSTK_TIME")
            event = None if row.own else WaterEvent.DRILLING.value
            strike = row.add(WaterReading, depth=None if dry else depth, event=event, date=date)
            strikes[row.hole, depth] = strike
        strike.join("remarks", None if remarks == "NR" and file.version == 3 else remarks)
        minutes, level = row.number("WSTD_NMIN"), row.length("WSTD_POST")
        if level is not None and "depth" in strike.values:
            rises.setdefault(strike, []).append((minutes or 0, level, row))
        row.finish(strike)
    for strike, levels in rises.items():
        _rise(strike, sorted(levels, key=lambda level: level[0]))


def _unmeasured(row: AgsRow, remarks: str | None) -> None:
    """A strike without a depth must not pass for a dry hole."""
    if remarks is None:
        row.leave_out("it gives no water level")
    elif hole := row.borehole():
        hole.join("remarks", f"Groundwater: {remarks}")


def _rise(strike: Draft, levels: list[tuple[float, float, AgsRow]]) -> None:
    """The last level after a strike is a reading of its own, and its remark lists the earlier ones."""
    struck, (minutes, last, row) = strike.values["depth"], levels[-1]
    after = f" after {minutes:g} min" if minutes else ""
    if all(level == struck for _, level, _ in levels):
        strike.join("remarks", f"no rise{after}")
        return
    earlier = "".join(f"; {level:g} after {minutes:g} min" for minutes, level, _ in levels[:-1])
    verb = "rose" if last < struck else "settled"
    remarks = f"{verb} from {struck:g} {row.file.batch.unit or ''}".rstrip() + after + earlier
    row.add(WaterReading, depth=last, event=WaterEvent.DRILLING.value, date=strike.values.get("date"), remarks=remarks)
