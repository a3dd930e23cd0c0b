"""Classifying one specimen, a table, a data frame or a site file."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..base.errors import SoilclassError, UsageError, require
from ..base.feedback import Feedback
from ..base.memory import collector_paused
from ..classify.strata.specimen import Classification, classify_sample
from ..classify.strata.table import Options, Results, kept_names, result_rows
from ..export.tables import write_table
from ..gis import store
from ..gis.backend import Backend
from ..gis.standalone import StandaloneBackend, frame_layer
from ..gis.tables import record_row
from ..read.files.grid import Table
from ..read.files.kinds import layer_table
from ..read.tables import cells
from ..read.tables.recognition import plan_table
from ..read.tables.specimens import read_specimens
from ..read.tables.table_file import read_table
from ..site.model import Site
from ..site.records import Sample, SiteInfo
from ..site.schema import columns

if TYPE_CHECKING:
    from .site import PathLike

Listing = tuple[Sequence[str], Iterable[Sequence[Any]]]  # headers and rows

_INPUTS = {column.name: column for column in columns(Sample) if not column.result}
_BOOKKEEPING = ("borehole_id", "sample_id", "top", "base", "sample_type", "remarks", "recovery")
_READERS: dict[type, Any] = {float: cells.number, bool: cells.truth, str: str}
_DTYPES = {str: "object", float: "float64", int: "Int64", bool: "boolean"}


def classify_soil(
    *,
    grading: Mapping[float, float] | Iterable[tuple[float, float]] | None = None,
    borderline: bool = False,
    terms: bool = False,
    **values: Any,
) -> Classification:
    """Classify one specimen from the columns of a sample: `classify_soil(fines=72, ll=42, pl=22).uscs` is "CL".

    `grading` is percent passing by size in mm, and a limit may be "NP". Data that is missing or impossible raises
    nothing: the class is None, and `notes` says why.
    """
    curve = list(grading.items() if isinstance(grading, Mapping) else () if grading is None else grading)
    fields: dict[str, Any] = {}
    notes = []
    for name, value in values.items():
        if not is_input(name):
            hint = "".join(f"; did you mean {near}?" for near in get_close_matches(name.lower(), _INPUTS, 1))
            raise UsageError(f"classify_soil() has no value named {name!r}{hint}")
        if value is None or (isinstance(value, float) and math.isnan(value)):
            continue
        if name not in _INPUTS:
            curve.append((name[5:], value))
        elif name in ("ll", "pl", "pi") and str(value).strip().upper() == "NP":
            fields["nonplastic"] = True
        else:
            try:
                fields[name] = _READERS[_INPUTS[name].kind](value)
            except cells.Unreadable as error:
                notes.append(f"{name} {value!r} {error}")
    points = []
    for point in curve:
        try:
            size, passing = map(cells.number, point)
        except cells.Unreadable as error:
            notes.append(f"grading {point!r} {error}")
        else:
            points += [] if size is None or passing is None else [(size, passing)]
    return classify_sample(Sample.of(fields), points, notes=notes, borderline=borderline, terms=terms)


def is_input(name: str) -> bool:
    return name in _INPUTS or name.startswith("pass_")


def classify_frame(frame: Any, *, full: bool = False, borderline: bool = False, terms: bool = False) -> Any:
    """A copy of a DataFrame or GeoDataFrame with the result columns added. Its index, rows and geometry are kept."""
    pandas = require("pandas", "Classifying a data frame")
    options = Options(full, borderline, terms)
    plain = pandas.DataFrame(frame.loc[:, [dtype.name != "geometry" for dtype in frame.dtypes]])
    headers = [str(name) for name in plain.columns]
    table = layer_table(frame_layer("the frame", plain.set_axis(range(len(headers)), axis="columns")))
    feedback = Feedback()
    rows = list(classify_rows(replace(table, headers=headers), options, feedback))
    names = kept_names([str(name) for name in frame.columns], options)
    result = frame.rename(columns={old: new for old, new in zip(frame.columns, names) if str(old) != new})
    for index, column in enumerate(options.columns):
        result[column.name] = pandas.Series([row[index] for row in rows], dtype=_DTYPES[column.kind]).array
    result.attrs["warnings"] = feedback.warnings
    return result


@collector_paused()
def classify_table(
    table: PathLike,
    output: PathLike,
    *,
    full: bool = False,
    borderline: bool = False,
    terms: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    backend: Backend | None = None,
    feedback: Feedback | None = None,
) -> None:
    """Write a table's rows as they are, with the result columns after them, to a .csv or .xlsx file."""
    read = read_table(Path(table), backend or StandaloneBackend(), encoding=encoding, decimal=decimal)
    write_listing(Path(table), Path(output), listing(read, Options(full, borderline, terms), feedback or Feedback()))


