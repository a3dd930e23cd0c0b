"""What other programs see in the exported files."""

import csv
from dataclasses import replace
from xml.dom import minidom

import openpyxl
import pytest

from soilclass_core.base.errors import SoilclassError
from soilclass_core.base.feedback import Feedback
from soilclass_core.export.tables import write_table, write_workbook
from soilclass_core.operations.export import export_site
from soilclass_core.site.model import Site
from soilclass_core.site.records import Borehole, SiteInfo, Stratum
from support.sites import site, site_file

FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\tx"]
PLACED = Site(
    SiteInfo(name="A & B", units="m"),
    "EPSG:32631",
    (Borehole(borehole_id="<b>1</b>", x=500_000, y=0, extra={"x": "mine"}), Borehole(borehole_id="nowhere")),
    (Stratum(borehole_id="<b>1</b>", top=0, base=2, logged_uscs="CL", description="<script>\x01"),),
)


def test_text_that_looks_like_a_formula_stays_text_in_a_workbook(tmp_path):
    write_table(tmp_path / "t.xlsx", ["=head"], [[text] for text in FORMULAS])
    cells = [row[0] for row in openpyxl.load_workbook(tmp_path / "t.xlsx").active]
    assert [(cell.value, cell.data_type, cell.quotePrefix) for cell in cells] == [
        (t, "s", True) for t in ["=head", *FORMULAS]
    ]


def test_text_that_looks_like_a_formula_gets_an_apostrophe_in_csv_and_a_number_does_not(tmp_path):
    write_table(tmp_path / "t.csv", ["é"], [[*FORMULAS, "-75.9", -1.5, 1.0, True, None, 'a "b",\nc']])
    with (tmp_path / "t.csv").open(encoding="utf-8", newline="") as file:
        header, row = csv.reader(file)
    assert header == ["\ufeffé"]
    assert row == [*(f"'{text}" for text in FORMULAS), "-75.9", "-1.5", "1", "true", "", 'a "b",\nc']


def test_a_workbook_has_legal_sheet_names_and_wide_rows(tmp_path):
    write_workbook(tmp_path / "t.xlsx", {"a/b": (["n"], [list(range(60))]), "A?B": ([], [])})
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    assert (book.sheetnames, book.active["BH2"].value) == (["a_b", "A_B 2"], 59)


def test_text_too_long_for_a_cell_is_refused_and_the_old_file_stays(tmp_path):
    (tmp_path / "t.xlsx").write_text("old")
    with pytest.raises(SoilclassError, match="cell A2"):
        write_table(tmp_path / "t.xlsx", ["a"], [["x" * 40_000]])
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_the_workbook_has_our_tables_with_results_positions_and_the_users_columns(tmp_path):
    export_site(PLACED, tmp_path / "site.xlsx")
    book = openpyxl.load_workbook(tmp_path / "site.xlsx")
    assert book.sheetnames == ["site", "boreholes", "strata", "samples", "gradings", "water", "remarks"]
    assert dict(zip(*book["site"].values)) == {"name": "A & B", "units": "m", "crs": "EPSG:32631"}
    first = dict(zip(*list(book["boreholes"].values)[:2]))
    assert {"x": 500_000, "y": 0, "x_original": "mine", "uscs_name": "lean clay"}.items() <= first.items()


def test_kml_is_in_longitude_and_latitude_with_the_palettes_colours(tmp_path):
    feedback = Feedback()
    export_site(PLACED, tmp_path / "site.kml", feedback=feedback)
    kml = minidom.parse(str(tmp_path / "site.kml"))

    def texts(tag):
        return [element.firstChild.data for element in kml.getElementsByTagName(tag)]

    assert texts("coordinates") == ["3.00000000,0.00000000"]  # the central meridian of UTM zone 31
    assert (texts("name"), texts("styleUrl"), texts("color")) == (["A & B", "<b>1</b>"], ["#CL"], ["ff9ad89f"])
    assert "&lt;script&gt;" in texts("description")[1]
    assert "nowhere" in feedback.warnings[0]


def test_kml_needs_a_position(tmp_path):
    with pytest.raises(SoilclassError, match="no borehole has a position"):
        export_site(replace(PLACED, boreholes=PLACED.boreholes[1:]), tmp_path / "site.kml")


def test_the_command_lists_its_files_and_refuses_another_format(cli, tmp_path):
    code, output, _ = cli("export", site_file(), "-o", tmp_path / "job.csv")
    assert (code, sorted(output.split())) == (0, sorted(map(str, tmp_path.iterdir())))
    with (tmp_path / "job-samples.csv").open(encoding="utf-8-sig", newline="") as file:
        assert len(list(csv.DictReader(file))) == len(site().samples)
    code, _, errors = cli("export", site_file(), "-o", tmp_path / "job.gpkg")
    assert (code, "must end in .xlsx" in errors) == (2, True)
