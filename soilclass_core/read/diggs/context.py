"""What the parts of a DIGGS file need from each other: holes by reference, depths, numbers and the account of rows."""

from __future__ import annotations

import math
import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ...site.records import HoleRow
from ..batch import Batch, Entry, Tally
from ..drafts import Draft, Drafts
from ..measures import convert
from .document import Fate, Node
from .own import CODE_SPACE, OwnValues
from .parsing import Part

Span = tuple[float, Any]  # top, and base or None


@dataclass(frozen=True)
class Line:
    """A hole, or a well in it, as a line along which depths are measured."""

    hole: Draft
    unit: str
    above_ground: float = 0.0  # the height of its zero, in the file's unit
    well: str | None = None

    @property
    def borehole_id(self) -> str:
        return self.hole.values["borehole_id"]


class Context:
    def __init__(self, part: Part, file: str) -> None:
        self.own = part.own
        self.own_values = OwnValues()
        self.holes: dict[str, Line] = {}  # by name
        self.batch = Batch(file)
        self.drafts = Drafts()
        self.lines: dict[str, Line] = {}  # by the id of the feature, and of its linear reference system
        self.samples: dict[str, Draft] = {}  # by the id of the sample, and of the activity that took it
        self.unnamed: dict[str, Draft] = {}  # by the id of an activity whose sample may be in a later part
        self.kinds = {feature.id: feature.tag for feature in part.features if feature.id}
        self._tallies: dict[str, Tally] = {}
        self.repeats: Counter[tuple[Any, ...]] = Counter()  # how many tests of a kind each place has had
        self._warned: set[str] = set()
        self.turn_to(part)

    def turn_to(self, part: Part | None) -> None:
        """Let go of the elements that have been read."""
        self.part = part
        self.features: dict[str, list[Node]] = defaultdict(list)
        if part:
            self.own_values.collect(part.parameters)
            for feature in part.features:
                self.features[feature.tag].append(feature)

    def count(self, node: Node, table: str = "") -> Tally:
        """Count the element as a row that was read."""
        tally = self.tally(table or node.tag)
        tally.read += 1
        return tally

    def tally(self, table: str) -> Tally:
        if table not in self._tallies:
            self._tallies[table] = Tally(self.batch.file, table)
            self.batch.tallies.append(self._tallies[table])
        return self._tallies[table]

    def warn(self, tally: Tally, node: Node, message: str) -> None:
        """Say it once: a program's habit shows in every element that it wrote."""
        if message not in self._warned:
            self._warned.add(message)
            self.batch.warnings.append(f"{tally.place(node.line)}: {message}")

    def leave_out(self, tally: Tally, node: Node, reason: str) -> None:
        node.fate = Fate.LEFT_OUT
        tally.left_out.append((node.line, reason))

    def add(self, kind: type[HoleRow], tally: Tally, node: Node, line: Line, /, **values: Any) -> Draft:
        made = self.drafts.add(kind, tally, node.line, borehole_id=line.borehole_id, **values)
        self.own_values.belong_to(made, node.id)
        return made

    def store(self, kind: type[HoleRow], tally: Tally, node: Node, line: Line, owner: str, /, **values: Any) -> None:
        """Make a record that nothing else adds to. It needs no draft, which a million readings could not afford."""
        values = {name: value for name, value in values.items() if value is not None}
        values["borehole_id"] = line.borehole_id
        for each in filter(self.own_values.has, (node.id, owner)) if self.own else ():
            own, extra = self.own_values.take(kind, each)
            values.update({**own, "extra": extra} if extra else own)
        self.batch.entries.append(Entry(kind.around(values), tally, node.line))

    def line(self, owner: Node, location: Node) -> Line | None:
        """The hole that a feature refers to, or else the one that its location is measured along."""
        named = owner.first("samplingFeatureRef").target
        if named in self.kinds or named in self.lines:
            return self.lines.get(named)
        line = self.measured_along(location)
        if line is None and named and len(self.holes) == 1:
            (line,) = self.holes.values()
            said = f"elements refer to holes that the file lacks; they were given to its only one, {line.borehole_id}"
            self.warn(Tally(self.batch.file, owner.tag), owner, said)
        return line

    def measured_along(self, location: Node) -> Line | None:
        system = location.get("srsName") or location.first("pos", "posList").get("srsName")
        return self.lines.get(system.rpartition("#")[2])

    def why_no_hole(self, owner: Node) -> str:
        named = owner.first("samplingFeatureRef").target
        if named in self.kinds:
            return f"it belongs to the {self.kinds[named]} {named!r}, which is not imported"
        return f"the file has no hole {named!r}" if named else "it names no hole"

    def depths(self, location: Node, line: Line) -> list[float]:
        """Every depth of a location, which is left unread. None for a position in space."""
        position = location.first("pos", "posList")
        if (position.get("srsDimension") or location.get("srsDimension") or "1") != "1":
            return []
        values = numbers(position.text) if position.tag == "posList" else _each_pos(location)
        if not line.unit or line.unit == self.batch.unit:
            return values if self.own else list(map(_tidied, values))
        return [self.length(value, line.unit) for value in values]

    def span(self, location: Node, line: Line) -> Span | None:
        """The depths of a point or an interval. None for a position in space, or for many points."""
        depths = self.depths(location, line)
        if not 0 < len(depths) <= 2:
            return None
        take_position(location)
        ends = sorted(set(depths))
        return ends[0], ends[1] if len(ends) > 1 else None

    def depth(self, location: Node, line: Line) -> float | None:
        span = self.span(location, line)
        return span[0] if span else None

    def length(self, value: float, unit: str) -> float:
        """In the file's unit."""
        converted = convert(value, unit, str(self.batch.unit)) if unit and self.batch.unit else None
        return self.tidy(value if converted is None else converted)

    def measure(self, node: Node, line: Line) -> float | None:
        value = number(node.text)
        if value is None:
            return None
        node.take()
        return self.length(value, node.get("uom") or line.unit)

    def quantity(self, node: Node, unit: str) -> float | None:
        """Take a measure in a unit. One in a unit that is not known is left unread."""
        value = number(node.text)
        value = None if value is None else converted(value, node.get("uom"), unit)
        if value is None:
            return None
        node.take()
        return self.tidy(value)

    def tidy(self, value: float) -> float:
        """Without the noise of the single precision that many databases keep: 23.39999962 is 23.4."""
        return value if self.own else _tidied(value)


