"""AGS4 and AGS3 files."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from ...base.errors import SoilclassError
from ..batch import Batch, Tally
from ..files.grid import Table
from ..files.pieces import whole_file
from ..files.text import decode
from .as_written import store_as_written
from .conditions import Conditions
from .corrections import apply_corrections
from .holes import read_holes, read_project, read_remarks, read_strata
from .intervals import read_intervals
from .results import read_results
from .rows import AgsFile
from .samples import Samples
from .soundings import read_soundings
from .syntax import Group, parse, parse_lines
from .water import read_water
from .wells import Wells, read_backfill
from .workbook import ags_version, is_ags_sheet, workbook_lines


def read_ags(path: Path, encoding: str | None = None, *, crs_given: bool = False) -> Batch:
    """`crs_given` is whether the user has named a CRS, so that eastings and northings can be used without LOCA_GREF."""
    text, warning = decode(whole_file(path), path.name, encoding)
    version, groups, warnings = parse(text, path.name)
    del text
    batch = Batch(path.name, warnings=[*warnings, warning] if warning else warnings)
    return _imported(version, groups, batch, crs_given)


def read_ags_workbook(grids: Sequence[Table], *, crs_given: bool = False) -> Batch | None:
    """A workbook's sheets, whose headers have not been looked for. None where they are not laid out as AGS."""
    version = ags_version(grids)
    if version is None:
        return None
    name = grids[0].file
    groups, warnings = parse_lines(workbook_lines(grids, version), version, name)
    batch = Batch(name, warnings=[*(line for grid in grids for line in grid.warnings), *warnings])
    for grid in grids:
        if grid.rows and not is_ags_sheet(grid, version):
            batch.tallies.append(Tally(name, grid.name, len(grid.rows), not_imported="it is not an AGS group"))
    return _imported(version, groups, batch, crs_given)


def _imported(version: int, groups: list[Group], batch: Batch, crs_given: bool) -> Batch:
    file = AgsFile(version, groups, batch)
    read_groups(file, crs_given=crs_given)
    store_as_written(file)
    if not batch.entries and not any(tally.left_out for tally in batch.tallies):
        raise SoilclassError(f"{batch.file}: has no holes, strata or samples")
    return batch


def read_groups(file: AgsFile, *, crs_given: bool = False) -> None:
    """Fill the file's batch with its records."""
    read_project(file)
    read_holes(file, crs_given=crs_given)
    read_strata(file)
    conditions, wells = Conditions(file), Wells(file)
    samples = Samples(file, conditions)
    samples.read()
    read_results(file, samples, conditions)
    wells.read()
    read_water(file, wells)
    read_remarks(file)
    read_backfill(file)
    read_intervals(file)
    read_soundings(file)
    del conditions, wells, samples  # so that each draft is freed as its record is made
    entries = []
    for draft in file.drafts.used_up():
        entries.append(draft.entry())
        if file.origins is not None:
            file.origins[id(entries[-1].record)] = list(draft.origins)
    file.batch.entries[:0] = entries
    apply_corrections(file)
    file.batch.warnings += file.notices.lines()
