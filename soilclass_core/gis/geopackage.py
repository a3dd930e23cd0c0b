"""GeoPackages through the standard library's SQLite, for use outside QGIS only.

geopandas can only rewrite whole layers. Editing rows in one transaction is what keeps a site whole when a job is
killed, and what leaves users' own columns, layers and styles alone.
"""

from __future__ import annotations

import math
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any

from .backend import index_name
from .geopackage_cells import Encoder, blob_wkb, define_index_functions
from .layer import BOREHOLE, FID, GEOMETRY, Change, Crs, Layer
from .sqlite import connect, sql

_SQL_TYPES = {str: "TEXT", float: "REAL", int: "INTEGER", bool: "BOOLEAN"}
_KINDS = (("BOOL", bool), ("INT", int), ("REAL", float), ("DOUB", float), ("FLOA", float))
_GEOMETRIES = ("Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon")
_MOST_VALUES = 400  # bound to one statement; an old SQLite takes 999, in at most 500 rows
_AT_ONCE = 4000  # rows, which are written with the same columns
_NULL = math.nan  # which SQLite stores as NULL, and Python binds several times as fast as None
_MOST_TERMS = 500  # in one condition; SQLite takes 1,000
_UNDEFINED_SRS, _FIRST_OWN_SRS = -1, 100000

# The tables that OGC 12-128r15 (GeoPackage 1.2) requires.
_SKELETON = """
PRAGMA application_id = 0x47504B47;
PRAGMA user_version = 10200;
CREATE TABLE gpkg_spatial_ref_sys (
    srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
    organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
CREATE TABLE gpkg_contents (
    table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '',
    last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
CREATE TABLE gpkg_geometry_columns (
    table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,
    geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
    z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
INSERT INTO gpkg_spatial_ref_sys VALUES
    ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
    ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL);
"""

CrsLookup = Callable[[str], Crs]


def read(
    path: Path,
    names: Sequence[str] | None,
    skip: Mapping[str, Collection[str]],
    boreholes: Collection[str] | None = None,
) -> list[Layer]:
    with connect(path, "rw", "read") as db:  # "rw" lets SQLite roll back what a killed job left half done
        if boreholes is not None:
            db.execute("CREATE TEMP TABLE wanted (name TEXT PRIMARY KEY)")
            db.executemany("INSERT OR IGNORE INTO wanted VALUES (?)", [(name,) for name in boreholes])
        db.execute("BEGIN")
        found = db.execute("SELECT table_name FROM gpkg_contents WHERE data_type IN ('features', 'attributes')")
        return [
            _read_layer(db, name, skip.get(name, ()), boreholes is not None)
            for (name,) in found.fetchall()
            if names is None or name in names
        ]


def structure(path: Path) -> list[Layer]:
    with connect(path, "rw", "read") as db:
        found = db.execute("SELECT table_name FROM gpkg_contents").fetchall()
        return [_layer(db, name, []) for (name,) in found]


def create(path: Path, layers: Sequence[Layer], crs: CrsLookup) -> None:
    with connect(path, "rwc", "written") as db:
        db.executescript(_SKELETON)
        _srs_id(db, crs("EPSG:4326"))
    apply(path, [Change(layer) for layer in layers], crs)


def apply(path: Path, changes: Sequence[Change], crs: CrsLookup) -> None:
    with connect(path, "rw", "written") as db:
        define_index_functions(db)
        db.execute("BEGIN IMMEDIATE")
        for change in changes:
            _apply(db, change, crs)
        db.execute("COMMIT")


def _structure(db: sqlite3.Connection, table: str) -> tuple[str, dict[str, type], tuple[str, str, int] | None]:
    """A table's key column, its fields, and its geometry's column, type and SRS."""
    geometry = db.execute(
        "SELECT column_name, geometry_type_name, srs_id FROM gpkg_geometry_columns WHERE table_name = ?", (table,)
    ).fetchone()
    key = ""
    fields: dict[str, type] = {}
    for name, declared, is_key in db.execute("SELECT name, upper(type), pk FROM pragma_table_info(?)", (table,)):
        if is_key and declared == "INTEGER":
            key = name
        elif not geometry or name != geometry[0]:
            fields[name] = next((kind for mark, kind in _KINDS if mark in declared), str)
    return key, fields, geometry


