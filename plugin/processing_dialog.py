"""Opening and closing an algorithm's dialog, on every QGIS from 3.22 to 4.2.

Up to 4.0 it is a dialog. From 4.2 it is a widget inside a dialog or a dock: `show` and `close` then reach only the
widget, while `showWidget` and `reject` reach its container. Its class has other names too, so none is imported.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from qgis.core import QgsProcessingAlgorithm
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QSize

_open: list[Any] = []  # they live only as long as Python holds them


def open_algorithm(algorithm: QgsProcessingAlgorithm | str, parameters: Mapping[str, Any]) -> Any:
    """Gives the dialog or widget, which has `algorithmFinished` either way."""
    import processing  # a plugin itself, which QGIS may load after this one

    dialog = processing.createAlgorithmDialog(algorithm, dict(parameters))
    _open[:] = [*(each for each in _open if not sip.isdeleted(each)), dialog]
    show_algorithm(dialog)
    return dialog


def show_algorithm(dialog: Any) -> None:
    dialog.show()
    if dialog.isWindow():  # QGIS's first size hides the ends of the labels, and the buttons beside the boxes
        room = dialog.screen().availableSize() * 0.9
        dialog.resize(dialog.size().expandedTo(QSize(1000, 800).boundedTo(room)))
    if hasattr(dialog, "showWidget"):
        dialog.showWidget()


def close_algorithm(dialog: Any) -> None:
    if sip.isdeleted(dialog):
        return
    if not dialog.isWindow():
        dialog.reject()
    dialog.close()


def close_algorithms() -> None:
    while _open:
        close_algorithm(_open.pop())
