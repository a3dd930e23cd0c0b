"""Files are counted before they are read: together, however they were saved, and an export by the same rule."""

import zipfile

import pytest

from soilclass_core.base.errors import SoilclassError
from soilclass_core.base.feedback import Feedback
from soilclass_core.export.tables import write_workbook
from soilclass_core.operations.export import export_site
from soilclass_core.read.files import limits
from soilclass_core.read.files.kinds import file_kind
from soilclass_core.read.sources.needs import count_file
from soilclass_core.site.model import Site
from soilclass_core.site.records import Borehole, GradingPoint, Sample, SiteInfo, Stratum
from support.diggs import activity, borehole, document, measurement
from support.exchange import ags_group
from support.paths import real_file
from support.tables import assembled, write_files

HOLE = ags_group("LOCA", "LOCA_ID LOCA_FDEP:m", ("A", 10))
TOO_MUCH = "needs more than .* MB of memory, which is the limit"


def strata(count):
    return HOLE + ags_group(
        "GEOL", "LOCA_ID GEOL_TOP:m GEOL_BASE:m GEOL_DESC", *(("A", n, n + 1, f"Firm CLAY {n}") for n in range(count))
    )


def cones(count):
    rows = (("A", n / 50, 1 + n / 7, 1 + n / 9, 1 + n / 11) for n in range(count))
    return HOLE + ags_group("SCPT", "LOCA_ID SCPT_DPTH:m SCPT_RES:MPa SCPT_FRES:MPa SCPT_PWP2:MPa", *rows)


def chemistry(count):
    return HOLE + ags_group("ERES", "LOCA_ID ERES_NAME ERES_RVAL", *(("A", "Lead", n) for n in range(count)))


def one_cell(count):
    return HOLE + ags_group("GEOL", "LOCA_ID GEOL_TOP:m GEOL_REM", ("A", 0, "note " * 100 * count))


def samples(count):
    spans = [f"{n} {n}.5" for n in range(count)]
    tests = (measurement(span, "water_content_natural", "21.5") for span in spans)
    return document(borehole(), *map(activity, spans), *tests)


def written(path, text, encoding="utf-8"):
    path.write_bytes(text.encode(encoding))
    return path


def need(path):
    return sum(count_file(path, file_kind(path), limits.Need()))


def as_ags3(text):
    text = text.replace('"GROUP","', '"**').replace('"DATA",', "").replace('"UNIT","",', '"<UNITS>",')
    return text.replace('"HEADING",', "").replace('"LOCA_', '"*HOLE_').replace('"SCPT_', '"*STCN_')


@pytest.mark.parametrize(
    ("change", "encoding"),
    [
        (str, "utf-16"),
        (str, "utf-8-sig"),
        (lambda text: text.replace("\r\n", "\r"), "ascii"),
        (lambda text: text.replace('"', ""), "ascii"),
        (lambda text: text.replace('","', '";"'), "ascii"),
        (lambda text: as_ags3(text).replace("**SCPT", "**STCN"), "ascii"),
    ],
)
def test_the_count_does_not_depend_on_how_a_file_was_saved(tmp_path, change, encoding):
    text = cones(20_000)  # more than one piece
    other = written(tmp_path / "b.ags", change(text), encoding)
    assert need(other) == pytest.approx(need(written(tmp_path / "a.ags", text)), rel=0.05)
    assert need(other) > 3 * 20_000 * 750


@pytest.mark.parametrize("shape", [strata, cones, chemistry, one_cell, samples])
def test_a_file_just_inside_is_read_and_one_just_outside_is_refused(tmp_path, monkeypatch, shape):
    inside, outside = written(tmp_path / "in.txt", shape(100)), written(tmp_path / "out.txt", shape(101))
    monkeypatch.setattr(limits, "MEMORY", need(inside))
    assert len(assembled([inside])[0].boreholes) == 1
    with pytest.raises(SoilclassError, match=f"^out.txt: {TOO_MUCH}"):
        assembled([outside])


def test_an_access_database_is_counted_by_the_rows_that_it_lists(monkeypatch):
    path = real_file("gint/slide-repair.gpj")
    monkeypatch.setattr(limits, "MEMORY", 6 * path.stat().st_size + 150 * 3200)  # it has more rows than that
    with pytest.raises(SoilclassError, match=TOO_MUCH):
        assembled([path])


