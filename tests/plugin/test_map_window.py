"""The map panel in the real window, and the same site afterwards in a QGIS that has no plugin."""

import shutil

from qgis.PyQt.QtGui import QImage

from support.sites import site_file
from support.window import OPTIONAL, in_qgis


def use_the_panel(window, path):
    import qgis.utils
    from qgis.PyQt.QtCore import QPoint, Qt
    from qgis.PyQt.QtTest import QTest

    qgis.utils.plugins["soilclass"].menu.open(path)
    panel, canvas = window.shown("MapPanel"), window.iface.mapCanvas()
    seen = {}

    def legend():
        return [item.label() for item in panel.map.layer.renderer().legendSymbolItems()]

    window.press(panel, "Depth to water")
    seen["water"] = legend()[0], panel.kinds.isEnabled()
    window.press(panel, "USCS group")
    panel.kinds.setCurrentText("Poorest in a depth range")
    panel.level.number.setValue(40)
    seen["pushed"] = legend()[1]
    panel.kinds.setCurrentText("Soil at a depth")
    panel.level.slider.setValue(120)
    seen["slid"] = legend()[1]
    panel.polygons.click()
    panel.radius.setValue(250)
    panel.sticks.click()
    window.press(panel, "Move")
    window.wait()

    def place():
        return next(rect for borehole, rect in panel.tool.panels() if borehole.borehole_id == "B-6")

    before, left, plain = place(), Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    grip = before.center().toPoint()
    QTest.mousePress(canvas.viewport(), left, plain, grip)
    QTest.mouseMove(canvas.viewport(), grip + QPoint(10, 60))
    QTest.mouseRelease(canvas.viewport(), left, plain, grip + QPoint(20, 120))
    window.wait()
    seen["dragged"] = place().left() - before.left(), place().top() - before.top()
    window.shot("panel")
    window.trigger("Boring log panel")
    dock = window.shown("LogDock")
    window.press(dock, "Pick a boring on the map")
    window.wait()
    QTest.mouseClick(canvas.viewport(), left, plain, place().center().toPoint())
    seen["clicked"] = dock.log.hole.borehole_id
    QTest.mouseClick(panel.classes_only, left, plain, QPoint(8, panel.classes_only.height() // 2))
    seen["likely"] = panel.map.view.likely
    panel.classes_only.click()
    window.press(panel, "Print the map")
    seen["designers"] = len(window.iface.openLayoutDesigners())
    window.trigger("Add soil symbols to the style library")
    QTest.qWait(1000)  # the view is stored when the user pauses
    window.wait()
    return seen, legend(), window.messages


def photograph(window, path):
    from qgis.core import QgsExpression, QgsPointXY, QgsProject, QgsVectorLayer
    from qgis.utils import plugins

    layers = [QgsVectorLayer(f"{path}|layername={name}", name, "ogr") for name in ("soil_map", "boreholes")]
    for layer in layers:
        QgsProject.instance().addMapLayer(layer)
    canvas = window.iface.mapCanvas()
    window.wait()
    canvas.setCenter(QgsPointXY(layers[1].extent().center()))
    canvas.zoomScale(5000)
    window.wait()
    window.shot("window")
    ours = [function.name() for function in QgsExpression.Functions() if "soilclass" in function.name()]
    labels = [item.label() for item in layers[1].renderer().legendSymbolItems()]
    return window.shot("map", canvas), labels, "soilclass" in plugins or bool(ours)


def test_what_is_chosen_in_the_panel_is_seen_in_a_qgis_without_the_plugin(tmp_path):
    path = shutil.copy(site_file(), tmp_path / "site.gpkg")
    seen, legend, messages = in_qgis(use_the_panel, tmp_path / "with", path, unimportable=OPTIONAL)
    assert seen["water"] == ["Depth to water", False]
    assert seen["pushed"] == "Poorest soil from 40 to 40.1 ft deep"
    assert seen["slid"] == "Soil at 12 ft deep"
    assert [round(pixels / 4) for pixels in seen["dragged"]] == [5, 30]
    assert seen["designers"] == 1
    assert (seen["clicked"], seen["likely"]) == ("B-6", False)
    (ours,) = messages
    assert "style library" in ours

    picture, plain_legend, has_plugin = in_qgis(photograph, tmp_path / "without", path, plugin=False)
    assert not has_plugin and plain_legend == legend
    image = QImage(picture)
    colours = {image.pixelColor(x, y).name() for x in range(image.width()) for y in range(0, image.height(), 2)}
    assert {"#f4948a", "#fbe97a", "#9fd89a", "#96c0ee", "#f9b25c", "#0b57a4"} <= colours  # peat and water: sticks only
