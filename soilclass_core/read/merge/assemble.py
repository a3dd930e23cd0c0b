"""Batches from any reader, put together as one site or added to a stored one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...base.errors import SoilclassError, UsageError
from ...base.feedback import Feedback
from ...base.units import Unit
from ...gis.backend import Backend
from ...gis.layer import Crs
from ...site.investigation import TestResult
from ...site.model import Site
from ...site.records import Borehole, GradingPoint, Sample, SiteInfo, Stratum
from ..batch import Batch, Entry, Tally
from ..names import loose
from ..report import ImportReport, Notices, counted
from ..tables.mapping import ImportMapping
from .boreholes import Holes
from .history import History, written_id
from .other_rows import take_rows
from .plausible import screened
from .samples import Samples, is_test
from .site_rows import SiteRows
from .source_rows import with_sources
from .statements import loose_points, record_cells
from .units_and_crs import position, settle_crs, settle_unit
from .update import Update, UpdateReport


def assemble(
    batches: Sequence[Batch],
    path: Path,
    options: ImportMapping,
    stored: Site | None,
    backend: Backend,
    feedback: Feedback,
    *,
    update: bool = False,
) -> tuple[Site, ImportReport]:
    """The site that `path` is to hold, and the account of it. The batches are used up."""
    history = History(stored)
    if not (update and any(batch.file in history.files and not _lost_rows(batch) for batch in batches)):
        _require_rows(batches, stored)
    notices = Notices()
    unit, crs = _frames(batches, options, stored, backend, notices)
    site_rows = SiteRows(stored, notices)
    updating = Update(stored, history, batches, site_rows) if update and stored else None
    if stored and updating:
        stored = replace(stored, info=updating.info())
    by_table = _placed(batches, stored, unit, crs, site_rows, updating, feedback)
    points = loose_points(by_table[GradingPoint.table])
    if updating:
        updating.rows(by_table, points)
    _take_samples(by_table, unit, site_rows)
    while by_table:
        take_rows(*by_table.popitem(), site_rows)
    if not site_rows.rows["boreholes"]:
        raise SoilclassError(f"{batches[0].file}: no row names a borehole; for tests alone, use 'soilclass classify'")
    gone = updating.empty_boreholes() if updating else set()
    info = _info(batches, stored, site_rows, updating.earlier if updating else ()).updated(units=unit.value)
    report = _report(batches, path, site_rows, updating, appended=stored is not None)
    offsets = _fid_offsets(stored, history, site_rows)
    replaced = updating.replaced if updating else ()
    record = site_rows.links.imported_rows(history, replaced, batches, points, lambda t, index: offsets[t] + index)
    for batch in batches:
        batch.entries = []
    site = replace(stored or Site(info), info=info, crs=crs.code if crs else None, imported_rows=record)
    superseded = {old for new, old in updating.earlier.items() if old != new} if updating else set()
    superseded -= {row.file for row in record}
    site = replace(site, imports=tuple(each for each in site.imports if each.file not in superseded))
    site = with_sources(site, batches, site_rows.source_rows, updating.earlier if updating else {})
    return replace(site, **_numbered(site_rows, offsets, gone)), report


def _lost_rows(batch: Batch) -> bool:
    return any(tally.left_out or (tally.read and tally.not_imported) for tally in batch.tallies)


def _placed(
    batches: Sequence[Batch],
    stored: Site | None,
    unit: Unit,
    crs: Crs | None,
    site_rows: SiteRows,
    updating: Update | None,
    feedback: Feedback,
) -> dict[str, list[Entry]]:
    """Take in the boreholes, and give the other entries by table, each with its borehole's own id."""
    entries = [entry for batch in batches for entry in batch.entries]
    declared = [screened(each, unit, site_rows) or each for each in entries if isinstance(each.record, Borehole)]
    declared = declared or _implied_boreholes(entries, bool(site_rows.rows["boreholes"]))
    renamed = updating.holes() if updating else {}
    if updating:
        declared = updating.boreholes(declared)
        declared = [e for e in declared if record_cells(e.record) or (e.tally.file, written_id(e)) not in renamed]
    holes = Holes(site_rows, crs, renamed)
    own_job = stored.info.project_id if stored else None
    holes.declare(declared, {b.file for b in batches if own_job and b.info.project_id not in (None, own_job)})
    for batch in batches:
        batch.source_rows = holes.with_site_ids(batch.file, batch.source_rows)
    by_table = defaultdict(list)
    for entry in feedback.each(entries, 0.5, 0.6):
        if not isinstance(entry.record, Borehole) and (placed := _in_its_hole(entry, holes, unit, site_rows)):
            by_table[entry.record.table].append(placed)
            if (hole := (entry.tally.file, placed.record.borehole_id)) not in site_rows.links.written:
                site_rows.links.written[hole] = written_id(entry)
    return by_table


