"""Giving a site back in other formats."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import Any

from ..base.errors import SoilclassError, UsageError
from ..base.feedback import Feedback
from ..base.memory import collector_paused
from ..base.output import replacing
from ..export.ags import ags_text
from ..export.diggs import write_diggs
from ..export.kml import kml_text
from ..export.sheets import site_sheets
from ..export.tables import write_csv, write_workbook
from ..gis.backend import Backend
from ..gis.standalone import StandaloneBackend
from ..read.files import limits
from ..read.files.grid import Table
from ..read.files.kinds import file_kind
from ..read.sources.needs import count_file
from ..read.tables.amount import check_amounts, exported_amount
from ..read.tables.recognition import is_export
from ..site.model import OBSERVATIONS, Site
from ..site.records import Borehole
from .site import PathLike, SiteLike, open_site

Sheets = dict[str, tuple[list[str], list[list[Any]]]]  # by table, its headers and rows

_TEXTS = {".ags": ags_text, ".kml": kml_text}
_DIGGS = (".diggs", ".xml")


def export_site(
    site: SiteLike, output: PathLike, *, backend: Backend | None = None, feedback: Feedback | None = None
) -> list[Path]:
    """Write a site as XLSX, CSV, AGS4, DIGGS or KML, by the suffix, or as a folder of CSV files. Gives the files."""
    path, backend, feedback = Path(output), backend or StandaloneBackend(), feedback or Feedback()
    suffix = "" if path.is_dir() else path.suffix.lower()
    if suffix not in (".xlsx", ".csv", *_TEXTS, *_DIGGS, ""):
        raise UsageError(
            f"{path}: the name must end in .xlsx, .csv, .ags, .diggs, .xml or .kml, or be that of a folder"
        )
    return _within_memory(site, path, suffix, backend, feedback)


def _within_memory(site: SiteLike, path: Path, suffix: str, backend: Backend, feedback: Feedback) -> list[Path]:
    with suppress(MemoryError), collector_paused():  # which frees what was held, so that there is room for a message
        return _export(open_site(site, backend=backend, feedback=feedback), path, suffix, backend, feedback)
    raise SoilclassError(f"{path}: there is not enough memory to export this much at once: export fewer boreholes")


def _export(site: Site, path: Path, suffix: str, backend: Backend, feedback: Feedback) -> list[Path]:
    files = [path]
    sheets: Sheets = {}
    if suffix in (".csv", ""):
        files, sheets = _write_tables(site, path, in_folder=not suffix)
    elif suffix == ".xlsx":
        sheets = site_sheets(site)
        write_workbook(path, sheets)
    else:
        _write_text(site, path, suffix, backend, feedback)
    try:
        if suffix != ".kml":
            _check_as_an_import_would(files, sheets)
    except SoilclassError as error:
        cause = str(error).removesuffix(": split it into parts")
        feedback.warn(f"{path}: this export is too large to import again on this machine ({cause}): keep the site file")
    return files


def _write_text(site: Site, path: Path, suffix: str, backend: Backend, feedback: Feedback) -> None:
    with replacing(path) as draft:
        if suffix in _DIGGS:
            write_diggs(draft, site, backend, feedback)
        else:
            draft.write_bytes(_TEXTS[suffix](site, backend, feedback).encode(errors="replace"))


def _check_as_an_import_would(files: list[Path], sheets: Sheets) -> None:
    need = limits.Need()
    for file in files:
        need = count_file(file, file_kind(file), need)
    # An import tells an export by its classes, and counts one that has none as any other tables.
    is_known = any(is_export(Table("", name, headers)) for name, (headers, _) in sheets.items())
    check_amounts(
        exported_amount(name, name if is_known or name == "readings" else None, len(rows))
        for name, (_, rows) in sheets.items()
    )
    for name, (headers, rows) in sheets.items():
        limits.check_shape(name, len(rows) + 1, len(headers))
        if any(type(cell) is str and len(cell) > limits.MAX_TEXT for row in rows for cell in row):
            raise limits.too_long(name)


def _write_tables(site: Site, path: Path, *, in_folder: bool) -> tuple[list[Path], Sheets]:
    """An empty table is written too, so that no file is left from an earlier export."""
    tables = [record.table for record in OBSERVATIONS]
    if in_folder:
        files = {table: path / f"{table}.csv" for table in tables}
    else:
        files = {table: path.with_name(f"{path.stem}-{table}{path.suffix}") for table in tables}
        files[Borehole.table] = path
    sheets = site_sheets(site, also={table for table, file in files.items() if file.exists()})
    with replacing(files[Borehole.table]) as draft:
        for table, (headers, rows) in sheets.items():
            target = draft if table == Borehole.table else draft.with_name(files[table].name)
            write_csv(target, headers, rows)
    return [files[table] for table in sheets], sheets
