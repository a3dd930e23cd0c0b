"""One specimen, in every system that its data supports."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from ...base.units import Unit
from ...site.blows import sample_blows
from ...site.laboratory import Laboratory
from ...site.materials import SOILS, Material
from ...site.ranges import COLUMN_RANGES, judge
from ...site.records import Sample
from ...site.results import Basis, SpecimenResults
from ...site.schema import columns
from ..construction.pavement import frost, pavement_use
from ..construction.ratings import Ratings, subdivided_ratings, subdivision
from ..systems import texas
from ..systems.aashto import highway_classes
from ..systems.assumed import Assumed
from ..systems.borderline import neighbour
from ..systems.describe import describe, mass_warning, traces
from ..systems.gbt import gbt_name, gbt_symbol
from ..systems.names import PEAT, Group, parse_group
from ..systems.plasticity import NO_LIMITS, Limits, read_limits
from ..systems.sizes import NO_SIZES, Sizes, read_sizes
from ..systems.symbols import agree, groups_of, is_coarse, parse_symbol
from ..systems.uscs import laboratory_group
from ..systems.usda import Texture, agricultural_class, sorting_coefficient, usda_class
from ..systems.visual import HandTests, read_hand_tests, visual_group, was_examined
from ..systems.working import Impossible, Working
from .description import Practice, read_description
from .group_names import named_group
from .material import infer_material

ENERGY_RATIOS = (30, 100)  # percent: beyond these a value is a slip, since real hammers give about 45 to 95
_NOT_TESTED = HandTests()
_LABORATORY, _VISUAL, _INFERRED = (basis.value for basis in Basis)
_GRANULAR = (Material.GRAVEL, Material.SAND)
_ORGANIC, _PEATS = Material.ORGANIC, ("PT", Material.PEAT)
_WORKING_FIELDS = ("group", "sizes", "limits", "texture", "ratings")
_MEASURED = frozenset((*(column.name for column in columns(Laboratory)), "specimen_mass"))
_IN_PLACE_TESTS = frozenset(("blows", "logged_n", "tcp_blows", "unconfined_strength"))

Cells = dict[str, Any]


@dataclass(frozen=True)
class Classification(SpecimenResults):
    """The result columns, the reasons for them, and the values that they were worked from."""

    reasons: Sequence[str] = ()
    group: Group | None = field(default=None, repr=False)
    sizes: Sizes = field(default=NO_SIZES, repr=False, compare=False)
    limits: Limits = field(default=NO_LIMITS, repr=False)
    texture: Texture | None = field(default=None, repr=False)
    ratings: Ratings | None = field(default=None, repr=False)

    @property
    def gravel(self) -> float | None:
        return self.sizes.gravel

    @property
    def sand(self) -> float | None:
        return self.sizes.sand

    @property
    def fines(self) -> float | None:
        return self.sizes.fines

    @property
    def cu(self) -> float | None:
        return self.sizes.cu

    @property
    def cc(self) -> float | None:
        return self.sizes.cc

    @property
    def ll(self) -> float | None:
        return self.limits.ll

    @property
    def pi(self) -> float | None:
        """0 for a nonplastic soil."""
        return self.limits.pi

    def cells(self) -> Cells:
        """The result columns, as a site or a table stores them. An empty one is None or absent."""
        cells = vars(self).copy()
        for name in _WORKING_FIELDS:
            cells.pop(name, None)
        cells["reasons"] = "; ".join(self.reasons) or None
        return cells


def classify_sample(
    sample: Sample,
    curve: Iterable[tuple[float, float]] = (),
    logged_uscs: str | None = None,
    *,
    host: str | None = None,
    unit: Unit | None = None,
    energy_ratio: float | None = None,
    notes: Iterable[str] = (),
    borderline: bool = False,
    terms: bool = False,
    full: bool = True,
    uscs_only: bool = False,
    practice: Practice = Practice.BURMISTER,
) -> Classification:
    """Classify a sample. Data that is missing or impossible raises nothing: the result's `notes` say what it is.

    `logged_uscs` and `host` are the symbol and the graphic of its stratum; `unit` and `energy_ratio` are its hole's.
    `borderline` puts a borderline symbol in `uscs`; `terms` describes amounts as trace, few, little, some or mostly.
    Unless `full`, only the classes are worked out, without their reasons, the description or the pavement limits.
    `uscs_only` leaves out the other systems and the penetration test. `practice` is that of its site's logs.
    """
    working = Working(full, unit is None)
    working.notes += notes
    sizes, limits, possible = _measurements(sample, curve, working)
    own = _own_group(sample, practice) if sample.logged_uscs or sample.description else None
    logged = own.symbol if own else parse_symbol(logged_uscs) if logged_uscs else None
    words = sample.description or (None if own else sample.logged_uscs)  # FILL, in the place of a symbol
    described = infer_material(words) if words else None
    hand = read_hand_tests(sample, working) if was_examined(sample) else _NOT_TESTED
    cells: Cells = {"sizes": sizes, "limits": limits}

    group, visual = None, True
    known_by_eye = sample.peat or logged == "PT" or described in _PEATS or host in _PEATS
    if known_by_eye and (why := _peat(sample, own, described, logged if logged == "PT" else host, sizes, limits)):
        working.reasons.append(f"USBR 5000 8.1: {why}, and is not classified by tests")
        group = PEAT
        cells["aashto"] = "A-8"
    elif possible and (
        sizes is not NO_SIZES or limits is not NO_LIMITS or hand is not _NOT_TESTED or _has_texture(sample)
    ):
        group, visual = _tested(sample, sizes, limits, hand, logged, _ORGANIC in (described, host), working)
        if not uscs_only:
            _other_systems(sample, sizes, limits, hand if visual else None, cells, working)
    if group is not None and group is not PEAT and (full or borderline):
        group = _finished(group, sizes, limits, hand, visual, borderline, cells, working)
    if full and group is not None and sizes.fines is not None:
        kind = hand.kind or (_logged_kind(logged) if logged else None)
        cells["written_description"] = describe(sample, group, sizes, limits, kind, visual=visual, terms=terms)
    if group is None and own is not None:
        working.reasons.append(f"USBR 5005: logged as {own.symbol}")
        group, visual = own, True
    elif own is None and sample.logged_uscs and not described:
        working.notes.append(f'the logged symbol "{sample.logged_uscs}" is not a USCS symbol')

    if group is not None:
        cells = group_cells(group, visual, subdivision(limits.ll, limits.pi), bool(sample.nonsoil)) | cells
        if not visual and own is not None:
            cells["disagrees"] = _disagrees(group, own, working)
    if described:
        cells["material"] = graphic(group.symbol if group else None, described)
        cells.setdefault("basis", _INFERRED)
    if not uscs_only and not _IN_PLACE_TESTS.isdisjoint(sample.__dict__):
        _in_place(sample, group.symbol if group else described or host or logged, unit, energy_ratio, cells, working)
    if working.notes:
        cells["notes"] = "; ".join(dict.fromkeys(working.notes))
    if full:
        cells["reasons"] = tuple(working.reasons)
    return Classification.around(cells)


def _own_group(sample: Sample, practice: Practice) -> Group | None:
    return parse_group(sample.logged_uscs) or named_group(read_description(sample.description), practice)


def graphic(symbol: str | None, described: str | None) -> str | None:
    """What to draw. Fill, topsoil, pavement and rock stay what they are, whatever their class."""
    if symbol and (described is None or described in SOILS or described[0].isupper()):
        return symbol
    return described


def _disagrees(tested: Group, logged: Group, working: Working) -> bool:
    if agree(tested.symbol.partition("/")[0], logged.symbol):
        return False
    working.notes.append(f"logged as {logged.symbol}, tested as {tested.symbol}")
    return True


def _measurements(sample: Sample, curve: Iterable[tuple[float, float]], working: Working) -> tuple[Sizes, Limits, bool]:
    sizes, limits, possible = NO_SIZES, NO_LIMITS, True
    if not curve and _MEASURED.isdisjoint(sample.__dict__):
        return sizes, limits, possible
    try:
        sizes = read_sizes(sample, curve, working)
    except Impossible as error:
        working.notes.append(str(error))
        possible = False
    try:
        limits = read_limits(sample, working)
    except Impossible as error:
        working.notes.append(str(error))
        possible = False
    if sample.trace and sizes is not NO_SIZES:
        present = sizes.oversize + "".join(part[0] for part in traces(sample))
        sizes = sizes._replace(oversize="".join(letter for letter in "cb" if letter in present))
    if sample.specimen_mass is not None and (warning := mass_warning(sample, sizes)):
        working.notes.append(warning)
    return sizes, limits, possible


def _peat(
    sample: Sample, own: Group | None, described: str | None, host: str | None, sizes: Sizes, limits: Limits
) -> str | None:
    """Why the sample is peat. Peat is known by eye, and its limits would otherwise make it an elastic silt."""
    if sample.peat:
        return "identified as peat"
    if sample.peat is False:
        return None
    if own is not None:
        return "logged as peat" if own.symbol == "PT" else None
    if described is not None:
        return "described as peat" if described in _PEATS else None
    if host in _PEATS and limits is not NO_LIMITS:
        mineral = (limits.ll or 100) < 100 or (limits.ll is None and sizes.fines is not None)
        return None if mineral else "taken from a stratum of peat"
    return None


def _tested(
    sample: Sample, sizes: Sizes, limits: Limits, hand: HandTests, logged: str | None, organic: bool, working: Working
) -> tuple[Group | None, bool]:
    """The group from the specimen's own tests, and whether it is visual. `organic` is what its description says."""
    visual = sample.estimated
    if visual is None:
        visual = hand is not _NOT_TESTED and limits is NO_LIMITS and not _sieved(sizes)
    elif visual and limits.symbol and (sizes.fines or 0) >= 90:  # USBR 5000 9.8.3
        working.notes.append(Assumed.FRACTIONS.value)
        visual = False
    if visual:
        return visual_group(sample, sizes, limits, hand, logged, working), True
    if sizes.fines is None and limits is NO_LIMITS and _has_texture(sample):
        working.notes.append("no USCS class: needs the No. 200 sieve and the Atterberg limits")
        return None, False
    estimate = hand.kind if hand.candidates is not None else _logged_kind(logged) if logged else None
    if organic and sample.organic is None:
        sample = sample.updated(organic=True)
    group = laboratory_group(sample, sizes, limits, logged, estimate, working)
    if group is None and (hand.candidates or hand.organic) and (sizes.fines or 0) >= 50 and limits is NO_LIMITS:
        return visual_group(sample, sizes, limits, hand, logged, working), True
    return group, False


