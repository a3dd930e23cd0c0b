"""The map's panel, and what the menu does with the map."""

from __future__ import annotations

from typing import Any

from qgis.core import Qgis, QgsProject, QgsStyle
from qgis.PyQt.QtCore import Qt

from ...soilclass_core.base.errors import SoilclassError
from ..connections import Connections
from ..notices import notices
from ..sites import current_site
from .layout import site_layout
from .live import follow
from .panel import MapPanel
from .styling import LIBRARY_TAG, add_to_library


class MapTools:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.panel = MapPanel(iface)
        iface.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, self.panel)
        self.panel.hide()
        self._connections = Connections()
        self._connections.add(self.panel.layout_wanted, self.make_layout)
        self._connections.add(self.panel.visibilityChanged, self._follow_site)
        self._connections.add(iface.currentLayerChanged, self._follow_site)

    def unload(self) -> None:
        self._connections.clear()
        self.panel.show_map(None)
        self.iface.removeDockWidget(self.panel)
        self.panel.tool.deleteLater()
        self.panel.deleteLater()

    def show_panel(self) -> None:
        self.panel.setUserVisible(True)
        self._follow_site()

    def make_layout(self) -> None:
        site = current_site(self.iface)
        try:
            if site is None:
                raise SoilclassError("Open or import a site first")
            self.iface.openLayoutDesigner(site_layout(site, QgsProject.instance()))
        except SoilclassError as error:
            notices.warn(str(error))

    def add_symbols(self) -> None:
        text = f"{add_to_library(QgsStyle.defaultStyle())} symbols are in the style library, tagged {LIBRARY_TAG}"
        self.iface.messageBar().pushMessage("Soilclass", text, Qgis.MessageLevel.Success)

    def _follow_site(self, *_: object) -> None:
        if self.panel.isVisible():
            site = current_site(self.iface)
            if (site_map := follow(site) if site else None) is not self.panel.map:
                self.panel.show_map(site_map)
