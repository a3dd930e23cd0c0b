"""Tests: each result goes to its sample's own column, to the table of tests, or to both."""

from __future__ import annotations

from typing import Any

from ...site.investigation import REMOULDED, TestResult
from ...site.quantities import TestKind
from ...site.records import Sample
from ...site.schema import columns
from ..drafts import Draft, add_point, specimen
from . import other_tests
from .context import Context, Line, Span, converted, number, numbers, remarks, take_position
from .document import NOTHING, Node
from .drives import DRIVEN, driven_sample, store_drive, was_not_driven
from .gradings import GRADING, Point, curves
from .other_tests import OWN_TEST, QUANTITIES, Result
from .results import Property, properties, tuples
from .samples import existing_sample, sample_at
from .soundings import is_sounding, read_sounding
from .terms import CLASS_TERMS, SAMPLE_TERMS

Cells = list[tuple[Property, str]]

_COLUMN_OF = {term.lower(): column for column, (terms, _) in reversed(SAMPLE_TERMS.items()) for term in terms.split()}
_UNITS = {column.name: column.unit for column in columns(Sample)}
_FROM_A_CURVE = frozenset(column for column, (_, procedure) in SAMPLE_TERMS.items() if procedure == GRADING)
_LIMITS = frozenset(("ll", "pl", "pi", "nonplastic"))
# Limits and gradings are always found on remoulded soil.
_UNCHANGED_BY_REMOULDING = frozenset((GRADING, "AtterbergLimitsTest", "LossOnIgnitionTest", "SpecificGravityTest"))
_POCKET = "PocketPenetrometerTest"
_SAMPLE_PATHS = ("sampleRef", "procedure/*/specimen/*/sampleRef", "procedure/*/*/*/specimen/*/sampleRef")


def read_tests(context: Context) -> None:
    for test in sorted(context.features["Test"], key=_order):
        if is_sounding(test):
            read_sounding(context, test)
        elif (reader := _Test(context, test)).is_known():
            reader.read()


def _order(test: Node) -> tuple[bool, list[float]]:
    """Penetration tests first, as they may make the samples that other results join. Then from the top down."""
    position = test.first("outcome/*/location/*").first("pos", "posList")
    return not test.first(f"procedure/{DRIVEN}"), numbers(position.text[:40].partition(" ")[0])


