"""Seeded random graded cones, and their series by looking at every point of a box."""

import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
from flint import fmpq, fmpq_mpoly_ctx

from sage_algpoly.engine.cones.cone import Cone
from sage_algpoly.engine.cones.standard_form import standard_form
from sage_algpoly.engine.numbers import integers
from sage_algpoly.engine.series.graded import GradedCone, rational_rows


def matrix(rows):
    return rational_rows(integers.array(np.asarray(rows).tolist()))


def graded(rays, grading=None, **others):
    """By default, by the first coordinate."""
    grading = np.eye(len(rays[0]), dtype=int)[0] if grading is None else grading
    return replace(Cone.from_generators(matrix(rays)), grading=matrix([grading]), **others)


def random_rays(seed, sizes=(2, 5), largest_height=3):
    """The first coordinates are positive. The cone need not have full dimension."""
    random = np.random.default_rng(seed)
    size = random.integers(*sizes)
    count = random.integers(max(size - 1, 1), size + 5)
    rays = random.integers(-2, 3, (count, size))
    rays[:, 0] = random.integers(1, random.integers(1, largest_height + 1) + 1, count)
    return rays


def random_weight(seed, size):
    random = np.random.default_rng(seed)
    ring = fmpq_mpoly_ctx.get(("x", size))
    terms = {
        tuple(np.bincount(random.integers(size, size=degree), minlength=size).tolist()): fmpq(
            int(random.choice([-3, -1, 2, 5])), int(random.integers(1, 4))
        )
        for degree in random.integers(0, 4, 3)
    }
    return ring.from_dict(terms)


def by_degree(cone):
    form = standard_form(cone)
    return form, GradedCone.by_degree(form)


def points_in(cone, ranges):
    """The points of the cone and of its lattice in a box."""
    points = np.array(list(product(*ranges)))
    inside = (points @ cone.supports.matrix.flat().T >= 0).all(axis=1)
    inside &= (points @ cone.equations.matrix.flat().T == 0).all(axis=1)
    return points[inside][cone.lattice.holds(points[inside])]


def points_up_to(cone, height):
    """Those whose first coordinate is at most this."""
    ends = [[Fraction(x * height, ray[0]) for x in ray] for ray in cone.rays.matrix.flat().tolist()]
    box = [
        range(math.ceil(min(0, *x)), math.floor(max(0, *x)) + 1) for x in zip(*ends, strict=True)
    ]
    return points_in(cone, box)


def tally(points, degrees, weight=None):
    total = Counter()
    for point, degree in zip(points.tolist(), degrees.tolist(), strict=True):
        total[degree] += 1 if weight is None else weight(*point)
    return {degree: value for degree, value in total.items() if value}


def terms_up_to(series, degree):
    values = series.expansion(max(degree + 1 - series.shift, 0))
    return {series.shift + k: value for k, value in enumerate(values) if value}
