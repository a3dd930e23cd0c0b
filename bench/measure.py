"""Timing whole processes, and printing a figure beside its target."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

SOILCLASS = Path(sys.executable).with_name("soilclass")


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # peak resident memory


def process(*command: object) -> Cost:
    # A child starts with its parent's peak memory, so a small interpreter starts it and reads the figure.
    starter = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    with tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        done = subprocess.run(
            [sys.executable, "-S", "-c", starter, *map(str, command)],
            stdout=subprocess.PIPE,
            stderr=errors,
            env={**os.environ, "QT_QPA_PLATFORM": "offscreen"},
            check=False,
        )
        seconds = time.perf_counter() - start
        if done.returncode:
            errors.seek(0)
            raise SystemExit(errors.read()[-3000:])
    return Cost(seconds, int(done.stdout) / 1024)


def quickest(*commands: Sequence[object]) -> list[Cost]:
    """Each one's best of three runs, taken in turn, since a shared machine can halve its speed for minutes."""
    rounds = [[process(*command) for command in commands] for _ in range(3)]
    return [min(costs) for costs in zip(*rounds)]


def show(what: str, value: float, unit: str, *, under: float | None = None, at_least: float | None = None) -> None:
    verdict = ""
    if under is not None:
        verdict = f"target under {under:g}: {'met' if value < under else 'MISSED'}"
    elif at_least is not None:
        verdict = f"target {at_least:g} or more: {'met' if value >= at_least else 'MISSED'}"
    print(f"  {what:<62}{value:>10,.{0 if value >= 100 else 2}f} {unit:<9}{verdict}", flush=True)
