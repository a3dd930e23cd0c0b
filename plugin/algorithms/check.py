"""soilclass:check"""

from __future__ import annotations

from collections import Counter

from qgis.core import QgsProcessingContext, QgsProcessingOutputNumber, QgsProcessingParameterFileDestination

from ...soilclass_core.analyse.checks import Severity, summary
from ...soilclass_core.operations.check import check_site
from ..gdal_backend import GdalBackend
from .base import Parameters, ProcessingFeedback, SiteAlgorithm


class Check(SiteAlgorithm):
    """Lists what looks wrong in a site: overlaps and gaps, rows below the end of the hole, orphans, duplicates,
    impossible test results, blow counts that do not add up, and classes that differ from the logged ones.

    An error cannot be true as it stands. A warning can, but deserves a second look. Advice names the strata
    whose testing would settle the most ground. Nothing is changed.
    """

    command, title, section = "check", "Check site", "Data"

    def initAlgorithm(self, config: Parameters | None = None) -> None:
        self.add_site_parameters()
        formats = "CSV files (*.csv);;XLSX files (*.xlsx)"
        self.addParameter(QgsProcessingParameterFileDestination("OUTPUT", "List of findings", formats, optional=True))
        self.addOutput(QgsProcessingOutputNumber("ERRORS", "Errors"))
        self.addOutput(QgsProcessingOutputNumber("WARNINGS", "Warnings"))

    def process(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: ProcessingFeedback
    ) -> Parameters:
        output = self.parameterAsFileOutput(parameters, "OUTPUT", context) or None
        findings = check_site(self.site(parameters, context), output, backend=GdalBackend(), feedback=feedback)
        for finding in findings:
            (feedback.info if finding.severity is Severity.ADVICE else feedback.warn)(str(finding))
        feedback.info(summary(findings))
        counts = Counter(finding.severity for finding in findings)
        return {"OUTPUT": output, "ERRORS": counts[Severity.ERROR], "WARNINGS": counts[Severity.WARNING]}
