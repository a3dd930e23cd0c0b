"""An imported value that cannot be true is kept as text and gives no result. An unusual one is warned of."""

from __future__ import annotations

import json
from typing import TypeVar

from ...base.units import Unit
from ...site.blows import MOST_BLOWS, read_blows
from ...site.ranges import Doubt, doubts
from ...site.records import HoleRow, Sample
from ...site.source_records import SourceRow
from ..batch import Entry
from ..files.grid import cell_text
from .site_rows import SiteRows

H = TypeVar("H", bound=HoleRow)


def screened(entry: Entry, unit: Unit, site_rows: SiteRows) -> Entry | None:
    """The entry without its impossible values, or None when its depth is one."""
    record = entry.record
    found = doubts(record, unit)
    if found and (misplaced := next((each for each in found if each.impossible and each.column == "top"), None)):
        above = f"its top is {-misplaced.value:g} above the ground; depths run down from 0"
        reason = above if misplaced.value < 0 else f"its {misplaced}"
        site_rows.leave_out(entry, f"{reason}; the row is kept as text in source_rows")
        site_rows.notices.about(entry, f"{record.borehole_id}: {misplaced}; the row is on no log", "no depth")
        site_rows.source_rows.append(_as_text(entry))
        return None
    if isinstance(record, Sample) and record.blows and read_blows(record.blows, unit).impossible:
        message = f"{record.borehole_id}: blows {record.blows[:40]!r} are over {MOST_BLOWS}, which is impossible"
        site_rows.notices.about(entry, f"{message}; they are kept as written, and give no N", "blows")
    if found:
        entry = entry._replace(record=_without(record, found, entry, site_rows))
    if entry.curve:
        curve = tuple(_without(point, doubts(point, unit), entry, site_rows) for point in entry.curve)
        entry = entry._replace(curve=curve)
    return entry


def _without(record: H, found: list[Doubt], entry: Entry, site_rows: SiteRows) -> H:
    for doubt in found:
        name = f"{doubt.column}_text"
        outcome = f"it is kept in {name}, and not used" if doubt.impossible else "it is used as it stands"
        about = getattr(record, "quantity", None)
        message = f"{entry.record.borehole_id}: {f'{about}: ' if about else ''}{doubt}; {outcome}"
        site_rows.notices.about(entry, message, f"{about} {doubt.column} {doubt.reason}")
        if doubt.impossible:
            record = record.updated(
                **{doubt.column: None}, extra={**(record.extra or {}), name: cell_text(doubt.value)}
            )
    return record


def _as_text(entry: Entry) -> SourceRow:
    values = {**vars(entry.record), **(entry.record.extra or {})}
    values.update({f"pass_{point.size}": point.passing for point in entry.curve})
    cells = {name: cell_text(value) for name, value in values.items() if value is not None and name != "extra"}
    return SourceRow(
        file=entry.tally.file,
        name=f"{entry.tally.table or entry.record.table} (no depth)",
        row=entry.row,
        borehole_id=entry.record.borehole_id,
        cells=json.dumps(cells, ensure_ascii=False),
    )
