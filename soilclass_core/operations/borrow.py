"""Assess borrow sources for a use."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path

from ..analyse.alignment import outlines
from ..analyse.borrow.blocks import M3_PER_YD3
from ..analyse.borrow.criteria import criteria_for
from ..analyse.borrow.dig import Amounts
from ..analyse.borrow.pits import Assessor, BorrowAssessment, around
from ..analyse.ground import positive
from ..base.feedback import Feedback
from ..base.memory import collector_paused
from ..base.units import Unit
from ..export.borrow import borrow_layers, borrow_styles
from ..gis.backend import Backend
from ..gis.dem import DemLike
from ..gis.standalone import StandaloneBackend
from ..layout.borrow.sheets import borrow_pages, usable_soils
from ..layout.frame import site_frame
from ..layout.recon import rough
from ..layout.scales import figure
from ..read.files.text import read_text
from ..site import job
from .evidence import SurveyLike, drawn_layer, read_evidence
from .job import saved_layer
from .recon import LayerLike, Notes, Outputs, Writer, output_paths, read_layer
from .site import PathLike, SiteLike

RADIUS = {Unit.METRES: 50.0, Unit.FEET: 164.0}
MAX_DEPTH = {Unit.METRES: 10.0, Unit.FEET: 32.8}
_MOST_PITS = 10  # in the summary
_WRITER = Writer(borrow_layers, borrow_styles, borrow_pages)


@collector_paused()
def assess_borrow(
    site: SiteLike | None,
    output: Outputs,
    *,
    use: str,
    boundary: LayerLike | None = None,
    radius: float | None = None,
    max_depth: float | None = None,
    route: LayerLike | None = None,
    criteria: PathLike | None = None,
    saved: bool = True,
    survey: SurveyLike | None = None,
    dem: DemLike | None = None,
    dem_units: str | None = None,
    units: str | None = None,
    paper: str | None = None,
    backend: Backend | None = None,
    feedback: Feedback | None = None,
) -> BorrowAssessment:
    """Write borrow.gpkg, borrow.pdf and borrow.html into a folder, or the one file that `output` names.

    Give a site, a soil `survey` or both. Each polygon of `boundary` is a candidate pit, and `criteria` is an INI file.
    The pits and routes that are `saved` in the site stand in for a missing `boundary` and `route`. Lengths are in
    `units`, or else the site's.
    """
    backend, notes = backend or StandaloneBackend(), Notes(feedback)
    paths = output_paths(output, "borrow", [site, boundary, route, survey])
    rules = criteria_for(use, read_text(Path(criteria)), str(criteria)) if criteria else criteria_for(use)
    boundary, route = drawn_layer(boundary, "polygon", backend), drawn_layer(route, "line", backend)
    evidence = read_evidence(site, survey, units, backend, notes, boundary or route)
    site, plane, overlay, *_ = evidence
    if saved and boundary is None and (boundary := saved_layer(site, job.Pit)):
        notes.warn("the pits that are saved in the site were assessed; --ignore-saved looks at all of the ground")
    route = route or (saved_layer(site, job.Route) if saved else None)
    radius = positive(RADIUS[site.unit] if radius is None else radius, "the radius")
    max_depth = positive(MAX_DEPTH[site.unit] if max_depth is None else max_depth, "the digging depth")
    frame = site_frame(site, paper, landscape=True)
    pits = outlines(read_layer(boundary, "polygon", site, backend, notes)[0], plane, notes) if boundary else None
    routes = evidence.lines(route, notes) if route else []
    ground = evidence.dem(dem, dem_units, units, notes)
    borings = evidence.borings(partial(around, pits, radius) if pits else None, notes)
    found = Assessor(rules, plane, radius, max_depth, routes, overlay, ground, notes.part(0.0, 0.7)).assess(
        borings, pits
    )
    return _WRITER.write(replace(found, notes=notes.warnings, files=paths), paths, plane, frame, notes.part(0.7, 1.0))


def borrow_summary(assessment: BorrowAssessment) -> list[str]:
    unit, pits = assessment.unit, assessment.pits
    lines = [
        f"Borrow for {assessment.criteria.use}, dug to {figure(assessment.max_depth)} {unit} at most; "
        f"radius {figure(assessment.radius)} {unit}; a reconnaissance estimate"
    ]
    for pit in pits[:_MOST_PITS]:
        if pit.rank is None:
            lines.append(f"  -  {pit.name}: {'nothing usable' if pit.blocks else 'unexplored'}")
            continue
        volume = pit.volume
        away = "" if pit.distance is None else f"; {figure(pit.distance, 0)} {unit} from the route"
        source = "all by the soil survey" if pit.is_prospect else f"{volume.estimated / volume.usable:.0%} on estimates"
        lines.append(f"{pit.rank:>3}  {pit.name}: {_volumes(volume)}")
        lines.append(
            f"     {usable_soils(pit)}, {figure(pit.thickness, 1)} {unit} thick; {source}; "
            f"stripping ratio {volume.stripping_ratio:.2f}{away}"
        )
        if pit.note:
            lines.append(f"     {pit.note}")
    if len(pits) > _MOST_PITS:
        lines.append(f"     and {len(pits) - _MOST_PITS:,} more pits")
    elif not pits:
        lines.append("No stratum within reach qualifies.")
    if possible := sum(block.volume.possible for _, block in assessment.blocks):
        lines.append(f"Not counted: {rough(possible)} m3 that may qualify once it is tested.")
    return lines


def _volumes(volume: Amounts) -> str:
    """What is above water comes first, unless no water was read."""
    parts = [(volume.above_water, "above water")] if volume.above_water or volume.below_water else []
    parts += [(volume.water_unread, "usable where water was not read")] if volume.water_unread else []
    parts += [(volume.below_water, "below water")] if volume.below_water else []
    (first, words), *rest = parts
    headline = f"{rough(first, '0')} m3 ({rough(first / M3_PER_YD3, '0')} yd3) {words}"
    return ", ".join([headline, *(f"{rough(amount)} m3 {words}" for amount, words in rest)])
