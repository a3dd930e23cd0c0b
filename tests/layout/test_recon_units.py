"""What the route and borrow sheets of a site in feet say of lengths and areas."""

import math

from soilclass_core.analyse.plane import site_plane
from soilclass_core.base.resources import DEMO_SITE
from soilclass_core.gis.standalone import StandaloneBackend
from soilclass_core.layout.borrow.sheets import borrow_pages
from soilclass_core.layout.frame import site_frame
from soilclass_core.layout.route.sheets import route_pages
from soilclass_core.operations.borrow import assess_borrow
from soilclass_core.operations.route import assess_route
from support.logs import said
from support.sites import site


def printed(pages, assessment):
    frame = site_frame(site(), landscape=True)
    return [said(sheet) for sheet in frame.sheets(pages(assessment, site_plane(site(), StandaloneBackend()), frame))]


def test_an_area_of_influence_is_in_square_feet():
    words = " ".join(printed(borrow_pages, assess_borrow(site(), [], use="subbase", radius=50)))
    assert "(ft²)" in words
    assert f"{round(math.pi * 50**2, -1):,.0f}" in words


def test_the_bars_that_compare_lines_have_stations():
    first, *_ = printed(route_pages, assess_route(site(), [], line=DEMO_SITE / "route.geojson"))
    assert first.partition("Subgrade by station")[2].count(" 30+00") == 2
    assert "B-10" in first  # on the plan, which shares the page
