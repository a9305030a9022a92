"""No goal trusts a residue or a float, and none depends on the threads or the vector width."""

from functools import cache
from itertools import islice, product

import pytest
from base_rings import NUMBERS, algpoly
from goals import GOALS
from sage.all import QQ, ZZ, polytopes, vector

from sage_algpoly import options
from sage_algpoly.engine.hull import double_description, hard_signs, shadows, solutions
from sage_algpoly.engine.linear import minors
from sage_algpoly.engine.numbers import primes
from sage_algpoly.engine.points import fibers

c = NUMBERS["cubic"]()
TINY = QQ(10) ** -300
CUBE = list(product((-1, 1), repeat=3))


def scaled(rows, *factors):
    return [[x * factor for x, factor in zip(row, factors, strict=True)] for row in rows]


POLYTOPES = {
    "icosahedron": lambda: algpoly((3 * polytopes.icosahedron(backend="algpoly")).vertices_list()),
    "cut box": lambda: algpoly(
        ieqs=[(3 + c, *row) for row in scaled(CUBE, 1, c, 1)]
        + [(2, 0, 0, 1), (2, 0, 0, -1), (2 * c, 1, 0, 0), (2 * c, -1, 0, 0)]
    ),
    "prism of multiples": lambda: algpoly(
        [(*p, t) for p in [(0, 0, 0), (5, 0, 0), (0, 7, 0), (0, 0, 11), (5, 7, 0)] for t in (0, c)]
    ),
    "rational": lambda: algpoly(scaled([*CUBE, (2, 0, 0), (0, 2, 0)], 5, QQ(5) / 7, 5)),
    "barely stacked cube": lambda: algpoly([*CUBE, (1 + c * TINY, 0, 0), (-1 + TINY, 0, 0)]),
}

TINY_PRIMES = [(primes, "FILTER_PRIME_BITS", 2), (solutions, "SMALL", 0)]
NO_FLOATS = [
    (shadows, "MAX_ERROR", 0),
    (double_description, "MAX_DIMENSION", 1),
    (solutions, "SMALL", 0),
]
SMALL_CHUNKS = [(minors, "CHUNK_PRODUCTS", 1 << 9), (fibers, "PARALLEL_WORK", 1)]
HANDICAPS = {
    "tiny primes": TINY_PRIMES,
    "no floats": NO_FLOATS,
    "tiny primes, only exact signs": [*TINY_PRIMES, *NO_FLOATS, (hard_signs, "MAX_DIMENSION", 0)],
    "one thread, portable": [(options, "_threads", 1), (double_description, "VECTOR_BITS", 128)],
    "two threads, small chunks": [(options, "_threads", 2), *SMALL_CHUNKS],
}


def answers(name):
    polytope = POLYTOPES[name]()
    return {goal: reach(polytope) for goal, reach in GOALS.items()}


unhandicapped = cache(answers)


@pytest.mark.parametrize("handicap", HANDICAPS)
@pytest.mark.parametrize("name", POLYTOPES)
def test_a_handicap_changes_neither_an_answer_nor_its_order(name, handicap, monkeypatch):
    expected = unhandicapped(name)
    for setting in HANDICAPS[handicap]:
        monkeypatch.setattr(*setting)
    assert answers(name) == expected


def awkward_numbers():
    """Positive numbers that overflow a double, underflow it, or vanish modulo the first ideals."""
    field = algpoly([(c,)])._engine.field
    numbers = {"huge": ZZ(10) ** 400 + c, "tiny": c * TINY, "small unit": (c - 1) ** 520}
    for bits in (26, primes.WORD_PRIME_BITS):
        first, second = islice(primes.prime_ideals(field, bits), 2)
        numbers[f"primes of {bits} bits"] = first.prime * second.prime * c**0
        numbers[f"ideal of {bits} bits"] = first.root - c
    numbers["rational primes"] = ZZ.prod(map(ZZ, islice(primes.primes(), 3)))
    return [pytest.param(number, id=name) for name, number in numbers.items()]


@pytest.mark.parametrize("t", awkward_numbers())
def test_a_cube_with_a_pyramid_of_awkward_height_has_its_known_invariants(t):
    house = algpoly([*CUBE, (1 + t, 0, 0), (1, 0, 0)])
    assert algpoly(ieqs=house.inequalities_list(), base_ring=house.base_ring()) == house
    assert list(house.f_vector()) == [1, 9, 16, 9, 1]
    assert house.volume() == 8 + 4 * t / 3
    assert house.centroid() == vector([(1 + t / 4) * t / (6 + t), 0, 0])
    for method in ("placing", "pulling"):
        simplices = house.triangulate(method=method)
        parts = (algpoly([house.vertices_list()[i] for i in simplex]) for simplex in simplices)
        assert sum(part.volume() for part in parts) == 8 + 4 * t / 3
    assert house.integral_points_count() == 27 + t.floor()
    hull = set(map(tuple, house.integral_hull().vertices()))
    assert hull == set(CUBE) | ({(1 + t.floor(), 0, 0)} if t > 1 else set())
    for kind in ("euclidean", "algebraic", "combinatorial"):
        assert house.automorphism_group(kind).order() == 8


@pytest.mark.parametrize("t", awkward_numbers())
def test_a_length_that_differs_by_an_awkward_number_breaks_a_symmetry(t):
    cube, brick = algpoly(CUBE), algpoly(scaled(CUBE, 1, 1, 1 + t))
    assert brick.automorphism_group("euclidean").order() == 16
    assert brick.automorphism_group("algebraic").order() == 48
    assert brick.isomorphism(cube) is None
    frustum = algpoly([(x * s, y * s, z) for x, y, z in CUBE for s in [1 + t * (z > 0)]])
    assert frustum.automorphism_group("algebraic").order() == 8
    assert frustum.isomorphism(cube, "algebraic") is None
