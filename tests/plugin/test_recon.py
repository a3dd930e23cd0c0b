"""The route and borrow tools in Processing, and drawn on the map in the real window."""

import subprocess

import pytest
from qgis.core import (
    QgsFeature,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsVectorLayer,
)

from support.layered import METRES, Ground, boring, box, rows
from support.paths import real_file
from support.pdf import pdf_pages
from support.window import OPTIONAL, in_qgis

BORING = boring("A", 100, 0, (0, 1, "CL"), (1, 4, "GW"))


def test_a_selected_line_in_another_crs_is_assessed(processing, project, tmp_path):
    lines = Ground("EPSG:4326").lines(tmp_path, Far=[[(0, 900), (9, 900)]], Near=[[(0, 0), (300, 0)]])
    layer = project.addMapLayer(QgsVectorLayer(str(lines), "lines"))
    layer.selectByExpression("name = 'Near'")
    context = QgsProcessingContext()
    context.setProject(project)
    parameters = {
        "SITE": str(METRES.site_file(tmp_path, BORING)),
        "LINE": QgsProcessingFeatureSourceDefinition(layer.id(), True),
        "TOP": 1,
        "RADIUS": 50,
        "PAPER": "a3",
        "OUTPUT": str(tmp_path / "r.gpkg"),
        "SHEET": str(tmp_path / "r.pdf"),
    }
    results = processing.run("soilclass:route", parameters, context=context)
    found = [(row["line"], round(row["to_station"]), row.get("uscs")) for row in rows(tmp_path / "r.gpkg", "route")]
    assert found == [("Near", 50, None), ("Near", 150, "GW"), ("Near", 300, None)]
    assert "Subgrade zone 1 to 2.5 m" in pdf_pages(results["SHEET"])[0]
    assert "(A3)" in subprocess.run(["pdfinfo", results["SHEET"]], capture_output=True, text=True, check=True).stdout


def test_a_pit_that_crosses_itself_is_measured(processing, tmp_path):
    bow_tie = [[(80, -20), (120, 20), (120, -20), (80, 20)]]
    parameters = {
        "SITE": str(METRES.site_file(tmp_path, BORING)),
        "USE": "subbase",
        "BOUNDARY": str(METRES.pits(tmp_path, Tie=bow_tie, Square=[box(100, 30, 110, 40)])),
        "OUTPUT": str(tmp_path / "b.gpkg"),
    }
    processing.run("soilclass:borrow", parameters)
    assert [row["volume_m3"] for row in rows(tmp_path / "b.gpkg", "borrow")] == pytest.approx([2400, 300], rel=1e-3)
    with pytest.raises(QgsProcessingException, match="is one of the inputs"):
        processing.run("soilclass:borrow", {**parameters, "OUTPUT": parameters["SITE"]})


def test_a_downloaded_survey_loads_with_a_style_for_each_theme(processing, project, tmp_path):
    parameters = {"SURVEY": str(real_file("soil-survey/gSSURGO_MH_FY26.zip")), "OUTPUT": str(tmp_path / "s.gpkg")}
    processing.runAndLoadResults("soilclass:survey", parameters)
    (layer,) = project.mapLayersByName("Engineering soil map")

    def legend():
        return [rule.label() for rule in layer.renderer().rootRule().children()]

    assert (layer.featureCount(), "SM silty sand" in legend()) == (67, True)
    assert layer.styleManager().setCurrentStyle("Flooding")
    assert legend()[2:5] == ["occasional", "rare", "none"]


