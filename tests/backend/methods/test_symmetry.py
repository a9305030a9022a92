"""Automorphism groups and isomorphisms of Sage's polyhedra, with either graph search."""

import random
import subprocess
import sys
from itertools import combinations, permutations, product

import numpy as np
import pytest
from sage.all import (
    AA,
    GF,
    QQ,
    RDF,
    AlternatingGroup,
    MatrixGroup,
    NumberField,
    Polyhedron,
    QuadraticField,
    cos,
    factorial,
    identity_matrix,
    matrix,
    pi,
    polygen,
    polytopes,
    sin,
    vector,
)
from sage.misc.persist import dumps, loads

import sage_algpoly
from sage_algpoly.backend.groups import automorphisms, graph_search
from sage_algpoly.engine.linear.matrix import Matrix
from sage_algpoly.engine.numbers import primes
from sage_algpoly.engine.numbers.field import RATIONALS

MAIN = ("euclidean", "algebraic", "combinatorial")
s2, s3, s5 = (QuadraticField(n).gen() for n in (2, 3, 5))
c = NumberField(polygen(QQ) ** 3 - 2, "c", embedding=RDF(1.26)).gen()
phi = (1 + s5) / 2


@pytest.fixture(params=["bliss", "sage"])
def either_search(request, monkeypatch):
    if request.param == "bliss" and not graph_search.has_bliss():
        pytest.skip("bliss is not installed")
    monkeypatch.setattr(graph_search, "has_bliss", lambda: request.param == "bliss")


def P(*arguments, **options):
    return Polyhedron(*arguments, backend="algpoly", **options)


def orders(polyhedron, kinds=MAIN):
    return tuple(polyhedron.automorphism_group(kind).order() for kind in kinds)


def box(*sides):
    return P(list(product(*[(0, side) for side in sides])))


def signed(point, arrangements):
    points = (
        tuple(sign * point[i - 1] for sign, i in zip(signs, arrangement, strict=True))
        for arrangement in arrangements
        for signs in product((1, -1), repeat=len(point))
    )
    return list(dict.fromkeys(points))


def evenly(*point):
    return signed(point, [g.tuple() for g in AlternatingGroup(len(point))])


def fully(*point):
    return signed(point, permutations(range(1, len(point) + 1)))


def icosians():
    return fully(2, 0, 0, 0) + fully(1, 1, 1, 1) + evenly(phi, 1, 1 / phi, 0)


def grand_antiprism():
    """The 600-cell without two decagons in orthogonal planes."""
    points = [vector(s5.parent(), point) for point in icosians()]
    plane = matrix([points[0], next(v for v in points if v * points[0] == 2 * phi)])
    return P([v for v in points if plane * v and v not in plane.row_space()])


def snub_cube():
    x = polygen(QQ)
    t = NumberField(x**3 - x**2 - x - 1, "t", embedding=RDF(1.84)).gen()
    even = {g.tuple() for g in AlternatingGroup(3)}
    return P(
        [
            [sign * (1, 1 / t, t)[i - 1] for sign, i in zip(signs, arrangement, strict=True)]
            for arrangement in permutations((1, 2, 3))
            for signs in product((1, -1), repeat=3)
            if (signs.count(1) % 2 == 0) == (arrangement in even)
        ]
    )


def simplex(dimension):
    return P(identity_matrix(dimension + 1).rows())


