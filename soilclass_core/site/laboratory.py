"""What a laboratory reports about a specimen. Strengths are kept in kPa and unit weights in kN/m3."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .schema import Record, column, percent


def names(aliases: str) -> list[str]:
    """The headers that mean a column, best first. Case, spaces and punctuation do not count."""
    return aliases.split("|")


def _of_water(label: str, aliases: str) -> Any:
    return column(float, label, *names(aliases), unit="%", low=0)


def _measured(label: str, unit: str, aliases: str) -> Any:
    return column(float, label, *names(aliases), unit=unit, low=0)


@dataclass(frozen=True)
class Laboratory(Record):
    gravel: float | None = percent("Gravel, 75 to 4.75 mm", *names("percent gravel|per gravel|gravel content|砾粒"))
    sand: float | None = percent("Sand, 4.75 to 0.075 mm", *names("percent sand|per sand|sand content|砂粒"))
    fines: float | None = percent(
        "Fines, under 0.075 mm", *names("percent fines|per fines|fines content|silt and clay|silt clay|细粒|细粒含量")
    )
    silt: float | None = percent("Silt, USDA, 0.05 to 0.002 mm", "percent silt", "silt content")
    clay: float | None = percent("Clay, under 0.002 mm", "percent clay", "clay content")
    usda_sand: float | None = percent("USDA sand, of the soil under 2 mm", "sandtotal_r")
    usda_silt: float | None = percent("USDA silt, of the soil under 2 mm", "silttotal_r")
    usda_clay: float | None = percent("USDA clay, of the soil under 2 mm", "claytotal_r")
    cobbles: float | None = percent("Cobbles, 300 to 75 mm", "percent cobbles", "frag3to10_r")
    boulders: float | None = percent("Boulders, over 300 mm", "percent boulders", "fraggt10_r")
    ll: float | None = _of_water("Liquid limit", "liquid limit|wl|ll_r|atterberg ll|液限")
    pl: float | None = _of_water("Plastic limit", "plastic limit|wp|atterberg pl|塑限")
    pi: float | None = _of_water("Plasticity index", "plasticity index|plastic index|ip|pi_r|atterberg pi|塑性指数")
    nonplastic: bool | None = column(bool, "Nonplastic (NP)", "np")
    ll_oven: float | None = _of_water(
        "Liquid limit after oven-drying", "ll oven dried|liquid limit oven dried|oven dried ll|oven dried liquid limit"
    )
    d10: float | None = column(float, "D10", "有效粒径", unit="mm", low=0)
    d30: float | None = column(float, "D30", unit="mm", low=0)
    d60: float | None = column(float, "D60", unit="mm", low=0)
    cu: float | None = column(float, "Coefficient of uniformity", "uniformity coefficient", "不均匀系数", low=1)
    cc: float | None = column(float, "Coefficient of curvature", "curvature coefficient", "cz", "曲率系数", low=0)
    organic_content: float | None = percent(
        "Organic content", *names("organic matter|organics|loi|loss on ignition|om_r|有机质|有机质含量")
    )
    moisture: float | None = _of_water(
        "Moisture content",
        "moisture content|water content|natural moisture content|natural moisture|natural water content|mc|nmc|wc|wn|w"
        "|含水率|含水量|天然含水率|天然含水量",
    )
    unit_weight: float | None = _measured(
        "Bulk unit weight",
        "kN/m3",
        "bulk density|wet density|total unit weight|wet unit weight|重度|天然重度|天然密度|密度",
    )
    dry_unit_weight: float | None = _measured("Dry unit weight", "kN/m3", "dry density|dry unit wt|干密度|干重度")
    unconfined_strength: float | None = _measured(
        "Unconfined compressive strength", "kPa", "qu|ucs|unconfined compression|无侧限抗压强度"
    )
    shear_strength: float | None = _measured(
        "Undrained shear strength", "kPa", "su|torvane|torvane reading|hand vane|vane shear"
    )
    pocket_penetrometer: float | None = _measured("Pocket penetrometer", "kPa", "pocket pen|pocket pen reading|pp|qp")
