"""How much memory a job may use, and making millions of records without having them searched for cycles."""

from __future__ import annotations

import ctypes
import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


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


def usable_bytes() -> int:
    """The machine's memory, or the limit of the process or its container if that is less."""
    if sys.platform == "win32":
        status = (ctypes.c_uint64 * 8)(64)  # MEMORYSTATUSEX: its own size comes first, and the physical memory second
        return status[1] if ctypes.windll.kernel32.GlobalMemoryStatusEx(status) else 0
    import resource

    sizes = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    if (limit := resource.getrlimit(resource.RLIMIT_AS)[0]) != resource.RLIM_INFINITY:
        sizes.append(limit)
    for file in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):  # it says "max" where there is no limit
            sizes.append(int(Path(file).read_text(encoding="ascii")))
    return min(sizes)
