"""Tables that do not have a row for each record and a column for each value."""

import pytest

from soilclass_core.base.errors import SoilclassError
from soilclass_core.read.tables.meanings import meanings
from support.tables import assembled, cells, warned, write_files

LAYERS = "borehole_id top base description"
LOGS = [("B-1", 0, 2, "Clay"), ("B-1", 2, 6, "Sand"), ("B-2", 0, 2, "Silt")]
COUNTS = [("B-1", 1.5, 4), ("B-1", 3, 12), ("B-2", 1.5, 6)]
LIMITS = [("B-1", 1.5, 45, 21), ("B-1", 3, 50, 23), ("B-2", 2, 62, 27)]


@pytest.fixture
def read(tmp_path):
    return lambda text, **options: assembled(write_files(tmp_path, data=text), units="m", **options)


@pytest.mark.parametrize(
    "text",
    [
        "Depth,B-1,B-2\n0-2,Clay,Silt\n2-6,Sand,",
        "B-1\nFrom,To,Soil\n0,2,Clay\n2,6,Sand\nB-2\nFrom,To,Soil\n0,2,Silt",
        "Depth,Soil\nBoring: B-1,\n0-2,Clay\n2-6,Sand\nBoring: B-2,\n0-2,Silt",
        "Hole,From,To,Soil,,Hole,From,To,Soil\nB-1,0,2,Clay,,B-2,0,2,Silt\nB-1,2,6,Sand,,,,,",
        "Hole,Log\nB-1,0-2 Clay\nB-1,2-6m: Sand\nB-2,0 to 2 Silt",
        "Hole,Depth,Soil\nB-1,GL - 2,Clay\nB-1,2 - 6+,Sand\nB-2,G.L.-2,Silt",
        "Hole,From,To,Soil\nB-1,Surface,2,Clay\nB-1,2,>6,Sand\nB-2,GL,2,Silt",
        "Hole,Depth,Soil\nB-1,-2,Clay\nB-1,-6,Sand\nB-2,-2,Silt",
        "Hole,Bottom,Soil,N\nB-1,2,Clay,4\nB-1,6,Sand,20\nB-2,2,Silt,7",
        "B-1,0,2,Clay\nB-1,2,6,Sand\nB-2,0,2,Silt",
        "Hole From To Soil\nB-1 0 2 Clay\nB-1 2 6 Sand\nB-2 0 2 Silt",
        "Hole No  From  To  Soil\nB-1      0     2   Clay\nB-1      2     6   Sand\nB-2      0     2   Silt",
        "Hole,Top,Soil\nB-1,0-2,Clay\nB-1,2 m bgl,Sand\nB-1,6,End of boring\nB-2,0,Silt\nB-2,2,EOH",
    ],
)
def test_logs(read, text):
    assert cells(read(text)[0].strata, LAYERS) == LOGS


@pytest.mark.parametrize(
    "text",
    [
        "Depth (m),B-1,B-2\n1.5,4,6\n3,12,",
        "Depth,B-1 N,B-2 N\n1.5,4,6\n3,12,",
        "B-1,,,B-2,\nDepth,N,,Depth,N\n1.5,4,,1.5,6\n3,12,,,",
        "Hole,1.5,3,4.5,6\nB-1,4,12,,\nB-2,6,,,",
        "Hole,Depth,Blows 2,Blows 3\nB-1,1.5,2,2\nB-1,3,5,7\nB-2,1.5,3,3",
    ],
)
def test_blow_counts(read, text):
    assert cells(read(text)[0].samples, "borehole_id top logged_n") == COUNTS


def test_figures_under_borings_are_n_with_a_warning_unless_a_title_says(read):
    assert warned(read("Depth,B-1,B-2\n1.5,4,6")[1], "read as N")
    site, report = read("Moisture content (%)\nDepth,B-1,B-2\n1.5,24,26")
    assert cells(site.samples, "moisture logged_n") == [(24, None), (26, None)]
    assert not warned(report, "read as")


@pytest.mark.parametrize(
    "text",
    [
        "Hole,From,To,Soil,,Hole,Depth,N\nB-1,0,2,Clay,,B-1,1.5,4\nB-1,2,6,Sand,,B-1,3,12\nB-2,0,2,Silt,,B-2,1.5,6",
        "Hole,From,To,Soil,Hole,Depth,N\nB-1,0,2,Clay,B-1,1.5,4\nB-1,2,6,Sand,B-1,3,12\n,,,,B-2,1.5,6\nB-2,0,2,Silt,,,",
        "Hole,Top,Base,Soil,N,Depth\nB-1,0,2,Clay,,\nB-1,2,6,Sand,,\nB-1,,,,4,1.5\nB-1,,,,12,3\nB-2,0,2,Silt,6,1.5",
        "Hole,Layer base,Soil,SPT depth,N\nB-1,2,Clay,1.5,4\nB-1,6,Sand,3,12\nB-2,2,Silt,1.5,6",
        "Hole,Depth,N,Soil\nB-1,1.5,4,\nB-1,2,,Clay\nB-1,3,12,\nB-1,6,,Sand\nB-2,1.5,6,\nB-2,2,,Silt",
        "Hole,Depth,Soil,Depth,N\nB-1,2,Clay,1.5,4\nB-1,6,Sand,3,12\nB-2,2,Silt,1.5,6",
    ],
)
def test_strata_beside_tests(read, text):
    site, _ = read(text)
    assert cells(site.strata, LAYERS) == LOGS
    assert cells(site.samples, "borehole_id top logged_n") == COUNTS


