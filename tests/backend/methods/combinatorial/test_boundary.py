"""Faces and graphs, against what Sage's generic code finds on the same rows."""

import random
from math import comb

import pytest
from base_rings import SHAPES, algpoly, example
from sage.all import AA, QQ, LatticePoset, Polyhedron, graphs, polytopes
from sage.geometry.polyhedron.base import Polyhedron_base
from sage.geometry.polyhedron.combinatorial_polyhedron.base import CombinatorialPolyhedron
from sage.geometry.polyhedron.face import PolyhedronFace

from sage_algpoly.engine.faces.shortcuts import edges_by_stars


def random_polyhedron(seed):
    rng = random.Random(seed)
    dim = rng.randint(2, 5)

    def rows(count, size=1):
        return [[rng.randint(-size, size) for _ in range(dim)] for _ in range(count)]

    if seed % 4 == 0:
        simplicial = algpoly(rows(dim + 4, 50), base_ring=QQ)
        return simplicial.polar() if seed % 8 else simplicial
    return algpoly(rows(rng.randint(1, 9)), rows(rng.choice([0, 0, 2])), rows(seed % 5 == 1))


CASES = [*SHAPES, *range(24)]


def case(name):
    return example(name, "QQ") if name in SHAPES else random_polyhedron(name)


def generic(P):
    """Sage's combinatorial polyhedron, from incidences found by evaluating the inequalities."""
    assert P.incidence_matrix() == P.slack_matrix().zero_pattern_matrix()
    return CombinatorialPolyhedron(P)


@pytest.mark.parametrize("name", CASES)
def test_face_numbers_and_simplicity_agree_with_ppl(name):
    P = case(name)
    Q = Polyhedron(P.vertices(), P.rays(), P.lines(), ambient_dim=P.ambient_dim(), backend="ppl")
    assert P.f_vector() == Q.f_vector()
    assert P.f_vector().is_immutable()
    assert P.is_simple() == Q.is_simple()
    assert not P.is_compact() or P.is_simplicial() == Q.is_simplicial()
    assert P.graph().is_isomorphic(Q.graph())
    assert len(list(P.bounded_edges())) == len(list(Q.bounded_edges()))
    assert P.face_lattice().is_isomorphic(Q.face_lattice())
    assert sorted(f.dim() for f in P.face_generator()) == sorted(
        f.dim() for f in Q.face_generator()
    )
    if name == "ray":
        return  # SageMath 9.5 cannot find its facet adjacencies; the next test has them
    for method in ("vertex_adjacency_matrix", "facet_adjacency_matrix"):
        ours, theirs = getattr(P, method)(), getattr(Q, method)()
        assert (ours.dimensions(), ours.charpoly()) == (theirs.dimensions(), theirs.charpoly())


@pytest.mark.parametrize("name", CASES)
def test_edges_and_ridges_join_the_right_objects(name):
    P = case(name)
    C = generic(P)
    assert P.graph() == C.vertex_graph()
    assert P.vertex_adjacency_matrix() == C.vertex_adjacency_matrix()
    rows = P.facet_adjacency_matrix().nonzero_positions()
    assert {(i, j) for i, j in rows if i < j} == {tuple(sorted(r)) for r in C.ridges(names=False)}
    assert P.combinatorial_polyhedron().Vrepresentation() == C.Vrepresentation()
    assert P.combinatorial_polyhedron().dimension() == P.dim()


@pytest.mark.parametrize("name", CASES)
def test_each_face_lists_just_the_constraints_that_hold_on_it(name):
    P = case(name)
    lattice = P.face_lattice()
    for face in lattice:
        assert type(face) is PolyhedronFace
        if face.n_vertices():
            generators = face.ambient_Vrepresentation()
            tight = [h.index() for h in P.Hrepresentation() if not any(map(h.eval, generators))]
            assert list(face.ambient_H_indices()) == tight
            assert face.dim() == PolyhedronFace.dim.f(face)
    for lower, upper in lattice.cover_relations():
        assert set(lower.ambient_V_indices()) < set(upper.ambient_V_indices())
    assert set(P.hasse_diagram().edges(sort=False, labels=False)) == set(
        map(tuple, lattice.cover_relations())
    )


