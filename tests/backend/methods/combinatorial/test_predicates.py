"""Combinatorial predicates, against their definitions and against Sage's face iterator."""

import random

import pytest
from base_rings import algpoly
from sage.all import QQ, RDF, Polyhedron, polytopes
from sage.geometry.polyhedron.base import Polyhedron_base

CONSTRUCTIONS = [(), ("pyramid",), ("prism",), ("bipyramid",), ("lawrence_polytope",)]
CONSTRUCTIONS += [("prism", "prism"), ("bipyramid", "bipyramid"), ("pyramid", "pyramid")]


def polytope(seed):
    rng, steps = random.Random(seed), CONSTRUCTIONS[seed % len(CONSTRUCTIONS)]
    dim = rng.randint(1, 3 if steps else 6)
    P = algpoly([[rng.randint(-1, 1) for _ in range(dim)] for _ in range(dim + 3)], base_ring=QQ)
    for step in steps:
        P = getattr(P, step)()
    points = [[*v, sum(v)][: len(v) + seed % 3 // 2] for v in P.vertices_list()]  # some are flat
    return algpoly(rng.sample(points, len(points)))


@pytest.mark.parametrize("seed", range(64))
def test_the_predicates_and_their_certificates_are_sages(seed):
    P = polytope(seed)
    for name in ("simplicity", "simpliciality", "is_lawrence_polytope", "is_self_dual"):
        assert getattr(P, name)() == getattr(Polyhedron_base, name)(P), name
    for name in ("is_pyramid", "is_bipyramid", "is_prism"):
        answer, certificate = getattr(Polyhedron_base, name)(P, True)
        assert getattr(P, name)() is answer
        assert getattr(P, name)(True) == (answer, certificate), name


@pytest.mark.parametrize("seed", range(8))
def test_each_construction_is_recognized(seed):
    P = polytope(8 * seed)
    assert P.pyramid().is_pyramid() and P.prism().is_prism() and P.bipyramid().is_bipyramid()
    assert P.lawrence_polytope().is_lawrence_polytope()


@pytest.mark.parametrize(("n", "k"), [(4, 2), (5, 2), (6, 3), (7, 3)])
def test_a_hypersimplex_is_2_simplicial_and_nearly_simple(n, k):
    P = polytopes.hypersimplex(n, k, backend="algpoly")
    assert (P.simpliciality(), P.simplicity()) == (2, n - 3)


def test_isomorphy_is_that_of_the_graphs_of_vertices_and_facets():
    rng = random.Random(0)
    solids = [algpoly([[rng.randint(0, 2) for _ in range(3)] for _ in range(7)]) for _ in range(14)]
    solids += [algpoly([(1, 2)]), algpoly([(1,), (2,)]), Polyhedron(backend="algpoly")]
    for P in solids:
        for Q in solids:
            expected = P.vertex_facet_graph(False).is_isomorphic(Q.vertex_facet_graph(False))
            assert P.is_combinatorially_isomorphic(Q) == expected


def test_the_other_polytope_may_be_inexact_but_not_unbounded():
    cube = polytopes.cube(backend="algpoly")
    assert cube.is_combinatorially_isomorphic(Polyhedron(cube.vertices_list(), base_ring=RDF))
    assert cube.is_combinatorially_isomorphic(polytopes.cube(), algorithm="face_lattice")
    with pytest.raises(AssertionError, match="must be bounded"):
        cube.is_combinatorially_isomorphic(Polyhedron(rays=[(1, 0)]))


def test_a_prism_over_a_polygon_with_thousands_of_sides():
    P = algpoly([(t, t * t, h) for t in range(3000) for h in (0, 1)])
    assert P.is_prism()
    assert not (P.is_pyramid() or P.is_bipyramid() or P.is_lawrence_polytope() or P.is_self_dual())
    assert (P.simplicity(), P.simpliciality()) == (2, 1)
    assert "combinatorial_polyhedron" not in vars(P)


def test_a_point_is_a_simplex_and_so_as_simple_as_its_dimension():
    point = algpoly([(1, 2)])
    assert point.simplicity() == point.simpliciality() == 0
