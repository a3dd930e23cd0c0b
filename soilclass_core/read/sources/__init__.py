"""Files, zips and layers, opened as tables, or as batches where their format needs no mapping."""

from __future__ import annotations

import re
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import NamedTuple, Union

from ...base.errors import SoilclassError, UsageError
from ...base.feedback import Feedback
from ...base.output import file_stems
from ...gis.backend import Backend
from ...gis.layer import Layer
from ..batch import Batch, Tally
from ..files import limits
from ..files.access import read_access
from ..files.grid import Table
from ..files.kinds import Kind, file_kind, kind_by_content, layer_table, read_grids
from ..files.limits import Need
from ..files.pieces import whole_file
from ..files.zipped import opened, unpacked_size
from ..gint import read_database, with_exported_tables
from ..tables.amount import check_amounts, table_amounts
from ..tables.batches import Opened
from ..tables.mapping import ImportMapping
from ..tables.meanings import is_known
from ..tables.recognition import is_export
from ..tables.table_file import read_tables
from ..tables.together import plan_tables
from ..tables.vocabulary import RECORDS
from .needs import RECKONED, check_workbooks, count_file

Source = Union[Path, Layer]

_SHAPEFILE_PARTS = (".shx", ".dbf", ".prj", ".cpg", ".qix", ".sbn", ".sbx", ".qmd", ".mid", ".xsd", ".gfs")
_MOST_MEMBERS = 2000


class _File(NamedTuple):
    path: Path
    kind: Kind
    zip: Path | None = None  # that it was unpacked from


def open_sources(
    sources: Sequence[Source], mapping: ImportMapping, backend: Backend, feedback: Feedback
) -> list[Opened]:
    with ExitStack() as folders:
        listed = _listed(sources, folders)
        files = [each for each in listed if isinstance(each, _File)]
        layers = [each for each in listed if isinstance(each, Table)]
        contents = _Opener(mapping, backend).open(files, layers, feedback)
    found = [part for each in listed for part in (contents[each] if isinstance(each, _File) else [each])]
    exports = {_export_name(each) for each in found if isinstance(each, Table) and is_export(each)}
    found = [replace(t, exported=True) if isinstance(t, Table) and _export_name(t) in exports else t for t in found]
    return with_exported_tables(found, mapping.decimal)


def _export_name(table: Table) -> str:
    """What the tables of one export share: `job.xlsx`, or `job` of `job.csv` and `job-water.csv`."""
    if table.name:
        return table.file if table.name in RECORDS else table.title
    return re.sub(rf"(-({'|'.join(RECORDS)}))?\.csv$", "", table.file)


def _listed(sources: Sequence[Source], folders: ExitStack) -> list[_File | Opened]:
    """The files, with a zip's in its place, and the layers as tables."""
    listed: list[_File | Opened] = []
    files = [source for source in sources if isinstance(source, Path)]
    seen = set()
    for source in sources:
        if isinstance(source, Layer):
            listed.append(layer_table(source))
        elif source.resolve() not in seen and not _is_part(source, files):
            seen.add(source.resolve())
            kind = file_kind(source)
            if kind is Kind.ZIP:
                folder = Path(tempfile.mkdtemp())
                folders.callback(shutil.rmtree, folder, ignore_errors=True)  # which must not hide why an import stopped
                listed += _members(source, folder)
            else:
                listed.append(_File(source, kind))
    return listed


class _Opener:
    """Opens the files of one import, quickest first, so that too much is refused before the slow ones are read."""

    def __init__(self, mapping: ImportMapping, backend: Backend) -> None:
        self._mapping, self._backend = mapping, backend
        self._need = Need()  # of all but the tables
        self._rows = 0

    def open(self, files: Sequence[_File], layers: Sequence[Table], feedback: Feedback) -> dict[_File, list[Opened]]:
        reckoned = [file for file in files if file.kind in RECKONED]
        others = [file for file in files if file.kind not in RECKONED]
        self._need = _counted(reckoned, Need())
        _counted(others, self._need)
        check_workbooks([file.path for file in others if file.kind is Kind.XLSX], self._mapping, self._backend)
        contents: dict[_File, list[Opened]] = {}
        for file in feedback.each([*others, *reckoned], 0.0, 0.3):
            if reckoned and file is reckoned[0]:
                self._count_tables([*layers, *(t for each in contents.values() for t in each if isinstance(t, Table))])
            contents[file] = self._open_file(file)
        return contents

    def _open_file(self, file: _File) -> list[Opened]:
        # Short on purpose. Out of memory, Python 3.11 loops for ever at a `with` that lies deep in a function.
        with _naming(file.zip, file.path):
            return self._open(file.path, file.kind)

    def _count_tables(self, tables: Sequence[Table]) -> None:
        if tables:
            need = check_amounts(table_amounts(plan_tables(tables, self._mapping, self._backend)))
            self._need.plus(tables[0].file, [Need(need)])

    def _open(self, path: Path, kind: Kind) -> list[Opened]:
        mapping, backend = self._mapping, self._backend
        # These two readers are large, and most imports need neither.
        if kind is Kind.AGS:
            from ..ags import read_ags

            return [read_ags(path, mapping.encoding, crs_given=bool(mapping.crs))]
        if kind is Kind.DIGGS:
            from ..diggs import read_diggs

            return [read_diggs(path, mapping.encoding, backend)]
        if kind is Kind.ACCESS:
            return _open_database(path, backend)
        if kind is Kind.GIS:
            return list(self._tallied(path, read_tables(path, kind, backend)))
        grids = read_grids(path, kind, backend, mapping.encoding, is_known)
        if kind is not Kind.TEXT and (batch := self._ags_workbook(grids)):
            return [batch]
        return list(self._tallied(path, [mapping.headed(grid) for grid in grids]))

    def _ags_workbook(self, grids: Sequence[Table]) -> Batch | None:
        from ..ags import read_ags_workbook
        from ..ags.need import workbook_need
        from ..ags.workbook import ags_version

        if version := ags_version(grids):
            self._need = self._need.plus(grids[0].file, workbook_need(grids, version))
        return read_ags_workbook(grids, crs_given=bool(self._mapping.crs))

    def _tallied(self, path: Path, tables: list[Table]) -> list[Table]:
        """No kind of table may have more rows than this, so the other files need not be opened to know."""
        name = f"{path.name}, with the files before it" if self._rows else path.name
        self._rows += sum(len(table.rows) for table in tables)
        limits.check_limit(name, self._rows, limits.MAX_READINGS, "rows")
        return tables


