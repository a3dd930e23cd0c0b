"""Workbooks, GIS files and zips; and files that are damaged, wrong or too large."""

import datetime
import json
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from soilclass_core.base.errors import SoilclassError
from soilclass_core.gis.standalone import StandaloneBackend
from soilclass_core.read.files.limits import MAX_BYTES, ROOM
from soilclass_core.read.tables.table_file import read_table
from support.exchange import ags_group
from support.tables import assembled, cells, warned, write_files, write_ods, write_xls

ROWS = [["Hole", "Top (m)", "Description", "LL"], ["007", 1.5, "Clay é", 42]]
ENTITIES = '<!DOCTYPE x [<!ENTITY a "aaaaaaaaaa"><!ENTITY b "&a;&a;&a;&a;&a;&a;">]>'


def write_xlsx(path, name, rows):
    book = openpyxl.Workbook()
    book.active.title = name
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as package:
        for name, data in members.items():
            package.writestr(name, data)
    return path


@pytest.mark.parametrize("write", [write_xlsx, write_ods, write_xls])
def test_a_workbook_is_known_by_its_content(tmp_path, write):
    site, _ = assembled([write(tmp_path / "misnamed.csv", "Lab", [["Results"], [], *ROWS])])
    assert cells(site.samples, "borehole_id top description ll") == [("007", 1.5, "Clay é", 42)]
    assert read_table(tmp_path / "misnamed.csv", StandaloneBackend()).row_numbers == [4]


@pytest.mark.parametrize("epoch", [datetime.datetime(1899, 12, 30), datetime.datetime(1904, 1, 1)])
def test_xlsx_cells_are_read_as_they_are_shown(tmp_path, epoch):
    book = openpyxl.Workbook()
    book.epoch = epoch
    book.active.append(["Hole", "Date", "Moisture", "Top", "LL"])
    book.active.append([7, datetime.datetime(2024, 3, 25, 14, 30), 0.215, 1.5, "=A1*2"])
    for place, code in {"A2": "000", "C2": "0.0%", "D2": '0.00" m"'}.items():
        book.active[place].number_format = code
    book.save(tmp_path / "a.xlsx")
    assert read_table(tmp_path / "a.xlsx", StandaloneBackend()).rows == [
        ["007", "2024-03-25 14:30", "21.5%", 1.5, "#NOT CALCULATED"]
    ]


def test_blows_that_a_spreadsheet_made_a_date_are_reported(tmp_path):
    rows = [["Hole", "Top (m)", "Blows"], ["A", 1, datetime.date(2005, 3, 4)]]
    site, report = assembled([write_xlsx(tmp_path / "a.xlsx", "SPT", rows)])
    assert site.samples[0].blows is None
    assert warned(report, "row 2", "turned into a date")


def test_ods_repeats_dates_and_comments(tmp_path):
    gap = '<table:table-row table:number-rows-repeated="1000000">'
    gap += '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    twice = '<table:table-cell table:number-columns-repeated="2" office:value-type="float" office:value="20"/>'
    day = '<table:table-cell office:value-type="date" office:date-value="2024-03-25"/>'
    noted = "<table:table-cell><office:annotation><text:p>no</text:p></office:annotation>"
    noted += "<text:p>A<text:s/>1</text:p></table:table-cell>"
    path = write_ods(tmp_path / "a.ods", "Lab", [["Hole", "PL", "PI", "Date"], gap, [noted, twice, day], gap])
    table = read_table(path, StandaloneBackend())
    assert (table.rows, table.row_numbers) == ([["A 1", 20, 20, "2024-03-25"]], [1_000_002])


def test_a_zipped_shapefile_states_its_crs(tmp_path):
    import geopandas

    points = geopandas.points_from_xy([471000], [4742000])
    geopandas.GeoDataFrame({"BH_ID": ["A"], "depth_m": [9.0]}, geometry=points, crs=32618).to_file(
        tmp_path / "holes.shp"
    )
    members = {f"gis/{part.name}": part.read_bytes() for part in tmp_path.glob("holes.*")}
    site, report = assembled([zipped(tmp_path / "a.zip", members)])
    assert (site.crs, cells(site.boreholes, "borehole_id x total_depth")) == ("EPSG:32618", [("A", 471000, 9)])
    assert len(report.tallies) == 1


