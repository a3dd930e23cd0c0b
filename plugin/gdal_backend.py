"""The backend to GIS files inside QGIS: QGIS's own GDAL, so that no second SQLite opens a file that QGIS holds.

GDAL hands Python one cell at a time, so where it is safe the bulk of a GeoPackage goes through Python's SQLite instead.
"""

from __future__ import annotations

import math
import sqlite3
import sys
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from functools import cache
from operator import itemgetter
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr, osr

from ..soilclass_core.base.errors import SoilclassError
from ..soilclass_core.gis import geopackage
from ..soilclass_core.gis.backend import index_name, sqlite_error
from ..soilclass_core.gis.geopackage_cells import timestamp
from ..soilclass_core.gis.layer import BOREHOLE, FID, GEOMETRY, Change, Crs, Layer, Point
from ..soilclass_core.gis.migration import PREFIX
from ..soilclass_core.gis.tables import TABLES
from ..soilclass_core.gis.wkb import point_as

_OGR_TYPES = {str: ogr.OFTString, float: ogr.OFTReal, int: ogr.OFTInteger64, bool: ogr.OFTInteger}
_KINDS = {ogr.OFTReal: float, ogr.OFTInteger: int, ogr.OFTInteger64: int}
_DATES = {ogr.OFTDate: "DATE", ogr.OFTDateTime: "DATETIME"}
_GEOMETRIES = {
    name: getattr(ogr, f"wkb{name}")
    for name in ("Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon")
}


class GdalBackend:
    def read(
        self,
        path: Path,
        names: Sequence[str] | None = None,
        skip: Mapping[str, Collection[str]] | None = None,
        boreholes: Collection[str] | None = None,
    ) -> list[Layer]:
        if not path.exists():
            raise SoilclassError(f"{path}: no such file")
        # Only a writer may roll back what a killed job left half done.
        recover = Path(f"{path}-journal").exists()
        with _reporting(f"{path}: cannot be read"):
            dataset = _open(path, update=recover)
            layers = [dataset.GetLayer(index) for index in range(dataset.GetLayerCount())]
            layers = [layer for layer in layers if names is None or layer.GetName() in names]
            quick = {}
            if dataset.GetDriver().ShortName == "GPKG" and sqlite_is_safe():
                plain = [layer.GetName() for layer in layers if _is_bulk(layer)]
                quick = {layer.name: layer for layer in geopackage.read(path, plain, skip or {}, boreholes)}
            read = [
                quick.get(layer.GetName()) or _read_layer(layer, (skip or {}).get(layer.GetName(), ()), boreholes)
                for layer in layers
            ]
            del layers, dataset
        return read

    def structure(self, path: Path) -> list[Layer]:
        with _reporting(f"{path}: cannot be read"):
            dataset = _open(path, update=Path(f"{path}-journal").exists())
            found = [_plain_layer(dataset.GetLayer(index), []) for index in range(dataset.GetLayerCount())]
            del dataset
        return found

    def create(self, path: Path, layers: Sequence[Layer]) -> None:
        geopackage.create(path, layers, self.crs)  # nothing can hold a file that is new

    def apply(self, path: Path, changes: Sequence[Change]) -> None:
        with _reporting(f"{path}: cannot be written"):
            dataset = _open(path, update=True)
            try:
                _transact(dataset, changes)
            finally:
                del dataset

    def crs(self, text: str) -> Crs:
        srs = _srs(text)
        if srs.GetAxesCount() > 2:  # a file with elevations names a 3D CRS, but a position is horizontal
            srs.DemoteTo2D()
        area = srs.GetAreaOfUse()
        return Crs(
            code=_crs_text(srs),
            name=srs.GetName(),
            wkt=srs.ExportToWkt(),
            metres=None if srs.IsGeographic() else srs.GetLinearUnits(),
            area=area and (area.west_lon_degree, area.south_lat_degree, area.east_lon_degree, area.north_lat_degree),
            northing_first=bool(srs.EPSGTreatsAsNorthingEasting() or srs.EPSGTreatsAsLatLong()),
        )

    def transform(self, points: Sequence[Point], source: str, target: str) -> list[Point]:
        if not points or source == target:
            return list(points)
        with _reporting(f"coordinates cannot be converted from {source[:40]} to {target[:40]}", strict=False):
            transformation = osr.CreateCoordinateTransformation(_srs(source), _srs(target))
            _check(transformation is not None)
            with suppress(RuntimeError):  # one point fails them all where another plugin has asked for exceptions
                return [point[:2] for point in transformation.TransformPoints(list(points))]
            return [_transformed(transformation, point) for point in points]


