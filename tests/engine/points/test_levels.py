"""The points of level 1 in a cone with any lattice, against a search through a box."""

import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from sage_algpoly.engine.cones.cone import Cone
from sage_algpoly.engine.linear.forms import cleared
from sage_algpoly.engine.linear.lattices import Lattice
from sage_algpoly.engine.linear.matrix import Matrix
from sage_algpoly.engine.numbers.field import RATIONALS
from sage_algpoly.engine.points.levels import Level

BOX = np.array(list(product(range(-6, 7), repeat=3)))


def matrix(rows):
    return Matrix.from_integers(RATIONALS, np.array(rows))


def primitive_rays(cone):
    return sorted(cleared(cone.rays.matrix.primitive()).tolist())


@pytest.mark.parametrize("seed", range(40))
def test_points_and_integer_hulls_in_sublattices_of_any_rank(seed):
    rng = random.Random(seed)

    def drawn(count):
        return np.array([[rng.randint(-2, 2) for _ in range(3)] for _ in range(count)])

    level = np.array(rng.choice([(0, 0, 1), (1, 0, 1), (0, 1, -1)]))
    sides = np.vstack([np.eye(2, 3, dtype=int), -np.eye(2, 3, dtype=int)]) + 4 * level
    forms = np.vstack([sides, drawn(2) + level])
    lattice = Lattice.generated_by(drawn(rng.choice([1, 2, 3, 3, 4])))
    cone = replace(Cone.from_constraints(matrix(forms), level=matrix([level])), sublattice=lattice)
    inside = (BOX @ level == 1) & (BOX @ forms.T >= 0).all(axis=1) & lattice.holds(BOX)
    expected, found = BOX[inside].tolist(), Level(cone)
    assert sorted(cleared(found.points()).tolist()) == expected
    point, hull = found.some_point(), found.integer_hull()
    if expected:
        assert cleared(point)[0].tolist() in expected
        assert primitive_rays(hull) == primitive_rays(Cone.from_generators(matrix(expected)))
        assert (cleared(hull.supports.matrix) @ BOX[inside].T >= 0).all()
    else:
        assert point is None and not hull.rays
