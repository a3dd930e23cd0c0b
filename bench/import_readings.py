"""Importing AGS4 files of a million readings: those of cones, and those of piezometers' loggers."""

from __future__ import annotations

import random
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import chain
from pathlib import Path

from .import_diggs import share_of_need
from .measure import SOILCLASS, process, show

_HOLES, _READINGS = 200, 1_000_000
Line = tuple[str, ...]


def run(folder: Path) -> None:
    for name, lines in (("cone", _cones()), ("water", _water())):
        source = folder / f"{name}.ags"
        with source.open("w", encoding="ascii", newline="") as file:
            file.writelines('"' + '","'.join(line) + '"\r\n' for line in chain(_holes(), lines))
        cost = process(SOILCLASS, "import", source, "-o", source.with_suffix(".gpkg"), "--overwrite")
        show(f"A million {name} readings: import", cost.seconds, "s")
        show(f"A million {name} readings: peak memory", cost.megabytes, "MB", under=1000)
        show(f"A million {name} readings: of the memory reckoned", share_of_need(source, cost), "times", under=1)


def _start(group: str, headings: str, units: str) -> list[Line]:
    return [("GROUP", group), ("HEADING", "LOCA_ID", *headings.split()), ("UNIT", "", *units.split(","))]


def _holes() -> Iterator[Line]:
    yield from _start("LOCA", "LOCA_NATE LOCA_NATN LOCA_GREF LOCA_FDEP", "m,m,,m")
    for hole in range(_HOLES):
        yield "DATA", f"H{hole}", f"{400_000 + hole * 10}.00", "300000.00", "OSGB", "50.00"


def _cones() -> Iterator[Line]:
    yield from _start("SCPT", "SCPG_TESN SCPT_DPTH SCPT_RES SCPT_FRES SCPT_PWP2", ",m,MPa,MPa,MPa")
    chance = random.Random(1)
    for hole in range(_HOLES):
        for step in range(_READINGS // _HOLES // 3 + 1):
            channels = (f"{chance.uniform(0.01, most):.4f}" for most in (25, 0.5, 0.9))
            yield "DATA", f"H{hole}", "1", f"{step * 0.02:.2f}", *channels


def _water() -> Iterator[Line]:
    yield from _start("MOND", "MONG_ID MONG_DIS MOND_DTIM MOND_TYPE MOND_RDNG MOND_UNIT", ",m,yyyy-mm-ddThh:mm:ss,,,")
    chance = random.Random(1)
    for hole in range(_HOLES):
        for hour in range(_READINGS // _HOLES):
            when = datetime(2020, 1, 1) + timedelta(hours=hour, seconds=hole * 7)
            yield "DATA", f"H{hole}", "1", "5.00", when.isoformat(), "WDEP", f"{chance.uniform(1, 5):.3f}", "m"
