"""A log's numbers and scales, in the units that it is printed in."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeVar

from ...base.units import KN_M3_PER_PCF, KPA_PER_TSF, Unit
from ...draw.shapes import MM
from ...site.model import HOLE_TABLES, LENGTHS, Hole
from ...site.ranges import COLUMN_RANGES
from ...site.records import HoleRow

R = TypeVar("R", bound=HoleRow)


@dataclass(frozen=True)
class Measures:
    stored: Unit  # the site's
    printed: Unit

    @property
    def feet(self) -> bool:
        return self.printed is Unit.FEET

    @property
    def stress_unit(self) -> str:
        return "tsf" if self.feet else "kPa"

    @property
    def weight_unit(self) -> str:
        return "pcf" if self.feet else "kN/m³"

    def worded(self, text: str) -> str:
        """With the units in the place of {length}, {stress} and {weight}. A bare {} stays."""
        return text.format("{}", length=self.printed, stress=self.stress_unit, weight=self.weight_unit)

    def length(self, value: float) -> str:
        """To the centimetre, or to the tenth of a foot unless hundredths were logged."""
        return _length(value, self.stored, self.printed)

    def interval(self, top: float, base: float | None = None) -> str:
        dash = " to " if top < 0 else "–"
        span = self.length(top) if base is None or base == top else f"{self.length(top)}{dash}{self.length(base)}"
        return f"{span} {self.printed}"

    def diameter(self, mm: float) -> str:
        """In inches it is nominal where it is close to a quarter: 50 mm is 2 in."""
        inches, nominal = mm / 25.4, round(mm / 25.4 * 4) / 4
        if self.feet:
            return f"{number(nominal if abs(inches - nominal) < 0.02 * inches else inches, 2)} in"
        return f"{number(mm)} mm"

    def quantity(self, value: float | None, unit: str | None) -> tuple[str, str]:
        """A test's value and its unit, as printed."""
        if value is None:
            return "", unit or ""
        if unit == "kPa":
            return self.stress(value), self.stress_unit
        if unit == "kN/m3":
            return self.weight(value), self.weight_unit
        return f"{value:.3g}" if 0 < abs(value) < 0.1 else number(value, 2), unit or ""

    def stress(self, kpa: float) -> str:
        return number(kpa / KPA_PER_TSF, 2) if self.feet else number(kpa)

    def weight(self, kn_m3: float) -> str:
        """An impossible one was typed in another unit, most likely pcf, and converting it would hide that."""
        if kn_m3 > COLUMN_RANGES["unit_weight"].high:
            return f"{number(kn_m3)}?"
        return number(kn_m3 / KN_M3_PER_PCF, 0) if self.feet else number(kn_m3)

    def points_per_unit(self, scale: float) -> float:
        return self.printed.metres * 1000 * MM / scale

    def scale_label(self, scale: float) -> str:
        inches = f" (1 in = {scale / 12:g} ft)" if self.feet and scale % 6 == 0 else ""
        return f"1:{number(scale, 2)}{inches}"

    def scales(self, largest: float, *, close: bool = False) -> list[float]:
        """Round scales, as the N of 1:N, to well beyond `largest`. `close` adds some between the usual ones."""
        usual, between = ((12, 24, 36, 48, 60), (18, 96)) if self.feet else ((10, 20, 25, 50), (15, 30, 40, 75))
        powers = range(math.ceil(math.log10(max(largest, 100))))
        return sorted(n * 10**power for n in (*usual, *(between if close else ())) for power in powers)

    def step(self, points_per_unit: float) -> float:
        """The round depth between the labels of a scale."""
        least = 30 / points_per_unit
        power = 10.0 ** math.floor(math.log10(least))
        return next(power * digit for digit in ((1, 5, 10) if self.feet else (1, 2, 5, 10)) if power * digit >= least)

    def converted(self, hole: Hole) -> Hole:
        """The hole with its depths and elevation in the printed unit."""
        if self.stored is self.printed:
            return hole
        factor = self.stored.metres / self.printed.metres

        def scaled(row: R) -> R:
            lengths = {name: getattr(row, name) for name in LENGTHS[row.table]}
            return row.updated(**{name: value * factor for name, value in lengths.items() if value is not None})

        rows: dict[str, Any] = {t.table: tuple(map(scaled, getattr(hole, t.table))) for t in HOLE_TABLES[1:]}
        return Hole(scaled(hole.borehole), **rows)


@lru_cache(maxsize=4096)
def _length(value: float, stored: Unit, printed: Unit) -> str:
    digits = 1 if printed is Unit.FEET and (stored is not printed or round(value, 2) == round(value, 1)) else 2
    return f"{round(value, digits) + 0.0:.{digits}f}"  # adding zero turns -0.0 into 0.0


@lru_cache(maxsize=4096)
def number(value: float, decimals: int = 1) -> str:
    """Without needless zeros."""
    text = f"{round(value, decimals) + 0.0:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def as_text(value: object) -> str:
    """The value of any column, such as a user's own."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else number(value, 6) if isinstance(value, float) else str(value)


def joined(*parts: str, between: str = "; ") -> str:
    """Those that are not empty."""
    return between.join([part.strip() for part in parts if part.strip()]).replace(".; ", ". ")


def moment(date: str) -> str:
    """A date with its time, unless that is midnight, which files give for want of one."""
    found = re.fullmatch(r"(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)[\d:.]*Z?", date)
    return date if not found else found[1] if found[2] == "00:00" else f"{found[1]} {found[2]}"


def drop(hole: Hole) -> float:
    """The fall in elevation for each unit of depth along the hole."""
    inclination = hole.borehole.inclination
    return 1.0 if inclination is None else math.sin(math.radians(abs(inclination)))
