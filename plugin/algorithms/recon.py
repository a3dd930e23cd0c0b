"""What the reconnaissance algorithms share: lines and polygons in; a sheet, and styled layers, out."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsMapLayerStyle,
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
)

from ...soilclass_core.base.errors import SoilclassError, UsageError
from ...soilclass_core.base.units import Unit
from ...soilclass_core.gis.layer import Layer
from ...soilclass_core.operations.recon import Kind, output_paths
from ...soilclass_core.read.survey.usda import key_field
from ..features import plain_layer
from .base import Parameters, SiteAlgorithm
from .chart import add_choice
from .dem import dem_parameters

AUTO = "auto"
_SOURCES = {"line": QgsProcessing.SourceType.TypeVectorLine, "polygon": QgsProcessing.SourceType.TypeVectorPolygon}
_NO_CHECK = QgsFeatureRequest.InvalidGeometryCheck.GeometryNoCheck


class _StoredStyle(QgsProcessingLayerPostProcessorInterface):
    """Processing loads a result without the style that its GeoPackage holds."""

    def postProcessLayer(self, layer: Any, context: QgsProcessingContext, feedback: Any) -> None:
        if layer.crs().description().startswith("Undefined"):  # QGIS would try to transform it, and show an error
            layer.setCrs(QgsCoordinateReferenceSystem())
        layer.loadDefaultStyle()
        _offer_styles(layer)
        layer.triggerRepaint()


def _offer_styles(layer: Any) -> None:
    """Where the file has several styles for a layer, put them all in its Styles menu."""
    count, ids, names, *_ = layer.listStylesInDatabase()
    stored = sorted(zip(map(int, ids[:count]), names)) if count > 1 else []
    manager = layer.styleManager()
    for number, name in stored[1:]:
        manager.addStyle(name, QgsMapLayerStyle(layer.getStyleFromDatabase(str(number))[0]))
    if stored:
        manager.renameStyle(manager.currentStyle(), stored[0][1])


_stylers: list[_StoredStyle] = []  # QGIS owns each, but its Python half must outlive the algorithm


class ReconAlgorithm(SiteAlgorithm):
    """`add_*` in `initAlgorithm`; then in `process`, `features`, `length`, `outputs` and at the end `results`."""

    section = "Reconnaissance"

    def add_features(self, name: str, label: str, kind: Kind, *, optional: bool = False) -> None:
        """A layer, or its selected features."""
        self.addParameter(QgsProcessingParameterFeatureSource(name, label, [_SOURCES[kind]], optional=optional))

    def add_length(self, name: str, label: str, unit: str = "the site's unit", *, usual: str = "") -> None:
        """An optional length in the site's unit, which Processing's own distance widget cannot know."""
        kind = QgsProcessingParameterNumber.Type.Double
        text = f"{label}, in {unit}" + (f" (if not set, {usual})" if usual else "")
        self.addParameter(QgsProcessingParameterNumber(name, text, kind, None, True, 0))

    def add_optional_site(self) -> None:
        self.add_site_parameters()
        site = self.parameterDefinition("SITE")
        site.setFlags(site.flags() | QgsProcessingParameterDefinition.Flag.FlagOptional)

    def prepareAlgorithm(self, parameters: Parameters, context: QgsProcessingContext, feedback: Any) -> bool:
        return not parameters.get("SITE") or super().prepareAlgorithm(parameters, context, feedback)

    def evidence(self, parameters: Parameters, context: QgsProcessingContext) -> Parameters:
        """An operation's site, survey and DEM."""
        site = self.site(parameters, context) if parameters.get("SITE") else None
        survey = self.survey_parameters(parameters, context)
        dem = dem_parameters(self, parameters, context, site, survey["units"])
        return {"site": site, **survey, **dem}

    def add_survey_parameters(self) -> None:
        files = "Soil surveys (*.zip *.shp *.gpkg *.geojson);;All files (*)"
        label = "Soil survey, as it was downloaded"
        self.addParameter(QgsProcessingParameterFile("SURVEY", label, optional=True, fileFilter=files))
        self.add_features("SURVEY_LAYER", "Or a layer of soil polygons", "polygon", optional=True)
        add_choice(self, "UNITS", "Unit of lengths, if not the site's", (AUTO, *map(str, Unit)))

    def survey_parameters(self, parameters: Parameters, context: QgsProcessingContext) -> Parameters:
        """An operation's `survey` and `units`."""
        file, layer = (
            self.parameterAsFile(parameters, "SURVEY", context),
            self.features(parameters, "SURVEY_LAYER", context),
        )
        if file and layer:
            raise UsageError("choose a soil survey's file or a layer of soil polygons, and not both")
        if layer and key_field(layer):  # a USDA survey, whose tables lie beside its polygons
            file = self.parameterAsVectorLayer(parameters, "SURVEY_LAYER", context).source().partition("|")[0]
            file = file.removeprefix("/vsizip/").partition(".zip/")[0] + ".zip" if ".zip/" in file else file
        units = self.parameterAsEnumString(parameters, "UNITS", context)
        return {
            "survey": file if file and (not layer or Path(file).exists()) else layer,
            "units": None if units == AUTO else units,
        }

    def add_outputs(self) -> None:
        self.addParameter(QgsProcessingParameterFileDestination("OUTPUT", "Layers", "GeoPackage (*.gpkg)", None, True))
        self.add_sheet_output("SHEET", "Sheet", "PDF (*.pdf);;HTML (*.html)", optional=True)

    def features(self, parameters: Parameters, name: str, context: QgsProcessingContext) -> Layer | None:
        if parameters.get(name) in (None, ""):
            return None
        check = context.invalidGeometryCheck()
        context.setInvalidGeometryCheck(_NO_CHECK)  # the core mends an outline that crosses itself
        source = self.parameterAsSource(parameters, name, context)
        context.setInvalidGeometryCheck(check)
        if source is None:
            raise SoilclassError(self.invalidSourceError(parameters, name))
        layer = plain_layer(source.sourceName() or name, source)
        return layer if layer.rows else replace(layer, name=f"{layer.name} (no features, or none selected)")

    def length(self, parameters: Parameters, name: str, context: QgsProcessingContext) -> float | None:
        return None if parameters.get(name) in (None, "") else self.parameterAsDouble(parameters, name, context)

    def outputs(self, parameters: Parameters, context: QgsProcessingContext) -> dict[str, str]:
        """The files that were asked for, by parameter. None may be the file of a layer that is read."""
        names = [definition.name() for definition in self.destinationParameterDefinitions()]
        given = {name: self.parameterAsFileOutput(parameters, name, context) for name in names if parameters.get(name)}
        if not any(given.values()):
            raise UsageError("choose a file for the layers, the sheet or both")
        sources = [each.name() for each in self.parameterDefinitions() if each.type() == "source"]
        layers = [self.parameterAsVectorLayer(parameters, name, context) for name in sources if parameters.get(name)]
        inputs = [layer.source().partition("|")[0] for layer in layers if layer is not None]
        output_paths([path for path in given.values() if path.lower().endswith(".gpkg")], self.command, inputs)
        return {name: path for name, path in given.items() if path}

    def results(
        self, outputs: Mapping[str, str], written: Sequence[Path], titles: Mapping[str, str], context: Any
    ) -> Parameters:
        """Have QGIS load the written GeoPackage's layers, styled. `titles` are by layer name, the lowest first."""
        for path in [path for path in written if path.suffix.lower() == ".gpkg" and context.project()]:
            for order, (name, title) in enumerate(titles.items()):
                details = QgsProcessingContext.LayerDetails(title, context.project(), name)
                details.forceName = True
                details.layerSortKey = order  # read from QGIS 3.32; before that, names sort the layers
                _stylers.append(_StoredStyle())
                details.setPostProcessor(_stylers[-1])
                context.addLayerToLoadOnCompletion(f"{path}|layername={name}", details)
        return dict(outputs)
