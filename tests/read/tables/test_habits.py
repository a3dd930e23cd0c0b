"""The ways in which people's own tables differ from a tidy one."""

import pytest

from soilclass_core.site.blows import sample_blows
from support.tables import assembled, cells, warned, write_files

LAYERS = "borehole_id top base description"


@pytest.fixture
def read(tmp_path):
    return lambda **tables: assembled(write_files(tmp_path, **tables), units="m", crs="EPSG:32633")


def test_a_description_may_be_headed_top(read):
    site, _ = read(log="Boring,From,To,Top\nB-1,0,2,Brown clay\nB-1,2,5,Grey silt")
    assert cells(site.strata, LAYERS) == [("B-1", 0, 2, "Brown clay"), ("B-1", 2, 5, "Grey silt")]


@pytest.mark.parametrize(("name", "header"), [("picks", "Top"), ("well_tops", "Lithology")])
def test_formation_tops_are_not_taken_for_bases(read, name, header):
    site, _ = read(**{name: f"Well,{header},MD\nW-1,Marl,4\nW-1,Chalk,17.5"})
    assert cells(site.strata, "top description") == [(4, "Marl"), (17.5, "Chalk")]


def test_a_missing_base_is_not_made_zero(read):
    site, report = read(log="Boring,Depth,Description\nB-1,2,Clay\nB-1,5,Sand\nB-1,,Gravel")
    assert cells(site.strata, LAYERS) == [("B-1", 0, 2, "Clay"), ("B-1", 2, 5, "Sand")]
    assert [row for _, row, _ in report.left_out] == [4]


def test_layers_with_design_values_are_strata_in_a_file_of_examples(read):
    site, _ = read(sample="Boring,Stratum Name,Top,Base,Unit Weight (kN/m3)\nB-1,Peat,0,3,11\nB-1,Sand,3,8,19")
    assert cells(site.strata, LAYERS) == [("B-1", 0, 3, "Peat"), ("B-1", 3, 8, "Sand")]


@pytest.mark.parametrize("header", ["Z", "RL", "Level", "Ground"])
def test_a_vague_height_beside_a_position_is_the_ground(read, header):
    site, _ = read(log=f"Hole,X,Y,{header},From,To,Soil\nA,500000,5500000,42,0,2,Clay\nA,500000,5500000,42,2,6,Sand")
    assert cells(site.boreholes, "elevation") == [42]


def test_a_height_that_changes_down_the_hole_is_not_the_ground(read):
    site, _ = read(log="Hole,X,Y,Z,From,To,Soil\nA,500000,5500000,41,0,2,Clay\nA,500000,5500000,38,2,6,Sand")
    assert cells(site.boreholes, "elevation") == [None]


def test_tops_that_start_at_the_grounds_height_are_elevations(read):
    site, _ = read(log="Hole,Ground Level,Top,Bottom,Soil\nA,30,30,26,Clay\nB,31,31,25,Sand")
    assert cells(site.strata, LAYERS) == [("A", 0, 4, "Clay"), ("B", 0, 6, "Sand")]


def test_contacts_picked_as_points_are_strata(read):
    rows = "A,500000,5500000,60,Sand\nA,500000,5500000,53,Clay\nB,500050,5500000,62,Sand\nB,500050,5500000,51,Clay"
    site, report = read(points=f"name,x,y,z,formation\n{rows}")
    assert cells(site.strata, "top description") == [(0, "Sand"), (7, "Clay"), (0, "Sand"), (11, "Clay")]
    assert cells(site.boreholes, "elevation") == [60, 62]
    assert warned(report, "highest top")


def test_a_final_depth_beside_an_initial_one_is_the_base(read):
    site, _ = read(dados="Furo;Prof. inicial;Prof. final;NSPT\nF-1;1,00;1,45;4\nF-1;2,00;2,45;7\nF-1;3,00;3,45;9")
    assert cells(site.samples, "top base logged_n") == [(1, 1.45, 4), (2, 2.45, 7), (3, 3.45, 9)]
    assert cells(site.boreholes, "total_depth") == [None]