SHAPES = {
    "tetrahedron": (lambda: simplex(3), (24, 24, 24)),
    "cube": (lambda: box(1, 1, 1), (48, 48, 48)),
    "octahedron": (lambda: P(fully(1, 0, 0)), (48, 48, 48)),
    "icosahedron": (lambda: P(evenly(0, 1, phi)), (120, 120, 120)),
    "dodecahedron": (lambda: P(fully(1, 1, 1) + evenly(0, 1 / phi, phi)), (120, 120, 120)),
    "5-cell": (lambda: simplex(4), (120, 120, 120)),
    "tesseract": (lambda: box(1, 1, 1, 1), (384, 384, 384)),
    "16-cell": (lambda: P(fully(1, 0, 0, 0)), (384, 384, 384)),
    "24-cell": (lambda: P(fully(1, 1, 0, 0)), (1152, 1152, 1152)),
    "600-cell": (lambda: P(icosians()), (14400, 14400, 14400)),
    "120-cell": (lambda: P(ieqs=[(1, *v) for v in icosians()]), (14400, 14400, 14400)),
    "snub cube": (snub_cube, (24, 24, 24)),
    "snub 24-cell": (lambda: P(evenly(phi, 1, 1 / phi, 0)), (576, 576, 576)),
    "grand antiprism": (grand_antiprism, (400, 400, 400)),
    "rectangle": (lambda: box(s2, 1), (4, 8, 8)),
    "skew trapezoid": (lambda: P([(0, 0), (3, 0), (0, 1), (c, 1)]), (1, 2, 8)),
    "frustum of a brick": (
        lambda: P([(t * x, t * y * s2, t) for t in (1, 2) for x in (1, -1) for y in (1, -1)]),
        (4, 8, 48),
    ),
    "pyritohedron": (lambda: P(fully(4, 4, 4) + evenly(0, 6, 3)), (24, 24, 120)),
    "stretched cube": (lambda: box(1, 1, 1 + QQ(10) ** -30), (16, 48, 48)),
    "barely stretched cube": (lambda: box(1, 1, 1 + (c - 1) ** 520), (16, 48, 48)),
    "huge brick": (lambda: box(10**400, 10**400, 10**400 + 1), (16, 48, 48)),
    "nudged square": (lambda: P([(0, 0), (1, 0), (0, 1), (1 + QQ(10) ** -300, 1)]), (1, 2, 8)),
    "10-cube": (lambda: box(*[1] * 10), (2**10 * factorial(10),) * 3),
    "cyclic polytope": (lambda: P([[t**k for k in (1, 2, 3, 4)] for t in range(9)]), (1, 2, 18)),
    "segment in space": (lambda: P([(0, 1, s2), (3, 4, 5)]), (2, 2, 2)),
    "point": (lambda: P([(1, s2)]), (1, 1, 1)),
    "point in no space": (lambda: P([()]), (1, 1, 1)),
    "empty set": (lambda: P(ambient_dim=2), (1, 1, 1)),
}


@pytest.mark.parametrize("name", SHAPES)
def test_the_three_orders(name, either_search):
    build, expected = SHAPES[name]
    polytope = build()
    assert orders(polytope) == expected
    for kind, order in zip(MAIN, expected, strict=True):
        assert polytope.automorphism_group(kind, action="facets").order() == order


@pytest.mark.parametrize("name", ["icosahedron", "snub cube", "stretched cube", "120-cell"])
def test_generators_depend_on_neither_the_primes_nor_the_search(name, monkeypatch):
    def generators():
        polytope = SHAPES[name][0]()
        return [repr(polytope.automorphism_group(kind).gens()) for kind in MAIN]

    usual = generators()
    monkeypatch.setattr(primes, "FILTER_PRIME_BITS", 2)
    monkeypatch.setattr(graph_search, "has_bliss", lambda: False)
    assert generators() == usual


def test_the_omnitruncated_120_cell_has_one_symmetry_for_each_vertex(either_search):
    assert orders(sage_algpoly.wythoff(["H", 4], [1, 1, 1, 1])) == (14400,) * 3


def test_the_icosahedron_has_one_orbit_of_vertices_and_one_of_facets():
    icosahedron = P([vector(v) / 2 for v in evenly(0, 1, phi)])
    for action, size in (("vertices", 12), ("facets", 20)):
        group = icosahedron.automorphism_group(action=action)
        assert [sorted(orbit) for orbit in group.orbits()] == [list(range(size))]


def test_fixed_points_are_orbits_and_facets_move_with_their_vertices():
    pyramid = P([(0, 0, 1), *[(x, y * s2, 0) for x in (1, -1) for y in (1, -1)]])
    assert sorted(map(sorted, pyramid.automorphism_group().orbits())) == [[0], [1, 2, 3, 4]]
    facets = [frozenset(v.index() for v in h.incident()) for h in pyramid.inequalities()]
    expected = {
        tuple(facets.index(frozenset(map(g, facet))) for facet in facets)
        for g in pyramid.automorphism_group()
    }
    found = pyramid.automorphism_group(action="facets")
    assert {tuple(map(g, range(5))) for g in found} == expected


def random_polytope(draw):
    """The hull of few points of a small grid and their mirror images, so often symmetric."""
    dimension = draw.randint(2, 4)
    values = draw.choice([(-1, 0, 1), (-s2, -1, 1, s2), (0, 1)])
    points = [[draw.choice(values) for _ in range(dimension)] for _ in range(draw.randint(2, 5))]
    return P(points + [point[::-1] for point in points])


