"""Editing a derived stratum makes a hole's strata logged ones, which are no longer replaced. Undoing it undoes that."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...soilclass_core.gis.layer import FID
from ...soilclass_core.site.records import Stratum
from ...soilclass_core.site.schema import columns
from .table import Cells, RowChange, Table

_NOT_LOGGED = {"borehole_id", *(column.name for column in columns(Stratum) if column.result)}


class DerivedStrata:
    def __init__(self, strata: Table) -> None:
        self._strata = strata
        self._adopted: list[dict[int, dict[str, Any]]] = []  # for each hole, its strata as they were derived

    def follow(self, changes: Sequence[RowChange]) -> None:
        edited = {old[FID]: old for old, new in changes if old and old.get("derived") and _logged(old) != _logged(new)}
        for name in {row.get("borehole_id", "") for row in edited.values()}:
            rows = {row[FID]: row for row in self._strata.rows([name]) if row.get("derived")}
            rows.update({fid: row for fid, row in edited.items() if row.get("borehole_id", "") == name})
            self._adopted.append({fid: _logged(row) for fid, row in rows.items()})
        touched = {row[FID] for change in changes for row in change if row}
        for derived in [each for each in self._adopted if touched & each.keys()]:
            rows = self._strata.current(derived)
            untouched = derived == {fid: _logged(row) for fid, row in rows.items()}
            for row in rows.values():
                self._strata.update(row, {"derived": untouched})
            touched -= derived.keys()
            if untouched:
                self._adopted.remove(derived)
        for before, after in changes:
            if before is None and after and after.get("derived") and after[FID] in touched:  # a pasted copy
                self._strata.update(after, {"derived": False})


def _logged(row: Cells | None) -> dict[str, Any]:
    return {name: value for name, value in (row or {}).items() if name not in _NOT_LOGGED and value not in (None, "")}
