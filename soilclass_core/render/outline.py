"""Bookmarks for a PDF that Qt wrote, appended as an incremental update (ISO 32000-1, 7.5.6 and 12.3.3)."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path
from typing import BinaryIO

from ..draw.fonts import printable

_REFERENCE = rb"(\d+) 0 R"
_ENTRY = 20  # bytes in each line of a cross-reference table


def add_outline(path: Path, bookmarks: Mapping[int, str]) -> None:
    """`bookmarks` are by page, counted from 0. A file that is not laid out as Qt does it is left without them."""
    with path.open("rb+") as file:
        end = file.seek(0, 2)
        file.seek(max(0, end - 1024))
        found = re.search(rb"trailer\s*<<(.*)>>\s*startxref\s+(\d+)", file.read(), re.DOTALL)
        if not (found and bookmarks):
            return
        trailer, table = found[1], int(found[2])
        root, size = _number(rb"/Root " + _REFERENCE, trailer), _number(rb"/Size (\d+)", trailer)
        catalogue = _dictionary(file, table, root)
        tree = _dictionary(file, table, _number(rb"/Pages " + _REFERENCE, catalogue))
        pages = re.findall(_REFERENCE, tree.partition(b"/Kids")[2])
        if len(pages) <= max(bookmarks):
            return
        first, last = size + 1, size + len(bookmarks)
        objects = {
            root: b"%s /Outlines %d 0 R" % (catalogue, size),
            size: b"/Type /Outlines /First %d 0 R /Last %d 0 R /Count %d" % (first, last, len(bookmarks)),
        }
        for number, (page, title) in enumerate(sorted(bookmarks.items()), first):
            name = printable(title).encode("utf-16-be").hex().encode()
            objects[number] = b"/Title <feff%s> /Parent %d 0 R /Dest [%s 0 R /Fit]" % (name, size, pages[page])
            objects[number] += b" /Prev %d 0 R" % (number - 1) if number > first else b""
            objects[number] += b" /Next %d 0 R" % (number + 1) if number < last else b""
        file.seek(end)
        file.write(b"\n")
        entries = [b"xref\n0 1\n0000000000 65535 f \n"]
        for number, contents in objects.items():
            entries.append(b"%d 1\n%010d 00000 n \n" % (number, file.tell()))
            file.write(b"%d 0 obj\n<< %s >>\nendobj\n" % (number, contents))
        trailer = re.sub(rb"/Size \d+", b"/Size %d /Prev %d" % (last + 1, table), trailer)
        file.write(b"%strailer\n<<%s>>\nstartxref\n%d\n%%%%EOF\n" % (b"".join(entries), trailer, file.tell()))


def _number(pattern: bytes, text: bytes) -> int:
    found = re.search(pattern, text)
    return int(found[1]) if found else 0


def _dictionary(file: BinaryIO, table: int, number: int) -> bytes:
    """What stands between an object's << and >>; nothing if it cannot be found."""
    file.seek(table)
    heading = re.match(rb"xref\s+0 \d+\s+", file.read(40))
    if not (heading and number):
        return b""
    file.seek(table + heading.end() + _ENTRY * number)
    file.seek(_number(rb"^(\d{10})", file.read(_ENTRY)))
    lines = []
    while (line := file.readline()) and not line.startswith(b"endobj"):
        lines.append(line)
    found = re.fullmatch(rb"%d 0 obj\s*<<(.*)>>\s*" % number, b"".join(lines), re.DOTALL)
    return found[1] if found else b""