def random_map(draw, kind, polytope):
    """The shuffled vertices of an image under a transformation of the kind, and their origins."""
    size = polytope.ambient_dim()
    square = matrix(size, [draw.randint(-2, 2) * s2 + draw.randint(-2, 2) for _ in range(size**2)])
    if kind == "euclidean":
        linear = (1 - square + square.T) / (1 + square - square.T)
    else:
        linear = square + 30
    origins = draw.sample(range(polytope.n_vertices()), polytope.n_vertices())
    points = [linear * polytope.vertices()[i].vector() + square[0] for i in origins]
    if kind == "combinatorial":
        points = [point / (1000 + point[0]) for point in points]
    return P(points), origins


def elements(polytope, kind):
    indices = range(polytope.n_vertices())
    return {tuple(map(g, indices)) for g in polytope.automorphism_group(kind)}


@pytest.mark.parametrize("seed", range(12))
def test_the_groups_are_nested_and_agree_with_sages_own(seed, either_search):
    polytope = random_polytope(random.Random(seed))
    euclidean, algebraic, combinatorial = (elements(polytope, kind) for kind in MAIN)
    assert elements(polytope, "ambient") <= euclidean <= algebraic <= combinatorial
    other = Polyhedron(polytope.vertices_list(), backend="field")
    assert len(algebraic) == other.restricted_automorphism_group().order()
    assert len(combinatorial) == other.combinatorial_automorphism_group().order()
    points = [v.vector() for v in polytope.vertices()]
    squares = [[(v - w) * (v - w) for w in points] for v in points]
    assert euclidean == {g for g in algebraic if [[squares[i][j] for j in g] for i in g] == squares}


@pytest.mark.parametrize("kind", MAIN)
@pytest.mark.parametrize("seed", range(6))
def test_each_kind_is_unchanged_by_its_own_transformations(seed, kind, either_search):
    draw = random.Random(seed)
    polytope = random_polytope(draw)
    image, origins = random_map(draw, kind, polytope)
    maps = sorted(tuple(origins.index(i) for i in g) for g in elements(polytope, kind))
    assert {tuple(g[i] for i in origins) for g in maps} == elements(image, kind)
    assert polytope.isomorphism(image, kind) == dict(enumerate(maps[0]))


def test_isomorphisms_tell_the_kinds_apart(either_search):
    square, rectangle, kite = box(1, 1), box(1, s2), P([(0, 0), (1, 0), (0, 1), (c, c)])

    def answers(first, second):
        return [first.isomorphism(second, kind) is not None for kind in MAIN]

    assert answers(square, P([(1, 1, 1), (1, 2, 1), (1, 1, 2), (1, 2, 2)])) == [True] * 3
    assert answers(square, rectangle) == [False, True, True]
    assert answers(square, box(1, 1 + QQ(10) ** -30)) == [False, True, True]
    assert answers(rectangle, kite) == [False, False, True]
    assert answers(square, simplex(3)) == [False] * 3
    assert answers(simplex(5), 2 * simplex(5)) == [False, True, True]
    assert answers(P([(1, s2)]), P([(s3,)])) == [True] * 3
    assert answers(P(ambient_dim=1), P([(0,)])) == [False] * 3
    assert P(ambient_dim=1).isomorphism(P(ambient_dim=2)) == {}


def test_polytopes_with_equal_counts_need_not_be_isomorphic(either_search):
    stacked = P([(0, 0, 0), (9, 0, 0), (0, 9, 0), (0, 0, 9), (2, 2, -1), (2, -1, 2)])
    octahedron = P(fully(1, 0, 0))
    assert stacked.f_vector() == octahedron.f_vector()
    assert [octahedron.isomorphism(stacked, kind) for kind in MAIN] == [None] * 3


