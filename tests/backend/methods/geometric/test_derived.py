"""Derived polyhedra and projections, against Sage's own double description over AA."""

import math

import pytest
from base_rings import NUMBERS, SHAPES, algpoly, assert_is, example, recomputed, reference
from sage.all import (
    AA,
    QQ,
    RDF,
    SR,
    ZZ,
    Polyhedron,
    QuadraticField,
    identity_matrix,
    matrix,
    polytopes,
    sqrt,
    vector,
)

s2, s3, c = QuadraticField(2, "s2").gen(), QuadraticField(3, "s3").gen(), NUMBERS["cubic"]()


def mapped(P, M, shift=None):
    """The image of a polyhedron over AA, by mapping its generators."""
    M = M.change_ring(AA)
    shift = vector(AA, M.nrows()) if shift is None else shift.change_ring(AA)
    vertices = [M * v.vector() + shift for v in P.vertices()]
    rays, lines = ([w for v in vs if (w := M * v.vector())] for vs in (P.rays(), P.lines()))
    return Polyhedron(vertices, rays, lines, ambient_dim=M.nrows(), base_ring=AA, backend="field")


@pytest.mark.parametrize("shape", SHAPES)
def test_affine_images_of_every_shape(shape):
    P, Q = example(shape, "cubic"), reference(shape, "cubic")
    dim = P.ambient_dim()
    unit, shift = identity_matrix(c.parent(), dim), vector(c.parent(), [c, 1, -c][:dim])
    assert_is(P + shift, mapped(Q, unit, shift))
    assert_is(-c * P, mapped(Q, -c * unit))
    assert_is(ZZ(0) * P, mapped(Q, 0 * unit))
    for rows in (0, 1, 2, 4):
        M = matrix(c.parent(), rows, dim, lambda i, j: (c + i) ** j - (i == j))
        assert_is(M * P, mapped(Q, M))


@pytest.mark.parametrize("shape", ["polytope", "flat", "flat_unbounded", "with_line", "point"])
def test_sages_constructions_keep_the_backend_and_are_minimal(shape):
    P, Q = example(shape, "QQ"), example(shape, "QQ", "ppl")
    operations = [
        lambda R: R.prism(),
        lambda R: R * R.parent().zero(),
        lambda R: R + R,
        lambda R: R & (2 * R),
        lambda R: R.convex_hull(-R),
        lambda R: R * (R & R.parent().empty()),
    ]
    if P.is_compact():
        operations += [lambda R: R.pyramid(), lambda R: R.polar(in_affine_span=True)]
    for operation in operations:
        assert_is(operation(P), operation(Q))


@pytest.mark.parametrize("shape", ["flat", "unbounded", "half_plane", "plane", "point", "ray"])
def test_the_descriptions_of_a_bipyramid_agree(shape):
    B = example(shape, "QQ").bipyramid()
    assert_is(B, recomputed(B)[0])


def test_maps_and_polars_keep_the_order():
    P = polytopes.icosahedron(backend="algpoly")
    incidences = P.incidence_matrix()
    for image in (P + vector([s2, 0, 1]), ZZ(-3) * P, P.change_ring(AA)):
        assert image.incidence_matrix() == incidences
    assert P.polar().incidence_matrix() == incidences.transpose()
    assert P.polar().polar().vertices_list() == P.vertices_list()


def test_the_polars_over_the_integers_and_the_rationals_have_sages_signs():
    vertices = [(1, 0), (0, 1), (-1, -1)]
    for ring in (ZZ, QQ):
        ours = algpoly(vertices, base_ring=ring).polar()
        theirs = Polyhedron(vertices, base_ring=ring, backend="ppl").polar()
        assert_is(ours, theirs)
        assert ours.base_ring() is ring
    assert algpoly([(-1,), (2,)]).polar().base_ring() is QQ
    with pytest.raises(ValueError, match="IP property"):
        algpoly([(0,), (2,)]).polar()
    with pytest.raises(ValueError, match="not full-dimensional"):
        example("flat", "QQ").polar()


