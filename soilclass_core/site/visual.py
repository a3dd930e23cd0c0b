"""What a logger sees and feels in a specimen: the checklist of USBR 5005 Table 13, and the field tests."""

from __future__ import annotations

from dataclasses import dataclass

from .schema import Record, column


@dataclass(frozen=True)
class Visual(Record):
    peat: bool | None = column(bool, "Identified as peat")
