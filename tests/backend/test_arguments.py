"""Whatever the constructor takes, a method takes too: other fields, other systems, towers."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
import sympy
from base_rings import algpoly
from definitions import IRRATIONALS
from sage.all import (
    AA,
    QQ,
    RDF,
    RR,
    ZZ,
    CyclotomicField,
    NumberField,
    Polyhedron,
    QuadraticField,
    dumps,
    libgap,
    loads,
    matrix,
    pari,
    pi,
    polygen,
    polytopes,
    vector,
)

from sage_algpoly.engine.runtime import memory

x, X = polygen(QQ), sympy.Symbol("x")
r2, r3 = QuadraticField(2).gen(), QuadraticField(3).gen()
K = r2.parent()
y = polygen(K)
zeta = CyclotomicField(5).gen()
w = zeta + 1 / zeta


def box(*sides):
    return algpoly(list(itertools.product(*((0, side) for side in sides))))


def length(segment):
    low, high = segment.change_ring(AA).bounding_box()
    return high[0] - low[0]


def test_a_segment_holds_no_translate_of_a_segment_across_it():
    assert (algpoly([(0, 0), (r2, 0)]) - algpoly([(0, 0), (0, 1)])).is_empty()


def test_the_affine_hull_of_a_lattice_segment_is_a_lattice_line():
    line = algpoly([(2, 1), (1, -2)]).affine_hull()
    assert line == algpoly([(0, -5)], lines=[(1, 3)]) and line.base_ring() is ZZ


def test_the_empty_face_of_a_cone_does_not_hold_the_apex():
    assert (0, 0) not in algpoly(rays=[(1, 0), (0, 1)]).faces(-1)[0]


def test_the_icosahedron_is_cut_and_stacked_by_numbers_of_another_field():
    P = polytopes.icosahedron(backend="algpoly")
    vertex, facet = P.faces(0)[0], P.facets()[0]
    results = [
        P.truncation(1 - 1 / r2),
        P.face_truncation(vertex, cut_frac=r2 / 4),
        P.stack(facet, r2 / 2),
        P.wedge(facet, r2),
    ]
    assert [Q.n_vertices() for Q in results] == [60, 11 + 5, 12 + 1, 24 - 3]
    assert {(Q.base_ring(), Q.backend()) for Q in results} == {(AA, "algpoly")}


def test_the_ring_grows_only_as_far_as_the_arguments_need():
    square = box(1, 1)
    assert square.lawrence_extension([2, 2]).base_ring() is ZZ
    assert (
        (square / 2).base_ring() is square.linear_transformation(Fraction(1, 2)).base_ring() is QQ
    )
    assert square.linear_transformation(QQ(1) / 2).volume() == QQ(1) / 4
    assert square.translation([r2, 1]).base_ring() is K
    assert square.truncation(w / 2).base_ring() is w.parent()
    assert square.wedge(square.facets()[0], w).base_ring() is w.parent()


def test_a_polyhedron_or_a_face_of_another_backend_gives_a_result_of_ours():
    square, theirs = box(2, 2), Polyhedron([(AA(2).sqrt(), 0), (1, 1)], backend="field")
    results = [square + theirs, square - theirs, square & theirs, square * theirs]
    results += [square.convex_hull(theirs), square.join(theirs), square.direct_sum(theirs)]
    assert {P.backend() for P in results} == {"algpoly"}
    edge = Polyhedron(square.vertices_list(), backend="cdd").facets()[0]
    assert edge.as_polyhedron() not in [f.as_polyhedron() for f in square.stack(edge).facets()]
    with pytest.raises(ValueError, match="no face"):
        box(3, 3).stack(box(1, 1).facets()[0])
    with pytest.raises(TypeError, match="3 coordinates, not 2"):
        square.translation([1, 2, 3])


@pytest.mark.parametrize("kind", IRRATIONALS)
def test_floats_lead_to_sages_backend_for_floats_from_every_ring(kind):
    P, half = box(IRRATIONALS[kind](), 1), RR(0.5)
    point, shrinking = Polyhedron([(half, half)]), matrix([[half, 0], [0, half]])
    for Q in (P * half, half * P, P + vector([half, 0]), P + point, shrinking * P):
        assert (Q.base_ring(), Q.backend(), Q.n_vertices()) == (RDF, "cdd", 4)
    assert (0.5, 0.5) in P and (2.5, 0.5) not in P and (pi / 3, 0) in P
    assert sum((0.5, 0) in edge for edge in P.facets()) == 1


def test_a_point_may_be_a_vector_of_another_system():
    square = box(r2, 1)
    points = [pari("[1/2, 1]"), libgap.eval("[Sqrt(2), 0]"), sympy.Matrix([1, 1]), np.array([1, 0])]
    assert all(point in square for point in points)
    assert all(square.translation(point).volume() == r2 for point in points[::2])
    assert not any(
        thing in square for thing in ("ab", ("a", "b"), None, pari(3), [[1], [1]], square)
    )


def test_a_radius_is_positive():
    assert box(3 * w, 4 * w).radius() == 5 * w / 2


def test_a_translation_is_found_modulo_lines_and_across_fields():
    strip = algpoly([(0, 0), (1, 0)], lines=[(1, 1)], base_ring=ZZ)
    moved = algpoly([(5, 3), (3, 0)], lines=[(1, 1)])
    assert strip + strip.find_translation(moved) == moved
    assert box(1, 2).find_translation(box(1, 2) + vector([r2, 1])) == vector([r2, 1])
    assert box(1, 2).find_translation(box(1, 2) + vector([3, 1])).base_ring() is ZZ
    with pytest.raises(ValueError, match="not a translation"):
        box(1, 2).find_translation(box(2, 1))


def test_dense_results_that_cannot_fit_are_refused_before_they_start(monkeypatch):
    P = polytopes.permutahedron(6, backend="algpoly") * polytopes.simplex(4, backend="algpoly")
    monkeypatch.setattr(memory, "available", lambda: 0)
    monkeypatch.setattr(memory, "UNCHECKED", 1 << 20)
    for method in (P.slack_matrix, P.gale_transform, P.lawrence_polytope, P.deformation_cone):
        with pytest.raises(MemoryError, match="would take another"):
            method()
    for method in (P.minkowski_sum, P.product):
        with pytest.raises(MemoryError, match=f"{3600**2} points"):
            method(P)


FOREIGN = {
    "Fraction": (lambda: Fraction(3, 2), 2 * x - 3),
    "NumPy": (lambda: np.int32(2), x - 2),
    "SymPy rational": (lambda: sympy.Rational(3, 2), 2 * x - 3),
    "SymPy cosine": (lambda: sympy.cos(sympy.pi / 5), 4 * x**2 - 2 * x - 1),
    "SymPy heptagon": (lambda: 2 * sympy.cos(2 * sympy.pi / 7), x**3 + x**2 - 2 * x - 1),
    "SymPy constant": (lambda: sympy.GoldenRatio, x**2 - x - 1),
    "SymPy root": (lambda: sympy.CRootOf(X**3 - 3 * X + 1, 2), x**3 - 3 * x + 1),
    "SymPy nested": (lambda: sympy.sqrt(1 - 2 * sympy.CRootOf(X**3 + X + 1, 0)), None),
    "SymPy algebraic": (lambda: sympy.AlgebraicNumber(sympy.sqrt(2), [1, 1]), x**2 - 2 * x - 1),
    "GAP rational": (lambda: libgap(3) / 2, 2 * x - 3),
    "GAP cyclotomic": (lambda: libgap.eval("Sqrt(5)"), x**2 - 5),
    "PARI rational": (lambda: pari("3/2"), 2 * x - 3),
    "PARI odd quadratic": (lambda: pari("quadgen(5)"), x**2 - x - 1),
    "PARI even quadratic": (lambda: pari("1 + quadgen(8)"), x**2 - 2 * x - 1),
}


@pytest.mark.parametrize("name", FOREIGN)
def test_an_exact_number_of_another_system_is_the_greatest_root_of_its_polynomial(name):
    make, polynomial = FOREIGN[name]
    polynomial = polynomial or 8 * (x**3 + x + 1)((1 - x**2) / 2)
    number, root = make(), max(polynomial.roots(AA, multiplicities=False))
    segment = box(number)
    assert length(segment) == root == length(box(1) * number) == 1 / length(box(1) / number)
    assert (segment.base_ring() in (ZZ, QQ)) == (root in QQ)
    assert algpoly([(0,), (number,)], base_ring=AA) == segment
    assert (number,) in segment
    assert [(number,) in face for face in segment.faces(0)].count(True) == 1


@pytest.mark.parametrize(
    ("make", "error", "cause"),
    [
        (lambda: sympy.Float(0.5), ValueError, "not exact"),
        (lambda: sympy.pi, ValueError, "not known to be algebraic"),
        (lambda: sympy.I, ValueError, "not real"),
        (lambda: X, TypeError, "not a real algebraic number"),
        (lambda: libgap.eval("E(3)"), ValueError, "not real"),
        (lambda: libgap.eval("(1,2)"), TypeError, "not a real algebraic number"),
        (lambda: pari("0.5"), ValueError, "not exact"),
        (lambda: pari("quadgen(-3)"), ValueError, "not real"),
        (lambda: pari("1 + I"), ValueError, "not real"),
        (lambda: pari("Mod(x, x^2 - 2)"), ValueError, "no embedding"),
        (lambda: K.extension(y**2 - 3, "b").gen(), ValueError, "2 real embeddings"),
        (lambda: K.extension(y**2 + r2, "b").gen(), ValueError, "not real"),
    ],
)
def test_what_is_no_real_algebraic_number_is_refused_with_the_cause(make, error, cause):
    with pytest.raises(error, match=cause):
        box(make())


def three_steps():
    floats = [RR(2.2), RR(-1.7), RR(1.4)]
    L = NumberField([x**2 - 5, x**2 - 3, x**2 - 2], "e, f, g", embedding=floats)
    return sum(L.gens())


s2, tiny = AA(2).sqrt(), AA(3).sqrt() / 10**40
TOWERS = {
    "by a float": (lambda: K.extension(y**2 - 3, "b", embedding=RR(-1.7)).gen(), -AA(3).sqrt()),
    "not monic": (
        lambda: K.extension(2 * y**2 - r2 / 3, "b", embedding=-(s2 / 6).sqrt()).gen(),
        -(s2 / 6).sqrt(),
    ),
    "the only one": (lambda: K.extension(y**3 - r2 + 2, "b").gen(), -(2 - s2).nth_root(3)),
    "close roots": (
        lambda: K.extension((y - r2) ** 2 - QQ(3) / 10**80, "b", embedding=s2 - tiny).gen(),
        s2 - tiny,
    ),
    "three steps": (three_steps, AA(5).sqrt() - AA(3).sqrt() + s2),
}


@pytest.mark.parametrize("name", TOWERS)
def test_a_tower_is_a_base_ring_with_its_embedding(name):
    make, value = TOWERS[name]
    b = make()
    P = box(b, r2)
    assert P.base_ring() is b.parent() and P.volume() == value.sign() * b * r2
    assert P == box(value, s2) == loads(dumps(P))
    assert (b / 2, 1) in P and (-b / 2, 1) not in P
    assert P.integral_points_count() == 2 * (abs(value).floor() + 1)


def test_a_float_that_singles_out_no_root_chooses_no_embedding():
    K = QuadraticField(2, "r")
    x, gap = polygen(K), QQ(10) ** -30
    close, below = (x - 1) ** 2 - 3 * gap**2, 1 - AA(3).sqrt() * gap
    for polynomial, root in (x**2 - 3, RR(0)), (close, below.n(200)):
        with pytest.raises(ValueError, match="say which root"):
            algpoly([(K.extension(polynomial, "unsure", embedding=root).gen(),)])
    P = algpoly([(K.extension(close, "sure", embedding=below).gen(),)])
    assert P.change_ring(AA).vertices_list() == [[below]]


def test_the_field_of_an_argument_does_not_rescale_the_normals():
    r, z = QuadraticField(2, "r").gen(), CyclotomicField(5).gen()
    P, small = algpoly([(0, 0), (1, 0), (0, r)]), (z + z**4) / 5
    for face in P.faces(0):
        row = sum(vector(AA, h.vector()) for h in face.ambient_Hrepresentation())
        levels = sorted(row[1:] * vector(AA, v) + row[0] for v in P.vertices_list())
        cut = [row[0] - AA(small) * levels[1], *row[1:]]
        assert P.face_truncation(face, cut_frac=small) == P & algpoly(ieqs=[cut])
        heights = {AA(v[-1]) for v in P.wedge(face, small).vertices_list()}
        assert heights == {sign * level / AA(small) for level in levels for sign in (1, -1)}
