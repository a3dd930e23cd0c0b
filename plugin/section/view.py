"""The window of a site's cross-sections."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from qgis.PyQt.QtCore import QEvent, QSize, Qt, QTimer
from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QFileDialog,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QMainWindow,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from ...soilclass_core.analyse.alignment import station_label
from ...soilclass_core.analyse.section.corridor import listed
from ...soilclass_core.analyse.section.outlines import Outline, Ring
from ...soilclass_core.base.errors import SoilclassError
from ...soilclass_core.base.output import file_stems
from ...soilclass_core.classify.systems.symbols import material_label
from ...soilclass_core.layout.scales import figure
from ...soilclass_core.operations.recon import output_paths
from ...soilclass_core.operations.saved_section import read_sections
from ...soilclass_core.operations.section import SUFFIXES, write_files
from ...soilclass_core.site.job import SectionLine
from ...soilclass_core.site.materials import GROUPS, Material, legend_order
from ..connections import Connections
from ..gdal_backend import GdalBackend
from ..icons import icon
from ..notices import notices
from ..sites import SiteLayers
from ..tasks import Job
from .document import SectionDocument
from .editor import SectionEditor
from .options import OptionsBar
from .reshaping import relabelled, with_bed, without_bed

_HINT = "Drag a contact to move it, or with Shift to move all of it. Click a bed to change it. Edits are saved at once."
_DRAWING = "Click each corner of the new bed; right-click to finish."
_MATERIALS = (*GROUPS, *(material.value for material in Material if material is not Material.UNLOGGED))


class SectionView(QMainWindow):
    def __init__(self, layers: SiteLayers, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setObjectName("SoilclassSectionView")
        self.layers = layers
        self.document: SectionDocument | None = None
        self.editor, self.options = SectionEditor(), OptionsBar()
        self.lines, self.material = QComboBox(), QComboBox()
        self.name = QLineEdit(placeholderText="Name of the bed", maximumWidth=220)
        self.notice = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.checked = QPushButton("I have checked the beds")
        self.left_out = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.left_out.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._place = QLabel()
        self._lines: Sequence[SectionLine] = ()
        self._is_stale = False
        self._timer = QTimer(self, singleShot=True, interval=300, timeout=self._reload)
        self._lay_out()
        self.lines.activated.connect(lambda index: self.show_line(self._lines[index].fid))
        self.options.changed.connect(lambda options: self._act(lambda document: document.set_options(options)))
        self.editor.chosen.connect(self._show_selected)
        self.editor.reshaped.connect(self._edit)
        self.editor.outlined.connect(self._add)
        self.editor.pointed.connect(self._show_place)
        self.editor.drawn.connect(self._show_left_out)
        self.name.editingFinished.connect(self._relabel)
        self.material.activated.connect(self._relabel)
        self.checked.clicked.connect(lambda: self._act(lambda document: document.edit(document.beds, checked=True)))
        self._connections = Connections()
        self._connections.add(layers.changed, self._site_changed)
        self._connections.add(layers.closed, self.dispose)
        self.resize(parent.size() * 0.92 if parent else QSize(1280, 760))

    def show_line(self, fid: int | None = None) -> None:
        """The section line with this feature id; or else the one shown before, or the first."""
        self._lines = read_sections(self.layers.path, GdalBackend()).section_lines
        if not self._lines:
            raise SoilclassError("The site has no section line yet: use Draw a cross-section.")
        wanted = fid or (self.document.line.fid if self.document else None)
        line = next((each for each in self._lines if each.fid == wanted), self._lines[0])
        is_other = self.document is None or self.document.line.fid != line.fid
        if is_other:
            self.document = SectionDocument(self.layers, line)
            self.editor.select(None)
        self.lines.clear()
        self.lines.addItems([each.name or f"Line {each.fid}" for each in self._lines])
        self.lines.setCurrentIndex(self._lines.index(line))
        self.setWindowTitle(f"{self.lines.currentText()}: cross-section of {self.layers.path.stem}")
        self._is_stale = False
        self._act(SectionDocument.load, afresh=is_other)

    def dispose(self) -> None:
        self._connections.clear()
        self._timer.stop()
        self.document = None
        self.close()
        self.deleteLater()

    def changeEvent(self, event: Any) -> None:
        """Lines may have been edited on the map meanwhile."""
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow() and self.document:
            self._timer.start()

    def _lay_out(self) -> None:
        bar = self.addToolBar("Section")
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)

        def add(text: str, picture: str, slot: Callable[[], object], keys: Any = None) -> Any:
            action = bar.addAction(icon(picture), text)
            action.triggered.connect(lambda: slot())
            if keys is not None:
                action.setShortcut(QKeySequence(keys))
            return action

        keys = QKeySequence.StandardKey
        self.lines.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        bar.addWidget(self.lines)
        self._undo = add("Undo", "mActionUndo", partial(self._act, SectionDocument.undo), keys.Undo)
        self._redo = add("Redo", "mActionRedo", partial(self._act, SectionDocument.redo), keys.Redo)
        self._again = add("Start again", "mActionRefresh", partial(self._edit, None))
        self._again.setToolTip("Drop the edits, and interpret the borings by rule")
        self._need_section = [
            add("Whole line", "mActionZoomFullExtent", self.editor.fit),
            add("Print…", "mActionFilePrint", partial(self._write, "PDF (*.pdf);;HTML (*.html)", ".pdf"), keys.Print),
            add("Export…", "mActionFileSaveAs", partial(self._write, "DXF (*.dxf);;GeoPackage (*.gpkg)", ".dxf")),
        ]
        self.addToolBarBreak()
        bar = self.addToolBar("Beds")
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._adding = add("Add bed", "mActionCapturePolygon", lambda: self._set_drawing(self._adding.isChecked()))
        self._adding.setCheckable(True)
        self._need_section.append(self._adding)
        remove = add("Remove bed", "mActionDeleteSelected", partial(self._remove, blank=False), keys.Delete)
        remove.setToolTip("Give its place to the neighbour that it touches most")
        self._need_bed = [remove, add("Leave blank", "mActionDeleteRing", partial(self._remove, blank=True)), self.name]
        bar.addWidget(self.material)
        bar.addWidget(self.name)
        body, row = QWidget(), QHBoxLayout()
        self.notice.setStyleSheet("background: #fff3c4; color: black; padding: 4px")
        row.addWidget(self.notice, 1)
        row.addWidget(self.checked)
        column = QVBoxLayout(body)
        column.addLayout(row)
        column.addWidget(self.editor, 1)
        column.addWidget(self.left_out)
        column.addWidget(self.options)
        self.setCentralWidget(body)
        self.statusBar().addPermanentWidget(self._place)

    def _site_changed(self) -> None:
        self._is_stale = True
        if self.isVisible():
            self._timer.start()

    def _reload(self) -> None:
        try:
            lines = read_sections(self.layers.path, GdalBackend()).section_lines
            if self._is_stale or list(map(_identity, lines)) != list(map(_identity, self._lines)):
                self.show_line()
        except SoilclassError as error:
            self._say(str(error))

    def _act(self, change: Callable[[SectionDocument], None], *, afresh: bool = False) -> None:
        """Make a change, and show the section as it then is, or why there is none."""
        if (document := self.document) is None:
            return
        problems = []
        try:
            change(document)
        except SoilclassError as error:
            problems.append(str(error))
        try:
            self.options.show_options(document.options, document.sheets, is_edited=document.is_edited)
            self.editor.show_sheets(document.sheets, afresh=afresh)
        except SoilclassError as error:
            problems.append(str(error))
            self.editor.show_sheets(None)
        sheets = self.editor.sheets
        self.editor.beds = document.beds if sheets else ()
        changes = sheets.interpretation.changes if sheets and sheets.interpretation else ""
        self._say(" ".join([*dict.fromkeys(problems), changes]).strip())
        self.checked.setVisible(bool(changes))
        self._undo.setEnabled(bool(document.done))
        self._redo.setEnabled(bool(document.undone))
        self._again.setEnabled(document.is_edited)
        for action in self._need_section:
            action.setEnabled(sheets is not None)
        self._set_drawing(False)
        self._show_selected()

    def _say(self, text: str) -> None:
        self.notice.setText(text)
        self.notice.setVisible(bool(text))

    def _edit(self, beds: Sequence[Outline] | None) -> None:
        self._act(lambda document: document.edit(beds))

    def _set_drawing(self, is_drawing: bool) -> None:
        self._adding.setChecked(is_drawing)
        self.editor.set_drawing(is_drawing)
        self.statusBar().showMessage(_DRAWING if is_drawing else _HINT)
        if is_drawing:
            self.editor.select(None)

    def _add(self, ring: Ring | None) -> None:
        if ring is None:
            self._set_drawing(False)
            return
        material, before = self.material.currentData(), self.editor.beds
        self._act(lambda document: document.edit(with_bed(document.beds, ring, material)))
        if self.editor.beds is not before and self.editor.beds:
            station = sum((new := self.editor.beds[-1]).extent) / 2
            self.editor.select((station, sum(new.levels_at(station)[0]) / 2))
            self.name.setFocus()

    def _remove(self, *, blank: bool) -> None:
        if bed := self.editor.selected:
            self.editor.select(None)
            self._edit(without_bed(self.editor.beds, bed, blank=blank))

    def _relabel(self, *_: Any) -> None:
        bed, material, name = self.editor.selected, self.material.currentData(), self.name.text().strip() or None
        if bed and (material, name) != (bed.material, bed.name):
            self._edit(relabelled(self.editor.beds, bed, material, name))

    def _show_selected(self) -> None:
        """With no bed selected, the material is that of the next one to be added."""
        bed = self.editor.selected
        current = bed.material if bed else self.material.currentData() or _MATERIALS[0]
        self.material.clear()
        for material in sorted({*_MATERIALS, current, *(each.material for each in self.editor.beds)}, key=legend_order):
            self.material.addItem(material_label(material), material)
        self.material.setCurrentIndex(self.material.findData(current))
        self.name.setText(bed.name if bed and bed.name else "")
        for widget in self._need_bed:
            widget.setEnabled(bed is not None)

    def _show_left_out(self, names: Sequence[str]) -> None:
        self.left_out.setText(f"Turn the wheel to zoom in. No room here for {listed(names, 10)}." if names else "")

    def _show_place(self, station: float, level: float) -> None:
        if sheets := self.editor.sheets:
            section = sheets.section
            height = f"depth {figure(-level)}" if section.by_depth else f"elevation {figure(level)}"
            self._place.setText(f"Station {station_label(station, section.unit)}, {height} {section.unit}")

    def _write(self, kinds: str, suffix: str) -> None:
        if (sheets := self.editor.sheets) is None:
            return
        site, name = self.layers.path, sheets.section.line.name
        usual = site.with_name(f"{site.stem}-{file_stems([name])[name]}{suffix}")
        chosen, _ = QFileDialog.getSaveFileName(self, "Save the cross-section", str(usual), kinds)
        if not chosen:
            return
        try:
            paths = output_paths(chosen if Path(chosen).suffix else chosen + suffix, "section", [site], SUFFIXES)
        except SoilclassError as error:
            self._say(str(error))
            return
        Job(f"Writing {paths[0].name}", partial(write_files, [replace(sheets)], paths, GdalBackend()), self._written)

    @staticmethod
    def _written(paths: Sequence[Path]) -> None:
        notices.file_written.emit(str(paths[0]))


def _identity(line: SectionLine) -> tuple[object, ...]:
    return line.fid, line.name, line.wkb
