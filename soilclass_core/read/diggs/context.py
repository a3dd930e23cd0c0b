"""What the parts of a DIGGS file need from each other: holes by reference, depths, numbers and the account of rows."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ...site.records import HoleRow
from ..batch import Batch, Tally
from ..drafts import Draft, Drafts
from ..measures import convert
from .document import Node

Span = tuple[float, Any]  # top, and base or None


@dataclass(frozen=True)
class Line:
    """A hole, or a well in it, as a line along which depths are measured."""

    hole: Draft
    unit: str
    above_ground: float = 0.0  # the height of its zero, in the file's unit

    @property
    def borehole_id(self) -> str:
        return self.hole.values["borehole_id"]


class Context:
    def __init__(self, features: Sequence[Node], file: str) -> None:
        self.batch = Batch(file)
        self.drafts = Drafts()
        self.lines: dict[str, Line] = {}  # by the id of the feature, and of its linear reference system
        self.samples: dict[str, Draft] = {}  # by the id of the sample, and of the activity that took it
        self.features: dict[str, list[Node]] = defaultdict(list)
        self.kinds = {feature.id: feature.tag for feature in features if feature.id}
        for feature in features:
            self.features[feature.tag].append(feature)
        self._tallies: dict[str, Tally] = {}
        self._warned: set[str] = set()

    def count(self, node: Node, table: str = "") -> Tally:
        """Count the element as a row that was read."""
        table = table or node.tag
        if table not in self._tallies:
            self._tallies[table] = Tally(self.batch.file, table)
            self.batch.tallies.append(self._tallies[table])
        self._tallies[table].read += 1
        return self._tallies[table]

    def warn(self, tally: Tally, node: Node, message: str) -> None:
        """Say it once: a program's habit shows in every element that it wrote."""
        if message not in self._warned:
            self._warned.add(message)
            self.batch.warnings.append(f"{tally.place(node.line)}: {message}")

    def add(self, kind: type[HoleRow], tally: Tally, node: Node, line: Line, /, **values: Any) -> Draft:
        return self.drafts.add(kind, tally, node.line, borehole_id=line.borehole_id, **values)

    def line(self, owner: Node, location: Node) -> Line | None:
        """The hole that a feature refers to, or else the one that its location is measured along."""
        named = owner.first("samplingFeatureRef").target
        if named in self.kinds or named in self.lines:
            return self.lines.get(named)
        system = location.get("srsName") or location.first("pos", "posList").get("srsName")
        return self.lines.get(system.rpartition("#")[2])

    def why_no_hole(self, owner: Node) -> str:
        named = owner.first("samplingFeatureRef").target
        if named in self.kinds:
            return f"it belongs to the {self.kinds[named]} {named!r}, which is not imported"
        return f"the file has no hole {named!r}" if named else "it names no hole"

    def span(self, location: Node, line: Line) -> Span | None:
        """The depths of a point or an interval. None for a position in space, or for many points."""
        position = location.first("pos", "posList")
        values = numbers(position.text) if position.tag == "posList" else _each_pos(location)
        if not 0 < len(values) <= 2 or (position.get("srsDimension") or location.get("srsDimension") or "1") != "1":
            return None
        ends = sorted({self.length(value, line.unit) for value in values})
        return ends[0], ends[1] if len(ends) > 1 else None

    def length(self, value: float, unit: str) -> float:
        """In the file's unit."""
        converted = convert(value, unit, str(self.batch.unit)) if unit and self.batch.unit else None
        return tidy(value if converted is None else converted)

    def measure(self, node: Node, line: Line) -> float | None:
        value = number(node.text)
        return None if value is None else self.length(value, node.get("uom") or line.unit)


def _each_pos(location: Node) -> list[float]:
    return [value for position in location.all("pos") for value in numbers(position.text)]


def number(text: str | None) -> float | None:
    try:
        value = float(text) if text and "_" not in text else math.nan
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def numbers(text: str) -> list[float]:
    """A list of numbers, or nothing if any part of it is not one."""
    values = [number(word) for word in text.replace(", ", " ").split()]
    return [] if None in values else [value for value in values if value is not None]


def tidy(value: float) -> float:
    """Without the noise of the single precision that many databases keep: 23.39999962 is 23.4."""
    return float(f"{value:.7g}")


def parameters(node: Node, *paths: str) -> dict[str, str]:
    """The named values that DIGGS lets a file add to most objects."""
    return {
        name: f"{value} {parameter.words('parameterUnits') or ''}".strip()
        for path in paths
        for parameter in node.all(f"{path}/*")
        if (name := parameter.words("parameterName")) and (value := parameter.words("parameterValue"))
    }


def remarks(node: Node) -> str | None:
    return "; ".join(content.text for content in node.all("remark/*/content") if content.text) or None
