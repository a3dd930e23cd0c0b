"""`soilclass classify` on 100,000 varied rows, against the geolysis package on the same file."""

from __future__ import annotations

import csv
import random
import sys
from pathlib import Path

from .measure import SOILCLASS, process, quickest, show

ROWS = 100_000
HEADERS = ("sample", "gravel", "sand", "fines", "ll", "pl", "d10", "d30", "d60")

# USCS and AASHTO for each row, read and written with the csv module. geolysis takes a nonplastic soil as LL 0, PL 0.
PEER = """
import csv, sys
from geolysis.soil_classifier import create_aashto_classifier, create_uscs_classifier

with open(sys.argv[1], newline="") as source, open(sys.argv[2], "w", newline="") as target:
    rows, writer = csv.reader(source), csv.writer(target)
    writer.writerow([*next(rows), "uscs", "uscs_name", "aashto"])
    for row in rows:
        _, sand, fines, ll, pl, d10, d30, d60 = (None if cell in ("", "NP") else float(cell) for cell in row[1:])
        uscs = create_uscs_classifier(ll or 0, pl or 0, fines, sand, d10, d30, d60).classify()
        aashto = create_aashto_classifier(ll or 0, pl or 0, fines).classify()
        writer.writerow([*row, uscs.symbol, uscs.description, aashto.symbol])
"""


def write_specimens(path: Path, count: int) -> None:
    """Every group, with values to one decimal, so that hardly two rows are alike."""
    chance = random.Random(1)
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(HEADERS)
        for number in range(count):
            fines = round(chance.uniform(*chance.choice(((0, 12), (12, 50), (50, 100), (50, 100)))), 1)
            gravel = round((100 - fines) * chance.random() ** 2, 1)
            ll = round(chance.uniform(20, 90), 1)
            limits = ("NP", "NP") if chance.random() < 0.1 else (ll, round(ll - chance.uniform(1, 0.9 * (ll - 8)), 1))
            d10 = chance.uniform(0.06, 0.5)
            d30 = d10 * chance.uniform(1.2, 6)
            sizes = [round(d, 3) if fines <= 12 else "" for d in (d10, d30, d30 * chance.uniform(1.2, 6))]
            writer.writerow([f"S-{number}", gravel, round(100 - fines - gravel, 1), fines, *limits, *sizes])


def run(folder: Path) -> None:
    table = folder / "specimens.csv"
    write_specimens(table, ROWS)
    ours, peer = quickest(
        (SOILCLASS, "classify", table, "-o", folder / "ours.csv"),
        (sys.executable, "-c", PEER, table, folder / "peer.csv"),
    )
    show("soilclass classify, in every system", ROWS / ours.seconds, "rows/s")
    full = process(SOILCLASS, "classify", table, "--full", "-o", folder / "full.csv")
    show("soilclass classify --full, with reasons and descriptions", ROWS / full.seconds, "rows/s")
    show("geolysis, USCS and AASHTO", ROWS / peer.seconds, "rows/s")
    show("soilclass against geolysis", peer.seconds / ours.seconds, "times", at_least=6)
    show("soilclass classify, peak memory", ours.megabytes, "MB", under=500)
    show("soilclass classify --full, peak memory", full.megabytes, "MB", under=500)
