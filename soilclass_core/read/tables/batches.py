"""The tables of one import, read together into batches."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Union

from ...base.feedback import Feedback
from ...gis.backend import Backend
from ..batch import Batch
from ..files.grid import Table
from .amount import check_amounts, table_amounts
from .layer_rows import layers_table
from .mapping import ImportMapping
from .rows import table_batch
from .together import plan_tables, refuse_toss_ups

Opened = Union[Table, Batch]  # a table waits for the mapping; AGS and DIGGS need none


def read_batches(
    sources: Iterable[Opened], mapping: ImportMapping, backend: Backend, feedback: Feedback
) -> list[Batch]:
    geographic = backend.crs(mapping.crs).metres is None if mapping.crs else None
    sources = list(sources)
    planned = plan_tables(sources, mapping, backend)
    refuse_toss_ups(planned, mapping)
    check_amounts(table_amounts(planned))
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


def _afresh(batch: Batch) -> Batch:
    """A copy for an assembly to use up, so that a preview can be made again."""
    tallies = {tally: replace(tally, left_out=list(tally.left_out)) for tally in batch.tallies}
    entries = [entry._replace(tally=tallies.get(entry.tally, entry.tally)) for entry in batch.entries]
    return replace(batch, entries=entries, tallies=list(tallies.values()), warnings=list(batch.warnings))
