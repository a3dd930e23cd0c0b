"""A second look at a plan: columns that qualify others, and readings that the rest of the table speaks against."""

from __future__ import annotations

import re
from collections.abc import Collection

from .cells import is_truth
from .headers import FACTORS, LENGTHS, is_corrected_n, split_unit, unit_of
from .matches import Matches
from .meanings import header_words, meanings
from .plan import DEPTHS, LEVELS, Plan, Target
from .position_columns import is_degrees, is_grid
from .profiles import Profile
from .vocabulary import COLUMNS, INCREMENTS
from .words import key, listed, words

_REMOULDED = re.compile(r"compaction|proctor|(?<![a-z])cbr|击实", re.IGNORECASE)
_OF_THE_GROUND = ("moisture", "unit_weight", "dry_unit_weight")
_WATER_DEPTHS = {"depth", "water", "water_drilling", "water_completion", "water_later"}
_SIDES = {"latitude": {"n", "s", "north", "south"}, "longitude": {"e", "w", "east", "west"}}
_OF_A_HEMISPHERE = re.compile(r"hemi|lat|lon|^(ns|ew|we|sn|northsouth|eastwest|nors|eorw)$")
_FINES_APART = 10  # percent, by which fines may differ from the silt and clay beside them
_UNIT_WORDS = {"unit", "units", "uom", "measure", "the"}


def _free(matches: Matches, plan: Plan, settled: Collection[int]) -> list[Profile]:
    return [c for c in matches.columns if c.written and c.index not in settled and c.index not in plan.targets]


def find_unit_columns(matches: Matches, plan: Plan, settled: Collection[int]) -> None:
    """A column of units is that of the column whose header it repeats, or else that of the depths."""
    for column in _free(matches, plan, settled):
        units = {unit_of(text) for text in column.written[:50]}
        if (
            None in units
            or plan.kind == "site"
            or (units == {"m"} and column.written[0] == "M" and "unit" not in key(column.header))
        ):
            continue
        about = header_words(f"the {column.header}")[0] - _UNIT_WORDS
        owners = [i for i in plan.targets if about and about <= header_words(f"the {matches.table.headers[i]}")[0]]
        if owners and len(units) == 1 and about != {"depth"}:
            for index in owners:
                plan.targets[index] = plan.targets[index]._replace(
                    unit=plan.targets[index].unit or min(map(str, units))
                )
            plan.decisions.append(f"{column.header} gives the unit of {matches.table.headers[owners[0]]}")
            continue
        of_depths = about <= {"depth", "length", "interval"} or (units <= {"ft", "m"} and not owners)
        if units <= set(LENGTHS) and of_depths and "units" not in plan.names("boreholes"):
            plan.targets[column.index] = Target("boreholes", "units")
            plan.reasons[column.index] = "it holds units of length"


def find_hemispheres(matches: Matches, plan: Plan, settled: Collection[int]) -> None:
    """A column of E and W may also be a survey's range or an offset's side, so its header or place must agree."""
    for axis, name in (("latitude", "north_south"), ("longitude", "east_west")):
        index = plan.index("boreholes", axis)
        if index is None:
            index = plan.index("boreholes", "y" if axis == "latitude" else "x")
            index = index if index is not None and is_degrees(matches.columns[index]) else None
        for column in _free(matches, plan, settled) if index is not None else ():
            if not {text.lower() for text in column.written} <= _SIDES[axis] or name in plan.names("boreholes"):
                continue
            if _OF_A_HEMISPHERE.search(key(column.header)) or column.index - 1 == index:
                plan.targets[column.index] = Target("boreholes", name)
                plan.reasons[column.index] = f"it holds the hemisphere of the {axis}"
            elif {"s", "w"} & {text[0].lower() for text in column.written} and min(
                matches.columns[index or 0].values, default=0
            ) > 0:
                why = f"{column.header} may be the hemisphere of the {axis}; if so, map it to boreholes.{name}"
                plan.warnings.append(f"{matches.table.title}: {why}")


def name_soundings(matches: Matches, plan: Plan, settled: Collection[int]) -> None:
    test = plan.index("readings", "test_id")
    if test is None or test in settled or "borehole_id" in plan.names("readings"):
        return
    if matches.columns[test].like_ids > 0.9:
        plan.targets[test] = Target("readings", "borehole_id")
        plan.reasons[test] = "no other column names the sounding"


def find_specimen_depths(matches: Matches, plan: Plan, settled: Collection[int]) -> None:
    """Where several rows share a sample's top, the `Depth` beside it is each specimen's, and is not a base."""
    top, base = plan.index(plan.kind, "top"), plan.index(plan.kind, "base")
    if plan.kind not in ("samples", "tests") or top is None or base is None or {top, base} & set(settled):
        return
    upper, lower = matches.columns[top], matches.columns[base]
    holes = matches.structure.holes or [""] * len(upper.texts)
    shared = len(set(zip(holes, upper.texts))) < 0.9 * len(set(zip(holes, upper.texts, lower.texts)))
    if shared and any(each.name == "top" for each in meanings("samples", lower.header)):
        del plan.targets[top]
        plan.targets[base] = plan.targets[base]._replace(name="top")
        plan.reasons[base] = f"it places each of the specimens that share a {upper.header}"


