"""What maps, sticks, sections and reconnaissance make of a classified stratum. Logs draw its `material`."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from ...site.materials import LIKELY, SOILS, Material
from ...site.records import Borehole, Stratum
from ..systems.symbols import parse_symbol
from .material import read_stratum
from .stratum import rated_as

COVER = (Material.TOPSOIL, Material.ASPHALT, Material.CONCRETE, Material.WATER, Material.VOID, Material.NO_RECOVERY)


def surface_stratum(strata: Sequence[Stratum]) -> Stratum | None:
    """The one that stands for a borehole: its first below topsoil and pavement."""
    return next((s for s in strata if s.material not in COVER), strata[0] if strata else None)


def group_label(row: Stratum | Borehole, likely: bool = True) -> str:
    """The abbreviated symbol of a class, or else the likely group as "SC?", also of a fill."""
    return row.usbr or (row.likely_uscs + LIKELY if likely and row.likely_uscs else "")


def ground_graphic(row: Stratum | Borehole, likely: bool = True) -> str:
    """A soil's class, or else its likely group as "SC?". Fill, topsoil, pavement and rock stay what they are."""
    return _graphic(row.material, row.uscs, row.likely_uscs if likely else None)


def has_group_graphic(material: str | None) -> bool:
    """Whether a map draws this material as its group, where it has one."""
    return material in (*SOILS, None, Material.RESIDUAL, Material.UNCLASSIFIED) or bool(parse_symbol(material))


@lru_cache(maxsize=4096)
def _graphic(material: str | None, uscs: str | None, likely: str | None) -> str:
    if has_group_graphic(material):
        if symbol := parse_symbol(uscs):
            return symbol
        if likely:
            return likely + LIKELY
    return material or Material.UNCLASSIFIED.value


def rated_group(stratum: Stratum, likely: bool = True) -> str | None:
    """The symbol to rate a stratum by: its class or likely group, but OH for peaty or soft organic ground."""
    symbol = parse_symbol(stratum.uscs or (stratum.likely_uscs if likely else None))
    return symbol and rated_as(symbol, read_stratum(stratum))
