"""Every construction and predicate that a polyhedron has from Sage, against its definition.

``ALGPOLY_AUDIT=3`` runs every shape over every ring, with three seeds. By default, each shape runs
over one ring, and each ring gets a shape.
"""

import os
from itertools import combinations, cycle, product

import pytest
from base_rings import algpoly
from definitions import (
    FIELD,
    IRRATIONALS,
    ROOT_3,
    SHAPES,
    as_set,
    generators,
    hull,
    r3,
    random_polyhedron,
    real,
    same,
    solutions,
    vec,
)
from sage.all import AA, QQ, ZZ, matrix, polytopes, vector
from sage.geometry.polyhedron.base_ZZ import Polyhedron_ZZ
from sage.version import version

SEEDS = int(os.environ.get("ALGPOLY_AUDIT", 0))
CASES = list(product(SHAPES, IRRATIONALS, range(SEEDS))) or [
    (shape, kind, 0) for shape, kind in zip(SHAPES, cycle(reversed(IRRATIONALS)))
]


@pytest.fixture(params=CASES, ids=lambda case: "-".join(map(str, case)), scope="module")
def P(request):
    return random_polyhedron(*request.param)


def lifted(rows, before=(), after=()):
    return [vector(FIELD, [*before, *row, *after]) for row in rows]


def mean(points):
    return sum(points) / len(points) if points else vector(FIELD, 3)


def rows_of(constraints):
    return [vec(row) for row in constraints]


def value(row, point, weight=1):
    return row[0] * weight + row[1:] * point


def holds(P, point):
    return all(value(h, point) >= 0 for h in rows_of(P.inequalities())) and not any(
        value(h, point) for h in rows_of(P.equations())
    )


def proper_faces(P):
    """One of each dimension, and an unbounded one where there is a choice."""
    levels = (P.faces(dim) for dim in range(P.dim()))
    return [max(level, key=lambda face: face.n_rays()) for level in levels if level]


OTHERS = [
    algpoly([(0, 0, 0), (r3 / 8, 0, QQ(1) / 8)]),
    algpoly([(1, 0, 1)], rays=[(0, 1, 1)]),
    algpoly(ambient_dim=3),
]


def test_sums_hulls_and_intersections(P):
    V, R, L = generators(P)
    for Q in OTHERS:
        W, S, _ = generators(Q)
        assert same(P + Q, hull([v + w for v in V for w in W], R + S, L))
        assert same(P.convex_hull(Q), hull(V + W, R + S, L))
        both = rows_of(P.inequalities() + Q.inequalities()), rows_of(P.equations() + Q.equations())
        assert same(P & Q, solutions(*both))


def test_a_minkowski_difference_is_the_intersection_of_translates(P):
    parallel = [(P - P.center()) / 4] if P.is_compact() and not P.is_empty() else []
    for Q in [OTHERS[0], OTHERS[2], *parallel]:
        moved = (
            [[value(h, w), *h[1:]] for h in rows_of(rows) for w in generators(Q)[0]]
            for rows in (P.inequalities(), P.equations())
        )
        expected = solutions(*moved)
        assert same(P - Q, expected)
        assert P.is_minkowski_summand(Q) == (expected + as_set(Q) == as_set(P))


def test_products_joins_and_free_sums(P):
    V, R, L = generators(P)
    ray, nothing = algpoly([(r3,)], rays=[(1,)]), algpoly(ambient_dim=1)
    for Q in (algpoly([(-1,), (r3,)]), ray, nothing):
        W, S, _ = generators(Q)
        zero, middle = [0] * 3, mean(W) if W else 0
        far = lifted(R, after=[0]) + lifted(S, zero), lifted(L, after=[0])
        assert same(P * Q, hull([vector([*v, *w]) for v in V for w in W], *far, dim=4))
        assert same(P.subdirect_sum(Q), hull(lifted(V, after=[0]) + lifted(W, zero), *far, dim=4))
        points = lifted(V, after=[0]) + lifted([w - middle for w in W], mean(V))
        assert same(P.direct_sum(Q), hull(points, *far, dim=4))
        points = lifted(V, after=[0, 0]) + lifted(W, zero, [1])
        assert same(P.join(Q), hull(points, *(lifted(rows, after=[0]) for rows in far), dim=5))


