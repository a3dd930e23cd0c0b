"""What kind of table this is, and what each of its columns holds."""

from __future__ import annotations

import re
from pathlib import PurePath

from ...site.schema import columns
from ..files.grid import Table
from .descriptions import find_parts, find_soil_name
from .headers import names_the_ground, split_unit
from .layer_columns import find_layers
from .mapping import IGNORE, KEEP, SKIP, TableMapping
from .matches import Match, Matches
from .plan import (
    BEYOND_SAMPLES,
    DEPTHS,
    LAYERS,
    LEVELS,
    POSITION,
    TESTS,
    WELL,
    Layers,
    Plan,
    Target,
    guests,
    parse_target,
)
from .plan import is_export as is_export
from .profiles import profiles
from .scopes import find_scopes
from .second_look import (
    drop_doubtful,
    find_hemispheres,
    find_specimen_depths,
    find_unit_columns,
    mention_corrected_blows,
    name_soundings,
)
from .structure import Surroundings
from .table_kind import table_kind
from .unmodelled import is_of_a_site
from .vocabulary import GUIDE, RECORDS, RESULTS
from .words import key

OF_A_HOLE = ("elevation", "water", "water_drilling", "water_completion", "water_later")
_ALSO_OF_BEDS = ("inclination", "orientation")  # a Dip that changes down a hole is not the hole's
_NEAR_VERTICAL = 85  # degrees
_SURVEY_DEPTHS = ("hzdeptr", "hzdepbr")  # SSURGO's, which are in cm


def plan_table(table: Table, mapping: TableMapping | None = None, kind: str | None = None) -> Plan:
    """The plan of a table by itself. Given its `kind`, it is a table of tests in which only headers count."""
    return recognised(table, mapping or TableMapping(), None if kind else Surroundings(), kind)[0]


def recognised(
    table: Table, mapping: TableMapping, around: Surroundings | None, kind: str | None = None
) -> tuple[Plan, Matches | None]:
    """A table's plan, and the evidence for it."""
    if table.name == GUIDE and not mapping.kind:
        return Plan(SKIP, reason="it explains the other sheets"), None
    if mapping.kind == SKIP:
        return Plan(SKIP, reason="skipped by the mapping"), None
    if (not table.rows and not kind) or is_of_a_site(table):
        return Plan(SKIP, reason="it has no rows"), None
    exported = table.exported or is_export(table)
    keys = [key(header) for header in table.headers]
    mapped = {index: target for index, header in enumerate(table.headers) if (target := mapping.target(header))}
    layers = Layers()
    if around and not (exported or kind) and mapping.kind in (None, "boreholes"):
        layers = _layers(table, mapped)
        mapped.update(dict.fromkeys(layers.targets, KEEP))
        kind = "boreholes" if layers.targets else None
    matches = Matches(table, mapped, None if exported else around)
    own_name = (table.name or PurePath(table.file).stem).rpartition("-")[2]
    named = own_name if table.exported and own_name in RECORDS else None
    if exported and {"borehole_id", "total_depth"} <= set(table.headers) and "top" not in table.headers:
        named = "boreholes"  # in a file with the name of the export
    kind = kind or mapping.kind or named or table_kind(matches)
    if kind is None:
        return Plan(SKIP, reason="its columns were not recognised", warnings=_of_a_survey(matches)), matches
    if kind == "samples" and not mapping.kind and "reading" in keys and key(own_name).endswith("readings"):
        return Plan(SKIP, reason="it holds the readings of a test, and not its results"), None  # as ATTB READINGS
    plan = Plan(kind, exported=exported, negative=matches.structure.depths.negative)
    if exported or {"uscsname", "usbr"} <= set(keys):
        results = (RESULTS[kind] | {"formatversion"}) - {"derived"}
        results -= set() if exported or {"loggedn", "blows"} & set(keys) else {"nvalue"}
        plan.ignored = {index for index, name in enumerate(keys) if name in results and index not in mapped}
    settled = {*plan.ignored, *mapped}
    for index, written in mapped.items():
        if written == IGNORE:
            plan.ignored.add(index)
        elif written != KEEP:
            plan.targets[index] = parse_target(written, kind, table.title, split_unit(table.headers[index])[1])
    if exported:
        settled |= {index for index, header in enumerate(table.headers) if not _is_exported_name(header, kind)}
    _assign(matches, plan, settled)
    if kind == "boreholes":
        plan.layers = layers
    plan.doubt = None if kind == "site" else matches.structure.doubt
    return plan, matches


def _of_a_survey(matches: Matches) -> list[str]:
    """A hole is straight here, so the angles down it are not read. That matters if it is not vertical."""
    dip = matches.of("boreholes").get("inclination")
    # A table of joints and veins has dips too, beside their names.
    worded = sum(
        column.numeric < 0.5 and len(set(column.written)) > 1
        for column in matches.columns
        if column.like_ids < 0.5 > column.dates
    )
    if dip is None or not matches.structure.holes or (worded and "survey" not in key(matches.table.title)):
        return []
    angles = zip(matches.structure.holes, matches.columns[dip.column].numbers)
    hole = next((hole for hole, angle in angles if angle and abs(angle) < _NEAR_VERTICAL), None)
    advice = (
        "but a survey is not read: a hole is taken as vertical unless the list of boreholes has its Dip and Azimuth"
    )
    return [f"{matches.table.title}: shows that {hole} is inclined, {advice}"] if hole else []


