"""What a laboratory reports about a specimen. Strengths are kept in kPa and unit weights in kN/m3."""

from __future__ import annotations

from dataclasses import dataclass

from .schema import Record, column, percent


@dataclass(frozen=True)
class Laboratory(Record):
    gravel: float | None = percent("Gravel, 75 to 4.75 mm", "percent gravel", "per gravel")
    sand: float | None = percent("Sand, 4.75 to 0.075 mm", "percent sand", "per sand")
    fines: float | None = percent("Fines, under 0.075 mm", "percent fines", "per fines")
    silt: float | None = percent("Silt, USDA, 0.05 to 0.002 mm", "percent silt")
    clay: float | None = percent("Clay, under 0.002 mm", "percent clay")
    cobbles: float | None = percent("Cobbles, 300 to 75 mm", "percent cobbles")
    boulders: float | None = percent("Boulders, over 300 mm", "percent boulders")
    ll: float | None = column(float, "Liquid limit", "liquid limit", "wl", unit="%", low=0)
    pl: float | None = column(float, "Plastic limit", "plastic limit", "wp", unit="%", low=0)
    pi: float | None = column(float, "Plasticity index", "plasticity index", "ip", unit="%", low=0)
    nonplastic: bool | None = column(bool, "Nonplastic (NP)", "non plastic", "np")
    ll_oven: float | None = column(float, "Liquid limit after oven-drying", "ll oven dried", unit="%", low=0)
    d10: float | None = column(float, "D10", unit="mm", low=0)
    d30: float | None = column(float, "D30", unit="mm", low=0)
    d60: float | None = column(float, "D60", unit="mm", low=0)
    cu: float | None = column(float, "Coefficient of uniformity", "uniformity coefficient", low=1)
    cc: float | None = column(float, "Coefficient of curvature", "curvature coefficient", low=0)
    organic_content: float | None = percent("Organic content", "organic matter", "loi")
    moisture: float | None = column(float, "Moisture content", "moisture content", "water content", unit="%", low=0)
    unit_weight: float | None = column(float, "Bulk unit weight", "bulk density", unit="kN/m3", low=0)
    dry_unit_weight: float | None = column(float, "Dry unit weight", "dry density", unit="kN/m3", low=0)
    unconfined_strength: float | None = column(float, "Unconfined compressive strength", "qu", unit="kPa", low=0)
    shear_strength: float | None = column(float, "Undrained shear strength", "su", unit="kPa", low=0)
    pocket_penetrometer: float | None = column(float, "Pocket penetrometer", "pocket pen", unit="kPa", low=0)
