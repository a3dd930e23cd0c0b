"""What a logger sees and feels in a specimen: the checklist of USBR 5005 Table 13, and the field tests."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .schema import Record, column

_ANGULARITY = "angular, subangular, subrounded, rounded"
_STRENGTHS = "none, low, medium, high, very high"


def _term(label: str, terms: str) -> Any:
    return column(str, label, terms=terms.split(", "))


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Visual(Record):
    peat: bool | None = column(bool, "Identified as peat")
    organic: bool | None = column(bool, "Enough organic matter to influence the soil")
    estimated: bool | None = column(bool, "Gravel, sand and fines are estimates, not sieve results")
    nonsoil: str | None = column(str, "Not a natural soil: shale, shells, slag, crushed rock")
    specimen_mass: float | None = column(float, "Dry mass of the specimen", unit="kg")

    # USBR 5005 Table 13, items 3 to 9
    trace: str | None = column(str, "Present as a trace: gravel, sand, fines, cobbles, boulders")
    gradation: str | None = _term("Gradation, by eye", "well graded, poorly graded, uniform, gap graded")
    gravel_size: str | None = _term("Gravel size range", "fine, coarse, fine to coarse")
    gravel_hardness: str | None = _term("Gravel hardness", "hard")
    gravel_angularity: str | None = _term("Gravel angularity", _ANGULARITY)
    sand_size: str | None = _term(
        "Sand size range", "fine, medium, coarse, fine to medium, medium to coarse, fine to coarse"
    )
    sand_hardness: str | None = _term("Sand hardness", "hard")
    sand_angularity: str | None = _term("Sand angularity", _ANGULARITY)
    cobble_hardness: str | None = _term("Cobble and boulder hardness", "hard")
    cobble_angularity: str | None = _term("Cobble and boulder angularity", _ANGULARITY)
    particle_shape: str | None = _term("Particle shape", "flat, elongated, flat and elongated")
    max_size: float | None = column(float, "Maximum particle size", unit="mm")

    # Items 10 to 13: the hand tests
    plasticity: str | None = _term("Plasticity of fines", "nonplastic, low, medium, high")
    dry_strength: str | None = _term("Dry strength", _STRENGTHS)
    dilatancy: str | None = _term("Dilatancy", "none, slow, medium, rapid")  # medium: GB/T 50145 5.1.6
    toughness: str | None = _term("Toughness", "none, low, medium, high")  # none: no thread can be formed

    # Items 14 to 22
    color: str | None = column(str, "Colour, moist")
    odor: str | None = _term("Odour, if organic or unusual", "organic, petroleum, chemical")
    moisture_condition: str | None = _term("Moisture condition", "dry, moist, wet")
    hcl: str | None = _term("Reaction with HCl", "none, weak, strong")
    consistency: str | None = _term("Consistency, by thumb", "very soft, soft, firm, hard, very hard")
    structure: str | None = _term(
        "Structure", "stratified, laminated, fissured, slickensided, blocky, lensed, homogeneous"
    )
    cementation: str | None = _term("Cementation", "weak, moderate, strong")
    local_name: str | None = column(str, "Local name")
    geologic_interpretation: str | None = column(str, "Geologic interpretation")

    # FM 5-410, field identification
    breaking: str | None = _term("Breaking test", _STRENGTHS)
    thread: str | None = _term("Thread test: the remoulded ball", "deforms, cracks, crumbles, spongy, none")
    ribbon: str | None = _term("Ribbon test", "long, short, none")
    shaking: str | None = _term("Wet shaking test", "rapid, slow, none")
    shine: str | None = _term("Shine test", "shiny, dull")
    grit: str | None = _term("Grit test", "harsh, gritty, smooth")

    # GB/T 50145 5.1.3 and 5.1.4
    hand_twist: str | None = _term("Hand-twist test: plasticity", "low, medium, high")
    thread_diameter: float | None = column(float, "Thinnest thread that can be rolled", unit="mm")