def test_isomorphisms_cross_fields_and_backends():
    tilted = P([(0, 0), (s2, 0), (0, s2), (s2, s2)])
    diamond = Polyhedron(fully(1, 0))
    images = tilted.isomorphism(diamond)
    for i, j in combinations(range(4), 2):
        before = tilted.vertices()[i].vector() - tilted.vertices()[j].vector()
        after = diamond.vertices()[images[i]].vector() - diamond.vertices()[images[j]].vector()
        assert before * before == after * after
    assert P([(0, 0), (s3, 1)]).isomorphism(P([(0, 0), (s2, s2)])) == {0: 0, 1: 1}
    conjugate = QuadraticField(2, "m", embedding=RDF(-1.4)).gen()
    assert P([(0,), (3 + s2,)]).isomorphism(P([(0,), (3 + conjugate,)])) is None
    assert P([(0,), (3 + s2,)]).isomorphism(P([(0,), (3 - conjugate,)])) is not None


def test_a_large_polytope_is_congruent_to_its_mirror_image(either_search):
    first = SHAPES["120-cell"][0]()
    second = P([(-w, y, x, z) for w, x, y, z in reversed(first.vertices_list())])
    assert all(sorted(first.isomorphism(second, k).values()) == list(range(600)) for k in MAIN)


@pytest.mark.parametrize("ring", [s2.parent(), AA])
@pytest.mark.parametrize(("kind", "order"), [("euclidean", 4), ("algebraic", 8)])
def test_matrices_work_over_number_fields(ring, kind, order):
    rectangle = P([(0, 0), (s2, 0), (0, 1), (s2, 1)], base_ring=ring)
    group = rectangle.automorphism_group(kind, output="matrix")
    matrices = rectangle.automorphism_group(kind, output="matrixlist")
    assert group.order() == len(set(matrices)) == len(group) == order
    assert [g.matrix() for g in group] == list(matrices)
    points = [v.homogeneous_vector() for v in rectangle.vertices()]
    found = {tuple(points.index(m * point) for point in points) for m in matrices}
    assert found == elements(rectangle, kind)
    assert all(m.is_immutable() and m.base_ring() is ring and m in group for m in matrices)
    assert group.gen(0) * ~group.random_element() in group
    assert 2 * matrices[0] not in group
    quarter_turn = matrix(ring, [[0, s2, 0], [-1 / s2, 0, 1], [0, 0, 1]])
    assert (quarter_turn in group) == (kind == "algebraic")
    assert loads(dumps(group)).order() == order


def test_a_symbolic_matrix_is_in_the_group_however_it_is_written():
    angle = 2 * pi / 5
    pentagon = P([(cos(k * angle), sin(k * angle)) for k in range(5)])
    group = pentagon.automorphism_group(output="matrix")
    turn = matrix([[cos(angle), -sin(angle), 0], [sin(angle), cos(angle), 0], [0, 0, 1]])
    assert all(turn**k in group for k in range(5))
    assert all(g.matrix() in group for g in group)
    for factor in -1, cos(pi / 7), pi, 1 + cos(angle) / 10**50:
        assert factor * turn not in group


def test_a_matrix_of_the_group_fixes_what_is_orthogonal_to_the_polytope():
    group = P([(-s2, 0), (s2, 0)]).automorphism_group(output="matrix")
    assert matrix.diagonal([-1, 1, 1]) in group
    assert matrix.diagonal([-1, 2, 1]) not in group
    assert identity_matrix(3) in P(ambient_dim=2, base_ring=AA).automorphism_group(output="matrix")


@pytest.mark.parametrize(
    "data",
    [
        {"vertices": [(1, 0, 2, 2), (0, 1, 2, 3), (5, 5, 5, 5)]},
        {"vertices": fully(QQ(1) / 3, 0, 0)},
        {"vertices": [(1, 2)], "rays": [(1, 0), (1, 3)]},
        {"vertices": [(0, 0), (0, 2)], "rays": [(1, 0)]},
        {"vertices": [(1, 0, 0), (0, 1, 0)], "lines": [(0, 0, 1)]},
        {"rays": [(1, 0, 1), (0, 1, 1), (-1, 0, 1), (0, -1, 1)]},
        {"rays": [(1, 0, 0)], "lines": [(0, 1, 0), (0, 0, 1)]},
    ],
)
def test_sages_groups_keep_their_conventions(data, either_search):
    ours, theirs = P(**data), Polyhedron(**data, backend="field")
    lists = [p.restricted_automorphism_group("matrixlist") for p in (ours, theirs)]
    assert type(lists[0]) is tuple and set(lists[0]) == set(lists[1])
    assert ours.restricted_automorphism_group("matrix").order() == len(lists[1])
    for output in ("abstract", "permutation"):
        first, second = (p.restricted_automorphism_group(output) for p in (ours, theirs))
        assert (first.order(), list(first.domain())) == (second.order(), sorted(second.domain()))
    for graph_only in (False, True):
        first, second = (p.combinatorial_automorphism_group(graph_only) for p in (ours, theirs))
        assert (first.order(), first.degree()) == (second.order(), second.degree())


