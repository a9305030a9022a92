"""Polyhedra whose other description is astronomically large answer from the given one."""

from itertools import combinations

import pytest
from base_rings import algpoly
from sage.all import AA, QQ, ZZ, QuadraticField, dumps, identity_matrix, loads, vector

from sage_algpoly.engine.cones import on_demand

DIM = 40
UNITS = list(identity_matrix(DIM))
R2, R3 = QuadraticField(2).gen(), QuadraticField(3).gen()


@pytest.fixture(autouse=True)
def no_hull(monkeypatch):
    monkeypatch.setattr(on_demand, "Dualization", lambda *a, **k: pytest.fail("a hull was begun"))


def axis(x):
    return [x] + [0] * (DIM - 1)


def cross_polytope(size):
    tips = [sign * 2 * size * e for e in UNITS for sign in (1, -1)]
    middles = [(a + b) / 2 for a, b in combinations(tips[:8], 2)]
    return algpoly(middles + tips, base_ring=size.parent()), tips


def cube(size):
    return [[size, *(sign * e)] for e in UNITS for sign in (1, -1)]


@pytest.mark.parametrize("size", [ZZ(1), QQ(1), R2, AA(R2)])
def test_points_need_no_facets(size):
    P, tips = cross_polytope(size)
    for Q in (P, loads(dumps(P)), loads(dumps(P.change_ring(AA)))):
        assert [v.vector() for v in Q.vertices()] == tips
        assert (Q.dim(), Q.is_compact(), Q.is_empty(), Q.is_universe()) == (DIM, True, False, False)
        assert repr(Q).endswith("convex hull of 80 vertices")
        assert axis(2 * size) in Q and axis(R3) in Q and axis(2 * R3) not in Q
        assert Q.interior_contains(axis(size)) and not Q.interior_contains(axis(2 * size))
    assert algpoly(tips[::-1], base_ring=size.parent()) == P
    assert algpoly(tips[1:], base_ring=size.parent()) < P


@pytest.mark.parametrize("size", [QQ(1), R2])
def test_inequalities_need_no_vertices(size):
    far = [DIM * size, *sum(UNITS)]  # it touches one vertex
    P = algpoly(ieqs=[far, *cube(size), *cube(2 * size)])
    for Q in (P, loads(dumps(P))):
        assert (Q.dim(), Q.is_compact(), Q.is_empty(), Q.n_facets()) == (DIM, True, False, 2 * DIM)
        assert [h.vector() / abs(sum(h.A())) for h in Q.inequalities()] == [
            *map(vector, cube(size))
        ]
        assert axis(size) in Q and axis(R3) not in Q and axis(R3 / 2) in Q
        assert Q.interior_contains(axis(0)) and not Q.interior_contains(axis(size))
    assert algpoly(ieqs=cube(size)[::-1]) == P < algpoly(ieqs=cube(2 * size))


def test_coercions_and_intersections_need_no_hull():
    P, tips = cross_polytope(ZZ(1))
    assert P == algpoly(tips, base_ring=QQ) == algpoly(tips, base_ring=R2.parent())
    assert (algpoly(ieqs=cube(1)) & algpoly(ieqs=cube(R2))).n_facets() == 2 * DIM


def test_implicit_equations_emptiness_and_unboundedness():
    face = algpoly(ieqs=[*cube(1), [-2, *(UNITS[0] + UNITS[1])]])
    assert (face.dim(), face.n_equations(), face.n_facets()) == (DIM - 2, 2, 2 * DIM - 4)
    assert face.relative_interior_contains(UNITS[0] + UNITS[1])
    nothing = algpoly(ieqs=[*cube(1), [-DIM - 1, *sum(UNITS)]])
    assert nothing.is_empty() and nothing.is_compact() and nothing.dim() == -1
    assert nothing.vertices() == () and repr(nothing) == "The empty polyhedron in QQ^40"
    assert not algpoly(ieqs=cube(1)[1:]).is_compact()
    assert algpoly(ieqs=cube(1)[2:]).lines_list() == [axis(1)]


def test_a_cone_over_the_integers_needs_no_rays():
    cone = algpoly(ieqs=[[0, *row] for row in cube(1)], base_ring=ZZ)
    assert (cone.dim(), cone.is_compact(), cone.n_facets()) == (DIM + 1, False, 2 * DIM)


def test_bad_input_is_refused_by_the_constructor():
    with pytest.raises((TypeError, ValueError), match="real"):
        algpoly([*UNITS, axis(QuadraticField(-1).gen())])
    with pytest.raises(TypeError):
        algpoly([*UNITS, axis(QQ(1) / 2)], base_ring=ZZ)