@cache
def sqlite_is_safe() -> bool:
    """Whether Python's SQLite may open a file that QGIS holds.

    Outside Windows, a second copy of the library would drop the first one's locks when it closed the file
    (sqlite.org/howtocorrupt.html, 2.2.1). The heap's limit belongs to one copy, so it shows whether they are the same.
    """
    if sys.platform == "win32":
        return True
    with suppress(SoilclassError), _reporting(""), closing(sqlite3.connect(":memory:")) as ours:
        theirs = gdal.GetDriverByName("GPKG").Create("/vsimem/soilclass.gpkg", 0, 0, 0, gdal.GDT_Unknown)
        _check(theirs is not None)
        (before,) = ours.execute("PRAGMA soft_heap_limit").fetchone()
        (mark,) = ours.execute("PRAGMA soft_heap_limit = 1999999973").fetchone()
        try:
            answer = theirs.ExecuteSQL("PRAGMA soft_heap_limit")
            _check(answer is not None)
            seen = answer.GetNextFeature().GetFieldAsInteger64(0)
            theirs.ReleaseResultSet(answer)
        finally:
            ours.execute(f"PRAGMA soft_heap_limit = {before:d}")
            del theirs
            gdal.Unlink("/vsimem/soilclass.gpkg")
        return bool(seen == mark != before)
    return False


@contextmanager
def _reporting(failure: str, *, strict: bool = True) -> Iterator[None]:
    """Turn GDAL's errors into ours, whether or not another plugin has switched GDAL's exceptions on."""
    errors: list[str] = []
    gdal.PushErrorHandler(lambda level, _, message: errors.append(message) if level >= gdal.CE_Failure else None)
    try:
        yield
        _check(not (strict and errors))
    except RuntimeError as error:
        # SQLite's reason comes last, after the statement that failed.
        line = (errors[0] if errors else str(error)).strip().rpartition("\n")[2]
        raise sqlite_error(failure, line if "UNIQUE" in line else line.rpartition("failed: ")[2].strip()) from error
    finally:
        gdal.PopErrorHandler()


def _check(succeeded: bool) -> None:
    if not succeeded:
        raise RuntimeError("GDAL gave no reason")


def _open(path: Path, *, update: bool) -> Any:
    dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR | (gdal.OF_UPDATE if update else 0))
    _check(dataset is not None)
    return dataset


def _srs(text: str) -> Any:
    srs = osr.SpatialReference()
    try:
        with _reporting("", strict=False):
            # GDAL would fetch a URL.
            _check("://" not in text[:10] and srs.SetFromUserInput(f"EPSG:{text}" if text.isdigit() else text) == 0)
    except SoilclassError as error:
        raise SoilclassError(f"{text[:60]!r} is not a known CRS: give a code such as EPSG:4326") from error
    srs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return srs


def _crs_text(srs: Any) -> str:
    authority = srs.GetAuthorityName(None)
    return f"{authority}:{srs.GetAuthorityCode(None)}" if authority in ("EPSG", "ESRI") else srs.ExportToWkt()


def _layer_crs(layer: Any) -> str | None:
    srs = layer.GetSpatialRef()
    return None if srs is None or srs.GetName().startswith("Undefined") else _crs_text(srs)


def _transformed(transformation: Any, point: Point) -> Point:
    try:
        return transformation.TransformPoint(*point)[:2]
    except RuntimeError:
        return math.inf, math.inf