def _counted(files: Sequence[_File], need: Need) -> Need:
    for file in files:
        with _naming(file.zip, file.path):
            need = count_file(file.path, file.kind, need)
    return need


@contextmanager
def _naming(package: Path | None, member: Path) -> Iterator[None]:
    """An error about a zip's member names the zip, and not the folder that it was unpacked in."""
    try:
        yield
    except SoilclassError as error:
        if package is None or isinstance(error, UsageError):
            raise
        raise SoilclassError(f"{package}: {str(error).replace(str(member), member.name)}") from error


def _open_database(path: Path, backend: Backend) -> list[Opened]:
    tables = read_access(whole_file(path), path.name)
    if any(table.name == "GDB_GeomColumns" for table in tables):  # a personal geodatabase, whose shapes need GDAL
        return list(read_tables(path, Kind.GIS, backend))
    return read_database(tables, path.name)


def _is_part(path: Path, files: Sequence[Path]) -> bool:
    """Whether a file is read through another: a shapefile's .dbf through its .shp."""
    mains = (".shp", ".mif", ".gml")
    return path.suffix.lower() in _SHAPEFILE_PARTS and any(
        other.suffix.lower() in mains and other.with_suffix("") == path.with_suffix("") for other in files
    )


def _members(path: Path, folder: Path) -> list[_File | Opened]:
    """A member that is no data at all is listed as not imported. One that is damaged stops the import."""
    found: list[_File | Opened] = []
    members = _unpack(path, folder)
    unpacked = 0
    for member in [each for each in members if not _is_part(each, members)]:
        with _naming(path, member):
            kind = _member_kind(member)
            if kind in (Kind.XLSX, Kind.ODS):
                with opened(member) as package:
                    unpacked += unpacked_size(package)
                limits.check_size("unpacked", unpacked, limits.allowance(path))
        if kind is None:
            tally = Tally(path.name, member.name, not_imported="it is not a data file")
            found.append(Batch(path.name, tallies=[tally], has_lengths=False))
        else:
            found.append(_File(member, kind, path))
    if not found:
        raise SoilclassError(f"{path}: is an empty zip")
    return found


def _member_kind(member: Path) -> Kind | None:
    try:
        kind = kind_by_content(member)
    except SoilclassError:
        if member.suffix.lower() in (".xml", ".diggs", ".xlsx", ".ods", ".gpj", ".mdb", ".accdb"):
            raise
        return None
    is_text = member.suffix.lower() in (".csv", ".tsv", ".txt", ".tab", ".dat")
    is_style = member.suffix.lower() in (".qml", ".xsd", ".svg", ".doc") or member.name.lower().endswith(".shp.xml")
    if kind is Kind.ZIP or is_style or (kind is Kind.TEXT and not is_text):
        return None
    return file_kind(member)  # which refuses one that is too large


def _unpack(path: Path, folder: Path) -> list[Path]:
    """Unpack under names of our own making, so that no member's name can lead out of the folder."""
    with opened(path) as package:
        members = {PurePosixPath(m.filename.replace("\\", "/")): m for m in package.infolist() if not m.is_dir()}
        members = {name: m for name, m in members.items() if "__MACOSX" not in name.parts and name.name[:1] not in ".~"}
        if len(members) > _MOST_MEMBERS:
            raise SoilclassError(f"{path}: holds {len(members):,} files, and the limit is {_MOST_MEMBERS:,}")
        folders = file_stems(str(name.parent) for name in members)
        names = file_stems(name.name for name in members)
        files = []
        for name, member in members.items():
            files.append(folder / folders[str(name.parent)] / names[name.name])
            files[-1].parent.mkdir(exist_ok=True)
            with package.open(member) as source, files[-1].open("wb") as target:
                shutil.copyfileobj(source, target)
    return files
