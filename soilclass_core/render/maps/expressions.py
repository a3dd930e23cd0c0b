"""Values as literals of QGIS's expression language, so that users' text stays text."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any

_ESCAPED = re.compile(r"[^!-~ ]| (?= )")  # templates tidy white space and drop control characters


def quoted_field(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def literal(text: str) -> str:
    plain = "'" + text.replace("\\", "\\\\").replace("'", "''") + "'"
    return _ESCAPED.sub(lambda found: found[0] if _prints(found[0]) else f"'||char({ord(found[0])})||'", plain)


def lookup(values: Mapping[str, Any], key: str = '"borehole_id"') -> str:
    """The value for a feature's key, or NULL. QGIS works the map out once for a drawing, not for each feature."""
    text = json.dumps(values, separators=(",", ":")).replace("  ", "\\u0020\\u0020")
    return f"map_get(from_json({literal(text)}), {key})"


def among(names: Iterable[str], key: str = '"borehole_id"') -> str:
    """Like IN, which QGIS would search from end to end for each feature."""
    return f"{lookup(dict.fromkeys(names, 1), key)} IS NOT NULL"


def _prints(character: str) -> bool:
    return character.isalnum() or ord(character) > 0xFFFF  # char() cannot make those
