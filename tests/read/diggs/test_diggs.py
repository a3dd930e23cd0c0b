"""What the features of a DIGGS file become, and what happens to a bad one."""

import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from soilclass_core.base.errors import SoilclassError
from soilclass_core.read.diggs import read_diggs
from support.diggs import activity, borehole, described, document, driven, measurement, sieved, system
from support.exchange import left_out, rows_of

WHOLE = document(
    borehole(),
    activity("1 2.5"),
    system(("0 5", described("Grès, 5°"))),
    measurement("1 2.5", "n_value", "16", driven((4, 6), (7, 6), (9, 6))),
    measurement("1", "liquid_limit plastic_limit", "40,20"),
    measurement("1", "d10:mm", "0.1", sieved((2, 90), (0.075, 8))),
)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("diggs") / "site.xml"

    def read(data):
        path.write_bytes(data if isinstance(data, bytes) else data.encode())
        return read_diggs(path)

    return read


@pytest.mark.parametrize(
    ("position", "srs", "crs", "point", "doubted"),
    [
        ("-82.3 38.8 9", 'srsName="urn:diggs:def:crs:DIGGS:0.1:4326_5702"', "EPSG:4326", (-82.3, 38.8), False),
        ("38.8 -82.3 9", 'srsName="urn:diggs:def:crs:DIGGS:0.1:4326_5702"', "EPSG:4326", (-82.3, 38.8), False),
        ("-33.9 151.2", 'srsName="urn:ogc:def:crs:EPSG::4326"', "EPSG:4326", (151.2, -33.9), False),
        ("10 50", 'srsName="EPSG:4326" axisLabels="longitude latitude"', "EPSG:4326", (10, 50), False),
        ("50 10", 'srsName="http://www.opengis.net/def/crs/EPSG/0/4258"', "EPSG:4258", (10, 50), True),
        ("99.999999 99.999999 9", 'srsName="urn:x:4326_5702"', None, (None, None), True),
        ("387416 3742645 6", 'srsName="urn:x:26911_5703"', "EPSG:26911", (387416, 3742645), False),
        ("3742645 387416", 'srsName="EPSG:26911" axisLabels="N E"', "EPSG:26911", (387416, 3742645), False),
        ("40.1 -83.2 9", 'srsName="x.xml#diggs-crs-63266405_5703"', "EPSG:4326", (-83.2, 40.1), False),
        ("5180000 1570000", 'srsName="EPSG:2193"', "EPSG:2193", (1570000, 5180000), False),
        ("1570000 5180000", 'srsName="EPSG:2193"', "EPSG:2193", (1570000, 5180000), False),
        ("450000 520000", 'srsName="EPSG:2180"', "EPSG:2180", (520000, 450000), False),
        ("1000 2000", 'srsName="#local"', None, (1000, 2000), False),
    ],
)
def test_axis_order_comes_from_labels_range_or_area(read, position, srs, crs, point, doubted):
    batch = read(document(borehole(position, srs)))
    (hole,) = rows_of(batch, "boreholes")
    assert (batch.crs, (hole.x, hole.y), bool(batch.warnings)) == (crs, point, doubted)


def test_a_height_in_metres_is_converted_for_a_hole_in_feet(read):
    batch = read(document(borehole("1 2 30.48", 'srsName="urn:x:26911_5703"', '<plunge uom="dega">-60</plunge>')))
    (hole,) = rows_of(batch, "boreholes")
    assert (batch.unit, batch.info.datum, hole.elevation, hole.inclination) == ("ft", "NAVD88", 100, 60)


def test_holes_with_one_name_stay_apart(read):
    batch = read(document(borehole(), borehole(key="b2")))
    assert [hole.borehole_id for hole in rows_of(batch, "boreholes")] == ["B-1 (b1)", "B-1 (b2)"]


