"""What the readers of each kind of row share: the table, its plan, its account and its batch."""

from __future__ import annotations

from typing import Any

from ...site.records import GradingPoint
from ..batch import Batch, Entry, Tally
from ..files.grid import Table
from ..report import Notices
from .borehole_ids import TableRow
from .mapping import ImportMapping
from .plan import Plan
from .values import TableValues, Values


class RowReader:
    def __init__(self, table: Table, plan: Plan, tally: Tally, mapping: ImportMapping) -> None:
        self.table, self.plan, self.tally, self.mapping = table, plan, tally, mapping
        self.side = Tally(table.file, table.name)  # for the records that a row gives besides its own
        self.notices = Notices()
        self.reading = TableValues(table, plan, mapping.units, mapping.dates)
        self.reading.refuse_ambiguous_numbers()
        self.batch = Batch(table.file, self.reading.unit, tallies=[tally], has_lengths=self.reading.has_lengths)

    def warn(self, message: str) -> None:
        self.batch.warnings.append(f"{self.table.title}: {message}")

    def finished(self, row: TableRow, table: str) -> Values:
        """The row's values for a table, with the text of every cell that could not be read."""
        values, extra = row.values[table], row.extra if table == self.plan.kind else {}
        for problem in row.problems:
            if problem.table != table:
                continue
            if problem.name == "increments":
                self.notices.add(self.tally, row.number, str(problem), problem.name)
                continue
            if "--dates" in problem.reason:
                values[problem.name], where = problem.text, "it is kept as written"
            else:
                name = f"{problem.name}_text"
                extra, where = {**extra, name: problem.text}, f"it is kept in {name}"
            self.notices.add(self.tally, row.number, f"{problem}; {where}", f"{problem.header} {problem.reason}")
        values["borehole_id"] = row.hole
        if extra:
            values["extra"] = extra
        return values

    def add(
        self,
        row: TableRow,
        record: Any,
        tally: Tally,
        *,
        joins: bool = False,
        curve: tuple[GradingPoint, ...] = (),
        levels: bool = False,
        more_rows: tuple[int, ...] = (),
    ) -> None:
        self.batch.entries.append(Entry(record, tally, row.number, joins, curve, row.scope, levels, more_rows))
