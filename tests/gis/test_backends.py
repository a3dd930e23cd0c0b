"""Both backends write, read and edit the same site."""

import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from unittest import mock

import pytest
from osgeo import ogr

from soilclass.plugin import gdal_backend
from soilclass.plugin.gdal_backend import GdalBackend
from soilclass.soilclass_core.base.errors import SoilclassError
from soilclass.soilclass_core.gis import store
from soilclass.soilclass_core.gis.standalone import StandaloneBackend
from soilclass.soilclass_core.site.model import Site
from soilclass.soilclass_core.site.records import (
    Borehole,
    GradingPoint,
    Remark,
    Sample,
    SiteInfo,
    Stratum,
    WaterReading,
)

SITE = Site(
    SiteInfo(name="O'Brien's \"Farm\" 农场", units="m"),
    "EPSG:27700",
    boreholes=(
        Borehole(borehole_id="007", x=400000.25, y=300000.5, elevation=0.0, extra={'Odd "name"; --': 3}),
        Borehole(borehole_id="B'2"),
    ),
    strata=(Stratum(borehole_id="007", top=0.0, base=1.5, description="Clay\nwith roots"),),
    samples=(Sample(borehole_id="007", sample_id="1", top=0.5, ll=40.0, nonplastic=False, extra={"pH": 6.5}),),
    gradings=(GradingPoint(borehole_id="007", sample_id="1", size=0.075, passing=61.0),),
    water=(WaterReading(borehole_id="007", depth=-0.2),),
    remarks=(Remark(borehole_id="007", top=1.0, text="=1+1"),),
)


class WithItsOwnSqlite(GdalBackend):
    """As in a QGIS whose Python has another copy of the library."""

    def read(self, *arguments):
        with mock.patch.object(gdal_backend, "sqlite_is_safe", lambda: False):
            return super().read(*arguments)


ALL = {"standalone": StandaloneBackend(), "gdal": GdalBackend(), "gdal alone": WithItsOwnSqlite()}
BACKENDS = pytest.mark.parametrize("backend", ALL.values(), ids=ALL)
OTHERS = pytest.mark.parametrize("other", ALL.values(), ids=ALL)


@BACKENDS
@OTHERS
def test_what_one_backend_writes_the_other_reads_whole(backend, other, tmp_path):
    store.create_site(tmp_path / "a b#?.gpkg", SITE, backend)
    assert store.read_site(tmp_path / "a b#?.gpkg", other) == SITE


@BACKENDS
@OTHERS
def test_an_edit_changes_only_its_rows(backend, other, tmp_path):
    path = tmp_path / "site.gpkg"
    store.create_site(path, SITE, backend)
    with closing(sqlite3.connect(path)) as db:
        db.executescript("ALTER TABLE strata ADD COLUMN checked TEXT; UPDATE strata SET checked = 'yes'")
    stored = store.read_site(path, other)
    edited = replace(
        stored,
        boreholes=(
            stored.boreholes[0].updated(x=1.0, y=2.0),
            stored.boreholes[1],
            Borehole(borehole_id="3", x=5.0, y=6.0),
        ),
        strata=(stored.strata[0].updated(description=None, base=2.0),),
        samples=(stored.samples[0].updated(extra={"pH": 6.5, "lab": "A"}),),
        water=(),
    )
    store.update_site(path, stored, edited, other)
    after = store.read_site(path, backend)
    assert after == edited
    assert after.strata[0].extra == {"checked": "yes"}
    assert after.strata[0].fid == stored.strata[0].fid


@BACKENDS
@OTHERS
def test_a_site_without_positions_takes_a_crs_later(backend, other, tmp_path):
    path = tmp_path / "site.gpkg"
    store.create_site(path, Site(SiteInfo(units="ft"), None, (Borehole(borehole_id="1"),)), backend)
    stored = store.read_site(path, other)
    assert stored.crs is None
    placed = replace(stored, crs="EPSG:2284", boreholes=(stored.boreholes[0].updated(x=1.0, y=2.0),))
    store.update_site(path, stored, placed, other)
    assert store.read_site(path, backend) == placed


@BACKENDS
def test_the_file_passes_gdals_geopackage_validator(backend, tmp_path):
    store.create_site(tmp_path / "site.gpkg", SITE, backend, {"boreholes": "<qgis/>"})
    command = [sys.executable, "-m", "osgeo_utils.samples.validate_gpkg", tmp_path / "site.gpkg"]
    checked = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (checked.returncode, checked.stdout) == (0, "")


@BACKENDS
@OTHERS
def test_a_crs_without_a_code_survives(backend, other, tmp_path):
    local = backend.crs("+proj=tmerc +lat_0=50 +lon_0=1 +x_0=100 +y_0=200 +datum=WGS84 +units=ft +type=crs")
    store.create_site(tmp_path / "site.gpkg", replace(SITE, crs=local.code), backend)
    crs = store.read_site(tmp_path / "site.gpkg", other).crs
    assert other.crs(crs).metres == pytest.approx(0.3048)
    assert other.transform([(1, 50)], "EPSG:4326", crs)[0] == pytest.approx((100 / 0.3048, 200 / 0.3048))


@BACKENDS
def test_coordinates_go_longitude_first(backend):
    assert backend.transform([(-75.0, 0.0)], "EPSG:4326", "EPSG:32618")[0] == pytest.approx((500000, 0), abs=0.001)
    assert (backend.crs("EPSG:4979").code, backend.crs("EPSG:7405").code) == ("EPSG:4326", "EPSG:27700")
    assert backend.crs("4326").metres is None
    assert backend.crs("epsg:2284").code == "EPSG:2284"
    assert backend.crs("EPSG:2284").metres == pytest.approx(1200 / 3937)
    with pytest.raises(SoilclassError, match="'WSG88' is not a known CRS"):
        backend.crs("WSG88")


@BACKENDS
@pytest.mark.parametrize("count", [1, 99, 100, 101, 1234])
def test_a_column_that_only_the_last_row_fills_is_read(backend, count, tmp_path):
    samples = [Sample(borehole_id="007", sample_id=str(n), top=float(n), base=n + 0.5) for n in range(count)]
    site = replace(SITE, samples=(*samples, Sample(borehole_id="007", sample_id="last", top=1e4, ll=40.0)))
    store.create_site(tmp_path / "site.gpkg", site, backend)
    assert store.read_site(tmp_path / "site.gpkg", backend) == site


def test_reading_leaves_the_lock_that_qgis_holds(tmp_path):
    path = tmp_path / "site.gpkg"
    store.create_site(path, SITE, GdalBackend())
    held = ogr.Open(str(path), 1)
    held.StartTransaction()
    held.ExecuteSQL("UPDATE strata SET base = 2")
    assert gdal_backend.sqlite_is_safe()  # Debian has one SQLite
    assert store.read_site(path, GdalBackend()) == SITE
    write = "import sqlite3, sys; sqlite3.connect(sys.argv[1], timeout=0).execute('BEGIN IMMEDIATE')"
    other = subprocess.run([sys.executable, "-c", write, path], capture_output=True, text=True, check=False)
    assert "database is locked" in other.stderr


@BACKENDS
def test_a_point_that_cannot_be_projected_spoils_no_other(backend):
    before, bad, after = backend.transform([(3.0, 0.0), (3.0, 500.0), (3.0, 0.0)], "EPSG:4326", "EPSG:32631")
    assert before == after == pytest.approx((500000, 0), abs=0.001)
    assert bad == (float("inf"),) * 2
