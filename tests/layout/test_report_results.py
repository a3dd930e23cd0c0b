"""The report's tables and charts of the whole investigation, and its account of what it leaves out."""

import re
import shutil
from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from soilclass_core.base.feedback import Feedback
from soilclass_core.draw.shapes import Image, Path
from soilclass_core.layout.charts.compaction import air_voids_weight
from soilclass_core.layout.firm import logo_url
from soilclass_core.layout.section.sheet import SectionSheets
from soilclass_core.operations.logs import log_printer
from soilclass_core.operations.report import report_sheets
from soilclass_core.operations.section import section_frame
from soilclass_core.site.investigation import Pipe, TestResult
from soilclass_core.site.job import Setting
from soilclass_core.site.records import Sample, WaterReading
from soilclass_core.site.source_records import SourceRow, SourceTable
from support.paths import REAL_DATA
from support.pdf import pdf_pages
from support.sections import BACKEND, faults, layered, section_of, words
from support.sites import site as real_site

HOLE = ("A", 0, 0, 50, [("CL", 4), ("SP", 6)])


def report(site, **options):
    return list(report_sheets(site, log_printer(site, **options), BACKEND, Feedback()))


def chapter(sheets, title):
    return [sheet for sheet in sheets if title in words(sheet.parts.get("frame", ()))]


def lines(sheets):
    rows = {}
    for number, sheet in enumerate(sheets):
        for text in (shape for shape in sheet.parts["body"] if hasattr(shape, "text")):
            rows.setdefault((number, round(text.y)), []).append(text.text)
    return list(rows.values())


def results(test, stage=None, **values):
    """Each value is (quantity, number, unit)."""
    about = {"borehole_id": "A", "sample_id": "U1", "top": 3.048, "test": test, "stage": stage}
    return tuple(TestResult(quantity=name, value=value, unit=unit, **about) for name, value, unit in values.values())


def reader(sheet, across, up):
    """From the paper to a chart's values, by two of the labels on each of its axes."""
    x = [(next(t.x for t in sheet.texts if t.text == label and t.anchor == "middle"), at) for label, at in across]
    y = [(next(t.y - 6.5 * 0.35 for t in sheet.texts if t.text == str(at) and t.anchor == "end"), at) for at in up]

    def value(place, scale):
        (near, first), (far, last) = scale
        return first + (place - near) * (last - first) / (far - near)

    return lambda path: [(value(float(a), x), value(float(b), y)) for a, b in re.findall(r"[ML](\S+) ([\d.]+)", path.d)]


def paths(sheet, **look):
    shapes = (shape for shape in sheet.parts["body"] if isinstance(shape, Path))
    return [shape for shape in shapes if all(getattr(shape, name) == value for name, value in look.items())]


def test_a_test_of_any_kind_is_tabulated_in_the_printed_units_with_its_condition():
    triaxial = results("undrained triaxial", "1", a=("undrained strength", 191.521, "kPa"))
    limed = tuple(row.updated(condition="treated with lime") for row in results("laboratory CBR", a=("CBR", 45, "%")))
    unknown = results("plate load", a=("settlement", 0.00025, "m"))
    sheets = chapter(report(layered(HOLE, tests=triaxial + limed + unknown), units="ft"), "Results of other tests")
    rows = [row for row in lines(sheets) if row[0] == "A"]
    assert rows == [
        ["A", "U1", "10.0", "45", "treated with lime"],
        ["A", "U1", "10.0", "1", "2"],
        ["A", "U1", "10.0", "0.00025"],
    ]
    assert all(text in words(sheets[0].texts) for text in ("Undrained strength (tsf)", "Plate load", "Settlement (m)"))


def test_a_compaction_curve_passes_through_its_points():
    points = [(8, 17.0), (12, 18.5), (16, 17.5)]
    tests = tuple(
        row
        for n, (w, dry) in enumerate(points, 1)
        for row in results("compaction", str(n), a=("moisture content", w, "%"), b=("dry unit weight", dry, "kN/m3"))
    )
    (sheet,) = chapter(report(layered(HOLE, tests=tests)), "Compaction curves")
    (curve,) = paths(sheet, width=0.9)
    assert reader(sheet, [("8", 8), ("16", 16)], [17, 18])(curve) == [pytest.approx(p, abs=0.01) for p in points]
    # Saturated, with Gs 2.7 and w 20%: e = 0.54, and 2.7 x 9.807 / 1.54 = 17.19.
    assert air_voids_weight(20, 2.7, 0) == pytest.approx(17.19, abs=0.005)


def test_a_long_record_of_water_is_thinned_without_losing_its_peak():
    start = datetime(2024, 1, 1)
    water = tuple(
        WaterReading(
            borehole_id="A", depth=1 if n == 1440 else 5, event="later", date=(start + timedelta(hours=n)).isoformat()
        )
        for n in range(4000)
    )
    (sheet,) = chapter(report(layered(HOLE, water=water)), "Water levels against time")
    line = reader(sheet, [("2024-01", 0), ("2024-06", 152)], [45, 49])(*paths(sheet, width=0.7))
    assert len(line) < 2500
    assert max(line, key=lambda point: point[1]) == pytest.approx((60, 49), abs=0.05)


def test_n_is_plotted_at_its_elevation_by_geological_unit_and_a_refusal_is_no_number():
    drives = ((2, "2-4-6"), (6, "10-15-15"), (9, '50/3"'))
    site = layered(HOLE, samples=tuple(Sample(borehole_id="A", sample_id=str(z), top=z, blows=b) for z, b in drives))
    site = replace(site, strata=tuple(s.updated(geology=unit) for s, unit in zip(site.strata, ("Alluvium", "Till"))))
    (sheet,) = chapter(report(site), "SPT N against elevation")
    assert {"Alluvium: 1", "Till: 2", "refusal"} <= {text.text for text in sheet.texts}
    read = reader(sheet, [("0", 0), ("30", 30)], [42, 48])
    (square,) = [read(path) for path in paths(sheet, fill="#56b4e9")][:1]
    assert [sum(axis) / 4 for axis in zip(*square)] == pytest.approx([10, 48], abs=0.02)


