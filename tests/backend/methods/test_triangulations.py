import pickle
from itertools import product

import pytest
from sage.all import (
    AA,
    QQ,
    RR,
    ZZ,
    NumberField,
    Polyhedron,
    QuadraticField,
    matrix,
    polygen,
    polytopes,
)
from sage.geometry.triangulation.element import Triangulation
from sage.geometry.triangulation.point_configuration import PointConfiguration

import sage_algpoly  # noqa: F401

s2 = QuadraticField(2).gen()
c = NumberField(polygen(QQ) ** 3 - 2, "c", embedding=RR(1.26)).gen()
METHODS = ["placing", "pulling"]


def P(*args, **kwds):
    return Polyhedron(*args, backend="algpoly", **kwds)


def normalized_volume(rows, triangulation):
    return sum(abs(matrix([rows[i] for i in simplex]).det()) for simplex in triangulation)


def homogeneous(polytope):
    return [[1, *vertex] for vertex in polytope.vertices_list()]


def test_the_default_places_the_vertices_in_their_order():
    pentagon = P([(0, 0), (0, 2), (s2, 0), (2, 1), (s2, 2)])
    assert list(pentagon.triangulate()) == [(0, 1, 2), (1, 2, 3), (1, 3, 4)]
    assert list(pentagon.triangulate(method="pulling")) == [(0, 1, 4), (0, 2, 3), (0, 3, 4)]


def test_placing_agrees_with_sage_on_points_in_general_position():
    polytope = P([[t**k for k in range(1, 5)] for t in (3, 0, 7, 1, 5, 8, 2, 6, 4)])
    theirs = PointConfiguration(polytope.vertices_list()).placing_triangulation(list(range(9)))
    assert polytope.triangulate() == theirs


@pytest.mark.parametrize("method", METHODS)
def test_the_result_is_an_element_of_the_configuration_of_the_vertices(method):
    polytope = polytopes.dodecahedron(backend="algpoly")
    result = polytope.triangulate(method=method)
    assert isinstance(result, Triangulation)
    assert [list(point) for point in result.point_configuration()] == polytope.vertices_list()
    assert len(result.boundary()) == 12 * 3
    assert normalized_volume(homogeneous(polytope), result) == 6 * polytope.volume()
    assert list(pickle.loads(pickle.dumps(result))) == list(result)


@pytest.mark.parametrize("method", METHODS)
def test_simplices_meet_in_common_faces(method):
    polytope = P([*product((0, c), repeat=3), (2, 1, 1)])
    vertices = polytope.vertices_list()
    simplices = [set(simplex) for simplex in polytope.triangulate(method=method)]
    hulls = [P([vertices[i] for i in simplex]) for simplex in simplices]
    for k, (simplex, hull) in enumerate(zip(simplices, hulls, strict=True)):
        for other, other_hull in zip(simplices[:k], hulls, strict=False):
            common = (hull & other_hull).vertices_list()
            assert sorted(common) == sorted(vertices[i] for i in simplex & other)


def test_equal_points_of_another_ring_do_not_leak_in():
    square = list(product((0, 7), repeat=2))
    kept = []
    for ring in s2.parent(), QQ, ZZ, c.parent(), AA:
        polytope = P(square, base_ring=ring)
        kept.append(polytope.triangulate())
        assert kept[-1].point_configuration().base_ring() is ring
        assert kept[-1] == polytope.triangulate()


@pytest.mark.parametrize("method", METHODS)
def test_a_point_is_one_simplex_and_the_empty_set_has_none(method):
    assert list(P([(1, s2)]).triangulate(method=method)) == [(0,)]
    assert list(P([()]).triangulate(method=method)) == [(0,)]
    assert list(P(ambient_dim=2).triangulate(method=method)) == []


@pytest.mark.parametrize("method", METHODS)
def test_a_flat_polytope_is_triangulated_like_its_shadow(method):
    points = [(0, 0), (3, 1), (0, 2), (2, 0), (2, 2)]
    lifted = P([(x, c * x + y, y, c) for x, y in points])
    assert list(lifted.triangulate(method=method)) == list(P(points).triangulate(method=method))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "rays",
    [
        [(1, 0, 1), (-1, 0, 1), (0, 1, 1), (0, -1, 1)],
        [(9, 0, 1), (-1, 0, 2), (0, s2, 1), (0, -1, 3)],
        [(9, 0, 1, 0), (-1, 0, 20, 0), (0, 7, 1, 0), (0, -1, 3, 0)],
    ],
)
def test_the_simplices_of_a_cone_index_its_rays(method, rays):
    cone = P(vertices=[[1] * len(rays[0])], rays=rays)
    result = cone.triangulate(method=method)
    assert list(result) == [(0, 1, 2), (0, 1, 3)]
    assert result.point_configuration().dim() == 2
    for point, ray in zip(result.point_configuration(), cone.rays_list(), strict=True):
        assert P(rays=[point.affine()]) == P(rays=[ray])


