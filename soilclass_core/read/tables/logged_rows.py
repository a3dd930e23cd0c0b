"""Rows as strata, samples and remarks."""

from __future__ import annotations

import math
import re

from ...base.units import Unit
from ...site.investigation import TestResult
from ...site.model import Curve
from ...site.records import GradingPoint, Remark, Sample, Sampler
from ..batch import Tally
from ..files.grid import cell_text
from ..names import loose
from .borehole_ids import TableRow
from .headers import LENGTHS
from .intervals import depths_are_bases, lengths_overrun, settle_intervals
from .investigation import Results, altered_results
from .log_lines import ends_of_holes, join_run_on_lines
from .plan import DEPTHS, LEVELS, POSITION
from .row_reader import RowReader
from .specimens import Specimens
from .values import Problem, Values
from .vocabulary import RECORDS
from .words import key, words

_TOPS = ("top", "interval", "top_elevation")
_DEPTH_NAMES = {*DEPTHS, *LEVELS, "thickness"}
_LONGEST_SAMPLER = 30.0  # inches: a recovery up to this may be a length and not a percentage


def read_logged(reader: RowReader, rows: list[TableRow]) -> None:
    """Strata, samples or remarks, and the samples that stand beside the strata of a flat table."""
    kind, exported = reader.plan.kind, reader.plan.exported
    if exported:
        rows = [row for row in rows if not (row.extra.pop("derived", None) and _derived(reader, row))]
    typed = kind == "strata" and not exported
    if typed:
        rows = join_run_on_lines(reader, rows)
    levels = _settle_depths(reader, rows, kind)
    ends = ends_of_holes(rows) if typed and not levels else ()
    if typed:
        _mention_doubts(reader, rows, levels)
    samples = _Samples(reader, rows) if reader.plan.names("samples") else None
    own_depths = samples is not None and samples.own_depths
    asides = _asides(rows) if kind == "strata" and not (samples or levels or exported) else ()
    record, last, beside = RECORDS[kind], None, False
    for row in rows:
        sizes = samples.settle(row) if samples else None
        if own_depths:
            span = row.hole, row.scope, row.own.get("top"), row.own.get("base"), row.own.get("description")
            beside, last = sizes is not None and (span == last or not set(row.own) - {"borehole_id"}), span
        unplaced = row.problems and any(p.table == kind and p.name in _TOPS for p in row.problems)
        if not beside and (unplaced or ("top" not in row.own and "sample_id" not in row.own)):
            row.leave_out(reader.tally, "top depth", "top", "interval", "top_elevation", "base", "base_elevation")
            continue
        if not beside and (row.number in asides or row.number in ends):
            _as_remark(
                reader, row, "it ends the hole" if row.number in ends else "it has no base, and is inside a stratum"
            )
        elif kind != "samples" and not beside:
            reader.add(row, record.around(reader.finished(row, kind)), reader.tally, levels=levels)
        if samples and sizes is not None:
            samples.add(row, sizes, reader.tally if kind == "samples" or beside else reader.side, levels)


def _as_remark(reader: RowReader, row: TableRow, why: str) -> None:
    reader.notices.add(reader.tally, row.number, f"stored as a remark: {why}")
    values = reader.finished(row, "strata")
    others = {name: values.pop(name) for name in ("logged_uscs", "legend", "geology") if name in values}
    if others:
        values["extra"] = {**values.get("extra", {}), **others}
    reader.add(row, Remark.of({"text": values.pop("description"), **values}), reader.tally)


