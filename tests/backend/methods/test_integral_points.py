import gc
import subprocess
import sys
import threading
from itertools import product
from random import Random

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.all import (
    AA,
    QQ,
    RR,
    ZZ,
    NumberField,
    Polyhedron,
    QuadraticField,
    binomial,
    polygen,
    polytopes,
    sqrt,
    vector,
)

import sage_algpoly  # noqa: F401

s2 = QuadraticField(2).gen()
c = NumberField(polygen(QQ) ** 3 - 2, "c", embedding=RR(1.26)).gen()


def P(*args, **kwds):
    return Polyhedron(*args, backend="algpoly", **kwds)


def tuples(vectors):
    return [tuple(v) for v in vectors]


def test_a_needle_holds_two_points():
    needle = P([(0, 0), (3000, 3000 * s2), (3000, 3000 * s2 + QQ(1) / 3000)])
    assert tuples(needle.integral_points()) == [(0, 0), (2378, 3363)]


def test_a_square_is_counted_without_a_list(monkeypatch):
    monkeypatch.setattr("sage_algpoly.engine.runtime.memory.available", lambda: 0)
    square = P(product([0, 2000 * s2], repeat=2))
    assert square.integral_points_count() == square.n_points() == 8003241
    assert square.integral_points_count().parent() is ZZ
    with pytest.raises(MemoryError, match="count them instead"):
        square.integral_points()


def test_the_integral_hull_of_a_triangle():
    triangle = P([(0, 0), (3 * s2, 0), (0, 2 * s2)])
    hull = triangle.integral_hull()
    assert set(tuples(hull.vertices())) == {(0, 0), (4, 0), (1, 2), (0, 2)}
    assert hull.parent() is triangle.parent()


def test_the_integral_hull_of_a_shifted_orthant():
    rays = [(1, 0), (0, 1)]
    assert P([(s2, s2)], rays=rays).integral_hull() == P([(2, 2)], rays=rays)


def test_an_irrational_cone_has_no_integral_hull():
    with pytest.raises(ValueError, match=r"recession cone is not rational.*not be a polyhedron"):
        P(rays=[(1, 0), (1, s2)]).integral_hull()


@pytest.mark.parametrize(
    "side", [ZZ(2), QQ(5) / 2, 2 * s2, 2 * c, AA(7).sqrt(), sqrt(ZZ(5))], ids=str
)
def test_every_ring_gives_sorted_immutable_integer_vectors(side):
    triangle = P([(0, 0), (side, 0), (0, side)])
    points = triangle.integral_points()
    assert type(points) is tuple
    assert tuples(points) == [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (2, 0)]
    assert all(v.parent() is ZZ**2 and v.is_immutable() for v in points)
    assert triangle.integral_points_count() == 6
    assert tuple(map(triangle.get_integral_point, range(6))) == points
    assert triangle.random_integral_point() in points
    assert sorted(triangle.integral_hull().vertices_list()) == [[0, 0], [0, 2], [2, 0]]
    assert triangle.integral_hull().is_lattice_polytope()
    assert triangle.is_lattice_polytope() == (side in ZZ)


def test_rational_polytopes_agree_with_ppl():
    random = Random(1)
    for dim in 3 * [1, 2, 3, 4]:
        count = random.randint(1, dim + 3)
        rows = [[QQ(random.randint(-12, 12)) / 3 for _ in range(dim)] for _ in range(count)]
        expected = Polyhedron(rows, backend="ppl").integral_points()
        assert list(P(rows).integral_points()) == sorted(expected)
        hull = Polyhedron(expected, ambient_dim=dim, backend="ppl")
        assert sorted(P(rows).integral_hull().vertices_list()) == sorted(hull.vertices_list())


def test_the_600_cell_agrees_with_normaliz():
    pytest.importorskip("PyNormaliz")
    rows = [2 * v.vector() for v in polytopes.six_hundred_cell(True, "algpoly").vertices()]
    expected = Polyhedron(rows, backend="normaliz").integral_points(threshold=0)
    assert list(P(rows).integral_points()) == sorted(expected)


def test_vectors_are_right_across_batches_and_past_64_bits():
    n, big = 400, 10**30
    skew = P([(big + x + big * y, y) for x, y in product([0, ZZ(n)], repeat=2)])
    expected = [(big + x + big * y, y) for y in range(n + 1) for x in range(n + 1)]
    assert tuples(skew.integral_points()) == expected
    assert gc.isenabled()


