"""The DIGGS export passes the schema, imports again whole, and says what matters in DIGGS's own elements."""

import re
from dataclasses import replace
from xml.etree import ElementTree as ET

import pytest

from soilclass_core.base.errors import SoilclassError
from soilclass_core.operations.export import export_site
from soilclass_core.operations.import_site import import_site
from soilclass_core.operations.site import open_site
from soilclass_core.site.investigation import Backfill, Interval, Pipe, Reading, TestResult
from soilclass_core.site.model import Site
from soilclass_core.site.records import Borehole, GradingPoint, Remark, Sample, SiteInfo, Stratum, WaterReading
from support.diggs import schema_errors
from support.exchange import differences
from support.sites import site
from support.tables import assembled

NAMES = ["demo", "ags4/ardtrea.ags", "diggs/ohio-example-2.xml", "gint/slide-repair.gpj"]
A = {"borehole_id": "007 <a>"}
AWKWARD = Site(
    SiteInfo(name="Łódź & 工地", units="ft", remarks="two\r\nlines", datum="NAVD 88", extra={"Phase": 2}),
    "EPSG:2193",
    (
        Borehole(
            **A, x=1570000.123456, y=5180000.5, elevation=1234.56789, start_date="May 2020", inclination=45, rig="CME"
        ),
        Borehole(
            borehole_id="B", elevation=3.0, total_depth=0.0, station="12+05.5", offset="7 L", extra={"ref": "010"}
        ),
    ),
    (
        Stratum(**A, top=0, base=1 / 3, description=' "quoted"  ]]> &amp; ', geology="Till"),
        Stratum(**A, top=0, base=1 / 3, legend="A+B", logged_uscs="sand", geology="Drift"),
        Stratum(**A, top=2),
    ),
    (
        Sample(**A, sample_id="1", top=1, blows='12-50/4"', nonplastic=True, ll=0.0, unit_weight=18.85, gravel=3.0),
        Sample(**A, sample_id="a name that is very long", top=1, logged_n=0, sample_type="NQ", recovery=104.0),
        Sample(**A, sample_id="3", top=4, base=4, blows="no idea", logged_uscs="cl", extra={"done": True, "pH": 7.0}),
    ),
    (GradingPoint(**A, sample_id="1", size=0.075, passing=12.25), GradingPoint(**A, sample_id="1", size=0.002)),
    (
        WaterReading(**A, event="later", date="2020-05-01 08:30", pipe_id="P"),
        WaterReading(**A, depth=-1.5, date="2020-05-02", pipe_id="Q", remarks="artesian"),
        WaterReading(**A, depth=6.0, event="while drilling", sealed_depth=7.0),
        WaterReading(**A, depth=4.0, strike_depth=6.0, minutes_after_strike=20.0),
        WaterReading(borehole_id="not listed", depth=1.0, date="spring"),
    ),
    (Remark(**A, top=2, base=2, text="@2' +wet"), Remark(**A, top=3)),
    (Pipe(**A, top=-1, base=5), Pipe(**A, pipe_id="P", top=5, base=8, part="response zone", date="2020-01-01")),
    (Backfill(**A, top=0),),
    (Interval(**A, base=3, quantity="casing diameter", value=6.0, unit="in"), Interval(**A, top=1, text="IV")),
    (
        TestResult(**A, top=1, test="plate", quantity="k", value=9.5, unit="pci", sample_id="gone"),
        TestResult(**A, top=1, test="laboratory CBR", quantity="CBR", text=">80", sample_id="1", condition="soaked"),
        TestResult(**A, top=2),
    ),
    (
        Reading(**A, test="dynamic cone", top=0.1, base=0.1, quantity="blows", remarks="bounced"),
        *(Reading(**A, test="dynamic cone", top=0.1, base=0.3, quantity="blows", value=each) for each in (4.0, 5.0)),
    ),
)


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("diggs")
    sites = {"awkward": AWKWARD, **{name: site(name) for name in NAMES}}
    return {name: (each, export_site(each, folder / f"{n}.diggs")[0]) for n, (name, each) in enumerate(sites.items())}


def test_the_exports_pass_the_schema(exported):
    assert schema_errors(*(path for _, path in exported.values())) == ""


def test_the_schema_check_can_fail(exported, tmp_path):
    (tmp_path / "bad.xml").write_bytes(exported["awkward"][1].read_bytes().replace(b"activityType", b"activity"))
    assert "activity" in schema_errors(tmp_path / "bad.xml")


