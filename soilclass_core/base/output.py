"""Writing files so that an old one is only ever replaced by a complete new one."""

from __future__ import annotations

import errno
import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import SoilclassError

_UNSAFE = re.compile(r'[\x00-\x1f\x7f<>:"/\\|?*]')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a draft path of the same name, which takes the place of `path` only when the block ends without error.

    Files that the block writes beside the draft, such as a shapefile's other parts, move with it.
    """
    target = path.resolve()  # a link stays a link, and its target gets the new contents
    folder = None
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        folder = Path(tempfile.mkdtemp(prefix=".soilclass-draft-", dir=target.parent))
        yield folder / target.name
        drafts = sorted(folder.iterdir())
        for draft in drafts:
            with draft.open("rb+") as file:
                os.fsync(file.fileno())
        for draft in drafts:
            old = target.parent / draft.name
            if old.is_file():
                shutil.copymode(old, draft)
            draft.replace(old)
    except OSError as error:
        full = folder and shutil.disk_usage(folder).free == 0  # Qt gives no cause for it
        cause = os.strerror(errno.ENOSPC) if full else error.strerror or error
        raise SoilclassError(f"{path}: cannot be written: {cause}") from error
    finally:
        if folder:
            shutil.rmtree(folder, ignore_errors=True)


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
