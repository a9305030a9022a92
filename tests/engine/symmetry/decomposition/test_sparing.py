"""Spared facets never hide others, whichever are known."""

import numpy as np
import pytest

from sage_algpoly.engine.cones.cone import Cone
from sage_algpoly.engine.linear.matrix import Matrix
from sage_algpoly.engine.numbers.field import RATIONALS
from sage_algpoly.engine.symmetry.decomposition.sparing import spared


@pytest.mark.parametrize("seed", range(20))
def test_every_facet_is_reached_from_any_that_is_not_spared(seed):
    rng = np.random.default_rng(seed)
    points = rng.integers(2 + seed % 3, size=(11, 3 + seed % 4))
    points[:, 0] = 1
    cone = Cone.from_generators(Matrix.from_integers(RATIONALS, points))
    facets = cone.incidence.mask()
    common = facets[:, None] & facets[None]
    holders = (common[:, :, None] <= facets).all(axis=3).sum(axis=2)
    is_ridge, rays = holders == 2, np.arange(facets.shape[1])
    for start in range(len(facets)):
        gains = is_ridge[start] + rng.random(len(facets)) / 1000  # it tries to wall this one in
        blocked = spared(facets, gains, lambda k: 1, rays, cone.dim)
        done = (np.arange(len(facets)) == start) & ~blocked
        for _ in facets:
            done |= is_ridge[done].any(axis=0) & ~blocked
        assert blocked[start] or (done | is_ridge[done].any(axis=0)).all()