def test_an_end_depth_by_itself_is_the_holes(read):
    site, _ = read(collar="Hole,End Depth\nA,12\nB,9")
    assert cells(site.boreholes, "borehole_id total_depth") == [("A", 12), ("B", 9)]


def test_copper_is_no_coefficient_of_uniformity(read):
    site, _ = read(log="Hole,From,To,Lithology,Cu_pct\nA,0,4,Gneiss,1.2\nA,4,9,Marble,0.3")
    assert (len(site.strata), len(site.samples)) == (2, 0)


def test_a_sounding_may_be_named_by_its_test(read):
    site, _ = read(cone="Test ID,Depth,qc (MPa),fs (kPa)\nC-1,0.1,2,30\nC-1,0.2,3,40\nC-2,0.1,1,20")
    assert cells(site.boreholes, "borehole_id") == ["C-1", "C-2"]


def test_cone_readings_without_units_say_how_to_give_them(read):
    site, report = read(cone="Sounding,Depth,qc,fs\nC-1,0.1,2,30")
    assert cells(site.readings, "value") == [None, None]
    assert warned(report, "cone resistance", "in the header or a --mapping")


def test_symbols_under_an_unknown_header_are_the_samples(read):
    site, _ = read(lab="Boring,Depth,LL,PL,Klasa\nB-1,1,35,18,CL\nB-1,3,60,25,CH")
    assert cells(site.samples, "logged_uscs") == ["CL", "CH"]


def test_korean_headers_place_a_hole_and_name_its_layers(tmp_path):
    files = write_files(tmp_path, holes="공번,경도,위도,시추심도,점토,연암\nK-1,128.6,35.9,9,4,5")
    site, _ = assembled(files, units="m", crs="EPSG:4326")
    assert cells(site.boreholes, "x y total_depth") == [(128.6, 35.9, 9)]
    assert cells(site.strata, "top base description") == [(0, 4, "점토"), (4, 9, "연암")]


def test_a_hole_that_starts_twice_is_mentioned(read):
    _, report = read(log="Boring,From,To,Soil\nB-1,0,2,Clay\nB-1,2,4,Sand\nB-1,0,3,Peat")
    assert warned(report, "row 4", "B-1 starts at the ground again")


@pytest.mark.parametrize("text", ["ZK1,0,5,Clay", "ZK1,7,3,10,0,5,Clay\nZK1,7,3,10,5,12,Coal"])
def test_a_very_short_log_needs_no_header(read, text):
    assert cells(read(log=text)[0].strata, LAYERS)[0] == ("ZK1", 0, 5, "Clay")


def test_a_latitude_may_have_one_decimal(tmp_path):
    files = write_files(tmp_path, holes="Hole,lng,latitude_value\nA,127.1,37.5")
    assert cells(assembled(files, units="m", crs="EPSG:4326")[0].boreholes, "x y") == [(127.1, 37.5)]


def test_lat_and_lon_may_head_a_grid(read):
    assert cells(read(holes="Hole,Lat,Lon\nA,5500000.5,500000.5")[0].boreholes, "x y") == [(500000.5, 5500000.5)]


@pytest.mark.parametrize(("header", "names"), [("Driller", ["P-1", "P-2"]), ("Sample", ["A7", "A9"])])
def test_samples_at_points_are_of_the_surface(read, header, names):
    site, report = read(lab=f"X,Y,LL,PL,{header}\n500000,5500000,45,20,A7\n500050,5500000,28,19,A9")
    assert cells(site.samples, "borehole_id top ll") == [(names[0], 0, 45), (names[1], 0, 28)]
    assert cells(site.boreholes, "x") == [500000, 500050]
    assert warned(report, "surface")