def test_a_symbolic_move_stays_exact_and_a_float_goes_to_cdd():
    square = polytopes.hypercube(2, backend="algpoly")
    for moved in (square + vector([sqrt(2), 0]), sqrt(2) * square, square.dilation(sqrt(2))):
        assert (moved.base_ring(), moved.backend()) == (SR, "algpoly")
    assert (square + vector([sqrt(2), 0])) - vector([sqrt(2), 0]) == square
    assert (0.5 * square).base_ring() is RDF


def test_polyhedra_over_two_fields_combine_over_the_algebraic_reals():
    P, Q = algpoly([(0,), (s2,)]), algpoly([(1,), (s3,)])
    assert (P & Q).vertices_matrix().list() in ([1, AA(s2)], [AA(s2), 1])
    assert algpoly([(1,), (AA(s2) + AA(s3),)]) == P + Q
    assert (P * Q).base_ring() is (s3 * P).base_ring() is AA
    heptagonal = algpoly([(0,), (NUMBERS["cyclotomic"](),)])
    assert heptagonal < P and heptagonal + vector([s2]) == s2 * algpoly([(1,)]) + heptagonal


def test_a_scalar_from_a_field_with_no_embedding_is_refused_with_the_remedy():
    with pytest.raises(ValueError, match="embedding="):
        QuadraticField(2, embedding=None).gen() * algpoly([(1,)])


def test_the_generating_function_of_a_flat_polytope_lists_its_lattice_points():
    pytest.importorskip("sage.geometry.polyhedron.generating_function")
    P = algpoly(ieqs=[(0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1)], eqns=[(-2, 1, 1, 1)])
    function = P.generating_function_of_integral_points().value()
    points = [(a, b, 2 - a - b) for a in range(3) for b in range(3 - a)]
    assert function(2, 3, 5) == sum(2**a * 3**b * 5**c for a, b, c in points)


def test_floats_of_a_polyhedron_do_not_cancel():
    (vertex,) = algpoly([(1 + 10**23 * (c - 1) ** 40,)]).change_ring(RDF).vertices()
    assert vertex[0] == pytest.approx(1 + 1e23 * (2 ** (1 / 3) - 1) ** 40)
    (vertex,) = algpoly([(NUMBERS["cyclotomic"](),)]).change_ring(RDF).vertices()
    assert vertex[0] == pytest.approx(2 * math.cos(2 * math.pi / 7))


def test_a_change_of_ring_goes_by_value():
    P = algpoly([(0, 0), (AA(8).sqrt(), 0), (0, 1)])
    assert P.change_ring(s2.parent()).vertices_list() == [[0, 0], [2 * s2, 0], [0, 1]]
    negative = QuadraticField(2, "m", embedding=-AA(2).sqrt()).gen()
    assert P.change_ring(negative.parent()).vertices_list()[1] == [-2 * negative, 0]
    assert algpoly([(1, s2**2), (0, 0)]).change_ring(ZZ).vertices_list() == [[1, 2], [0, 0]]
    for ring in (ZZ, QQ, s3.parent()):
        with pytest.raises(TypeError, match="cannot change the base ring"):
            P.change_ring(ring)
    assert P.change_ring(AA, backend="field").backend() == "field"


def test_a_redundant_irrational_row_does_not_reach_the_rationals():
    segment = algpoly(ieqs=[(0, 1), (1, -1), (s2, -1)]).change_ring(QQ)._engine
    assert (segment.given_constraints.one_sided @ segment.vertices.transposed()).signs().min() == 0


@pytest.mark.parametrize("backend", ["ppl", "cdd", "field"])
@pytest.mark.parametrize("shape", SHAPES)
def test_a_polyhedron_of_another_backend_converts(shape, backend):
    converted = example(shape, "QQ", backend).base_extend(QQ, backend="algpoly")
    assert_is(converted, reference(shape, "QQ"))


