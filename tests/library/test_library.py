"""Regular and uniform polytopes have the shapes that geometry gives them."""

from fractions import Fraction
from itertools import product
from math import comb, factorial

import pytest
from sage.all import (
    AA,
    QQ,
    CartanType,
    CoxeterMatrix,
    Infinity,
    Polyhedron,
    QQbar,
    QuadraticField,
    dumps,
    loads,
    vector,
)

from sage_algpoly import regular_polytope, wythoff


def assert_uniform(polytope, dimension):
    """Full-dimensional, centred, inscribed in a sphere, and with all edges of length 1."""
    assert polytope.backend() == "algpoly"
    assert polytope.dim() == polytope.ambient_dim() == dimension
    vertices = [vector(vertex) for vertex in polytope.vertices_list()]
    assert not sum(vertices)
    assert len({vertex * vertex for vertex in vertices}) == 1
    edges = polytope.combinatorial_polyhedron().edges(names=False)
    assert {(vertices[a] - vertices[b]) * (vertices[a] - vertices[b]) for a, b in edges} == {1}


def assert_facets_are_those_of_the_hull(polytope):
    hull = Polyhedron(polytope.vertices_list(), base_ring=polytope.base_ring(), backend="algpoly")
    assert hull.n_vertices() == len(polytope.vertices_list()) == polytope.n_vertices()
    assert hull.n_facets() == polytope.n_facets()
    assert sorted(hull.inequalities_list()) == sorted(polytope.inequalities_list())


@pytest.mark.parametrize(
    ("symbol", "f_vector", "degree"),
    [
        ([], (2,), 1),
        ([3, 3], (4, 6, 4), 2),
        ([4, 3], (8, 12, 6), 1),
        ([3, 4], (6, 12, 8), 2),
        ([5, 3], (20, 30, 12), 2),
        ([3, 5], (12, 30, 20), 2),
        ([3, 3, 3], (5, 10, 10, 5), 2),
        ([4, 3, 3], (16, 32, 24, 8), 1),
        ([3, 3, 4], (8, 24, 32, 16), 2),
        ([3, 4, 3], (24, 96, 96, 24), 1),
        ([5, 3, 3], (600, 1200, 720, 120), 2),
        ([3, 3, 5], (120, 720, 1200, 600), 2),
    ],
)
def test_regular_polytopes_have_their_f_vectors(symbol, f_vector, degree):
    polytope = regular_polytope(symbol)
    assert tuple(polytope.f_vector()) == (1, *f_vector, 1)
    assert polytope.base_ring().degree() == degree
    assert_uniform(polytope, len(symbol) + 1)


@pytest.mark.parametrize("n", range(5, 10))
def test_the_three_families_exist_in_every_dimension(n):
    threes = [3] * (n - 2)
    for symbol, faces in [
        ([*threes, 3], lambda k: comb(n + 1, k + 1)),
        ([4, *threes], lambda k: comb(n, k) << (n - k)),
        ([*threes, 4], lambda k: comb(n, k + 1) << (k + 1)),
    ]:
        polytope = regular_polytope(symbol)
        assert list(polytope.f_vector()) == [1, *map(faces, range(n)), 1]
        assert_uniform(polytope, n)


@pytest.mark.parametrize(
    ("sides", "degree"),
    [(3, 2), (4, 1), (5, 4), (6, 2), (7, 6), (8, 2), (12, 2), (20, 4), (23, 22)],
)
def test_polygons_have_the_circumradius_of_edge_length_one(sides, degree):
    polygon = regular_polytope([sides])
    assert (polygon.n_vertices(), polygon.base_ring().degree()) == (sides, degree)
    assert_uniform(polygon, 2)
    assert_facets_are_those_of_the_hull(polygon)
    vertex = vector(AA, polygon.vertices_list()[0])
    assert abs(4 * (vertex * vertex) * QQbar.zeta(2 * sides).imag() ** 2 - 1) < QQ(10) ** -10


@pytest.mark.parametrize(
    "coxeter_type",
    ["A1", "A2", "A3", "A4", "B2", "B3", "C3", "B4", "D4", "F4", "G2", "H3", "A1xB2"],
)
def test_every_ring_pattern_gives_a_uniform_polytope(coxeter_type):
    rank = CoxeterMatrix(coxeter_type).rank()
    for rings in product((0, 1), repeat=rank):
        if any(rings) and (coxeter_type != "A1xB2" or (rings[0] and any(rings[1:]))):
            polytope = wythoff(coxeter_type, rings)
            assert_uniform(polytope, rank)
            assert_facets_are_those_of_the_hull(polytope)


@pytest.mark.parametrize(
    ("coxeter_type", "rings", "f_vector"),
    [
        (["H", 3], [1, 1, 0], (60, 90, 32)),  # truncated icosahedron
        (["H", 3], [1, 1, 1], (120, 180, 62)),
        (["B", 3], [1, 0, 1], (24, 48, 26)),  # rhombicuboctahedron
        (["H", 4], [0, 1, 0, 0], (720, 3600, 3600, 720)),  # rectified 600-cell
        (["D", 5], [0, 0, 0, 0, 1], (16, 80, 160, 120, 26)),  # demicube
        (["A", 5], [0, 0, 1, 0, 0], (20, 90, 120, 60, 12)),  # hypersimplex
        (["E", 6], [1, 0, 0, 0, 0, 0], (27, 216, 720, 1080, 648, 99)),
        (["E", 6], [0, 1, 0, 0, 0, 0], (72, 720, 2160, 2160, 702, 54)),
        (["E", 7], [0, 0, 0, 0, 0, 0, 1], (56, 756, 4032, 10080, 12096, 6048, 702)),
        ([["I", 5], ["A", 2]], [1, 0, 1, 0], (15, 30, 23, 8)),  # duoprism
        ([["I", 7], ["A", 1]], [1, 1, 1], (28, 42, 16)),
        ("A3xH3", [1, 0, 0, 1, 0, 0], (48, 192, 308, 256, 116, 24)),
        ("A2xA3", [1, 0, 1, 0, 0], (12, 30, 34, 21, 7)),
    ],
)
def test_uniform_polytopes_have_their_f_vectors(coxeter_type, rings, f_vector):
    polytope = wythoff(coxeter_type, rings)
    assert tuple(polytope.f_vector()) == (1, *f_vector, 1)
    assert_uniform(polytope, len(rings))
    assert_facets_are_those_of_the_hull(polytope)