def test_prisms_and_pyramids(P):
    V, R, L = generators(P)
    base, far = lifted(V, [0]), (lifted(R, [0]), lifted(L, [0]))
    up, down = lifted([mean(V)], [1]), lifted([mean(V)], [-1])
    assert same(P.prism(), hull(base + lifted(V, [1]), *far, dim=4))
    assert same(P.bipyramid(), hull(base + up + down, *far))
    if P.is_compact():
        assert same(P.pyramid(), hull(base + up))
        assert P.pyramid().is_pyramid()
    if P.is_compact() and P.dim() > 0:
        assert P.prism().is_prism() and P.bipyramid().is_bipyramid()


def test_maps_by_numbers_of_another_field(P):
    V, R, L = generators(P)
    shift, rows = [r3, AA(2).sqrt(), 1], [[1, r3, 0], [0, AA(2).sqrt(), -1]]
    M = matrix([vec(row) for row in rows])
    assert same(P.translation(shift), hull([v + vec(shift) for v in V], R, L))
    assert same(P / -r3, hull([v / -ROOT_3 for v in V], [-r for r in R], L))
    images = ([w for v in vs if (w := M * v) or vs is V] for vs in (V, R, L))
    assert same(P.linear_transformation(rows), hull(*images, dim=2))


def test_a_truncation_has_two_points_on_each_bounded_edge(P):
    V, R, L = generators(P)
    H, t = rows_of(P.Hrepresentation()), ROOT_3 / 5

    def is_edge(v, w):
        walls = [h[1:] for h in H if not value(h, v) and not value(h, w)]
        return matrix(FIELD, len(walls), 3, walls).rank() == 2 - len(L)

    points = [v + t * (w - v) for v in V for w in V if v != w and is_edge(v, w)]
    assert same(P.truncation(r3 / 5), hull(points or (V if R or L else []), R, L))


def test_a_face_truncation_removes_just_that_face(P):
    for face in proper_faces(P):
        T = P.face_truncation(face, cut_frac=r3 / 5)
        assert T.backend() == "algpoly" and T.dim() == P.dim() and T < P
        assert (T & face.as_polyhedron()).is_empty()
        assert all(holds(T, vec(v)) for v in P.vertices() if v not in face.vertices())
        if face.dim() < P.dim() - 1:  # the new facet is parallel to the face
            old = [h for h in T.inequalities() if h.is_facet_defining_inequality(P)]
            (cut,) = rows_of(h for h in T.inequalities() if h not in old)
            assert not any(value(cut, ray, 0) for ray in generators(face)[1])


def test_a_stacked_point_sees_just_the_facets_through_its_face(P):
    V, R, L = generators(P)
    for face in proper_faces(P):
        if face.dim() > 0:
            S = P.stack(face, r3 / 2)
            (apex,) = (v for v in generators(S)[0] if not holds(P, v))
            assert same(S, hull([*V, apex], R, L)) and S.dim() == P.dim()
            for h in P.inequalities():
                sign = -1 if h.index() in face.ambient_H_indices() else 1
                assert sign * value(vec(h), apex) > 0


def test_wedges_and_splits(P):
    V, R, L = generators(P)
    for face in proper_faces(P):
        center = mean(generators(face)[0])
        points = lifted(V, after=[0]) + lifted([center], after=[1]) + lifted([center], after=[-1])
        split = hull(points, lifted(R, after=[0]), lifted(L, after=[0]))
        assert same(P.face_split(face), split)
        if face.dim() == 0:
            assert same(P.one_point_suspension(face.vertices()[0]), split)
        if P.is_compact():
            W = generators(P.wedge(face, r3))[0]
            assert {tuple(w[:3]) for w in W} == set(map(tuple, V))
            assert {tuple(w[:3]) for w in W if not w[3]} == set(map(tuple, generators(face)[0]))
            assert len(W) == 2 * len(V) - face.n_vertices()