def test_the_combinatorial_group_acts_on_the_vertex_facet_graph():
    prism = P([(x, y, z, 1) for x, y in [(0, 0), (s2, 0), (0, 1)] for z in (0, 1)])
    edges = set(prism.vertex_facet_graph().edge_iterator(labels=False))
    group = prism.combinatorial_automorphism_group()
    assert group.order() == 12
    assert all({(g(v), g(h)) for v, h in edges} == edges for g in group.gens())


@pytest.mark.parametrize("factor", [1, 3, s2])
def test_the_length_of_a_given_ray_does_not_matter(factor):
    cone = P(rays=[(factor, 0, factor), (0, 1, 1), (-1, 0, 1), (0, -1, 1)])
    assert cone.restricted_automorphism_group().order() == 8


@pytest.mark.parametrize("factor", [1, s3, s5])
def test_a_ray_whose_length_enlarges_the_field_does_not_matter(factor):
    rays = [(AA(s2) * AA(factor), 0, AA(factor)), (0, 1, 1), (-s2, 0, 1), (0, -1, 1)]
    cone = P(rays=rays, base_ring=AA)
    matrices = cone.restricted_automorphism_group("matrixlist")
    assert len(matrices) == 8
    assert all(m[:3, :3] * ray.vector() in cone for m in matrices for ray in cone.rays())


def test_unbounded_polyhedra_have_only_a_combinatorial_group(either_search):
    strip = P(vertices=[(0, 0), (0, s2)], rays=[(1, 0)])
    group = strip.automorphism_group("combinatorial")
    assert sorted(map(sorted, group.orbits())) == [[0, 1], [2]]
    assert strip.automorphism_group("combinatorial", "facets").order() == 2
    assert strip.isomorphism(P([(1, 1), (2, 0)], rays=[(1, 1)]), "combinatorial")[2] == 2
    assert strip.isomorphism(simplex(2), "combinatorial") is None
    assert P([(0, 0), (0, 1)], lines=[(1, 0)]).automorphism_group("combinatorial").order() == 2
    assert P(lines=[(1, 0)]).automorphism_group("combinatorial").order() == 1
    for kind in ("euclidean", "algebraic", "integral", "ambient"):
        with pytest.raises(ValueError, match=r"bounded.*infinite in general"):
            strip.automorphism_group(kind)
    with pytest.raises(ValueError, match="bounded"):
        box(1, 1).isomorphism(strip)


@pytest.mark.parametrize("polytope", [P(ambient_dim=2), P([(1, s2)]), P([(1, 2)])])
def test_a_point_and_the_empty_set_have_trivial_groups(polytope):
    assert orders(polytope, (*MAIN, "ambient")) == (1, 1, 1, 1)
    assert polytope.automorphism_group(output="matrixlist") == (identity_matrix(3),)
    assert polytope.automorphism_group(output="matrix").order() == 1
    assert polytope.restricted_automorphism_group().order() == 1
    assert polytope.combinatorial_automorphism_group().order() == 1
    assert polytope.combinatorial_automorphism_group(True).order() == 1


@pytest.mark.parametrize(
    ("vertices", "order"),
    [
        ([(0, 0), (1, 0), (0, 1)], 6),
        ([(0, 0), (2, 0), (0, 1)], 2),
        ([(0, 0), (2, 0), (0, 1), (2, 1)], 4),
        ([(0, 0), (1, 0), (7, 1), (8, 1)], 8),
        ([(0,), (QQ(1) / 2,)], 1),
        ([(QQ(1) / 3,), (QQ(2) / 3,)], 2),
        ([(0, 0, 0), (2, 2, 2), (1, 2, 3)], 2),
        ([(QQ(1) / 2, 0), (QQ(1) / 2, 1)], 2),
        ([(0, 0, 0), (1, 0, 0), (0, 1, 0), (1, 1, 5)], 8),
        ([(0, 0), (s2**2, 0), (0, 2)], 6),
    ],
)
def test_integral_symmetries_keep_the_lattice(vertices, order, either_search):
    assert P(vertices).automorphism_group("integral").order() == order


