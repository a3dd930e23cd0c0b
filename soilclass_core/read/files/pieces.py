"""The bytes of a file to import, whole or a piece at a time."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from ...base.errors import SoilclassError
from .text import marked_encoding

PIECE = 1 << 20


def pieces(path: Path, size: int = PIECE) -> Iterator[bytes]:
    if not path.is_file():
        raise SoilclassError(f"{path}: {'is not a file' if path.exists() else 'no such file'}")
    try:
        with path.open("rb") as file:
            if not file.peek(1):
                raise SoilclassError(f"{path}: is empty")
            while piece := file.read(size):
                yield piece
    except OSError as error:
        raise SoilclassError(f"{path}: cannot be read: {error.strerror or error}") from error


def narrow_pieces(path: Path) -> Iterator[bytes]:
    """For counting marks: without a byte-order mark, and with one byte for an ASCII letter even in UTF-16."""
    is_wide = marked_encoding(first_bytes(path, 4000)) not in (None, "utf-8-sig")
    for index, piece in enumerate(pieces(path)):
        narrow = piece.replace(b"\0", b"") if is_wide else piece
        yield narrow if index else narrow.lstrip(b"\xef\xbb\xbf\xfe\xff")


def first_bytes(path: Path, count: int) -> bytes:
    return next(pieces(path, count))


def whole_file(path: Path) -> bytes:
    """Without a limit of its own: the import has counted it, or checked its size."""
    return first_bytes(path, -1)
