"""The project, its boreholes and trial pits, and what was noted while they were drilled."""

from __future__ import annotations

import re
from collections import Counter
from typing import TypeVar

from ...base.units import Unit
from ...site.records import Borehole, Remark, SiteInfo
from ..batch import Tally
from ..drafts import Draft
from ..measures import convert
from .context import Context, Line, number, parameters, remarks
from .document import Node
from .position import Position, read_position

T = TypeVar("T")

HOLES = ("Borehole", "TrialPit")
_PROJECT_ROLES = {"client": "client|owner", "engineer": "engineer|consultant", "contractor": "contractor|drilling"}
_HOLE_ROLES = {"driller": "drill|operator", "logger": "logg|geologist|inspector", "checker": "check|review"}


def read_project(context: Context, datum: str | None) -> None:
    context.batch.info = SiteInfo(datum=datum)
    for index, project in enumerate(context.features["Project"]):
        tally = context.count(project)
        if index:
            tally.left_out.append((project.line, "a site has one project record; its holes keep the project's name"))
            continue
        name, description = project.words("name"), project.words("description")
        coded = bool(name and description and " " not in name and len(description) <= 100)
        address = project.first("locality/*/address/*")
        parts = [address.words(part) for part in ("city", "county", "state", "province")]
        context.batch.info = SiteInfo(
            name=description if coded else name,
            project_id=name if coded else project.words("identifier", "internalIdentifier"),
            location=project.words("locality/*/description") or ", ".join(filter(_is_name, parts)) or None,  # type: ignore[arg-type]
            datum=datum,
            **_people([*project.all("role/*"), *project.all("contract/*/role/*")], _PROJECT_ROLES),  # type: ignore[arg-type]
        )


def _is_name(text: str | None) -> bool:
    return bool(text and not text.isdigit())


def _people(roles: list[Node], wanted: dict[str, str]) -> dict[str, str]:
    found = {}
    for column, pattern in wanted.items():
        matching = [role for role in roles if re.search(pattern, role.words("rolePerformed") or "", re.IGNORECASE)]
        names = dict.fromkeys(name for role in matching if (name := role.words("businessAssociate/*/name")))
        if names:
            found[column] = " / ".join(names)
    return found


def read_holes(context: Context) -> str | None:
    """Read the holes, and give their vertical datum."""
    features = [feature for kind in HOLES for feature in context.features[kind]]
    positions = [read_position(feature) for feature in features]
    metres = _commonest([convert(1.0, _depth_unit(feature), "m") for feature in features])
    context.batch.unit = None if metres is None else Unit.FEET if metres in (0.3048, 0.0254) else Unit.METRES
    context.batch.crs = _commonest([position.crs for position in positions if position.point])
    projects = {project.id: project.words("name") for project in context.features["Project"]}
    names = Counter(_name(feature) for feature in features)
    for feature, position in zip(features, positions):
        tally, name = context.count(feature), _name(feature)
        project = projects.get(feature.first("projectRef").target) if len(projects) > 1 else None
        if names[name] > 1:  # the file tells them apart by id, so they are never one hole
            context.warn(tally, feature, f"{names[name]} holes are called {name!r}; each has its id added to its name")
            name = f"{name} ({feature.id or feature.line})"
        if not name:
            tally.left_out.append((feature.line, "it has neither a name nor an id"))
            continue
        hole = context.drafts.add(Borehole, tally, feature.line, borehole_id=name, project=project)
        line = Line(hole, _depth_unit(feature))
        _register(context, feature, line)
        _place(context, tally, feature, position, line)
        _describe(context, feature, line)
        _read_events(context, feature, line)
    for well in context.features["Well"]:
        _read_well(context, well)
    return _commonest([position.datum for position in positions])


def _commonest(values: list[T | None]) -> T | None:
    return next((value for value, _ in Counter(values).most_common() if value is not None), None)


def _name(feature: Node) -> str:
    return feature.words("name", "internalIdentifier") or feature.id


def _depth_unit(feature: Node) -> str:
    method = feature.first("linearReferencing/*/lrm")
    depth = feature.first("totalMeasuredDepth", "wellDepth")
    stated = (method.words("*/units") or "", re.split("[_-]", method.target)[-1], depth.get("uom"))
    return next((unit for unit in stated if convert(1.0, unit, "m")), "")


