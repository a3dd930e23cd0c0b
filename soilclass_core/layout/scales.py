"""Round scales and round numbers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..base.units import Unit
from ..draw.shapes import MM

_RATIOS = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5)  # those of a metric scale rule
_FEET_PER_INCH = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)  # those of an engineer's scale


class Scale(NamedTuple):
    ratio: float  # 500 for 1:500
    unit: Unit

    @property
    def points(self) -> float:
        """The length on paper of one unit on the ground."""
        return self.unit.metres * 1000 * MM / self.ratio

    def __str__(self) -> str:
        return f"1 in = {figure(self.ratio / 12)} ft" if self.unit is Unit.FEET else f"1:{figure(self.ratio)}"


def fitting_scale(length: float, points: float, unit: Unit) -> Scale:
    """The largest usual scale at which a length on the ground fits into so many points."""
    ratio = Scale(1, unit).points * length / points
    if unit is Unit.FEET:
        return Scale(12 * round_up(ratio / 12, _FEET_PER_INCH), unit)
    return Scale(round_up(ratio, _RATIOS), unit)


def round_up(value: float, steps: Sequence[float] = (1, 2, 5)) -> float:
    """The least of the steps, times a power of ten, that is not under the value."""
    power = 10.0 ** math.floor(math.log10(value))
    return next(step * power for step in (*steps, 10) if step * power >= value * (1 - 1e-9))


def ticks(low: float, high: float, step: float) -> list[float]:
    return [index * step for index in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def figure(value: float | None, places: int = 2) -> str:
    """A number with thousands marked and no needless zeros; nothing for None."""
    if value is None:
        return ""
    text = f"{round(value, places) + 0.0:,.{places}f}"
    return text.rstrip("0").rstrip(".") if places else text


def significant(value: float | None, digits: int = 3) -> str:
    """To so many significant figures, and never with an exponent."""
    return figure(value, max(0, digits - 1 - math.floor(math.log10(abs(value))))) if value else figure(value)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
