"""A result set: the properties that it declares, and their values."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from .context import number
from .document import Node

_PLAIN = re.compile(r"[-\w.,]+")  # one row, with nothing to strip: the usual


class Property(NamedTuple):
    name: str  # the dictionary's term, such as liquid_limit
    unit: str
    nothing: str | None  # the value that stands for none
    node: Node

    def take(self) -> None:
        for child in self.node.children:
            if child.tag in ("name", "propertyName", "propertyClass", "uom", "nullValue"):
                child.take()

    def lacks(self, text: str) -> bool:
        return (
            not text
            or text == self.nothing
            or (bool(self.nothing) and number(self.nothing) == number(text) is not None)
        )


def properties(results: Node) -> list[Property]:
    declared = results.all("parameters/*/properties/Property")
    if all(node.get("index").isdecimal() for node in declared):
        declared.sort(key=lambda node: int(node.get("index")[:9]))
    return [Property(_term(node), node.peek("uom"), node.peek("nullValue") or None, node) for node in declared]


def _term(node: Node) -> str:
    kind = node.first("propertyClass")
    term = kind.get("codeSpace").partition("#")[2] or kind.text or node.peek("propertyName", "name")
    return _as_term(term)


@lru_cache(maxsize=1000)
def _as_term(name: str) -> str:
    return re.sub(r"\W+", "_", name).strip("_").lower()


def tuples(results: Node, width: int) -> list[list[str]] | None:
    """The rows of values. None when they do not fit the properties, since any guess could put one in a wrong column."""
    values = results.first("dataValues")
    text, comma, space = values.text, values.get("cs") or ",", values.get("ts").strip()
    if not text.strip():
        return []
    if comma == "," and text.count(",") == width - 1 and _PLAIN.fullmatch(text) and values.get("decimal") in ("", "."):
        return [text.split(",")]
    cells = _split(text.strip(), re.escape(comma) if comma.strip() else r"\s+")
    if len(cells) == width and (width > 1 or len(_split(text.strip(), r"\s+")) == 1 or _is_one_phrase(text)):
        rows = [cells]
    elif len(cells) == 1 and width > 1:  # spaces were written where commas are declared
        words = _split(text.strip(), r"\s+")
        words = words if len(words) >= width else _split(text, " ")
        rows = [words[start : start + width] for start in range(0, len(words), width)]
    else:
        packed = re.sub(f"(?<={re.escape(comma)}) +(?={re.escape(comma)})", "", text.strip())
        rows = [_split(row, re.escape(comma)) for row in _split(packed, re.escape(space) or r"\s+") if row.strip()]
    if any(len(row) != width for row in rows):
        return None
    point = values.get("decimal") or "."
    return [[cell.strip().strip('"').strip().replace(point, ".") for cell in row] for row in rows]


def _is_one_phrase(text: str) -> bool:
    """`lean clay` is one value, and `dry 7.1 7.4` are three."""
    first = text.split(maxsplit=1)[0]
    return first[0].isalpha() and first.lower() not in ("nan", "dry")


def _split(text: str, separator: str) -> list[str]:
    """At the separators outside quotes."""
    if '"' not in text:
        return re.split(separator, text)
    cells = [""]
    for index, part in enumerate(text.split('"')):
        first, *more = [f'"{part}"'] if index % 2 else re.split(separator, part)
        cells[-1] += first
        cells += more
    return cells
