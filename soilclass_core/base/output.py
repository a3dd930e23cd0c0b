"""Writing files so that an old one is only ever replaced by a complete new one."""

from __future__ import annotations

import errno
import os
import re
import shutil
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import SoilclassError

LONG_PREFIX = "\\\\?\\"
_LONGEST_PATH = 210  # Windows takes 259 characters without that prefix, and a draft and its journal add some
_UNSAFE = re.compile(r'[\x00-\x1f\x7f<>:"/\\|?*]')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a draft path of the same name, which takes the place of `path` only when the block ends without error.

    Files that the block writes beside the draft, such as a shapefile's other parts, move with it.
    """
    target = real_path(path)  # a link stays a link, and its target gets the new contents
    folder = None
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        # Not mkdtemp, whose folder is private: on Windows a file stays so when it is moved out.
        fresh = target.with_name(f".soilclass-draft-{os.urandom(4).hex()}")
        fresh.mkdir()
        folder = fresh
        yield folder / target.name
        drafts = sorted(folder.iterdir())
        for draft in drafts:
            with draft.open("rb+") as file:
                os.fsync(file.fileno())
        for draft in drafts:
            old = target.parent / draft.name
            if old.is_file():
                shutil.copymode(old, draft)
            _move(draft, old)
    except OSError as error:
        full = folder and shutil.disk_usage(folder).free == 0  # Qt gives no cause for it
        cause = os.strerror(errno.ENOSPC) if full else error.strerror or error
        raise SoilclassError(f"{path}: cannot be written: {cause}") from error
    finally:
        if folder:
            shutil.rmtree(folder, ignore_errors=True)


def _move(draft: Path, old: Path) -> None:
    """Windows replaces no file that is open. A virus scanner soon lets go of one; a PDF viewer does not."""
    for pause in (0.1, 0.4, 1.0, None):
        try:
            draft.replace(old)
            return
        except PermissionError as error:
            if pause is None:
                cause = "it is open in another program, such as a PDF viewer, or is read-only; close it there"
                raise PermissionError(error.errno, cause) from error
            time.sleep(pause)


def real_path(path: Path) -> Path:
    """The absolute path without links, in a form that Windows takes however long it is."""
    try:
        real = path.resolve()
    except OSError:  # some of Windows' drives cannot tell a file's final name
        real = path.absolute()
    return Path(long_name(os.path.normpath(real))) if sys.platform == "win32" else real


def long_name(name: str) -> str:
    """An absolute Windows path, in the form that may be longer than MAX_PATH if it has to be."""
    if len(name) <= _LONGEST_PATH or name.startswith(LONG_PREFIX):
        return name
    return LONG_PREFIX + ("UNC" + name[1:] if name.startswith("\\\\") else name)


def file_stems(names: Iterable[str]) -> dict[str, str]:
    """Give each name a file name without suffix that is safe and distinct on every system."""
    stems: dict[str, str] = {}
    taken: set[str] = set()
    for name in names:
        safe = _UNSAFE.sub("_", name).encode()[:120].decode(errors="ignore").strip(" .") or "_"
        if _WINDOWS_DEVICE.match(safe):
            safe = f"_{safe}"
        stem, count = safe, 1
        while stem.casefold() in taken:
            count += 1
            stem = f"{safe} ({count})"
        taken.add(stem.casefold())
        stems[name] = stem
    return stems