def indices(face):
    return face.ambient_V_indices(), face.ambient_H_indices()


@pytest.mark.parametrize("name", [*CASES, *range(24, 60)])
def test_faces_and_the_face_lattice_come_in_the_order_of_sages_iterator(name):
    P = case(name)
    for dim in range(-2, P.dim() + 2):
        assert list(map(indices, P.faces(dim))) == list(map(indices, P.face_generator(dim)))
    chain = Polyhedron_base.a_maximal_chain(P)
    assert list(map(indices, P.a_maximal_chain())) == list(map(indices, chain))
    theirs = LatticePoset(Polyhedron_base.hasse_diagram.f(P))
    assert list(map(indices, P.face_lattice())) == list(map(indices, theirs))


@pytest.mark.parametrize("name", CASES)
def test_flags_and_neighbors_are_counted_as_by_sage(name):
    P = case(name)
    C = generic(P)
    C.f_vector(1)  # or Sage would start OpenMP
    assert P.flag_f_vector() == C.flag_f_vector()
    assert all(P.is_neighborly(k) == C.is_neighborly(k) for k in (None, *range(P.dim() + 2)))
    if P.is_compact():
        assert P.neighborliness() == C.neighborliness()
    else:
        with pytest.raises(NotImplementedError, match="only for polytopes"):
            P.neighborliness()


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("algorithm", ["primal", "dual"])
def test_the_side_of_the_search_changes_no_answer(name, algorithm):
    P, Q = case(name), case(name)
    for method in ("f_vector", "vertex_adjacency_matrix", "facet_adjacency_matrix"):
        if P.is_compact() or algorithm == "primal":
            assert getattr(P, method)(algorithm=algorithm) == getattr(Q, method)()
        else:
            with pytest.raises(ValueError, match="only available for bounded"):
                getattr(P, method)(algorithm=algorithm)


def test_the_faces_of_a_cyclic_polytope_and_its_cone_with_a_hundred_thousand_facets():
    points = [[t**k for k in range(13)] for t in range(28)]

    def count(k):
        """The faces with k vertices, by the formula of the upper bound theorem."""
        return sum(
            28 * comb(28 - j, j) * comb(j, k - j) // (28 - j) for j in range(1, min(k, 6) + 1)
        )

    expected = (1, *map(count, range(1, 13)), 1)
    assert tuple(algpoly(points).f_vector()) == expected
    assert tuple(algpoly(rays=points).f_vector()) == (1, *expected)


def test_the_graphs_of_the_platonic_solids():
    assert polytopes.icosahedron(backend="algpoly").graph().is_isomorphic(graphs.IcosahedralGraph())
    G = polytopes.dodecahedron(backend="algpoly").graph()
    assert G.is_isomorphic(graphs.DodecahedralGraph())


def test_the_edges_of_a_large_cube_join_vertices_that_differ_in_one_coordinate():
    cube = polytopes.hypercube(14, backend="algpoly")
    edges = cube.graph(names=False).edges(sort=False, labels=False)
    vertices = cube.vertices_list()
    assert len(edges) == 14 * 2**13
    assert all(
        sum(a != b for a, b in zip(vertices[i], vertices[j], strict=True)) == 1 for i, j in edges
    )


def test_neighbors_and_stacking_on_a_pentagon_in_four_space():
    pentagon = polytopes.regular_polygon(5, backend="algpoly")
    P = algpoly([(a, b, a + b, 1) for a, b in pentagon.vertices_list()], base_ring=AA)
    for facet in P.inequalities():
        neighbors = list(facet.neighbors())
        assert len(neighbors) == 2
        assert all(len(set(facet.incident()) & set(n.incident())) == 1 for n in neighbors)
    assert tuple(P.stack(P.facets()[0]).f_vector()) == (1, 6, 6, 1)


