"""The columns that classification fills."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from .schema import Record, result


class Basis(str, Enum):
    """What a class rests on."""

    LABORATORY = "laboratory"  # USBR 5000
    VISUAL = "visual"  # USBR 5005, or the logger's own symbol
    INFERRED = "inferred"  # no class: only the graphic was taken from the description


@dataclass(frozen=True)
class Classed(Record):
    """The results that samples, strata and boreholes all carry."""

    uscs: str | None = result(str, "USCS symbol")
    uscs_name: str | None = result(str, "USCS group name")
    usbr: str | None = result(str, "Abbreviated USBR symbol")
    basis: str | None = result(str, "Basis: laboratory, visual or inferred")
    material: str | None = result(str, "Graphic: a USCS symbol, or a material such as fill or sandstone")
    aashto: str | None = result(str, "AASHTO class with group index")
    usda: str | None = result(str, "USDA texture")
    gbt: str | None = result(str, "GB/T 50145 symbol")
    subgrade: str | None = result(str, "Value as subgrade (FM 5-410, typical)")
    frost_action: str | None = result(str, "Potential frost action (FM 5-410, typical)")
    compressibility: str | None = result(str, "Compressibility and expansion (FM 5-410, typical)")
    drainage: str | None = result(str, "Drainage (FM 5-410, typical)")
    notes: str | None = result(str, "Assumptions, warnings and missing tests")


@dataclass(frozen=True)
class SampleResults(Classed):
    n_value: int | None = result(int, "SPT N; empty for a refusal")
    n60: float | None = result(float, "N corrected to 60% energy")
    refusal: bool | None = result(bool, "The SPT met refusal")


@dataclass(frozen=True)
class StratumResults(Classed):
    lab_uscs: str | None = result(str, "Laboratory symbol of the stratum's samples")
    disagrees: bool | None = result(bool, "The laboratory and logged symbols disagree")
    derived: bool | None = result(bool, "Derived from samples, not logged")


@dataclass(frozen=True)
class BoreholeResults(Classed):
    water_depth: float | None = result(float, "Depth to water", "site")
    rock_depth: float | None = result(float, "Depth to rock", "site")
