"""Lawrence's method and the descent by types, against the plain descent and published volumes."""

import math
from itertools import combinations, permutations, product

import numpy as np
import pytest
from graded_cones import matrix, random_rays

from sage_algpoly.engine.cones.polyhedron import Polyhedron
from sage_algpoly.engine.measures import face_types, lawrence
from sage_algpoly.engine.measures.volume import lattice_volume, moments, projected


def random_polytope(seed):
    """With many faces that look alike, and are so only in part."""
    random = np.random.default_rng(seed)
    if seed % 3 == 0:
        return Polyhedron.from_generators(matrix(random_rays(seed, (3, 7), 5)))
    dim = 4 + seed % 2
    corners = np.array([(1, *corner) for corner in product((0, 1), repeat=dim)])
    if seed % 3 == 1:
        corners[:, 0] += corners[:, 1:] @ random.integers(0, 2, dim)  # a projective image
    return Polyhedron.from_generators(matrix(corners[random.random(len(corners)) < 0.9]))


@pytest.mark.parametrize("seed", range(24))
def test_all_methods_agree(seed):
    polytope = random_polytope(seed)
    [volume] = moments(polytope, [(0,) * polytope.ambient_dim])
    expected = volume.polynomial[0] * math.factorial(polytope.dim)
    assert lawrence.Lawrence(*projected(polytope)).normalized_volume() == expected
    assert face_types.volume_by_types(*projected(polytope)) == expected


def test_lawrence_with_numbers_beyond_a_word(monkeypatch):
    sides = [10**20 + k for k in range(4)]
    rows = [
        [7, *(s * bit for s, bit in zip(sides, bits, strict=True))]
        for bits in product((0, 1), repeat=4)
    ]
    probes, tries = lawrence.generic_probes, []

    def unlucky(rank, random):
        vectors, mixture = probes(rank, random)
        tries.append(rank)
        return vectors * (np.arange(rank) != 1 if len(tries) < 2 else 1), mixture

    monkeypatch.setattr(lawrence, "generic_probes", unlucky)
    box = projected(Polyhedron.from_generators(matrix(np.array(rows, dtype=object))))
    assert lawrence.Lawrence(*box).normalized_volume() * 7**4 == 24 * math.prod(sides)
    assert len(tries) == 2
    assert face_types.volume_by_types(*box) is None


@pytest.mark.parametrize("denominator", [101, 2**15 + 3, 2**30 + 3])
def test_the_denominators_of_a_simplex_may_multiply_to_more_than_a_word(denominator):
    rows = [[denominator, *corner] for corner in product((1, 2), repeat=5)]
    cube = projected(Polyhedron.from_generators(matrix(rows)))
    assert face_types.volume_by_types(*cube) * denominator**5 == 120


def test_the_doubly_stochastic_matrices_of_order_5():
    """The volume is Chan and Robbins's."""
    rows = [[1, *np.eye(5, dtype=int)[list(p)].ravel()] for p in permutations(range(5))]
    assert lattice_volume(Polyhedron.from_generators(matrix(rows))) == 4_718_075


def test_linear_orders_have_the_volume_that_the_plain_descent_finds():
    rows = [
        [1, *(int(p[i] < p[j]) for i, j in combinations(range(5), 2))]
        for p in permutations(range(5))
    ]
    polytope = Polyhedron.from_generators(matrix(rows))
    [volume] = moments(polytope, [(0,) * 10])
    assert volume * math.factorial(10) == face_types.volume_by_types(*projected(polytope))


def test_the_descent_by_types_gives_up_where_faces_differ(monkeypatch):
    monkeypatch.setattr(face_types, "TRIAL", 64)
    normals = np.random.default_rng(0).integers(-2, 3, (12, 5))
    rows = np.insert(np.vstack([normals, -normals.sum(axis=0)]), 0, 3, axis=1)
    assert face_types.volume_by_types(*projected(Polyhedron.from_constraints(matrix(rows)))) is None