def _read_layer(db: sqlite3.Connection, table: str, skip: Collection[str], only_wanted: bool) -> Layer:
    key, fields, geometry = _structure(db, table)
    names = tuple(name for name in fields if name not in skip)
    source, order = sql("{}", table), ""
    if only_wanted and BOREHOLE in fields:
        source += " WHERE borehole_id IN (SELECT name FROM temp.wanted)"
        order = " ORDER BY rowid"
    filled = _filled(db, source, names)
    stored = {FID: key or "rowid", **{name: name for name in filled}}
    decoders: dict[str, Callable[[Any], Any]] = {name: bool for name in filled if fields[name] is bool}
    if geometry:
        stored[GEOMETRY], decoders[GEOMETRY] = geometry[0], blob_wkb
    found = db.execute(sql("SELECT {} FROM ", tuple(stored.values())) + source + order)
    rows = [{name: cell for name, cell in zip(stored, cells) if cell is not None} for cells in found]
    for name, decode in decoders.items():
        for row in rows:
            if name in row:
                row[name] = decode(row[name])
    return _layer(db, table, rows)


def _layer(db: sqlite3.Connection, table: str, rows: list[dict[str, Any]]) -> Layer:
    _, fields, geometry = _structure(db, table)
    if not geometry:
        return Layer(table, fields, rows)
    kind = next((name for name in _GEOMETRIES if name.upper() == geometry[1].upper()), "Geometry")
    return Layer(table, fields, rows, kind, _crs_text(db, geometry[2]))


def _filled(db: sqlite3.Connection, source: str, names: tuple[str, ...]) -> list[str]:
    """The columns that hold anything. Most of a large site's do not, and leaving them out halves the time."""
    if not names:
        return []
    count, rows = sql("SELECT {:count(%s)} FROM ", names), sql("SELECT * FROM ") + source
    counts = db.execute(f"{count}({rows} LIMIT 200)").fetchone()
    empty = [name for name, found in zip(names, counts) if not found]
    # The first rows mostly show which they are, and a search for any other takes half the time of a count.
    # The last column is asked first, so that SQLite reads each row's header in one go.
    search = sql("SELECT 1 FROM ") + f"({rows}) WHERE " + sql(" OR ".join(["{} NOTNULL"] * len(empty)), *empty[::-1])
    if len(empty) > _MOST_TERMS or (empty and db.execute(search).fetchone()):
        counts = db.execute(count + source).fetchone()
    return [name for name, found in zip(names, counts) if found]


def _crs_text(db: sqlite3.Connection, srs_id: int) -> str | None:
    authority, code, wkt = db.execute(
        "SELECT upper(organization), organization_coordsys_id, definition FROM gpkg_spatial_ref_sys WHERE srs_id = ?",
        (srs_id,),
    ).fetchone() or ("NONE", 0, "undefined")
    if authority in ("EPSG", "ESRI"):
        return f"{authority}:{code}"
    return None if wkt == "undefined" or "Undefined" in wkt[:30] else wkt


def _srs_id(db: sqlite3.Connection, crs: Crs) -> int:
    authority, _, code = crs.code.partition(":")
    if authority not in ("EPSG", "ESRI"):
        same = db.execute("SELECT srs_id FROM gpkg_spatial_ref_sys WHERE definition = ?", (crs.wkt,)).fetchone()
        highest = db.execute("SELECT max(srs_id) FROM gpkg_spatial_ref_sys").fetchone()[0]
        authority, code = "NONE", str(same[0] if same else max(_FIRST_OWN_SRS, highest + 1))
    db.execute(
        "INSERT OR IGNORE INTO gpkg_spatial_ref_sys"
        " (srs_name, srs_id, organization, organization_coordsys_id, definition) VALUES (?, ?, ?, ?, ?)",
        (crs.name, int(code), authority, int(code), crs.wkt),
    )
    return int(code)


