"""A section on the screen, drawn as its sheets draw it, with zoom. Zooming in makes room for more borings."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import QPointF, QRectF, Qt, QTimer, pyqtSignal
from qgis.PyQt.QtGui import QPainter, QPixmap
from qgis.PyQt.QtWidgets import QWidget

from ...soilclass_core.draw.shapes import Box, Path, Shape, box_d
from ...soilclass_core.gis.layer import Point
from ...soilclass_core.layout.charts.axes import Axes
from ...soilclass_core.layout.section.drawing import grid, ground_and_borings
from ...soilclass_core.layout.section.labels import Labelled
from ...soilclass_core.layout.section.paging import FOOT, Paging, drawn_extent, headroom
from ...soilclass_core.layout.section.sheet import SectionSheets
from ...soilclass_core.render.qt import paint
from ...soilclass_core.render.svg import picture

_PIXELS = (1.35, 1.25, 1.15, 1.05)  # to a point: the smallest text is easily read at the first, and still at the last
_SIDE, _TOP, _BOTTOM = 34.0, 6.0, 28.0  # points around the plot, for its axes
_STEP = 1.25
_NO_FLOOR = 1e9  # for the labels of a stick that runs out of the view
_CLOSEST = 0.02  # units of station across a point


class SectionCanvas(QWidget):
    drawn = pyqtSignal(list)  # with the borings in view that have no room

    def __init__(self) -> None:
        super().__init__()
        self.sheets: SectionSheets | None = None
        self.exaggeration = 1.0
        self._middle: Point = (0.0, 0.0)  # the station and elevation in the middle of the plot
        self._pixels = _PIXELS[0]
        self._points = 1.0  # to a unit of station
        self._fitted: tuple[float, float] | None = None  # the stations that fill the plot, until the user moves it
        self._picture: tuple[QPixmap, Axes] | None = None
        self._timer = QTimer(self, singleShot=True, interval=120, timeout=self._draw)
        self.setMinimumSize(480, 280)

    def show_sheets(self, sheets: SectionSheets | None, *, afresh: bool = False) -> None:
        """At the exaggeration of these sheets. `afresh` goes to the stations of the first."""
        first = sheets.paging.whole[0] if sheets else None
        if first and (afresh or self.sheets is None or first.exaggeration != self.exaggeration):
            self.exaggeration = first.exaggeration
            self._fitted = (first.start, first.end) if afresh or self.sheets is None else self._fitted
        self.sheets = sheets
        self._fit()
        self._draw()

    def fit(self) -> None:
        self._fitted = self.sheets.section.extent if self.sheets else None
        self._fit()
        self._draw()

    @property
    def axes(self) -> Axes:
        box = Box(_SIDE, _TOP, self.width() / self._pixels - _SIDE, self.height() / self._pixels - _BOTTOM)
        across, up = box.width / 2 / self._points, box.height / 2 / self._points / self.exaggeration
        station, level = self._middle
        return Axes(box, station - across, station + across, level - up, level + up)

    def pixel(self, point: Point) -> QPointF:
        """Of a station and elevation."""
        return QPointF(*self.axes.at(*point)) * self._pixels

    def place(self, pixel: Any) -> Point:
        """The station and elevation under a pixel."""
        axes = self.axes
        right, down = pixel.x() / self._pixels - axes.box.left, pixel.y() / self._pixels - axes.box.top
        return axes.left + right / self._points, axes.top - down / self._points / self.exaggeration

    def hold(self, point: Point, pixel: Any) -> None:
        """Move the section so that a station and elevation lie under a pixel."""
        station, level = self.place(pixel)
        self._middle = self._middle[0] + point[0] - station, self._middle[1] + point[1] - level
        self._fitted = None
        self._timer.start()
        self.update()

    def wheelEvent(self, event: Any) -> None:
        if self.sheets:
            point, (start, end) = self.place(event.position()), self.sheets.section.extent
            least = self.axes.box.width / (end - start) / 20
            self._points = min(max(self._points * _STEP ** (event.angleDelta().y() / 120), least), 1 / _CLOSEST)
            self.hold(point, event.position())

    def resizeEvent(self, event: Any) -> None:
        self._fit()
        self._timer.start()

    def paintEvent(self, event: Any) -> None:
        painter = QPainter(self)
        painter.fillRect(self.rect(), Qt.GlobalColor.white)
        if self._picture:  # stretched to the present view, until it has been drawn again
            pixmap, then = self._picture
            corner, far = self.pixel((then.left, then.top)), self.pixel((then.right, then.bottom))
            painter.translate(corner)
            painter.scale(*[(far.x() - corner.x()) / (then.box.width * self._pixels)] * 2)
            painter.drawPixmap(QPointF(-then.box.left, -then.box.top) * self._pixels, pixmap)
            painter.resetTransform()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.paint_over(painter)
        painter.end()

    def paint_over(self, painter: QPainter) -> None:
        """For what a subclass draws over the section, in pixels."""

    def _fit(self) -> None:
        """Smaller text is worth it where every boring then has room."""
        if not (self.sheets and self._fitted):
            return
        for pixels in (*_PIXELS, _PIXELS[0]):
            self._pixels = pixels
            self._fit_stations(self.sheets.paging, *self._fitted)
            _, hidden = self.sheets.paging.thinned(*self._fitted, self._points)
            if not hidden:
                return

    def _fit_stations(self, paging: Paging, start: float, end: float) -> None:
        box = self.axes.box
        sticks = [each for each in paging.sticks if start <= each.stick.station <= end + 0.02]
        low, high = paging.levels(paging.whole[0]._replace(start=start, end=end, sticks=sticks))
        above = headroom(sticks)
        tall = (box.height - above - FOOT) / ((high - low or 1.0) * self.exaggeration)
        self._points = min((box.width - 90) / (end - start), tall)
        first, last = drawn_extent(start, end, sticks, self._points)
        self._middle = (first + last) / 2, (low + high + (above - FOOT) / self._points / self.exaggeration) / 2

    def _draw(self) -> None:
        self._timer.stop()
        self._picture = None
        hidden: list[Labelled] = []
        if self.sheets:
            axes, paging, ratio = self.axes, self.sheets.paging, self.devicePixelRatioF()
            shown, hidden = paging.thinned(axes.left, axes.right, self._points)
            window = paging.whole[0]._replace(start=axes.left, end=axes.right, sticks=shown, hidden=hidden)
            pixmap = QPixmap(self.size() * ratio)
            pixmap.setDevicePixelRatio(ratio)
            pixmap.fill(Qt.GlobalColor.white)
            painter = QPainter(pixmap)
            painter.scale(self._pixels, self._pixels)
            self._paint(painter, [*grid(axes, self.sheets.section), Path(box_d(axes.box), width=0.8)])
            painter.setClipRect(QRectF(axes.box.left, axes.box.top, axes.box.width, axes.box.height))
            self._paint(painter, ground_and_borings(paging, window, axes, self.sheets.palette, _NO_FLOOR))
            painter.end()
            self._picture = pixmap, axes
        self.drawn.emit([each.name for each in hidden])
        self.update()

    def _paint(self, painter: QPainter, shapes: list[Shape]) -> None:
        paint(painter, picture(shapes, self.width() / self._pixels, self.height() / self._pixels))
