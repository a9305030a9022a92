"""Each named solid satisfies its definition, which the polygons around a vertex pin down."""

import pytest
from sage.all import QQ, Polyhedron

from sage_algpoly import antiprism, solid

#: the polygons around a vertex, and the name of the dual
UNIFORM = {
    "tetrahedron": ([3, 3, 3], None),
    "cube": ([4, 4, 4], None),
    "octahedron": ([3] * 4, None),
    "dodecahedron": ([5, 5, 5], None),
    "icosahedron": ([3] * 5, None),
    "truncated tetrahedron": ([3, 6, 6], "triakis tetrahedron"),
    "cuboctahedron": ([3, 3, 4, 4], "rhombic dodecahedron"),
    "truncated cube": ([3, 8, 8], "triakis octahedron"),
    "truncated octahedron": ([4, 6, 6], "tetrakis hexahedron"),
    "rhombicuboctahedron": ([3, 4, 4, 4], "deltoidal icositetrahedron"),
    "truncated cuboctahedron": ([4, 6, 8], "disdyakis dodecahedron"),
    "snub cube": ([3, 3, 3, 3, 4], "pentagonal icositetrahedron"),
    "icosidodecahedron": ([3, 3, 5, 5], "rhombic triacontahedron"),
    "truncated dodecahedron": ([3, 10, 10], "triakis icosahedron"),
    "truncated icosahedron": ([5, 6, 6], "pentakis dodecahedron"),
    "rhombicosidodecahedron": ([3, 4, 4, 5], "deltoidal hexecontahedron"),
    "truncated icosidodecahedron": ([4, 6, 10], "disdyakis triacontahedron"),
    "snub dodecahedron": ([3, 3, 3, 3, 5], "pentagonal hexecontahedron"),
}
DUALS = {name: dual for name, (_, dual) in UNIFORM.items() if dual}
#: the numbers of vertices of the cells around a vertex
IN_DIMENSION_4 = {"snub 24-cell": [4] * 5 + [12] * 3, "grand antiprism": [4] * 12 + [10] * 2}


def edges(P):
    return [(u.vector(), v.vector()) for u, v in P.graph().edges(labels=False, sort=False)]


def assert_uniform(P, facets_at_a_vertex):
    assert P.backend() == "algpoly" and P.is_full_dimensional() and P.center() == 0
    assert {(u - v) * (u - v) for u, v in edges(P)} == {1}
    sizes = {v: [] for v in P.vertices()}
    for facet in P.facets():
        for v in facet.vertices():
            sizes[v].append(facet.n_vertices())
    assert all(sorted(around) == sorted(facets_at_a_vertex) for around in sizes.values())
    assert P.automorphism_group(kind="euclidean").is_transitive()


def test_the_names_are_those_of_the_three_families_and_two_more():
    assert solid.names == (*UNIFORM, *DUALS.values(), *IN_DIMENSION_4)


@pytest.mark.parametrize("name", [*UNIFORM, *IN_DIMENSION_4])
def test_a_uniform_solid_has_unit_edges_and_equal_vertices(name):
    assert_uniform(solid(name), IN_DIMENSION_4.get(name) or UNIFORM[name][0])


@pytest.mark.parametrize("n", [3, 4, 5, 7, 12])
def test_an_antiprism_has_three_triangles_and_a_polygon_at_each_vertex(n):
    assert_uniform(antiprism(n), [3, 3, 3, n])


@pytest.mark.parametrize("name", DUALS)
def test_a_catalan_solid_is_the_reciprocal_in_the_sphere_of_the_edges_midpoints(name):
    P, dual = solid(name), solid(DUALS[name])
    middle = sum(edges(P)[0]) / 2
    bounds = [[middle * middle, *-v.vector()] for v in P.vertices()]
    assert dual == Polyhedron(ieqs=bounds, backend="algpoly")
    assert any((u - middle).cross_product(v - middle) == 0 for u, v in edges(dual))


def test_the_snubs_have_no_mirrors():
    orders = [
        solid(f"snub {name}").automorphism_group(kind="euclidean").order()
        for name in ("cube", "dodecahedron")
    ]
    assert orders == [24, 60]


def test_spelling_is_forgiven_and_an_unknown_name_gets_the_nearest():
    assert solid("Snub_24_Cell") == solid("snub 24-cell")
    with pytest.raises(ValueError, match="nearest are 'icosahedron'"):
        solid("ikosaeder")
    with pytest.raises(TypeError, match="string"):
        solid(4)


@pytest.mark.parametrize(
    "n, error", [(2, ValueError), (-5, ValueError), (QQ(5) / 2, TypeError), (4.0, TypeError)]
)
def test_an_antiprism_needs_a_polygon(n, error):
    with pytest.raises(error, match="sides"):
        antiprism(n)