@pytest.mark.parametrize("modulus", [13, 1093])
def test_integral_symmetries_of_a_simplex_need_no_walk_through_all_permutations(modulus):
    """The weights are a subgroup of the units, and only its own elements permute them."""
    weights = [int(w) for w in GF(modulus)(1).nth_root(12, all=True) if w != 1]
    units = identity_matrix(11).rows()
    apex = [*(-w % modulus for w in weights[:10]), modulus]
    assert P([[0] * 11, *units[:10], apex]).automorphism_group("integral").order() == 12


def test_integral_groups_agree_with_normaliz():
    normaliz = pytest.importorskip("PyNormaliz")
    draw = random.Random(1)
    for shape in [polytopes.cube(), polytopes.octahedron(), polytopes.cuboctahedron()] * 3:
        linear = matrix(3, [draw.randint(0, 1) for _ in range(9)]) + matrix.diagonal([2, 2, 3])
        points = [[int(x) for x in linear * v.vector()] for v in shape.vertices()]
        cone = normaliz.Cone(polytope=points)
        assert orders(P(points), ["integral"]) == (cone.Automorphisms()[0],)


def test_ambient_symmetries_permute_the_coordinates(either_search):
    assert orders(P(evenly(0, 1, phi)), ["ambient"]) == (3,)
    assert orders(box(1, 1, s2), ["ambient"]) == (2,)
    assert orders(P(list(permutations(range(5)))), ["ambient"]) == (120,)
    assert orders(P([(1, 1, 0, 0), (0, 0, 1, 1)]), ["ambient"]) == (2,)


def test_matrices_of_a_rational_polytope_form_a_group_of_gap():
    group = box(1, 1, 2).automorphism_group("integral", output="matrix")
    assert group == MatrixGroup(group.gens()) and group.center().order() == 4


def test_bad_requests_name_their_cause():
    rectangle = box(1, s2)
    for options, cause in [
        ({"kind": "affine"}, "unknown kind 'affine'"),
        ({"action": "edges"}, "unknown action 'edges'"),
        ({"output": "abstract"}, "unknown output 'abstract'"),
        ({"kind": "combinatorial", "output": "matrix"}, "no matrices"),
        ({"kind": "integral"}, "rational coordinates"),
    ]:
        with pytest.raises(ValueError, match=cause):
            rectangle.automorphism_group(**options)
    with pytest.raises(ValueError, match="unknown kind 'ambient'"):
        rectangle.isomorphism(rectangle, "ambient")
    with pytest.raises(TypeError, match="another polyhedron"):
        rectangle.isomorphism([(0, 0)])
    with pytest.raises(ValueError, match="exact coordinates"):
        rectangle.isomorphism(Polyhedron([(0, 0), (1, 1)], base_ring=RDF))


def test_groups_of_vectors_allow_repeats_and_zeros():
    rows = Matrix.from_rows(RATIONALS, [(1, 0), (0, 0), (0, 1), (1, 0), (0, 1), (-1, -1)], 2)
    order, on_rows, _ = automorphisms.of_vectors(rows)
    assert (order, on_rows.tolist()) == (2, [[2, 1, 0, 4, 3, 5]])
    assert automorphisms.of_vectors(rows, [0, 0, 0, 0, 1, 0]).order == 1
    order, on_rows, on_columns = automorphisms.of_coordinates(rows)
    assert (order, on_rows.tolist(), on_columns.tolist()) == (2, [[2, 1, 0, 4, 3, 5]], [[1, 0]])
    assert automorphisms.of_vectors(rows[:0]).order == 1


def test_both_actions_are_those_of_one_generator():
    engine = P(evenly(0, 1, phi))._engine
    mask = engine.incidence.mask()
    for group in (
        automorphisms.of_polyhedron(engine, "euclidean"),
        automorphisms.of_vectors(engine.vertices, incidence=engine.incidence),
        automorphisms.of_incidence(engine.incidence),
    ):
        assert group.order == 120
        for on_points, on_sets in zip(group.on_points, group.on_sets, strict=True):
            assert (mask[np.ix_(on_sets, on_points)] == mask).all()


def test_groups_need_no_sage_all():
    script = (
        "import sage_algpoly; P = sage_algpoly.regular_polytope([3, 5]);"
        "print(P.automorphism_group().order(), P.automorphism_group(output='matrix').order())"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "120 120\n"
