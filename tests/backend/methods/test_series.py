"""Series, quasipolynomials and H* of polyhedra, against closed forms, counts and Normaliz."""

import random
import threading

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.all import (
    AA,
    QQ,
    ZZ,
    LaurentSeriesRing,
    Polyhedron,
    QuadraticField,
    bernoulli_polynomial,
    binomial,
    dumps,
    loads,
    matrix,
    polygen,
    polygens,
    polytopes,
    prod,
    vector,
)
from sage.misc.sageinspect import sage_getargspec

s2 = QuadraticField(2).gen()
t = polygen(ZZ, "t")


def P(*args, **kwds):
    return Polyhedron(*args, backend="algpoly", **kwds)


def coefficients(series, degrees):
    ring = LaurentSeriesRing(QQ, "t", default_prec=40)
    expansion = ring(series.numerator()) / ring(series.denominator())
    return [expansion[n] for n in degrees]


def random_points(seed):
    """Up to five in up to three dimensions, so that many polytopes are flat."""
    dice = random.Random(seed)
    dim, count, largest = dice.randint(1, 3), dice.randint(1, 5), dice.randint(1, 3)
    return [
        [QQ(dice.randint(-4, 4)) / dice.randint(1, largest) for _ in range(dim)]
        for _ in range(count)
    ]


@pytest.mark.parametrize("seed", range(15))
def test_series_and_quasipolynomials_sum_over_the_dilates(seed):
    polytope = P(random_points(seed))
    x = polygens(QQ, "x", polytope.ambient_dim())
    dilates = [[vector([0] * len(x))]] + [(n * polytope).integral_points() for n in range(1, 5)]
    for weight in None, x[0] * x[-1] / 3 - x[-1] + 2:
        sums = [sum(1 if weight is None else weight(*p) for p in points) for points in dilates]
        assert coefficients(polytope.ehrhart_series(weight=weight), range(5)) == sums
        found = polytope.ehrhart_quasipolynomial(weight=weight)
        found = found if isinstance(found, tuple) else (found,)
        assert [found[n % len(found)](n) for n in range(5)] == sums


@pytest.mark.parametrize("seed", range(15))
def test_results_look_like_those_of_the_normaliz_backend(seed):
    pytest.importorskip("PyNormaliz")
    points = random_points(seed)
    ours, theirs = (Polyhedron(points, base_ring=QQ, backend=b) for b in ("algpoly", "normaliz"))
    assert repr(ours.ehrhart_series("u")) == repr(theirs.ehrhart_series("u"))
    assert ours.ehrhart_series().parent() is theirs.ehrhart_series().parent()
    assert ours.ehrhart_quasipolynomial() == theirs.ehrhart_quasipolynomial()
    dim = len(points[0])
    rays = [[1] + [k % 3 - 1] * (dim - 1) for k in range(seed % 4)]
    grading = [3] + [1] * (dim - 1)
    ours, theirs = (Polyhedron(points, rays, backend=b) for b in ("algpoly", "normaliz"))
    assert ours.hilbert_series(grading) == theirs.hilbert_series(grading)


def test_any_ring_and_any_engine_get_the_same_answer():
    triangle = [(0, 0), (2, 0), (0, 2)]
    for ring in ZZ, QQ, AA, s2.parent():
        polytope = P(triangle, base_ring=ring)
        assert polytope.ehrhart_series() == (1 + 3 * t) / (1 - t) ** 3
        assert polytope.hilbert_series((1, 1)) == 1 + 2 * t + 3 * t**2
        for engine in None, "latte", "normaliz":
            assert polytope.ehrhart_polynomial(engine) == binomial(2 * t + 2, 2)
            assert polytope.ehrhart_quasipolynomial(engine=engine) == binomial(2 * t + 2, 2)
    assert P([()]).ehrhart_series() == 1 / (1 - t)
    assert P([()]).hilbert_series(()) == 1
    empty = P(ambient_dim=1)
    assert (
        empty.ehrhart_series() == empty.hilbert_series([1]) == empty.ehrhart_quasipolynomial() == 0
    )


def test_options_of_latte_are_ignored_and_other_keywords_refused():
    segment, x = P([(0,), (2,)]), QQ["x"].gen()
    assert "weight" in sage_getargspec(segment.ehrhart_quasipolynomial).args
    assert segment.ehrhart_quasipolynomial() == 2 * t + 1
    assert segment.ehrhart_quasipolynomial("t", "latte", False, True, homog=True) == 2 * t + 1
    assert segment.ehrhart_polynomial("latte", maxdet=5) == 2 * t + 1
    with pytest.raises(TypeError, match="'weigth'"):
        segment.ehrhart_quasipolynomial(weigth=x)
    assert segment.ehrhart_quasipolynomial(weight=x) == t * (2 * t + 1)


