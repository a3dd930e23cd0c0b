"""A section's sheets: to scale, legible, and with every boring once."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from soilclass_core.base.errors import UsageError
from soilclass_core.draw.shapes import Path
from soilclass_core.layout.frame import site_frame
from soilclass_core.layout.section.sheet import SectionSheets
from soilclass_core.site.records import Sample, WaterReading
from support.paths import REAL_SITES
from support.sections import faults, layered, section_of, words
from support.sites import site as real_site

BEDS = [("CL", 4), ("SP-SM", 6)]


def sheets_of(site, section, paper="a3", **options):
    frame = site_frame(site, paper, landscape=True)
    drawn = SectionSheets(section, frame, **options)
    return list(frame.sheets([drawn.page(window) for window in drawn.paging.windows]))


def headings(sheet):
    return [text for text in sheet.texts if text.bold and text.size == 7]


def test_the_stated_scales_are_the_drawn_ones():
    site = layered(("A", 10, 0, 30, BEDS), ("B", 90, 4, 26, BEDS))
    (sheet,) = sheets_of(site, section_of(site), ratio=500, exaggeration=2.5)
    a, b = headings(sheet)
    assert "Horizontal 1:500, vertical 1:200; vertical exaggeration 2.5×" in words(sheet.texts)
    assert (b.x - a.x, b.y - a.y) == pytest.approx((160 / 25.4 * 72, 20 / 25.4 * 72), abs=0.01)


def test_a_stick_shows_its_symbols_blows_and_water_and_a_refusal_is_no_n():
    samples = [
        Sample(borehole_id="A", sample_id=str(top), top=top, blows=b) for top, b in ((1, "4-7-9"), (8, '12-50/3"'))
    ]
    water = (WaterReading(borehole_id="A", depth=3, event="while drilling"),)
    site = layered(("A", 50, -7, 30, [("Firm brown CLAY", 4), ("SP-SM", 6)]), samples=tuple(samples), water=water)
    (sheet,) = sheets_of(site, section_of(site))
    printed = {text.text: text for text in sheet.texts}
    assert {"16", '50/3"', "(SP-SM)", "El. 30, 7 m R", "water while drilling"} <= set(printed)
    assert any(text.text == "clay" and text.italic for text in sheet.texts)
    assert "INTERPRETED" not in words(sheet.texts)
    assert "as recalled" in words(sheet.texts)


def test_a_class_that_rests_on_an_assumption_is_marked():
    no_gravel_sieve = Sample(borehole_id="A", sample_id="1", top=1, fines=60, ll=35, pl=18)
    site = layered(("A", 50, 0, 30, [("Firm brown CLAY", 4)]), samples=(no_gravel_sieve,))
    printed = words(sheets_of(site, section_of(site))[0].texts)
    assert "s(CL)*" in printed
    assert "marked * rests on an assumption" in printed


def test_an_interpretation_is_labelled_as_one():
    site = layered(("A", 10, 0, 30, BEDS), ("B", 90, 0, 30, BEDS))
    (sheet,) = sheets_of(site, section_of(site), interpreted=True)
    assert all(text in words(sheet.texts) for text in ("INTERPRETED", "Interpreted cross-section: A", "CL?", "SP-SM?"))


def test_borings_at_one_spot_stand_apart_with_leaders_to_their_station():
    site = layered(*((f"B-{n}", 50, 0, 30, BEDS) for n in range(3)))
    (sheet,) = sheets_of(site, section_of(site))
    first, middle, last = (text.x for text in headings(sheet))
    assert min(middle - first, last - middle) > 40
    leaders = [shape for shape in sheet.parts["body"] if isinstance(shape, Path) and shape.dash == (1, 1.5)]
    assert len(leaders) >= 2
    assert len({shape.d.rpartition("L")[2] for shape in leaders}) == 1


def test_a_long_line_takes_more_sheets_that_meet_at_match_lines():
    site = layered(*((f"B-{n}", 1000 * n, 0, 30 + n, BEDS) for n in range(13)))
    sheets = sheets_of(site, section_of(site, [(0, 0), (12000, 0)]), interpreted=True)
    ranges = [re.search(r"Stations (\S+) to (\S+)\.", words(sheet.texts)).groups() for sheet in sheets]
    assert len(sheets) > 2
    assert [start for start, _ in ranges] + ["12+000"] == ["0+000"] + [end for _, end in ranges]
    assert [text.text for sheet in sheets for text in headings(sheet)] == [f"B-{n}" for n in range(13)]


def test_borings_far_apart_are_not_joined_and_the_empty_stretch_takes_no_sheets():
    site = layered(("A", 0, 0, 30, BEDS), ("B", 100_000, 0, 30, BEDS))
    sheets = sheets_of(site, section_of(site, [(0, 0), (100_000, 0)]), interpreted=True)
    assert [[text.text for text in headings(sheet)] for sheet in sheets] == [["A"], ["B"]]
    assert "CL?" not in words(sheets[0].texts)
    assert "more than 2,000 m apart" in words(sheets[0].texts)


def test_an_exaggeration_that_does_not_fit_is_refused_with_one_that_does():
    site = layered(("A", 10, 0, 30, BEDS))
    with pytest.raises(UsageError, match=r"exaggeration of [\d.]+ at most") as refusal:
        sheets_of(site, section_of(site), ratio=500, exaggeration=40)
    most = float(re.search(r"of ([\d.]+) at most", str(refusal.value))[1])
    assert len(sheets_of(site, section_of(site), ratio=500, exaggeration=most)) == 1


THIN = st.lists(
    st.tuples(st.sampled_from(["CL", "GP-GM", "COBBLES and boulders", None]), st.sampled_from([0.02, 3])), max_size=25
)
HOLES = st.tuples(
    st.sampled_from(["B", "钻孔 <&>", "W" * 30]), st.sampled_from([0, 1, 50, 100]), st.integers(-5, 40), THIN
)


@settings(max_examples=25)
@given(st.lists(HOLES, min_size=1, max_size=30), st.sampled_from(["letter", "a3"]), st.sampled_from([None, 1, 10]))
def test_awkward_borings_each_print_once_and_nothing_overprints(holes, paper, exaggeration):
    site = layered(*((f"{name}#{n}", x, 0, z, beds) for n, (name, x, z, beds) in enumerate(holes)))
    sheets = sheets_of(site, section_of(site), paper, exaggeration=exaggeration)
    assert [fault for sheet in sheets for fault in faults(sheet)] == []
    assert "".join(text.text for sheet in sheets for text in headings(sheet)).count("#") == len(holes)


@pytest.mark.parametrize("name", ["demo", *REAL_SITES])
def test_a_section_through_a_real_site_is_legible(name):
    site = real_site(name)
    places = sorted({(b.x, b.y) for b in site.boreholes if b.x is not None})[:10]
    if len(places) < 2:
        pytest.skip("a line needs two positions")
    section = section_of(site, places, site.crs, width=10)
    sheets = sheets_of(site, section, interpreted=True)
    assert [fault for sheet in sheets for fault in faults(sheet)] == []
    printed = "".join(text.text for sheet in sheets for text in headings(sheet)).replace(" ", "")
    assert all(stick.hole.borehole_id.replace(" ", "") in printed for stick in section.sticks)
