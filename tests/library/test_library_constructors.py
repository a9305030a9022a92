"""Sage's ``polytopes.*`` with this backend, against the face numbers in the literature."""

import pytest
from sage.all import AA, QQ, digraphs, graphs, loads, polytopes

import sage_algpoly  # noqa: F401

EXACT = {"exact": True}

CASES = [
    ("tetrahedron", {}, (4, 6, 4)),
    ("cube", {}, (8, 12, 6)),
    ("octahedron", {}, (6, 12, 8)),
    ("dodecahedron", {}, (20, 30, 12)),
    ("icosahedron", {}, (12, 30, 20)),
    ("simplex", {"dim": 4}, (5, 10, 10, 5)),
    ("hypercube", {"dim": 4}, (16, 32, 24, 8)),
    ("cross_polytope", {"dim": 4}, (8, 24, 32, 16)),
    ("twenty_four_cell", {}, (24, 96, 96, 24)),
    ("one_hundred_twenty_cell", {}, (600, 1200, 720, 120)),
    ("six_hundred_cell", EXACT, (120, 720, 1200, 600)),
    ("truncated_tetrahedron", {}, (12, 18, 8)),
    ("cuboctahedron", {}, (12, 24, 14)),
    ("truncated_cube", {}, (24, 36, 14)),
    ("truncated_octahedron", {}, (24, 36, 14)),
    ("small_rhombicuboctahedron", {}, (24, 48, 26)),
    ("great_rhombicuboctahedron", {}, (48, 72, 26)),
    ("snub_cube", EXACT, (24, 60, 38)),
    ("icosidodecahedron", {}, (30, 60, 32)),
    ("icosidodecahedron_V2", {}, (30, 60, 32)),
    ("truncated_dodecahedron", {}, (60, 90, 32)),
    ("buckyball", {}, (60, 90, 32)),
    ("rhombicosidodecahedron", {}, (60, 120, 62)),
    ("truncated_icosidodecahedron", {}, (120, 180, 62)),
    ("snub_dodecahedron", {"base_ring": AA}, (60, 150, 92)),
    ("rhombic_dodecahedron", {}, (14, 24, 12)),
    ("pentakis_dodecahedron", {}, (32, 90, 60)),
    ("Kirkman_icosahedron", {}, (20, 38, 20)),
    ("grand_antiprism", {}, (100, 500, 720, 320)),
    ("rectified_six_hundred_cell", {}, (720, 3600, 3600, 720)),
    ("regular_polygon", {"n": 13}, (13, 13)),
    ("regular_polygon", {"n": 23}, (23, 23)),
    ("generalized_permutahedron", {"coxeter_type": ["I", 7]}, (14, 14)),
    ("generalized_permutahedron", {"coxeter_type": ["H", 3], "regular": True}, (120, 180, 62)),
    ("permutahedron", {"n": 4}, (24, 36, 14)),
    ("hypersimplex", {"dim": 4, "k": 2}, (6, 12, 8)),
    ("simplex", {"dim": 3, "project": True, "base_ring": AA}, (4, 6, 4)),
    ("cyclic_polytope", {"dim": 4, "n": 7}, (7, 21, 28, 14)),
    ("Birkhoff_polytope", {"n": 3}, (6, 15, 18, 9)),
    ("Gosset_3_21", {}, (56, 756, 4032, 10080, 12096, 6048, 702)),
    ("parallelotope", {"generators": [(1, 0), (1, AA(2).sqrt()), (0, 1)]}, (6, 6)),
    ("hypercube", {"dim": 2, "intervals": [(0, QQ(1) / 2), (1, AA(2).sqrt())]}, (4, 4)),
    ("associahedron", {"cartan_type": ["A", 3]}, (14, 21, 9)),
]


@pytest.mark.parametrize("name, arguments, counts", CASES, ids=[case[0] for case in CASES])
def test_a_constructor_gives_the_known_face_numbers(name, arguments, counts):
    P = getattr(polytopes, name)(**arguments, backend="algpoly")
    assert P.backend() == "algpoly"
    assert tuple(P.f_vector()) == (1, *counts, 1)


def test_the_polytopes_of_graphs_take_the_backend():
    square = graphs.CycleGraph(4)
    assert polytopes.edge_polytope(square, backend="algpoly").n_vertices() == 4
    assert polytopes.symmetric_edge_polytope(square, backend="algpoly").n_vertices() == 8
    flows = polytopes.flow_polytope(digraphs.TransitiveTournament(4), backend="algpoly")
    assert (flows.backend(), flows.n_vertices()) == ("algpoly", 4)


def test_a_constructor_uses_floats_only_if_told_to_and_then_names_the_remedy():
    assert polytopes.six_hundred_cell(backend="algpoly").n_facets() == 600
    with pytest.raises(ValueError, match="exact=True"):
        polytopes.six_hundred_cell(exact=False, backend="algpoly")


def test_an_associahedron_keeps_its_type_and_what_derives_from_it_has_none():
    A = polytopes.associahedron(["B", 2], backend="algpoly")
    assert loads(A.dumps()).cartan_type() == A.cartan_type()
    moved = A + A.vertices()[0].vector(), AA(2).sqrt() * A, A / 3
    for derived in (2 * A, *moved, A + A, A & A, A * A, A.faces(1)[0].as_polyhedron()):
        assert derived.backend() == "algpoly"
        assert not hasattr(derived, "cartan_type")
    assert A + A == 2 * A
