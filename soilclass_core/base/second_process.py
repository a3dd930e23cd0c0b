"""Long work, shared with a second process. It is for the command line: QGIS and users' scripts must not be copied."""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing, suppress
from itertools import islice
from typing import Any, TypeVar

from .feedback import Feedback

S = TypeVar("S")
T = TypeVar("T")

SHARED_ITEMS = 2000  # fewer are done before a second process has paid for itself
_OWN_SHARE = 0.55  # the second process also has to pack its results
_FORKS = sys.platform == "linux"  # elsewhere a new process must be sent everything that it works on


def has_second_core() -> bool:
    return (os.cpu_count() or 1) > 1


def mapped(work: Callable[[S], T], items: Sequence[S], feedback: Feedback, *, share: bool = False) -> list[T]:
    """`work` on each item, in order. If it may `share`, the work must change nothing, and its results must pickle."""
    if not (share and _FORKS and len(items) >= SHARED_ITEMS and has_second_core()):
        return list(map(work, feedback.each(items)))
    start = int(len(items) * _OWN_SHARE)
    with closing(shared(map(work, items), len(items), start, lambda: [list(map(work, items[start:]))])) as results:
        return [next(results) for _ in feedback.each(items)]


def shared(own: Iterator[T], count: int, start: int, rest: Callable[[], Iterable[list[T]]]) -> Generator[T, None, None]:
    """The `count` results of `own`. A second process works out the `rest`, from `start` on, in batches.

    If it cannot start, or fails, this one does its part too.
    """
    import multiprocessing  # slow to load

    context: Any = multiprocessing.get_context("fork" if _FORKS else None)
    receiver, sender = context.Pipe(duplex=False)
    other = context.Process(target=_send, args=(rest, receiver, sender), daemon=True)
    with suppress(OSError):
        other.start()
    sender.close()
    try:
        yield from islice(own, start)
        received = 0
        with suppress(EOFError, OSError):
            while start + received < count:
                batch = receiver.recv()
                received += len(batch)
                yield from batch
        if start + received < count:
            yield from islice(own, received, None)
    finally:
        if other.pid:
            other.terminate()
            other.join()
        receiver.close()


def _send(batches: Callable[[], Iterable[object]], receiver: Any, sender: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process answers Ctrl-C, and ends this one
    receiver.close()  # so that sending fails, and does not wait, if the first has gone
    with suppress(Exception):  # the first process meets the same fault, and reports it
        for batch in batches():
            sender.send(batch)