def test_geojson_points_are_boreholes(tmp_path):
    feature = {
        "type": "Feature",
        "properties": {"name": "A"},
        "geometry": {"type": "Point", "coordinates": [-76.1, 36.8]},
    }
    (tmp_path / "a.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
    site, _ = assembled([tmp_path / "a.geojson"], units="ft")
    assert (site.crs, cells(site.boreholes, "borehole_id x y")) == ("EPSG:4326", [("A", -76.1, 36.8)])


def test_a_zip_holds_any_kind_and_its_names_lead_nowhere(tmp_path):
    members = {
        "../field.txt": ags_group("LOCA", "LOCA_ID LOCA_FDEP:m", ("007", "9.00")),
        "lab/results.xlsx": write_xlsx(tmp_path / "a.xlsx", "Lab", ROWS).read_bytes(),
        "report.pdf": b"%PDF-1.4",
        "__MACOSX/._results.xlsx": b"\0\5",
    }
    (tmp_path / "in").mkdir()
    site, report = assembled([zipped(tmp_path / "in" / "job.zip", members)])
    assert (cells(site.boreholes, "total_depth"), cells(site.samples, "ll")) == ([9], [42])
    assert "report.pdf: not imported" in str(report)
    assert not (tmp_path / "field.txt").exists()


def cut_workbook(path):
    path.write_bytes(write_xlsx(path, "Lab", ROWS).read_bytes()[:2500])


def workbook_with_entities(path):
    with zipfile.ZipFile(write_xlsx(path, "Lab", ROWS)) as package:
        members = {name: package.read(name).decode() for name in package.namelist()}
    members["xl/worksheets/sheet1.xml"] = ENTITIES + members["xl/worksheets/sheet1.xml"]
    zipped(path, members)


def huge(path):
    with path.open("wb") as file:
        file.truncate(MAX_BYTES * ROOM + 1)


def bomb(path):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as package,
        package.open("a.csv", "w") as member,
    ):
        for _ in range(MAX_BYTES // 1_000_000 + 1):
            member.write(bytes(1_000_000))


FLOOD = (
    '<table:table-row table:number-rows-repeated="1000000"><table:table-cell table:number-columns-repeated="1000">'
    "<text:p>x</text:p></table:table-cell></table:table-row>"
)
BAD = {
    "missing.csv": (lambda path: None, "no such file"),
    "folder.csv": (lambda path: path.mkdir(), "not a file"),
    "empty.xlsx": (b"", "is empty"),
    "blank.csv": (b"\n , \n", "is empty"),
    "header.csv": (b"Hole,Top,LL\n", "no rows"),
    "binary.csv": (bytes(range(256)) * 4, "binary"),
    "report.csv": (b"%PDF-1.7\n", "is a PDF"),
    "prose.csv": (b"Dear Sir,\nPlease find the logs enclosed.\nYours,\n", "nothing to import"),
    "shopping.csv": (b"name,price\napple,3\npear,4\n", "nothing to import"),
    "page.xls": (b"<html><table></table></html>", "web page"),
    "cut.csv": (b"Hole,Top,LL,PL\nA,1,40,20\nA,2,41,21\nA,3,4", "row 4: ends in the middle"),
    "quote.csv": (b'Hole,Top,Description\nA,1,"Clay\nA,2,Sand\n', "row 2: a quotation mark"),
    "cut.xlsx": (cut_workbook, "cut short"),
    "cut.xls": (lambda path: path.write_bytes(write_xls(path, "Lab", ROWS).read_bytes()[:1200]), "damaged"),
    "junk.gpkg": (b"junk" * 300, "cannot be read"),
    "junk.shp": (b"junk" * 300, "cannot be read"),
    "letter.zip": (lambda path: zipped(path, {"[Content_Types].xml": "", "word/document.xml": ""}), "not an XLSX"),
    "hollow.zip": (lambda path: zipped(path, {}), "empty"),
    "entities.xlsx": (workbook_with_entities, "entities"),
    "entities.ods": (lambda path: write_ods(path, "Lab", ROWS, ENTITIES), "entities"),
    "entities.kml": (f"{ENTITIES}<kml>&b;</kml>".encode(), "entities"),
    "huge.csv": (huge, f"limit is {200 * ROOM:,} MB"),
    "bomb.zip": (bomb, "limit is 200 MB"),
    "flood.ods": (lambda path: write_ods(path, "Lab", [FLOOD]), "cells, which is the limit"),
}


@pytest.mark.parametrize("name", BAD)
def test_a_bad_file_gets_one_line_and_leaves_nothing(cli, tmp_path, name):
    content, words = BAD[name]
    content(tmp_path / name) if callable(content) else (tmp_path / name).write_bytes(content)
    code, out, err = cli("import", tmp_path / name, "-o", tmp_path / "out" / "site.gpkg", "--units", "m")
    assert (code, out, err.count("\n")) == (1, "", 1)
    assert name in err
    assert words in err
    assert not (tmp_path / "out").exists()


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("originals")
    books = [write(folder / write.__name__, "Lab", ROWS) for write in (write_xlsx, write_ods, write_xls)]
    return [*books, *write_files(folder, lab='Hole,Top (m),Description,LL\nA,1,"Clay, soft",42')]


@settings(max_examples=300)
@given(st.data())
def test_a_damaged_file_is_read_or_refused_in_one_line(originals, data):
    def damaged(content):
        start = data.draw(st.integers(0, len(content)))
        return content[:start] + data.draw(st.binary(max_size=3)) + content[start + data.draw(st.integers(0, 20)) :]

    original = data.draw(st.sampled_from(originals))
    path = original.with_name("damaged")
    if zipfile.is_zipfile(original) and data.draw(st.booleans()):
        with zipfile.ZipFile(original) as package:
            members = {name: package.read(name) for name in package.namelist()}
        name = data.draw(st.sampled_from(sorted(members)))
        zipped(path, {**members, name: damaged(members[name])})
    else:
        path.write_bytes(damaged(original.read_bytes()))
    try:
        assert assembled([path], units="m")[0].boreholes
    except SoilclassError as error:
        assert "damaged" in str(error)
        assert "\n" not in str(error)
