"""Zip files and the XML inside workbooks, read under the size limit and without entities."""

from __future__ import annotations

import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from xml.parsers import expat

from ...base.errors import SoilclassError
from .limits import allowance, check_size
from .pieces import PIECE

Attributes = dict[str, str]
# What zipfile raises for damage, a password or an unknown method, and what a reader does for a part that is amiss.
_DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, RuntimeError, LookupError, ValueError, OSError)


@contextmanager
def opened(path: Path) -> Iterator[zipfile.ZipFile]:
    """A member never unpacks to more than its stated size, so the stated sizes are what is limited."""
    try:
        with zipfile.ZipFile(path) as package:
            check_size(f"{path}, unpacked", unpacked_size(package), allowance(path))
            if any(member.flag_bits & 1 for member in package.infolist()):
                raise SoilclassError(f"{path}: is protected by a password; save a copy without one")
            if any(member.compress_type not in (0, zipfile.ZIP_DEFLATED) for member in package.infolist()):
                raise SoilclassError(f"{path}: is not compressed as zip files usually are; unpack it first")
            yield package
    except _DAMAGE as error:
        raise SoilclassError(f"{path}: is damaged or cut short ({str(error)[:80]})") from error


def unpacked_size(package: zipfile.ZipFile) -> int:
    return sum(member.file_size for member in package.infolist())


def member_pieces(package: zipfile.ZipFile, member: str) -> Iterator[bytes]:
    with package.open(member) as file:
        while piece := file.read(PIECE):
            yield piece


def parse(
    package: zipfile.ZipFile,
    member: str,
    start: Callable[[str, Attributes], object],
    end: Callable[[str], object] | None = None,
    text: Callable[[str], object] | None = None,
) -> None:
    """Stream a member's XML to the handlers. Elements' names come without their prefix, and attributes' with it."""

    def refuse(*_: object) -> None:
        raise SoilclassError(f"{package.filename}: declares XML entities, which no workbook does; it was not read")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.EntityDeclHandler = refuse
    parser.StartElementHandler = lambda name, attributes: start(name.rpartition(":")[2], attributes)
    if end:
        parser.EndElementHandler = lambda name: end(name.rpartition(":")[2])
    parser.CharacterDataHandler = text
    for piece in member_pieces(package, member):
        parser.Parse(piece)
    parser.Parse(b"", True)


def count_marks(package: zipfile.ZipFile, members: Iterable[str], marks: Sequence[bytes]) -> list[int]:
    """About how often each mark comes in the members. Counting is a hundred times as quick as parsing."""
    counts = [0] * len(marks)
    for member in members:
        for piece in member_pieces(package, member):
            counts = [count + piece.count(mark) for count, mark in zip(counts, marks)]
    return counts


def elements(package: zipfile.ZipFile, member: str) -> list[tuple[str, Attributes]]:
    """The elements of a small member, in order."""
    found: list[tuple[str, Attributes]] = []
    parse(package, member, lambda name, attributes: found.append((name, attributes)))
    return found
