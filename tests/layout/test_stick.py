"""Sticks, and the marks beside them."""

import pytest

from soilclass_core.draw.palette import colour
from soilclass_core.draw.shapes import Box, box_d
from soilclass_core.layout.marks import SAMPLER_LABELS, sampler_mark, sampler_of, samplers_of, water_mark
from soilclass_core.layout.stick import stick
from soilclass_core.site.records import Sample, Sampler, WaterEvent
from support.logs import one_hole


def test_a_stick_shows_each_depth_once_and_leaves_gaps_blank():
    strata = [
        {"top": 0, "base": 5, "logged_uscs": "CL"},
        {"top": 2, "base": 3, "logged_uscs": "SP"},
        {"top": 6, "base": None, "logged_uscs": "CH"},
    ]
    *inside, outline = stick(one_hole(strata, total_depth=8).holes[0], 10, 100, 20, 10)
    expected = [("CL", 100, 120), ("SP", 120, 130), ("CL", 130, 150), ("CH", 160, 180)]
    assert [(path.fill, path.d) for path in inside if path.fill and not path.at] == [
        (colour(symbol), box_d(Box(10, top, 30, bottom))) for symbol, top, bottom in expected
    ]
    assert outline.d == box_d(Box(10, 100, 30, 180))


@pytest.mark.parametrize(
    ("fields", "sampler"),
    [
        ({"sample_type": "U100"}, Sampler.TUBE),
        ({"sample_type": "Shelby tube"}, Sampler.TUBE),
        ({"sample_type": "U", "blows": "35"}, Sampler.TUBE),
        ({"sample_type": "b"}, Sampler.BULK),
        ({"sample_type": "D", "blows": "1-2-3"}, Sampler.SPT),
        ({"rqd": 0.0}, Sampler.CORE),
        ({"sample_type": "XYZ"}, None),
    ],
)
def test_a_files_own_code_finds_its_sampler(fields, sampler):
    assert sampler_of(Sample(**fields)) is sampler


def test_an_spt_at_the_top_of_a_bulk_sample_is_drawn_at_its_own_length():
    sample = Sample(top=6, base=9, sample_type="B", blows="1-2-3")
    assert samplers_of(sample, 0.45) == [(Sampler.BULK, 9), (Sampler.SPT, 6.45)]


def test_each_sampler_and_water_event_has_its_own_mark():
    assert len({tuple(sampler_mark(sampler, Box(0, 0, 8, 12))) for sampler in SAMPLER_LABELS}) == len(Sampler) + 1
    assert len({tuple(water_mark(0, 0, event.value)) for event in WaterEvent}) == 3
