"""soilclass:section"""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
)

from ...soilclass_core.export.section import LAYERS
from ...soilclass_core.operations.section import write_section
from ..gdal_backend import GdalBackend
from .base import Parameters, ProcessingFeedback
from .chart import add_sheet_parameters, sheet_parameters
from .dem import add_dem_parameters, dem_parameters
from .recon import ReconAlgorithm


class CrossSection(ReconAlgorithm):
    """Draws a cross-section along each line: the borings of a corridor at their elevations, with symbols, N and water.

    The ground comes from the DEM, or else from the tops of the borings. Correlation joins like strata between
    neighbouring borings; it is an interpretation, and is labelled as one.

    In the layers and the DXF, x is the station and y the elevation, times any exaggeration that you set. They have
    no CRS, so use Zoom to Layer to see them.

    To draw the line on the map, and to edit the beds, use "Draw a cross-section" in the Soilclass menu. A line that
    is saved in the site prints with its edited beds and its saved options.
    """

    command, title = "section", "Cross-section along a line"

    def initAlgorithm(self, config: Parameters | None = None) -> None:
        self.add_site_parameters()
        self.add_features("LINE", "Section line (those saved in the site, if not set)", "line", optional=True)
        self.add_length("WIDTH", "Width of the whole corridor")
        self.addParameter(QgsProcessingParameterBoolean("CORRELATE", "Interpret the strata between borings", False))
        self.addParameter(QgsProcessingParameterBoolean("TESTED_ONLY", "Only tested and logged classes", False))
        add_dem_parameters(self)
        for name, label in (("SCALE", "Horizontal scale, 1:N"), ("EXAGGERATION", "Vertical exaggeration")):
            kind = QgsProcessingParameterNumber.Type.Double
            self.addParameter(
                QgsProcessingParameterNumber(name, f"{label} (automatic if not set)", kind, None, True, 0.1)
            )
        add_sheet_parameters(self)
        self.add_outputs()
        self.parameterDefinition("OUTPUT").setCreateByDefault(False)  # its layers have no place on the site's map
        self.addParameter(QgsProcessingParameterFileDestination("DXF", "CAD drawing", "DXF (*.dxf)", None, True, False))

    def process(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: ProcessingFeedback
    ) -> Parameters:
        site, outputs = self.site(parameters, context), self.outputs(parameters, context)
        line, correlate = (
            self.features(parameters, "LINE", context),
            self.parameterAsBool(parameters, "CORRELATE", context),
        )
        written = write_section(
            site,
            list(outputs.values()),
            line=line,
            width=self.length(parameters, "WIDTH", context),
            correlate=correlate,
            tested_only=self.parameterAsBool(parameters, "TESTED_ONLY", context),
            **dem_parameters(self, parameters, context, site),
            scale=self.length(parameters, "SCALE", context),
            exaggeration=self.length(parameters, "EXAGGERATION", context),
            backend=GdalBackend(),
            feedback=feedback,
            **sheet_parameters(self, parameters, context),
        )
        for path in written:
            feedback.info(f"Wrote {path}")
        for name, asked in outputs.items():  # with several lines, each has its own file: give the first
            outputs[name] = next(
                str(path) for path in written if path.suffix == Path(asked).suffix or not Path(asked).suffix
            )
        files = [path for path in written if str(path) in outputs.values() and path.suffix.lower() == ".gpkg"]
        present = {layer.name for path in files for layer in GdalBackend().structure(path)}
        return self.results(outputs, files, {name: f"Section: {name}" for name in LAYERS if name in present}, context)
