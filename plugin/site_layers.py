"""A site file and its layers in a project, with its results kept right."""

from __future__ import annotations

import gc
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsFeatureRequest, QgsProject, QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ..soilclass_core.base.errors import SoilclassError
from ..soilclass_core.base.feedback import Feedback
from ..soilclass_core.base.memory import collector_paused
from ..soilclass_core.classify.strata.attach import classify_site
from ..soilclass_core.classify.strata.evidence import Evidence
from ..soilclass_core.gis.layer import Change
from ..soilclass_core.gis.store import edit_site, read_tables, site_format, update_site
from ..soilclass_core.gis.tables import empty_layer, record_row, row_record
from ..soilclass_core.site.investigation import Reading
from ..soilclass_core.site.job import Setting
from ..soilclass_core.site.model import HOLE_TABLES, JOB_TABLES, OBSERVATIONS, Hole, Site
from ..soilclass_core.site.records import Borehole
from .connections import Connections
from .editing.forms import add_forms, offer_own_terms, write_form
from .editing.session import EditSession
from .editing.source_rows import carry_source_rows
from .features import plain_value
from .gdal_backend import GdalBackend
from .notices import notices
from .snapshot import Snapshot, add_hidden
from .tasks import Job

_QUICK_ROWS = 3000  # a larger site is reclassified beside the window
_HOLE_TABLES = tuple(record.table for record in HOLE_TABLES)
_KEPT = (*OBSERVATIONS, *JOB_TABLES)  # the sources' own rows can outnumber these, and nothing in the window shows them


class _Classified(NamedTuple):
    site: Site
    holes: dict[str, Hole]  # by id
    evidence: Evidence
    problem: str | None  # why the results could not be stored


