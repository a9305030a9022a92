"""From Sage's arguments to a polyhedron: rings, shapes, conventions and refusals."""

import pytest
from base_rings import NUMBERS, SHAPES, algpoly, assert_is, example, reference, x
from sage.all import (
    AA,
    QQ,
    RDF,
    SR,
    ZZ,
    CyclotomicField,
    NumberField,
    Polyhedron,
    QQbar,
    QuadraticField,
    TestSuite,
    UniversalCyclotomicField,
    cos,
    pi,
    polytopes,
    sqrt,
    vector,
)
from sage.geometry.polyhedron.parent import Polyhedra
from sage.geometry.polyhedron.representation import Ray

run_suite, TestSuite = TestSuite, None  # so that pytest does not collect it

s2, s5 = QuadraticField(2, "s2").gen(), QuadraticField(5, "s5").gen()


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("kind", ["ZZ", "cubic", "cyclotomic"])
def test_every_shape_agrees_with_sages_own_double_description(shape, kind):
    assert_is(example(shape, kind), reference(shape, kind))


@pytest.mark.parametrize("kind", NUMBERS)
def test_results_come_back_in_the_ring_of_the_input(kind):
    t = NUMBERS[kind]()
    P = algpoly([(0, 0), (t, 0), (0, 1), (0, 0)])
    assert P.base_ring() is t.parent()
    assert P.vertices_list() == [[0, 0], [t, 0], [0, 1]]
    assert all(entry.parent() is t.parent() for row in P.inequalities_list() for entry in row)


@pytest.mark.parametrize("shape", ["polytope", "unbounded", "flat", "empty"])
@pytest.mark.parametrize("kind", ["ZZ", "QQ", "quadratic", "AA"])
def test_sages_test_suite_passes(shape, kind):
    run_suite(example(shape, kind)).run(raise_on_failure=True)


@pytest.mark.parametrize("ring", [ZZ, QQ, s5.parent(), AA])
def test_sages_test_suite_passes_for_the_parents(ring):
    run_suite(Polyhedra(ring, 2, "algpoly")).run(raise_on_failure=True)


@pytest.mark.parametrize(
    "arguments",
    [
        {"vertices": [(0, 1), (2, 3)]},
        {"vertices": [(0, 1), (QQ(2), 3)]},
        {"vertices": [(0, 0)], "rays": [(1, 2)]},
        {"vertices": [(1, 0)], "rays": [(1, 2)]},
        {"lines": [(1, 2)]},
        {"ieqs": [(1, 2)]},
        {"eqns": [(1, 1)], "base_ring": ZZ},
        {"vertices": [()]},
        {"vertices": [], "ambient_dim": 3},
        {"ieqs": [], "ambient_dim": 3},
        {"vertices": [(0.5, "1/3")], "base_ring": QQ},
        {},
    ],
)
def test_rational_input_gets_the_ring_that_sage_chooses(arguments):
    ours, theirs = algpoly(**arguments), Polyhedron(**arguments, backend="ppl")
    assert ours.backend() == "algpoly"
    assert ours.base_ring() is theirs.base_ring()
    assert ours == theirs
    assert hash(ours) == hash(theirs)


def test_rows_may_be_iterators_and_the_backend_may_be_positional():
    rows = (iter((t, t * t)) for t in range(4))
    P = Polyhedron(rows, None, None, None, None, None, None, True, False, "algpoly")
    assert (P.backend(), P.n_vertices()) == ("algpoly", 4)


@pytest.mark.parametrize(
    "arguments, message",
    [
        ({"vertices": [(0,)], "ieqs": [(0, 1)]}, "cannot specify both"),
        ({"vertices": [(0,), (0, 1)]}, "lengths differ"),
        ({"vertices": [(0,)], "ambient_dim": 2}, "dimension mismatch"),
        ({"ieqs": [()]}, "constant term"),
        ({"vertices": [(0,)], "base_ring": "QQ"}, "no ring"),
    ],
)
def test_arguments_that_do_not_fit_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        algpoly(**arguments)


def test_numbers_from_two_fields_meet_in_the_algebraic_reals():
    P = algpoly([(0, 0), (s2, 0), (0, s5), (NUMBERS["cyclotomic"]() / 4, 0)])
    assert P.base_ring() is AA
    assert P.vertices_list() == [[0, 0], [AA(2).sqrt(), 0], [0, AA(5).sqrt()]]


def test_an_order_stands_for_its_field():
    order = s5.parent().maximal_order()
    assert algpoly([(order(s5),), (order(1),)]).base_ring() is s5.parent()


