"""What the algorithms share: their names and help, progress and cancel, errors, and the site that they work on."""

from __future__ import annotations

import inspect
from pathlib import Path
from typing import Any, ClassVar

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputFile,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingUtils,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QThread

from ...soilclass_core.base.errors import Cancelled, SoilclassError
from ...soilclass_core.base.feedback import Feedback
from ...soilclass_core.gis.store import read_site
from ...soilclass_core.site.model import Site
from ...soilclass_core.site.records import Borehole
from ..features import plain_value
from ..gdal_backend import GdalBackend
from ..notices import notices
from ..sites import wired_site
from ..snapshot import Snapshot, site_tables

Parameters = dict[str, Any]


class ProcessingFeedback(Feedback):
    def __init__(self, feedback: QgsProcessingFeedback) -> None:
        super().__init__()
        self._feedback = feedback

    def info(self, message: str) -> None:
        self._feedback.pushInfo(message)

    def warn(self, message: str) -> None:
        self._feedback.pushWarning(message)

    def progress(self, fraction: float) -> None:
        if self._feedback.isCanceled():
            raise Cancelled
        self._feedback.setProgress(100 * fraction)


class Algorithm(QgsProcessingAlgorithm):
    """A subclass sets the three names, and defines `initAlgorithm` and `process`. Its docstring is its help."""

    command: ClassVar[str]  # soilclass:<command>
    title: ClassVar[str]
    section: ClassVar[str]  # Data, Maps, Sheets or Reconnaissance

    def name(self) -> str:
        return self.command

    def displayName(self) -> str:
        return self.title

    def group(self) -> str:
        return self.section

    def groupId(self) -> str:
        return self.section.lower()

    def shortHelpString(self) -> str:
        paragraphs = inspect.cleandoc(type(self).__doc__ or "").split("\n\n")
        return "\n".join(" ".join(paragraph.split()) for paragraph in paragraphs)

    def createInstance(self) -> Algorithm:
        return type(self)()

    def add_sheet_output(self, name: str, label: str, formats: str, *, optional: bool = False) -> None:
        """A file that may be HTML. QGIS would take it for that, and open its Results Viewer over the log panel."""
        self.addParameter(QgsProcessingParameterFileDestination(name, label, formats, optional=optional), False)
        self.addOutput(QgsProcessingOutputFile(name, label))

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        try:
            return self.process(parameters, context, ProcessingFeedback(feedback))
        except (SoilclassError, OSError) as error:
            raise QgsProcessingException(str(error)) from None

    def process(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: ProcessingFeedback
    ) -> Parameters:
        raise NotImplementedError


class SiteAlgorithm(Algorithm):
    """An algorithm on a site: `add_site_parameters` in `initAlgorithm`, and `site` in `process`."""

    _snapshot: Snapshot | None = None
    _selected: list[str] | None = None

    def add_site_parameters(self, *, selection: bool = True) -> None:
        site = QgsProcessingParameterFile("SITE", "Site file", extension="gpkg")
        if last_used := wired_site(None, QgsProject.instance()):
            site.setGuiDefaultValueOverride(str(last_used.path))
        self.addParameter(site)
        if selection:
            self.addParameter(QgsProcessingParameterBoolean("SELECTED", "Selected boreholes only", False))

    def site_path(self, parameters: Parameters, context: QgsProcessingContext) -> Path:
        return Path(self.parameterAsFile(parameters, "SITE", context))

    def prepareAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        """Copy the edits and the selection now, because the work itself runs beside the window."""
        path, project = self.site_path(parameters, context), context.project()
        tables = site_tables(project).get(path.resolve(), {}) if project else {}
        wired = wired_site(path.resolve(), project)
        if wired and wired.thread() is QThread.currentThread():
            wired.session.flush()
        edited = {name: max(layers, key=QgsVectorLayer.isModified) for name, layers in tables.items()}
        self._snapshot = Snapshot.of(path, wired.layers if wired else edited)
        if self.parameterDefinition("SELECTED") and self.parameterAsBoolean(parameters, "SELECTED", context):
            features = [feature for layer in tables.get(Borehole.table, ()) for feature in layer.selectedFeatures()]
            self._selected = [plain_value(feature["borehole_id"]) or "" for feature in features]
        return True

    def site(self, parameters: Parameters, context: QgsProcessingContext) -> Site | Path:
        """The site, or the selected boreholes of it, with any unsaved edits. It is not yet classified afresh."""
        site, chosen = self.whole_site(parameters, context), self.selected_ids(self.site_path(parameters, context))
        if chosen is None:
            return site
        return (site if isinstance(site, Site) else read_site(site, GdalBackend(), results=False)).only(chosen)

    def whole_site(self, parameters: Parameters, context: QgsProcessingContext) -> Site | Path:
        """Its file, unless it has unsaved edits, so that an operation can read only what it needs."""
        snapshot = self._snapshot or Snapshot(self.site_path(parameters, context))
        return snapshot.site() if snapshot.is_edited else snapshot.path

    def selected_ids(self, path: Path) -> list[str] | None:
        """None for every borehole."""
        if self._selected == []:
            raise SoilclassError(f"{path}: no borehole is selected; select some, or run on all of them")
        return self._selected


def warn_if_temporary(path: Path, feedback: Feedback) -> None:
    """For a file that the user will go on to fill in."""
    if path.is_relative_to(QgsProcessingUtils.tempFolder()):
        feedback.warn(f"{path.name} is a temporary file, which QGIS deletes when it closes.")


def show_site(path: Path, context: QgsProcessingContext) -> None:
    """For `postProcessAlgorithm` of an algorithm that wrote a site: show it, where there is a window to show it in."""
    if context.project():
        notices.site_written.emit(str(path))
