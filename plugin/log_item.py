"""A sheet of a boring log as an item of a print layout. Each export draws it afresh, as vectors and real text."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsLayout,
    QgsLayoutItem,
    QgsLayoutItemAbstractMetadata,
    QgsLayoutItemRegistry,
)
from qgis.gui import QgsGui, QgsLayoutItemAbstractGuiMetadata, QgsLayoutItemBaseWidget, QgsLayoutItemPropertiesWidget
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QFont, QIcon, QPainter
from qgis.PyQt.QtWidgets import QComboBox, QFormLayout, QSpinBox, QVBoxLayout

from ..soilclass_core.base.errors import SoilclassError
from ..soilclass_core.render.qt import paint
from ..soilclass_core.site.model import natural_order
from .connections import Connections
from .features import plain_value
from .hole_log import HoleLog, TemplateBox, hole_log
from .icons import icon
from .maps.furniture import place
from .sites import SiteLayers, loaded_sites

ITEM_TYPE = int(QgsLayoutItemRegistry.ItemType.PluginItem) + 5410  # stored in projects; no other plugin may use it
_NAME = "Boring log"
_OF_THE_ATLAS = "(the atlas's boring)"


class LogItem(QgsLayoutItem):
    """Its settings are custom properties, which QGIS saves, copies and undoes by itself.

    `layer` is the id of the site's boreholes; `borehole` is empty to follow the atlas; `sheet` counts from 1; and
    `optional_page` leaves the item's page out of an export when the log has no such sheet.
    """

    def __init__(self, layout: QgsLayout) -> None:
        super().__init__(layout)
        self._watched: SiteLayers | None = None
        self._cached: tuple[tuple[str, str], HoleLog] | None = None
        self._connections = Connections()
        self.destroyed.connect(lambda _=None, connections=self._connections: connections.clear())
        layout.reportContext().changed.connect(self.follow)

    def type(self) -> int:
        return ITEM_TYPE

    def icon(self) -> QIcon:
        return icon("log")

    def displayName(self) -> str:
        return self.id() or f"Log of {self.setting('borehole') or 'the atlas boring'}, sheet {self.sheet}"

    def setting(self, name: str) -> str:
        return str(self.customProperty(f"soilclass/{name}", "") or "")

    def configure(self, **settings: object) -> None:
        for name, value in settings.items():
            self.setCustomProperty(f"soilclass/{name}", str(value or ""))
        self.follow()

    @property
    def sheet(self) -> int:
        return int(self.setting("sheet") or 1)

    def site(self) -> SiteLayers | None:
        """The chosen site; or the only one, as when a layout template comes to another project."""
        sites = _registration().sites(self.layout().project())
        chosen = [site for site in sites if site.layers["boreholes"].id() == self.setting("layer")]
        return next(iter(chosen or (sites if len(sites) == 1 else ())), None)

    def log(self) -> HoleLog:
        site, feature = self.site(), self.layout().reportContext().feature()
        if site is None:
            raise SoilclassError("This log needs its site in the project, and the Soilclass plugin.")
        if site is not self._watched:
            self._connections.clear()
            self._connections.add(site.changed, self._forget)
            self._watched, self._cached = site, None
        site.session.flush()
        name = self.setting("borehole")
        if not name and feature.isValid() and feature.fields().indexOf("borehole_id") >= 0:
            name = plain_value(feature["borehole_id"])
        if not name:
            raise SoilclassError("Choose a boring in the item's properties, or preview the atlas.")
        key = name, self.setting("template")
        if self._cached is None or self._cached[0] != key:
            self._cached = key, hole_log(site, name, key[1] or None)
        return self._cached[1]

    def follow(self, *_: Any) -> None:
        if self.setting("optional_page"):
            page = self.layout().pageCollection().page(self.page())
            try:
                needed = self.sheet <= len(self.log().sheets)
            except SoilclassError:
                needed = False  # the first sheet's page gives the cause
            if page:
                page.setExcludeFromExports(not needed)
        self.update()

    def draw(self, context: Any) -> None:
        painter, pixels = context.renderContext().painter(), context.renderContext().scaleFactor()
        box = QRectF(0, 0, self.rect().width() * pixels, self.rect().height() * pixels)
        painter.save()
        try:
            log = self.log()
            if self.sheet > len(log.sheets):
                raise SoilclassError(f"The log of {log.hole.borehole_id} has no sheet {self.sheet}.")
            svg, width, height = log.drawn(self.sheet - 1)
            scale = min(box.width() / width, box.height() / height)
            painter.scale(scale, scale)
            paint(painter, svg)
            size = scale / pixels * 72 / 25.4
            if abs(size - 1) > 0.005:  # the scale printed on the sheet no longer holds
                note = f"Shown at {size:.0%} of full size: measure depths against the scale bar"
                _write(painter, QRectF(0, height - 16, width, 14), note, 8)
        except SoilclassError as error:
            _write(painter, box, str(error), 3.5 * pixels)
        finally:
            painter.restore()

    def _forget(self) -> None:
        self._cached = None
        self.update()


def add_log_item(layout: QgsLayout, rect: QRectF) -> LogItem:
    register_log_item()
    item = LogItem(layout)
    place(item, rect)
    return _given_to_qgis(item)


def _write(painter: QPainter, box: QRectF, text: str, size: float) -> None:
    font = QFont()
    font.setPixelSize(max(1, round(size)))
    painter.setFont(font)
    painter.setPen(Qt.GlobalColor.black)
    painter.drawText(box, int(Qt.AlignmentFlag.AlignCenter) | int(Qt.TextFlag.TextWordWrap), text)


class LogItemWidget(QgsLayoutItemBaseWidget):
    def __init__(self, item: LogItem) -> None:
        super().__init__(None, item)
        self._item = item
        self.setPanelTitle(_NAME)
        self.sites, self.borings, self.sheet = QComboBox(), QComboBox(), QSpinBox(minimum=1, value=item.sheet)
        self.template = TemplateBox(item.setting("template"))
        self._sites = _registration().sites(item.layout().project())
        for site in self._sites:
            self.sites.addItem(site.path.name, site.layers["boreholes"].id())
        self.sites.setCurrentIndex(self._sites.index(chosen) if (chosen := item.site()) else -1)
        self._list_borings()
        form = QFormLayout()
        for label, box in (("Site", self.sites), ("Boring", self.borings), ("Sheet", self.sheet)):
            form.addRow(label, box)
        form.addRow("Template", self.template)
        column = QVBoxLayout(self)
        column.addLayout(form)
        column.addWidget(QgsLayoutItemPropertiesWidget(self, item))
        column.addStretch()
        self.sites.activated.connect(self._list_borings)
        for signal in (self.sites.activated, self.borings.activated, self.sheet.valueChanged, self.template.chosen):
            signal.connect(self._apply)

    def _list_borings(self) -> None:
        self.borings.clear()
        self.borings.addItem(_OF_THE_ATLAS)
        if self.sites.currentIndex() >= 0:
            self.borings.addItems(sorted(self._sites[self.sites.currentIndex()].borehole_fids(), key=natural_order))
        self.borings.setCurrentIndex(max(0, self.borings.findText(self._item.setting("borehole"))))

    def _apply(self) -> None:
        self._item.beginCommand("Change the boring log")
        self._item.configure(
            layer=self.sites.currentData(),
            borehole=self.borings.currentText() if self.borings.currentIndex() else "",
            sheet=self.sheet.value(),
            template=self.template.template,
        )
        self._item.endCommand()


def _given_to_qgis(made: Any) -> Any:
    """Python would otherwise free its half of the object while QGIS still uses it."""
    sip.transferto(made, None)
    keeper = _registration()
    keeper.kept = [*(each for each in keeper.kept if not sip.isdeleted(each)), made]
    return made


class _Metadata(QgsLayoutItemAbstractMetadata):
    make = LogItem
    kept: Sequence[Any] = ()

    def createItem(self, layout: QgsLayout) -> LogItem:
        return _given_to_qgis(self.make(layout))


class _GuiMetadata(QgsLayoutItemAbstractGuiMetadata):
    make = LogItemWidget

    def creationIcon(self) -> QIcon:
        return icon("log")

    def createItemWidget(self, item: LogItem) -> LogItemWidget:
        return _given_to_qgis(self.make(item))


# QGIS cannot forget an item type, so a plugin that is loaded again points the first registration at its new classes.


def register_log_item() -> None:
    if _registration() is None:
        QgsApplication.layoutItemRegistry().addLayoutItemType(_Metadata(ITEM_TYPE, _NAME))
    _registration().make, _registration().sites = LogItem, loaded_sites


def retire_log_item() -> None:
    """The items stay in their layouts, but must not bring a site back to life under a plugin that has gone."""
    _registration().sites = lambda _: []


def _registration() -> Any:
    return QgsApplication.layoutItemRegistry().itemMetadata(ITEM_TYPE)


def register_log_item_widget() -> None:
    registry = QgsGui.layoutItemGuiRegistry()
    if known := registry.itemMetadata(registry.metadataIdForItemType(ITEM_TYPE)):
        known.make = LogItemWidget
    else:
        registry.addLayoutItemGuiMetadata(_GuiMetadata(ITEM_TYPE, _NAME))