def _sieved(sizes: Sizes) -> bool:
    """Estimates come without a curve, and to the nearest 5% (USBR 5005 11.3.1)."""
    return bool(sizes.whole.sizes or sizes.cu or sizes.cc or (sizes.fines or 0) % 5)


def _has_texture(sample: Sample) -> bool:
    return sample.clay is not None or sample.usda_clay is not None or sample.usda_silt is not None


@lru_cache(maxsize=1024)
def _logged_kind(logged: str) -> str | None:
    """M or C, where the logger's symbol says that the fines are silty or clayey."""
    letters = {letter for group in groups_of(logged) for letter in group if letter in "MC"}
    return letters.pop() if len(letters) == 1 else None


def _other_systems(
    sample: Sample, sizes: Sizes, limits: Limits, hand: HandTests | None, cells: Cells, working: Working
) -> None:
    """`hand` is given for a visual identification, whose estimates support only GB/T 50145's own visual method."""
    if hand is None:
        if classes := highway_classes(sizes, limits, working):
            cells["aashto"], cells["public_roads"] = classes
        if working.explains:
            cells["pavement_use"] = pavement_use(sizes, limits, working)
    if sizes.whole.sizes or _has_texture(sample):
        try:
            cells["usda"], cells["texture"] = usda_class(sample, sizes, working)
            cells["agricultural"] = agricultural_class(sizes.whole, working)
        except Impossible as error:
            working.notes.append(str(error))
        cells["sorting"] = sorting_coefficient(sizes.grading)
    if symbol := gbt_symbol(sample, sizes, limits, hand, working):
        cells["gbt"], cells["gbt_name"] = symbol, gbt_name(symbol)


