"""Large invented sites. The same arguments always give the same site."""

from __future__ import annotations

import json
import math
import random
from pathlib import Path

from soilclass_core.export.tables import write_table
from soilclass_core.gis.layer import Point
from soilclass_core.site.model import Site
from soilclass_core.site.records import Borehole, Sample, SiteInfo, Stratum, WaterReading

CRS = "EPSG:32618"
WEST, NORTH, SPACING = 400_000.0, 4_500_000.0, 10.0  # 10,000 borings stand along 100 km

# symbol, description, gravel, fines, LL, PL
_SOILS = (
    ("CL", "Stiff brown sandy lean CLAY, moist, with a trace of fine gravel and roots", 4, 66, 36, 18),
    ("CH", "Firm grey fat CLAY, moist, fissured, with thin partings of silt", 0, 94, 62, 24),
    ("ML", "Soft grey SILT with sand, wet, laminated", 0, 78, 28, 25),
    ("SM", "Medium dense brown silty fine to medium SAND, moist", 6, 24, 22, 20),
    ("SC", "Dense reddish brown clayey SAND with subangular gravel", 18, 32, 33, 17),
    ("SP", "Loose grey poorly graded fine SAND, wet", 1, 3, None, None),
    ("GW", "Dense grey well-graded subrounded GRAVEL with sand and cobbles", 64, 3, None, None),
    ("GC", "Very dense brown clayey GRAVEL with sand", 48, 22, 31, 16),
)


def invented_site(borings: int, strata: int = 10) -> Site:
    """Each boring has a water level, and an SPT in every stratum. Every third sample is tested."""
    chance = random.Random(1)
    holes, beds, samples, water = [], [], [], []
    for index in range(borings):
        name, top = f"B-{index + 1}", 0.0
        for number in range(strata):
            symbol, words, gravel, fines, ll, pl = chance.choice(_SOILS)
            base = round(top + chance.uniform(0.6, 1.3), 1)
            beds.append(Stratum(borehole_id=name, top=top, base=base, description=words, logged_uscs=symbol))
            sample = {"borehole_id": name, "sample_id": f"S-{number + 1}", "top": top, "base": round(top + 0.45, 2)}
            sample |= {"sample_type": "SPT", "blows": "-".join(str(chance.randint(2, 18)) for _ in range(3))}
            if number % 3 == 0:
                passing = round(fines * chance.uniform(0.9, 1.05), 1)
                sample |= {"gravel": float(gravel), "sand": round(100 - gravel - passing, 1), "fines": passing}
                sample |= {"ll": ll and float(ll), "pl": pl and float(pl), "moisture": round(chance.uniform(8, 30), 1)}
            samples.append(Sample.of(sample))
            top = base
        x, y = WEST + index * SPACING, round(NORTH + chance.uniform(-150, 150), 2)
        holes.append(Borehole(borehole_id=name, x=x, y=y, elevation=round(chance.uniform(95, 105), 2), total_depth=top))
        water.append(WaterReading(borehole_id=name, depth=round(chance.uniform(1, 6), 1), event="at completion"))
    info = SiteInfo(name="Invented benchmark site", units="m")
    return Site(info, CRS, tuple(holes), tuple(beds), tuple(samples), water=tuple(water))


def write_csv(site: Site, folder: Path) -> list[Path]:
    """One CSV file for each table. They state neither the CRS nor the unit."""
    paths = []
    for table in ("boreholes", "strata", "samples", "water"):
        rows = [{name: value for name, value in vars(row).items() if value is not None} for row in getattr(site, table)]
        headers = list(dict.fromkeys(name for row in rows for name in row))
        paths.append(folder / f"{table}.csv")
        write_table(paths[-1], headers, [[row.get(name) for name in headers] for row in rows])
    return paths


def winding_line() -> list[Point]:
    """100 km long, through the first 10,000 borings."""
    return [(WEST + along, NORTH + 100 * math.sin(along / 1000)) for along in range(0, 100_001, 100)]


def write_line(path: Path, points: list[Point]) -> Path:
    feature = {"type": "Feature", "properties": {}, "geometry": {"type": "LineString", "coordinates": points}}
    crs = {"type": "name", "properties": {"name": CRS}}
    path.write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": [feature]}))
    return path
