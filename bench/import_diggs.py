"""Importing a DIGGS file of 30 MB, written without indentation so that it holds as much as that size can."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path

from soilclass_core.read.files.kinds import file_kind
from soilclass_core.read.files.limits import Need
from soilclass_core.read.sources.needs import count_file

from .measure import SOILCLASS, Cost, process, show

_PROGRAM = 55  # MB, with its modules loaded
_SAMPLES = 12
_SIEVES = ((19, 100), (9.5, 96), (4.75, 91), (2, 84), (0.425, 72), (0.15, 61), (0.075, 55))
_ROOT = (
    '<?xml version="1.0" encoding="UTF-8"?><Diggs xmlns="http://diggsml.org/schemas/2.6" gml:id="root" '
    'xmlns:gml="http://www.opengis.net/gml/3.2" xmlns:xlink="http://www.w3.org/1999/xlink">'
)
_ids = count()


def run(folder: Path) -> None:
    for megabytes in (7.5, 30):
        source = folder / f"diggs-{megabytes:g}.xml"
        borings = write_diggs(source, megabytes)
        cost = process(SOILCLASS, "import", source, "-o", source.with_suffix(".gpkg"), "--overwrite")
        what, full = f"DIGGS of {megabytes:g} MB, {borings:,} borings", megabytes == 30
        show(f"{what}: import", cost.seconds, "s", under=10 if full else None)
        show(f"{what}: peak memory", cost.megabytes, "MB", under=600 if full else None)
    show(f"{what}: of the memory reckoned", share_of_need(source, cost), "times", under=1)


def share_of_need(source: Path, cost: Cost) -> float:
    """What an import took, beside the program itself, against what the limits reckoned that it would."""
    return (cost.megabytes - _PROGRAM) * 2**20 / sum(count_file(source, file_kind(source), Need()))


def write_diggs(path: Path, megabytes: float) -> int:
    """Write invented borings until the file has the size, and give their number."""
    with path.open("w", encoding="ascii") as file:
        size, borings = file.write(_ROOT), 0
        while size < megabytes * 1e6:
            borings += 1
            size += file.write("\n".join(_boring(borings)))
        file.write("</Diggs>")
    return borings


def _object(role: str, kind: str, body: str, key: str = "") -> str:
    return f'<{role}><{kind} gml:id="{key or f"o{next(_ids)}"}">{body}</{kind}></{role}>'


def _interval(top: float, base: float, role: str = "location") -> str:
    return _object(role, "LinearExtent", f'<gml:posList srsDimension="1">{top:g} {base:g}</gml:posList>')


def _boring(number: int) -> Iterator[str]:
    hole = f'<samplingFeatureRef xlink:href="#b{number}"/>'
    position = f'<gml:pos srsName="urn:diggs:def:crs:DIGGS:0.1:4326_5702">{-82 + number / 1e4:.4f} 39 650</gml:pos>'
    point = _object("referencePoint", "PointLocation", position)
    depth = f'<totalMeasuredDepth uom="ft">{_SAMPLES * 5}</totalMeasuredDepth>'
    yield _object("samplingFeature", "Borehole", f"<gml:name>B-{number}</gml:name>{point}{depth}", f"b{number}")
    strata = []
    for index in range(_SAMPLES):
        top, key, varied = index * 5, f"{number}-{index}", (number * 7 + index * 3) % 23
        said = f"<lithDescription>Stiff brown sandy CLAY, {varied}% gravel, layer {key}</lithDescription>"
        lithology = _object("primaryLithology", "Lithology", said)
        strata.append(_object("lithologyObservation", "LithologyObservation", _interval(top, top + 5) + lithology))
        method = _object("samplingMethod", "Specification", "<gml:name>SS</gml:name>")
        taken = hole + _interval(top, top + 1.5, "samplingLocation") + method
        yield _object("samplingActivity", "SamplingActivity", taken, f"a{key}")
        yield _object(
            "sample", "Sample", f'<gml:name>{index + 1}</gml:name><samplingActivityRef xlink:href="#a{key}"/>'
        )
        drives = "".join(
            _object("driveSet", "DriveSet", f'<blowCount>{blows}</blowCount><penetration uom="in">6</penetration>')
            for blows in (3, varied, 5)
        )
        yield _test(hole, top, ["n_value"], f"{varied + 5}", "DrivenPenetrationTest", drives)
        yield _test(hole, top, ["water_content_natural"], f"{12 + varied}.{index}", "WaterContentTest")
        if index % 2:
            yield _test(hole, top, ["liquid_limit", "plastic_limit"], f"{35 + varied},20", "AtterbergLimitsTest")
            points = "".join(
                _object(
                    "gradingData",
                    "Grading",
                    f'<particleSize uom="mm">{size}</particleSize>'
                    f'<percentPassing uom="%">{100 - (100 - passing) * (1 + varied / 30):.2f}</percentPassing>',
                )
                for size, passing in _SIEVES
            )
            yield _test(hole, top, [], "", "ParticleSizeTest", _object("sieveAnalysis", "SieveAnalysis", points))
    yield _object("observation", "LithologySystem", hole + "".join(strata))


def _test(hole: str, top: float, terms: Sequence[str], values: str, procedure: str, readings: str = "") -> str:
    declared = "".join(
        f'<Property index="{index}" gml:id="o{next(_ids)}"><propertyClass>{term}</propertyClass></Property>'
        for index, term in enumerate(terms, 1)
    )
    parameters = _object("parameters", "PropertyParameters", f"<properties>{declared}</properties>")
    results = f"<results><ResultSet>{parameters}<dataValues>{values}</dataValues></ResultSet></results>"
    outcome = _object("outcome", "TestResult", _interval(top, top + 1.5) + results)
    return _object("measurement", "Test", hole + outcome + _object("procedure", procedure, readings))
