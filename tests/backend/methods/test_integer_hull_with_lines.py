"""The integer hull of a polyhedron with lines is that of a cross-section, plus the lines.

Each case is a polyhedron Q times a coordinate space, in which the hull is plain to see, moved by a
random unimodular map, which takes lattice points to lattice points. Sage's own backend compares.
"""

from itertools import product
from random import Random

import pytest
from base_rings import NUMBERS, algpoly
from sage.all import QQ, ZZ, Polyhedron, identity_matrix, vector

r = NUMBERS["quadratic"]()


def unimodular(random, dim):
    matrix = identity_matrix(ZZ, dim)
    for _ in range(3 * dim):
        matrix.add_multiple_of_row(*random.sample(range(dim), 2), random.randint(-3, 3))
    return matrix


def assert_hull_of_cylinder(random, n_lines, corners, points, rays=()):
    """``points`` and ``rays`` generate the integer hull of the ``corners`` and ``rays``."""
    dim = len(corners[0])
    move = unimodular(random, dim + n_lines)
    lines = move.rows()[dim:]

    def moved(rows, along):
        return [
            vector([*row, *(along * random.randint(-5, 5) for _ in lines)]) * move for row in rows
        ]

    skewed = [r * line + sum(lines[:k]) for k, line in enumerate(lines)]  # irrational, same span
    hull = algpoly(moved(corners, r / 3), moved(rays, r), skewed).integral_hull()
    if not points:
        assert hull.is_empty()
        return
    expected = Polyhedron(moved(points, 0), moved(rays, 0), lines, base_ring=QQ, backend="field")
    generators = hull.vertices_list(), hull.rays_list(), hull.lines_list()
    assert Polyhedron(*generators, backend="field") == expected
    assert list(map(len, generators)) == [expected.n_vertices(), expected.n_rays(), n_lines]
    assert all(x in ZZ for vertex in hull.vertices() for x in vertex)


@pytest.mark.parametrize(("dim", "n_lines"), [(1, 1), (1, 3), (2, 1), (2, 2), (3, 1)])
def test_a_cylinder_has_the_hull_of_its_cross_section(dim, n_lines):
    random = Random(10 * dim + n_lines)
    for _ in range(4):
        corners = [[random.randint(-4, 4) * r / 3 for _ in range(dim)] for _ in range(dim + 2)]
        section = Polyhedron(corners, backend="field")
        points = [x for x in product(range(-3, 4), repeat=dim) if section.contains(x)]
        assert_hull_of_cylinder(random, n_lines, corners, points)


HALF = QQ(1) / 2


@pytest.mark.parametrize("n_lines", [1, 2])
@pytest.mark.parametrize(
    ("corners", "points", "rays"),
    [
        ([[r]], [[3]], [[1]]),  # a half-space
        ([[r / 3], [r / 4]], [], []),  # a slab between two layers of the lattice
        ([[r / 3], [r / 2]], [[1]], []),  # a slab around one layer
        ([[2, -1]], [[2, -1]], []),  # an affine space
        ([[2, HALF]], [], []),
        ([[-r, -r / 2], [2 * r, r]], [[-2, -1], [4, 2]], []),  # flat and rational
        ([[-1, -r], [1, r]], [[0, 0]], []),  # flat and irrational
        ([[r, HALF]], [[3, 1]], [[1, 0], [0, 1]]),  # a wedge
        ([[HALF, 0]], [[1, 0], [2, 1], [2, -1]], [[1, 1], [1, -1]]),
    ],
)
def test_slabs_wedges_and_flat_cylinders(corners, points, rays, n_lines):
    assert_hull_of_cylinder(Random(n_lines), n_lines, corners, points, rays)


def test_a_line_whose_lattice_points_lie_far_apart_is_its_own_hull():
    """No lattice point of 89 x - 144 y = 1 is near the point that stands for the line."""
    line = algpoly(eqns=[(-1, 89, -144)], base_ring=QQ)
    hull = line.integral_hull()
    [(x, y)] = hull.vertices_list()
    assert hull == line and x in ZZ and y in ZZ
    assert algpoly(eqns=[(-1, 178, -288)], base_ring=QQ).integral_hull().is_empty()
