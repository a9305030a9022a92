import math
from itertools import product
from random import Random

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

from sage_algpoly.engine.cones.polyhedron import Polyhedron
from sage_algpoly.engine.points import integer_hull as module
from sage_algpoly.engine.points.integer_hull import integer_hull
from sage_algpoly.engine.points.lattice_points import count_lattice_points, lattice_points

r = SQRT2.generator


def hull_of(field, points):
    return vertices(hull(field, points)) if points else []


@pytest.mark.parametrize("field", FIELDS.values(), ids=FIELDS)
def test_the_integer_hull_is_the_hull_of_a_plain_scan(field):
    random = Random(1)
    for dim, size in 3 * [(1, 9), (2, 6), (3, 3), (4, 2)]:
        polytope = random_polytope(random, field, dim, size)
        expected = hull_of(field, scan(polytope))
        assert vertices(integer_hull(polytope)) == expected
        move = random_motion(random, dim, 10**20)
        moved = hull(field, [move(vertex) for vertex in vertices(polytope)])
        assert vertices(integer_hull(moved)) == sorted(map(move, expected))


@pytest.mark.parametrize(("dim", "size", "repeats"), [(2, 300, 8), (3, 12, 2)])
def test_growing_the_hull_from_inside_agrees_with_scanning(monkeypatch, dim, size, repeats):
    random = Random(2)
    polytopes = [random_polytope(random, SQRT2, dim, size) for _ in range(repeats)]
    expected = [vertices(integer_hull(polytope)) for polytope in polytopes]
    monkeypatch.setattr(module, "SLICED_WIDTH", 2)
    monkeypatch.setattr(module, "_is_scanned", lambda chart: False)
    assert [vertices(integer_hull(polytope)) for polytope in polytopes] == expected


def test_the_hull_of_a_huge_triangle_keeps_all_its_lattice_points():
    n = 10**20
    triangle = hull(SQRT2, [[0, 0], [n, 0], [n, n * r]])
    result = integer_hull(triangle)
    corners = [[int(x.rational()) for x in vertex] for vertex in vertices(result)]
    assert contains(triangle, corners) == corners
    assert count_lattice_points(result) == count_lattice_points(triangle)


def test_the_hull_of_a_huge_cube_is_a_cube():
    side = math.isqrt(2 * 10**60)
    cube = solutions(SQRT2, box([0] * 3, [10**30 * r] * 3))
    assert vertices(integer_hull(cube)) == [list(v) for v in product([0, side], repeat=3)]


def test_few_lattice_points_reach_the_hull_computation(monkeypatch):
    corners = [[40 * r, 1, 2], [-50, r, 3], [0, 55, r], [r, -60, 0], [1, 2, 40 * r], [0, r, -50]]
    polytope, sizes = hull(SQRT2, corners), []
    original = Polyhedron.from_generators
    monkeypatch.setattr(
        Polyhedron, "from_generators", lambda *rows: sizes.append(len(rows[0])) or original(*rows)
    )
    result = integer_hull(polytope)
    points = lattice_points(polytope)
    assert 100 * max(sizes) < len(points)
    assert lattice_points(result).tolist() == points.tolist()


@pytest.mark.parametrize(
    ("rays", "lines"),
    [
        ([[1, 0, 0]], []),
        ([[1, 2, 0], [2, -1, 1]], []),
        ([[1, 0, 1], [0, 1, 1], [-1, 0, 1], [0, -r, r]], []),
        ([], [[2 * r, 3 * r, 0]]),
        ([[r, 1 + r, r]], [[1, 1, 1]]),
        ([], [[1, r, 0], [r, 1, 0]]),
    ],
)
def test_an_unbounded_hull_has_the_same_lattice_points_and_recession_cone(rays, lines):
    random, window = Random(3), list(product(range(-4, 5), repeat=3))
    for _ in range(2):
        corners = [[random.randint(-4, 4) * r / 3 for _ in range(3)] for _ in range(5)]
        polyhedron = hull(SQRT2, corners, rays, lines)
        result = integer_hull(polyhedron)
        integral = [[int(x.rational().p) for x in vertex] for vertex in vertices(result)]
        assert contains(polyhedron, integral) == vertices(result) != []
        assert contains(result, window) == contains(polyhedron, window)
        assert (result.n_rays, len(result.lines)) == (polyhedron.n_rays, len(polyhedron.lines))


def test_a_thin_cone_reaches_far_for_its_vertices():
    cone = hull(SQRT2, [[r / 3, fmpq(1, 7)]], rays=[[20, 21], [21, 22]])
    near = contains(cone, ((x, x + d) for x in range(900) for d in range(-1, 48)))
    assert vertices(integer_hull(cone)) == vertices(hull(SQRT2, near, [[20, 21], [21, 22]]))


def test_a_strip_without_lattice_points_has_an_empty_hull():
    strip = solutions(SQRT2, [[-r, 1, -1], [fmpq(3, 2), -1, 1]])
    assert integer_hull(strip).dim == -1
    assert integer_hull(hull(SQRT2, [[0, r]], rays=[[1, 0]])).dim == -1


@pytest.mark.parametrize(
    ("rays", "lines", "cause"),
    [([[1, 0], [1, r]], [], "ray"), ([], [[1, r]], "lines"), ([[0, 1]], [[1, r]], "lines")],
)
def test_an_irrational_recession_cone_is_refused(rays, lines, cause):
    with pytest.raises(ValueError, match=f"recession cone is not rational.*{cause}"):
        integer_hull(hull(SQRT2, [[0, 0]], rays, lines))
