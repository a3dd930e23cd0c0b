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
    QgsProcessingParameterFile,
)

from ...soilclass_core.base.errors import Cancelled, SoilclassError
from ...soilclass_core.base.feedback import Feedback
from ...soilclass_core.gis.store import read_site
from ...soilclass_core.site.model import Site
from ..door import GdalDoor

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

    def add_site_parameters(self) -> None:
        self.addParameter(QgsProcessingParameterFile("SITE", "Site file", extension="gpkg"))

    def site_path(self, parameters: Parameters, context: QgsProcessingContext) -> Path:
        return Path(self.parameterAsFile(parameters, "SITE", context))

    def site(self, parameters: Parameters, context: QgsProcessingContext) -> Site:
        """The site, or the selected boreholes of it, with any unsaved edits. It is not yet classified afresh."""
        return read_site(self.site_path(parameters, context), GdalDoor())
