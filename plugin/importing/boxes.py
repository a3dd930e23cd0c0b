"""Rows, columns and buttons, as the import dialog's parts lay them out."""

from __future__ import annotations

from qgis.PyQt.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget


def button(text: str) -> QPushButton:
    """One that Enter does not press."""
    made = QPushButton(text)
    made.setAutoDefault(False)
    return made


def row(*widgets: QWidget) -> QWidget:
    holder = QWidget()
    layout = QHBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget)
    return holder


def column(holder: QWidget, first: QWidget, *others: QWidget) -> QWidget:
    """The first takes the height that is to spare."""
    layout = QVBoxLayout(holder)
    if type(holder) is QWidget:
        layout.setContentsMargins(0, 0, 0, 0)
    layout.addWidget(first, 1)
    for widget in others:
        layout.addWidget(widget)
    return holder
