"""Reading a sheet's SVG: its text and images with their places, and whatever leaves the subset that we can print."""

from __future__ import annotations

import base64
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Union
from xml.parsers import expat

from ..base.errors import SoilclassError
from ..draw.fonts import printable
from ..draw.shapes import INK, Box, Image, Path, Sheet, Text

Matrix = tuple[float, float, float, float, float, float]
IDENTITY: Matrix = (1, 0, 0, 1, 0, 0)

ELEMENTS = frozenset("svg g title desc path rect line polyline polygon circle ellipse text image".split())
_INHERITED = ("font-size", "font-weight", "font-style", "text-anchor", "fill")
ATTRIBUTES = frozenset(
    """xmlns xmlns:xlink version viewBox id class role aria-label transform x y x1 y1 x2 y2 cx cy r rx ry width height d
    points fill-rule fill-opacity stroke stroke-width stroke-dasharray stroke-linecap stroke-linejoin stroke-opacity
    font-family href xlink:href""".split()
).union(_INHERITED)
_DATA_URL = re.compile(r"data:image/(?:png|jpeg);base64,")
_LIFTED = re.compile(r"<(text|image)\b(?:[^>]*/>|.*?</\1\s*>)", re.DOTALL)
_printable = lru_cache(maxsize=4096)(printable)  # most lines of a sheet were on the sheet before

Placed = tuple[Union[Text, Image], Matrix]


@dataclass
class Parsed:
    width: float = 0.0
    height: float = 0.0
    placed: list[Placed] = field(default_factory=list)
    outside: set[str] = field(default_factory=set)  # elements and attributes that are not in the subset


def parse(svg: str, template: str = "the sheet") -> Parsed:
    reader = _Reader()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler = reader.characters.append
    parser.StartDoctypeDeclHandler = reader.doctype
    try:
        parser.Parse(svg, True)
    except (expat.ExpatError, ValueError) as error:
        line = svg.split("\n")[parser.CurrentLineNumber - 1].strip()[:100]
        cause = str(error).split(": line")[0]
        raise SoilclassError(f"{template}: its SVG cannot be used: {cause}, at: {line}") from error
    return reader.parsed


def laid_out(sheet: Sheet) -> Parsed:
    """What `parse` would find in a sheet that one of our own templates drew."""
    placed = [_placed(shape) for part in sheet.parts.values() for shape in part if not isinstance(shape, Path)]
    return Parsed(sheet.width, sheet.height, placed)


def _placed(shape: Text | Image) -> Placed:
    if isinstance(shape, Text):
        words = _printable(shape.text)
        if shape.upright:
            return Text(0.0, 0.0, words, *shape[3:-1]), (0, -1, 1, 0, shape.x, shape.y)
        shape = shape if words == shape.text else shape._replace(text=words)
    return shape, IDENTITY


def shapes_only(svg: str) -> str:
    """The SVG without the text and images that `parse` lists."""
    return _LIFTED.sub("", svg) if "<text" in svg or "<image" in svg else svg


class _Reader:
    def __init__(self) -> None:
        self.parsed = Parsed()
        self.characters: list[str] = []
        self._open: list[tuple[Mapping[str, str], Mapping[str, str], Matrix]] = [({}, {}, IDENTITY)]

    def doctype(self, *_: object) -> None:
        raise ValueError("a sheet may not have a DOCTYPE")

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name not in ELEMENTS:
            self.parsed.outside.add(f"<{name}>")
        if not ATTRIBUTES.issuperset(attributes):
            self.parsed.outside.update(f"{key}=" for key in attributes.keys() - ATTRIBUTES)
        link = attributes.get("xlink:href") or attributes.get("href")
        if link and not link.startswith("#") and not _DATA_URL.match(link):
            raise ValueError("a sheet may link only to PNG or JPEG data inside itself")
        _, style, matrix = self._open[-1]
        if name in ("svg", "g", "text", "image"):
            style = {**style, **{key: attributes[key] for key in _INHERITED if key in attributes}}
            if "transform" in attributes:
                matrix = _transformed(matrix, attributes["transform"])
        if len(self._open) == 1:
            _, _, self.parsed.width, self.parsed.height = _numbers(attributes.get("viewBox", ""))
        if name == "text":
            self.characters.clear()
        elif name == "image" and link and not link.startswith("#"):
            x, y, width, height = (float(attributes.get(key, 0)) for key in ("x", "y", "width", "height"))
            self.parsed.placed.append((Image(Box(x, y, x + width, y + height), _decoded(link)), matrix))
        self._open.append((attributes, style, matrix))

    def end(self, name: str) -> None:
        attributes, style, matrix = self._open.pop()
        if name == "text":
            anchor = style.get("text-anchor")
            text = Text(
                float(attributes.get("x", 0)),
                float(attributes.get("y", 0)),
                " ".join("".join(self.characters).split()),
                float(style.get("font-size", "8").removesuffix("px")),
                "middle" if anchor == "middle" else "end" if anchor == "end" else "start",
                style.get("font-weight") in ("bold", "600", "700", "800", "900"),
                style.get("font-style") in ("italic", "oblique"),
                style.get("fill", INK),
            )
            self.parsed.placed.append((text, matrix))


@lru_cache(maxsize=8)
def _decoded(link: str) -> bytes:
    return base64.b64decode(link.partition(",")[2])


def _numbers(text: str) -> list[float]:
    return [float(number) for number in text.replace(",", " ").split()]


def _transformed(matrix: Matrix, transform: str) -> Matrix:
    for name, arguments in re.findall(r"(\w+)\s*\(([^)]*)\)", transform):
        a, b, c, d, e, f = matrix
        g, h, i, j, k, m = _step(name, _numbers(arguments))
        matrix = (a * g + c * h, b * g + d * h, a * i + c * j, b * i + d * j, a * k + c * m + e, b * k + d * m + f)
    return matrix


def _step(name: str, n: list[float]) -> list[float]:
    if name == "translate" and n:
        return [1, 0, 0, 1, n[0], sum(n[1:2])]
    if name == "scale" and n:
        return [n[0], 0, 0, n[-1], 0, 0]
    if name == "rotate" and n:
        cos, sin = math.cos(math.radians(n[0])), math.sin(math.radians(n[0]))
        x, y = n[1:] or (0, 0)
        return [cos, sin, -sin, cos, x - x * cos + y * sin, y - x * sin - y * cos]
    if name == "matrix":
        return n
    raise ValueError(f"text can be placed by translate, scale, rotate and matrix, but not by {name}")
