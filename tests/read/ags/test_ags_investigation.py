"""Wells, intervals, tests and soundings in AGS files, and the values that must not be taken as they stand."""

import pytest

from soilclass_core.read.ags import read_ags, read_ags_workbook
from soilclass_core.read.ags.intervals import duration
from soilclass_core.read.files.grid import grid
from soilclass_core.site.blows import sample_blows
from soilclass_core.site.source_records import only_stored
from support.exchange import ags_group, rows_of

HOLE = ags_group("LOCA", "LOCA_ID LOCA_FDEP:m", ("BH1", "10.00"))
KEY = "LOCA_ID SAMP_TOP:m SAMP_REF SAMP_TYPE SPEC_REF"
TUBE = ("BH1", "4.00", "1", "U")


@pytest.fixture
def read(tmp_path):
    def read(*groups, **options):
        (tmp_path / "site.ags").write_text("".join(groups), newline="")
        return read_ags(tmp_path / "site.ags", **options)

    return read


def values(batch, table, names):
    return [tuple(getattr(row, name) for name in names.split()) for row in rows_of(batch, table)]


def test_a_pipe_its_response_zone_and_its_readings_go_by_one_name(read):
    batch = read(
        HOLE,
        ags_group(
            "PIPE",
            "LOCA_ID PIPE_REF PIPE_TOP:m PIPE_BASE:m PIPE_TYPE",
            ("BH1", 1, -0.5, 1, "PLAIN"),
            ("BH1", 1, 1, 4, "SLOTTED"),
        ),
        ags_group(
            "MONG",
            "LOCA_ID MONG_ID MONG_DIS:m PIPE_REF MONG_TYPE MONG_TRZ:m MONG_BRZ:m",
            ("BH1", "A", 4, "Pipe 1", "SP", 0.8, 4.2),
            ("BH1", "B", 9, "", "EPIE", "", ""),
        ),
        ags_group(
            "MOND",
            "LOCA_ID MONG_ID MONG_DIS:m MOND_TYPE MOND_RDNG",
            ("BH1", "A", "4.00", "WDEP", 1.2),
            ("BH1", "B", "9.00", "WDEP", 5.1),
        ),
    )
    assert values(batch, "pipes", "pipe_id part top base") == [
        ("1", "plain", -0.5, 1),
        ("1", "screen", 1, 4),
        ("1", "response zone", 0.8, 4.2),
        ("B", "tip", 9, None),
    ]
    assert values(batch, "water", "pipe_id depth") == [("1", 1.2), ("B", 5.1)]


def test_the_files_word_for_a_backfill_code_goes_before_the_standards(read):
    batch = read(
        HOLE,
        ags_group("ABBR", "ABBR_HDNG ABBR_CODE ABBR_DESC", ("BKFL_LEG", 907, "Cement/Grout Mix")),
        ags_group(
            "BKFL",
            "LOCA_ID BKFL_TOP:m BKFL_LEG BKFL_DESC",
            ("BH1", 0, 907, ""),
            ("BH1", 1, 903, ""),
            ("BH1", 2, "", "Pea gravel"),
        ),
    )
    assert values(batch, "backfill", "kind") == [("grout",), ("bentonite",), ("gravel",)]


def test_intervals(read):
    batch = read(
        HOLE,
        ags_group("CDIA", "LOCA_ID CDIA_DPTH:m CDIA_DIAM:in", ("BH1", 8, 6), ("BH1", 3, 8)),
        ags_group(
            "FRAC",
            "LOCA_ID FRAC_FROM:m FRAC_TO:m FRAC_FI FRAC_IMIN:mm FRAC_IAVE:mm FRAC_IMAX:mm",
            ("BH1", 8, 9, ">20", "", "", ""),
            ("BH1", 9, 10, "", "NI", 96, 358),
        ),
    )
    assert sorted(values(batch, "intervals", "top base quantity value text")) == [
        (0, 3, "casing diameter", 203.2, None),
        (3, 8, "casing diameter", 152.4, None),
        (8, 9, "fracture index", None, ">20"),
        (9, 10, "fracture spacing", 96, "NI/96/358"),
    ]


@pytest.mark.parametrize(
    ("written", "unit"), [("0130", "hhmm"), ("130", "hhmm"), ("01:30", "hh:mm"), ("1.5", "hr"), ("90", "min")]
)
def test_an_hour_and_a_half_however_it_is_written(written, unit):
    assert duration(written, unit) == 90


