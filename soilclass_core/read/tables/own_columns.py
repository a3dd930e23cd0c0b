"""The columns that an import does not know, which are stored as the user's own."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from ..files.grid import Table, cell_text
from . import cells
from .plan import Plan
from .values import TableValues

_MOST_COLUMNS = 1500  # SQLite holds 2,000 in a table
_PLAIN = {mark: re.compile(rf"-?(0|[1-9]\d{{0,14}})([{mark}]\d{{1,17}})?") for mark in ".,"}


def own_columns(table: Table, plan: Plan, reading: TableValues) -> Iterator[tuple[int, str, list[Any]]]:
    """The index, a name of its own and the values by row, of each such column that is not empty."""
    taken: set[str] = set()
    for index, header in enumerate(table.headers):
        read = index in plan.targets and index not in reading.unusable
        if index in plan.ignored or read or not table.has_cells(index):
            continue
        if len(taken) == _MOST_COLUMNS:
            reading.warnings.append(f"{table.title}: has too many columns; those from {header!r} on were not kept")
            return
        name = " ".join(header.replace("\x00", "").split()).lstrip("'") or f"column_{index + 1}"
        name = f"{name}_{index + 1}" if name.lower() in taken else name
        taken.add(name.lower())
        written = [row[index] for row in table.rows]
        if plan.exported and name == "derived":
            yield index, name, [cell_text(cell).lower() in ("true", "1") or None for cell in written]
        elif plan.exported and table.name:
            yield index, name, [None if cell == "" else cell for cell in written]
        else:
            yield index, name, _typed(written, reading.decimal)


def _typed(written: list[Any], decimal: str | None) -> list[Any]:
    """Numbers where every cell is plainly one, so that `007` keeps its zeros. Otherwise text."""
    plain = _PLAIN["," if decimal == "comma" else "."]
    distinct = {cell for cell in written if cell is not None and cell != ""}
    if not any(isinstance(cell, str) for cell in distinct):
        return [None if cell == "" else cell for cell in written]
    texts = {cell: cell_text(cell) for cell in distinct}
    values: dict[Any, Any]
    if all(plain.fullmatch(text) for text in texts.values() if text):
        values = {c: int(t) if t.lstrip("-").isdecimal() else float(t.replace(",", ".")) for c, t in texts.items() if t}
    elif set(texts.values()) <= {"true", "false"}:
        values = {cell: text == "true" for cell, text in texts.items()}
    else:
        values = {cell: cells.text(cell) or text or None for cell, text in texts.items()}
    return [values.get(cell) for cell in written]
