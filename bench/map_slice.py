"""How soon the map of 10,000 borings is drawn again after the slice changes."""

from __future__ import annotations

import time
from dataclasses import replace
from pathlib import Path
from statistics import median

from bench.measure import show
from bench.sites import invented_site
from scripts.headless import start_qgis
from soilclass_core.base.feedback import Feedback
from soilclass_core.gis.standalone import StandaloneBackend
from soilclass_core.operations.site import save_new_site


def run(folder: Path) -> None:
    save_new_site(folder / "site.gpkg", invented_site(10_000), StandaloneBackend(), Feedback())
    application = start_qgis()
    from qgis.core import QgsMapRendererSequentialJob, QgsMapSettings, QgsProject
    from qgis.PyQt.QtCore import QSize

    from soilclass.plugin.maps.live import follow
    from soilclass.plugin.sites import load_site
    from soilclass.soilclass_core.analyse.slices import Slice, SliceKind

    def settle() -> None:
        while application.taskManager().countActiveTasks() or not site.ready:
            application.processEvents()
            time.sleep(0.02)

    site = load_site(folder / "site.gpkg")
    site_map = follow(site)
    settle()
    settings = QgsMapSettings()
    settings.setLayers([site_map.layer])
    settings.setDestinationCrs(site_map.layer.crs())
    settings.setOutputSize(QSize(1400, 900))
    whole, close = site_map.layer.extent(), site_map.layer.extent()
    close.scale(0.02)  # near enough for labels
    cases = [(kind, whole, "all in view") for kind in SliceKind if kind.has_level]
    for kind, extent, seen in [*cases, (SliceKind.DEPTH, close, "200 labelled")]:
        settings.setExtent(extent)
        seconds = []
        for step in range(5):
            start = time.perf_counter()
            cut = Slice(kind, 95 + step if kind is SliceKind.ELEVATION else 1 + step, 8 if kind.is_range else 0)
            site_map.show(replace(site_map.view, slice=cut))
            job = QgsMapRendererSequentialJob(settings)
            job.start()
            job.waitForFinished()
            seconds.append(time.perf_counter() - start)
        show(f"10,000 borings of 10 strata, {seen}: {kind.value}", median(seconds), "s", under=1)
    QgsProject.instance().clear()
