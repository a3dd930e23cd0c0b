"""One table of a site in a project: its rows with the unsaved edits, and writes to them."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Callable, Optional

from qgis.core import (
    QgsExpression,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsVectorLayer,
    QgsVectorLayerUndoCommandAddFeature,
    QgsVectorLayerUndoCommandChangeAttribute,
    QgsVectorLayerUndoCommandDeleteFeature,
)

from ...soilclass_core.gis.layer import FID, GEOMETRY
from ...soilclass_core.render.forms.fields import YES
from ..features import field_kinds, plain_row, plain_value, qgis_feature, qgis_fields

Cells = dict[str, Any]
RowChange = tuple[Optional[Cells], Optional[Cells]]  # a row before and after; None where it does not exist
_CACHED_HOLES = 50


@dataclass(frozen=True)
class Edits:
    """A copy of a layer's edit buffer, which any thread may use."""

    added: Mapping[int, Cells] = field(default_factory=dict)
    changed: Mapping[int, Cells] = field(default_factory=dict)
    deleted: Collection[int] = ()

    def over(self, saved: Iterable[Mapping[str, Any]]) -> list[Cells]:
        rows = [{**row, **self.changed.get(row[FID], {})} for row in saved if row[FID] not in self.deleted]
        return rows + [dict(self.added[fid]) for fid in sorted(self.added, reverse=True)]  # new ids count down


def unsaved_edits(layer: QgsVectorLayer, wanted: Callable[[QgsFeature], bool] | None = None) -> Edits:
    """`wanted` narrows the added rows, which are the slow ones to copy."""
    buffer = layer.editBuffer()
    if buffer is None or layer.dataProvider().transaction():
        return Edits()
    fields = layer.fields()
    names = fields.names()
    changed = {
        fid: {names[index]: plain_value(value) for index, value in cells.items() if names[index] != FID}
        for fid, cells in buffer.changedAttributeValues().items()
    }
    for fid, geometry in buffer.changedGeometries().items():
        changed.setdefault(fid, {})[GEOMETRY] = bytes(geometry.asWkb())
    added = {}
    for fid, feature in buffer.addedFeatures().items():
        feature.setFields(fields, False)
        if wanted is None or wanted(feature):
            added[fid] = plain_row(feature)
    for cells in (*added.values(), *changed.values()):  # a form's drop-down leaves a word there until it is saved
        for name in [name for name, value in cells.items() if value in (YES, "true", "false")]:
            if field_kinds(fields).get(name) is bool:
                cells[name] = cells[name] != "false"
    return Edits(added, changed, set(buffer.deletedFeatureIds()))


