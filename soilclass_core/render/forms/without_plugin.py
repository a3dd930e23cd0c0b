"""What a form does in the plugin's place, with nothing but QGIS's expressions.

A form inside a table saves at each key, and then shows what was saved, so a default rewrites what was typed only once
that is complete. QGIS applies the defaults of an updated row in no fixed order, so each gives the same answer before
and after the others. It applies none to what was typed in a new row, so a sample gets its laboratory results once it
has been added. Rules are kept short, since a form parses them all again for each box that it fills.
"""

from __future__ import annotations

import re
from functools import cache

from ...base.units import KN_M3_PER_PCF, KPA_PER_TSF, Unit
from ...classify.systems.plasticity import ROUNDING, ROUNDING_OVER_100
from ...site.ranges import COLUMN_RANGES
from ...site.records import Borehole, Row, Sample, Stratum
from ...site.schema import Column, columns
from ..maps.expressions import literal, quoted_field
from .fields import EXISTS, LABORATORY, RECORDS, YES, FormField, form_fields

EDITED = "Edited without Soilclass, so it has no class until Soilclass next opens the site."
OUT_OF_DATE = "Results are out of date"  # the tab that stands in for them
ROWS_WARNING = "Cancel does not take back edits here: select this table, and use Undo."
_LIMITS = ("ll", "pl", "pi")
# By stored unit, what may be typed after a number and its size. The first is the customary one.
_UNITS = {
    "kN/m3": {"pcf": KN_M3_PER_PCF, "kN/m3": 1.0},
    "kPa": {
        "tsf": KPA_PER_TSF,
        "ksf": KPA_PER_TSF / 2,
        "psf": KPA_PER_TSF / 2000,
        "psi": KPA_PER_TSF * 0.072,
        "kPa": 1.0,
    },
}
_IS_EDITED = f'left("notes", {len(EDITED)}) = {literal(EDITED)}'
_AGREED = """(regexp_match(coalesce("notes", ''), 'is not LL|contradict') = 0)"""  # as classification found the limits
_SAVED = "get_feature_by_id(@layer, $id)"  # the row before the form changed it, and NULL for a new one


@cache
def fields_without_plugin(table: str, unit: str) -> tuple[FormField, ...]:
    record, fields = RECORDS[table], []
    for column, field in zip(columns(record), form_fields(table, unit)):
        if column.result and record in (Sample, Stratum) and column.name != "derived":
            field = field._replace(default=_cleared(column.name), on_update=True)
        elif column.name == "borehole_id" and record is not Borehole:
            field = _of_a_boring(field)
        elif record is Sample and column.name in _LIMITS:
            field = _limit(column, field)
        elif record is Sample and column.name == "nonplastic":
            field = _nonplastic(field)
        elif record is Sample and column.unit in _UNITS and unit == Unit.FEET:
            field = _customary(column, field)
        fields.append(field)
    return tuple(fields)


def tab_conditions(record: type[Row]) -> dict[str, str]:
    """By title, when a tab shows. A new row that was pasted with results shows them, so that they can be corrected."""
    if record is not Sample:
        return {}
    typed = (column.name for column in columns(record) if column.name in _LIMITS or column.unit in _UNITS)
    return {LABORATORY: f"""({EXISTS}) OR coalesce({", ".join(map(quoted_field, typed))}) IS NOT NULL"""}


def is_out_of_date(record: type[Row]) -> str:
    """An expression for whether rows that this one's class rests on were edited, or nothing if there are none."""
    tables = {Borehole.table: (Stratum.table, Sample.table), Stratum.table: (Sample.table,)}.get(record.table, ())
    edited = f"""{_IS_EDITED} AND "borehole_id" = attribute(@parent, 'borehole_id')"""
    counts = (f"try(aggregate({_layer_of(table)}, 'count', 1, {edited}), 0) > 0" for table in tables)
    # It names a column so that a form works it out again for each row.
    return f"""coalesce("borehole_id", '') <> '' AND ({" OR ".join(counts)})""" if tables else ""


def _layer_of(table: str) -> str:
    """By its source, since QGIS names a layer as it likes."""
    source = f"regexp_replace(layer_property(@layer, 'source'), 'layername=.*', 'layername={table}')"
    return f"array_first(array_filter(@layer_ids, layer_property(@element, 'source') = {source}))"


def _of_a_boring(field: FormField) -> FormField:
    """QGIS pastes cells by their place and not by their headings. This makes it stop at rows that are out of place."""
    known = """@holes IS NULL OR get_feature(@holes, 'borehole_id', "borehole_id") IS NOT NULL"""
    rule = f"with_variable('holes', {_layer_of(Borehole.table)}, {known})"
    return field.ruled({field.rule: field.asks, rule: "the id of one of the site's boreholes"})


def _cleared(name: str) -> str:
    """The old notes stay, as they say whether the limits disagreed when they were reported."""
    if name != "notes":
        return "NULL"
    return f"""if({_IS_EDITED}, "notes", concat({literal(EDITED)}, ' Before: ' || "notes"))"""


def _text(name: str) -> str:
    """An empty box that takes text shows the word NULL, and a click leaves that before what is typed."""
    return f"""replace(coalesce("{name}", ''), 'NULL', '')"""