@pytest.mark.parametrize("name", ["awkward", *NAMES])
def test_an_export_imports_again_with_the_same_observations(exported, tmp_path, name):
    original, path = exported[name]
    report = import_site(path, tmp_path / "copy.gpkg")
    assert differences(original, open_site(tmp_path / "copy.gpkg")) == []
    assert (report.left_out, [tally.table for tally in report.tallies if tally.as_it_came]) == ([], [])


@pytest.mark.parametrize("name", ["awkward", "ags4/ardtrea.ags"])
def test_a_large_export_is_read_in_parts_with_the_same_result(exported, monkeypatch, name):
    whole = assembled([exported[name][1]])[0]
    monkeypatch.setattr("soilclass_core.read.diggs.need.WHOLE_ROWS", 0)
    monkeypatch.setattr("soilclass_core.read.diggs.parsing._PART", 1)
    in_parts, report = assembled([exported[name][1]])
    assert differences(whole, in_parts) == []
    assert (report.left_out, in_parts.source_rows) == ([], ())


def test_a_parameter_that_no_record_can_take_is_stored_as_it_came(exported, tmp_path):
    text = exported["awkward"][1].read_text(encoding="utf-8")
    (tmp_path / "a.diggs").write_text(text.replace(">7</parameterValue>", ">acid</parameterValue>"), encoding="utf-8")
    (row,) = assembled([tmp_path / "a.diggs"])[0].source_rows
    assert '"parameterName": "pH"' in row.cells and '"parameterValue": "acid"' in row.cells


def plainly(value):
    return " ".join(value.split()) if isinstance(value, str) else value and round(value, 3)


@pytest.mark.parametrize("name", NAMES)
def test_a_reader_that_knows_no_parameter_of_ours_finds_the_log(exported, tmp_path, name):
    original, path = exported[name]
    text = re.sub(r"(?s)<(\w+)><Parameter>.*?</Parameter></\1>", "", path.read_text(encoding="utf-8"))
    (tmp_path / "plain.xml").write_text(text.replace("soilclass-export", "other"), encoding="utf-8")
    copy = assembled([tmp_path / "plain.xml"])[0]

    def values(each, table, names):
        rows = (tuple(getattr(row, name) for name in names.split()) for row in getattr(each, table))
        return {tuple(map(plainly, row)) for row in rows if row[-1] is not None}

    for table, names in (
        ("boreholes", "borehole_id elevation total_depth y x"),
        ("strata", "borehole_id top base description"),
        *(("samples", f"borehole_id top {column}") for column in ("ll", "moisture", "recovery")),
        ("gradings", "borehole_id size passing"),
        ("water", "borehole_id date depth"),
    ):
        assert values(original, table, names) - values(copy, table, names) == set(), names
    assert values(copy, "samples", "borehole_id top logged_n") == values(original, "samples", "borehole_id top n_value")


def test_positions_follow_the_axes_of_the_crs_and_drives_are_in_sets(exported):
    root = ET.parse(exported["awkward"][1]).getroot()
    assert root.findtext(".//{*}referencePoint//{*}pos") == "5180000.5 1570000.123456 1234.56789"
    assert root.find(".//{*}referencePoint/*").get("srsName").endswith("EPSG/0/6360")
    sets = [[part.text for part in each] for each in root.iterfind(".//{*}DriveSet")]
    assert sets == [["1", "12", "6"], ["2", "50", "4"]]


def test_rows_that_cannot_be_placed_stop_the_export(tmp_path):
    with pytest.raises(SoilclassError, match="DIGGS needs every row"):
        export_site(replace(AWKWARD, samples=AWKWARD.samples * 2), tmp_path / "site.xml")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(("written", "unit"), [("7.2 ft L", "ft"), ("7.2' Lt", "ft"), ("7.2 L", "m")])
def test_an_offset_keeps_the_unit_written_in_it(tmp_path, written, unit):
    hole = Borehole(borehole_id="A", x=1570000, y=5180000, total_depth=2.0, offset=written)
    export_site(Site(SiteInfo(units="m"), "EPSG:2193", (hole,)), tmp_path / "a.xml")
    offset = ET.parse(tmp_path / "a.xml").find(".//{*}offset")
    assert (offset.text, offset.get("uom")) == ("7.2", unit)
