import pickle
import random
from itertools import product

import pytest
from base_rings import NUMBERS
from sage.all import (
    AA,
    QQ,
    RDF,
    RR,
    SR,
    ZZ,
    CyclotomicField,
    Infinity,
    NumberField,
    Polyhedron,
    QQbar,
    QuadraticField,
    factorial,
    polygen,
    polygens,
    polytopes,
    sqrt,
    vector,
)

import sage_algpoly

t = polygen(QQ)
s2, s5 = QuadraticField(2).gen(), QuadraticField(5).gen()
c = NumberField(t**3 - 2, "c", embedding=RR(1.26)).gen()
r2, r5 = AA(2).sqrt(), AA(5).sqrt()
MEASURES = ["ambient", "induced", "induced_rational", "induced_lattice"]


def P(*args, **kwds):
    return Polyhedron(*args, backend="algpoly", **kwds)


@pytest.mark.parametrize(
    ("symbol", "at_unit_edge"),
    [
        ([3, 3], r2 / 12),
        ([4, 3], 1),
        ([3, 4], r2 / 3),
        ([5, 3], (15 + 7 * r5) / 4),
        ([3, 5], 5 * (3 + r5) / 12),
        ([3, 3, 3], r5 / 96),
        ([4, 3, 3], 1),
        ([3, 3, 4], QQ(1) / 6),
        ([3, 4, 3], 2),
        ([5, 3, 3], 15 * (105 + 47 * r5) / 4),
        ([3, 3, 5], 25 * (2 + r5) / 4),
    ],
    ids=str,
)
def test_regular_polytopes_have_their_closed_form_volumes(symbol, at_unit_edge):
    polytope = sage_algpoly.regular_polytope(symbol)
    first, *others = map(vector, polytope.vertices_list())
    edge = AA(min((v - first) * (v - first) for v in others)).sqrt()
    assert AA(polytope.volume("induced")) == at_unit_edge * edge ** polytope.dim()
    assert polytope.centroid() == sum(others, first) / polytope.n_vertices()


def test_the_icosahedron_of_the_paper():
    icosahedron = polytopes.icosahedron(backend="algpoly")
    root = icosahedron.base_ring().gen()
    assert icosahedron.volume("induced_lattice") == 5 * root / 2 + QQ(15) / 2
    assert icosahedron.volume().parent() is icosahedron.base_ring()


def test_a_product_of_polygons_has_the_product_of_their_areas():
    a = NumberField(t**3 + t**2 - 2 * t - 1, "a", embedding=RR(1.25)).gen()
    corners = [(a.parent().one(), a.parent().zero())]
    while len(corners) < 7:
        corners.append((-corners[-1][1], corners[-1][0] + a * corners[-1][1]))
    heptagon = P(corners)
    assert heptagon.volume() == QQ(7) / 2
    assert (heptagon * heptagon * heptagon).volume() == (QQ(7) / 2) ** 3


def test_symbolic_square_roots_need_no_maxima():
    triangle = [(0, 0), (sqrt(3), 0), (0, sqrt(5))]
    assert AA(P(triangle).volume()) == AA(15).sqrt() / 2
    volume = P(triangle, base_ring=AA).volume()
    assert volume.parent() is AA and volume == AA(15).sqrt() / 2


def test_coordinates_from_two_fields_have_a_volume_in_AA():
    assert P([(0, 0), (s2, 0), (0, s5)], base_ring=AA).volume() == AA(10).sqrt() / 2


def test_the_generator_may_be_negative_and_not_integral():
    a = NumberField(2 * t**2 - 3, "a", embedding=RR(-1.2)).gen()
    assert P([(0, 0), (a, 0), (0, 1), (1, 0)]).volume() == (1 - a) / 2


def test_a_volume_lies_in_a_cyclotomic_base_ring():
    z = CyclotomicField(28).gen()
    polygon = P([((z**k + z**-k) / 2, (z**k - z**-k) / (2 * z**7)) for k in range(0, 28, 4)])
    assert polygon.volume() == 7 * (z**4 - z**-4) / (4 * z**7)
    assert polygon.volume().parent() is polygon.base_ring()


@pytest.mark.parametrize("kind", NUMBERS)
def test_a_flat_pyramid_is_measured_over_every_kind_of_ring(kind):
    a = NUMBERS[kind]()
    pyramid = P([(0, 0, 0, 0), (a, 0, 0, 0), (0, a, 0, 0), (a, a, 0, 0), (0, 0, 1, 1)])
    x = polygens(QQ, "x, y, z, w")[0]
    assert pyramid.volume("induced_rational") == a**2 / 3
    assert QQbar(pyramid.volume("induced")) == r2 * QQbar(a**2) / 3
    assert QQbar(pyramid.integrate(x, measure="induced")) == r2 * QQbar(a**3) / 8
    assert list(pyramid.centroid()) == [3 * a / 8, 3 * a / 8, QQ(1) / 4, QQ(1) / 4]
    assert list(pyramid.triangulate()) == [(0, 1, 2, 4), (1, 2, 3, 4)]


