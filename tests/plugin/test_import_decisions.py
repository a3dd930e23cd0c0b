"""The import dialog shows why each column was read as it was, and lets a toss-up be settled."""

from types import SimpleNamespace

import pytest

pytest.importorskip("qgis")

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest

from soilclass.plugin.importing.columns import TARGET, ColumnsView
from soilclass.plugin.importing.dialog import ImportDialog
from support.import_dialog import account
from support.tables import write_files

TOSS_UP = "p,q (m),r (m),s,t\nW7,0,2,clay,K1\nW7,2,5,sand,K1\nW7,5,9,gravel,K1\nW8,0,3,clay,K2\nW8,3,6,sand,K2"


def test_a_toss_up_is_settled_in_the_dialog(project, tmp_path):
    dialog = ImportDialog(SimpleNamespace(mainWindow=lambda: None))
    dialog.show()
    dialog.add_files(write_files(tmp_path, log=TOSS_UP))
    assert "'p' or 't'" in account(dialog) and not dialog.import_button.isEnabled()
    view = dialog.findChild(ColumnsView)
    assert view.cellWidget(1, TARGET).toolTip() == "each base is the next top"
    assert view.columnWidth(TARGET) > view.fontMetrics().horizontalAdvance("(keep as a column of my own)") + 20
    QTest.keyClicks(view.cellWidget(4, TARGET), "B", Qt.KeyboardModifier.NoModifier)
    shown = account(dialog)
    assert shown.startswith("Ready: 2 boreholes, 5 strata") and "K1, K2" in shown
    assert "s was read as description: it holds words for soil or rock" in shown
    dialog.reject()


def test_a_column_for_each_layer_is_shown_and_corrected(project, tmp_path):
    dialog = ImportDialog(SimpleNamespace(mainWindow=lambda: None))
    dialog.show()
    dialog.add_files(write_files(tmp_path, holes="Hole,Peat (m),Clay (m)\nA,1,4\nB,2,3"))
    assert "read as each layer's base" in account(dialog)
    view = dialog.findChild(ColumnsView)
    assert view.cellWidget(1, TARGET).currentData() == "layers.base"
    QTest.keyClick(view.cellWidget(1, TARGET), Qt.Key.Key_Down)
    shown = account(dialog)
    assert shown.startswith("Ready: 2 boreholes, 4 strata") and "each layer's base" not in shown
    assert [view.cellWidget(row, TARGET).currentData() for row in (1, 2)] == ["layers.thickness"] * 2
    dialog.reject()
