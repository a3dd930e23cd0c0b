"""Lines and text as a DXF file of Release 12, which every CAD program reads."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple, Union

from ..base.output import replacing
from ..draw.fonts import printable
from ..draw.shapes import Anchor
from ..gis.layer import Point

_ENCODING, _LONGEST = "cp1252", 250  # a longer string is an error in this release
Pair = tuple[int, object]  # a group code and its value


class Polyline(NamedTuple):
    layer: str
    colour: int  # of the layer, by AutoCAD's index
    points: Sequence[Point]
    closed: bool = False


class Label(NamedTuple):
    layer: str
    colour: int
    at: Point  # level with the middle of the text
    text: str
    height: float
    anchor: Anchor = "start"


Entity = Union[Polyline, Label]


def write_dxf(path: Path, entities: Iterable[Entity]) -> None:
    drawn = list(entities)
    xs, ys = zip(*(point for each in drawn for point in (each.points if isinstance(each, Polyline) else [each.at])))
    header: list[Pair] = [(9, "$ACADVER"), (1, "AC1009"), (9, "$DWGCODEPAGE"), (3, "ANSI_1252")]
    header += [(9, "$EXTMIN"), *_place((min(xs), min(ys))), (9, "$EXTMAX"), *_place((max(xs), max(ys)))]
    solid: list[Pair] = [(0, "LTYPE"), (2, "CONTINUOUS"), (70, 0), (3, "Solid line"), (72, 65), (73, 0), (40, 0.0)]
    colours = {_layer_name(each.layer): each.colour for each in drawn}
    layers = [[(0, "LAYER"), (2, name), (70, 0), (62, colour), (6, "CONTINUOUS")] for name, colour in colours.items()]
    pairs = chain(
        _section("HEADER", header),
        _section("TABLES", chain(_table("LTYPE", [solid]), _table("LAYER", layers))),
        _section("ENTITIES", chain.from_iterable(map(_entity, drawn))),
        [(0, "EOF")],
    )
    with replacing(path) as draft, draft.open("w", encoding=_ENCODING, newline="\r\n") as file:
        file.writelines(f"{code:>3}\n{value}\n" for code, value in pairs)


def _section(name: str, pairs: Iterable[Pair]) -> Iterator[Pair]:
    return chain([(0, "SECTION"), (2, name)], pairs, [(0, "ENDSEC")])


def _table(name: str, entries: Sequence[Iterable[Pair]]) -> Iterator[Pair]:
    return chain([(0, "TABLE"), (2, name), (70, len(entries))], *entries, [(0, "ENDTAB")])


def _entity(entity: Entity) -> Iterator[Pair]:
    layer = (8, _layer_name(entity.layer))
    if isinstance(entity, Polyline):
        yield from ((0, "POLYLINE"), layer, (66, 1), *_place((0, 0)), (70, int(entity.closed)))
        for point in entity.points:
            yield from ((0, "VERTEX"), layer, *_place(point))
        yield from ((0, "SEQEND"), layer)
        return
    x, y = entity.at
    for index, line in enumerate(_lines(entity.text)):
        at = (x, y - index * entity.height)
        yield from ((0, "TEXT"), layer, *_place(at), (40, f"{entity.height:.6f}"), (1, line))
        yield from ((72, ("start", "middle", "end").index(entity.anchor)), *_place(at, 1), (73, 2))


def _place(point: Point, which: int = 0) -> list[Pair]:
    return [(10 + which, f"{point[0]:.6f}"), (20 + which, f"{point[1]:.6f}"), (30 + which, "0.0")]


def _layer_name(name: str) -> str:
    return re.sub("[^A-Z0-9-]", "_", name.upper())[:31]


def _lines(text: str) -> list[str]:
    """The text with CAD's control sequences (%%, ^ and \\U+) disarmed, in pieces that are not too long."""
    text, lines = printable(text), [""]
    for index, character in enumerate(text):
        if character == "%" and "%%" in text:
            character = "%%%"
        elif character == "^":
            character = "^ "
        elif not character.encode(_ENCODING, "ignore") or (character == "\\" and text[index + 2 : index + 3] == "+"):
            units = character.encode("utf-16-be").hex().upper()
            character = "".join(f"\\U+{units[at : at + 4]}" for at in range(0, len(units), 4))
        lines += [""] if len(lines[-1]) + len(character) > _LONGEST else []
        lines[-1] += character
    return lines