def test_weights_give_the_sums_of_powers():
    x, n = polygen(QQ), polygen(QQ, "t")
    sums = (bernoulli_polynomial(n + 1, 21) - bernoulli_polynomial(QQ(1), 21)) / 21
    segment = P([(0,), (1,)])
    assert segment.ehrhart_quasipolynomial(weight=x**20) == sums
    twice = "[[1, [1]], [1, [1]]]"
    assert segment.ehrhart_quasipolynomial(weight=twice) == t * (t + 1)
    assert segment.ehrhart_series(weight=QQ(1) / 2) == 1 / (2 * (1 - t) ** 2)
    assert segment.ehrhart_series(weight=0) == P([(-1,), (1,)]).ehrhart_series(weight=x) == 0


def test_equal_weights_with_variables_in_another_order_differ():
    box = P([(0, 0), (1, 0), (0, 2), (1, 2)])
    first, second = QQ["x, y"].gen(0), QQ["y, x"].gen(1)
    assert 2 * box.ehrhart_series(weight=first) == box.ehrhart_series(weight=second)


def test_an_irrational_vertex_does_no_harm_to_a_hilbert_series():
    assert P([(-s2, s2)], [(1, 0), (0, 1)]).hilbert_series((1, 1)) == t / (1 - t) ** 2


def test_series_are_stored_with_the_polytope():
    cone, square = P(rays=[(1, 0), (1, 2)]), polytopes.hypercube(2, backend="algpoly")
    series = cone.hilbert_series([1, 0]), square.ehrhart_series()
    cone, square = loads(dumps((cone, square)))
    assert cone.hilbert_series.is_in_cache([1, 0]) and square.ehrhart_series.is_in_cache()
    assert (cone.hilbert_series([1, 0]), square.ehrhart_series()) == series


def test_errors_say_why():
    x = polygen(QQ)
    quadrant, segment = P(rays=[(1, 0), (0, 1)]), P([(0,), (1,)])
    thin = P([(QQ(1) / 1009,), (QQ(1) / 1013,)])
    for call, error, words in [
        (P([(0,), (s2,)]).ehrhart_series, ValueError, "irrational vertex"),
        (P([(0,), (s2,)]).ehrhart_quasipolynomial, ValueError, "irrational vertex"),
        (lambda: P(rays=[(1, s2)]).hilbert_series((1, 1)), ValueError, "ray is irrational"),
        (lambda: quadrant.hilbert_series((1, -2)), ValueError, r"\(0, 1\) has degree -2"),
        (lambda: quadrant.hilbert_series((1,)), ValueError, "2 entries"),
        (lambda: quadrant.hilbert_series((1, QQ(1) / 2)), TypeError, "integers"),
        (lambda: P(lines=[(1,)]).hilbert_series((1,)), ValueError, "line"),
        (quadrant.ehrhart_series, NotImplementedError, "compact"),
        (lambda: segment.ehrhart_series(weight=s2 * x), TypeError, "rational coefficients"),
        (lambda: segment.ehrhart_series(weight=QQ["a, b"].gen()), ValueError, "2 variables"),
        (lambda: segment.ehrhart_polynomial("other"), ValueError, "engine"),
        (lambda: segment.ehrhart_polynomial(weight=x), TypeError, "'weight'"),
        (lambda: segment.ehrhart_polynomial("latte", interior=True), TypeError, "'interior'"),
        (P(rays=[(1, s2)]).stanley_decomposition, ValueError, "no Stanley decomposition, since"),
        (thin.ehrhart_quasipolynomial, ValueError, "period 1022117"),
    ]:
        with pytest.raises(error, match=words):
            call()
    assert coefficients(thin.ehrhart_series(), range(3)) == [1, 0, 0]


def test_an_alarm_stops_a_series_and_leaves_no_thread():
    dice, threads = random.Random(0), threading.active_count()
    simplex = P([[dice.randint(-6, 6) for _ in range(11)] for _ in range(12)])
    with pytest.raises(AlarmInterrupt):
        alarm(0.3)
        simplex.ehrhart_series()  # its parallelepiped has some 10**10 points
    cancel_alarm()
    assert threading.active_count() == threads


def matrices_of(polytope, permutations):
    """In full dimension, on columns that end in 1."""
    rows = matrix([[*v, 1] for v in polytope.vertices()])
    indices = range(rows.nrows())
    return {g: rows.solve_right(rows[[g(k) for k in indices]]).T for g in permutations}


