"""The plugin, installed from its zip, in the real QGIS window. A test's folder gets a picture of each step."""

import pytest

from support.paths import REAL_SITES, real_file
from support.pdf import pdf_pages
from support.window import OPTIONAL, in_qgis


def load_use_unload_and_load_again(window):
    import qgis.utils
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
    from qgis.core import QgsApplication, QgsExpression, QgsLayoutExporter, QgsProject
    from qgis.PyQt.QtWidgets import QDockWidget, QToolBar

    def present():
        main = window.iface.mainWindow()
        widgets = main.findChildren(QDockWidget) + main.findChildren(QToolBar)
        return {
            "menu": window.menu() is not None,
            "widgets": sum(widget.objectName().lower().startswith("soilclass") for widget in widgets),
            "provider": QgsApplication.processingRegistry().providerById("soilclass") is not None,
            "functions": any(function.group() == "Soilclass" for function in QgsExpression.Functions()),
        }

    seen = {"loaded": present()}
    window.trigger("Open demo site")
    window.shot("demo")
    (layer,) = QgsProject.instance().mapLayersByName("boreholes")
    seen["in view"] = window.iface.mapCanvas().extent().contains(layer.extent())
    seen["log"] = window.shown("LogDock").log.hole.borehole_id
    algorithm = QgsApplication.processingRegistry().createAlgorithmById("soilclass:map")
    batch = BatchAlgorithmDialog(algorithm, window.iface.mainWindow())
    batch.show()
    table = batch.mainWidget()
    table.addRow()
    for row, name in enumerate(("first", "second")):  # the site is filled in already
        table.tblParameters.cellWidget(row + 1, table.parameter_to_column["OUTPUT"]).setValue(
            f"{window.folder}/{name}.pdf"
        )
    window.shot("batch", batch)
    window.press(batch, "Run")
    window.wait((window.folder / "second.pdf").exists, 40)
    window.wait()
    batch.close()

    window.trigger("Atlas of borings")
    window.run_algorithm("atlas", OUTPUT="")
    (designer,) = window.iface.openLayoutDesigners()
    designer.setAtlasPreviewEnabled(True)
    window.wait()
    window.shot("atlas-layout", designer.window())
    QgsProject.instance().write(str(window.folder / "job.qgz"))

    qgis.utils.unloadPlugin("soilclass")
    window.wait()
    seen["unloaded"] = present()
    layer.startEditing()
    seen["editable without it"] = [each.name() for each in window.iface.editableLayers()]
    layer.rollBack()

    qgis.utils.loadPlugin("soilclass")
    qgis.utils.startPlugin("soilclass")
    window.iface.newProject(False)
    window.iface.addProject(str(window.folder / "job.qgz"))
    window.trigger("Boring log panel")
    seen["reloaded"] = present()
    seen["log of the reopened project"] = window.shown("LogDock").log.hole.borehole_id
    seen["layers"] = len(QgsProject.instance().mapLayers())
    (layout,) = QgsProject.instance().layoutManager().printLayouts()
    layout.atlas().setFilterFeatures(True)
    layout.atlas().setFilterExpression("borehole_id = 'B-7'")
    QgsLayoutExporter.exportToPdf(layout.atlas(), "atlas.pdf", QgsLayoutExporter.PdfExportSettings())
    return seen


def test_it_installs_opens_the_demo_unloads_cleanly_and_loads_again(tmp_path):
    seen = in_qgis(load_use_unload_and_load_again, tmp_path, from_zip=True, quit_properly=True)
    assert seen["loaded"] == seen["reloaded"] == {"menu": True, "widgets": 4, "provider": True, "functions": True}
    assert [len(pdf_pages(tmp_path / name)) for name in ("first.pdf", "second.pdf")] == [1, 1]  # the batch
    assert {"B-7" in page and "Sheet" in page for page in pdf_pages(tmp_path / "atlas.pdf")} == {True}
    assert not any(seen["unloaded"].values())
    assert seen["editable without it"] == ["boreholes"]
    assert (seen["in view"], seen["log"], seen["log of the reopened project"], seen["layers"]) == (
        True,
        "B-1",
        "B-1",
        15,  # twelve tables, and three of the base map
    )


