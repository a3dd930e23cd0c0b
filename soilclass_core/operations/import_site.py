"""Making a site file from other people's files, or adding to one."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

from ..base.errors import SiteChanged, SoilclassError, UsageError
from ..base.feedback import Feedback
from ..base.memory import collector_paused
from ..base.output import real_path
from ..gis import store
from ..gis.backend import Backend
from ..gis.layer import Layer
from ..gis.standalone import StandaloneBackend
from ..layout.log.design_folder import default_design_rows
from ..read.merge.assemble import assemble
from ..read.report import ImportReport
from ..read.sources import open_sources
from ..read.tables.batches import read_batches
from ..read.tables.mapping import ImportMapping, TossUp, read_mapping, write_mapping
from .imported_files import for_tables, last_mapping, with_imports
from .site import PathLike, save_changes, save_new_site

_ATTEMPTS = 5  # while other jobs add to the same site


@collector_paused()
def import_site(
    files: PathLike | Iterable[PathLike | Layer],
    output: PathLike,
    *,
    crs: str | None = None,
    force_crs: bool = False,
    units: str | None = None,
    mapping: PathLike | ImportMapping | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    append: bool = False,
    overwrite: bool = False,
    update: bool = False,
    backend: Backend | None = None,
    feedback: Feedback | None = None,
) -> ImportReport:
    """Import tables, gINT, AGS and DIGGS files, or zips of them. An option given here goes before the mapping's own.

    `update` takes into the site what has changed in the files since they were last imported, with the options that
    they had then.
    """
    path, backend, feedback = Path(output), backend or StandaloneBackend(), feedback or Feedback()
    listed = [files] if isinstance(files, (str, os.PathLike)) else list(files)
    sources = [source if isinstance(source, Layer) else Path(source) for source in listed]
    if not sources:
        raise UsageError("there is nothing to import: give a file or a layer")
    if append + overwrite + update > 1:
        raise UsageError(
            "give --update, --append or --overwrite, not two" if update else "give --append or --overwrite, not both"
        )
    if any(isinstance(source, Path) and real_path(source) == real_path(path) for source in sources):
        raise SoilclassError(f"{path}: is one of the files to import; choose another name for the site")
    if not (append or update):
        store.check_new_site(path, overwrite=overwrite)
    remembered = update and not mapping
    if not isinstance(mapping, ImportMapping):
        names = [source.name for source in sources]
        mapping = (
            read_mapping(Path(mapping))
            if mapping
            else last_mapping(path, names, backend)
            if update
            else ImportMapping()
        )
    given = {"crs": crs, "units": units, "encoding": encoding, "decimal": decimal, "dates": dates}
    options = replace(mapping, **{name: str(value) for name, value in given.items() if value})  # type: ignore[arg-type]
    options = replace(options, force_crs=force_crs or mapping.force_crs)

    def attempt() -> ImportReport:
        stored = store.read_site(path, backend) if append or update else None
        opened = open_sources(sources, options, backend, feedback)
        try:
            batches = read_batches(opened, for_tables(options, opened) if remembered else options, backend, feedback)
        except TossUp as error:
            file = _free_name(path)
            write_mapping(file, error.mapping)
            raise SoilclassError(f"{error}; check {file}, which has the first, and give it as --mapping") from error
        del opened
        site, report = assemble(batches, path, options, stored, backend, feedback, update=update)
        del batches
        site = with_imports(site, path, sources, options)
        if stored is None:
            save_new_site(
                path,
                replace(site, settings=tuple(default_design_rows())),
                backend,
                feedback.part(0.6, 1.0),
                overwrite=overwrite,
            )
        else:
            save_changes(path, stored, site, backend, feedback.part(0.6, 1.0))
        for warning in report.warnings:
            feedback.warn(warning)
        return report

    return _within_memory(attempt, sources[0].name)


def _within_memory(attempt: Callable[[], ImportReport], name: str) -> ImportReport:
    """Kept short: with no memory left, Python 3.11 can loop for ever at a `with` that is far into its function."""
    with suppress(MemoryError):  # which frees what the attempt held, so that there is room for a message
        return _repeated(attempt)
    raise SoilclassError(f"{name}: there is not enough memory to import this much at once: split it into parts")


def _repeated(attempt: Callable[[], ImportReport]) -> ImportReport:
    for _ in range(_ATTEMPTS - 1):
        with suppress(SiteChanged):
            return attempt()
    return attempt()


def _free_name(site: Path) -> Path:
    """For a mapping file beside the site. One that is there may have been corrected."""
    names = (site.with_name(f"{site.stem}{'' if n == 1 else f'-{n}'}.mapping.json") for n in count(1))
    return next(name for name in names if not name.exists())
