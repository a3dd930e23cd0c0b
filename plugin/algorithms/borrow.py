"""soilclass:borrow"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingParameterBoolean, QgsProcessingParameterFile

from ...soilclass_core.analyse.borrow.criteria import USES
from ...soilclass_core.export.borrow import TITLES
from ...soilclass_core.operations.borrow import assess_borrow, borrow_summary
from ..gdal_backend import GdalBackend
from .base import Parameters, ProcessingFeedback
from .chart import add_choice, add_sheet_parameters, sheet_parameters
from .dem import add_dem_parameters
from .recon import ReconAlgorithm


class Borrow(ReconAlgorithm):
    """Decides which strata qualify for a use, by laboratory limits where they were tested and by group otherwise. Gives
    overburden, usable thickness and waste at each boring, and volumes by areas of influence, and ranks the pits. It is
    a reconnaissance estimate: nothing is counted below the bottom of a hole or beyond the radius.

    Unless you set them, the radius is 50 m (164 ft) and the digging depth 10 m (32.8 ft). Without boundaries, each
    patch of usable ground is a candidate pit. An INI file can change the criteria. A soil survey speaks for the ground
    that no boring reaches, and gives ranked prospects with no site at all.

    To draw a pit on the map, choose Soilclass > Reconnaissance > Draw a borrow pit.
    """

    command = "borrow"
    title = "Assess borrow sources"

    def initAlgorithm(self, configuration: Any = None) -> None:
        self.add_optional_site()
        add_choice(self, "USE", "Use", USES)
        self.add_features("BOUNDARY", "Boundaries of candidate pits", "polygon", optional=True)
        self.add_length("RADIUS", "Radius of a boring's influence", usual="50 m or 164 ft")
        self.add_length("MAX_DEPTH", "Deepest digging", usual="10 m or 32.8 ft")
        self.add_features("ROUTE", "Route, to measure distances to", "line", optional=True)
        self.addParameter(QgsProcessingParameterFile("CRITERIA", "Criteria file", extension="ini", optional=True))
        self.addParameter(
            QgsProcessingParameterBoolean("IGNORE_SAVED", "Ignore the site's saved pits and routes", False)
        )
        self.add_survey_parameters()
        add_dem_parameters(self)
        add_sheet_parameters(self, palette=False)
        self.add_outputs()

    def process(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: ProcessingFeedback
    ) -> Parameters:
        outputs = self.outputs(parameters, context)
        assessment = assess_borrow(
            **self.evidence(parameters, context),
            output=list(outputs.values()),
            use=self.parameterAsEnumString(parameters, "USE", context),
            boundary=self.features(parameters, "BOUNDARY", context),
            radius=self.length(parameters, "RADIUS", context),
            max_depth=self.length(parameters, "MAX_DEPTH", context),
            route=self.features(parameters, "ROUTE", context),
            criteria=self.parameterAsFile(parameters, "CRITERIA", context) or None,
            saved=not self.parameterAsBoolean(parameters, "IGNORE_SAVED", context),
            backend=GdalBackend(),
            feedback=feedback,
            **sheet_parameters(self, parameters, context),
        )
        feedback.info("\n".join(borrow_summary(assessment)))
        return self.results(outputs, assessment.files, TITLES, context)
