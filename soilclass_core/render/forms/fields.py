"""Each column's label, box, default and constraint, made from the schema."""

from __future__ import annotations

import re
from functools import cache
from typing import NamedTuple

from ...base.units import Unit
from ...classify.systems.plasticity import ROUNDING
from ...classify.systems.symbols import SYMBOLS
from ...gis.layer import FID
from ...gis.tables import VERSION_COLUMN
from ...site.investigation import TestResult
from ...site.laboratory import Laboratory
from ...site.model import OBSERVATIONS
from ...site.ranges import Zero, table_ranges
from ...site.records import Borehole, Row, Sample, SiteInfo, Stratum
from ...site.schema import SITE_UNIT, Column, columns
from ...site.visual import Visual
from ..maps.expressions import quoted_field

RECORDS = {record.table: record for record in OBSERVATIONS}
HIDDEN = (FID, VERSION_COLUMN)
LABORATORY = "Laboratory"
RESULTS, OTHER = "Results", "Other"  # the last two tabs; the second has the user's own columns
KEYS = {Borehole.table: ("borehole_id",), Sample.table: ("borehole_id", "sample_id")}
_PARTS = {column.name: tab for tab, part in ((LABORATORY, Laboratory), ("Visual", Visual)) for column in columns(part)}
# Only results get a box of several lines. One that can be typed in traps Tab, and starts with the word NULL in it.
_LONG_RESULTS = ("notes", "reasons", "written_description", "likely_reason")
_LONG_LABEL = 36  # characters; beside its box, such a label would push all the boxes out of the form
QGIS_NULL = "{2839923C-8B7D-419E-B84B-CA2FE9B80EC7}"  # how a value map spells NULL
YES = "1"  # what a drop-down holds for true: QGIS 3.22 would save the word itself as false
# A form lists its rows in the order of these titles, as text: the padding keeps 2.00 before 10.00.
_DEPTHS = """lpad(format_number("top", 2), 8, ' ') || coalesce(' to ' || format_number("base", 2), '')"""
TITLES = {
    "site": '"name"',
    "boreholes": '"borehole_id"',
    "strata": f"""concat({_DEPTHS}, '  ', coalesce("usbr", "material"))""",
    "samples": f"""concat({_DEPTHS}, '  ', "sample_id", '  ', "usbr")""",
    "gradings": """concat("size", ' mm  ', "passing", '%')""",
    "water": """concat(coalesce(format_number("depth", 2), 'dry'), '  ', "event")""",
    "remarks": f"""concat({_DEPTHS}, '  ', "text")""",
    "pipes": f"""concat("pipe_id", '  ', {_DEPTHS}, '  ', "part")""",
    "backfill": f"""concat({_DEPTHS}, '  ', coalesce("kind", "description"))""",
    **dict.fromkeys(
        ("intervals", "tests", "readings"), f"""concat({_DEPTHS}, '  ', "quantity", '  ', "value", ' ', "unit")"""
    ),
}
# It names a column so that a form works it out again for each row. @form_mode is not yet set on QGIS 3.22.
EXISTS = """coalesce("borehole_id", '') IS NOT NULL AND get_feature_by_id(@layer, $id) IS NOT NULL"""
_HOLE = """"borehole_id" = attribute(@parent, 'borehole_id')"""
_NUMBER = """to_int(regexp_substr("{0}", '([0-9]{{1,9}})$'))"""
# A new row carries on from the last: the next number, and the depth where the last one ended.
_DEFAULTS = {
    ("boreholes", "borehole_id"): (
        f"""'B-' || (coalesce(aggregate(@layer, 'max', {_NUMBER.format("borehole_id")}), 0) + 1)"""
    ),
    (
        "samples",
        "sample_id",
    ): f"""'S-' || (coalesce(aggregate(@layer, 'max', {_NUMBER.format("sample_id")}, {_HOLE}), 0) + 1)""",
    ("strata", "top"): f"""coalesce(aggregate(@layer, 'max', "base", {_HOLE} AND NOT coalesce("derived", false)), 0)""",
    ("samples", "top"): f"""coalesce(aggregate(@layer, 'max', coalesce("base", "top"), {_HOLE}), 0)""",
}


