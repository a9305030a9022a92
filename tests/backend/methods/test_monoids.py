"""Sage's side of Hilbert bases: arguments, results, errors, and polyhedra over number fields."""

import random
from itertools import product

import pytest
from monoid_cases import seeds
from sage.all import (
    AA,
    GF,
    QQ,
    ZZ,
    Polyhedron,
    PolynomialRing,
    QuadraticField,
    Zmod,
    matrix,
    span,
    vector,
)

from sage_algpoly import integral_closure, normalization

r = QuadraticField(2, "r").gen()


def algpoly(*args, **kwds):
    return Polyhedron(*args, backend="algpoly", **kwds)


def plain(vectors):
    assert type(vectors) is tuple
    assert all(v.base_ring() is ZZ and v.is_immutable() for v in vectors)
    return [tuple(v) for v in vectors]


@pytest.mark.parametrize("ring", [ZZ, QQ, r.parent(), AA])
def test_a_rational_cone_has_one_basis_over_every_ring_and_from_either_side(ring):
    expected = [(1, 0), (1, 1), (1, 2), (1, 3)]
    assert plain(algpoly(rays=[(2, 0), (1, 3)], base_ring=ring).hilbert_basis()) == expected
    assert plain(algpoly(ieqs=[(0, 0, 5), (0, 3, -1)], base_ring=ring).hilbert_basis()) == expected


def test_irrational_multiples_and_redundant_rows_leave_a_cone_rational():
    expected = [(1, 0), (1, 1), (1, 2)]
    assert plain(algpoly(rays=[(r, 0), (1, r), (r, 2 * r)]).hilbert_basis()) == expected
    assert plain(algpoly(ieqs=[(0, 0, r), (0, r, 1), (0, 2, -1)]).hilbert_basis()) == expected


def test_a_lattice_is_a_module_a_matrix_or_a_list_of_any_rank():
    C, rows = algpoly(rays=[(1, 0), (0, 1)]), [(1, 1), (0, 3), (2, 2)]
    for lattice in (rows, matrix(rows), span(rows, ZZ), iter(rows)):
        assert plain(C.hilbert_basis(lattice)) == [(0, 3), (1, 1), (3, 0)]
    assert C.class_group(rows).invariants() == (3,)
    assert C.is_gorenstein(rows)
    assert not C.is_gorenstein([(1, 2), (0, 3)])
    assert plain(C.hilbert_basis([(-2, -4)])) == [(2, 4)]
    assert C.hilbert_basis([(1, -1)]) == C.hilbert_basis([]) == ()
    assert C.hilbert_basis((ZZ**2).zero_submodule()) == ()


def test_cones_without_rays_have_the_trivial_monoid():
    for C in (algpoly([()]), algpoly([(0, 0)]), algpoly(lines=[(2, 2)])):
        assert C.hilbert_basis() == ()
        assert C.class_group().invariants() == ()
        assert C.is_gorenstein()
        assert C.is_integrally_closed()


