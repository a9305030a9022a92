"""Lattice points from constraints alone, against a plain scan and against known counts."""

import math
from itertools import combinations, product
from random import Random

import numpy as np
import pytest
from lattice_cases import FIELDS, hull, random_motion, random_polytope, scan, vertices

from sage_algpoly.engine.cones.polyhedron import Polyhedron
from sage_algpoly.engine.linear.matrix import Matrix
from sage_algpoly.engine.numbers.field import RATIONALS
from sage_algpoly.engine.points import lattice_points as module
from sage_algpoly.engine.points import searches
from sage_algpoly.engine.points.lattice_points import (
    count_lattice_points,
    lattice_points,
    nth_lattice_point,
)


@pytest.fixture(params=["given coordinates", "reduced coordinates"])
def forced(request, monkeypatch):
    """No hull wins the race, in any dimension."""
    monkeypatch.setattr(searches, "FEW_DIMENSIONS", 0)
    monkeypatch.setattr(searches, "_has_vertices", lambda *_: False)
    monkeypatch.setattr(searches, "CHUNK_STEPS", 50)
    if request.param == "reduced coordinates":
        search = searches._search

        def only_reduced(constraints, frame, listing):
            found = search(constraints, frame, listing)
            return [] if np.array_equal(frame, np.eye(len(frame))) else found

        monkeypatch.setattr(searches, "_search", only_reduced)


def by_constraints(polytope):
    return Polyhedron.from_constraints(polytope.inequalities.matrix, polytope.equations.matrix)


def system(inequalities, equations=()):
    matrices = (
        np.array(rows, dtype=np.int64).reshape(-1, len(inequalities[0]))
        for rows in (inequalities, equations)
    )
    return Polyhedron.from_constraints(*(Matrix.from_integers(RATIONALS, m) for m in matrices))


def nonnegative(equations):
    return system(np.eye(len(equations[0]), dtype=int)[1:].tolist(), equations)


@pytest.mark.parametrize(
    "name, skew", [*product(FIELDS, [0]), ("quadratic", 3), ("rational", 10**25)]
)
def test_a_search_finds_what_a_plain_scan_does(forced, name, skew):
    field, random = FIELDS[name], Random(skew)
    for dim, size in (1, 9), (2, 6), (3, 3), (3, 3), (4, 2):
        polytope = random_polytope(random, field, dim, size)
        move = random_motion(random, dim, skew) if skew else list
        moved = by_constraints(hull(field, [move(vertex) for vertex in vertices(polytope)]))
        expected = sorted(map(move, scan(polytope)))
        assert lattice_points(moved).tolist() == expected
        assert count_lattice_points(moved) == len(expected)


def test_a_search_refuses_an_unbounded_polyhedron_but_not_an_empty_one(forced):
    with pytest.raises(ValueError, match="compact"):
        lattice_points(nonnegative([[-1, 2, -2, 0], [-1, 0, 0, 1]]))
    assert count_lattice_points(system([[-1, 1, -1], [0, -1, 1]])) == 0


def test_there_are_576_latin_squares_of_order_4(monkeypatch):
    cells = list(product(range(4), repeat=3))
    lines = product(combinations(range(3), 2), product(range(4), repeat=2))
    sums = [[-1, *(int((c[i], c[j]) == line) for c in cells)] for (i, j), line in lines]
    squares = lattice_points(nonnegative(sums))
    assert len(squares) == count_lattice_points(nonnegative(sums)) == 576
    assert squares.tolist() == sorted(map(list, set(map(tuple, squares.tolist()))))
    assert all((squares.reshape(-1, 4, 4, 4).sum(axis) == 1).all() for axis in (1, 2, 3))
    monkeypatch.setattr(module, "SHORT_LIST", 200)
    assert nth_lattice_point(nonnegative(sums), 333, 576).tolist() == squares[333].tolist()


@pytest.mark.parametrize("n", [10, 11])
def test_perfect_matchings_are_a_double_factorial(n):
    sums = [[-1, *(int(v in edge) for edge in combinations(range(n), 2))] for v in range(n)]
    assert count_lattice_points(nonnegative(sums)) == (n % 2 == 0) * math.prod(range(n - 1, 0, -2))


def test_a_skew_basis_hides_nothing():
    """The points of a cube in dimension 24 whose sum is at most 2, behind 200 shears."""
    dim, random = 24, Random(0)
    unit = np.eye(dim, dtype=np.int64)
    normals = np.vstack([unit, -unit, -2 * unit.sum(axis=0)])
    for i, j in (random.sample(range(dim), 2) for _ in range(200)):
        normals[:, i] += random.choice([-1, 1]) * normals[:, j]
    rows = np.column_stack([[0] * dim + [1] * dim + [25], normals])
    rows[-1, 1:] *= 5
    assert count_lattice_points(system(rows.tolist())) == 1 + dim + math.comb(dim, 2)


def test_a_hull_that_finds_no_memory_leaves_the_race_to_the_search(monkeypatch):
    def refuse(*_, **__):
        raise MemoryError

    monkeypatch.setattr("sage_algpoly.engine.cones.on_demand.Dualization", refuse)
    assert count_lattice_points(nonnegative([[-2] + [1] * 8])) == math.comb(9, 2)