def test_an_induced_volume_takes_a_square_root_only_if_it_must():
    volume = P([(c, 0, 0), (0, 1, 0), (0, 0, 1)]).volume(measure="induced")
    assert volume.parent() is AA and volume == AA(2 * c**2 + 1).sqrt() / 2
    for segment, length in ([(0, 0), (3 * c, 4 * c)], 5 * c), ([(0, 0), (1, 1 + 0 * s2)], s2):
        volume = P(segment, base_ring=length.parent()).volume("induced")
        assert volume.parent() is length.parent() and volume == length


def test_a_lattice_measure_on_an_irrational_subspace_is_refused():
    for measure in "induced_rational", "induced_lattice":
        with pytest.raises(ValueError, match="not parallel to a rational subspace"):
            P([(0, 0), (1, s2)]).volume(measure)


def test_volumes_and_centroids_of_rational_polytopes_agree_with_ppl():
    rng = random.Random(1)
    for dim, ambient in (1, 3), (2, 2), (2, 4), (3, 3), (3, 4):
        basis = [vector(QQ, [rng.randint(-3, 3) for _ in range(ambient)]) for _ in range(dim)]
        points = [sum(rng.randint(-4, 4) * b / 2 for b in basis) for _ in range(8)]
        ours, theirs = P(points), Polyhedron(points, backend="ppl")
        for measure in "ambient", "induced":
            assert ours.volume(measure) == theirs.volume(measure, engine="internal")
        assert ours.centroid() == theirs.centroid(engine="internal")


def test_lattice_measures_agree_with_normaliz():
    pytest.importorskip("PyNormaliz")
    rng = random.Random(2)
    for dim, ambient in (1, 2), (1, 3), (2, 3), (2, 4), (3, 3), (3, 5):
        basis = [vector(QQ, [rng.randint(-3, 3) for _ in range(ambient)]) for _ in range(dim)]
        offset = vector([QQ(rng.randint(0, 5)) / 3 for _ in range(ambient)])
        points = [offset + sum(rng.randint(-4, 4) * b / 2 for b in basis) for _ in range(8)]
        polytope = P(points)
        expected = Polyhedron(points, backend="normaliz").volume("induced_lattice")
        assert polytope.volume("induced_lattice") == expected
        assert polytope.volume("induced_rational") == expected / factorial(polytope.dim())
        assert polytope.volume("induced_lattice", engine="normaliz") == expected


def test_degenerate_polyhedra_follow_sages_conventions():
    def volumes(polyhedron):
        return [polyhedron.volume(measure) for measure in MEASURES]

    assert volumes(P(ambient_dim=2)) == [0, 0, 0, 0]
    assert volumes(P([(1, s2)])) == [0, 1, 1, 1]
    assert volumes(P([()])) == [1, 1, 1, 1]
    assert volumes(P(rays=[(1, 0)])) == [0, Infinity, Infinity, Infinity]
    assert volumes(P(rays=[(1, 0)], lines=[(0, 1)])) == [Infinity] * 4
    with pytest.raises(TypeError, match="measure must be"):
        P([(0,), (1,)]).volume("lattice")


def test_over_the_integers_the_results_are_rational():
    triangle = P([(0, 0), (1, 0), (0, 1)], base_ring=ZZ)
    assert triangle.volume().parent() is QQ and triangle.volume() == QQ(1) / 2
    assert triangle.centroid() == vector([1, 1]) / 3


def test_sages_own_engine_is_reached_by_name_and_hides_nothing():
    polytope = P([(0, 0), (2 * s2, 0), (s2, 1), (0, 1)])
    assert polytope.volume(engine="internal") == 3 * s2 / 2
    assert polytope.centroid(engine="internal") == polytope.centroid()
    assert polytope.volume("induced_lattice") == 3 * s2
    assert pickle.loads(pickle.dumps(polytope)).volume("induced_lattice") == 3 * s2


def test_the_centroid_of_a_flat_polytope_stays_in_its_field():
    trapezoid = P([(x, y, c * x + y) for x, y in [(0, 0), (2, 0), (1, 1), (0, 1)]])
    assert trapezoid.centroid() == vector([7, 4, 7 * c + 4]) / 9
    assert trapezoid.centroid().base_ring() is c.parent()
    assert P([(1, c)]).centroid() == vector([1, c])
    with pytest.raises(NotImplementedError, match="not compact"):
        P(rays=[(1, c)]).centroid()
    with pytest.raises(ValueError, match="empty"):
        P(ambient_dim=2).centroid()


def test_monomials_over_a_simplex_have_dirichlets_integrals():
    x, y, z = polygens(QQ, "x, y, z")
    simplex = P([(0, 0, 0), (c, 0, 0), (0, 2, 0), (0, 0, c + 1)])
    for i, j, k in (0, 0, 0), (1, 0, 2), (3, 4, 5):
        unit = QQ(factorial(i)) * factorial(j) * factorial(k) / factorial(i + j + k + 3)
        expected = unit * c ** (i + 1) * 2 ** (j + 1) * (c + 1) ** (k + 1)
        assert simplex.integrate(x**i * y**j * z**k) == expected


