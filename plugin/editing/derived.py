"""Editing a derived stratum makes it a logged one, which is no longer replaced. Undoing the edit undoes that."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...soilclass_core.gis.layer import FID
from ...soilclass_core.site.records import Stratum
from ...soilclass_core.site.schema import columns
from ..notices import notices
from .table import Cells, RowChange, Table

_NOT_LOGGED = {FID, *(column.name for column in columns(Stratum) if column.result)}


class DerivedStrata:
    def __init__(self, strata: Table) -> None:
        self._strata = strata
        self._as_derived: dict[int, dict[str, Any]] = {}

    def follow(self, changes: Sequence[RowChange]) -> None:
        for before, after in changes:
            if before and after:
                if before.get("derived"):
                    self._as_derived[before[FID]] = _logged(before)
                if after[FID] in self._as_derived:
                    self._strata.update(after, {"derived": _logged(after) == self._as_derived[after[FID]]})
        if any(before and before.get("derived") and not after for before, after in changes):
            notices.warn("A derived stratum comes back for as long as its samples are there: edit it, or them.")


def _logged(row: Cells) -> dict[str, Any]:
    """What a logger could have written, other than the borehole, whose renaming changes nothing."""
    kept = row.keys() - _NOT_LOGGED - {"borehole_id"}
    return {name: row[name] for name in kept if row[name] not in (None, "")}
