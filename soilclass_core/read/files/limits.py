"""How much an import may hold, so that it runs in the memory that there is, or is refused within seconds."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ...base.errors import SoilclassError
from ...base.memory import usable_bytes

_TWO_GB = 2_048_000_000  # as `ulimit -v 2000000` has it
_USABLE = max(_TWO_GB, usable_bytes())
ROOM = _USABLE // _TWO_GB  # the limits that memory sets are stated for each 2 GB
MEMORY = _USABLE * 15 // 16  # the program itself takes the rest
MAX_BYTES = 200_000_000  # of a file of tables, for each 2 GB
MAX_ROWS = 1_048_576  # of a sheet
MAX_COLUMNS = 16_384
MAX_TEXT = 131_072  # characters in a cell
# Of a workbook, as is MAX_BYTES of what it unpacks to: each times its `allowance`.
MAX_CELLS = 20_000_000  # of a sheet, filled or not
MAX_FILLED = 10_000_000
MAX_TAGS = 45_000_000
PACKED_BYTES, MOST_ALLOWANCE = 5_000_000, 5
# Of all the tables of one import. A reading takes a third of the memory of another row.
ROW_BYTES = 3200
MAX_RECORDS, MAX_READINGS, MAX_VALUES = 600_000 * ROOM, 1_800_000 * ROOM, 5_000_000 * ROOM
HOLE_BYTES = 600  # more for each reading of one borehole, while the record of its import is made
# Of any one table. A text file may have twice as many lines and separators, since some are empty or in quotes.
MAX_TEXT_ROWS, MAX_TEXT_CELLS = MAX_ROWS * ROOM, 40_000_000 * ROOM


class Need(NamedTuple):
    """The bytes of memory that files are reckoned to take. The figures behind it are measured, with a margin."""

    kept: int = 0  # until the site is written
    passing: int = 0  # only while one file is being read

    def plus(self, name: object, growing: Iterable[Need]) -> Need:
        """With one more file, whose need is given again as more of it is counted. The count stops at the limit."""
        total = self
        for need in growing:
            total = Need(self.kept + need.kept, max(self.passing, need.passing))
            if sum(total) > MEMORY:
                others = ", with the other files" if sum(need) <= MEMORY and self.kept > MEMORY / 100 else ""
                raise SoilclassError(
                    f"{name}{others}: needs more than {MEMORY / 1e6:,.0f} MB of memory, which is the limit: "
                    "split it into parts"
                )
        return total


def allowance(path: Path | str | None) -> float:
    """How many times the usual a zip or workbook may hold: one that unpacks to over 40 times its size is a bomb."""
    size = Path(path).stat().st_size if path else 0
    return min(max(1.0, size / PACKED_BYTES), MOST_ALLOWANCE * ROOM)


def check_size(name: object, size: int, times: float | None = None) -> None:
    most = MAX_BYTES * (times or ROOM)
    if size > most:
        raise SoilclassError(
            f"{name}: holds {size / 1e6:,.0f} MB, and the limit is {most / 1e6:,.0f} MB: split it into parts"
        )


def check_limit(name: object, count: int, most: int, what: str) -> None:
    if count > most:
        raise SoilclassError(f"{name}: has more than {most:,} {what}, which is the limit: split it into parts")


def check_shape(name: object, rows: int, columns: int) -> None:
    check_limit(name, rows * columns, MAX_TEXT_CELLS, "cells")
    check_limit(name, rows, MAX_READINGS, "rows")
    check_limit(name, columns, MAX_COLUMNS, "columns")


def too_long(place: object) -> SoilclassError:
    return SoilclassError(f"{place}: has a cell of more than {MAX_TEXT:,} characters, which is the limit")
