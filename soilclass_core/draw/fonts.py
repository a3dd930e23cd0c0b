"""Measuring and wrapping text in Arial, or Liberation Sans, which has the same widths."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from .widths import BOLD, REGULAR

FAMILIES = ("Arial", "Liberation Sans", "Helvetica")
ASCENT, DESCENT = 0.79, 0.21  # of the font size: lines of text a size or more apart never touch

# Control characters cannot stand in XML; a zero-width space or a soft hyphen would print in some fonts only.
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\ud800-\udfff\ufeff\ufffe\uffff]")
_CLOSING = ",.;:!?%)]\u2019\u201d\u2026、。》」』】\uff0c\uff0e\uff1b\uff1a\uff01\uff1f\uff05\uff09"
_OPENING = "([\u2018\u201c《「『【\uff08"


def printable(text: str) -> str:
    """One line of text as it will print: accents composed, control characters gone, white space single."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _UNPRINTABLE.sub("", text))
    return " ".join(text.split())


@lru_cache(maxsize=8192)
def text_width(text: str, size: float, bold: bool = False) -> float:
    """In points. Italics are as wide as upright text."""
    return _width(text, bold) * size / 1000


def wrap(text: str, width: float, size: float, bold: bool = False) -> list[str]:
    """Break text into lines that fit, at its own line breaks and at spaces, and inside a word only if it must be."""
    room, space = width * 1000 / size, _width(" ", bold)
    if 0 < len(text) < 30 and _width(text, bold) <= room and printable(text) == text:
        return [text]
    lines: list[str] = []
    for paragraph in text.splitlines():
        line, used = "", 0.0
        for word in printable(paragraph).split():
            needed = _width(word, bold)
            if line and used + space + needed <= room:
                line, used = f"{line} {word}", used + space + needed
                continue
            if line:
                lines.append(line)
            *full, line = [word] if needed <= room else _pieces(word, room, bold)
            lines += full
            used = _width(line, bold)
        if line:
            lines.append(line)
    return lines


def fitting_size(text: str, width: float, size: float, bold: bool = False) -> float:
    """`size`, or the smaller one at which the text fits the width on one line."""
    needed = text_width(text, size, bold)
    return size if needed <= width else int(size * width / needed * 100) / 100


def _pieces(word: str, room: float, bold: bool) -> list[str]:
    pieces, used = [""], 0.0
    for character in word:
        needed = _width(character, bold)
        if used + needed > room and pieces[-1]:
            line = pieces[-1]
            cut = _last_break(line + character)
            pieces[-1:] = line[:cut], line[cut:]
            used = _width(pieces[-1], bold)
        pieces[-1] += character
        used += needed
    return pieces


def _last_break(text: str) -> int:
    """Before the last character, or a little sooner if that would part punctuation from its word (UAX 14, LB13-14)."""
    last = len(text) - 1
    cuts = range(last, max(last - 3, last // 2), -1)
    return next((cut for cut in cuts if text[cut] not in _CLOSING and text[cut - 1] not in _OPENING), last)


@lru_cache(maxsize=50_000)
def _width(text: str, bold: bool) -> float:
    widths = BOLD if bold else REGULAR
    return sum([widths.get(character) or _fallback_width(character) for character in text])


def _fallback_width(character: str) -> float:
    """Another font will draw it: a square for Chinese, and otherwise more than any usual font needs."""
    if unicodedata.combining(character):
        return 0
    return 1000 if unicodedata.east_asian_width(character) in "WF" and ord(character) < 0x1F000 else 1250
