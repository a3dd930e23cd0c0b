"""soilclass:report"""

from __future__ import annotations

from qgis.core import QgsProcessingContext

from ...soilclass_core.operations.report import write_report
from ..gdal_backend import GdalBackend
from .base import Parameters, ProcessingFeedback, SiteAlgorithm
from .logs import add_log_parameters, log_parameters


class Report(SiteAlgorithm):
    """Prints the site's data report as one numbered document: cover, contents, location plan, key, boring logs,
    laboratory summary, plasticity chart, grading curves and USDA triangle.

    A part that the site has no data for is left out, and the contents say so. The template, scale and colours are
    those of the logs.
    """

    command, title, section = "report", "Print the data report", "Sheets"

    def initAlgorithm(self, config: Parameters | None = None) -> None:
        self.add_site_parameters()
        add_log_parameters(self)
        self.add_sheet_output("OUTPUT", "Report", "PDF files (*.pdf);;HTML files (*.html)")

    def process(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: ProcessingFeedback
    ) -> Parameters:
        output, options = (
            self.parameterAsFileOutput(parameters, "OUTPUT", context),
            log_parameters(self, parameters, context),
        )
        write_report(self.site(parameters, context), output, backend=GdalBackend(), feedback=feedback, **options)
        return {"OUTPUT": output}
