"""The facts that a log's header can state."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import NamedTuple

from ...base.errors import SoilclassError
from ...base.feedback import Feedback
from ...site.model import Hole, Site
from ...site.records import Borehole, SiteInfo
from ...site.schema import columns
from .catalogue import own_value
from .design import Entry
from .kinds import HoleKind, kind_of
from .measures import as_text, joined, moment, number
from .named import mistyped, own_names
from .notes import header_value
from .settings import Settings
from .style import Style
from .well import installations, pipe_name

Reader = Callable[[Hole, Style], object]
_GEOGRAPHIC = re.compile(r"EPSG:(4\d\d\d|6318|7844)$|OGC:CRS|GEOG", re.IGNORECASE)


def _position(hole: Hole, style: Style) -> str:
    x, y = hole.borehole.x, hole.borehole.y
    if x is None or y is None:
        return "not recorded"
    if abs(x) > 360 or abs(y) > 90:
        return f"E {number(x, 2)}, N {number(y, 2)}"
    if _GEOGRAPHIC.match(style.site.crs or ""):
        return f"{abs(y):.6f}° {'NS'[y < 0]}, {abs(x):.6f}° {'EW'[x < 0]}"
    return f"x {number(x, 6)}, y {number(y, 6)}"


def _crs(hole: Hole, style: Style) -> str | None:
    named = re.match(r'\s*\w+\[\s*"([^"]*)"', style.site.crs or "")  # WKT gives its name first
    return None if hole.borehole.x is None else named[1] if named else style.site.crs


def _elevation(hole: Hole, style: Style) -> str:
    if hole.borehole.elevation is None:
        return "not recorded"
    datum = style.site.info.datum
    return style.measures.interval(hole.borehole.elevation) + (f" ({datum})" if datum else "")


def _dates(hole: Hole, _: Style) -> str:
    start, end = moment(hole.borehole.start_date or ""), moment(hole.borehole.end_date or "")
    return f"{start} to {end}" if start and end and start != end else start or end


def _inclination(hole: Hole, _: Style) -> str:
    angle = hole.borehole.inclination
    if angle is None or abs(angle) == 90:
        return ""
    return f"{number(abs(angle))}° below horizontal; depths are along the hole"


def _orientation(hole: Hole, style: Style) -> str:
    """A vertical boring has none, whatever its file says."""
    borehole = hole.borehole
    has_one = borehole.pit_length or kind_of(hole) is HoleKind.PIT or _inclination(hole, style)
    return f"{number(borehole.orientation)}°" if borehole.orientation is not None and has_one else ""


def _pit_size(hole: Hole, style: Style) -> str:
    sides = {"long": hole.borehole.pit_length, "wide": hole.borehole.pit_width}
    return ", ".join(f"{style.measures.interval(size)} {word}" for word, size in sides.items() if size)


def _stick_up(hole: Hole, style: Style) -> str:
    tops = {name: min(pipe.top for pipe in pipes) for name, pipes in installations(hole).items()}
    return "; ".join(
        joined(pipe_name(name) if len(tops) > 1 else "", style.measures.interval(-top), between=" ")
        for name, top in tops.items()
        if top < 0
    )


def _of_lengths(name: str) -> Reader:
    return lambda hole, style: header_value(hole, name, style.measures)


def _energy_ratio(hole: Hole, _: Style) -> str:
    ratios = {hole.borehole.energy_ratio, *(sample.energy_ratio for sample in hole.samples)}
    known = sorted(ratio for ratio in ratios if ratio)
    return " to ".join(dict.fromkeys(f"{number(ratio)}%" for ratio in known[:1] + known[-1:]))


def _of_site(name: str) -> Reader:
    return lambda _, style: getattr(style.site.info, name)


def _of_hole(name: str) -> Reader:
    return lambda hole, _: getattr(hole.borehole, name)


FIELDS: dict[str, tuple[str, Reader]] = {
    "project_id": ("Project no.", _of_site("project_id")),
    "client": ("Client", _of_site("client")),
    "engineer": ("Engineer", _of_site("engineer")),
    "contractor": ("Contractor", _of_site("contractor")),
    "project": (
        "Project",
        lambda hole, style: (hole.borehole.project != style.site.info.name and hole.borehole.project) or "",
    ),
    "position": ("Position", _position),
    "crs": ("CRS", _crs),
    "station": ("Station", _of_hole("station")),
    "offset": ("Offset", _of_hole("offset")),
    "elevation": ("Elevation", _elevation),
    "total_depth": ("Total depth", lambda hole, style: style.measures.interval(hole.depth) if hole.depth else ""),
    "inclination": ("Inclined", _inclination),
    "orientation": ("Bearing", _orientation),
    "dates": ("Dates", _dates),
    "hole_type": ("Type", _of_hole("hole_type")),
    "method": ("Method", _of_lengths("method")),
    "rig": ("Rig", _of_hole("rig")),
    "diameter": ("Diameter", _of_lengths("diameter")),
    "casing": ("Casing", _of_lengths("casing")),
    "pit_size": ("Pit size", _pit_size),
    "stability": ("Stability", _of_hole("pit_stability")),
    "shoring": ("Shoring", _of_hole("pit_shoring")),
    "stick_up": ("Stick-up", _stick_up),
    "hammer": ("Hammer", _of_hole("hammer")),
    "energy_ratio": ("Energy ratio", _energy_ratio),
    "driller": ("Driller", _of_hole("driller")),
    "logger": ("Logged by", _of_hole("logger")),
    "checker": ("Checked by", _of_hole("checker")),
}
_SIGNED = ("logger", "checker")  # these keep their place when empty, to be filled in by pen

_OF_SOME = ("inclination", "orientation", "pit_size", "stability", "shoring", "stick_up")  # they do not apply to all


class Fact(NamedTuple):
    name: str
    label: str
    value: str
    lines: int = 1  # the least that it takes


def all_fields(hole: Hole, style: Style) -> dict[str, str]:
    return {name: as_text(read(hole, style)).strip() for name, (_, read) in FIELDS.items()}


def header_facts(hole: Hole, style: Style) -> list[Fact]:
    """The design's fields, without those that are empty."""
    return _facts(hole, style, {})


