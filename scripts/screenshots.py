"""Make the README's pictures from the demo site, in the real QGIS window: screenshots.py [FOLDER]"""

from __future__ import annotations

import importlib
import sys
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent


def photograph(window: Any, folder: str) -> None:
    """Runs inside QGIS."""
    from dataclasses import replace

    from qgis.PyQt.QtCore import Qt
    from qgis.PyQt.QtGui import QImage
    from qgis.PyQt.QtWidgets import QToolBar

    from soilclass.plugin.maps.live import follow
    from soilclass.plugin.sites import current_site
    from soilclass.soilclass_core.render.qt import write_png

    def keep(name: str, source: str) -> None:
        dither = Qt.ImageConversionFlag.ThresholdDither | Qt.ImageConversionFlag.AvoidDither
        QImage(source).convertToFormat(QImage.Format.Format_RGB444, dither).save(f"{folder}/{name}.png", "PNG", 0)

    iface, canvas = window.iface, window.iface.mapCanvas()
    for bar in iface.mainWindow().findChildren(QToolBar):
        if bar.parent() is iface.mainWindow() and bar.objectName() not in ("SoilclassToolbar", "mMapNavToolBar"):
            bar.hide()
    iface.mainWindow().resize(1500, 900)
    window.trigger("Open demo site")
    dock, site = window.shown("LogDock"), current_site(iface)
    site.layers["boreholes"].selectByExpression("borehole_id = 'B-7'")
    site.layers["boreholes"].removeSelection()
    window.wait()
    keep("dock", window.shot("dock"))
    write_png(dock.view.svg, window.folder / "log.png", 100)
    keep("log", str(window.folder / "log.png"))

    dock.hide()
    site_map = follow(site)
    site_map.show(replace(site_map.view, sticks=True))
    window.wait()
    canvas.setExtent(site.layers["boreholes"].extent())
    canvas.zoomByFactor(1.25)
    window.wait()
    keep("map", window.shot("map"))


if __name__ == "__main__":
    target = Path(sys.argv[1]).resolve() if sys.argv[1:] else ROOT / "docs" / "images"
    target.mkdir(parents=True, exist_ok=True)
    sys.path.append(str(ROOT / "tests"))
    with tempfile.TemporaryDirectory() as scratch:
        importlib.import_module("support.window").in_qgis(photograph, scratch, target)
    print(*sorted(target.glob("*.png")), sep="\n")
