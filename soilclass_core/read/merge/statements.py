"""What each imported file said of each row, as the site keeps it for the next update."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ...base.errors import SoilclassError
from ...site.import_records import ImportedRows
from ...site.records import GradingPoint, Row, Sample
from ..batch import Entry

POSITION = "position"  # x and y are one cell, since half of a move is nobody's position
OWN = "+"  # before the name of a column of the user's own
SIEVE = "<"  # before a size: the percentage that passes it
_NO_CELL = frozenset(("fid", "extra", "borehole_id", "x", "y"))
_JSON = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=(",", ":"), default=str)

Cells = dict[str, Any]
SampleKey = tuple[str, str, str]  # file, borehole and sample, as the file names it


class Statement(NamedTuple):
    """A row of a file, and the row of the site that it went to."""

    fid: int
    made_it: bool  # otherwise it added to a row that another had made
    cells: Cells


def record_cells(record: Row) -> Cells:
    values = vars(record)
    cells = {name: value for name, value in values.items() if name not in _NO_CELL and value not in (None, "")}
    if values.get("x") is not None:
        cells[POSITION] = [values["x"], values["y"]]
    if record.extra:
        cells.update({OWN + name: value for name, value in record.extra.items() if value not in (None, "")})
    return cells


def loose_points(entries: Iterable[Entry]) -> dict[SampleKey, list[GradingPoint]]:
    """The grading points that a file gives apart from their samples."""
    points = defaultdict(list)
    for entry in entries:
        if isinstance(entry.record, GradingPoint):
            points[sample_key(entry)].append(entry.record)
    return points


def sample_key(entry: Entry) -> SampleKey:
    return entry.tally.file, entry.record.borehole_id, getattr(entry.record, "sample_id", "")


def entry_cells(entry: Entry, points: Mapping[SampleKey, Sequence[GradingPoint]]) -> Cells:
    """A sample's cells include its grading."""
    cells = record_cells(entry.record)
    if isinstance(entry.record, Sample):
        for point in (*entry.curve, *points.get(sample_key(entry), ())):
            if point.size is not None and point.passing is not None:
                cells[f"{SIEVE}{point.size!r}"] = point.passing
    return cells


def packed(tables: Mapping[str, Iterable[Statement]]) -> str:
    """JSON: by table, the names of its cells, and a list for each row that starts with its fid."""
    found = {}
    for table, statements in tables.items():
        names: dict[str, None] = {}
        rows = []
        for fid, made_it, cells in statements:
            if not cells.keys() <= names.keys():
                names.update(dict.fromkeys(cells))
            rows.append([fid, int(made_it), *map(cells.get, names)])
        found[table] = [list(names), rows]
    return _JSON.encode(found)


def unpacked(stored: ImportedRows) -> Iterator[tuple[str, Statement]]:
    try:
        for table, (names, rows) in json.loads(stored.rows or "{}").items():
            for fid, made_it, *values in rows:
                cells = {name: value for name, value in zip(names, values) if value is not None}
                yield table, Statement(int(fid), bool(made_it), cells)
    except (ValueError, TypeError, AttributeError) as error:
        raise SoilclassError(f"the site's imported_rows, row {stored.fid}, is damaged: delete that row") from error
