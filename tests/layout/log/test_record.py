"""Wells, core, tests in place, water and soundings on a log."""

import re
from dataclasses import replace

import pytest

from soilclass_core.base.errors import SoilclassError
from soilclass_core.base.feedback import Feedback
from soilclass_core.draw.shapes import Path
from soilclass_core.layout.log.design import Design, Entry
from soilclass_core.operations.logs import write_logs
from soilclass_core.site.investigation import Backfill, Interval, Pipe, Reading, TestResult
from soilclass_core.site.model import HOLE_TABLES
from support.logs import column_text, in_column, one_hole, said, sheets_of
from support.pdf import overlapping, pdf_pages

AT_50 = 20 / 25.4 * 72  # points to the metre
CLAY = [{"top": 0, "base": 8, "description": "Firm CLAY"}]
LIMITS = {"top": 1, "ll": 40.0, "pl": 20.0, "moisture": 25.0, "blows": "2-3-4"}
RUN = {"top": 6, "base": 7.5, "sample_type": "core", "recovery": 95.0, "solid_core_recovery": 83.0, "rqd": 61.0}
CONE = [{"test": "dynamic cone", "quantity": "blows", "top": 0, "base": 0.1, "value": 10.0}]


def together(*sites):
    tables = {t.table: tuple(row for site in sites for row in getattr(site, t.table)) for t in HOLE_TABLES}
    return replace(sites[0], **tables)


def boxes_in(sheet, name):
    """The left, top, right, bottom and fill of each box in a column, from the top of the body."""
    column = sheet.context["columns"][name]
    paths = [shape for shape in sheet.parts["body"] if isinstance(shape, Path)]
    found = [(re.fullmatch(r"M(\S+) (\S+)H(\S+)V(\S+)H\S+Z", path.d), path.fill) for path in paths]
    boxes = [(*map(float, match.groups()), fill) for match, fill in found if match]
    return [
        (a, b - column.top, c, d - column.top, fill)
        for a, b, c, d, fill in boxes
        if column.left - 0.1 < a < column.right
    ]


@pytest.fixture
def well():
    pipes = [
        {"pipe_id": "1", "top": -0.5, "base": 2, "part": "plain", "diameter": 50.0},
        {"pipe_id": "1", "top": 2, "base": 3, "part": "screen"},
        {"pipe_id": "2", "top": 0, "base": 7, "part": "plain"},
    ]
    backfill = [{"top": 0, "kind": "bentonite"}, {"top": 1.5, "base": 8, "kind": "grout", "description": "3:1 mix"}]
    return one_hole(CLAY, more={Pipe: pipes, Backfill: backfill})


def test_pipes_stand_side_by_side_in_their_backfill_true_to_scale(well):
    (sheet,) = sheets_of(well, scale=50)
    seal, grout, riser, screen, second = boxes_in(sheet, "well")
    depths = [
        sheet.context["top_depth"] + y / AT_50 for box in (seal, grout, riser, screen, second) for y in box[1::2][:2]
    ]
    assert depths == pytest.approx([0, 1.5, 1.5, 8, -0.5, 2, 2, 3, 0, 7], abs=0.001)
    assert riser[0] == screen[0]
    assert screen[2] < second[0]
    for words in ("stick-up 0.50 m", "2.00–3.00 m Slotted screen", "50 mm", "Bentonite", "3:1 mix (grout)"):
        assert words in said(sheet, "footer")


def test_a_stick_up_leaves_later_sheets_at_round_depths_and_no_ground_unprinted():
    deep = [{"top": 0, "base": 30, "description": "CLAY"}]
    sheets = sheets_of(one_hole(deep, more={Pipe: [{"top": -1, "base": 30, "part": "plain"}]}), scale=50)
    lengths = [box[3] - box[1] for sheet in sheets for box in boxes_in(sheet, "well")]
    assert sum(lengths) == pytest.approx(31 * AT_50, abs=0.05)
    assert all(sheet.context["top_depth"] % 0.5 == 0 for sheet in sheets[1:])


def test_a_note_inside_a_stratum_has_no_contact_above_it_and_no_class():
    strata = [{"top": 0, "base": 15, "description": "Firm CLAY"}, {"top": 3, "description": "with pockets of SAND"}]
    plain, noted = sheets_of(one_hole(strata[:1]), scale=50), sheets_of(one_hole(strata), scale=50)
    paths = [[shape for shape in each[0].parts["body"] if isinstance(shape, Path)] for each in (plain, noted)]
    assert paths[0] == paths[1]
    assert column_text(noted[0], "symbol") == ["clay"]
    assert "3.00 m: with pockets of SAND" in said(noted[0])
    assert "(continued) Firm CLAY" in said(noted[1])


