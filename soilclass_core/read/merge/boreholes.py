"""Which borehole each row belongs to. Boreholes that only share an id are never merged."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...gis.layer import Crs
from ...site.records import Borehole
from ...site.source_records import SourceRow
from ..batch import Entry, Tally
from ..names import loose, unique, unnumbered
from .history import written_id
from .site_rows import SiteRows, difference
from .units_and_crs import position

_SAME_SPOT = 10.0  # metres, within which two records of one id are one borehole
_METRES_PER_DEGREE = 111_320


class _Known(NamedTuple):
    row: int  # among the site's rows
    scope: frozenset[str]
    file: str | None


def _scope(parts: Sequence[str | None]) -> frozenset[str]:
    return frozenset(loose(part) for part in parts if part)


def _agree(one: frozenset[str], other: frozenset[str]) -> bool:
    return one <= other or other <= one


class Holes:
    def __init__(self, site_rows: SiteRows, crs: Crs | None, renamed: Mapping[tuple[str, str], str | None]) -> None:
        """`renamed` is, by file and written id, what an earlier import's borehole is now called, if it is there."""
        self._site_rows, self._crs = site_rows, crs
        self._rows: list[Borehole] = site_rows.rows[Borehole.table]
        self._by_id: dict[str, list[_Known]] = defaultdict(list)  # by the id that the user wrote
        self._names = {loose(hole.borehole_id): row for row, hole in enumerate(self._rows)}
        self._declared: dict[tuple[str, str, frozenset[str]], int] = {}  # by file, id and scope
        self._asked: dict[tuple[str, str, Sequence[str]], int] = {}  # by file, id and scope as they were written
        self._renamed = renamed
        self._scopes: frozenset[str] = frozenset()  # every project and building
        for row, hole in enumerate(self._rows):
            parts = [part for part in (hole.project, hole.building) if part]
            written = unnumbered(hole.borehole_id).removeprefix("/".join([*parts, ""]))
            for name in {loose(written), loose(hole.borehole_id)}:
                self._by_id[name].append(_Known(row, _scope(parts), None))

    def declare(self, entries: Sequence[Entry], other_jobs: set[str]) -> None:
        """Take in the boreholes. `other_jobs` are the files that name another project than the stored site does."""
        scopes = defaultdict(set, {name: {known.scope for known in found} for name, found in self._by_id.items()})
        for entry in entries:
            scopes[loose(entry.record.borehole_id)].add(_scope(entry.scope))
        self._scopes = frozenset(part for found in scopes.values() for scope in found for part in scope)
        for entry in entries:
            name, scope = entry.record.borehole_id, _scope(entry.scope)
            alike = [known for known in self._by_id[loose(name)] if _agree(known.scope, scope)]
            near = [known for known in alike if self._distance(known.row, entry) <= _SAME_SPOT]
            if not near and entry.tally.file not in other_jobs:
                near = [known for known in alike if known.file is None]  # the stored position may be a corrected one
            if len({known.scope for known in near}) > 1 and not any(known.scope == scope for known in near):
                self._site_rows.leave_out(entry, self._ambiguous(name, near))
                continue
            if near:
                row = min(near, key=lambda known: (known.scope != scope, self._distance(known.row, entry))).row
                self._merge(row, entry)
            else:
                shared = any(not _agree(scope, other) for other in scopes[loose(name)])
                row = self._add(entry, "/".join([*entry.scope, name]) if shared else name, bool(alike))
            self._declared.setdefault((entry.tally.file, loose(name), scope), row)

    def find(self, entry: Entry) -> Borehole | str | None:
        """A row's borehole, or why it cannot be told which it is, or None when there is none."""
        written = entry.tally.file, entry.record.borehole_id, entry.scope
        if written in self._asked:
            return self._rows[self._asked[written]]
        name, scope = loose(entry.record.borehole_id), _scope(entry.scope)
        if self._renamed and (key := (entry.tally.file, written_id(entry))) in self._renamed:
            now = self._renamed[key]
            if now is None:
                return "its borehole was deleted in the site"
            if loose(now) in self._names:
                return self._rows[self._names[loose(now)]]
        row = self._declared.get((entry.tally.file, name, scope))
        if row is not None:
            self._asked[written] = row
            return self._rows[row]
        found = [known for known in self._by_id.get(name, ()) if _agree(known.scope, scope)]
        if len({known.scope for known in found}) > 1:
            exact = [known for known in found if known.scope == scope]
            return self._rows[exact[0].row] if exact else self._ambiguous(entry.record.borehole_id, found)
        if found:
            self._asked[written] = found[0].row
            return self._rows[found[0].row]
        others = self._by_id.get(name, [])
        if len(others) == 1 and others[0].file and not scope & self._scopes:
            # One table may give the project's name and another its number.
            why = f"no borehole is in {'/'.join(entry.scope)}, so its rows went to the boreholes with the same ids"
            self._site_rows.notices.about(entry, why)
            return self._rows[others[0].row]
        return self._rows[self._names[name]] if name in self._names and name not in self._by_id else None

    def with_site_ids(self, file: str, rows: Sequence[SourceRow]) -> list[SourceRow]:
        """A file's rows as they came, each under the id that the site has for its borehole."""
        names = {}
        for name in filter(None, {row.borehole_id for row in rows}):
            hole = self.find(Entry(Borehole(borehole_id=name), Tally(file, ""), 0))
            if isinstance(hole, Borehole) and hole.borehole_id != name:
                names[name] = hole.borehole_id
        return [row.updated(borehole_id=names[row.borehole_id]) if row.borehole_id in names else row for row in rows]

    def _ambiguous(self, name: str, found: Sequence[_Known]) -> str:
        names = " or ".join(self._rows[known.row].borehole_id for known in found[:4])
        return f"{name} may be {names}: add the project or building column"

    def _add(self, entry: Entry, name: str, clashes: bool) -> int:
        written = entry.record.borehole_id
        alike = self._by_id[loose(written)]
        name = unique(name, lambda each: loose(each) in self._names, max(2, len(alike)))
        if clashes:
            why = f"another {written} lies elsewhere, so this one is kept as {name}; other tables' rows go to the first"
            self._site_rows.notices.about(entry, why, "elsewhere")
        elif name != written:
            self._site_rows.notices.about(
                entry, f"{written} is in more than one project or building, and is kept as {name}", "scoped"
            )
        row = self._site_rows.add(entry.record.updated(borehole_id=name), entry)
        self._names[loose(name)] = row
        alike.append(_Known(row, _scope(entry.scope), entry.tally.file))
        return row

    def _merge(self, row: int, entry: Entry) -> None:
        hole = self._rows[row]
        moved = self._distance(row, entry)
        found = difference(hole, entry, ("x", "y") if position(hole) else ())
        if moved > 0.05:
            found.conflicts.append(f"its position is {moved:,.1f} m from the one here")
        if (
            not any(found)
            and (entry.tally.file, loose(hole.borehole_id), _scope(entry.scope)) in self._declared
            and entry.tally.kind
        ):
            self._site_rows.leave_out(entry, f"it repeats borehole {hole.borehole_id}")
        else:
            self._site_rows.merge(row, entry, found, f"borehole {hole.borehole_id}")

    def _distance(self, row: int, entry: Entry) -> float:
        """In metres, roughly; 0 when either has no position."""
        one, other = position(self._rows[row]), position(entry.record)
        if not (one and other and self._crs):
            return 0.0
        east, north = one[0] - other[0], one[1] - other[1]
        if self._crs.metres is None:
            return _METRES_PER_DEGREE * math.hypot(east * math.cos(math.radians(one[1])), north)
        return self._crs.metres * math.hypot(east, north)
