"""The rows that one grid shows, and writing to them."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from ...soilclass_core.base.errors import SoilclassError
from ...soilclass_core.base.units import Unit
from ...soilclass_core.gis.layer import FID, GEOMETRY, point_wkb, wkb_point
from ...soilclass_core.read.tables.cells import Unreadable
from ...soilclass_core.render.forms.fields import KEYS
from ...soilclass_core.site.model import natural_order
from ...soilclass_core.site.records import Borehole, GradingPoint, Sample, SiteInfo, Stratum
from ..editing.carry import CHILDREN
from ..editing.limits import agrees, followed_pi
from ..editing.table import Cells
from ..features import crs_text, field_kinds
from ..site_layers import SiteLayers
from .carried import carried, next_id
from .notation import Notation
from .tabs import AS_TEXT, Field, Tab, X, Y, table_fields

_PAGE = 40  # borings that are read at once


class Typed(NamedTuple):
    field: Field
    text: str
    unit: str | None = None  # where a pasted column's heading names one


class Rows:
    """One table's rows of one boring. They keep their order while they are edited, so none moves under the keys."""

    def __init__(self, site: SiteLayers, tab: Tab, borehole_id: str = "") -> None:
        self.site, self.tab, self.borehole_id = site, tab, borehole_id
        self.pattern: Sequence[Cells] = ()
        self.sample_ids: list[str] | None = None  # of the boring, where these rows belong to samples
        self.fids: list[int] = []
        self._rows: dict[int, Cells] = {}
        self.reload()

    def __len__(self) -> int:
        return len(self.fids)

    def __getitem__(self, index: int) -> Cells:
        return self._rows[self.fids[index]]

    @property
    def grows(self) -> bool:
        return self.tab.record is not SiteInfo and bool(self.borehole_id)

    def read_fields(self) -> None:
        tables = self.site.session.tables
        units = next(iter(tables[SiteInfo.table].all_rows()), {}).get("units")
        crs = self.site.layers[Borehole.table].crs()
        self.crs, geographic = crs_text(crs), crs.isGeographic()
        self.notation = Notation.local(Unit.FEET if units == "ft" else Unit.METRES, geographic=geographic)
        layer = self.site.layers.get(self.tab.table)  # a file of an older format gains some at its first edit
        stored = field_kinds(layer.fields()) if layer else {}
        self.fields = table_fields(self.tab.record, stored, self.notation.unit, geographic=geographic)

    def reload(self, borehole_ids: Collection[str] | None = None) -> None:
        self.read_fields()
        table = self.site.session.tables.get(self.tab.table)
        if self.tab.record is SiteInfo and table:
            rows = table.all_rows()
        else:
            rows = table.rows([self.borehole_id]) if table and self.borehole_id else []
        if self.tab.record is Stratum:
            rows = [row for row in rows if not row.get("derived")]
        if self.tab.table in CHILDREN[Sample.table]:
            samples = self.site.session.tables[Sample.table].rows([self.borehole_id])
            self.sample_ids = [row.get("sample_id") or "" for row in sorted(samples, key=lambda r: r.get("top") or 0)]
        self._rows = {row[FID]: row for row in sorted(rows, key=self._order)}
        if self._rows.keys() - set(self.fids):
            self.fids = list(self._rows)
        else:
            self.fids = [fid for fid in self.fids if fid in self._rows]

    def _order(self, row: Cells) -> tuple[object, ...]:
        if self.tab.record is GradingPoint:
            return natural_order(row.get("sample_id") or ""), -(row.get("size") or 0)
        sounding = [row.get(name) or "" for name in ("pipe_id", "test_id")] if self.tab.table != "tests" else []
        return (*sounding, row.get("top") or 0) if "top" in self.fields else ()

    def with_values(self) -> set[str]:
        names = {name for row in self._rows.values() for name, value in row.items() if value not in (None, "")}
        return names | {name.removesuffix(AS_TEXT) for name in names}

    def new_row(self) -> Cells:
        """What the next row starts with."""
        rows = [self._rows[fid] for fid in self.fids]
        row = {"borehole_id": self.borehole_id, **carried(self.tab.table, rows, self.pattern)}
        if self.tab.record is Sample:
            taken = [each.get("sample_id") or "" for each in rows]
            first = None if rows or not self.pattern else self.pattern[0].get("sample_id")
            row["sample_id"] = first or next_id(Sample.table, taken[-1] if taken else None, taken)
        return row

    def changes(self, row: Cells, typed: Iterable[Typed]) -> Cells:
        """The cells that differ once this is typed in a row."""
        now = dict(row)
        # A value is read in the light of its quantity, and its unit in the light of both.
        typed = sorted(typed, key=lambda each: {"quantity": -1, "unit": 1}.get(each.field.name, 0))
        for field, text, unit in typed:
            if unit or text != self.notation.text(field, now):
                try:
                    now.update(self.notation.cells(field, now, text, unit))
                except Unreadable as error:
                    raise SoilclassError(str(error)) from None
        if agrees(row) and now.get("pi") == row["pi"] and all(each.field.name != "pi" for each in typed):
            now["pi"] = followed_pi(row, now)
        return {name: value for name, value in now.items() if value != row.get(name)}

    def write(self, row: Cells, cells: Cells) -> Cells:
        """Inside a step. A row without a feature id is added."""
        table, now = self.site.session.tables[self.tab.table], {**row, **cells}
        for name in cells:
            if name.endswith(AS_TEXT):
                table.add_column(name, str)
        if FID in row:
            table.edit(row[FID], cells)
        else:
            now[FID] = table.add(now)
            self.fids.append(now[FID])
        self._rows[now[FID]] = now
        return now

    def check_ids(self, written: Iterable[Cells]) -> None:
        """Raise if any of these rows has no id, or another's."""
        if self.tab.table not in KEYS:
            return
        name, ids = KEYS[self.tab.table][-1], self._ids()
        kind = self.fields[name].heading.lower()
        for row in written:
            if not row.get(name):
                raise SoilclassError(f"a {kind} needs an id")
            if ids.count(row[name]) > 1:
                raise SoilclassError(f"there is already a {kind} {row[name]}")

    def _ids(self) -> list[str]:
        return [row.get("sample_id") or "" for row in self._rows.values()]


