"""AGS text as groups of rows, with the breakages of real files put right where they have only one reading."""

from __future__ import annotations

import csv
import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from ...base.errors import SoilclassError
from ..batch import Tally
from ..files.pieces import PIECE

_AGS4 = re.compile(r"""^[ \t]*"?GROUP"?[ ]*([,;\t|])[ ]*"?\w{2,8}"?[ \t,;|"]*$""", re.IGNORECASE | re.MULTILINE)
_AGS3 = re.compile(r"""^[ \t]*"?\*\*\??\w{2,8}"?[ \t,;|"]*$""", re.MULTILINE)
_AGS3_HEADING = re.compile(r"""^[ \t]*"?\*\??\w+"?[ ]*([,;\t|])""", re.MULTILINE)
_DESCRIPTOR = re.compile(r"""[ \t]*"?(GROUP|HEADING|UNIT|TYPE|DATA)"?[ ]*[,;\t|]""", re.IGNORECASE)
_AGS3_START = re.compile(r"""[ \t]*("?\*\*?\??\w|"?<(CONT|UNITS)>|"[^"]*"[,;\t|]")""", re.IGNORECASE)


class Rows:
    """Cells, each row with its line number. A row is held as one text, which takes half the memory."""

    def __init__(self) -> None:
        self.lines = array("q")
        self._cells: list[str | tuple[str, ...]] = []

    def append(self, line: int, cells: Sequence[str]) -> None:
        text = "\0".join(cells)
        self.lines.append(line)
        self._cells.append(text if text.count("\0") == len(cells) - 1 else tuple(cells))

    def pop(self) -> tuple[int, Sequence[str]]:
        last = self[-1]
        del self.lines[-1], self._cells[-1]
        return last

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, index: int) -> tuple[int, Sequence[str]]:
        cells = self._cells[index]
        return self.lines[index], cells.split("\0") if isinstance(cells, str) else cells

    def __iter__(self) -> Iterator[tuple[int, Sequence[str]]]:
        return map(self.__getitem__, range(len(self)))


@dataclass
class Group:
    name: str
    tally: Tally
    headings: list[str] = field(default_factory=list)
    units: dict[str, str] | None = None  # None where the group has no line of units
    types: dict[str, str] = field(default_factory=dict)
    rows: Rows = field(default_factory=Rows)


def parse(text: str, file: str) -> tuple[int, list[Group], list[str]]:
    """The version (3 or 4), the groups, and warnings."""
    text = text.rstrip("\x1a\x00")
    four = _search(_AGS4, text)
    three = None if four else _search(_AGS3, text)
    if not four and not three:
        raise SoilclassError(
            f"{file}: is not an AGS file: it has no GROUP line" if text.strip() else f"{file}: is empty"
        )
    found = four or _search(_AGS3_HEADING, text)
    parser = _Parser(file, found[1] if found else ",")
    lines = (line for piece in _pieces(text) for line in piece.split("\n"))
    line_count = sum(piece.count("\n") + 1 for piece in _pieces(text))
    ends_in_a_row = bool(text[max(text.rfind("\n"), text.rfind("\r")) + 1 :].strip())
    for number, record in _records(lines, _DESCRIPTOR if four else _AGS3_START, parser.delimiter):
        at_end = ends_in_a_row and number + record.count("\n") == line_count
        faults = parser.faults
        (parser.ags4 if four else parser.ags3)(number, record)
        if at_end and parser.groups and (parser.faults > faults or _is_cut(record, parser.delimiter)):
            raise SoilclassError(f"{file}, line {number}: the file is cut short in the middle of this row")
    if not parser.groups or not parser.groups[-1].headings:
        raise SoilclassError(f"{file}, line {line_count}: the file is cut short: its last group has no headings")
    return (4 if four else 3), parser.groups, parser.warnings


