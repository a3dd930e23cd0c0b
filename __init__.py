"""Soilclass, the QGIS plugin."""

from __future__ import annotations

from typing import Any


def classFactory(iface: Any) -> Any:
    """QGIS calls this to load the plugin; nothing else is imported before then."""
    from .plugin.main import SoilclassPlugin

    return SoilclassPlugin(iface)
