"""The plot against depth of N, and of the plastic limit, moisture content and liquid limit."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from itertools import compress

from ...draw.palette import WHITE, Palette
from ...draw.shapes import INK, Box, Path, Shape, Text, circle_d, line_d, polygon_d
from ...site.records import Sample
from ..marks import water_ink
from .catalogue import plastic_limit
from .lettering import boxed
from .style import Style

_INSET, _DIVISIONS, _WATER_LIMIT = 6.0, 5, 100


def plot_heading(box: Box, style: Style) -> list[Shape]:
    ink, shapes = water_ink(style.settings.palette), []
    half = box.height / 2
    axes = (("SPT N", style.n_limit, INK), ("PL, moisture, LL (%)", _WATER_LIMIT, ink))
    for index, (title, limit, colour) in enumerate(reversed(list(compress(axes, style.plots))), 1):
        top = box.bottom - index * half
        texts = [*boxed(title, Box(box.left + 2, top + 3, box.right - 2, top + half - 9), 6.0, bold=True)]
        for division in range(0, _DIVISIONS + 1, 1 if box.width >= 60 else _DIVISIONS) if box.width >= 24 else ():
            label = str(limit * division // _DIVISIONS)
            texts.append(Text(_x(division / _DIVISIONS, box), top + half - 3, label, 5.0, "middle"))
        shapes += [text._replace(colour=colour) for text in texts]
    return [*shapes]


def plot(samples: Iterable[tuple[Sample, float]], box: Box, style: Style) -> list[Shape]:
    """`samples` come with their y."""
    grid = (_x(division / _DIVISIONS, box) for division in range(_DIVISIONS + 1))
    counts = refusals = ranges = moistures = ""
    for sample, y in samples:
        if sample.refusal:
            refusals += _refusal_d(_x(1, box), y)
        elif sample.n_value is not None:
            counts += _n_d(_x(sample.n_value / style.n_limit, box), y, beyond=sample.n_value > style.n_limit)
        limits = [limit for limit in (plastic_limit(sample), sample.ll) if limit]
        ranges += _range_d([_x(limit / _WATER_LIMIT, box) for limit in limits], y) if limits else ""
        if sample.moisture is not None:
            moistures += circle_d(_x(sample.moisture / _WATER_LIMIT, box), y, 1.5)
        if max([sample.moisture or 0, *limits]) > _WATER_LIMIT:
            ranges += _beyond_d(_x(1, box), y)
    lines = "".join(line_d((x, box.top), (x, box.bottom)) for x in grid)
    return [Path(lines, "#d2d2d2", 0.3), *_marks(counts, refusals, ranges, moistures, style.settings.palette)]


def plot_key(name: str, x: float, y: float, palette: Palette) -> list[Shape]:
    """The mark of "N", "refusal", "limits" or "beyond", for a key."""
    return _marks(
        _n_d(x, y, beyond=False) if name == "N" else "",
        _refusal_d(x, y) if name == "refusal" else "",
        {"limits": _range_d([x - 4.5, x + 4.5], y), "beyond": _beyond_d(x - 3, y)}.get(name, ""),
        circle_d(x, y, 1.5) if name == "limits" else "",
        palette,
    )


def _marks(counts: str, refusals: str, ranges: str, moistures: str, palette: Palette) -> list[Shape]:
    ink = water_ink(palette)
    return [
        Path(ranges, ink, 0.6),
        Path(moistures, ink, 0.6, WHITE),
        Path(counts, INK, 0.4, INK),
        Path(refusals, INK, 0.8),
    ]


@lru_cache(maxsize=4096)
def _x(fraction: float, box: Box) -> float:
    inset = min(_INSET, box.width / 4)
    return box.left + inset + min(max(fraction, 0.0), 1.0) * (box.width - 2 * inset)


def _n_d(x: float, y: float, *, beyond: bool) -> str:
    diamond = polygon_d([(x - 1.8, y), (x, y - 1.8), (x + 1.8, y), (x, y + 1.8)])
    return diamond + (_beyond_d(x, y) if beyond else "")


def _refusal_d(x: float, y: float) -> str:
    return line_d((x - 2, y - 2), (x + 2, y + 2)) + line_d((x - 2, y + 2), (x + 2, y - 2))


def _range_d(xs: list[float], y: float) -> str:
    return line_d((xs[0], y), (xs[-1], y)) + "".join(line_d((x, y - 2), (x, y + 2)) for x in xs)


def _beyond_d(x: float, y: float) -> str:
    return line_d((x + 2.4, y - 1.6), (x + 4.2, y)) + line_d((x + 4.2, y), (x + 2.4, y + 1.6))