def test_a_boring_has_no_empty_place_for_the_pit_that_another_was_started_in():
    site = together(one_hole(CLAY, [LIMITS], pit_length=0.8), one_hole(CLAY, [LIMITS], borehole_id="B-2"))
    assert ["Pit size" in said(sheet, "header") for sheet in sheets_of(site)] == [True, False]


def test_sticks_show_likely_groups_unless_their_design_drops_them_and_logs_do_not():
    site = one_hole([{"top": 0, "base": 8, "description": "Loose very silty fine SAND"}])
    (sticks,), (log,) = sheets_of(site, template="sticks"), sheets_of(site)
    (without,) = sheets_of(site, template=Design("sticks", columns=(Entry("graphic"), Entry("symbol"))))
    assert ["SM?" in said(sheet) for sheet in (sticks, log, without)] == [True, False, False]
    assert ["likely group" in said(sheet) for sheet in (sticks, log, without)] == [True, False, False]


def test_the_well_template_words_each_part_at_its_depth(well):
    (sheet,) = sheets_of(well, template="well")
    assert "Pipe 1, 2.00–3.00 m: Slotted screen" in " ".join(column_text(sheet, "well_notes"))
    assert "Stick-up Pipe 1 0.50 m" in said(sheet, "header")


def test_each_kind_of_hole_has_the_columns_that_suit_it_unless_an_older_template_lists_them(tmp_path):
    values = [
        ("fracture index", 173.0, "1/m", None),
        ("weathering grade", None, None, "II"),
        ("chiselling", 90.0, "min", None),
    ]
    rock = [{"top": 6, "base": 7.5, "quantity": q, "value": v, "unit": u, "text": t} for q, v, u, t in values]
    site = together(one_hole(CLAY, [LIMITS]), one_hole(CLAY, [RUN], more={Interval: rock}, borehole_id="R-1"))
    boring, cored = sheets_of(site)
    shown = {name: column_text(cored, name) for name in ("recovery", "scr", "rqd", "fracture_index", "weathering")}
    assert list(shown.values()) == [["95"], ["83"], ["61"], ["173"], ["II"]]
    assert not shown.keys() & boring.context["columns"].keys()
    assert not {"ll", "pi", "n", "plot"} & cored.context["columns"].keys()
    assert "6.00–7.50 m: Chiselling, 1 h 30 min" in said(cored)
    (tmp_path / "log.ini").write_text("[columns]\ndescription\nrqd\nll")
    assert [[*sheet.context["columns"]] for sheet in sheets_of(site, template=tmp_path)] == [
        ["description", "rqd", "ll"]
    ] * 2


def test_a_fracture_index_goes_on_over_the_sheet_and_is_per_foot_in_feet():
    rock = {Interval: [{"top": 2, "base": 18, "quantity": "fracture index", "value": 10.0}]}
    cored = one_hole([{"top": 0, "base": 18}], more=rock)
    assert [column_text(sheet, "fracture_index") for sheet in sheets_of(cored, scale=50)] == [["10"], ["10"]]
    assert column_text(sheets_of(cored, units="ft")[0], "fracture_index") == ["3"]


def test_the_casing_and_water_at_a_test_and_the_blows_of_a_tube():
    samples = [
        {"top": 1, "blows": "2-3-4", "casing_depth": 0.9, "test_dry": True},
        {"top": 3, "blows": "2-3-4", "casing_depth": 3.0, "test_water_depth": 2.4},
        {"top": 5, "sample_type": "U", "tube_blows": 137.0},
    ]
    (sheet,) = sheets_of(one_hole(CLAY, samples))
    columns = [column_text(sheet, name) for name in ("casing", "test_water", "tube_blows")]
    assert columns == [["0.90", "3.00"], ["dry", "2.40"], ["137"]]