def _fields(layer: Any) -> dict[str, type]:
    return {
        field.GetName(): bool if field.GetSubType() == ogr.OFSTBoolean else _KINDS.get(field.GetType(), str)
        for field in layer.schema
    }


def _is_bulk(layer: Any) -> bool:
    """One of a site's tables, with no lines or outlines, whose curves GDAL would have to straighten."""
    return layer.GetName().removeprefix(PREFIX) in TABLES and layer.GetGeomType() in (ogr.wkbNone, ogr.wkbPoint)


def _read_layer(layer: Any, skip: Collection[str], boreholes: Collection[str] | None) -> Layer:
    fields = _fields(layer)
    layer.SetIgnoredFields([name for name in fields if name in skip])
    in_part = boreholes is not None and BOREHOLE in fields
    if in_part:
        names = ", ".join("'" + name.replace("'", "''") + "'" for name in boreholes or ())
        _check(layer.SetAttributeFilter(f"{BOREHOLE} IN ({names})") == 0)
    getters = {
        bool: lambda feature, index: bool(feature.GetFieldAsInteger(index)),
        int: ogr.Feature.GetFieldAsInteger64,
        float: ogr.Feature.GetFieldAsDouble,
        str: ogr.Feature.GetFieldAsString,
    }
    readers = [
        (index, name, _iso_date if field.GetType() in _DATES else getters[kind])
        for index, (field, (name, kind)) in enumerate(zip(layer.schema, fields.items()))
        if name not in skip
    ]
    is_set = ogr.Feature.IsFieldSetAndNotNull
    rows = []
    for feature in layer:
        row = {name: get(feature, index) for index, name, get in readers if is_set(feature, index)}
        row.setdefault(FID, feature.GetFID())
        geometry = feature.GetGeometryRef()
        if geometry is not None and not geometry.IsEmpty():
            row[GEOMETRY] = bytes(
                (geometry.GetLinearGeometry() if geometry.HasCurveGeometry() else geometry).ExportToWkb(ogr.wkbNDR)
            )
        rows.append(row)
    return _plain_layer(layer, sorted(rows, key=itemgetter(FID)) if in_part else rows)


def _plain_layer(layer: Any, rows: list[dict[str, Any]]) -> Layer:
    fields = _fields(layer)
    flat = ogr.GT_Flatten(layer.GetGeomType())
    if flat == ogr.wkbNone:
        return Layer(layer.GetName(), fields, rows)
    kind = next((name for name, code in _GEOMETRIES.items() if code == flat), "Geometry")
    return Layer(layer.GetName(), fields, rows, kind, _layer_crs(layer))


def _iso_date(feature: Any, index: int) -> str:
    return feature.GetFieldAsString(index).replace("/", "-").replace(" ", "T")


def _transact(dataset: Any, changes: Sequence[Change]) -> None:
    _check(dataset.StartTransaction() == 0)
    try:
        if not changes:  # GDAL takes the write lock only at the first write, and a caller may be asking for it
            dataset.ExecuteSQL("UPDATE gpkg_contents SET last_change = last_change WHERE 0")
        for change in changes:
            _apply(dataset, change)
        _check(dataset.CommitTransaction() == 0)
    except BaseException:
        with suppress(SoilclassError), _reporting(""):  # after a full disk, SQLite has already rolled back
            dataset.RollbackTransaction()
        raise


