"""Making millions of records without paying to have them searched for cycles."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Our records hold no cycles, and looking for some takes a fifth of a large job's time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if not gc.get_freeze_count():  # counts what was made as old, or it would all be searched at once
            gc.freeze()
            gc.unfreeze()
        if was_on:
            gc.enable()


def left_to_the_end(records: object) -> None:
    """Spare a command that is about to end from freeing them one by one. They wait for the collector instead."""
    cycle = [records]
    cycle.append(cycle)
