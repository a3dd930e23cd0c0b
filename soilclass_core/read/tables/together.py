"""The plans of an import's tables, each made in the light of the others."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from operator import itemgetter

from ...gis.backend import Backend
from ...gis.layer import Crs
from ...site.records import Borehole, Stratum
from ..batch import Batch
from ..files.grid import Table, cell_text
from ..names import loose
from .id_column import Key, may_be_key, shared_key
from .mapping import SKIP, ImportMapping, TossUp
from .matches import Matches
from .plan import Layers, Plan
from .position_columns import is_degrees, is_grid
from .recognition import recognised
from .structure import BY_ELIMINATION, Surroundings
from .unnamed_holes import holes_in_sample_ids, name_only_hole

_MARGIN = 1.0  # degrees around the area of a CRS


@dataclass
class _Planned:
    table: Table
    plan: Plan
    matches: Matches | None

    def texts(self, name: str) -> list[str]:
        index = self.plan.index(self.plan.kind, name)
        return [] if index is None else [cell_text(row[index]) for row in self.table.rows]

    @property
    def is_open(self) -> bool:
        """Whether other tables could change its plan."""
        return self.matches is not None and not self.plan.exported and self.plan.kind != "site"


def plan_tables(sources: Sequence[Table | Batch], mapping: ImportMapping, backend: Backend) -> list[tuple[Table, Plan]]:
    crs = backend.crs(mapping.crs) if mapping.crs else None
    around = Surroundings((), partial(_fits, crs, backend), crs.metres is None) if crs else Surroundings()
    found = [_Planned(t, *recognised(t, mapping.of(t), around)) for t in sources if isinstance(t, Table)]
    keys = _keys(found, [each for each in sources if isinstance(each, Batch)])
    for each in found:
        others = [key for key in keys if key.title != each.table.title]
        if others and each.is_open:
            _join(each, mapping, replace(around, keys=others))
    _keep_one_log(found, mapping, around)
    _name_holes(found, keys)
    if _has_strata(found, sources):  # beside a log, a list's "Depth to rock" is only a summary of it
        for each in found:
            if each.plan.layers.reason or each.plan.layers.warning:
                each.plan.layers = Layers()
    grounded = any("elevation" in each.plan.names("boreholes") for each in found)
    for each in found:
        levelled = "top_elevation" in each.plan.names("strata")
        each.plan.ground_at_top = not grounded and each.plan.kind == "strata" and levelled
        if crs is None and each.is_open:
            _mention_positions(each)
    return [(each.table, each.plan) for each in found]


def _has_strata(found: Sequence[_Planned], sources: Sequence[Table | Batch]) -> bool:
    entries = (entry for each in sources if isinstance(each, Batch) for entry in each.entries)
    return any(each.plan.kind == "strata" for each in found) or any(isinstance(e.record, Stratum) for e in entries)


def refuse_toss_ups(planned: Sequence[tuple[Table, Plan]], mapping: ImportMapping) -> None:
    doubtful = [(table, plan) for table, plan in planned if plan.doubt]
    for table, plan in doubtful:
        own = mapping.tables.get(mapping.name_for(table) or "") or replace(mapping.of(table), columns={})
        columns = {
            table.headers[index]: target.written(plan.kind) + (f" ({target.unit})" if target.unit else "")
            for index, target in sorted(plan.targets.items())
        }
        mapping = mapping.with_table(table, replace(own, kind=plan.kind, columns={**columns, **own.columns}))
    if doubtful:
        raise TossUp("; ".join(f"{table.title}: {plan.doubt}" for table, plan in doubtful[:3]), mapping)


def _fits(crs: Crs, backend: Backend, x: float, y: float) -> bool:
    longitude, latitude = (x, y) if crs.metres is None else backend.transform([(x, y)], crs.code, "EPSG:4326")[0]
    west, south, east, north = crs.area or (-180, -90, 180, 90)
    across = (east - west if east > west else east - west + 360) + 2 * _MARGIN
    return (longitude - west + _MARGIN) % 360 <= across and max(south - _MARGIN, -90) <= latitude <= min(
        north + _MARGIN, 90
    )


def _keys(found: Sequence[_Planned], batches: Sequence[Batch]) -> list[Key]:
    """Every column that tells the rows of a list of boreholes apart. Without a list, the ids that strata have."""
    keys = []
    for batch in batches:
        if ids := [entry.record.borehole_id for entry in batch.entries if isinstance(entry.record, Borehole)]:
            keys.append(Key(batch.file, "the boreholes", {loose(name): name for name in ids}, True, False))
    lists = [each for each in found if each.plan.kind == "boreholes"]
    for each in (
        lists or [each for each in found if each.plan.kind in ("strata", "samples") and not each.plan.doubt][:3]
    ):
        ids, own = each.texts("borehole_id"), each.plan.index(each.plan.kind, "borehole_id")
        for column in each.matches.columns if each.matches and ids else ():
            if column.index == own or (lists and column.index not in each.plan.targets and may_be_key(column)):
                pairs = dict.fromkeys(zip(map(itemgetter(column.index), each.table.rows), ids))
                written = [(loose(text), name) for cell, name in pairs if (text := cell_text(cell))]
                holes = dict(written)
                if column.index == own or len(holes) == len(set(written)):
                    keys.append(Key(each.table.title, column.header, holes, column.index == own, bool(lists)))
    return keys


def _join(each: _Planned, mapping: ImportMapping, around: Surroundings) -> None:
    """Plan again if the table's own id is no other table's, and turn a shared key into the boreholes' ids."""
    index = each.plan.index(each.plan.kind, "borehole_id")
    key = None if index is None or each.matches is None else shared_key(each.matches.columns[index], around.keys)
    if key is None or each.plan.doubt:
        each.plan, each.matches = recognised(each.table, mapping.of(each.table), around)
        hole = each.matches.structure.hole if each.matches else None
        key = hole.key if hole else None
    if key and not key.is_id and each.plan.kind not in (SKIP, "boreholes"):
        each.plan.holes = key.holes
        each.plan.decisions.append(f"its rows were joined to the boreholes of {key.title} through {key.header}")