def _finished(
    group: Group,
    sizes: Sizes,
    limits: Limits,
    hand: HandTests,
    visual: bool,
    borderline: bool,
    cells: Cells,
    working: Working,
) -> Group:
    """Add what follows from a tested group, and give it back as a borderline one if that was asked for."""
    if not visual:
        cells["frost_susceptible"], cells["frost_group"] = frost(group.symbol, sizes, limits, working)
    if near := neighbour(group.symbol, sizes, limits, hand.kind, visual=visual):
        cells["borderline_uscs"] = f"{group.symbol}/{near[0]}"
        working.reasons.append(f"USBR {'5005 X3' if visual else '5000 1.2'}: close to {near[0]}, as {near[1]}")
        if borderline:
            return replace(group, symbol=cells["borderline_uscs"])
    return group


@lru_cache(maxsize=8192)
def group_cells(group: Group, visual: bool = True, suffix: str = "", nonsoil: bool = False) -> Cells:
    """All that follows from a group alone. `suffix` is FM 5-410's d or u."""
    quote = '"' if nonsoil else ""  # X2.3
    names = {"uscs": group.symbol, "uscs_name": group.name, "usbr": group.abbreviation}
    rated = subdivided_ratings(group.symbol, suffix)
    return {
        **{column: f"{quote}{name}{quote}" for column, name in names.items()},
        **(rated.cells if rated else {}),
        "group": group,
        "ratings": rated,
        "basis": _VISUAL if visual else _LABORATORY,
        "material": group.symbol,
        "typical_dry_weight": texas.typical_dry_weight(group),
    }


