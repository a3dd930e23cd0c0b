"""The bytes of a file to import, whole or a piece at a time."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from ...base.errors import SoilclassError

PIECE = 1 << 20


def pieces(path: Path, size: int = PIECE) -> Iterator[bytes]:
    """The file is not held open between them, since a reader that stops half way would keep it locked on Windows."""
    if not path.is_file():
        raise SoilclassError(f"{path}: {'is not a file' if path.exists() else 'no such file'}")
    start = 0
    while piece := _piece(path, start, size):
        yield piece
        start += len(piece)
    if not start:
        raise SoilclassError(f"{path}: is empty")


def _piece(path: Path, start: int, size: int) -> bytes:
    try:
        with path.open("rb") as file:
            file.seek(start)
            return file.read(size)
    except OSError as error:
        raise SoilclassError(f"{path}: cannot be read: {error.strerror or error}") from error


def first_bytes(path: Path, count: int) -> bytes:
    return next(pieces(path, count))


def whole_file(path: Path) -> bytes:
    """Without a limit of its own: the import has counted it, or checked its size."""
    return first_bytes(path, -1)
