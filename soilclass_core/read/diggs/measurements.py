"""Penetration tests and laboratory results, each joined to its sample."""

from __future__ import annotations

from typing import Any

from ...site.records import Sample, Sampler
from ...site.schema import columns
from ..batch import Tally
from ..drafts import Draft, add_point, name_at, specimen
from ..measures import convert
from .context import Context, Line, Span, number, numbers, remarks, tidy
from .document import NOTHING, Node
from .results import Property, properties, tuples
from .samples import sample_at

Points = list[tuple[float, float]]  # size in mm, and percent passing

# Our columns, and the terms of the DIGGS dictionary and its forerunners for each.
_TERMS = {
    "ll": "liquid_limit",
    "pl": "plastic_limit",
    "pi": "plasticity_index",
    "ll_oven": "liquid_limit_oven_dried",
    "nonplastic": "non_plastic",
    "moisture": "water_content_natural natural_water_content water_content moisture_content",
    "organic_content": "organic_content loss_on_ignition",
    "unit_weight": "bulk_density unit_weight",
    "dry_unit_weight": "dry_density dry_unit_weight",
    "shear_strength": "shear_strength_undrained undrained_shear_strength",
    "unconfined_strength": "compressive_strength_unconfined unconfined_compressive_strength",
    "pocket_penetrometer": "lab_penetrometer_measurement",
    "logged_n": "n_value",
    "gravel": "percent_gravel",
    "sand": "percent_sand",
    "fines": "percent_fines",
    "cobbles": "percent_cobbles",
    "d10": "d10",
    "d30": "d30",
    "d60": "d60",
    "cu": "coef_uniformity",
    "cc": "coef_curvature",
}
_COLUMN_OF = {term: column for column, terms in _TERMS.items() for term in terms.split()}
_UNITS = {column.name: column.unit for column in columns(Sample)}
_FROM_A_CURVE = frozenset(("gravel", "sand", "fines", "cobbles", "d10", "d30", "d60", "cu", "cc"))
_LIMITS = frozenset(("ll", "pl", "pi", "nonplastic"))
_DRIVEN, _GRADING, _POCKET = "DrivenPenetrationTest", "ParticleSizeTest", "PocketPenetrometerTest"
# The densities and water contents of these are not the ground's.
_REMOULDED = ("Compaction", "CBR", "RelativeDensity")
_SAMPLE_PATHS = ("sampleRef", "procedure/*/specimen/*/sampleRef", "procedure/*/*/*/specimen/*/sampleRef")


def read_tests(context: Context) -> None:
    for test in sorted(context.features["Test"], key=_order):
        results, procedure = test.first("outcome/*/results/*"), test.first("procedure/*")
        declared = properties(results)
        usable = procedure.tag in (_DRIVEN, _GRADING) or any(each.name in _COLUMN_OF for each in declared)
        if not usable or any(word in procedure.tag for word in _REMOULDED):
            name = procedure.tag or "Test"
            tally = context.count(test, f"{name} ({declared[0].name})" if declared else f"{name} (no results)")
            tally.not_imported = "Soilclass does not use these results"
            continue
        tally = context.count(test, procedure.tag)
        reason = _read_test(context, tally, test, declared, tuples(results, len(declared)) if declared else [])
        if reason:
            tally.left_out.append((test.line, reason))


def _order(test: Node) -> tuple[bool, list[float]]:
    """Penetration tests first, as they may make the samples that other results join. Then from the top down."""
    position = test.first("outcome/*/location/*").first("pos", "posList")
    return not test.first(f"procedure/{_DRIVEN}"), numbers(position.text)[:1]


def _read_test(
    context: Context, tally: Tally, test: Node, declared: list[Property], rows: list[list[str]] | None
) -> str | None:
    """Store the test, or say why not."""
    location, drive = test.first("outcome/*/location/*"), test.first(f"procedure/{_DRIVEN}")
    sample = context.samples.get(test.first(*_SAMPLE_PATHS).target)
    line = context.line(test, location)
    span = context.span(location, line) if line else None
    if not sample and not (line and span):
        return "it has neither a sample nor one depth" if line else context.why_no_hole(test)
    curves = _curves(test.first(f"procedure/{_GRADING}"))
    if rows is None or len(rows) > 1:
        problem = f"its values are not one for each of its {len(declared)} properties"
        if not curves and not drive.first("driveSet"):
            return problem
        context.batch.warnings.append(f"{tally.place(test.line)}: {problem}, so only its readings are imported")
        rows = []
    values, others = _values(context, tally, test, list(zip(declared, rows[0])) if rows else [], bool(curves))
    if not (values or others or curves or drive):
        return "it has no results"
    if drive and not (drive.first("driveSet/*/blowCount") or values.get("logged_n")):
        if "logged_n" not in values:
            return "it has no blow counts"
        if _was_not_driven(context, drive, line, span):
            context.warn(tally, test, "an N of 0 without blows, on a core run or tube, is kept in logged_n_text only")
            del values["logged_n"]
            others["logged_n_text"], drive = "0", NOTHING
    if not sample and line and span:
        sample = (_driven_sample if drive else sample_at)(context, tally, test, line, span)
    if sample:
        _store(sample, tally, test, values, others, curves)
        if drive:
            _store_drive(sample, drive, line)
    return None


def _store(
    sample: Draft, tally: Tally, test: Node, values: dict[str, Any], others: dict[str, str], curves: list[Points]
) -> None:
    tested = []
    for index, curve in enumerate(curves):
        # A lone wash on the 0.075 mm sieve is one more point of the sample's curve.
        tested.append(specimen(sample, "grading" if len(curve) > 1 else "wash", (test, index)))
        for size, passing in curve:
            if any(point.values["size"] == size for point in tested[-1].points):
                tested[-1].keep({f"pass_{size:g}_other": f"{passing:g}"})
            else:
                add_point(tested[-1], tally, test.line, size, passing)
    if not tested:
        tested.append(specimen(sample, "limits", test) if _LIMITS & set(values) else sample)
    tested[0].fill(values)
    tested[0].keep({**others, "test_remarks": remarks(test) or ""})