def test_two_systems_make_one_stratum_and_a_point_is_a_remark(read):
    parts = (
        "<color><Color><colorName>GRAY</colorName></Color></color><constituent><Constituent><codeValue>silty clay"
        "</codeValue><abundanceCode>Major</abundanceCode></Constituent></constituent><constituent><Constituent><name>"
        "Sand</name><abundanceCode>trace</abundanceCode></Constituent></constituent><fieldProperties><FieldProperties>"
        "<moistureCondition>damp</moistureCondition><consistency>stiff</consistency></FieldProperties></fieldProperties>"
    )
    soil = system(("0 5", parts), ("2", described("roots")), ("3", ""))
    rock = system(("0 5", "<classificationCode>CL</classificationCode>"), ("2", described("roots")))
    batch = read(document(borehole(), soil, rock))
    (stratum,) = rows_of(batch, "strata")
    assert (stratum.description, stratum.logged_uscs) == ("Stiff, gray, SILTY CLAY, trace sand, damp", "CL")
    assert [(remark.top, remark.text) for remark in rows_of(batch, "remarks")] == [(2, "roots")]
    assert [reason for *_, reason in left_out(batch)] == ["it says nothing"]


def test_a_test_and_a_description_find_their_sample_by_reference(read):
    sample = '<Sample gml:id="s1"><gml:name>S-7</gml:name><samplingActivityRef xlink:href="#a1"/></Sample>'
    owner = '<sampleRef xlink:href="#s1"/>'
    moisture = measurement("99", "water_content_natural:%", "23.39999962", owner=owner)
    batch = read(
        document(moisture, system(("1 2", described("Sand")), owner=owner), sample, activity("1 2"), borehole())
    )
    (found,) = rows_of(batch, "samples")
    assert (found.sample_id, found.top, found.moisture, found.description) == ("S-7", 1, 23.4, "Sand")
    assert rows_of(batch, "strata") == []


def test_two_runs_of_sieves_in_one_test_are_two_curves(read):
    grading = measurement("1", "", "", sieved((0.425, 97), (0.075, 75), (2, 40), (0.425, 29), (0.075, 18)))
    points = rows_of(read(document(borehole(), activity("1 2.5"), grading)), "gradings")
    assert [point.sample_id for point in points] == ["SS-1"] * 2 + ["SS-1/2"] * 3


def test_tests_at_two_depths_in_one_drive_are_two_soils(read):
    limits = measurement("1", "liquid_limit plastic_limit", "40,20")
    grading = measurement("2", "", "", sieved((2, 90), (0.075, 8)))
    batch = read(document(borehole(), activity("1 2.5"), grading, limits))
    assert [(s.sample_id, s.ll) for s in rows_of(batch, "samples")] == [("SS-1", 40), ("S@2", None)]
    assert {point.sample_id for point in rows_of(batch, "gradings")} == {"S@2"}


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ("40,21", (40, 21, None)),
        ("40 21", (40, 21, None)),
        ("\n 40, 21\n", (40, 21, None)),
        (" 21", (None, 21, None)),
        ('"NP","NP"', (None, None, True)),
        ("0 0", (None, None, True)),
        ("40,21,19", (None, None, None)),
    ],
)
def test_values_are_split_as_they_were_written_and_never_shifted(read, values, expected):
    batch = read(document(borehole(), activity("1 2.5"), measurement("1", "liquid_limit plastic_limit", values)))
    (sample,) = rows_of(batch, "samples")
    assert (sample.ll, sample.pl, sample.nonplastic) == expected
    assert bool(left_out(batch)) == (expected == (None, None, None))


@pytest.mark.parametrize(
    ("procedure", "blows"),
    [
        (driven((4, 0.5), (7, 0.5), (9, 0.5), unit="ft"), "4-7-9"),
        (driven((12, 6), (50, 4)), '12-50/4"'),
        (driven((10, 6), (55, 6)), '10-55/6"'),
        (driven((8, 150), (50, 70), unit="mm"), "8-50/70mm"),
        (driven(*((count, 75) for count in (2, 3, 3, 4, 4, 4)), unit="mm"), "2,3/3,4,4,4"),
        (driven((8, 75), (12, 75), (18, 75), (22, 75), (10, 30), unit="mm"), "8,12/50 for 180mm"),
        (driven((4, 6), (7, 6), (9, 6), kind="Modified California"), None),
    ],
)
def test_drive_sets_become_blow_counts(read, procedure, blows):
    (sample,) = rows_of(read(document(borehole(), measurement("1 2.5", "n_value", "", procedure))), "samples")
    assert sample.blows == blows


def test_a_core_run_has_recovery_and_rqd_but_no_n_of_zero(read):
    lengths = '<totalSampleRecoveryLength uom="in">54</totalSampleRecoveryLength>'
    lengths += '<rockQualityDesignationLength uom="ft">2</rockQualityDesignationLength>'
    batch = read(document(borehole(), activity("5 10", "NQ2", lengths), measurement("5 10", "n_value", "0", driven())))
    (run,) = rows_of(batch, "samples")
    assert (run.sample_type, run.recovery, run.rqd, run.logged_n) == ("core", 90, 40, None)


