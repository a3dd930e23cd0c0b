"""A row's values as a sample and its grading curve."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...site.blows import read_blows
from ...site.model import Curve
from ...site.records import Sample
from ...site.schema import columns
from ..files.grid import OVERLONG, Table
from .blow_cells import AS_DATE, COUNTS, SEVERAL, list_lengths
from .cells import Unreadable, truth
from .plan import Plan
from .recognition import plan_table
from .values import DRY, NONPLASTIC, Problem, TableValues, Values
from .vocabulary import INCREMENTS

_BOOKKEEPING = {"borehole_id", "sample_id", "top", "base", "recovery", "remarks"}
_TELLING = {
    *(column.name for column in columns(Sample)),
    *INCREMENTS,
    "pan_mass",
    "total_mass",
} - _BOOKKEEPING  # what may bear on a class
_PART = 2000  # rows read at a time
_ROUNDING = 1.0  # percent, by which the retained parts may add up to more than the whole


def read_specimens(table: Table) -> Iterator[tuple[Sample, Curve, tuple[str, ...]]]:
    """For each row: its sample, its curve, and what could not be read. Notes on whole columns join `warnings`."""
    plan = plan_table(table, kind="samples")
    plan.targets = {i: t for i, t in plan.targets.items() if t.table == "samples" and (t.sieve or t.name in _TELLING)}
    reading = TableValues(table, plan)
    reading.refuse_ambiguous_numbers()
    specimens = Specimens(reading)
    unusable = [f"{table.title}: {table.headers[i]} {why}" for i, why in reading.unusable.items() if table.cells(i)]
    table.warnings.extend([*plan.warnings, *reading.warnings, *unusable])
    for start in range(0, len(table.rows), _PART):
        part = slice(start, start + _PART)
        values, problems = reading.read(part)
        for number, own, unread in zip(table.row_numbers[part], values["samples"], problems):
            if number in table.overlong:
                yield Sample.of({}), (), (OVERLONG,)
                continue
            curve = specimens.settle(own, unread)
            yield Sample.of(own), curve, tuple(map(str, unread)) if unread else ()


def is_cumulative(rows: Sequence[Sequence[float]]) -> bool | None:
    """Whether percentages retained, coarsest sieve first, are running totals. None when they read either way."""
    if any(later < earlier for row in rows for earlier, later in zip(row, row[1:])):
        return False
    if any(sum(row) > 100 + _ROUNDING for row in rows):
        return True
    return None if any(sum(map(bool, row)) > 1 for row in rows) else False


def passing(retained: Sequence[float], *, cumulative: bool) -> list[float]:
    """Percentages passing from those retained, coarsest sieve first."""
    totals = retained if cumulative else [sum(retained[: count + 1]) for count in range(len(retained))]
    return [0.0 if 100 < total <= 100 + _ROUNDING else round(100 - total, 6) for total in totals]


def weighed(masses: Sequence[float], pan: float | None, total: float | None) -> list[float] | str:
    """Percentages passing from the masses on each sieve, coarsest first, or why there are none."""
    if total is None and pan is None:
        return "is a mass, which gives no percentage without the pan's mass or the total"
    total = sum(masses) + (pan or 0) if total is None else total
    if total <= 0 or sum(masses) > total * (1 + _ROUNDING / 100):
        return "is one of masses that add up to more than the total"
    return [round(percent, 2) for percent in passing([100 * mass / total for mass in masses], cumulative=False)]


def either_way(title: str) -> str:
    return (
        f"{title}: the percentages retained were read as those on each sieve alone; "
        "if they are running totals, put 'cumulative' in the headers or the mapping"
    )


class Specimens:
    """Turns the columns that are given but not stored (NP, increments, sieves) into those that are."""

    def __init__(self, reading: TableValues) -> None:
        plan: Plan = reading.plan
        sieves = sorted(
            ((found[1], found[0], t.name) for t in plan.targets.values() if (found := t.sieve)), reverse=True
        )
        self._passing = [(size, name) for size, measure, name in reversed(sieves) if measure == "pass"]
        self._retained = [(size, name) for size, measure, name in sieves if measure in ("retained", "cumulative")]
        self._masses = [(size, name) for size, measure, name in sieves if measure == "mass"]
        self._increments = [name for name in INCREMENTS if name in plan.names("samples")]
        self._exported = plan.exported
        self._lists_tests = _lists_tests(reading)
        self._cumulative = any(measure == "cumulative" for _, measure, _ in sieves)
        if self._cumulative and any(measure == "retained" for _, measure, _ in sieves):
            self._cumulative = False  # bands of size, of which the coarsest is written ">2 mm"
        elif self._retained and not self._cumulative:
            rows = [[row[name] for _, name in self._retained if name in row] for row in reading.read()[0]["samples"]]
            cumulative = is_cumulative(rows)
            self._cumulative = bool(cumulative)
            if cumulative is None:
                reading.warnings.append(either_way(reading.table.title))

    def settle(self, values: Values, problems: list[Problem]) -> Curve:
        """Leave only stored columns in `values`, and give the curve."""
        if not self._exported or NONPLASTIC in values.values():
            _settle_limits(values, problems)
        if values.get("test_water_depth") == DRY:
            del values["test_water_depth"]
            values["test_dry"] = True
        if self._increments:
            self._join_increments(values, problems)
        for problem in [p for p in problems if p.name == "logged_n" and p.reason != AS_DATE] if problems else ():
            if problem.reason == SEVERAL or (self._lists_tests and COUNTS.fullmatch(problem.text)):
                problems[problems.index(problem)] = problem._replace(reason=SEVERAL)
            elif "blows" not in values and read_blows(problem.text).readable:  # 50/3" or WOH in the place of N
                values["blows"] = problem.text
                problems.remove(problem)
        if "refusal" in values:
            _settle_refusal(values, problems)
        return self._curve(values, problems) if self._passing or self._masses or self._retained else ()

    def _curve(self, values: Values, problems: list[Problem]) -> Curve:
        curve = [(size, values.pop(name)) for size, name in self._passing if name in values]
        if self._masses:
            curve = sorted({**self._weighed(values, problems), **dict(curve)}.items())
        if self._retained:
            held = {size: values.pop(name) for size, name in self._retained if name in values}
            if self._cumulative or not any(
                problem.name.startswith(("retained_", "cumulative_")) for problem in problems
            ):
                points = zip(held, passing(list(held.values()), cumulative=self._cumulative))
                curve = sorted({**dict(points), **dict(curve)}.items())
            else:  # without one of the parts, every total below it would be wrong
                why = "is of no use without the other sieves"
                problems += [Problem("samples", f"retained_{s:g}", f"{s:g} mm", f"{held[s]:g}", why) for s in held]
        return tuple(curve)

    def _weighed(self, values: Values, problems: list[Problem]) -> dict[float, float]:
        held = {size: values.pop(name) for size, name in self._masses if name in values}
        pan, total = values.pop("pan_mass", None), values.pop("total_mass", None)
        percents = weighed(list(held.values()), pan, total) if held else []
        if any(problem.name.startswith("mass_") or problem.name.endswith("_mass") for problem in problems):
            percents = "is of no use without the other sieves"
        if isinstance(percents, str):
            problems += [Problem("samples", f"mass_{s:g}", f"{s:g} mm", f"{held[s]:g}", percents) for s in held]
            return {}
        return dict(zip(held, percents))

    def _join_increments(self, values: Values, problems: list[Problem]) -> None:
        counts = [values.pop(name, "") for name in self._increments]
        if self._increments == list(INCREMENTS[1:3]) and all(map(str.isdecimal, counts)):  # no seating drive is given
            values.setdefault("logged_n", float(sum(map(int, counts))))
            return
        while counts and not counts[-1]:
            counts.pop()
        if not counts:
            return
        if all(count and count[0] != "-" for count in counts):
            british = len(self._increments) == len(INCREMENTS) and len(counts) > 2
            values["blows"] = f"{','.join(counts[:2])}/{','.join(counts[2:])}" if british else "-".join(counts)
        else:
            values["blows"] = ", ".join(count or "?" for count in counts)
            why = "has a missing or negative increment, and gives no N"
            problems.append(Problem("samples", "increments", "blows", values["blows"], why))


def _lists_tests(reading: TableValues) -> bool:
    """Whether `4, 6, 7`, as a layer's N, is three tests. Three figures in every cell may be one test's increments."""
    plan, table = reading.plan, reading.table
    index = plan.index("samples", "logged_n")
    if index is None or plan.kind != "strata" or "top" in plan.names("samples"):
        return False
    lengths = list_lengths(table.cells(index))
    if lengths == {3}:
        why = "were read as the increments of one test; if they are three tests, give each a row"
        reading.warnings.append(f"{table.title}: the figures in each cell of {table.headers[index]} {why}")
    return bool(lengths - {3})


def _settle_refusal(values: Values, problems: list[Problem]) -> None:
    """A column that says yes, or how the drive ended: 50/100."""
    written = values.pop("refusal")
    drive = read_blows(written)
    try:
        refused = drive.refusal or truth(written)
    except Unreadable:
        problems.append(Problem("samples", "refusal", "Refusal", written, "is not yes, no or a count such as 50/75"))
        return
    before = values.get("blows", "")
    if refused and not (before and read_blows(before).refusal):
        joined = "-".join(filter(None, [before, written]))
        counted = "/" in written and read_blows(joined).refusal
        values["blows"] = (
            joined if counted else f"{before} {written if '/' in written else ''} REF".strip().replace("  ", " ")
        )


def _settle_limits(values: Values, problems: list[Problem]) -> None:
    """NP, and the 0 that databases keep in its place. No soil has a liquid or plastic limit of 0."""
    limits = values.get("ll"), values.get("pl"), values.get("pi")
    if NONPLASTIC not in limits and 0 not in limits[:2]:
        return
    plastic = limits[2] not in (None, 0, NONPLASTIC)
    for name, value in zip(("ll", "pl", "pi"), limits):
        if value == NONPLASTIC or (value == 0 and name != "pi"):
            del values[name]
            if plastic:
                text = value if value == NONPLASTIC else "0"
                problems.append(Problem("samples", name, name.upper(), text, "means nonplastic, but there is a PI"))
    if not plastic:
        values.pop("pi", None)
        values["nonplastic"] = True
