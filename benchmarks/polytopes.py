"""Polytopes as a user of Sage meets them: lists of points with Sage's numbers in them."""

import random
from functools import cache
from itertools import product

from sage.all import AA, QQ, ZZ, NumberField, QuadraticField, RealIntervalField, polygen, polytopes

import sage_algpoly

from .cones import ARITHMETICS


def number_field(coefficients):
    """The field of the polynomial's largest real root."""
    polynomial = polygen(QQ).parent()(coefficients)
    root = max(polynomial.roots(AA, multiplicities=False))
    return NumberField(polynomial, "a", embedding=root.interval(RealIntervalField(200)).center())


def triangle():
    root = QuadraticField(3).gen()
    return [[0 * root, 0 * root], [2 + 0 * root, 0 * root], [1 + 0 * root, root]]


def integer_triangle():
    return [[ZZ(x), ZZ(y)] for x, y in [(0, 0), (2, 0), (1, 3)]]


def quadrilateral():
    field = QuadraticField(5)
    root = field.gen()
    return [[field(x), field(y)] for x, y in [(0, 0), (root, 0), (1, 3), (root, root + 1)]]


def nearly_degenerate(count, dim):
    rng = random.Random(count)

    def coordinate():
        return rng.randint(-1, 1) + QQ(rng.randint(-2, 2) * (rng.random() < 0.1)) / 10**40

    return [[coordinate() for _ in range(dim)] for _ in range(count)]


def _over_root_of_5(polytope, edge):
    field = QuadraticField(5)
    convert = cache(lambda x: edge * field(AA(x)))
    return [list(map(convert, vertex)) for vertex in polytope.vertices_list()]


def regular(schlaefli_symbol, edge=1):
    return _over_root_of_5(sage_algpoly.regular_polytope(schlaefli_symbol), edge)


def omnitruncated():
    return _over_root_of_5(sage_algpoly.wythoff(["H", 4], [1, 1, 1, 1]), edge=2)


def heptagons(factors):
    """A product of affinely regular heptagons."""
    trace = number_field([-1, -2, 1, 1]).gen()
    corners = [(trace**0, 0 * trace), (0 * trace, trace**0)]
    while len(corners) < 7:
        corners.append(tuple(trace * b - a for a, b in zip(*corners[-2:], strict=True)))
    return [[x for corner in point for x in corner] for point in product(corners, repeat=factors)]


def cyclic(dim, count):
    root = number_field([-2, 0, 0, 1]).gen()
    return [[(k + root ** (k % 3) / 2) ** e for e in range(1, dim + 1)] for k in range(count)]


def random_points(arithmetic, count, dim, height=9):
    field, rng = number_field(ARITHMETICS[arithmetic].polynomial), random.Random(count)
    return [
        [field([rng.randint(-height, height) for _ in range(field.degree())]) for _ in range(dim)]
        for _ in range(count)
    ]


def paraboloid(count):
    return [[x, y, x * x + y * y] for x, y in random_points("sc2", count, 2, height=1000)]


def as_sage_makes_them(name, *arguments):
    """The points that a constructor in ``polytopes`` hands to its backend, untouched.

    They lie in ``AA`` as unevaluated expressions, so finding their field is part of the work.
    """
    from sage.geometry.polyhedron import library

    class Caught(Exception):
        pass

    def catch(vertices, *others, **keywords):
        raise Caught([list(vertex) for vertex in vertices])

    original, library.Polyhedron = library.Polyhedron, catch
    try:
        getattr(polytopes, name)(*arguments, exact=True)
    except Caught as caught:
        return caught.args[0]
    finally:
        library.Polyhedron = original
