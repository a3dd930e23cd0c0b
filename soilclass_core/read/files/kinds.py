"""Telling what kind a file is, by its content, and reading the grids in it."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from enum import Enum, auto
from pathlib import Path

from ...base.errors import SoilclassError
from ...gis.backend import Backend
from ...gis.layer import FID, GEOMETRY, Layer, wkb_point
from .access_pages import SIGNATURES
from .delimited import read_delimited
from .grid import Table
from .limits import check_size
from .ods import read_ods
from .pieces import first_bytes, whole_file
from .text import decode, marked_encoding
from .xls import read_xls
from .xlsx import read_xlsx
from .zipped import opened

GIS_SUFFIXES = (".gpkg", ".shp", ".geojson", ".json", ".kml", ".gml", ".gpx", ".mif", ".fgb", ".sqlite", ".dbf", ".dxf")
_ACCESS_SUFFIXES = (".gpj", ".mdb", ".accdb")
_OTHER_FILES = {b"%PDF": "a PDF", b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture", b"\x1f\x8b": "a gzip archive"}
_WHAT_WE_READ = "Soilclass reads CSV, XLSX, XLS, ODS, GIS, AGS, DIGGS, gINT and Access files"
_KML_DISPLAY = {"tessellate", "extrude", "visibility"}  # fields that GDAL gives every placemark


class Kind(Enum):
    TEXT = auto()
    XLSX = auto()
    ODS = auto()
    XLS = auto()
    GIS = auto()
    ZIP = auto()
    AGS = auto()
    DIGGS = auto()
    ACCESS = auto()


def file_kind(path: Path) -> Kind:
    """AGS and DIGGS may be of any size for which there is memory, and `count_file` sees to that."""
    kind = kind_by_content(path)
    if kind not in (Kind.AGS, Kind.DIGGS):
        check_size(path, sum(part.stat().st_size for part in (path.iterdir() if path.is_dir() else [path])))
    return kind


def kind_by_content(path: Path) -> Kind:
    suffix = path.suffix.lower()
    if suffix == ".gdb" and path.is_dir():
        return Kind.GIS
    if suffix == ".gpkg" and path.is_file() and path.stat().st_size:
        # Not opened here: closing it would drop the locks that QGIS's SQLite holds on it.
        return Kind.GIS
    start = first_bytes(path, 65_536)
    if suffix == ".shp" and (attributes := path.with_suffix(".dbf")).is_file():
        check_size(attributes, attributes.stat().st_size)
    if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zip_kind(path)
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        return Kind.XLS
    for mark, what in _OTHER_FILES.items():
        if start.startswith(mark):
            raise SoilclassError(f"{path}: is {what}; {_WHAT_WE_READ}")
    if start.startswith((b"SQLite format 3", b"fgb")):
        return Kind.GIS
    if start[4:19] in SIGNATURES:
        return Kind.ACCESS
    if suffix in _ACCESS_SUFFIXES:
        raise SoilclassError(f"{path}: is not an Access database, as a gINT project is; it may be damaged")
    return _text_kind(path, start.decode(marked_encoding(start) or "latin-1", "replace").lstrip())


def _zip_kind(path: Path) -> Kind:
    with opened(path) as package:
        names = package.namelist()
    if any(re.fullmatch(r"xl/workbook\d*\.xml", name) for name in names):
        return Kind.XLSX
    if "[Content_Types].xml" in names:
        raise SoilclassError(f"{path}: is an Office document but not an XLSX workbook; {_WHAT_WE_READ}")
    return Kind.ODS if "content.xml" in names else Kind.ZIP


def _text_kind(path: Path, start: str) -> Kind:
    if re.match(r"<[?!]|<[\w:]+(\s+[\w:]+=|>)", start):
        root = re.search(r"<(?:\w+:)?(\w+)", re.sub(r"(?s)<!--.*?(-->|$)", "", start))
        if "<!ENTITY" in start:
            raise SoilclassError(f"{path}: declares XML entities, which are never expanded; it was not read")
        name = root[1].lower() if root else ""
        if name in ("kml", "gpx", "featurecollection"):
            return Kind.GIS
        if name in ("html", "table", "workbook"):
            raise SoilclassError(f"{path}: is a web page or Excel 2003 XML; open it and save it as XLSX or CSV")
        return Kind.DIGGS
    if re.search(r'(?m)^\s*("?GROUP"?\s*,\s*"?[A-Z0-9]{4}"?[,\s]*$|"\*\*\??[A-Z]{3,4}")', start.replace("\r", "\n")):
        return Kind.AGS
    suffix = path.suffix.lower()
    if suffix in GIS_SUFFIXES or start.lower().startswith("!table") or re.match(r'\{\s*"type"', start):
        return Kind.GIS
    return Kind.AGS if suffix == ".ags" else Kind.TEXT


def read_grids(
    path: Path, kind: Kind, backend: Backend, encoding: str | None, is_known: Callable[[str], bool]
) -> list[Table]:
    """Every sheet of a text file or a workbook, with its header still among its rows."""
    if kind is Kind.TEXT:
        text, warning = decode(whole_file(path), path.name, encoding)
        grids = [replace(read_delimited(text, path.name, is_known), warnings=[warning] if warning else [])]
    elif kind is Kind.XLS:
        grids = read_xls(path, backend)
    elif kind in (Kind.XLSX, Kind.ODS):
        with opened(path) as package:
            grids = (read_xlsx if kind is Kind.XLSX else read_ods)(package, path.name)
    else:
        raise SoilclassError(f"{path}: is not a table; 'soilclass import' reads {kind.name} files")
    if not any(each.rows for each in grids):
        raise SoilclassError(f"{path}: is empty")
    return grids


def layer_table(layer: Layer, file: str | None = None) -> Table:
    """A layer as a table with a row for each feature, numbered by feature id."""
    headers = list(layer.fields)
    if set(headers) >= _KML_DISPLAY:
        headers = [name for name in headers if name not in _KML_DISPLAY]
    points = [wkb_point(row.get(GEOMETRY)) for row in layer.rows]
    return Table(
        file or layer.name,
        layer.name if file else "",
        headers,
        [[row.get(name) for name in headers] for row in layer.rows],
        [row.get(FID, index) for index, row in enumerate(layer.rows, 1)],
        points if any(points) else None,
        layer.crs,
    )
