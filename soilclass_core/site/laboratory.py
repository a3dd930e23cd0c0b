"""What a laboratory reports about a specimen. Strengths are kept in kPa and unit weights in kN/m3."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .schema import Record, column, percent


def _of_water(label: str) -> Any:
    return column(float, label, unit="%")


def _measured(label: str, unit: str) -> Any:
    return column(float, label, unit=unit)


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Laboratory(Record):
    gravel: float | None = percent("Gravel, 75 to 4.75 mm")
    sand: float | None = percent("Sand, 4.75 to 0.075 mm")
    fines: float | None = percent("Fines, under 0.075 mm")
    silt: float | None = percent("Silt, USDA, 0.05 to 0.002 mm")
    clay: float | None = percent("Clay, under 0.002 mm")
    usda_sand: float | None = percent("USDA sand, of the soil under 2 mm")
    usda_silt: float | None = percent("USDA silt, of the soil under 2 mm")
    usda_clay: float | None = percent("USDA clay, of the soil under 2 mm")
    cobbles: float | None = percent("Cobbles, 300 to 75 mm")
    boulders: float | None = percent("Boulders, over 300 mm")
    ll: float | None = _of_water("Liquid limit")
    pl: float | None = _of_water("Plastic limit")
    pi: float | None = _of_water("Plasticity index")
    nonplastic: bool | None = column(bool, "Nonplastic (NP)")
    ll_oven: float | None = _of_water("Liquid limit after oven-drying")
    d10: float | None = column(float, "D10", unit="mm")
    d30: float | None = column(float, "D30", unit="mm")
    d60: float | None = column(float, "D60", unit="mm")
    cu: float | None = column(float, "Coefficient of uniformity")
    cc: float | None = column(float, "Coefficient of curvature")
    organic_content: float | None = percent("Organic content")
    moisture: float | None = _of_water("Moisture content")
    unit_weight: float | None = _measured("Bulk unit weight", "kN/m3")
    dry_unit_weight: float | None = _measured("Dry unit weight", "kN/m3")
    unconfined_strength: float | None = _measured("Unconfined compressive strength", "kPa")
    shear_strength: float | None = _measured("Undrained shear strength", "kPa")
    pocket_penetrometer: float | None = _measured("Pocket penetrometer", "kPa")
