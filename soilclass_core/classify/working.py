"""What every classifier shares: a record of its reasoning, and arithmetic that keeps a value on its side of a limit."""

from __future__ import annotations

from math import floor

from ..base.errors import SoilclassError


class Impossible(SoilclassError):
    """No real soil gives these values. The message names them."""


class Working:
    """The `reasons` for a specimen's classes, and the `notes` that its reader must not miss.

    Wording a reason takes longer than the rule itself, so the common ones are left out unless it `explains`.
    """

    __slots__ = ("explains", "notes", "reasons")

    def __init__(self, explains: bool = True) -> None:
        self.explains = explains
        self.reasons: list[str] = []
        self.notes: list[str] = []


def exact(value: float) -> float:
    """A computed value without its floating-point noise: 0.73 * (120 - 20) is 73."""
    return floor(value * 1e9 + 0.5) / 1e9


def whole(value: float) -> int:
    """The nearest whole number, halves up."""
    return floor(value + 0.500000001)