def parse_lines(lines: Iterable[tuple[int, str]], version: int, file: str) -> tuple[list[Group], list[str]]:
    """The groups and warnings of rows that are already told apart, as a spreadsheet's are."""
    parser = _Parser(file, ",")
    for number, record in lines:
        (parser.ags4 if version == 4 else parser.ags3)(number, record)
    return parser.groups, parser.warnings


def _pieces(text: str) -> Iterator[str]:
    """Whole lines, parted by line feeds. A piece at a time, since a copy of all the text would double its memory."""
    start = 0
    while start <= len(text):
        end = text.find("\n", start + PIECE) + 1
        piece = text[start : end or None].replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        yield piece[:-1] if end else piece
        start = end or len(text) + 1


def _search(pattern: re.Pattern[str], text: str) -> re.Match[str] | None:
    return next(filter(None, map(pattern.search, _pieces(text))), None)


def _is_cut(record: str, delimiter: str) -> bool:
    quoted = record.lstrip().startswith('"') and not re.search(rf'"{re.escape(delimiter)}[^"]', record)
    return quoted and (not record.rstrip().endswith('"') or record.rstrip().endswith(f'"{delimiter}"'))


def _records(lines: Iterable[str], start: re.Pattern[str], delimiter: str) -> Iterator[tuple[int, str]]:
    """Whole rows, with the number of their first line. A line that is no row carries on a field left open."""
    parts: list[str] = []
    first = quotes = 0
    for number, line in enumerate(lines, 1):
        if parts and not start.match(line) and (_is_open(parts, quotes, delimiter) or _ends_a_field(line, delimiter)):
            parts.append(line)
            quotes += line.count('"')
            continue
        if parts:
            yield first, "\n".join(parts).rstrip("\n")
        empty = not line.replace('""', "").strip(f" \t{delimiter}")
        parts, first, quotes = [] if empty else [line], number, line.count('"')
    if parts:
        yield first, "\n".join(parts).rstrip("\n")


def _is_open(parts: list[str], quotes: int, delimiter: str) -> bool:
    """Counting quotes is not enough, because those inside a field are often not doubled."""
    tail = parts[-1].rstrip(f" \t{delimiter}")
    if not tail.endswith('"'):
        return bool(quotes % 2) or _is_cut(parts[0], delimiter)
    return bool(quotes % 2) and tail.endswith(('""', f'{delimiter}"'))


def _ends_a_field(line: str, delimiter: str) -> bool:
    """Whether the line starts inside a field: its first quote closes one."""
    before, quote, after = line.partition('"')
    return bool(before.strip() and quote) and not before.endswith(delimiter) and after[:2] in ("", f'{delimiter}"')


