"""Units of length, and the customary units of the quantities that a site stores in SI."""

from __future__ import annotations

from enum import Enum

KPA_PER_TSF = 95.7605  # US tons per square foot
KN_M3_PER_PCF = 0.157087
GRAVITY = 9.80665  # kN/m3 for each Mg/m3


class Unit(str, Enum):
    """The unit of a site's depths, elevations, stations and radii."""

    FEET = "ft"
    METRES = "m"

    def __str__(self) -> str:
        return self.value

    @property
    def metres(self) -> float:
        """The length of one unit in metres."""
        return 0.3048 if self is Unit.FEET else 1.0