def _take_samples(by_table: dict[str, list[Entry]], unit: Unit, site_rows: SiteRows) -> None:
    samples = Samples(site_rows, unit)
    samples.take(by_table.pop(Sample.table, []))
    for entry in by_table.pop(GradingPoint.table):
        if isinstance(entry.record, GradingPoint):
            samples.take_point(entry, entry.record)
    samples.finish()
    by_table[TestResult.table] = list(map(samples.with_site_id, by_table[TestResult.table]))


def _fid_offsets(stored: Site | None, history: History, site_rows: SiteRows) -> dict[str, int]:
    """By table, what a new row's index and its fid differ by. A fid that an import has known is never used again.

    Two jobs that add to a site at once choose the same fids, so the second cannot write, and starts again.
    """
    last = {table: max((row.fid or 0 for row in getattr(stored, table, ())), default=0) for table in site_rows.rows}
    for table, statement in history.statements():
        last[table] = max(last.get(table, 0), statement.fid)
    return {table: last[table] + 1 - site_rows.stored[table] for table in site_rows.rows}


def _numbered(site_rows: SiteRows, offsets: Mapping[str, int], gone: Collection[int]) -> dict[str, Any]:
    """The site's tables, with a fid on each new row, and without the boreholes that have gone."""
    for table, rows in site_rows.rows.items():
        for index in range(site_rows.stored[table], len(rows)):
            rows[index] = rows[index].updated(fid=offsets[table] + index)
    tables = {table: tuple(rows) for table, rows in site_rows.rows.items()}
    if names := {hole.borehole_id for hole in tables[Borehole.table] if hole.fid in gone}:
        for table in (Borehole.table, Stratum.table):  # only derived strata are left of them
            tables[table] = tuple(row for row in tables[table] if row.borehole_id not in names)
    added_points = [point for point in tables[GradingPoint.table] if point.fid is None]  # by an update; they come last
    tables[GradingPoint.table] = (*(point for point in tables[GradingPoint.table] if point.fid), *added_points)
    return tables


def _frames(
    batches: Sequence[Batch], options: ImportMapping, stored: Site | None, backend: Backend, notices: Notices
) -> tuple[Unit, Crs | None]:
    """The site's unit and CRS. When neither is known, one message asks for both."""
    if options.force_crs:
        if not options.crs:
            raise UsageError("--force-crs needs --crs")
        for batch in batches:
            batch.crs = None
    try:
        unit = settle_unit(batches, options.units, stored)
    except SoilclassError as error:
        try:
            settle_crs(batches, options.crs, stored, backend, notices)
        except SoilclassError as other:
            raise SoilclassError(f"{error}; {other}") from error
        raise
    return unit, settle_crs(batches, options.crs, stored, backend, notices)


def _require_rows(batches: Sequence[Batch], stored: Site | None) -> None:
    if any(batch.entries or (stored and batch.describes_site) for batch in batches):
        return
    tallies = [tally for batch in batches for tally in batch.tallies if tally.kind != "site"]
    largest = max(tallies, key=lambda tally: tally.read, default=None)
    if largest is None:
        raise SoilclassError(f"{batches[0].file if batches else 'the input'}: holds no boreholes")
    if largest.left_out:
        row, reason = largest.left_out[0]
        raise SoilclassError(f"{largest.place(row)}: {reason}; no other row could be imported either")
    hint = "; name the columns in a --mapping, or use 'soilclass classify' for a table of tests" if largest.kind else ""
    reason = f"{largest.not_imported or 'it holds no boreholes'}{hint}" if largest.read else "it has no rows of data"
    raise SoilclassError(f"{largest.title}: nothing to import: {reason}")


def _implied_boreholes(entries: Sequence[Entry], adding: bool) -> list[Entry]:
    """Where nothing lists the boreholes, they are the ones that the rows name.

    In `adding` to a site only a field log brings a new one: a laboratory's unknown id is more likely a slip.
    """
    found: dict[Any, Entry] = {}
    sides: dict[Tally, Tally] = {}
    for entry in entries:
        name = entry.record.borehole_id
        logged = isinstance(entry.record, Stratum) or (isinstance(entry.record, Sample) and not is_test(entry))
        if name and (logged or not adding) and (loose(name), entry.scope) not in found:
            hole = Borehole.of({"borehole_id": name, **dict(zip(("project", "building"), entry.scope))})
            side = sides.setdefault(entry.tally, Tally(entry.tally.file, entry.tally.table))
            found[loose(name), entry.scope] = Entry(hole, side, entry.row, scope=entry.scope)
    return list(found.values())


