"""Classifying from Python."""

import geopandas
import pandas
import pytest

from soilclass_core.base.errors import UsageError
from soilclass_core.operations.classify import classify_frame, classify_soil, classify_table


def test_single_values_may_be_text_or_missing():
    found = classify_soil(**{"pass_4.75": "100", "pass_0.075": 72, "ll": "42", "pl": 22, "pi": float("nan")})
    assert (found.usbr, found.pi, found.ratings.subgrade.text) == ("(CL)s", 20, "poor to fair")


def test_a_misspelt_name_is_refused():
    with pytest.raises(UsageError, match="did you mean fines"):
        classify_soil(fine=72)


def test_a_frame_keeps_its_index_geometry_and_columns():
    frame = geopandas.GeoDataFrame(
        {"fines": [72, 20, None], "LL": [42, None, 30], "pl": [22, "NP", 20], "uscs": ["CL", None, None], 5: [1, 2, 3]},
        geometry=geopandas.points_from_xy([0, 1, 2], [0, 1, 2]),
        crs="EPSG:4326",
        index=["a", "a", "b"],
    )
    before = frame.copy()
    found = classify_frame(frame, full=True)
    assert list(found.uscs.fillna("")) == ["CL", "SM", ""]
    assert (list(found.index), found.crs, list(found[5])) == (["a", "a", "b"], frame.crs, [1, 2, 3])
    assert found.geometry.equals(frame.geometry)
    assert (found.uscs_original.iloc[0], found.terrain_code.iloc[0]) == ("CL", 10)
    assert "No. 200" in found.notes.iloc[2]
    assert frame.equals(before)


def test_an_empty_frame_gets_the_columns():
    assert "uscs" in classify_frame(pandas.DataFrame({"fines": []}))


def test_a_table_file(tmp_path):
    (tmp_path / "in.csv").write_text("fines,ll,pl\n72,42,22\n")
    classify_table(str(tmp_path / "in.csv"), tmp_path / "out.csv")
    assert list(pandas.read_csv(tmp_path / "out.csv").uscs) == ["CL"]
