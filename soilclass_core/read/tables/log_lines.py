"""The lines of a typed log that are no strata of their own: words that run on, and the end of the hole."""

from __future__ import annotations

from .borehole_ids import TableRow
from .row_reader import RowReader
from .vocabulary import says


def join_run_on_lines(reader: RowReader, rows: list[TableRow]) -> list[TableRow]:
    """The other rows. Words with nothing beside them go on from the stratum above."""
    kept: list[TableRow] = []
    for row in rows:
        above = kept[-1] if kept and len(row.own) < 3 and "description" in row.own else None
        bare = above and row.own.keys() <= {"borehole_id", "description"} and not (row.problems or row.extra)
        if above and bare and above.hole == row.hole and _runs_on(above, row):
            above.own["description"] += f" {row.own['description']}"
            reader.notices.add(reader.tally, row.number, "it has only words, which were added to the stratum above")
        else:
            kept.append(row)
    return kept


def _runs_on(above: TableRow, row: TableRow) -> bool:
    """A line that starts with a capital and names a soil is more likely a stratum whose depths are missing."""
    words = row.own["description"]
    if "description" not in above.own or any(values for values in row.values.values() if values is not row.own):
        return False
    return words[0].islower() or not (says("soil", words, "cells") and says("soil", above.own["description"], "cells"))


def ends_of_holes(rows: list[TableRow]) -> set[int]:
    """The rows that say `End of boring` at a depth. It is the base of the stratum above, if that has none."""
    found, above = set(), None
    for row in rows:
        own = row.own
        if "top" not in own:
            continue
        if own.get("base", own["top"]) == own["top"] and says("end of hole", own.get("description", ""), "cells"):
            found.add(row.number)
            if above and above.hole == row.hole:
                above.own.setdefault("base", own["top"])
        above = row
    return found
