"""A Stanley decomposition holds each lattice point once."""

from itertools import islice

import numpy as np
import pytest
from graded_cones import graded, matrix, points_up_to, random_rays

from sage_algpoly.engine.cones.standard_form import standard_form
from sage_algpoly.engine.linear.lattices import Lattice
from sage_algpoly.engine.series.exclusion import inclusion_exclusion
from sage_algpoly.engine.series.stanley import stanley_decomposition, translates


@pytest.mark.parametrize("seed", range(20))
def test_each_point_lies_in_one_translate(seed):
    rays = random_rays(seed)
    even = Lattice.from_congruences(np.ones((seed % 2, rays.shape[1]), int), np.full(seed % 2, 2))
    cone = graded(rays, sublattice=even)
    form, found = standard_form(cone), []
    generators = form.lifted(form.cone.rays.matrix.flat())
    for simplex, points in translates(form):
        for ray in generators[simplex]:
            points = np.concatenate([points + k * ray for k in range(5)])
            points = points[points[:, 0] <= 4]
        found += points.tolist()
    assert sorted(found) == points_up_to(cone, 4).tolist()
    assert all(len(part.offsets) == part.determinant for part in stanley_decomposition(cone))


def test_a_huge_parallelepiped_is_streamed():
    form = standard_form(graded([(1, 0), (1, 10**30)]))
    [(_, first), (_, second)] = islice(translates(form), 2)
    points = set(map(tuple, np.concatenate([first, second]).tolist()))
    assert len(points) == len(first) + len(second)
    assert all(x == 1 and 0 < y < 10**30 for x, y in points - {(0, 0)})


def test_two_excluded_facets_give_their_common_ray_back():
    faces = inclusion_exclusion(graded(np.eye(3, dtype=int)), matrix([(1, 0, 0), (0, 1, 0)]))
    assert faces == [([0, 2], -1), ([1, 2], -1), ([2], 1)]
