"""A site's map in QGIS: its styles kept true, the panel that chooses them, and the print layout."""

from __future__ import annotations

from typing import Any


def __getattr__(name: str) -> Any:
    """`MapTools` loads when it is asked for: it needs the window's classes, and `sites`, which needs this package."""
    if name != "MapTools":
        raise AttributeError(name)
    from .tools import MapTools

    return MapTools
