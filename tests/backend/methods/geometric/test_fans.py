"""Normal fans: the cone at a vertex holds the forms that are least there."""

import pytest
from base_rings import SHAPES, example
from sage.all import Polyhedron, polytopes


@pytest.mark.parametrize("kind", ["ZZ", "cubic", "cyclotomic"])
@pytest.mark.parametrize("shape", SHAPES)
def test_each_cone_is_dual_to_the_tangent_cone_at_a_vertex(shape, kind):
    P = example(shape, kind)
    rays, lines = ([[0, *row] for row in rows] for rows in (P.rays_list(), P.lines_list()))
    expected = [
        Polyhedron(
            ieqs=[[0, *(w.vector() - v.vector())] for w in P.vertices()] + rays,
            eqns=lines,
            backend="algpoly",
        )
        for v in P.vertices()
    ]
    cones = list(P.normal_cones().maximal_cell_iterator())
    assert len(cones) == len(expected) and all(cone in expected for cone in cones)
    assert all(cone.backend() == "algpoly" for cone in cones)


def test_a_rational_fan_is_sages():
    P = polytopes.truncated_tetrahedron(backend="algpoly")
    rays = {frozenset(map(tuple, cone.rays())) for cone in P.normal_fan()}
    assert {
        frozenset(map(tuple, c.rays())) for c in P.normal_cones().maximal_cell_iterator()
    } == rays


def test_the_fan_of_the_icosahedron_has_a_cone_for_each_face():
    cells = polytopes.icosahedron(backend="algpoly").normal_cones().cells()
    assert {dim: len(cones) for dim, cones in cells.items()} == {3: 12, 2: 30, 1: 20, 0: 1}
