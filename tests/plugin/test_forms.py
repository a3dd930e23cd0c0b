"""QGIS's own forms on a site, worked with real keys in the real window: with the plugin, and without it."""

import pytest

from soilclass_core.base.feedback import Feedback
from soilclass_core.gis.standalone import StandaloneBackend
from soilclass_core.operations.site import save_new_site
from soilclass_core.site.model import Site
from soilclass_core.site.records import Borehole, Sample, SiteInfo, Stratum
from support.window import in_qgis


def use_the_forms(window):
    import qgis.utils
    from qgis.core import QgsPointXY, QgsProcessingUtils
    from qgis.PyQt.QtCore import Qt
    from qgis.PyQt.QtWidgets import QApplication, QLabel, QLineEdit, QTabBar, QToolButton, QTreeView

    from soilclass.plugin.editing.table import unsaved_edits
    from soilclass.plugin.features import plain_row
    from soilclass.plugin.processing_dialog import close_algorithm
    from soilclass.plugin.sites import current_site

    iface, keys, seen = window.iface, window.keys, {}
    qgis.utils.plugins["soilclass"].menu.open(window.folder / "site.gpkg")
    layers = current_site(iface).layers
    (undo,) = [each for each in iface.editMenu().actions() if each.objectName() == "mActionUndo"]

    def cells(table, *names):
        QApplication.processEvents()
        edits = unsaved_edits(layers[table])
        rows = edits.over(map(plain_row, layers[table].dataProvider().getFeatures()))
        return [[row.get(name) for name in names] for row in rows]

    def open_form(table, *tabs):
        layers[table].startEditing()
        form = iface.getFeatureForm(layers[table], layers[table].getFeature(1))
        form.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        form.show()
        form.resize(1000, 900)
        window.activate(form)
        for tab in tabs:
            window.click(form, tab)
            window.wait(lambda: True)
        return form

    def type_in(form, name, text):
        boxes = [each for each in form.findChildren(QLineEdit) if each.objectName() in (name, f"{name}_typed")]
        window.click(next(each for each in boxes if each.isVisible()))
        keys(text)

    form = open_form("boreholes", "Samples", "Laboratory")
    type_in(form, "ll", "{Ctrl+A}55\t")
    window.shot("1-limits", form)
    seen["typed over"] = cells("samples", "ll", "pi", "uscs")
    window.click(form, "Cancel")
    seen["cancelled"] = cells("samples", "ll", "pi", "uscs"), len(iface.editableLayers(True))
    form = open_form("boreholes", "Samples", "Laboratory")
    type_in(form, "ll", "{Ctrl+A}55\t")
    window.click(form, "OK")
    seen["undo"] = [iface.activeLayer().name(), undo.isEnabled()]
    for _ in range(layers["boreholes"].undoStack().count()):
        undo.trigger()
    seen["undone"] = cells("samples", "ll", "pi", "uscs")

    form = open_form("samples", "Laboratory")
    type_in(form, "ll", "{Ctrl+A}NP\t")
    type_in(form, "unit_weight", "120\t")
    seen["labels"] = [label.text() for label in form.findChildren(QLabel) if label.text().startswith("Bulk")]
    window.shot("2-units", form)
    window.click(form, "OK")
    current_site(iface).session.save(stop_editing=False)
    seen["NP and pcf"] = cells("samples", "nonplastic", "ll", "pl", "pi", "uscs", "unit_weight")

    table = iface.showAttributeTable(layers["strata"])
    window.activate(table.window())
    window.shown("QgsAttributeTableView").setFocus()
    QApplication.clipboard().setText("Boring\tTop\tBase\tDescription\r\nB-1\t5\t9\tSand\r\n")
    keys("{Ctrl+V}")
    seen["pasted"] = cells("strata", "borehole_id", "top", "base", "description")
    table.close()

    window.trigger("Write an empty workbook")
    dialog = window.activate(window.shown("AlgorithmDialog"))
    seen["workbook"] = dialog.createProcessingParameters()["OUTPUT"], QgsProcessingUtils.tempFolder()

    def look_at_the_list(picker):
        window.wait(lambda: True)
        lists = [each for each in picker.findChildren(QTreeView) if each.isVisible()]
        seen["CRS list"] = bool(lists) and all(each.isEnabled() for each in lists)
        window.shot("3-crs", picker)
        if picker.isWindow():
            picker.reject()

    window.on_dialog(
        look_at_the_list,
        lambda: window.visible("QgsProjectionSelectionDialog") or window.visible("QgsCrsSelectionWidget"),
    )
    buttons = [
        each for each in dialog.findChildren(QToolButton) if each.parent().inherits("QgsProjectionSelectionWidget")
    ]
    window.click(buttons[0])
    window.wait(lambda: "CRS list" in seen, 20)
    close_algorithm(dialog)

    iface.setActiveLayer(layers["boreholes"])
    iface.actionAddFeature().trigger()
    window.click_map(QgsPointXY(12200010, 3470010))
    form = window.activate(window.shown("QgsAttributeDialog"))
    bar = form.findChild(QTabBar)
    seen["tabs of a new boring"] = [bar.tabText(index) for index in range(bar.count())]
    window.click(form, "OK")
    window.wait()
    with current_site(iface).session.step("Add a stratum"):
        current_site(iface).session.tables["strata"].add({"borehole_id": "B-2", "top": 0.0, "base": 3.0})
    form = iface.getFeatureForm(layers["boreholes"], next(layers["boreholes"].getFeatures("borehole_id = 'B-2'")))
    type_in(window.activate(form), "borehole_id", "{Ctrl+A}TP-1")
    window.click(form, "OK")
    seen["renamed"] = sorted(cells("strata", "borehole_id"))

    window.wait(lambda: True)  # for the closed forms to go
    qgis.utils.plugins["soilclass"].unload()
    form = open_form("strata")
    type_in(form, "description", "Brown clay\tCL\t\tTill")
    window.shot("4-without-the-plugin", form)
    window.click(form, "OK")
    seen["tabbed"] = [row for row in cells("strata", "description", "logged_uscs", "legend", "geology") if row[3]]
    return seen


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    folder, hole = tmp_path_factory.mktemp("forms"), {"borehole_id": "B-1"}
    site = Site(
        SiteInfo(name="Forms", units="ft"),
        "EPSG:2284",
        boreholes=(Borehole(**hole, x=12200000, y=3470000, total_depth=9),),
        strata=(Stratum(**hole, top=0, base=5),),
        samples=(Sample(**hole, sample_id="S-1", top=1, base=2.5, gravel=0, sand=10, fines=90, ll=32, pl=16, pi=16),),
    )
    save_new_site(folder / "site.gpkg", site, StandaloneBackend(), Feedback())
    return in_qgis(use_the_forms, folder)