@pytest.mark.parametrize(
    ("start", "zero", "rows"),
    [
        (1.2, "", [(1, 30), (6, 130), (2, 50)]),  # running totals, out of order
        (1.2, "", [(1, 1230), (2, 1250), (6, 1330)]),  # from the ground
        (1.2, 100, [(1, 130), (2, 150), (6, 230)]),  # as read on the scale
        (1.2, 100, [(1, 30), (2, 50), (6, 130)]),  # with the zero taken off already
        (1.2, 100, [(0, 0), (1, 30), (2, 20), (6, 80)]),  # by increments
    ],
)
def test_a_dynamic_cone_gives_the_blows_of_each_increment(read, start, zero, rows):
    batch = read(
        HOLE,
        ags_group("DCPG", "LOCA_ID DCPG_DPTH:m DCPG_ZERO:mm", ("BH1", start, zero)),
        ags_group("DCPT", "LOCA_ID DCPG_DPTH:m DCPT_CBLO DCPT_PEN:mm", *(("BH1", start, *row) for row in rows)),
    )
    assert values(batch, "readings", "top base value") == [(1.2, 1.23, 1), (1.23, 1.25, 1), (1.25, 1.33, 4)]


def test_a_cones_channels_are_converted_and_one_that_was_not_fitted_is_not_read(read):
    headings = "LOCA_ID SCPT_DPTH:m SCPT_RES:kPa SCPT_FRES SCPT_PWP1:MPa SCPT_PWP2:MPa"
    batch = read(HOLE, ags_group("SCPT", headings, ("BH1", 1, 2500, 0.04, 0.1, 0)))
    assert values(batch, "readings", "quantity value unit") == [
        ("cone resistance", 2.5, "MPa"),
        ("sleeve friction", 40, "kPa"),
        ("pore pressure", 100, "kPa"),
    ]


def test_a_compaction_curve_has_a_stage_for_each_point(read):
    batch = read(
        HOLE,
        ags_group("CMPG", f"{KEY} CMPG_MAXD:Mg/m3 CMPG_MCOP:%", (*TUBE, "A", 2, 11)),
        ags_group("CMPT", f"{KEY} CMPT_TESN CMPT_MC:%", (*TUBE, "A", 1, 8), (*TUBE, "A", 2, 12)),
    )
    assert values(batch, "tests", "sample_id test_id stage quantity value") == [
        ("U1", "A", None, "maximum dry unit weight", pytest.approx(2 * 9.81, abs=0.01)),
        ("U1", "A", None, "optimum moisture content", 11),
        ("U1", "A", "1", "moisture content", 8),
        ("U1", "A", "2", "moisture content", 12),
    ]


@pytest.mark.parametrize(
    ("group", "headings", "cells", "column", "condition"),
    [
        ("LLPL", "LLPL_LL LLPL_STAB LLPL_STYP", (45, "3.0", "Lime"), "ll", "treated with 3% lime"),
        ("LLPL", "LLPL_LL SPEC_PREP", (45, "Mixed with 4% cement"), "ll", "treated with 4% cement"),
        ("LLPL", "LLPL_LL LLPL_STAB LLPL_STYP", (45, 0, "Lime"), "ll", None),
        ("LLPL", "LLPL_LL SPEC_PREP", (45, "Remoulded"), "ll", None),
        ("LNMC", "LNMC_MC LNMC_ISNT", (45, "N"), "moisture", "not natural"),
        ("LDEN", "LDEN_MC LDEN_COND", (45, "RECOMPACTED"), "moisture", "remoulded"),
        ("LDEN", "LDEN_MC LDEN_COND", (45, "UNDISTURBED"), "moisture", None),
        ("LVAN", "LVAN_VNPK SPEC_PREP", (45, "Remolded by hand"), "shear_strength", "remoulded"),
    ],
)
def test_only_a_natural_result_stands_for_the_ground(read, group, headings, cells, column, condition):
    batch = read(HOLE, ags_group(group, f"{KEY} {headings}", (*TUBE, "A", *cells)))
    assert values(batch, "samples", column) == [(None if condition else 45,)]
    assert values(batch, "tests", "value condition") == ([(45, condition)] if condition else [])