def test_tests_in_place_print_in_the_sheets_units_and_laboratory_ones_do_not():
    vane = {"top": 2, "test": "field vane", "quantity": "undrained strength", "unit": "kPa"}
    tests = [{**vane, "value": 95.76}, {**vane, "value": 47.88}, {**vane, "top": 3, "text": ">120"}]
    tests += [{**vane, "test": "laboratory vane", "value": 77.0, "sample_id": "S-1"}]
    boring = one_hole(CLAY, more={TestResult: tests})
    assert "Field vane at 2.00 m: undrained strength 95.8, 47.9 kPa" in said(sheets_of(boring)[0])
    assert "77" not in said(sheets_of(boring)[0])
    assert all(words in said(sheets_of(boring, units="ft")[0]) for words in ("1, 0.5 tsf", ">120 kPa"))


def test_a_pit_gives_its_size_and_stability():
    pit = {
        "pit_length": 2.1,
        "pit_width": 0.6,
        "pit_stability": "Spalling",
        "pit_shoring": "None",
        "orientation": 288.0,
    }
    header = said(sheets_of(one_hole(CLAY, hole_type="TP", **pit))[0], "header")
    assert all(words in header for words in ("2.10 m long, 0.60 m wide", "Stability Spalling", "Shoring None", "288°"))


def test_water_is_told_in_order_with_each_strikes_rise_and_seal():
    strike = {"event": "while drilling", "date": "2026-01-05T00:00"}
    water = [
        {"depth": 1.2, "event": "later", "date": "2026-03-01"},
        {"depth": 1.1, "event": "later", "date": "2026-02-01T09:30"},
        {"depth": 2.0, "event": "at completion"},
        {
            **strike,
            "depth": 4.5,
            "strike_depth": 6.0,
            "minutes_after_strike": 20.0,
            "remarks": "rose from 6 m after 20 min",
        },
        {**strike, "depth": 6.0, "casing_depth": 5.5, "sealed_depth": 7.0},
    ]
    (sheet,) = sheets_of(one_hole(CLAY, water=water), scale=50)
    assert (
        "6.00 m while drilling, 2026-01-05, casing at 5.50 m, rose to 4.50 m after 20 min, sealed at 7.00 m; "
        "2.00 m at completion; 1.10 m on 2026-02-01 09:30; 1.20 m on 2026-03-01"
    ) in said(sheet, "footer")
    assert [box[1] / AT_50 for box in boxes_in(sheet, "water")] == pytest.approx([7], abs=0.001)


def test_a_long_series_of_readings_is_summed_up():
    water = [{"depth": 2 + day % 7 / 10, "event": "later", "date": f"2026-01-{day:02}"} for day in range(1, 31)]
    footer = said(sheets_of(one_hole(CLAY, water=water))[0], "footer")
    assert "30 readings from 2026-01-01: highest 2.00 m on 2026-01-07, lowest 2.60 m on 2026-01-27, last 2.20" in footer


def test_a_dynamic_cone_is_plotted_and_tabled_whatever_the_design():
    (sheet,) = sheets_of(one_hole(more={Reading: CONE}), template=Design(columns=(Entry("description"),)))
    assert [column_text(sheet, name) for name in ("drive_index", "drive_cbr")] == [["10"], ["22"]]
    assert all(words in said(sheet) for words in ("DYNAMIC CONE TEST", "Corps of Engineers", "End of test at 0.10 m"))
    box = sheet.context["columns"]["cone_cbr"]
    axis = {text.text: text.x for text in sheet.parts["headings"] if hasattr(text, "text") and text.x > box.left}
    lines = [path.d for path in sheet.parts["body"] if isinstance(path, Path) and path.width == 0.7]
    x = float(lines[-1][1:].split()[0])
    assert 10 ** ((x - axis["1"]) / (axis["10"] - axis["1"])) == pytest.approx(292 / 10**1.12, rel=0.01)


def test_a_probe_beside_a_boring_says_how_long_its_drives_were():
    probe = {"test": "dynamic probe", "quantity": "blows", "value": 7.0}
    readings = [{**probe, "top": 8 + n / 10, "base": 8.1 + n / 10} for n in range(9)]
    (sheet,) = sheets_of(one_hole(CLAY, [LIMITS], more={Reading: readings}))
    assert all(words in said(sheet) for words in ("BORING LOG", "Probe blows per 100 mm", "Firm CLAY"))


