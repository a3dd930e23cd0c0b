"""AGS saved as a workbook: a sheet for each group, or the whole file on one sheet."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any

from ..files.grid import Table, cell_text

_GROUP = re.compile(r"[A-Z0-9]{4}\b")


def ags_version(grids: Sequence[Table]) -> int | None:
    """3 or 4 where a sheet, whose header has not been looked for, is laid out as AGS."""
    for grid in grids:
        starts = [cell_text(row[0]).upper() for row in grid.rows[:4]]
        if "HEADING" in starts and {"UNIT", "TYPE", "DATA"} & set(starts) and _is_ags4(grid):
            return 4
        if len(starts) > 1 and re.fullmatch(r"\*\*\??\w{4}", starts[0]) and starts[1].startswith("*"):
            return 3
    return None


def _is_ags4(grid: Table) -> bool:
    headings = next((row for row in grid.rows[:4] if cell_text(row[0]).upper() == "HEADING"), ())
    return any(re.fullmatch(r"[A-Z0-9]{4}_\w{1,4}", cell_text(cell).upper()) for cell in headings[1:3])


def is_ags_sheet(grid: Table, version: int) -> bool:
    return ags_version([grid]) == version or (version == 4 and _is_ags4(grid))


def workbook_lines(grids: Sequence[Table], version: int) -> Iterator[tuple[int, str]]:
    return (line for grid in grids if is_ags_sheet(grid, version) for line in _sheet_lines(grid, version))


def _sheet_lines(grid: Table, version: int) -> Iterator[tuple[int, str]]:
    """A sheet's rows as the lines of an AGS file, each with its number."""
    width, types = 0, [""]
    for number, row in zip(grid.row_numbers, grid.rows):
        cells, start = [cell_text(cell) for cell in row], cell_text(row[0]).upper()
        if start == "HEADING" and not width and cell_text(grid.rows[0][0]).upper() != "GROUP":
            name = _GROUP.match(grid.name.upper())
            yield number, _line(["GROUP", name[0] if name else [cell for cell in cells if cell][-1][:4]])
        if start == "HEADING" or (version == 3 and start.startswith("*")):
            more = version == 3 and not start.startswith("**")  # AGS3 wraps its headings over several lines
            width, types = (width if more else 0) + len([cell for cell in cells if cell]), [""]
            width = 0 if start.startswith("**") else width
            yield number, _line(cells)
            continue
        if start == "TYPE":
            types = cells
        elif start == "DATA":
            cells = [_as_typed(cell, kind) for cell, kind in zip(row, [*types, *[""] * len(row)])]
        yield number, _line([*cells, *[""] * (width - len(cells))])


def _as_typed(cell: Any, kind: str) -> str:
    """A spreadsheet drops a number's zeros, and parts a date from its time by a space."""
    text, places = cell_text(cell), re.fullmatch(r"(\d)DP", kind)
    if places and isinstance(cell, (int, float)) and round(cell, int(places[1])) == float(text):
        return f"{cell:.{places[1]}f}"
    return text.replace(" ", "T") if kind == "DT" else text


def _line(cells: Sequence[str]) -> str:
    return '"' + '","'.join(cell.replace('"', '""') for cell in cells) + '"'
