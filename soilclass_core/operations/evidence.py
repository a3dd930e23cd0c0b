"""What a reconnaissance works from: a site, a soil survey, or both."""

from __future__ import annotations

import math
import os
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, Union

from ..analyse.alignment import Alignment, alignments
from ..analyse.ground import Boring, placed_borings
from ..analyse.large_site import Chooser, chosen_borings
from ..analyse.plane import Plane, local_plane, site_plane
from ..analyse.survey.overlaps import without_overlaps
from ..analyse.survey.overlay import Overlay
from ..base.errors import SoilclassError, UsageError
from ..base.feedback import Feedback
from ..base.units import Unit
from ..gis.backend import Backend
from ..gis.dem import Dem, DemLike, read_dem
from ..gis.layer import GEOMETRY, Layer, Point
from ..gis.standalone import frame_layer
from ..gis.store import read_site
from ..gis.wkb import wkb_lines, wkb_polygons
from ..read.survey.download import read_survey
from ..read.survey.polygons import polygon_survey
from ..site.investigation import Interval, Reading, TestResult
from ..site.job import Pit, Route, Setting
from ..site.model import LENGTHS, Site
from ..site.records import Borehole, GradingPoint, Sample, SiteInfo, Stratum, WaterReading
from ..site.survey import Survey
from .recon import Kind, LayerLike, file_layer, read_layer, split_source
from .site import LARGE_SITE, PathLike, SiteLike

SurveyLike = Union[Survey, Layer, PathLike]  # or a GeoDataFrame

_JOB = (SiteInfo, Borehole, Route, Pit, Setting)
_GROUND = (Stratum, Sample, GradingPoint, WaterReading, Interval, TestResult, Reading)


class Evidence(NamedTuple):
    site: Site  # without a site, one that has no borings
    plane: Plane
    overlay: Overlay | None
    rise: float  # the job's units in one of the site's own
    unread: Path | None = None  # the site's file, where `site` has none of its boreholes' rows

    def borings(self, choose: Chooser | None, feedback: Feedback) -> list[Boring]:
        """All that have a position; but of a large site, only those that are chosen are read."""
        site, plane, overlay, rise, path = self

        def read(names: Collection[str] | None) -> Site:
            if path is None:
                return site
            part = read_site(path, plane.backend, results=False, records=(SiteInfo, *_GROUND), boreholes=names)
            holes = site.boreholes if names is None else tuple(b for b in site.boreholes if b.borehole_id in names)
            return replace(_converted(part, site.unit, rise), crs=site.crs, boreholes=holes)

        if choose and path and len(site.boreholes) > LARGE_SITE:
            return chosen_borings(site, read, choose, plane, feedback)
        return placed_borings(read(None), plane, feedback, needed=not overlay)

    def lines(self, layer: Layer, feedback: Feedback) -> list[Alignment]:
        """Their elevations are in the site's own unit, as its borings' are."""
        drawn = alignments(read_layer(layer, "line", self.site, self.plane.backend, feedback)[0], self.plane, feedback)
        return [
            replace(line, parts=[[(x, y, z * self.rise) for x, y, z in part] for part in line.parts]) for line in drawn
        ]

    def dem(self, source: DemLike | None, own_units: str | None, units: str | None, feedback: Feedback) -> Dem | None:
        """`units` are the job's, where the user gave them."""
        plane, holes = self.plane, self.site.boreholes
        if source is None:
            return None
        options = {"dem_units": own_units, "default_units": units}
        return read_dem(source, plane.crs, plane.unit, plane.backend, feedback, boreholes=holes, **options)