def mention_corrected_blows(matches: Matches, plan: Plan, settled: Collection[int]) -> None:
    corrected = [column.header for column in _free(matches, plan, settled) if is_corrected_n(column.header)]
    if (
        corrected
        and plan.kind in ("strata", "samples")
        and not plan.names("samples") & {"blows", "logged_n", *INCREMENTS}
    ):
        plan.warnings.append(
            f"{matches.table.title}: {corrected[0]} is a corrected count, so it is kept as a column of your own and "
            "gives no N; to use it as N, map it to logged_n"
        )


def _is_a_soil_scientists(matches: Matches, column: Profile) -> bool:
    """Whether FC is the field capacity, or WP the wilting point."""
    rivals = listed("rivals", key(split_unit(column.header)[0]))
    if not rivals:
        return False
    others = {word for each in matches.columns if each is not column for word in words(f"the {each.header}")}
    if others & rivals and not others & listed("rivals", "unless"):
        return True
    parts = [each.numbers for each in matches.columns if words(split_unit(each.header)[0]) in (("silt",), ("clay",))]
    rows = [row for row in zip(column.numbers, *parts) if None not in row] if len(parts) == 2 else []
    apart = [abs(own - silt - clay) > _FINES_APART for own, silt, clay in rows]
    return key(column.header).startswith("fc") and 2 * sum(apart) > len(apart)


def drop_doubtful(matches: Matches, plan: Plan, settled: Collection[int]) -> None:
    """Take back what the rest of the table speaks against. Those columns are kept as the user's own."""
    table = matches.table
    names = {kind: plan.names(kind) for kind in COLUMNS}
    sieves = [target.name for target in plan.targets.values() if target.sieve]
    for index, target in list(plan.targets.items()):
        if index in settled:
            continue
        others, column = names[target.table], matches.columns[index]
        if target.name in ("fines", "pl") and _is_a_soil_scientists(matches, column):
            del plan.targets[index]
            plan.decisions.append(f"{column.header} was not read as {target.name}: it is a measure of the water held")
        elif (name := _better_name(target, column, sieves)) and name not in others:
            plan.targets[index] = target._replace(name=name, unit=None if name == "total_mass" else target.unit)
        elif (
            _is_redundant(target, column.header, others, sieves)
            or _is_not_the_grounds(matches, plan, target)
            or (_is_refusal(target, column) and not set(column.values) <= {0, 1})  # a depth
            or (target[:2] == ("boreholes", "units") and {unit_of(text) for text in column.written} - set(LENGTHS))
        ):
            del plan.targets[index]
        if any(
            i not in plan.targets and i != index and other == column.header for i, other in enumerate(table.headers)
        ):
            plan.warnings.append(
                f"{table.title}: two columns are headed {column.header!r}; column {index + 1} was read"
            )


def _is_refusal(target: Target, column: Profile) -> bool:
    return target.name == "refusal" or (target.name == "termination" and "refusal" in words(column.header))


def _better_name(target: Target, column: Profile, sieves: list[str]) -> str | None:
    has_figures = bool(column.share(lambda text: re.search(r"\d", text)))
    if (
        target.name in ("longitude", "latitude")
        and is_grid(column)
        and "." in "".join(column.written)
        and min(map(abs, column.values)) > 1000
    ):
        return "x" if target.name == "longitude" else "y"
    if target.name == "cu" and target.unit in FACTORS["kPa"]:
        return "shear_strength"
    if target.name == "organic" and has_figures and not set(column.written) <= {"0", "1"}:
        return "organic_content"
    if target[:2] == ("samples", "moisture") and column.written and not has_figures:
        return "moisture_condition"
    if target.name == "termination" and _is_refusal(target, column) and column.share(is_truth) > 0.8:
        return "refused"
    if target.name == "specimen_mass" and any(name.startswith("mass_") for name in sieves):
        return "total_mass"
    if target[:2] == ("gradings", "retained") and target.unit in FACTORS["kg"]:
        return "mass_retained"
    return "fines" if sieves == [target.name] == ["pass_0.075"] else None


def _is_redundant(target: Target, header: str, others: set[str], sieves: list[str]) -> bool:
    name = target.name
    if name in LEVELS:
        return bool(others & DEPTHS)
    if name == "thickness":
        return bool(others & {"base", "interval"} and others & {"top", "interval"})
    if name == "water_elevation":
        return bool(others & _WATER_DEPTHS)
    if name == "cc":  # without these it is the compression index
        return not others & {"cu", "d10", "d30", "d60"}
    if name in ("pan_mass", "total_mass", "mass_retained") and target.table == "gradings":
        return bool(others & {"passing", "cumulative"}) or ("mass_retained" not in others and "retained" not in others)
    if name in ("pan_mass", "total_mass"):
        return not any(sieve.startswith("mass_") for sieve in sieves)
    if name == "total_depth" and key(split_unit(header)[0]) == "length":  # a pit's, beside its width
        return "pit_width" in others
    if name == "refusal":
        return not others & {"blows", "logged_n", *INCREMENTS}
    return name in INCREMENTS and "blows" in others


def _is_not_the_grounds(matches: Matches, plan: Plan, target: Target) -> bool:
    """Whether rows are the points of a test, such as a compaction curve, and not one for each sample."""
    table = matches.table
    if (
        target.table != "samples"
        or target.name not in _OF_THE_GROUND
        or not _REMOULDED.search(table.name or table.file)
    ):
        return False
    naming = [index for index, each in plan.targets.items() if each.name in {"borehole_id", "sample_id", *DEPTHS}]
    return len({tuple(row[index] for index in naming) for row in table.rows}) < len(table.rows)
