"""A small job on a very large site, and a site with a million readings."""

from __future__ import annotations

from pathlib import Path

from soilclass_core.base.feedback import Feedback
from soilclass_core.base.memory import collector_paused
from soilclass_core.gis.standalone import StandaloneBackend
from soilclass_core.operations.site import save_new_site

from .measure import SOILCLASS, process, show
from .sites import NORTH, WEST, invented_site, write_line


def run(folder: Path) -> None:
    site, line = (
        folder / "site.gpkg",
        write_line(folder / "line.geojson", [(WEST + 200_000, NORTH), (WEST + 201_000, NORTH)]),
    )
    with collector_paused():
        save_new_site(site, invented_site(50_000), StandaloneBackend(), Feedback())
    log = process(SOILCLASS, "logs", site, "--borehole", "B-25000", "-o", folder / "log.pdf")
    show("one boring's log, from 50,000", log.seconds, "s", under=2)
    section = process(SOILCLASS, "section", site, "--line", line, "-o", folder / "section.pdf")
    show("a 1 km section, from 50,000", section.seconds, "s", under=2)

    readings = folder / "readings.csv"
    with readings.open("w", encoding="utf-8") as file:
        file.write("borehole_id,test,top (m),quantity,value,unit\n")
        for hole in range(500):
            depths = range(2000)
            file.writelines(
                f"C-{hole},cone penetration,{n / 100},cone resistance,{n * hole % 997 / 50},MPa\n" for n in depths
            )
    cost = process(SOILCLASS, "import", readings, "-o", folder / "cones.gpkg")
    show("a million cone readings from CSV", cost.seconds, "s")
    show("its peak memory", cost.megabytes, "MB", under=1000)