def test_files_count_together_before_any_is_read(tmp_path, monkeypatch):
    first = written(tmp_path / "a.ags", strata(100)[:-9])  # reading would find it cut short
    with zipfile.ZipFile(tmp_path / "b.zip", "w") as package:
        package.writestr("b.ags", strata(100))
    (table,) = write_files(tmp_path, log="Hole,Top (m),Base (m),Description\n" + "A,0,1,Clay\n" * 100)
    monkeypatch.setattr(limits, "MEMORY", need(first) * 3 // 2)
    with pytest.raises(SoilclassError, match=f"b.zip: b.ags, with the other files: {TOO_MUCH}"):
        assembled([first, tmp_path / "b.zip"])
    with pytest.raises(SoilclassError, match=f"log.csv, with the other files: {TOO_MUCH}"):
        assembled([first, table])


def test_a_workbook_of_too_many_rows_is_refused_from_its_start(tmp_path, monkeypatch):
    rows = [["A", n, n + 1, "Clay"] for n in range(1500)]
    write_workbook(tmp_path / "a.xlsx", {"strata": (["Hole", "Top (m)", "Base (m)", "Description"], rows)})
    monkeypatch.setattr("soilclass_core.read.files.kinds.read_xlsx", lambda *_: pytest.fail("it was read"))
    monkeypatch.setattr(limits, "MAX_RECORDS", 1499)
    with pytest.raises(SoilclassError, match=r"a\.xlsx, strata: has more than 1,499 rows"):
        assembled([tmp_path / "a.xlsx"])
    monkeypatch.undo()
    monkeypatch.setattr(limits, "MAX_RECORDS", 1500)
    assert len(assembled([tmp_path / "a.xlsx"])[0].strata) == 1500


class Warnings(Feedback):
    def __init__(self):
        super().__init__()
        self.lines = []

    def warn(self, message):
        self.lines.append(message)


def site_of(count, description="Clay"):
    beds = tuple(Stratum(borehole_id="A", top=n, base=n + 1, description=description) for n in range(count))
    return Site(SiteInfo(units="m"), None, (Borehole(borehole_id="A"),), beds)


@pytest.mark.parametrize("suffix", ["xlsx", "csv", "ags", "diggs"])
def test_an_export_warns_exactly_when_its_import_would_be_refused(tmp_path, monkeypatch, suffix):
    files = export_site(site_of(50), tmp_path / f"a.{suffix}")
    monkeypatch.setattr(limits, "MEMORY", sum(map(need, files)))
    export_site(site_of(50), files[0].with_name(f"a.{suffix}"), feedback=(quiet := Warnings()))
    assert (quiet.lines, len(assembled(files)[0].strata)) == ([], 50)
    export_site(site_of(51), tmp_path / f"a.{suffix}", feedback=(warned := Warnings()))
    with pytest.raises(SoilclassError, match=TOO_MUCH) as refusal:
        assembled(files)
    assert str(refusal.value).removesuffix(": split it into parts") in "".join(warned.lines)


def test_an_export_warns_of_too_many_rows_and_of_a_cell_too_long(tmp_path, monkeypatch):
    export_site(site_of(1, "x" * 131_073), tmp_path / "a.csv", feedback=(feedback := Warnings()))
    monkeypatch.setattr(limits, "MAX_RECORDS", 40)
    export_site(site_of(50), tmp_path / "a.xlsx", feedback=feedback)
    assert "131,072 characters" in feedback.lines[0] and "more than 40 rows" in feedback.lines[1]


def test_a_workbook_may_unpack_to_forty_times_its_size(tmp_path, monkeypatch):
    (path,) = export_site(site_of(500), tmp_path / "a.xlsx")
    monkeypatch.setattr(limits, "MAX_BYTES", 40_000)
    monkeypatch.setattr(limits, "PACKED_BYTES", 1000)
    monkeypatch.setattr(limits, "MOST_ALLOWANCE", 1000)
    assert len(assembled([path])[0].strata) == 500
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as package:
        package.writestr("padding.xml", " " * 2_000_000)
    with pytest.raises(SoilclassError, match="unpacked: holds 2 MB"):
        assembled([path])


def test_the_points_of_an_exports_gradings_count_as_a_third_both_ways(tmp_path, monkeypatch):
    sample = {"borehole_id": "A", "sample_id": "1"}
    sand = Sample(**sample, gravel=10.0, sand=60.0, fines=30.0, ll=35.0, pl=20.0)
    points = tuple(GradingPoint(**sample, size=n + 1.0, passing=n + 1.0) for n in range(90))
    site = Site(SiteInfo(units="m"), None, (Borehole(borehole_id="A"),), (), (sand,), points)
    monkeypatch.setattr(limits, "MAX_RECORDS", 35)
    files = export_site(site, tmp_path / "a.xlsx", feedback=(feedback := Warnings()))
    assert (feedback.lines, len(assembled(files)[0].gradings)) == ([], 90)
    monkeypatch.setattr(limits, "MAX_RECORDS", 31)
    with pytest.raises(SoilclassError, match="more than 31 rows"):
        assembled(files)