def test_a_middle_depth_is_not_another_table(read):
    site, _ = read("Hole,Depth,From,To,Soil,N\nA,1.25,1,1.5,Clay,4\nA,3.25,3,3.5,Sand,9")
    assert cells(site.samples, "top base") == [(1, 1.5), (3, 3.5)]


@pytest.mark.parametrize(
    "text",
    [
        "Hole,B-1,B-1,B-2\nDepth,1.5,3,2\nLiquid limit,45,50,62\nPlastic limit,21,23,27",
        ",Unit,B-1 1.5m,B-1 3.0m,B-2 2.0m\nLL,%,45,50,62\nPL,%,21,23,27\nMoisture,%,20,22,30",
        "Hole,Depth,Test,Result\nB-1,1.5,LL,45\nB-1,1.5,PL,21\nB-1,3,LL,50\nB-1,3,PL,23\nB-2,2,LL,62\nB-2,2,PL,27",
        "Hole,Depth,LL/PL\nB-1,1.5,45/21\nB-1,3,50/23\nB-2,2,62/27",
        "Sample,LL,PL\nB-1 @ 1.5,45,21\nB-1_3.0-3.4,50,23\nB-2 (2 m),62,27",
        "Boring/Sample,Depth,LL,PL\nB-1/U1,1.5,45,21\nB-1/U2,3,50,23\nB-2/U1,2,62,27",
    ],
)
def test_laboratory_results(read, text):
    assert cells(read(text)[0].samples, "borehole_id top ll pl") == LIMITS


def test_soils_beside_an_n_value_are_no_names_of_tests(read):
    site, _ = read("Hole,Depth,N value,Major\nA,1.5,4,Sand\nA,3,9,Clay\nA,4.5,9,Sand")
    assert cells(site.samples, "logged_n sand") == [(4, None), (9, None), (9, None)]


@pytest.mark.parametrize("headers", ["15,30,45", "Blows,,", '6",12",18"'])
def test_increments_under_their_penetrations_or_one_header(read, headers):
    assert cells(read(f"Hole,Depth,{headers},N\nA,1.5,2,3,4,7")[0].samples, "blows d30") == [("2-3-4", None)]


@pytest.mark.parametrize(
    ("header", "cell"), [("GPS", "41.1234, 12.5432"), ("Long/Lat", "12.5432 41.1234"), ("Where", "(41.1234; 12.5432)")]
)
def test_both_coordinates_in_one_cell(read, header, cell):
    site, _ = read(f'Hole,{header},Depth\nA,"{cell}",10', crs="EPSG:4326")
    assert cells(site.boreholes, "x y") == [(12.5432, 41.1234)]


def test_a_mapping_of_the_table_as_it_stands_keeps_it_so(read):
    site, _ = read("Depth,B-1,B-2\n1.5,4,6\n3,12,9", columns={"B-2": "logged_n"})
    assert cells(site.samples, "logged_n") == [6, 9]


def test_blows_are_at_the_depths_of_a_column_that_only_goes_down(read):
    assert cells(read("z (m),N\n1.5,4\n3,12")[0].samples, "top logged_n") == [(1.5, 4), (3, 12)]


def test_words_run_on_to_the_next_line_unless_they_may_be_a_stratum(read):
    site, report = read("Hole,From,To,Soil\nA,0,2,Firm brown\n,,,sandy CLAY\nA,2,6,Dense SAND\nA,,,Stiff CLAY")
    assert cells(site.strata, "description") == ["Firm brown sandy CLAY", "Dense SAND"]
    assert [row for _, row, _ in report.left_out] == [5]


def test_a_gap_among_values_parted_by_spaces_is_refused(read):
    with pytest.raises(SoilclassError, match="row 302: has another number of values"):
        read("Hole Depth LL PL\n" + "A 1 40 20\n" * 300 + "A 2 20")


@pytest.mark.parametrize(
    "text",
    [
        "Hole,N,Top,Mid,Base,Soil\nA,4,1,1.25,1.5,Clay\nA,9,3,3.25,3.5,Sand",
        "Hole,Top,Base,N,Soil,Basis\nA,1,1.5,4,Clay,visual\nA,3,3.5,9,Sand,tested",
        "Hole,Top,Base,N,Rock depth,Soil\nA,1,1.5,4,12,Clay\nA,3,3.5,9,11,Sand",
    ],
)
def test_samples_with_another_column_like_a_depth_are_one_table(read, text):
    site, _ = read(text)
    assert cells(site.samples, "top base logged_n description") == [(1, 1.5, 4, "Clay"), (3, 3.5, 9, "Sand")]


@pytest.mark.parametrize("title", ["", "Boring: B-1\n"])
def test_the_cells_of_an_ordinary_table_are_not_each_looked_up_as_headers(tmp_path, title):
    rows = "".join(f"S-{n},{n / 10},Clay {n},{n % 50}\n" for n in range(2000))
    meanings.cache_clear()
    assembled(write_files(tmp_path, spt=f"{title}Sample,Depth,Description,N\n{rows}"), units="m")
    assert meanings.cache_info().misses < 2000
