"""The layouts that people keep, each rearranged to have a row for each record and a column for each value."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..files.grid import Table
from ..names import folded
from .above_header import with_details, with_ground_row
from .compound_cells import split_up
from .long_form import pivoted
from .plan import is_export
from .shorthand import spelt_out
from .side_by_side import unfolded
from .stacked_logs import with_headings
from .strata_beside_tests import with_sample_depths


def rearranged(
    table: Table, above: Sequence[Sequence[str]], numbers: Sequence[int], mapped: Mapping[str, str]
) -> Table:
    """`above` are the rows above the header, and `mapped` the columns of a mapping."""
    if not table.rows or is_export(table):
        return with_details(table, above, numbers)
    made = if_mappable(unfolded(table, above) or with_sample_depths(table), table, mapped) or with_headings(
        table, above, numbers
    )
    if made is None or made.row_numbers is table.row_numbers:
        made = with_details(made or with_ground_row(table), above, numbers)
    return split_up(spelt_out(if_mappable(pivoted(made), made, mapped) or made, mapped), mapped)


def if_mappable(made: Table | None, table: Table, mapped: Mapping[str, str]) -> Table | None:
    """A table is not rearranged where that would lose a column that a mapping names."""
    lost = set(table.headers) - set(made.headers) if made else ()
    return None if set(map(folded, mapped)) & set(map(folded, lost)) else made