def _create_table(db: sqlite3.Connection, layer: Layer, srs_id: int) -> None:
    db.execute(sql("CREATE TABLE {} ({} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL)", layer.name, FID))
    db.execute(
        "INSERT INTO gpkg_contents (table_name, identifier, data_type, srs_id) VALUES (?, ?, ?, ?)",
        (layer.name, layer.name, *(("features", srs_id) if layer.geometry else ("attributes", 0))),
    )
    if layer.geometry:
        kind = layer.geometry.upper()
        db.execute(sql("ALTER TABLE {} ADD COLUMN {} " + kind, layer.name, GEOMETRY))
        db.execute("INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, 0, 0)", (layer.name, GEOMETRY, kind, srs_id))


def _apply(db: sqlite3.Connection, change: Change, crs: CrsLookup) -> None:
    layer = change.layer
    if not db.execute("SELECT 1 FROM sqlite_master WHERE name = ?", (layer.name,)).fetchone():
        _create_table(db, layer, _UNDEFINED_SRS)
    for old, new in change.renames.items():
        db.execute(sql("ALTER TABLE {} RENAME COLUMN {} TO {}", layer.name, old, new))
    key, fields, geometry = _structure(db, layer.name)
    srs_id = geometry[2] if geometry else _UNDEFINED_SRS
    if geometry and layer.crs and _crs_text(db, srs_id) is None:
        srs_id = _srs_id(db, crs(layer.crs))
        for registry in ("gpkg_contents", "gpkg_geometry_columns"):
            db.execute(sql("UPDATE {} SET srs_id = ? WHERE table_name = ?", registry), (srs_id, layer.name))
    present = {name.lower() for name in fields}
    for name, kind in layer.fields.items():
        if name.lower() not in present:
            db.execute(sql("ALTER TABLE {} ADD COLUMN {} " + _SQL_TYPES[kind], layer.name, name))

    encoder = Encoder(db, layer.name, key, geometry, srs_id)
    db.executemany(sql("DELETE FROM {} WHERE {} = ?", layer.name, key), [(fid,) for fid in change.deletes])
    updates = defaultdict(list)
    for fid, row in change.updates.items():
        cells = encoder.cells(row)
        updates[tuple(cells)].append((*cells.values(), fid))
    for names, values in updates.items():
        db.executemany(sql("UPDATE {} SET {:%s = ?} WHERE {} = ?", layer.name, names, key), values)

    added = map(encoder.new_row, layer.rows)
    while rows := list(islice(added, _AT_ONCE)):
        _insert(db, layer.name, key, rows)
    if layer.index:
        db.execute(sql("CREATE INDEX IF NOT EXISTS {} ON {} ({})", index_name(layer), layer.name, layer.index))
    # Without a recorded extent, readers work it out from the features.
    db.execute(
        "UPDATE gpkg_contents SET last_change = strftime('%Y-%m-%dT%H:%M:%fZ', 'now'),"
        " min_x = NULL, min_y = NULL, max_x = NULL, max_y = NULL WHERE table_name = ?",
        (layer.name,),
    )


def _insert(db: sqlite3.Connection, table: str, key: str, rows: Sequence[Mapping[str, Any]]) -> None:
    """Many rows to a statement, which is three times as quick as one."""
    blank = dict.fromkeys(chain.from_iterable(rows), _NULL) or {key: _NULL}
    insert, size = "INSERT INTO {0} ({1}) VALUES ({1:?})", max(1, _MOST_VALUES // len(blank))
    for start in range(0, len(rows), size):
        batch = rows[start : start + size]
        values = list(chain.from_iterable([{**blank, **row}.values() for row in batch]))
        db.execute(sql(insert + ", ({1:?})" * (len(batch) - 1), table, tuple(blank)), values)
