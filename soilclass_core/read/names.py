"""Comparing and making names: of boreholes, samples, columns and soil groups."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache

from ..site.materials import GROUPS


def folded(text: str) -> str:
    """Without the differences of case, width and typography."""
    if text.isascii():
        return " ".join(text.lower().split())
    text = unicodedata.normalize("NFKC", text.replace("″", '"').replace("”", '"').replace("’", "'").replace("′", "'"))
    return " ".join(text.casefold().replace("⁄", "/").replace("–", "-").split())


@lru_cache(maxsize=100_000)
def loose(name: str) -> str:
    """An id without the differences of case, spacing and dashes."""
    if name.isascii():
        return "".join(name.lower().split())
    return re.sub(r"[‐‑‒–—−]", "-", folded(name)).replace(" ", "").replace("\u200b", "")


def unnumbered(name: str) -> str:
    return re.sub(r" \(\d+\)$", "", name)


def unique(name: str, is_taken: Callable[[str], bool], start: int = 2) -> str:
    """The name, or `name (2)`, `name (3)` and so on."""
    found, count = name, start
    while is_taken(found):
        found, count = f"{name} ({count})", count + 1
    return found


def is_symbol(written: str) -> bool:
    """Whether text is a USCS symbol, of one group or several."""
    return all(part in GROUPS for part in re.split("[-/]", written.upper()))
