"""The log dock, and a log in the layout designer, in the real window."""

import pytest

from support.pdf import pdf_pages
from support.sites import site_file
from support.window import in_qgis


def use_the_dock(window, source):
    import shutil

    from qgis.core import QgsFeature, QgsLayoutExporter
    from qgis.PyQt.QtCore import Qt
    from qgis.PyQt.QtTest import QTest

    from soilclass.plugin.log_item import LogItem
    from soilclass.plugin.sites import current_site

    iface, seen = window.iface, {}
    layer = iface.addVectorLayer(f"{shutil.copy(source, window.folder)}|layername=boreholes", "by hand", "ogr")
    window.trigger("Boring log panel")
    dock, site = window.shown("LogDock"), current_site(iface)

    QTest.keyClicks(dock.borings.lineEdit(), "a", Qt.KeyboardModifier.ControlModifier)
    QTest.keyClicks(dock.borings.lineEdit(), "gc-4")
    matches = dock.borings.completer().completionModel()
    seen["found"] = [matches.index(row, 0).data() for row in range(matches.rowCount())]
    dock.borings.completer().popup().hide()

    layer.selectByExpression("borehole_id = 'B-4'")
    seen["selected"] = dock.log.hole.borehole_id
    first = dock.view.svg
    window.press(dock, "Next sheet")
    seen["paging"] = dock.paging.text(), len(dock.log.sheets), dock.view.svg != first
    scales = [dock.view.transform().m11()]
    for button in ("Zoom in", "Fit the width"):
        window.press(dock, button)
        scales.append(dock.view.transform().m11())
    seen["zoom"] = [scale / scales[0] for scale in scales]

    samples = site.layers["samples"]
    sample = next(each for each in dock.log.hole.samples if each.ll and each.fines and each.fines > 50)
    dock.tabs.setCurrentIndex(1)
    dock.samples.list.setCurrentItem(dock.samples.list.topLevelItem(dock.log.hole.samples.index(sample)))
    chart = dock.samples.chart.svg
    samples.startEditing()
    for name, value in {"ll": 70.0, "pl": 50.0, "pi": 20.0}.items():
        samples.changeAttributeValue(sample.fid, samples.fields().indexOf(name), value)
    window.wait()
    window.shot("sample", dock)
    seen["reasons"] = dock.samples.reasons.toPlainText()
    seen["chart moved"] = dock.samples.chart.svg != chart
    dock.tabs.setCurrentIndex(2)
    seen["stratum"] = dock.strata.reason.toPlainText()
    strata, depth = site.layers["strata"], dock.log.hole.depth
    strata.startEditing()
    row = QgsFeature(strata.fields())
    for name, value in {"borehole_id": "B-4", "top": depth - 0.01, "base": depth, "description": "PEAT"}.items():
        row[name] = value
    strata.addFeature(row)
    window.wait()
    dock.strata.list.setFocus()
    QTest.keyClick(dock.strata.list, Qt.Key.Key_End)
    seen["likely"] = dock.strata.reason.toPlainText()
    window.shot("strata", dock)
    seen["page after an edit"] = dock.page
    dock.tabs.setCurrentIndex(0)

    layer.changeAttributeValue(dock.log.hole.borehole.fid, layer.fields().indexOf("borehole_id"), "Renamed")
    window.wait()
    seen["renamed"] = dock.borings.currentText()
    dock.export(window.folder / "one.pdf")
    window.wait(lambda: any("one.pdf" in message for message in window.messages))

    window.press(dock, "Place this sheet in a print layout")
    (designer,) = iface.openLayoutDesigners()
    designer.layout().setSelectedItem(next(item for item in designer.layout().items() if isinstance(item, LogItem)))
    designer.showItemOptions(designer.layout().selectedLayoutItems()[0])
    seen["panel"] = window.shown("LogItemWidget").borings.currentText()
    window.shot("placed", designer.window())
    QgsLayoutExporter(designer.layout()).exportToPdf("placed.pdf", QgsLayoutExporter.PdfExportSettings())
    designer.close()

    site.session.discard()
    iface.newProject(False)
    window.wait()
    seen["empty"] = dock.status.text(), dock.view.svg
    return seen


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("dock")


@pytest.fixture(scope="module")
def seen(folder):
    return in_qgis(use_the_dock, folder, site_file("tables/virginia-beach.xlsx"))


def test_the_list_is_searched_by_any_part_of_an_id_and_follows_the_selection(seen):
    assert (seen["found"], seen["selected"]) == (["EGC-401", "EGC-402"], "B-4")


def test_paging_and_zoom(seen):
    label, count, redrawn = seen["paging"]
    assert (label, redrawn) == (f"Sheet 2 of {count}", True)
    assert seen["zoom"] == pytest.approx([1, 1.25, 1])


def test_an_unsaved_edit_changes_the_reasons_and_the_chart_and_keeps_the_place(seen):
    assert ": MH, " in seen["reasons"]  # PI 20 is under the A-line's 36.5
    assert "A-line (36.5)" in seen["reasons"]
    assert (seen["chart moved"], seen["page after an edit"], seen["renamed"]) == (True, 1, "Renamed")


def test_the_strata_tab_gives_the_reason_for_a_likely_group(seen):
    assert "derived from" in seen["stratum"]
    assert "described as peat" in seen["likely"]


def test_the_export_has_every_sheet_with_the_unsaved_edits(seen, folder):
    assert ["Renamed" in page for page in pdf_pages(folder / "one.pdf")] == [True] * seen["paging"][1]


def test_the_sheet_on_show_goes_into_a_layout(seen, folder):
    assert seen["panel"] == "Renamed"
    assert "Sheet 1 of" in pdf_pages(folder / "placed.pdf")[0]


def test_the_dock_empties_with_the_project(seen):
    assert seen["empty"][0].startswith("No site is open")
    assert seen["empty"][1] == ""