def placed_facts(hole: Hole, style: Style) -> list[Fact]:
    """With those too that other holes have, so that each field stands at the same place on all but the odd log."""
    lines = style.header_lines or {}
    if style.kind is not HoleKind.PIT:
        lines = {name: count for name, count in lines.items() if name not in _OF_SOME}
    return _facts(hole, style, lines)


def _facts(hole: Hole, style: Style, lines: Mapping[str, int]) -> list[Fact]:
    entries, facts = style.settings.header, []
    if all(entry.name != "inclination" for entry in entries):  # depths would be misread without it
        entries += (Entry("inclination"),)
    for entry in entries:
        if entry.name in FIELDS:
            label, read = FIELDS[entry.name]
            value = read(hole, style)
        else:
            table, _, label = entry.name.partition(".")
            row = hole.borehole if table == "boreholes" else style.site.info
            value = getattr(row, label) if label in _names(table) else own_value(row, label)
        text = "" if value is None else as_text(value).strip()
        if text or entry.name in lines or entry.name in _SIGNED:
            facts.append(Fact(entry.name, entry.label or label, text, lines.get(entry.name, 1)))
    return facts


def check_header(settings: Settings, site: Site, feedback: Feedback) -> None:
    for entry in settings.header:
        place = settings.place("header", entry.name)
        table, _, name = entry.name.partition(".")
        if entry.name in FIELDS:
            continue
        if table not in ("boreholes", "site") or not name:
            tables = {"boreholes": (Borehole, site.boreholes), "site": (SiteInfo, [site.info])}
            raise SoilclassError(f"{place}: {mistyped('field', entry.name, FIELDS, tables)}")
        if name not in _names(table) | own_names(site.boreholes if table == "boreholes" else [site.info]):
            feedback.warn(f"{place}: this site's table {table} has no values in a column {name!r}")


@cache
def _names(table: str) -> set[str]:
    return {column.name for column in columns(Borehole if table == "boreholes" else SiteInfo)}