def test_a_cone_sounding_has_a_plot_of_each_quantity_and_the_friction_ratio():
    values = (("cone resistance", 2.0), ("sleeve friction", 60.0), ("pore pressure", -30.0))
    readings = [
        {"test": "cone penetration", "top": n / 10, "quantity": q, "value": v} for n in range(30) for q, v in values
    ]
    (sheet,) = sheets_of(one_hole(more={Reading: readings}))
    assert list(sheet.context["columns"])[-4:] == [
        "cone_resistance",
        "sleeve_friction",
        "friction_ratio",
        "pore_pressure",
    ]
    box = sheet.context["columns"]["friction_ratio"]
    axis = {t.text: t.x for t in sheet.parts["headings"] if hasattr(t, "text") and box.left < t.x < box.right}
    ratio = [path.d for path in sheet.parts["body"] if isinstance(path, Path) and path.width == 0.7][2]
    assert (float(ratio[1:].split()[0]) - axis["0"]) / (axis["2"] - axis["0"]) == pytest.approx(1.5, abs=0.01)  # 3%
    assert not overlapping(sheet.texts)


def test_a_hole_with_nothing_to_show_gets_no_sheet_and_is_named(tmp_path):
    site, feedback = together(one_hole(CLAY), one_hole(borehole_id="D-1", total_depth=1.0)), Feedback()
    write_logs(site, tmp_path / "logs.pdf", feedback=feedback)
    assert len(pdf_pages(tmp_path / "logs.pdf")) == 1
    assert feedback.warnings == ["no sheet for 1 hole with nothing to show: D-1"]
    with pytest.raises(SoilclassError, match="nothing to show for D-1"):
        write_logs(site, tmp_path / "none.pdf", boreholes=["D-1"])


def test_nothing_is_said_twice_or_in_an_importers_terms():
    note = "Environmental sample in tub and jar"
    samples = [{"top": top, "sample_id": f"V2@{top}", "remarks": note} for top in (0.4, 1.4, 2.4)]
    remarks = [{"top": 2, "text": "Shell band"}, {"top": 2, "base": 2.1, "text": "shell band."}]
    strata = [{"top": 0, "base": 8, "description": "Firm CLAY (Alluvium)", "geology": "ALLUVIUM"}]
    words = said(sheets_of(one_hole(strata, samples, remarks=remarks, inclination=-90.0))[0]).casefold()
    assert [words.count(each) for each in ("shell band", "tub and jar", "alluvium")] == [1, 1, 1]
    assert "2.00–2.10 m: shell band" in words
    assert not re.search("@|inclined|inferred|recalled", words)


def test_a_series_of_samples_at_one_depth_does_not_push_the_others_from_theirs():
    gas = [{"top": 0, "sample_id": f"G{number}", "remarks": "Tap A"} for number in range(120)]
    (sheet,) = sheets_of(one_hole([{"top": 0, "base": 4}], [*gas, LIMITS]), scale=50)
    (count,) = in_column(sheet, "n")
    assert count.box.top - sheet.context["boxes"]["body"].top == pytest.approx(AT_50, abs=3)
    assert "120 samples at 0.00 m" in said(sheet)
    assert ", ".join(sample["sample_id"] for sample in gas) + " (Tap A)" in said(sheet)


def test_a_field_of_the_header_keeps_its_place_from_one_boring_to_the_next():
    full = one_hole(CLAY, station="1+00", method="Hollow-stem auger, then mud rotary, then NQ wireline core", rig="CME")
    sheets = sheets_of(together(full, one_hole(CLAY, [RUN], borehole_id="B-2", rig="CME")))
    first, second = ({t.text: (t.x, t.y) for t in sheet.texts if t.text in ("Rig", "Logged by")} for sheet in sheets)
    assert first == second
    assert len(first) == 2


def test_the_loggers_graphic_stays_and_the_likely_group_prints_only_where_it_is_asked_for():
    strata = [
        {"top": 0, "base": 4, "description": "Firm sandy CLAY"},
        {"top": 4, "base": 8, "description": "Firm CLAY"},
    ]
    boring = one_hole(strata, [{"top": 1, "gravel": 0.0, "sand": 65.0, "fines": 35.0, "ll": 35.0, "pl": 18.0}])
    (sheet,) = sheets_of(boring)
    assert " ".join(column_text(sheet, "symbol")) == "(SC) lab ≠ logged clay clay"
    assert len({fill for *_, fill in boxes_in(sheet, "graphic")}) == 1
    assert "?" not in said(sheet)
    (asked,) = sheets_of(boring, template=Design(columns=(Entry("likely"), Entry("description"))))
    assert column_text(asked, "likely") == [f"{boring.strata[1].likely_uscs}?"]
    assert "an estimate" in said(asked, "footer")
