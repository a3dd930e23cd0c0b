"""The memory that an AGS file will take, from a count of its bytes that is far quicker than reading it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from ..files.grid import Table
from ..files.limits import HOLE_BYTES, Need
from .headings import COLUMNS, GROUP_NAMES, HEADING_NAMES
from .intervals import INTERVAL_GROUPS
from .result_groups import INDEX_GROUPS, RESULT_GROUPS
from .soundings import CONE_HEADINGS
from .workbook import workbook_lines

# In bytes. A row of a group that gives no record is only stored, and its cells stay together as one text.
HOLE_ROW, RECORD_ROW, TEST_ROW, STORED_ROW = 3200, 2000, 800, 400
RESULT, READING = 1300, 750
CELL, STORED_CELL, BYTE = 90, 10, 4

_OF_A_HOLE = ("LOCA", "WSTD", "WSTK", "MONG", "PREF", "PTIM", "FRAC")  # and the rows that give two records
_OF_A_SAMPLE = {"ISPT", "CORE", "GRAG", *(name for name, group in (*RESULT_GROUPS, *INDEX_GROUPS) if not group.top)}
_TESTS = {*_OF_A_SAMPLE, *(name for name, _ in RESULT_GROUPS)}
_RECORDS = {"WSTG", "DCPG", "DPRG", *COLUMNS, *(group.name for group in INTERVAL_GROUPS.values())}
_READINGS: dict[str, list[tuple[str, ...]]] = {  # by group, the headings that can give each of a row's readings
    "SCPT": list(CONE_HEADINGS.values()),
    "DPRB": [("DPRB_BLOW",), ("DPRB_TORQ",)],
    "GRAT": [("GRAT_PERP",)],  # a point of a curve takes as much
    "DCPT": [("DCPT_CBLO",)],
    "MOND": [("MOND_RDNG",)],
    "POBS": [("POBS_DEP",)],
    "MONR": [("MONR_WDEP",)],
}
_HEAD = 5  # lines of a group that are no rows
_GROUP = re.compile(rb'\n[ \t]*"?(?:(?i:GROUP)"? *[,;\t|] *"?|\*\*\??)(\w{2,8})')
_HEADING = re.compile(rb"[A-Z0-9]{4}_\w+")
_ASCII = bytes(range(128))
_KINDS = bytes(ord(",") if byte in b",;\t|\n" else byte if byte == ord('"') else ord("x") for byte in range(256))


@dataclass
class _Group:
    name: str
    headings: set[str] = field(default_factory=set)
    rows: int = 0
    cells: int = 0  # those that are filled

    def count(self, lines: bytes) -> None:
        if self.rows < 10:
            names = map(bytes.decode, _HEADING.findall(lines[:20_000].upper()))
            self.headings.update(HEADING_NAMES.get(name, name) for name in names)
        rows, kinds = lines.count(b"\n"), lines.translate(_KINDS, b" ")
        quoted = kinds.count(b',"x')
        self.cells += quoted if quoted > rows else quoted + kinds.count(b",x")  # a spreadsheet drops the quotes
        self.rows += rows - lines.count(b"<CONT>")

    def readings(self) -> int:
        return self.rows * sum(not self.headings.isdisjoint(each) for each in _READINGS.get(self.name, ()))

    def need(self) -> int:
        if readings := self.readings():
            return readings * READING + self.cells * STORED_CELL
        if self.name in _TESTS:
            results = sum(len(self.headings & set(g.quantities)) for name, g in RESULT_GROUPS if name == self.name)
            keys = 3 * self.rows if "SAMP_TOP" in self.headings else 0  # at the least, and they are not kept
            filled = max(0, self.cells - keys)
            return self.rows * TEST_ROW + filled * CELL + min(results * self.rows, filled) * RESULT
        if self.name in _OF_A_HOLE:
            return self.rows * HOLE_ROW + self.cells * CELL
        if self.name in _RECORDS or f"{self.name}_XACT" in self.headings:  # or an export's own corrections
            return self.rows * RECORD_ROW + self.cells * CELL
        return self.rows * STORED_ROW + self.cells * STORED_CELL


def ags_need(pieces: Iterable[bytes]) -> Iterator[Need]:
    """The need so far, after each piece of the file."""
    group, finished, readings = _Group(""), 0, 0
    rows: Counter[str] = Counter()
    for lines in _whole_lines(pieces):
        finished += int(len(lines) * BYTE * _width(lines))
        start = 0
        for found in _GROUP.finditer(lines):
            group.count(lines[start : found.start()])
            finished, readings = finished + group.need(), readings + group.readings()
            rows[group.name] += group.rows
            name, start = found[1].decode().upper(), found.start()
            group = _Group(GROUP_NAMES.get(name, name))
        group.count(lines[start:])
        yield Need(finished + group.need())
    rows[group.name] += group.rows
    unlisted = max(rows[name] for name in _OF_A_SAMPLE) - rows["SAMP"]  # tests that make their own samples
    in_a_hole = (readings + group.readings()) // max(1, rows["LOCA"] - _HEAD)
    yield Need(finished + group.need() + max(0, unlisted) * RECORD_ROW, in_a_hole * HOLE_BYTES)


def workbook_need(grids: Sequence[Table], version: int) -> Iterator[Need]:
    lines = (f"{line}\n" for _, line in workbook_lines(grids, version))
    return ags_need(iter(lambda: "".join(islice(lines, 5000)).encode(errors="replace"), b""))


def _whole_lines(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """Each line starts with a line feed, and none is cut unless it is very long."""
    rest = b"\n"
    for piece in pieces:
        lines = rest + (piece.replace(b"\r", b"") if b"\n" in piece else piece.replace(b"\r", b"\n"))
        end = lines.rfind(b"\n")
        end = end if end > 0 else len(lines)
        yield lines[:end]
        rest = lines[end:]
    yield rest.rstrip()


def _width(lines: bytes) -> float:
    """Python holds a text in its widest letter's size, and a huge cell is copied more often than others."""
    rows = lines.count(b"\n", 1)
    wide = min(1, len(lines.translate(None, _ASCII)) / max(1, 2 * rows))  # at most, the share of rows with such letters
    usual = 1 if rows else 2
    return usual * (1.5 + 3 * wide if b"\xf0\x9f" in lines else 1 + wide)  # an emoji is four bytes wide
