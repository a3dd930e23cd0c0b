"""Dynamic cones, dynamic probes and cone penetration tests."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ...base.units import Unit
from ...site.investigation import Interval, Reading
from ...site.quantities import Quantity, SoundingKind
from .rows import AgsFile, AgsRow
from .syntax import Group
from .values import as_number

CONE_HEADINGS = {
    Quantity.CONE_RESISTANCE: ("SCPT_RES",),
    Quantity.SLEEVE_FRICTION: ("SCPT_FRES",),
    Quantity.PORE_PRESSURE: ("SCPT_PWP2", "SCPT_PWP1", "SCPT_PWP3"),  # at the shoulder for choice
}
_PROBE_STEP_MM = 100


def read_soundings(file: AgsFile) -> None:
    _read_dynamic_cones(file)
    _read_probes(file)
    _read_cones(file)


def _below(file: AgsFile, depth: float, millimetres: float) -> float:
    return round(depth + millimetres / 1000 / (file.batch.unit or Unit.METRES).metres, 6)


class _Blow(NamedTuple):
    total: float
    penetration: float
    group: Group  # with the index of its row, which is ten times the size
    place: int


def _read_dynamic_cones(file: AgsFile) -> None:
    generals = {_cone_test(row): row for row in file.hole_rows("DCPG")}
    tests: dict[tuple[str, str, str, float], list[_Blow]] = defaultdict(list)
    for row in file.hole_rows("DCPT"):
        count, penetration = row.number("DCPT_CBLO"), row.number("DCPT_PEN", "mm")
        if count is not None and penetration is not None:
            tests[_cone_test(row)].append(_Blow(count, penetration, row.group, row.index))
    zeros = {test: generals[test].number("DCPG_ZERO", "mm") or 0 for test in tests if test in generals}
    # The scale's own readings start at its zero. One below the zero shows that the file has taken the zero off.
    gross = all(min(blow.penetration for blow in tests[test]) >= zero for test, zero in zeros.items())
    names: set[tuple[str, str | None]] = set()
    for test, blows in tests.items():
        hole, name, date, _ = test
        options = (name or None, f"{name} {date}".strip() or None, f"{name}/{len(names) + 1}")
        test_id = next(each for each in options if (hole, each) not in names)
        names.add((hole, test_id))
        if test in generals:
            generals[test].take()
        _dynamic_cone(file, hole, blows, test_id, zeros.get(test, 0) if gross else 0)


def _cone_test(row: AgsRow) -> tuple[str, str, str, float]:
    cells = row.written
    return row.hole, cells.get("DCPG_TESN", ""), cells.get("DCPG_DATE", ""), as_number(cells.get("DCPG_DPTH", "")) or 0


def _dynamic_cone(file: AgsFile, hole: str, blows: list[_Blow], test_id: str | None, zero: float) -> None:
    """The standard has running totals of blows and penetration. Files also have either one by increments."""
    first = AgsRow(file, blows[0].group, blows[0].place)
    start = first.length("DCPG_DPTH") or 0.0
    counts = [blow.total for blow in blows]
    if len(set(counts)) > 0.6 * len(counts):
        blows = sorted(blows, key=lambda blow: blow.total)
        counts = _increments([blow.total for blow in blows], 0)
    else:
        first.warn("DCPT_CBLO is no running total, so it is read as the blows of each increment")
    depths = [blow.penetration for blow in blows]
    if sum(after < before for before, after in zip(depths, depths[1:])) > len(depths) / 10:
        first.warn("DCPT_PEN is no running total, so it is read as the penetration of each increment")
        steps = depths
    else:
        ground = start * 1000 * (file.batch.unit or Unit.METRES).metres
        from_ground = ground >= 300 and depths[0] >= ground - 1  # no first blow drives a cone so far
        steps = _increments(depths, ground if from_ground else zero)
    reached = 0.0
    for blow, count, step in zip(blows, counts, steps):
        row = AgsRow(file, blow.group, blow.place)
        row.hole = hole
        row.take()
        if not count and not reached:  # the reading before the first blow
            continue
        if step < 0:
            row.warn(f"{hole}: DCPT_PEN goes back by {-step:g} mm; no penetration is counted", "back")
        top, reached = reached, reached + max(step, 0)
        if count or step > 0:
            row.store(
                Reading,
                {"remarks": "DCPT_REM"},
                test=SoundingKind.DYNAMIC_CONE.value,
                test_id=test_id,
                top=_below(file, start, top),
                base=_below(file, start, reached),
                quantity=Quantity.BLOWS.value,
                value=count,
                remarks=row.text("DCPT_REM"),
            )


def _increments(totals: Sequence[float], start: float) -> list[float]:
    steps = []
    for total in totals:
        steps.append(total - start)
        start = max(start, total)
    return steps


def _read_probes(file: AgsFile) -> None:
    depths = defaultdict(set)
    for row in file.hole_rows("DPRB"):
        if "DPRB_INC" not in row.cells and (top := row.length("DPRB_DPTH")) is not None:
            depths[row.hole, row.text("DPRG_TESN")].add(top)
    spacings = {test: _spacing(sorted(tops)) for test, tops in depths.items()}
    reaches: dict[tuple[str, str | None], tuple[float, float]] = {}
    kind = SoundingKind.DYNAMIC_PROBE.value
    blow_headings = {"top": "DPRB_DPTH", "value": "DPRB_BLOW", "remarks": "DPRB_REM"}
    for row in file.hole_rows("DPRB"):
        blows, torque = row.number("DPRB_BLOW"), row.number("DPRB_TORQ", Quantity.TORQUE.unit)
        if (blows is None and not torque) or (top := row.required("DPRB_DPTH")) is None:
            continue
        test, step = (row.hole, row.text("DPRG_TESN")), row.number("DPRB_INC", "mm")
        spacing = None if step is not None else spacings.get(test)
        base = round(top + spacing, 6) if spacing else _below(file, top, _PROBE_STEP_MM if step is None else step)
        shared = {"test": kind, "test_id": test[1], "top": top, "base": base}
        if blows is not None:
            remarks = row.text("DPRB_REM")
            row.store(Reading, blow_headings, **shared, quantity=Quantity.BLOWS.value, value=blows, remarks=remarks)
        if torque:
            row.store(
                Reading, {"value": "DPRB_TORQ"}, **shared, quantity=Quantity.TORQUE.value, value=torque, unit="Nm"
            )
        highest, lowest = reaches.get(test, (top, base))
        reaches[test] = min(highest, top), max(lowest, base)
    for row in file.hole_rows("DPRG"):
        if reach := reaches.get((row.hole, row.text("DPRG_TESN"))):
            _probe_equipment(row, *reach)


def _spacing(tops: Sequence[float]) -> float | None:
    gaps = sorted(round(lower - upper, 6) for upper, lower in zip(tops, tops[1:]))
    return gaps[len(gaps) // 2] if gaps else None


def _probe_equipment(row: AgsRow, top: float, base: float) -> None:
    """A probe's blows mean nothing without its hammer."""
    row.take()
    mass, drop = row.number("DPRG_MASS", "kg"), row.number("DPRG_DROP", "mm")
    parts = [row.text("DPRG_TYPE"), mass and f"{mass:g} kg hammer", drop and f"{drop:g} mm drop"]
    if text := ", ".join(part for part in parts if part):
        values = {"top": top, "base": base, "text": f"Dynamic probe: {text}", "remarks": row.text("DPRG_REM")}
        row.store(Interval, {"remarks": "DPRG_REM"}, quantity=Quantity.METHOD.value, **values)


