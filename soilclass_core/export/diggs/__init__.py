"""A site as DIGGS 3.0. What no element holds exactly goes in a Parameter, so that an import gives it all back."""

from __future__ import annotations

import shutil
import tempfile
from contextlib import ExitStack
from dataclasses import replace
from datetime import date
from pathlib import Path

from ...analyse.checks import broken_keys
from ...base.errors import SoilclassError
from ...base.feedback import Feedback
from ...base.resources import version
from ...gis.backend import Backend
from ...read.diggs.document import OWN_ID
from ...read.diggs.need import statement
from ...read.diggs.own import CODE_SPACE, PROJECT
from ...read.tables.amount import exported_amount
from ...site.model import HOLE_TABLES, Hole, Site
from ...site.records import Borehole
from .holes import HoleWriter
from .positions import Positions
from .results import soundings, tests
from .samples import SampleWriter
from .strata import strata
from .writer import Writer, element

_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_ROOT = (
    '<Diggs xmlns="http://diggsml.org/schemas/3" '
    'xmlns:gml="http://www.opengis.net/gml/3.2" xmlns:glr="http://www.opengis.net/gml/3.3/lr" '
    'xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
    'xsi:schemaLocation="http://diggsml.org/schemas/3 https://diggsml.org/schemas/3.0.0/Diggs.xsd" '
    f'gml:id="{OWN_ID}">\n'
)
_ROLES = {"client": "Client", "engineer": "Engineer", "contractor": "Contractor"}


def write_diggs(path: Path, site: Site, backend: Backend, feedback: Feedback) -> None:
    """`path` must be a draft. The file is twenty times the size of its tables, so it is never held in memory."""
    known = {borehole.borehole_id for borehole in site.boreholes}
    missing = sorted({row.borehole_id for kind in HOLE_TABLES for row in getattr(site, kind.table)} - known)
    site = replace(site, boreholes=(*site.boreholes, *(Borehole(borehole_id=name) for name in missing)))
    for finding in broken_keys(site):
        raise SoilclassError(
            f"DIGGS needs every row to have one borehole and one sample. {finding}; see 'soilclass check'"
        )
    if missing:
        feedback.warn(
            f"rows name boreholes that the site does not have, so they are written empty: {', '.join(missing[:8])}"
        )
    if sizeless := sum(not point.size for point in site.gradings):
        feedback.warn(f"grading points without a size are not written: {sizeless:,}")
    writer = Writer(site.unit.value)
    positions = Positions(writer, backend.crs(site.crs) if site.crs else None, site.info.datum)
    with ExitStack() as files:
        # The schema wants each kind of member together: holes, activities, samples, observations, and tests.
        sections = [files.enter_context(tempfile.TemporaryFile(dir=path.parent)) for _ in range(5)]
        size = elements = parameters = 0
        for hole in feedback.each(site.holes, end=0.9):
            for section, texts in zip(sections, _members(writer, positions, hole, hole.borehole_id in known)):
                data = "".join(texts).encode(errors="replace")
                size += section.write(data)
                elements += data.count(b"<") - data.count(b"</")
                parameters += data.count(b"<Parameter>")
        rows = sum(exported_amount("", kind.table, len(getattr(site, kind.table))).rows for kind in HOLE_TABLES)
        head = _XML, statement(rows, parameters, elements, size), _ROOT, _document_information(writer)
        with path.open("wb") as file:
            file.write("".join([*head, _project(writer, site)]).encode(errors="replace"))
            for section in sections:
                section.seek(0)
                shutil.copyfileobj(section, file)
                section.close()
            file.write(b"</Diggs>\n")


def _members(writer: Writer, positions: Positions, hole: Hole, is_listed: bool) -> list[list[str]]:
    writer.hole = writer.key("hole")
    own, sampled = HoleWriter(writer, positions, hole), SampleWriter(writer, hole)
    return [
        [own.borehole(is_listed=is_listed), own.wells()],
        sampled.activities,
        sampled.samples,
        [strata(writer, hole), *sampled.observations, own.other_intervals()],
        [*sampled.tests, tests(writer, hole, sampled.keys), soundings(writer, hole), own.monitors()],
    ]


def _document_information(writer: Writer) -> str:
    named = element("gml:name", "Soilclass"), element("version", version())
    software = writer.object("sourceSoftware", "SoftwareApplication", *named)
    return writer.object("documentInformation", "DocumentInformation", element("creationDate", date.today()), software)


def _project(writer: Writer, site: Site) -> str:
    info = site.info
    found = {name: getattr(info, name) for name in (*_ROLES, "project_id", "location", "units")}
    found["name"] = info.name or info.project_id or "Site"
    place = element("gml:description", info.location)
    return writer.object(
        "project",
        "Project",
        element("gml:identifier", info.project_id, codeSpace=f"{CODE_SPACE}id"),
        element("gml:name", found["name"]),
        *(writer.role(role, getattr(info, name)) for name, role in _ROLES.items()),
        place and writer.object("locality", "Locality", place),
        writer.rest("otherProjectProperty", info, PROJECT, found),
        writer.parameters("otherProjectProperty", PROJECT, {"crs": site.crs}),
        key=PROJECT,
    )
