"""What a table was recognised as: its kind, and the target of each column."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ...base.errors import SoilclassError
from ...site.laboratory import Laboratory
from ...site.schema import columns
from ..files.grid import Table
from .headers import split_unit
from .vocabulary import COLUMNS, INCREMENTS, QUANTITIES, SIEVE_MEASURES, WELL_COLUMNS

LAYERS = "layers"  # in the place of a table, for the columns of a list of boreholes that each give one layer
LAYER_ROLES = (
    "top",
    "base",
    "thickness",
    "interval",
    "top_elevation",
    "base_elevation",
    "description",
    "logged_uscs",
    "log",
)
POSITION = {"x", "y", "longitude", "latitude", "wkt"}
DEPTHS = {"top", "base", "interval"}
LEVELS = {"top_elevation", "base_elevation"}
TESTS = {c.name for c in columns(Laboratory)} | {"blows", "logged_n", "tcp_blows", "recovery", "rqd", *INCREMENTS}
WELL = {column.name for column in WELL_COLUMNS}
# What a sample has no column for, so that a summary of laboratory results gives it as a test.
BEYOND_SAMPLES = set(QUANTITIES["tests"]) - {*COLUMNS["samples"], "liquid_limit", "plastic_limit", "plasticity_index"}
BEYOND_SAMPLES -= {"undrained_strength", "particle_density", "void_ratio", "pressure", "strain"}
SIEVE_TARGET = re.compile(rf"({'|'.join(SIEVE_MEASURES)})_(\d*\.?\d+(?:e-\d+)?)")
_GUESTS = {"site": (), "boreholes": ("pipes",), "strata": ("boreholes", "samples"), "samples": ("boreholes", "tests")}


class Target(NamedTuple):
    table: str
    name: str
    unit: str | None = None

    @property
    def sieve(self) -> tuple[str, float] | None:
        """The measure and the size in mm, for a column such as `pass_4.75`."""
        match = SIEVE_TARGET.fullmatch(self.name)
        return (match[1], float(match[2])) if match else None

    def written(self, kind: str) -> str:
        """As a mapping has it for a table of this kind, without its unit."""
        return self.name if self.table == kind else f"{self.table}.{self.name}"


@dataclass
class Layers:
    """The columns of a list of boreholes that give its strata. They are kept as the user's own as well."""

    targets: dict[int, Target] = field(default_factory=dict)
    reason: str | None = None  # None where a mapping says what they are
    warning: str | None = None


@dataclass
class Plan:
    kind: str
    targets: dict[int, Target] = field(default_factory=dict)  # by column; the others are kept as the user's own
    layers: Layers = field(default_factory=Layers)
    ignored: set[int] = field(default_factory=set)
    soil_name: int | None = None  # a column that names the soil, beside one that describes it
    parts: list[tuple[str, int]] = field(default_factory=list)  # the parts of a description, and their columns
    reason: str | None = None  # why the table is skipped
    exported: bool = False  # written by Soilclass, so that values are as the site file stores them
    warnings: list[str] = field(default_factory=list)
    reasons: dict[int, str] = field(default_factory=dict)  # by column, where its header alone did not settle it
    decisions: list[str] = field(default_factory=list)  # about the table as a whole
    doubt: str | None = None  # the readings between which nothing decides
    holes: Mapping[str, str] = field(default_factory=dict)  # ids, by the loose key or sample id that stands for each
    only_hole: str | None = None  # the borehole of every row, where no column names one
    negative: bool = False  # depths are written as numbers below 0
    ground_at_top: bool = False  # nothing gives the ground's elevation but the top of the first stratum

    def names(self, table: str) -> set[str]:
        return {target.name for target in self.targets.values() if target.table == table}

    def index(self, table: str, name: str) -> int | None:
        return next((index for index, target in self.targets.items() if target[:2] == (table, name)), None)


def is_export(table: Table) -> bool:
    """Whether a table has the result columns that only a site file, or its export, has."""
    headers = set(table.headers)
    return {"uscs_name", "usbr", "basis", "material"} <= headers or "format_version" in headers


def guests(kind: str) -> tuple[str, ...]:
    """The other tables whose columns a flat table of this kind may hold."""
    return _GUESTS.get(kind, ("boreholes",))


def parse_target(written: str, kind: str, title: str = "", unit: str | None = None) -> Target:
    """A mapping's `top (ft)` or `boreholes.elevation`."""
    name, given = split_unit(written) if "(" in written else (written, None)
    if side := re.fullmatch(r"(.+itude) ?\(([NSEW])\)", written):
        name, given = side.groups()
    prefix, _, rest = name.strip().partition(".")
    if prefix == LAYERS and rest in LAYER_ROLES and kind == "boreholes":
        return Target(LAYERS, rest, given or unit)
    tables, name = ([prefix], rest) if rest and prefix in COLUMNS else ([kind, *guests(kind)], name.strip())
    for table in tables:
        target = Target(table, name, given or unit)
        if table in (kind, *guests(kind)) and (name in COLUMNS[table] or (table == "samples" and target.sieve)):
            return target
    raise SoilclassError(f"{title}: the mapping names {written!r}, which is not a column of {kind}")