class Table:
    """While `in_step`, a write belongs to the open step of the history.

    Otherwise it is a result, which is worked out again after an undo or a redo, and so is no step of its own: it goes
    into the edit buffer through an undo command that is never pushed.
    Reading ignores the layer's filter, since a hidden row still belongs to its borehole.
    """

    def __init__(self, layer: QgsVectorLayer) -> None:
        self.layer = layer
        self.in_step = False
        self.unrecorded: set[int] = set()  # the rows that were added outside any step
        self._seen: dict[int, Cells | None] = {}
        self._saved_holes: dict[str, dict[int, Cells]] = {}

    def forget(self) -> None:
        """The edits have been saved or discarded."""
        self._seen.clear()
        self.unrecorded.clear()
        self.file_changed()

    def file_changed(self) -> None:
        self._saved_holes.clear()

    def rows(self, borehole_ids: Collection[str]) -> list[Cells]:
        if not borehole_ids:
            return []
        edits = unsaved_edits(self.layer, lambda feature: plain_value(feature["borehole_id"]) in borehole_ids)
        saved = self._saved_of(borehole_ids)
        saved.update(
            self.saved([fid for fid, cells in edits.changed.items() if cells.get("borehole_id") in borehole_ids])
        )
        return [
            row for row in edits.over(saved[fid] for fid in sorted(saved)) if row.get("borehole_id") in borehole_ids
        ]

    def all_rows(self) -> list[Cells]:
        return unsaved_edits(self.layer).over(self._saved(QgsFeatureRequest()).values())

    def borehole_ids(self) -> dict[int, str]:
        """Of every row, by feature id, without the cost of reading its other columns."""
        request = QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry)
        index = self.layer.dataProvider().fields().indexOf("borehole_id")
        features = self._features(request.setSubsetOfAttributes([index]))
        saved = [{FID: each.id(), "borehole_id": plain_value(each.attribute(index))} for each in features]
        return {row[FID]: row.get("borehole_id") or "" for row in unsaved_edits(self.layer).over(saved)}

    def saved(self, fids: Collection[int]) -> dict[int, Cells]:
        """These rows as they are in the file."""
        stored = [fid for fid in fids if fid >= 0]
        return self._saved(QgsFeatureRequest().setFilterFids(stored)) if stored else {}

    def current(self, fids: Collection[int]) -> dict[int, Cells]:
        if not fids:
            return {}
        edits = unsaved_edits(self.layer, lambda feature: feature.id() in fids)
        return {row[FID]: row for row in edits.over(self.saved(fids).values())}

    def changes(self, fids: Collection[int]) -> list[RowChange]:
        """Rows that were touched, as they last were and as they now are."""
        saved, now = self.saved([fid for fid in fids if fid not in self._seen]), self.current(fids)
        pairs = [(self._seen.get(fid, saved.get(fid)), now.get(fid)) for fid in sorted(fids)]
        self._seen.update({fid: now.get(fid) for fid in fids})
        return [pair for pair in pairs if any(pair)]

    def update(self, row: Cells, cells: Mapping[str, Any]) -> None:
        """Write what follows from an edit."""
        self.edit(row[FID], cells)
        self._seen[row[FID]] = {**row, **cells}

    def remove(self, fid: int) -> None:
        if self.in_step:
            self.layer.deleteFeature(fid)
        elif self._direct():
            self.layer.dataProvider().deleteFeatures([fid])
        else:
            QgsVectorLayerUndoCommandDeleteFeature(self.layer.editBuffer(), fid).redo()
        self._seen[fid] = None

    def edit(self, fid: int, cells: Mapping[str, Any]) -> None:
        """Write as the user does, so that other things follow from it."""
        fields = self.layer.fields()
        values = {fields.indexOf(name): value for name, value in cells.items() if fields.indexOf(name) >= 0}
        if self.in_step:
            for index, value in values.items():
                self.layer.changeAttributeValue(fid, index, value)
            if GEOMETRY in cells:
                geometry = QgsGeometry()
                if cells[GEOMETRY]:
                    geometry.fromWkb(cells[GEOMETRY])
                self.layer.changeGeometry(fid, geometry)
        elif self._direct():
            self.layer.dataProvider().changeAttributeValues({fid: values})
        else:
            for index, value in values.items():
                QgsVectorLayerUndoCommandChangeAttribute(self.layer.editBuffer(), fid, index, value, None).redo()

    def add(self, row: Mapping[str, Any]) -> int:
        feature = qgis_feature({**row, FID: None}, self.layer.fields())
        if self.in_step:
            self.layer.addFeature(feature)
            return feature.id()
        if self._direct():
            feature = self.layer.dataProvider().addFeatures([feature])[1][0]
        else:
            QgsVectorLayerUndoCommandAddFeature(self.layer.editBuffer(), feature).redo()
            self.unrecorded.add(feature.id())
        self._seen[feature.id()] = {**row, FID: feature.id()}
        return feature.id()

    def add_column(self, name: str, kind: type) -> None:
        if self.layer.fields().indexOf(name) < 0:
            self.layer.addAttribute(qgis_fields({name: kind}).at(0))

    def renew_added_rows(self) -> bool:
        """QGIS 3.22 saves a new row without the columns that were added after it. Gives whether any was like that."""
        buffer, fields = self.layer.editBuffer(), self.layer.fields()
        added = buffer.addedFeatures() if buffer and not self._direct() else {}
        if all(feature.fields().names() == fields.names() for feature in added.values()):
            return False
        for fid in sorted(added, reverse=True):
            added[fid].setFields(fields, False)
            QgsVectorLayerUndoCommandDeleteFeature(buffer, fid).redo()
            QgsVectorLayerUndoCommandAddFeature(buffer, added[fid]).redo()
        return True

    def _direct(self) -> bool:
        """Whether the project edits in a database transaction, which has no buffer."""
        return self.layer.dataProvider().transaction() is not None

    def _saved_of(self, borehole_ids: Collection[str]) -> dict[int, Cells]:
        """One hole is read again and again while it is typed in, and a table of readings can have a million rows."""
        if self._direct() or len(self._saved_holes) > _CACHED_HOLES:
            self._saved_holes.clear()
        missing: dict[str, dict[int, Cells]] = {name: {} for name in borehole_ids if name not in self._saved_holes}
        if missing:
            listed = ", ".join(QgsExpression.quotedString(name) for name in missing)
            for fid, row in self._saved(
                QgsFeatureRequest().setFilterExpression(f'"borehole_id" IN ({listed})')
            ).items():
                missing.get(row.get("borehole_id", ""), {})[fid] = row
            self._saved_holes.update(missing)
        return {fid: row for name in borehole_ids for fid, row in self._saved_holes[name].items()}

    def _saved(self, request: QgsFeatureRequest) -> dict[int, Cells]:
        return {feature.id(): plain_row(feature) for feature in self._features(request)}

    def _features(self, request: QgsFeatureRequest) -> list[QgsFeature]:
        layer = self.layer
        if layer.subsetString():
            layer = QgsVectorLayer(
                layer.source().partition("|subset=")[0], "", "ogr", QgsVectorLayer.LayerOptions(False)
            )
        return list(layer.dataProvider().getFeatures(request))
