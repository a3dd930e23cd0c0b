"""What a header says besides a name: its unit, a sieve, or an increment of a penetration test."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ...base.units import GRAVITY, KN_M3_PER_PCF, KPA_PER_TSF
from ..names import folded
from .words import key as key
from .words import words

LENGTHS = {"m": 1.0, "ft": 0.3048, "cm": 0.01, "mm": 0.001, "in": 0.0254, "um": 1e-6}  # in metres
# By the unit that is stored: what one of each other unit comes to.
FACTORS = {
    "kPa": {
        "kPa": 1.0,
        "MPa": 1000.0,
        "tsf": KPA_PER_TSF,
        "ksf": KPA_PER_TSF / 2,
        "psf": KPA_PER_TSF / 2000,
        "psi": KPA_PER_TSF * 144 / 2000,
        "kg/cm2": GRAVITY * 10,
        "bar": 100.0,
    },
    "kN/m3": {"kN/m3": 1.0, "pcf": KN_M3_PER_PCF, "Mg/m3": GRAVITY, "kg/m3": GRAVITY / 1000},
    "Mg/m3": {"Mg/m3": 1.0, "kg/m3": 0.001},
    "m/s": {"m/s": 1.0, "cm/s": 0.01, "m/day": 1 / 86_400, "ft/day": 0.3048 / 86_400, "in/hr": 0.0254 / 3600,
            "mm/hr": 0.001 / 3600, "m/hr": 1 / 3600},
    "m2/yr": {"m2/yr": 1.0, "cm2/s": 3155.76, "m2/s": 31_557_600.0, "ft2/day": 0.3048**2 * 365.25},
    "m2/MN": {"m2/MN": 1.0, "m2/kN": 1000.0},
    "1/m": {"1/m": 1.0, "1/ft": 1 / 0.3048},
    "Nm": {"Nm": 1.0, "ft-lb": 1.355818},
    "kg": {"kg": 1.0, "g": 0.001},
    "mm": {unit: metres * 1000 for unit, metres in LENGTHS.items()},
}  # fmt: skip
FACTORS["MPa"] = {unit: kilopascals / 1000 for unit, kilopascals in FACTORS["kPa"].items()}
_SPELLINGS = {
    "m": "m metre metres meter meters metros mètres 米 公尺 mbgl mbgs mod maod mahd masl mamsl mrl",
    "ft": "ft feet foot ' 英尺 ftbgs fbgs ftmsl usft ftus",
    "cm": "cm 厘米 公分",
    "mm": "mm 毫米",
    "in": 'in inch inches "',
    "um": "um μm micron microns",
    "%": "% pct percent",
    "kPa": "kpa kn/m2",
    "MPa": "mpa mn/m2",
    "tsf": "tsf ton/ft2 tons/ft2 t/ft2",
    "ksf": "ksf",
    "psf": "psf lb/ft2",
    "psi": "psi",
    "kg/cm2": "kg/cm2 kgf/cm2",
    "kN/m3": "kn/m3 knm3 kn/m^3 knm-3",
    "pcf": "pcf lb/ft3 lbs/ft3 lbf/ft3",
    "Mg/m3": "mg/m3 g/cm3 gcm3 g/cc gm/cc gr/cm3 t/m3 ton/m3 tf/m3",
    "kg/m3": "kg/m3",
    "bar": "bar",
    "m/s": "m/s m/sec",
    "cm/s": "cm/s cm/sec",
    "m/day": "m/day m/d",
    "ft/day": "ft/day ft/d",
    "in/hr": "in/hr in/h",
    "mm/hr": "mm/hr mm/h",
    "m/hr": "m/hr m/h",
    "m2/yr": "m2/yr m2/year",
    "cm2/s": "cm2/s",
    "m2/s": "m2/s",
    "ft2/day": "ft2/day",
    "m2/MN": "m2/mn 1/mpa",
    "m2/kN": "m2/kn 1/kpa",
    "1/m": "1/m /m",
    "1/ft": "1/ft /ft",
    "Nm": "nm n.m n-m",
    "ft-lb": "ft-lb ft-lbs ft.lb lb-ft",
    "deg": "deg degrees ° dd wgs84",
    "blows": "blows bpf 击",
    "g": "g grams",
    "kg": "kg",
    "date": "yyyy-mm-dd",
    "dmy": "dd/mm/yyyy dd/mm/yy dd-mm-yyyy dd.mm.yyyy",
    "mdy": "mm/dd/yyyy mm/dd/yy mm-dd-yyyy m/d/yyyy",
}
_UNITS = {word: unit for unit, spellings in _SPELLINGS.items() for word in spellings.split()}
_DATUM = (
    r"(?:bgl|bgs|u\.? ?gok|(?:u\.? |ü\.? )?nh?n|ngf|s?nm"
    r"|a?od|a?msl|asl|ahd|navd ?(?:88)?|ngvd ?(?:29)?|(?:below|above) .*)"
)
_ABOVE_DATUM = re.compile(
    r"(?<![a-z])(?:m|ft|feet)[ _,.]*"
    r"(?:a?od|a?msl|asl|ahd|rl|navd ?(?:88)?|ngvd ?(?:29)?|(?:ü\.? ?)?nhn|ngf|snm|nap)[)\] ]*$"
)
FIGURE = re.compile(r"[-+<>]?[\d.,]+%?")
_FILLER = re.compile(r"[-–—=_()\[\]\s]*")
_PER = re.compile(r"(?<=[_ ])(kn|mg|g|t|kg|kgf|lb)_(c?m[23]|ft[23]|cc)$", re.IGNORECASE)  # as in weight_kN_m3
_BRACKETED = re.compile(r"(.*?)[\s_]*[(\[]([^()\[\]]*)[)\]][\s.*:]*")
_TRAILING = re.compile(rf"(.+?)(?:[\s_,/]+(?:in )?([^\s_,]+(?:[ _]{_DATUM})?)|(%))", re.IGNORECASE)

# ASTM E 11: the openings of the numbered sieves, and of those named in inches, in mm
US_SIEVES = {
    4: 4.75, 5: 4.0, 6: 3.35, 8: 2.36, 10: 2.0, 12: 1.7, 14: 1.4, 16: 1.18, 18: 1.0, 20: 0.85, 30: 0.6, 35: 0.5,
    40: 0.425, 50: 0.3, 60: 0.25, 70: 0.212, 80: 0.18, 100: 0.15, 120: 0.125, 140: 0.106, 170: 0.09, 200: 0.075,
    230: 0.063, 270: 0.053, 325: 0.045, 400: 0.038,
}  # fmt: skip
_INCH_SIEVES = {0.25: 6.3, 0.375: 9.5, 0.5: 12.5, 0.625: 16.0, 0.75: 19.0, 1.25: 31.5, 1.5: 37.5, 2.5: 63.0}
_SIZE = r"(\d{1,5}(?:[.,_]\d{1,6})?|\.\d{1,6})"
_NUMBERED = re.compile(r"(?:#|no\.?|nr\.?|n°|number)[\s_#]*(\d{1,3})|(\d{1,3}) ?mesh")
_IN_INCHES = re.compile(
    r"(?:(\d)[ _-])?(\d[/_][1-9]\d?)[ _-]?(?:\"|''|in\.?|inch)?|(\d{1,2}(?:\.\d+)?)[ _-]?(?:\"|''|in\.?|inch(?:es)?)"
)
_METRIC = re.compile(rf"{_SIZE}[\s_]*\(?(mm|μm|um|microns?)?\)?")
_BAND = re.compile(rf"{_SIZE} ?(?:mm)? ?[-~] ?{_SIZE} ?\(?(?:mm)?\)?")
_SIEVE_WORDS = re.compile(
    r"cumulative|cum|retained|ret|passing|pass|finer"
    r"|mass|weight|wt|\(g\)|\bg\b"
    r"|pasa(?:nte)?|passante?|passa|tamiz|malla|peneira|tamis|than|percent(?:age)?|pct|per|sieves?|size|minus|grading|gradation"
    r"|analysis|\bon\b|\bthe\b|^p(?=[\s_#]*\d)|_r$|\(%\)|[%<>]|^-|小于|大于|颗粒组成|粒径"
)
_INCREMENT = re.compile(
    r"(?:spt)?(?:blows?(?:counts?)?|bc|inc(?:rement)?|spt|n)(?:inc(?:rement)?)?([1-6])(?:st|nd|rd|th)?(?:6|6in|6inch|150mm)?"
    r"|(?:spt)?(?:blows?)?([1-4])(?:st|nd|rd|th)(?:6|6in|6inch|6inches|150mm|inc|increment)(?:blows)?"
    r"|(?:spt)?blows(?:seating([12])|(?:main|test)([1-4]))"
)
_CORRECTED_N = re.compile(r"(?:spt)?(?:n1?(?:60|70)(?:cs)?|ncorr(?:ected)?|corr(?:ected)?(?:spt)?n)(?:spt|value)?")
_SPANS = {
    span: index + 1
    for spans in ("06 612 1218 1824", "015 1530 3045 4560", "0150 150300 300450 450600")
    for index, span in enumerate(spans.split())
}


class Sieve(NamedTuple):
    size: float  # mm, or a bare figure that may be a sieve's number
    measure: str  # "pass", "retained", "cumulative", or the "mass" retained
    bare: bool  # the header gives no unit and no "No."
    worded: bool  # the header says that it is a sieve


def unit_of(text: str) -> str | None:
    word = folded(text).strip("()[] .").replace("^", "")
    if word.startswith("blows"):
        return "blows"
    return _UNITS.get(word) or _UNITS.get(re.sub(rf"[ _,-]+{_DATUM}$", "", word))


@lru_cache(maxsize=20_000)
def split_unit(header: str) -> tuple[str, str | None]:
    """`Top (ft)`, `top_ft` and `孔深/m` as a name and a unit."""
    text = " ".join(unicodedata.normalize("NFKC", header[:200]).split())
    text = _PER.sub(r"\1/\2", text)
    for pattern in (_BRACKETED, _TRAILING):
        match = pattern.fullmatch(text)
        if match and match[1] and (unit := unit_of(match[match.lastindex or 0])):
            return match[1], unit
    name, _, last = text.replace("_", " ").rpartition(" ")
    unit = unit_of(last) if name else None
    return (name, unit) if unit else (header, None)


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit.strip('()[]（） ')})" if name and unit_of(unit) and not split_unit(name)[1] else name


def is_units(row: Sequence[str]) -> bool:
    written = [cell for cell in row if not _FILLER.fullmatch(cell)]
    units = sum(unit_of(cell) is not None for cell in written)
    return not any(FIGURE.fullmatch(cell) for cell in written) and 2 * units >= len(written)


def sieve_size(text: str) -> tuple[float, bool] | None:
    """The opening in mm of `#200`, `No. 4`, `3/4"` or `0.075 mm`, and whether it was a bare figure."""
    text = folded(text).strip(" _:,")
    if match := _NUMBERED.fullmatch(text):
        size = US_SIEVES.get(int(match[1] or match[2]))
        return None if size is None else (size, False)
    if match := _METRIC.fullmatch(text):
        return _figure(match[1]) / (1 if match[2] in (None, "mm") else 1000), match[2] is None
    if match := _IN_INCHES.fullmatch(text):
        inches = float(match[3] or int(match[1] or 0) + Fraction(match[2].replace("_", "/")))
        return _INCH_SIEVES.get(inches, inches * 25), False
    return None


@lru_cache(maxsize=20_000)
def sieve(header: str) -> Sieve | None:
    text = folded(header[:200])
    rest = _SIEVE_WORDS.sub(" ", text).strip(" _:,.()")
    rest = text if text.startswith(".") else rest
    if (band := _BAND.fullmatch(rest)) and 0 < (finer := min(_figure(band[1]), _figure(band[2]))) <= 60:
        return Sieve(finer, "retained", bare=False, worded=True) if "." in rest or "mm" in rest else None
    found = sieve_size(rest)
    if found is None or found[0] <= 0:
        return None
    measure = "cumulative" if re.search("cum(?!.*pass)|>|大于", text) else "retained" if "ret" in text else "pass"
    if re.search(r"mass|weight|wt|\bg\b", text) and not re.search("%|percent|pct", text):
        if measure == "cumulative" or "pass" in text:
            return None
        measure = "mass"
    return Sieve(found[0], measure, found[1], rest != text or not found[1])


def increment(header: str) -> int | None:
    """Which increment of the drive a column counts, from 1."""
    name = key(split_unit(header)[0])
    if match := _INCREMENT.fullmatch(name):
        return int(match[match.lastindex or 0]) + (2 if match[4] else 0)
    if len(spelt := words(header)) == 2 and spelt[1] == "blows" and spelt[0] in "123456":
        return int(spelt[0])
    span = re.fullmatch(r"(?:spt)?(?:blows?(?:counts?)?)?(\d+)(?:in|cm|mm)?", key(header))
    return _SPANS.get(span[1]) if span and re.search(r"\d\D+\d", header) and "." not in header else None


def is_corrected_n(header: str) -> bool:
    """N60, (N1)60 and their like, from which the blows that were counted cannot be had."""
    return bool(_CORRECTED_N.fullmatch(key(split_unit(header)[0])))


def is_above_datum(header: str) -> bool:
    """Whether its unit makes it an elevation, as in `Top (mAOD)` and `Water level, ft MSL`."""
    return bool(_ABOVE_DATUM.search(folded(header[:200])))


def names_the_ground(header: str) -> bool:
    return bool(re.search("ground|surface|collar|孔口|地面", key(header)))


def is_seating(header: str) -> bool:
    return bool(re.fullmatch(r"(?:spt|blows|n)?seat(?:ing)?(?:drive|blows)?", key(split_unit(header)[0])))


def _figure(text: str) -> float:
    return float(text.replace(",", ".").replace("_", "."))
