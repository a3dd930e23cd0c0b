"""The names under which tables and columns are recognised.

A stored column carries its own aliases. Here are the columns that an import understands and turns into stored ones.
"""

from __future__ import annotations

import re
from functools import cache

from ..site.records import HOLE_TABLES, Row, SiteInfo
from ..site.schema import SITE_UNIT, Column, columns
from .headers import folded, increment, key, sieve, split_unit, words

RECORDS: dict[str, type[Row]] = {SiteInfo.table: SiteInfo, **{record.table: record for record in HOLE_TABLES}}
INCREMENTS = tuple(f"increment_{count}" for count in range(1, 7))
SIEVE_MEASURES = ("pass", "retained", "cumulative")
GUIDE = "guide"  # the sheet of an empty workbook that explains the others
_SHAPEFILE_NAME = 10  # the characters to which a shapefile cuts a column's name
# "Fines (<0.075 mm)" is the USCS fraction. "Gravel (>2 mm)" is another.
_USCS_FRACTION = re.compile(r"(?:% ?)?(gravel|sand|fines) ?\((?:\D*(?:0\.07[45]|75|4\.7[56]|200|4)(?![\d.])){1,2}\D*\)")


def _given(name: str, kind: type, label: str, aliases: str = "", unit: str = "") -> Column:
    return Column(name, kind, label, tuple(aliases.split("|")) if aliases else (), unit)


_CRS = _given("crs", str, "Coordinate system", "epsg|epsg code|srid|srs|coordinate reference system")
_UNITS = _given("units", str, "Unit of depths", "depth units|depth unit|length unit")
_INTERVAL = (
    _given("interval", str, "Depth range", "depth interval|sample interval|depths|from to|depth from to", SITE_UNIT),
    _given("thickness", float, "Thickness", "length|sample length|layer thickness|层厚|厚度|分层厚度", SITE_UNIT),
    _given(
        "top_elevation",
        float,
        "Elevation of the top",
        "top elev|elev top|elevation top|elevation from|from elevation|top level|top rl|sample elevation"
        "|层顶标高|层顶高程",
        SITE_UNIT,
    ),
    _given(
        "base_elevation",
        float,
        "Elevation of the base",
        "bottom elevation|bottom elev|base elev|elev bottom|elevation bottom|elevation base|elevation to|to elevation"
        "|base level|bottom level|base rl|层底标高|层底高程",
        SITE_UNIT,
    ),
)
_GIVEN = {
    "site": (_CRS,),
    "boreholes": (
        _given(
            "x",
            float,
            "Easting",
            "east|eastings|x coord|x coordinate|coord x|point x|utm e|utm easting|utm x|x坐标|坐标x|孔口坐标x|东坐标|e",
        ),
        _given(
            "y",
            float,
            "Northing",
            "north|northings|y coord|y coordinate|coord y|point y|utm n|utm northing|utm y"
            "|y坐标|坐标y|孔口坐标y|北坐标",
        ),
        _given("longitude", float, "Longitude", "lon|long|lng|top longitude|long dd|经度"),
        _given("latitude", float, "Latitude", "lat|top latitude|lat dd|纬度"),
        _given("wkt", str, "Position as WKT", "geometry|geom|wkt geom"),
        _CRS,
        _UNITS,
        _given(
            "water_drilling",
            float,
            "Water depth while drilling",
            "initial water depth|water strike|water while drilling|water during drilling|water atd|water encountered"
            "|water depth atd|初见水位|初见水位埋深",
            SITE_UNIT,
        ),
        _given(
            "water_completion",
            float,
            "Water depth at completion",
            "water at completion|water on completion|final water depth|water after drilling",
            SITE_UNIT,
        ),
        _given(
            "water_later",
            float,
            "Water depth later",
            "24 hr water|24 hour water|water 24 hr|water 24h|water after 24 hours|static water level"
            "|standing water level|稳定水位|稳定水位埋深",
            SITE_UNIT,
        ),
        _given("water_elevation", float, "Water elevation", "water table elevation|水位标高|稳定水位标高", SITE_UNIT),
        _given(
            "water",
            float,
            "Water depth",
            "depth to water|water level|water table|water table depth|groundwater|groundwater depth|groundwater level"
            "|depth to groundwater|gw depth|gwl|gwt|地下水位|水位埋深|地下水埋深",
            SITE_UNIT,
        ),
    ),
    "strata": _INTERVAL,
    "samples": (*_INTERVAL, *(_given(name, str, f"Blows, increment {name[-1]}") for name in INCREMENTS)),
    "gradings": (
        _given(
            "top", float, "Depth of the sample", "sample depth|depth top|top depth|sample top|from|depth", SITE_UNIT
        ),
        _given("retained", float, "Percent retained", "individual retained|分计筛余"),
        _given("cumulative", float, "Cumulative percent retained", "cumulative retained|cum retained|累计筛余"),
    ),
    "water": (_given("water_elevation", float, "Water elevation", "water elev|elevation|水位标高", SITE_UNIT),),
    "remarks": (),
}
# By table, then by name: every column that a header can be read as.
COLUMNS = {
    table: {c.name: c for c in (*columns(record), *_GIVEN[table]) if not c.result} for table, record in RECORDS.items()
}
RESULTS = {table: {key(c.name) for c in columns(record) if c.result} for table, record in RECORDS.items()}