def test_a_half_line_is_one_simplex():
    assert list(P(rays=[(1, s2)]).triangulate()) == [(0,)]


def test_a_star_is_in_every_simplex():
    cube = P(list(product((0, s2), repeat=3)))
    for star in 5, cube.vertices_list()[5], cube.vertices()[5]:
        result = cube.triangulate(star=star)
        assert all(5 in simplex for simplex in result)
        assert normalized_volume(homogeneous(cube), result) == 12 * s2
    for star in 8, (1, 1, 1):
        with pytest.raises(ValueError, match="star must be a vertex"):
            cube.triangulate(star=star)


def test_a_star_is_compared_exactly():
    hair = QQ(1) / 10**40
    pentagon = P([(0, 0), (1, 0), (1 + hair, 1), (1, 1 + hair), (0, 1)])
    with pytest.raises(ValueError, match="not exact"):
        pentagon.triangulate(star=(RR(1), RR(1)))
    square = P(list(product((0, s2), repeat=2)))
    assert square.triangulate(star=(0, AA(2).sqrt())) == square.triangulate(star=1)
    cone = P(rays=[(s2, 0, 1), (0, 1, 1), (-1, 0, 1), (0, -1, 1)])
    assert cone.triangulate(star=cone.rays()[1]) == cone.triangulate(star=1)


def test_the_triangulation_is_fine_and_regular():
    cube = polytopes.cube(backend="algpoly")
    result = cube.triangulate(fine=True, regular=True)
    assert list(result) == list(cube.triangulate())
    assert result.normal_cone().dim() == 8


def test_sages_own_engine_is_reached_by_name():
    cube = polytopes.cube(backend="algpoly")
    assert cube.triangulate(engine="internal") == (
        PointConfiguration(cube.vertices_list()).triangulate()
    )


def test_normaliz_is_reached_by_name():
    pytest.importorskip("PyNormaliz")
    polytope = P([(2, 1), (0, 0), (s2, 2), (0, 2), (s2, 0)])
    result = polytope.triangulate(engine="normaliz")
    assert normalized_volume(homogeneous(polytope), result) == 2 * polytope.volume()
    cone = P(rays=[(1, 0, 1), (0, 1, 1), (-1, 0, 1), (0, -1, 1)])
    assert normalized_volume(cone.rays_list(), cone.triangulate(engine="normaliz")) == 4


def test_what_has_no_triangulation_is_refused():
    with pytest.raises(NotImplementedError, match="line"):
        P(lines=[(1, 0)]).triangulate()
    with pytest.raises(NotImplementedError, match="cone"):
        P(vertices=[(0, 0), (0, 1)], rays=[(1, 0)]).triangulate()
    with pytest.raises(ValueError, match="'placing' or 'pulling'"):
        P([(0,), (1,)]).triangulate(method="pushing")
    with pytest.raises(ValueError, match="engine='auto'"):
        P([(0,), (1,)]).triangulate(engine="internal", method="pulling")


def test_a_triangulation_too_large_for_memory_is_refused(monkeypatch):
    monkeypatch.setattr("sage_algpoly.engine.runtime.memory.available", lambda: 1 << 23)
    for method in METHODS:
        with pytest.raises(MemoryError, match="simplices"):
            polytopes.hypercube(10, backend="algpoly").triangulate(method=method)


def test_equal_points_over_fields_that_sage_cannot_compare_are_triangulated():
    x = polygen(QQ)
    polynomials = x**4 - 2 * (10**50 * x - 1) ** 2, x**4 - 10 * x**2 + 1
    fields = [NumberField(p, "a", embedding=p.roots(AA)[-1][0]) for p in polynomials]
    segments = [Polyhedron([[K(1) / 3], [K(2)]], backend="algpoly") for K in fields]
    triangulations = [segment.triangulate() for segment in segments]
    assert [list(T) for T in triangulations] == [[(0, 1)]] * 2
    assert [T.point_configuration().base_ring() for T in triangulations] == fields
