"""Cells of blow counts that are not one test's: those that became dates, and those that hold several."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from .cells import Unreadable

# 3-4-5 as a spreadsheet shows or stores it: 2005-03-04, 3/4/2005, 4-Mar, Mar-05, 38415
_BLOWS_AS_DATE = re.compile(
    r"\d{4}[-/.]\d\d?[-/.]\d|\d\d?[-/.]\d\d?[-/.](19|20)\d\d\b|[1-5]\d{4}(\.0)?$"
    r"|(\d\d?[- ])?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)([- ]\d+)?$",
    re.IGNORECASE,
)
AS_DATE = "was turned into a date by the spreadsheet"
# Two whole drives, two stated Ns, or two counts that each have a depth
_SEVERAL_TESTS = re.compile(
    r"\d-\d+-\d+[\s,;|&]+\d+-\d+-\d|\d/\d+/\d+[\s,;|&]+\d+/\d+/\d|\d,\d+,\d+ ?[;|&] ?\d+,\d+,\d"
    r"|\bN ?=[^=]+\bN ?=|\d ?(?:@|at )[^@]+\d ?(?:@|at )|\d ?(?:m|ft|') ?[:=][^:=]+\d ?(?:m|ft|') ?[:=]",
    re.IGNORECASE,
)
SEVERAL = "holds several tests: give each a row, with its depth"
COUNTS = re.compile(r"\d+(?:(?:, |; ?)\d+)+|\d+(?:,\d+){2,}")  # 4, 6, 7


def refuse_blows(text: str) -> None:
    if _BLOWS_AS_DATE.match(text):
        raise Unreadable(AS_DATE)
    if len(text) > 6 and _SEVERAL_TESTS.search(text):
        raise Unreadable(SEVERAL)


def list_lengths(written: Iterable[Any]) -> set[int]:
    """How many counts there are in each of the cells that list some."""
    return {len(re.findall(r"\d+", cell)) for cell in set(written) if isinstance(cell, str) and COUNTS.fullmatch(cell)}