def test_strengths_and_densities_are_converted_or_else_kept_as_text(read):
    terms = "bulk_density:lbf/ft3 shear_strength_undrained:tonf[US]/ft2 lab_penetrometer_measurement:%"
    batch = read(document(borehole(), measurement("1", terms, "100,1,2.5")))
    (sample,) = rows_of(batch, "samples")
    assert (sample.unit_weight, sample.shear_strength, sample.pocket_penetrometer) == (15.7087, 95.7605, None)
    assert sample.extra == {"lab_penetrometer_measurement": 2.5}


@pytest.mark.parametrize(
    "data",
    [
        WHOLE.encode("utf-8-sig"),
        WHOLE.encode("utf-16"),
        WHOLE.encode("cp1252"),
        WHOLE.replace("UTF-8", "UTF-16").encode(),
        WHOLE.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
        "\n\n" + WHOLE,
    ],
    ids=range(6),
)
def test_the_encoding_need_not_be_the_declared_one(read, data):
    assert rows_of(read(data), "strata")[0].description == "Grès, 5°"


@pytest.mark.parametrize(
    "declared",
    [
        '<!DOCTYPE Diggs [<!ENTITY e "B-2">]>',
        '<!DOCTYPE Diggs [<!ENTITY e SYSTEM "other.txt">]>',
        '<!DOCTYPE Diggs SYSTEM "other.dtd">',
    ],
)
def test_entities_are_not_expanded(read, declared):
    with pytest.raises(SoilclassError, match="entities are not expanded"):
        read(WHOLE.replace("<Diggs", f"{declared}<Diggs").replace("B-1", "&e;"))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (bytes(range(256)) * 4, "binary"),
        (b"<kml><Document/></kml>", "is not a DIGGS file"),
        (WHOLE[:900].encode(), "cut short"),
        (WHOLE.replace("</Borehole>", "</Hole>").encode(), "line 3: the XML is broken"),
        (document("<Transect/>").encode(), "has no boreholes, trial pits or soundings, only Transect"),
        (document("<a>" * 500 + "</a>" * 500).encode(), "nested"),
    ],
    ids=range(7),
)
def test_a_bad_file_gets_one_line_and_leaves_nothing(cli, tmp_path, data, cause):
    (tmp_path / "site.diggs").write_bytes(data)
    with pytest.raises(SoilclassError, match=cause):
        read_diggs(tmp_path / "site.diggs")
    code, _, errors = cli("import", tmp_path / "site.diggs", "-o", tmp_path / "site.gpkg")
    assert (code, errors.count("\n"), [path.name for path in tmp_path.iterdir()]) == (1, 1, ["site.diggs"])


def test_a_zipped_file_imports(cli, tmp_path):
    with zipfile.ZipFile(tmp_path / "site.zip", "w") as archive:
        archive.writestr("job/site.xml", WHOLE)
    assert cli("import", tmp_path / "site.zip", "-o", tmp_path / "site.gpkg")[0] == 0
    assert cli("export", tmp_path / "site.gpkg", "-o", tmp_path / "tables")[0] == 0
    assert "4-7-9" in (tmp_path / "tables" / "samples.csv").read_text()


TEXTS = [index for index in range(1, len(WHOLE)) if WHOLE[index - 1] == ">" and WHOLE[index] not in "<\n"]


@settings(max_examples=150)
@given(st.dictionaries(st.sampled_from(TEXTS), st.text(' ,"-.0159eNPnaif²', max_size=8), max_size=5))
def test_any_values_give_a_batch_that_accounts_for_every_element(read, changes):
    text = WHOLE
    for start in sorted(changes, reverse=True):
        text = text[:start] + changes[start] + text[text.index("<", start) :]
    batch = read(text)
    assert sum(tally.read for tally in batch.tallies if "/" not in tally.table) == 6  # the others are their parts
    assert all(entry.record.borehole_id for entry in batch.entries)


@given(st.integers(1, len(WHOLE) - 1))
def test_a_file_cut_anywhere_is_refused_in_one_line(read, end):
    with pytest.raises(SoilclassError, match=r"^site\.xml[^\n]*$"):
        read(WHOLE[:end])
