"""A planned table's rows as values in the units that are stored, with every cell that could not be read."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any, NamedTuple

from ...base.errors import SoilclassError
from ...base.units import Unit
from ...site.schema import SITE_UNIT, Column
from ..files.grid import Table, cell_text
from ..names import folded
from . import cells
from .blow_cells import refuse_blows
from .cells import Ambiguous, Unreadable
from .fractions import fraction_columns
from .headers import FACTORS, LENGTHS, US_SIEVES, sieve_size, unit_of
from .plan import DEPTHS, Plan, Target
from .vocabulary import COLUMNS, INCREMENTS, QUANTITIES
from .words import key

Reader = Callable[[Any], Any]
Values = dict[str, Any]

NONPLASTIC, DRY = "NP", "dry"  # what a reader gives for these words in a column of numbers
_NONPLASTIC = frozenset(("np", "nonplastic", "nv", "nonviscous", "无塑性"))
_DRY = frozenset(("dry", "ne", "none", "notencountered", "noneencountered", "nowater", "未见", "无"))
_MISSING_CODES = (-999.0, -9999.0, -999.25, -99999.0)
_WHOLE = re.compile(r"-?\d+[.,]0")
_ROWS_AT_A_TIME = 200  # so few that they stay in the processor's cache from one column to the next
_DATES = ("start_date", "end_date", "date")
_SIEVE = Column("sieve", float, "Sieve", unit="%")


class Problem(NamedTuple):
    table: str
    name: str
    header: str
    text: str
    reason: str

    def __str__(self) -> str:
        return f"{self.header} {self.text[:40]!r} {self.reason}"


class _Readings(dict[Any, Any]):
    """A column's cells as values or problems. Most cells repeat, so each spelling is read once."""

    def __init__(self, reader: Reader, target: Target, header: str) -> None:
        super().__init__({None: None, "": None})
        self._reader, self._about = reader, (target.table, target.name, header)
        self.has_problems = False

    def __missing__(self, cell: Any) -> Any:
        try:
            value = self._reader(cell)
        except Unreadable as error:
            value, self.has_problems = Problem(*self._about, cell_text(cell), str(error)), True
        if isinstance(cell, str) or cell not in (0, 1):  # as keys, True and 1 are the same
            self[cell] = value
        return value


