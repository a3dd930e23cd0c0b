"""What the reconnaissance algorithms share: lines and polygons in; a sheet, and styled layers, out."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
)

from ...soilclass_core.base.errors import SoilclassError, UsageError
from ...soilclass_core.gis.layer import Layer
from ...soilclass_core.operations.recon import Kind, output_paths
from ..features import plain_layer
from .base import Parameters, SiteAlgorithm

_SOURCES = {"line": QgsProcessing.SourceType.TypeVectorLine, "polygon": QgsProcessing.SourceType.TypeVectorPolygon}
_NO_CHECK = QgsFeatureRequest.InvalidGeometryCheck.GeometryNoCheck


class _StoredStyle(QgsProcessingLayerPostProcessorInterface):
    """Processing loads a result without the style that its GeoPackage holds."""

    def postProcessLayer(self, layer: Any, context: QgsProcessingContext, feedback: Any) -> None:
        if layer.crs().description().startswith("Undefined"):  # QGIS would try to transform it, and show an error
            layer.setCrs(QgsCoordinateReferenceSystem())
        layer.loadDefaultStyle()
        layer.triggerRepaint()


_stylers: list[_StoredStyle] = []  # QGIS owns each, but its Python half must outlive the algorithm


class ReconAlgorithm(SiteAlgorithm):
    """`add_*` in `initAlgorithm`; then in `process`, `features`, `length`, `outputs` and at the end `results`."""

    section = "Reconnaissance"

    def add_features(self, name: str, label: str, kind: Kind, *, optional: bool = False) -> None:
        """A layer, its selected features, or a sketch, which is a scratch layer."""
        self.addParameter(QgsProcessingParameterFeatureSource(name, label, [_SOURCES[kind]], optional=optional))

    def add_length(self, name: str, label: str) -> None:
        """An optional length in the site's unit, which Processing's own distance widget cannot know."""
        kind = QgsProcessingParameterNumber.Type.Double
        self.addParameter(QgsProcessingParameterNumber(name, f"{label}, in the site's unit", kind, None, True, 0))

    def add_outputs(self) -> None:
        self.addParameter(QgsProcessingParameterFileDestination("OUTPUT", "Layers", "GeoPackage (*.gpkg)", None, True))
        self.addParameter(
            QgsProcessingParameterFileDestination("SHEET", "Sheet", "PDF (*.pdf);;HTML (*.html)", None, True)
        )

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
