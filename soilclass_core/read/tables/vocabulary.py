"""The names under which tables and columns are recognised.

The synonyms are in synonyms.ini. Here are the columns that an import understands and turns into stored ones.
"""

from __future__ import annotations

import re
import unicodedata
from configparser import ConfigParser, ExtendedInterpolation
from functools import cache, lru_cache
from pathlib import Path

from ...site.model import OBSERVATIONS
from ...site.quantities import INTERVAL_QUANTITIES, READING_QUANTITIES, TEST_QUANTITIES
from ...site.records import Row
from ...site.schema import SITE_UNIT, Column, columns
from ..names import folded
from .headers import split_unit
from .words import key, plain, words

RECORDS: dict[str, type[Row]] = {record.table: record for record in OBSERVATIONS}
INCREMENTS = tuple(f"increment_{count}" for count in range(1, 7))
SIEVE_MEASURES = ("pass", "retained", "cumulative", "mass")
GUIDE = "guide"  # the sheet of an empty workbook that explains the others
_WHOLE_CELL = ("blows", "total", "pan", "end of hole")  # the terms that must start their cell
_SHAPEFILE_NAME = 10  # the characters to which a shapefile cuts a column's name
# "Fines (<0.075 mm)" is the USCS fraction. "Gravel (>2 mm)" is another.
_USCS_FRACTION = re.compile(r"(?:% ?)?(gravel|sand|fines) ?\((?:\D*(?:0\.07[45]|75|4\.7[56]|200|4)(?![\d.])){1,2}\D*\)")


_SYNONYMS = ConfigParser(interpolation=ExtendedInterpolation())
_SYNONYMS.read_string(Path(__file__).with_name("synonyms.ini").read_text(encoding="utf-8"))
_TERMS = ConfigParser(interpolation=None)
_TERMS.optionxform = str  # type: ignore[assignment, method-assign]
_TERMS.read_string(Path(__file__).with_name("terms.ini").read_text(encoding="utf-8"))

# By table, then by the name of the column that a wide table gives it: each quantity.
QUANTITIES = {
    table: {each.name.lower(): each for each in listed if each.name.lower() not in RECORDS[table].__dataclass_fields__}
    for table, listed in (
        ("intervals", INTERVAL_QUANTITIES),
        ("tests", TEST_QUANTITIES),
        ("readings", READING_QUANTITIES),
    )
}
_WELL_PARTS = {
    "riser": "Plain pipe", "screen": "Screen", "response": "Response zone", "filter": "Filter pack", "seal": "Seal",
    "grout": "Grout",
}  # fmt: skip
WELL_COLUMNS = (
    *(
        Column(f"{part}_{end}", str if end == "interval" else float, f"{label}: {end}", SITE_UNIT)
        for part, label in _WELL_PARTS.items()
        for end in ("top", "base", "interval")
    ),
    Column("screen_length", float, "Screen: length", SITE_UNIT),
    Column("stick_up", float, "Height of the pipe above the ground", SITE_UNIT),
    Column("tip_depth", float, "Depth of a tip", SITE_UNIT),
)
_WIDE = {
    table: tuple(Column(name, float, each.value[0].upper() + each.value[1:], each.unit) for name, each in found.items())
    for table, found in QUANTITIES.items()
}
_CRS = Column("crs", str, "Coordinate system")
_UNITS = Column("units", str, "Unit of depths")
_TOTAL_MASS = Column("total_mass", float, "Mass that was sieved")
_INTERVAL = (
    Column("interval", str, "Depth range", SITE_UNIT),
    Column("thickness", float, "Thickness", SITE_UNIT),
    Column("top_elevation", float, "Elevation of the top", SITE_UNIT),
    Column("base_elevation", float, "Elevation of the base", SITE_UNIT),
)
_GIVEN = {
    "site": (_CRS,),
    "boreholes": (
        Column("x", float, "Easting"),
        Column("y", float, "Northing"),
        Column("longitude", float, "Longitude"),
        Column("latitude", float, "Latitude"),
        Column("wkt", str, "Position as WKT"),
        Column("north_south", str, "Hemisphere of the latitude"),
        Column("east_west", str, "Hemisphere of the longitude"),
        _CRS,
        _UNITS,
        Column("refused", bool, "Ended in refusal"),
        Column("water_drilling", float, "Water depth while drilling", SITE_UNIT),
        Column("water_completion", float, "Water depth at completion", SITE_UNIT),
        Column("water_later", float, "Water depth later", SITE_UNIT),
        Column("water_elevation", float, "Water elevation", SITE_UNIT),
        Column("water", float, "Water depth", SITE_UNIT),
    ),
    "strata": _INTERVAL,
    "samples": (
        *_INTERVAL,
        Column("condition", str, "Condition of the specimen"),
        Column("refusal", str, "Refusal of the drive"),
        Column("pan_mass", float, "Mass in the pan"),
        _TOTAL_MASS,
        *(Column(name, str, f"Blows, increment {name[-1]}") for name in INCREMENTS),
    ),
    "gradings": (
        Column("top", float, "Depth of the sample", SITE_UNIT),
        Column("retained", float, "Percent retained"),
        Column("cumulative", float, "Cumulative percent retained"),
        Column("mass_retained", float, "Mass retained"),
        _TOTAL_MASS,
    ),
    "water": (Column("water_elevation", float, "Water elevation", SITE_UNIT),),
    "remarks": (),
    "pipes": (*_INTERVAL[:2], *WELL_COLUMNS),
    "backfill": _INTERVAL[:2],
    "intervals": (*_INTERVAL[:2], *_WIDE["intervals"]),
    "tests": (_INTERVAL[0], *_WIDE["tests"]),
    "readings": (*_INTERVAL[:2], *_WIDE["readings"], Column("total_blows", float, "Blows, as a running total")),
}
# By table, then by name: every column that a header can be read as.
COLUMNS = {
    table: {c.name: c for c in (*columns(record), *_GIVEN[table]) if not c.result} for table, record in RECORDS.items()
}
RESULTS = {table: {key(c.name) for c in columns(record) if c.result} for table, record in RECORDS.items()}

