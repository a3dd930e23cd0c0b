"""How much the tables of one import hold, against the limits."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..files import limits
from ..files.grid import Table
from .plan import Plan
from .vocabulary import QUANTITIES

_READING = 1 / 3  # of the memory of another row, as is each further result in a row
# An export has a row for each value of these, and nothing in it needs to be worked out.
_EXPORTED_ROW = {"readings": _READING, "gradings": _READING, "tests": 1 / 2, "water": 1 / 2}


class Amount(NamedTuple):
    title: str
    rows: float  # in the memory of an ordinary row
    cells: float = 0  # those that are filled, likewise
    of_readings: bool = False


def exported_amount(title: str, kind: str | None, rows: int) -> Amount:
    """Its cells do not count: they came in under the limit, or are results and are not read."""
    return Amount(title, rows * _EXPORTED_ROW.get(kind or "", 1), of_readings=kind == "readings")


def planned_amount(table: Table, plan: Plan, rows: int, filled: int) -> Amount:
    if plan.exported:
        return exported_amount(table.title, plan.kind, rows)
    results = max(1, sum(t.sieve is not None or t.name in QUANTITIES.get(t.table, ()) for t in plan.targets.values()))
    if plan.kind == "readings":
        return Amount(table.title, rows * results * _READING, filled * _READING, of_readings=True)
    return Amount(table.title, rows * (1 + (results - 1) * _READING), filled)


def table_amounts(planned: Sequence[tuple[Table, Plan]]) -> list[Amount]:
    cells = sum(len(table.rows) * len(table.headers) for table, _ in planned)
    amounts = []
    for table, plan in planned:
        filled = 0
        if cells > limits.MAX_VALUES and not plan.exported:
            filled = sum(len(row) - row.count("") - row.count(None) for row in table.rows)
        amounts.append(planned_amount(table, plan, len(table.rows), filled))
    return amounts


def check_amounts(amounts: Iterable[Amount]) -> int:
    """Refuse tables that hold too much together. Gives the bytes of memory that they need."""
    rows = cells = 0.0
    for each in amounts:
        name = f"{each.title}, with the tables before it" if rows else each.title
        rows, cells = rows + each.rows, cells + each.cells
        if each.of_readings:
            limits.check_limit(name, round(rows / _READING), limits.MAX_READINGS, "readings")
        else:
            limits.check_limit(name, round(rows), limits.MAX_RECORDS, "rows")
        limits.check_limit(name, round(cells), limits.MAX_VALUES, "filled cells")
    return int(max(rows, cells * limits.MAX_RECORDS / limits.MAX_VALUES) * limits.ROW_BYTES)
