"""An empty site."""

import pytest

from soilclass_core.base.errors import SoilclassError
from soilclass_core.operations.new_site import new_site
from soilclass_core.operations.site import open_site


def test_a_new_site_has_its_name_unit_and_crs_and_no_borehole(tmp_path):
    site = open_site(new_site(tmp_path / "job.gpkg", crs="27700", units="m", name="Culvert"))
    assert (site.info.name, site.info.units, site.crs, site.boreholes) == ("Culvert", "m", "EPSG:27700", ())


@pytest.mark.parametrize(
    ("crs", "units", "cause"), [("EPSG:27700", "yd", "ft or m"), ("nowhere", "m", "not a known CRS")]
)
def test_a_wrong_unit_or_crs_writes_nothing(tmp_path, crs, units, cause):
    with pytest.raises(SoilclassError, match=cause):
        new_site(tmp_path / "job.gpkg", crs=crs, units=units)
    assert not list(tmp_path.iterdir())
