"""The panel that chooses what a site's map shows."""

from __future__ import annotations

import math
from dataclasses import replace
from html import escape
from typing import Any

from qgis.core import QgsMapLayerProxyModel
from qgis.gui import QgsDockWidget, QgsMapLayerComboBox, QgsScrollArea
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QButtonGroup,
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSlider,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from ...soilclass_core.analyse.maps.soil_map import boundary_wkb, usual_radius
from ...soilclass_core.analyse.maps.themes import Theme
from ...soilclass_core.analyse.slices import Slice, SliceKind, is_covered, slice_limits
from ...soilclass_core.base.errors import SoilclassError
from ...soilclass_core.base.feedback import Feedback
from ...soilclass_core.draw.palette import Palette
from ..connections import Connections
from ..features import plain_layer
from ..gdal_backend import GdalBackend
from ..notices import notices
from .live import SiteMap
from .move_tool import MoveStickTool

_SLICES = {
    SliceKind.SURFACE: "Soil at the surface",
    SliceKind.NATURAL: "Natural ground, under any fill",
    SliceKind.DEPTH: "Soil at a depth",
    SliceKind.ELEVATION: "Soil at an elevation",
    SliceKind.DOMINANT: "Dominant in a depth range",
    SliceKind.POOREST: "Poorest in a depth range",
}
_PALETTES = {Palette.FM: "FM 5-410", Palette.MONOCHROME: "Monochrome", Palette.COLOUR_BLIND: "Colour-blind safe"}
_STEP = 0.1


class LevelRow(QWidget):
    """A depth or an elevation, on a slider and as a number."""

    chosen = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.label, self.slider = QLabel(), QSlider(Qt.Orientation.Horizontal, pageStep=10)
        self.number = QDoubleSpinBox(minimum=-99_999, maximum=99_999, singleStep=0.5, keyboardTracking=False)
        self.label.setMinimumWidth(self.fontMetrics().horizontalAdvance("From "))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self.label, self.slider, self.number):
            row.addWidget(widget, int(widget is self.slider))
        self.slider.valueChanged.connect(self._slid)
        self.number.valueChanged.connect(self.chosen)

    def present(self, label: str, value: float, limits: tuple[float, float], unit: str) -> None:
        self.label.setText(label)
        self.number.setSuffix(f" {unit}")
        self.number.setValue(value)
        self.slider.blockSignals(True)
        self.slider.setRange(math.floor(limits[0] / _STEP), math.ceil(limits[1] / _STEP))
        self.slider.setValue(round(value / _STEP))
        self.slider.blockSignals(False)

    def _slid(self, steps: int) -> None:
        self.number.setValue(steps * _STEP)