def test_with_lines_the_result_does_not_depend_on_how_the_cone_was_given():
    C = algpoly([(4, 6, 0)], rays=[(1, 0, 0), (0, 1, 2)], lines=[(-2, -3, 0)])
    D = algpoly(ieqs=C.inequalities_list())
    points, basis, units = C.integral_points_generators()
    assert (plain(points), plain(units)) == ([(0, 0, 0)], [(2, 3, 0)])
    assert basis == C.hilbert_basis() == D.hilbert_basis()
    # The form 3x - 2y maps the rays to (1, 0) and (-1, 1), which are a basis.
    assert sorted((3 * x - 2 * y, z) for x, y, z in basis) == [(-1, 1), (1, 0)]


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (
            lambda: algpoly(rays=[(1, 0), (1, r)]).hilbert_basis(),
            ValueError,
            "irrational direction",
        ),
        (lambda: algpoly(lines=[(1, r)]).class_group(), ValueError, "no Hilbert basis"),
        (lambda: algpoly([(0,), (r,)]).is_integrally_closed(), ValueError, "irrational"),
        (lambda: algpoly(rays=[(1, r)]).integral_points_generators(), ValueError, "not rational"),
        (lambda: algpoly([(1, 0)], rays=[(1, 0)]).hilbert_basis(), ValueError, "not a cone"),
        (lambda: algpoly(ambient_dim=2).is_gorenstein(), ValueError, "not a cone"),
        (lambda: algpoly(rays=[(1, 0)]).hilbert_basis(QQ**2), TypeError, "over ZZ"),
        (lambda: algpoly(rays=[(1, 0)]).hilbert_basis(ZZ**3), ValueError, "dimension 3"),
        (lambda: normalization([(QQ(1) / 2, 0)]), TypeError, "vectors of integers"),
        (lambda: normalization([3, 5]), TypeError, "vectors of integers"),
        (lambda: normalization([(1,), (1, 2)]), ValueError, "different lengths"),
        (lambda: normalization([(1, 0)], [(2, 0)]), ValueError, "not lie in the lattice"),
        (lambda: integral_closure(ZZ.ideal(2)), TypeError, "polynomial ring"),
        (lambda: integral_closure([1]), TypeError, "polynomial ring"),
    ],
)
def test_errors_name_their_cause(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_the_generators_of_an_irrational_polyhedron_are_its_minimal_lattice_points():
    for seed in seeds(12):
        rng = random.Random(seed)
        size = rng.choice([2, 2, 3])
        vertices = [[rng.randint(0, 2) * r / rng.randint(1, 3) for _ in range(size)] for _ in "abc"]
        rays = [[rng.randint(0, 2) for _ in range(size - 1)] + [1] for _ in range(size)]
        P, C = algpoly(vertices, rays), algpoly(rays=rays)
        points, basis, units = P.integral_points_generators()
        assert (basis, units) == (C.hilbert_basis(), ())
        box = algpoly(list(product((0, 3 + 2 * size), repeat=size)))
        inside = set(map(tuple, (P & box).integral_points()))
        least = [x for x in inside if inside.isdisjoint(tuple(vector(x) - h) for h in basis)]
        assert plain(points) == sorted(least), seed


def test_a_polyhedron_without_lattice_points_keeps_its_recession_cone():
    assert algpoly(ambient_dim=2).integral_points_generators() == ((), (), ())
    for height in (r, QQ(1) / 2):
        P = algpoly([(0, height, 0)], rays=[(2, 0, 0)], lines=[(0, 0, 3)])
        assert list(map(plain, P.integral_points_generators())) == [[], [(1, 0, 0)], [(0, 0, 1)]]
    assert plain(algpoly([(0,), (r,)]).integral_points_generators()[0]) == [(0,), (1,)]


def test_a_polytope_is_integrally_closed_if_its_dilates_are_sums():
    """The Hilbert basis of the cone over a lattice polytope of dimension 4 ends at level 3."""
    for seed in seeds(15):
        rng = random.Random(seed)
        size = rng.choice([3, 4])
        P = algpoly([rng.choices(range(3), k=size) for _ in range(size + rng.randint(1, 2))])
        points = plain(P.integral_points())
        sums, holes = {(0,) * size}, set()
        for k in range(1, 5):
            sums = {tuple(map(sum, zip(x, y, strict=True))) for x in sums for y in points}
            holes |= {(k, x) for x in plain((k * P).integral_points()) if x not in sums}
        closed, witness = P.is_integrally_closed(certificate=True)
        assert closed == P.is_integrally_closed() == (not holes), seed
        assert witness is None if closed else (witness[0], tuple(witness[1])) in holes


def test_a_vertex_off_the_lattice_is_a_witness_and_unbounded_polyhedra_are_tested_too():
    assert algpoly([(0,), (QQ(5) / 3,)]).is_integrally_closed(True) == (False, (3, vector([5])))
    assert algpoly(ambient_dim=2).is_integrally_closed()
    orthant = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
    assert algpoly([(2, 0, 0), (0, 2, 0), (0, 0, 2)], orthant).is_integrally_closed()
    P = algpoly([(2, 0, 0), (0, 3, 0), (0, 0, 7)], orthant)
    closed, (k, x) = P.is_integrally_closed(certificate=True)
    assert (closed, k) == (False, 2)
    assert x in 2 * P
    assert not any(x - vector(y) in P for y in product(*(range(n + 1) for n in x)) if y in P)


def test_the_normalization_is_in_the_lattice_of_the_generators():
    curve = [(4, 0), (3, 1), (1, 3), (0, 4)]
    assert plain(normalization(matrix(curve))) == sorted([*curve, (2, 2)])
    assert plain(normalization([(6,), (10,), (0,)])) == [(2,)]
    assert normalization([]) == normalization([(0, 0)]) == normalization([(2,), (-3,)]) == ()


def test_the_integral_closure_is_an_ideal_of_the_same_ring():
    for field in (QQ, GF(2), ZZ):
        R, (x, y) = PolynomialRing(field, "x, y").objgens()
        closure = integral_closure(R.ideal(x**2, -(y**2), 0, x**3))
        assert (closure.ring(), list(closure.gens())) == (R, [x**2, x * y, y**2])
        assert list(integral_closure(R.ideal(0)).gens()) == [0]
        assert list(integral_closure(R.ideal(1, x)).gens()) == [1]
    with pytest.raises(ValueError, match="generator 2\\*x"):
        integral_closure(R.ideal(2 * x))
    with pytest.raises(ValueError, match="integral domain"):
        integral_closure(PolynomialRing(Zmod(4), "x, y").ideal(0))
    for R in (PolynomialRing(QQ, "t"), PolynomialRing(QQ, "t", 1)):
        assert list(integral_closure(R.ideal(3 * R.gen() ** 4)).gens()) == [R.gen() ** 4]


def test_a_monomial_ideal_may_have_other_generators():
    pytest.importorskip("sage.libs.singular.function")
    R, (x, y) = PolynomialRing(QQ, "x, y").objgens()
    assert list(integral_closure(R.ideal(x**2 + y**2, y**2)).gens()) == [x**2, x * y, y**2]
    with pytest.raises(ValueError, match="not given by monomials"):
        integral_closure(R.ideal(x**2 + y**2))