class TableValues:
    """`unit` is that of the lengths read. It is None while nothing has said which, and `units` is the user's word."""

    def __init__(self, table: Table, plan: Plan, units: str | None = None, dates: str | None = None) -> None:
        self.table, self.plan = table, plan
        self.warnings: list[str] = []
        self.unusable: dict[int, str] = {}  # columns that lack a unit, and what to say of them
        self._columns = {i: COLUMNS[target.table].get(target.name, _SIEVE) for i, target in plan.targets.items()}
        numeric = [i for i, column in self._columns.items() if column.kind is float or column.unit]
        self.decimal = table.decimal or cells.decimal_mark(_cells_of(table, numeric))
        dated = [i for i, column in self._columns.items() if column.name in _DATES]
        self._dates = dates or cells.date_order(_cells_of(table, dated))
        self._lengths = {i: self._stated_unit(i) for i, column in self._columns.items() if column.unit == SITE_UNIT}
        self.has_lengths = any(map(table.has_cells, self._lengths))
        self.unit = self._table_unit(units)
        self._fractions = set() if plan.exported else fraction_columns(table, plan, self.decimal)
        self._readers = {
            index: _Readings(reader, target, table.headers[index])
            for index, target in plan.targets.items()
            if (reader := self._reader(index, target, self._columns[index]))
        }

    def read(self, part: slice = slice(None)) -> tuple[dict[str, list[Values]], list[list[Problem]]]:
        """The values of each row, by the table that they belong to, and the problems of each row."""
        rows = self.table.rows[part]
        tables = {self.plan.kind, *(target.table for target in self.plan.targets.values())}
        problems: list[list[Problem]] = [[] for _ in rows]
        values: dict[str, list[Values]] = {table: [{} for _ in rows] for table in tables}
        for start in range(0, len(rows), _ROWS_AT_A_TIME):
            some = slice(start, start + _ROWS_AT_A_TIME)
            columns = list(zip(*rows[some]))
            for index, readings in self._readers.items():
                table, name, _ = self.plan.targets[index]
                column = list(map(readings.__getitem__, columns[index]))
                for number, value in enumerate(column) if readings.has_problems else ():
                    if type(value) is Problem:
                        problems[start + number].append(value)
                        column[number] = None
                for of_row, value in zip(values[table][some], column):
                    if value is not None:
                        of_row[name] = value
        return values, problems

    def refuse_ambiguous_numbers(self) -> None:
        for number, problems in zip(self.table.row_numbers, self.read()[1] if self.decimal is None else ()):
            for problem in problems:
                if "--decimal" in problem.reason:
                    raise SoilclassError(f"{self.table.title}, row {number}: {problem}")

    def _stated_unit(self, index: int) -> str | None:
        unit = self.plan.targets[index].unit
        return unit or next(
            filter(None, map(cells.cell_unit, map(cells.in_figures, self.table.cells(index, 200)))), None
        )

    def _table_unit(self, units: str | None) -> Unit | None:
        """The unit of the depths, or else the user's, or else that of the elevations."""
        stated = [(self.plan.targets[i].name, unit) for i, unit in self._lengths.items() if unit in LENGTHS]
        named = [
            cell_text(cell) for i, t in self.plan.targets.items() if t.name == "units" for cell in self.table.cells(i)
        ]
        in_column = {unit_of(name) for name in set(named)} - {None}
        if len(in_column) > 1:
            mixed = f"has rows in different units ({', '.join(sorted(map(str, in_column)))})"
            raise SoilclassError(f"{self.table.title}: {mixed}; import each unit's rows by itself")
        of_depths = [unit for name, unit in stated if name in DEPTHS | {"depth", "total_depth", "screen_top"}]
        self._unmarked = next(iter([*of_depths, *(in_column & set(LENGTHS))]), None)
        if self._unmarked is None and stated:
            all_stated = len(stated) == len(self._lengths)
            self._unmarked = (None if all_stated else units) or next((u for _, u in stated if u in ("ft", "m")), None)
            self._unmarked = self._unmarked or (stated[0][1] if all_stated else None)
        return None if self._unmarked is None else Unit.FEET if self._unmarked in ("ft", "in") else Unit.METRES

    def _reader(self, index: int, target: Target, column: Column) -> Reader | None:
        decimal = self.decimal
        if column.unit == SITE_UNIT:
            return self._length_reader(index, target)
        if column.name in _DATES:
            order = target.unit if target.unit in ("dmy", "mdy") else self._dates
            return cell_text if self.plan.exported else lambda cell: cells.date(cell, order)
        if column.kind is bool:
            return cells.truth
        if column.kind is str and self.plan.exported:
            return cell_text if self.table.name else lambda cell: cells.unguarded(cell_text(cell))
        if column.kind is str:
            return _text_reader(column)
        if column.name in ("longitude", "latitude"):
            return _degrees if target.unit in ("S", "W") else cells.degrees
        if column.name == "size":
            return _size_reader(self.table.cells(index), target.unit, decimal)
        if column.name == "inclination" and not self.plan.exported:
            return _inclination_reader(self.table.cells(index), decimal)
        factor = self._factor(index, target, column)
        return None if factor is None else _number_reader(column, factor, decimal)

    def _factor(self, index: int, target: Target, column: Column) -> float | None:
        factors = FACTORS.get(column.unit)
        if index in self._fractions:
            self.unusable[index] = "looks like fractions of 1: write percentages, or put (%) in the header if they are"
            return None
        if target.name in QUANTITIES.get(target.table, ()) or target.name == "value" or _is_mass(target):
            return 1.0  # converted with the long form's, where the unit may differ from row to row
        if factors is None:
            wrong = column.unit == "%" and target.unit not in (None, "%") and column.name != "recovery"
            if not wrong and target.unit != "g":
                return 1.0
        elif target.unit is None and (column.unit in ("mm", "kg") or self.plan.exported):
            return 1.0
        elif target.unit in factors:
            return factors[target.unit]
        choices = ", ".join(factors or "%")
        self.unusable[index] = f"was not read as {column.name}: put its unit ({choices}) in the header or the mapping"
        return None

    def _length_reader(self, index: int, target: Target) -> Reader | None:
        unit, decimal = self._lengths[index] or self._unmarked, self.decimal
        if unit is not None and (unit not in LENGTHS or self.unit is None):
            if unit in LENGTHS:
                raise SoilclassError(f"{self.table.title}: does not say what unit its depths are in: give --units")
            self.unusable[index] = f"was not read as {target.name}: {unit} is not a unit of length"
            return None
        factor = LENGTHS[unit] / self.unit.metres if unit and self.unit else 1.0
        factor *= -1 if self.plan.negative and target.name in DEPTHS else 1
        read = cells.depths if target.name == "top" or target.name.endswith("interval") else cells.length
        watery = (
            target.name.startswith("water") or target[:2] == ("water", "depth") or target.name == "test_water_depth"
        )

        def scaled(value: float | None) -> float | None:
            if value in _MISSING_CODES:
                raise Unreadable("is a code for a missing value")
            return value if value is None or factor == 1 else round(value * factor, 6) + 0.0

        def reader(cell: Any) -> Any:
            if watery and key(cell_text(cell)) in _DRY:
                return DRY
            try:
                value = read(cell, decimal, unit)
            except Unreadable:
                if target.name not in DEPTHS or (target.name == "top" and cell_text(cell)[:1] == ">"):
                    raise
                value = read(cells.in_figures(cell), decimal, unit)
            return tuple(map(scaled, value)) if isinstance(value, tuple) else scaled(value)

        return reader