class _Samples:
    """The samples of a table, whether they are its rows or stand beside its strata."""

    def __init__(self, reader: RowReader, rows: list[TableRow]) -> None:
        plan, self._reader = reader.plan, reader
        self.own_depths = plan.kind == "strata" and "top" in plan.names("samples")
        self._of_strata = plan.kind == "strata" and not self.own_depths
        if self.own_depths:
            _settle_depths(reader, rows, "samples")
        elif plan.kind == "samples" and plan.names("boreholes") & POSITION and not plan.names("samples") & _DEPTH_NAMES:
            reader.warn("no column gives a depth, so each sample was taken to be from the ground's surface")
            for row in rows:
                row.own["top"] = 0.0
        self._specimens = Specimens(reader.reading)
        self._recovered = _recovery_unit(reader, rows)
        self._results = Results(reader.reading, "tests", reader.tally, reader.notices) if plan.names("tests") else None

    def settle(self, row: TableRow) -> Curve | None:
        """The curve of the row's sample, or None if it has no sample."""
        sample = row.values["samples"]
        if not sample and not any(problem.table == "samples" for problem in row.problems):
            return None
        if self._of_strata:
            sample.update({name: row.own[name] for name in ("top", "base") if name in row.own})
        sizes = self._specimens.settle(sample, row.problems)
        if self._recovered and "recovery" in sample:
            _recovery_as_percent(self._reader, row, sample, self._recovered)
        return sizes

    def add(self, row: TableRow, sizes: Curve, tally: Tally, levels: bool) -> None:
        reader, sample = self._reader, row.values["samples"]
        if sample.get("sample_type") in ("S", "C") and not reader.plan.exported:
            _settle_spt_type(row, sample)
        if self._results or "condition" in sample:
            _tests_of_sample(reader, row, sample, self._results)
        curve = tuple(GradingPoint.of({"size": size, "passing": percent}) for size, percent in sizes) if sizes else ()
        record = Sample.around(reader.finished(row, "samples"))
        reader.add(row, record, tally, joins=True, curve=curve, levels=levels and not self.own_depths)


def _mention_doubts(reader: RowReader, rows: list[TableRow], levels: bool) -> None:
    if rows and not any(row.own.keys() & {"description", "logged_uscs", "legend"} for row in rows):
        reader.warn("no stratum has a description, symbol or legend; if a column has them, name it in a --mapping")
    if not levels:
        _mention_restarts(reader, rows)


def _mention_restarts(reader: RowReader, rows: list[TableRow]) -> None:
    first: dict[tuple[str, tuple[str, ...]], TableRow] = {}
    for row in rows:
        if (
            row.own.get("top") == 0
            and row.own.get("base")
            and first.setdefault((row.hole, row.scope), row).own != row.own
        ):
            why = f"{row.hole} starts at the ground again; if these are different boreholes, give them different ids"
            reader.notices.add(reader.tally, row.number, why, "starts again")


def _tests_of_sample(reader: RowReader, row: TableRow, sample: Values, results: Results | None) -> None:
    shared: Values = {
        "borehole_id": row.hole,
    }
    shared.update({name: sample[name] for name in ("sample_id", "top", "base") if name in sample})
    found = []
    if condition := sample.pop("condition", None):
        row.extra["condition"] = condition
        found = [TestResult.of({**shared, **result}) for result in altered_results(sample, condition)]
        shared["condition"] = condition
    for record in [*found, *(results.records(shared, results.take(row)) if results else ())]:
        reader.add(row, record, reader.side)


def _derived(reader: RowReader, row: TableRow) -> bool:
    reader.tally.left_out.append((row.number, "it was derived from samples, and will be again"))
    return True


def _settle_depths(reader: RowReader, rows: list[TableRow], kind: str) -> bool:
    names = reader.plan.names(kind)
    if kind == "strata" and {"top", "base"} <= names and not reader.plan.exported:
        _start_at_the_ground(reader, rows)
    if names & _DEPTH_NAMES == {"top", "base"} and tuple not in {type(row.values[kind].get("top")) for row in rows}:
        return False
    located = [((loose(row.hole), row.scope), row.values[kind]) for row in rows]
    top, length = reader.plan.index(kind, "top"), reader.plan.index(kind, "thickness")
    mapped = reader.mapping.of(reader.table).target
    if kind == "strata" and top is not None and not names & {"base", "interval"}:
        header = reader.table.headers[top]
        described = reader.plan.index(kind, "description")
        # A table of formation tops says so in its name, or over the formations.
        titles = (reader.table.title, "" if described is None else f"{reader.table.headers[described]}s")
        if (
            not any("tops" in words(title) for title in titles)
            and not re.search("top|from|start|upper|顶|起", key(header))
            and not mapped(header)
            and depths_are_bases(located)
        ):
            reader.warn(
                f"no {header} is 0, so each was read as a stratum's base; if it is the top, say so in a --mapping"
            )
            names = names - {"top"} | {"base"}
            for _, values in located:
                if "top" in values:
                    values["base"] = values.pop("top")
    if kind == "samples" and length is not None and not reader.plan.targets[length].unit and lengths_overrun(located):
        header = reader.table.headers[length]
        reader.warn(
            f"{header} is too long to be in the unit of the depths, and gave no bases: put its unit in the header"
        )
        for row in rows:
            if "thickness" in row.values[kind]:
                row.extra[header] = row.values[kind].pop("thickness")
    if kind == "strata" and not names & {"top", "interval", "top_elevation"} and rows:
        _mention_tops(reader, rows)
    return settle_intervals(located, names, layered=kind == "strata")


