"""What a trial import made of its tables: their kinds and columns, which the user may correct, and its account."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from html import escape

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QHeaderView, QSplitter, QTextBrowser, QTreeWidget, QTreeWidgetItem

from ...soilclass_core.read.files.grid import Table
from ...soilclass_core.read.tables.mapping import IGNORE, KEEP, SKIP, ImportMapping, TableMapping
from ...soilclass_core.read.tables.plan import LAYERS, Plan
from ...soilclass_core.read.tables.vocabulary import RECORDS
from .columns import Choice, ColumnsView
from .options import in_dialog_words
from .preview import Preview

_KINDS = {**{table: table.capitalize() for table in RECORDS}, SKIP: "(leave out)"}
_START = "Add CSV, Excel, gINT, AGS, DIGGS or GIS files, or layers. Nothing is written until you import."


class RecognisedView(QSplitter):
    corrected = pyqtSignal()  # `mapping` has changed

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self.mapping = ImportMapping()
        self._planned: list[tuple[Table, Plan]] = []
        self.tables = QTreeWidget()
        self.tables.setHeaderLabels(["Table", "Rows", "Read as"])
        self.tables.setRootIsDecorated(False)
        self.tables.header().setStretchLastSection(False)
        self.tables.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.tables.setColumnWidth(1, 8 * self.fontMetrics().averageCharWidth())
        self.tables.setColumnWidth(2, 16 * self.fontMetrics().averageCharWidth())
        self.tables.currentItemChanged.connect(self._show_columns)
        self.columns = ColumnsView()
        self.columns.mapped.connect(self._map_column)
        self.account = QTextBrowser()
        for widget in (self.tables, self.columns, self.account):
            self.addWidget(widget)
        self.setSizes([150, 330, 170])

    def show_preview(self, found: Preview, *, updating: bool) -> None:
        shown = self._current()
        self._planned = found.tables
        self.tables.blockSignals(True)
        self.tables.clear()
        for table, plan in found.tables:
            item = QTreeWidgetItem(self.tables, [table.title, f"{len(table.rows):,}"])
            kind = Choice(_KINDS.items(), plan.kind)
            kind.activated.connect(partial(self._map_kind, table, kind))
            self.tables.setItemWidget(item, 2, kind)
            if self.tables.currentItem() is None or (shown and shown[0].title == table.title):
                self.tables.setCurrentItem(item)
        self.tables.blockSignals(False)
        for view in (self.tables, self.columns):
            view.setVisible(bool(found.tables) or found.report is None)
        self._show_columns()
        if report := found.report:
            details = [f"Warning: {warning}" for warning in report.warnings]
            details += [*report.changes, *replace(report, changes=()).lines] if updating else report.lines
            self.say(f"Ready: {report.summary}", details)
        else:
            self.say(found.error or _START, failed=bool(found.error))

    def say(self, headline: str, details: Iterable[str] = (), *, failed: bool = False) -> None:
        colour = ' style="color: #c62828"' if failed else ""
        lines = "<br>".join(escape(in_dialog_words(line)) for line in details)
        self.account.setHtml(f"<p{colour}><b>{escape(in_dialog_words(headline))}</b></p><p>{lines}</p>")

    def _current(self) -> tuple[Table, Plan] | None:
        index = self.tables.indexOfTopLevelItem(self.tables.currentItem())
        return self._planned[index] if index >= 0 else None

    def _show_columns(self) -> None:
        if current := self._current():
            self.columns.show_table(*current)
        else:
            self.columns.setRowCount(0)

    def _map_kind(self, table: Table, box: Choice) -> None:
        """The columns that were chosen for another kind of table no longer hold."""
        self._correct(table, TableMapping(box.currentData(), self.mapping.of(table).header_row))

    def _map_column(self, header: str, target: str) -> None:
        table, plan = self._planned[self.tables.indexOfTopLevelItem(self.tables.currentItem())]
        own = self.mapping.of(table)
        name = target.partition(" (")[0]
        for_many = name in (KEEP, IGNORE) or name.startswith(f"{LAYERS}.")
        columns = {h: t for h, t in own.columns.items() if for_many or t.partition(" (")[0] != name}
        self._correct(table, replace(own, kind=plan.kind, columns={**columns, header: target}))

    def _correct(self, table: Table, own: TableMapping) -> None:
        self.mapping = self.mapping.with_table(table, own)
        self.corrected.emit()