def test_a_route_and_borrow_need_only_a_survey_and_a_dem(processing, tmp_path):
    field = real_file("soil-survey/ohio-field")
    road = QgsVectorLayer("LineStringZ?crs=EPSG:4326", "road", "memory")
    feature = QgsFeature()
    feature.setGeometry(QgsGeometry.fromWkt("LineStringZ(-82.8775 40.8418 1020, -82.8755 40.8435 1019)"))
    road.dataProvider().addFeatures([feature])
    given = {"SURVEY_LAYER": str(field / "Mapunits.shp"), "DEM": str(field / "dem-ft.tif"), "UNITS": "ft"}
    processing.run("soilclass:route", {**given, "LINE": road, "OUTPUT": str(tmp_path / "r.gpkg")})
    assert [row["kind"] for row in rows(tmp_path / "r.gpkg", "route_earthworks")] == ["fill", "cut"]
    assert rows(tmp_path / "r.gpkg", "route")[0]["basis"] == "soil survey"
    processing.run("soilclass:borrow", {**given, "USE": "embankment", "OUTPUT": str(tmp_path / "b.gpkg")})
    assert 1011 < rows(tmp_path / "b.gpkg", "borrow_pits")[0]["lowest_ground"] < 1032  # the DEM's range


def drawing(window):
    from qgis.core import QgsCoordinateTransform, QgsPointXY, QgsProject, QgsVectorLayer
    from qgis.PyQt.QtCore import Qt
    from qgis.PyQt.QtTest import QTest

    def layer(name):
        return window.wait(lambda: QgsProject.instance().mapLayersByName(name))[0]

    window.trigger("Open demo site")
    canvas, seen = window.iface.mapCanvas(), {}
    sketches = {
        "Draw a route": (
            [(471230, 4742600), (471500, 4742650), (471700, 4742800), (472150, 4742640)],
            "Route: subgrade",
        ),
        "Draw a borrow pit": ([(471870, 4742690), (472030, 4742690), (471980, 4742500)], "Borrow: usable thickness"),
    }
    for action, (points, result) in sketches.items():
        window.trigger(action)
        window.click_map(QgsPointXY(471400, 4742500))
        QTest.keyClick(canvas, Qt.Key.Key_Backspace)
        for point in points:
            window.click_map(QgsPointXY(*point))
        QTest.mouseClick(canvas.viewport(), Qt.MouseButton.RightButton)
        dialog = window.shown("AlgorithmDialog")
        window.press(dialog, "Run")
        seen[result] = [layer(result).renderer().type(), layer(result).featureCount()]
        dialog.close()
        window.wait()
        window.shot(action)
    seen["results viewer"] = window.visible("ResultsDock") is not None
    lines = QgsVectorLayer(f"{window.folder}/qgis/profiles/default/soilclass/demo/data/section.geojson")
    to_map = QgsCoordinateTransform(lines.crs(), canvas.mapSettings().destinationCrs(), QgsProject.instance())
    window.trigger("Draw a cross-section")
    for point in next(lines.getFeatures()).geometry().asPolyline():
        window.click_map(to_map.transform(point))
    QTest.mouseClick(canvas.viewport(), Qt.MouseButton.RightButton)
    view, seen["left out"] = window.shown("SectionView"), []
    for width in (1380, 1000):
        view.resize(width, 828)
        window.wait(lambda: not view.editor._timer.isActive())
        seen["left out"].append(view.left_out.text())
    view.close()
    seen["vertices"] = len(next(layer("Routes").getFeatures()).geometry().asPolyline())
    seen["volume"] = next(layer("Borrow: pits").getFeatures())["volume_m3"]
    seen["said"] = [message for message in window.messages if "right-click" not in message]
    return seen


def test_a_route_and_a_pit_drawn_on_the_map_come_back_as_styled_layers(tmp_path):
    seen = in_qgis(drawing, tmp_path, unimportable=OPTIONAL, quit_properly=True)
    demo = tmp_path / "qgis" / "profiles" / "default" / "soilclass" / "demo"
    assert seen["said"] == [f"Wrote {demo}/site-{command}.pdf" for command in ("route", "borrow")]
    assert not seen["results viewer"]
    assert seen["left out"][0] == ""  # the demo's section has room for every boring, and a small window says which not
    assert "B-9" in seen["left out"][1]
    assert (demo / "site-route.gpkg").exists()
    assert (seen["vertices"], seen["volume"] > 0) == (4, True)
    for renderer, count in (seen["Route: subgrade"], seen["Borrow: usable thickness"]):
        assert (renderer != "singleSymbol", count > 1) == (True, True)
