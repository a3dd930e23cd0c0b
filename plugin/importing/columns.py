"""A table's columns with their first values, and a choice of what each is read as."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from html import escape
from itertools import islice
from typing import Any

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QAbstractItemView, QComboBox, QHeaderView, QTableWidget, QTableWidgetItem

from ...soilclass_core.read.files.grid import Table, cell_text
from ...soilclass_core.read.tables.headers import FACTORS, US_SIEVES
from ...soilclass_core.read.tables.mapping import IGNORE, KEEP, SKIP
from ...soilclass_core.read.tables.plan import LAYER_ROLES, LAYERS, Plan, Target, guests
from ...soilclass_core.read.tables.vocabulary import COLUMNS, SIEVE_MEASURES
from ...soilclass_core.site.schema import SITE_UNIT, Column

HEADER, TARGET, UNIT, VALUES = range(4)
_LENGTHS = ("ft", "m", "in", "cm", "mm")
_SIEVES = (75, 63, 37.5, 25, 20, 19, 12.5, 9.5, *(US_SIEVES[n] for n in (4, 10, 20, 40, 60, 100, 140, 200, 230)), 0.002)
_MEASURES = dict(zip(SIEVE_MEASURES, ("Passing", "Retained on", "Cumulative retained on", "Mass retained on")))
_UNMAPPED = {KEEP: "(keep as a column of my own)", IGNORE: "(leave out)"}


class Choice(QComboBox):
    """A drop-down that the mouse wheel scrolls past: a column must not change its meaning by accident."""

    def __init__(self, choices: Iterable[tuple[str, str]], chosen: str) -> None:
        super().__init__()
        for value, label in choices:
            self.addItem(label, value)
        self.setCurrentIndex(max(0, self.findData(chosen)))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setStyleSheet("combobox-popup: 0")
        self.setMaxVisibleItems(20)

    def wheelEvent(self, event: Any) -> None:
        event.ignore()


class ColumnsView(QTableWidget):
    mapped = pyqtSignal(str, str)  # a header, and its target as a mapping file has it

    def __init__(self) -> None:
        super().__init__(0, 4)
        self.setHorizontalHeaderLabels(["Column", "Read as", "Unit", "First values"])
        self.verticalHeader().hide()
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setWordWrap(False)
        self.horizontalHeader().setSectionResizeMode(VALUES, QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        for column, characters in ((HEADER, 18), (TARGET, 28), (UNIT, 12)):
            self.setColumnWidth(column, characters * self.fontMetrics().averageCharWidth())
        widest = Choice(_UNMAPPED.items(), KEEP)
        widest.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setColumnWidth(TARGET, max(self.columnWidth(TARGET), widest.sizeHint().width() + 4))

    def show_table(self, table: Table, plan: Plan) -> None:
        scrolled = self.verticalScrollBar().value()
        self.setRowCount(0)
        self.setRowCount(len(table.headers))
        for index, header in enumerate(table.headers):
            written = (text for row in table.rows[:2000] if (text := cell_text(row[index])))
            values = "  |  ".join(" ".join(text.split())[:60] for text in islice(written, 6))
            self.setItem(index, HEADER, QTableWidgetItem(header))
            self.setItem(index, VALUES, QTableWidgetItem(values))
            if plan.kind != SKIP and header:
                self._offer(index, header, plan)
        self.verticalScrollBar().setValue(scrolled)

    def _offer(self, index: int, header: str, plan: Plan) -> None:
        target = plan.targets.get(index) or plan.layers.targets.get(index)
        chosen = target.written(plan.kind) if target else IGNORE if index in plan.ignored else KEEP
        choices = dict(_UNMAPPED)
        choices.update({each.written(plan.kind): _label(each, plan.kind) for each in _targets(plan.kind, target)})
        box = Choice(choices.items(), chosen)
        box.activated.connect(lambda: self.mapped.emit(header, box.currentData()))
        reason = plan.layers.reason if index in plan.layers.targets else plan.reasons.get(index)
        box.setToolTip(escape(reason) if target and reason else "")
        self.setCellWidget(index, TARGET, box)
        if target and (units := _units(target)):
            unit_box = Choice([("", "not stated"), *((unit, unit) for unit in units)], target.unit or "")
            unit_box.activated.connect(partial(self._unit_chosen, header, chosen, unit_box))
            self.setCellWidget(index, UNIT, unit_box)

    def _unit_chosen(self, header: str, target: str, box: QComboBox) -> None:
        self.mapped.emit(header, f"{target} ({box.currentData()})" if box.currentData() else target)


def _targets(kind: str, present: Target | None) -> list[Target]:
    found = []
    for table in (kind, *guests(kind)):
        found += [Target(table, name) for name in COLUMNS[table] if table == kind or name != "borehole_id"]
        if table == "samples":
            found += [Target(table, f"{measure}_{size:g}") for measure in _MEASURES for size in _SIEVES]
    if kind == "boreholes":
        found += [Target(LAYERS, role) for role in LAYER_ROLES]
    return [*found, present] if present else found


def _label(target: Target, kind: str) -> str:
    if target.table == LAYERS:
        return f"Layer: {_column(target).label if target.name != 'log' else 'All, with their depths'}"
    sieve = target.sieve
    label = f"{_MEASURES[sieve[0]]} {sieve[1]:g} mm" if sieve else COLUMNS[target.table][target.name].label
    return label if target.table == kind else f"{target.table[:-1].capitalize()}: {label}"


def _column(target: Target) -> Column:
    if target.table == LAYERS:
        return COLUMNS["strata"]["base" if target.name == "log" else target.name]
    return COLUMNS[target.table][target.name]


def _units(target: Target) -> tuple[str, ...]:
    stored = "" if target.sieve else _column(target).unit
    if target.name == "recovery":
        return ("%", *_LENGTHS)
    return _LENGTHS if stored == SITE_UNIT else tuple(FACTORS.get(stored, ()))
