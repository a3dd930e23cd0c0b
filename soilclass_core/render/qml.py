"""QGIS styles as QML. They need no outside file and no plugin: hatches are embedded, and expressions are QGIS's own."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from operator import attrgetter

from ..analyse.maps.themes import Entry, Shown, is_plain, material_entry, shown
from ..analyse.slices import Slice, SliceKind, is_covered
from ..classify.strata.shown import ground_graphic, has_group_graphic
from ..classify.systems.symbols import parse_symbol
from ..draw.palette import Palette
from ..layout.map_sticks import crowded_scale
from ..site.materials import LIKELY, Material
from ..site.model import OBSERVATIONS, Site
from ..site.records import Borehole
from .forms.stored import Form, stored_form
from .maps.expressions import literal, lookup, quoted_field
from .maps.legend import entry_filters, entry_rules, heading_rules
from .maps.sticks import SiteSticks, name_sides, stick_rules
from .maps.style import style_xml, table_xml
from .maps.view import VIEW_PROPERTY, MapView

SOIL_MAP = "soil_map"  # the layer of soil polygons


def site_styles(
    site: Site,
    view: MapView | None = None,
    sticks: SiteSticks | None = None,
    *,
    results_stored: bool = True,
    form: Form | None = None,
) -> dict[str, str]:
    """QML by layer name, for a classified site. Unless `results_stored`, it reads no result column of the layer."""
    view = view or first_view(site)
    plain = results_stored and is_plain(view.theme, view.slice)
    holes = {} if plain and not view.radius else shown_holes(site, view)
    styles = {Borehole.table: _borehole_style(site, view, None if plain else holes, sticks, form)}
    if view.radius:
        styles[SOIL_MAP] = soil_map_style(site, view, entry_filters(holes))
    return styles


def stored_styles(site: Site, view: MapView | None = None, sticks: SiteSticks | None = None) -> dict[str, str]:
    """As `site_styles`, with the form of every table: all that a site file holds for a QGIS without the plugin."""
    tables = {record.table: table_xml(stored_form(record, site)) for record in OBSERVATIONS if record is not Borehole}
    return {**site_styles(site, view, sticks, form=stored_form(Borehole, site)), **tables}


def first_view(site: Site) -> MapView:
    """What a new site opens with. A map that is all fill would say nothing."""
    return MapView(slice=Slice(SliceKind.NATURAL)) if is_covered(site) else MapView()


def shown_holes(site: Site, view: MapView) -> dict[str, Shown]:
    """What the map says of each borehole that is on it."""
    unit = site.unit
    located = (hole for hole in site.holes if hole.borehole.x is not None)
    return {hole.borehole_id: shown(hole, view.theme, view.slice, unit, view.likely) for hole in located}


def soil_map_style(site: Site, view: MapView, filters: Mapping[Entry, str]) -> str:
    headings = heading_rules([view.caution(site.unit), *view.headings(site.unit)], "fill")
    return style_xml([*headings, *entry_rules(filters, view, "fill")], "fill")


def symbology_style(field: str, values: Iterable[str], geometry: str, palette: Palette) -> tuple[str, list[str]]:
    """Points or polygons by a user's own field of symbols, however spelt; and the values that are no symbol."""
    spellings = defaultdict(list)
    for value in sorted(values):
        named = value.strip().lower()
        spellings[material_entry(parse_symbol(value) or (named if named in list(Material) else None))].append(value)
    unknown = material_entry(None)
    column = quoted_field(field)
    filters = {entry: f"{column} IN ({', '.join(map(literal, each))})" for entry, each in spellings.items()}
    if unknown in filters:
        filters[unknown] = "ELSE"
    kind = "marker" if "Point" in geometry else "fill"
    unread = [value for value in spellings.get(unknown, ()) if value.strip()]
    return style_xml(entry_rules(filters, MapView(palette=palette), kind), kind), unread


def _borehole_style(
    site: Site, view: MapView, holes: Mapping[str, Shown] | None, sticks: SiteSticks | None, form: Form | None
) -> str:
    if holes is None:
        filters = _column_filters(site, view.likely)
        text = f'coalesce("usbr", "likely_uscs" || {literal(LIKELY)})' if view.likely else '"usbr"'
    else:
        filters, text = entry_filters(holes), lookup({name: each.text for name, each in holes.items() if each.text})
    rules = [*heading_rules(view.headings(site.unit), "marker"), *entry_rules(filters, view, "marker")]
    label = f'concat("borehole_id", char(10) || {text})'
    sides = name_sides(sticks) if sticks else ""
    if sticks:
        rules += stick_rules(sticks, view.palette, {entry.material for entry in filters})
        # A stick bears its name, and a label would print over it. Among sticks there is room for no more than a name.
        label = f'if(@map_scale > {sticks.smallest_scale}, {label}, if({sides} IS NULL, NULL, "borehole_id"))'
    properties = {VIEW_PROPERTY: view.text()}
    return style_xml(
        rules, "marker", label, label_scale=_label_scale(site), properties=properties, label_sides=sides, form=form
    )


def _label_scale(site: Site) -> int:
    """The scale at which a screen holds as many borings as can be labelled, or 0 if it can hold them all."""
    points = [(b.x, b.y) for b in site.boreholes if b.x is not None and b.y is not None]
    if all(abs(x) <= 360 and abs(y) <= 90 for x, y in points):  # degrees, to metres near enough for a threshold
        points = [(x * 1e5, y * 1e5) for x, y in points]
    return round(float(f"{crowded_scale(points) or 0:.1g}"))


def _column_filters(site: Site, likely: bool) -> dict[Entry, str]:
    """The usual view reads the boreholes' own columns, so it can be read, and copied to another site."""
    names = ("material", "uscs", "likely_uscs") if likely else ("material", "uscs")
    values_of = attrgetter(*names)
    kinds = {values_of(borehole): borehole for borehole in site.boreholes if borehole.x is not None}
    tests = defaultdict(set)
    for values, borehole in kinds.items():
        graphic = ground_graphic(borehole, likely)
        read = names if has_group_graphic(borehole.material) else names[:1]
        each = (f'"{name}" IS {"NULL" if value is None else literal(value)}' for name, value in zip(read, values))
        tests[material_entry(graphic)].add(" AND ".join(each))
    return {entry: " OR ".join(sorted(each)) for entry, each in tests.items()}