def _cells_of(table: Table, indexes: Sequence[int]) -> Iterator[Any]:
    """Row by row, which is how they lie in memory."""
    return chain.from_iterable(map(itemgetter(*indexes, indexes[0]), table.rows) if indexes else ())


def _is_mass(target: Target) -> bool:
    return target.name.startswith("mass_") or target.name in ("pan_mass", "total_mass")


def _degrees(cell: Any) -> float | None:
    """South or west, as the header says."""
    value = cells.degrees(cell)
    return value and -abs(value)


def _inclination_reader(written: Sequence[Any], decimal: str | None) -> Reader:
    """Mining files write -90 for straight down. Where most angles are negative, a positive one points up."""
    signs = [cell_text(cell)[:1] for cell in written]
    down_is_negative = signs.count("-") > sum(sign.isdigit() and sign != "0" for sign in signs)

    def reader(cell: Any) -> float | None:
        angle = cells.number(cell_text(cell).rstrip("°º"), decimal)
        if angle is None:
            return None
        if abs(angle) > 90:
            raise Unreadable("is not an angle below horizontal, so the hole is taken as vertical")
        if down_is_negative and 0 <= angle < 90:
            raise Unreadable("does not point down, as the negative angles do, but the hole is taken as vertical")
        return abs(angle) or None  # counted from the vertical

    return reader


def _text_reader(column: Column) -> Reader:
    terms = {folded(term): term for term in column.terms}
    counts = column.name in ("blows", *INCREMENTS)

    def reader(cell: Any) -> str | None:
        cells.refuse_uncalculated(cell)
        written = cells.text(cell)
        if written and counts:
            refuse_blows(written)
            return written[:-2] if _WHOLE.fullmatch(written) else written
        return terms.get(folded(written), written) if written and terms else written

    return reader


def _number_reader(column: Column, factor: float, decimal: str | None) -> Reader:
    limit = column.name in ("ll", "pl", "pi")

    def reader(cell: Any) -> Any:
        if column.name == "logged_n":
            refuse_blows(cell_text(cell))
        try:
            value = cells.number(cell, decimal)
        except Ambiguous:
            raise
        except Unreadable:
            if limit and key(cell_text(cell)) in _NONPLASTIC:
                return NONPLASTIC
            raise
        if value in _MISSING_CODES and column.name not in ("x", "y"):
            raise Unreadable("is a code for a missing value")
        if value is not None and value < 0 and column.name in ("logged_n", "tcp_blows"):
            raise Unreadable("is not a count of blows")
        if value is None or factor == 1:
            return int(value) if value is not None and column.kind is int else value
        return float(f"{value * factor:.9g}")

    return reader


def _size_reader(written: Sequence[Any], unit: str | None, decimal: str | None) -> Reader:
    """Bare figures are sizes, unless all of them are sieve numbers and one is 200."""
    bare = {found[0] for cell in set(written) if (found := sieve_size(cell_text(cell))) and found[1]}
    numbered = unit is None and 200 in bare and bare <= set(US_SIEVES)

    def reader(cell: Any) -> float | None:
        found = sieve_size(cell_text(cell))
        if found and not found[1]:
            return found[0]
        size = cells.number(cell, decimal)
        if size is None or (numbered and size in US_SIEVES):
            return size and US_SIEVES[int(size)]
        return float(f"{size * FACTORS['mm'].get(unit or 'mm', 1):.12g}")

    return reader