def test_lawrence_constructions_and_the_barycentric_subdivision(P):
    if not P.is_compact():
        with pytest.raises(NotImplementedError, match="polytope"):
            P.lawrence_polytope()
        return
    V = generators(P)[0]
    for given in [(100, r3, 0), *P.vertices()[:1]]:
        point = vec(given)
        tower = lifted([point], after=[1]) + lifted([point], after=[2])
        expected = hull(lifted([v for v in V if v != point], after=[0]) + tower)
        assert same(P.lawrence_extension(given), expected)
    units = matrix.identity(len(V))
    expected = {(*v, *(k * unit)) for v, unit in zip(V, units, strict=True) for k in (1, 2)}
    assert set(map(tuple, generators(P.lawrence_polytope())[0])) == expected
    B = P.barycentric_subdivision(r3 / 5)
    assert (B.backend(), B.dim()) == ("algpoly", P.dim())
    if P.dim() > 0:
        assert B.n_vertices() == sum(P.f_vector()) - 2
        assert B.n_facets() == P.flag_f_vector(*range(P.dim()))


def test_affine_hulls_bases_and_inner_points(P):
    for X in [P, *P.face_generator()][:3] + proper_faces(P):
        V, R, L = generators(X)
        span = hull(V[:1], [], [v - V[0] for v in V[1:]] + R + L)
        assert same(X.affine_hull(), span) and X.dim() == span.dim()
        if X.is_compact() or not version.startswith("9."):  # which refuses the others
            basis = [vec(point) for point in X.an_affine_basis()]
            assert len(basis) == X.dim() + 1 and all(point in as_set(X) for point in basis)
            assert hull(basis).dim() == X.dim()
        assert X.is_universe() == as_set(X).is_universe()
        assert all(vec(point) in as_set(X) for point in X.some_elements())
        if V:
            point = X.representative_point()
            assert as_set(X).relative_interior_contains(vec(point))
            assert point in X.relative_interior()
            assert (point in X.interior()) == (X.dim() == 3)


def test_the_cones_at_a_face(P):
    V, R, L = generators(P)
    for face in [*proper_faces(P), *P.faces(P.dim())] if V else []:
        point = as_set(face).representative_point()
        inward = [v - point for v in V if v != point] + R
        assert same(face.affine_tangent_cone(), hull([point], inward, L))
        assert face.affine_tangent_cone().base_ring() is P.base_ring()
        assert same(face.normal_cone("inner"), solutions(lifted(inward, [0]), lifted(L, [0])))
        assert face.normal_cone() == -face.normal_cone("inner")


def test_faces_and_constraints_take_points_of_another_field(P):
    faces = list(P.face_generator())
    sets = list(map(as_set, faces))
    points = [(r3, AA(2).sqrt(), 0), *(list(v) for v in P.vertices()[:1])]
    for face in proper_faces(P):
        ends = generators(face)[0]
        point = ends[0] + (ends[-1] - ends[0]) / ROOT_3 + sum(generators(face)[1])
        points.append([AA(entry) for entry in point])
    for point in points:
        exact = vec(point)
        assert (point in P) == holds(P, exact)
        assert [point in face for face in faces] == [exact in face for face in sets]
        for h in P.Hrepresentation():
            slack = value(vec(h), exact)
            assert real(h.eval(point)) == slack
            assert h.contains(point) == (slack >= 0 if h.is_inequality() else slack == 0)
            assert h.interior_contains(point) == (slack > 0 and h.is_inequality())


