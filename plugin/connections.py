"""Qt connections that are undone together."""

from __future__ import annotations

from typing import Any, Callable

from qgis.PyQt.QtCore import QObject


class Connections:
    def __init__(self) -> None:
        self._made: list[Any] = []

    def add(self, signal: Any, slot: Callable[..., object]) -> None:
        self._made.append(signal.connect(slot))

    def clear(self) -> None:
        """Safe even where a sender has been deleted."""
        while self._made:
            QObject.disconnect(self._made.pop())