def test_the_empty_set_and_points():
    assert P(ambient_dim=2).integral_points() == ()
    assert P(ambient_dim=2).integral_points_count() == 0
    assert P(ambient_dim=2).integral_hull().is_empty()
    assert P([(s2, 1)]).integral_hull().is_empty()
    assert P([(s2, 1)]).integral_points() == ()
    assert P([()]).integral_points() == (vector(ZZ, []),)


def test_unbounded_polyhedra_raise_what_sage_raises():
    for ray, error in ((1, 1), NotImplementedError), ((1, s2), ValueError):
        with pytest.raises(ValueError, match="compact"):
            P(rays=[ray]).integral_points()
        with pytest.raises(ValueError, match="compact"):
            P(rays=[ray]).get_integral_point(0)
        with pytest.raises(error, match="compact"):
            P(rays=[ray]).integral_points_count()


def test_a_point_is_found_by_its_index_in_a_huge_square():
    side = ZZ(2 * 10**24).isqrt() + 1
    square = P(product([0, 10**12 * s2], repeat=2))
    assert tuple(square.get_integral_point(10**23)) == divmod(10**23, side)
    for index in -1, side**2:
        with pytest.raises(IndexError):
            square.get_integral_point(index)


def test_ehrhart_polynomials_of_standard_polytopes():
    t = polygen(QQ, "t")
    assert polytopes.hypercube(5, backend="algpoly").ehrhart_polynomial() == (2 * t + 1) ** 5
    assert polytopes.simplex(4, backend="algpoly").ehrhart_polynomial() == binomial(t + 4, 4)
    assert polytopes.cross_polytope(4, backend="algpoly").h_star_vector() == [1, 4, 6, 4, 1]
    assert P([(0, 0, 0), (1, 0, 0), (0, 1, 0), (1, 1, 13)]).h_star_vector() == [1, 0, 12]
    assert P([(1, 2)]).ehrhart_polynomial(variable="x") == 1
    assert P(ambient_dim=2).ehrhart_polynomial() == 0
    with pytest.raises(TypeError, match="integral vertices"):
        P([(0,), (s2,)]).ehrhart_polynomial()


@pytest.mark.parametrize("factor", [s2 - 1, s2, 3 + s2, c])
def test_an_ehrhart_polynomial_ignores_irrational_factors_on_the_affine_hull(factor):
    t = polygen(QQ, "t")
    sides = [(0, factor, 0, 1), (0, 0, factor, 1), (5 * factor, -factor, -factor, 1)]
    triangle = P(ieqs=sides, eqns=[(0, 0, 0, 1)])
    assert triangle.ehrhart_polynomial() == binomial(5 * t + 2, 2)


def test_an_alarm_stops_a_count_and_leaves_the_polytope_usable():
    simplex = P([[10**4 * s2 * (i == j) for j in range(6)] for i in range(7)])
    threads = threading.active_count()
    with pytest.raises(AlarmInterrupt):
        alarm(0.2)
        while True:  # however fast the count is
            simplex.integral_points_count()
    cancel_alarm()
    assert threading.active_count() == threads
    assert (simplex / 10**4).integral_points_count() == 7


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_sage_survives_a_list_beyond_its_memory_limit():
    script = """if True:
        import resource
        from sage.all import Polyhedron
        import sage_algpoly
        square = lambda n: Polyhedron([(0, 0), (n, 0), (0, n), (n, n)], backend="algpoly")
        square(300).integral_points()
        size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (size + (300 << 20), resource.RLIM_INFINITY))
        try:
            square(2000).integral_points()
        except MemoryError as error:
            print("count them instead" in str(error), len(square(499).integral_points()))
    """
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.stdout.split() == ["True", "250000"], result.stderr


@pytest.mark.parametrize("size", [2, -(10**30)])
def test_points_that_are_mostly_zero_are_vectors_like_any_other(size):
    corners = [[size - k if j == 0 else int(j == k + 1) for j in range(12)] for k in range(11)]
    points = Polyhedron(corners, backend="algpoly").integral_points()
    assert list(map(list, points)) == sorted(corners)
    assert all(point.is_immutable() and point.parent() is ZZ**12 for point in points)
