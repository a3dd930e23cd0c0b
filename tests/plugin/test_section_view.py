"""A section drawn on the map, and its beds edited with the mouse, in the real QGIS window."""

import pytest

from soilclass_core.operations.section import write_section
from support.pdf import pdf_pages
from support.window import OPTIONAL, in_qgis

BOREHOLES = "borehole_id,x,y,elevation\nA,400020,300000,30\nB,400180,300000,30\n"
STRATA = "borehole_id,top,base,logged_uscs\nA,0,4,CL\nA,4,10,SP\nB,0,4,CL\nB,4,10,SP\n"


def editing(window, path):
    import qgis.utils
    from qgis.core import QgsPointXY, QgsProject, QgsRectangle
    from qgis.PyQt.QtCore import QEvent, QPointF, Qt
    from qgis.PyQt.QtGui import QMouseEvent
    from qgis.PyQt.QtTest import QTest
    from qgis.PyQt.QtWidgets import QApplication, QLineEdit, QToolButton

    left, plain = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    qgis.utils.plugins["soilclass"].menu.open(path)
    window.wait()
    canvas, project, seen = window.iface.mapCanvas(), QgsProject.instance(), {}
    before = {layer.name() for layer in project.mapLayers().values()}
    canvas.setExtent(QgsRectangle(399980, 299950, 400220, 300050))
    window.trigger("Draw a cross-section")
    for x in (400000, 400200):
        window.click_map(QgsPointXY(x, 300000))
    QTest.mouseClick(canvas.viewport(), Qt.MouseButton.RightButton)
    view = window.shown("SectionView")
    editor = view.editor
    window.wait()
    seen["new layers"] = sorted({layer.name() for layer in project.mapLayers().values()} - before)
    origin, corner = editor.pixel((0, 0)), editor.pixel((1, 1))
    seen["exaggeration"] = (origin.y() - corner.y()) / (corner.x() - origin.x())

    def click(*point):
        QTest.mouseClick(editor, left, plain, editor.pixel(point).toPoint())

    def drag(start, end, keys=plain):
        QTest.mousePress(editor, left, keys, editor.pixel(start).toPoint())
        at = QPointF(editor.pixel(end).toPoint())
        QApplication.sendEvent(editor, QMouseEvent(QEvent.Type.MouseMove, at, at, Qt.MouseButton.NoButton, left, keys))
        QTest.mouseRelease(editor, left, keys, at.toPoint())

    def press(text):
        (button,) = [each for each in view.findChildren(QToolButton) if each.text().rstrip("…") == text]
        QTest.mouseClick(button, left)

    def column(station):
        parts = [(top, base, bed) for bed in editor.beds for base, top in bed.levels_at(station)]
        return [[bed.name or bed.material, top, base] for top, base, bed in sorted(parts, key=lambda p: -p[0])]

    def save(button, name):
        def choose(dialog):
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(window.folder / name))
            window.press(dialog, "Save")

        window.on_dialog(choose)
        press(button)
        window.wait(lambda: any(message.endswith(name) for message in window.messages))

    drag((100, 26), (100, 10))
    seen["stopped"] = column(100)
    press("Undo")
    drag((100, 26), (100, 27), Qt.KeyboardModifier.ShiftModifier)
    seen["raised"] = column(30)
    press("Undo")
    seen["is edited after undo"] = view.document.is_edited
    drag((100, 26), (100, 24))
    seen["moved"] = [column(100), column(60)]

    QTest.keyClicks(view.material, "PT")
    for corners in ([(40, 22), (70, 23), (100, 22), (70, 21)], [(120, 22), (140, 23), (160, 22), (140, 21)]):
        press("Add bed")
        for point in corners:
            click(*point)
        QTest.mouseClick(editor, Qt.MouseButton.RightButton)
    seen["added"] = column(140)
    press("Remove bed")
    seen["removed"] = column(140)
    click(70, 22)
    QTest.keyClicks(view.name, "Buried peat <1>")
    QTest.keyClick(view.name, Qt.Key.Key_Return)
    seen["named"] = column(70)
    window.shot("section", view)
    save("Print", "edited.pdf")

    boreholes = view.layers.layers["boreholes"]
    boreholes.startEditing()
    boreholes.changeAttributeValue(2, boreholes.fields().indexOf("elevation"), 31.0)
    boreholes.commitChanges()
    seen["notice"] = window.wait(lambda: view.notice.isVisible() and view.notice.text())
    window.shot("changed", view)
    save("Export", "changed.dxf")
    QTest.mouseClick(view.checked, left)
    seen["notice after checking"] = view.notice.isVisible()
    view.close()
    window.trigger("Open a cross-section")
    seen["reopened"] = view.isVisible() and column(70)
    window.shot("map")
    seen["said"] = [message for message in window.messages if "right-click" not in message and "Wrote" not in message]
    return seen


def beds(*rows):
    return [[name, pytest.approx(top, abs=0.1), pytest.approx(base, abs=0.1)] for name, top, base in rows]


def test_a_drawn_section_is_saved_edited_with_the_mouse_and_printed_as_edited(cli, tmp_path):
    (tmp_path / "boreholes.csv").write_text(BOREHOLES)
    (tmp_path / "strata.csv").write_text(STRATA)
    site = tmp_path / "site.gpkg"
    assert cli("import", *sorted(tmp_path.glob("*.csv")), "-o", site, "--crs", "EPSG:27700", "--units", "m")[0] == 0
    seen = in_qgis(editing, tmp_path, site, unimportable=OPTIONAL, quit_properly=True)

    assert (seen["new layers"], seen["said"]) == (["Section lines"], [])
    assert seen["stopped"] == beds(("CL", 30, 20), ("SP", 20, 20))
    assert (seen["raised"], seen["is edited after undo"]) == (beds(("CL", 30, 27), ("SP", 27, 20)), False)
    assert seen["moved"] == [beds(("CL", 30, 24), ("SP", 24, 20)), beds(("CL", 30, 25), ("SP", 25, 20))]
    assert seen["added"] == beds(("CL", 30, 25), ("SP", 25, 23), ("PT", 23, 21), ("SP", 21, 20))
    assert seen["removed"] == beds(("CL", 30, 25), ("SP", 25, 20))
    named = beds(("CL", 30, 24.75), ("SP", 24.75, 23), ("Buried peat <1>", 23, 21), ("SP", 21, 20))
    assert seen["named"] == seen["reopened"] == named
    (page,) = pdf_pages(tmp_path / "edited.pdf")
    assert f"vertical exaggeration {seen['exaggeration']:.4g}×" in page
    assert "Buried peat <1>" in page
    assert "OUT OF DATE" not in page

    changed = "The borings have changed since these beds were edited (changed: B)."
    assert (seen["notice"], seen["notice after checking"]) == (changed, False)
    drawing = (tmp_path / "changed.dxf").read_text(encoding="cp1252")
    assert all(text in drawing for text in (changed, "Buried peat <1>", "INTERPRETED-PT"))
    write_section(site, tmp_path / "again.pdf")
    assert "Buried peat <1>" in pdf_pages(tmp_path / "again.pdf")[0]