def _values(
    context: Context, tally: Tally, test: Node, cells: list[tuple[Property, str]], has_curve: bool
) -> tuple[dict[str, Any], dict[str, str]]:
    """The values of our columns, and the rest as text."""
    values: dict[str, Any] = {}
    others: dict[str, str] = {}
    for (name, unit, nothing), text in cells:
        column, value = _COLUMN_OF.get(name), number(text)
        if not text or text == nothing or (value is not None and value == number(nothing)):
            continue
        if column == "unconfined_strength" and test.first(f"procedure/{_POCKET}"):
            column = "pocket_penetrometer"
        if column in _LIMITS and _is_nonplastic(column, text):
            values["nonplastic"] = True
        elif column is None or value is None or column == "nonplastic" or (has_curve and column in _FROM_A_CURVE):
            others[name] = text if value is None else f"{value:.7g} {unit}".strip()
        elif (converted := _converted(value, unit, _UNITS[column])) is not None:
            values[column] = tidy(converted)
        else:
            context.warn(tally, test, f"{name} is in {unit!r}, which is not a unit of {_UNITS[column]}; kept as text")
            others[name] = text
    if values.get("nonplastic") and values.get("pi") in (0, values.get("ll")):
        values.pop("pi", None)
    return values, others


def _is_nonplastic(column: str | None, text: str) -> bool:
    if column == "nonplastic":
        return text.lower() in ("true", "1", "yes", "y", "np")
    return text.upper() in ("NP", "N.P.", "N/P") or (column != "pi" and number(text) == 0)


def _converted(value: float, unit: str, target: str) -> float | None:
    return value if not target or (not unit and target in ("%", "mm")) else convert(value, unit, target)


def _curves(procedure: Node) -> list[Points]:
    """Sieve and hydrometer readings. Where the sieves start again and a size has a second value, so does the curve."""
    sieved = _points([*procedure.all("sieveAnalysis/*/gradingData/*"), *procedure.all("gradingData/*")])
    settled = _points(procedure.all("hydrometer/*/sedimentationData/*"))
    curves = [sieved]
    if len(dict(sieved)) < len(set(sieved)):
        coarsest_first = sieved[0][0] > sieved[1][0]
        starts = [i for i in range(1, len(sieved)) if (sieved[i][0] > sieved[i - 1][0]) == coarsest_first]
        curves = [sieved[start:end] for start, end in zip([0, *starts], [*starts, len(sieved)])]
    curves[0] = curves[0] + settled
    return [list(dict.fromkeys(curve)) for curve in curves if curve]


def _points(readings: list[Node]) -> Points:
    points = []
    for reading in readings:
        size, passing = reading.first("particleSize", "particleDiameter"), number(reading.words("percentPassing"))
        millimetres = convert(number(size.text) or 0.0, size.get("uom") or "mm", "mm")
        if millimetres and passing is not None:
            points.append((tidy(millimetres), tidy(passing)))
    return points


def _was_not_driven(context: Context, drive: Node, line: Line | None, span: Span | None) -> bool:
    """Some programs write a test with an N of 0 for every core run and tube. That must not pass for soft ground."""
    hosts = context.drafts.samples_at(line.borehole_id, span[0]) if line and span else []
    pushed = any(host.values.get("sample_type") in (Sampler.CORE, Sampler.TUBE, Sampler.AUGER) for host in hosts)
    too_long = (_length(drive.first("totalPenetration"), "in") or 0) > 24
    return pushed or too_long


def _driven_sample(context: Context, tally: Tally, test: Node, line: Line, span: Span) -> Draft:
    free = [each for each in context.drafts.samples_at(line.borehole_id, span[0]) if "SPT" not in each.tests]
    free.sort(key=lambda each: each.values.get("sample_type") != Sampler.SPT)
    name = name_at("SPT", span[0])
    return free[0] if free else context.add(Sample, tally, test, line, sample_id=name, top=span[0], base=span[1])


def _store_drive(sample: Draft, drive: Node, line: Line | None) -> None:
    sample.tests["SPT"] = drive.line
    kind = drive.words("penetrationTestType") or "SPT"
    sets = sorted(drive.all("driveSet/*"), key=lambda each: number(each.words("index")) or 0)
    blows = "-".join(_increment(each) for each in sets if each.words("blowCount")) or None
    if "SPT" not in kind.upper() and "STANDARD" not in kind.upper():  # another sampler's blows do not give N
        count = sample.values.pop("logged_n", None)
        sample.join("remarks", f"{kind}: {blows or ('' if count is None else f'{count:g}')} blows")
        return
    sample.offer(sample_type=Sampler.SPT.value, blows=blows, energy_ratio=number(drive.words("hammerEfficiency")))
    if line:
        line.hole.join("hammer", drive.words("hammerType"))


def _increment(drive_set: Node) -> str:
    blows, penetration = drive_set.words("blowCount") or "", drive_set.first("penetration")
    inches = _length(penetration, "in")
    if inches is None or (5.85 <= inches <= 6.15 and (number(blows) or 0) < 50):
        return blows
    if penetration.get("uom") in ("m", "cm", "mm"):
        return f"{blows}/{_length(penetration, 'mm'):g}mm"
    return f'{blows}/{round(inches, 1):g}"'


def _length(node: Node, unit: str) -> float | None:
    value = number(node.text)
    return None if value is None else convert(value, node.get("uom"), unit)