def test_slacks_incidences_and_neighbours(P):
    V, H = P.Vrepresentation(), P.Hrepresentation()
    slacks = [[value(vec(h), vec(v), int(v.is_vertex())) for h in H] for v in V]
    assert [list(vec(row)) for row in P.slack_matrix()] == slacks
    assert (P.slack_matrix().base_ring(), P.slack_matrix().ncols()) == (P.base_ring(), len(H))
    for h in H:
        assert list(h.incident()) == [v for v in V if not slacks[v.index()][h.index()]]
        assert all(h.contains(v) and h.is_incident(v) == v.is_incident(h) for v in V)
    ridges = [set(f.ambient_H_indices()) for f in P.faces(P.dim() - 2)] if P.dim() > 1 else []
    for g, h in combinations(P.inequalities() if P.dim() > 1 else (), 2):
        assert (g in h.neighbors()) == any({g.index(), h.index()} <= ridge for ridge in ridges)
    edges = [set(edge.ambient_V_indices()) for edge in P.faces(1)]
    for v, w in combinations(V, 2):
        assert (v in w.neighbors()) == ({v.index(), w.index()} in edges)
    bigger = P.translation([0, 0, r3])
    for h in P.inequalities():
        assert h.is_facet_defining_inequality(P)
        assert h.is_facet_defining_inequality(bigger) == (not real(h[3]))
    assert len(set(H)) == len(H) and sum(g == h for g in H for h in H) == len(H)
    assert len(P.Hrepresentation_str().splitlines()) == len(H)
    assert P.base_ring() in (AA, AA.algebraic_closure()) or "." not in repr(H) + repr(V)


def test_joins_and_meets_are_the_least_and_the_greatest_faces(P):
    faces = list(P.face_generator())
    for chosen in combinations(range(P.n_vertices() + P.n_rays()), 2):
        if chosen[0] < P.n_vertices():
            above = [f for f in faces if set(chosen) <= set(f.ambient_V_indices())]
            assert P.join_of_Vrep(*chosen) == min(above, key=lambda f: f.dim())
    for chosen in combinations(range(P.n_equations(), P.n_Hrepresentation()), 2):
        below = [f for f in faces if set(chosen) <= set(f.ambient_H_indices())]
        meet, expected = P.meet_of_Hrep(*chosen), max(below, key=lambda f: f.dim())
        assert (meet.dim(), meet.vertices()) == (expected.dim(), expected.vertices())


def test_the_edges_of_the_digraph_rise(P):
    direction = [r3, AA(2).sqrt(), 0]
    graph = P.vertex_digraph(direction)
    assert set(graph) == set(P.graph())
    arcs = {(v, w) for edge in P.graph().edges(labels=False) for v, w in (edge, edge[::-1])}
    rising = {(v, w) for v, w in arcs if vec(direction) * (vec(w) - vec(v)) >= 0}
    assert set(graph.edges(labels=False, sort=False)) == rising


def test_the_deformation_cone_keeps_each_vertex_on_its_constraints(P):
    if P.is_empty():
        with pytest.raises(ValueError, match="empty"):
            P.deformation_cone()
        return
    # By definition: at each vertex, b is a slack vector with the same zeros, up to a translation.
    H, C = rows_of(P.Hrepresentation()), P.deformation_cone()
    shifts = [column for column in matrix(FIELD, len(H), 4, H).columns()[1:] if column]
    expected = solutions([], dim=len(H))
    for v in generators(P)[0]:
        units = [unit for unit, h in zip(matrix.identity(len(H)), H, strict=True) if value(h, v)]
        expected &= hull([[0] * len(H)], units, shifts)
    assert same(C, expected)


def test_the_regions_of_the_arrangement_include_the_polyhedron(P):
    if P.dim() == 3 and 0 < P.n_facets() < 6:
        regions = P.hyperplane_arrangement().regions()
        assert P in regions and {region.backend() for region in regions} == {"algpoly"}
        assert len(regions) == as_set(P).hyperplane_arrangement().n_regions()


def test_the_measures_of_a_polytope(P):
    if P.is_empty() or not P.is_compact():
        return
    V = generators(P)[0]
    square = max((v - mean(V)) * (v - mean(V)) for v in V)
    assert (vec(P.center()), real(P.radius_square())) == (mean(V), square)
    assert AA(algpoly([(0,), (P.radius(),)]).change_ring(AA).center()[0]) == AA(square).sqrt() / 2
    corners = [[choose(v[i] for v in V) for i in range(3)] for choose in (min, max)]
    assert [list(vec(corner)) for corner in P.bounding_box()] == corners
    low, high = P.bounding_box(integral=True)
    assert (list(low), list(high)) == (
        [x.floor() for x in corners[0]],
        [x.ceil() for x in corners[1]],
    )
    envelope = hull([vec(v) for v in P.lattice_polytope(envelope=True).vertices()])
    assert all(v in envelope for v in V)
    assert [v.is_integral() for v in P.vertices()] == [all(x in ZZ for x in v) for v in V]
    gale = matrix([vec(row) for row in P.gale_transform()])
    assert gale.rank() == gale.ncols() == len(V) - P.dim() - 1
    assert not matrix(lifted(V, [1])).transpose() * gale
    if P.dim() == 3:
        lifts = matrix([[1, *v, v * v] for v in V])
        inscribed, center = P.is_inscribed(certificate=True)
        assert inscribed == (lifts.rank() == 4)
        simplex = algpoly([list(v) for v in P.an_affine_basis()], base_ring=P.base_ring())
        center = vec(simplex.is_inscribed(certificate=True)[1])
        assert len({(v - center) * (v - center) for v in generators(simplex)[0]}) == 1


