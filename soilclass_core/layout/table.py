"""A table whose cells wrap and whose rows flow from page to page under a repeated heading."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple, Union

from ..draw.fonts import ASCENT, printable, text_width, wrap
from ..draw.palette import Palette
from ..draw.shapes import INK, Anchor, Box, Path, Shape, Text, box_d, line_d
from .frame import LEADING, RULE, SHADE
from .legend import swatch

_PAD, _SWATCH = 2.5, 14.0


class Column(NamedTuple):
    heading: str
    anchor: Anchor = "start"  # "end" for numbers


class Cell(NamedTuple):
    text: str
    bold: bool = False
    fill: str | None = None
    material: str | None = None  # its hatch is shown before the text
    mark: Callable[[Box], Sequence[Shape]] | None = None  # or else this is drawn there


Row = Sequence[Union[str, Cell, None]]


class _Row(NamedTuple):
    cells: Sequence[Cell]
    lines: Sequence[Sequence[str]]

    @property
    def length(self) -> int:
        return max(1, *map(len, self.lines))


@dataclass(frozen=True)
class TablePage:
    """The part of a table that is on one page. Its shapes are made only when asked for, to keep a long table small."""

    columns: Sequence[Column]
    edges: Sequence[float]
    top: float
    rows: Sequence[_Row]  # the heading first
    size: float
    palette: Palette

    @property
    def bottom(self) -> float:
        return self.top + sum(_height(row.length, self.size) for row in self.rows)

    def shapes(self) -> list[Shape]:
        shapes: list[Shape] = []
        levels = list(accumulate((_height(row.length, self.size) for row in self.rows), initial=self.top))
        for row, top, bottom in zip(self.rows, levels, levels[1:]):
            for column, cell, lines, left, right in zip(self.columns, *row, self.edges, self.edges[1:]):
                shapes += self._cell(cell, lines, Box(left, top, right, bottom), column.anchor)
        left, right = self.edges[0], self.edges[-1]
        light = [line_d((left, y), (right, y)) for y in levels[2:-1]]
        light += [line_d((x, self.top), (x, levels[-1])) for x in self.edges[1:-1]]
        heavy = box_d(Box(left, self.top, right, levels[-1])) + line_d((left, levels[1]), (right, levels[1]))
        return [*shapes, Path("".join(light), RULE, 0.35), Path(heavy, INK, 0.6)]

    def _cell(self, cell: Cell, lines: Sequence[str], box: Box, anchor: Anchor) -> list[Shape]:
        shapes: list[Shape] = [Path(box_d(box), None, fill=cell.fill)] if cell.fill else []
        left, right, top = box.left + _PAD, box.right - _PAD, box.top + _PAD
        if cell.material or cell.mark:
            sample = Box(left, box.top + 1.5, left + _SWATCH - 3, box.top + _height(1, self.size) - 1.5)
            shapes += cell.mark(sample) if cell.mark else swatch(cell.material or "", sample, self.palette, 0.55)
            left += _SWATCH
        x = {"start": left, "middle": (left + right) / 2, "end": right}[anchor]
        for index, line in enumerate(lines):
            shapes.append(Text(x, top + self.size * (ASCENT + index * LEADING), line, self.size, anchor, cell.bold))
        return shapes


def table_pages(
    columns: Sequence[Column],
    rows: Iterable[Row],
    box: Box,
    top: float | None = None,
    *,
    size: float = 7.0,
    palette: Palette = Palette.FM,
) -> list[TablePage]:
    """Fill the width of `box` on each page. The first page starts at `top`, if other things stand above the table.

    Columns take the width that their contents need. There is always at least one page; where not even one line fits
    under `top`, that first page holds only the heading.
    """
    head = [Cell(column.heading, bold=True, fill=SHADE) for column in columns]
    body = [[cell if isinstance(cell, Cell) else Cell(cell or "") for cell in row] for row in rows]
    widths, size = _widths(head, body, box.width, size)
    edges = list(accumulate(widths, initial=box.left))

    def wrapped(cells: Sequence[Cell]) -> _Row:
        return _Row(cells, [wrap(c.text, w - _margins(c) + 0.01, size, c.bold) for c, w in zip(cells, widths)])

    heading = wrapped(head)
    head_height = _height(heading.length, size)
    pages: list[tuple[float, list[_Row]]] = [(box.top if top is None else top, [heading])]
    room, whole = box.bottom - pages[0][0] - head_height, box.height - head_height
    for row in map(wrapped, body):
        while _height(row.length, size) > room and not (room == whole and row.length == 1):
            fit = max(int((room - _height(0, size)) / (size * LEADING)), int(room == whole))
            if _height(row.length, size) > whole and fit > 0:  # taller than any page, so it has to be cut
                pages[-1][1].append(row._replace(lines=[lines[:fit] for lines in row.lines]))
                row = row._replace(lines=[lines[fit:] for lines in row.lines])
            pages.append((box.top, [heading]))
            room = whole
        pages[-1][1].append(row)
        room -= _height(row.length, size)
    return [TablePage(columns, edges, start, held, size, palette) for start, held in pages]


def _height(lines: int, size: float) -> float:
    return (lines * LEADING - LEADING + 1) * size + 2 * _PAD


def _margins(cell: Cell) -> float:
    return 2 * _PAD + (_SWATCH if cell.material or cell.mark else 0)


def _widths(head: list[Cell], body: list[list[Cell]], total: float, size: float) -> tuple[list[float], float]:
    """Each column gets its longest word, and the rest goes first to those that need least to avoid wrapping."""
    least, most = [], []
    for title, *cells in zip(head, *body):
        distinct = set(cells)
        word = max(
            text_width(word, size, c.bold) + _margins(c) for c in (title, *distinct) for word in c.text.split() or [""]
        )
        least.append(min(word, total / 4))
        most.append(max([least[-1], *(text_width(printable(c.text), size, c.bold) + _margins(c) for c in distinct)]))
    if sum(least) > total:
        return _widths(head, body, total, size - 0.25) if size > 5 else ([w * total / sum(least) for w in least], size)
    widths, spare = list(least), total - sum(least)
    order = sorted(range(len(head)), key=lambda index: most[index] - least[index])
    for rank, index in enumerate(order):
        more = min(most[index] - least[index], spare / (len(order) - rank))
        widths[index] += more
        spare -= more
    return [width + spare * (1 / len(widths) + width / sum(widths)) / 2 for width in widths], size
