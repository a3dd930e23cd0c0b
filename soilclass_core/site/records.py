"""The rows of a site. Depths run down from the ground, in the site's unit."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, ClassVar

from ..base.units import Unit
from .laboratory import Laboratory, names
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


# The headers of a soil's bare name, which serves as its description where a table has no other.
SOIL_NAMES = (
    "lithology|岩土名称|土名|岩性|土层名称|地层名称|soil type|soil name|major soil|primary soil|soil|material|lith"
)


def _text(label: str, aliases: str, terms: Iterable[Enum] = ()) -> Any:
    return column(str, label, *names(aliases), terms=terms)


@dataclass(frozen=True)
class Row(Record):
    """A record that is a row of one of the site file's tables."""

    table: ClassVar[str]
    fid: int | None = field(default=None, compare=False)  # its key in the site file, once it is stored
    extra: Mapping[str, Any] | None = None  # the user's own columns


@dataclass(frozen=True)
class SiteInfo(Row):
    table = "site"
    name: str | None = _text("Project name", "project name|project title|site name|project|title|工程名称|项目名称")
    project_id: str | None = _text("Project number", "project number|project no|job number|job no|工程编号")
    client: str | None = column(str, "Client", "client name", "建设单位")
    location: str | None = column(str, "Location", "project location", "site location", "工程地点")
    engineer: str | None = column(str, "Engineer")
    contractor: str | None = column(str, "Contractor")
    units: str | None = column(str, "Unit of depths and elevations", "unit", "depth units", "depth unit", terms=Unit)
    datum: str | None = column(str, "Vertical datum", "vertical datum", "elevation datum")
    remarks: str | None = column(str, "Remarks, printed on every sheet")


@dataclass(frozen=True)
class HoleRow(Row):
    """A row that belongs to one borehole."""

    borehole_id: str = ""


def _borehole_id() -> Any:
    aliases = names(
        "borehole|boring|hole|borehole name|boring name|hole name|hole id|boring id|point id|location id|loca id"
        "|borehole no|boring no|hole no|borehole number|boring number|hole number|borehole ref|bh|bh id|bh no|bore id"
        "|bore|drillhole|dhid|exploration|exploration id|exploratory hole|test pit|trial pit|well id|well name|well"
        "|pit|pit id|孔号|钻孔编号|钻孔号|钻孔|勘探点编号|勘探点号|勘探孔号|point|location|name|id|编号"
    )
    return column(str, "Borehole", *aliases, default="")


def _sample_id() -> Any:
    aliases = names(
        "sample|sample name|sample no|sample number|sample reference|sample ref|samp id|samp ref|specimen|specimen id"
        "|土样编号|试样编号|样品编号|样本编号|取样编号|样号|number"
    )
    return column(str, "Sample", *aliases, default="")


def _top(aliases: str) -> Any:
    usual = "depth top|top depth|from|depth from|from depth|start depth|depth to top|upper depth|mfrom"
    return depth("Top", *names(f"{usual}|{aliases}|起始深度|顶深|顶深度|深度从|depth|深度"), default=0.0)


def _base(aliases: str) -> Any:
    usual = "depth base|base depth|bottom|bottom depth|depth bottom|to|depth to|to depth|end depth|depth to base"
    return depth("Base", *names(f"{usual}|depth to bottom|lower depth|mto|{aliases}|终止深度|底深|底深度|深度到"))


def _description(aliases: str) -> Any:
    usual = "soil description|material description|visual description|desc|general description"
    return column(str, "Description", *names(f"{aliases}|{usual}|描述|岩性描述|{SOIL_NAMES}"))


def _remarks() -> Any:
    return _text("Remarks", "remark|comments|comment|notes|备注")


def _logged_uscs() -> Any:
    return _text(
        "Logged USCS symbol",
        "uscs|uscs symbol|group symbol|uscs class|uscs classification|uscs group|uscs code"
        "|field uscs|usc|unified|soil symbol|uscs soil type|uscs soil classification|unified soil classification"
        "|unified classification",
    )


@dataclass(frozen=True)
class Borehole(HoleRow, BoreholeResults):
    table = "boreholes"
    borehole_id: str = _borehole_id()
    x: float | None = None  # easting or longitude in the site's CRS: the point, not a column
    y: float | None = None
    elevation: float | None = column(
        float,
        "Ground elevation",
        *names(
            "ground surface|ground level|ground surface elevation|surface elevation|ground elev"
            "|surface elev|ground_ele|elev|gse|gl|collar elevation|reduced level"
            "|孔口标高|孔口高程|地面标高|地面高程|高程|标高|rl|z|level"
        ),
        unit=SITE_UNIT,
    )
    total_depth: float | None = depth(
        "Total depth",
        *names(
            "hole depth|final depth|boring depth|borehole depth|bottom depth|termination depth|max depth"
            "|total hole depth|end of hole|eoh|td|孔深|钻孔深度|终孔深度|勘探深度|depth|深度"
        ),
    )
    hole_type: str | None = _text("Type of hole", "location type|boring type|borehole type|勘探点类型|钻孔类型|type")
    project: str | None = _text(
        "Project",
        "project id|project no|project number|project name|job|job no|job number|site|site id"
        "|site name|工程编号|工程名称|项目",
    )
    building: str | None = _text(
        "Building or structure",
        "building id|building no|building name|structure id|structure name|楼号|建筑物|建筑物名称",
    )
    station: str | None = column(str, "Station", "chainage", "里程")
    offset: str | None = column(str, "Offset")
    start_date: str | None = _text(
        "Started (yyyy-mm-dd)",
        "date started|date start|started|time interval start|date drilled|drill date|drilling date"
        "|开孔日期|开工日期|date",
    )
    end_date: str | None = _text(
        "Finished (yyyy-mm-dd)",
        "date completed|date end|date finished|finish date|completion date|completed|finished"
        "|time interval end|终孔日期|竣工日期|完工日期",
    )
    driller: str | None = column(str, "Driller", "drilled by", "drilling contractor")
    logger: str | None = column(str, "Logged by", "logged by")
    checker: str | None = column(str, "Checked by", "checked by")
    rig: str | None = _text("Rig", "drill rig|rig type|rig description|equipment")
    method: str | None = column(str, "Drilling method", "drill method", "boring method")
    diameter: str | None = column(str, "Hole diameter, with its unit", "hole diameter", "hole size", "孔径")
    casing: str | None = column(str, "Casing")
    inclination: float | None = column(float, "Inclination below horizontal", unit="deg", low=0, high=90)
    hammer: str | None = column(str, "Hammer", "hammer type")
    energy_ratio: float | None = percent("Hammer energy ratio", "hammer efficiency")
    termination: str | None = column(str, "How the hole ended", "termination reason")
    remarks: str | None = _remarks()


