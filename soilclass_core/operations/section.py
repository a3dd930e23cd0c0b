"""A cross-section along a line, as sheets, as editable layers and as DXF."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..analyse.alignment import Alignment, alignments
from ..analyse.plane import Plane, site_plane
from ..analyse.section.corridor import corridor_width, cut_section, near_lines
from ..analyse.section.interpretation import Interpretation, as_edited, by_rule
from ..base.errors import SoilclassError, UsageError
from ..base.feedback import Feedback
from ..base.memory import collector_paused
from ..base.output import file_stems
from ..base.units import Unit
from ..classify.strata.attach import with_stored_likely
from ..draw.palette import Palette
from ..export.dxf import write_dxf
from ..export.section import SectionModel, section_styles
from ..gis.backend import Backend
from ..gis.dem import DemLike, read_dem
from ..gis.standalone import StandaloneBackend
from ..gis.store import read_positions, read_site, write_layers
from ..layout.frame import Frame, site_frame
from ..layout.section.sheet import SectionSheets
from ..render.document import write_document
from ..site.job import SectionLine
from ..site.model import JOB_TABLES, OBSERVATIONS, Site
from .chart import named_palette
from .job import saved_layer
from .recon import LayerLike, Outputs, output_paths, read_layer
from .saved_section import SectionOptions, read_sections, saved_beds, saved_line, saved_options
from .site import LARGE_SITE, SiteLike, open_site

SUFFIXES = (".pdf", ".html", ".gpkg", ".dxf")
_AROUND = 0.6  # of the corridor's width, to each side: a little more than it holds, for the key plan


@collector_paused()
def write_section(
    site: SiteLike,
    output: Outputs,
    *,
    line: LayerLike | None = None,
    names: Iterable[str] | None = None,
    width: float | None = None,
    correlate: bool = False,
    tested_only: bool = False,
    dem: DemLike | None = None,
    dem_units: Unit | str | None = None,
    scale: float | None = None,
    exaggeration: float | None = None,
    paper: str | None = None,
    palette: Palette | str | None = None,
    engine: str = "auto",
    backend: Backend | None = None,
    feedback: Feedback | None = None,
) -> list[Path]:
    """Draw a section along each line, or along those saved in the site, and give the files that were written.

    `names` chooses among the lines. `width` is that of the whole corridor, in the site's unit, and `scale` the
    horizontal ratio: 500 for 1:500. Several lines share one PDF or HTML file, but each has a GeoPackage and a DXF of
    its own, named after it.
    """
    backend, feedback = backend or StandaloneBackend(), feedback or Feedback()
    paths = output_paths(output, "section", [site, line, dem], SUFFIXES)
    options = SectionOptions(width, scale, exaggeration, correlate, tested_only, dem, dem_units and str(dem_units))
    placed = site if isinstance(site, Site) else _positions_and_lines(Path(site), backend)
    plane, assumed = site_plane(placed, backend), Feedback()
    lines = _chosen(section_lines(placed, line, plane, assumed), [names] if isinstance(names, str) else names)
    for warning in assumed.warnings:
        feedback.warn(warning)
    site = _open_near(site, placed, plane, lines, options, feedback.part(0, 0.1))
    job = SectionJob(site, plane, section_frame(site, paper), named_palette(palette), assumed.warnings)
    drawings, failures = [], []
    for each in lines:
        try:
            drawings.append(job.sheets(each, options, feedback))
        except SoilclassError as error:
            failures.append(error)
    if not drawings:
        raise failures[0]
    for failure in failures:
        feedback.warn(str(failure))
    return write_files(drawings, paths, backend, feedback.part(0.1, 1), engine, named=len(lines) > 1)


@dataclass(frozen=True)
class SectionJob:
    """What the sections of one classified site share."""

    site: Site
    plane: Plane
    frame: Frame
    palette: Palette = Palette.FM
    assumed: Sequence[str] = ()

    def sheets(self, line: Alignment, options: SectionOptions, feedback: Feedback) -> SectionSheets:
        """With the options and the edited beds that the site holds for this line."""
        site, plane, noted = self.site, self.plane, Feedback()
        saved = saved_line(site, line, plane)
        options, is_dem_given = options.over(saved_options(saved)), options.dem is not None
        dem = options.dem
        if dem is not None and not is_dem_given and not Path(dem).exists():
            noted.warn(f"The DEM that this section was drawn with, {Path(dem).name}, is no longer there")
            dem = None
        if dem is not None:
            units = options.dem_units
            dem = read_dem(dem, plane.crs, site.unit, plane.backend, noted, dem_units=units, boreholes=site.boreholes)
        section = cut_section(site, plane, line, options.width, dem, tested_only=options.tested_only)
        rows = saved_beds(site, saved) if saved else None
        interpretation: Interpretation | None
        if saved and rows is not None:
            interpretation = as_edited(section, site, saved, rows)
        else:
            interpretation = by_rule(section) if options.correlate else None
        changes = [interpretation.changes] if interpretation and interpretation.changes else []
        for warning in (*noted.warnings, *section.warnings, *changes):
            feedback.warn(f"{line.name}: {warning}")
        notes = [f"{warning}." for warning in (*self.assumed, *noted.warnings)]
        scales = options.scale, options.exaggeration
        return SectionSheets(section, self.frame, self.palette, interpretation, *scales, notes, plane.north)


def section_frame(site: Site, paper: str | None = None) -> Frame:
    return site_frame(site, paper or ("tabloid" if site.unit is Unit.FEET else "a3"), landscape=True)


def section_lines(site: Site, source: LayerLike | None, plane: Plane, feedback: Feedback) -> list[Alignment]:
    """Those of a source, or else those saved in the site."""
    if source is None and (source := saved_layer(site, SectionLine)) is None:
        raise UsageError("the site has no section line; give one with --line, or draw one in QGIS")
    return alignments(read_layer(source, "line", site, plane.backend, feedback)[0], plane, feedback)


def write_files(
    drawings: Sequence[SectionSheets],
    paths: Sequence[Path],
    backend: Backend,
    feedback: Feedback,
    engine: str = "auto",
    *,
    named: bool = False,
) -> list[Path]:
    written = []
    frame = drawings[0].frame
    title = ": ".join(filter(None, (frame.info.name, "Cross-section")))
    for index, path in enumerate(sorted(paths, key=lambda path: SUFFIXES.index(path.suffix.lower()))):
        part = feedback.part(index / len(paths), (index + 1) / len(paths))
        part.progress(0)
        if path.suffix.lower() in (".pdf", ".html"):
            drafts = [draft for drawing in drawings for draft in drawing.drafts()]
            sheets = (frame.sheet(draft(), number, len(drafts)) for number, draft in enumerate(part.each(drafts), 1))
            write_document(sheets, path, title, engine=engine, feedback=part)
            written.append(path)
        else:
            written += _write_models(drawings, path, backend, named=named)
    return written


def _chosen(lines: list[Alignment], names: Iterable[str] | None) -> list[Alignment]:
    by_name = {line.name: line for line in lines}
    wanted = list(dict.fromkeys(names or ()))
    for name in wanted:
        if name not in by_name:
            raise SoilclassError(f"there is no section line {name!r}; there are {', '.join(by_name)}")
    return [by_name[name] for name in wanted] or lines


def _positions_and_lines(path: Path, backend: Backend) -> Site:
    return replace(read_positions(path, backend), section_lines=read_sections(path, backend).section_lines)


def _open_near(
    site: SiteLike, placed: Site, plane: Plane, lines: Sequence[Alignment], options: SectionOptions, feedback: Feedback
) -> Site:
    """The whole site; or of a large file, only the boreholes in and around the corridors."""
    if isinstance(site, Site) or len(placed.boreholes) <= LARGE_SITE:
        return open_site(site, backend=plane.backend, feedback=feedback)
    widths = [options.over(saved_options(saved_line(placed, line, plane))).width for line in lines]
    widest = max(corridor_width(line, plane.unit, width) for line, width in zip(lines, widths))
    positions = plane.positions(placed)
    unplaced = [hole.borehole_id for hole in placed.boreholes if hole.borehole_id not in positions]
    wanted = [*near_lines(positions, lines, widest * _AROUND), *unplaced]
    part = read_site(Path(site), plane.backend, results=False, records=(*OBSERVATIONS, *JOB_TABLES), boreholes=wanted)
    return with_stored_likely(open_site(part, feedback=feedback), part)  # which draw on the whole site


def _write_models(drawings: Sequence[SectionSheets], path: Path, backend: Backend, *, named: bool) -> Iterator[Path]:
    stems = file_stems(drawing.section.line.name for drawing in drawings)
    for drawing in drawings:
        own = path.with_name(f"{path.stem}-{stems[drawing.section.line.name]}{path.suffix}") if named else path
        model = SectionModel(drawing.section, drawing.interpretation, drawing.exaggeration or 1.0, drawing.notes)
        if path.suffix.lower() == ".dxf":
            write_dxf(own, model.entities())
        else:
            layers = model.layers()
            write_layers(own, layers, backend, section_styles(layers, drawing.palette))
        yield own
