"""The algorithms that draw: a site's map, soil polygons, and USCS symbols on a layer of the user's."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFeatureRequest,
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterField,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
    QgsProcessingParameterVectorLayer,
    QgsProcessingUtils,
    QgsVectorLayerFeatureSource,
    QgsWkbTypes,
)

from ...soilclass_core.analyse.maps.soil_map import boundary_wkb, usual_radius
from ...soilclass_core.analyse.maps.themes import Theme
from ...soilclass_core.analyse.slices import Slice, SliceKind
from ...soilclass_core.base.errors import SoilclassError, UsageError
from ...soilclass_core.base.output import replacing
from ...soilclass_core.draw.palette import Palette
from ...soilclass_core.operations.map_view import stored_view
from ...soilclass_core.operations.site import open_site
from ...soilclass_core.operations.soil_map import write_soil_map
from ...soilclass_core.render.maps.view import MapView
from ...soilclass_core.render.qml import SOIL_MAP, symbology_style
from ..gdal_backend import GdalBackend
from ..maps.live import POLYGONS_TITLE
from ..maps.printing import Drawing, check_map_name
from ..maps.styling import apply_style
from ..tasks import in_main_thread
from .base import Algorithm, Parameters, ProcessingFeedback
from .chart import add_choice
from .recon import ReconAlgorithm

_NUMBER = QgsProcessingParameterNumber.Type


class _ViewAlgorithm(ReconAlgorithm):
    section = "Maps"

    def add_view_parameters(self) -> None:
        self.add_site_parameters()
        add_choice(self, "THEME", "Theme", (each.value for each in Theme))
        add_choice(self, "SLICE", "Soil shown", (each.value for each in SliceKind))
        level = "Depth, elevation or top of the range, in the site's unit"
        self.addParameter(QgsProcessingParameterNumber("LEVEL", level, _NUMBER.Double, None, True))
        self.add_length("BASE", "Base of the range")
        add_choice(self, "PALETTE", "Palette", (each.value for each in Palette))
        self.add_length("RADIUS", "Radius of the soil polygons")
        self.add_features("BOUNDARY", "Boundary of the soil polygons", "polygon", optional=True)
        self.addParameter(QgsProcessingParameterBoolean("LIKELY", "Show likely groups where there is no class", True))

    def view(self, parameters: Parameters, context: QgsProcessingContext) -> MapView:
        theme, kind, palette = (
            self.parameterAsEnumString(parameters, n, context) for n in ("THEME", "SLICE", "PALETTE")
        )
        kind = SliceKind(kind)
        level, base = (self.length(parameters, name, context) for name in ("LEVEL", "BASE"))
        if not kind.has_level and (level or base):
            raise UsageError(f"'{kind.value}' has no LEVEL or BASE: set SLICE to depth, elevation, dominant or poorest")
        if kind.has_level and (base if kind.is_range else level) is None:
            raise UsageError(f"the slice '{kind.value}' needs a {'BASE' if kind.is_range else 'LEVEL'}")
        likely = self.parameterAsBoolean(parameters, "LIKELY", context)
        return MapView(Theme(theme), Slice(kind, level or 0.0, base or 0.0), Palette(palette), likely=likely)


class SiteMapAlgorithm(_ViewAlgorithm):
    """Draws a site on one sheet, with legend, scale bar, north arrow and title block, as a PDF or a PNG.

    Each boring shows its soil at the surface, under any fill, at a depth or at an elevation, or the dominant or the
    poorest soil in a range of depths. The themes water_depth and rock_depth take no slice.

    Stick logs stand beside the borings, or where you moved them in the Soil map panel. Give a radius or a boundary to
    draw soil polygons under them. The site file is not changed.
    """

    command, title = "map", "Site map"

    def initAlgorithm(self, config: Any = None) -> None:
        self.add_view_parameters()
        self.addParameter(QgsProcessingParameterBoolean("STICKS", "Stick logs", False))
        scale = "Depth scale of the stick logs, 1:n"
        self.addParameter(QgsProcessingParameterNumber("DEPTH_SCALE", scale, _NUMBER.Integer, None, True, 1))
        self.addParameter(QgsProcessingParameterFileDestination("OUTPUT", "Map", "PDF (*.pdf);;PNG (*.png)"))

    def process(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: ProcessingFeedback
    ) -> Parameters:
        backend = GdalBackend()
        output = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context))
        check_map_name(output)
        view = replace(
            self.view(parameters, context),
            sticks=self.parameterAsBoolean(parameters, "STICKS", context),
            depth_scale=self.parameterAsInt(parameters, "DEPTH_SCALE", context),
            moved=stored_view(self.site_path(parameters, context), backend).moved,
            radius=self.length(parameters, "RADIUS", context) or 0.0,
        )
        site = open_site(self.site(parameters, context), backend=backend, feedback=feedback)
        if boundary := self.features(parameters, "BOUNDARY", context):
            outline = boundary_wkb(boundary, site, backend, feedback).hex()
            view = replace(view, radius=view.radius or usual_radius(site, backend), boundary=outline)
        drawing = Drawing.of(site, view, feedback)
        with drawing.folder:  # printed here, because an error in post-processing would not fail the run
            in_main_thread(partial(drawing.print_to, output), feedback)
        return {"OUTPUT": str(output)}


class SoilPolygonsAlgorithm(_ViewAlgorithm):
    """Gives each boring the ground that is nearer to it than to any other, within a radius and a boundary.

    The polygons are hatched by the boring's soil and labelled as an interpretation: no contact between two borings was
    seen. They go into a GeoPackage of their own, for you to edit. The radius is twice the borings' usual
    spacing unless you give one.
    """

    command, title = "soilmap", "Soil polygons"

    def initAlgorithm(self, config: Any = None) -> None:
        self.add_view_parameters()
        self.addParameter(QgsProcessingParameterFileDestination("OUTPUT", "Soil polygons", "GeoPackage (*.gpkg)"))

    def process(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: ProcessingFeedback
    ) -> Parameters:
        view, outputs = self.view(parameters, context), self.outputs(parameters, context)
        written = write_soil_map(
            self.site(parameters, context),
            outputs["OUTPUT"],
            radius=self.length(parameters, "RADIUS", context),
            boundary=self.features(parameters, "BOUNDARY", context),
            theme=view.theme,
            cut=view.slice,
            palette=view.palette,
            likely=view.likely,
            backend=GdalBackend(),
            feedback=feedback,
        )
        return self.results(outputs, [written], {SOIL_MAP: POLYGONS_TITLE}, context)


class SymbologyAlgorithm(Algorithm):
    """Draws a point or polygon layer of your own in the USCS colours and hatches, by a field of symbols.

    Symbols may be written as people write them: CL, sm-sc, Pt, s(CL). Materials such as fill or sandstone are known
    too. Any other value is drawn as unclassified, and listed in the log. The data and the labels are not changed.
    """

    command, title, section = "symbology", "Apply USCS symbology", "Maps"

    def initAlgorithm(self, config: Any = None) -> None:
        kinds = [QgsProcessing.SourceType.TypeVectorPoint, QgsProcessing.SourceType.TypeVectorPolygon]
        self.addParameter(QgsProcessingParameterVectorLayer("INPUT", "Point or polygon layer", kinds))
        text = QgsProcessingParameterField.DataType.String
        self.addParameter(QgsProcessingParameterField("FIELD", "Field of symbols", None, "INPUT", text))
        add_choice(self, "PALETTE", "Palette", (each.value for each in Palette))
        self.addParameter(
            QgsProcessingParameterFileDestination("STYLE", "Style file", "QML (*.qml)", None, True, False)
        )
        self.addOutput(QgsProcessingOutputVectorLayer("OUTPUT", "Styled layer"))

    def prepareAlgorithm(self, parameters: Parameters, context: QgsProcessingContext, feedback: Any) -> bool:
        layer = self.parameterAsVectorLayer(parameters, "INPUT", context)
        if layer is None:
            raise QgsProcessingException(self.invalidSourceError(parameters, "INPUT"))
        self._layer_id, self._name, self._fields = layer.id(), layer.name(), layer.fields()
        self._geometry = QgsWkbTypes.geometryDisplayString(layer.geometryType())
        self._features = QgsVectorLayerFeatureSource(layer)
        return True

    def process(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: ProcessingFeedback
    ) -> Parameters:
        field = self.parameterAsString(parameters, "FIELD", context)
        index = self._fields.lookupField(field)
        if self._geometry not in ("Point", "Polygon") or index < 0:
            raise SoilclassError(f"{self._name}: has no {f'field {field}' if index < 0 else 'points or polygons'}")
        values = set()
        request = QgsFeatureRequest().setSubsetOfAttributes([index]).setFlags(QgsFeatureRequest.Flag.NoGeometry)
        for feature in self._features.getFeatures(request):
            values.add(str(feature[index] or ""))
            feedback.progress(0.5)
        palette = Palette(self.parameterAsEnumString(parameters, "PALETTE", context))
        self._style, unread = symbology_style(self._fields.at(index).name(), values, self._geometry, palette)
        if unread:
            listed = ", ".join(map(repr, unread[:20])) + (", ..." if len(unread) > 20 else "")
            feedback.warn(f"{self._name}: not USCS symbols, and drawn as unclassified: {listed}")
        self._results = {"OUTPUT": self._layer_id}
        if parameters.get("STYLE"):
            self._results["STYLE"] = self.parameterAsFileOutput(parameters, "STYLE", context)
            with replacing(Path(self._results["STYLE"])) as draft:
                draft.write_text(self._style, encoding="utf-8")
        return self._results

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: Any) -> Parameters:
        if layer := QgsProcessingUtils.mapLayerFromString(self._layer_id, context, False):
            apply_style(layer, self._style, labels=False)
        return self._results
