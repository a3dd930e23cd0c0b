"""The tables of one import, read together into batches."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Union

from ...base.feedback import Feedback
from ...gis.backend import Backend
from ..batch import Batch
from ..files.grid import Table
from ..files.limits import MAX_READINGS, MAX_RECORDS, MAX_VALUES, check_limit
from .layer_rows import layers_table
from .mapping import ImportMapping
from .plan import Plan
from .rows import table_batch
from .together import plan_tables, refuse_toss_ups
from .vocabulary import QUANTITIES

Opened = Union[Table, Batch]  # a table waits for the mapping; AGS and DIGGS need none


def read_batches(
    sources: Iterable[Opened], mapping: ImportMapping, backend: Backend, feedback: Feedback
) -> list[Batch]:
    geographic = backend.crs(mapping.crs).metres is None if mapping.crs else None
    sources = list(sources)
    planned = plan_tables(sources, mapping, backend)
    refuse_toss_ups(planned, mapping)
    _check_amount(planned)
    plans = (plan for _, plan in planned)
    batches, layers = [], []
    for source in feedback.each(sources, 0.3, 0.5):
        if not isinstance(source, Table):
            batches.append(_afresh(source))
            continue
        table, plan = replace(source, decimal=mapping.decimal or source.decimal), next(plans)
        batches.append(table_batch(table, plan, mapping, geographic=geographic))
        if plan.layers.targets:
            layers.append(table_batch(*layers_table(table, plan, batches[-1]), mapping))
    used = {mapping.name_for(table) for table, _ in planned}
    for name in mapping.tables:
        if name not in used and batches:
            batches[0].warnings.append(f"the mapping is about a table {name!r}, and there is none of that name")
    for source, batch in zip(sources, batches):
        if isinstance(source, Table) and (own := mapping.tables.get(mapping.name_for(source) or "")):
            lost = [
                name
                for name in own.columns
                if not any(replace(own, columns={name: "-"}).target(h) for h in source.headers)
            ]
            batch.warnings += [f"{source.title}: has no column {name!r}, which the mapping names" for name in lost]
    return batches + layers


def _check_amount(planned: Sequence[tuple[Table, Plan]]) -> None:
    records = values = 0.0
    cells = sum(len(table.rows) * len(table.headers) for table, _ in planned)
    for table, plan in planned:
        results = max(
            1, sum(t.sieve is not None or t.name in QUANTITIES.get(t.table, ()) for t in plan.targets.values())
        )
        if plan.kind == "readings":
            records += len(table.rows) * results * MAX_RECORDS / MAX_READINGS
        else:
            records += len(table.rows) * (1 + (results - 1) * MAX_RECORDS / MAX_READINGS)
        # What an export holds came in under this limit, or is a result and is not read.
        if not plan.exported and cells > MAX_VALUES:
            filled = sum(len(row) - row.count("") - row.count(None) for row in table.rows)
            values += filled * (MAX_RECORDS / MAX_READINGS if plan.kind == "readings" else 1)
        what = "rows" if plan.kind != "readings" else "readings"
        name = table.title if len(planned) == 1 else f"{table.title}, with the tables before it"
        scale = MAX_READINGS / MAX_RECORDS if what == "readings" else 1
        check_limit(name, int(records * scale), int(MAX_RECORDS * scale), what)
        check_limit(name, int(values), MAX_VALUES, "filled cells")


def _afresh(batch: Batch) -> Batch:
    """A copy for an assembly to use up, so that a preview can be made again."""
    tallies = {tally: replace(tally, left_out=list(tally.left_out)) for tally in batch.tallies}
    entries = [entry._replace(tally=tallies.get(entry.tally, entry.tally)) for entry in batch.entries]
    return replace(batch, entries=entries, tallies=list(tallies.values()), warnings=list(batch.warnings))