@pytest.mark.parametrize("kind", ["ZZ", "cubic", "AA", "cyclotomic"])
@pytest.mark.parametrize(
    "form",
    [
        {},
        {"orthogonal": True},
        {"orthonormal": True, "extend": True},
        {"orthonormal": True, "extend": True, "minimal": True},
    ],
)
def test_the_section_undoes_the_projection_to_the_affine_hull(kind, form):
    P = example("flat", kind)
    data = P.affine_hull_projection(return_all_data=True, **form)
    assert data.image.backend() == "algpoly"
    assert (data.image.dim(), data.image.ambient_dim()) == (2, 2)
    forth, back = (
        f.matrix().change_ring(AA) for f in (data.projection_linear_map, data.section_linear_map)
    )
    for v, w in zip(P.vertices(), data.image.vertices(), strict=True):
        v, w = v.vector(AA), w.vector(AA)
        assert v * forth + data.projection_translation.change_ring(AA) == w
        assert w * back + data.section_translation.change_ring(AA) == v
    gram = forth.transpose() * forth
    assert gram.is_one() if "orthonormal" in form else gram.is_diagonal()
    if "orthonormal" not in form:
        assert data.image.base_ring() in (P.base_ring(), P.base_ring().fraction_field())
    if "minimal" in form and kind != "AA":
        assert data.image.base_ring() is not AA


@pytest.mark.parametrize("shape", ["flat_unbounded", "ray", "segment", "point"])
def test_the_plain_projection_keeps_the_coordinates_that_sage_keeps(shape):
    ours, theirs = (
        example(shape, "QQ", backend).affine_hull_projection(return_all_data=True)
        for backend in ("algpoly", "ppl")
    )
    assert_is(ours.image, theirs.image)
    assert ours.section_linear_map.matrix() == theirs.section_linear_map.matrix()
    assert ours.section_translation == theirs.section_translation


def test_an_orthonormal_projection_extends_the_ring_only_on_request():
    assert algpoly([(0, 0), (3, 4)]).affine_hull_projection(orthonormal=True).base_ring() is QQ
    with pytest.raises(ValueError, match="extend=True"):
        algpoly([(0, 0), (1, 1)]).affine_hull_projection(orthonormal=True)


@pytest.mark.parametrize("kind", ["cyclotomic", "symbolic"])
def test_methods_that_compare_coordinates_use_the_real_order(kind):
    t = NUMBERS[kind]()
    vertices = [(-t, 0), (1, -t), (t, t), (-1, 1)]
    P = algpoly(vertices)
    Q = Polyhedron([[AA(entry) for entry in v] for v in vertices], backend="field")
    assert [list(map(AA, corner)) for corner in P.bounding_box()] == [[-AA(t)] * 2, [AA(t)] * 2]
    assert AA(P.radius_square()) == Q.radius_square()
    assert_is(P - P / ZZ(3), Q - Q / ZZ(3))
    assert_is(P.barycentric_subdivision(), Q.barycentric_subdivision())
    assert P.face_truncation(P.faces(0)[0]).n_vertices() == 5
    assert P.vertex_digraph(vector([1, 0])).sinks() == [P.vertices()[2]]
    assert all(h.contains(v) for h in P.inequalities() for v in P.vertices())
    assert len(set(P.inequalities())) == 4
    assert "." not in repr(P.Hrepresentation())


@pytest.mark.parametrize("kind", ["ZZ", "cubic", "AA", "cyclotomic", "symbolic"])
def test_polyhedra_can_be_drawn(kind):
    assert len(example("unbounded", kind).plot()) > 2
    assert example("polytope", kind).plot().bounding_box()[1][0] == pytest.approx(
        float(AA(NUMBERS[kind]())), abs=0.2
    )
