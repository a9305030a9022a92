"""Equality, inclusion and membership."""

import itertools
import random

import pytest
from base_rings import NUMBERS, SHAPES, algpoly, example
from sage.all import AA, QQ, Polyhedron, QQbar, QuadraticField, pi, sqrt, vector

s2, s3 = QuadraticField(2, "s2").gen(), QuadraticField(3, "s3").gen()


def random_arguments(rng):
    def rows(count):
        return rng.choices([v for v in itertools.product([-1, 0, 1], repeat=2) if any(v)], k=count)

    sizes = rng.randint(0, 6), rng.choice([0, 0, 1, 2]), rng.choice([0, 0, 0, 1])
    return dict(zip(("vertices", "rays", "lines"), map(rows, sizes), strict=True), ambient_dim=2)


def test_the_order_by_inclusion_agrees_with_ppl():
    rng = random.Random(1)
    arguments = [random_arguments(rng) for _ in range(30)]
    pairs = [(algpoly(**a, base_ring=QQ), Polyhedron(**a, backend="ppl")) for a in arguments]
    for (P, p), (Q, q) in itertools.product(pairs, repeat=2):
        for test in ("__eq__", "__ne__", "__le__", "__lt__", "__ge__", "__gt__"):
            assert getattr(P, test)(Q) == getattr(p, test)(q)
    for (P, p), point in itertools.product(pairs, itertools.product([-1, 0, QQ(1) / 2], repeat=2)):
        for test in ("contains", "interior_contains", "relative_interior_contains"):
            assert getattr(P, test)(point) == getattr(p, test)(point)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_polyhedron_equals_the_solutions_of_its_own_constraints(shape):
    P = example(shape, "cubic")
    Q = algpoly(ieqs=P.inequalities(), eqns=P.equations(), ambient_dim=P.ambient_dim())
    assert P == Q and hash(P) == hash(Q)
    assert P.change_ring(AA) == P
    assert bool(P) == (shape != "dimension_zero")


def test_equality_is_by_value_across_fields_and_scalings():
    assert algpoly([(0,), (s2**2,)]) == algpoly([(0,), (s3**2 - 1,)])
    assert algpoly(rays=[(1, s2)]) == algpoly(rays=[(AA(3).sqrt(), AA(6).sqrt())])
    conjugate = QuadraticField(2, "s2", embedding=-AA(2).sqrt()).gen()
    assert algpoly([(s2,)]) != algpoly([(conjugate,)])
    assert algpoly([(s2,)]) == algpoly([(-conjugate,)])
    assert algpoly([(s2,)]) != algpoly([(s2, 0)])


@pytest.mark.parametrize("kind", NUMBERS)
def test_a_point_may_come_from_any_field(kind):
    t, tiny = NUMBERS[kind](), QQ(10) ** -300
    triangle = algpoly([(0, 0), (3 * s3, 0), (0, 3 * s3)])
    assert triangle.interior_contains((t, t))
    assert (t, -tiny) not in triangle
    on_edge = 3 * AA(s3) - AA(t)
    assert (t, on_edge) in triangle
    assert not triangle.relative_interior_contains((t, on_edge))
    assert (t, on_edge + tiny) not in triangle


def test_points_that_are_not_real_algebraic():
    half_plane = algpoly(ieqs=[(3, -1, 0)])
    assert vector([2.5, 0]) in half_plane
    assert (pi - 1, 0) in half_plane and (pi, 0) not in half_plane
    assert (0, QQbar(-1).sqrt()) not in half_plane
    assert (0, sqrt(-2)) not in half_plane
    assert (0,) not in half_plane and "ab" not in half_plane and 1 not in half_plane
