"""Setting text in a width or a box, so that all of it prints."""

from __future__ import annotations

from functools import lru_cache
from itertools import chain, zip_longest

from ...draw.fonts import ASCENT, fitting_size, printable, text_width, wrap
from ...draw.shapes import INK, Anchor, Box, Text

Line = list[Text]  # what stands on one line of a row; it gets its y when the row is placed
_SMALLEST, _SPACING = 4.8, 1.13


@lru_cache(maxsize=4096)  # most values of a column have been set before
def cell(
    text: str, left: float, right: float, size: float, *, bold: bool = False, italic: bool = False, colour: str = INK
) -> list[Line]:
    """Centred lines. A value is set smaller before it is broken."""
    width, middle = right - left, (left + right) / 2
    if text.isascii() and text.isprintable() and text_width(text, size, bold) <= width:
        return [[Text(middle, 0, text, size, "middle", bold, italic, colour)]]
    lines = []
    for part in map(printable, text.splitlines()):
        fitted = fitting_size(part, width, size, bold)
        if fitted < size * 0.8 and " " in part:
            fitted = min(fitting_size(word, width, size, bold) for word in part.split())
        fitted = max(fitted, min(size, _SMALLEST))
        lines += [
            [Text(middle, 0, line, fitted, "middle", bold, italic, colour)]
            for line in wrap(part, width + 0.01, fitted, bold)
        ]
    return lines


def paragraph(lead: str, text: str, left: float, right: float, size: float, *, italic: bool = False) -> list[Line]:
    """Text that runs on from a lead, which is bold unless all is in italics."""
    width = right - left
    if italic:
        lead, text = "", f"{lead} {text}"
    lines = [[Text(left, 0, line, size, bold=True)] for line in wrapped(lead, width, size, True)]
    opening, *rest = text.strip().splitlines() or [""]
    opening = printable(opening)
    if lines and opening:
        indent = text_width(lines[-1][0].text, size, bold=True) + size * 0.55
        if text_width(opening.partition(" ")[0], size) <= width - indent:
            first = wrapped(opening, width - indent, size, False)[0]
            lines[-1].append(Text(left + indent, 0, first, size))
            opening = opening[len(first) :]
    others = wrapped("\n".join([opening, *rest]), width, size, False)
    return lines + [[Text(left, 0, line, size, italic=italic)] for line in others]


@lru_cache(maxsize=2048)  # a site's holes share most of their headers and footers, and some of their descriptions
def wrapped(text: str, width: float, size: float, bold: bool) -> list[str]:
    return wrap(text, width, size, bold)


def side_by_side(*cells: list[Line]) -> list[Line]:
    return [list(chain(*level)) for level in zip_longest(*cells, fillvalue=())]


@lru_cache(maxsize=512)  # every sheet has the same headings
def boxed(
    text: str, box: Box, size: float, anchor: Anchor = "middle", *, bold: bool = False, upright: bool = False
) -> tuple[Text, ...]:
    """Text in the middle of a box's height, as large as fits up to `size`. Upright text starts from the bottom."""
    length, depth = (box.height, box.width) if upright else (box.width, box.height)
    words = printable(text).split() or [""]
    size = max(min(fitting_size(word, length, size, bold) for word in words), min(size, 7.0) * 0.8)
    while len(lines := wrap(text, length + 0.01, size, bold)) * size * _SPACING > depth and size > 0.5:
        size = round(size * 0.92, 2)
    offsets = [
        (depth - len(lines) * size * _SPACING) / 2 + size * (0.05 + ASCENT + _SPACING * i) for i in range(len(lines))
    ]
    if upright:
        return tuple(
            Text(box.left + at, box.bottom, line, size, bold=bold, upright=True) for at, line in zip(offsets, lines)
        )
    x = {"start": box.left, "middle": (box.left + box.right) / 2, "end": box.right}[anchor]
    return tuple(Text(x, box.top + at, line, size, anchor, bold) for at, line in zip(offsets, lines))