@pytest.mark.parametrize(
    ("kind", "state", "stated", "strength", "warned"),
    [("UU", "", "", 15, 0), ("UU", "", 30, 30, 1), ("UU", "REMOULDED", 15, None, 0), ("CD", "", "", None, 0)],
)
def test_the_undrained_strength_of_a_triaxial_test(read, kind, state, stated, strength, warned):
    batch = read(
        HOLE,
        ags_group("TRIG", f"{KEY} TRIG_TYPE TRIG_COND", (*TUBE, "A", kind, state)),
        ags_group("TRIT", f"{KEY} TRIT_DEVF:kPa TRIT_CU:kPa", (*TUBE, "A", 30, stated)),
    )
    (sample,) = rows_of(batch, "samples")
    assert (sample.shear_strength, len(batch.warnings)) == (strength, warned)
    assert (sample.remarks == "su is half the deviator stress") == (strength == 15)


def test_a_strength_of_zero_does_not_hide_one_that_was_measured(read):
    batch = read(HOLE, ags_group("LVAN", f"{KEY} LVAN_VNPK", (*TUBE, "A", 0), (*TUBE, "B", 60)))
    assert values(batch, "samples", "shear_strength") == values(batch, "tests", "value") == [(60,)]


@pytest.mark.parametrize(
    ("headings", "cells", "label"),
    [
        ("ISPT_SEAT ISPT_MAIN ISPT_NPEN:mm ISPT_NVAL", (25, 42, 400, 42), "42"),
        ("ISPT_SEAT ISPT_MAIN ISPT_NPEN:mm", (25, 50, 400), "50/250mm"),
        ("ISPT_INC3 ISPT_PEN3:mm", (50, 150), "50/150mm"),
        ("ISPT_INC1 ISPT_INC2 ISPT_INC3 ISPT_PEN1 ISPT_PEN2 ISPT_PEN3", (11, 14, 0, 75, 75, 0), "REF"),
        ("ISPT_REP ISPT_INC1 ISPT_INC2 ISPT_INC3 ISPT_PEN3:mm", ("0 (11,14/0 for 0mm)", 11, 14, 0, 0), "REF"),
        ("ISPT_MAIN ISPT_REP ISPT_INC1 ISPT_INC3 ISPT_INC4", (50, "25 for 100mm/50 for 60mm", 25, 50, 50), "50/60mm"),
    ],
)
def test_a_refusal_has_no_n_and_a_short_seating_drive_is_none(read, headings, cells, label):
    (sample,) = rows_of(read(HOLE, ags_group("ISPT", f"LOCA_ID ISPT_TOP:m {headings}", ("BH1", 2, *cells))), "samples")
    assert (sample_blows(sample).label, sample_blows(sample).refusal) == (label, label != "42")


def test_casing_water_and_recovery_of_samples(read):
    batch = read(
        HOLE,
        ags_group("SAMP", "LOCA_ID SAMP_TOP:m SAMP_BASE:m SAMP_RECV:mm SAMP_UBLO", ("BH1", 1, 1.45, 90, 37)),
        ags_group("ISPT", "LOCA_ID ISPT_TOP:m ISPT_CAS:m ISPT_WAT:m", ("BH1", 3, 2.5, "Dry"), ("BH1", 4, 4, 3.2)),
    )
    assert values(batch, "samples", "recovery tube_blows casing_depth test_dry test_water_depth") == [
        (20, 37, None, None, None),
        (None, None, 2.5, True, None),
        (None, None, 4, None, 3.2),
    ]


@pytest.mark.parametrize(
    ("remark", "depths"), [("Met at 14.2m, standing at 12.0m", []), ("Water at ground level", [0]), ("", [0])]
)
def test_a_zero_that_only_carries_a_remark_is_no_water_level(read, remark, depths):
    batch = read(
        HOLE,
        ags_group("WSTG", "LOCA_ID WSTG_DPTH:m", ("BH1", "0.00")),
        ags_group("WSTD", "LOCA_ID WSTG_DPTH:m WSTD_REM", ("BH1", "0.00", remark)),
        ags_group("MOND", "LOCA_ID MOND_TYPE MOND_RDNG MOND_REM", ("BH1", "WDEP", 0, remark)),
    )
    assert [row.depth for row in rows_of(batch, "water")] == depths * 2
    assert len(batch.warnings) == (0 if depths else 2)
    assert rows_of(batch, "boreholes")[0].remarks == (None if depths else f"Groundwater: {remark}")


