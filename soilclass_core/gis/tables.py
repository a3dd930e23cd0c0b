"""A site's records as the layers of its file, and back."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

from ..base.errors import SoilclassError
from ..site.job import Feature
from ..site.model import RECORDS, Site
from ..site.records import Borehole, Row, SiteInfo, Stratum
from ..site.results import Likely
from ..site.schema import columns
from .layer import BOREHOLE, FID, GEOMETRY, Layer, point_wkb, wkb_point

R = TypeVar("R", bound=Row)

FORMAT_VERSION = 2
VERSION_COLUMN = "format_version"
_KINDS = {record.table: {column.name: column.kind for column in columns(record)} for record in RECORDS}
TABLES = tuple(_KINDS)
# The results that classification writes and never reads.
RECOMPUTED = {record.table: {c.name for c in columns(record) if c.result} - {"derived"} for record in RECORDS}
# The same, but for a likely group and what shows that it still applies. A part of a site cannot work it out.
_LIKELY = {"uscs", "material", *(column.name for column in columns(Likely))}
RECOMPUTED_IN_PART = {**RECOMPUTED, **{row.table: RECOMPUTED[row.table] - _LIKELY for row in (Borehole, Stratum)}}


def site_layers(site: Site, records: Sequence[type[Row]] = RECORDS, *, lazily: bool = False) -> list[Layer]:
    """Made `lazily`, a large table's rows are never all in memory at once."""
    return [
        _info_layer(site.info) if record is SiteInfo else _layer(record, getattr(site, record.table), site.crs, lazily)
        for record in records
    ]


def empty_layer(record: type[Row], crs: str | None) -> Layer:
    return _layer(record, (), crs)


def _info_layer(info: SiteInfo) -> Layer:
    layer = _layer(SiteInfo, [info], None)
    return Layer(layer.name, {**layer.fields, VERSION_COLUMN: int}, [{**layer.rows[0], VERSION_COLUMN: FORMAT_VERSION}])


def format_version(info: Mapping[str, Any], source: str) -> int:
    """The format of a file whose `site` table has this row. Raises unless this release opens it."""
    version = info.get(VERSION_COLUMN)
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise SoilclassError(
            f"{source}: is in site format {version}, and this Soilclass reads up to format {FORMAT_VERSION}: upgrade it"
        )
    if not isinstance(version, int) or version < 1:
        raise SoilclassError(f"{source}: is not a Soilclass site file; import it to make one")
    return version


def layers_site(layers: Iterable[Layer], source: str) -> Site:
    """The site that these layers hold. `source` names them in errors. Its records may keep the rows themselves."""
    found = {layer.name: layer for layer in layers}
    info = next(iter(found[SiteInfo.table].rows), {}) if SiteInfo.table in found else {}
    format_version(info, source)
    tables: dict[str, Any] = {
        record.table: _records(record, found[record.table].rows, source)
        for record in RECORDS
        if record.table in found and record is not SiteInfo
    }
    own = {name: value for name, value in info.items() if name != VERSION_COLUMN}
    return Site(
        row_record(SiteInfo, own, source), found[Borehole.table].crs if Borehole.table in found else None, **tables
    )


def record_row(record: Row) -> dict[str, Any]:
    """The cells of a record that have a value."""
    kinds = _KINDS[record.table]
    row = {name: value for name, value in vars(record).items() if value is not None and name in kinds}
    if "top" in kinds:
        row.setdefault("top", 0.0)
    if record.extra:
        row.update({_own_name(name, kinds): value for name, value in record.extra.items() if value is not None})
    if record.fid is not None:
        row[FID] = record.fid
    if isinstance(record, Borehole) and record.x is not None and record.y is not None:
        row[GEOMETRY] = point_wkb((record.x, record.y))
    elif isinstance(record, Feature) and record.wkb:
        row[GEOMETRY] = record.wkb
    return row


