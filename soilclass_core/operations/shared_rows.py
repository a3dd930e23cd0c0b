"""A long table's rows, shared between this process and a second one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

from ..base.second_process import second_process
from ..classify.table import Options, Results, result_rows
from ..read.specimens import read_specimens
from ..read.table import Table

# The first process also writes every row, so it takes the smaller share. It writes the second's first batch while
# that one works out its last.
OWN_SHARE, FIRST_BATCH = 0.4, 0.45


def shared_results(table: Table, options: Options) -> Iterator[Results]:
    start = int(len(table.rows) * OWN_SHARE)
    own = result_rows(read_specimens(table), options)
    with second_process(partial(_the_rest, table, options, start)) as batches:
        yield from islice(own, start)
        received = 0
        for batch in batches:
            received += len(batch)
            yield from batch
        if start + received < len(table.rows):
            yield from islice(own, received, None)


def _the_rest(table: Table, options: Options, start: int) -> Iterator[list[Results]]:
    # Its own rows go first. The others stay, since the decimal mark and such are judged from whole columns.
    rows, numbers = ([*each[start:], *each[:start]] for each in (table.rows, table.row_numbers))
    specimens = read_specimens(replace(table, rows=rows, row_numbers=numbers))
    results = result_rows(islice(specimens, len(rows) - start), options)
    yield list(islice(results, int(len(rows) * FIRST_BATCH)))
    yield list(results)
