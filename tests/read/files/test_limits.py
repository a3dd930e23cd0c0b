"""Workbooks as other programs write them, and files that are too large to import."""

import subprocess
import sys
import zipfile

import pytest

from soilclass_core.base.errors import SoilclassError
from soilclass_core.export.tables import write_workbook
from support.tables import assembled, cells, warned, write_ods

HEADER = ["Hole", "Depth (m)", "LL"]


def workbook(tmp_path, changes, rows=(("A", 1, 62),)):
    """Our own workbook, with some of its XML and of its members' names replaced."""
    write_workbook(tmp_path / "plain.xlsx", {"lab": (HEADER, rows)})
    with zipfile.ZipFile(tmp_path / "plain.xlsx") as plain, zipfile.ZipFile(tmp_path / "a.xlsx", "w") as changed:
        for name in plain.namelist():
            text = plain.read(name).decode()
            for old, new in changes.items():
                text = text.replace(old, new)
            changed.writestr(changes.get(name, name), text)
    return [tmp_path / "a.xlsx"]


@pytest.mark.parametrize(
    "changes",
    [
        {"xl/sharedStrings.xml": "xl/SharedStrings.xml", '"/xl/Shared': '"/xl/shared'},
        {"</sheets>": '<sheet name="M" r:id=""/></sheets>'},
    ],
)
def test_the_case_of_a_part_and_a_macros_sheet_do_not_matter(tmp_path, changes):
    assert cells(assembled(workbook(tmp_path, changes))[0].samples, "borehole_id ll") == [("A", 62)]


def test_the_zero_of_a_formula_never_calculated_is_no_value(tmp_path):
    changes = {"<v>62</v>": "<f>31*2</f><v>0</v>", "</workbook>": '<calcPr fullCalcOnLoad="1"/></workbook>'}
    site, report = assembled(workbook(tmp_path, changes))
    assert cells(site.samples, "ll nonplastic") == [(None, None)] and warned(report, "never calculated")


def test_a_drawing_and_another_workbooks_cache_are_no_cells(tmp_path):
    drawn = "<table:table-cell><office:frame><text:p>DRAFT</text:p></office:frame><text:p>A</text:p></table:table-cell>"
    cache = "</table:table><table:table table:name=\"'file:///b.ods'#lab\"><table:table-source/>"
    path = write_ods(tmp_path / "a.ods", "lab", [HEADER, [drawn, 1, 62], cache, HEADER, ["OTHER", 1, 30]])
    assert cells(assembled([path])[0].boreholes, "borehole_id") == ["A"]


@pytest.mark.parametrize(("repeats", "limit"), [(5_000_000, "1,048,576 rows"), (700_000, "600,000 rows")])
def test_a_small_file_of_very_many_rows_is_refused(tmp_path, repeats, limit):
    row = "".join(f"<table:table-cell><text:p>{cell}</text:p></table:table-cell>" for cell in ("A", 1, 62))
    rows = [HEADER, f'<table:table-row table:number-rows-repeated="{repeats}">{row}</table:table-row>']
    command = [sys.executable, "-m", "soilclass_core", "import", write_ods(tmp_path / "a.ods", "lab", rows), "-o"]
    in_2_gb = ["bash", "-c", 'ulimit -v 2000000 && exec "$@"', "bash", *command, tmp_path / "site.gpkg"]
    done = subprocess.run(in_2_gb, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert f"more than {limit}, which is the limit" in done.stderr


def test_a_huge_cell_is_refused(tmp_path):
    with pytest.raises(SoilclassError, match="131,072 characters"):
        assembled(workbook(tmp_path, {">A<": f">{'clay ' * 30_000}<"}))


def test_running_out_of_memory_is_one_line(tmp_path):
    rows = "".join(f'"DATA","BH1","{n}","{n + 1}","Clay {n}"\r\n' for n in range(400_000))
    heading = '"GROUP","GEOL"\r\n"HEADING","LOCA_ID","GEOL_TOP","GEOL_BASE","GEOL_DESC"\r\n"UNIT","","m","m",""\r\n'
    (tmp_path / "a.ags").write_text(heading + rows)
    command = [sys.executable, "-m", "soilclass_core", "import", tmp_path / "a.ags", "-o", tmp_path / "site.gpkg"]
    done = subprocess.run(
        ["bash", "-c", 'ulimit -v 200000 && exec "$@"', "bash", *command],
        capture_output=True,
        text=True,
        check=False,
        timeout=120,
    )
    assert (done.returncode, done.stderr) == (
        1,
        "soilclass: a.ags: there is not enough memory to import this much at once: split it into parts\n",
    )
