"""What no setting can make QGIS's own forms do, for as long as the plugin is loaded.

Their Cancel undoes the rows that were edited inside them, they take NP and the customary units, and they take a paste.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from qgis.core import QgsVectorLayer
from qgis.gui import QgsAttributeForm, QgsDualView
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QEvent, QObject, QTimer
from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import QApplication, QLabel, QLineEdit, QTabWidget, QWidget

from ...soilclass_core.read.tables.cells import Unreadable
from ...soilclass_core.render.forms.fields import YES
from ...soilclass_core.site.records import Borehole, Sample
from ..editing.table import Cells
from ..features import plain_row, plain_value
from ..notices import notices
from ..site_layers import SiteLayers
from ..sites import loaded_sites
from .clipboard import read_block
from .model import GridModel
from .notation import LIMITS, Notation
from .paste import has_headings
from .rows import BoringRows, Rows
from .tabs import AS_TEXT, BORINGS, TABS, Field, Tab

_HOSTS = ("QgsAttributeDialog", "QgsAttributeForm", "QgsDualView")
_LISTS = ("QgsAttributeTableView", "QgsFeatureListView")
_MET = "soilclass_met"  # a property of the widgets that have been seen to
_helpers: set[QObject] = set()  # Python would free them, since it does not hold the forms that own them


def follow_focus(_: QWidget | None, now: QWidget | None) -> None:
    """QGIS says nothing when it opens a form, but the form takes the focus."""
    hosts = [each for each in _lineage(now) if any(map(each.inherits, _HOSTS))]
    if hosts:
        _improve(hosts[-1])


def _improve(host: QWidget) -> None:
    if sip.isdeleted(host):
        return
    for widget in (host, *host.findChildren(QWidget)):
        if widget.inherits("QgsAttributeForm") and _first_meeting(widget):
            _improve_form(sip.cast(widget, QgsAttributeForm))
        elif any(map(widget.inherits, _LISTS)) and _first_meeting(widget):
            widget.installEventFilter(_held(_Paste(widget)))
        elif isinstance(widget, QTabWidget) and _first_meeting(widget):  # a tab's forms are made when it is shown
            widget.currentChanged.connect(lambda: QTimer.singleShot(0, lambda: _improve(host)))


def _improve_form(form: QgsAttributeForm) -> None:
    if not (found := _table_of(form.layer())):
        return
    site, tab = found
    dialog = form.parentWidget()
    if dialog and dialog.inherits("QgsAttributeDialog"):
        _held(_Cancel(dialog, site))
    rows = Rows(site, tab)
    for field in rows.fields.values():
        limit = tab.record is Sample and field.name in LIMITS
        if limit or rows.notation.customary(field.unit, field.name) != field.unit:
            for box in form.findChildren(QLineEdit, field.name):
                if _first_meeting(box):
                    _held(_ValueBox(form, box, field, rows.notation))


class _Cancel(QObject):
    """The rows in a form's tabs are saved to their layer key by key, so its Cancel would leave them changed."""

    def __init__(self, dialog: QWidget, site: SiteLayers) -> None:
        super().__init__(dialog)
        self._dialog, self._history = dialog, site.session.history
        self._start = self._history.stack.index()
        self._history.moved.connect(self._moved)
        dialog.rejected.connect(self._undo)

    def _moved(self) -> None:
        """What is done in another window meanwhile is not the form's to undo."""
        if not sip.isdeleted(self):
            index = self._history.stack.index()
            inside = self._dialog in _lineage(QApplication.activeWindow()) or QApplication.activeWindow() is None
            self._start = min(self._start, index) if inside else index

    def _undo(self) -> None:
        if self._history.stack.index() > self._start:
            self._history.stack.setIndex(self._start)
            self._history.drop_redo()


