"""QGIS styles as QML. They need no outside file and no plugin: hatches are embedded, and expressions are QGIS's own."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from ..classify.symbols import material_label
from ..draw.palette import Palette
from ..site.materials import legend_order
from ..site.model import Site
from ..site.records import Borehole
from .maps import symbols
from .maps.expressions import quoted_field
from .maps.style import style_xml
from .maps.symbols import Rule, Symbol


def site_styles(site: Site) -> dict[str, str]:
    """QML by layer name, for a classified site."""
    present = sorted({b.material for b in site.boreholes if b.material}, key=legend_order)
    rules = [Rule(material_label(m), m, symbols.material_marker(m, Palette.FM)) for m in present]
    return {Borehole.table: style_xml(rules, "marker", '"borehole_id"', "material")}


def polygon_style(field: str, materials: Iterable[str], palette: Palette = Palette.FM) -> str:
    """Hatched polygons, by a field that holds these materials."""
    present = sorted({str(material) for material in materials}, key=legend_order)
    rules = [Rule(material_label(each), each, symbols.material_fill(each, palette)) for each in present]
    return style_xml(rules, "fill", field=field)


def category_style(field: str, colours: Mapping[str, str], geometry: str, label_field: str | None = None) -> str:
    """A plain colour ("#rrggbb") for each value of a field, in the order given. `geometry` is as in `Layer`."""
    rules = [Rule(value, value, _plain(geometry, colour)) for value, colour in colours.items()]
    return style_xml(rules, _plain(geometry, "#000000").kind, quoted_field(label_field) if label_field else "", field)


def _plain(geometry: str, colour: str) -> Symbol:
    if "Point" in geometry:
        return symbols.marker("circle", 3.2, colour)
    if "Line" in geometry:
        return Symbol("line", [*symbols.line("#000000", 1.9).layers, *symbols.line(colour, 1.5).layers])
    return symbols.fill(colour)
