"""The memory that files will take, counted before they are read. An export is warned of by the same count."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ...gis.backend import Backend
from ..files import limits
from ..files.access import stated_size
from ..files.kinds import Kind
from ..files.limits import ROW_BYTES, Need
from ..files.pieces import whole_file
from ..files.text import narrow_pieces
from ..files.xlsx import check_workbook, sheet_sizes, sheet_starts
from ..files.zipped import count_marks, opened, unpacked_size
from ..tables.amount import check_amounts, planned_amount
from ..tables.mapping import ImportMapping
from ..tables.recognition import is_export
from ..tables.together import plan_tables

RECKONED = (Kind.AGS, Kind.DIGGS, Kind.ACCESS)  # the count is their limit; tables have theirs once they are open

# In bytes: of a table as it is opened, and of an Access database until its site is written.
LINE, SEPARATOR, FILLED_CELL, BYTE = 150, 8, 40, 2
ACCESS_CELL, ACCESS_BYTE = 30, 6
_CELL_MARKUP = 30  # in a workbook's XML, which is not held
_KINDS = bytes(ord(",") if byte in b",;\t|\r\n" else ord("x") for byte in range(256))


def count_file(path: Path, kind: Kind, before: Need) -> Need:
    """Refuse a file that needs too much, with those before it."""
    return before.plus(path.name, _need(path, kind))


def _need(path: Path, kind: Kind) -> Iterator[Need]:
    # These two readers are large, and most imports need neither.
    if kind is Kind.AGS:
        from ..ags.need import ags_need

        yield from ags_need(narrow_pieces(path))
    elif kind is Kind.DIGGS:
        from ..diggs.need import diggs_need

        yield from diggs_need(narrow_pieces(path))
    elif kind is Kind.ACCESS:
        rows, cells = stated_size(whole_file(path), path.name)
        yield Need(rows * ROW_BYTES + cells * ACCESS_CELL + path.stat().st_size * ACCESS_BYTE)
    elif kind is Kind.TEXT:
        yield from _text_need(path)
    elif kind in (Kind.XLSX, Kind.ODS):
        with opened(path) as package:
            if kind is Kind.XLSX:
                rows, filled = check_workbook(package, path.name)
            else:
                rows, filled = count_marks(package, ["content.xml"], (b"</table:table-row>", b"</table:table-cell>"))
            text = max(0, unpacked_size(package) - _CELL_MARKUP * filled)
        yield Need(rows * LINE + filled * (FILLED_CELL + SEPARATOR) + text * BYTE)
    else:
        yield Need(path.stat().st_size * BYTE)


def _text_need(path: Path) -> Iterator[Need]:
    need = 0
    for piece in narrow_pieces(path):
        kinds = piece.translate(_KINDS)
        need += len(piece) * BYTE + max(piece.count(b"\n"), piece.count(b"\r")) * LINE
        need += kinds.count(b",") * SEPARATOR + kinds.count(b",x") * FILLED_CELL
        yield Need(need)


def check_workbooks(paths: Sequence[Path], mapping: ImportMapping, backend: Backend) -> None:
    """Large workbooks take a minute to read, so what their sheets hold is told from their first rows."""
    if sum(path.stat().st_size for path in paths) < limits.MAX_RECORDS:  # a row takes at least a byte
        return
    sizes = []
    for path in paths:
        with opened(path) as package:
            sizes += sheet_sizes(package)
    filled = sum(cells for _, cells in sizes)
    if sum(rows for rows, _ in sizes) + filled / 3 <= limits.MAX_RECORDS and filled <= limits.MAX_VALUES:
        return
    from ..ags.workbook import ags_version

    starts = []
    for path in paths:
        with opened(path) as package:
            starts += sheet_starts(package, path.name)
    known = [(grid, size) for grid, size in zip(starts, sizes) if not ags_version([grid])]
    tables = [mapping.headed(grid) for grid, _ in known]
    exports = {table.file for table in tables if is_export(table)}
    planned = plan_tables([replace(table, exported=table.file in exports) for table in tables], mapping, backend)
    check_amounts(
        planned_amount(table, plan, rows - len(grid.rows) + len(table.rows), cells - len(table.headers))
        for (table, plan), (grid, (rows, cells)) in zip(planned, known)
    )