def test_the_combinatorial_predicates_of_a_polytope(P):
    if not P.is_compact() or P.dim() < 1:
        return
    facets = [set(facet.ambient_V_indices()) for facet in P.facets()]
    assert P.is_simplex() == (len(facets) == P.dim() + 1)
    assert P.is_pyramid() == any(len(facet) == P.n_vertices() - 1 for facet in facets)
    simplices = [k for k in range(P.dim()) if all(f.n_vertices() == k + 1 for f in P.faces(k))]
    assert P.simpliciality() == (P.dim() if P.is_simplex() else max(simplices))
    lattice = P.face_lattice()
    assert P.is_self_dual() == lattice.is_isomorphic(lattice.dual())
    assert P.lawrence_polytope().is_lawrence_polytope()
    if P.is_simplicial():
        assert set(map(frozenset, P.boundary_complex().facets())) == set(map(frozenset, facets))


@pytest.mark.parametrize("seed", range(3))
def test_the_methods_of_lattice_polytopes(seed):
    P = random_polyhedron("polytope", "ZZ", seed)
    P = P.convex_hull(-P) if seed else polytopes.cuboctahedron(backend="algpoly")
    V, polar = P.vertices_list(), P.polar()
    assert P.has_IP_property() and same(polar, solutions([[1, *v] for v in V]))
    assert P.is_reflexive() == all(x in ZZ for v in polar.vertices() for x in v)
    cones = {frozenset(map(tuple, cone.rays())) for cone in P.normal_fan()}
    assert cones == {frozenset(map(tuple, f.normal_cone("inner").rays())) for f in P.faces(0)}
    assert {algpoly(rays=map(list, cone.rays())) for cone in P.face_fan()} == {
        algpoly(rays=facet.vertices()) for facet in P.facets()
    }
    assert P.random_integral_point() in P
    if hasattr(Polyhedron_ZZ, "normal_form"):
        assert P.normal_form() == (matrix([[1, 2, 0], [0, 1, 0], [1, 3, -1]]) * P).normal_form()


def test_the_summands_and_fibers_of_a_lattice_hexagon():
    hexagon = algpoly([(1, 0), (1, 1), (0, 1), (-1, 0), (-1, -1), (0, -1)])
    pairs = hexagon.minkowski_decompositions()
    assert all(hexagon == X + Y for X, Y in pairs)
    sizes = sorted(sorted([X.n_vertices(), Y.n_vertices()]) for X, Y in pairs)
    assert sizes == [[1, 6], [2, 4], [2, 4], [2, 4], [3, 3]]
    diagonals = {algpoly([v, -v.vector()]) for v in hexagon.vertices()}
    assert set(hexagon.fibration_generator(1)) == diagonals


def test_what_has_no_rows_is_written_and_does_not_crash():
    plane, nothing = algpoly(lines=[(1, 0), (0, 1)]), algpoly(ambient_dim=2)
    assert plane.cdd_Hrepresentation().split()[2:] == ["0", "3", "rational", "end"]
    assert nothing.cdd_Vrepresentation().split()[2:] == ["0", "3", "rational", "end"]
    for method in (nothing.radius, nothing.hyperplane_arrangement):
        with pytest.raises(ValueError, match="empty"):
            method()
    with pytest.raises(ValueError, match="dimension 0"):
        algpoly([()]).normal_form()
