"""soilclass:chart"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingParameterEnum,
)

from ...soilclass_core.draw.palette import Palette
from ...soilclass_core.draw.shapes import PAPERS
from ...soilclass_core.operations.chart import TITLES, write_chart
from ..gdal_backend import GdalBackend
from .base import Parameters, ProcessingFeedback, SiteAlgorithm

_AUTO = "auto"
_FILES = "PDF files (*.pdf);;SVG files (*.svg);;PNG files (*.png);;HTML files (*.html)"


def add_choice(algorithm: QgsProcessingAlgorithm, name: str, label: str, choices: Iterable[str]) -> None:
    """The first is the default."""
    words = list(choices)
    algorithm.addParameter(
        QgsProcessingParameterEnum(name, label, words, defaultValue=words[0], usesStaticStrings=True)
    )


def add_sheet_parameters(algorithm: QgsProcessingAlgorithm, *, palette: bool = True) -> None:
    add_choice(algorithm, "PAPER", "Paper", (_AUTO, *PAPERS))
    if palette:
        add_choice(algorithm, "PALETTE", "Colours", (_AUTO, *map(str, Palette)))


def sheet_parameters(
    algorithm: QgsProcessingAlgorithm, parameters: Parameters, context: QgsProcessingContext
) -> dict[str, Any]:
    names = filter(algorithm.parameterDefinition, ("PAPER", "PALETTE"))
    chosen = {name.lower(): algorithm.parameterAsEnumString(parameters, name, context) for name in names}
    return {name: value for name, value in chosen.items() if value != _AUTO}


class Chart(SiteAlgorithm):
    """Saves one part of the data report by itself: the location plan, the plasticity chart, the grading curves or the
    USDA texture triangle.

    PDF and HTML have as many sheets as the report gives that part. SVG and PNG put everything on one.
    """

    command, title, section = "chart", "Save a chart or a location plan", "Sheets"

    def initAlgorithm(self, config: Parameters | None = None) -> None:
        self.add_site_parameters()
        add_choice(self, "KIND", "Chart", TITLES)
        add_sheet_parameters(self)
        self.add_sheet_output("OUTPUT", "Chart file", _FILES)

    def process(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: ProcessingFeedback
    ) -> Parameters:
        output = self.parameterAsFileOutput(parameters, "OUTPUT", context)
        options = {
            "kind": self.parameterAsEnumString(parameters, "KIND", context),
            **sheet_parameters(self, parameters, context),
        }
        write_chart(self.site(parameters, context), output, backend=GdalBackend(), feedback=feedback, **options)
        return {"OUTPUT": output}