@lru_cache(maxsize=10_000)
def _tidied(value: float) -> float:
    return float(f"{value:.7g}") + 0.0  # the cache cannot tell 0.0 from -0.0


def take_position(location: Node) -> None:
    for child in location.children:
        if child.tag in ("pos", "posList"):
            child.take()


def _each_pos(location: Node) -> list[float]:
    return [value for position in location.all("pos") for value in numbers(position.text)]


def converted(value: float, unit: str, target: str) -> float | None:
    """As `convert`, with the units that only DIGGS has. A share, a size or an angle need not state its usual one."""
    if not target or unit == target or (not unit and target in ("%", "mm", "deg")):
        return value
    if target == "%" and (unit == "Euc" or len(set(unit.split("/"))) < len(unit.split("/"))):  # or g/g, m/m
        return float(f"{100 * value:.12g}")
    if target == "mm" and unit == "phi":
        return float(f"{2**-value:.4g}") if abs(value) < 20 else None
    if (unit, target) == ("d", "min"):
        return value * 1440
    if target == "1/m" and unit.startswith("1/") and (metres := convert(1.0, unit[2:], "m")):
        return value / metres
    return convert(value, unit, target)


def number(text: str | None) -> float | None:
    try:
        value = float(text) if text and "_" not in text else math.nan
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def numbers(text: str) -> list[float]:
    """A list of numbers, or nothing if any part of it is not one."""
    try:
        values = [] if "_" in text else list(map(float, text.replace(", ", " ").split()))
    except ValueError:
        return []
    return values if all(map(math.isfinite, values)) else []


def parameters(node: Node, *paths: str) -> dict[str, str]:
    """The named values that DIGGS lets a file add to most objects."""
    return {
        name: f"{value} {parameter.words('parameterUnits') or ''}".strip()
        for path in paths
        for parameter in node.all(f"{path}/*")
        if not parameter.first("parameterName").get("codeSpace").startswith(CODE_SPACE)
        and (name := parameter.words("parameterName"))
        and (value := parameter.words("parameterValue"))
    }


def remarks(node: Node) -> str | None:
    return "; ".join(content.take() for content in node.all("remark/*/content") if content.text) or None


def moment(text: str | None) -> str | None:
    """A date as yyyy-mm-dd, with the time unless it is midnight."""
    found = re.match(r"(\d{4})[-/](\d\d)[-/](\d\d)(?:[T ](\d\d:\d\d))?", text or "")
    return f"{found[1]}-{found[2]}-{found[3]} {found[4] or '00:00'}".removesuffix(" 00:00") if found else text
