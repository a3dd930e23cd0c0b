"""The forms that the site file holds for a QGIS without the plugin."""

from __future__ import annotations

from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

from ...site.model import Site
from ...site.records import Row, SiteInfo
from .fields import HIDDEN, OTHER, RESULTS, TITLES, FormField, first_tabs
from .without_plugin import OUT_OF_DATE, fields_without_plugin, is_out_of_date, tab_conditions

STORED_FORM = "soilclass/form"  # a custom property of a layer whose form came from the file


class Form(NamedTuple):
    """What templates/qgis/form.qml.j2 needs."""

    fields: tuple[FormField, ...]
    tabs: tuple[tuple[str, str, tuple[str, ...]], ...]  # each one's title, when it shows, and its columns
    title: str  # an expression for a row's name
    hidden: tuple[str, ...] = HIDDEN
    mark: str = STORED_FORM


def stored_form(record: type[Row], site: Site) -> Form:
    rows, unit = [site.info] if record is SiteInfo else getattr(site, record.table), site.unit.value
    filled = set[str]().union(*map(vars, rows))
    fields = [_with_own_terms(f, rows) if f.name in filled else f for f in fields_without_plugin(record.table, unit)]
    taken = {field.name.lower() for field in fields}
    own = dict.fromkeys(
        name for names in dict.fromkeys(tuple(row.extra) for row in rows if row.extra) for name in names
    )
    names = [(field.tab, field.name) for field in fields]
    names += [(OTHER, f"{name}_original" if name.lower() in taken else name) for name in sorted(own)]
    stale = is_out_of_date(record)
    shown = {**tab_conditions(record), RESULTS: stale and f"NOT ({stale})"}
    tabs = [
        (title, shown.get(title, ""), held)
        for title in (*first_tabs(record), RESULTS, OTHER)
        if (held := tuple(name for tab, name in names if tab == title))
    ]
    if stale:
        tabs.append((OUT_OF_DATE, stale, ()))
    return Form(tuple(fields), tuple(tabs), TITLES[record.table])


def _with_own_terms(field: FormField, rows: Sequence[Row]) -> FormField:
    """Saving a form would blank a value that its drop-down lacks, such as U100."""
    if not field.choices or field.read_only:
        return field
    used = {value for value in set(map(attrgetter(field.name), rows)) if isinstance(value, str)}
    lacking = sorted(used - {value for _, value in field.choices})
    return field._replace(choices=(*field.choices, *((term, term) for term in lacking)))