def _start_at_the_ground(reader: RowReader, rows: list[TableRow]) -> None:
    """A log's first top is often left out. That it is the first shows by the next, which starts where it ends."""
    for above, row, below in zip([None, *rows], rows, rows[1:]):
        if "top" in row.own or row.problems or (above and above.hole == row.hole) or below.hole != row.hole:
            continue
        if "base" in row.own and row.own["base"] == below.own.get("top"):
            row.own["top"] = 0.0
            reader.notices.add(reader.tally, row.number, "it has no top, and was taken to start at the ground")


def _mention_tops(reader: RowReader, rows: list[TableRow]) -> None:
    """Tops are about to be made from bases. That is worth a warning if another column could be the tops."""
    based = [row for row in rows if isinstance(row.own.get("base"), float)]
    doubtful = [
        name
        for name in reader.tally.unrecognised
        if all(isinstance(value := row.extra.get(name), (int, float)) and 0 <= value < row.own["base"] for row in based)
        and all(
            a.own["base"] <= b.extra[name]
            for a, b in zip(based, based[1:])
            if a.hole == b.hole and a.own["base"] < b.own["base"]
        )
    ]
    made = "no column gives tops, so each stratum starts where the one above it ends"
    if based and doubtful and "thickness" not in reader.plan.names("strata"):
        reader.warn(f"{made}; if {' or '.join(doubtful[:3])} has the tops, say so in a --mapping")
    elif not {"thickness", "base"} <= reader.plan.names("strata"):
        reader.tally.decisions.append(made)


def _recovery_unit(reader: RowReader, rows: list[TableRow]) -> str | None:
    """The unit of length of the recoveries, "?" when they look like lengths, or None for percentages."""
    index = reader.plan.index("samples", "recovery")
    if index is None or reader.plan.exported:
        return None
    unit = reader.plan.targets[index].unit
    logged = [row.values["samples"]["recovery"] for row in rows if "recovery" in row.values["samples"]]
    marked = unit or any("%" in cell_text(cell) for cell in reader.table.cells(index))
    short = 2 * sum(value <= _LONGEST_SAMPLER for value in logged) > len(logged)
    return unit if unit in LENGTHS else "?" if short and not marked else None


def _recovery_as_percent(reader: RowReader, row: TableRow, sample: Values, unit: str) -> None:
    recovered = sample.pop("recovery")
    driven = abs(sample["base"] - sample["top"]) if sample.get("top") is not None and "base" in sample else 0
    depth_unit = reader.reading.unit or (reader.mapping.units and Unit(reader.mapping.units))
    if unit != "?" and driven and depth_unit:
        sample["recovery"] = round(100 * recovered * LENGTHS[unit] / (driven * depth_unit.metres), 1)
        row.extra[f"recovery ({unit})"] = recovered
    else:
        why = (
            "may be a length: put its unit in the header"
            if unit == "?"
            else "needs a base and --units to be a percentage"
        )
        row.problems.append(Problem("samples", "recovery", "recovery", f"{recovered:g}", why))


def _asides(rows: list[TableRow]) -> set[int]:
    """The rows that only give words at a depth inside a stratum, which is how gINT logs "becomes grey"."""
    found, above = set(), None
    for row in rows:
        if "base" in row.own:
            above = row
        elif above and above.hole == row.hole and set(row.own) - {"borehole_id"} == {"top", "description"}:
            inside = above.own.get("top", math.inf) < row.own["top"] < above.own["base"]
            found.update([row.number] if inside and not row.problems else [])
    return found


def _settle_spt_type(row: TableRow, sample: Values) -> None:
    """In a British table of SPTs the type is S for a spoon or C for a cone. That C is no core."""
    counted = sample.get("blows") or sample.get("logged_n")
    if counted and not {"sample_id", "rqd"} & set(sample):
        row.extra["spt_type"], sample["sample_type"] = sample["sample_type"], Sampler.SPT.value