def row_record(record: type[R], row: Mapping[str, Any], source: str = "the site") -> R:
    kinds = _KINDS[record.table]
    values: dict[str, Any] = {}
    for name, value in row.items():
        kind = kinds.get(name)
        if value is None or value == "":
            continue
        if kind is not None:
            try:
                values[name] = value if type(value) is kind else kind(value)
            except (TypeError, ValueError):
                raise SoilclassError(
                    f"{source}: {record.table} row {row.get(FID)}: {name} is {value!r}, which is not a number"
                ) from None
        elif name == FID:
            values["fid"] = value
        elif name != GEOMETRY:
            values.setdefault("extra", {})[name] = value
        elif issubclass(record, Feature):
            values["wkb"] = value
        elif point := wkb_point(value):
            values["x"], values["y"] = point
    return record.of(values)


def _records(record: type[R], rows: Iterable[Mapping[str, Any]], source: str) -> tuple[R, ...]:
    """Most rows need no converting, and all rows with the same columns and types are alike in that."""
    plain: dict[tuple[object, ...], bool] = {}
    kinds = {**_KINDS[record.table], FID: int}
    if record is Borehole:
        kinds[GEOMETRY] = bytes
    records = []
    for row in rows:
        shape = (*row, *map(type, row.values()))
        if (is_plain := plain.get(shape)) is None:
            is_plain = plain[shape] = all(type(value) is kinds.get(name) for name, value in row.items())
        if is_plain and "" not in row.values():
            records.append(record.around(_with_position(row) if GEOMETRY in row else row))
        else:
            records.append(row_record(record, row, source))
    return tuple(records)


def _with_position(row: Mapping[str, Any]) -> dict[str, Any]:
    values = dict(row)
    if point := wkb_point(values.pop(GEOMETRY)):
        values["x"], values["y"] = point
    return values


def _own_name(name: str, kinds: Mapping[str, type]) -> str:
    """A user's column keeps its name, unless SQLite would take that for one of ours."""
    return f"{name}_original" if name.lower() in kinds or name.lower() in (FID, GEOMETRY) else name


def _layer(record: type[Row], records: Sequence[Row], crs: str | None, lazily: bool = False) -> Layer:
    kinds = _KINDS[record.table]
    seen: dict[str, set[type]] = {}
    spelling: dict[str, str] = {}  # SQLite takes names that differ only in case for one column

    def row_of(each: Row) -> dict[str, Any]:
        row = record_row(each)
        for name in [n for n in row if n not in kinds and n not in (FID, GEOMETRY)] if each.extra else ():
            first = spelling.setdefault(name.lower(), name)
            if first != name:
                first = first if first not in row else spelling.setdefault(f"{name.lower()}_2", f"{name}_2")
                row[first] = row.pop(name)
            seen.setdefault(first, set()).add(type(row[first]))
        return row

    rows: Sequence[Mapping[str, Any]]
    if lazily:
        rows = _Rows(records, row_of)
        for each in (each for each in records if each.extra):
            row_of(each)  # to learn the user's columns
    else:
        rows = list(map(row_of, records))
    fields = {**kinds, **{name: _common_kind(types) for name, types in seen.items()}}
    index = BOREHOLE if BOREHOLE in kinds else None
    return Layer(record.table, fields, rows, record.geometry, crs if record.geometry else None, index)


class _Rows(Sequence[Mapping[str, Any]]):
    def __init__(self, records: Sequence[Row], row_of: Callable[[Row], Mapping[str, Any]]) -> None:
        self._records, self._row_of = records, row_of

    def __len__(self) -> int:
        return len(self._records)

    def __iter__(self) -> Iterator[Mapping[str, Any]]:
        return map(self._row_of, self._records)

    def __getitem__(self, index: Any) -> Any:
        found = self._records[index]
        return list(map(self._row_of, found)) if isinstance(index, slice) else self._row_of(found)


def _common_kind(types: set[type]) -> type:
    if types == {int, float}:
        return float
    return next(iter(types)) if len(types) == 1 and types <= {bool, int, float} else str
