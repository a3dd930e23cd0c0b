"""One cell as a number, a length, a date or a truth value. What cannot be read raises `Unreadable`."""

from __future__ import annotations

import datetime
import math
import re
from collections.abc import Iterable
from typing import Any

from ..files.grid import NOT_CALCULATED, cell_text, serial_date
from ..names import folded
from .headers import LENGTHS, unit_of

_NOTHING = frozenset(("", *"- -- --- – — − / n/a n.a. n.a na #n/a nan null none nt".split()))
_TRUTHS = {
    **dict.fromkeys(("true", "yes", "y", "t", "1", "x", "np", "是", "si", "sí", "sim", "oui", "ja"), True),
    **dict.fromkeys(("false", "no", "n", "f", "0", "否", "não", "nao", "non", "nein"), False),
}
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,3})?")
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in ".,"}
_GROUPING_SPACE = re.compile(r"(?<=\d)[ '](?=\d{3}(?!\d))")
_WITH_UNIT = re.compile(r"(.*[\d.]) ?([a-z'\"米]+)\.?")
_FEET_AND_INCHES = re.compile(r"(\d{1,4}) ?(?:'|ft) ?-? ?(\d{1,2}(?:\.\d+)?) ?(?:\"|''|in)")
_RANGE = re.compile(r"([\d.,][^-~—至]*?) ?(?:-|~|—|至|to) ?([\d.,].*)")
_DEGREES = re.compile(
    r"([nsew-]?) ?(\d{1,3}(?:\.\d+)?) ?[°d ]? ?(?:(\d\d?(?:\.\d+)?) ?(?:[' ]|$) ?)?"
    r"(?:(\d\d?(?:\.\d+)?) ?(?:\"|'')?)? ?([nsew]?)"
)
_GROUND = re.compile(r"^(?:e?g\.?l\.?|ground(?: level| surface)?|surface)(?= ?(?:[-–~]|to\b|$))", re.IGNORECASE)
_BELOW_GROUND = re.compile(r" ?b\.?g\.?[ls]\.?$", re.IGNORECASE)
_OPEN_END = re.compile(r"(?:^| ?(?:[-–~]|to) ?)(?:e\.?o\.?[bh]\.?|t\.?d\.?|end)$", re.IGNORECASE)
_OR_MORE = re.compile(r"> ?([\d.,]+[^\d]*)$|([\d.,]+[^\d+]*)\+$")

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()
_TIME = re.compile(r"[ t,]+(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)?(z|[-+]\d\d(?::?\d\d)?)?$")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)日?|(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_NAMED_MONTH = re.compile(
    r"(?:[a-z]+day,? )?(?:(\d\d?)(?:st|nd|rd|th)?[-. /]*([a-z]{3,9})|([a-z]{3,9})[-. /]*(\d\d?)(?:st|nd|rd|th)?)"
    r"[-., /]+(\d{4}|\d\d)"
)


class Unreadable(ValueError):
    """The message finishes a sentence that starts with the cell: "is not a number"."""


class Ambiguous(Unreadable):
    """The cell has two readings, and an option settles which."""


def is_nothing(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and cell.strip().lower() in _NOTHING)


def text(cell: Any) -> str | None:
    written = cell_text(cell)
    if len(written) < 5 and is_nothing(cell) and written.lower() not in ("none", "nt"):
        return None
    return unguarded(written.replace("\xa0", " "))


def refuse_uncalculated(cell: Any) -> None:
    if cell == NOT_CALCULATED:
        raise Unreadable("is a formula that was never calculated: open the workbook in a spreadsheet and save it")


def unguarded(written: str) -> str:
    """Without the apostrophe by which a CSV keeps a spreadsheet from taking text for a formula."""
    return written[1:] if written[:1] == "'" and written.lstrip("'").lstrip()[:1] in ("=", "+", "-", "@") else written


def is_truth(written: str) -> bool:
    return written.lower() in _TRUTHS


def truth(cell: Any) -> bool | None:
    if is_nothing(cell):
        return None
    value = _TRUTHS.get(cell_text(cell).lower())
    if value is None:
        raise Unreadable("is not yes or no")
    return value


def decimal_mark(cells: Iterable[Any]) -> str | None:
    """Whether these numbers show a decimal "point" or "comma". None when they show neither, or both."""
    written = "\n".join([cell for cell in set(cells) if isinstance(cell, str)])
    if "," not in written:
        return "point"
    point, comma = (
        bool(
            re.search(
                rf"\d[{mark}](?:\d\d?|\d{{4,}})(?![\d.,])|(?:\d{{4}}|(?<![\d.,])0|[{other}]\d{{3}})[{mark}]\d", written
            )
        )
        for mark, other in (".,", ",.")
    )
    return None if point == comma else "point" if point else "comma"


def number(cell: Any, decimal: str | None = "point") -> float | None:
    if decimal == "point" or not isinstance(cell, str):
        try:
            value = float(cell)
            if math.isfinite(value) and not isinstance(cell, bool) and not (isinstance(cell, str) and "_" in cell):
                return value
        except (TypeError, ValueError):
            value = math.nan
    if is_nothing(cell):
        return None
    written = _GROUPING_SPACE.sub("", folded(cell_text(cell)).replace("−", "-").lstrip("'").removesuffix("%").strip())
    written = _with_point(written, decimal)
    if not _NUMBER.fullmatch(written) or not math.isfinite(float(written)):
        refuse_uncalculated(cell)
        raise Unreadable("is a limit, not a value" if written[:1] in ("<", ">", "≤", "≥") else "is not a number")
    return float(written)


def _with_point(written: str, decimal: str | None) -> str:
    if "." in written and "," in written:
        grouping, mark = ".," if written.rfind(",") > written.rfind(".") else ",."
        whole, _, part = written.rpartition(mark)
        return f"{whole.replace(grouping, '')}.{part}" if _GROUPED[grouping].fullmatch(whole) else written
    mark, name = (",", "comma") if "," in written else (".", "point")
    if not _GROUPED[mark].fullmatch(written) or (decimal == name and written.count(mark) == 1):
        return written.replace(",", ".")
    if decimal is None and written.count(mark) == 1:
        raise Ambiguous("may have a decimal mark or a thousands separator: give --decimal point or --decimal comma")
    return written.replace(mark, "")


def cell_unit(cell: Any) -> str | None:
    """The unit of length that is written in a cell such as `1.5 m`."""
    written = folded(cell) if isinstance(cell, str) and not cell[-1:].isdigit() else ""
    if _FEET_AND_INCHES.fullmatch(written):
        return "ft"
    unit = unit_of(match[2]) if (match := _WITH_UNIT.fullmatch(written[:60])) else None
    return unit if unit in LENGTHS else None


def length(cell: Any, decimal: str | None, unit: str | None) -> float | None:
    """A length in the column's `unit`, to which a cell that has its own is converted."""
    try:
        return number(cell, decimal)
    except Unreadable:
        own = cell_unit(cell)
        if own is None or unit is None:
            raise
    written = folded(cell)
    if both := _FEET_AND_INCHES.fullmatch(written):
        value = int(both[1]) + float(both[2]) / 12
    else:
        value = number(_WITH_UNIT.sub(r"\1", written), decimal) or 0.0
    return round(value * LENGTHS[own] / LENGTHS[unit], 6)


def in_figures(cell: Any) -> Any:
    """A depth without a logger's words for its ends: `GL - 0.3`, `2.5 to 6+` and `40 - EOH`."""
    if not isinstance(cell, str) or len(cell) > 60:
        return cell
    written = _OPEN_END.sub("", _GROUND.sub("0", _BELOW_GROUND.sub("", cell.strip())))
    return _OR_MORE.sub(lambda found: found[1] or found[2], written)


def depths(cell: Any, decimal: str | None, unit: str | None) -> float | tuple[float | None, float | None] | None:
    """One depth, or the two of a range such as `1.5-1.95`."""
    try:
        return length(cell, decimal, unit)
    except Unreadable:
        ends = _RANGE.fullmatch(folded(cell_text(cell))[:60])
        if ends is None:
            raise
    first = ends[1] if cell_unit(ends[1]) else ends[1] + (cell_unit(ends[2]) or "")
    return length(first, decimal, unit), length(ends[2], decimal, unit)


def degrees(cell: Any) -> float | None:
    """A longitude or latitude, in decimal degrees or as `76°07'12.2"W`."""
    try:
        return number(cell, "comma" if "," in cell_text(cell) else "point")
    except Unreadable:
        match = _DEGREES.fullmatch(folded(cell_text(cell).replace("º", "°")).replace(",", "."))
        if match is None or max(float(match[3] or 0), float(match[4] or 0)) >= 60 or (match[4] and not match[3]):
            raise
    value = float(match[2]) + float(match[3] or 0) / 60 + float(match[4] or 0) / 3600
    return -value if {match[1], match[5]} & {"-", "s", "w"} else value


def date_order(cells: Iterable[Any]) -> str | None:
    """Whether dates such as 25/03/2024 show the order "dmy" or "mdy". None when they show neither, or both."""
    orders = set()
    for cell in set(cells):
        if (match := _YEAR_LAST.match(cell_text(cell))) and not _YEAR_FIRST.match(cell_text(cell)):
            orders |= {order for order, day in (("dmy", match[1]), ("mdy", match[3])) if int(day) > 12}
    return orders.pop() if len(orders) == 1 else None


def date(cell: Any, order: str | None) -> str | None:
    """A date in ISO form, with its time unless that is midnight."""
    if is_nothing(cell):
        return None
    written = folded(cell_text(cell))
    if re.fullmatch(r"[2-6]\d{4}(\.\d+)?", written):  # a spreadsheet's count of days, from 1954 on
        return serial_date(float(written))
    time = _TIME.search(written)
    try:
        day = datetime.date(*_day(written[: time.start()] if time else written, order)).isoformat()
    except Unreadable:
        raise
    except ValueError:
        raise Unreadable("is not a date") from None
    if not time or (not any(int(part or 0) for part in time.group(1, 2, 3)) and time[4] != "pm"):
        return day
    if cell_text(cell).startswith(day):
        return cell_text(cell)
    hour = int(time[1]) % 12 + (12 if time[4] == "pm" else 0) if time[4] else int(time[1])
    return f"{day} {hour:02}:{time[2]}"


def _day(written: str, order: str | None) -> tuple[int, int, int]:
    if match := _YEAR_FIRST.fullmatch(written):
        year, month, day = (int(part) for part in match.groups() if part)
    elif match := _NAMED_MONTH.fullmatch(written):
        year, month, day = int(match[5]), _MONTHS.index((match[2] or match[3])[:3]) + 1, int(match[1] or match[4])
    elif match := _YEAR_LAST.fullmatch(written):
        year, month, day = int(match[4]), int(match[3]), int(match[1])
        order = order or date_order([written]) or ("dmy" if match[2] == "." or day == month else None)
        if order is None:
            raise Ambiguous("may have the day or the month first: give --dates dmy or --dates mdy")
        if order == "mdy":
            month, day = day, month
    else:
        raise Unreadable("is not a date")
    return (year if year > 99 else year + (2000 if year < 50 else 1900)), month, day