def test_fixed_subpolytopes_stay_on_this_backend():
    for polytope in polytopes.cube(backend="algpoly"), polytopes.icosahedron(backend="algpoly"):
        group = polytope.restricted_automorphism_group(output="permutation")
        classes = group.conjugacy_classes_representatives()
        matrices = matrices_of(polytope, classes)
        for g, fixed in polytope.fixed_subpolytopes(classes).items():
            equations = [(row[-1], *row[:-1]) for row in matrices[g] - 1]
            assert fixed.backend() == "algpoly"
            assert fixed == polytope & P(eqns=equations, base_ring=fixed.base_ring())


def test_hstar_gives_the_characters_of_the_lattice_points():
    """Its coefficient of ``t`` is that of the polytope's points, less that of the space."""
    hexagon = P([(2, 0), (2, 2), (0, 2), (-2, 0), (-2, -2), (0, -2)])
    result = hexagon.Hstar_function(output="complete")
    parts, table = result["Hstar_as_lin_comb"], result["character_table"]
    classes = result["conjugacy_class_reps"]
    matrices = matrices_of(hexagon, classes)
    points = [vector([*p, 1]) for p in hexagon.integral_points()]
    for g, column in zip(classes, table.columns(), strict=True):
        value = sum(QQ(c) * part.numerator() for c, part in zip(column, parts, strict=True))
        fixed = sum(matrices[g] * p == p for p in points)
        assert value[:2].list() == (1 + (fixed - matrices[g].trace()) * t).list()
    assert result["is_effective"]


def test_hstar_need_not_be_a_polynomial():
    """Example 7.6 of Stapledon's "Equivariant Ehrhart theory"."""
    top = [vector(v) for v in ((0, 0, 1), (1, 0, 1), (0, 1, 1), (1, 1, 1))]
    polytope = P(top + [-v for v in top])
    vertices, flip = (
        [v.vector() for v in polytope.vertices()],
        matrix(3, [-1, 0, 1, 0, 1, 0, 0, 0, 1]),
    )
    group = polytope.restricted_automorphism_group(output="permutation")
    group = group.subgroup([group([vertices.index(flip * v) for v in vertices])])
    parts = polytope.Hstar_function(group, "Hstar_as_lin_comb")
    u = parts.base_ring().gen()
    assert list((1 + u) * parts) == [
        u**4 + 3 * u**3 + 8 * u**2 + 3 * u + 1,
        3 * u**3 + 2 * u**2 + 3 * u,
    ]
    assert not polytope.is_effective(polytope.Hstar_function(group), parts)


def test_hstar_with_characters_that_are_not_real():
    """The rotations of a triangle permute its points in free orbits, but for the centre."""
    triangle = 3 * polytopes.simplex(2, backend="algpoly")
    group = triangle.restricted_automorphism_group(output="permutation")
    parts = triangle.Hstar_function(group.subgroup([group([(0, 1, 2)])]), "Hstar_as_lin_comb")
    assert sorted(part.numerator().list() for part in parts) == [[0, 2], [0, 2], [1, 3, 1]]


def test_a_symmetry_must_keep_the_lattice():
    with pytest.raises(ValueError, match="does not keep the lattice"):
        P([(0, 0), (2, 0), (0, 1), (2, 1)]).Hstar_function()


def test_a_stanley_decomposition_adds_up_to_the_series():
    cone = P(rays=[(1, 0, 0), (1, 2, 0), (2, 0, 3), (1, 1, 1)])
    parts = cone.stanley_decomposition()
    assert iter(parts) is parts
    total = sum(t ** offset[0] / prod(1 - t ** ray[0] for ray in rays) for offset, rays in parts)
    assert total == cone.hilbert_series((1, 0, 0))
    even = list(P(rays=[(1, 0), (0, 1)]).stanley_decomposition([(1, 1), (2, 0)]))
    assert [(tuple(offset), sorted(map(tuple, rays))) for offset, rays in even] == [
        (offset, [(0, 2), (2, 0)]) for offset in ((0, 0), (1, 1))
    ]
    assert list(P([(0, 0)]).stanley_decomposition()) == [(vector([0, 0]), ())]
    for bad, words in (
        (P(lines=[(1,)]), "line"),
        (P([(1,)]), "not a cone"),
        (P(rays=[(1, s2)]), "irrational"),
    ):
        with pytest.raises(ValueError, match=words):
            bad.stanley_decomposition()
