"""Module generators, holes and indices of monoids that are not normal; divisors; ideals."""

import math
import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from monoid_cases import as_tuples, generated, matrix, points_without_summand, seeds, small_rays

from sage_algpoly.engine.linear.lattices import Lattice
from sage_algpoly.engine.monoids import ideals
from sage_algpoly.engine.monoids.divisors import class_group, generator_of_interior
from sage_algpoly.engine.monoids.hilbert_bases import hilbert_basis
from sage_algpoly.engine.monoids.submonoids import generators_over, hole, unit_group_index


def test_module_generators_are_the_points_without_a_generator_as_a_summand():
    for seed in seeds(40):
        generators = np.array(small_rays(seed))
        cone = generated(generators)
        if seed % 3 == 0:
            cone = replace(cone, sublattice=Lattice.generated_by(generators))
        expected = points_without_summand(cone, generators)
        assert as_tuples(generators_over(cone, generators)) == expected, seed
        found = hole(cone, generators)
        assert len(expected) == 1 if found is None else tuple(found) in expected and found.any()
        cone = replace(cone, level=matrix(np.eye(1, cone.ambient_dim, dtype=int)))
        expected = points_without_summand(cone, generators)
        assert as_tuples(generators_over(cone, generators)) == expected, seed


def test_a_basis_has_no_hole_and_lacks_none_of_its_elements():
    for seed in seeds(30):
        cone = generated(small_rays(seed))
        basis = hilbert_basis(cone)
        assert hole(cone, basis) is None
        if len(basis):
            k = seed % len(basis)
            found = hole(cone, np.delete(basis, k, axis=0))
            assert (cone.supports.matrix.flat() @ (found - basis[k]) >= 0).all()


def test_the_search_for_a_hole_stops_at_the_first():
    rays = np.array([(1, 0, 0, 0), (1, 1, 0, 0), (1, 0, 1, 0), (1, 1, 1, 10**15)])
    level, x, y, z = hole(generated(rays), rays)
    assert (level, x, y) == (2, 1, 1)
    assert 0 < z < 10**15


def test_units_that_the_generators_miss_are_holes():
    generators = np.array([(6, 0, 0), (-4, 0, 0), (1, 1, 0), (0, 0, 1)])
    cone = generated(generators)
    assert unit_group_index(cone, generators) == 2
    assert hole(cone, generators).tolist() == [1, 0, 0]
    own = replace(cone, sublattice=Lattice.generated_by(generators))
    assert unit_group_index(own, generators) == 1
    assert hole(own, generators) is None


@pytest.mark.parametrize("basis", [[(1, 2), (0, 5)], [(1, 1), (0, 2)], [(3, 0), (0, 1)]])
def test_the_units_of_a_whole_plane_have_their_index_in_a_sublattice(basis):
    basis = np.array(basis)
    generators = 3 * np.vstack([basis, -basis])
    cone = replace(generated(generators), sublattice=Lattice.generated_by(basis))
    assert unit_group_index(cone, generators) == 9


def test_class_groups_and_interior_generators_are_those_of_normaliz():
    normaliz = pytest.importorskip("PyNormaliz_cpp")
    for seed in seeds(60):
        if not np.any(rays := small_rays(seed)):
            continue
        cone, theirs = generated(rays), normaliz.NmzCone(cone=rays)
        rank, *factors = normaliz.NmzResult(theirs, "ClassGroup")
        ours = class_group(cone)
        assert (ours[0], math.prod(ours[1])) == (rank, math.prod(factors)), seed
        assert all(b % a == 0 for a, b in zip(ours[1], ours[1][1:], strict=False))
        point = generator_of_interior(cone)
        assert (point is not None) == normaliz.NmzResult(theirs, "IsGorenstein"), seed
        if point is not None:
            assert point.tolist() == normaliz.NmzResult(theirs, "GeneratorOfInterior")


def test_pure_powers_have_the_closure_above_their_hyperplane_and_their_product_as_multiplicity():
    for seed in seeds(10):
        rng = random.Random(seed)
        powers = [rng.randint(1, 7) for _ in range(rng.randint(1, 4))]
        whole = math.prod(powers)
        inside = {
            point
            for point in product(*(range(n + 1) for n in powers))
            if sum(x * whole // n for x, n in zip(point, powers, strict=True)) >= whole
        }
        units = np.eye(len(powers), dtype=int)
        least = [x for x in sorted(inside) if inside.isdisjoint(as_tuples(np.array(x) - units))]
        assert as_tuples(ideals.integral_closure(np.diag(powers))) == least
        assert ideals.is_primary(np.diag(powers))
        assert ideals.multiplicity(np.diag(powers)) == whole == ideals.multiplicity(np.array(least))


def test_an_ideal_is_primary_if_it_holds_a_power_of_each_variable():
    assert not ideals.is_primary(np.array([(3, 0), (1, 1)]))
    assert ideals.is_primary(np.array([(3, 0), (1, 1), (0, 4)]))
    assert ideals.multiplicity(np.array([(3, 0), (1, 1), (0, 4)])) == 3 + 4
    assert not ideals.is_primary(np.array([(0, 0), (1, 0), (0, 1)]))
    assert not ideals.is_primary(np.zeros((1, 0), dtype=int))
    assert ideals.multiplicity(np.zeros((0, 0), dtype=int)) == 1