def _in_its_hole(entry: Entry, holes: Holes, unit: Unit, site_rows: SiteRows) -> Entry | None:
    """The entry with its borehole's own id and with depths for elevations, or None when it is left out."""
    record = entry.record
    hole = holes.find(entry) if record.borehole_id else None
    if isinstance(hole, str):
        site_rows.leave_out(entry, hole)
        return None
    name = hole.borehole_id if hole else "/".join([*entry.scope, record.borehole_id]) if record.borehole_id else ""
    if entry.levels:
        ground = hole.elevation if hole else None
        if ground is None:
            site_rows.leave_out(entry, f"it gives elevations, and {name or 'its borehole'} has no ground elevation")
            return None
        levels = {n: level for n, level in vars(record).items() if n in ("top", "base", "depth")}
        record = record.updated(**{n: 0.0 if v is None else round(ground - v, 6) for n, v in levels.items()})
    if name != record.borehole_id:
        record = record.updated(borehole_id=name)
    placed = screened(entry if record is entry.record else entry._replace(record=record), unit, site_rows)
    if placed is None:
        return None
    top, base = getattr(placed.record, "top", 0.0), getattr(placed.record, "base", None)
    if base is not None and base < top:
        site_rows.notices.about(entry, f"its base, {base:g}, is above its top, {top:g}", "upside down")
    if hole is None and name:
        site_rows.notices.about(entry, f"there is no borehole {name}; its rows are stored, but are on no log", "orphan")
    return placed


def _info(batches: Sequence[Batch], stored: Site | None, site_rows: SiteRows, updated: Collection[str]) -> SiteInfo:
    """The first to give a value of the site's own record is heeded. An update has dealt with the `updated` files."""
    info = stored.info if stored else SiteInfo()
    for batch in sorted(batches, key=lambda each: not each.describes_site):
        if batch.file in updated:
            continue
        given = {name: value for name, value in vars(batch.info).items() if value is not None and name != "units"}
        differing = [
            name for name, value in given.items() if name != "extra" and getattr(info, name) not in (None, value)
        ]
        for name in differing:
            if batch.describes_site or name == "datum":
                batch.warnings.append(
                    f"{batch.file}: its {name} is {given[name]!r}; the site's stays {getattr(info, name)!r}"
                )
        extra = {**(batch.info.extra or {}), **(info.extra or {})} or None
        filled = {name: value for name, value in given.items() if name != "extra" and getattr(info, name) is None}
        if stored and (filled or extra != info.extra):
            site_rows.changes.append(
                f"{batch.file}: the site's record: added {', '.join(filled) or 'columns of your own'}"
            )
        info = info.updated(**filled, extra=extra)
    return info


def _report(
    batches: Sequence[Batch], path: Path, site_rows: SiteRows, updating: Update | None, *, appended: bool
) -> ImportReport:
    tallies = [tally for batch in batches for tally in batch.tallies]
    for tally, left_out in site_rows.left_out.items():
        if tally in tallies:
            listed = {row for row, _ in tally.left_out}
            tally.left_out += [(row, reason) for row, reason in dict(left_out).items() if row not in listed]
        else:  # a record that a row gave besides its own
            for row, reason in left_out:
                if not reason.startswith(("it is in the site", "it conflicts", "it repeats")):
                    site_rows.notices.add(tally, row, f"a part of the row was left out: {reason}")
    warnings = [*dict.fromkeys(line for batch in batches for line in batch.warnings), *site_rows.notices.lines()]
    warnings += site_rows.warnings
    new_holes = site_rows.rows["boreholes"][site_rows.stored["boreholes"] :]
    if unplaced := [hole.borehole_id for hole in new_holes if not position(hole)]:
        names = ", ".join(unplaced[:8]) + (", ..." if len(unplaced) > 8 else "")
        warnings.append(
            f"{counted(len(unplaced), 'boreholes')} without a position, on logs but not on the map: {names}"
        )
    added = {table: len(rows) - site_rows.stored[table] for table, rows in site_rows.rows.items()}
    if updating:
        conflicts = [*updating.conflicts, *(line for line in warnings if ": conflict: " in line)]
        return UpdateReport(path, tallies, added, site_rows.changes, [*warnings, *updating.conflicts], True, conflicts)
    return ImportReport(path, tallies, added, site_rows.changes, warnings, appended)
