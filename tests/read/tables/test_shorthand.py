"""Short headers, and those that mean one thing in one table and another in the next."""

import pytest

from support.tables import assembled, cells, warned, write_files

AT = "500000,5500000"


@pytest.fixture
def read(tmp_path):
    return lambda **tables: assembled(write_files(tmp_path, **tables), units="m", crs="EPSG:32633")


@pytest.mark.parametrize(
    ("header", "sign"), [("Dip", "-"), ("Collar_Dip", "-"), ("Inclination", "-"), ("DIP (deg)", "")]
)
def test_a_collars_dip_is_its_inclination(read, header, sign):
    site, _ = read(collar=f"Hole,X,Y,Depth,{header},Azi\nA,{AT},50,{sign}60,135\nB,{AT},40,{sign}90,0")
    assert cells(site.boreholes, "inclination orientation") == [(60, 135), (90, 0)]


def test_a_hole_that_points_up_is_warned_of(read):
    site, report = read(collar=f"Hole,X,Y,Dip\nA,{AT},-60\nB,{AT},-45\nC,{AT},20")
    assert cells(site.boreholes, "inclination") == [60, 45, None]
    assert warned(report, "row 4", "does not point down")


@pytest.mark.parametrize(("second", "inclination"), [(55, 55), (20, None)])
def test_a_dip_that_changes_down_a_hole_is_the_beds(read, second, inclination):
    site, _ = read(log=f"Hole,X,Y,From,To,Rock,Dip\nA,{AT},0,2,Shale,55\nA,{AT},2,6,Sandstone,{second}")
    assert cells(site.boreholes, "inclination") == [inclination]


@pytest.mark.parametrize("header", ["Collar", "Collar RL", "Collar (m)"])
def test_a_collar_of_figures_is_the_ground(read, header):
    site, _ = read(holes=f"Hole,X,Y,{header}\nA,{AT},412\nB,{AT},415.5")
    assert cells(site.boreholes, "borehole_id elevation") == [("A", 412), ("B", 415.5)]


def test_a_collar_may_still_be_the_id(read):
    site, _ = read(holes=f"Collar,X,Y\n101,{AT}\n107,{AT}")
    assert cells(site.boreholes, "borehole_id elevation") == [("101", None), ("107", None)]


@pytest.mark.parametrize("header", ["WT", "GWT", "wt (m)", "Depth to WT", "GWT Depth"])
def test_wt_is_the_water_table(read, header):
    site, _ = read(holes=f"Hole,X,Y,{header}\nA,{AT},2.5\nB,{AT},Dry")
    assert cells(site.water, "borehole_id depth") == [("A", 2.5), ("B", None)]


def test_wt_among_masses_is_a_weight(read):
    site, _ = read(lab=f"Hole,X,Y,Depth,LL,Tare (g),WT\nA,{AT},1,40,20,55")
    assert not site.water


@pytest.mark.parametrize(
    ("headers", "values"),
    [("G,S,F", "5,60,35"), ("%G,%S,%F", "5,60,35"), ("G (%),S (%),Fines", "5,60,35"), ("G/S/F", "5/60/35"),
     ("F:S:G (%)", "35:60:5"), ("Gravel/Sand/Fines", "5 / 60 / 35")],
)  # fmt: skip
def test_the_initials_of_a_grading(read, headers, values):
    site, _ = read(lab=f"Hole,Depth,{headers}\nA,1.5,{values}")
    assert cells(site.samples, "gravel sand fines") == [(5, 60, 35)]


def test_initials_that_do_not_add_up_are_no_grading(read):
    site, _ = read(lab="Hole,Depth,LL,G,S,F\nA,1.5,40,2.7,85,1.3")
    assert cells(site.samples, "gravel sand fines") == [(None, None, None)]


@pytest.mark.parametrize("header", ["SPT", "N"])
@pytest.mark.parametrize("cell", ["3-4-5; 6-7-8", "N=9 N=15", "9 @ 1.5; 15 @ 3.0", "1.5m: 9; 3.0m: 15"])
def test_several_tests_in_a_cell_are_not_read_as_one(read, header, cell):
    site, report = read(spt=f"Hole,Depth,{header}\nA,1.5,{cell}\nA,4.5,20")
    assert cells(site.samples, "blows logged_n")[0] == (None, None)
    assert warned(report, "row 2", "several tests")


