"""Seeded cones with lattices and levels, and their monoids by the definitions."""

import os
import random
from dataclasses import replace
from itertools import product

import numpy as np

from sage_algpoly.engine.cones.cone import Cone
from sage_algpoly.engine.linear.lattices import Lattice
from sage_algpoly.engine.linear.matrix import Matrix
from sage_algpoly.engine.numbers import integers
from sage_algpoly.engine.numbers.field import RATIONALS


def seeds(quick):
    """``ALGPOLY_SEEDS=0:5000`` asks for a long run."""
    return range(*map(int, os.environ.get("ALGPOLY_SEEDS", f"0:{quick}").split(":")))


def matrix(rows):
    return Matrix.from_integers(RATIONALS, integers.array(rows))


def generated(rays, level=None):
    return Cone.from_generators(matrix(rays), level=level and matrix([level]))


def as_tuples(rows):
    return list(map(tuple, rows.tolist()))


def small_rays(seed):
    """Rays of a pointed cone of any dimension, in up to 4 coordinates. None has a negative first
    coordinate, which can serve as a level."""
    rng = random.Random(seed)
    size = rng.choice([1, 2, 3, 3, 3, 4, 4])
    reach = {1: 5, 2: 9, 3: 4, 4: 2}[size]
    rays = [
        [rng.randint(0, reach), *(rng.randint(-reach, reach) for _ in range(size - 1))]
        for _ in range(rng.randint(1, size + 4))
    ]
    return [max(ray, [-x for x in ray]) for ray in rays]  # lexicographically positive


def with_some_lattice(cone, seed):
    rng = random.Random(seed)
    if rng.random() < 0.6:
        return cone
    form = [[rng.randint(0, 2) for _ in range(cone.ambient_dim)]]
    lattice = Lattice.from_congruences(np.array(form), np.array([rng.choice([0, 2, 2])]))
    return replace(cone, sublattice=lattice)


def points_near(cone, generators):
    """The lattice points of a pointed cone that can be in a parallelepiped of these generators,
    with their values under the supports, by ascending sum of the values."""
    size = cone.ambient_dim
    ordered = np.sort(np.reshape(generators, (-1, size)), axis=0)
    low, high = np.minimum(ordered[:size], 0).sum(0), np.maximum(ordered[-size:], 0).sum(0)
    points = np.indices(high - low + 1).reshape(size, -1).T + low
    supports, equations = cone.supports.matrix.flat(), cone.equations.matrix.flat()
    points = points[(points @ supports.T >= 0).all(1) & (points @ equations.T == 0).all(1)]
    points = points[cone.lattice.holds(points)]
    points = points[np.argsort((points @ supports.T).sum(1))]
    return points, points @ supports.T


def irreducible_points(cone):
    """Each is the least point that is left once the sums with the earlier ones are taken away."""
    rays = cone.rays.matrix.primitive().flat()
    if cone.lattice.rank < cone.ambient_dim:
        normals = cone.lattice.saturation().basis
        inequalities, equations = cone.supports.matrix.flat(), cone.equations.matrix.flat()
        part = Cone.from_constraints(
            matrix(inequalities @ normals.T), matrix(equations @ normals.T)
        )
        rays = part.rays.matrix.primitive().flat() @ normals
    points, values = points_near(cone, rays * np.where(cone.lattice.holds(rays), 1, 2)[:, None])
    points, values, basis = points[1:], values[1:], []
    while len(points):
        basis.append(tuple(points[0].tolist()))
        left = (values < values[0]).any(axis=1)
        points, values = points[left], values[left]
    return sorted(basis)


def points_without_summand(cone, generators):
    points, values = points_near(cone, 2 * np.array(generators))
    for generator in filter(any, generators):
        if cone.level is None or not generator[0]:
            left = (values < cone.supports.matrix.flat() @ generator).any(axis=1)
            points, values = points[left], values[left]
    return sorted(as_tuples(points if cone.level is None else points[points[:, 0] == 1]))


def contingency_tables(*shape):
    """The margins of each cell of a table of three dimensions."""
    margins = [
        (axes, cell)
        for axes in ((0, 1), (0, 2), (1, 2))
        for cell in product(*(range(shape[k]) for k in axes))
    ]
    return [
        [int((cell[i], cell[j]) == own) for (i, j), own in margins]
        for cell in product(*map(range, shape))
    ]
