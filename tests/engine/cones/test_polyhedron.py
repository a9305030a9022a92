"""Polyhedra keep their conventions, also in the corner cases."""

import random

import oracle
import pytest

from sage_algpoly.engine.cones.polyhedron import Polyhedron
from sage_algpoly.engine.numbers.field import RATIONALS


def rational(rows, size=None):
    return oracle.matrix(RATIONALS, rows, size)


def counts(p):
    return p.dim, p.n_vertices, p.n_rays, len(p.lines), len(p.inequalities), len(p.equations)


@pytest.mark.parametrize(
    ("inequalities", "equations", "size", "expected"),
    [
        ([], [], 1, (0, 1, 0, 0, 0, 0)),
        ([[-1]], [], 1, (-1, 0, 0, 0, 0, 1)),
        ([], [], 3, (2, 1, 0, 2, 0, 0)),
        ([], [[1, 0, 0]], 3, (-1, 0, 0, 0, 0, 1)),
        ([[0, 1, 0]], [[1, 0, 0]], 3, (-1, 0, 0, 0, 0, 1)),
        ([[-1, 1, 0], [0, -1, 0], [0, 0, 1]], [], 3, (-1, 0, 0, 0, 0, 1)),
        ([[-1, 1, 0], [1, -1, 0], [5, 0, 0]], [], 3, (1, 1, 0, 1, 0, 1)),
        ([[0, 1, 0], [0, 0, 1], [0, -1, -1]], [], 3, (0, 1, 0, 0, 0, 2)),
        ([[0, 1, 0], [1, -1, 0], [0, 0, 1]], [], 3, (2, 2, 1, 0, 3, 0)),
        ([[0, 1, 0], [0, 2, 0]], [], 3, (2, 1, 1, 1, 1, 0)),
        ([[0, 1]], [[-1, 1]], 2, (0, 1, 0, 0, 0, 1)),
    ],
)
def test_small_systems_have_the_right_shape(inequalities, equations, size, expected):
    polyhedron = Polyhedron.from_constraints(
        rational(inequalities, size), rational(equations, size)
    )
    assert counts(polyhedron) == expected
    again = Polyhedron.from_generators(polyhedron.generators.matrix, polyhedron.lines.matrix)
    assert counts(again) == expected


def test_vertices_keep_their_order_and_come_before_the_rays():
    rows = [[0, 0, 3], [2, 2, 0], [1, 0, 5], [1, 0, 0], [1, 1, 0]]
    polyhedron = Polyhedron.from_generators(rational(rows))
    assert polyhedron.generators.matrix.rows() == [[1, 1, 0], [1, 0, 0], [0, 0, 1]]
    assert polyhedron.generators.origins.tolist() == [1, 3, 0]


def check(polyhedron):
    generators, inequalities = polyhedron.generators.matrix, polyhedron.inequalities.matrix
    rows = generators.rows()
    assert [row[0] for row in rows] == [1] * polyhedron.n_vertices + [0] * polyhedron.n_rays
    incidence = [sorted(oracle.zero_set(row, rows)) for row in inequalities.rows()]
    assert list(polyhedron.incidence) == incidence
    assert all(members[0] < polyhedron.n_vertices for members in incidence)
    for row in inequalities.rows():
        assert (row[0] or [x for x in row if x][-1]).is_rational()
        assert all(c.q == 1 for x in row for c in x.coefficients())
    parts = generators, polyhedron.lines.matrix, inequalities, polyhedron.equations.matrix
    assert list(Polyhedron.from_both(*parts).incidence) == incidence


@pytest.mark.parametrize("seed", range(8))
def test_both_directions_agree_and_are_normed(seed):
    rng = random.Random(seed)
    for _ in range(12):
        field, dim = oracle.random_field(rng), rng.randint(0, 4)
        rows = oracle.degenerate_rows(rng, field, rng.randint(1, 9), dim)
        generators = oracle.matrix(field, [[int(rng.random() < 0.8), *row] for row in rows])
        lines = [
            [0, *row] for row in oracle.degenerate_rows(rng, field, rng.randint(0, 3) // 3, dim)
        ]
        hull = Polyhedron.from_generators(generators, oracle.matrix(field, lines, dim + 1))
        section = Polyhedron.from_constraints(hull.inequalities.matrix, hull.equations.matrix)
        assert counts(section) == counts(hull)
        assert section.inequalities.matrix == hull.inequalities.matrix
        check(hull)
        check(section)


@pytest.mark.parametrize("degree", [9, 64])
def test_a_triangle_in_a_high_degree_has_its_three_sides(degree):
    field = oracle.field(-2, *[0] * (degree - 1), 1)
    x = oracle.random_number(random.Random(degree), field, 2**40)
    triangle = Polyhedron.from_generators(oracle.matrix(field, [[1, 0, 0], [1, x, 0], [1, 0, 1]]))
    assert sorted(triangle.incidence) == [[0, 1], [0, 2], [1, 2]]
    signs = (triangle.inequalities.matrix @ triangle.vertices.transposed()).signs()
    assert signs.tolist() == (~triangle.incidence.mask()).astype(int).tolist()
