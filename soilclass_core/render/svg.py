"""Shapes as SVG elements."""

from __future__ import annotations

import base64
from collections.abc import Iterable
from functools import lru_cache
from html import escape

from ..draw.fonts import printable
from ..draw.shapes import INK, Image, Path, Shape, Text


def elements(shapes: Iterable[Shape]) -> str:
    """Text comes last, so that it lies over the other shapes as it does in the Qt engine."""
    drawn, written = [], []
    for shape in shapes:
        if isinstance(shape, Text):
            written.append(_text(shape))
        elif not isinstance(shape, Path):
            drawn.append(_image(shape))
        elif shape.d:
            drawn.append(_path(shape))
    return "\n".join(drawn + written)


def picture(shapes: Iterable[Shape], width: float, height: float) -> str:
    """A bare SVG file, such as a hatch tile or a marker for a map."""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}"'
        f' viewBox="0 0 {width:g} {height:g}" stroke-linecap="round" stroke-linejoin="round">{elements(shapes)}</svg>'
    )


def _text(text: Text) -> str:
    more = "" if text.anchor == "start" else f' text-anchor="{text.anchor}"'
    if text.bold:
        more += ' font-weight="bold"'
    if text.italic:
        more += ' font-style="italic"'
    if text.colour != INK:
        more += f' fill="{escape(text.colour)}"'
    if text.upright:
        place = f'transform="translate({text.x:.2f} {text.y:.2f}) rotate(-90)"'
    else:
        place = f'x="{text.x:.2f}" y="{text.y:.2f}"'
    return f'<text {place} font-size="{text.size:g}"{more}>{escape(printable(text.text), quote=False)}</text>'


def _path(path: Path) -> str:
    d, stroke, width, fill, dash, at, unit = path
    if unit != 1:
        x, y = at or (0.0, 0.0)
        moved = f' transform="matrix({unit} 0 0 {unit} {x:.2f} {y:.2f})"'
    else:
        moved = f' transform="translate({at[0]:.2f} {at[1]:.2f})"' if at else ""
    return f'<path d="{d}"{_paint(stroke, width, fill, dash, unit)}{moved}/>'


@lru_cache(maxsize=512)
def _paint(stroke: str | None, width: float, fill: str | None, dash: tuple[float, ...], unit: float) -> str:
    paint = f' fill="{escape(fill or "none")}"'
    if stroke:
        paint += f' stroke="{escape(stroke)}" stroke-width="{width / unit:.3g}"'
    if dash:
        paint += f' stroke-dasharray="{",".join(f"{length / unit:g}" for length in dash)}" stroke-linecap="butt"'
    return paint


def _image(image: Image) -> str:
    box = image.box
    place = f'x="{box.left:.2f}" y="{box.top:.2f}" width="{box.width:.2f}" height="{box.height:.2f}"'
    return f'<image {place} xlink:href="{_data_url(image.data)}"/>'


@lru_cache(maxsize=8)
def _data_url(data: bytes) -> str:
    kind = "png" if data.startswith(b"\x89PNG") else "jpeg"
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
