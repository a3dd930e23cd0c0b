"""A log as plain tables, which HTML shows on a screen too narrow for the sheet."""

from __future__ import annotations

from typing import NamedTuple

from ...site.model import Hole
from .catalogue import Track
from .fields import header_facts
from .footer import assumed_words, basis_words, water_words
from .rows import class_of, description_of, ending, sample_values, sample_words
from .style import Style


class Table(NamedTuple):
    caption: str
    headings: tuple[str, ...]
    rows: list[tuple[str, ...]]


class Plain(NamedTuple):
    """Worked out only if a page asks for its tables."""

    hole: Hole
    style: Style

    @property
    def title(self) -> str:
        return self.hole.borehole_id

    @property
    def note(self) -> str:
        return f"{basis_words([self.hole])} {self.style.site.info.remarks or ''}"

    @property
    def tables(self) -> list[Table]:
        hole, style = self
        measures, depth = style.measures, f"Depth ({style.measures.printed})"

        def interval(top: float, base: float | None) -> str:
            return measures.interval(top, base).rpartition(" ")[0]

        strata: list[tuple[str, ...]] = []
        for stratum in hole.strata:
            symbol, tags = class_of(stratum)
            rested = ", ".join(filter(None, (symbol, *tags)))
            strata.append((interval(stratum.top, hole.base_of(stratum)), rested, description_of(stratum)))
        shown = (*style.columns.values(), *style.folded)
        columns = [c for c in shown if c.track is Track.SAMPLES and c.name not in ("sample", "sample_depth")]
        samples: list[tuple[str, ...]] = [
            (
                interval(s.top, s.base),
                s.sample_id,
                "; ".join(filter(None, (*sample_values(s, columns, style), sample_words(s)))),
            )
            for s in hole.samples
        ]
        facts: list[tuple[str, ...]] = [*header_facts(hole, style)]
        facts += [("Water", water_words(reading, measures)) for reading in hole.water]
        facts += [("End", f"{ending(hole, style)} {hole.borehole.termination or ''}")]
        facts += [("Remarks", hole.borehole.remarks or ""), ("* Lab classes", assumed_words(hole, self.style.measures))]
        tables = [
            Table("Strata", (depth, "Class", "Description"), strata),
            Table("Samples and tests", (depth, "Sample", "Results"), samples),
            Table("Remarks", (depth, "Remark"), [(interval(r.top, r.base), r.text or "") for r in hole.remarks]),
            Table("Details", (), [fact for fact in facts if fact[1]]),
        ]
        return [table for table in tables if table.rows]