def test_55_typed_over_32_key_by_key_moves_pi_and_the_class(seen):
    assert seen["typed over"] == [[55, 39, "CH"]]


def test_cancel_undoes_what_was_typed_in_a_tab_of_the_form(seen):
    assert seen["cancelled"] == [[[32, 16, "CL"]], 0]


def test_undo_works_on_a_sample_while_the_boreholes_are_the_active_layer(seen):
    assert (seen["undo"], seen["undone"]) == (["boreholes", True], [[32, 16, "CL"]])


def test_a_new_boring_has_no_rows_until_it_exists_and_then_they_follow_its_id(seen):
    assert "Strata" not in seen["tabs of a new boring"]
    assert seen["renamed"] == [["B-1"], ["B-1"], ["TP-1"]]


def test_np_is_taken_as_a_limit_and_a_site_in_feet_takes_pcf(seen):
    assert seen["NP and pcf"] == [[True, None, None, None, "ML", pytest.approx(18.85, abs=0.005)]]
    assert seen["labels"][0] == "Bulk unit weight (pcf)"


def test_without_the_plugin_tab_leaves_the_description_and_no_null_is_saved(seen):
    assert seen["tabbed"] == [["Brown clay", "CL", None, "Till"]]


def test_rows_from_a_spreadsheet_are_pasted_into_an_attribute_table(seen):
    assert ["B-1", 5, 9, "Sand"] in seen["pasted"]


def test_the_empty_workbook_is_not_proposed_in_a_temporary_folder_and_the_crs_list_opens_enabled(seen):
    proposed, temporary = seen["workbook"]
    assert proposed.endswith("site-workbook.xlsx")
    assert not proposed.startswith(temporary)
    assert seen["CRS list"]
