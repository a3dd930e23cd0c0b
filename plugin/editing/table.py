"""One table of a site in a project: its rows with the unsaved edits, and writes that stay out of the undo history."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Optional

from qgis.core import (
    QgsExpression,
    QgsFeatureRequest,
    QgsVectorLayer,
    QgsVectorLayerUndoCommandAddFeature,
    QgsVectorLayerUndoCommandChangeAttribute,
    QgsVectorLayerUndoCommandDeleteFeature,
)

from ...soilclass_core.gis.layer import FID, GEOMETRY
from ..features import plain_row, plain_value, qgis_feature

Cells = dict[str, Any]
RowChange = tuple[Optional[Cells], Optional[Cells]]  # a row before and after; None where it does not exist


@dataclass(frozen=True)
class Edits:
    """A copy of a layer's edit buffer, which any thread may use."""

    added: Mapping[int, Cells] = field(default_factory=dict)
    changed: Mapping[int, Cells] = field(default_factory=dict)
    deleted: Collection[int] = ()

    def over(self, saved: Iterable[Mapping[str, Any]]) -> list[Cells]:
        rows = [{**row, **self.changed.get(row[FID], {})} for row in saved if row[FID] not in self.deleted]
        return rows + [dict(self.added[fid]) for fid in sorted(self.added, reverse=True)]  # new ids count down


def unsaved_edits(layer: QgsVectorLayer) -> Edits:
    buffer = layer.editBuffer()
    if buffer is None or layer.dataProvider().transaction():
        return Edits()
    names = layer.fields().names()
    changed = {
        fid: {names[index]: plain_value(value) for index, value in cells.items() if names[index] != FID}
        for fid, cells in buffer.changedAttributeValues().items()
    }
    for fid, geometry in buffer.changedGeometries().items():
        changed.setdefault(fid, {})[GEOMETRY] = bytes(geometry.asWkb())
    added = {}
    for fid, feature in buffer.addedFeatures().items():
        feature.setFields(layer.fields(), False)
        added[fid] = plain_row(feature)
    return Edits(added, changed, set(buffer.deletedFeatureIds()))


class Table:
    """Results and carried rows follow from the user's edits, and are worked out again after an undo or a redo.

    So they are no steps of their own: they go into the edit buffer through undo commands that are never pushed.
    Reading ignores the layer's filter, since a hidden row still belongs to its borehole.
    """

    def __init__(self, layer: QgsVectorLayer) -> None:
        self.layer = layer
        self.written = False
        self._seen: dict[int, Cells | None] = {}
        self._own: set[int] = set()  # rows added here, to which no step of the undo history refers

    def forget(self) -> None:
        """The edits have been saved or discarded."""
        self.written = False
        self._seen.clear()
        self._own.clear()

    def rows(self, borehole_ids: Collection[str]) -> list[Cells]:
        if not borehole_ids:
            return []
        edits = unsaved_edits(self.layer)
        listed = ", ".join(QgsExpression.quotedString(name) for name in borehole_ids)
        saved = self._saved(QgsFeatureRequest().setFilterExpression(f'"borehole_id" IN ({listed})'))
        saved.update(
            self.saved([fid for fid, cells in edits.changed.items() if cells.get("borehole_id") in borehole_ids])
        )
        return [
            row for row in edits.over(saved[fid] for fid in sorted(saved)) if row.get("borehole_id") in borehole_ids
        ]

    def all_rows(self) -> list[Cells]:
        return unsaved_edits(self.layer).over(self._saved(QgsFeatureRequest()).values())

    def saved(self, fids: Collection[int]) -> dict[int, Cells]:
        """These rows as they are in the file."""
        stored = [fid for fid in fids if fid >= 0]
        return self._saved(QgsFeatureRequest().setFilterFids(stored)) if stored else {}

    def current(self, fids: Collection[int]) -> dict[int, Cells]:
        return {row[FID]: row for row in unsaved_edits(self.layer).over(self.saved(fids).values()) if row[FID] in fids}

    def changes(self, fids: Collection[int]) -> list[RowChange]:
        """Rows that the user touched, as they last were and as they now are."""
        saved, now = self.saved([fid for fid in fids if fid not in self._seen]), self.current(fids)
        pairs = [(self._seen.get(fid, saved.get(fid)), now.get(fid)) for fid in sorted(fids)]
        self._seen.update({fid: now.get(fid) for fid in fids})
        self._own.difference_update(fids)
        return [pair for pair in pairs if any(pair)]

    def update(self, row: Cells, cells: Mapping[str, Any]) -> None:
        fid, fields = row[FID], self.layer.fields()
        values = {fields.indexOf(name): value for name, value in cells.items() if fields.indexOf(name) >= 0}
        if self._direct():
            self.layer.dataProvider().changeAttributeValues({fid: values})
        else:
            for index, value in values.items():
                QgsVectorLayerUndoCommandChangeAttribute(self.layer.editBuffer(), fid, index, value, None).redo()
        self._wrote(fid, {**row, **cells})

    def add(self, row: Mapping[str, Any], *, as_step: bool = False) -> Cells:
        feature = qgis_feature({**row, FID: None}, self.layer.fields())
        if self._direct():
            feature = self.layer.dataProvider().addFeatures([feature])[1][0]
        elif as_step:
            self.layer.addFeature(feature)
        else:
            QgsVectorLayerUndoCommandAddFeature(self.layer.editBuffer(), feature).redo()
            self._own.add(feature.id())
        added = {**row, FID: feature.id()}
        self._wrote(feature.id(), added)
        return added

    def remove(self, fid: int) -> None:
        if self._direct():
            self.layer.dataProvider().deleteFeatures([fid])
        elif fid >= 0 or fid in self._own:
            QgsVectorLayerUndoCommandDeleteFeature(self.layer.editBuffer(), fid).redo()
        else:  # QGIS crashes on undoing a step whose new row has vanished, so this must be a step too
            self.layer.deleteFeature(fid)
        self._wrote(fid, None)

    def restore(self, row: Cells) -> Cells:
        """Bring back a row that `remove` took."""
        fid = row[FID]
        if fid < 0:
            return self.add(row, as_step=fid not in self._own)
        if not self._direct():  # a transaction's undo has brought it back already
            QgsVectorLayerUndoCommandDeleteFeature(self.layer.editBuffer(), fid).undo()
        self._wrote(fid, row)
        return row

    def _wrote(self, fid: int, row: Cells | None) -> None:
        self._seen[fid] = row
        self.written = True

    def _direct(self) -> bool:
        """Whether the project edits in a database transaction, which has no buffer."""
        return self.layer.dataProvider().transaction() is not None

    def _saved(self, request: QgsFeatureRequest) -> dict[int, Cells]:
        layer = self.layer
        if layer.subsetString():
            layer = QgsVectorLayer(
                layer.source().partition("|subset=")[0], "", "ogr", QgsVectorLayer.LayerOptions(False)
            )
        return {feature.id(): plain_row(feature) for feature in layer.dataProvider().getFeatures(request)}