def outcome(method, *arguments):
    try:
        face = method(*arguments)
    except (IndexError, ValueError) as error:
        return type(error)
    return face.ambient_V_indices(), set(face.ambient_H_indices()), face.dim()


@pytest.mark.parametrize("name", CASES)
def test_joins_and_meets_are_the_least_and_the_greatest_faces(name):
    P, rng = case(name), random.Random(0)
    faces = list(P.face_lattice())  # the smaller ones first
    for size in (0, 1, 1, 2, 2, 3):
        chosen = rng.sample(P.Hrepresentation(), min(size, P.n_Hrepresentation()))
        inside = [f for f in faces if {h.index() for h in chosen} <= set(f.ambient_H_indices())]
        assert outcome(P.meet_of_Hrep, *chosen) == outcome(inside.pop)
        chosen = rng.sample(P.Vrepresentation(), min(size, P.n_Vrepresentation()))
        around = [f for f in faces if {v.index() for v in chosen} <= set(f.ambient_V_indices())]
        if chosen and not any(v.is_vertex() for v in chosen):
            facets = [set(h.incident()) for h in P.inequalities()]
            common = set(P.vertices()).intersection(*(f for f in facets if set(chosen) <= f))
            if not common:
                assert outcome(P.join_of_Vrep, *chosen) is ValueError
                continue
        assert outcome(P.join_of_Vrep, *(v.index() for v in chosen)) == outcome(around.pop, 0)


def test_joins_and_meets_take_faces_and_refuse_what_belongs_elsewhere():
    P, Q = (polytopes.permutahedron(4, backend="algpoly") for _ in range(2))
    facet, vertex = P.facets()[0], P.faces(0)[0]
    assert (P.meet_of_Hrep(facet, 0), P.join_of_Vrep(vertex)) == (facet, vertex)
    for wrong in (Q.facets()[0], Q.inequalities()[0], vertex, -1, "x"):
        assert outcome(P.meet_of_Hrep, wrong) is ValueError
    for wrong in (Q.faces(0)[0], Q.vertices()[0], facet, "x"):
        assert outcome(P.join_of_Vrep, wrong) is ValueError
    assert outcome(P.meet_of_Hrep, 15) is outcome(P.join_of_Vrep, -1) is IndexError


@pytest.mark.parametrize("name", [name for name in CASES if name != "plane"])  # SageMath 9.5 fails
@pytest.mark.parametrize("labels", [True, False])
def test_the_graph_of_vertices_and_facets_is_sages(name, labels):
    P = case(name)
    ours, theirs = P.vertex_facet_graph(labels), generic(P).vertex_facet_graph(labels)
    assert list(ours) == list(theirs)
    assert ours.edges(sort=False) == theirs.edges(sort=False)


@pytest.mark.parametrize("seed", range(30))
def test_edges_found_from_the_stars_come_in_the_order_of_the_search(seed):
    rng = random.Random(seed)
    P = algpoly([[rng.randint(0, 1 + seed % 2) for _ in range(3 + seed % 4)] for _ in range(16)])
    found = edges_by_stars(P._engine.incidence, P.dim())
    assert found.tolist() == P._edges("dual").tolist()


@pytest.mark.parametrize("name", CASES)
def test_the_lists_of_neighbours_are_the_rows_of_the_adjacency_matrices(name):
    P = case(name)
    rows = [row.nonzero_positions() for row in P.vertex_adjacency_matrix()]
    assert list(P._generator_neighbours) == rows
    rows = [row.nonzero_positions() for row in P.facet_adjacency_matrix()]
    assert list(P._facet_neighbours) == rows[: P.n_inequalities()]
