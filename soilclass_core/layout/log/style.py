"""What all the logs of one site share."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from ...base.feedback import Feedback
from ...classify.specimen import classify_sample
from ...draw.shapes import PAPERS, Box
from ...site.model import Hole, Site
from .catalogue import Column, Track
from .columns import arrange
from .measures import Measures
from .settings import Settings

GREY, FAINT, SHADE = "#505050", "#b4b4b4", "#f0f0f0"
_MARGIN, _BINDING = 24.0, 32.0


@dataclass(frozen=True)
class Style:
    site: Site
    settings: Settings
    measures: Measures
    paper: str
    size: tuple[float, float]  # of a sheet
    frame: Box
    columns: dict[str, Column]  # from left to right
    folded: list[Column]

    @property
    def sticks(self) -> bool:
        return self.settings.base == "sticks"

    def printed(self, hole: Hole) -> Hole:
        """The hole in the printed unit, with the fines that its grading curves give."""
        samples = (
            sample.updated(fines=classify_sample(sample, hole.curves[sample.sample_id]).fines)
            if sample.fines is None and sample.sample_id in hole.curves
            else sample
            for sample in hole.samples
        )
        return self.measures.converted(replace(hole, samples=tuple(samples)))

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
    def n_limit(self) -> int:
        """The end of the plot's axis of N."""
        values = [sample.n_value for sample in self.site.samples if sample.n_value is not None]
        return 100 if sum(n > 50 for n in values) > len(values) / 20 else 50


def log_style(site: Site, settings: Settings, feedback: Feedback) -> Style:
    measures = Measures(site.unit, settings.units or site.unit)
    paper = settings.paper or ("letter" if measures.feet else "a4")
    width, height = PAPERS[paper]
    if sticks := settings.base == "sticks":
        width, height = height, width
    frame = Box(_MARGIN if sticks else _BINDING, _MARGIN, width - _MARGIN, height - _MARGIN)
    columns, folded = arrange(site, settings, measures, frame.left, None if sticks else frame.width, feedback)
    return Style(site, settings, measures, paper, (width, height), frame, {c.name: c for c in columns}, folded)
