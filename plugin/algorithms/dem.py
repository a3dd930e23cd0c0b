"""The DEM of a reconnaissance algorithm."""

from __future__ import annotations

import math
from dataclasses import replace
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingParameterRasterLayer, QgsRectangle

from ...soilclass_core.base.errors import SoilclassError
from ...soilclass_core.base.units import Unit
from ...soilclass_core.gis.raster import Raster, open_raster
from ...soilclass_core.gis.store import read_site
from ...soilclass_core.site.model import Site
from ...soilclass_core.site.records import SiteInfo
from ..features import crs_text
from ..gdal_backend import GdalBackend
from .base import Parameters
from .chart import add_choice

_SITE_UNIT = "site"


def add_dem_parameters(algorithm: Any) -> None:
    algorithm.addParameter(QgsProcessingParameterRasterLayer("DEM", "Ground from a DEM", optional=True))
    add_choice(algorithm, "DEM_UNITS", "Unit of the DEM's elevations", (_SITE_UNIT, *map(str, Unit)))


def dem_parameters(
    algorithm: Any,
    parameters: Parameters,
    context: QgsProcessingContext,
    site: Site | Path | None,
    unit: str | None = None,
) -> Parameters:
    """An operation's `dem` and `dem_units`. The site's unit, or else `unit`, stands for a DEM that states none."""
    if parameters.get("DEM") in (None, ""):
        return {"dem": None, "dem_units": None}
    layer = algorithm.parameterAsRasterLayer(parameters, "DEM", context)
    if layer is None:
        raise SoilclassError(algorithm.invalidRasterError(parameters, "DEM"))
    raster = layer_raster(layer)
    chosen = algorithm.parameterAsEnumString(parameters, "DEM_UNITS", context)
    if chosen == _SITE_UNIT:
        site = read_site(site, GdalBackend(), records=[SiteInfo]) if isinstance(site, Path) else site
        chosen = None if raster.unit else site.unit if site else unit
    return {"dem": raster, "dem_units": chosen}


def layer_raster(layer: Any) -> Raster:
    """The first band of a raster layer, in the CRS that the project gives it."""
    crs = crs_text(layer.crs())
    if crs is None:
        raise SoilclassError(f"{layer.name()}: the DEM has no CRS; give it one")
    if layer.providerType() == "gdal" and Path(layer.source()).exists():
        return replace(open_raster(Path(layer.source())), crs=crs)
    provider = layer.dataProvider().clone()  # as this may be another thread
    if not provider.xSize():
        raise SoilclassError(f"{layer.name()}: has no grid of elevations; export it to a GeoTIFF, and use that")
    extent = provider.extent()
    left, top = extent.xMinimum(), extent.yMaximum()
    wide, high = extent.width() / provider.xSize(), extent.height() / provider.ySize()

    def block(column: int, row: int, width: int, height: int) -> list[list[float]]:
        x, y = left + column * wide, top - row * high
        cells = provider.block(1, QgsRectangle(x, y - height * high, x + width * wide, y), width, height)
        return [[math.nan if cells.isNoData(j, i) else cells.value(j, i) for i in range(width)] for j in range(height)]

    return Raster(
        layer.name(), provider.xSize(), provider.ySize(), (left, wide, 0, top, 0, -high), crs, "", None, block
    )