class _Parser:
    def __init__(self, file: str, delimiter: str) -> None:
        self.file, self.delimiter = file, delimiter
        self.groups: list[Group] = []
        self.warnings: list[str] = []
        self.faults = 0
        self._between = re.compile(rf'"[ ]*{re.escape(delimiter)}[ ]*"')
        self._unfinished = ""  # an AGS3 line of units that goes on in the next line
        self._continues = False  # whether the last AGS3 row was kept, and so can be continued

    def ags4(self, number: int, record: str) -> None:
        found = _DESCRIPTOR.match(record)
        descriptor = found[1].upper() if found else ""
        if descriptor == "GROUP":
            self._open([*self._split(record), ""][1])
        elif not descriptor or not self.groups:
            self._stray(number, record)
        elif descriptor == "HEADING":
            if self.groups[-1].headings:
                self._open(self.groups[-1].name)
            self._name_columns(number, self._split(record)[1:])
        elif descriptor == "DATA":
            self._data(number, self._cells(record, 1))
        else:
            self._describe(number, descriptor, self._cells(record, 1))

    def ags3(self, number: int, record: str) -> None:
        record, self._unfinished = self._unfinished + record, ""
        start = record.lstrip(' \t"').upper()
        if start.startswith("**"):
            self._open(self._split(record)[0])
        elif not self.groups:
            self._stray(number, record)
        elif start.startswith("*") and not self.groups[-1].tally.read:
            self._name_columns(number, self._split(record))
        elif start.startswith("<UNITS>"):
            if record.rstrip().endswith(self.delimiter) and self._cells(record.rstrip()[:-1], 0) is None:
                self._unfinished = record.rstrip()
            else:
                cells = self._cells(record, 0)
                self._describe(number, "UNIT", cells and ["", *cells[1:]])
        elif start.startswith("<CONT>"):
            self._continue(number, self._cells(record, 0))
        else:
            cells = self._cells(record, 0)
            self._continues = cells is not None
            self._data(number, cells)

    def _open(self, name: str) -> None:
        name = name.strip(' *?"').upper()
        self.groups.append(Group(name, Tally(self.file, name)))
        self._continues = False

    def _name_columns(self, number: int, cells: list[str]) -> None:
        names = [cell.strip(" *?").upper() for cell in cells]
        while names and not names[-1]:
            names.pop()
        group = self.groups[-1]
        seen = set(group.headings)
        for name in names:
            if name in seen:
                self.warnings.append(f"{group.tally.place(number)}: {name} appears twice; the first is used")
            group.headings.append(f"{name}_{len(group.headings) + 1}" if name in seen or not name else name)
            seen.add(name)

    def _describe(self, number: int, descriptor: str, cells: list[str] | None) -> None:
        group = self.groups[-1]
        if cells is None:
            self.faults += 1
            self.warnings.append(f"{group.tally.place(number)}: the {descriptor} line does not match the headings")
        described = {name: cell.strip() for name, cell in zip(group.headings, cells or ())}
        if descriptor == "UNIT":
            group.units = described
        else:
            group.types = described

    def _data(self, number: int, cells: list[str] | None) -> None:
        group = self.groups[-1]
        group.tally.read += 1
        if cells is None:
            self.faults += 1
            reason = f"its fields do not match the group's {len(group.headings)} headings"
            group.tally.left_out.append((number, reason))
        else:
            group.rows.append(number, cells)

    def _continue(self, number: int, cells: list[str] | None) -> None:
        """AGS3 rule 14: a <CONT> line carries on each field of the row above."""
        if cells is None or not self._continues:
            self._data(number, None)
            return
        first, row = self.groups[-1].rows.pop()
        self.groups[-1].rows.append(first, [row[0], *(old + new for old, new in zip(row[1:], cells[1:]))])

    def _stray(self, number: int, record: str) -> None:
        self.faults += 1
        if self.groups and self.delimiter in record:
            self.groups[-1].tally.read += 1
            self.groups[-1].tally.left_out.append((number, "it does not start with DATA"))
        else:
            self.warnings.append(f"{self.file}, line {number}: is no part of any group: {record[:40]!r}")

    def _cells(self, record: str, skip: int) -> list[str] | None:
        """The row's fields by the first reading that gives one for each heading; a shifted value is never taken."""
        wanted = len(self.groups[-1].headings) + skip
        for reading in (self._strictly, self._by_separators):
            cells = reading(record)
            if len(cells) >= wanted > skip and not "".join(cells[wanted:]).strip():
                return cells[skip:wanted]
        return None

    def _split(self, record: str) -> list[str]:
        return self._strictly(record) or self._by_separators(record) or [record]

    def _strictly(self, record: str) -> list[str]:
        try:
            return next(csv.reader([record.strip(" ")], delimiter=self.delimiter, strict=True, skipinitialspace=True))
        except csv.Error:
            return []

    def _by_separators(self, record: str) -> list[str]:
        """For quotes inside a field that were not doubled."""
        record = record.strip().rstrip(self.delimiter)
        if not (record.startswith('"') and record.endswith('"')):
            return []
        return [cell.replace('""', '"') for cell in self._between.split(record[1:-1])]
