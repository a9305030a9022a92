"""Seeded random polyhedra of every shape, and slow, obvious ways to check what is made of them.

The checks run in one real number field, and use only hulls, vertex enumeration and membership.
Other tests hold those against independent programs.
"""

import random
from functools import cache

from base_rings import algpoly
from sage.all import (
    AA,
    QQ,
    ZZ,
    ComplexField,
    CyclotomicField,
    NumberField,
    QQbar,
    QuadraticField,
    UniversalCyclotomicField,
    parent,
    pari,
    polygen,
    sqrt,
    vector,
)

x = polygen(QQ)
FIELD = NumberField(x**4 - 10 * x**2 + 1, "t", embedding=AA(2).sqrt() + AA(3).sqrt())
ROOT_2 = (FIELD.gen() ** 3 - 9 * FIELD.gen()) / 2
ROOT_3 = FIELD.gen() - ROOT_2


def _cosine(zeta):
    return zeta + 1 / zeta


def _tower():
    """Sage's order on it is not the real one, and its generator is the negative root."""
    return -QuadraticField(3, "s").extension(x**2 - 2, "b", embedding=-AA(2).sqrt()).gen()


#: the square root of 2, in each kind of ring that has one
IRRATIONALS = {
    "ZZ": lambda: ZZ(2),
    "QQ": lambda: QQ(3) / 2,
    "field": lambda: -QuadraticField(2, "m", embedding=-AA(2).sqrt()).gen(),
    "AA": lambda: AA(2).sqrt(),
    "QQbar": lambda: QQbar(2).sqrt(),
    "cyclotomic": lambda: _cosine(CyclotomicField(8).gen()),
    "universal": lambda: _cosine(UniversalCyclotomicField().gen(8)),
    "symbolic": lambda: sqrt(2),
    "tower": _tower,
}
r3 = QuadraticField(3, "r3").gen()

#: the numbers of points, rays and lines in 3-space, and the dimension of the space that they lie in
SHAPES = {
    "polytope": (5, 0, 0, 3),
    "flat": (4, 0, 0, 2),
    "segment": (2, 0, 0, 1),
    "point": (1, 0, 0, 0),
    "empty": (0, 0, 0, 0),
    "unbounded": (3, 2, 0, 3),
    "flat_unbounded": (2, 1, 0, 2),
    "cone": (1, 3, 0, 3),
    "with_line": (3, 0, 1, 3),
    "ray_and_line": (2, 1, 1, 3),
    "line": (1, 0, 1, 1),
    "space": (1, 0, 3, 3),
}


def random_polyhedron(shape, kind, seed=0):
    rng, t = random.Random(f"{shape} {kind} {seed}"), IRRATIONALS[kind]()
    ring = t.parent()
    *counts, dim = SHAPES[shape]

    def point():
        return vector(ring, [rng.randint(-2, 2) + t * rng.choice([0, 0, 1, -1]) for _ in range(3)])

    def direction():
        return sum((rng.randint(-2, 2) * b for b in basis), 0 * origin)

    while True:
        origin, basis = point(), [point() for _ in range(dim)]
        points, rays, lines = ([direction() for _ in range(count)] for count in counts)
        vertices = [origin + p for p in points]
        P = algpoly(vertices, rays, lines, base_ring=ring, ambient_dim=3)
        if not vertices or (P.dim(), P.n_rays(), P.n_lines()) == (dim, *counts[1:]):
            return P


BASIS = [FIELD.one(), ROOT_2, ROOT_3, ROOT_2 * ROOT_3]


def real(number):
    """A number of any of these rings as an element of ``FIELD``, recognized from its digits."""
    home = parent(number)
    if any(home is ring for ring in (int, ZZ, QQ, FIELD)):
        return FIELD(number)
    if hasattr(home, "is_absolute") and not home.is_absolute():
        return sum(real(c) * (-ROOT_2) ** k for k, c in enumerate(number.list()))
    guesses = (_recognized(ComplexField(bits)(number).real(), bits) for bits in (300, 1200, 4800))
    return next(guess for guess in guesses if guess is not None)


@cache
def _basis(floats):
    return [floats(AA(b)) for b in BASIS]


@cache
def _recognized(value, bits):
    """None unless the relation with the basis is far shorter than one that holds by chance."""
    if abs(value) < 2.0**-150:
        return FIELD.zero()
    relation = pari([value, *_basis(value.parent())]).lindep(bits // 4).sage()
    if max(map(abs, relation)) > 2 ** (bits // 10) or not relation[0]:
        return None
    return -sum(c * b for c, b in zip(relation[1:], BASIS, strict=True)) / relation[0]


def vec(entries):
    return vector(FIELD, [real(entry) for entry in entries])


def generators(P):
    return tuple([vec(row) for row in rows] for rows in (P.vertices(), P.rays(), P.lines()))


def hull(vertices, rays=(), lines=(), dim=3):
    if not vertices:
        return algpoly(ambient_dim=dim, base_ring=FIELD)
    return algpoly(vertices, rays, lines, base_ring=FIELD)


def solutions(inequalities, equations=(), dim=3):
    rows = [*inequalities, [1] + [0] * dim]
    return algpoly(ieqs=rows, eqns=equations, base_ring=FIELD)


def as_set(P):
    return hull(*generators(P), dim=P.ambient_dim())


def same(P, expected):
    """Whether it has our backend, and both of its descriptions give the expected set."""
    constraints = ([vec(row) for row in rows] for rows in (P.inequalities(), P.equations()))
    return (
        P.backend() == "algpoly"
        and P.n_Vrepresentation() == expected.n_Vrepresentation()
        and as_set(P) == expected == solutions(*constraints, dim=P.ambient_dim())
    )
