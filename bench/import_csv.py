"""Importing large sites from CSV: the whole command, with classification and the site file."""

from __future__ import annotations

from pathlib import Path

from .measure import SOILCLASS, quickest, show
from .sites import CRS, invented_site, write_csv

SMALL, LARGE = 2_500, 10_000


def run(folder: Path) -> None:
    costs = {}
    for borings in (SMALL, LARGE):
        files = write_csv(invented_site(borings), folder / str(borings))
        site = folder / f"{borings}.gpkg"
        (costs[borings],) = quickest(
            (SOILCLASS, "import", *files, "-o", site, "--overwrite", "--crs", CRS, "--units", "m")
        )
    show(f"{SMALL:,} borings of 10 strata and 10 samples", costs[SMALL].seconds, "s")
    show(f"{LARGE:,} borings", costs[LARGE].seconds, "s", under=20)
    show(f"{LARGE:,} borings, peak memory", costs[LARGE].megabytes, "MB")
    growth = (costs[LARGE].seconds / LARGE) / (costs[SMALL].seconds / SMALL)
    show(f"time for each boring, at {LARGE:,} against {SMALL:,} (1 is linear)", growth, "times", under=1.3)
