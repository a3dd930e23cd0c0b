"""Which layers of a project are a site's tables, and a copy of their edits that another thread can work from."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from qgis.core import QgsMapLayer, QgsProject, QgsProviderRegistry, QgsVectorLayer

from ..soilclass_core.base.errors import SoilclassError
from ..soilclass_core.gis.layer import Layer
from ..soilclass_core.gis.migration import PREFIX
from ..soilclass_core.gis.store import read_site, read_tables, site_format
from ..soilclass_core.gis.tables import layers_site
from ..soilclass_core.site.model import OBSERVATIONS, RECORDS, Site
from ..soilclass_core.site.records import Borehole, Row
from .editing.table import Edits, unsaved_edits
from .features import plain_layer
from .gdal_backend import GdalBackend

EDITED: dict[str, type[Row]] = {
    record.table: record for record in OBSERVATIONS[1:] + OBSERVATIONS[:1]
}  # the tables that are layers of a project
_ours: dict[str, bool] = {}  # by layer id


def site_tables(project: QgsProject) -> dict[Path, dict[str, list[QgsVectorLayer]]]:
    """The project's GeoPackage layers that have the name of a site's table, by file and table."""
    found: dict[Path, dict[str, list[QgsVectorLayer]]] = {}
    for layer in project.mapLayers().values():
        if isinstance(layer, QgsVectorLayer) and layer.isValid() and layer.providerType() == "ogr":
            parts = QgsProviderRegistry.instance().decodeUri("ogr", layer.source())
            path, table = Path(parts["path"]), parts.get("layerName")
            if path.suffix.lower() == ".gpkg" and isinstance(table, str) and table.removeprefix(PREFIX) in EDITED:
                found.setdefault(path.resolve(), {}).setdefault(table, []).append(layer)
    return {path: _by_table(path, layers) for path, layers in found.items()}


def _by_table(path: Path, layers: Mapping[str, list[QgsVectorLayer]]) -> dict[str, list[QgsVectorLayer]]:
    """Without a layer of the user's that had the name of a table before the site did."""
    return {
        name.removeprefix(PREFIX): same
        for name, same in layers.items()
        if EDITED[name.removeprefix(PREFIX)].since == 1 or _is_ours(path, name, same[0])
    }


def _is_ours(path: Path, name: str, layer: QgsVectorLayer) -> bool:
    if layer.id() not in _ours:
        try:
            _ours[layer.id()] = name in site_format(path, GdalBackend()).present.values()
        except SoilclassError:
            return False
    return _ours[layer.id()]


def add_hidden(path: Path, present: Collection[str], project: QgsProject) -> dict[str, QgsVectorLayer]:
    """Add, behind the scenes, the site's tables that the project lacks."""
    missing = table_layers(path, present)
    for layer in missing.values():
        layer.setFlags(layer.flags() | QgsMapLayer.LayerFlag.Private)
    project.addMapLayers(list(missing.values()), False)
    return missing


def table_layers(path: Path, without: Collection[str] = ()) -> dict[str, QgsVectorLayer]:
    form = site_format(path, GdalBackend())
    wanted = [name for name, record in EDITED.items() if record.since <= form.version and name not in without]
    return {name: _table_layer(path, form.names[name]) for name in wanted}


def _table_layer(path: Path, name: str) -> QgsVectorLayer:
    options = QgsVectorLayer.LayerOptions()
    options.skipCrsValidation = True  # a site without positions has no CRS, and QGIS would guess one
    # QGIS asks about unsaved edits in the order of the layers' ids, which start with their first names. The answer
    # holds for the whole site, so the question should name the boreholes and not the backfill.
    layer = QgsVectorLayer(f"{path}|layername={name}", name if name == Borehole.table else f"t_{name}", "ogr", options)
    layer.setName(name)
    if not layer.isValid():
        raise SoilclassError(f"{path}: has no table {name}")
    _ours[layer.id()] = True
    return layer


@dataclass(frozen=True)
class Snapshot:
    path: Path
    edits: Mapping[str, Edits] = field(default_factory=dict)
    in_transaction: Mapping[str, Layer] = field(default_factory=dict)  # what no other connection to the file can see

    @classmethod
    def of(cls, path: Path, layers: Mapping[str, QgsVectorLayer]) -> Snapshot:
        editing = {name: layer for name, layer in layers.items() if layer.isEditable()}
        return cls(
            path,
            {name: unsaved_edits(layer) for name, layer in editing.items()},
            {
                n: plain_layer(n, layer.dataProvider())
                for n, layer in editing.items()
                if layer.dataProvider().transaction()
            },
        )

    @property
    def is_edited(self) -> bool:
        return bool(self.in_transaction) or any(
            each.added or each.changed or each.deleted for each in self.edits.values()
        )

    def site(self, records: Sequence[type[Row]] = RECORDS) -> Site:
        if not self.is_edited:
            return read_site(self.path, GdalBackend(), records=records)
        layers = [
            self.in_transaction.get(layer.name)
            or replace(layer, rows=self.edits.get(layer.name, Edits()).over(layer.rows))
            for layer in read_tables(self.path, GdalBackend(), records)
        ]
        return layers_site(layers, str(self.path))
