"""A list of boreholes that has a column for each layer: which columns those are, and what their figures give."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from .headers import LENGTHS, split_unit
from .meanings import header_words, meanings
from .plan import LAYERS, Layers, Target
from .profiles import Profile
from .vocabulary import says
from .words import listed, words

_TOKEN = re.compile(r"[A-Z]?[a-z]+(?![^\W\d_])|[A-Z][a-z]+|[^\W\d_]+|\d+")
_OVER_A_DATUM = re.compile(r"[^a-z]m?_?(a?od|ahd|a?msl|asl|rl)\b", re.IGNORECASE)
_ROLE_WORDS = {role: listed("layers", role) for role in ("top", "base", "thickness", "elevation", "depth")}
_OF_A_ROLE = frozenset().union(*_ROLE_WORDS.values()) | listed("layers", "neutral")
_FRACTIONS, _CONTRARY = listed("layers", "fractions"), listed("layers", "contrary")
_WORDS = ("description", "logged_uscs")
_DEPTH_IN_A_LOG = re.compile(
    r"(?:^|(?<=[,;|\n]) ?)(\d{0,5}\.?\d{1,5})"
    r"(?: ?(?:m|ft|')? ?(?:[-–~]|to) ?(\d{0,5}\.?\d{1,5})(?: ?(?:m|ft)\b|')?|(?=,))(?=[ ,:-]{1,4}[^\W\d])"
)
_SLACK = 0.06  # by which rounded lengths may fail to add up


class Heading(NamedTuple):
    """What a header says of a layer."""

    layer: str  # its name or number
    role: str | None  # a column of strata, or "depth" or "elevation" where it does not say of which end
    unit: str | None


def heading(header: str) -> Heading:
    """`Top of London Clay (m)`, `fill_thickness` or `Layer 2 base`."""
    name, unit = split_unit(header)
    tokens = _TOKEN.findall(re.sub(r"(?<=[^\x00-\x7f])(层?[顶底頂]|厚度|深度|标高|두께)", r" \1", name))
    spelt = set(words(f"the {name}"))
    said = {role for role, telling in _ROLE_WORDS.items() if spelt & telling}
    numbers = [token for token in tokens if token.isdecimal()]
    numbered = len(numbers) == 1 and not says("soil", _without_soil(name), "cells")
    if "to" in spelt:  # the depth to rock is its top
        said.add("top" if "depth" in said and not numbered else "base")
    ends = ("thickness", "top", "base") if "top" in spelt else ("thickness", "base", "top")
    role: str | None = next((each for each in (*ends, "depth") if each in said), None)
    if "elevation" in said or _OVER_A_DATUM.search(header):
        role = {"top": "top_elevation", "base": "base_elevation", "thickness": role}.get(role or "", "elevation")
    named = [token for token in tokens if not set(words(f"the {token}")) <= _OF_A_ROLE]
    return Heading(numbers[0] if numbered else " ".join(named), role, unit or header_words(header)[1])


def _without_soil(name: str) -> str:
    """`Soil 1` and `Rock 2` number a layer, and `Clay 2` names one."""
    return " ".join(word for word in words(f"the {name}") if word not in ("soil", "rock"))


def layers_in(text: str) -> list[dict[str, str]]:
    """Those of a whole log in one cell: `0-2 clay; 2-5.5 sand`, or `2, clay, 5.5, sand` with their bases."""
    parts = _DEPTH_IN_A_LOG.split(text[:5000].strip("[] "))
    layers = [
        {"top": first, "base": second} if second else {"base": first} for first, second in zip(parts[1::3], parts[2::3])
    ]
    for layer, described in zip(layers, parts[3::3]):
        layer["description"] = described.strip(" ,;:|-\r\n")
    bases = [float(layer["base"]) for layer in layers]
    soils = sum(says("soil", layer["description"], "cells") for layer in layers)
    return layers if not parts[0].strip() and bases == sorted(set(bases)) and 2 * soils >= len(layers) > 1 else []


def find_layers(columns: Sequence[Profile], given: Mapping[int, Target]) -> Layers:
    """`columns` are those that nothing else has settled, with the ones that a mapping has `given` a role."""
    headings = {column: heading(column.header) for column in columns if column.header}
    logs = {c: Heading("", "log", headings[c].unit) for c in headings if c.length > 15 and c.share(layers_in) > 0.7}
    found = _numbered(headings) or _named(headings, columns) or dict(list(logs.items())[:1])
    if not found or not (given or _has_a_row_for_each_hole(columns, found)):
        return Layers(dict(given))
    unsaid = [c for c, each in found.items() if each.role in (None, "depth", "elevation")]
    chosen = [given[c.index].name for c in unsaid if c.index in given]
    layers = Layers(
        reason=None if given else "each cell lists layers" if found.keys() <= logs.keys() else "their headers say so"
    )
    role = chosen[0] if chosen else _role(unsaid, found, columns, layers) if unsaid else ""
    if role is None:
        why = "nothing tells whether they hold tops, bases or thicknesses; say which in a --mapping"
        return Layers(dict(given), warning=f"{_names(unsaid)} were not read as strata: {why}")
    stacked = [column for column, each in found.items() if each.role == "thickness"]
    if len(stacked) == len(found) and not (given or _holds(_rows(stacked, found, columns), _Row.adds_up)):
        layers.warning = f"{_names(stacked)} were stacked from the ground in that order; check that no layer is missing"
    roles = {c.index: (role if c in unsaid else str(each.role), each.unit) for c, each in found.items()}
    layers.targets = {**{index: Target(LAYERS, *each) for index, each in roles.items()}, **given}
    return layers


def _named(headings: Mapping[Profile, Heading], columns: Sequence[Profile]) -> dict[Profile, Heading]:
    """Columns of lengths under the names of soils, and those of formations that stand with them."""
    lengths = {
        column: each._replace(role="interval") if any(column.spans) and column.numeric < 0.5 else each
        for column, each in headings.items()
        if each.layer
        and each.unit in (None, *LENGTHS)
        and not set(words(f"the {column.header}")) & _CONTRARY
        and (not column.written or column.numeric > 0.6 or 2 * sum(map(bool, column.spans)) > len(column.written))
    }
    soils = {column: each for column, each in lengths.items() if says("soil", each.layer, "cells")}
    unknown = {
        c: each for c, each in lengths.items() if not any(meanings(t, each.layer) for t in ("boreholes", "samples"))
    }
    roles = Counter(each.role for column, each in {**unknown, **soils}.items() if each.role and column.written)
    alike = {role for role, count in roles.items() if count > 1 and (soils or count > 2) and role != "elevation"}
    first, last = (pick((column.index for column in soils), default=0) for pick in (min, max))
    found = {
        column: each
        for column, each in lengths.items()
        if column in soils or (column in unknown and (each.role in alike or first < column.index < last))
    }
    if len({each.layer for column, each in found.items() if column.written}) < 2 or _are_fractions(found):
        return {}
    wider = {column: each for column, each in lengths.items() if column in found or column in unknown}
    return wider if _holds(_rows(list(wider), wider, columns), _Row.adds_up) else found


def _are_fractions(found: Mapping[Profile, Heading]) -> bool:
    """Bare Gravel, Sand, Silt and Clay are a grading, unless they are too small to make up a whole."""
    fractions = [
        c for c, each in found.items() if set(words(each.layer)) <= _FRACTIONS and not (each.role or each.unit)
    ]
    sums = [sum(filter(None, row)) for row in zip(*(column.numbers for column in fractions))]
    whole = 2 * sum(95 <= total <= 105 or 0.95 <= total <= 1.05 for total in sums) > sum(map(bool, sums))
    return len(fractions) > 1 and (whole or (len(fractions) == len(found) and max(sums) > 50))


def _numbered(headings: Mapping[Profile, Heading]) -> dict[Profile, Heading]:
    """`Soil 1`, `Depth 1`, `Soil 2`, `Depth 2`."""
    found = {}
    for column, each in headings.items():
        if not each.layer.isdecimal() or int(each.layer) > 40:
            continue
        spelt = set(words(f"the {column.header}"))
        if column.written and column.numeric < 0.5:
            if column.symbols > 0.8 or column.soil > 0.3 or spelt & {"description", "lithology", "soil", "material"}:
                found[column] = each._replace(role="logged_uscs" if column.symbols > 0.8 else "description")
        elif column.written and (each.role or spelt == {"stratum", each.layer}) and not spelt & _CONTRARY:
            found[column] = each
    worded = {each.layer for each in found.values() if each.role in _WORDS}
    placed = {each.layer for each in found.values() if each.role not in _WORDS}
    ends = {each.role for each in found.values()} - set(_WORDS)
    depths = [column.index for column, each in found.items() if each.role == "depth"]
    one_pair = ends == {"depth"} and len(depths) == 2 and depths[0] + 1 == depths[1]  # as RockWorks' Depth1 and Depth2
    return found if len(worded) > 1 and "1" in placed and not one_pair else {}


def _has_a_row_for_each_hole(columns: Sequence[Profile], found: Mapping[Profile, Heading]) -> bool:
    others = [column for column in columns if column not in found and column.written]
    of_samples = {m.name for c in others for m in meanings("samples", c.header)[:1] if m.exact and not m.vague}
    if of_samples & {"top", "sample_id", "ll", "pl", "pi", "fines", "moisture"}:
        return False
    naming = [c.texts for c in others if _name(c) in ("borehole_id", "project", "x", "y", "longitude", "latitude")]
    rows = list(zip(*naming or [column.texts for column in others[:1]]))
    return len(set(rows)) >= 0.9 * len(rows) > 0


def _name(column: Profile) -> str | None:
    return next((each.name for each in meanings("boreholes", column.header)), None)


def _role(
    unsaid: Sequence[Profile], found: Mapping[Profile, Heading], columns: Sequence[Profile], layers: Layers
) -> str | None:
    """What the figures are, from how they run across a row and meet the hole's ground and depth."""
    holds = partial(_holds, _rows(unsaid, found, columns))
    said = {found[column].role for column in unsaid}
    deepen, fall = holds(_Row.deepens), holds(_Row.falls)
    proofs = {
        "thickness": (said == {None} and holds(_Row.adds_up), "they add up to the depth of each hole"),
        "base": ((deepen or "depth" in said) and holds(_Row.ends_at_depth), "the last is the depth of each hole"),
        "top": (deepen and holds(_Row.starts_at_0), "they go down from 0"),
        "top_elevation": (fall and holds(_Row.starts_at_ground), "they fall from the ground's elevation"),
        "base_elevation": (fall and holds(_Row.ends_at_bottom), "the last is the bottom of each hole"),
    }
    if proven := next((role for role, (shown, _) in proofs.items() if shown), None):
        layers.reason = proofs[proven][1]
        return proven
    if "elevation" in said or (fall and holds(_Row.may_be_levels)) or holds(_Row.has_negatives):
        return None
    if deepen or "depth" in said:
        role, layers.reason = "base", "they grow across each row"
    elif not holds(_Row.overruns):
        role, layers.reason = "thickness", "they do not grow across each row"
    else:
        return None
    layers.warning = f"{_names(unsaid)}: read as each layer's {role}; if that is wrong, say what it is in a --mapping"
    return role


