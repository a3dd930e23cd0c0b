"""What the site holds and the report does not print."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from pathlib import PurePath

from ...site.model import HOLE_TABLES, Hole, Site
from ...site.records import HoleRow, WaterEvent
from ...site.source_records import AGS, only_stored
from ..frame import Draft, Frame
from ..log.catalogue import INTERVALS
from ..log.style import Style
from ..table import Column, Row
from .ags_groups import subject_of
from .flow import Flow

TITLE = "Stored and not printed"
_LISTED_READINGS = 12  # of one pipe, on a log
_INTRODUCTION = "The site file holds the following, which no page of this report shows in full."
_MOST_NAMED = 8  # columns of one table; a longer list would not be read


def unprinted_pages(site: Site, logged: Sequence[tuple[Hole, Style]], frame: Frame) -> list[Draft]:
    """`logged` are the holes that have a log, each with the style that it is printed in."""
    names = {hole.borehole_id for hole, _ in logged}
    blank = [hole.borehole_id for hole in site.holes if hole.borehole_id not in names]
    rows: list[Row] = []
    if blank:
        rows.append(
            [f"Boreholes with no log: {', '.join(blank)}", f"{len(blank):,}", "They have nothing for a log to show"]
        )
    rows += [[what, f"{count:,}", "The logs have no column for them"] for what, count in _no_column(logged)]
    rows += _summed_up(site)
    rows += _only_stored(site)
    if not rows:
        return []
    flow = Flow(frame.body)
    flow.heading(TITLE, 11)
    flow.text([_INTRODUCTION])
    flow.table([Column("What"), Column("Rows", "end"), Column("Why")], rows)
    return flow.drafts(TITLE)


def _no_column(logged: Sequence[tuple[Hole, Style]]) -> list[tuple[str, int]]:
    counts: Counter[str] = Counter()
    own: dict[str, Counter[str]] = {record.table: Counter() for record in HOLE_TABLES}
    for hole, style in logged:
        printed = {*style.columns, *(column.name for column in style.folded)}
        if style.sticks or "well" not in printed:
            counts.update({"Pipes and tips": len(hole.pipes), "Backfill": len(hole.backfill)})
        if style.sticks:
            counts.update({"Remarks": len(hole.remarks), "Records of drilling and core": len(hole.intervals)})
        else:
            absent = [quantity for track, quantity in INTERVALS.items() if not style.cells.get(track)]
            counts.update(str(row.quantity).capitalize() for row in hole.intervals if row.quantity in absent)
        printed |= {entry.name for entry in style.settings.header}
        for table, names in own.items():
            rows = [hole.borehole] if table == hole.borehole.table else getattr(hole, table)
            names.update(name for row in rows for name in _unprinted_columns(row, printed))
    for table, names in own.items():
        if names:
            counts[_in_words(table, names)] = max(names.values())
    return [(what, count) for what, count in counts.items() if count]


def _in_words(table: str, columns: Collection[str]) -> str:
    """AGS headings by their subjects, and other columns by their names."""
    subjects = [subject for subject in dict.fromkeys(map(subject_of, columns)) if subject and subject != table]
    others = [column for column in columns if not subject_of(column)]
    names = [re.sub("_text$", " as written", name.removesuffix("_original")).replace("_", " ") for name in others]
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    words = ", ".join([*subjects, *names[:_MOST_NAMED]]) + more
    return f"Further details of the {table}" + (f": {words}" if words else "")


def _only_stored(site: Site) -> Iterator[Row]:
    """An AGS group's code follows its subject, for whoever looks it up in the file."""
    modelled = {(table.file, table.name) for table in site.source_tables if table.modelled}
    ags = {table.file for table in site.source_tables if table.format in AGS}
    rows = []
    for (file, table), count in only_stored(site.source_tables, site.source_rows).items():
        subject = subject_of(table) if file in ags else None
        what = f"{subject} ({table})" if subject else table
        what = f"part of the {what}" if subject and (file, table) in modelled else what
        rows.append(
            [
                f"{what[:1].upper()}{what[1:]}, of {PurePath(file).name}",
                f"{count:,}",
                "Kept as received, and not interpreted",
            ]
        )
    yield from sorted(rows)


def _unprinted_columns(row: HoleRow, printed: set[str]) -> Iterator[str]:
    """A part of a description, such as a colour, is printed in it."""
    described = (getattr(row, "description", None) or "").casefold() if "description" in printed else ""
    for name, value in (row.extra or {}).items():
        is_described = isinstance(value, str) and len(value) > 2 and value.strip(" .").casefold() in described
        if value is not None and not is_described and not printed & {name.lower(), f"{row.table}.{name.lower()}"}:
            yield name


def _summed_up(site: Site) -> Iterator[Row]:
    if site.readings:
        yield ["Single readings of soundings", f"{len(site.readings):,}", "Plotted or summed up, and not listed"]
    later = Counter((row.borehole_id, row.pipe_id) for row in site.water if row.event == WaterEvent.LATER)
    if many := sum(count for count in later.values() if count > _LISTED_READINGS):
        yield ["Single readings of long water records", f"{many:,}", "Plotted or summed up, and not listed"]