@pytest.mark.parametrize("header", ["N60", "SPT N60", "(N1)60", "N corrected"])
def test_a_corrected_count_is_kept_and_is_no_n(read, header):
    site, report = read(field=f"Hole,Depth,{header}\nA,1.5,9\nA,3,14")
    assert cells(site.samples, "top logged_n extra") == [(1.5, None, {header: 9}), (3, None, {header: 14})]
    assert warned(report, header, "gives no N")


@pytest.mark.parametrize(("second", "started"), [("2024-03-05", "2024-03-05"), ("2024-04-09", None)])
def test_a_flat_tables_date_is_the_holes_if_it_has_one(read, second, started):
    site, _ = read(log=f"Hole,X,Y,Date,From,To,Soil\nA,{AT},2024-03-05,0,2,Clay\nA,{AT},{second},2,6,Sand")
    assert cells(site.boreholes, "start_date") == [started]


@pytest.mark.parametrize("header", ["Eleveation", "Elevaton", "Elevatoin", "Elavation"])
def test_a_long_word_is_known_with_a_slip_in_it(read, header):
    site, _ = read(holes=f"Hole,X,Y,{header}\nA,{AT},12")
    assert cells(site.boreholes, "elevation") == [12]


def test_a_name_beside_a_thickness_may_be_the_soils(read):
    site, _ = read(BH1="No,Name,Thickness\n1,Fill,1.5\n2,Soft clay,4")
    assert cells(site.strata, "borehole_id base description") == [("BH1", 1.5, "Fill"), ("BH1", 5.5, "Soft clay")]


def test_the_name_of_the_job_gives_way_to_ids(read):
    rows = "".join(f"\nB-{n % 3 + 1},{500_000 + 50 * n},5500000,{'Dam' if n < 3 else 'Weir'}" for n in range(5))
    site, _ = read(holes=f"bname,x,y,name{rows}")
    assert cells(site.boreholes, "borehole_id")[:3] == ["B-1", "B-2", "B-3"]


def test_an_id_that_numbers_the_rows_gives_way_to_positions(read):
    rows = "".join(f"\n{n + 1},{500_000 + 50 * (n // 3)},5500000,{n % 3 + 1.5},{n + 4}" for n in range(6))
    site, _ = read(field=f"id,x,y,depth,spt_n{rows}")
    assert cells(site.samples, "borehole_id") == ["P-1"] * 3 + ["P-2"] * 3


def test_a_usgs_table_with_its_row_of_formats_and_its_codes(read):
    site, _ = read(
        geoh="agency_cd\tsite_no\tlith_cd\tlith_top_va\tlith_bottom_va\tlith_ds\n5s\t15s\t4s\t8s\t8s\t123s\n"
        "USGS\t4001\tGRNT\t5\t9\tFRACTURED\nUSGS\t4020\tSHLE\t0\t7\t\nUSGS\t4035\tBSLT\t2\t30\t\nUSGS\t4035\tSHLE\t30\t40\t"
    )
    assert cells(site.strata, "borehole_id top description")[:2] == [
        ("4001", 5, "GRNT: FRACTURED"),
        ("4020", 0, "SHLE"),
    ]


def test_a_layers_list_of_ns_is_not_one_drive(read):
    site, report = read(log='Hole,From,To,Soil,SPT N\nA,0,4,Clay,"4, 6, 7"\nA,4,9,Sand,"12, 15"\nA,9,12,Marl,30')
    assert [each for each in cells(site.samples, "blows logged_n") if any(each)] == [(None, 30)]
    assert warned(report, "several tests")


def test_three_ns_in_every_layer_are_doubted(read):
    _, report = read(log='Hole,From,To,Soil,SPT N\nA,0,4,Clay,"4, 6, 7"\nA,4,9,Sand,"12, 15, 16"')
    assert warned(report, "if they are three tests")


def test_wt_that_is_the_same_down_each_hole_is_the_water_table(read):
    site, _ = read(log="Hole,From,To,Soil,WT\nA,0,2,Clay,1.5\nA,2,5,Sand,1.5\nB,0,3,Clay,2\nB,3,8,Sand,2")
    assert cells(site.water, "borehole_id depth") == [("A", 1.5), ("B", 2)]
