"""Icons by name: ours, which lie in this folder, or else those of QGIS's theme."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt.QtGui import QIcon


def icon(name: str) -> QIcon:
    ours = Path(__file__).parent / f"{name}.svg"
    return QIcon(str(ours)) if ours.exists() else QgsApplication.getThemeIcon(f"{name}.svg")
