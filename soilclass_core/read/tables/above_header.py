"""The rows above a header, which on a sheet for one boring give its id and details."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..files.grid import Table, cell_text
from ..report import rows_text
from .headers import unit_of, with_unit
from .meanings import Meaning, meanings
from .vocabulary import COLUMNS

_LABELLED = re.compile(r"([^:：=\"{}]{1,60})[:：=]\s*(\S.*)", re.DOTALL)
HOLE_NAME = re.compile(
    r"(?<![^\W_])(?!(?:job|rev|page|fig|site|lab|tab|year|run|day|lot|test|ref|set)[^a-z])"
    r"(?:(?:bore ?hole|boring|hole|well|(?:trial |test )?pit)(?: no\.?)?(?: +[^\W\d_]{1,3})?|[^\W\d_]{1,4})"
    r"[-_ .#]{0,2}\d{1,4}[A-Za-z]?(?![^\W_]|\.\d)",
    re.IGNORECASE,
)
_TITLE = re.compile(
    r"(?:log of )?(?:test |soil )?(boring|borehole|(?:trial |test )pit|well)(?: log)?(?: no\.?)?"
    r"[ #-]+(\w{0,4}[- ]?\d\S{0,8})",
    re.IGNORECASE,
)


def with_details(table: Table, above: Sequence[Sequence[str]], numbers: Sequence[int]) -> Table:
    """The table with a column for each detail of its borehole, unless it names boreholes itself."""
    if not above:
        return table
    named = names_boreholes(table)
    details: dict[str, tuple[str, str, Meaning]] = {}
    read, unread = set(), set()
    for number, row in zip(numbers, above):
        pairs = [] if named else list(_pairs(row))
        unread.update([] if pairs else [number])
        for label, value in pairs:
            meaning = _meaning(label)
            if meaning and meaning.name not in details and label not in table.headers:
                details[meaning.name] = label, value, meaning
                read.add(number)
            else:
                unread.add(number)
    if not set(details) - {"project", "building", "start_date", "end_date", "remarks", "logger", "checker"}:
        details, unread = {}, set(numbers)
    decisions = list(table.decisions)
    if details:
        labels = ", ".join(label for label, _, _ in details.values())
        decisions.append(f"{rows_text(read)}, above the header, gave the borehole's {labels}")
    if unread:
        decisions.append(
            f"not read{' in full' if unread & read and details else ''}, above the header: {rows_text(unread)}"
        )
    values = [value for _, value, _ in details.values()]
    return replace(
        table,
        headers=[*table.headers, *(label for label, _, _ in details.values())],
        rows=[[*row, *values] for row in table.rows] if values else table.rows,
        targets={**table.targets, **{label: target_of(meaning) for label, _, meaning in details.values()}},
        decisions=decisions,
    )


def with_ground_row(table: Table) -> Table:
    """A log of bases' elevations may start with a row such as `Ground level, 5.0`, which is no layer."""
    cells = {index: text for index, cell in enumerate(table.rows[0]) if (text := cell_text(cell))}
    if len(cells) != 2 or len(table.rows) < 2 or names_boreholes(table):
        return table
    (_, label), (index, level) = cells.items()
    meaning, column = _meaning(label), meanings("strata", table.headers[index])
    if not (meaning and meaning.name == "elevation" and column and column[0].name == "base_elevation"):
        return table
    return replace(
        table,
        headers=[*table.headers, with_unit("Ground level", column[0].unit or "")],
        rows=[[*row, level] for row in table.rows[1:]],
        row_numbers=table.row_numbers[1:],
        decisions=[*table.decisions, f"row {table.row_numbers[0]} gave the ground's elevation"],
    )


def names_boreholes(table: Table) -> bool:
    return any(m.name == "borehole_id" and not m.vague for header in table.headers for m in meanings("strata", header))


def details_of(row: Sequence[str]) -> dict[str, tuple[str, str, Meaning]]:
    """By the column of a borehole that each gives: a row's labels, with their values."""
    return {meaning.name: (label, value, meaning) for label, value in _pairs(row) if (meaning := _meaning(label))}


def is_labels(row: Sequence[str]) -> bool:
    """Whether a row is labels with their values, as `Boring: | B-1 | Elevation: | 102`."""
    cells = [cell for cell in row if cell]
    labels, values = cells[::2], cells[1::2]
    if any(_LABELLED.fullmatch(cell) for cell in cells):
        return all(":" in cell or "：" in cell for cell in cells)
    marked = all(label.endswith((":", "：")) for label in labels) and not any(v.endswith((":", "：")) for v in values)
    if marked or not values:
        return bool(values)
    # Meanings are slow to find, and most rows of data show themselves without them.
    if re.search(r"\d$", labels[0]) or not all(re.search(r"\d", value) for value in values):
        return False
    return all(map(_meaning, labels)) and not any(map(_meaning, values))


def _pairs(row: Sequence[str]) -> Iterator[tuple[str, str]]:
    cells = [cell for cell in row if cell]
    if len(cells) == 1 and HOLE_NAME.fullmatch(cells[0]) and not _TITLE.fullmatch(cells[0]):
        yield "Borehole", cells.pop()
    while cells:
        cell = cells.pop(0)
        if both := _LABELLED.fullmatch(cell) or _TITLE.fullmatch(cell):
            yield both[1].strip(), both[2]
        elif cells and not cells[0].endswith((":", "：")) and (cell.endswith((":", "：")) or _meaning(cell)):
            value = cells.pop(0)
            unit = cells.pop(0) if cells and unit_of(cells[0]) in ("ft", "m") else ""
            yield cell.rstrip(":： "), f"{value} {unit}".strip()


def _meaning(label: str) -> Meaning | None:
    found = meanings("boreholes", label.rstrip(":： "))
    return None if not found or (found[0].vague and found[0].name == "borehole_id") else found[0]


def target_of(meaning: Meaning) -> str:
    unit = f" ({meaning.unit})" if meaning.unit and COLUMNS["boreholes"][meaning.name].kind is float else ""
    return "borehole_id" if meaning.name == "borehole_id" else f"boreholes.{meaning.name}{unit}"
