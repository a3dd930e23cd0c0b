"""soilclass:logs"""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFile,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterNumber,
)

from ...soilclass_core.base.errors import UsageError
from ...soilclass_core.base.units import Unit
from ...soilclass_core.draw.palette import Palette
from ...soilclass_core.draw.shapes import PAPERS
from ...soilclass_core.layout.log.design import SHIPPED
from ...soilclass_core.layout.log.settings import AUTO
from ...soilclass_core.operations.logs import write_logs
from ...soilclass_core.render.document import ENGINES
from ..gdal_backend import GdalBackend
from .base import Parameters, ProcessingFeedback, SiteAlgorithm

_CHOICES = {
    "TEMPLATE": ("Template (auto is the site's design)", (AUTO, *SHIPPED)),
    "PAPER": ("Paper", (AUTO, *PAPERS)),
    "UNITS": ("Print in", (AUTO, *map(str, Unit))),
    "PALETTE": ("Colours", (AUTO, *map(str, Palette))),
    "ENGINE": ("PDF engine", ENGINES),
}


def add_log_parameters(algorithm: QgsProcessingAlgorithm) -> None:
    """The parameters of every algorithm that prints logs."""
    for name, (label, choices) in _CHOICES.items():
        algorithm.addParameter(
            QgsProcessingParameterEnum(name, label, list(choices), defaultValue=choices[0], usesStaticStrings=True)
        )
        if name == "TEMPLATE":
            folder = QgsProcessingParameterFile.Behavior.Folder
            algorithm.addParameter(
                QgsProcessingParameterFile("TEMPLATE_FOLDER", "Or a firm's template folder", folder, optional=True)
            )
    algorithm.addParameter(
        QgsProcessingParameterNumber("SCALE", "Vertical scale, 1:N (automatic if not set)", optional=True, minValue=1)
    )


def log_parameters(
    algorithm: QgsProcessingAlgorithm, parameters: Parameters, context: QgsProcessingContext
) -> dict[str, Any]:
    """Those parameters as keywords of `write_logs`."""
    chosen = {name.lower(): algorithm.parameterAsEnumString(parameters, name, context) for name in _CHOICES}
    options = {name: value for name, value in chosen.items() if value != AUTO}
    options["template"] = algorithm.parameterAsFile(parameters, "TEMPLATE_FOLDER", context) or options.get("template")
    return {**options, "scale": algorithm.parameterAsInt(parameters, "SCALE", context) or None}


class Logs(SiteAlgorithm):
    """Prints a log of each boring: as one PDF or HTML file, as a folder with a PDF for each boring, or both.

    Classes are worked out afresh. Columns that the site has no values for are left out. With "auto", the paper and
    units follow the site or the template.
    """

    command, title, section = "logs", "Print boring logs", "Sheets"

    def initAlgorithm(self, config: Parameters | None = None) -> None:
        self.add_site_parameters()
        add_log_parameters(self)
        self.add_sheet_output("OUTPUT", "Logs", "PDF files (*.pdf);;HTML files (*.html)", optional=True)
        self.addParameter(
            QgsProcessingParameterFolderDestination(
                "FOLDER", "Folder for a PDF of each boring", optional=True, createByDefault=False
            )
        )

    def process(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: ProcessingFeedback
    ) -> Parameters:
        outputs = {
            name: self.parameterAsFileOutput(parameters, name, context)
            for name in ("OUTPUT", "FOLDER")
            if parameters.get(name)
        }
        if not outputs:
            raise UsageError("give a file or a folder for the logs")
        site, options = self.whole_site(parameters, context), log_parameters(self, parameters, context)
        options["boreholes"] = self.selected_ids(self.site_path(parameters, context))
        for name, path in outputs.items():
            write_logs(site, path + "/" * (name == "FOLDER"), backend=GdalBackend(), feedback=feedback, **options)
        return outputs
