"""A site's forms in a QGIS that has no plugin, worked with real keys: from the site file, and from a saved project."""

import shutil

import pytest
from qgis.core import QgsProject

from soilclass.plugin.gdal_backend import GdalBackend
from soilclass.plugin.sites import close_sites, load_site
from soilclass.soilclass_core.base.feedback import Feedback
from soilclass.soilclass_core.operations.logs import log_printer
from soilclass.soilclass_core.operations.site import open_site, save_new_site
from soilclass.soilclass_core.site.model import Site
from soilclass.soilclass_core.site.records import Borehole, Sample, SiteInfo, Stratum
from support.editing import cells, change
from support.window import in_qgis

PCF, TSF = 0.45359237 * 9.80665 / 0.3048**3 / 1000, 2000 * 0.45359237 * 9.80665 / 0.3048**2 / 1000


def use_the_forms(window):
    from qgis.core import NULL, QgsProject
    from qgis.gui import QgsDualView
    from qgis.PyQt import sip
    from qgis.PyQt.QtGui import QClipboard
    from qgis.PyQt.QtWidgets import (
        QApplication,
        QComboBox,
        QLabel,
        QLineEdit,
        QListView,
        QPushButton,
        QTabBar,
        QTableView,
    )

    iface, keys, seen = window.iface, window.keys, {}
    (undo,) = [each for each in iface.editMenu().actions() if each.objectName() == "mActionUndo"]
    holes, samples = (
        iface.addVectorLayer(f"{window.folder}/site.gpkg|layername={name}", name, "ogr")
        for name in ("boreholes", "samples")
    )

    def row(*names, fid=1):
        values = [samples.getFeature(fid)[name] for name in names]
        return [None if value == NULL else float(value) if str(value)[0].isdigit() else value for value in values]

    def open_form(layer, *tabs, fid=1):
        layer.startEditing()
        form = iface.getFeatureForm(layer, layer.getFeature(fid))
        window.activate(form)
        for tab in tabs:
            window.click(form, tab)
        return form

    def type_in(form, name, text):
        window.click(next(box for box in form.findChildren(QLineEdit, name) if box.isVisible()))
        keys(text)
        if suggestions := QApplication.activePopupWidget():
            suggestions.close()

    def is_taken(form):
        window.click(form, "OK")
        return not form.isVisible()

    def tabs_of(form):
        bar = form.findChild(QTabBar)
        titles = [bar.tabText(index) for index in range(bar.count())]
        form.reject()
        return titles

    def paste(text):
        for mode in (QClipboard.Mode.Clipboard, QClipboard.Mode.Selection):  # on Linux, QGIS reads the second
            QApplication.clipboard().setText(text, mode)
        grid.setFocus()
        window.activate(table.window())
        keys("{Ctrl+V}")

    form = open_form(samples, "Laboratory")
    type_in(form, "ll", "{Ctrl+A}55")
    window.click(form, "Cancel")
    seen["cancelled"] = row("ll", "pi", "uscs"), samples.isModified()

    form = open_form(samples, "Laboratory")
    type_in(form, "ll", "{Ctrl+A}55")
    type_in(form, "unit_weight", "120")
    seen["bare number taken"] = is_taken(form)
    type_in(form, "unit_weight", "{End} pcf")
    type_in(form, "unconfined_strength", "2 tsf")
    seen["labels"] = [label.text() for label in form.findChildren(QLabel) if label.text().startswith("Bulk")]
    is_taken(form)
    seen["typed over"] = row("ll", "pi", "uscs", "subgrade", "notes")
    seen["units"] = row("unit_weight", "unconfined_strength", "sample_type")
    seen["tabs of the boring"] = [tabs_of(open_form(holes))]
    seen["undo"] = undo.isEnabled()
    undo.trigger()
    seen["undone"] = row("ll", "pi", "uscs", "unit_weight")
    seen["tabs of the boring"].append(tabs_of(open_form(holes)))

    table = iface.showAttributeTable(samples)
    window.activate(table.window())
    grid = sip.cast(window.shown("QgsAttributeTableView"), QTableView)
    for place, name, text in ((0, "ll", "55"), (1, "moisture", "21"), (2, "unit_weight", "120")):
        grid.setFocus()
        grid.setCurrentIndex(grid.model().index(place, samples.fields().indexOf(name)))
        keys(f"{{F2}}{{Ctrl+A}}{text}")
        if suggestions := QApplication.activePopupWidget():
            suggestions.close()
        keys("\n")
        window.wait(lambda: True)
    seen["in cells"] = [row("ll", "pi", "moisture", "uscs", fid=fid) for fid in (1, 2)]

    paste("Boring\tSample\tTop\nB-1\tS-7\t7\n")
    window.click(window.shown("QgsFixAttributeDialog"), "Discard All")
    seen["rows after a paste out of place"] = samples.featureCount()
    paste("\tB-1\tS-7\t7\t8\n\tB-1\tS-8\t9\t10\n")
    window.wait(lambda: samples.featureCount() == 5, 20)

    sip.cast(window.shown("QgsDualView"), QgsDualView).setView(QgsDualView.ViewMode.AttributeEditor)
    window.wait(lambda: window.visible("QgsFeatureListView") is not None)
    window.wait()
    rows = sip.cast(window.shown("QgsFeatureListView"), QListView)
    window.click(rows.viewport(), at=rows.visualRect(rows.model().index(0, 0)).center())
    window.click(table, "Laboratory")
    type_in(table, "ll", "{Ctrl+A}NP")
    type_in(table, "dry_unit_weight", "102.5 pcf")
    window.click(table, "Visual")
    table.findChild(QComboBox, "organic").setFocus()
    keys("y")
    window.shot("form-view", table.window())
    iface.actionSaveActiveLayerEdits().trigger()
    table.close()
    for layer in (holes, samples):
        layer.rollBack()

    QgsProject.instance().setDirty(False)
    iface.addProject(str(window.folder / "job.qgs"))
    holes, samples = (QgsProject.instance().mapLayersByName(name)[0] for name in ("boreholes", "samples"))
    samples.startEditing()
    form = open_form(holes, "Samples")
    window.wait(lambda: any(box.isVisible() for box in form.findChildren(QLineEdit, "sample_id")), 20)
    window.click(form, "Laboratory")
    type_in(form, "ll", "{Ctrl+A}55")
    seen["said in the tab"] = any(
        "Cancel does not" in each.text() for each in form.findChildren(QLabel) if each.isVisible()
    )
    window.shot("project", form)
    buttons = form.findChildren(QPushButton)
    seen["OK in a project"] = [
        each.isEnabled() for each in buttons if each.text() in ("OK", "&OK") and each.isVisible()
    ]
    window.click(form, "Cancel")
    seen["in a project"] = row("ll", "pi", "uscs")
    iface.setActiveLayer(samples)
    while undo.isEnabled():
        undo.trigger()
    seen["undone in a project"] = row("ll", "pi", "uscs")
    return seen