class BoringRows(Rows):
    """All of a site's borings. There may be thousands, so each is read when it is first shown."""

    def __init__(self, site: SiteLayers, tab: Tab) -> None:
        self.names: dict[int, str] = {}
        self._halves: dict[str, Cells] = {}  # by boring, a coordinate that waits for the other
        super().__init__(site, tab)

    def __getitem__(self, index: int) -> Cells:
        fid = self.fids[index]
        if fid not in self._rows:
            for row in self.site.session.tables[Borehole.table].current(self.fids[index : index + _PAGE]).values():
                point = wkb_point(row.get(GEOMETRY))
                position = dict(zip((X, Y), point)) if point else self._halves.get(row.get("borehole_id", ""), {})
                self._rows[row[FID]] = {**row, **position}
        return self._rows.get(fid, {FID: fid})

    @property
    def grows(self) -> bool:
        return True

    def reload(self, borehole_ids: Collection[str] | None = None) -> None:
        """With `borehole_ids`, only those borings have changed."""
        self.read_fields()
        self._rows = {}
        places = {name: index for index, name in enumerate(self._ids())}
        known = {fid: index for index, fid in enumerate(self.fids)}
        if borehole_ids is None:
            self.names = self.site.borehole_names()
        else:
            self.names = {fid: name for fid, name in self.names.items() if name not in borehole_ids}
            rows = self.site.session.tables[Borehole.table].rows(borehole_ids)
            self.names.update({row[FID]: row["borehole_id"] for row in rows})
        if self.names.keys() != known.keys():  # saving gives a new boring another feature id, but not another place
            self.fids = sorted(self.names, key=lambda fid: natural_order(self.names[fid]))
            self.fids.sort(key=lambda fid: known.get(fid, places.get(self.names[fid], len(known))))

    def with_values(self) -> set[str]:
        return {name for name, field in self.fields.items() if field.own}

    def new_row(self) -> Cells:
        last = self[len(self) - 1] if self.fids else {}
        name = next_id(Borehole.table, last.get("borehole_id"), set(self.names.values()))
        return {"borehole_id": name, **carried(Borehole.table, [last])}

    def write(self, row: Cells, cells: Cells) -> Cells:
        now = {**row, **cells}
        name, x, y = now.get("borehole_id") or "", now.get(X), now.get(Y)
        if X in cells or Y in cells:
            if not self.crs:
                raise SoilclassError("this site has no CRS, so its borings cannot be given coordinates")
            point = point_wkb((x, y)) if x is not None and y is not None else None
            self._halves[name] = {} if point else {X: x, Y: y}
            cells = {**cells, GEOMETRY: point}
        now = super().write(row, cells)
        self.names[now[FID]] = name
        return now

    def _ids(self) -> list[str]:
        return [self.names.get(fid, "") for fid in self.fids]
