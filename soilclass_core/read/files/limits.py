"""How much a table may hold, so that an import runs in the memory that there is, or is refused within seconds."""

from __future__ import annotations

import zipfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from ...base.errors import SoilclassError
from ...base.memory import usable_bytes
from .text import MAX_BYTES

_ROOM = max(1, usable_bytes() // 2**31)  # the limits that memory sets are stated for each 2 GB
MAX_CELLS = 20_000_000  # of a table, filled or not
MAX_FILLED = 10_000_000  # cells with a value, in a workbook
MAX_ROWS = 1_048_576  # of a table, as in a spreadsheet
MAX_COLUMNS = 16_384
MAX_TEXT = 131_072  # characters in a cell
MAX_TAGS = 45_000_000  # of a workbook's XML
# Of all the tables of one import. A reading takes a third of the memory of another row.
_RECORDS = 600_000
MAX_RECORDS, MAX_READINGS, MAX_VALUES = _RECORDS * _ROOM, 3 * _RECORDS * _ROOM, 5_000_000 * _ROOM
# Of a text file, which no spreadsheet limits, and which cannot unpack to more than it is.
MAX_TEXT_ROWS, MAX_TEXT_CELLS = MAX_ROWS * _ROOM, MAX_CELLS * _ROOM


def check_limit(name: object, count: int, most: int, what: str) -> None:
    if count > most:
        raise SoilclassError(f"{name}: has more than {most:,} {what}, which is the limit: split it into parts")


def check_shape(name: object, rows: int, columns: int) -> None:
    check_limit(name, rows * columns, MAX_TEXT_CELLS, "cells")
    check_limit(name, rows, MAX_TEXT_ROWS, "rows")
    check_limit(name, columns, MAX_COLUMNS, "columns")


def too_long(place: object) -> SoilclassError:
    return SoilclassError(f"{place}: has a cell of more than {MAX_TEXT:,} characters, which is the limit")


def beyond_limits(files: Iterable[Path], sheets: Iterable[tuple[str, Sequence[Sequence[Any]]]]) -> str | None:
    """A warning for an export, of these files and tables, that is too large to be imported again."""
    counts = {name: len(rows) for name, rows in sheets}
    over = [f"{path.name} holds over {MAX_BYTES / 1e6:,.0f} MB" for path in files if _size(path) > MAX_BYTES]
    over += [f"{name} has over {MAX_ROWS:,} rows" for name, count in counts.items() if count >= MAX_ROWS]
    readings = counts.pop("readings", 0)
    if sum(counts.values()) + readings * MAX_RECORDS // MAX_READINGS > _RECORDS:
        over.append(f"it has over {_RECORDS:,} rows, which need more than 2 GB")
    return f"this export is too large to import again ({'; '.join(over)}): keep the site file" if over else None


def _size(path: Path) -> int:
    if path.suffix.lower() != ".xlsx":
        return path.stat().st_size
    with zipfile.ZipFile(path) as package:
        return sum(member.file_size for member in package.infolist())


WHOLE_EXPORT = 10_000_000