def test_symbolic_ties_are_decided():
    golden = (1 + sqrt(5)) / 2
    P = algpoly([(0, 0), (golden, 1), (4 * cos(pi / 5), 2), (sqrt(3 + 2 * sqrt(2)) - sqrt(2), 0)])
    assert (P.base_ring(), P.n_vertices()) == (SR, 3)


@pytest.mark.parametrize("root", [CyclotomicField(28).gen(), UniversalCyclotomicField().gen(28)])
def test_a_heptagon_in_a_cyclotomic_field_has_seven_vertices(root):
    turns, i = [root ** (4 * k) for k in range(7)], root**7
    P = algpoly([((z + 1 / z) / 2, (z - 1 / z) / (2 * i)) for z in turns])
    assert P.base_ring() is root.parent()
    assert tuple(P.f_vector()) == (1, 7, 7, 1)


@pytest.mark.parametrize("side, vertices", [(1, 4), (-1, 3)])
def test_a_point_very_near_an_edge_is_on_its_right_side(side, vertices):
    e = side * (NUMBERS["cubic"]() - 1) ** 40
    assert algpoly([(0, 0), (2, 0), (0, 2), (1 + e, 1)]).n_vertices() == vertices


@pytest.mark.parametrize(
    "value, words",
    [
        (0.25, ["0.25", "exact"]),
        (RDF(0.25), ["0.25", "exact"]),
        (sqrt(2) + 0.25, ["0.25", "exact"]),
        (NumberField(x**3 - 2, "n").gen(), ["x^3 - 2", "embedding="]),
        (QQbar(-3).sqrt(), ["1.732", "not real"]),
        (CyclotomicField(5).gen(), ["zeta5", "not real"]),
        (pi, ["pi", "algebraic"]),
    ],
)
def test_a_bad_number_is_refused_by_name(value, words):
    with pytest.raises((TypeError, ValueError)) as error:
        algpoly([(0,), (value,), (2,)])
    assert all(word in str(error.value) for word in words), error.value


def test_a_fractional_vertex_is_refused_over_the_integers():
    with pytest.raises(TypeError, match="not integral"):
        algpoly(ieqs=[(0, 1), (1, -2)], base_ring=ZZ)
    diagonal, other = algpoly([(0, 0), (1, 1)]), algpoly([(0, 1), (1, 0)])
    assert (diagonal & other).vertices_list() == [[QQ(1) / 2] * 2]


def test_the_icosahedron_has_the_support_hyperplanes_of_the_paper():
    a = s5
    cycles = [(0, 2 * s, (a + 1) * t) * 2 for s in (1, -1) for t in (1, -1)]
    P = algpoly([vector(cycle[k : k + 3]) / 4 for cycle in cycles for k in range(3)])
    rows = {tuple(row) for row in P.inequalities_list()}
    assert {(1, -a + 1, -2 * a + 4, 0), (1, a - 1, 2 * a - 4, 0)} <= {
        (b, u, v, w) for b, *normal in rows for u, v, w in [normal, normal[1::-1] + normal[2:]]
    }
    assert len(rows) == 20
    assert sum(all(abs(entry) == 3 - a for entry in row[1:]) for row in rows) == 8


def test_rational_inequalities_are_primitive_and_keep_their_order():
    P = algpoly(ieqs=[(QQ(1) / 2, -QQ(1) / 3, 0), (9, 1, 1), (0, 4, 0), (0, 0, 7), (6, 0, -4)])
    assert P.inequalities_list() == [[3, -2, 0], [0, 1, 0], [0, 0, 1], [3, 0, -2]]


def test_equations_come_first_and_generators_are_grouped():
    P = algpoly([(0, 0, 0, 1), (1, 0, 0, 1)], rays=[(0, 1, 0, 0)], lines=[(0, 0, s2, 0)])
    assert [h.is_equation() for h in P.Hrepresentation()] == [True, False, False, False]
    assert [v.type() for v in P.Vrepresentation()] == [2, 2, 3, 4]


def test_counts_lists_and_comparisons_build_no_objects():
    P = polytopes.icosahedron(backend="algpoly")
    Q = (ZZ(2) * P + vector([1, 0, 0])).polar()
    assert P != Q and ZZ(2) * P >= P and P and (0, 0, 0) in P
    repr(P), hash(P), P.dumps(), P.f_vector(), P.incidence_matrix(), P.graph(names=False)
    P.vertices_list(), P.inequalities_list(), P.is_simple(), P.facet_adjacency_matrix()
    assert not {"_Vrepresentation", "_Hrepresentation"} & (vars(P).keys() | vars(Q).keys())


def test_an_interrupt_leaves_no_partial_list_of_objects(monkeypatch):
    P = algpoly([(0,), (1,)], rays=[(1,)])

    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Ray, "_set_data", interrupt)
        P.Vrepresentation()
    assert len(P.Vrepresentation()) == 2
