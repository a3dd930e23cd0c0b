"""A file's bytes as text."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ...base.errors import SoilclassError, UsageError
from .east_asian import east_asian
from .limits import check_size
from .pieces import first_bytes, pieces, whole_file

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
# Two common characters of GB 2312, or one that is not inside a Latin word
_HAN = re.compile(rb"(?:[\xb0-\xf7][\xa1-\xfe]){2}|(?<![A-Za-z])[\xb0-\xd7][\xa1-\xfe](?![A-Za-z\x80-\xff])")
_CYRILLIC_WORD = re.compile(rb"[\xa8\xb8\xc0-\xff][\xb8\xe0-\xff]{2,}")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


def read_text(path: Path, encoding: str | None = None) -> str:
    if path.is_file():
        check_size(path, path.stat().st_size)
    return decode(whole_file(path), str(path), encoding)[0]


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of UTF-16 without one."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > len(data[:4000]) / 8 and min(even, odd) * 10 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def narrow_pieces(path: Path) -> Iterator[bytes]:
    """For counting marks: without a byte-order mark, and with one byte for an ASCII letter even in UTF-16."""
    is_wide = marked_encoding(first_bytes(path, 4000)) not in (None, "utf-8-sig")
    for index, piece in enumerate(pieces(path)):
        narrow = piece.replace(b"\0", b"") if is_wide else piece
        yield narrow if index else narrow.lstrip(b"\xef\xbb\xbf\xfe\xff")


def decode(data: bytes, name: str, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, and a warning when its code page had to be guessed."""
    stated = marked_encoding(data) or encoding
    warning = None
    try:
        text = data.decode(stated or "utf-8")
    except LookupError:
        raise UsageError(f"--encoding {encoding!r} is not known: give a name such as cp1252 or gb18030") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if stated:
            raise SoilclassError(f"{name}, line {line}: is not {stated} text, or is cut short") from None
        text, guess = _legacy(data)
        warning = f"{name}, line {line}: is not UTF-8, and was read as {guess}; if letters look wrong, give --encoding"
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")  # DOS ends a file with Ctrl-Z
    start = text[:8000]
    if len(_CONTROL.findall(start)) > min(2, len(start) // 20) + len(start) / 100:
        raise SoilclassError(f"{name}: is a binary file of a kind that Soilclass does not read")
    return text.replace("\x00", ""), warning


def _legacy(data: bytes) -> tuple[str, str]:
    mixed = data.decode("utf-8", "surrogateescape")
    start = mixed[:1_000_000]
    strays = len(_STRAY_BYTE.findall(start))
    if len(start) - len(start.encode("ascii", "ignore")) - strays > 2 * strays:
        mended = _STRAY_BYTE.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), mixed)
        return mended, "UTF-8 with some letters of cp1252"
    if found := east_asian(data):
        return found
    words = re.findall(rb"[\x80-\xff]{3,}", data[:1_000_000])
    if 2 * sum(bool(_CYRILLIC_WORD.fullmatch(word)) for word in words) > len(words):
        return data.decode("cp1251", "replace"), "cp1251 (Cyrillic)"
    if _HAN.search(data):
        with suppress(UnicodeError):  # accented letters that happened to stand together
            return data.decode("gb18030"), "gb18030 (Chinese)"
    return data.decode("cp1252", "replace"), "cp1252 (Western)"
