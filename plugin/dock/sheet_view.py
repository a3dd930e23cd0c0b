"""A sheet on the screen, drawn as the PDF draws it, with zoom."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QPainter, QPalette
from qgis.PyQt.QtWidgets import QGraphicsItem, QGraphicsScene, QGraphicsView

from ...soilclass_core.render.qt import paint

_STEP = 1.25
_LEAST, _MOST = 0.2, 8.0  # pixels to the point


class _SheetItem(QGraphicsItem):
    def __init__(self, svg: str, width: float, height: float) -> None:
        super().__init__()
        self._svg, self._box = svg, QRectF(0, 0, width, height)
        self.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)

    def boundingRect(self) -> QRectF:
        return self._box

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.fillRect(self._box, Qt.GlobalColor.white)
        paint(painter, self._svg)


class SheetView(QGraphicsView):
    """Fits the sheet to its width until the user zooms. Drag to pan; Ctrl and the wheel zoom."""

    def __init__(self, *, whole: bool = False) -> None:
        super().__init__()
        self.svg = ""
        self._whole, self._fitting = whole, True
        self._item: _SheetItem | None = None
        self.setScene(QGraphicsScene(self))
        self.setBackgroundBrush(Qt.GlobalColor.white if whole else self.palette().brush(QPalette.ColorRole.Mid))
        self.setAlignment(Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignHCenter)
        self.setDragMode(QGraphicsView.DragMode.ScrollHandDrag)
        # A scroll bar that came and went would change the width that is being fitted.
        bar = Qt.ScrollBarPolicy.ScrollBarAlwaysOff if whole else Qt.ScrollBarPolicy.ScrollBarAlwaysOn
        self.setVerticalScrollBarPolicy(bar)

    def show_sheet(self, svg: str = "", width: float = 0, height: float = 0) -> None:
        if svg == self.svg:
            return
        if self._item:
            self.scene().removeItem(self._item)
        self.svg, self._item = svg, _SheetItem(svg, width, height) if svg else None
        if self._item:
            self.scene().addItem(self._item)
            self.setSceneRect(self._item.boundingRect())
            self._refit()

    def fit(self) -> None:
        self._fitting = True
        self._refit()

    def zoom(self, steps: float, anchor: Any = QGraphicsView.ViewportAnchor.AnchorViewCenter) -> None:
        self._fitting = False
        self.setTransformationAnchor(anchor)
        self._set_scale(self.transform().m11() * _STEP**steps)

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._refit()

    def wheelEvent(self, event: Any) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(event.angleDelta().y() / 120, QGraphicsView.ViewportAnchor.AnchorUnderMouse)
        else:
            super().wheelEvent(event)

    def _refit(self) -> None:
        if self._fitting and self._item:
            self.setTransformationAnchor(QGraphicsView.ViewportAnchor.NoAnchor)  # the heading stays in view
            sheet, room = self._item.boundingRect(), self.viewport().size()
            across, down = (room.width() - 2) / sheet.width(), (room.height() - 2) / sheet.height()
            self._set_scale(min(across, down) if self._whole else across)

    def _set_scale(self, scale: float) -> None:
        factor = min(max(scale, _LEAST), _MOST) / self.transform().m11()
        self.scale(factor, factor)
