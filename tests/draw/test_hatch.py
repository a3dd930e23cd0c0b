import re
from itertools import combinations

import pytest

from soilclass_core.draw.hatch import hatch_box, hatch_polygon
from soilclass_core.draw.palette import Palette, colour
from soilclass_core.draw.shapes import Box
from soilclass_core.site.materials import GROUPS, Material

DUALS = [f"{kind}{grading}-{kind}{fines}" for kind in "GS" for grading in "WP" for fines in "MC"]
EVERY = [*GROUPS, *DUALS, "GC-GM", "SC-SM", "CL-ML", "CL/CH", "CH/CL", "OL/OH", *(m.value for m in Material)]


def points(path):
    x = y = 0.0
    for command, numbers in re.findall(r"([MLmlh])([^MLmlhZ]*)", path.d):
        dx, dy = (*map(float, numbers.split()), 0.0)[:2]
        x, y = (dx, dy) if command.isupper() else (x + dx, y + dy)
        yield x + (path.at or (0, 0))[0], y + (path.at or (0, 0))[1]


def test_the_hatch_alone_tells_every_material_from_every_other():
    drawn = {material: hatch_box(material, Box(0, 0, 24, 24), Palette.MONOCHROME) for material in EVERY}
    assert [(a, b) for a, b in combinations(EVERY, 2) if drawn[a] == drawn[b]] == []


@pytest.mark.parametrize("material", EVERY)
def test_a_hatch_stays_inside_its_outline(material):
    for path in hatch_box(material, Box(10, 20, 41, 51.5), scale=0.8)[1:]:
        assert all(9.85 <= x <= 41.15 and 19.95 <= y <= 51.55 for x, y in points(path))
    for path in hatch_polygon(material, [(0, 0), (90, 0), (0, 90)])[1:]:
        assert all(x >= -0.05 and y >= -0.05 and x + y <= 90.15 for x, y in points(path))


@pytest.mark.parametrize(
    ("groups", "hues"),
    [
        ("GW GP SW SP", (0, 12)),
        ("PT", (25, 40)),
        ("GM GC SM SC", (48, 62)),
        ("ML CL OL", (100, 140)),
        ("MH CH OH", (200, 230)),
    ],
)
def test_groups_have_the_hues_of_fm_5_410(groups, hues):
    import colorsys

    for group in groups.split():
        hue, lightness, _ = colorsys.rgb_to_hls(*(channel / 255 for channel in bytes.fromhex(colour(group)[1:])))
        assert hues[0] <= hue * 360 <= hues[1]
        assert lightness > 0.6
