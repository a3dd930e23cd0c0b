"""What the plugin tells the user in passing. The main window shows it in the message bar, and QGIS's log keeps it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from html import escape
from pathlib import Path
from typing import Any, Callable

from qgis.core import Qgis, QgsMessageLog
from qgis.PyQt.QtCore import QObject, QUrl, pyqtSignal
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QPushButton


class _Notices(QObject):
    posted = pyqtSignal(str, object)  # a warning, and what each button does
    told = pyqtSignal(str)
    site_written = pyqtSignal(str)  # an algorithm has made or changed this site file
    file_written = pyqtSignal(str)  # a document that the user may want to open
    layout_made = pyqtSignal(object)
    edit_asked = pyqtSignal(object, str, object)  # for the boring editor: a site, a table, and a row's feature id

    def warn(self, text: str, buttons: Mapping[str, Callable[[], object]] | None = None) -> None:
        QgsMessageLog.logMessage(text, "Soilclass", Qgis.MessageLevel.Warning, False)
        self.posted.emit(text, list((buttons or {}).items()))

    def tell(self, text: str) -> None:
        self.told.emit(text)


notices = _Notices()


def show_notice(
    bar: Any,
    text: str,
    buttons: Sequence[tuple[str, Callable[[], object]]] = (),
    level: Qgis.MessageLevel = Qgis.MessageLevel.Warning,
    seconds: int = 0,
) -> None:
    """Without `seconds` it stays until it is closed."""
    item = bar.createMessage("Soilclass", escape(text, quote=False))
    for label, act in buttons:
        button = QPushButton(label)
        button.clicked.connect(lambda _, act=act: (bar.popWidget(item), act()))
        item.layout().addWidget(button)
    bar.pushWidget(item, level, seconds)


def show_file(bar: Any, path: str) -> None:
    """In place of the last such message, which QGIS would show again, as if it were news, once this one has gone."""
    for item in bar.items():
        if item.title() == "Soilclass" and item.level() == Qgis.MessageLevel.Success:
            bar.popWidget(item)
    show = partial(QDesktopServices.openUrl, QUrl.fromLocalFile(path))
    show_notice(bar, f"Wrote {Path(path)}", [("Open", show)], Qgis.MessageLevel.Success, 20)