def test_a_strength_is_plotted_once_and_a_remoulded_one_never():
    natural = results("undrained triaxial", a=("undrained strength", 40, "kPa"))
    remoulded = tuple(row.updated(condition="remoulded", value=9.0) for row in natural)
    sample = Sample(borehole_id="A", sample_id="U1", top=3.048, shear_strength=40)
    (sheet,) = chapter(report(layered(HOLE, tests=natural + remoulded, samples=(sample,))), "Strength against")
    assert "1 result" in [text.text for text in sheet.texts]


def test_what_is_stored_and_not_printed_is_listed():
    site = layered(
        HOLE,
        ("empty", 9, 0, 50, []),
        pipes=(Pipe(borehole_id="A", top=1, base=3, part="screen"),),
        source_tables=(SourceTable(file="lab.ags", name="ERES", format="AGS4", modelled=False),),
        source_rows=tuple(SourceRow(file="lab.ags", name="ERES", row=n, cells="{}") for n in range(3)),
    )
    sheets = report(site, template="sticks")
    listed = [row[:2] for row in lines(chapter(sheets, "Stored and not printed"))]
    assert all(
        row in listed
        for row in (["Contamination tests (ERES), of lab.ags", "3"], ["Boreholes with no log: empty", "1"])
    )
    assert ["Pipes and tips", "1"] in listed
    assert "Pipes and tips" not in words(report(site)[-1].texts)


def test_a_site_whose_holes_have_nothing_to_log_still_has_a_true_report():
    sheets = report(layered(("empty", 9, 0, 50, [])))
    assert "Boring logs" not in words(sheets[1].texts)
    assert f"{len(sheets)} of {len(sheets)}" in words(sheets[-1].texts)


def test_the_sites_firm_reaches_the_cover_and_the_sections():
    logo = b"\x89PNG\r\n\x1a\n"
    values = {"firm": "Alder Geotechnics", "logo": logo_url(logo)}
    site = layered(HOLE, settings=tuple(Setting(section="log", name=name, value=v) for name, v in values.items()))
    frame = section_frame(site)
    section = frame.sheet(SectionSheets(section_of(site), frame).drafts()[0]())
    for sheet in (*report(site)[:2], section):
        assert "Alder Geotechnics" in words(sheet.texts)
        assert [shape.data for part in sheet.parts.values() for shape in part if isinstance(shape, Image)] == [logo]


def test_every_result_of_a_wide_investigation_is_in_a_table_and_nothing_overprints():
    site = real_site("ags4/cranhill.ags")
    sheets = [sheet for sheet in report(site) if sheet.template == "sheet.svg.j2"]
    assert [fault for sheet in sheets for fault in faults(sheet)] == []
    assert "recalled" not in " ".join(words(sheet.texts) for sheet in sheets)
    printed = {}
    for name, *cells in lines(chapter(sheets, "Results of other tests")):
        numbers = (float(cell.replace(",", "")) for cell in cells if re.fullmatch(r"[\d.,]+(e-\d+)?", cell))
        printed.setdefault(name, []).extend(numbers)
    measured = [row for row in site.tests if row.value is not None]
    assert [row for row in measured if pytest.approx(row.value, rel=5e-3) not in printed[row.borehole_id]] == []


@pytest.mark.parametrize(
    ("case", "wanted"),
    [
        ("dcp-blank-log", [r"D1 0\.00–0\.1[89] 2 1 1\.8 1\.8", r"Laboratory CBR.*\sA .*1\.00 top 0\.5"]),
        ("triaxial-lost", [r"A U1 3\.00 .*15†", r"†: derived, as half the deviator stress"]),
    ],
)
def test_soundings_and_derived_strengths_reach_the_report(cli, tmp_path, case, wanted):
    source = REAL_DATA.parent / "cases" / "record" / case / "in.ags"
    if not source.exists():
        pytest.skip(f"not beside the checkout: {source}")
    cli("import", shutil.copy(source, tmp_path), "-o", tmp_path / "s.gpkg", "--crs", "EPSG:27700")
    assert cli("report", tmp_path / "s.gpkg", "-o", tmp_path / "r.pdf")[0] == 0
    text = "\n".join(pdf_pages(tmp_path / "r.pdf"))
    assert [pattern for pattern in wanted if not re.search(pattern, text, re.DOTALL)] == []


def test_a_client_reads_the_subjects_of_ags_headings_and_not_their_codes():
    extra = {"LLPL_METH": "BS 1377", "LLPL_LAB": "Lab", "ISPT_HAM": "H1", "recovery_text": "214", "Permit": "P-7"}
    site = layered(HOLE, samples=(Sample(borehole_id="A", sample_id="1", top=1, extra=extra),))
    page = words(report(site)[-1].texts)
    assert "of the samples: index tests, standard penetration tests, recovery as written, Permit" in page
    assert "_" not in page


def test_a_column_whose_words_are_in_the_description_is_not_called_unprinted():
    site = layered(HOLE)
    parts = {"description": "Stiff brown CLAY", "extra": {"Colour": "Brown", "Core box": "No. 7"}}
    site = replace(site, strata=tuple(stratum.updated(**parts) for stratum in site.strata))
    listed = [row[0] for row in lines(chapter(report(site), "Stored and not printed"))]
    assert "Further details of the strata: Core box" in listed
