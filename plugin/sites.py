"""The sites in a project: loading one, and recognising one that is already there."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from qgis.core import QgsMapLayer, QgsProject, QgsVectorLayer

from ..soilclass_core.base.errors import SoilclassError
from ..soilclass_core.gis.layer import Layer
from ..soilclass_core.gis.store import read_site
from ..soilclass_core.gis.tables import layers_site
from ..soilclass_core.site.records import Borehole, SiteInfo
from .editing.forms import add_forms, leave_forms
from .gdal_backend import GdalBackend
from .maps.live import follow
from .notices import notices
from .site_layers import SiteLayers
from .snapshot import EDITED, add_hidden, site_tables, table_layers

__all__ = ["SiteLayers", "close_sites", "current_site", "load_site", "loaded_sites", "remove_leftovers", "wired_site"]

_sites: list[SiteLayers] = []  # the one last used is last
_refused: set[str] = set()  # the ids of layers that only look like a site's


def load_site(path: str | os.PathLike[str], project: QgsProject | None = None) -> SiteLayers:
    """Add a site to the project as a group of layers; or, if it is there, read it again."""
    project, path = project or QgsProject.instance(), Path(path).resolve()
    for site in loaded_sites(project):
        if site.path == path:
            site.refresh()
            return _use(site)
    info = _site_info(path)
    layers = table_layers(path)
    group = project.layerTreeRoot().insertGroup(0, info.name or path.stem)
    project.addMapLayers(list(layers.values()), False)
    group.addLayer(layers[Borehole.table])
    tables = group.addGroup("Tables")
    for name, layer in list(layers.items())[1:]:
        if EDITED[name].since == 1 or layer.featureCount():
            tables.addLayer(layer)
        else:  # most sites have no wells or soundings, and the editor reaches them all the same
            layer.setFlags(layer.flags() | QgsMapLayer.LayerFlag.Private)
    tables.setExpanded(False)
    return _wire(path, layers, project)


def loaded_sites(project: QgsProject | None = None) -> list[SiteLayers]:
    """Every site whose boreholes are in the project, however they got there."""
    project = project or QgsProject.instance()
    for path, tables in site_tables(project).items():
        chosen = {name: _main_layer(name, layers, project) for name, layers in tables.items()}
        site = wired_site(path, project)
        if (
            site
            and not site.session.active
            and any(
                _hidden(site.layers[name], project) and not _hidden(chosen[name], project)
                for name in chosen.keys() & site.layers.keys()
            )
        ):
            site.close()  # the user has added a table that was only there behind the scenes
            site = None
        if site is None and Borehole.table in chosen and chosen[Borehole.table].id() not in _refused:
            _recognise(path, chosen, project)
        if site := wired_site(path, project):
            site.watch(layer for layers in tables.values() for layer in layers)
    return [site for site in _sites if site.project is project]


def wired_site(path: Path | None, project: QgsProject) -> SiteLayers | None:
    """The site of this file, or without one the site last used, if it is already known. Any thread may ask."""
    return next((site for site in reversed(_sites) if site.project is project and path in (None, site.path)), None)


def current_site(iface: Any) -> SiteLayers | None:
    """The site of the active layer, or else the one last used."""
    sites = loaded_sites()
    active = iface.activeLayer()
    for site in sites:
        if any(layer is active for layer in site.layers.values()):
            return _use(site)
    return sites[-1] if sites else None


def close_sites() -> None:
    for site in list(_sites):
        site.close()
        leave_forms(site.layers)


def _recognise(path: Path, layers: dict[str, QgsVectorLayer], project: QgsProject) -> None:
    boreholes = layers[Borehole.table]
    try:
        _site_info(path)
        layers = {**layers, **add_hidden(path, layers, project)}
    except SoilclassError as error:
        _refused.add(boreholes.id())
        if "usbr" in boreholes.fields().names():
            notices.warn(str(error))
        return
    _wire(path, {name: layers[name] for name in EDITED if name in layers}, project)


def remove_leftovers(project: QgsProject) -> None:
    """Remove the tables that were added behind the scenes, once their boreholes have gone."""
    for tables in site_tables(project).values():
        if Borehole.table not in tables:
            layers = [layer for layers in tables.values() for layer in layers]
            project.removeMapLayers([layer.id() for layer in layers if _hidden(layer, project)])


def _wire(path: Path, layers: Mapping[str, QgsVectorLayer], project: QgsProject) -> SiteLayers:
    add_forms(layers, project)
    site = _use(SiteLayers(path, layers, project))
    site.closed.connect(lambda: _sites.remove(site))
    site.refresh()
    follow(site)
    return site


def _use(site: SiteLayers) -> SiteLayers:
    if site in _sites:
        _sites.remove(site)
    _sites.append(site)
    return site


def _main_layer(name: str, layers: list[QgsVectorLayer], project: QgsProject) -> QgsVectorLayer:
    """Of several layers of one table, the one to edit through."""
    relations = project.relationManager()
    return min(
        layers,
        key=lambda layer: (
            _hidden(layer, project),
            not (relations.referencedRelations(layer) or relations.referencingRelations(layer)),
            layer.name() != name,
        ),
    )


def _hidden(layer: QgsVectorLayer, project: QgsProject) -> bool:
    return bool(layer.flags() & QgsMapLayer.LayerFlag.Private) and not project.layerTreeRoot().findLayer(layer)


def _site_info(path: Path) -> SiteInfo:
    """Raises when the file is not a site that this version can open."""
    if path.suffix.lower() != ".gpkg":
        return read_site(path, GdalBackend()).info
    return layers_site([*GdalBackend().read(path, [SiteInfo.table]), Layer(Borehole.table, {})], str(path)).info
