"""DIGGS files, versions 2.5, 2.6 and 3."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ...base.errors import SoilclassError
from ...base.memory import collector_paused
from ...gis.backend import Backend
from ...gis.standalone import StandaloneBackend
from ..batch import Batch
from ..files.pieces import PIECE, first_bytes, pieces, whole_file
from ..files.text import decode
from .context import Context
from .drilling import read_drilling, read_observed_intervals
from .holes import read_holes, read_project
from .lithology import Lithologies
from .measurements import read_tests
from .need import is_large_export
from .parsing import Misdeclared, Part, parse
from .remainder import Remainder
from .samples import read_samples
from .water import read_water
from .wells import read_wells


@collector_paused()
def read_diggs(path: Path, encoding: str | None = None, backend: Backend | None = None) -> Batch:
    backend, in_parts = backend or StandaloneBackend(), is_large_export(first_bytes(path, 1000))
    with suppress(Misdeclared):  # an editor saved it in another encoding, and left the declaration as it was
        return _read(parse(pieces(path), path.name, in_parts=in_parts), path.name, backend)
    text, warning = decode(whole_file(path), path.name, encoding)
    text = text.lstrip()
    chunks = (text[start : start + PIECE] for start in range(0, len(text), PIECE))
    batch = _read(parse(chunks, path.name, in_parts=in_parts), path.name, backend)
    batch.warnings += [warning] if warning else []
    return batch


def _read(parts: Iterator[Part], file: str, backend: Backend) -> Batch:
    context = Context(next(parts), file)
    _read_holes(context, backend)
    lithologies, remainder = Lithologies(context), Remainder(context)
    while context.part:
        read_wells(context)
        read_drilling(context)
        read_samples(context)
        lithologies.read()
        read_observed_intervals(context)
        read_tests(context)
        read_water(context)
        remainder.take(context.part.features)
        context.turn_to(next(parts, None))
    batch = context.batch
    context.own_values.apply(batch)
    remainder.take(context.own_values.finish())
    remainder.finish()
    drafts, is_listed = context.drafts, context.own_values.is_listed
    del context, lithologies, remainder  # so that each draft is freed as its record is made
    batch.entries[:0] = [each for each in drafts.entries() if is_listed(each.record)]
    return batch


def _read_holes(context: Context, backend: Backend) -> None:
    read_project(context, read_holes(context, backend))
    if not context.holes:
        found = ", ".join(tag for tag, listed in context.features.items() if listed and tag != "DocumentInformation")
        raise SoilclassError(
            f"{context.batch.file}: has no boreholes, trial pits or soundings"
            + (f", only {found[:200]}" if found else "")
        )
