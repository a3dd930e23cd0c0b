"""A borrow assessment's pages: the ranking and plan, the borings, each stratum's verdict, and the method."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ...analyse.borrow import M3_PER_YD3, BorrowAssessment, Share
from ...analyse.borrow_verdict import Outcome
from ...analyse.ground import class_basis, soil_name
from ...analyse.plane import Plane
from ...base.units import Unit
from ...draw.palette import WHITE
from ...draw.shapes import INK, Box, Shape
from ..frame import GREY, Frame, Page
from ..legend import colour_entry, line_entry
from ..plan import PlanArea, PlanLine, PlanPoint, plan
from ..recon import add_table, closing_pages, dot_entry, overview, titled
from ..report.flow import Flow
from ..scales import figure, round_up
from ..table import Cell, Column, Row
from .sticks import PER_ROW, stick_legend, stick_row

PIT_INK = "#8c2d04"
NONE_USABLE, ONLY_POSSIBLE = "none usable", "possible only"
_GREENS = ("#e2f3dc", "#b9e1b2", "#86c88a", "#4faa69", "#2a8548")
_FILLS = {Outcome.USABLE: "#cdeacb", Outcome.POSSIBLE: "#fbeeb9", Outcome.UNUSABLE: None}
_MOST_PITS, _MOST_STICKS, _MOST_BORINGS, _MOST_STRATA, _MOST_CELLS = 25, 8 * PER_ROW, 200, 500, 1500


class Classes:
    """Round bands of usable thickness, with their colours."""

    def __init__(self, assessment: BorrowAssessment) -> None:
        most = max(dig.thickness.usable for dig in assessment.digs)
        self._step = step = round_up((most or 1) / len(_GREENS))
        bands = {f"{figure(n * step)} to {figure((n + 1) * step)} {assessment.unit}": g for n, g in enumerate(_GREENS)}
        self._labels = list(bands)
        present = {self.of(share) for _, share in assessment.shares}
        colours = {NONE_USABLE: "#e4e4e4", ONLY_POSSIBLE: "#fbeeb9", **bands}
        self.colours = {label: colour for label, colour in colours.items() if label in present}

    def of(self, share: Share) -> str:
        thickness = share.dig.thickness
        if not thickness.usable:
            return ONLY_POSSIBLE if thickness.possible else NONE_USABLE
        return self._labels[int(thickness.usable / self._step - 1e-6)]


def borrow_pages(assessment: BorrowAssessment, plane: Plane, frame: Frame) -> list[Page]:
    unit, title = assessment.unit, f"Borrow assessment: {assessment.criteria.use}"
    settings = (
        f"Dug to {figure(assessment.max_depth, 1)} {unit} at most; radius {figure(assessment.radius, 1)} {unit}. "
        "A reconnaissance estimate of volumes in place, by areas of influence."
    )
    flow = Flow(frame.body)
    _borings(flow, assessment)
    _strata(flow, assessment)
    closing = closing_pages(flow, _method(assessment), assessment.notes)
    return [
        *titled(_overview(assessment, plane, frame.body), title, settings, "Ranking and plan"),
        *titled(closing, title, settings, "Borings, strata and method"),
    ]


def rough(volume: float) -> str:
    """To three figures, which is already more than the method can promise."""
    return figure(float(f"{volume:.3g}"), 0) if volume else "-"


def _ranking(assessment: BorrowAssessment) -> tuple[list[Column], list[Row]]:
    in_feet = assessment.unit is Unit.FEET
    cube, size, land, plot = ("yd³", M3_PER_YD3, "acres", 4046.8564) if in_feet else ("m³", 1.0, "ha", 1e4)
    parts = ("Above water", "Below water", "Water not read", "Overburden", "Waste", "Possible, not counted")
    headings = [f"Area ({land})", "Explored (%)", "Borings", "Usable (m³)", "Usable (yd³)", "Of it, tested (%)"]
    headings += [*(f"{part} ({cube})" for part in parts), "Stripping ratio"]
    headings += [f"To the route ({assessment.unit})"] if assessment.routes else []
    rows: list[Row] = []
    for pit in assessment.pits[:_MOST_PITS]:
        v, ratio = pit.volume, pit.volume.stripping_ratio
        amounts = (v.above_water, v.below_water, v.water_unread, v.overburden, v.waste, v.possible)
        rows.append(
            [
                Cell(str(pit.rank or "-"), bold=True),
                Cell(pit.name, bold=True),
                figure(pit.outline.size * assessment.unit.metres**2 / plot),
                figure(100 * pit.explored, 0),
                figure(len(pit.shares)),
                *(Cell(rough(v.usable / each) if pit.shares else "unexplored", bold=True) for each in (1, M3_PER_YD3)),
                figure(100 * v.tested / v.usable, 0) if v.usable else "-",
                *(rough(amount / size) for amount in amounts),
                "-" if ratio is None else f"{ratio:.2f}",
                *([] if pit.distance is None else [figure(pit.distance, 0)]),
            ]
        )
    return [Column("Rank"), Column("Pit"), *(Column(text, "end") for text in headings)], rows


def _overview(assessment: BorrowAssessment, plane: Plane, body: Box) -> list[list[Shape]]:
    classes, pits = Classes(assessment), assessment.pits
    shares = [share for _, share in assessment.shares]
    outlines = [
        PlanArea(rings, None, PIT_INK, 1.3, label="" if n or place >= _MOST_PITS else f"{pit.rank or '-'}. {pit.name}")
        for place, pit in enumerate(pits)
        for n, rings in enumerate(pit.outline.polygons)
    ]
    areas: list[PlanArea] = []
    points: list[PlanPoint] = []
    entries = [line_entry("pit", PIT_INK, 1.3), *([line_entry("route", INK, 1.2, (5, 2))] if assessment.routes else [])]
    if len(shares) <= _MOST_CELLS or not pits:  # more would print as a smear
        areas = [PlanArea(r, classes.colours[classes.of(s)], GREY, 0.3) for s in shares for r in s.area.polygons]
        named = len(assessment.digs) <= _MOST_STICKS
        points = [PlanPoint(dig.boring.at, dig.boring.name * named) for dig in assessment.digs]
        entries += [dot_entry("boring", INK), colour_entry("unexplored", WHITE, GREY)]
        entries += [
            colour_entry(label + " usable" * label[0].isdigit(), c, GREY) for label, c in classes.colours.items()
        ]
    extent = [point for area in (*areas, *outlines) for point in area.rings[0]]
    lines = _routes_near(assessment, extent)
    count = len(pits)
    title = f"Candidate pits for {assessment.criteria.use}" + f": the best {_MOST_PITS} of {count:,}" * (
        count > _MOST_PITS
    )
    return overview(
        body,
        title if pits else f"No stratum within reach qualifies for {assessment.criteria.use}",
        [(*_ranking(assessment), body.width)],
        extent,
        lambda box: plan(box, plane.unit, points, lines, [*areas, *outlines], size=6, north=plane.north).shapes,
        entries,
    )


def _routes_near(assessment: BorrowAssessment, extent: Sequence[tuple[float, float]]) -> list[PlanLine]:
    """Only the part of a route that is near the pits, so that a long one does not shrink them to dots."""
    xs, ys = zip(*extent)
    margin = max(max(xs) - min(xs), max(ys) - min(ys)) * 0.15
    lines = []
    for route in assessment.routes:
        places = [route.locate((x, y)) for x in (min(xs), max(xs)) for y in (min(ys), max(ys))]
        stations = [place.station for place in places]
        if min(abs(place.offset) for place in places) < 10 * margin:
            pieces = route.between(max(0.0, min(stations) - margin), min(route.length, max(stations) + margin))
            lines += [PlanLine(piece, INK, 1.2, (5, 2)) for piece in pieces]
    return lines


def _borings(flow: Flow, assessment: BorrowAssessment) -> None:
    unit = assessment.unit
    lengths = ("Overburden", "Usable", "Above water", "Below water", "Waste", "Possible", "Hole depth")
    headings = ["Pit", "Boring", *(f"{text} ({unit})" for text in lengths), "Area (m²)", "Usable (m³)", "Usable (yd³)"]
    rows: list[Row] = []
    for pit, (dig, _, size, volume, _) in assessment.shares[:_MOST_BORINGS]:
        t = dig.thickness
        wet = ("?", "?") if t.water_unread else (figure(t.above_water), figure(t.below_water))
        thicknesses = (figure(t.overburden), figure(t.usable), *wet, figure(t.waste)) if t.usable else ("-",) * 5
        rest = (figure(t.possible or None) or "-", figure(dig.boring.depth), rough(size))
        volumes = (rough(volume.usable), rough(volume.usable / M3_PER_YD3))
        rows.append([pit and pit.name, dig.boring.name, *thicknesses, *rest, *volumes, "; ".join(dig.notes)])
    add_table(flow, "Quantities by boring", [*headings, "Notes"], rows, len(assessment.shares), "borrow")
    digs = assessment.digs[:_MOST_STICKS]
    for first in range(0, len(digs), PER_ROW):
        flow.block(
            partial(stick_row, assessment, digs[first : first + PER_ROW]), keep=40 * (first + PER_ROW >= len(digs))
        )
    flow.block(partial(stick_legend, digs))


def _strata(flow: Flow, assessment: BorrowAssessment) -> None:
    unit = assessment.unit
    rows: list[Row] = []
    for dig in assessment.digs:
        if len(rows) >= _MOST_STRATA:
            break
        for index, (bed, (outcome, decider, reason)) in enumerate(dig.beds):
            place = (None if index else Cell(dig.boring.name, bold=True), figure(bed.top), figure(bed.base))
            soil = (Cell(soil_name(bed), material=bed.material), class_basis(bed))
            rows.append([*place, *soil, Cell(outcome.value, fill=_FILLS[outcome]), decider.value, reason])
    headings = (
        "Boring",
        f"Top ({unit})",
        f"Base ({unit})",
        "Soil",
        "Class rests on",
        "Verdict",
        "Decided by",
        "Reason",
    )
    add_table(flow, "Strata within reach", headings, rows, sum(len(d.beds) for d in assessment.digs), "borrow_strata")


def _method(assessment: BorrowAssessment) -> list[str]:
    criteria, unit = assessment.criteria, assessment.unit
    limits = f"A tested stratum qualifies with {', '.join(map(str, criteria.limits))}, in every test. " * bool(
        criteria.limits
    )
    never = f" Never accepted: {', '.join(criteria.never)}." * bool(criteria.never)
    boundary = "inside the pit's boundary" if assessment.bounded else "adjoining areas with usable soil make one pit"
    return [
        "This is a reconnaissance estimate, for choosing where to explore further. It is not a reserve or a pay "
        "quantity. Volumes are in place, with no allowance for swell, shrinkage, side slopes, oversize or losses.",
        f"Criteria for {criteria.use}. {limits}Where tests do not decide, these groups qualify: "
        f"{', '.join(criteria.groups) or 'none'}.{never} Source: {criteria.source or 'not stated'}.",
        'A stratum is "possible" when it has no class, or one that leaves the question open. It is not counted as '
        "usable, and is spoil where it lies over usable soil. So is unlogged ground. Fill, topsoil and pavement are "
        "spoil unless the criteria name them.",
        f"Digging stops at {figure(assessment.max_depth, 1)} {unit}, at rock, or at the bottom of the hole, below "
        "which nothing is counted. Overburden lies above the first usable bed, and waste between usable beds. Usable "
        "soil is divided at the boring's water level, if one was read.",
        "Each boring's thicknesses are multiplied by its area of influence: the ground that is nearer to it than to "
        f"any other logged boring and within {figure(assessment.radius, 1)} {unit} of it; {boundary}. Other ground is "
        "unexplored and adds nothing.",
        "The stripping ratio is overburden and waste divided by usable volume. Pits are ranked by usable volume "
        "divided by one plus that ratio."
        + " The distance to the route is a straight line from the pit's edge, not a haul."
        * bool(assessment.routes),
    ]
