"""The style of each hole of a site. Holes of one kind share their columns, and the places of their header's fields."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import cached_property

from ...base.feedback import Feedback
from ...draw.shapes import PAPERS, Box
from ...site.model import Hole, Site
from .columns import arrange
from .design import Fit
from .fields import check_header, header_facts
from .header import fact_lines
from .kinds import HoleKind, has_log, kind_of
from .measures import Measures
from .named import named_columns
from .settings import Settings
from .style import Style

_MARGIN, _BINDING = 24.0, 32.0


class Styles:
    def __init__(self, site: Site, settings: Settings, feedback: Feedback) -> None:
        measures = Measures(site.unit, settings.units or site.unit)
        paper = settings.paper or ("letter" if measures.feet else "a4")
        width, height = PAPERS[paper]
        if sticks := settings.base == "sticks":
            width, height = height, width
        frame = Box(_MARGIN if sticks else _BINDING, _MARGIN, width - _MARGIN, height - _MARGIN)
        check_header(settings, site, feedback)
        self._columns = named_columns(site, settings, measures, feedback)
        self._styles: dict[Hashable, Style] = {}
        self._headers: dict[Hashable, dict[str, int]] = {}
        self.common = Style(site, settings, measures, paper, (width, height), frame, site.holes)
        if self.common.likely_sticks:
            self._columns = [column for column in self._columns if column.name != "likely"]
        if sticks:
            self.common = self._arranged(site.holes, None)
        elif site.holes:
            self.of(site.holes[0])  # so that a design that cannot be printed is refused at once

    def of(self, hole: Hole) -> Style:
        key = self._group(hole)
        if key not in self._styles:
            style = self._arranged(self._groups.get(key) or [hole], key[0])
            self._styles[key] = replace(style, header_lines=self._header_lines(key[0], style))
        return self._styles[key]

    @cached_property
    def _groups(self) -> dict[tuple[HoleKind | None, Hashable], list[Hole]]:
        groups = defaultdict(list)
        for hole in self.common.holes:
            groups[self._group(hole)].append(hole)
        return groups

    def _group(self, hole: Hole) -> tuple[HoleKind | None, Hashable]:
        kind, soundings = kind_of(hole), frozenset(reading.test for reading in hole.readings)
        if kind is HoleKind.SOUNDING:
            return kind, (soundings, bool(hole.strata))
        if self.common.settings.fit is Fit.SITE:
            return None, None
        if kind is HoleKind.CORED:  # some are all rock and some mostly soil, and none has room for empty columns
            return kind, hole.borehole_id
        return kind, (soundings, bool(hole.pipes))

    def _arranged(self, holes: Sequence[Hole], kind: HoleKind | None) -> Style:
        style = replace(self.common, holes=holes, kind=kind)
        columns, folded = arrange(self._columns, style)
        return replace(style, columns={column.name: column for column in columns}, folded=folded)

    def _header_lines(self, kind: HoleKind | None, style: Style) -> dict[str, int] | None:
        """The most lines that each field takes in the header of any hole that is printed under the same title."""
        if kind is None:
            return None
        kinds = (HoleKind.BORING, HoleKind.CORED) if kind in (HoleKind.BORING, HoleKind.CORED) else (kind,)
        if kinds not in self._headers:
            holes = (hole for (each, _), group in self._groups.items() if each in kinds for hole in group)
            boreholes = (style.measures.converted(replace(hole, readings=())) for hole in holes if has_log(hole))
            lines = self._headers[kinds] = {}
            for fact in {fact for hole in boreholes for fact in header_facts(hole, style)}:
                lines[fact.name] = max(lines.get(fact.name, 1), fact_lines(fact.value, style))
        return self._headers[kinds]
