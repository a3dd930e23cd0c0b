"""The memory that a DIGGS file will take, from a count of its bytes that is far quicker than reading it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from ..files.limits import HOLE_BYTES, ROW_BYTES, Need

# In bytes. An element is let go once its file is read, but for what is stored as it came.
ELEMENT, ELEMENT_KEPT = 200, 60
RECORD, VALUE, PARAMETER = 1800, 800, 300
BYTE, MARKUP = 5, 50  # for each byte beyond an element's usual markup

_HOLES = (b"Borehole>", b"TrialPit>", b"Sounding>")
_RECORDS = (b"SamplingActivity>", b"LithologyObservation>", b"WaterStrikeReading>")
_STATED = re.compile(rb'<\?soilclass rows="(\d{1,12})" parameters="(\d{1,12})" text="(\d{1,12})"\?>')
_LIST = re.compile(rb"dataValues\b[^<>]*>([^<]*)")
WHOLE_ROWS = 20_000
_MOST_READ = 5  # of the values at one depth. A monitor gives only its water level


def statement(rows: float, parameters: int, elements: int, size: int) -> str:
    """What an export says of its size. It is then read a part at a time, and needs little more than its tables."""
    return f'<?soilclass rows="{rows:.0f}" parameters="{parameters}" text="{_text(size, elements)}"?>\n'


def is_large_export(start: bytes) -> bool:
    """A small one is read whole, so that it may have been edited in any way."""
    stated = _STATED.search(start, 0, 500)
    return bool(stated and int(stated[1]) > WHOLE_ROWS)


def diggs_need(pieces: Iterable[bytes]) -> Iterator[Need]:
    """The need so far, after each piece of the file."""
    pieces = iter(pieces)
    first = next(pieces)
    if is_large_export(first) and (stated := _STATED.search(first)):
        rows, parameters, text = map(int, stated.groups())
        yield Need(rows * ROW_BYTES + parameters * PARAMETER + text * BYTE)
        return
    size = elements = holes = records = values = kept = 0
    in_list = in_monitor = False
    for piece in chain([first], pieces):
        size += len(piece)
        elements += piece.count(b"<") - piece.count(b"</")
        holes += sum(map(piece.count, _HOLES))
        records += sum(map(piece.count, _RECORDS))
        lists = [(0, piece.partition(b"<")[0])] if in_list else []
        lists += [(found.start(), found[1]) for found in _LIST.finditer(piece) if found[1].strip()]
        start = 0
        for end, listed in [*lists, (len(piece), b"")]:
            monitor, test = piece.rfind(b"Monitor ", start, end), piece.rfind(b"Test ", start, end)
            in_monitor, start = in_monitor if monitor == test else monitor > test, end
            values += _values(listed, 1 if in_monitor else _MOST_READ)
        in_list = bool(lists and lists[-1][1] and piece.endswith(lists[-1][1]))
        kept = elements * ELEMENT_KEPT + (holes + records) * RECORD + values * VALUE + _text(size, elements) * BYTE
        yield Need(kept, elements * (ELEMENT - ELEMENT_KEPT))
    yield Need(kept, max(elements * (ELEMENT - ELEMENT_KEPT), values // max(1, holes) * HOLE_BYTES))


def _values(listed: bytes, most_read: int) -> int:
    """Each value of one row gives a result. Of many rows, the values that are not read take a tenth as much."""
    rows = len(listed.split())
    values = rows + listed.count(b",")
    read = min(values, rows * most_read) if rows > 1 else values
    return read + (values - read) // 10


def _text(size: int, elements: int) -> int:
    return max(0, size - MARKUP * elements)
