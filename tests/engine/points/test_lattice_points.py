import math
from random import Random

import numpy as np
import pytest
from flint import fmpq
from lattice_cases import (
    FIELDS,
    SQRT2,
    box,
    contains,
    hull,
    random_motion,
    random_polytope,
    scan,
    solutions,
    vertices,
)

from sage_algpoly.engine.numbers.field import RATIONALS
from sage_algpoly.engine.points import fibers, lexicographic, lifting
from sage_algpoly.engine.points import lattice_points as module
from sage_algpoly.engine.points.floor_sums import count_in_polygon, floor_sum
from sage_algpoly.engine.points.lattice_points import (
    count_lattice_points,
    lattice_points,
    nth_lattice_point,
    some_lattice_point,
)
from sage_algpoly.engine.runtime.options import options

r = SQRT2.generator
each_field = pytest.mark.parametrize("field", FIELDS.values(), ids=FIELDS)
SHAPES = [(1, 9), (2, 6), (2, 6), (3, 3), (3, 3), (4, 2)]


def assert_points(polytope, expected):
    assert lattice_points(polytope).tolist() == expected
    assert count_lattice_points(polytope) == len(expected)
    point = some_lattice_point(polytope)
    assert point.tolist() in expected if expected else point is None


@each_field
def test_lattice_points_equal_a_plain_scan(field):
    random = Random(1)
    for dim, size in 3 * SHAPES:
        polytope = random_polytope(random, field, dim, size)
        assert_points(polytope, scan(polytope))


@each_field
@pytest.mark.parametrize("skew", [5, 10**4, 10**25])
def test_lattice_points_move_with_a_motion_of_the_lattice(field, skew):
    random = Random(skew)
    for dim, size in SHAPES:
        polytope, move = random_polytope(random, field, dim, size), random_motion(random, dim, skew)
        moved = hull(field, [move(vertex) for vertex in vertices(polytope)])
        assert_points(moved, sorted(map(move, scan(polytope))))


@pytest.mark.parametrize(
    "settings",
    [
        [(lifting, "BATCH_POINTS", 3)],
        [(lifting.Lifting, "_projection_cost", lambda *_: -1), (lifting, "BATCH_POINTS", 2)],
        [(lifting, "FLAT", 99), (lifting, "LONG", 0)],
        [(fibers, "FORM_BITS", 26)],
        [(fibers, "PARALLEL_WORK", 0), (options, "_threads", 3)],
    ],
    ids=["batches", "projections", "slices", "coarse rounding", "threads"],
)
def test_the_route_does_not_change_the_points(monkeypatch, settings):
    for setting in settings:
        monkeypatch.setattr(*setting)
    random = Random(2)
    for field in RATIONALS, SQRT2:
        for dim, size in SHAPES:
            polytope = random_polytope(random, field, dim, size)
            assert_points(polytope, scan(polytope))


@pytest.mark.parametrize("hair", [0, fmpq(1, 10**300), -fmpq(1, 10**300)])
@pytest.mark.parametrize("normal", [(1, 1, 1), (r, r, 1), (1, r, 0), (0, 0, r), (1, 1, r / 10**30)])
def test_points_on_a_facet_or_a_hair_from_it_are_decided(normal, hair):
    polytope = solutions(SQRT2, [*box([-3, -3, -4], [3, 3, 4]), [hair * r, *normal]])
    assert_points(polytope, scan(polytope))


def test_a_facet_tilted_by_a_hair_keeps_half_of_its_points():
    n, hair = 200, r / 10**300
    wedge = solutions(SQRT2, [*box([-n, -n, -n], [n, n, 1]), [0, hair, 0, -1]])
    assert count_lattice_points(wedge) == (2 * n + 1) * ((2 * n + 1) * n + n + 1)


def test_an_irrational_equation_splits_into_rational_ones():
    n = 10**4
    plane = solutions(SQRT2, box([-n] * 3, [n] * 3), [[-1 - r, 1, r, -2 - 3 * r]])
    on_line = [[1 + 2 * z, 1 + 3 * z, z] for z in range(-n, n) if abs(1 + 3 * z) <= n]
    assert_points(plane, on_line)


@pytest.mark.parametrize("equation", [[r, 1, 1], [1, 2, 4], [fmpq(1, 2), 1, r], [-9, 1, r]])
def test_equations_may_leave_no_point(equation):
    assert_points(solutions(SQRT2, box([-8, -8], [8, 8]), [equation]), [])


def test_points_and_the_empty_set():
    assert_points(hull(SQRT2, [[3, -(10**30)]]), [[3, -(10**30)]])
    assert_points(hull(SQRT2, [[3, r]]), [])
    assert_points(hull(SQRT2, [[]]), [[]])
    assert_points(solutions(SQRT2, [[-1, 1], [0, -1]]), [])
    assert lattice_points(solutions(SQRT2, [[-1, 1, 0], [0, -1, 0]])).shape == (0, 2)


def test_a_long_needle_holds_the_solutions_of_pell_equations():
    n = 10**30
    needle = hull(SQRT2, [[0, 0], [n, n * r], [n, n * r + fmpq(1, n)]])
    points = lattice_points(needle).tolist()
    # In the needle, y**2 - 2*x**2 is below 3, so it is 0, 1 or 2.
    units = [(0, 1), (1, 2)]
    while units[-2][0] <= n:
        x, y = units[-2]
        units.append((3 * x + 2 * y, 4 * x + 3 * y))
    assert points == contains(needle, [(0, 0), *units])
    assert len(points) > 1