def write_listing(source: Path, output: Path, rows: Listing) -> None:
    if output.exists() and output.samefile(source):
        raise UsageError(f"{output}: is the table that is being read; choose another name for the output")
    write_table(output, *rows)


def listing(table: Table, options: Options, feedback: Feedback) -> Listing:
    headers = [*kept_names(table.headers, options), *(column.name for column in options.columns)]
    results = classify_rows(table, options, feedback)
    return headers, ([*row, *found] for found, row in zip(results, table.rows))


def classify_rows(table: Table, options: Options, feedback: Feedback) -> Iterator[Results]:
    targets = plan_table(table, kind="samples").targets.values()
    if not any(target.table == "samples" and target.name not in _BOOKKEEPING for target in targets):
        raise SoilclassError(f"{table.title}: has no column to classify from, such as fines, ll, pl or pass_0.075")
    return _reported(table, result_rows(read_specimens(table), options), feedback)


def _reported(table: Table, results: Iterator[Results], feedback: Feedback) -> Iterator[Results]:
    unclassed = []
    for index, row in enumerate(results):
        if index % 500 == 0:
            feedback.progress(index / len(table.rows))
        if row[0] is None:
            unclassed.append(table.row_numbers[index])
        yield row
    for warning in dict.fromkeys(table.warnings):
        feedback.warn(warning)
    if unclassed:
        count = f"{len(unclassed):,} of {len(table.rows):,} rows"
        feedback.warn(f"{table.title}: no USCS class for {count}, first at row {unclassed[0]}; the notes say why")


def is_site_file(path: Path, backend: Backend) -> bool:
    if path.suffix.lower() != ".gpkg" or not path.is_file():
        return False
    return any("format_version" in layer.fields for layer in backend.read(path, [SiteInfo.table]))


@collector_paused()
def reclassify(site: PathLike, *, backend: Backend | None = None, feedback: Feedback | None = None) -> Site:
    """Bring the classes in a site file up to date with its observations, in place."""
    from .site import save_changes  # with the map styles, which a table has no need to load

    path, backend = Path(site), backend or StandaloneBackend()
    stored = store.read_site(path, backend)
    return save_changes(path, stored, stored, backend, feedback or Feedback())


def sample_listing(site: Site) -> Listing:
    """A classified site's samples, without the columns that are empty throughout."""
    rows = [record_row(sample) for hole in site.holes for sample in hole.samples]
    filled = {name for row in rows for name in row} | {column.name for column in Options().columns}
    headers = [column.name for column in columns(Sample) if column.name in filled]
    return headers, ([row.get(name) for name in headers] for row in rows)


def summary(site: Site) -> str:
    tested = sum(sample.basis == "laboratory" for sample in site.samples)
    samples, strata = (sum(bool(row.uscs) for row in rows) for rows in (site.samples, site.strata))
    return (
        f"{samples:,} of {len(site.samples):,} samples have a USCS class ({tested:,} from the laboratory), "
        f"and {strata:,} of {len(site.strata):,} strata"
    )