class FormField(NamedTuple):
    name: str
    label: str
    tab: str
    read_only: bool = False
    choices: tuple[tuple[str, str], ...] = ()  # of a drop-down: what is shown, and what is stored
    takes_text: bool = False  # a number's box that lets letters in
    default: str = ""
    on_update: bool = False  # the default is worked out again whenever the row changes
    rule: str = ""
    asks: str = ""  # what the rule asks for
    is_hard: bool = True  # a form that breaks the rule cannot be saved
    live_label: str = ""  # an expression

    @property
    def widget(self) -> tuple[str, dict[str, object]]:
        """QGIS's name for it, and its settings."""
        if self.choices:
            return "ValueMap", {"map": [{shown: value} for shown, value in self.choices]}
        if self.takes_text:  # the only box without a validator
            return "UniqueValues", {"Editable": True}
        return "TextEdit", {"IsMultiline": self.name in _LONG_RESULTS}

    @property
    def label_on_top(self) -> bool:
        return len(self.label) > _LONG_LABEL

    def ruled(self, rules: dict[str, str]) -> FormField:
        return self._replace(rule=" AND ".join(f"({rule})" for rule in rules), asks="; ".join(rules.values()))


@cache
def form_fields(table: str, unit: str) -> tuple[FormField, ...]:
    return tuple(_field(RECORDS[table], column, unit) for column in columns(RECORDS[table]))


def first_tabs(record: type[Row]) -> list[str]:
    """Those before any rows of other tables."""
    return [re.findall("[A-Z][a-z]*", record.__name__)[0], *dict.fromkeys(_PARTS.values())]


def _field(record: type[Row], column: Column, unit: str) -> FormField:
    shown_unit = unit if column.unit == SITE_UNIT else column.unit
    label = f"{column.label} ({shown_unit})" if shown_unit else column.label
    tab = (record is Sample and _PARTS.get(column.name)) or first_tabs(record)[0]
    field = FormField(column.name, label, RESULTS if column.result else tab, column.result, _choices(column))
    if default := _DEFAULTS.get((record.table, column.name)):
        # A form works its defaults out again as other fields are typed, so a typed value must win.
        field = field._replace(default=f'coalesce("{column.name}", {default})')
    found = {} if column.result else _rules(record.table, column, unit)
    if column.name == "pi":  # only a warning, since a laboratory's own figures must be allowed to disagree
        found[f'coalesce(abs("ll" - "pl" - "pi") <= {ROUNDING}, true)'] = "LL - PL"
        field = field._replace(is_hard=False)
    return field.ruled(found)


def _choices(column: Column) -> tuple[tuple[str, str], ...]:
    if column.kind is bool:  # a check box would turn "not recorded" into "no"
        return ("", QGIS_NULL), ("yes", YES), ("no", "false")
    terms = SYMBOLS if column.name == "logged_uscs" else column.terms
    return (("", QGIS_NULL), *((term, term) for term in terms)) if terms else ()


def _rules(table: str, column: Column, unit: str) -> dict[str, str]:
    """Each constraint's expression, and what it asks for."""
    name = quoted_field(column.name)
    rules = {}
    optional = table == TestResult.table and column.name == "sample_id"
    if column.name in ("borehole_id", "sample_id", "top", "size", "passing", "units") and not optional:
        rules[f"coalesce(trim({name}), '') <> ''"] = "required"
    if column.kind is str and not _choices(column):  # a second click in an empty box leaves that word in it
        rules[f"coalesce({name}, '') NOT LIKE 'NULL_%'"] = "not starting with NULL"
    limits = table_ranges(table, Unit.METRES if unit == "m" else Unit.FEET) if table != SiteInfo.table else {}
    if limit := limits.get(column.name):
        within = f"({name} >= {limit.low} AND {name} <= {limit.high})"
        zero = {Zero.FILLER: f" AND {name} <> 0", Zero.NONE: f" OR {name} = 0"}.get(limit.zero, "")
        least = "more than 0" if limit.zero is Zero.FILLER else f"at least {limit.low:g}"
        rules[f"{name} IS NULL OR ({within}{zero})"] = f"{least}; at most {limit.high:g}"
    if column.name == "base":  # pasted cells are still text
        below = ">" if table == Stratum.table else ">="
        rules[f'"base" IS NULL OR "top" IS NULL OR to_real("base") {below} to_real("top")'] = "below the top"
    if table in KEYS and column.name == KEYS[table][-1]:
        same = " AND ".join(f""""{key}" = attribute(@parent, '{key}')""" for key in KEYS[table])
        others = f"array_remove_all(aggregate(@layer, 'array_agg', $id, {same}), $id)"
        # It names the borehole so that a form checks it again when that changes.
        rules[f'"borehole_id" IS NULL OR coalesce(array_length({others}), 0) = 0'] = "not already in use"
    return rules
