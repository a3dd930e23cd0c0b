"""A long table's rows, shared between this process and a second one."""

from __future__ import annotations

import multiprocessing
import signal
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from ..classify.table import Options, Results, result_rows
from ..read.specimens import read_specimens
from ..read.table import Table


def shared_results(table: Table, options: Options) -> Iterator[Results]:
    """The results for each row. If the second process cannot start, or fails, this one does its half too."""
    half = len(table.rows) // 2
    own = result_rows(read_specimens(table), options)
    receiver, sender = multiprocessing.Pipe(duplex=False)
    other = multiprocessing.Process(target=_second_half, args=(table, options, half, receiver, sender), daemon=True)
    with suppress(OSError):
        other.start()
    sender.close()
    try:
        yield from islice(own, half)
        try:
            rest = receiver.recv()
        except (EOFError, OSError):
            rest = own
        yield from rest
    finally:
        if other.pid:
            other.terminate()
            other.join()
        receiver.close()


def _second_half(table: Table, options: Options, start: int, receiver: Any, sender: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process answers Ctrl-C, and ends this one
    receiver.close()  # so that sending fails, and does not wait, if the first has gone
    with suppress(Exception):  # the first process meets the same fault, and reports it
        sender.send(list(result_rows(islice(read_specimens(table), start, None), options)))
