"""Finding the polygons and tables of a survey in a zip, a folder, a geodatabase or a single GIS file."""

from __future__ import annotations

import csv
import io
import re
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePosixPath

from ...base.errors import SoilclassError
from ...base.feedback import Feedback
from ...gis.backend import Backend
from ...gis.layer import GEOMETRY, Layer
from ...site.survey import Survey
from ..files.limits import MAX_BYTES
from ..files.text import read_text
from .polygons import polygon_survey
from .usda import FILES, Table, Tables, key_field, usda_survey

_DATABASES = (".gdb", ".gpkg", ".sqlite")
_GIS_FILES = (".shp", ".geojson", ".kml", ".gml", ".fgb")
_SHAPEFILE = (".shx", ".dbf", ".prj", ".cpg")

_POLYGONS = ("MUPOLYGON", "mupolygon")
_MAP_UNITS = re.compile(r"(gsm)?soilmu_a_", re.IGNORECASE)
_OTHER_LAYERS = re.compile(r"soil(mu_[lp]|sa_a|sf_[lp])_|aoi_a_", re.IGNORECASE)
_DEEPEST = 3  # folders searched below the one that was given


def read_survey(path: Path, backend: Backend, feedback: Feedback, layer: str = "") -> Survey:
    """`layer` names one layer of a GIS file that has several."""
    if not path.exists():
        raise SoilclassError(f"{path}: no such file")
    if path.suffix.lower() != ".zip":
        return _read(path, backend, feedback, layer, str(path))
    with _unpacked(path) as folder:
        try:
            return _read(folder, backend, feedback, layer, str(path))
        except SoilclassError as error:
            raise SoilclassError(str(error).replace(str(folder), str(path))) from error


def _read(path: Path, backend: Backend, feedback: Feedback, layer: str, name: str) -> Survey:
    if path.is_dir() and path.name.lower() in ("spatial", "tabular"):
        path = path.parent
    sources = _sources(path) if path.is_dir() and path.suffix.lower() != ".gdb" else [path]
    if not sources:
        raise SoilclassError(f"{name}: has no polygons: a USDA download keeps them in spatial/soilmu_a_*.shp")
    if len(sources) > 1 and not all(_MAP_UNITS.match(source.name) for source in sources):
        raise SoilclassError(f"{name}: holds {', '.join(each.name for each in sources[:6])}; name one of them")
    first, *others = (_survey(source, backend, feedback, layer, name) for source in sources)
    if any(other.crs != first.crs for other in others):
        raise SoilclassError(f"{name}: holds surveys in different CRSs; name one of them")
    for other in others:  # the counties that a route crosses
        both = {"name": f"{first.name}; {other.name}", "source": f"{first.source}; {other.source}"}
        first = replace(first, polygons=[*first.polygons, *other.polygons], **both)  # type: ignore[arg-type]
    return first


def _sources(folder: Path) -> list[Path]:
    found = sorted(each for depth in range(_DEEPEST + 1) for each in folder.glob("*/" * depth + "[!.]*"))
    choices = (
        [each for each in found if each.suffix.lower() == ".shp" and _MAP_UNITS.match(each.name)],
        [each for each in found if each.suffix.lower() == ".gdb"],
        [each for each in found if each.suffix.lower() == ".shp" and not _OTHER_LAYERS.match(each.name)],
        [each for each in found if each.suffix.lower() in (*_DATABASES, *_GIS_FILES[1:])],
    )
    return next(filter(None, choices), [])


def _survey(source: Path, backend: Backend, feedback: Feedback, layer: str, name: str) -> Survey:
    if source.suffix.lower() in _DATABASES and not layer:
        stored = {each.name.lower(): each for each in backend.read(source, [*_POLYGONS, *FILES])}
        if "mupolygon" in stored or "chorizon" in stored:
            if "mupolygon" not in stored:
                raise SoilclassError(f"{name}: the table MUPOLYGON, which holds the polygons, is missing")
            tables = {key: Table(key, list(each.fields), each.rows) for key, each in stored.items()}
            return usda_survey(stored["mupolygon"], tables, name, feedback)
    if source.suffix.lower() == ".shp":
        beside = _files([source.parent])
        for suffix in _SHAPEFILE[:2]:
            if source.with_suffix(suffix).name.lower() not in beside:
                raise SoilclassError(f"{name}: {source.with_suffix(suffix).name} is missing; download the survey again")
    polygons = _polygon_layer(source, backend, layer)
    if key_field(polygons):
        files = _files([source.parent.parent / "tabular", source.parent / "tabular", source.parent])
        found = _text_tables(files, name)
        if found or _MAP_UNITS.match(source.name):
            return usda_survey(polygons, found, name, feedback)
    return polygon_survey(replace(polygons, name=name), feedback)


