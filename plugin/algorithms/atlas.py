"""soilclass:atlas"""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingOutputString,
    QgsProcessingParameterFileDestination,
    QgsProject,
)
from qgis.PyQt import sip

from ..atlas import atlas_layout, export_atlas
from ..notices import notices
from ..sites import load_site
from ..snapshot import site_tables
from .base import Parameters, ProcessingFeedback, SiteAlgorithm
from .logs import add_log_parameters


class Atlas(SiteAlgorithm):
    """Makes a print layout whose atlas shows each boring's log beside a map of its location, and prints it to PDF.

    A log of several sheets takes a page for each. The layout stays in the project, for you to alter and print again,
    unless a PDF is asked of a site that is not in the project.
    """

    command, title, section = "atlas", "Atlas of borings", "Sheets"

    def flags(self) -> Any:
        return super().flags() | QgsProcessingAlgorithm.Flag.FlagNoThreading  # layouts belong to the main thread

    def initAlgorithm(self, config: Parameters | None = None) -> None:
        self.add_site_parameters()
        add_log_parameters(self)
        for name in ("PAPER", "UNITS", "PALETTE", "ENGINE", "SCALE"):  # a template folder can set these
            self.removeParameter(name)
        self.addParameter(QgsProcessingParameterFileDestination("OUTPUT", "Atlas", "PDF files (*.pdf)", optional=True))
        self.addOutput(QgsProcessingOutputString("LAYOUT", "Name of the layout"))

    def process(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: ProcessingFeedback
    ) -> Parameters:
        path, project = self.site_path(parameters, context).resolve(), context.project()
        output = self.parameterAsFileOutput(parameters, "OUTPUT", context) if parameters.get("OUTPUT") else None
        chosen = self.selected_ids(path)
        template = self.parameterAsFile(parameters, "TEMPLATE_FOLDER", context)
        template = template or self.parameterAsEnumString(parameters, "TEMPLATE", context)
        passing = project is None or (output is not None and path not in site_tables(project))
        project = QgsProject() if passing else project
        try:
            layout = atlas_layout(load_site(path, project), chosen, template, feedback)
            if output:
                export_atlas(layout, Path(output), feedback)
            elif not passing:
                notices.layout_made.emit(layout)
            return {"OUTPUT": output, "LAYOUT": layout.name()}
        finally:
            if passing:
                project.clear()
                sip.delete(project)  # left to Python, it could outlive QGIS itself