def new_site(path):
    """S-1 is a lean clay. The limits of S-2 were reported so that they disagree."""
    hole, sizes = {"borehole_id": "B-1"}, {"gravel": 0, "sand": 10, "fines": 90}
    samples = (
        Sample(**hole, sample_id="S-1", top=1, **sizes, ll=32, pl=16, pi=16, sample_type="U100"),
        Sample(**hole, sample_id="S-2", top=3, **sizes, ll=40, pl=20, pi=30),
        Sample(**hole, sample_id="S-3", top=4),
    )
    boreholes, strata = (Borehole(**hole, x=400000, y=4500000, total_depth=12),), (Stratum(**hole, top=0, base=2),)
    site = Site(SiteInfo(name="Forms", units="ft"), "EPSG:32618", boreholes, strata, samples)
    save_new_site(path, site, GdalBackend(), Feedback())
    return path


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("plain")


@pytest.fixture(scope="module")
def seen(folder):
    project = QgsProject.instance()
    load_site(shutil.copy(new_site(folder / "site.gpkg"), folder / "other.gpkg"), project)
    assert project.write(str(folder / "job.qgs"))
    project.clear()
    return in_qgis(use_the_forms, folder, plugin=False)


@pytest.fixture(scope="module")
def saved(seen, folder):
    return open_site(folder / "site.gpkg", backend=GdalBackend())


def test_55_typed_over_32_moves_pi_and_no_old_class_stands(seen):
    *values, notes = seen["typed over"]
    assert values == [55, 39, None, None]
    assert notes.startswith("Edited without Soilclass")
    assert [tabs[-1] for tabs in seen["tabs of the boring"]] == ["Results are out of date", "Results"]


def test_pi_follows_in_a_cell_too_unless_the_laboratory_reported_it_wrongly(seen):
    assert seen["in cells"] == [[55, 39, None, None], [40, 30, 21, None]]


def test_cancel_keeps_nothing_and_one_undo_brings_back_the_limits_and_the_class(seen):
    assert seen["cancelled"] == [[32, 16, "CL"], False]
    assert (seen["undo"], seen["undone"]) == (True, [32, 16, "CL", None])


def test_np_and_yes_are_saved_from_a_form_that_saves_at_each_key(saved):
    first = saved.holes[0].samples[0]
    assert (first.nonplastic, first.ll or None, first.pl, first.pi, first.organic) == (True, None, None, None, True)
    assert first.dry_unit_weight == pytest.approx(102.5 * PCF, rel=1e-5)


def test_a_site_in_feet_takes_pcf_and_tsf_and_no_bare_number(seen):
    assert seen["units"] == [pytest.approx(120 * PCF, rel=1e-5), pytest.approx(2 * TSF, rel=1e-5), "U100"]
    assert not seen["bare number taken"]
    assert seen["labels"][0].startswith("Bulk unit weight: 120 pcf")


def test_a_bare_120_that_a_cell_let_through_does_not_print_as_764_pcf(saved):
    printed = " ".join(text.text for sheet in log_printer(saved).sheets(saved.holes[0]) for text in sheet.texts)
    assert ("120?" in printed, "764" in printed) == (True, False)


def test_rows_in_the_tables_order_are_pasted_and_others_are_stopped(seen, saved):
    assert seen["rows after a paste out of place"] == 3
    assert [(s.sample_id, s.top, s.base) for s in saved.holes[0].samples[3:]] == [("S-7", 7, 8), ("S-8", 9, 10)]


def test_a_saved_project_has_these_forms_and_its_tabs_say_what_cancel_leaves(seen):
    assert (seen["in a project"], seen["said in the tab"]) == ([55, 39, None], True)
    assert seen["OK in a project"] == [True]
    assert seen["undone in a project"] == [32, 16, "CL"]


def test_the_plugin_takes_the_expressions_off_and_leaves_them_when_it_goes(seen, folder, project):
    assert project.read(str(folder / "job.qgs"))
    samples, first = load_site(folder / "other.gpkg").layers["samples"], {"sample_id": "S-1"}
    assert len(project.relationManager().relations()) == 10
    assert not any(field.defaultValueDefinition().applyOnUpdate() for field in samples.fields())
    change(samples, first, ll=55)
    assert cells(samples, "uscs", **first) == ["CH"]
    close_sites()
    change(samples, first, ll=60)
    assert (cells(samples, "pi", **first), cells(samples, "uscs", **first)) == ([44], [None])
    for layer in project.mapLayers().values():
        layer.rollBack()
