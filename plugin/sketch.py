"""Drawing a line or a pit on the map, and opening the tool that works on it."""

from __future__ import annotations

from functools import partial
from typing import Any, Callable, NamedTuple

from qgis.core import (
    QgsCoordinateTransform,
    QgsFeature,
    QgsFillSymbol,
    QgsGeometry,
    QgsLineSymbol,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)
from qgis.gui import QgsMapTool, QgsRubberBand, QgsSnapIndicator
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QAction

_PROPERTY = "soilclass/sketch"  # on a scratch layer: the command that it was drawn for
_INK = "#c2188c"
_HINT = "Click each point; right-click to finish."


class Sketch(NamedTuple):
    text: str
    command: str
    parameter: str
    noun: str
    is_area: bool = False
    is_alone: bool = False  # the tool gets only the newest one; otherwise it compares all that were drawn


SKETCHES = (
    Sketch("Draw a cross-section…", "section", "LINE", "Section", is_alone=True),
    Sketch("Draw a route…", "route", "LINE", "Route"),
    Sketch("Draw a borrow pit…", "borrow", "BOUNDARY", "Pit", is_area=True),
)


class SketchTools:
    """`actions` are for the menu, and `unload` takes back all that they have put on the map canvas."""

    def __init__(self, iface: Any, open_dialog: Callable[..., None]) -> None:
        self._iface, self._open_dialog = iface, open_dialog
        self._pen = _Pen(iface.mapCanvas())
        self._pen.drawn.connect(self._open)
        self.actions = [QAction(sketch.text, iface.mainWindow()) for sketch in SKETCHES]
        for action, sketch in zip(self.actions, SKETCHES):
            action.triggered.connect(partial(self._start, sketch))

    def unload(self) -> None:
        self._iface.mapCanvas().unsetMapTool(self._pen)
        self._pen.deleteLater()
        for action in self.actions:
            action.deleteLater()

    def _start(self, sketch: Sketch, _checked: bool = False) -> None:
        self._iface.mapCanvas().unsetMapTool(self._pen)
        self._pen.sketch = sketch
        self._iface.mapCanvas().setMapTool(self._pen)
        self._iface.messageBar().pushInfo(sketch.text.rstrip("…"), _HINT)

    def _open(self, geometry: QgsGeometry) -> None:
        sketch, crs = self._pen.sketch, self._iface.mapCanvas().mapSettings().destinationCrs()
        self._iface.actionPan().trigger()
        layer = _scratch_layer(sketch, crs)
        geometry.transform(QgsCoordinateTransform(crs, layer.crs(), QgsProject.instance()))
        feature = QgsFeature(layer.fields())
        feature.setGeometry(geometry)
        feature["name"] = f"{sketch.noun} {max(layer.allFeatureIds(), default=0) + 1}"
        _, (added,) = layer.dataProvider().addFeatures([feature])
        layer.selectByIds([added.id()] if sketch.is_alone else [])
        layer.updateExtents()
        layer.triggerRepaint()
        source = QgsProcessingFeatureSourceDefinition(layer.id(), sketch.is_alone)
        self._open_dialog(sketch.command, **{sketch.parameter: source})


class _Pen(QgsMapTool):
    drawn = pyqtSignal(object)

    def __init__(self, canvas: Any) -> None:
        super().__init__(canvas)
        self.sketch = SKETCHES[0]
        self._points: list[Any] = []
        self._band: Any = None
        self._snap = QgsSnapIndicator(canvas)
        self.setCursor(Qt.CursorShape.CrossCursor)

    def activate(self) -> None:
        self._band = QgsRubberBand(self.canvas())
        self._band.setStrokeColor(QColor(_INK))
        self._band.setWidth(2)
        super().activate()

    def deactivate(self) -> None:
        self.canvas().scene().removeItem(self._band)
        self._band, self._points = None, []
        self._snap.setVisible(False)
        super().deactivate()

    def canvasMoveEvent(self, event: Any) -> None:
        self._show(event.snapPoint())
        self._snap.setMatch(event.mapPointMatch())

    def canvasReleaseEvent(self, event: Any) -> None:
        points, is_area = self._points, self.sketch.is_area
        if event.button() == Qt.MouseButton.LeftButton and event.snapPoint() not in points[-1:]:
            points.append(event.snapPoint())
            self._show()
        elif event.button() == Qt.MouseButton.RightButton and len(points) >= 2 + is_area:
            self.drawn.emit(QgsGeometry.fromPolygonXY([points]) if is_area else QgsGeometry.fromPolylineXY(points))

    def keyPressEvent(self, event: Any) -> None:
        if event.key() in (Qt.Key.Key_Escape, Qt.Key.Key_Backspace):
            self._points = [] if event.key() == Qt.Key.Key_Escape else self._points[:-1]
            self._show()
            event.ignore()  # which tells QGIS not to act on the key as well

    def _show(self, *cursor: Any) -> None:
        closing = self._points[:1] if self.sketch.is_area else []
        self._band.setToGeometry(QgsGeometry.fromPolylineXY([*self._points, *cursor, *closing]), None)


def _scratch_layer(sketch: Sketch, crs: Any) -> QgsVectorLayer:
    project = QgsProject.instance()
    for layer in project.mapLayers().values():
        if layer.customProperty(_PROPERTY) == sketch.command:
            return layer
    kind = "Polygon" if sketch.is_area else "LineString"
    layer = QgsVectorLayer(f"{kind}?crs=EPSG:4326&field=name:string", f"Drawn {sketch.noun.lower()}s", "memory")
    layer.setCrs(crs)
    layer.setCustomProperty(_PROPERTY, sketch.command)
    look = {"style": "no", "outline_color": _INK, "outline_width": "0.25", "outline_style": "dash"}
    layer.renderer().setSymbol((QgsFillSymbol if sketch.is_area else QgsLineSymbol).createSimple(look))
    project.addMapLayer(layer, False)
    project.layerTreeRoot().insertLayer(0, layer)
    return layer
