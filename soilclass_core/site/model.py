"""A whole site, and its rows gathered by borehole."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from ..base.errors import SoilclassError
from ..base.units import Unit
from .records import HOLE_TABLES, Borehole, GradingPoint, HoleRow, Remark, Sample, SiteInfo, Stratum, WaterReading

H = TypeVar("H", bound=HoleRow)
Curve = tuple[tuple[float, float], ...]  # (size in mm, percent passing), finest first


@dataclass(frozen=True)
class Hole:
    """A borehole with its rows, each kind in order of depth."""

    borehole: Borehole
    strata: tuple[Stratum, ...] = ()
    samples: tuple[Sample, ...] = ()
    gradings: tuple[GradingPoint, ...] = ()
    water: tuple[WaterReading, ...] = ()
    remarks: tuple[Remark, ...] = ()

    @property
    def borehole_id(self) -> str:
        return self.borehole.borehole_id

    @cached_property
    def depth(self) -> float:
        """The stated total depth, or else the deepest stratum or sample."""
        if self.borehole.total_depth:
            return self.borehole.total_depth
        rows: tuple[Stratum | Sample, ...] = (*self.strata, *self.samples)
        return max((max(row.top, row.base or 0.0) for row in rows), default=0.0)

    @cached_property
    def curves(self) -> Mapping[str, Curve]:
        """The grading curves, by sample id."""
        points = defaultdict(list)
        for point in self.gradings:
            if point.size is not None and point.passing is not None:
                points[point.sample_id].append((point.size, point.passing))
        return {sample_id: tuple(sorted(curve)) for sample_id, curve in points.items()}

    def base_of(self, stratum: Stratum) -> float:
        """A stratum's base; where none was logged, the next stratum's top or the end of the hole."""
        if stratum.base is not None:
            return stratum.base
        return min((s.top for s in self.strata if s.top > stratum.top), default=max(self.depth, stratum.top))


@dataclass(frozen=True)
class Site:
    info: SiteInfo
    crs: str | None = None  # an authority code or WKT; None only when no borehole has a position
    boreholes: tuple[Borehole, ...] = ()
    strata: tuple[Stratum, ...] = ()
    samples: tuple[Sample, ...] = ()
    gradings: tuple[GradingPoint, ...] = ()
    water: tuple[WaterReading, ...] = ()
    remarks: tuple[Remark, ...] = ()

    @property
    def unit(self) -> Unit:
        try:
            return Unit(self.info.units)
        except ValueError:
            raise SoilclassError(f"the site's units are {self.info.units!r}: set them to ft or m") from None

    @cached_property
    def holes(self) -> tuple[Hole, ...]:
        """Every borehole with its rows, in the natural order of their ids (B-2 before B-10)."""
        strata = _by_hole(self.strata, _depth_order)
        samples = _by_hole(self.samples, _depth_order)
        remarks = _by_hole(self.remarks, _depth_order)
        gradings, water = _by_hole(self.gradings), _by_hole(self.water)
        holes = []
        for borehole in sorted(self.boreholes, key=lambda b: natural_order(b.borehole_id)):
            key = borehole.borehole_id
            logged = strata.get(key, ()), samples.get(key, ()), gradings.get(key, ())
            holes.append(Hole(borehole, *logged, water.get(key, ()), remarks.get(key, ())))
        return tuple(holes)

    def only(self, borehole_ids: Iterable[str]) -> Site:
        """The same site with just these boreholes. Case and surrounding spaces do not matter."""
        known = {borehole.borehole_id for borehole in self.boreholes}
        loosely = {name.strip().casefold(): name for name in known}
        wanted = set()
        for name in borehole_ids:
            found = name if name in known else loosely.get(name.strip().casefold())
            if found is None:
                listed = ", ".join(sorted(known, key=natural_order)[:8]) + (", ..." if len(known) > 8 else "")
                raise SoilclassError(f"the site has no borehole {name!r}; it has {listed or 'none'}")
            wanted.add(found)
        kept = {t.table: tuple(r for r in getattr(self, t.table) if r.borehole_id in wanted) for t in HOLE_TABLES}
        return replace(self, **kept)  # type: ignore[arg-type]


def natural_order(name: str) -> tuple[str | int, ...]:
    parts = re.split(r"([0-9]{1,18})", name.casefold())
    return tuple(int(part) if index % 2 else part for index, part in enumerate(parts))


def _depth_order(row: Stratum | Sample | Remark) -> tuple[float, float]:
    return row.top, row.top if row.base is None else row.base


def _by_hole(rows: Iterable[H], order: Callable[[H], tuple[float, float]] | None = None) -> dict[str, tuple[H, ...]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row.borehole_id].append(row)
    return {name: tuple(sorted(group, key=order) if order else group) for name, group in groups.items()}
