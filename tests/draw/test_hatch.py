import re
from itertools import combinations

import pytest
from shapely.geometry import Polygon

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
        yield x * path.unit + (path.at or (0, 0))[0], y * path.unit + (path.at or (0, 0))[1]


def test_the_hatch_alone_tells_every_material_from_every_other():
    drawn = {material: hatch_box(material, Box(0, 0, 24, 24), Palette.MONOCHROME) for material in EVERY}
    assert [(a, b) for a, b in combinations(EVERY, 2) if drawn[a] == drawn[b]] == []


@pytest.mark.parametrize("material", EVERY)
def test_a_hatch_stays_inside_its_outline(material):
    for path in hatch_box(material, Box(10, 20, 41, 51.5), scale=0.8)[1:]:
        assert all(9.85 <= x <= 41.15 and 19.95 <= y <= 51.55 for x, y in points(path))
    for path in hatch_polygon(material, [(0, 0), (90, 0), (0, 90)])[1:]:
        assert all(x >= -0.05 and y >= -0.05 and x + y <= 90.15 for x, y in points(path))


@pytest.mark.parametrize("ring", [[(0, 0), (90, 0), (0, 72)], [(0, 0), (0, 72), (45, 36), (90, 72), (90, 0)]])
def test_solid_marks_are_filled_up_to_a_sloping_edge(ring):
    """Coal is black bands, 2.4 points in every 4."""
    _, bands = hatch_polygon("coal", ring)
    corners, starts = list(points(bands)), [n for n, c in enumerate(re.findall("[MLml]", bands.d)) if c in "Mm"]
    rings = [corners[start:end] for start, end in zip(starts, [*starts[1:], None])]
    black = sum(Polygon(each).area for each in rings if len(each) > 2)
    assert black == pytest.approx(0.6 * Polygon(ring).area, rel=0.01)


def test_a_borderline_symbol_has_its_first_group_on_the_left():
    left, right = (hatch_box(symbol, Box(0, 0, 24, 24))[1:] for symbol in ("SP/ML", "ML/SP"))
    assert all(x <= 12.2 for x, _ in points(left[0]))
    assert all(x >= 12 for x, _ in points(right[-1]))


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