def _names(columns: Sequence[Profile]) -> str:
    return ", ".join(column.header for column in columns[:8])


def _rows(lengths: Sequence[Profile], found: Collection[Profile], columns: Sequence[Profile]) -> list[_Row]:
    about = {_name(column): column.numbers for column in reversed(columns) if column not in found and column.values}
    blank = [None] * len(lengths[0].texts)
    return [
        _Row(figures, about.get("elevation", blank)[number], about.get("total_depth", blank)[number])
        for number, cells in enumerate(zip(*(column.numbers for column in lengths)))
        if (figures := [cell for cell in cells if cell is not None])
    ]


def _holds(rows: Sequence[_Row], test: Callable[[_Row], bool | None]) -> bool:
    results = [result for row in rows if (result := test(row)) is not None]
    return sum(results) >= 0.8 * len(results) > 0


class _Row(NamedTuple):
    """A hole's figures. A test gives None where the row cannot tell."""

    figures: list[float]
    ground: float | None
    depth: float | None

    def deepens(self) -> bool | None:
        given = [figure for figure in self.figures[1:] if figure]  # 0 may stand for a layer that is absent
        return [self.figures[0], *given] == sorted([self.figures[0], *given]) if given else None

    def falls(self) -> bool | None:
        return self.figures == sorted(self.figures, reverse=True) if len(self.figures) > 1 else None

    def adds_up(self) -> bool | None:
        return None if self.depth is None else abs(sum(self.figures) - self.depth) < _SLACK * len(self.figures)

    def overruns(self) -> bool | None:
        return None if self.depth is None else sum(self.figures) > self.depth + _SLACK * len(self.figures)

    def ends_at_depth(self) -> bool | None:
        return None if self.depth is None else abs(max(self.figures) - self.depth) < _SLACK

    def starts_at_0(self) -> bool:
        return self.figures[0] == 0

    def starts_at_ground(self) -> bool | None:
        return None if self.ground is None else abs(self.figures[0] - self.ground) < _SLACK

    def ends_at_bottom(self) -> bool | None:
        if self.ground is None or self.depth is None:
            return None
        return abs(self.ground - self.depth - self.figures[-1]) < _SLACK

    def may_be_levels(self) -> bool:
        return self.ground is None or 0 <= self.ground - self.figures[0] < abs(self.figures[0])

    def has_negatives(self) -> bool:
        return min(self.figures) < 0