# Words that mean a column only in its own table: `Depth` is a hole's depth only on a list of holes.
VAGUE = frozenset(
    map(key, "depth|type|id|name|no|number|date|method|remarks|remark|comments|comment|notes|e|z|water|diameter"
        "|length|level|ground|surface|rl|location|point|unit|time|start|end|text|reading|size|height|md|item|feature|element|component|width|state|support|after|minutes|stage|u|value|result|test|casing|tip|seal|screen|pipe|part|kind|peak|residual|increment|bearing|penetration|深度|备注|编号".split("|"))
)  # fmt: skip

_TABLE_WORDS = {  # the first that a name holds decides: "borehole samples" are samples
    "backfill": "backfill",
    "pipes": "pipes? construction installations? screens? standpipes?",
    "readings": "dcpt? s?cptu? dp(?:s?h|[lm]) soundings? probes? cone 触探",
    "tests": "cbr vanes? compaction proctor triaxial permeability",
    "gradings": "gradings? gradations? sieves? psd particle grain 颗分 颗粒",
    "water": "water(?!.?content) groundwater 水位",
    "remarks": "remarks? comments? 备注",
    "samples": "samples? spt lab laboratory tests? atterberg limits moisture specimens? 取样 土工 试验 标贯 样品",
    "strata": "strata stratum stratigraphy lithology litho layers? geology geological geol 地层 分层 土层",
    "boreholes": "boreholes? borings? holes? points? collars? locations? loca 钻孔 勘探点",
    "site": "site project 工程 项目",
}


def synonyms(table: str, column: str) -> list[str]:
    """The other headers that mean a column, best first."""
    return [name.strip() for name in _SYNONYMS.get(table, column, fallback="").split(",") if name.strip()]


@lru_cache(maxsize=20_000)
def named_term(section: str, text: str) -> str | None:
    """The first of a section's terms that the text speaks of."""
    return next((term for term in _TERMS[section] if says(term, text, section)), None)


@lru_cache(maxsize=20_000)
def says(term: str, text: str, section: str = "words") -> bool:
    return bool(re.search(f"(?<![a-z])(?:{_pattern(section, term)})", plain(text[:300]).replace("_", " ")))


@cache
def _pattern(section: str, term: str) -> str:
    return ("^(?:{})" if term in _WHOLE_CELL or section == "part cells" else "{}").format(
        unicodedata.normalize("NFD", _TERMS[section][term].replace("\n", ""))  # as plain() leaves Korean
    )


def table_hint(name: str) -> str | None:
    """The kind of table that a sheet's or a file's name suggests."""
    spaced = f"{plain(re.sub('(?<=[a-z])(?=[A-Z])', ' ', name))} {' '.join(words(name))}"
    if re.search(r"(?<![a-z])(litho|strat|layer|geol)", spaced):  # where a sample is an example
        spaced = re.sub(r"(?<![a-z])(sample|test)(?![a-z])", " ", spaced)
    for table, patterns in _TABLE_WORDS.items():
        if re.search(f"(?<![a-z])(?:{patterns.replace(' ', '|')})(?![a-z])", spaced):
            return table
    return None


@cache
def _names(table: str) -> dict[str | tuple[str, ...], tuple[str, int]]:
    """By the key of each name, and then, as worse matches, by its words and by what a shapefile leaves of it."""
    found: dict[str | tuple[str, ...], tuple[str, int]] = {}
    for column in COLUMNS[table].values():
        for rank, name in enumerate((column.name, *synonyms(table, column.name), column.label)):
            if key(name) not in found or rank == 0:
                found[key(name)] = column.name, rank + (1000 if rank and key(name) in VAGUE else 0)
            if len(words(name)) > 1 or not VAGUE.intersection(words(name)):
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
    if name.isdigit():  # 30 is not D30
        return None
    names = _names(table)
    spellings: list[str | tuple[str, ...]] = (
        [key(header), words(header), key(name), words(name)]
        if unit == "blows"
        else [key(header), key(name), words(name)]
    )
    if len(words(name)) == 1:
        spellings.append(words(name)[0])  # Profundidad is Depth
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
