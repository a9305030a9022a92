"""Small inputs on which floats, a careless embedding or a rounded root give a wrong answer."""

import pytest
from base_rings import NUMBERS, algpoly, x
from sage.all import AA, QQ, ZZ, NumberField, QQbar, QuadraticField, polytopes

c = NUMBERS["cubic"]()
s2 = QuadraticField(2).gen()


def points(polyhedron):
    return set(map(tuple, polyhedron.vertices()))


@pytest.mark.parametrize("digits", [20, 300])
@pytest.mark.parametrize("side", [1, -1])
def test_the_embedding_decides_between_two_close_roots(side, digits):
    root = 1 + side * AA(2).sqrt() / ZZ(10) ** digits
    a = NumberField((x - 1) ** 2 - 2 / ZZ(100) ** digits, "a", embedding=root).gen()
    assert points(algpoly([(0,), (1,), (a,)])) == {(0,), (a if side > 0 else 1,)}
    assert algpoly(ieqs=[(-1, 1), (a, -1)]).is_empty() == (side < 0)
    square = algpoly([(0, 0), (a, 0), (0, a), (a, a)])
    assert square.integral_points_count() == (4 if side > 0 else 1)
    assert ((1, 1) in square) == (side > 0)


@pytest.mark.parametrize("root", [AA(r) for r, _ in (3 * x**3 - 9 * x + 2).roots(AA)], ids="123")
def test_each_root_of_one_polynomial_gives_its_own_polygon(root):
    a = NumberField(root.minpoly(), "a", embedding=root).gen()
    polygon = algpoly([(0, 0), (a, 0), (0, 1), (1, 0)])
    assert AA(polygon.volume()) == (max(root, 1) - min(root, 0)) / 2


@pytest.mark.parametrize("unit", [c - 1, s2 - 1, AA(3).sqrt() - AA(2).sqrt()], ids="csA")
@pytest.mark.parametrize("side", [1, -1])
def test_a_constraint_very_near_a_vertex_cuts_it_off_or_misses_it(unit, side):
    e = side * unit**40
    square = [(0, 1, 0), (0, 0, 1), (1, -1, 0), (1, 0, -1)]
    polygon = algpoly(ieqs=[*square, (2 - e, -1, -1)])
    assert polygon.n_vertices() == (5 if side > 0 else 4)
    assert polygon.volume() == (1 - e**2 / 2 if side > 0 else 1)
    assert polygon.integral_points_count() == (3 if side > 0 else 4)


@pytest.mark.parametrize("argument", ["rays", "lines", "ieqs", "eqns"])
@pytest.mark.parametrize(
    ("value", "cause"),
    [(NumberField(x**3 - 2, "n").gen(), "embedding="), (QQbar(-3).sqrt(), "not real")],
    ids=["no embedding", "imaginary"],
)
def test_a_number_without_a_sign_is_refused_in_every_argument(argument, value, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        algpoly(**{argument: [(1, value)]})


@pytest.mark.parametrize("sides", [5, 9, 12])
def test_the_permutahedron_of_a_dihedral_group_is_a_polygon(sides):
    polygon = polytopes.generalized_permutahedron(["I", sides], backend="algpoly")
    assert list(polygon.f_vector()) == [1, 2 * sides, 2 * sides, 1]
    assert polygon.automorphism_group("algebraic").order() == 4 * sides


def test_a_needle_in_space_holds_the_points_of_its_shadow():
    tip = [(3000, 3000 * s2), (3000, 3000 * s2 + QQ(1) / 3000)]
    needle = algpoly([(u, v, u - 2 * v) for u, v in [(0, 0), *tip]])
    assert list(map(tuple, needle.integral_points())) == [(0, 0, 0), (2378, 3363, -4348)]


@pytest.mark.parametrize("generators", [{"lines": [(1, s2)]}, {"rays": [(1, c, 0), (0, 0, 1)]}])
def test_an_irrational_direction_leaves_no_integral_hull(generators):
    with pytest.raises(ValueError, match="not rational"):
        algpoly(**generators).integral_hull()