def _with_limits(expression: str) -> str:
    """@ll, @pl and @pi are numbers, 0 for NP. Limits that disagreed as they were reported are the user's to correct."""
    variables = {f"{name}_text": f"trim(upper(replace({_text(name)}, ',', '.')))" for name in _LIMITS}
    variables.update({name: f"@limits[{index}]" for index, name in enumerate(_LIMITS)})
    variables["np"] = "coalesce(@ll = 0 OR @pl = 0 OR @pi = 0, false)"
    variables["ticked"] = f"{_text('nonplastic')} IN ('true', '{YES}')"
    variables["agreed"] = _AGREED
    numbers = ", ".join(f"try(to_real(regexp_replace(@{name}_text, '^NP$', '0')))" for name in _LIMITS)
    return _with(variables, f"with_variable('limits', array({numbers}), {expression})")


def _with(variables: dict[str, str], expression: str) -> str:
    """Each is written out where it is named, since QGIS's with_variable takes twice as long with each one nested."""
    for name, value in reversed(variables.items()):
        expression = f"({value})".join(re.split(rf"@{name}\b", expression))
    return expression


def _cases(cases: dict[str, str], otherwise: str) -> str:
    return f"CASE {' '.join(f'WHEN {test} THEN {value}' for test, value in cases.items())} ELSE {otherwise} END"


def _nonplastic(field: FormField) -> FormField:
    default = _with_limits(f"""if(@np AND NOT @ticked, '{YES}', "nonplastic")""")
    rule = f"""try(coalesce(NOT ("nonplastic" IN ('true', '{YES}') AND "pi" > 0), true), true)"""
    return field._replace(default=default, on_update=True, rule=rule, asks="not with a PI", is_hard=False)


def _limit(column: Column, field: FormField) -> FormField:
    name = column.name
    moved = f"{_SAVED} IS NOT NULL AND (attribute({_SAVED}, 'll') IS NOT @ll OR attribute({_SAVED}, 'pl') IS NOT @pl)"
    apart = f"abs(@ll - @pl - @pi) > if(@ll < 100, {ROUNDING}, {ROUNDING_OVER_100})"
    follows = f"@agreed AND NOT @np AND @pi > 0 AND @ll > @pl AND ({moved} OR {apart})"
    # Until the other columns show NP, a 0 holds the word's place: laboratories write that for it too.
    cases = {f"@{name}_text = 'NP'": "if(@ticked AND coalesce(@pl, 0) = 0 AND coalesce(@pi, 0) = 0, NULL, 0)"}
    if name == "pl":
        cases[f"@agreed AND @np AND @pl > 0 AND (@ll = 0 OR @ll - @pl > {ROUNDING})"] = "NULL"
    if name == "pi":
        cases.update({"@agreed AND @np AND @pi > 0": "NULL", follows: "round(@ll - @pl, 6)"})
    cases[f"@{name} IS NOT NULL OR @{name}_text = 'N'"] = f"@{name}_text"
    pattern = f"if({_SAVED} IS NULL, '^[0-9.]+$', '(?i)^(NULL)? *(NP|[0-9]{{0,4}}([.,][0-9]*)?) *$')"
    rules = {f'"{name}" IS NULL OR regexp_match("{name}", {pattern}) > 0': "a number or NP"}
    if name == "pi":
        off = f"""abs("ll" - "pl" - "pi") > if("ll" + 0 < 100, {ROUNDING}, {ROUNDING_OVER_100}) AND "ll" - "pl" > 0"""
        rules[f"""NOT coalesce(try({off} AND "pi" * "pl" > 0), false) OR NOT {_AGREED}"""] = "LL - PL"
    return field.ruled(rules)._replace(
        label=f"{column.label} (% or NP)",
        takes_text=True,
        default=_with_limits(_cases(cases, "NULL")),
        on_update=True,
        is_hard=True,
    )


def _customary(column: Column, field: FormField) -> FormField:
    """The box shows the stored unit, so a new value must name its own. A comma may part thousands, and is refused."""
    name, sizes, highest = column.name, _UNITS[column.unit], COLUMN_RANGES[column.name].high
    usual, example = ("pcf", "120 pcf") if "pcf" in sizes else ("tsf", "2 tsf")
    pairs = ", ".join(f"'{unit.lower()}', {size:.8g}" for unit, size in sizes.items())
    variables = {
        "text": _text(name),
        "number": "try(to_real(regexp_substr(@text, '^ *([0-9.]+) *([A-Za-z].*)?$')))",
        "size": f"map_get(map({pairs}), coalesce(lower(trim(regexp_substr(@text, '([A-Za-z].*)'))), ''))",
        "value": "@number * @size",
    }
    pattern = f"'(?i)^(NULL)? *([0-9]*[.]?[0-9]+ *({'|'.join(sizes)}))? *$'"
    unchanged = f"""try("{name}" + 0 = attribute({_SAVED}, '{name}') AND "{name}" + 0 <= {highest:g})"""
    named = f'{_SAVED} IS NOT NULL AND regexp_match("{name}", {pattern}) > 0'
    now = f"round(coalesce(@value, @number) / {sizes[usual]}, {1 if usual == 'pcf' else 2})"
    hint = f"kept in {column.unit}; type the unit, as in {example}"
    return field._replace(
        label=f"{column.label} ({hint})",
        takes_text=True,
        default=_with(variables, _cases({"@value IS NOT NULL": "@value", "trim(@text) <> ''": "@text"}, "NULL")),
        on_update=True,
        rule=f'"{name}" IS NULL OR coalesce({unchanged}, false) OR ({named})',
        asks=f"a number with its unit ({', '.join(sizes)}), in a row that has been added",
        live_label=_with(variables, f"{literal(column.label + ': ')} || {now} || ' {usual} ({hint})'"),
    )
