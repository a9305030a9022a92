"""The search through the faces, against the closure of the facets under intersection."""

import random
from itertools import pairwise, product
from math import comb, factorial, prod

import numpy as np
import pytest

from sage_algpoly.engine.cones.polyhedron import Polyhedron
from sage_algpoly.engine.faces import face_lattice
from sage_algpoly.engine.faces.face_lattice import FaceLattice
from sage_algpoly.engine.linear.incidence import Incidence
from sage_algpoly.engine.linear.matrix import Matrix
from sage_algpoly.engine.numbers.field import RATIONALS
from sage_algpoly.engine.runtime.options import options


def lattice_of(points, rays=()):
    rows = np.array([*([1, *point] for point in points), *([0, *ray] for ray in rays)])
    P = Polyhedron.from_generators(Matrix.from_integers(RATIONALS, rows))
    return FaceLattice(P.incidence, P.dim + 1 - len(P.lines), P.n_vertices)


def degenerate(seed):
    rng = random.Random(seed)
    dim = rng.randint(2, 6)

    def rows(count):
        return [[rng.randint(-1, 1) for _ in range(dim)] for _ in range(count)]

    return lattice_of(rows(rng.choice([1, 4, 9, 13])), rows(rng.choice([0, 0, 2, 5])))


def all_faces(lattice):
    """For each rank from 1 on, the set of its faces. A face's facets are its largest meets."""
    facets = [frozenset(facet) for facet in lattice.facets]
    levels = [{frozenset(range(lattice.facets.universe))}]
    while len(levels) < lattice.rank:
        meets = {face & facet for face in levels[0] for facet in facets if not face <= facet}
        meets = {meet for meet in meets if meet and min(meet) < lattice.n_vertices}
        levels.insert(0, {meet for meet in meets if not any(meet < other for other in meets)})
    return levels


@pytest.mark.parametrize("seed", range(40))
def test_each_face_is_found_once_from_either_side_wherever_the_search_pauses(seed, monkeypatch):
    monkeypatch.setattr(face_lattice, "WORK_AT_ONCE", 1 + seed**2)
    monkeypatch.setattr(options, "_threads", 1 + seed % 3)
    lattice = degenerate(seed)
    levels, facets = all_faces(lattice), [set(facet) for facet in lattice.facets]
    for dual in (False, True):
        assert lattice.counts(dual) == [len(level) for level in levels]
        for rank, level in enumerate(levels[:-1], 1):
            found = [f for batch in lattice.of_rank(rank, dual) for f in zip(*batch, strict=True)]
            assert sorted(face for face, _ in found) == sorted(map(sorted, level))
            for face, holders in found:
                assert holders == [k for k, facet in enumerate(facets) if facet.issuperset(face)]


@pytest.mark.parametrize("dual", [False, True])
def test_the_faces_of_a_pyramid_over_a_cube_with_several_words_of_vertices(dual):
    lattice = lattice_of([*((*v, 0) for v in product((0, 1), repeat=8)), [0] * 8 + [1]])
    cube = [1, *(comb(8, k) << 8 - k for k in range(9))]
    assert lattice.counts(dual) == [*map(sum, pairwise(cube)), 1]


@pytest.mark.parametrize("dual", [False, True])
def test_a_facet_at_infinity_may_be_given_and_is_no_face(dual):
    quadrant = FaceLattice(Incidence.from_sets([(0, 1), (1, 2), (0, 2)], 3), 3, n_vertices=1)
    assert quadrant.counts(dual) == [1, 2, 1]
    assert sorted(quadrant.level(2, dual).facets) == [[0], [2]]


def test_an_antiprism_with_a_hundred_thousand_facets_needs_no_bit_for_each_pair():
    n = 100_000
    sides = [(k, (k + 1) % n, (k + 2) % n) for k in range(n)]
    antiprism = Incidence.from_sets([range(0, n, 2), range(1, n, 2), *sides], n)
    assert FaceLattice(antiprism, 4).counts(dual=False) == [n, 2 * n, n + 2, 1]


def test_the_flags_of_a_simplex_are_counted_by_multinomial_coefficients():
    lattice = lattice_of(np.eye(7, dtype=int))
    flags = lattice.flag_counts([lattice.level(rank, False) for rank in range(1, 7)])
    assert len(flags) == 2**6 - 1
    for ranks, count in flags.items():
        assert count == factorial(7) // prod(map(factorial, np.diff([0, *ranks, 7])))
