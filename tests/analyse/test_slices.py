"""The soil at a level or in a range, and what each theme makes of it."""

import pytest

from soilclass_core.analyse.maps.themes import Kind, Theme, shown
from soilclass_core.analyse.slices import Absence, Slice, SliceKind, dominant, is_covered, poorest, stratum_at
from soilclass_core.base.errors import UsageError
from soilclass_core.base.units import Unit
from soilclass_core.site.model import Hole
from soilclass_core.site.records import Borehole, Stratum, WaterReading
from support.sites import site


def hole(*beds, **borehole):
    strata = tuple(Stratum(top=top, base=base, material=m, usbr=f"({m})") for top, base, m in beds)
    return Hole(Borehole(**borehole), strata)


LAYERED = hole((0, 1, "SM"), (1, 2.5, "CL"), (2.5, 2.6, "PT"), (2.6, 3.6, "SM"), (4, 6, "GW"), elevation=10.3)


@pytest.mark.parametrize(
    ("depth", "material"), [(0, "SM"), (0.99, "SM"), (1, "CL"), (3.6, None), (3.8, None), (6, "GW"), (6.01, None)]
)
def test_a_boundary_belongs_to_the_stratum_below_and_the_end_to_the_last(depth, material):
    assert getattr(stratum_at(LAYERED, depth), "material", None) == material


def test_rounding_noise_does_not_cross_a_boundary():
    assert 10.3 - 7.7 != 2.6
    assert Slice(SliceKind.ELEVATION, 7.7).of(LAYERED).material == "SM"
    assert Slice(SliceKind.ELEVATION, 7.8).of(LAYERED).material == "PT"


def test_the_dominant_soil_sums_its_beds_and_the_shallower_wins_a_tie():
    assert dominant(LAYERED, 0, 4).material == "SM"  # 2.0 against 1.5
    assert dominant(LAYERED, 0.5, 3).material == "CL"
    assert dominant(LAYERED, 0, 2).material == "SM"
    assert dominant(LAYERED, 3.6, 4) is None


def test_the_poorest_soil_counts_however_thin_but_not_when_it_only_touches_the_range():
    assert poorest(LAYERED, 0, 6).material == "PT"
    assert poorest(LAYERED, 0, 2.5).material == "CL"
    assert poorest(LAYERED, 2.6, 6).material == "SM"
    assert poorest(hole((0, 1, "unclassified")), 0, 1).material == "unclassified"


@pytest.mark.parametrize(
    ("cut", "absence"),
    [
        (Slice(SliceKind.DEPTH, 7), Absence.NOT_REACHED),
        (Slice(SliceKind.DEPTH, 3.8), Absence.UNLOGGED),
        (Slice(SliceKind.ELEVATION, 10.4), Absence.ABOVE_GROUND),
        (Slice(SliceKind.ELEVATION, 4), Absence.NOT_REACHED),
        (Slice(SliceKind.POOREST, 6, 8), Absence.NOT_REACHED),
    ],
)
def test_a_hole_without_soil_at_the_slice_says_why(cut, absence):
    assert cut.of(LAYERED) is absence


def test_no_elevation_is_not_taken_for_zero():
    assert Slice(SliceKind.ELEVATION, -1).of(hole((0, 5, "CL"))) is Absence.NO_ELEVATION


@pytest.mark.parametrize("given", [(SliceKind.DEPTH, -1), (SliceKind.POOREST, 2, 2), (SliceKind.DEPTH, float("nan"))])
def test_an_impossible_slice_is_refused(given):
    with pytest.raises(UsageError):
        Slice(*given)


def test_a_hole_that_ends_inside_the_range_says_so():
    assert shown(LAYERED, Theme.USCS, Slice(SliceKind.POOREST, 4, 10), Unit.METRES).text == "(GW) to 6 m"
    assert shown(LAYERED, Theme.USCS, Slice(SliceKind.POOREST, 4, 6), Unit.METRES).text == "(GW)"


@pytest.mark.parametrize(
    ("depth", "label"), [(-0.5, "under 1 m"), (1, "1 to under 2 m"), (9.9, "5 to under 10 m"), (10, "10 m or more")]
)
def test_depths_to_water_fall_into_steps(depth, label):
    assert shown(hole(water_depth=depth), Theme.WATER, Slice(), Unit.METRES).entry.label == label


def test_a_dry_hole_is_not_one_without_a_reading():
    dry = Hole(Borehole(), water=(WaterReading(),))
    labels = [shown(each, Theme.WATER, Slice(), Unit.FEET).entry.label for each in (dry, hole())]
    assert labels == ["dry", "no water reading"]


def test_a_hole_without_rock_gives_the_depth_that_it_proved():
    assert shown(LAYERED, Theme.ROCK, Slice(), Unit.METRES).text == "> 6 m"


def demo_classes(theme):
    cuts = [Slice(SliceKind.DEPTH, depth) for depth in range(60)]
    entries = {shown(each, theme, cut, Unit.FEET).entry for each in site().holes for cut in cuts}
    return sorted(entry for entry in entries if entry.kind is Kind.CLASS)


@pytest.mark.parametrize("theme", [theme for theme in Theme if theme is not Theme.USCS])
def test_each_class_of_a_theme_has_a_shade_of_its_own(theme):
    classes = demo_classes(theme)
    assert len({entry.order for entry in classes}) == len(
        {entry.label.removesuffix(" (recalled)") for entry in classes}
    )
    assert len(classes) >= 2


def test_ratings_run_from_best_to_worst_and_aashto_drops_its_index():
    labels = [entry.label for entry in demo_classes(Theme.SUBGRADE)]
    assert labels[0] == "excellent" and labels[-1].startswith("very poor")
    assert not any("(" in entry.label for entry in demo_classes(Theme.AASHTO))


@pytest.mark.parametrize(
    ("beds", "material", "text"),
    [
        ([(0, 1.2, "fill"), (1.2, 1.4, "topsoil"), (1.4, 5, "CL")], "CL", "(CL) at 1.4 m"),
        ([(0, 2, "fill"), (1, None, "SM"), (2, 5, "sandstone")], "sandstone", "(sandstone) at 2 m"),  # past a note
        ([(0, 0.1, "asphalt"), (0.1, 0.8, "fill")], "fill", "fill to 0.8 m"),
        ([(0, 0.3, "topsoil"), (0.3, 5, "SP")], "SP", "(SP)"),
    ],
)
def test_the_natural_ground_is_the_first_under_the_fill_and_says_how_deep_it_is(beds, material, text):
    surface = next(each for *_, each in beds if each not in ("asphalt", "topsoil"))
    found = shown(hole(*beds, material=surface), Theme.USCS, Slice(SliceKind.NATURAL), Unit.METRES)
    assert (found.entry.material, found.text) == (material, text)


def test_a_site_that_is_mostly_fill_is_known():
    assert [is_covered(site(name)) for name in ("ags4/portadown.ags", "demo")] == [True, False]