class MapPanel(QgsDockWidget):
    layout_wanted = pyqtSignal()

    def __init__(self, iface: Any) -> None:
        super().__init__("Soil map")
        self.setObjectName("SoilclassMapPanel")
        self.canvas = iface.mapCanvas()
        self.tool = MoveStickTool(self.canvas)
        self.map: SiteMap | None = None
        self._presenting = False
        self._connections = Connections()
        self.print_button = QPushButton("Print the map…", clicked=self.layout_wanted)
        self.classes_only = QCheckBox("Only tested and logged classes", toggled=lambda on: self._choose(likely=not on))
        self.classes_only.setToolTip("Leave out the likely groups, which are estimates and are marked with ?")
        self.sticks = QCheckBox("Stick logs", toggled=lambda on: self._choose(sticks=on))
        self.polygons = QCheckBox("Soil polygons (interpretation)", toggled=self._polygons_toggled)
        self.body = QWidget()
        column = QVBoxLayout(self.body)
        column.setContentsMargins(4, 4, 4, 4)
        column.setSpacing(4)
        for part in (self._theme_box(), self._slice_box()):
            part.layout().setContentsMargins(0, 0, 0, 0)
            column.addWidget(part)
        column.addWidget(self.classes_only)
        for switch, options in ((self.sticks, self._stick_box()), (self.polygons, self._polygon_box())):
            options.layout().setContentsMargins(20, 0, 0, 0)
            column.addWidget(switch)
            column.addWidget(options)
            options.hide()
            switch.toggled.connect(options.setVisible)
        column.addWidget(self.print_button)
        column.addStretch()
        scroll = QgsScrollArea()
        scroll.setWidgetResizable(True)
        scroll.setVerticalOnly(True)
        scroll.setWidget(self.body)
        self.setWidget(scroll)
        self.show_map(None)

    def show_map(self, site_map: SiteMap | None) -> None:
        self._connections.clear()
        self.map = self.tool.map = site_map
        self.body.setEnabled(site_map is not None)
        if site_map is None:
            self.canvas.unsetMapTool(self.tool)
            return
        self._connections.add(site_map.restyled, self._present)
        self._connections.add(site_map.site.closed, lambda: self.show_map(None))
        self._connections.add(self.canvas.scaleChanged, self._count_sticks)
        self.boundary.setLayer(None)
        if site_map.site.ready:
            self._present()

    def _theme_box(self) -> QWidget:
        box, self.themes = QWidget(), QButtonGroup(self)
        grid = QGridLayout(box)
        grid.setSpacing(2)
        for index, theme in enumerate(Theme):
            button = QPushButton(theme.heading, checkable=True)
            button.clicked.connect(lambda _, theme=theme: self._choose(theme=theme))
            self.themes.addButton(button, index)
            grid.addWidget(button, *divmod(index, 2))
        self.palettes = QComboBox()
        self.palettes.addItems([f"Palette: {name}" for name in _PALETTES.values()])
        self.palettes.currentIndexChanged.connect(lambda index: self._choose(palette=list(_PALETTES)[index]))
        grid.addWidget(self.palettes, grid.rowCount(), 0, 1, 2)
        return box

    def _slice_box(self) -> QWidget:
        self.slice_box, self.kinds, self.level, self.base = QWidget(), QComboBox(), LevelRow(), LevelRow()
        self.kinds.addItems(_SLICES.values())
        self.kinds.currentIndexChanged.connect(self._kind_chosen)
        column = QVBoxLayout(self.slice_box)
        self.hint = QLabel('Fill covers most of this site. <a href="#">Show what is under it</a>.', wordWrap=True)
        self.hint.linkActivated.connect(lambda _: self.kinds.setCurrentText(_SLICES[SliceKind.NATURAL]))
        self.hint.hide()
        for widget in (self.kinds, self.hint, self.level, self.base):
            column.addWidget(widget)
        for row in (self.level, self.base):
            row.hide()
            row.chosen.connect(lambda row=row: self._level_chosen(row))
        return self.slice_box

    def _stick_box(self) -> QWidget:
        self.depth_scale = QSpinBox(prefix="1:", maximum=100_000, singleStep=50, keyboardTracking=False)
        self.depth_scale.valueChanged.connect(lambda scale: self._choose(depth_scale=scale))
        self.depth_scale.setSpecialValueText("automatic")
        self.move_button = QPushButton("Move", checkable=True, toolTip="Drag a stick log. A right click puts it back.")
        self.move_button.clicked.connect(self._move_toggled)
        self.tool.setButton(self.move_button)
        self.reset_button = QPushButton("Put all back", clicked=lambda: self._choose(moved={}))
        buttons = QHBoxLayout()
        buttons.addWidget(self.move_button)
        buttons.addWidget(self.reset_button)
        self.fitting, box = QLabel(wordWrap=True), QWidget()
        form = QFormLayout(box)
        form.addRow("Depth scale", self.depth_scale)
        form.addRow(buttons)
        form.addRow(self.fitting)
        return box

    def _polygon_box(self) -> QWidget:
        self.radius = QDoubleSpinBox(decimals=1, minimum=0.1, maximum=1e6, singleStep=10, keyboardTracking=False)
        self.radius.valueChanged.connect(lambda radius: self._choose(radius=radius))
        self.boundary = QgsMapLayerComboBox(toolTip="The layer's selected polygons, or all of them, as they are now")
        self.boundary.setFilters(QgsMapLayerProxyModel.Filter.PolygonLayer)
        self.boundary.setAllowEmptyLayer(True, "none")
        self.boundary.activated.connect(self._boundary_chosen)
        box = QWidget()
        form = QFormLayout(box)
        form.addRow("Radius", self.radius)
        form.addRow("Boundary", self.boundary)
        return box

    def _present(self) -> None:
        """Make the controls say what the map shows."""
        if self.map is None:
            return
        view, site = self.map.view, self.map.site.site()
        cut, unit = view.slice, site.unit.value
        self._presenting = True
        self.setToolTip(f"<p>The map of {escape(self.map.site.path.name)}</p>")
        self.themes.button(list(Theme).index(view.theme)).setChecked(True)
        self.palettes.setCurrentIndex(list(_PALETTES).index(view.palette))
        self.slice_box.setEnabled(view.theme.is_sliced)
        self.kinds.setCurrentIndex(list(_SLICES).index(cut.kind))
        self.hint.setVisible(view.theme.is_sliced and cut.kind is SliceKind.SURFACE and is_covered(site))
        limits = slice_limits(site, cut.kind)
        self.level.present("From" if cut.kind.is_range else "At", cut.level, limits, unit)
        self.base.present("To", cut.base, limits, unit)
        self.level.setVisible(cut.kind.has_level)
        self.base.setVisible(cut.kind.is_range)
        self.classes_only.setChecked(not view.likely)
        self.sticks.setChecked(view.sticks)
        self.depth_scale.setValue(self.map.sticks.depth_scale if self.map.sticks else view.depth_scale)
        self.reset_button.setEnabled(view.sticks and bool(view.moved))
        if not view.sticks:
            self.canvas.unsetMapTool(self.tool)
        self.polygons.setChecked(bool(view.radius))
        self.radius.setSuffix(f" {unit}")
        self.radius.setValue(view.radius or self.radius.value())
        self.boundary.setExceptedLayerList([layer] if (layer := self.map.polygons) else [])
        self.boundary.setAllowEmptyLayer(True, "stored; pick this to clear" if view.boundary else "none")
        self._presenting = False
        self._count_sticks()

    def _count_sticks(self, *_: object) -> None:
        sticks = self.map.sticks if self.map else None
        missing = list(sticks.ladder.at(self.canvas.scale() or 1)).count(None) if sticks else 0
        self.fitting.setText(f"No room for {missing} at this scale: zoom in")
        self.fitting.setVisible(bool(missing))

    def _choose(self, **changes: Any) -> None:
        if self.map and not self._presenting:
            self.map.show(replace(self.map.view, **changes))

    def _kind_chosen(self, index: int) -> None:
        if self.map is None or self._presenting:
            return
        kind, before, site = list(_SLICES)[index], self.map.view.slice, self.map.site.site()
        low, high = slice_limits(site, kind)
        if not kind.has_level:
            cut = Slice(kind)
        elif kind.is_range and before.kind.is_range:
            cut = replace(before, kind=kind)
        elif kind.is_range:
            cut = Slice(kind, 0, max(1, round(high / 4)))
        else:
            cut = Slice(kind, round((low + high) / 2 if kind is SliceKind.ELEVATION else high / 4))
        self._choose(slice=cut)

    def _level_chosen(self, row: LevelRow) -> None:
        """One end of a range pushes the other ahead of it."""
        if self.map is None:
            return
        kind, level, base = self.map.view.slice.kind, self.level.number.value(), self.base.number.value()
        if kind.is_range and row is self.base:
            level = min(level, base - _STEP)
        level = level if kind is SliceKind.ELEVATION else max(level, 0)
        self._choose(slice=Slice(kind, round(level, 2), round(max(base, level + _STEP), 2) if kind.is_range else 0))

    def _move_toggled(self, on: bool) -> None:
        (self.canvas.setMapTool if on else self.canvas.unsetMapTool)(self.tool)

    def _polygons_toggled(self, on: bool) -> None:
        if self.map is None or self._presenting:
            return
        try:
            self._choose(radius=usual_radius(self.map.site.site(), GdalBackend()) if on else 0.0)
        except SoilclassError as error:
            notices.warn(str(error))
            self._present()

    def _boundary_chosen(self) -> None:
        layer = self.boundary.currentLayer()
        if self.map is None or layer is None:
            self._choose(boundary="")
            return
        outline = plain_layer(layer.name(), layer, layer.selectedFeatures() or None)
        try:
            self._choose(boundary=boundary_wkb(outline, self.map.site.site(), GdalBackend(), Feedback()).hex())
        except SoilclassError as error:
            notices.warn(str(error))
