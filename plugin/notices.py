"""What the plugin tells the user in passing. The main window shows it in the message bar, and QGIS's log keeps it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Callable

from qgis.core import Qgis, QgsMessageLog
from qgis.PyQt.QtCore import QObject, pyqtSignal


class _Notices(QObject):
    posted = pyqtSignal(str, object)  # the text, and what each button does
    site_written = pyqtSignal(str)  # an algorithm has made or changed this site file
    file_written = pyqtSignal(str)  # a document that the user may want to open
    layout_made = pyqtSignal(object)

    def warn(self, text: str, buttons: Mapping[str, Callable[[], object]] | None = None) -> None:
        QgsMessageLog.logMessage(text, "Soilclass", Qgis.MessageLevel.Warning, False)
        self.posted.emit(text, list((buttons or {}).items()))


notices = _Notices()
