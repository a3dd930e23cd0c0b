"""What a stratum is: from its words, its legend code, and for weathered rock its grade and its blow counts."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from statistics import median

from ...base.units import Unit
from ...site.materials import ROCKS, SOILS, Material
from ...site.model import Hole
from ...site.quantities import Quantity
from ...site.records import Sample, Stratum
from ..systems.symbols import parse_symbol
from .description import Description, Practice, allows, read_description

SOIL_GRADE = 5  # completely weathered: all of the rock has become soil
ROCK_N = 50  # the blow count from which weathered rock is no longer taken for soil
WEATHERED_ROCK_N = 30  # the same, where the words say no more than that it is weathered
# Rock that is thinner than the customary proof of bedrock, with more than a seam of soil below it, is a boulder.
PROOF_OF_ROCK = {Unit.FEET: 10.0, Unit.METRES: 3.0}
SEAM = {Unit.FEET: 1.5, Unit.METRES: 0.5}

_COVERS = (Material.FILL, Material.TOPSOIL)
_SURFACES = (Material.ASPHALT, Material.CONCRETE)
_NO_GROUND = (Material.VOID, Material.NO_RECOVERY, Material.UNCLASSIFIED, Material.WATER)
# The standard AGS legend codes, and the rest by their hundreds.
_AGS_CODES = {101: "topsoil", 102: "fill", 103: "asphalt", 104: "concrete", 105: "fill"}
_AGS_HUNDREDS = {2: "clay", 3: "silt", 4: "sand", 5: "gravel", 6: "peat", 7: "cobbles", 8: "rock"}
# Codes such as SANDZG and CLAYS: a soil, and a letter for each secondary soil.
_LETTERED = re.compile(r"(CLAY|SILT|SAND|GRAV)([CZSGKBO]{0,4})")
_LETTERS = {"C": "clayey", "Z": "silty", "S": "sandy", "G": "gravelly", "K": "cobbly", "B": "bouldery", "O": "organic"}
_WEATHERS_TO: dict[str, str] = {
    Material.SANDSTONE: "silty sand",
    Material.SILTSTONE: "clayey silt",
    Material.MUDSTONE: "clay",
    Material.SHALE: "clay",
    Material.CONGLOMERATE: "silty sandy gravel",
    Material.LIMESTONE: "gravelly clay",
    Material.CHALK: "gravelly silt",
    Material.IGNEOUS: "very silty sand",
    Material.METAMORPHIC: "sandy silt",
}
_GRADES = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "vi": 6, "cw": 5, "xw": 5, "hw": 4, "rs": 6, "dm": 5, "dc": 5}


def infer_material(description: str | None, legend: str | None = None) -> str | None:
    """A USCS symbol that the text gives, or a `Material`. The legend code speaks where the description does not."""
    words = read_with_legend(description, legend)
    return words.symbol if words.symbol and words.material in (None, *SOILS) else words.material


def read_stratum(stratum: Stratum) -> Description:
    """What a stratum's description and legend code say together."""
    return read_with_legend(stratum.description, stratum.legend, stratum.logged_uscs)


@lru_cache(maxsize=150_000)  # a site is gone through more than once, and reading its words is most of the work
def read_with_legend(description: str | None, legend: str | None, logged_uscs: str | None = None) -> Description:
    if logged_uscs and not legend and not parse_symbol(logged_uscs):
        legend = logged_uscs  # a word such as FILL in the symbol column
    words = read_description(description)
    coded = _read_legend((legend or "").strip())
    if coded.material in _COVERS and words.material not in (*_SURFACES, *_COVERS):
        words = words._replace(material=coded.material)  # the words often describe only what the fill is made of
    elif words.material is None:
        words = words._replace(material=coded.material, weathering=words.weathering or coded.weathering)
    weathered = words.material in ROCKS and (words.weathering or 0) >= 3
    if words.principal is None and (words.material in (*SOILS, *_COVERS, Material.RESIDUAL) or weathered):
        words = words._replace(principal=coded.principal, secondary=coded.secondary)
    if weathered and (words.weathering or 0) >= (SOIL_GRADE - 1 if coded.material in SOILS else SOIL_GRADE):
        words = as_residual(words)
    if coded.symbol and not words.symbol and allows(words, coded.symbol):
        words = words._replace(symbol=coded.symbol)
    return words


