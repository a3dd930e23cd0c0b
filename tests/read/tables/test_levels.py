"""Figures that could be depths or elevations, and a row's or its borehole's."""

import pytest

from support.tables import assembled, cells, warned, write_files

AT = "500000,5500000"
LAYERS = "top base description"


@pytest.fixture
def read(tmp_path):
    return lambda **tables: assembled(write_files(tmp_path, **tables), units="m", crs="EPSG:32633")


def test_unheaded_elevations_are_not_depths_from_the_bottom_up(read):
    site, _ = read(log=f"X,Y,TE,BE,Soil\n{AT},60,57,Clay\n{AT},57,52.5,Sand\n{AT},52.5,48,Gravel\n{AT},48,41,Marl")
    assert cells(site.strata, LAYERS)[:2] == [(0, 3, "Clay"), (3, 7.5, "Sand")]


@pytest.mark.parametrize("unit", ["mAOD", "m OD", "m AHD", "masl", "m NGF"])
def test_a_datum_makes_elevations(read, unit):
    site, _ = read(
        holes=f"Hole,X,Y,GL ({unit}),Depth,Water level ({unit})\nA,{AT},20,25,17.5",
        log=f"Hole,Top ({unit}),Base ({unit}),Soil\nA,20,18,Clay\nA,18,11,Sand",
    )
    assert cells(site.strata, LAYERS) == [(0, 2, "Clay"), (2, 9, "Sand")]
    assert cells(site.water, "depth") == [2.5]


@pytest.mark.parametrize("levels", [(49, 48, 44), (48.5, 46, 42), (48, 44, 40)])
def test_the_ground_is_found_from_the_elevations_of_rows(read, levels):
    rows = "".join(f"\nA,{AT},{z},{layer}" for z, layer in zip(levels, ("1,2,Clay", "2,6,Sand", "6,10,Marl")))
    site, report = read(log=f"Hole,X,Y,Elevation,From,To,Soil{rows}")
    assert cells(site.boreholes, "elevation") == [50]
    assert not warned(report, "another")


def test_elevations_along_an_inclined_hole_give_no_ground(read):
    site, report = read(log=f"Hole,X,Y,Elevation,Depth,N\nA,{AT},45,10,4\nA,{AT},40,20,9\nA,{AT},35,30,14")
    assert cells(site.boreholes, "elevation") == [None]
    assert warned(report, "falls down each hole")


def test_a_log_of_elevations_may_start_with_the_ground(read):
    site, _ = read(BH1="Layer,Bottom level\nGround level,5\nFill,4\nClay,-2")
    assert cells(site.strata, LAYERS) == [(0, 1, "Fill"), (1, 7, "Clay")]


def test_the_top_of_a_borehole_is_the_ground(read):
    site, _ = read(holes=f"Hole,X,Y,Top RL,EOH\nA,{AT},50,20\nB,{AT},52,25")
    assert cells(site.boreholes, "elevation total_depth") == [(50, 20), (52, 25)]


def test_a_specimens_depth_is_not_its_samples_base(read):
    site, _ = read(lab="Hole,Depth to top of sample,Depth,Su (kPa)\nA,3,3.1,40\nA,3,3.4,45\nA,6,6.2,70\nA,6,6.5,75")
    assert cells(site.samples, "top base shear_strength") == [
        (3.1, None, 40), (3.4, None, 45), (6.2, None, 70), (6.5, None, 75),
    ]  # fmt: skip


@pytest.mark.parametrize(("dip", "inclined"), [(-60, True), (-90, False)])
def test_a_survey_of_an_inclined_hole_is_warned_of(read, dip, inclined):
    _, report = read(collar=f"Hole,X,Y\nD1,{AT}", survey=f"Hole,Depth,Azimuth,Dip\nD1,0,90,{dip}\nD1,30,90,{dip}")
    assert warned(report, "D1 is inclined") == inclined


@pytest.mark.parametrize(("water", "doubted"), [(117.5, True), (22, False)])
def test_water_just_under_the_grounds_elevation_is_doubted_as_a_depth(read, water, doubted):
    _, report = read(holes=f"Hole,X,Y,Elevation,GWL\nA,{AT},120,{water}")
    assert warned(report, "water_elevation") == doubted
