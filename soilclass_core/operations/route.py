"""Assess the subgrade along one or more centrelines."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from ..analyse.ground import positive
from ..analyse.route.earthworks import Fitness
from ..analyse.route.finding import SHALLOW, Zone
from ..analyse.route.nearest import along
from ..analyse.route.reaches import Assessor, Route, RouteAssessment
from ..base.errors import UsageError
from ..base.feedback import Feedback
from ..base.memory import collector_paused
from ..base.units import Unit
from ..export.route import route_layers, route_styles
from ..gis.backend import Backend
from ..gis.dem import DemLike
from ..gis.standalone import StandaloneBackend
from ..layout.frame import site_frame
from ..layout.recon import rough, volume_unit
from ..layout.route.sheets import route_pages
from ..layout.scales import figure
from ..site import job
from .evidence import SurveyLike, drawn_layer, read_evidence
from .job import saved_layer
from .recon import LayerLike, Notes, Outputs, Writer, output_paths
from .site import SiteLike

RADIUS = {Unit.METRES: 100.0, Unit.FEET: 328.0}  # one length, so that a site gives one answer in either unit
WIDTH = {Unit.METRES: 10.0, Unit.FEET: 32.8}
_WRITER = Writer(route_layers, route_styles, route_pages)


@collector_paused()
def assess_route(
    site: SiteLike | None,
    output: Outputs,
    *,
    line: LayerLike | None = None,
    depth: tuple[float, float | None] | None = None,
    radius: float | None = None,
    ignore_z: bool = False,
    survey: SurveyLike | None = None,
    dem: DemLike | None = None,
    dem_units: str | None = None,
    width: float | None = None,
    units: str | None = None,
    paper: str | None = None,
    backend: Backend | None = None,
    feedback: Feedback | None = None,
) -> RouteAssessment:
    """Write route.gpkg, route.pdf and route.html into a folder, or the one file that `output` names.

    Give a site, a soil `survey` or both. Without a `line`, the routes that are saved in the site are assessed. `depth`
    is the top and base of the subgrade zone, and `width` that of the formation. Lengths are in `units`, or
    else the site's.
    """
    backend, notes = backend or StandaloneBackend(), Notes(feedback)
    paths = output_paths(output, "route", [site, line, survey])
    drawn = drawn_layer(line, "line", backend)
    evidence = read_evidence(site, survey, units, backend, notes, drawn)
    site, plane, overlay, *_ = evidence
    drawn = drawn or saved_layer(site, job.Route)
    if drawn is None:
        raise UsageError("give the centrelines (--line), or draw a route in QGIS to save it in the site")
    top, base = depth or (0.0, None)
    zone = Zone(top, top + SHALLOW[site.unit] if base is None else base, site.unit)
    radius = positive(RADIUS[site.unit] if radius is None else radius, "the radius")
    width = positive(WIDTH[site.unit] if width is None else width, "the width")
    frame = site_frame(site, paper, landscape=True)
    lines = evidence.lines(drawn, notes)
    ground = evidence.dem(dem, dem_units, units, notes)
    borings = evidence.borings(partial(along, lines, radius), notes)
    assessor = Assessor(borings, overlay, ground, plane, zone, radius, notes.part(0.0, 0.6))
    found = replace(assessor.assess(lines, width, use_z=not ignore_z), notes=notes.warnings, files=paths)
    return _WRITER.write(found, paths, plane, frame, notes.part(0.6, 1.0))


def route_summary(assessment: RouteAssessment) -> list[str]:
    zone, unit = assessment.zone, assessment.zone.unit
    lines = [
        f"Subgrade zone {figure(zone.top)} to {figure(zone.base)} {unit}; radius {figure(assessment.radius)} {unit}"
    ]
    for route in assessment.routes:
        below = ", below its own grade" if route.on_grade else ""
        lines.append(f"{route.line.name}: {figure(route.line.length, 0)} {unit}{below}")
        lengths = route.subgrade_lengths
        by_evidence = {each: sum(r.length for r in route.reaches if r.evidence == each) for each in assessment.evidence}
        groups = {
            "by rating": [(text, lengths[text]) for text in assessment.subgrades if text in lengths],
            "the same ground, by the evidence for its rating": [each for each in by_evidence.items() if each[1]],
            "of the whole line": [("flagged", route.length(lambda reach: reach.flags))],
        }
        for heading, parts in groups.items():
            if parts:
                lines.append(f"  {heading}:")
                lines += [f"  {figure(length, 0):>9} {unit}  {text}" for text, length in parts]
        lines += _earthworks(route, assessment)
        lines += [f"  {len(route.suggested):>9,} more boring(s) suggested"] if route.suggested else []
    return lines


def _earthworks(route: Route, assessment: RouteAssessment) -> list[str]:
    unit, (cube, size) = assessment.zone.unit, volume_unit(assessment.zone.unit)
    lines = []
    for kind in ("cut", "fill"):
        if works := [work for work in route.earthworks if work.kind == kind]:
            deepest = max(work.deepest for work in works)
            volume, fit = (
                rough(assessment.cubic_metres(sum(areas)) / size, "0")
                for areas in ([work.area for work in works], [work.amount(Fitness.FIT) for work in works])
            )
            lines.append(
                f"  {figure(sum(work.end - work.start for work in works), 0):>9} {unit}  in {kind}, at most "
                f"{figure(deepest, 1)} {unit} deep: {volume} "
                + cube.replace("³", "3")
                + (f", of which {fit} is fit for fill" if kind == "cut" else "")
            )
    return lines
