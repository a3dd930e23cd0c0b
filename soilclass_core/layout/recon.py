"""What the route and borrow sheets share: the first page, with its table and plan, and the closing pages."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..analyse.borrow.blocks import M3_PER_YD3
from ..base.units import Unit
from ..draw.shapes import INK, Box, Path, Shape, circle_d
from ..gis.layer import Point
from .frame import Page, heading
from .legend import Entry, legend
from .report.flow import Flow
from .scales import figure
from .table import Column, Row, table_pages

TABLE_SIZE = 6.5
_GAP = 12.0
_WORTH_A_PAGE = 1.4  # how much larger the plan must come out to be repeated on a page of its own


def overview(
    body: Box,
    title: str,
    tables: Sequence[tuple[Sequence[Column], Sequence[Row], float]],
    extent: Sequence[Point],
    plan: Callable[[Box], Sequence[Shape]],
    entries: Sequence[Entry],
    chart: Callable[[Box], Sequence[Shape]],
) -> list[list[Shape]]:
    """Pages of tables, each of a given width, and the plan: under or beside the last, wherever it comes out larger.

    The chart takes the room beside or under the table, if the plan leaves any.
    """
    head, top = heading(title, body.left, body.top, tables[0][2])
    parts = [
        part
        for columns, rows, width in tables
        for part in table_pages(columns, rows, Box(body.left, top, body.left + width, body.bottom), size=TABLE_SIZE)
    ]
    pages = [[*head, *part.shapes()] for part in parts]
    places = [body._replace(top=parts[-1].bottom + _GAP), body._replace(left=parts[-1].edges[-1] + _GAP)]
    xs, ys = zip(*extent)

    def smallness(box: Box) -> float:
        return max((max(xs) - min(xs)) / (box.width - 70), (max(ys) - min(ys)) / (box.height - 115))

    def with_key(box: Box) -> list[Shape]:
        def key(top: float) -> tuple[list[Shape], float]:
            return legend(entries, box.left, top, box.width, "", size=6, swatch_size=(16, 7))

        bottom = box.bottom - key(0)[1]
        return [*plan(box._replace(bottom=bottom - 6)), *key(bottom)[0]]

    under, beside = places
    box = min((box for box in places if box.width > 250 and box.height > 190), key=smallness, default=None)
    spare = under
    if box is under:
        spare = beside._replace(left=beside.left + _GAP, bottom=parts[-1].bottom)
    elif box is beside:
        short = beside._replace(bottom=parts[-1].bottom)
        if _holds_chart(under) and short.height > 190 and smallness(short) <= smallness(beside):
            box = short
        else:
            spare = under._replace(right=parts[-1].edges[-1])
    pages[-1] += with_key(box) if box else []
    pages[-1] += chart(spare) if len(parts) == 1 and _holds_chart(spare) else []
    if box is None or smallness(box) > _WORTH_A_PAGE * smallness(body):
        pages.append(with_key(body))
    return pages


def _holds_chart(box: Box) -> bool:
    return box.width > 200 and box.height > 100


def titled(shapes: Sequence[Sequence[Shape]], title: str, subtitle: str, bookmark: str) -> list[Page]:
    return [Page(title, each, subtitle, None if index else bookmark) for index, each in enumerate(shapes)]


def add_table(
    flow: Flow, title: str, headings: Sequence[str], rows: Sequence[Row], count: int = 0, layer: str = ""
) -> None:
    """A heading with a unit in brackets is that of a number. `count` is how many rows the layer has."""
    flow.heading(title)
    flow.table([Column(text, "end" if text.endswith(")") else "start") for text in headings], rows, TABLE_SIZE)
    if count > len(rows):
        flow.text([f"These are the first {len(rows):,} rows of {count:,}. The layer {layer} has them all."])


def closing_pages(flow: Flow, method: Sequence[str], notes: Sequence[str]) -> list[Sequence[Shape]]:
    """The pages of the flow, with the method and the warnings at their end."""
    flow.heading("Method")
    flow.text(method)
    if notes:
        flow.heading("Notes on the data")
        flow.text(f"• {note}" for note in notes)
    return [draft().shapes for draft in flow.drafts("")]


def land_unit(unit: Unit) -> tuple[str, float]:
    """Its name, and its size in square metres."""
    return ("acres", 4046.8564) if unit is Unit.FEET else ("ha", 1e4)


def volume_unit(unit: Unit) -> tuple[str, float]:
    """Its name, and its size in cubic metres."""
    return ("yd³", M3_PER_YD3) if unit is Unit.FEET else ("m³", 1.0)


def rough(volume: float, nothing: str = "-") -> str:
    """To three figures, which is already more than the method can promise."""
    return figure(float(f"{volume:.3g}"), 0) if volume else nothing


def dot_entry(label: str, fill: str) -> Entry:
    """A plan's point, for its legend."""
    return Entry(label, lambda b: [Path(circle_d((b.left + b.right) / 2, (b.top + b.bottom) / 2, 1.6), INK, 0.3, fill)])
