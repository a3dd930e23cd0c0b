"""The list of an import's files and layers, with the buttons that change it."""

from __future__ import annotations

from functools import partial

from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QFileDialog, QGroupBox, QListWidget, QMenu

from .boxes import button, column, row
from .preview import Input

_FILES = (
    "Site data (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.gpj *.mdb *.accdb *.ags *.AGS *.xml *.diggs *.zip"
    " *.gpkg *.shp *.geojson);;All files (*)"
)


class InputsBox(QGroupBox):
    files_chosen = pyqtSignal(list)
    layer_chosen = pyqtSignal(object)
    removed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__("Files and layers")
        self.inputs: list[Input] = []
        self.names = QListWidget()
        files, layers, remove = button("Add files…"), button("Add layer"), button("Remove")
        files.clicked.connect(self._ask_for_files)
        layers.setMenu(QMenu(layers))
        layers.menu().aboutToShow.connect(partial(self._list_layers, layers.menu()))
        remove.clicked.connect(self._remove)
        column(self, self.names, row(files, layers, remove))

    def add(self, source: Input, name: str) -> None:
        self.inputs.append(source)
        self.names.addItem(name)

    def _ask_for_files(self) -> None:
        self.files_chosen.emit(QFileDialog.getOpenFileNames(self, "Add files", "", _FILES)[0])

    def _list_layers(self, menu: QMenu) -> None:
        menu.clear()
        for layer in sorted(QgsProject.instance().mapLayers().values(), key=lambda each: each.name()):
            if isinstance(layer, QgsVectorLayer):
                menu.addAction(layer.name().replace("&", "&&"), partial(self.layer_chosen.emit, layer))
        if menu.isEmpty():
            menu.addAction("The project has no tables or vector layers").setEnabled(False)

    def _remove(self) -> None:
        if (index := self.names.currentRow()) >= 0:
            self.names.takeItem(index)
            del self.inputs[index]
            self.removed.emit()