class _Test:
    def __init__(self, context: Context, test: Node) -> None:
        self._context, self._test = context, test
        self._results, self._procedure = test.first("outcome/*/results/*"), test.first("procedure/*")
        self._declared = properties(self._results)
        self._kind = other_tests.kind_of(self._procedure, self._declared)
        self._is_own = context.own and test.first("name").get("codeSpace") == OWN_TEST
        state = other_tests.condition(test, self._procedure, self._kind, self._declared)
        self._condition = None if state == REMOULDED and self._procedure.tag in _UNCHANGED_BY_REMOULDING else state

    def is_known(self) -> bool:
        """Any other test stays unread, and so is stored as it came."""
        named = any(each.name in _COLUMN_OF or each.name in QUANTITIES for each in self._declared)
        return bool(named or self._kind or self._is_own or self._procedure.tag in (DRIVEN, GRADING))

    def read(self) -> None:
        self._tally = self._context.count(self._test, self._procedure.tag)
        if reason := self._read():
            self._context.leave_out(self._tally, self._test, reason)

    def _read(self) -> str | None:
        """Store the test, or say why not."""
        context, test, declared = self._context, self._test, self._declared
        location, sample = test.first("outcome/*/location/*"), context.samples.get(test.first(*_SAMPLE_PATHS).target)
        line = context.line(test, location) or (context.holes[sample.values["borehole_id"]] if sample else None)
        rows = tuples(self._results, len(declared)) if declared else []
        depths = context.depths(location, line) if line and location.tag == "MultiPointLocation" else []
        if line and rows and len(depths) == len(rows):  # one test at each of many depths
            for depth, row in zip(depths, rows):
                self._store(list(zip(declared, row)), None, line, (depth, None))
            take_position(location)
            self._take_results()
            return None
        span = context.span(location, line) if line else None
        if not line or not (sample or span):
            return "it has neither a sample nor one depth" if line else context.why_no_hole(test)
        if rows is None or len(rows) > 1:
            problem = f"its values are not one for each of its {len(declared)} properties"
            if not (self._procedure.first("driveSet") or self._curves()):
                return problem
            context.batch.warnings.append(
                f"{self._tally.place(test.line)}: {problem}, so only its readings are imported"
            )
            return self._store([], sample, line, span)
        self._take_results()
        return self._store(list(zip(declared, rows[0] if rows else [""] * len(declared))), sample, line, span)

    def _take_results(self) -> None:
        self._results.first("dataValues").take()
        for each in self._declared:
            each.take()

    def _curves(self) -> list[list[Point]]:
        is_natural = self._procedure.tag == GRADING and not self._condition
        return curves(self._context, self._tally, self._procedure) if is_natural else []

    def _store(self, cells: Cells, sample: Draft | None, line: Line, span: Span | None) -> str | None:
        context = self._context
        if self._is_own:
            shared = {"test": self._test.words("name"), **other_tests.about(self._test, self._procedure)}
            self._add_results([other_tests.own_result(*cell) for cell in cells], shared, sample, line, span)
            return None
        cells = [(each, text) for each, text in cells if not each.lacks(text)]
        drive = self._procedure if self._procedure.tag == DRIVEN else NOTHING
        graded = self._curves()
        results = other_tests.staged_results(context, self._procedure) if self._kind else []
        own_columns = [cell for cell in cells if not self._condition and cell[0].name in _COLUMN_OF]
        is_index = cells and not (own_columns or graded or drive) and all(each.name in QUANTITIES for each, _ in cells)
        if self._kind or self._condition or is_index:
            results[:0] = [other_tests.result(context, *cell) for cell in cells]
            cells = own_columns
        values, others = self._values(cells, has_curve=bool(graded))
        if drive and not (drive.first("driveSet/*/blowCount") or values.get("logged_n") or context.own):
            if "logged_n" not in values:
                return "it has no blow counts"
            if was_not_driven(context, drive, line, span):
                said = "an N of 0 without blows, on a core run or tube, is kept in logged_n_text only"
                context.warn(self._tally, self._test, said)
                del values["logged_n"]
                others["logged_n_text"], drive = "0", NOTHING
        if values or others or graded or drive:
            if not sample and span:
                sample = (driven_sample if drive else sample_at)(context, self._tally, self._test, line, span)
            if sample:
                self._fill(sample, values, others, graded)
                if drive:
                    store_drive(context, sample, drive, line)
        elif not results and not context.own:
            return "it has no results"
        if results:
            in_place = self._procedure.tag.lower().startswith(("insitu", "lugeon", "pumping"))
            sample = None if in_place else sample or (existing_sample(context, line, span) if span else None)
            shared = {"test": (self._kind or TestKind.INDEX).value, "condition": self._condition}
            self._add_results(results, {**shared, **other_tests.about(self._test, self._procedure)}, sample, line, span)
        return None

    def _add_results(
        self, results: list[Result], shared: dict[str, Any], sample: Draft | None, line: Line, span: Span | None
    ) -> None:
        context = self._context
        top, base = span or ((sample.values["top"], sample.values.get("base")) if sample else (0.0, None))
        alike = line.borehole_id, top, shared["test"], sample
        context.repeats[alike] += 1
        if context.repeats[alike] > 1 and not self._is_own:
            shared = {**shared, "test_id": str(context.repeats[alike])}
        for owner, values in results:
            made = context.add(TestResult, self._tally, self._test, line, top=top, base=base, **{**shared, **values})
            made.sample = sample
            context.own_values.belong_to(made, owner)

    def _fill(self, sample: Draft, values: dict[str, Any], others: dict[str, str], graded: list[list[Point]]) -> None:
        tested, test, this_test = [], self._test, object()  # not the element, which the sample would keep alive
        for index, curve in enumerate(graded):
            # A lone wash on the 0.075 mm sieve is one more point of the sample's curve.
            tested.append(specimen(sample, "grading" if len(curve) > 1 else "wash", (this_test, index)))
            for size, passing, key in curve:
                if not self._context.own and any(point.values["size"] == size for point in tested[-1].points):
                    tested[-1].keep({f"pass_{size:g}_other": f"{passing:g}"})
                else:
                    point = add_point(tested[-1], self._tally, test.line, size, passing)  # type: ignore[arg-type]
                    self._context.own_values.belong_to(point, key)
        if not tested:
            tested.append(specimen(sample, "limits", this_test) if _LIMITS & set(values) else sample)
        tested[0].fill(values)
        tested[0].keep({**others, "test_remarks": remarks(test) or ""})

    def _values(self, cells: Cells, *, has_curve: bool) -> tuple[dict[str, Any], dict[str, str]]:
        """The values of a sample's columns, and the rest as text."""
        context = self._context
        values: dict[str, Any] = {}
        others: dict[str, str] = {}
        for (name, unit, *_), text in cells:
            column, value = _COLUMN_OF.get(name), number(text)
            if column == "unconfined_strength" and self._procedure.tag == _POCKET:
                column = "pocket_penetrometer"
            if context.own and (column or name in CLASS_TERMS.values()):
                values.update({column: text == "true" if column == "nonplastic" else value} if column else {})
            elif column in _LIMITS and _is_nonplastic(column, text):
                values["nonplastic"] = True
            elif column is None or value is None or column == "nonplastic" or (has_curve and column in _FROM_A_CURVE):
                others[name] = text if value is None else f"{value:.7g} {unit}".strip()
            elif (in_our_unit := converted(value, unit, _UNITS[column])) is not None:
                values[column] = context.tidy(in_our_unit)
            else:
                said = f"{name} is in {unit!r}, which is not a unit of {_UNITS[column]}; kept as text"
                context.warn(self._tally, self._test, said)
                others[name] = text
        if values.get("nonplastic") and values.get("pi") in (0, values.get("ll")) and not context.own:
            values.pop("pi", None)
        return values, others


def _is_nonplastic(column: str | None, text: str) -> bool:
    if column == "nonplastic":
        return text.lower() in ("true", "1", "yes", "y", "np")
    return text.upper() in ("NP", "N.P.", "N/P") or (column != "pi" and number(text) == 0)
