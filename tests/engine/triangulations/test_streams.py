"""Streams of simplices, their inverses, and unimodular triangulations."""

import math
from collections import Counter
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
from flint import fmpz_mat
from graded_cones import graded, random_rays

from sage_algpoly.engine.cones.standard_form import standard_form
from sage_algpoly.engine.numbers import integers
from sage_algpoly.engine.series.multiplicities import multiplicity
from sage_algpoly.engine.triangulations import inverses, streams
from sage_algpoly.engine.triangulations.triangulation import pulling_from_facets
from sage_algpoly.engine.triangulations.unimodular import unimodular_triangulation


def cube(dim):
    return graded([(1, *corner) for corner in product((0, 1), repeat=dim)])


@pytest.mark.parametrize("cone", [cube(7), *(graded(random_rays(s, (2, 8))) for s in range(10))])
def test_the_stream_is_the_pulling_triangulation(cone, monkeypatch):
    monkeypatch.setattr(streams, "ENTRIES_AT_ONCE", 50)
    streamed = np.sort(np.concatenate(list(streams.pulled(cone.incidence, cone.dim))))
    stored = pulling_from_facets(cone.incidence, cone.dim)
    assert sorted(streamed.tolist()) == sorted(stored.tolist())


def test_a_cube_has_the_simplices_of_all_orders_and_a_sample_tells_so():
    """Its faces have from more rays than a word has bits to fewer."""
    facets = cube(8).incidence
    assert sum(map(len, streams.pulled(facets, 9))) == math.factorial(8)
    assert streams.sampled(facets, 9, 5).weights.sum() == pytest.approx(math.factorial(8))


@pytest.mark.parametrize("bits", [2, 9, 14, 29, 33, 70])
def test_inverses_are_exact_on_both_sides_of_a_word(bits, monkeypatch):
    monkeypatch.setattr(inverses, "POINTS_AT_ONCE", 200)
    random = np.random.default_rng(bits)
    rows = random.integers(-4, 5, (9, 4)).astype(object)
    rows[::3] = rows[::3] * (1 << bits - 2) + random.integers(-1, 2, (3, 4))
    rows, probes = integers.array(rows), random.integers(-99, 99, (2, 4))
    sets = [s for s in combinations(range(9), 4) if fmpz_mat(rows[list(s)].tolist()).det()]
    found = inverses.inverted(rows, np.array(sets, dtype=np.int32), probes)
    for s, simplex in enumerate(sets):
        square, own = rows[list(simplex)].astype(object), slice(*found.ranges[s])
        size = abs(int(fmpz_mat(square.tolist()).det()))
        assert found.determinants[s] == size == math.prod(found.orders[own].tolist())
        assert (
            np.dot(found.coordinates[s].astype(object), square) == size * probes.astype(object)
        ).all()
        points = next(found.parallelepiped(s)).astype(object)
        assert not (np.dot(points, square) % size).any()
        assert len(set(map(tuple, points.tolist()))) == min(size, 200)


@pytest.mark.parametrize("seed", range(15))
def test_unimodular_simplices_fill_the_cone_face_to_face(seed):
    cone = graded(random_rays(seed))
    generators, simplices = unimodular_triangulation(cone)
    form = standard_form(cone)
    own = form.cone.rays.matrix.flat()
    assert (generators[: len(own)] == form.lifted(own)).all()
    points = (graded(generators).given_generators.one_sided @ form.projection).reduced().flat()
    assert all(abs(fmpz_mat(points[simplex].tolist()).det()) == 1 for simplex in simplices)
    volume = sum(Fraction(1, math.prod(generators[s, 0].tolist())) for s in simplices)
    expected = multiplicity(cone) / math.gcd(*form.lift[:, 0].tolist())
    assert volume == Fraction(int(expected.p), int(expected.q))
    on_facets = points @ form.cone.supports.matrix.flat().T == 0
    ridges = Counter(r for s in simplices.tolist() for r in combinations(s, len(s) - 1))
    for ridge, count in ridges.items():
        assert count == (1 if on_facets[list(ridge)].all(axis=0).any() else 2)