@pytest.mark.parametrize(("header", "depths"), [("NA (m)", [2.3]), ("N.A.", [2.3]), ("Na", []), ("NA_FT01", [])])
def test_na_is_the_water_level_unless_it_may_be_sodium(read, header, depths):
    site, _ = read(spt=f"Furo,Prof,NSPT,{header}\nSP-1,1,5,2.3\nSP-1,2,9,2.3")
    assert cells(site.water, "depth") == depths


def test_a_column_of_refusals_keeps_a_count_from_being_an_n(read):
    site, _ = read(spt="Hole,Depth,N,Refusal\nA,1,12,no\nA,2,50,yes\nA,3,,50/75")
    assert [(blows.n, blows.refusal) for blows in map(sample_blows, site.samples)] == [
        (12, False),
        (None, True),
        (None, True),
    ]
    site, _ = read(holes="Hole,Depth,Refusal\nA,9,Yes\nB,12,No")
    assert cells(site.boreholes, "termination") == ["Refusal", None]


@pytest.mark.parametrize(
    ("headers", "values", "expected"),
    [
        ("Sand,FC,WP", "40,28,12", (None, None)),
        ("Silt,Clay,FC", "40,30,28", (None, None)),
        ("Silt,Clay,FC", "40,30,70", (70, None)),
        ("WL,WP,FC", "40,20,70", (70, 20)),
    ],
)
def test_fc_and_wp_may_be_a_soil_scientists(read, headers, values, expected):
    assert cells(read(lab=f"Hole,Depth,{headers}\nA,1,{values}")[0].samples, "fines pl") == [expected]


@pytest.mark.parametrize(
    ("encoding", "header", "soil"),
    [
        ("cp932", "孔名,上端深度,下端深度,土質名", "砂質シルト"),
        ("cp949", "공번,상부심도,하부심도,지층명", "매립토"),
        ("cp950", "鑽孔編號,頂深,底深,岩性", "粉質黏土"),
        ("gb18030", "孔号,顶深,底深,岩性", "粉质黏土"),
        ("cp932", "Hole,From,To,Soil", "盛土"),
        ("cp949", "Hole,From,To,Soil", "풍화암"),
        ("cp1252", "Hole,From,To,Soil", "“Argile” –Café à 5°C"),
    ],
)
def test_a_code_page_is_told_by_the_characters_that_it_gives(read, encoding, header, soil):
    site, report = read(log=f"{header}\nA,0,2,{soil}\n".encode(encoding))
    assert cells(site.strata, LAYERS) == [("A", 0, 2, soil)]
    assert warned(report, encoding)


def test_ids_that_recur_at_each_structure_are_different_boreholes(read):
    site, _ = read(holes="Bridge,Hole,Final depth\nNorth,B-1,10\nNorth,B-2,12\nSouth,B-1,20\nSouth,B-2,22")
    assert cells(site.boreholes, "borehole_id") == ["North/B-1", "North/B-2", "South/B-1", "South/B-2"]


def test_batches_of_tests_are_of_the_same_boreholes(read):
    site, _ = read(lab="Batch,Hole,Depth,LL\nA,B-1,1,40\nA,B-2,1,42\nB,B-1,3,50\nB,B-2,3,52")
    assert cells(site.boreholes, "borehole_id") == ["B-1", "B-2"]


def test_depths_from_0_by_uneven_steps_are_the_tops_of_strata(read):
    site, _ = read(log="Hole,Depth,Soil,N\nA,0,Fill,\nA,1.2,Clay,8\nA,4.7,Sand,21")
    assert cells(site.strata, "top description") == [(0, "Fill"), (1.2, "Clay"), (4.7, "Sand")]


def test_layers_are_strata_in_a_file_that_is_called_a_sample(read):
    site, _ = read(litho_sample="Bore,From,To,Description\nA,4,6,Shale\nA,0,1,Topsoil\nA,1,3,Clay\nA,8,9,Shale")
    assert sorted(cells(site.strata, "top")) == [0, 1, 4, 8]


