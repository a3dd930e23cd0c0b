"""An engineering soil map from a soil survey."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ..analyse.alignment import outlines
from ..analyse.influence import merged
from ..analyse.maps.survey_map import SurveyMap, View, usual_views
from ..analyse.slices import Slice, SliceKind
from ..base.errors import SoilclassError, UsageError
from ..base.feedback import Feedback
from ..base.memory import collector_paused
from ..draw.palette import Palette
from ..export.survey import SURVEY, survey_layers
from ..gis.backend import Backend
from ..gis.standalone import StandaloneBackend
from ..layout.frame import site_frame
from ..layout.recon import land_unit
from ..layout.scales import counted, figure
from ..layout.survey.sheets import is_tall, survey_pages
from ..render.maps.shades import shade
from .evidence import SurveyLike, read_evidence
from .recon import LayerLike, Notes, Outputs, Writer, output_paths, read_layer


@collector_paused()
def map_survey(
    survey: SurveyLike,
    output: Outputs,
    *,
    theme: str | None = None,
    depth: float | Sequence[float] | None = None,
    poorest: bool = False,
    boundary: LayerLike | None = None,
    units: str | None = None,
    palette: str = Palette.FM.value,
    paper: str | None = None,
    backend: Backend | None = None,
    feedback: Feedback | None = None,
) -> SurveyMap:
    """Write survey.gpkg, survey.pdf and survey.html into a folder, or the one file that `output` names.

    `depth` is one depth, or a top and a base between which the thickest soil is shown, or the `poorest`. With neither
    a theme nor a depth, the sheets show the usual ones.
    """
    backend, notes = backend or StandaloneBackend(), Notes(feedback)
    paths = output_paths(output, SURVEY, [survey, boundary])
    view = View(theme or View().theme, _slice(depth, poorest))
    if palette not in list(Palette):
        raise UsageError(f"there is no palette {palette!r}; choose from {', '.join(Palette)}")
    site, plane, overlay, *_ = read_evidence(None, survey, units, backend, notes)
    if overlay is None:
        raise UsageError("give a soil survey")
    if boundary is None:
        patches = overlay.patches()
    else:
        layer = read_layer(boundary, "polygon", site, backend, notes)[0]
        patches = overlay.within(merged(outlines(layer, plane, notes).values()))
        if not patches:
            raise SoilclassError(f"{layer.name}: lies outside the survey, {overlay.survey.name}; check its CRS")
    found = SurveyMap(overlay, patches, [view], boundary is not None, notes.warnings, paths)
    if theme is None and depth is None:
        found = replace(found, views=[each for each in usual_views(site.unit) if each == view or found.says(each)])
    colours = Palette(palette)
    pages = partial(survey_pages, palette=colours, shade=shade)
    writer: Writer[SurveyMap] = Writer(lambda each, _: survey_layers(each, colours), lambda _: {}, pages)
    return writer.write(
        found, paths, plane, site_frame(site, paper, landscape=not is_tall(patches)), notes.part(0.4, 1.0)
    )


def survey_summary(soil_map: SurveyMap) -> list[str]:
    (land, size), view = land_unit(soil_map.unit), soil_map.views[0]
    lines = [
        f"{soil_map.overlay.survey.name}: {counted(len(soil_map.patches), 'polygon')} of "
        f"{counted(len(soil_map.areas), 'map unit')}",
        f"{view.title(soil_map.unit)}, by each map unit's dominant soil",
    ]
    for entry, units in soil_map.entries(view).items():
        lines.append(f"  {sum(soil_map.areas[unit] for unit in units) / size:>11,.1f} {land}  {entry.label}")
    if shares := [unit.dominant.share for unit in soil_map.areas if unit.dominant.share and unit.dominant.horizons]:
        lines.append(f"The dominant soil covers {figure(min(shares))} to {figure(max(shares))}% of its map unit.")
    return lines


def _slice(depth: float | Sequence[float] | None, poorest: bool) -> Slice:
    depths = [] if depth is None else [depth] if isinstance(depth, (int, float)) else list(depth)
    if len(depths) == 2:
        return Slice(SliceKind.POOREST if poorest else SliceKind.DOMINANT, *depths)
    if poorest or len(depths) > 2:
        raise UsageError("give one depth, or the top and base of a range; the poorest soil needs a range")
    return Slice(SliceKind.DEPTH, depths[0]) if depths else Slice()
