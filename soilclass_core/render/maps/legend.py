"""The rules that draw boreholes, or the ground about them: one for each legend entry that is present."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from ...analyse.slices import Absence
from ...analyse.themes import Entry, Kind, Shown
from ...base.units import Unit
from ...draw.palette import WHITE
from ...site.materials import Material
from . import symbols
from .expressions import among
from .shades import shade
from .symbols import Rule, Symbol, SymbolLayer
from .view import MapView

GREY = "#6b6b6b"
DESCRIBED = "From the description, not a class:"
_ABSENCE_SHAPES = {
    Absence.NOT_REACHED: "circle",
    Absence.ABOVE_GROUND: "triangle",
    Absence.NO_ELEVATION: "cross2",
    Absence.UNLOGGED: "diamond",
}

# A boring that was added without the plugin must not be invisible. Its cross has ink only on the map, not in a legend.
_CROSS = {"name": "cross", "size": 3, "outline_width": 0.5, "outline_color": symbols.rgba(GREY, 0)}
_INK_ON_MAP = {"outlineColor": f"if($geometry IS NULL, NULL, '{GREY}')"}
UNFORESEEN = Symbol("marker", [SymbolLayer("SimpleMarker", _CROSS, None, _INK_ON_MAP, symbols.POINT_LEVEL)])


def heading_rules(view: MapView, unit: Unit, otherwise: Symbol | None = None) -> list[Rule]:
    """The first also draws whatever no entry takes."""
    first, *rest = view.headings(unit)
    return [Rule(first, "ELSE", otherwise), *(Rule(text, "FALSE") for text in rest)]


def entry_filters(holes: Mapping[str, Shown]) -> dict[Entry, str]:
    members = defaultdict(list)
    for name, each in holes.items():
        members[each.entry].append(name)
    return {entry: among(names) for entry, names in members.items()}


def entry_rules(
    filters: Mapping[Entry, str], view: MapView, symbol: Callable[[Entry, MapView], Symbol]
) -> Sequence[Rule]:
    rules: dict[Kind, list[Rule]] = {kind: [] for kind in Kind}
    for entry in sorted(filters, key=lambda entry: entry[:3]):
        rules[entry.kind].append(Rule(entry.label, filters[entry], symbol(entry, view)))
    if not view.theme.is_sliced:
        rules[Kind.CLASS].reverse()  # shallowest first
    described = [Rule(DESCRIBED, "FALSE"), *rules[Kind.DESCRIBED]] if rules[Kind.DESCRIBED] else []
    return [*rules[Kind.CLASS], *rules[Kind.UNKNOWN], *rules[Kind.ABSENT], *described]


def point_symbol(entry: Entry, view: MapView) -> Symbol:
    """A class is round and a description square. A hole with no soil to show is small and empty, and lies below."""
    if entry.absence:
        return symbols.marker(_ABSENCE_SHAPES[entry.absence], 2.4, WHITE, GREY, 0.35).at_level(symbols.POINT_LEVEL)
    if entry.material:
        symbol = symbols.material_marker(entry.material, view.palette, square=entry.kind is Kind.DESCRIBED)
    else:
        symbol = symbols.marker("circle", 4.6, shade(entry.order, view.theme, view.palette))
    return symbol.at_level(symbols.POINT_LEVEL + (1 if entry.kind is Kind.UNKNOWN else 2))


def area_symbol(entry: Entry, view: MapView) -> Symbol:
    if entry.absence:
        return symbols.fill(WHITE, GREY, 0.1, alpha=0)
    if entry.material == Material.UNCLASSIFIED:
        return symbols.material_fill(entry.material, view.palette, 1.6, GREY)
    if entry.material:
        return symbols.material_fill(entry.material, view.palette, 1.0, GREY)
    return symbols.fill(shade(entry.order, view.theme, view.palette), GREY, 0.1, alpha=190)
