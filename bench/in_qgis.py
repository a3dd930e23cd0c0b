"""The large jobs as a user of QGIS runs them: through Processing, with QGIS already started."""

from __future__ import annotations

import sys
import time
from pathlib import Path
from typing import Any

from scripts.headless import start_qgis

from .measure import show
from .sites import CRS, NORTH, WEST, invented_site, winding_line, write_csv, write_line


def run(folder: Path) -> None:
    application = start_qgis()
    sys.path.append(str(Path(application.pkgDataPath(), "python", "plugins")))
    import processing

    from soilclass.plugin.algorithms.provider import Provider

    provider = Provider()
    application.processingRegistry().addProvider(provider)

    def job(what: str, algorithm: str, under: float, **parameters: Any) -> None:
        start = time.perf_counter()
        processing.run(f"soilclass:{algorithm}", parameters)
        show(what, time.perf_counter() - start, "s", under=under)

    site, files = str(folder / "site.gpkg"), list(map(str, write_csv(invented_site(10_000), folder)))
    road = str(write_line(folder / "road.geojson", winding_line()))
    kilometre = str(write_line(folder / "km.geojson", [(WEST + 50_000, NORTH), (WEST + 51_000, NORTH)]))
    outputs = {"OUTPUT": str(folder / "layers.gpkg"), "SHEET": str(folder / "sheet.pdf")}
    job("import of 10,000 borings from CSV", "import", 20, INPUT=files, OUTPUT=site, CRS=CRS, UNITS="m")
    job("a 1 km section of them", "section", 2, SITE=site, LINE=kilometre, SHEET=outputs["SHEET"])
    job("a 100 km route over them, to layers and PDF", "route", 5, SITE=site, LINE=road, **outputs)
    job("borrow over them, to the same", "borrow", 5, SITE=site, USE="subbase", ROUTE=road, **outputs)
    application.processingRegistry().removeProvider(provider)