class SiteLayers(QObject):
    """A site file and its layers in a project."""

    changed = pyqtSignal()  # after edits, undos, saves and rollbacks, once the results are right
    reread = pyqtSignal()  # the file has been read again, so anything may have changed
    closed = pyqtSignal()  # its layers are about to leave the project

    def __init__(self, path: Path, layers: Mapping[str, QgsVectorLayer], project: QgsProject) -> None:
        super().__init__()
        self.path, self.layers, self.project = path, dict(layers), project
        self.is_current = site_format(path, GdalBackend()).is_current  # an older format waits for its first edit
        self.session = EditSession(self.layers, project, str(path), self._classify_holes)
        self.evidence: Evidence | None = None  # for the likely groups, once the whole site has been classified
        self.settings = self._read_settings()
        self._open = True
        self._classified: Site | None = None
        self._holes: dict[str, Hole] = {}  # of the classified site, by id
        self._job: Job | None = None
        self._overtaken: set[str] = set()  # holes edited since the job took its snapshot
        self._watched = {layer.id() for layer in layers.values()}
        self._connections = Connections()
        self._connections.add(self.session.edited, self._edited)
        self._connections.add(self.session.saving, self._before_saving)
        self._connections.add(self.session.saved, partial(carry_source_rows, path))
        self._connections.add(project.writeMapLayer, partial(write_form, self.layers))
        for layer in self.layers.values():
            self._connections.add(layer.willBeDeleted, self.close)
            self._connections.add(layer.beforeEditingStarted, self.migrate)

    def migrate(self) -> None:
        """Bring a file of an older format up to date, as its first write must."""
        if self.is_current:
            return
        self._stop_job()
        try:
            edit_site(self.path, [], GdalBackend())
        except SoilclassError as error:
            notices.warn(str(error))
        self._follow_migration()

    def _follow_migration(self) -> None:
        """Give the project the columns and tables that the file has gained."""
        if self.is_current or not site_format(self.path, GdalBackend()).is_current:
            return
        self.is_current = True
        for layer in self.layers.values():
            layer.dataProvider().reloadData()
            layer.updateFields()
        added = add_hidden(self.path, self.layers, self.project)
        self.layers.update(added)
        self.session.add(added)
        for layer in added.values():
            self._watched.add(layer.id())
            self._connections.add(layer.willBeDeleted, self.close)
        add_forms(self.layers, self.project)

    def snapshot(self) -> Snapshot:
        self.session.flush()
        return Snapshot.of(self.path, self.layers)

    def site(self) -> Site:
        """The whole site with its unsaved edits, classified. It is kept up to date, so asking again costs nothing."""
        self.session.flush()
        if self._classified is None:
            evidence = Evidence()
            self._classified = classify_site(self.snapshot().site(_KEPT), evidence=evidence)
            self._holes, self.evidence = {hole.borehole_id: hole for hole in self._classified.holes}, evidence
        return self._classified

    @property
    def ready(self) -> bool:
        """Whether `site` has its answer at hand."""
        return self._classified is not None

    def one_hole(self, borehole_id: str) -> Site:
        """The site with just this hole, or with none, without waiting for the rest."""
        self.session.flush()
        if self._classified and borehole_id in self._holes:
            return self._classified.with_hole(self._holes[borehole_id])
        return classify_site(self.observations([borehole_id]))

    def observations(self, borehole_ids: Collection[str]) -> Site:
        """The site with just these holes as they stand in the layers, and with its settings."""
        return replace(self.session.holes(borehole_ids), settings=self.settings)

    def values(self, table: str, column: str) -> list[object]:
        """All that the site has in a column; nothing while it is being read."""
        rows = getattr(self._classified, table, ()) if self._classified else ()
        return [vars(row).get(column) or (row.extra and row.extra.get(column)) for row in rows]

    def save_settings(self, section: str, rows: Sequence[Setting]) -> None:
        """Replace one section of the settings, in the file and at once: they are no part of the unsaved edits."""
        self.migrate()
        stored = self._read_settings()
        old = [row.fid for row in stored if row.section == section and row.fid is not None]
        layer = replace(empty_layer(Setting, None), rows=[record_row(row) for row in rows])
        edit_site(self.path, [Change(layer, deletes=old)], GdalBackend())
        self.settings = self._read_settings()
        if self._classified:
            self._classified = replace(self._classified, settings=self.settings)
            self.changed.emit()
        self.reread.emit()

    def _read_settings(self) -> tuple[Setting, ...]:
        layers = read_tables(self.path, GdalBackend(), [Setting])
        return tuple(row_record(Setting, row) for layer in layers for row in layer.rows)

    def watch(self, layers: Iterable[QgsVectorLayer]) -> None:
        """Pick up what is saved through other layers of the site's tables."""
        for layer in layers:
            if layer.id() not in self._watched:
                self._watched.add(layer.id())
                self._connections.add(layer.afterCommitChanges, self.refresh)

    def borehole_fids(self) -> dict[str, int]:
        """The feature id of each borehole that the layer shows."""
        layer = self.layers[Borehole.table]
        request = QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry)
        request.setSubsetOfAttributes(["borehole_id"], layer.fields())
        return {plain_value(feature["borehole_id"]) or "": feature.id() for feature in layer.getFeatures(request)}

    def borehole_names(self) -> dict[int, str]:
        """The id of every borehole, by feature id."""
        return self.session.tables[Borehole.table].borehole_ids()

    def refresh(self) -> None:
        """Read the file again, and store the results of whatever was changed there without the plugin."""
        self._stop_job()
        self._follow_migration()
        self._classified, self._holes, self.evidence = None, {}, None
        self.session.file_changed()
        snapshot = self.snapshot()
        self._overtaken = set()
        editing = any(layer.isModified() or layer.dataProvider().transaction() for layer in self.layers.values())
        work = partial(_classify_file, snapshot, self.is_current and not editing)
        if sum(layer.featureCount() for layer in self.layers.values()) > _QUICK_ROWS:
            self._job = Job(f"Classifying {self.path.name}", work, self._refreshed)
            return
        try:
            self._refreshed(work(Feedback()))
        except SoilclassError as error:
            notices.warn(str(error))

    def close(self) -> None:
        """Let go of the layers, which stay in the project."""
        if self._open and not sip.isdeleted(self.session):  # as it is when Python exits first
            self._open = False
            self._stop_job()
            self.session.close()
            self._connections.clear()
            self.closed.emit()

    def _refreshed(self, outcome: _Classified) -> None:
        site, self._holes, self.evidence, problem = outcome
        self.session.file_changed()
        self.settings = self._read_settings()
        self._classified = replace(site, settings=self.settings)
        offer_own_terms(self.layers, self._classified)
        if self._overtaken:
            self._patch(self._classified, self._overtaken)
            self.session.reclassify(self._overtaken)  # they were classified without the rest of the site
        if problem:
            notices.warn(f"{problem}. Its tables show out-of-date classes; logs and reports work them out afresh.")
        for layer in self.layers.values():
            if not layer.isModified():
                layer.reload()
            layer.triggerRepaint()
        self.changed.emit()
        self.reread.emit()
        if len(self._holes) > _QUICK_ROWS:
            gc.collect()  # so many new records bring on a full collection: better now than in the middle of a click

    def _classify_holes(self, holes: Site, borehole_ids: Collection[str]) -> Site:
        """Of the ids, those that `holes` lacks have been deleted or renamed."""
        if self.evidence:
            self.evidence.forget(set(borehole_ids) - {row.borehole_id for row in holes.boreholes})
        return classify_site(holes, evidence=self.evidence)

    def _before_saving(self) -> None:
        """A test can change the likely groups of other holes, which are saved with it."""
        self._stop_job()
        if self.evidence and self._classified:
            self.session.reclassify(self.evidence.outdated(self._classified.unit))

    def _edited(self, borehole_ids: Collection[str] | None) -> None:
        if borehole_ids is not None and self._job and self._job.running:
            self._overtaken.update(borehole_ids)
        elif borehole_ids is None or self._classified is None:
            self.refresh()
        else:
            self._patch(self._classified, borehole_ids)
            self.changed.emit()

    def _patch(self, site: Site, borehole_ids: Collection[str]) -> None:
        """Keep `site`, with these holes read afresh."""
        before = [self._holes.pop(name, None) for name in borehole_ids]
        try:
            holes = self._classify_holes(self.session.holes(borehole_ids), borehole_ids)
        except SoilclassError:  # the session has said why, and so will whatever asks for the site
            self._classified = None
            return
        tables: dict[str, Any] = {
            name: (*[r for r in getattr(site, name) if r.borehole_id not in borehole_ids], *getattr(holes, name))
            for name in _HOLE_TABLES
            if name != Reading.table or holes.readings or any(hole and hole.readings for hole in before)
        }
        self._classified = replace(site, info=holes.info, crs=holes.crs, **tables)
        self._holes.update({hole.borehole_id: hole for hole in holes.holes})
        offer_own_terms(self.layers, holes)

    def _stop_job(self) -> None:
        if self._job:
            self._job.stop()


@collector_paused()
def _classify_file(snapshot: Snapshot, store: bool, feedback: Feedback) -> _Classified:
    stored, evidence, problem = snapshot.site(_KEPT), Evidence(), None
    site = classify_site(stored, feedback=feedback, evidence=evidence)
    feedback.progress(1)
    try:
        if store:
            update_site(snapshot.path, stored, site, GdalBackend())
    except SoilclassError as error:
        problem = str(error)
    return _Classified(site, {hole.borehole_id: hole for hole in site.holes}, evidence, problem)
