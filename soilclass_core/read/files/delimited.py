"""CSV and its relatives: commas, semicolons, tabs, bars or spaces."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice

from ...base.errors import SoilclassError
from .grid import Table, grid
from .limits import MAX_TEXT_CELLS, MAX_TEXT_ROWS, check_limit, too_long

_DELIMITERS = ",;\t|，"
_PIECE = 1_000_000
_MOST_SPELLINGS = 500_000
_ROWS_AT_A_TIME = 200
_LINE_BREAK = re.compile(r"\r\n?|\n")
_DECLARED = re.compile(r'"?sep=(.)"?[\r\n]', re.IGNORECASE)  # Excel's own first line


def read_delimited(text: str, file: str, is_known: Callable[[str], bool]) -> Table:
    """`is_known` says whether a cell could head a column, which is the best sign of the delimiter."""
    declared = _DECLARED.match(text)
    if declared:
        text = text[declared.end() - 1 :]
    delimiter = declared[1] if declared else max(_DELIMITERS, key=lambda each: _fit(text[:60_000], each, is_known))
    lines = max(text.count("\n"), text.count("\r"))
    check_limit(file, lines, 2 * MAX_TEXT_ROWS, "lines")
    if not declared and (spaces := _parting_spaces(text[:60_000], delimiter)):
        text, delimiter = _with_tabs(text, spaces, file), "\t"
    check_limit(file, text.count(delimiter), 2 * MAX_TEXT_CELLS, "separators")
    table = grid(file, "", chain.from_iterable(_rows(text, delimiter, file)))
    widths = [len(row) for row in table.rows[-20:]]
    if text[-1:] not in "\r\n" and len(widths) > 2 and 1 < widths[-1] < min(widths[:-1]) == max(widths[:-1]):
        raise SoilclassError(f"{file}, row {table.row_numbers[-1]}: ends in the middle of a row: the file is cut short")
    return table


def _fit(start: str, delimiter: str, is_known: Callable[[str], bool]) -> tuple[int, int]:
    """How many known names a delimiter reveals in one row, and then how evenly it splits the rows."""
    try:
        rows = list(islice(csv.reader(io.StringIO(start, newline=""), delimiter=delimiter), 50))
    except csv.Error:
        return 0, 0
    rows = [row for row in rows if len(row) > 1]
    names = max((len({cell for cell in row[:200] if is_known(cell.strip())}) for row in rows[:20]), default=0)
    return names, max(Counter(map(len, rows)).values(), default=0)


def _parting_spaces(start: str, delimiter: str) -> re.Pattern[str] | None:
    """What parts the columns of a table that has no delimiter. An empty cell would slip, so all lines must agree."""
    lines = [line.strip() for line in start.splitlines()[:200] if line.strip() and not line.startswith("#")]
    if len(lines) < 2 or 2 * sum(delimiter in line for line in lines) > len(lines):
        return None
    for spaces in (re.compile(r"\s{2,}"), re.compile(r"\s+")):
        widths = {len(spaces.split(line)) for line in lines}
        if len(widths) == 1 and min(widths) > 2:  # two words may be one name
            return spaces
    return None


def _with_tabs(text: str, spaces: re.Pattern[str], file: str) -> str:
    lines = [spaces.sub("\t", line.strip()) for line in _LINE_BREAK.split(text)]
    tabs = {number: line.count("\t") for number, line in enumerate(lines, 1) if line and not line.startswith("#")}
    usual = next(iter(tabs.values()))
    if odd := next((number for number, count in tabs.items() if count != usual), None):
        raise SoilclassError(f"{file}, row {odd}: has another number of values than the first: part them with commas")
    return "\n".join(lines)


def _rows(text: str, delimiter: str, file: str) -> Iterator[Iterable[tuple[int, list[str]]]]:
    """Each row with the line on which it starts, some rows at a time."""
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=f'{delimiter} "' in text)
    spellings: dict[str, str] = {}  # most cells repeat, and can share one string
    last = 0, False  # the line of the latest row, and whether it has cells
    while True:
        line = reader.line_num + 1
        rows: list[list[str]] = []
        try:
            rows.extend(islice(reader, _ROWS_AT_A_TIME))
        except csv.Error as error:
            place = f"{file}, row {_starts(rows, line, delimiter, file)[-1]}"
            if "field limit" in str(error):
                raise SoilclassError(f"{too_long(place)}; is a quotation mark never closed?") from error
            raise SoilclassError(f"{place}: is not a row of a table ({error})") from error
        if not rows:
            break
        a_line_each = reader.line_num + 1 == line + len(rows)
        starts = range(line, line + len(rows)) if a_line_each else _starts(rows, line, delimiter, file)
        if len(spellings) > _MOST_SPELLINGS:
            spellings.clear()
        shared = spellings.setdefault
        last = starts[len(rows) - 1], bool(rows[-1])
        yield zip(starts, [list(map(shared, row, row)) for row in rows])
    if last[1]:
        raise _never_closed(file, last[0])


def _lines(text: str) -> Iterator[str]:
    """The lines and then an empty one, which is an empty row unless a quotation mark is still open."""

    def pieces() -> Iterator[Iterable[str]]:
        start = 0
        while start < len(text):  # a piece at a time, since a StringIO takes four bytes for each character
            end = text.find("\n", start + _PIECE) + 1 or len(text)
            yield io.StringIO(text[start:end], newline="")
            start = end
        yield [""]

    return chain.from_iterable(pieces())


def _starts(rows: list[list[str]], line: int, delimiter: str, file: str) -> list[int]:
    """The line of each row and of the next, where cells may have several."""
    starts = [line]
    for row in rows:
        breaks = len(_LINE_BREAK.findall(delimiter.join(row)))
        if breaks and _swallowed_rows(row, delimiter):
            raise _never_closed(file, starts[-1])
        starts.append(starts[-1] + breaks + 1)
    return starts


def _never_closed(file: str, line: int) -> SoilclassError:
    return SoilclassError(f"{file}, row {line}: a quotation mark is never closed, or the file is cut short")


def _swallowed_rows(row: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines is really whole rows, run together by a stray quotation mark."""
    bare = re.compile(rf"{re.escape(delimiter)}(?=[\d{re.escape(delimiter)}])")
    lines = (line for cell in row for line in cell.splitlines()[1:] if any(map(str.isdigit, line)))
    return any(len(bare.findall(line)) >= 2 and line.count(delimiter) >= len(row) - 1 for line in lines)
