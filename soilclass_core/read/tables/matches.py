"""The column that best fits each name, by the table's structure, then by exact headers, then by their words."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from pathlib import PurePath
from typing import NamedTuple

from ..files.grid import Table
from .depth_columns import Depths
from .headers import US_SIEVES, increment, is_seating, sieve
from .meanings import header_words, meanings
from .plan import DEPTHS, LEVELS
from .profiles import Profile, profiles
from .structure import Structure, Surroundings, find_structure, is_borne_out
from .vocabulary import COLUMNS, table_hint

_HYDROMETER = 0.05  # mm: finer sizes are given in mm even beside numbered sieves
_BY_WORDS = "by the words of its header"


class Match(NamedTuple):
    column: int
    unit: str | None = None
    reason: str | None = None  # None where the header is one of the column's names


class Matches:
    """Without `around`, only headers count."""

    def __init__(self, table: Table, mapped: Mapping[int, str], around: Surroundings | None) -> None:
        self.table, self.hint = table, table_hint(table.name or PurePath(table.file).stem)
        self.columns: Sequence[Profile] = profiles(table)
        self.given = {index: re.sub(r"^[a-z]+\.| ?\(.*", "", target) for index, target in mapped.items()}
        self.structure = Structure(Depths({}))
        self._by_values = around is not None
        if around is not None:
            self.structure = find_structure(self.columns, self.given, around, table.points is not None)

    def of(self, kind: str, taken: Collection[int] = (), *, own: bool = True) -> dict[str, Match]:
        """By column name. `own` is false for the columns of `kind` that stand in a table of another kind."""
        free = [column for column in self.columns if column.index not in taken and column.index not in self.given]
        ranked = sorted(
            (
                not column.written,
                not m.exact,
                not m.unit and kind == "readings",
                m.rank,
                -m.strength,
                "" if m.exact else column.header,
                column.index,
                m,
            )
            for column in free
            for m in meanings(kind, column.header)
            if (own or not m.vague) and is_borne_out(kind, m, column)
        )
        exact = {m.name: Match(index, m.unit) for *_, index, m in reversed(ranked) if m.exact}
        found = self._structural(kind, {column.index for column in free}, exact, own)
        reserved = {column.index for name, column in self.structure.roles.items() if name in ("borehole_id", "x", "y")}
        used = (set() if kind == "site" else reserved) | {match.column for match in found.values()}
        depths = self.structure.depths.columns
        lone = {column.index for column in depths.values() if len(depths) == 1}  # it may be a hole's, or the water's
        for *_, index, meaning in ranked:
            passed_over = meaning.name == "borehole_id" and self._by_values and bool(self.columns[index].written)
            passed_over = passed_over or (not meaning.exact and index in self.structure.reasons and index not in lone)
            if meaning.name not in found and index not in used and not passed_over:
                found[meaning.name] = Match(index, meaning.unit, None if meaning.exact else _BY_WORDS)
                used.add(index)
        return found

    def _structural(self, kind: str, free: Collection[int], exact: Mapping[str, Match], own: bool) -> dict[str, Match]:
        roles = self.structure.roles
        pair = [name for name in roles if name in DEPTHS | LEVELS]
        headed = {"top", "base"} <= {name for name, match in exact.items() if self.columns[match.column].written}
        agrees = {roles[name].index for name in pair} == {exact[name].column for name in ("top", "base") if headed}
        found = {}
        for name, column in roles.items():
            if name not in COLUMNS[kind] or column.index not in free:
                continue
            if (kind, name) == ("strata", "top") and "base" in exact and self._is_of_tests(column, exact["base"]):
                continue
            sure = own or (name in LEVELS and not meanings(kind, column.header))  # only its values could name it
            if name in pair and ((headed and not agrees) or (len(pair) == 1 and (name in exact or not sure))):
                continue
            named = next((m for m in meanings(kind, column.header) if m.exact and m.name == name), None)
            doubted = named is None or (name == "borehole_id" and name in exact and exact[name].column != column.index)
            unit = named.unit if named else header_words(column.header)[1]
            found[name] = Match(column.index, unit, self.structure.reasons[column.index] if doubted else None)
        return found

    def _is_of_tests(self, top: Profile, base: Match) -> bool:
        """As SPT Depth is, beside Layer Base."""
        base_header = self.columns[base.column].header
        only_samples = not meanings("strata", top.header) and any(m.exact for m in meanings("samples", top.header))
        return only_samples and not meanings("samples", base_header)

    def increments(self, taken: Collection[int]) -> dict[str, Match]:
        headers = {index: header for index, header in enumerate(self.table.headers) if index not in taken}
        found = {count: index for index, header in headers.items() if (count := increment(header))}
        seating = [index for index, header in headers.items() if is_seating(header)]
        if len(seating) == 1 and sorted(found) in ([1, 2], [2, 3]):  # the two that follow it may be numbered from 1
            found = dict(enumerate([*seating, *(found[count] for count in sorted(found))], 1))
        return {f"increment_{count}": Match(index) for count, index in found.items()} if len(found) > 1 else {}

    def sieves(self, taken: Collection[int]) -> dict[str, Match]:
        """A bare figure is a size in mm, unless all of them are sieve numbers and one is 4 or 200."""
        taken = {*taken, *self.structure.reasons}
        found = {i: size for i, header in enumerate(self.table.headers) if i not in taken and (size := sieve(header))}
        bare = {each.size for each in found.values() if each.bare and each.size > _HYDROMETER}
        numbered = bare <= set(US_SIEVES) and bool(bare & {4, 200})
        targets: dict[str, Match] = {}
        for index, each in found.items():
            opening = US_SIEVES[int(each.size)] if each.bare and numbered and each.size in bare else each.size
            if (each.worded or len(found) > 1) and opening <= 300:
                targets.setdefault(f"{each.measure}_{opening:g}", Match(index))
        return targets