@lru_cache(maxsize=4096)
def _read_legend(legend: str) -> Description:
    """A code, or a code and its meaning: "203: Sandy CLAY"."""
    code, _, meaning = legend.partition(": ")
    if symbol := parse_symbol(code):
        return Description(symbol=symbol)
    number = int(code) if re.fullmatch(r"[0-9]{3}", code) else 0
    readings = [meaning, code if len(code) > 3 or not code.isascii() else None]  # a short code is anyone's own
    readings.append(_AGS_CODES.get(number) or _AGS_HUNDREDS.get(number // 100))
    if lettered := _LETTERED.fullmatch(code):
        readings.append(" ".join([*(_LETTERS[letter] for letter in lettered[2]), lettered[1]]))
    return next((words for words in map(read_description, readings) if words.material), Description())


def as_residual(words: Description) -> Description:
    """Where the words name no soil, it is the one that their rock usually weathers to."""
    if words.principal is None:
        usual = read_description(_WEATHERS_TO.get(words.material or ""))
        words = words._replace(principal=usual.principal, secondary=usual.secondary)
    return words._replace(material=Material.RESIDUAL.value)


def has_become_soil(words: Description, grade: int | None, n_values: Sequence[float]) -> bool:
    """Whether what is named as rock is residual soil. `grade` is the hole's own record; a refusal's N is infinite."""
    grade = grade or words.weathering or 0
    if grade >= SOIL_GRADE:
        return True
    if not n_values or grade < 3:
        return False
    if grade == 4 or words.principal:
        return median(n_values) < ROCK_N
    return median(n_values) < WEATHERED_ROCK_N and words.material != Material.CHALK  # sound chalk drives easily too


def weathering_grade(hole: Hole, top: float, base: float) -> int | None:
    """The grade that is recorded over most of a range of depth, if over half of it has one."""
    lengths: dict[int, float] = {}
    for row in hole.intervals:
        if row.quantity == Quantity.WEATHERING and (grade := _grade(row.text or "")):
            overlap = min(base, base if row.base is None else row.base) - max(top, row.top)
            lengths[grade] = lengths.get(grade, 0.0) + max(overlap, 0.0)
    return max(lengths, key=lengths.__getitem__) if sum(lengths.values()) > (base - top) / 2 else None


def _grade(text: str) -> int | None:
    """Of "IV/V", the first."""
    numerals = [_GRADES[word] for word in re.findall("[a-z]+", text.lower()) if word in _GRADES]
    return numerals[0] if numerals else read_description(text).weathering


def rockhead(hole: Hole, strata: Iterable[Stratum], unit: Unit) -> float | None:
    """The top of the first rock that is not a boulder or a corestone. The strata are classified, and by depth."""
    top, rock, soil = None, 0.0, 0.0
    for stratum in strata:
        if stratum.material in ROCKS:
            top = stratum.top if top is None else top
            rock, soil = rock + hole.base_of(stratum) - stratum.top, 0.0
            if rock >= PROOF_OF_ROCK[unit]:
                break
        elif top is not None and stratum.material not in _NO_GROUND:
            soil += hole.base_of(stratum) - stratum.top
            if round(soil, 6) > SEAM[unit]:
                top, rock, soil = None, 0.0, 0.0
    return top


def practice_of(row: Stratum | Sample) -> Practice | None:
    """Whose terms a row was logged in, where it shows. A USCS symbol beside plain words speaks for ASTM."""
    words = read_stratum(row) if isinstance(row, Stratum) else read_description(row.description)
    if words.practice is None and words.principal and (words.symbol or parse_symbol(row.logged_uscs)):
        return Practice.ASTM
    return words.practice