# Words that mean a column only in its own table: `Depth` is a hole's depth only on a list of holes.
VAGUE = frozenset(
    map(key, "depth|type|id|name|no|number|date|method|remarks|remark|comments|comment|notes|e|z|water|diameter"
        "|length|level|rl|location|point|unit|time|start|end|text|reading|size|深度|备注|编号".split("|"))
)  # fmt: skip

_TABLE_WORDS = {  # the first that a name holds decides: "borehole samples" are samples
    "gradings": "gradings? gradations? sieves? psd particle grain 颗分 颗粒",
    "water": "water(?!.?content) groundwater 水位",
    "remarks": "remarks? comments? 备注",
    "samples": "samples? spt lab laboratory tests? atterberg limits moisture specimens? 取样 土工 试验 标贯 样品",
    "strata": "strata stratum stratigraphy lithology litho layers? geology geological geol 地层 分层 土层",
    "boreholes": "boreholes? borings? holes? points? collars? locations? loca 钻孔 勘探点",
    "site": "site project 工程 项目",
}


def table_hint(name: str) -> str | None:
    """The kind of table that a sheet's or a file's name suggests."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()
    for table, patterns in _TABLE_WORDS.items():
        if re.search(f"(?<![a-z])(?:{patterns.replace(' ', '|')})(?![a-z])", words):
            return table
    return None


@cache
def _names(table: str) -> dict[str | tuple[str, ...], tuple[str, int]]:
    """By the key of each name, and then, as worse matches, by its words and by what a shapefile leaves of it."""
    found: dict[str | tuple[str, ...], tuple[str, int]] = {}
    for column in COLUMNS[table].values():
        for rank, name in enumerate((column.name, *column.aliases, column.label)):
            if key(name) not in found or rank == 0:
                found[key(name)] = column.name, rank + (1000 if rank and key(name) in VAGUE else 0)
            if len(words(name)) > 1 or words(name)[0] not in VAGUE:
                found.setdefault(words(name), (column.name, rank + 500))
    for column in COLUMNS[table].values():
        if len(column.name) > _SHAPEFILE_NAME:
            found.setdefault(key(column.name[:_SHAPEFILE_NAME]), (column.name, 600))
    return found


def lookup(table: str, header: str, *, own: bool = True) -> tuple[str, int, str | None] | None:
    """The column that a header names in a table, how good the match is (0 is best), and the header's unit.

    `own` is false for a column of this table that stands in a table of another kind.
    """
    name, unit = split_unit(header)
    names = _names(table)
    spellings: list[str | tuple[str, ...]] = [key(header), key(name), words(name)]
    if bounded := _USCS_FRACTION.fullmatch(folded(name)):
        spellings.append(bounded[1])
    if both := re.fullmatch(r"(.+?)\s*[(,]\s*([^(),]+)\)?|([^\x00-\x7f]+)\s*([ -~]+)", name[:200]):
        first, second = (key(part) for part in both.groups() if part)
        if first in names and second in names and names[first][0] == names[second][0]:
            spellings.append(first)  # a name and its symbol: "Liquid limit (LL)"
    for spelling in spellings:
        if unit == "blows" and spelling in names and names[spelling][0].endswith("_id"):
            continue  # "Number_Blows" is no sample's number
        if spelling in names and (own or spelling not in VAGUE):
            return (*names[spelling], unit)
    return None


def is_known(header: str) -> bool:
    if not header or len(header) > 200:
        return False
    size = sieve(header)
    return bool(size and size.worded) or increment(header) is not None or any(lookup(t, header) for t in COLUMNS)