def test_a_flat_polytope_costs_no_more_than_its_slices():
    n = 10**20
    base = [[0, 0, 0], [0, n, n * r]]
    tent = hull(SQRT2, [*base, [fmpq(1, 2), n, -n], [fmpq(1, 2), -n, n], [1, 7, 7]])
    assert_points(tent, [[0, 0, 0], [1, 7, 7]])


@pytest.mark.parametrize(("dim", "side"), [(1, 10**40), (2, 10**40), (3, 700), (5, 30), (9, 6)])
def test_a_simplex_holds_a_binomial_number_of_points(dim, side):
    corners = [[side * r * (i == j) for j in range(dim)] for i in range(dim + 1)]
    expected = math.comb(math.isqrt(2 * side**2) + dim, dim)
    assert count_lattice_points(hull(SQRT2, corners)) == expected


def test_a_product_is_counted_by_its_factors():
    cube = solutions(SQRT2, box([0] * 5, [10**20 * r] * 5))
    assert count_lattice_points(cube) == (math.isqrt(2 * 10**40) + 1) ** 5


def test_a_polytope_that_is_huge_in_two_directions_is_counted():
    n = 10**25
    rows = [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [n, -1, -1, -(n // 5)]]
    expected = sum(math.comb(n - z * (n // 5) + 2, 2) for z in range(6))
    assert count_lattice_points(solutions(RATIONALS, rows)) == expected


def test_magic_squares_are_counted_by_macmahons_formula():
    t = 12
    sums = [[-t] + [int(divmod(k, 3)[a] == i) for k in range(9)] for a in (0, 1) for i in range(3)]
    squares = solutions(RATIONALS, box([0] * 9, [t] * 9), sums)
    assert count_lattice_points(squares) == math.comb(t + 2, 2) + 3 * math.comb(t + 3, 4)


@each_field
def test_floor_sums_equal_plain_sums(field):
    random = Random(3)
    for count in range(0, 60, 3):
        slope, offset = (
            field.element([fmpq(random.randint(-20, 20), 7) for _ in range(field.degree)])
            for _ in range(2)
        )
        expected = sum(math.floor(slope * i + offset) for i in range(count))
        assert floor_sum(count, slope, offset) == expected


@each_field
def test_floor_sums_count_a_polygon_as_a_scan_does(field):
    random = Random(4)
    for _ in range(20):
        polygon = random_polytope(random, field, 2, 4)
        if polygon.dim == 2:
            assert count_in_polygon(polygon.vertices) == len(scan(polygon))


@each_field
def test_lifting_and_floor_sums_agree_on_wide_polygons_with_steep_edges(monkeypatch, field):
    monkeypatch.setattr(module, "COLUMNS_PER_EDGE", 1 << 60)
    random = Random(6)
    for height in 10**5, 10**8:
        for hair in 0, fmpq(1, 10**3), fmpq(1, 10**9), fmpq(1, 10**30):
            corners = [
                [x + hair * random.randint(-3, 3) * (field.generator + 1), y + random.randint(0, 9)]
                for x, y in [(0, 0), (0, height), (2000, -height), (2000, height // 3)]
            ]
            polygon = hull(field, corners)
            assert count_lattice_points(polygon) == count_in_polygon(polygon.vertices)


def test_the_nth_point_is_that_of_the_list(monkeypatch):
    monkeypatch.setattr(module, "SHORT_LIST", 1)
    random = Random(5)
    for dim, size in SHAPES:
        polytope = random_polytope(random, SQRT2, dim, size)
        points = scan(polytope)
        for index in range(0, len(points), 5):
            assert nth_lattice_point(polytope, index, len(points)).tolist() == points[index]


def test_one_point_is_found_among_very_many():
    for size in 10**4, 10**30:
        corners = [[size * r * (i == j) + r for j in range(4)] for i in range(5)]
        for polyhedron in hull(SQRT2, corners), hull(SQRT2, corners[:2], rays=[[0, 1, 0, 0]]):
            point = some_lattice_point(polyhedron)
            assert (point is None) == (polyhedron.dim < 4)
            assert point is None or contains(polyhedron, [point.tolist()])
    wedge = hull(SQRT2, [[r, r, r]], rays=[[9, 10, 0], [10, 11, 0]], lines=[[1, 2, 3]])
    assert contains(wedge, [some_lattice_point(wedge).tolist()])


def test_an_unbounded_polyhedron_is_refused():
    for function in lattice_points, count_lattice_points:
        with pytest.raises(ValueError, match="compact"):
            function(hull(SQRT2, [[0, 0]], rays=[[1, 0]]))


@pytest.mark.parametrize(("dim", "side"), [(1, 10**30), (2, 10**6), (2, 10**30), (4, 10**5)])
def test_a_list_too_large_for_memory_is_refused(dim, side):
    with pytest.raises(MemoryError, match="count them instead"):
        lattice_points(solutions(SQRT2, box([0] * dim, [side * r] * dim)))


@pytest.mark.parametrize("size", [3, 10**7, 10**30])
def test_images_are_sorted_lexicographically(monkeypatch, size):
    monkeypatch.setattr(lexicographic, "LONGEST_SORT", 1 << 6)
    random = Random(size)
    points = np.unique([[random.randint(0, 8) for _ in range(4)] for _ in range(900)], axis=0)
    basis = np.triu([[random.randint(1, size) for _ in range(4)] for _ in range(4)])
    for columns in basis, basis[:, ::-1]:
        images = points.astype(object) @ columns.astype(object)
        order = lexicographic.lexicographic_order(points, [8] * 4, columns)
        assert images[order].tolist() == sorted(images.tolist())
