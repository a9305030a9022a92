"""The constructors in Sage's ``polytopes``, with this backend."""

import inspect

import pytest
from sage.all import AA, QQ, RDF, CyclotomicField, QuadraticField, polytopes, vector
from sage.geometry.polyhedron.library import Polytopes

import sage_algpoly  # noqa: F401

zeta = CyclotomicField(5).gen()
r2, r3 = QuadraticField(2).gen(), QuadraticField(3).gen()


def squared_edges(P):
    return {
        (v.vector() - w.vector()).dot_product(v.vector() - w.vector()) for v, w in P.bounded_edges()
    }


@pytest.mark.parametrize(
    ("name", "arguments", "f_vector"),
    [
        ("six_hundred_cell", (), (120, 720, 1200, 600)),
        ("snub_cube", (), (24, 60, 38)),
        ("snub_dodecahedron", (), (60, 150, 92)),
        ("simplex", (3, True), (4, 6, 4)),
        ("hypersimplex", (4, 2, True), (6, 12, 8)),
        ("permutahedron", (4, True), (24, 36, 14)),
    ],
)
def test_those_that_default_to_floats_have_equal_edges_exactly(name, arguments, f_vector):
    P = getattr(polytopes, name)(*arguments, backend="algpoly")
    assert (P.backend(), P.is_full_dimensional()) == ("algpoly", True)
    assert tuple(P.f_vector()[1:-1]) == f_vector and len(squared_edges(P)) == 1


def test_each_constructor_of_a_permutahedron_of_h4_asks_for_an_exact_one(monkeypatch):
    monkeypatch.setattr(Polytopes, "generalized_permutahedron", lambda *_, **given: given)
    for name in ("truncated_six_hundred_cell", "runcinated_one_hundred_twenty_cell"):
        assert getattr(polytopes, name)(backend="algpoly")["exact"]
        assert not getattr(polytopes, name)()["exact"]


def test_floats_that_are_asked_for_are_refused_and_other_backends_keep_them():
    with pytest.raises(ValueError, match="not exact"):
        polytopes.snub_cube(exact=False, backend="algpoly")
    assert polytopes.simplex(2, project=True).base_ring() is RDF
    assert inspect.signature(polytopes.snub_cube).parameters["exact"].default is False


def test_a_given_field_gets_the_positive_square_root():
    P = polytopes.truncated_dodecahedron(base_ring=zeta.parent(), backend="algpoly")
    assert P.base_ring() is zeta.parent()
    assert tuple(P.f_vector()[1:-1]) == (60, 90, 32) and len(squared_edges(P)) == 1


def test_intervals_and_generators_may_come_from_any_fields():
    w = zeta + 1 / zeta
    cube = polytopes.cube([(-w, w)] * 3, backend="algpoly")
    assert cube.base_ring() is w.parent() and cube.volume() == 8 * w**3
    assert polytopes.hypercube(2, [(0, 1), (r2, r3)], backend="algpoly").volume() == AA(r3) - AA(r2)
    assert polytopes.zonotope([(r2, r3), (QQ(1), 0)], backend="algpoly").volume() == AA(r3)
    assert polytopes.zonotope([vector([1, 2])], backend="algpoly").integral_points_count() == 2
