"""A log template's settings: the log.ini of a shipped template, under that of a firm's folder."""

from __future__ import annotations

import configparser
import difflib
import math
import os
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from ...base.errors import SoilclassError, UsageError
from ...base.resources import TEMPLATES
from ...base.units import Unit
from ...draw.palette import Palette
from ...draw.shapes import PAPERS

SHIPPED = ("standard", "usbr", "test-pit", "sticks")
FILE = "log.ini"
_LARGEST_LOGO = 5_000_000  # bytes; HTML repeats it on every sheet


class Entry(NamedTuple):
    """A line of [header] or [columns]."""

    name: str
    label: str | None
    width: float | None
    place: str  # file, section and key, for messages


@dataclass(frozen=True)
class Settings:
    base: str = "standard"
    folder: Path | None = None  # a firm's
    title: str = ""
    firm: str | None = None
    logo: bytes | None = field(default=None, repr=False)
    footer: str | None = None
    end: str = ""
    paper: str | None = None
    scale: float | None = None
    units: Unit | None = None
    palette: Palette = Palette.FM
    header: tuple[Entry, ...] = ()
    columns: tuple[Entry, ...] = ()
    pits: Settings | None = None  # whose title and ending a pit takes


def load_settings(template: str | os.PathLike[str] | None, **chosen: Any) -> Settings:
    """A template's settings. `chosen` is the caller's paper, scale, units and palette, which win unless None."""
    name = "standard" if template is None else template
    if isinstance(name, str) and name in SHIPPED:
        settings = _shipped(name)
    else:
        folder = Path(name).parent if Path(name).name == FILE else Path(name)
        if not folder.is_dir():
            raise UsageError(f"there is no template {str(name)!r}; name a folder, or one of {', '.join(SHIPPED)}")
        path = folder / FILE
        if not path.is_file() and not any(folder.glob("*.j2")):
            raise SoilclassError(f"{folder}: a template folder needs a {FILE} or a .j2 template, and has neither")
        sections = _read(path) if path.is_file() else {}
        base = sections.get("log", {}).pop("base", None) or "standard"
        if base not in SHIPPED:
            raise SoilclassError(f"{path}: [log] base: {unknown('template', base, SHIPPED)}")
        settings = _changed(replace(_shipped(base), folder=folder), sections, path)
    for key, value in chosen.items():
        if value is not None:
            try:
                settings = replace(settings, **{key: _CHOICES[key](str(value))})
            except ValueError as error:
                raise UsageError(str(error)) from None
    return settings


def unknown(kind: str, name: str, known: Collection[str]) -> str:
    """The words for a name that is not one of those known."""
    close = difflib.get_close_matches(name, known, n=1, cutoff=0.7)
    advice = f"did you mean {close[0]}?" if close and len(known) > 6 else f"choose from {', '.join(known)}"
    return f"there is no {kind} {name!r}; {advice}"


def _shipped(name: str) -> Settings:
    path = TEMPLATES / name / FILE
    settings = _changed(Settings(base=name), _read(path), path)
    return replace(settings, pits=_shipped("test-pit")) if name == "standard" else settings


def _read(path: Path) -> dict[str, dict[str, str]]:
    parser = configparser.ConfigParser(
        interpolation=None, allow_no_value=True, delimiters=("=",), inline_comment_prefixes=(";",), default_section=""
    )
    try:
        lines = path.read_text(encoding="utf-8-sig").splitlines()
        parser.read_file((line.strip() for line in lines), str(path))  # an indented line is not a continuation
    except UnicodeDecodeError as error:
        raise SoilclassError(f"{path}: is not UTF-8 text; save it as UTF-8") from error
    except configparser.Error as error:
        raise SoilclassError(f"{path}: {' '.join(str(error).replace(repr(str(path)), 'it').split())}") from error
    return {name.lower(): {key: value or "" for key, value in parser[name].items()} for name in parser.sections()}


def _changed(settings: Settings, sections: Mapping[str, Mapping[str, str]], path: Path) -> Settings:
    readers: dict[str, Callable[[str], Any]] = {
        **dict.fromkeys(("title", "firm", "footer", "end"), str),
        "logo": lambda name: _logo(path.parent / name),
        **_CHOICES,
    }
    changes: dict[str, Any] = {}
    for section, lines in sections.items():
        if section not in ("log", "header", "columns"):
            raise SoilclassError(f"{path}: {unknown('section', section, ('log', 'header', 'columns'))}")
        if section != "log":
            changes[section] = ()
        for key, value in lines.items():
            place = f"{path}: [{section}] {key}"
            try:
                if section == "header":
                    changes[section] += (Entry(key, value or None, None, place),)
                elif section == "columns":
                    changes[section] += (_column(key, value, place),)
                elif key not in readers:
                    raise ValueError(unknown("setting", key, ("base", *readers)))
                elif value:
                    changes[key] = readers[key](value)
            except ValueError as error:
                raise SoilclassError(f"{place}: {error}") from None
    if changes.get("columns") == ():
        raise SoilclassError(f"{path}: [columns] lists none; leave the section out to keep the usual ones")
    if "title" in changes or "end" in changes:
        changes["pits"] = None
    return replace(settings, **changes)


def _column(name: str, value: str, place: str) -> Entry:
    """`WIDTH`, `HEADING`, or `WIDTH, HEADING`."""
    first, _, rest = value.partition(",")
    if not first or first[0] not in "0123456789+-.":
        return Entry(name, value.lstrip(", ") or None, None, place)
    try:
        width = float(first)
    except ValueError:
        width = 0
    if not 8 <= width <= 1000:
        raise ValueError(f"{first!r} is not a width; give a number of points, 8 or more, then a comma and any heading")
    return Entry(name, rest.strip() or None, width, place)


def _logo(path: Path) -> bytes:
    if not path.is_file():
        raise ValueError(f"there is no file {path}")
    if path.stat().st_size > _LARGEST_LOGO:
        raise ValueError(f"{path.name} is over {_LARGEST_LOGO // 1_000_000} MB; 600 pixels across are enough")
    data = path.read_bytes()
    if not data.startswith((b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff")):
        raise ValueError(f"{path.name} is not a PNG or JPEG picture")
    return data


def _scale(text: str) -> float | None:
    if text.lower() == "auto":
        return None
    try:
        scale = float(text.replace(" ", "").removeprefix("1:"))
    except ValueError:
        scale = math.nan
    if not 1 <= scale <= 100_000:
        raise ValueError(f"{text!r} is not a scale; write 50 or 1:50, from 1 to 100000, or auto")
    return scale


def _one_of(kind: str, choices: Collection[Any]) -> Callable[[str], Any]:
    named = {str(choice): choice for choice in choices}

    def read(text: str) -> Any:
        if text.lower() not in named:
            raise ValueError(unknown(kind, text, named))
        return named[text.lower()]

    return read


_CHOICES: dict[str, Callable[[str], Any]] = {
    "paper": _one_of("paper", PAPERS),
    "scale": _scale,
    "units": _one_of("unit", list(Unit)),
    "palette": _one_of("palette", list(Palette)),
}