def _register(context: Context, feature: Node, line: Line) -> None:
    for node in (feature, *feature.all("linearReferencing/*")):
        if node.id:
            context.lines.setdefault(node.id, line)


def _place(context: Context, tally: Tally, feature: Node, position: Position, line: Line) -> None:
    if position.doubt:
        context.warn(tally, feature, position.doubt)
    if position.height is not None:
        line.hole.offer(elevation=context.length(position.height, position.height_unit or line.unit))
    if position.point and position.crs in (None, context.batch.crs):
        line.hole.offer(x=position.point[0], y=position.point[1])
    elif position.point:
        context.warn(tally, feature, f"{line.borehole_id} is in {position.crs}, unlike the rest, so it has no position")
        line.hole.keep({"position": f"{position.point[0]} {position.point[1]} ({position.crs})"})


def _describe(context: Context, feature: Node, line: Line) -> None:
    hole, offset, plunge = line.hole, feature.first("locality/*/offset"), feature.first("plunge")
    side = feature.words("locality/*/offsetDirection") or ""
    angle = number(plunge.text) if plunge.get("uom").startswith("deg") or not plunge.get("uom") else None
    hole.offer(
        total_depth=context.measure(feature.first("totalMeasuredDepth"), line),
        hole_type=feature.words("boreholeType") or ("Trial pit" if feature.tag == "TrialPit" else None),
        station=feature.words("locality/*/station"),
        offset=f"{offset.text} {offset.get('uom')} {side}".strip() if offset.text else None,
        start_date=moment(feature.words("whenConstructed/*/start")),
        end_date=moment(feature.words("whenConstructed/*/end")),
        inclination=abs(angle) if angle else None,  # files differ in which way is positive, and no boring goes up
        remarks=remarks(feature),
        **_people(feature.all("role/*"), _HOLE_ROLES),
    )
    for method in feature.all("constructionMethod/*"):
        hole.join("method", method.words("constructionMethod/*/name", "name"))
        for equipment in method.all("constructionEquipment/*"):
            is_rig = "rig" in (equipment.words("class") or "rig").lower()
            hole.join("rig" if is_rig else "method", equipment.words("name"))
    _join_sizes(hole, "diameter", feature.all("holeDiameter/*/diameter"))
    _join_sizes(hole, "casing", feature.all("casing/*/casingOutsideDiameter"))
    hole.keep(parameters(feature, "otherSamplingFeatureProperty"))
    hole.keep({name: feature.words(name) or "" for name in ("status", "boreholePurpose", "bearing", "description")})


def _join_sizes(hole: Draft, column: str, sizes: list[Node]) -> None:
    for size in sizes:
        hole.join(column, f"{size.text} {size.get('uom')}".strip())


def _read_events(context: Context, feature: Node, line: Line) -> None:
    for event in feature.all("constructionEvent/*"):
        tally, span = context.count(event), context.span(event.first("location/*"), line)
        recorded = "; ".join(f"{name}: {value}" for name, value in parameters(event, "infoRecorded").items())
        text = event.words("description") or remarks(event) or recorded
        if not text:
            tally.left_out.append((event.line, "it says nothing"))
        elif span:
            context.add(Remark, tally, event, line, top=span[0], base=span[1], text=text)
        else:
            line.hole.join("remarks", text)


def _read_well(context: Context, well: Node) -> None:
    """A well is not a hole of its own. Its readings go to the borehole that it is installed in."""
    tally, borehole = context.count(well), context.lines.get(well.first("samplingFeatureRef").target)
    if borehole is None:
        tally.left_out.append((well.line, "it is not in one of the file's boreholes"))
        return
    position, ground = read_position(well), borehole.hole.values.get("elevation")
    unit, rise = _depth_unit(well) or borehole.unit, 0.0
    if position.height is not None and ground is not None:
        rise = context.length(position.height, position.height_unit or unit) - ground
    _register(context, well, Line(borehole.hole, unit, rise))
    borehole.hole.keep({"well": _name(well)})


def moment(text: str | None) -> str | None:
    """A date as yyyy-mm-dd, with the time unless it is midnight."""
    found = re.match(r"(\d{4})[-/](\d\d)[-/](\d\d)(?:[T ](\d\d:\d\d))?", text or "")
    return f"{found[1]}-{found[2]}-{found[3]} {found[4] or '00:00'}".removesuffix(" 00:00") if found else text
