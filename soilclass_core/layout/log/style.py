"""What the logs of a group of holes share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from ...classify.strata.specimen import classify_sample
from ...draw.shapes import Box, Shape
from ...site.model import Curve, Hole, Site
from ...site.records import Sample
from .catalogue import Column, Track
from .kinds import HoleKind, kind_of, placed_samples, sounding_title
from .measures import Measures
from .settings import Settings

GREY, FAINT, SHADE = "#505050", "#b4b4b4", "#f0f0f0"


@dataclass(frozen=True)
class Style:
    site: Site
    settings: Settings
    measures: Measures
    paper: str
    size: tuple[float, float]  # of a sheet
    frame: Box
    holes: Sequence[Hole]
    kind: HoleKind | None = None  # None where holes of every kind have the same columns
    columns: Mapping[str, Column] = field(default_factory=dict)  # from left to right
    folded: Sequence[Column] = ()
    header_lines: Mapping[str, int] | None = None  # the fields that keep a place, and its height

    @property
    def sticks(self) -> bool:
        return self.settings.base == "sticks"

    @cached_property
    def likely_sticks(self) -> bool:
        """Sticks have no room for a column of likely groups, and show them in the graphic and the symbol."""
        names = {entry.name for entry in self.settings.columns}
        return self.sticks and {"likely", "symbol"} <= names

    def wording(self, hole: Hole) -> Settings:
        """The settings with the title and ending for this hole: a pit among borings is still called a pit."""
        kind = self.kind or kind_of(hole)
        if kind is HoleKind.SOUNDING:
            return replace(self.settings, title=sounding_title(hole), end="End of test")
        return (self.settings.pits if kind is HoleKind.PIT else None) or self.settings

    def printed(self, hole: Hole) -> Hole:
        """The hole in the printed unit, with the fractions that its grading curves give."""
        if hole.gradings:
            samples = (_graded(sample, hole.curves.get(sample.sample_id)) for sample in hole.samples)
            hole = replace(hole, samples=tuple(samples))
        return self.measures.converted(hole)

    @cached_property
    def headings(self) -> dict[tuple[float, float], list[Shape]]:
        """The columns' headings as already drawn, by their top and bottom."""
        return {}

    @cached_property
    def samples(self) -> list[Sample]:
        return [sample for hole in self.holes for sample in placed_samples(hole)]

    @cached_property
    def runs(self) -> dict[Track, list[tuple[Column, Column]]]:
        """For each track, the first and last of every group of its columns that stand side by side."""
        runs: dict[Track, list[tuple[Column, Column]]] = {}
        for column in self.columns.values():
            if column.track and column.gutter:
                runs.setdefault(column.track, []).append((column, column))
            elif column.track:
                runs[column.track][-1] = (runs[column.track][-1][0], column)
        return runs

    @cached_property
    def cells(self) -> dict[Track, list[Column]]:
        """For each track, the columns that print a value of its rows."""
        return {track: [c for c in self.columns.values() if c.track is track and c.cell] for track in Track}

    @cached_property
    def plots(self) -> tuple[bool, bool]:
        """Whether there is any N to plot, and any moisture or limits."""
        counts = any(s.n_value is not None or s.refusal for s in self.samples)
        return counts, any(s.moisture or s.ll or s.pl for s in self.samples)

    @cached_property
    def n_limit(self) -> int:
        """The end of the plot's axis of N, which is the same for the whole site."""
        values = [sample.n_value for sample in self.site.samples if sample.n_value is not None]
        return 100 if sum(n > 50 for n in values) > len(values) / 20 else 50


def _graded(sample: Sample, curve: Curve | None) -> Sample:
    found = classify_sample(sample, curve) if curve else None
    if found is None or found.fines is None:
        return sample
    return sample.updated(gravel=found.gravel, sand=found.sand, fines=found.fines)
