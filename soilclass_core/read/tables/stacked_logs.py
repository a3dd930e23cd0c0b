"""Logs one under another, each below a row that names its borehole."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..files.grid import Table, cell_text
from .above_header import details_of, is_labels, names_boreholes, target_of
from .meanings import Meaning

_MOST_ROWS = 50_000
_Details = dict[str, tuple[str, str, Meaning]]


def with_headings(table: Table, above: Sequence[Sequence[str]], numbers: Sequence[int]) -> Table | None:
    """The table with a column for each thing that the headings say of a borehole. None for any other table."""
    if len(table.headers) < 2 or len(table.rows) > _MOST_ROWS or names_boreholes(table):
        return None
    details: _Details = {}
    for row in above:
        details.update(_heading(row))
    logs: list[tuple[_Details, list[tuple[int, Sequence[Any]]]]] = [(details, [])]
    for number, row in zip(table.row_numbers, table.rows):
        texts = [cell_text(cell) for cell in row]
        if said := _heading(texts):
            if logs[-1][1]:
                logs.append(({}, []))
            logs[-1][0].update(said)
        elif not _repeats(texts, table.headers):
            if "borehole_id" not in logs[-1][0]:
                return None
            logs[-1][1].append((number, row))
    logs = [log for log in logs if log[1]]
    if len(logs) < 2:
        return None
    labels = {name: (label, meaning) for details, _ in logs for name, (label, _, meaning) in details.items()}
    labels = {name: each for name, each in labels.items() if each[0] not in table.headers}
    rows = [
        [*row, *(details[name][1] if name in details else None for name in labels)]
        for details, numbered in logs
        for _, row in numbered
    ]
    return replace(
        table,
        headers=[*table.headers, *(label for label, _ in labels.values())],
        rows=rows,
        row_numbers=[number for _, numbered in logs for number, _ in numbered],
        targets={**table.targets, **{label: target_of(meaning) for label, meaning in labels.values()}},
        decisions=[*table.decisions, f"it holds {len(logs):,} logs, each under a row that names its borehole"],
    )


def _heading(row: Sequence[str]) -> _Details:
    cells = [cell for cell in row if cell]
    if not cells or re.match(r"[-+]?[\d.]", cells[0]):
        return {}
    return details_of(row) if len(cells) == 1 or is_labels(row) else {}


def _repeats(row: Sequence[str], headers: Sequence[str]) -> bool:
    return all(header.startswith(cell) for cell, header in zip(row, headers)) and sum(map(bool, row)) > 1
