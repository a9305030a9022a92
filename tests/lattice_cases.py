"""Small polytopes over several fields, and a plain scan for their lattice points."""

import math
from itertools import product

from flint import fmpq, fmpq_poly

from sage_algpoly.engine.cones.polyhedron import Polyhedron
from sage_algpoly.engine.linear.matrix import Matrix
from sage_algpoly.engine.numbers.field import RATIONALS, Field

SQRT2 = Field(fmpq_poly([-2, 0, 1]), 1)
FIELDS = {
    "rational": RATIONALS,
    "quadratic": SQRT2,
    "not monic": Field(fmpq_poly([-3, 0, 2]), 0),
    "quintic": Field(fmpq_poly([-1, -1, 0, 0, 0, 1]), 0),
}


def hull(field, points, rays=(), lines=()):
    columns = len(points[0]) + 1
    generators = [[1, *point] for point in points] + [[0, *ray] for ray in rays]
    return Polyhedron.from_generators(
        Matrix.from_rows(field, generators, columns),
        Matrix.from_rows(field, [[0, *line] for line in lines], columns),
    )


def solutions(field, inequalities, equations=()):
    columns = len(inequalities[0])
    return Polyhedron.from_constraints(
        Matrix.from_rows(field, inequalities, columns), Matrix.from_rows(field, equations, columns)
    )


def box(lows, highs):
    """The inequalities of a box."""
    units = [[int(i == j) for j in range(len(lows))] for i in range(len(lows))]
    below = [[-low, *unit] for low, unit in zip(lows, units, strict=True)]
    return below + [[high, *(-e for e in unit)] for high, unit in zip(highs, units, strict=True)]


def vertices(polyhedron):
    return sorted(row[1:] for row in polyhedron.vertices.rows())


def dot(a, b):
    return sum(x * y for x, y in zip(a, b, strict=True))


def contains(polyhedron, points):
    """Those of the points that satisfy the constraints."""
    inequalities = polyhedron.inequalities.matrix.rows()
    equations = polyhedron.equations.matrix.rows()
    return [
        list(point)
        for point in points
        if not any(dot(row, (1, *point)) for row in equations)
        and all(dot(row, (1, *point)).sign() >= 0 for row in inequalities)
    ]


def scan(polytope):
    """The lattice points in lexicographic order, by a test of each one in the bounding box."""
    if not polytope.n_vertices:
        return []
    axes = zip(*vertices(polytope), strict=True)
    ranges = [range(math.ceil(min(axis)), math.floor(max(axis)) + 1) for axis in axes]
    return contains(polytope, product(*ranges))


def random_polytope(random, field, dim, size):
    """Perhaps flat; with integral vertices, others, and some that miss the lattice by a hair."""

    def point():
        whole = [random.randint(-size, size) for _ in range(dim)]
        scale = random.choice([0, 0, fmpq(1, 3), fmpq(1, 3), fmpq(1, 10**40)])
        return [
            x + field.element([random.randint(-1, 1) for _ in range(field.degree)]) * scale
            for x in whole
        ]

    return hull(field, [point() for _ in range(random.randint(max(dim - 1, 1), dim + 4))])


def random_motion(random, dim, size):
    """An affine map that permutes the lattice, with entries of about this size and more."""
    shears = [
        (*random.sample(range(dim), 2), random.randint(-size, size))
        for _ in range(2 * dim if dim > 1 else 0)
    ]
    shift = [random.randint(-size, size) for _ in range(dim)]

    def move(point):
        point = list(point)
        for i, j, factor in shears:
            point[i] = point[i] + factor * point[j]
        return [x + t for x, t in zip(point, shift, strict=True)]

    return move
