"""Drawing a section line, a route or a pit on the map, saving it in the site, and opening what works on it."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any, Callable, NamedTuple

from qgis.core import (
    Qgis,
    QgsCoordinateTransform,
    QgsFillSymbol,
    QgsGeometry,
    QgsLineSymbol,
    QgsPalLayerSettings,
    QgsProviderRegistry,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.gui import QgsMapTool, QgsRubberBand, QgsSnapIndicator
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QAction

from ..soilclass_core.base.errors import SoilclassError
from ..soilclass_core.gis.store import site_format
from ..soilclass_core.operations.job import save_feature
from ..soilclass_core.operations.saved_section import SectionOptions, read_sections, save_options
from ..soilclass_core.site.job import Feature, Pit, Route, SectionLine
from ..soilclass_core.site.records import Borehole
from .gdal_backend import GdalBackend
from .notices import notices
from .section.view import SectionView
from .sites import SiteLayers, current_site

_INK = "#c2188c"
_HINT = "Click each point; right-click to finish."


class Sketch(NamedTuple):
    text: str
    record: type[Feature]
    title: str  # of its layer
    command: str = ""  # the algorithm that works on all that were drawn, and its parameter for them
    parameter: str = ""

    @property
    def is_area(self) -> bool:
        return self.record is Pit


SKETCHES = (
    Sketch("Draw a cross-section…", SectionLine, "Section lines"),
    Sketch("Draw a route…", Route, "Routes", "route", "LINE"),
    Sketch("Draw a borrow pit…", Pit, "Pits", "borrow", "BOUNDARY"),
)


class SketchTools:
    """`actions` are for the menu, and `unload` takes back all that they have put on the screen."""

    def __init__(self, iface: Any, open_dialog: Callable[..., None]) -> None:
        self._iface, self._open_dialog = iface, open_dialog
        self._views: list[SectionView] = []
        self._pen = _Pen(iface.mapCanvas())
        self._pen.drawn.connect(lambda geometry: self._on_site(partial(self._save, geometry)))
        self.actions = [QAction(sketch.text, iface.mainWindow()) for sketch in SKETCHES]
        for action, sketch in zip(self.actions, SKETCHES):
            action.triggered.connect(partial(self._start, sketch))
        self.actions.insert(1, QAction("Open a cross-section…", iface.mainWindow()))
        self.actions[1].triggered.connect(lambda: self._on_site(self._show_section))

    def unload(self) -> None:
        self._iface.mapCanvas().unsetMapTool(self._pen)
        self._pen.deleteLater()
        for action in self.actions:
            action.deleteLater()
        for view in self._views:
            if not sip.isdeleted(view):
                view.dispose()

    def show_saved(self, site: SiteLayers) -> None:
        """Put the site's section lines, routes and pits on the map, where it has any."""
        present = site_format(site.path, GdalBackend()).present
        for sketch in SKETCHES:
            _saved_layer(site, sketch, present)

    def _start(self, sketch: Sketch, _checked: bool = False) -> None:
        self._iface.mapCanvas().unsetMapTool(self._pen)
        self._pen.sketch = sketch
        self._iface.mapCanvas().setMapTool(self._pen)
        self._iface.messageBar().pushInfo(sketch.text.rstrip("…"), _HINT)

    def _on_site(self, act: Callable[[SiteLayers], None]) -> None:
        try:
            if (site := current_site(self._iface)) is None:
                raise SoilclassError("Open a site first: what is drawn is saved in it.")
            act(site)
        except SoilclassError as error:
            notices.warn(str(error))

    def _save(self, geometry: QgsGeometry, site: SiteLayers) -> None:
        sketch, backend = self._pen.sketch, GdalBackend()
        drawn_in = self._iface.mapCanvas().mapSettings().destinationCrs()
        self._iface.actionPan().trigger()
        geometry.transform(QgsCoordinateTransform(drawn_in, site.layers[Borehole.table].crs(), site.project))
        site.migrate()
        name = save_feature(site.path, sketch.record, bytes(geometry.asWkb()), backend)
        layer = _saved_layer(site, sketch)
        if sketch.command:
            self._open_dialog(sketch.command, **{sketch.parameter: layer.id()})
            return
        fid = next(line.fid for line in read_sections(site.path, backend).section_lines if line.name == name)
        save_options(site.path, fid, SectionOptions(correlate=True), backend)
        self._show_section(site, fid)

    def _show_section(self, site: SiteLayers, fid: int | None = None) -> None:
        self._views = [view for view in self._views if not sip.isdeleted(view)]
        view = next((each for each in self._views if each.layers is site), None)
        if view is None:
            view = SectionView(site, self._iface.mainWindow())
            self._views.append(view)
        view.show_line(fid)
        _saved_layer(site, SKETCHES[0])
        view.show()
        view.raise_()
        view.activateWindow()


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


def _saved_layer(site: SiteLayers, sketch: Sketch, present: Mapping[str, str] | None = None) -> Any:
    """The project's layer of this table of the site, read afresh. It is added beside the boreholes if it has rows."""
    name = (present or site_format(site.path, GdalBackend()).present).get(sketch.record.table)
    if name is None:
        return None
    for layer in site.project.mapLayers().values():
        parts = QgsProviderRegistry.instance().decodeUri("ogr", layer.source()) if layer.providerType() == "ogr" else {}
        if parts.get("layerName") == name and Path(parts["path"]).resolve() == site.path:
            layer.dataProvider().reloadData()
            layer.updateExtents()
            layer.triggerRepaint()
            return layer
    layer = QgsVectorLayer(f"{site.path}|layername={name}", sketch.title, "ogr")
    if not (layer.isValid() and layer.featureCount()):
        return None
    _style(layer, sketch)
    root = site.project.layerTreeRoot()
    beside = root.findLayer(site.layers[Borehole.table])
    site.project.addMapLayer(layer, False)
    (beside.parent() if beside else root).insertLayer(0, layer)
    return layer


def _style(layer: QgsVectorLayer, sketch: Sketch) -> None:
    look = {"style": "no", "outline_color": _INK, "outline_width": "0.3"}
    look["outline_style"] = "solid" if sketch.record is SectionLine else "dash"
    layer.renderer().setSymbol((QgsFillSymbol if sketch.is_area else QgsLineSymbol).createSimple(look))
    labels, text = QgsPalLayerSettings(), QgsTextFormat()
    text.setColor(QColor(_INK))
    labels.setFormat(text)
    labels.fieldName = "name"
    if not sketch.is_area:
        labels.placement = getattr(Qgis, "LabelPlacement", QgsPalLayerSettings).Line  # it moved in QGIS 3.26
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)
