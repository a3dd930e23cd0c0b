"""The page of the plasticity chart."""

from __future__ import annotations

from collections.abc import Sequence

from ..frame import Page
from ..scales import counted, figure
from ..table import Column, Row
from .plasticity import ChartPoint, plasticity_chart
from .specimens import FEW, ChartStyle, Specimen, groups, span

TITLE = "Plasticity chart"
_USUAL_LL, _USUAL_PI = 120, 72  # beyond these, a peat or two would shrink the zones where the other points lie


def with_limits(tested: Sequence[Specimen]) -> list[Specimen]:
    """Those that have a place on the chart. A nonplastic soil has one only if its liquid limit was measured."""
    return [each for each in tested if each.has_limits and each.values.ll is not None and each.values.pi is not None]


def plasticity_pages(tested: Sequence[Specimen], style: ChartStyle, *, one_sheet: bool = False) -> list[Page]:
    """All of the specimens; and where a few of them stretch the axes, the usual range on a second page."""
    plotted = with_limits(tested)
    if not plotted:
        return []
    nonplastic = sum(each.has_limits and each.values.pi == 0 and each.values.ll is None for each in tested)
    unusable = sum(each.has_limits for each in tested) - len(plotted) - nonplastic
    reasons = {
        "without plasticity or a liquid limit": nonplastic,
        "whose limits are incomplete or contradictory": unusable,
    }
    notes = [
        "After USBR 5000 Figure 3. A-line: PI = 0.73 (LL − 20), level at PI 4. U-line: PI = 0.9 (LL − 8), upright at "
        "LL 16. A marker shows the class of the whole specimen; its place shows that of the fines.",
        *(f"Not plotted: {counted(count, 'specimen')} {why}." for why, count in reasons.items() if count),
    ]
    pages = [_page(plotted, plotted, style, notes, counted(len(plotted), "specimen"))]
    usual = [each for each in plotted if (each.values.ll or 0) <= _USUAL_LL and (each.values.pi or 0) <= _USUAL_PI]
    if not one_sheet and usual and max(each.values.ll or 0 for each in plotted) > 1.25 * _USUAL_LL:
        subtitle = f"Enlarged: the {counted(len(usual), 'specimen')} with LL up to {_USUAL_LL} and PI up to {_USUAL_PI}"
        pages.append(_page(usual, plotted, style, notes, subtitle))
    return pages


def _page(
    shown: Sequence[Specimen], plotted: Sequence[Specimen], style: ChartStyle, notes: list[str], subtitle: str
) -> Page:
    few, kinds = len(shown) <= FEW, {group.symbol: group for group in groups(plotted)}
    points = [
        ChartPoint(each.values.ll or 0, each.values.pi or 0, each.name * few, each.symbol, kinds[each.symbol].kind)
        for each in shown
    ]
    each_rows: list[Row] = [
        [
            *style.identity(each),
            figure(point.ll, 1),
            figure(point.pi, 1) if point.pi else "NP",
            style.marked(kinds[each.symbol].label, kinds[each.symbol]),
        ]
        for each, point in zip(shown[:FEW], points)
    ]
    group_rows: list[Row] = [
        [
            style.marked(group.label, kinds[group.symbol]),
            f"{len(group.specimens):,}",
            span((each.values.ll for each in group.specimens), lambda value: figure(value, 1)),
            span((each.values.pi for each in group.specimens), lambda value: figure(value, 1)),
        ]
        for group in groups(shown)
    ]
    limits = [Column("LL (%)", "end"), Column("PI (%)", "end")]
    tables = [([*style.identity_columns, *limits, Column("USCS group")], each_rows)] * few
    tables.append(([Column("USCS group"), Column("Specimens", "end"), *limits], group_rows))
    height = style.frame.body.width * 0.66
    return style.page(TITLE, lambda box: plasticity_chart(points, box, style.palette), height, tables, notes, subtitle)
