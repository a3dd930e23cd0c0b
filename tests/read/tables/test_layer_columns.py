"""A list of boreholes with a column for each layer."""

import pytest

from soilclass_core.read.tables.mapping import TableMapping
from support.tables import assembled, cells, warned, write_files

LAYERS = "borehole_id top base description"
LOGS = [("A", 0, 1.5, "Fill"), ("A", 1.5, 6, "Clay"), ("A", 6, 9, "Chalk"), ("B", 0, 3, "Fill"), ("B", 3, 5, "Chalk")]


@pytest.fixture
def read(tmp_path):
    return lambda text, **options: assembled(write_files(tmp_path, holes=text), units="m", **options)


@pytest.mark.parametrize(
    "text",
    [
        "Hole,Depth,Fill,Clay,Chalk\nA,9,1.5,4.5,3\nB,5,3,0,2",
        "Hole,Depth,Fill,Clay,Chalk\nA,9,1.5,6,9\nB,5,3,-,5",
        "Hole,Depth,Fill,Clay,Chalk\nA,9,0,1.5,6\nB,5,0,,3",
        "Hole,Depth,GL,Fill,Clay,Chalk\nA,9,20,20,18.5,14\nB,5,30,30,,27",
        "Hole,Depth,GL,Fill,Clay,Chalk\nA,9,20,18.5,14,11\nB,5,30,27,,25",
        "Hole,Depth to base,,\n,Fill,Clay,Chalk\nA,1.5,6,9\nB,3,,5",
        "Hole,Depth,Thickness (m),,\n,,Fill,Clay,Chalk\nA,9,1.5,4.5,3\nB,5,3,,2",
        "Hole,Fill,Clay,Chalk\nA,0-1.5,1.5-6,6-9\nB,0-3,,3-5",
        "Hole,Base of Fill,Base of Clay,Base of Chalk\nA,1.5,6,9\nB,3,3,5",
        "Hole,TD,Depth to Fill,Depth to Clay,Depth to Chalk\nA,9,0,1.5,6\nB,5,0,,3",
        "Hole,Fill_top,Fill_base,Clay_top,Clay_base,Chalk_top,Chalk_base\nA,0,1.5,1.5,6,6,9\nB,0,3,,,3,5",
        "Hole,Soil 1,To 1,Soil 2,To 2,Soil 3,To 3\nA,Fill,1.5,Clay,6,Chalk,9\nB,Fill,3,Chalk,5,,",
        "Hole,Log\nA,0-1.5 Fill; 1.5-6 Clay; 6-9 Chalk\nB,0-3m: Fill; 3-5m: Chalk",
        'Hole,Log\nA,"1.5, Fill, 6, Clay, 9, Chalk"\nB,"3, Fill, 5, Chalk"',
    ],
)
def test_what_the_figures_are_follows_from_the_headers_or_the_hole(read, text):
    site, report = read(text)
    assert cells(site.strata, LAYERS) == LOGS
    assert not warned(report, "mapping")


def test_a_formation_that_is_no_soil_counts_if_the_depths_add_up(read):
    site, _ = read("Hole,Depth,Crag,Made Ground,London Clay\nA,9,1,2,6\nB,8,3,1,4")
    assert cells(site.strata[:3], "base description") == [(1, "Crag"), (3, "Made Ground"), (9, "London Clay")]


def test_a_guess_is_warned_of_and_one_column_of_a_mapping_corrects_it(read):
    text = "Hole,Peat,Clay\nA,1,4\nB,2,3"
    site, report = read(text)
    assert cells(site.strata, "base") == [1, 4, 2, 3]
    assert warned(report, "Peat, Clay", "base")
    site, report = read(text, tables={"holes": TableMapping(columns={"Peat": "layers.thickness"})})
    assert cells(site.strata, "base") == [1, 5, 2, 5]
    assert not warned(report, "Peat")


def test_elevations_that_may_be_tops_or_bases_are_not_read(read):
    site, report = read("Hole,GL,Clay,Chalk\nA,50,48,41\nB,52,51,40")
    assert not site.strata
    assert warned(report, "Clay, Chalk were not read as strata")


def test_the_last_horizon_ends_with_the_hole(read):
    site, _ = read(
        "Hole,Depth,Horizon description 1,Horizon description 2,Interface depth 1\nA,2,Silt,Clay,1.2\nB,3,Silt,,"
    )
    assert cells(site.strata, LAYERS) == [("A", 0, 1.2, "Silt"), ("A", 1.2, 2, "Clay"), ("B", 0, 3, "Silt")]


def test_a_grading_is_not_taken_for_layers(read):
    site, _ = read("Hole,Depth,Sand,Silt,Clay\nA,2,20,50,30\nB,3,60,30,10")
    assert not site.strata
    assert cells(site.samples, "top clay") == [(2, 30), (3, 10)]


def test_a_summary_beside_a_log_makes_no_strata(tmp_path):
    holes, log = "Hole,Top of clay,Top of rock\nA,1,4\nB,2,5", "Hole,From,To,Soil\nA,0,1,Fill\nA,1,4,Soft clay"
    site, _ = assembled(write_files(tmp_path, holes=holes, log=log), units="m")
    assert cells(site.strata, "description") == ["Fill", "Soft clay"]