@dataclass(frozen=True)
class Stratum(HoleRow, StratumResults):
    table = "strata"
    borehole_id: str = _borehole_id()
    top: float = _top("layer top|stratum top|top of layer|层顶深度|层顶埋深")
    base: float | None = _base("layer base|layer bottom|stratum base|bottom of layer|层底深度|层底埋深")
    description: str | None = _description("stratum description|layer description|lithology description|地层描述")
    logged_uscs: str | None = _logged_uscs()
    legend: str | None = column(str, "Legend code or graphic", "legend code", "graphic")
    geology: str | None = _text("Geological unit", "geology code|formation|geologic unit|地质时代|地层编号")


@dataclass(frozen=True)
class Sample(HoleRow, Laboratory, Visual, SampleResults):
    """A sample, a penetration test or a core run. Its id is unique within its borehole."""

    table = "samples"
    borehole_id: str = _borehole_id()
    sample_id: str = _sample_id()
    top: float = _top(
        "sample top|sample depth|sample from|test depth|spt depth|specimen depth|hzdept_r|取样深度|取土深度"
        "|试验深度|标贯深度"
    )
    base: float | None = _base("sample base|sample bottom|sample to|hzdepb_r")
    sample_type: str | None = _text("Sample type", "sampler|sampler type|sample method|取样类型|type", terms=Sampler)
    description: str | None = _description("sample description")
    logged_uscs: str | None = _logged_uscs()
    blows: str | None = _text(
        "Blow counts, as written",
        "blow counts|blow count|n value text|spt blows|spt blow counts|blows per 6 in|blows 6 in"
        "|blows 6|spt result|spt",
    )
    logged_n: float | None = column(
        float,
        "N, as reported",
        *names("n|n value|spt n|spt n value|n spt|spt value|field n|blows per foot|blows ft|标贯击数|实测击数"),
        low=0,
    )
    energy_ratio: float | None = percent("Hammer energy ratio, where it is not the borehole's")
    tcp_blows: float | None = column(float, "Texas cone blows per 12 in", "tcp", low=0)
    recovery: float | None = percent(
        "Recovery", *names("rec|percent recovery|core recovery|tcr|recovery length|采取率")
    )
    rqd: float | None = percent("Rock quality designation")
    remarks: str | None = _remarks()


@dataclass(frozen=True)
class GradingPoint(HoleRow):
    table = "gradings"
    borehole_id: str = _borehole_id()
    sample_id: str = _sample_id()
    size: float | None = column(
        float,
        "Sieve or particle size",
        *names("sieve|particle size|sieve size|grain size|sieve opening|opening|sieve no|粒径|筛孔|diameter|reading"),
        unit="mm",
        low=0,
    )
    passing: float | None = percent(
        "Passing", *names("percent passing|percent finer|percentage passing|finer|pass|cumulative passing|通过率")
    )


@dataclass(frozen=True)
class WaterReading(HoleRow):
    table = "water"
    borehole_id: str = _borehole_id()
    depth: float | None = column(
        float,
        "Depth to water; empty when dry, negative when artesian",
        *names("water depth|depth to water|water level|groundwater depth|depth strike|水位埋深|水位|reading"),
        unit=SITE_UNIT,
    )
    event: str | None = column(str, "When", "reading type", "type", terms=WaterEvent)
    date: str | None = _text("Date (yyyy-mm-dd), with the time if known", "date time|reading date|date measured|日期")
    remarks: str | None = _remarks()


@dataclass(frozen=True)
class Remark(HoleRow):
    table = "remarks"
    borehole_id: str = _borehole_id()
    top: float = depth("Depth", "depth", "depth top", "from", default=0.0)
    base: float | None = depth("Base, for a range", "depth base", "bottom", "to")
    text: str | None = _text("Remark", "remark|remarks|comment|comments|note|notes|备注|description")


# Each is the table of the same name in the site file, and the attribute of that name on `Site`.
HOLE_TABLES: tuple[type[HoleRow], ...] = (Borehole, Stratum, Sample, GradingPoint, WaterReading, Remark)
