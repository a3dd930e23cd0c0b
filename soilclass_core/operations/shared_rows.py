"""A long table's rows, shared between this process and a second one."""

from __future__ import annotations

import multiprocessing
import signal
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

from ..classify.table import Options, Results, result_rows
from ..read.specimens import read_specimens
from ..read.table import Table

# The first process also writes every row, so it takes the smaller share. It writes the second's first batch while
# that one works out its last.
OWN_SHARE, FIRST_BATCH = 0.4, 0.45


def shared_results(table: Table, options: Options) -> Iterator[Results]:
    """The results for each row. If the second process cannot start, or fails, this one does its part too."""
    start = int(len(table.rows) * OWN_SHARE)
    own = result_rows(read_specimens(table), options)
    receiver, sender = multiprocessing.Pipe(duplex=False)
    other = multiprocessing.Process(target=_the_rest, args=(table, options, start, receiver, sender), daemon=True)
    with suppress(OSError):
        other.start()
    sender.close()
    try:
        yield from islice(own, start)
        received = 0
        with suppress(EOFError, OSError):
            while start + received < len(table.rows):
                batch = receiver.recv()
                received += len(batch)
                yield from batch
        if start + received < len(table.rows):
            yield from islice(own, received, None)
    finally:
        if other.pid:
            other.terminate()
            other.join()
        receiver.close()


def _the_rest(table: Table, options: Options, start: int, receiver: Any, sender: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process answers Ctrl-C, and ends this one
    receiver.close()  # so that sending fails, and does not wait, if the first has gone
    with suppress(Exception):  # the first process meets the same fault, and reports it
        # Its own rows go first. The others stay, since the decimal mark and such are judged from whole columns.
        rows, numbers = ([*each[start:], *each[:start]] for each in (table.rows, table.row_numbers))
        specimens = read_specimens(replace(table, rows=rows, row_numbers=numbers))
        results = result_rows(islice(specimens, len(rows) - start), options)
        sender.send(list(islice(results, int(len(rows) * FIRST_BATCH))))
        sender.send(list(results))
