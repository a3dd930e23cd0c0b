"""A summary of results with its headers down the first column, turned to have a row for each sample."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import zip_longest

from ..files.grid import Table, cell_text
from .headers import is_units, unit_of, with_unit
from .meanings import meanings
from .plan import TESTS

_MOST_ROWS = 80
_SOILS = {"gravel", "sand", "silt", "clay", "peat", "cobbles", "boulders", "organic"}  # as a log's first column has too


def transposed(grid: Table, known: Callable[[str], bool]) -> Table | None:
    """None for any other table."""
    if not 2 < len(grid.rows) <= _MOST_ROWS:
        return None
    rows = [texts for row in grid.rows if any((texts := [cell_text(cell) for cell in row])[1:])]
    labels = [row[0] for row in rows]
    names = {found[0].name for label in labels if (found := meanings("samples", label))}
    if len(names & TESTS - _SOILS) < 2 or len(names) < 3 or len(set(labels)) < len(labels):
        return None
    if any(sum(map(known, row[1:])) > max(1, len(row) / 2) for row in rows[:2]):  # it has a header across
        return None
    columns = [list(column) for column in zip_longest(*rows, fillvalue="") if any(column)]
    if len(columns) > 2 and any(map(unit_of, columns[1])) and is_units(columns[1][1:]):
        labels = list(map(with_unit, labels, columns.pop(1)))
    if not known(labels[0]) and "sample_id" not in names:
        labels[0] = "Sample"
    decision = "it has a column for each sample, so its rows are numbered by sample"
    return replace(grid, headers=labels, rows=columns[1:], row_numbers=range(1, len(columns)), decisions=[decision])