def test_noise_is_cleared_where_it_starts(read):
    meaning = "Window sampler - a steel tube with slots along it, which is driven by a drop hammer"
    batch = read(
        ags_group("ABBR", "ABBR_HDNG ABBR_CODE ABBR_DESC", ("LOCA_TYPE", "WS", meaning)),
        ags_group("LOCA", "LOCA_ID LOCA_TYPE", ("BH1", "WS")),
        ags_group("HORN", "LOCA_ID HORN_INCL HORN_ORNT", ("BH1", -60, 0)),
        ags_group("DETL", "LOCA_ID DETL_TOP:m DETL_DESC", ("BH1", 2, "Shell band"), ("BH1", 3, "Shell band")),
        ags_group("DREM", "LOCA_ID DREM_TOP:m DREM_REM", ("BH1", 2, "shell band.")),
    )
    assert values(batch, "boreholes", "method inclination orientation") == [("Window sampler", 60, 0)]
    assert values(batch, "remarks", "top") == [(2,), (3,)]


def test_an_unknown_datum_is_warned_of_or_left_to_the_user(read):
    hole = ags_group("LOCA", "LOCA_ID LOCA_LAT LOCA_LON LOCA_LLZ", ("BH1", 35.7, 139.75, "Tokyo"))
    assert "Tokyo" in read(hole).warnings[0]
    given = read(hole, crs_given=True)
    assert (given.crs, given.in_degrees, given.warnings) == (None, True, [])


def test_rows_that_no_reader_took_are_counted_and_stored(read):
    batch = read(
        HOLE,
        ags_group("ICBR", "LOCA_ID ICBR_DPTH:m ICBR_ICBR", ("BH1", 1, 3), ("BH1", 2, ""), ("BH1", "deep", 4)),
        ags_group("ERES", "LOCA_ID ERES_CODE", ("BH1", "As")),
    )
    assert [(t.table, t.read, len(t.left_out), t.as_it_came) for t in batch.tallies[1:]] == [
        ("ICBR", 2, 1, False),
        ("the rest of ICBR", 1, 0, True),
        ("ERES", 1, 0, True),
    ]
    assert only_stored(batch.source_tables, batch.source_rows) == {("site.ags", "ICBR"): 2, ("site.ags", "ERES"): 1}


LOCA = [["HEADING", "LOCA_ID", "LOCA_FDEP"], ["UNIT", "", "m"], ["TYPE", "ID", "2DP"], ["DATA", 7, 4.5]]
GEOL = [["HEADING", "LOCA_ID", "GEOL_TOP", "GEOL_DESC"], ["UNIT", "", "m"], ["DATA", 7, 0, 'a "b"']]
AGS3 = [["**HOLE"], ["*HOLE_ID", "*HOLE_FDEP"], [7, 4.5], ["**GEOL"], ["*HOLE_ID", "*GEOL_TOP", "*GEOL_DESC"]]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Notes": [["Issued for comment"]], "LOCA": LOCA, "GEOL - AGS": GEOL},
        {"Sheet1": [["GROUP", "LOCA"], *LOCA, ["GROUP", "GEOL"], *GEOL]},
        {"Sheet1": [*AGS3, [7, 0, 'a "b"']]},
    ],
)
def test_ags_saved_as_a_workbook(sheets):
    batch = read_ags_workbook([grid("job.xlsx", name, enumerate(rows, 1)) for name, rows in sheets.items()])
    assert values(batch, "boreholes", "borehole_id total_depth") == [("7", 4.5)]
    assert values(batch, "strata", "top description") == [(0, 'a "b"')]
    assert [tally.table for tally in batch.tallies if tally.not_imported] == [
        name for name in sheets if name == "Notes"
    ]


def test_a_table_with_a_column_called_heading_is_not_ags():
    assert read_ags_workbook([grid("job.xlsx", "A", enumerate([["Heading", "Hole"], ["Data", "B-1"]], 1))]) is None


def test_backfill_under_a_heading_of_the_firms_own_has_its_words(read):
    codes = [("BKFL_SYMB", "BENT11", "Bentonite Seal:  1 pipe"), ("BKFL_SYMB", "FILT11", "Filter Pack")]
    rows = [("BH1", 0, "BENT11", ""), ("BH1", 1, "FILT11", ""), ("BH1", 2, "", "Pea gravel"), ("BH1", 3, "", "12")]
    batch = read(
        HOLE,
        ags_group("ABBR", "ABBR_HDNG ABBR_CODE ABBR_DESC", *codes),
        ags_group("BKFL", "LOCA_ID BKFL_TOP:m BKFL_SYMB BKFL_FILL", *rows),
    )
    assert [(row.kind, row.description) for row in rows_of(batch, "backfill")] == [
        ("bentonite", "Bentonite Seal: 1 pipe"),
        (None, "Filter Pack"),
        ("gravel", "Pea gravel"),
        (None, None),
    ]
