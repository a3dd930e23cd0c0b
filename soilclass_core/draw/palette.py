"""One colour for each material. All are tints under which black hatching and text stay legible."""

from __future__ import annotations

from enum import Enum
from functools import lru_cache

from ..site.materials import Material, is_likely

WHITE = "#ffffff"
LIKELY_INK = "#747474"  # the hatch of a likely group, where that of a class is black
WATER_INK = "#0b57a4"


class Palette(str, Enum):
    FM = "fm5-410"
    MONOCHROME = "monochrome"
    COLOUR_BLIND = "colour-blind"

    def __str__(self) -> str:
        return self.value


# FM 5-410 Table 5-3 column 5 (recalled), and tints of the Okabe-Ito colours that also differ in lightness.
_FAMILIES = (
    ("GW GP SW SP", "#f4948a", "#e8955c"),  # red
    ("GM GC SM SC", "#fbe97a", "#f9f3a6"),  # yellow
    ("ML CL OL", "#9fd89a", "#b5e2f7"),  # green
    ("MH CH OH", "#96c0ee", "#6f9fd8"),  # blue
    ("PT", "#f9b25c", "#c48fb0"),  # orange
)
_GROUP_COLOURS = {
    palette: {group: colours[index] for groups, *colours in _FAMILIES for group in groups.split()}
    for index, palette in enumerate((Palette.FM, Palette.COLOUR_BLIND))
}

# Muted, so that nothing known only by its description passes for a class.
_MATERIAL_COLOURS: dict[str, str] = {
    Material.GRAVEL: "#ecd5c8",
    Material.SAND: "#f3ead0",
    Material.SILT: "#e0e6d0",
    Material.CLAY: "#d2dfdd",
    Material.ORGANIC: "#cfcab0",
    Material.PEAT: "#dcbf9c",
    Material.COBBLES: "#e2d4d0",
    Material.RESIDUAL: "#e8c9b0",
    Material.TOPSOIL: "#c9b69f",
    Material.FILL: "#ddd3e0",
    Material.ASPHALT: "#9c9c9c",
    Material.CONCRETE: "#e4e4e4",
    Material.SANDSTONE: "#e3d7b8",
    Material.SILTSTONE: "#d3d3c0",
    Material.MUDSTONE: "#cbc6c2",
    Material.SHALE: "#bfc4c9",
    Material.CONGLOMERATE: "#d9c8b4",
    Material.LIMESTONE: "#d5dee6",
    Material.CHALK: "#f1f3ea",
    Material.COAL: "#8a8a8a",
    Material.IGNEOUS: "#dcc3c8",
    Material.METAMORPHIC: "#c9c3d8",
    Material.ROCK: "#cfcfcf",
    Material.WATER: "#e0f1fb",
}


@lru_cache(maxsize=1024)
def colour(material: str, palette: Palette = Palette.FM) -> str:
    """A dual or borderline symbol takes the colour of its first group. A likely group is a lighter tint."""
    if palette is Palette.MONOCHROME:
        return WHITE
    found = _GROUP_COLOURS[palette].get(material[:2]) or _MATERIAL_COLOURS.get(material, WHITE)
    return _lighter(found) if is_likely(material) else found


def _lighter(tint: str) -> str:
    channels = (int(tint[start : start + 2], 16) for start in (1, 3, 5))
    return "#" + "".join(f"{round(value + (255 - value) * 0.3):02x}" for value in channels)