def five_minutes(window, source, crs, units, boring):
    import sys

    from qgis.core import QgsCoordinateReferenceSystem, QgsLayoutExporter, QgsLayoutItemMap, QgsMapRendererSequentialJob
    from qgis.PyQt.QtCore import Qt
    from qgis.PyQt.QtTest import QTest

    from soilclass.plugin.sites import current_site

    iface, seen = window.iface, {}

    def import_it(dialog):
        dialog.output.setFilePath(str(window.folder / "site.gpkg"))
        dialog.options.crs.setCrs(QgsCoordinateReferenceSystem(crs))
        if units:
            box = dialog.options.choices["units"]
            box.setCurrentIndex(box.findData(units))
        dialog.add_files([source])
        window.wait(lambda: not dialog.busy and dialog.import_button.isEnabled())
        window.shot("1-import", dialog)
        dialog.import_button.click()

    window.trigger("Import", import_it)
    window.shot("2-map")

    def look_and_cancel(dialog):
        seen.setdefault("offered", []).append(dialog.output.filePath() if hasattr(dialog, "output") else "a file")
        dialog.reject()

    window.trigger("Update from files", look_and_cancel)
    window.trigger("Import a gINT project", look_and_cancel)
    seen["led below the fill"] = window.shown("MapPanel").kinds.currentText().startswith("Natural")
    layer = current_site(iface).layers["boreholes"]
    seen["in view"] = iface.mapCanvas().extent().contains(layer.extent())
    job = QgsMapRendererSequentialJob(iface.mapCanvas().mapSettings())
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    pixels = memoryview(image.constBits().asstring(image.sizeInBytes())).cast("I")
    seen["colours"] = [f"#{pixel & 0xFFFFFF:06x}" for pixel in set(pixels)]

    dock = window.shown("LogDock")
    dock.borings.lineEdit().clear()
    QTest.keyClicks(dock.borings.lineEdit(), boring)
    QTest.keyClick(dock.borings.lineEdit(), Qt.Key.Key_Return)
    seen["typed"] = dock.log.hole.borehole_id
    dock.show_boring(dock.borings.itemText(0))
    (feature,) = [each for each in layer.getFeatures() if each["borehole_id"] == boring]
    iface.mapCanvas().setCenter(feature.geometry().asPoint())
    iface.mapCanvas().zoomByFactor(0.1)
    window.wait()
    window.press(dock, "Pick a boring on the map")
    window.click_map(feature.geometry().asPoint())
    window.wait()
    seen["picked"] = dock.log.hole.borehole_id
    window.shot("3-log")
    dock.tabs.setCurrentIndex(1)
    window.shot("4-sample")

    window.trigger("Print logs")
    seen["logs"] = window.run_algorithm("5-print-logs")["OUTPUT"]
    window.trigger("Print the map")
    (designer,) = iface.openLayoutDesigners()
    (map_item,) = [item for item in designer.layout().items() if isinstance(item, QgsLayoutItemMap)]
    window.wait()
    window.wait(lambda: not map_item.isDrawing())
    window.shot("6-layout", designer.window())
    QgsLayoutExporter(designer.layout()).exportToPdf(
        str(window.folder / "map.pdf"), QgsLayoutExporter.PdfExportSettings()
    )
    seen["ids"] = [each["borehole_id"] for each in layer.getFeatures()]
    seen["messages"] = window.messages
    seen["imported"] = [name for name in ("geopandas", "pandas", "openpyxl", "weasyprint") if sys.modules.get(name)]
    return seen


@pytest.mark.parametrize(
    ("name", "count", "boring", "colours"),
    [
        ("tables/virginia-beach.xlsx", 115, "EGC-402", {"#f4948a", "#fbe97a", "#9fd89a"}),  # FM 5-410's tints
        ("ags4/portadown.ags", 39, "CBH02", {"#ddd3e0", "#f9b25c"}),  # made ground, and the peat that is under it
    ],
)
def test_five_minutes_from_a_real_file_to_a_printed_map_and_logs_with_qgis_alone(
    tmp_path, name, count, boring, colours
):
    seen = in_qgis(five_minutes, tmp_path, real_file(name), *REAL_SITES[name], boring, unimportable=OPTIONAL)
    assert (len(seen["ids"]), seen["typed"], seen["picked"], seen["imported"]) == (count, boring, boring, [])
    assert colours <= set(seen["colours"])
    assert seen["in view"]
    assert seen["offered"] == [str(tmp_path / "site.gpkg"), "a file"]
    assert seen["led below the fill"] == ("portadown" in name)
    assert seen["logs"] == str(tmp_path / "site-logs.pdf")
    assert any("site-logs.pdf" in message for message in seen["messages"])
    pages = [page.splitlines() for page in pdf_pages(seen["logs"])]
    assert all(any(each in page for page in pages) for each in seen["ids"])
    assert len(pdf_pages(tmp_path / "map.pdf")) == 1
    assert (tmp_path / "map.pdf").stat().st_size > 20_000
