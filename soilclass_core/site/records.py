"""The rows of a site. Depths run down from the ground, in the site's unit."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, ClassVar

from ..base.units import Unit
from .laboratory import Laboratory
from .results import BoreholeResults, SampleResults, StratumResults
from .schema import SITE_UNIT, Record, column, depth, percent
from .visual import Visual


class Sampler(str, Enum):
    """The usual sample types. A file's own code, such as U100, is kept as written."""

    SPT = "SPT"
    TUBE = "tube"
    CORE = "core"
    BULK = "bulk"
    DISTURBED = "disturbed"
    AUGER = "auger"
    WATER = "water"


class WaterEvent(str, Enum):
    """When a water level was read."""

    DRILLING = "while drilling"
    COMPLETION = "at completion"
    LATER = "later"


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Row(Record):
    """A record that is a row of one of the site file's tables."""

    table: ClassVar[str]
    since: ClassVar[int] = 1  # the format that added the table
    geometry: ClassVar[str | None] = None
    fid: int | None = field(default=None, compare=False)  # its key in the site file, once it is stored
    extra: Mapping[str, Any] | None = None  # the user's own columns


@dataclass(frozen=True)
class SiteInfo(Row):
    table = "site"
    name: str | None = column(str, "Project name")
    project_id: str | None = column(str, "Project number")
    client: str | None = column(str, "Client")
    location: str | None = column(str, "Location")
    engineer: str | None = column(str, "Engineer")
    contractor: str | None = column(str, "Contractor")
    units: str | None = column(str, "Unit of depths and elevations", terms=Unit)
    datum: str | None = column(str, "Vertical datum")
    remarks: str | None = column(str, "Remarks, printed on every sheet")


@dataclass(frozen=True, init=False, repr=False, eq=False)
class HoleRow(Row):
    """A row that belongs to one borehole."""

    key: ClassVar[tuple[str, ...]] = ()  # the columns that tell it from the borehole's other rows
    borehole_id: str = ""


@dataclass(frozen=True)
class Borehole(HoleRow, BoreholeResults):
    table, geometry = "boreholes", "Point"
    borehole_id: str = column(str, "Borehole", default="")
    x: float | None = None  # easting or longitude in the site's CRS: the point, not a column
    y: float | None = None
    elevation: float | None = column(float, "Ground elevation", unit=SITE_UNIT)
    total_depth: float | None = depth("Total depth")
    hole_type: str | None = column(str, "Type of hole")
    project: str | None = column(str, "Project")
    building: str | None = column(str, "Building or structure")
    station: str | None = column(str, "Station")
    offset: str | None = column(str, "Offset")
    start_date: str | None = column(str, "Started (yyyy-mm-dd)")
    end_date: str | None = column(str, "Finished (yyyy-mm-dd)")
    driller: str | None = column(str, "Driller")
    logger: str | None = column(str, "Logged by")
    checker: str | None = column(str, "Checked by")
    rig: str | None = column(str, "Rig")
    method: str | None = column(str, "Drilling method")
    diameter: str | None = column(str, "Hole diameter, with its unit")
    casing: str | None = column(str, "Casing")
    inclination: float | None = column(float, "Inclination below horizontal", unit="deg")
    hammer: str | None = column(str, "Hammer")
    energy_ratio: float | None = percent("Hammer energy ratio")
    termination: str | None = column(str, "How the hole ended")
    orientation: float | None = column(float, "Bearing of an inclined hole, or of a pit's length", unit="deg", since=2)
    pit_length: float | None = depth("Length of a pit", since=2)
    pit_width: float | None = depth("Width of a pit", since=2)
    pit_stability: str | None = column(str, "Stability of a pit's sides", since=2)
    pit_shoring: str | None = column(str, "Shoring of a pit", since=2)
    remarks: str | None = column(str, "Remarks")


@dataclass(frozen=True)
class Stratum(HoleRow, StratumResults):
    table, key = "strata", ("top",)
    borehole_id: str = column(str, "Borehole", default="")
    top: float = depth("Top", default=0.0)
    base: float | None = depth("Base")
    description: str | None = column(str, "Description")
    logged_uscs: str | None = column(str, "Logged USCS symbol")
    legend: str | None = column(str, "Legend code or graphic")
    geology: str | None = column(str, "Geological unit")


@dataclass(frozen=True)
class Sample(HoleRow, Laboratory, Visual, SampleResults):
    """A sample, a penetration test or a core run. Its id is unique within its borehole."""

    table, key = "samples", ("sample_id",)
    borehole_id: str = column(str, "Borehole", default="")
    sample_id: str = column(str, "Sample", default="")
    top: float = depth("Top", default=0.0)
    base: float | None = depth("Base")
    sample_type: str | None = column(str, "Sample type", terms=Sampler)
    description: str | None = column(str, "Description")
    logged_uscs: str | None = column(str, "Logged USCS symbol")
    blows: str | None = column(str, "Blow counts, as written")
    logged_n: float | None = column(float, "N, as reported")
    energy_ratio: float | None = percent("Hammer energy ratio, where it is not the borehole's")
    tcp_blows: float | None = column(float, "Texas cone blows per 12 in")
    recovery: float | None = percent("Recovery")
    rqd: float | None = percent("Rock quality designation")
    solid_core_recovery: float | None = percent("Solid core recovery", since=2)
    tube_blows: float | None = column(float, "Blows to drive a tube", since=2)
    casing_depth: float | None = depth("Depth of the casing at the test", since=2)
    test_water_depth: float | None = depth("Depth to water at the test", since=2)
    test_dry: bool | None = column(bool, "The hole was dry at the test", since=2)
    remarks: str | None = column(str, "Remarks")


@dataclass(frozen=True)
class GradingPoint(HoleRow):
    table, key = "gradings", ("sample_id", "size")
    borehole_id: str = column(str, "Borehole", default="")
    sample_id: str = column(str, "Sample", default="")
    size: float | None = column(float, "Sieve or particle size", unit="mm")
    passing: float | None = percent("Passing")


@dataclass(frozen=True)
class WaterReading(HoleRow):
    table, key = "water", ("pipe_id", "event", "date", "strike_depth")
    borehole_id: str = column(str, "Borehole", default="")
    depth: float | None = column(float, "Depth to water; empty when dry, negative when artesian", unit=SITE_UNIT)
    event: str | None = column(str, "When", terms=WaterEvent)
    date: str | None = column(str, "Date (yyyy-mm-dd), with the time if known")
    pipe_id: str | None = column(str, "The pipe or instrument that was read", since=2)
    strike_depth: float | None = column(float, "Depth of the strike that it rose from", unit=SITE_UNIT, since=2)
    minutes_after_strike: float | None = column(float, "Time since that strike", unit="min", since=2)
    casing_depth: float | None = column(float, "Depth of the casing", unit=SITE_UNIT, since=2)
    sealed_depth: float | None = column(float, "Depth at which the casing sealed the strike", unit=SITE_UNIT, since=2)
    remarks: str | None = column(str, "Remarks")


@dataclass(frozen=True)
class Remark(HoleRow):
    table, key = "remarks", ("top", "text")
    borehole_id: str = column(str, "Borehole", default="")
    top: float = depth("Depth", default=0.0)
    base: float | None = depth("Base, for a range")
    text: str | None = column(str, "Remark")
