"""The site file: read it, write a new one, or edit one in place, never leaving it half done."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..base.errors import SoilclassError
from ..base.output import real_path, replacing
from ..site.model import RECORDS, Site
from ..site.records import Borehole, Row, SiteInfo
from .backend import Backend
from .layer import BOREHOLE, FID, Change, Layer
from .migration import FileFormat, file_format
from .styles import style_change
from .tables import RECOMPUTED, RECOMPUTED_IN_PART, empty_layer, layers_site, site_layers


def read_site(
    path: Path,
    backend: Backend,
    *,
    results: bool = True,
    records: Sequence[type[Row]] = RECORDS,
    boreholes: Collection[str] | None = None,
) -> Site:
    """The site as it is stored: the tables of `records`, and the rows of `boreholes`, spelt as they are stored.

    Without its `results` it reads in half the time. Some `boreholes` then still have their likely groups.
    """
    skip = None if results else RECOMPUTED if boreholes is None else RECOMPUTED_IN_PART
    return layers_site(read_tables(path, backend, records, skip, boreholes), str(path))


def read_positions(path: Path, backend: Backend) -> Site:
    """The site with only its boreholes' ids and positions, from which a job chooses the boreholes to read."""
    others = set(site_format(path, backend).layers[Borehole.table].fields) - {BOREHOLE}
    return layers_site(backend.read(path, [SiteInfo.table, Borehole.table], {Borehole.table: others}), str(path))


def read_tables(
    path: Path,
    backend: Backend,
    records: Sequence[type[Row]],
    skip: Mapping[str, Collection[str]] | None = None,
    boreholes: Collection[str] | None = None,
) -> list[Layer]:
    """Those of these tables that a site file has, as the current format has them."""
    form = site_format(path, backend)
    names = [form.present[record.table] for record in records if record.table in form.present]
    if skip:  # a column of the user's may have the name of a result that is newer than the file
        skip = {table: set(skipped) - set(form.renames(table)) for table, skipped in skip.items()}
    return [form.as_current(layer) for layer in backend.read(path, names, skip, boreholes)]


def site_format(path: Path, backend: Backend) -> FileFormat:
    if not real_path(path).is_file():
        raise SoilclassError(f"{path}: no such file")
    if not _is_database(path):
        raise SoilclassError(f"{path}: is not a Soilclass site file; import it to make one")
    return file_format(path, backend)


def create_site(
    path: Path, site: Site, backend: Backend, styles: Mapping[str, str] | None = None, *, overwrite: bool = False
) -> None:
    """Write a new site file. `styles` is QML by layer name."""
    check_new_site(path, overwrite=overwrite)
    write_layers(path, site_layers(site, lazily=True), backend, styles)


def check_new_site(path: Path, *, overwrite: bool) -> None:
    if path.suffix.lower() != ".gpkg":
        raise SoilclassError(f"{path}: a site file's name must end in .gpkg")
    if real_path(path).exists() and not overwrite:
        raise SoilclassError(f"{path}: already exists; use --append to add to it, or --overwrite to replace it")


def write_layers(
    path: Path, layers: Sequence[Layer], backend: Backend, styles: Mapping[str, str] | None = None
) -> None:
    """Write a GeoPackage, in place of any that is there. A site file is only ever replaced by a site file."""
    if _is_database(path):
        _check_replaceable(path, backend, by_site=any(layer.name == SiteInfo.table for layer in layers))
    with replacing(path) as draft:
        try:
            tables = [layer.name for layer in layers if not layer.geometry]
            backend.create(draft, [*layers, style_change(styles, (), tables).layer] if styles else layers)
        except SoilclassError as error:
            raise SoilclassError(str(error).replace(str(draft), str(path))) from error
        for leftover in _side_files(path):  # SQLite would replay another database's journal into this one
            leftover.unlink()


def update_site(path: Path, stored: Site, site: Site, backend: Backend, more: Sequence[Change] = ()) -> None:
    """Turn the file's site, `stored`, into `site`, and make `more` changes, in one transaction. Rows match by `fid`."""
    same_crs = stored.crs == site.crs
    records = [r for r in RECORDS if r is SiteInfo or getattr(stored, r.table) is not getattr(site, r.table)]
    changes = [layer_change(*pair) for pair in zip(site_layers(stored, records), site_layers(site, records))]
    changes = [change for change in changes if change.layer.rows or change.updates or change.deletes]
    if not same_crs:
        changes += [Change(empty_layer(record, site.crs)) for record in RECORDS if record.geometry]
    if changes or more:
        edit_site(path, [*changes, *more], backend)


def edit_site(path: Path, changes: Sequence[Change], backend: Backend) -> None:
    """Every write to a site file in place. A file of an older format is migrated in the same transaction."""
    form = site_format(path, backend)
    names = form.names
    backend.apply(
        path,
        [
            replace(change, layer=replace(change.layer, name=names.get(change.layer.name, change.layer.name)))
            for change in (*form.migration(), *changes)
        ],
    )


def layer_change(old: Layer, new: Layer) -> Change:
    """The least edit that turns one layer into the other."""
    remaining = {row[FID]: row for row in old.rows}
    added: list[Mapping[str, Any]] = []
    updates = {}
    for row in new.rows:
        before = remaining.pop(row.get(FID), None)
        if before is None:
            added.append(row)
        elif before != row:
            updates[row[FID]] = {name: row.get(name) for name in {**before, **row} if before.get(name) != row.get(name)}
    return Change(replace(new, rows=added), updates, list(remaining))


def _check_replaceable(path: Path, backend: Backend, *, by_site: bool) -> None:
    try:
        info = backend.read(path, [SiteInfo.table])
    except SoilclassError as error:
        if "locked" in str(error):
            raise
        return  # not a GeoPackage that anything could have open
    if any("format_version" in layer.fields for layer in info):
        layers_site(info, str(path))  # refuses a newer format
        if not by_site:
            raise SoilclassError(f"{path}: is a site file; choose another name for the output")
    backend.apply(path, [])  # fails when it is locked, and tidies a journal that nobody is using
    if any(side.name.endswith("-wal") for side in _side_files(path)):
        raise SoilclassError(f"{path}: is open in QGIS or another program; close it there, or choose another name")


def _side_files(path: Path) -> list[Path]:
    real = real_path(path)
    return [side for end in ("-wal", "-shm", "-journal") if (side := real.with_name(real.name + end)).exists()]


def _is_database(path: Path) -> bool:
    # By size and name alone: opening and closing the file here would drop the locks that SQLite holds on it.
    real = real_path(path)
    return real.is_file() and path.suffix.lower() == ".gpkg" and real.stat().st_size >= 512
