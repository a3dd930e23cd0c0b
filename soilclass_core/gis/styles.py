"""QGIS styles kept in a GeoPackage's `layer_styles` table, which QGIS applies without the plugin."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from .layer import FID, GEOMETRY, Change, Layer

STYLE_NAME = "Soilclass"  # a style saved under any other name is the user's, and is never touched
_TEXT_FIELDS = "f_table_catalog f_table_schema f_table_name f_geometry_column styleName styleQML styleSLD"
_FIELDS: dict[str, type] = {
    **dict.fromkeys(_TEXT_FIELDS.split(), str),
    "useAsDefault": bool,
    **dict.fromkeys(("description", "owner", "ui", "update_time"), str),
}


def style_change(styles: Mapping[str, str], stored: Sequence[Layer], tables: Collection[str]) -> Change:
    """Store QML by layer name. `stored` is the file's present `layer_styles`; `tables` have no geometry."""
    rows = [row for layer in stored for row in layer.rows]
    ours = {row.get("f_table_name"): row[FID] for row in rows if row.get("styleName") == STYLE_NAME}
    has_default = {row.get("f_table_name") for row in rows if row.get("useAsDefault")}
    added: list[dict[str, Any]] = [
        {
            "f_table_catalog": "",
            "f_table_schema": "",
            "f_table_name": name,
            "f_geometry_column": "" if name in tables else GEOMETRY,
            "styleName": STYLE_NAME,
            "styleQML": qml,
            "useAsDefault": name not in has_default,
        }
        for name, qml in styles.items()
        if name not in ours
    ]
    updates = {ours[name]: {"styleQML": qml} for name, qml in styles.items() if name in ours}
    return Change(Layer("layer_styles", _FIELDS, added), updates)
