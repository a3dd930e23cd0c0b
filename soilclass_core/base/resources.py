"""Where the files that ship with the code are: inside the package in a wheel, beside it in the plugin."""

from __future__ import annotations

import configparser
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
_HOME = _PACKAGE if (_PACKAGE / "metadata.txt").exists() else _PACKAGE.parent
TEMPLATES = _HOME / "templates"
DEMO_SITE = _PACKAGE / "demo"


def version() -> str:
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.read(_HOME / "metadata.txt", encoding="utf-8")
    return metadata["general"]["version"]