def read_evidence(
    site: SiteLike | None,
    survey: SurveyLike | None,
    units: str | None,
    backend: Backend,
    feedback: Feedback,
    drawn: Layer | None = None,
) -> Evidence:
    """Without a site, the job takes the CRS of what was `drawn`, or else the survey's, and is in feet if that is."""
    if units is not None and units not in list(Unit):
        raise UsageError(f"the units must be ft or m, not {units!r}")
    unread = None
    if site is not None and not isinstance(site, Site):
        unread = Path(site)
        site = read_site(unread, backend, results=False, records=_JOB)
    rise = site.unit.metres / Unit(units).metres if site and units else 1.0
    if site and units:
        site = _converted(site, Unit(units), rise)
    if survey is None:
        if site is None:
            raise UsageError("give a site, a soil survey (--survey), or both")
        return Evidence(site, site_plane(site, backend), None, rise, unread)
    read = _survey(survey, backend, feedback)
    read = without_overlaps(read, feedback) if read.may_overlap else read
    corners = _corners([wkb for _, wkb in read.polygons])
    if not corners:
        raise SoilclassError(f"{read.name}: has no polygon")
    places = _corners([row.get(GEOMETRY) for row in drawn.rows]) if drawn else []
    own = site.crs if site else None
    if own is None and drawn and places and _fits(drawn.crs, places, backend):
        own = drawn.crs
    if not _fits(read.crs, corners, backend):
        if own is None:
            raise SoilclassError(f"{read.name}: states no CRS that fits it; give it one (a shapefile's is its .prj)")
        feedback.warn(f"{read.name} states no CRS that fits it, and was taken to be in {backend.crs(own).name}")
        read = replace(read, crs=own)
    if site and site.crs and any(borehole.x is not None for borehole in site.boreholes):
        plane = site_plane(site, backend)
        return Evidence(site, plane, Overlay(read, plane), rise, unread)
    crs = backend.crs(own or read.crs or "")
    in_feet = math.isclose(crs.metres or 1, Unit.FEET.metres, rel_tol=1e-4)
    info = SiteInfo(name=read.name, units=str(units or (Unit.FEET if in_feet else Unit.METRES)))
    site = replace(site or Site(info), crs=crs.code)
    plane = local_plane(backend.transform(corners, read.crs or crs.code, crs.code), crs.code, site.unit, backend)
    return Evidence(site, plane, Overlay(read, plane), rise, unread)


def drawn_layer(source: LayerLike | None, kind: Kind, backend: Backend) -> Layer | None:
    """Lines or polygons, from a file or a GeoDataFrame."""
    if source is None or isinstance(source, Layer):
        return source
    if isinstance(source, (str, os.PathLike)):
        return file_layer(source, kind, backend)
    return frame_layer(f"the {kind}s", source)


def _converted(site: Site, unit: Unit, factor: float) -> Site:
    if factor == 1:
        return site

    def converted(row: Any, names: Sequence[str]) -> Any:
        return row.updated(**{name: value * factor for name in names if (value := getattr(row, name))})

    tables = {table: tuple(converted(row, names) for row in getattr(site, table)) for table, names in LENGTHS.items()}
    return replace(site, info=site.info.updated(units=unit.value), **tables)  # type: ignore[arg-type]


def _survey(survey: SurveyLike, backend: Backend, feedback: Feedback) -> Survey:
    if isinstance(survey, Survey):
        return survey
    if isinstance(survey, (str, os.PathLike)):
        path, layer = split_source(survey)
        return read_survey(path, backend, feedback, layer)
    return polygon_survey(survey if isinstance(survey, Layer) else frame_layer("the survey", survey), feedback)


def _corners(shapes: list[bytes | None]) -> list[Point]:
    """A vertex of each of some of the shapes."""
    some = shapes[:: 1 + len(shapes) // 50]
    starts = [line[0][:2] for wkb in some for line in wkb_lines(wkb) if line]
    return starts + [rings[0][0] for wkb in some for rings in wkb_polygons(wkb) if rings[0]]


def _fits(crs: str | None, points: list[Point], backend: Backend) -> bool:
    """GeoJSON that names no CRS reads as longitude and latitude, even when its numbers cannot be."""
    return bool(crs and (backend.crs(crs).metres or all(abs(x) <= 360 and abs(y) <= 90 for x, y in points)))