def test_the_icosahedron_has_its_moment_of_inertia():
    x, y, _ = polygens(QQ, "x, y, z")
    icosahedron = polytopes.icosahedron(backend="algpoly")
    golden = (1 + icosahedron.base_ring().gen()) / 2
    assert icosahedron.integrate(x**2 + y**2) == icosahedron.volume() * golden**2 / 10


def test_an_integrand_may_have_any_coefficients():
    box = P(list(product((0, s2), (0, 1))))
    for coefficient in QQ(2) / 3, s2, r5, SR.var("k"), polygen(s2.parent(), "k"), RDF(0.5):
        x, _ = polygens(coefficient.parent(), "x, y")
        assert box.integrate(coefficient * x) == coefficient
    x, _ = polygens(s5.parent(), "x, y")
    assert box.integrate(s5 * x + 1) == r5 + r2
    assert box.integrate(s5 * x + 1).parent() is AA


def test_no_float_joins_an_integrand_to_the_field_of_the_polytope():
    polynomial = (t - 1) ** 4 - QQ(2) / 10**160
    roots = polynomial.roots(AA, multiplicities=False)
    fields = [NumberField(polynomial, f"b{k}", embedding=root) for k, root in enumerate(roots)]
    low, high = ((field.gen() - 1) * 10**40 for field in fields)
    segment = P([(0,), (high,)])
    root, imaginary = 2**0.25, QuadraticField(-1).gen()
    for constant, value in (low, -root), (s2, root**2), (sqrt(2), root**2), (imaginary, 1j):
        integral = segment.integrate(constant)
        assert integral.parent() in (AA, QQbar, SR)
        assert complex(integral) == pytest.approx(value * root, rel=1e-14)
    assert str(P([(0, 0, 0), (high, high, high)]).volume("induced")).startswith("2.0597671439")
    tiny = P([(0,), ((s2 - 1) ** 100,)]).integrate(RR(1))
    assert abs(tiny / (RR(2).sqrt() - 1) ** 100 - 1) < 1e-12


def test_an_integrand_may_be_a_constant_a_string_or_univariate():
    box = P(list(product((0, s2), (0, 1))))
    assert [box.integrate(constant) for constant in (0, 3, s2)] == [0, 3 * s2, 2]
    assert box.integrate("[[3, [2, 0]], [-1/2,[1,1]]]") == 2 * s2 - QQ(1) / 4
    assert box.integrate("[]") == 0
    assert P([(0,), (c,)]).integrate(3 * t**2) == 2


def test_integrals_in_the_affine_hull():
    x, y, z = polygens(QQ, "x, y, z")
    triangle = P([(c, 0, 0), (0, 1, 0), (0, 0, 1)])
    assert triangle.integrate(x * y) == 0
    assert triangle.integrate(x * y, measure="induced") == triangle.volume("induced") * AA(c) / 12
    assert P([(1, 2, c)]).integrate(x + y * z, measure="induced") == 1 + 2 * c
    assert P(ambient_dim=3).integrate(x, measure="induced") == 0


def test_the_nonnormalized_measure_is_that_of_the_orthogonal_projection():
    x, _, _ = polygens(QQ, "x, y, z")
    for corner in 2, s2, c:
        triangle = P([(corner, 0, 0), (0, 1, 0), (0, 0, 1)])
        area = triangle.affine_hull_projection(orthogonal=True).volume()
        assert triangle.integrate(x, measure="induced_nonnormalized") == area * corner / 3


@pytest.mark.parametrize("kind", NUMBERS)
@pytest.mark.parametrize("sign", [1, -1])
def test_the_nonnormalized_measure_is_exact_in_every_ring(kind, sign):
    end = NUMBERS[kind]()
    segment = P([(0, 0, 0), (sign * end, end, end)])
    length = segment.integrate(1, measure="induced_nonnormalized")
    assert length.parent() is segment.base_ring().fraction_field()
    assert length == segment.affine_hull_projection(orthogonal=True).volume()


def test_a_bad_integral_is_refused():
    square = P(list(product((0, 1), repeat=2)))
    with pytest.raises(ValueError, match="3 variables, but the ambient dimension is 2"):
        square.integrate(polygens(QQ, "x, y, z")[0])
    with pytest.raises(TypeError, match="polynomial ring"):
        square.integrate(SR.var("x") ** 2)
    for text in "x + y", "[[1,[1,-1]]]", "[[1/0,[1,1]]]":
        with pytest.raises(ValueError, match="not of the form"):
            square.integrate(text)
    with pytest.raises(ValueError, match="measure must be"):
        square.integrate(1, measure="induced_lattice")
    with pytest.raises(NotImplementedError, match="non-compact"):
        P(rays=[(1,)]).integrate(t)
