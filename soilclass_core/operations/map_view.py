"""Keeping the map in a site file, its styles, forms and soil polygons, true to the site."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..analyse.maps.soil_map import soil_polygons
from ..base.errors import Cancelled, SoilclassError
from ..base.feedback import Feedback
from ..gis.backend import Backend
from ..gis.layer import FID, GEOMETRY, Change, Layer
from ..gis.migration import PREFIX
from ..gis.store import layer_change, site_format
from ..gis.styles import STYLE_NAME, style_change
from ..render.maps.sticks import SiteSticks, site_sticks
from ..render.maps.view import MapView
from ..render.qml import SOIL_MAP, stored_styles
from ..site.model import Site
from ..site.records import Borehole

_STYLES = "layer_styles"


def stored_view(path: Path, backend: Backend) -> MapView:
    return MapView.from_style(_ours(backend.read(path, [_STYLES])).get(Borehole.table, ""))


def view_sticks(site: Site, view: MapView, backend: Backend, feedback: Feedback) -> SiteSticks | None:
    return site_sticks(site, view, backend.crs(site.crs), feedback) if view.sticks and site.crs else None


def map_changes(
    path: Path, site: Site, backend: Backend, feedback: Feedback | None = None, view: MapView | None = None
) -> list[Change]:
    """The edits that make the file's map show this classified site: in a new view, or else in the one that it has."""
    feedback = feedback or Feedback()
    styles = backend.read(path, [_STYLES])
    ours = _ours(styles)
    before = MapView.from_style(ours.get(Borehole.table, ""))
    view = view or before
    changes = []
    if view.radius or before.radius:
        stored = backend.read(path, [SOIL_MAP])
        if stored and SOIL_MAP not in ours:
            raise SoilclassError(f"{path}: has a layer of your own named {SOIL_MAP}; rename it to store soil polygons")
        changes.append(_polygon_change(stored, site, view, backend, feedback))
    made = stored_styles(site, view, view_sticks(site, view, backend, feedback))
    if fresh := {table: qml for table, qml in made.items() if qml != ours.get(PREFIX + table, ours.get(table))}:
        names = site_format(path, backend).names  # a layer of the user's may have the usual name of one of our tables
        named = {names.get(table, table): qml for table, qml in fresh.items()}
        changes.append(style_change(named, styles, named.keys() - {Borehole.table, SOIL_MAP}))
    return [change for change in changes if change.layer.rows or change.updates or change.deletes]


def polygon_layer(polygons: Mapping[str, bytes], crs: str | None) -> Layer:
    rows = [{"borehole_id": name, GEOMETRY: wkb} for name, wkb in polygons.items()]
    return Layer(SOIL_MAP, {"borehole_id": str}, rows, "MultiPolygon", crs)


def _polygon_change(stored: Sequence[Layer], site: Site, view: MapView, backend: Backend, feedback: Feedback) -> Change:
    polygons = {}
    try:
        if view.radius:
            polygons = soil_polygons(site, view.radius, bytes.fromhex(view.boundary), backend, feedback)
    except Cancelled:
        raise
    except SoilclassError as error:  # no polygons are better than old ones, or than observations left unsaved
        feedback.warn(f"the soil polygons were emptied: {error}")
    new = polygon_layer(polygons, site.crs)
    old = stored[0] if stored else polygon_layer({}, site.crs)
    known: dict[Any, Mapping[str, Any]] = {row.get("borehole_id"): row for row in old.rows}
    rows = [{**known.get(row["borehole_id"], {FID: None}), **row} for row in new.rows]
    return layer_change(old, Layer(new.name, new.fields, rows, new.geometry, new.crs))


def _ours(styles: Sequence[Layer]) -> dict[str, str]:
    rows = (row for layer in styles for row in layer.rows if row.get("styleName") == STYLE_NAME)
    return {row.get("f_table_name", ""): row.get("styleQML", "") for row in rows}
