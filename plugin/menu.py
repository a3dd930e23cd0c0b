"""The Soilclass menu and toolbar, and what their entries do."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any, Callable

from qgis.core import (
    QgsApplication,
    QgsProcessingParameterFileDestination,
    QgsProcessingProvider,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtWidgets import QAction, QDockWidget, QFileDialog, QMenu

from ..soilclass_core.base.errors import SoilclassError
from ..soilclass_core.operations.demo import create_demo_site
from ..soilclass_core.operations.demo_basemap import BASEMAP, basemap_sources
from .check_list import CheckDock
from .crs_box import enable_crs_pickers
from .designer.dialog import design_logs
from .dock.log_dock import LogDock
from .editor.new_site import NewSiteDialog
from .editor.tabs import PROJECT
from .editor.window import Editor
from .folders import unused_path, work_folder
from .gdal_backend import GdalBackend
from .icons import icon
from .importing.dialog import ImportDialog
from .manual import Manual
from .maps import MapTools
from .notices import notices
from .processing_dialog import close_algorithms, open_algorithm
from .sites import SiteLayers, current_site, load_site
from .sketch import SketchTools


class Menu:
    def __init__(self, iface: Any, provider: QgsProcessingProvider) -> None:
        self.iface, self._provider = iface, provider
        self._need_site: list[QAction] = []
        self.editors: dict[SiteLayers, Editor] = {}
        self.log_dock, self.check_dock, self.map_tools = LogDock(iface), CheckDock(iface), MapTools(iface)
        self.manual = Manual(iface.mainWindow())
        self.sketch_tools = SketchTools(iface, self._run)
        iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.log_dock)
        iface.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self.check_dock)
        if browser := iface.mainWindow().findChild(QDockWidget, "Browser"):  # rather than squeeze the legend
            iface.mainWindow().tabifyDockWidget(browser, self.map_tools.panel)
        self.log_dock.hide()
        self.check_dock.hide()
        self.menu = QMenu("Soilclass", iface.mainWindow(), objectName="SoilclassMenu")
        self.toolbar = iface.addToolBar("Soilclass")
        self.toolbar.setObjectName("SoilclassToolbar")
        # Zooming waits until the docks have taken their room from the map.
        self._zoom_timer = QTimer(self.menu, singleShot=True, interval=100, timeout=self._zoom)
        self._fill()
        iface.mainWindow().menuBar().insertMenu(iface.firstRightStandardMenu().menuAction(), self.menu)

    def unload(self) -> None:
        close_algorithms()
        self.map_tools.unload()
        self.sketch_tools.unload()
        self.check_dock.show_site(None)
        self.log_dock.show_site(None)
        for dock in (self.log_dock, self.check_dock):
            dock.close()
            self.iface.removeDockWidget(dock)
        self.iface.mainWindow().menuBar().removeAction(self.menu.menuAction())
        self.iface.mainWindow().removeToolBar(self.toolbar)
        for widget in (self.log_dock, self.check_dock, self.manual, self.toolbar, self.menu):
            widget.setParent(None)
            widget.deleteLater()

    def follow(self, site: SiteLayers | None) -> None:
        for action in self._need_site:
            action.setEnabled(site is not None)
        self.log_dock.show_site(site)

    def open(self, path: str | Path) -> None:
        """Load a site, and show it on the map and in the dock."""
        try:
            site = load_site(path)
        except SoilclassError as error:
            notices.warn(str(error))
            return
        boreholes = site.layers["boreholes"]
        self.iface.setActiveLayer(boreholes)
        self.follow(site)
        self._show_log()
        self.map_tools.show_panel()
        self.sketch_tools.show_saved(site)
        if not site.project.crs().isValid():
            site.project.setCrs(boreholes.crs())
        self._zoom_timer.start()

    def edit_row(self, site: SiteLayers, table: str, fid: int) -> None:
        row = site.session.tables[table].current([fid]).get(fid, {})
        pages = self._edit(site).pages
        pages.show_boring(row.get("borehole_id") or "")
        pages.show_row(table, fid)

    def _show_log(self) -> None:
        window, was_hidden = self.iface.mainWindow(), self.log_dock.isHidden()
        self.log_dock.setUserVisible(True)
        readable = min(620, window.width() * 2 // 5)
        if was_hidden and self.log_dock.width() < readable:
            window.resizeDocks([self.log_dock], [readable], Qt.Orientation.Horizontal)

    def _zoom(self) -> None:
        if not (site := current_site(self.iface)):
            return
        boreholes, canvas = site.layers["boreholes"], self.iface.mapCanvas()
        boreholes.updateExtents()
        if not boreholes.extent().isNull():
            extent = canvas.mapSettings().layerExtentToOutputExtent(boreholes, boreholes.extent())
            if extent.width() or extent.height():
                canvas.setExtent(extent.buffered(0.12 * max(extent.width(), extent.height())))
            else:
                canvas.setCenter(extent.center())
                canvas.zoomScale(1000)
            canvas.refresh()

    def _fill(self) -> None:
        """One entry for each job. The Processing toolbox has every algorithm."""
        maps, needs = self.map_tools, self._need_site.append
        self._add("Open demo site", "icon", self._open_demo, tool=True)
        self._add("Import…", "mActionAddDelimitedTextLayer", self._import, tool=True)
        self._add("Import a gINT project…", "mActionAddLayer", partial(self._import, ImportDialog.choose_gint_project))
        needs(self._add("Update from files…", "mActionRefresh", partial(self._import, ImportDialog.offer_update)))
        self._add("Open site…", "mActionFileOpen", self._ask_to_open, tool=True)
        self._add("New site…", "mActionFileNew", self._new_site, tool=True)
        self.menu.addSeparator()
        self.toolbar.addSeparator()
        needs(self._add("Boring editor", "mActionEditTable", self._on_site(self._edit), tool=True))
        needs(self._add("Add boring", "mActionCapturePoint", self._on_site(self._add_boring), tool=True))
        needs(self._add("Site details…", "mActionPropertiesWidget", self._on_site(self._edit_details)))
        needs(self._add("Check site", "mIconSuccess", self._on_site(self._check)))
        self.menu.addSeparator()
        self._add("Boring log panel", "log", self._show_log, tool=True)
        needs(self._add("Soil map panel", "propertyicons/symbology", maps.show_panel, tool=True))
        self.menu.addSeparator()
        needs(self._add("Log design…", "mActionOptions", self._on_site(self._design)))
        self._add("Print logs…", "mActionFilePrint", partial(self._run, "logs"), tool=True)
        needs(self._add("Print the map…", "mActionNewLayout", maps.make_layout, tool=True))
        self._add("Print the data report…", "mActionSaveAsPDF", partial(self._run, "report"))
        self._add("Export…", "mActionFileSaveAs", partial(self._run, "export"))
        self.menu.addSeparator()
        reconnaissance = self.menu.addMenu("Reconnaissance")
        reconnaissance.addActions(self.sketch_tools.actions)
        self._need_site += self.sketch_tools.actions
        self._add_algorithms(reconnaissance, "section", "route", "borrow", "survey")
        tools = self.menu.addMenu("Other tools")
        self._add_algorithms(tools, "workbook", "classify")
        self._add_algorithms(tools, "atlas", "chart")
        self._add_algorithms(tools, "symbology")
        tools.addAction("Add soil symbols to the style library").triggered.connect(lambda: maps.add_symbols())
        self.menu.addSeparator()
        self._add("Tutorial", "mActionHelpContents", partial(self.manual.show_page, "docs/tutorial.md"))
        self._add("Manual", "mActionHelpContents", partial(self.manual.show_page, "README.md"))

    def _add_algorithms(self, menu: QMenu, *commands: str) -> None:
        menu.addSeparator()
        for command in commands:
            menu.addAction(f"{self._provider.algorithm(command).displayName()}…", partial(self._run, command))

    def _add(self, text: str, picture: str, slot: Callable[[], object], *, tool: bool = False) -> QAction:
        action = self.menu.addAction(icon(picture), text)
        action.triggered.connect(lambda: slot())
        if tool:
            self.toolbar.addAction(action)
        return action

    def _on_site(self, act: Callable[[SiteLayers], object]) -> Callable[[], None]:
        def slot() -> None:
            if site := current_site(self.iface):
                act(site)

        return slot

    def _open_demo(self) -> None:
        """It is kept in the user's profile, edits and all."""
        folder = Path(QgsApplication.qgisSettingsDirPath(), "soilclass", "demo")
        try:
            path = folder / "site.gpkg"
            self.open(path if path.exists() else create_demo_site(folder, backend=GdalBackend()))
            _add_basemap(folder)
        except SoilclassError as error:
            notices.warn(str(error))

    def _import(self, prepare: Callable[[ImportDialog], object] | None = None) -> None:
        """The dialog is not shown if `prepare` gives False."""
        site = current_site(self.iface)
        dialog = ImportDialog(self.iface, site.path if site else None)
        if prepare is None or prepare(dialog) is not False:
            enable_crs_pickers(dialog)
            dialog.exec()
        if dialog.site_path:
            self.open(dialog.site_path)
        dialog.deleteLater()

    def _new_site(self) -> None:
        dialog = NewSiteDialog(self.iface.mainWindow())
        if dialog.exec() and dialog.path:
            self.open(dialog.path)
            self._on_site(self._add_boring)()
        dialog.deleteLater()

    def _ask_to_open(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self.iface.mainWindow(), "Open site", "", "Site files (*.gpkg)")
        if name:
            self.open(name)

    def _edit(self, site: SiteLayers) -> Editor:
        """Open the site's editor, at first on the boring that the dock shows."""
        if site not in self.editors:
            self.editors[site] = Editor(site, self.iface.mainWindow(), self.iface.mapCanvas())
            site.closed.connect(lambda: self.editors.pop(site).release())
            self.editors[site].positioned.connect(self._zoom_timer.start)
        editor = self.editors[site]
        hidden = editor.isHidden()
        editor.setWindowState(editor.windowState() & ~Qt.WindowState.WindowMinimized)
        editor.show()
        editor.raise_()
        editor.activateWindow()
        if hidden and self.log_dock.site is site and self.log_dock.log:
            editor.pages.show_boring(self.log_dock.log.hole.borehole_id)
        return editor

    def _add_boring(self, site: SiteLayers) -> None:
        self._edit(site).pages.new_boring()

    def _edit_details(self, site: SiteLayers) -> None:
        self._edit(site).pages.show_tab(PROJECT)

    def _design(self, site: SiteLayers) -> None:
        shown = self.log_dock.log.hole.borehole_id if self.log_dock.log else ""
        design_logs(site, self.iface.mainWindow(), shown)

    def _check(self, site: SiteLayers) -> None:
        self.check_dock.show_site(site)
        self.check_dock.show()

    def _run(self, command: str, **parameters: Any) -> None:
        """Open an algorithm's dialog on the current site, with its outputs beside the site file and never temporary."""
        algorithm, site = self._provider.algorithm(command), current_site(self.iface)
        if site and algorithm.parameterDefinition("SITE"):
            parameters["SITE"] = str(site.path)
        beside = site.path if site else work_folder() / "new"
        for output in algorithm.destinationParameterDefinitions():
            if isinstance(output, QgsProcessingParameterFileDestination) and output.createByDefault():
                parameters[output.name()] = str(unused_path(beside, command, output.defaultFileExtension()))
        open_algorithm(algorithm, parameters).algorithmFinished.connect(_announce)


def _add_basemap(folder: Path) -> None:
    """Below everything else, unless it is in the project already."""
    project, sources = QgsProject.instance(), basemap_sources(folder)
    if not (folder / BASEMAP).exists() or any(
        each.source() in sources.values() for each in project.mapLayers().values()
    ):
        return
    group = project.layerTreeRoot().addGroup("Base map")
    for title, source in sources.items():
        group.insertLayer(0, project.addMapLayer(QgsVectorLayer(source, title, "ogr"), False))
    group.setExpanded(False)


def _announce(succeeded: bool, results: dict[str, Any]) -> None:
    output = results.get("SHEET") or results.get("OUTPUT") if succeeded else None
    if isinstance(output, str) and Path(output).suffix.lower() != ".gpkg" and Path(output).is_file():
        notices.file_written.emit(output)