def test_a_list_is_a_list_though_some_holes_have_a_tests_depth(read):
    rows = "B1,500000,5500000,15,\nB2,500030,5500000,10,\nD1,500060,5500000,,1.2"
    site, report = read(sample_site=f"Hole,X,Y,Total depth,Test depth\n{rows}")
    assert cells(site.boreholes, "total_depth") == [15, 10, None]
    assert not report.left_out


def test_a_first_top_that_is_left_out_is_the_ground(read):
    site, report = read(log="Hole,From,To,Soil\nA,,0.25,Sand\nA,0.25,2,Silt\nB,,3,Clay\nB,5,6,Sand")
    assert cells(site.strata, LAYERS) == [("A", 0, 0.25, "Sand"), ("A", 0.25, 2, "Silt"), ("B", 5, 6, "Sand")]
    assert warned(report, "row 2", "start at the ground")


def test_a_comment_is_not_the_header(read):
    site, _ = read(log="#columns: hole,x,y,top,bottom,lith,crs,datum\nHole,Top,Bottom,Lith\nA,0,2,Clay")
    assert cells(site.strata, LAYERS) == [("A", 0, 2, "Clay")]


def test_a_unit_may_be_spelt_with_underscores(read):
    site, _ = read(lab="Hole,Depth,peso_unitario_kN_m3,dry_density_g_cm3\nA,1,18.6,1.5")
    assert cells(site.samples, "unit_weight dry_unit_weight") == [(18.6, pytest.approx(14.71, abs=0.01))]


def test_a_porosity_is_no_n_and_the_name_of_a_test_is_no_borehole(read):
    first, second = "Cyclic triaxial ASTM D3999", "Resonant column ASTM D4015"
    rows = f"P1-M5,5,{first},55,33\nP1-M9,9,{second},53,38\nP1-M12,12,{second},44,45"
    site, _ = read(lab=f"muestra,profundidad_m,ensayo,n_pct,humedad_pct\n{rows}")
    assert cells(site.samples, "borehole_id logged_n moisture") == [
        ("P1", None, 33),
        ("P1", None, 38),
        ("P1", None, 45),
    ]


@pytest.mark.parametrize(("more", "depth"), [("Grade", 9), ("Width", None)])
def test_a_holes_length_is_its_depth_unless_it_is_a_pits(read, more, depth):
    site, _ = read(collars=f"Hole,X,Y,RL,Length,{more}\nA,500000,5500000,42,9,1")
    assert cells(site.boreholes, "elevation total_depth") == [(42, depth)]


def test_samples_whose_depths_start_again_at_another_site_are_of_another_borehole(read):
    rows = "\n".join(
        f"{place},{hole},{top},20" for place in ("North", "South") for top in (1, 4) for hole in ("B-1", "B-2")
    )
    site, _ = read(lab=f"Report,Hole,Depth,Moisture\n{rows}")
    assert cells(site.boreholes, "borehole_id") == ["North/B-1", "North/B-2", "South/B-1", "South/B-2"]


@pytest.mark.parametrize("drive", ["Seat,N1,N2", "Seating drive,N2,N3"])
def test_the_increments_follow_a_seating_drive_however_they_are_numbered(read, drive):
    site, _ = read(spt=f"Hole,Depth,{drive}\nA,1.5,2,4,9")
    assert cells(site.samples, "blows") == ["2-4-9"]


@pytest.mark.parametrize("header", ["Nom,X,Y,Z Google Earth,Longueur", "Furo,coords.x1,coords.x2,Z_GPS,Comprimento"])
def test_a_holes_place_and_length_in_other_words(read, header):
    site, _ = read(collars=f"{header}\nA,500000,5500000,42,9\nB,500100,5500200,43,12")
    assert cells(site.boreholes, "x y elevation total_depth")[0] == (500000, 5500000, 42, 9)
