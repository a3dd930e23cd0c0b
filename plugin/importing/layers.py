"""Taking a project's layers into an import that runs beside the window."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from qgis.core import QgsProject, QgsVectorLayer, QgsVectorLayerFeatureSource

from ...soilclass_core.base.errors import SoilclassError
from ...soilclass_core.gis.layer import Layer
from ..features import plain_layer, plain_row
from ..snapshot import site_tables


def layer_reader(layer: QgsVectorLayer) -> Callable[[], Layer]:
    """Call this in the main thread, and what it gives in any. Unsaved edits and the layer's filter are heeded."""
    if not layer.isValid():
        raise SoilclassError(f"{layer.name()}: the layer's data cannot be reached")
    empty, source = plain_layer(layer.name(), layer, ()), QgsVectorLayerFeatureSource(layer)
    return lambda: replace(empty, rows=[plain_row(feature) for feature in source.getFeatures()])


def refuse_edited_site(path: Path, project: QgsProject | None) -> None:
    tables = site_tables(project).get(path.resolve(), {}) if project else {}
    if any(layer.isEditable() for layers in tables.values() for layer in layers):
        raise SoilclassError(f"{path}: is being edited; save or discard the edits, and stop editing, before importing")