def _keep_one_log(found: Sequence[_Planned], mapping: ImportMapping, around: Surroundings) -> None:
    """A hole has one column of strata. Of two tables of layers, the one that describes them is the log."""
    layered = [each for each in found if each.plan.kind == "strata" and each.matches and not each.plan.exported]
    if len(layered) < 2 or len({each.table.name or each.table.file for each in layered}) > 10:
        return
    log, *others = sorted(layered, key=_worth_as_log, reverse=True)
    tops = set(zip(log.texts("borehole_id"), log.texts("top")))
    for each in others:
        own = set(zip(each.texts("borehole_id"), each.texts("top")))
        shared = {hole for hole, _ in own} & {hole for hole, _ in tops}
        if mapping.of(each.table).kind or not shared or _worth_as_log(each)[:2] == _worth_as_log(log)[:2]:
            continue
        if not _worth_as_log(each)[0]:
            each.plan, each.matches = recognised(each.table, mapping.of(each.table), around, "samples")
        elif (not own <= tops or BY_ELIMINATION in each.plan.reasons.values()) and _is_overlaid(each, log, shared):
            each.plan = Plan(SKIP, reason=f"its layers overlap those of {log.table.title}, which are the strata")


def _worth_as_log(each: _Planned) -> tuple[bool, int, float]:
    index = each.plan.index("strata", "description")
    described = each.matches.columns[index] if each.matches and index is not None else None
    hint = each.matches.hint if each.matches else None
    worded = (
        0 if not described or each.plan.reasons.get(described.index) == BY_ELIMINATION else 1 + (described.soil > 0.3)
    )
    return hint != "samples", worded, described.length if described else 0


def _is_overlaid(one: _Planned, other: _Planned, holes: set[str]) -> bool:
    """Whether both tables start the same holes at the ground, so that one does not continue the other."""
    starts = [
        {hole for hole, top in zip(each.texts("borehole_id"), each.texts("top")) if top and not top.strip("0.,")}
        for each in (one, other)
    ]
    return bool(starts[0] & starts[1] & holes)


def _name_holes(found: Sequence[_Planned], keys: Sequence[Key]) -> None:
    known = {text: name for key in keys if key.is_id for text, name in key.holes.items()}
    listed = any(key.listed for key in keys)
    named = [each for each in found if each.plan.index(each.plan.kind, "borehole_id") is not None]
    sampled = {loose(text) for each in named for text in each.texts("sample_id")} if len(named) < len(found) else set()
    unnamed = []
    for each in found:
        if each.matches and each.is_open and each.plan.kind not in (SKIP, "boreholes"):
            holes_in_sample_ids(each.matches, each.plan, known if listed or len(found) > 1 else {}, sampled)
            if each.plan.index(each.plan.kind, "borehole_id") is None and not each.plan.holes:
                unnamed.append(each)
    alike = Counter((each.table.file, each.plan.kind) for each in unnamed)
    for each in unnamed:
        name_only_hole(each.table, each.plan, known, alone=alike[each.table.file, each.plan.kind] == 1)


def _mention_positions(each: _Planned) -> None:
    own = [c for c in each.matches.columns if c.index not in each.plan.targets] if each.matches else []
    if each.plan.kind in ("strata", "boreholes") and not each.plan.names("boreholes") & {"x", "longitude", "wkt"}:
        for test in (is_grid, is_degrees):
            if len(pair := [column.header for column in own if test(column)]) == 2 and each.table.points is None:
                each.plan.decisions.append(f"{' and '.join(pair)} may be positions: with --crs they are tried as such")
