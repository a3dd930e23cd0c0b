"""The columns that classification fills. Each class is only a part of a record."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from .schema import Record, result


class Basis(str, Enum):
    """What a class rests on."""

    LABORATORY = "laboratory"  # USBR 5000
    VISUAL = "visual"  # USBR 5005, or the logger's own symbol
    INFERRED = "inferred"  # no class: only the graphic was taken from the description


@dataclass(frozen=True, init=False, repr=False, eq=False)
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


@dataclass(frozen=True, init=False, repr=False, eq=False)
class SpecimenResults(Classed):
    """All that follows from one specimen."""

    n_value: int | None = result(int, "SPT N; empty for a refusal")
    n60: float | None = result(float, "N corrected to 60% energy")
    refusal: bool | None = result(bool, "The SPT met refusal")
    disagrees: bool | None = result(bool, "The laboratory and logged symbols disagree")
    borderline_uscs: str | None = result(str, "Borderline symbol, where the soil is close to another group")
    public_roads: str | None = result(str, "Public Roads class with the 1945 group index")
    agricultural: str | None = result(str, "Texture on the older triangle of FM 5-410")
    gbt_name: str | None = result(str, "GB/T 50145 name")
    sorting: float | None = result(float, "Sorting coefficient")
    consistency_class: str | None = result(str, "Consistency from unconfined strength (Tex-142-E)")
    density_class: str | None = result(str, "Density from SPT or Texas cone (Tex-142-E)")
    typical_dry_weight: str | None = result(str, "Dry unit weight in place (Tex-142-E, typical)")
    fm_group: str | None = result(str, "FM 5-410 group, with d or u")
    frost_susceptible: bool | None = result(bool, "3% or more is finer than 0.02 mm (FM 5-410)")
    frost_group: str | None = result(str, "Frost design group (UFC 3-250-01)")
    pavement_use: str | None = result(str, "Best pavement layer whose limits are met (UFC 3-250-01)")
    subbase: str | None = result(str, "Value as subbase (FM 5-410, typical)")
    base_course: str | None = result(str, "Value as base (FM 5-410, typical)")
    compaction_equipment: str | None = result(str, "Compaction equipment (FM 5-410, typical)")
    typical_compacted_pcf: str | None = result(str, "Compacted dry unit weight, pcf (FM 5-410, typical)")
    typical_cbr: str | None = result(str, "CBR (FM 5-410, typical)")
    typical_k_pci: str | None = result(str, "Modulus of subgrade reaction, pci (FM 5-410, typical)")
    embankment: str | None = result(str, "Value for embankments (FM 5-410, typical)")
    foundation: str | None = result(str, "Value for foundations (FM 5-410, typical)")
    typical_permeability: str | None = result(str, "Permeability, cm/s (FM 5-410, typical)")
    seepage_control: str | None = result(str, "Seepage control (FM 5-410, typical)")
    terrain_code: int | None = result(int, "Numeric symbol of terrain studies")
    written_description: str | None = result(str, "Description in the standard's wording")


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Explained(Record):
    reasons: str | None = result(str, "Reasons, clause by clause")


@dataclass(frozen=True, init=False, repr=False, eq=False)
class SampleResults(SpecimenResults, Explained):
    """A specimen's results as they are stored, with the reasons in one text."""


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Likely(Record):
    """Our estimate, which is never a class."""

    likely_uscs: str | None = result(str, "The USCS symbol, or else the likeliest one", since=2)
    possible_uscs: str | None = result(str, "At most three symbols, the likeliest first", since=2)
    likely_reason: str | None = result(str, "The evidence for the likely group", since=2)


@dataclass(frozen=True, init=False, repr=False, eq=False)
class StratumResults(Classed, Likely):
    lab_uscs: str | None = result(str, "Laboratory symbol of the stratum's samples")
    disagrees: bool | None = result(bool, "The laboratory and logged symbols disagree")
    derived: bool | None = result(bool, "Derived from samples, not logged")


@dataclass(frozen=True, init=False, repr=False, eq=False)
class BoreholeResults(Classed, Likely):
    water_depth: float | None = result(float, "Depth to water", "site")
    rock_depth: float | None = result(float, "Depth to rock", "site")