def test_the_omnitruncated_120_cell_has_a_vertex_for_each_symmetry():
    polytope = wythoff(["H", 4], [1, 1, 1, 1])
    assert len(set(map(tuple, polytope.vertices_list()))) == 14400
    assert len(polytope.inequalities_list()) == polytope.n_facets() == 2640
    vertex, root = vector(polytope.vertices_list()[-1]), polytope.base_ring().gen()
    assert vertex * vertex == 83 + 36 * root


def test_the_roots_of_e8_form_a_rational_polytope():
    polytope = wythoff(["E", 8], [0] * 7 + [1])
    vertices = [vector(vertex) for vertex in polytope.vertices_list()]
    assert polytope.base_ring() is QQ
    products = [vertex * vertices[0] for vertex in vertices]
    assert [products.count(QQ(k) / 2) for k in range(-2, 3)] == [1, 56, 126, 56, 1]
    sizes = polytope._engine.incidence.sizes().tolist()
    assert (len(sizes), sizes.count(8), sizes.count(14)) == (19440, 17280, 2160)


def test_facets_are_counted_without_being_listed():
    polytope = regular_polytope([3] * 38 + [4])
    assert (polytope.n_vertices(), polytope.n_facets()) == (80, 2**40)
    with pytest.raises(MemoryError, match=f"{2**40} facets"):
        polytope.inequalities_list()


def test_an_orbit_beyond_memory_is_refused():
    with pytest.raises(MemoryError, match=f"{factorial(21)} vertices"):
        wythoff(["A", 20], [1] * 20)


def test_generators_are_readable():
    assert regular_polytope([5, 3]).base_ring() is QuadraticField(5, "sqrt5")
    generator = regular_polytope([7]).base_ring().gen()
    assert (str(generator), AA(generator)) == ("c28", 2 * QQbar.zeta(28).real())
    generator = wythoff("A3xH3", [1, 0, 0, 1, 0, 0]).base_ring().gen()
    assert AA(generator) == AA(2).sqrt() + AA(5).sqrt()


def test_rings_follow_the_index_set():
    reversed_type = CartanType(["B", 3]).relabel({1: 3, 2: 2, 3: 1})
    assert wythoff(reversed_type, [1, 0, 0]).n_vertices() == 8
    assert wythoff(["B", 3], [True, False, False]).n_vertices() == 6
    assert wythoff([[1, 2, 5], [2, 1, 3], [5, 3, 1]], [1, 0, 0]).n_vertices() == 20


def test_polytopes_survive_pickling():
    for polytope in (regular_polytope([7]), regular_polytope([3, 5])):
        assert loads(dumps(polytope)) == polytope


@pytest.mark.parametrize(
    ("symbol", "error", "message"),
    [
        *(
            (symbol, ValueError, "tiling, not")
            for symbol in ([4, 4], [3, 6], [7, 3], [4, 3, 4], [3, 5, 3], [5, 3, 4], [3, 4, 3, 3])
        ),
        ([5, 3, 3, 3], ValueError, "tiling, not"),
        ([Infinity], ValueError, "tiling, not"),
        ([QQ(5) / 2, 5], ValueError, "star"),
        ([3, Fraction(5, 2)], ValueError, "star"),
        ([5, 2], ValueError, "degenerate"),
        ([-3], ValueError, "degenerate"),
        ([3.0], TypeError, "not an integer"),
        (5, TypeError, "list of integers"),
        ({5, 3}, TypeError, "list of integers"),
    ],
)
def test_other_symbols_are_refused_with_the_reason(symbol, error, message):
    with pytest.raises(error, match=message):
        regular_polytope(symbol)


@pytest.mark.parametrize(
    ("coxeter_type", "rings", "message"),
    [
        (["A", 2, 1], [1, 0, 0], "infinite"),
        (["D", 4, 1], [1] * 5, "infinite"),
        (["D", 6, 1], [1] * 7, "infinite"),
        (["E", 6, 1], [1] * 7, "infinite"),
        (["E", 7, 1], [1] * 8, "infinite"),
        (["E", 8, 1], [1] * 9, "infinite"),
        (["B", 3, 1], [1] * 4, "infinite"),
        (["A", 1, 1], [1, 1], "infinite"),
        (["H", 5], [1] * 5, "no finite Coxeter type"),
        ("X", [1], "no finite Coxeter type"),
        (["A", 3], [1, 0], "each of the 3 nodes"),
        (["A", 3], [1, 2, 0], "a 0 or a 1"),
        (["A", 3], [0, 0, 0], "needs a ring"),
        ("A2xA1", [1, 0, 0], r"nodes \[3\] needs a ring"),
    ],
)
def test_other_diagrams_are_refused_with_the_reason(coxeter_type, rings, message):
    with pytest.raises(ValueError, match=message):
        wythoff(coxeter_type, rings)