def _read_cones(file: AgsFile) -> None:
    """A channel that reads 0 all the way down was not fitted."""
    live: dict[tuple[str, str | None], set[str]] = defaultdict(set)
    channels = [heading for headings in CONE_HEADINGS.values() for heading in headings]
    for row in file.hole_rows("SCPT"):
        live[row.hole, row.text("SCPG_TESN")].update(h for h in channels if as_number(row.cells.get(h, "")))
    chosen = {
        test: [
            (quantity.value, quantity.unit, {"top": "SCPT_DPTH", "value": heading})
            for quantity, headings in CONE_HEADINGS.items()
            if (heading := next((each for each in headings if each in found), None))
        ]
        for test, found in live.items()
    }
    kind = SoundingKind.CONE.value
    for row in file.hole_rows("SCPT"):
        test_id, top = row.text("SCPG_TESN"), row.required("SCPT_DPTH")
        for quantity, unit, headings in chosen[row.hole, test_id] if top is not None else ():
            if (value := row.number(headings["value"], unit)) is not None:
                row.store(
                    Reading, headings, test=kind, test_id=test_id, top=top, quantity=quantity, value=value, unit=unit
                )
    for row in file.hole_rows("SCPG"):
        if chosen.get((row.hole, row.text("SCPG_TESN"))):
            row.take()
