"""On a large site, route and borrow read only the borings that they need, and find what they would in the whole."""

import sqlite3
from contextlib import closing

import pytest

from soilclass_core.gis.layer import Layer
from soilclass_core.gis.store import read_site
from soilclass_core.gis.wkb import line_wkb, polygon_wkb
from soilclass_core.operations import evidence
from soilclass_core.operations.borrow import assess_borrow
from soilclass_core.operations.route import assess_route
from support.sites import site, site_file


@pytest.fixture
def as_large(monkeypatch):
    """Call it to have every site taken for a large one. It gives the list of the boreholes that are then read."""

    def start():
        read = []

        def counting(*arguments, **options):
            read.extend(options.get("boreholes") or ())
            return read_site(*arguments, **options)

        monkeypatch.setattr(evidence, "LARGE_SITE", 2)
        monkeypatch.setattr(evidence, "read_site", counting)
        return read

    return start


def through(name, count=None):
    spots = sorted((hole.x, hole.y) for hole in site(name).boreholes if hole.x is not None)[:count]
    return Layer("line", {}, [{"geom": line_wkb(spots[::2])}], "LineString", site(name).crs)


def reaches(path, output, **options):
    assess_route(path, output, **options)
    with closing(sqlite3.connect(output)) as db:
        return db.execute("SELECT * FROM route").fetchall()


@pytest.mark.parametrize(
    ("name", "options"),
    [("demo", {}), ("demo", {"units": "m"}), ("ags4/portadown.ags", {"depth": (2, 4)}), ("ags4/lurgan.ags", {})],
)
def test_the_reaches_are_those_of_the_whole_site(name, options, as_large, tmp_path):
    whole = reaches(site_file(name), tmp_path / "whole.gpkg", line=through(name), **options)
    read = as_large()
    assert reaches(site_file(name), tmp_path / "part.gpkg", line=through(name), **options) == whole
    assert len(read) == len(set(read)) > 2
    assert name == "demo" or any("likely group" in row for row in whole)


def test_borings_out_of_range_are_not_read(as_large):
    read = as_large()
    (route,) = assess_route(site_file(), [], line=through("demo", 3), radius=20).routes
    assert {reach.borehole_id for reach in route.reaches} - {None} <= set(read)
    assert 2 <= len(read) < len(site().boreholes) / 2


def test_a_line_far_from_every_boring_is_unexplored(as_large):
    as_large()
    x, y = site().boreholes[0].x, site().boreholes[0].y
    far = Layer("line", {}, [{"geom": line_wkb([(x, y + 9000), (x + 100, y + 9000)])}], "LineString", site().crs)
    assessment = assess_route(site_file(), [], line=far)
    assert list(assessment.routes[0].subgrade_lengths) == ["unexplored"]


@pytest.mark.parametrize("name", ["demo", "ags4/portadown.ags"])
def test_a_pit_yields_what_it_does_in_the_whole_site(name, as_large):
    x, y = site(name).boreholes[1].x, site(name).boreholes[1].y
    outline = polygon_wkb([[(x - 90, y - 70), (x + 150, y - 20), (x, y + 130)]])
    options = {"use": "embankment", "boundary": Layer("pit", {}, [{"geom": outline}], "Polygon", site(name).crs)}
    (whole,) = assess_borrow(site_file(name), [], **options).pits
    read = as_large()
    (part,) = assess_borrow(site_file(name), [], **options).pits
    assert part.volume == pytest.approx(whole.volume)
    assert sum(whole.volume) > 0
    assert len(whole.blocks) <= len(read) < len(site(name).boreholes)
