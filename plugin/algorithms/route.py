"""soilclass:route"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingParameterBoolean

from ...soilclass_core.export.route import route_titles
from ...soilclass_core.operations.route import assess_route, route_summary
from ..gdal_backend import GdalBackend
from .base import Parameters, ProcessingFeedback
from .chart import add_sheet_parameters, sheet_parameters
from .dem import add_dem_parameters
from .recon import ReconAlgorithm


class Route(ReconAlgorithm):
    """Divides each centreline into reaches by the nearest boring, and rates the poorest soil of the subgrade zone by
    the best evidence: measured CBR, laboratory class, visual class, likely group or soil survey. Peat, fat clay, fill,
    soft ground, shallow rock, water and frost are flagged. Several lines are compared. Give a site, a survey or both.

    The zone is 0 to 1.5 m (5 ft) below the ground unless you set it, or below the line's own grade if it has
    elevations. Ground with no boring within the radius, 100 m (328 ft) unless you set it, is taken from the survey, or
    is unexplored. More borings are suggested. A line with elevations also gets its cuts and fills, from the DEM.

    To draw a line on the map, choose Soilclass > Reconnaissance > Draw a route.
    """

    command = "route"
    title = "Assess a route"

    def initAlgorithm(self, configuration: Any = None) -> None:
        self.add_optional_site()
        self.add_features("LINE", "Centrelines, if not the routes saved in the site", "line", optional=True)
        self.add_length("TOP", "Top of the subgrade zone", usual="0")
        self.add_length("BASE", "Base of the subgrade zone", usual="1.5 m or 5 ft lower")
        self.add_length("RADIUS", "Radius of a boring's influence", usual="100 m or 328 ft")
        self.addParameter(QgsProcessingParameterBoolean("IGNORE_Z", "Ignore the lines' own elevations", False))
        self.add_survey_parameters()
        add_dem_parameters(self)
        self.add_length("WIDTH", "Width of cuts and fills")
        add_sheet_parameters(self, palette=False)
        self.add_outputs()

    def process(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: ProcessingFeedback
    ) -> Parameters:
        outputs = self.outputs(parameters, context)
        assessment = assess_route(
            **self.evidence(parameters, context),
            output=list(outputs.values()),
            line=self.features(parameters, "LINE", context),
            depth=(self.length(parameters, "TOP", context) or 0.0, self.length(parameters, "BASE", context)),
            radius=self.length(parameters, "RADIUS", context),
            width=self.length(parameters, "WIDTH", context),
            ignore_z=self.parameterAsBoolean(parameters, "IGNORE_Z", context),
            backend=GdalBackend(),
            feedback=feedback,
            **sheet_parameters(self, parameters, context),
        )
        feedback.info("\n".join(route_summary(assessment)))
        return self.results(outputs, assessment.files, route_titles(assessment), context)
