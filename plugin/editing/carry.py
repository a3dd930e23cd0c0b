"""Renaming or deleting a borehole or a sample takes its rows along, in the same step of the history."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Optional

from ...soilclass_core.gis.layer import FID
from ...soilclass_core.render.forms.fields import KEYS
from ...soilclass_core.site.investigation import TestResult
from ...soilclass_core.site.model import HOLE_TABLES
from ...soilclass_core.site.records import Borehole, GradingPoint, Sample
from ..notices import notices
from .table import Cells, RowChange, Table

CHILDREN = {
    Borehole.table: tuple(record.table for record in HOLE_TABLES if record is not Borehole),
    Sample.table: (GradingPoint.table, TestResult.table),
}

_Key = tuple[str, ...]
_Move = tuple[Cells, Optional[Cells]]  # a row as it was, and as it is unless deleted


class Carrier:
    """Carries the rows that belong to the rows of one table."""

    def __init__(self, name: str, tables: Mapping[str, Table]) -> None:
        self.name, self._tables, self._table = name, tables, tables[name]
        self._refused: set[tuple[int, _Key]] = set()

    def carry(self, changes: Sequence[RowChange], *, new_step: bool) -> None:
        """An undo or a redo moves the rows by itself, but it can bring back an id that was refused."""
        moves: list[_Move] = [(old, new) for old, new in changes if old and self._key(old) != self._key(new)]
        if not moves:
            return
        names = {row.get("borehole_id", "") for move in moves for row in move if row}
        holders: dict[_Key, set[int]] = {}
        for row in self._table.rows(names):
            holders.setdefault(self._key(row), set()).add(row[FID])
        if not new_step:
            again: list[_Move] = [(old, new) for old, new in moves if (old[FID], self._key(new)) in self._refused]
            self._without_clashes(again, holders)
            return
        moves = self._without_clashes(moves, holders)
        children: dict[_Key, list[tuple[Table, Cells]]] = {}
        for table in (self._tables[name] for name in CHILDREN[self.name] if name in self._tables):
            for row in table.rows(names):
                children.setdefault(self._key(row), []).append((table, row))
        moved = {old[FID] for old, _ in moves}
        # Rows stay where a twin of the old id stays, as when a duplicated point is renamed or deleted.
        leaving = {key for old, _ in moves if all(key := self._key(old)) and not holders.get(key, set()) - moved}
        owned = {key: children.pop(key, []) for key in leaving}
        for old, new in moves:
            for table, row in owned.pop(self._key(old), []):
                if new:
                    table.update(row, dict(zip(KEYS[self.name], self._key(new))))
                else:
                    table.remove(row[FID])
            if waiting := children.get(self._key(new)):
                notices.warn(f"{self._label(new)} now also has the {len(waiting)} row(s) that already bore that id.")

    def _without_clashes(self, moves: list[_Move], holders: dict[_Key, set[int]]) -> list[_Move]:
        """Put back each id that is empty or taken. That may take the id that another row was to get."""
        for move in moves:
            before, after = move
            if after is None or not all(self._key(before)):
                continue
            old, new = self._key(before), self._key(after)
            if not all(new) or len(holders[new]) > 1:
                cause = f"there is already a {self._label(after)}" if all(new) else "its id cannot be empty"
                notices.warn(f"{self._label(before)} was not renamed: {cause}.")
                self._refused.add((after[FID], new))
                self._table.update(after, dict(zip(KEYS[self.name], old)))
                holders.get(new, set()).discard(after[FID])
                holders.setdefault(old, set()).add(after[FID])
                return self._without_clashes([other for other in moves if other is not move], holders)
        return moves

    def _key(self, row: Cells | None) -> _Key:
        return tuple(row.get(name) or "" for name in KEYS[self.name]) if row else ()

    def _label(self, row: Cells | None) -> str:
        return " ".join(self._key(row))