def _polygon_layer(source: Path, backend: Backend, name: str) -> Layer:
    layers = [each for each in backend.read(source, [name] if name else None) if each.geometry]
    layers = [each for each in layers if "Polygon" in (each.geometry or "") or each.geometry == "Geometry"]
    if not any(GEOMETRY in row for each in layers for row in each.rows):
        raise SoilclassError(f"{source}: has no polygon")
    if len(layers) > 1:
        raise SoilclassError(
            f"{source}: has polygons in the layers {', '.join(each.name for each in layers)}; "
            f"name one, as in '{source}|layername={layers[0].name}'"
        )
    return layers[0]


def _files(folders: Sequence[Path]) -> dict[str, Path]:
    return {file.name.lower(): file for folder in folders[::-1] if folder.is_dir() for file in folder.iterdir()}


def _text_tables(files: dict[str, Path], name: str) -> Tables:
    """CSV files have a header. A download's own tables have none, and mstabcol.txt gives their columns."""
    tables = {}
    for table in FILES:
        if file := files.get(f"{table}.csv"):
            header, *rows = _rows(file, ",") or [[]]
            tables[table] = _table(file, header, rows, name)
    present = {table: files[file] for table, file in FILES.items() if file in files and table not in tables}
    if not present:
        return tables
    if "mstabcol.txt" not in files:
        raise SoilclassError(f"{name}: the table mstabcol (mstabcol.txt), which names the columns, is missing")
    described = [row for row in _rows(files["mstabcol.txt"], "|") if len(row) > 2 and row[1].isdigit()]
    for table, file in present.items():
        header = [row[2] for row in sorted(described, key=lambda row: int(row[1])) if row[0] == table]
        if not header:
            raise SoilclassError(f"{name}: the table mstabcol (mstabcol.txt) is cut short, and lacks {table}")
        tables[table] = _table(file, header, _rows(file, "|"), name)
    return tables


def _rows(file: Path, delimiter: str) -> list[list[str]]:
    text = read_text(file) if file.stat().st_size else ""
    try:
        rows = list(filter(None, csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)))
    except csv.Error as error:
        raise SoilclassError(f"{file}: is damaged ({error})") from error
    if rows and text.count('"') % 2:  # it ends inside a quoted cell, so the last row is not whole
        rows[-1].pop()
    return rows


def _table(file: Path, header: Sequence[str], rows: Sequence[Sequence[str]], name: str) -> Table:
    for number, row in enumerate(rows, 1):
        if len(row) != len(header):
            table = next(table for table, own in FILES.items() if file.name.lower() in (own, f"{table}.csv"))
            raise SoilclassError(
                f"{name}: the table {table} ({file.name}) is damaged or cut short: row {number} has {len(row)} "
                f"columns, not {len(header)}; download the survey again"
            )
    return Table(file.name, header, [dict(zip(header, row)) for row in rows])


@contextmanager
def _unpacked(path: Path) -> Iterator[Path]:
    """Only what is read is unpacked: most of a download is ratings for farming, which can run to gigabytes."""
    with tempfile.TemporaryDirectory(prefix="soilclass-") as folder:
        member = None
        try:
            with zipfile.ZipFile(path) as package:
                wanted = {each: parts for each in package.infolist() if (parts := _wanted(each))}
                if sum(each.file_size for each in wanted) > 10 * MAX_BYTES:
                    raise SoilclassError(f"{path}: unpacks to more than {MAX_BYTES / 1e8:g} GB; unpack it first")
                for member, parts in wanted.items():
                    target = Path(folder, *parts)
                    target.parent.mkdir(parents=True, exist_ok=True)
                    with package.open(member) as packed, target.open("wb") as file:
                        shutil.copyfileobj(packed, file)
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
            where = f"{member.filename} in it cannot be unpacked" if member else "is damaged or cut short"
            raise SoilclassError(f"{path}: {where} ({str(error)[:80]}); download the survey again") from error
        yield Path(folder)


def _wanted(member: zipfile.ZipInfo) -> Sequence[str]:
    """Its path's parts, if it is needed. A name that would lead out of the folder is not."""
    inside = PurePosixPath(member.filename.replace("\\", "/"))
    if member.is_dir() or inside.is_absolute() or any(part.startswith(".") or ":" in part for part in inside.parts):
        return ()
    name = inside.name.lower()
    is_table = name in ("mstabcol.txt", *FILES.values()) or (name.endswith(".csv") and name[:-4] in FILES)
    is_gis = name.endswith((*_DATABASES, *_GIS_FILES, *_SHAPEFILE)) or inside.parent.suffix.lower() == ".gdb"
    return inside.parts if is_table or is_gis else ()
