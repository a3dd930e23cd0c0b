"""A county's soil map, and a 100 km route and borrow over 10,000 borings, each to layers, PDF and HTML."""

from __future__ import annotations

from pathlib import Path

from soilclass_core.base.feedback import Feedback
from soilclass_core.gis.standalone import StandaloneBackend
from soilclass_core.operations.site import save_new_site

from .measure import SOILCLASS, process, quickest, show
from .sites import invented_site, winding_line, write_line

COUNTY = Path(__file__).resolve().parents[2] / "shared" / "data" / "soil-survey" / "AR017.zip"


def run(folder: Path) -> None:
    if COUNTY.exists():
        seconds = process(SOILCLASS, "survey", COUNTY, "-o", folder).seconds
        show("soil map of a county of 2,546 polygons", seconds, "s", under=10)
    site, line = folder / "site.gpkg", write_line(folder / "line.geojson", winding_line())
    jobs = {
        "100 km route over 10,000 borings": ("route", site, "--line", line),
        "borrow over 10,000 borings": ("borrow", site, "--use", "subbase", "--route", line),
    }
    save_new_site(site, invented_site(10_000), StandaloneBackend(), Feedback())
    for what, cost in zip(jobs, quickest(*((SOILCLASS, *command, "-o", folder) for command in jobs.values()))):
        show(what, cost.seconds, "s", under=5)