def _apply(dataset: Any, change: Change) -> None:
    plain = change.layer
    names = [dataset.GetLayer(index).GetName() for index in range(dataset.GetLayerCount())]
    layer = dataset.GetLayerByName(plain.name) if plain.name in names else _create_layer(dataset, plain)
    for old, new in change.renames.items():
        index = layer.GetLayerDefn().GetFieldIndex(old)
        renamed = ogr.FieldDefn(new, layer.GetLayerDefn().GetFieldDefn(index).GetType())
        _check(layer.AlterFieldDefn(index, renamed, ogr.ALTER_NAME_FLAG) == 0)
    present = {field.GetName().lower() for field in layer.schema}
    for name, kind in plain.fields.items():
        if name.lower() not in present:
            field = ogr.FieldDefn(name, _OGR_TYPES[kind])
            field.SetSubType(ogr.OFSTBoolean if kind is bool else ogr.OFSTNone)
            _check(layer.CreateField(field) == 0)
    _check(layer.SyncToDisk() == 0)
    if plain.crs and _layer_crs(layer) is None:
        _set_crs(dataset, plain)
    indexes = {field.GetName().lower(): index for index, field in enumerate(layer.schema)}
    dated = {field.GetName().lower(): _DATES[field.GetType()] for field in layer.schema if field.GetType() in _DATES}
    for fid in change.deletes:
        layer.DeleteFeature(fid)
    for fid, cells in change.updates.items():
        feature = layer.GetFeature(fid)
        if feature is not None:
            _check(layer.SetFeature(_filled(feature, cells, indexes, dated)) == 0)
    definition = layer.GetLayerDefn()
    for row in plain.rows:
        feature = _filled(ogr.Feature(definition), row, indexes, dated)
        if row.get(FID) is not None:
            feature.SetFID(row[FID])
        _check(layer.CreateFeature(feature) == 0)
    if plain.index:  # only our own tables have one, so these names need no escaping
        dataset.ExecuteSQL(f'CREATE INDEX IF NOT EXISTS "{index_name(plain)}" ON "{plain.name}" ("{plain.index}")')


def _create_layer(dataset: Any, plain: Layer) -> Any:
    kind = _GEOMETRIES.get(plain.geometry, ogr.wkbUnknown) if plain.geometry else ogr.wkbNone
    srs = _srs(plain.crs or 'LOCAL_CS["Undefined Cartesian SRS"]') if plain.geometry else None
    layer = dataset.CreateLayer(plain.name, srs, kind, [f"FID={FID}", f"GEOMETRY_NAME={GEOMETRY}"])
    _check(layer is not None)
    return layer


def _set_crs(dataset: Any, plain: Layer) -> None:
    """Give a CRS to a layer that had none. Before GDAL 3.6 only a new layer can register one."""
    carrier = Layer("soilclass_crs", {}, geometry="Point", crs=plain.crs)
    _check(_create_layer(dataset, carrier).SyncToDisk() == 0)
    for registry in ("gpkg_contents", "gpkg_geometry_columns"):
        statement = (
            "UPDATE {0} SET srs_id = (SELECT srs_id FROM gpkg_contents WHERE table_name = 'soilclass_crs')"
            " WHERE table_name = '{1}'"
        )
        dataset.ExecuteSQL(statement.format(registry, plain.name.replace("'", "''")))
    dataset.DeleteLayer(carrier.name)


def _filled(feature: Any, cells: Mapping[str, Any], indexes: Mapping[str, int], dated: Mapping[str, str]) -> Any:
    for name, value in cells.items():
        if name == GEOMETRY:
            kind = feature.GetDefnRef().GetGeomType()
            form = "MULTIPOINT" if ogr.GT_Flatten(kind) == ogr.wkbMultiPoint else ""
            wkb = value and point_as(value, form, bool(ogr.GT_HasZ(kind)), bool(ogr.GT_HasM(kind)))
            feature.SetGeometry(wkb and ogr.CreateGeometryFromWkb(wkb))
        elif name == FID:
            continue
        elif value is None:
            feature.SetFieldNull(indexes[name.lower()])
        elif name.lower() in dated:
            feature.SetFieldNull(indexes[name.lower()])
            feature.SetField(indexes[name.lower()], timestamp(value, dated[name.lower()]))
            if not feature.IsFieldSetAndNotNull(indexes[name.lower()]):
                raise RuntimeError(f"its column {name} holds dates, and {value!r} is not one")
        else:
            feature.SetField(indexes[name.lower()], int(value) if isinstance(value, bool) else value)
    return feature
