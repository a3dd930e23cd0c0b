import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from shapely.geometry import Point

from soilclass_core.analyse.influence import Area, areas_of_influence, influence_cells, joined, spacing
from soilclass_core.base.errors import UsageError
from support.layered import box

POINTS = st.lists(st.tuples(st.integers(0, 30), st.integers(0, 30)), min_size=1, max_size=40)


def test_one_point_has_a_circle_and_its_twin_nothing():
    first, twin = areas_of_influence([(4e5, 45e5), (4e5, 45e5)], 10)
    assert first.size == pytest.approx(math.pi * 100)
    assert twin is None


def test_points_in_a_line_have_strips():
    cells = areas_of_influence([(0, 0), (10, 0), (30, 0)], 1000, Area([[box(-5, -2, 35, 2)]]))
    assert [cell.size for cell in cells] == pytest.approx([40, 60, 60])


def test_on_a_grid_cells_adjoin_by_edges_and_not_by_corners():
    spots = [(4e5 + 0.1 * x, 45e5 + 0.1 * y) for x in range(5) for y in range(5)]
    middle = influence_cells(spots, 1)[12]
    assert middle.size == pytest.approx(0.01)
    assert sorted(middle.neighbours) == [spots[7], spots[11], spots[13], spots[17]]


def test_a_boundary_that_crosses_itself_is_mended_and_a_hole_is_left_out():
    assert Area([[[(0, 0), (2, 2), (2, 0), (0, 2)]]]).mended().size == pytest.approx(2)
    (cell,) = areas_of_influence([(5, 5)], 100, Area([[box(0, 0, 10, 10), box(4, 4, 6, 6)]]))
    assert cell.size == pytest.approx(96)


@given(POINTS)
def test_cells_tile_the_boundary_and_hold_only_what_is_nearest(points):
    cells = areas_of_influence(points, 100, Area([[box(-1, -1, 31, 31)]]))
    assert sum(cell.size for cell in cells if cell) == pytest.approx(32 * 32)
    for point, cell in zip(points, cells):
        for corner in cell.polygons[0][0] if cell else ():
            assert math.dist(corner, point) <= min(math.dist(corner, other) for other in points) + 1e-5


@given(POINTS)
def test_joined_cells_are_the_union_of_the_circles(points):
    circles = Point(points[0]).buffer(6, 64)
    for point in points:
        circles = circles.union(Point(point).buffer(6, 64))
    whole = joined(influence_cells(list(set(points)), 6))
    assert whole.shape().is_valid
    assert whole.size == pytest.approx(circles.area, rel=0.002)


def test_spacing_is_the_median_gap_between_distinct_spots():
    assert spacing([(0, 0), (0, 0), (3, 4), (3, 104)]) == 5
    assert spacing([(1, 1), (1, 1)]) is None


@pytest.mark.parametrize("radius", [0, -1, math.nan, math.inf])
def test_a_radius_must_be_a_length(radius):
    with pytest.raises(UsageError):
        areas_of_influence([(0, 0)], radius)
