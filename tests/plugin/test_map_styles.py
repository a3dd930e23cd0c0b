"""What QGIS draws from the styles in a site file, with no plugin code at work."""

import re
import shutil
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import pytest
from qgis.core import (
    QgsExpression,
    QgsGeometry,
    QgsPointXY,
    QgsRectangle,
    QgsStyle,
    QgsSymbolLayerUtils,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize

from soilclass.plugin.gdal_backend import GdalBackend
from soilclass.plugin.maps.styling import add_to_library, apply_style
from soilclass.soilclass_core.analyse.maps.themes import Theme
from soilclass.soilclass_core.analyse.slices import Slice, SliceKind
from soilclass.soilclass_core.base.errors import SoilclassError
from soilclass.soilclass_core.base.feedback import Feedback
from soilclass.soilclass_core.draw.fonts import FAMILIES
from soilclass.soilclass_core.draw.palette import Palette
from soilclass.soilclass_core.gis.layer import Change, Layer
from soilclass.soilclass_core.gis.standalone import StandaloneBackend
from soilclass.soilclass_core.gis.store import read_site
from soilclass.soilclass_core.operations.map_view import map_changes, stored_view, view_sticks
from soilclass.soilclass_core.operations.site import open_site, save_changes, save_new_site
from soilclass.soilclass_core.render.maps.expressions import literal, lookup
from soilclass.soilclass_core.render.maps.style import style_xml
from soilclass.soilclass_core.render.maps.symbols import Rule, fill
from soilclass.soilclass_core.render.maps.view import MapView
from soilclass.soilclass_core.render.qml import symbology_style
from soilclass.soilclass_core.site.materials import GROUPS
from soilclass.soilclass_core.site.model import Site
from soilclass.soilclass_core.site.records import Borehole, SiteInfo, Stratum
from support.editing import add
from support.maps import AT, ODD, X, Y, draw, grain, hue, hue_at, ink, legend, row_site, stored_layer, tint
from support.sites import site_file

DEPTH_4 = Slice(SliceKind.DEPTH, 4.5)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    return row_site(tmp_path_factory.mktemp("row") / "site.gpkg")


@pytest.fixture
def path(original, tmp_path):
    return type(original)(shutil.copy(original, tmp_path))


def viewed(path, **choices):
    backend = GdalBackend()
    backend.apply(path, map_changes(path, open_site(path, backend=backend), backend, view=MapView(**choices)))
    return stored_layer(path)


def labels(layer):
    return {label.labelText for label in draw(layer, (X + 250, Y), 300, 2500, labels=True)}


def squares(values):
    layer = QgsVectorLayer("Polygon?crs=EPSG:32618&field=soil:string", "squares", "memory")
    for index, value in enumerate(values):
        add(layer, soil=value)
        (fid,) = [feature.id() for feature in layer.getFeatures() if not feature.hasGeometry()]
        layer.changeGeometry(fid, QgsGeometry.fromPointXY(QgsPointXY(100 * index, 0)).buffer(40, 4))
    return layer


def test_a_new_site_opens_in_the_colours_and_hatches_of_fm_5_410(path):
    layer = stored_layer(path)
    seen = {name: (hue(image := draw(layer, AT[name], 3.4)), grain(image)) for name in ("A", "B", "C", ODD)}
    assert seen["A"] == ("green", "rising")
    assert seen["B"] == ("green", "upright")
    assert seen["C"] == ("blue", "rising")
    assert seen[ODD] == ("yellow", "upright")
    assert hue_at(viewed(path, likely=False), AT["D"]) == "muted"  # a description is not a class


def test_a_likely_group_has_a_lighter_tint_than_its_class_and_no_black_hatch(path):
    layer = stored_layer(path)
    logged, likely = (draw(layer, AT[name], 3.4) for name in "AD")  # CL, and a clay by description
    assert tint(likely).hsvHue() == pytest.approx(tint(logged).hsvHue(), abs=3)
    assert tint(likely).lightness() > tint(logged).lightness() + 10
    assert min(logged.pixelColor(*at).value() for at in ink(logged)) < 60
    assert all(likely.pixelColor(*at).value() > 100 for at in ink(likely))


def test_points_are_labelled_with_id_and_abbreviated_symbol(path):
    assert {"A\n(CL)", "C\n(CH)", "D\nCL?"} <= labels(stored_layer(path))
    assert "D" in labels(viewed(path, likely=False))
    assert {"A\n(SP)", "B\n(GC)", "C", f"{ODD}\n(MH)"} <= labels(viewed(path, slice=DEPTH_4))


def test_a_boring_with_no_room_for_a_stick_keeps_its_name(tmp_path):
    path = tmp_path / "crowded.gpkg"
    boreholes = tuple(Borehole(borehole_id=f"B{i}", x=X + i % 6 * 22, y=Y + i // 6 * 22) for i in range(36))
    strata = tuple(Stratum(borehole_id=b.borehole_id, top=0, base=10, logged_uscs="CL") for b in boreholes)
    site = save_new_site(path, Site(SiteInfo(units="m"), "EPSG:32618", boreholes, strata), GdalBackend(), Feedback())
    sticks = view_sticks(site, MapView(sticks=True), GdalBackend(), Feedback())
    with_stick = {hole.borehole_id for hole, _, _ in sticks.corners(1400)}
    drawn = draw(viewed(path, sticks=True), (X + 55, Y + 55), 120, 1400, labels=True)
    named = {label.labelText for label in drawn}
    assert with_stick and named and named == {borehole.borehole_id for borehole in boreholes} - with_stick


@pytest.mark.parametrize("scale", [5700, 7500])
def test_no_name_prints_over_a_stick(tmp_path, scale):
    path = shutil.copy(site_file("ags4/cranhill.ags"), tmp_path)
    sticks = view_sticks(open_site(path), MapView(sticks=True), GdalBackend(), Feedback())
    mm = scale / 1000
    panels = [QgsRectangle(x, y - s.height * mm, x + s.width * mm, y) for _, s, (x, y) in sticks.corners(scale)]
    drawn = draw(viewed(Path(path), sticks=True), (264_600, 665_950), 220, scale, labels=True)
    assert len(drawn) > 5 and len(panels) > 20
    assert [label.labelText for label in drawn if any(label.labelRect.intersects(each) for each in panels)] == []


def test_the_legend_says_what_the_slice_is_and_lists_only_what_is_there(path):
    assert legend(viewed(path, slice=DEPTH_4)) == [
        "USCS group",
        "Soil at 4.5 m deep",
        "GC clayey gravel",
        "SP poorly graded sand",
        "MH elastic silt",
        "unclassified",
        "hole ends above the slice",
        "Likely group, estimated and not tested:",
        "CL? likely lean clay",
    ]
    assert legend(viewed(path, slice=DEPTH_4, likely=False))[-2:] == ["By description, not by class:", "clay"]


@pytest.mark.parametrize(
    ("cut", "hues"),
    [
        (DEPTH_4, ["red", "yellow", "white", "blue"]),
        (Slice(SliceKind.ELEVATION, 100.8), ["white", "orange", "white", "white"]),
        (Slice(SliceKind.ELEVATION, 97), ["red", "yellow", "blue", "yellow"]),
        (Slice(SliceKind.DOMINANT, 0, 6), ["red", "yellow", "blue", "yellow"]),
        (Slice(SliceKind.POOREST, 0, 6), ["green", "orange", "blue", "blue"]),
    ],
)
def test_points_show_the_soil_of_the_slice(path, cut, hues):
    layer = viewed(path, slice=cut)
    assert [hue_at(layer, AT[name]) for name in ("A", "B", "C", ODD)] == hues


def test_a_hole_that_ends_above_the_slice_is_smaller_than_an_unclassified_one(path):
    layer = viewed(path, slice=DEPTH_4)
    short, unclassified = ([x for x, _ in ink(draw(layer, AT[name], 8))] for name in "CE")
    assert 20 < max(short) - min(short) < 30 and max(unclassified) - min(unclassified) > 50


def test_a_rating_runs_from_green_to_red_and_a_description_is_rated_only_as_likely(path):
    assert "likely poor to fair" in legend(viewed(path, theme=Theme.SUBGRADE))
    layer = viewed(path, theme=Theme.SUBGRADE, slice=Slice(SliceKind.DEPTH, 1.2), likely=False)
    assert [hue_at(layer, AT[name]) for name in "BD"] == ["red", "white"]  # peat, and a clay by description
    assert legend(layer)[0] == "Subgrade value (typical, FM 5-410)" and "not rated" in legend(layer)
    assert hue_at(viewed(path, theme=Theme.SUBGRADE, slice=DEPTH_4), AT["B"]) == "green"  # GC is good


@pytest.mark.parametrize("theme", list(Theme))
def test_every_theme_draws_every_borehole_and_monochrome_has_no_colour(path, theme):
    layer = viewed(path, theme=theme, slice=DEPTH_4, palette=Palette.MONOCHROME)
    images = [draw(layer, point, 6) for point in AT.values()]
    assert all(ink(image) for image in images)
    assert {image.pixelColor(x, 30).hsvSaturation() for image in images for x in range(60)} == {0}


def test_the_colour_blind_palette_does_not_set_red_against_green(path):
    layer = viewed(path, slice=Slice(SliceKind.DEPTH, 0.5), palette=Palette.COLOUR_BLIND)
    assert hue_at(layer, AT["A"]) == "blue"


def test_the_hatch_alone_tells_the_fifteen_groups_apart():
    layer = squares(GROUPS)
    apply_style(layer, symbology_style("soil", GROUPS, "Polygon", Palette.MONOCHROME)[0])
    inks = {group: ink(draw(layer, (100 * index, 0), 9)) for index, group in enumerate(GROUPS)}
    assert all(inks.values())
    assert min(len(a ^ b) / len(a | b) for a, b in combinations(inks.values(), 2)) > 0.2


def test_polygons_have_the_same_colours_and_hatches():
    layer = squares(["CL", "MH", "SP", "OL"])
    apply_style(layer, symbology_style("soil", ["CL", "MH", "SP"], "Polygon", Palette.FM)[0])
    seen = [(hue(image := draw(layer, (100 * index, 0), 9)), grain(image)) for index in range(4)]
    assert seen == [("green", "rising"), ("blue", "upright"), ("red", "specks"), ("white", "none")]


def test_categories_take_their_own_colours():
    layer = squares(["good", "<poor> & 'wet'"])
    rules = [Rule(value, value, fill(ink)) for value, ink in {"good": "#00aa00", "<poor> & 'wet'": "#cc0000"}.items()]
    apply_style(layer, style_xml(rules, "fill", '"soil"', "soil"))
    assert [tint(draw(layer, (100 * index, 0))).name() for index in range(2)] == ["#00aa00", "#cc0000"]


@pytest.mark.parametrize("text", [ODD, "a\nb\t\x07", "  ", "\\'", "😀"])
def test_any_text_stays_text_in_an_expression(text):
    assert QgsExpression(literal(text)).evaluate() == text
    assert QgsExpression(lookup({text: text}, literal(text))).evaluate() == text


def test_a_boring_added_without_the_plugin_is_drawn(path):
    layer = viewed(path, slice=DEPTH_4)
    add(layer, (X, Y + 100), borehole_id="new")
    assert ink(draw(layer, (X, Y + 100)))


def test_a_stick_is_drawn_to_its_stated_scale_with_its_water_level_and_follows_its_point(path):
    layer = viewed(path, sticks=True, depth_scale=200, moved={1: (10, 0)})
    assert "Stick logs, depth 1:200 (1 cm = 2 m)" in legend(layer)

    def column(x, y):
        image = draw(layer, (x + 10, y - 10), 60)  # the panel's corner is at pixel 300, 200
        down = [image.pixelColor(across, row) for row in range(600) for across in (340, 346)]
        rows = {
            name: [index // 2 for index, colour in enumerate(down) if colour.name() == tone]
            for name, tone in (("CL", "#9fd89a"), ("SP", "#f4948a"))
        }
        water = [row for row in range(600) if image.pixelColor(315, row).name() == "#0b57a4"]
        ground = min(rows["CL"])
        return [(pixel - ground) / 10 for pixel in (max(rows["CL"]), max(rows["SP"]), max(water))]

    assert column(*AT["A"]) == pytest.approx([10, 30, 15], abs=0.6)  # mm, for 2 m, 6 m and 3 m
    layer.startEditing()
    layer.changeGeometry(1, QgsGeometry.fromPointXY(QgsPointXY(X, Y + 300)))
    assert column(X, Y + 300) == pytest.approx([10, 30, 15], abs=0.6)
    assert not ink(draw(layer, (X + 10, Y - 10), 60))


def test_a_selected_borings_stick_stays_as_readable_as_any(path):
    layer = viewed(path, sticks=True, moved={1: (10, 0)})
    beside = (302, 150, 298, 450)  # pixels, clear of the point and its leader
    plain = draw(layer, (X + 10, Y - 10), 60).copy(*beside)
    layer.selectByIds([1])
    assert ink(plain) and draw(layer, (X + 10, Y - 10), 60).copy(*beside) == plain


def test_the_sticks_legend_icon_is_no_larger_than_a_point(path):
    layer = viewed(path, sticks=True)
    (item,) = [each for each in layer.renderer().rootRule().children() if each.label().startswith("Stick logs")]
    image = QgsSymbolLayerUtils.symbolPreviewPixmap(item.symbol(), QSize(100, 100)).toImage()
    drawn = [x for x in range(100) for y in range(100) if image.pixelColor(x, y).alpha()]
    assert 10 < max(drawn) - min(drawn) < 25  # pixels, at about 4 to the mm


def test_qgis_would_download_none_of_our_fonts(qgis_app):
    if not hasattr(qgis_app, "fontManager"):
        pytest.skip("QGIS downloads fonts only from 3.28")
    assert [qgis_app.fontManager().urlForFontDownload(family)[0] for family in FAMILIES] == [""] * len(FAMILIES)


def test_a_leader_joins_a_moved_stick_to_its_point(path):
    layer = viewed(path, sticks=True, moved={1: (-50, -5)})
    between = draw(layer, AT["A"], 60).copy(50, 280, 200, 40)  # from 25 to 5 mm west of the point
    assert {y for _, y in ink(between)} <= {19, 20} and len({x for x, _ in ink(between)}) == 200


def test_styles_name_no_file_and_no_function_of_the_plugin(path):
    viewed(path, slice=DEPTH_4, sticks=True, radius=60)
    (styles,) = GdalBackend().read(path, ["layer_styles"])
    assert len(styles.rows) == 13  # twelve tables with their forms, and the polygons
    for row in styles.rows:
        qml = row["styleQML"]
        assert set(re.findall(r'name="svgFile" type="QString" value="(.{7})', qml)) == (
            {"base64:"} if row["f_geometry_column"] else set()
        )
        assert ".svg" not in qml and "soilclass_" not in qml
        assert "is_selected" not in qml  # it can deadlock QGIS 3.40's drawing


@pytest.mark.parametrize("backend", [GdalBackend(), StandaloneBackend()], ids=["in QGIS", "on the command line"])
def test_an_append_keeps_the_view_and_brings_it_up_to_date(path, backend):
    choices = {"slice": DEPTH_4, "sticks": True, "moved": {1: (-50.0, -5.0)}, "radius": 80.0}
    viewed(path, **choices)
    assert hue_at(stored_layer(path, "soil_map"), (X, Y + 50)) == "red"
    stored = read_site(path, backend)
    more = replace(
        stored,
        boreholes=(*stored.boreholes, Borehole(borehole_id="F", x=X, y=Y + 60)),
        strata=(*stored.strata, Stratum(borehole_id="F", top=0, base=9, logged_uscs="PT")),
    )
    save_changes(path, stored, more, backend, Feedback())
    assert stored_view(path, backend) == MapView(**choices)
    points, polygons = stored_layer(path), stored_layer(path, "soil_map")
    assert hue_at(points, (X, Y + 60)) == "orange" and "PT peat" in legend(points)
    assert [hue_at(polygons, (X, Y + north)) for north in (25, 35, 135, 145)] == ["red", "orange", "orange", "white"]
    assert legend(polygons)[0] == "Interpretation: nearest boring within 80 m"
    assert map_changes(path, open_site(path, backend=backend), backend) == []


def test_a_layer_of_the_users_own_is_not_taken_for_the_soil_polygons(path):
    GdalBackend().apply(path, [Change(Layer("soil_map", {"unit": str}, [{"unit": "till"}]))])
    with pytest.raises(SoilclassError, match="of your own"):
        viewed(path, radius=50)
    assert stored_layer(path, "soil_map").featureCount() == 1


@pytest.mark.parametrize("text", [None, "", "[]", '{"theme": "new"}', MapView().text().replace("0.0", "NaN")])
def test_a_spoilt_view_gives_the_usual_one(text):
    assert MapView.from_text(text) == MapView()


def test_the_style_library_gets_each_symbol_once():
    library = QgsStyle()
    library.createMemoryDatabase()
    count = add_to_library(library)
    assert add_to_library(library) == count == library.symbolCount()
    assert len(library.symbolsWithTag(QgsStyle.StyleEntity.SymbolEntity, library.tagId("Soilclass"))) == count
    layer = squares(["any"])
    layer.renderer().setSymbol(library.symbol("Soilclass CH fat clay (area)"))
    assert (hue(image := draw(layer, (0, 0), 9)), grain(image)) == ("blue", "rising")
