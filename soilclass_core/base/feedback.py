"""How a long job talks to whoever started it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")


class Feedback:
    """Collects warnings and ignores progress. The command line and QGIS each show them in their own way."""

    def __init__(self) -> None:
        self.warnings: list[str] = []

    def warn(self, message: str) -> None:
        self.warnings.append(message)

    def progress(self, fraction: float) -> None:
        """Hear that 0 to 1 of the job is done. Raises `Cancelled` when the user has asked to stop."""

    def each(self, items: Sequence[T], start: float = 0.0, end: float = 1.0) -> Iterator[T]:
        """Iterate, while progress runs from `start` to `end`."""
        step = max(1, len(items) // 500)
        for index, item in enumerate(items):
            if index % step == 0:
                self.progress(start + (end - start) * index / len(items))
            yield item

    def part(self, start: float, end: float) -> Feedback:
        """Feedback for one step of the job, whose own 0 to 1 is this one's `start` to `end`."""
        return _Part(self, start, end)


class _Part(Feedback):
    def __init__(self, whole: Feedback, start: float, end: float) -> None:
        self.warnings = whole.warnings
        self._whole, self._start, self._end = whole, start, end

    def warn(self, message: str) -> None:
        self._whole.warn(message)

    def progress(self, fraction: float) -> None:
        self._whole.progress(self._start + (self._end - self._start) * fraction)
