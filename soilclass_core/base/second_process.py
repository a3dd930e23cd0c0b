"""Long work, shared with a second process. It is for the command line: QGIS and users' scripts must not be copied.

Shared work changes nothing, so if the second process cannot start, or fails, the first does its part too.
"""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from .feedback import Feedback

S = TypeVar("S")
T = TypeVar("T")

LARGE_SITE = 15_000_000  # bytes, or about 2,000 borings: a smaller one is done before sharing has paid for itself
_OWN_SHARE = 0.53  # the second process also has to pack its results
_FORKS = sys.platform == "linux"  # elsewhere a new process must be sent everything that it works on


def has_second_core() -> bool:
    return (os.cpu_count() or 1) > 1


def worth_sharing(site: Path) -> bool:
    """Whether work on this site file should `share`."""
    return _FORKS and has_second_core() and site.is_file() and site.stat().st_size >= LARGE_SITE


def mapped(work: Callable[[S], T], items: Sequence[S], feedback: Feedback, *, share: bool = False) -> list[T]:
    """`work` on each item, in order."""
    start = int(len(items) * _OWN_SHARE) if share else len(items)
    with beside(lambda: list(map(work, items[start:])), share=share) as rest:
        return [*map(work, feedback.each(items[:start])), *rest()]


@contextmanager
def beside(work: Callable[[], T], *, share: bool) -> Iterator[Callable[[], T]]:
    """Gives a function to call, once, for the result. With `share`, the work goes on in the meantime."""
    if not share:
        yield work
        return
    with second_process(lambda: [work()]) as results:
        yield lambda: next(results, None) or work()


@contextmanager
def second_process(work: Callable[[], Iterable[T]]) -> Iterator[Iterator[T]]:
    """What `work` yields in another process, as far as it gets."""
    import multiprocessing  # slow to load

    context: Any = multiprocessing.get_context("fork" if _FORKS else None)
    receiver, sender = context.Pipe(duplex=False)
    other = context.Process(target=_send, args=(work, receiver, sender), daemon=True)
    with suppress(OSError):
        other.start()
    sender.close()
    try:
        yield _received(receiver)
    finally:
        if other.pid:
            other.terminate()
            other.join()
        receiver.close()


def _send(work: Callable[[], Iterable[object]], receiver: Any, sender: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process answers Ctrl-C, and ends this one
    receiver.close()  # so that sending fails, and does not wait, if the first has gone
    with suppress(Exception):  # the first process meets the same fault, and reports it
        for result in work():
            sender.send(result)


def _received(receiver: Any) -> Iterator[Any]:
    with suppress(EOFError, OSError):
        while True:
            yield receiver.recv()