_IN_PLACE_RANGES = {name: COLUMN_RANGES[name] for name in ("logged_n", "tcp_blows", "unconfined_strength")}


def _in_place(
    sample: Sample, soil: str | None, unit: Unit | None, energy_ratio: float | None, cells: Cells, working: Working
) -> None:
    """The penetration test, and Tex-142-E's terms. With no word of what the soil is, both of its tables apply."""
    for name, limits in _IN_PLACE_RANGES.items():
        if (value := sample.__dict__.get(name)) is not None and (doubt := judge(name, value, limits)):
            working.notes.append(str(doubt))
            sample = sample.updated(**{name: None}) if doubt.impossible else sample
    n_value, blows = None, sample_blows(sample, unit)
    if blows is not None and (blows.refusal or blows.n is not None):
        n_value = cells["n_value"] = blows.n
        cells["refusal"] = blows.refusal
    ratio = energy_ratio if sample.energy_ratio is None else sample.energy_ratio
    if n_value is not None and ratio is not None:
        if ENERGY_RATIOS[0] <= ratio <= ENERGY_RATIOS[1]:
            cells["n60"] = round(n_value * ratio / 60, 1)
        else:
            working.notes.append(f"no N60: an energy ratio of {ratio:g}% is not plausible")
    granular = soil is not None and (soil in _GRANULAR or is_coarse(soil))
    if sample.unconfined_strength is not None and not granular and (soil is None or _is_cohesive(soil)):
        cells["consistency_class"] = texas.consistency(sample, working)
    if (granular or soil is None) and (n_value is not None or sample.tcp_blows is not None):
        cells["density_class"] = texas.density(n_value, sample.tcp_blows, working)


def _is_cohesive(soil: str) -> bool:
    return soil[0] in "MCO" or soil in (Material.SILT, Material.CLAY, Material.ORGANIC)