def _layers(table: Table, mapped: dict[int, str]) -> Layers:
    given = {
        index: parse_target(written, "boreholes", table.title, split_unit(table.headers[index])[1])
        for index, written in mapped.items()
        if written.startswith(f"{LAYERS}.")
    }
    return find_layers([each for each in profiles(table) if mapped.get(each.index) not in (KEEP, IGNORE)], given)


def _is_exported_name(header: str, kind: str) -> bool:
    name = re.sub(r" \(.*", "", header)
    return name in ("x", "y", "crs") or name.startswith("pass_") or any(c.name == name for c in columns(RECORDS[kind]))


def _assign(matches: Matches, plan: Plan, settled: set[int]) -> None:
    """Fill in the columns that the mapping has not settled."""
    headers = matches.table.headers

    def take(kind: str, found: dict[str, Match]) -> None:
        for name, (index, unit, reason) in found.items():
            if name not in plan.names(kind) and index not in plan.targets:
                plan.targets[index] = Target(kind, name, "cm" if key(headers[index]) in _SURVEY_DEPTHS else unit)
                if reason:
                    plan.reasons[index] = reason

    def taken() -> set[int]:
        return settled | set(plan.targets)

    take(plan.kind, matches.of(plan.kind, taken()))
    if "samples" in (plan.kind, *guests(plan.kind)):
        take("samples", matches.increments(taken()))
        take("samples", matches.sieves(taken()))
    if plan.kind == "strata":
        find_soil_name(matches, plan, settled)
        find_parts(matches, plan, settled)
        found = matches.of("samples", {*taken(), *(index for _, index in plan.parts)}, own=False)
        if set(found) & (TESTS | {"sample_id", "sample_type"}):
            take(
                "samples", _only(found, TESTS | DEPTHS | {"sample_id", "sample_type", "refusal", "solid_core_recovery"})
            )
    elif plan.kind == "samples":
        take("tests", _only(matches.of("tests", taken()), BEYOND_SAMPLES))
        find_soil_name(matches, plan, settled)
    elif plan.kind == "boreholes":
        take("pipes", _only(matches.of("pipes", taken()), WELL))
        take("boreholes", {} if plan.exported else _top_as_ground(matches.of("strata", taken())))
    if "boreholes" in guests(plan.kind):
        take("boreholes", _of_the_hole(matches, plan, matches.of("boreholes", taken(), own=False)))
    lettered = {key(split_unit(header)[0]): index for index, header in enumerate(headers) if index not in settled}
    if plan.kind == "boreholes" and "n" in lettered and "x" in plan.names("boreholes"):
        take("boreholes", {"y": Match(lettered["n"])})  # beside an easting, N is not a blow count
    if not plan.exported:
        find_unit_columns(matches, plan, settled)
        find_hemispheres(matches, plan, settled)
        name_soundings(matches, plan, settled)
        find_scopes(matches, plan, settled)
        find_specimen_depths(matches, plan, settled)
        mention_corrected_blows(matches, plan, settled)
    drop_doubtful(matches, plan, settled)


def _top_as_ground(found: dict[str, Match]) -> dict[str, Match]:
    top = found.get("top_elevation")
    return {"elevation": top._replace(reason="the top of a borehole is the ground")} if top and not top.reason else {}


def _only(found: dict[str, Match], names: set[str]) -> dict[str, Match]:
    return {name: match for name, match in found.items() if name in names}


def _of_the_hole(matches: Matches, plan: Plan, found: dict[str, Match]) -> dict[str, Match]:
    """Those columns of a table of depths that are about its boreholes."""
    holes = matches.structure.holes or [""] * len(matches.columns[0].texts)
    found = {
        name: match
        for name, match in found.items()
        if not (match.reason or name in _ALSO_OF_BEDS) or matches.columns[match.column].is_constant_within(holes)
    }
    if {*found} & POSITION and "elevation" not in found:
        height = matches.of("boreholes", {*plan.targets, *(m.column for m in found.values())}).get("elevation")
        column = matches.columns[height.column] if height else None
        if height and column and column.numeric > 0.9 and column.is_constant_within(holes):
            found["elevation"] = height._replace(reason="it stands with the position, and is the same down each hole")
    flat = bool({*found, *plan.names(plan.kind)} & {*POSITION, *LEVELS, "total_depth"})
    if flat and not found.keys() & {"start_date", "end_date"} and plan.kind in ("strata", "samples"):
        date = matches.of("boreholes", {*plan.targets, *(m.column for m in found.values())}).get("start_date")
        if date and (dated := matches.columns[date.column]).dates > 0.5 and dated.is_constant_within(holes):
            found["start_date"] = date._replace(reason="it is the same down each hole")
    if (
        flat
        or matches.table.points is not None
        or any(_is_per_hole(matches, plan, found[n].column) for n in OF_A_HOLE if n in found)
    ):
        return found
    return _only(found, {"project", "building", "units"})


def _is_per_hole(matches: Matches, plan: Plan, index: int) -> bool:
    """Whether a column such as `Elevation` is about the borehole, and not about each of its rows."""
    hole, column = plan.index(plan.kind, "borehole_id"), matches.columns[index]
    if names_the_ground(column.header):
        return True
    holes = [""] * len(column.texts) if hole is None else matches.columns[hole].filled_down
    given = {(name, text) for name, text in zip(holes, column.texts) if text}
    return len(given) == len({name for name, _ in given}) and len(set(holes)) < len(holes)
