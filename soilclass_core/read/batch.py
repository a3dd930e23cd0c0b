"""What every reader hands on: records that know where they came from, and an account of every row."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from ..base.units import Unit
from ..site.records import HoleRow, SiteInfo


@dataclass
class Tally:
    """The account of one sheet, group or kind of element. Rows read = rows stored + rows left out."""

    file: str
    table: str
    read: int = 0
    left_out: list[tuple[int, str]] = field(default_factory=list)  # the row or line in the file, and the reason
    not_imported: str | None = None  # why the whole table was passed over

    @property
    def stored(self) -> int:
        return 0 if self.not_imported else self.read - len(self.left_out)

    def place(self, row: int) -> str:
        return f"{self.file}, {self.table}, row {row}" if self.table else f"{self.file}, row {row}"


class Entry(NamedTuple):
    record: HoleRow
    tally: Tally
    row: int
    # A test's results rather than a sample: they join the sample with their id or at their depth, if there is one.
    joins: bool = False


@dataclass
class Batch:
    """One file's contents. Lengths are in `unit` and positions in `crs`; None means that the file does not say."""

    file: str
    unit: Unit | None = None
    crs: str | None = None
    info: SiteInfo = field(default_factory=SiteInfo)
    entries: list[Entry] = field(default_factory=list)
    tallies: list[Tally] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # each names its file and row
