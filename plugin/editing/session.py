"""A site's tables are edited as one, with one Undo, one Save and one Discard, and results follow each edit."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any, Callable

from qgis.core import Qgis, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ...soilclass_core.base.errors import SoilclassError
from ...soilclass_core.gis.layer import FID, Layer
from ...soilclass_core.gis.store import layer_change
from ...soilclass_core.gis.tables import layers_site, site_layers
from ...soilclass_core.render.forms.fields import KEYS
from ...soilclass_core.site.investigation import Reading
from ...soilclass_core.site.model import Site
from ...soilclass_core.site.records import Borehole, Sample, SiteInfo, Stratum
from ..connections import Connections
from ..features import crs_text
from ..notices import notices
from .carry import Carrier
from .derived import DerivedStrata
from .history import History
from .limits import FollowedLimits
from .table import Table, unsaved_edits

_CLASSIFIED = (Borehole, Stratum, Sample)
_LIVE_HOLES = 300  # more than this at one stroke would freeze the window, so their results wait for the save
# These leave the provider's update mode on every save, even when editing goes on, and then log "Unbalanced call".
_ALWAYS_LEAVES_UPDATE_MODE = Qgis.QGIS_VERSION_INT < 32800


class EditSession(QObject):
    """`classify` gives the results of a few holes, in the light of the rest of the site."""

    edited = pyqtSignal(object)  # the ids of the holes that changed, or None for too many to follow one by one
    saving = pyqtSignal()
    saved = pyqtSignal(object)  # by old id, the new id of each borehole that was renamed, or None if it was deleted

    def __init__(
        self,
        layers: Mapping[str, QgsVectorLayer],
        project: QgsProject,
        source: str,
        classify: Callable[[Site, Collection[str]], Site],
    ) -> None:
        super().__init__()
        self.tables: dict[str, Table] = {}
        self.history = History(self._follow)
        self._project, self._source, self._classify = project, source, classify
        self._busy = self._discarding = False
        self._stop_after_saving = True
        self._renamed: dict[str, str | None] = {}
        self._names: set[str] | None = set()  # of all the holes edited since the last save
        self._timer = QTimer(self, singleShot=True, timeout=self._flush_between_commands)
        self._connections = Connections()
        self.add(layers)

    def add(self, layers: Mapping[str, QgsVectorLayer]) -> None:
        """Take these tables into the session."""
        self.tables.update({name: Table(layer) for name, layer in layers.items()})
        self._forget()
        for name, layer in layers.items():
            for signal in (
                layer.attributeValueChanged,
                layer.featureAdded,
                layer.featureDeleted,
                layer.geometryChanged,
            ):
                self._connections.add(signal, partial(self._touch, name))
            self._connections.add(layer.editingStarted, self.start)
            self._connections.add(layer.beforeCommitChanges, self._before_saving)
            self._connections.add(layer.afterCommitChanges, partial(self._after_saving, name))
            self._connections.add(layer.beforeRollBack, self._before_discarding)
            self._connections.add(layer.editingStopped, partial(self._stopped, layer))
        if self.active:  # the plugin has only now met this site
            self.start()
        for name, layer in layers.items():
            self.history.add(layer)
            edits = unsaved_edits(layer)
            for fid in (*edits.added, *edits.changed, *edits.deleted):
                self._touch(name, fid)
        if self._touched:
            with self.step("Carry rows along"):
                pass

    def _forget(self) -> None:
        self._touched: dict[str, set[int]] = {}
        self._stale: set[str] | None = set()  # the holes whose results are out of date; None for all
        self._edited_strata: dict[int, int] = {}  # of rows added outside any step, the first step that refers to each
        self._carriers = [Carrier(name, self.tables) for name in reversed(KEYS)]
        self._derived = DerivedStrata(self.tables[Stratum.table])
        self._limits = FollowedLimits(self.tables[Sample.table])
        self._due = False
        for table in self.tables.values():
            table.forget()

    @property
    def active(self) -> bool:
        return any(table.layer.isEditable() for table in self.tables.values())

    @property
    def modified(self) -> bool:
        return any(table.layer.isModified() for table in self.tables.values())

    def close(self) -> None:
        self._timer.stop()
        self.history.close()
        self._connections.clear()

    def start(self) -> None:
        if not self._busy and not self._grouped_by_qgis():
            with self._working():
                for table in list(self.tables.values()):
                    table.layer.startEditing()

    @contextmanager
    def step(self, text: str) -> Iterator[None]:
        """What is written to the tables inside is one step of the history, with all that goes with it."""
        self.tables[Borehole.table].layer.startEditing()
        if not all(table.layer.isEditable() for table in self.tables.values()):
            raise SoilclassError(f"{self._source}: cannot be edited; it may be read-only, or locked by another program")
        with self.history.step(text), self._in_step([table.layer for table in self.tables.values()]):
            yield

    def save(self, *, stop_editing: bool = True) -> bool:
        """Whether everything was saved."""
        layer = self.tables[Borehole.table].layer
        if layer.isEditable() and not layer.commitChanges(stop_editing):
            self._warn_unsaved(layer)
        return not self.modified

    def discard(self) -> None:
        with self._working(), self.history.paused():
            for table in self.tables.values():
                table.layer.rollBack()
        self._end()

    def holes(self, borehole_ids: Collection[str], *, readings: bool = True) -> Site:
        """Just these holes, with the unsaved edits, and with the results that the layers show."""
        crs = crs_text(self.tables[Borehole.table].layer.crs())
        layers = [
            Layer(name, {}, table.all_rows() if name == SiteInfo.table else table.rows(borehole_ids), crs=crs)
            for name, table in self.tables.items()
            if readings or name != Reading.table
        ]
        return layers_site(layers, self._source)

    def file_changed(self) -> None:
        for table in self.tables.values():
            table.file_changed()

    def reclassify(self, borehole_ids: Collection[str]) -> None:
        """For holes whose results are out of date although they have not been edited."""
        if len(borehole_ids) > _LIVE_HOLES:
            self._names = None
        elif borehole_ids and self.active and self._stale is not None:
            self._stale.update(borehole_ids)
            self._due = True
            self.flush()

    def flush(self) -> None:
        """Bring the results up to date with the edits. That otherwise happens as soon as QGIS is idle."""
        if self._busy or not self._due:
            return
        names, self._stale, self._due = self._stale, set(), False
        if not all(table.layer.isEditable() for table in self.tables.values()):
            self._names = None
            return
        names = names if names is not None and len(names) <= _LIVE_HOLES else None
        self._names = None if names is None or self._names is None else self._names | names
        try:
            if names is None:
                notices.warn("So much has changed that the classes will be updated when you save the edits.")
            else:
                with self._working():
                    self._reclassify(names)
        except SoilclassError as error:
            notices.warn(str(error))
        self.edited.emit(names)

    def _follow(self, open_layers: list[QgsVectorLayer]) -> None:
        """Move the rows that must follow a step, and note the holes concerned."""
        touched, self._touched = self._touched, {}
        if self._busy or self._discarding or not touched:
            return
        strata = self.tables[Stratum.table]
        for fid in touched.get(Stratum.table, set()) & strata.unrecorded:
            self._edited_strata.setdefault(fid, self.history.stack.count())
        with self._working(), self._in_step(open_layers):
            # Taken first, because carrying changes these tables too.
            changes = {name: self.tables[name].changes(fids) for name, fids in touched.items()}
            self._derived.follow(changes.get(Stratum.table, ()))
            self._limits.follow(changes.get(Sample.table, ()))
            for carrier in self._carriers:
                carrier.carry(changes.get(carrier.name, ()), new_step=bool(open_layers))
        names = {row.get("borehole_id") or "" for pairs in changes.values() for pair in pairs for row in pair if row}
        if any((old or {}).get("units") != (new or {}).get("units") for old, new in changes.get(SiteInfo.table, ())):
            boreholes = self.tables[Borehole.table]
            if boreholes.layer.featureCount() > _LIVE_HOLES:
                self._stale = None
            else:
                names.update(row.get("borehole_id", "") for row in boreholes.all_rows())
        if self._stale is not None:
            self._stale |= names
        self._due = True
        self._timer.start(0)

    def _reclassify(self, names: set[str]) -> None:
        shown = self.holes(names, readings=False)
        for old, new in zip(site_layers(shown, _CLASSIFIED), site_layers(self._classify(shown, names), _CLASSIFIED)):
            change = layer_change(old, new)
            table = self.tables[old.name]
            for fid, row in table.current(change.updates).items():
                table.update(row, change.updates[fid])
            for fid in change.deletes:
                self._drop_steps_on(fid)
                table.remove(fid)
            for added in change.layer.rows:
                table.add(added)
            if change.updates or change.deletes or change.layer.rows:
                table.layer.triggerRepaint()

    def _drop_steps_on(self, derived_stratum: int) -> None:
        """QGIS crashes on undoing or redoing a step whose unsaved row has vanished."""
        first = self._edited_strata.pop(derived_stratum, None)
        if first is not None and first > self.history.stack.index():
            self.history.drop_redo()
        elif first is not None:
            self.history.clear()

    def _touch(self, name: str, fid: int, *_: Any) -> None:
        if not self._busy:
            self._touched.setdefault(name, set()).add(fid)

    def _flush_between_commands(self) -> None:
        if any(table.layer.isEditCommandActive() for table in self.tables.values()):
            self._timer.start(100)
        else:
            self.flush()

    def _before_saving(self, stop_editing: bool) -> None:
        if not self._busy:
            self._stop_after_saving = stop_editing
            self.flush()
            self._renamed.update(self._renamed_boreholes())
            self.saving.emit()
            with self._working():
                renewed = [table for table in self.tables.values() if table.renew_added_rows()]
            if renewed:  # its steps refer to the old rows
                self.history.clear()

    def _renamed_boreholes(self) -> dict[str, str | None]:
        table = self.tables[Borehole.table]
        edits = unsaved_edits(table.layer)
        now = {fid: cells["borehole_id"] for fid, cells in edits.changed.items() if "borehole_id" in cells}
        now.update(dict.fromkeys(edits.deleted))
        renamed = {row.get("borehole_id", ""): now[row[FID]] for row in table.saved(now).values()}
        staying = {row["borehole_id"] for row in table.rows(renamed) if row[FID] >= 0 and row[FID] not in now}
        return {old: new for old, new in renamed.items() if old != new and old not in staying}

    def _after_saving(self, saved: str) -> None:
        layer = self.tables[saved].layer
        if _ALWAYS_LEAVES_UPDATE_MODE and layer.isEditable():
            layer.dataProvider().enterUpdateMode()
        if self._busy:
            return
        others = [] if self._grouped_by_qgis() else [t.layer for name, t in self.tables.items() if name != saved]
        with self._working(), self.history.paused():
            failed = [each for each in others if each.isEditable() and not each.commitChanges(self._stop_after_saving)]
        renamed, self._renamed = self._renamed, {}
        if failed:
            self.start()
        self.saved.emit({} if self.tables[Borehole.table].layer in failed else renamed)
        self._end()
        for each in failed:
            self._warn_unsaved(each)

    def _warn_unsaved(self, layer: QgsVectorLayer) -> None:
        self._renamed = {}
        cause = " ".join(" ".join(layer.commitErrors()).split())
        notices.warn(f"{layer.name()} was not saved, and still holds its edits: {cause}", {"Try again": self.save})

    def _end(self) -> None:
        """Saving gives new rows their lasting ids, and discarding takes rows away, so these holes have changed."""
        names = None if self._names is None or self._stale is None else self._names | self._stale
        self._names, self._renamed, self._discarding = set(), {}, False
        self._forget()
        if not self._grouped_by_qgis():
            self.history.clear()
        self.edited.emit(names)

    def _before_discarding(self) -> None:
        self._discarding = not self._busy

    def _stopped(self, layer: QgsVectorLayer) -> None:
        """Discarding the edits of any table discards them all, and the results that are no step of the history."""
        if self._busy or not self._discarding:
            return
        if self._grouped_by_qgis():
            self._end()
            return
        goes_on = layer.isEditable()
        self.discard()
        if goes_on:
            self.start()
            layer.dataProvider().enterUpdateMode()  # the rollback that called here has yet to leave it

    def _grouped_by_qgis(self) -> bool:
        """Whether the project's transaction mode already starts, saves and discards these layers together."""
        if hasattr(self._project, "transactionMode"):
            return self._project.transactionMode().name != "Disabled"
        return self._project.autoTransaction()

    @contextmanager
    def _in_step(self, layers: list[QgsVectorLayer]) -> Iterator[None]:
        for table in self.tables.values():
            table.in_step = table.layer in layers
        try:
            yield
        finally:
            for table in self.tables.values():
                table.in_step = False

    @contextmanager
    def _working(self) -> Iterator[None]:
        was, self._busy = self._busy, True
        try:
            yield
        finally:
            self._busy = was