class _ValueBox(QLineEdit):
    """Stands in for QGIS's box, which takes only a number in the stored unit."""

    def __init__(self, form: QgsAttributeForm, box: QLineEdit, field: Field, notation: Notation) -> None:
        super().__init__(box.parentWidget(), objectName=f"{field.name}_typed")
        self._form, self._box, self._field, self._notation = form, box, field, notation
        self._before: Cells = {}
        self._problem = ""
        box.parentWidget().layout().replaceWidget(box, self)
        QWidget.setTabOrder(box, self)
        self.show()
        if box.hasFocus():
            self.setFocus()
        box.hide()
        alias = form.layer().attributeAlias(form.layer().fields().indexOf(field.name))
        for label in (each for each in form.findChildren(QLabel) if each.text() == alias):
            label.setText(f"{field.label} ({notation.customary(field.unit, field.name)})")
        self.textEdited.connect(self._typed)
        form.widgetValueChanged.connect(self._show_later)
        box.textChanged.connect(self._show_later)
        self._show()

    def focusInEvent(self, event: Any) -> None:
        self.setReadOnly(self._box.isReadOnly())
        self._before = self._row()
        super().focusInEvent(event)

    def focusOutEvent(self, event: Any) -> None:
        super().focusOutEvent(event)
        if self._problem:
            notices.warn(f"{self._field.label}: {self.text()!r} {self._problem}, so it was not entered.")
            self._write({self._field.name: self._before.get(self._field.name)})
            self._problem = ""
        self._show()

    def _typed(self, text: str) -> None:
        cells = self._notation.cells(self._field, self._before, text)
        self._problem = ""
        if cells.get(self._field.name + AS_TEXT):
            try:
                self._notation.value(self._field, self._before, text)
            except Unreadable as error:
                self._problem = str(error)
        else:
            self._write(cells)
        self.setStyleSheet("background: #ffb8b0; color: black" if self._problem else "")

    def _write(self, cells: Cells) -> None:
        for name, value in cells.items():
            self._form.changeAttribute(name, YES if value is True else value)

    def _row(self) -> Cells:
        row = plain_row(self._form.currentFormFeature())
        return {**row, "nonplastic": row.get("nonplastic") in (True, "true", YES)}

    def _show_later(self) -> None:
        QTimer.singleShot(0, self._show)

    def _show(self) -> None:
        if not sip.isdeleted(self) and not (self.hasFocus() and self.isModified()):
            self.setStyleSheet("")
            self.setText(self._notation.text(self._field, self._row()))


class _Paste(QObject):
    """QGIS pastes only rows that it copied itself. Rows with headings go the way of the editor's."""

    def eventFilter(self, view: Any, event: Any) -> bool:
        if event.type() not in (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress):
            return False
        text = QApplication.clipboard().text()
        if (
            not event.matches(QKeySequence.StandardKey.Paste)
            or "\t" not in text
            or text.startswith(("wkt_geom", "fid"))
        ):
            return False
        both_views = next(each for each in _lineage(view) if each.inherits("QgsDualView"))
        found = _table_of(sip.cast(both_views, QgsDualView).masterModel().layer())
        if found and event.type() == QEvent.Type.KeyPress:
            _paste(*found, text, _boring_around(view))
        event.setAccepted(bool(found))
        return bool(found)


def _paste(site: SiteLayers, tab: Tab, text: str, borehole_id: str) -> None:
    model = GridModel(BoringRows(site, tab) if tab is BORINGS else Rows(site, tab, borehole_id))
    model.said.connect(lambda said, refused: notices.warn(said) if refused else notices.tell(said))
    if has_headings(model.rows, block := read_block(text)):
        model.paste(0, 0, block)
    else:
        notices.warn("Nothing was pasted: copy the rows with their headings, or paste them in the boring editor.")


def _boring_around(view: QWidget) -> str:
    """Of the form in one of whose tabs this list is."""
    for form in (sip.cast(each, QgsAttributeForm) for each in _lineage(view) if each.inherits("QgsAttributeForm")):
        if (found := _table_of(form.layer())) and found[1].record is Borehole:
            return plain_value(form.feature()["borehole_id"]) or ""
    return ""


def _table_of(layer: QgsVectorLayer | None) -> tuple[SiteLayers, Tab] | None:
    tables = ((site, tab) for site in loaded_sites() for tab in (BORINGS, *TABS))
    return next(((site, tab) for site, tab in tables if layer and site.layers.get(tab.table) is layer), None)


def _held(helper: QObject) -> QObject:
    _helpers.difference_update([each for each in _helpers if sip.isdeleted(each)])
    _helpers.add(helper)
    return helper


def _first_meeting(widget: QWidget) -> bool:
    met = widget.property(_MET)
    widget.setProperty(_MET, True)
    return not met


def _lineage(widget: QWidget | None) -> Iterator[QWidget]:
    while widget is not None:
        yield widget
        widget = widget.parentWidget()
