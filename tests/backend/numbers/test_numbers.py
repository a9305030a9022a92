"""Numbers reach the engine with their real values, and come back in the user's ring."""

import gc
import operator
import random
import sys
import weakref
from fractions import Fraction

import numpy as np
import pytest
from sage.all import (
    AA,
    CC,
    GF,
    QQ,
    RDF,
    RIF,
    RR,
    SR,
    ZZ,
    ComplexIntervalField,
    CyclotomicField,
    I,
    NumberField,
    Polyhedron,
    Qp,
    QQbar,
    QuadraticField,
    RealIntervalField,
    UniversalCyclotomicField,
    cos,
    dumps,
    exp,
    golden_ratio,
    loads,
    log,
    pi,
    polygen,
    polytopes,
    sin,
    sqrt,
    tan,
)

from sage_algpoly.backend.numbers import bridge_for, check_ring, to_engine
from sage_algpoly.backend.numbers.elements import merged_rows
from sage_algpoly.engine.numbers import extensions

x = polygen(QQ)
HALF, THIRD = QQ(1) / 2, QQ(1) / 3
FINE = RealIntervalField(400)


def converted(ring, values):
    bridge, [matrix] = to_engine(ring, [[value] for value in values], columns=1)
    return (
        bridge,
        [number for [number] in matrix.rows()],
        [v for [v] in bridge.rows_to_sage(matrix)],
    )


def interval(value):
    """Sage's own enclosure of a real number."""
    return AA(QQbar(value).real()).interval_fast(FINE)


def assert_faithful(ring, values, degree):
    """The engine's numbers and those that come back lie in Sage's enclosures of the values."""
    bridge, numbers, back = converted(ring, values)
    assert bridge.field.degree == degree
    for value, number, result in zip(values, numbers, back, strict=True):
        middle, radius, below = number.enclosure(512)
        assert interval(value).overlaps(FINE(middle - radius, middle + radius) / ZZ(below))
        assert result.parent() is ring.fraction_field()
        assert interval(result).overlaps(interval(value))
        assert bridge.from_sage(result) == number
    assert bridge.from_sage(bridge_for(bridge.field, ring).to_sage(numbers[0])) == numbers[0]
    return back


def real_fields():
    yield QuadraticField(5)
    yield NumberField(x**2 - x - 1, "t", embedding=RR(-0.6))
    yield NumberField(2 * x**2 - 3, "a", embedding=RR(-1.2))
    yield NumberField(x**3 - 2, "c", embedding=CC(1.26))
    yield NumberField(x**3 - 2, "c", embedding=QQbar(2) ** THIRD)
    yield NumberField(x**2 - 2, "r", embedding=-CyclotomicField(8)(2).sqrt())
    yield from (NumberField(x**3 - 3 * x + 1, "b", embedding=RR(r)) for r in (-1.9, 0.3, 1.5))
    yield NumberField(3 * x**7 - x / 5 - 2, "d", embedding=RR(1))
    yield NumberField(x - 3, "e")


@pytest.mark.parametrize("field", list(real_fields()), ids=lambda field: str(field.polynomial()))
def test_field_elements_keep_their_values(field):
    generator = random.Random(1)

    def element(height):
        return field(
            [
                QQ((generator.randint(-height, height), generator.randint(1, 9)))
                for _ in range(field.degree())
            ]
        )

    values = [field.gen(), 0, -1, HALF, *(element(h) for h in (1, 9, 9, 2**62, 10**400))]
    bridge, numbers, back = converted(field, values)
    assert back == values
    assert {value.parent() for value in back} == {field}
    root = ComplexIntervalField(400)(field.gen_embedding() or 3)
    for value, number in zip(values, numbers, strict=True):
        middle, radius, below = number.enclosure(256)
        exact = field(value).polynomial()(root).real()
        assert exact.overlaps(FINE(middle - radius, middle + radius) / ZZ(below))
    assert bridge.to_sage(numbers[4] * numbers[5]) == values[4] * values[5]


@pytest.mark.parametrize("ring", [ZZ, QQ, QuadraticField(2), AA, QQbar, SR])
def test_rationals_of_every_type_are_taken(ring):
    values = [3, ZZ(2) ** 70, -HALF, Fraction(2, 3), np.int64(7), True, AA(2).sqrt() ** 2]
    assert converted(ring, values)[2] == [3, 2**70, -HALF, 2 * THIRD, 7, 1, 2]


@pytest.mark.parametrize("ring", [ZZ, QQ, QuadraticField(2), AA, SR, CyclotomicField(5)])
def test_blocks_keep_their_shapes(ring):
    bridge, matrices = to_engine(ring, [], iter([(1, 2), (3, HALF)]), [], [[0, 0]], columns=2)
    assert list(map(bridge.rows_to_sage, matrices)) == [[], [[1, 2], [3, HALF]], [], [[0, 0]]]
    bridge, matrices = to_engine(ring, [], [[], []], columns=0)
    assert list(map(bridge.rows_to_sage, matrices)) == [[], [[], []]]
    with pytest.raises(ValueError, match="2 entries"):
        to_engine(ring, [[1, 2, 3], [4]], columns=2)


def test_large_matrices_come_back_unchanged():
    field, generator = NumberField(x**3 - 2, "c", embedding=RR(1.26)), random.Random(2)
    pool = [field([generator.randint(-9, 9) for _ in range(3)]) / 6 for _ in range(300)]
    rows = [generator.choices(pool, k=4) for _ in range(400)]
    bridge, [matrix] = to_engine(field, rows, columns=4)
    assert bridge.rows_to_sage(matrix) == rows


def test_rows_whose_hashes_collide_stay_distinct():
    # Multiples of 2**61 have only eight different hashes modulo 2**64.
    rows = np.random.default_rng(3).integers(-1, 2, size=(2000, 5)) << 61
    table, index = merged_rows(rows)
    assert np.array_equal(table[index], rows)
    assert len(table) == len(set(map(tuple, rows.tolist())))


@pytest.mark.parametrize("digits", [40, 640])
@pytest.mark.parametrize("index", [0, 1])
def test_close_roots_are_told_apart(digits, index):
    root = 1 + (2 * index - 1) * AA(2).sqrt() / ZZ(10) ** (digits // 2)
    field = NumberField((x - 1) ** 2 - 2 / ZZ(10) ** digits, "a", embedding=root)
    for ring in (field, AA):
        bridge, [number], [back] = converted(ring, [field.gen()])
        assert (number > 1) == (back > 1) == (bridge.to_algebraic_real(number) > 1) == bool(index)
        assert converted(ring, [back])[1] == [number]
        again = bridge_for(bridge.field)
        assert (again.to_sage(number) > 1) == bool(index)


@pytest.mark.parametrize("degree", [2, 4])
def test_a_field_with_close_conjugates_is_joined_to_others(degree):
    polynomial = (x - 1) ** degree - 2 / ZZ(10) ** (40 * degree)
    roots = polynomial.roots(AA, multiplicities=False)
    fields = [NumberField(polynomial, f"a{k}", embedding=root) for k, root in enumerate(roots)]
    values = [*(field.gen() for field in fields), AA(2).sqrt()]
    for ring in AA, fields[1]:
        bridge, (low, high, root), _ = converted(ring, values)
        assert bridge.field.degree == degree
        assert low < high and low + high == 2
        assert ((high - 1) * 10**40) ** (degree // 2) == root


def test_a_factor_that_pari_takes_for_irreducible_is_not_trusted(monkeypatch):
    factors = extensions._factors
    monkeypatch.setattr(extensions, "_factors", lambda f, exact: factors(f, True) if exact else [f])
    bridge, [root], _ = converted(QuadraticField(13), [QuadraticField(13).gen()])
    assert bridge.square_root(root * 2 + 14).parent() is bridge.ring


def test_a_real_root_is_told_from_close_complex_ones():
    polynomial = (x - 1) ** 3 - 2 / ZZ(10) ** 120
    real, *others = (root for root, _ in polynomial.roots(QQbar))
    assert converted(QQbar, [real])[1][0] > 1
    for root in others:
        with pytest.raises(ValueError, match="not real"):
            check_ring(NumberField(polynomial, "a", embedding=root))


@pytest.mark.parametrize(
    ("values", "degree"),
    [
        (lambda: [AA(2).sqrt(), AA(3).sqrt(), AA(6).sqrt()], 4),
        (lambda: [AA(2).sqrt() * AA(3).sqrt()], 2),
        (lambda: [(5 + 2 * AA(6).sqrt()).sqrt() - AA(2).sqrt() - AA(3).sqrt()], 1),
        (lambda: [AA(2) ** THIRD, -~AA(2).sqrt(), abs(1 - AA(2).sqrt())], 6),
        (lambda: [QuadraticField(2).gen(), QuadraticField(5).gen(), sqrt(10)], 4),
        (lambda: [root for root, _ in (x**3 - 4 * x + 1).roots(AA)], 6),
        (lambda: [root.real() for root, _ in (x**3 - 2).roots(QQbar)], 3),
        (lambda: [QQbar(-3).sqrt() * QQbar(I), abs(QQbar(2 + I)), QQbar(I).sqrt().norm()], 4),
        (lambda: [QQbar(3 + 4 * I).sqrt().imag(), (1 / (QQbar(2).sqrt() + QQbar(I))).real()], 2),
        (lambda: [(QQbar.zeta(5) + QQbar(2).sqrt()).conjugate().imag()], 4),
        (lambda: [cos(2 * pi / 5), cos(2 * pi / 7)], 6),
        (lambda: [cos(pi / 9), sin(pi / 12), cos(pi / 18)], 12),
        (lambda: [NumberField(x**4 + 2, "w", embedding=CC(1, 1))([0, 1, 0, 0]) ** 4], 1),
        (lambda: [NumberField(x**6 + 2, "w", embedding=CC(0, 1)).gen() ** 2], 3),
    ],
)
@pytest.mark.parametrize("ring", [AA, QQbar])
def test_algebraic_numbers_get_their_smallest_field(ring, values, degree):
    assert_faithful(ring, values(), degree)


@pytest.mark.parametrize("seed", range(10))
def test_random_expressions_keep_their_values(seed):
    generator = random.Random(seed)
    pool = [
        AA(2).sqrt(),
        AA(3) ** THIRD,
        (1 + AA(2).sqrt()).sqrt(),
        QQbar.zeta(5).real(),
        AA(THIRD),
    ]
    pool = generator.sample(pool, 3)
    for _ in range(12):
        a, b = generator.sample(pool, 2)
        operation = generator.choice([operator.add, operator.sub, operator.mul, operator.truediv])
        pool.append(operation(a, b * b + 1))
    if seed % 2:
        pool[4].exactify()
    for value, number in zip(pool, converted(AA, pool)[1], strict=True):
        approximation = number.approximation(500)
        assert abs(interval(value) - QQ(approximation)) <= abs(interval(value)) * FINE(2) ** -300


def test_a_sum_deeper_than_the_stack_is_evaluated():
    root, total = AA(2).sqrt(), AA(0)
    for _ in range(terms := 2 * sys.getrecursionlimit()):
        total += root
    [number] = converted(AA, [total])[1]
    assert number * number == 2 * terms**2


@pytest.mark.parametrize(("n", "degree"), [(6, 2), (8, 2), (13, 12), (20, 4), (23, 22), (101, 100)])
def test_roots_of_unity_lie_exactly_on_the_circle(n, degree):
    powers = [QQbar.zeta(n) ** k for k in range(n)]
    bridge, [matrix] = to_engine(AA, [(z.real(), z.imag()) for z in powers], columns=2)
    assert bridge.field.degree == degree
    assert all(c * c + s * s == 1 for c, s in matrix.rows())
    for k, (c, s) in enumerate(bridge.rows_to_sage(matrix)):
        assert c._value.absolute_diameter() < 1e-17
        assert c._value.overlaps(RIF(cos(2 * k * FINE.pi() / n)))
        assert s._value.overlaps(RIF(sin(2 * k * FINE.pi() / n)))


def test_elements_of_aa_know_their_field():
    bridge, _, (a, b) = converted(AA, [AA(2).sqrt(), AA(3).sqrt()])
    assert (a * b) ** 2 == 6
    assert type((a * b)._descr).__name__ == "ANExtensionElement"
    assert converted(AA, [a, a + 1])[0].field == bridge.field
    assert converted(AA, [a, sqrt(3)])[0].field == bridge.field
    assert (a, hash(a)) == (AA(2).sqrt(), hash(AA(2).sqrt()))
    assert a.minpoly() == x**2 - 2
    assert bridge.from_sage(loads(dumps(a + b))) == bridge.from_sage(a + b)
    assert b"algpoly" not in dumps(a, compress=False)


def test_elements_of_aa_print_without_cancellation():
    field = NumberField(x**3 - 2, "c", embedding=RR(1.26))
    [tiny] = converted(AA, [(field.gen() - 1) ** 40])[2]
    assert str(tiny)[:12] == str(RIF((FINE(2) ** THIRD - 1) ** 40))[:12]


@pytest.mark.parametrize(
    ("values", "degree"),
    [
        (lambda: [sqrt(3), sqrt(5), 1 / (1 + sqrt(3)), golden_ratio], 4),
        (lambda: [cos(2 * pi / 7), sin(pi / 7), tan(pi / 7) ** -2], 6),
        (lambda: [sqrt(2 + sqrt(2)), abs(1 + I)], 4),
        (lambda: [SR(2) ** THIRD + 1], 3),
        (lambda: [exp(2 * pi * I / 7) + exp(-2 * pi * I / 7)], 3),
        (lambda: [sqrt(-2) * sqrt(-3)], 2),
        (lambda: [SR(AA.polynomial_root(x**5 - x - 1, RIF(1, 2)))], 5),
    ],
)
def test_symbolic_numbers_keep_their_values(values, degree):
    assert_faithful(SR, values(), degree)


def test_symbolic_results_are_written_in_the_given_numbers():
    bridge, (a, b), back = converted(SR, [sqrt(3), cos(pi / 7)])
    assert list(map(str, back)) == ["sqrt(3)", "cos(1/7*pi)"]
    assert bridge.to_sage(b / a).is_trivially_equal(sqrt(3) * cos(pi / 7) / 3)
    bridge, (a, _), _ = converted(SR, [sqrt(3), sqrt(5)])
    assert str(bridge_for(bridge.field, SR).to_sage(a)) == "sqrt(3)"


@pytest.mark.parametrize("embedding", [True, QQbar.zeta(28) ** 3])
def test_real_elements_of_a_cyclotomic_field_follow_its_embedding(embedding):
    field = CyclotomicField(28, embedding=embedding)
    z = field.gen()
    values = [z**4 + z**-4, (z**4 - z**-4) / z**7, field(HALF)]
    bridge, numbers, back = converted(field, values)
    assert (back, bridge.field.degree) == (values, 6)
    angle = 2 * np.pi / 7 * (1 if embedding is True else 3)
    sign = 1 if embedding is True else -1  # the image of z**7 is i or -i
    assert list(map(float, numbers)) == pytest.approx(
        [2 * np.cos(angle), 2 * sign * np.sin(angle), 0.5]
    )


def test_cyclotomic_numbers_get_their_smallest_field():
    universal = UniversalCyclotomicField()
    five, eight = universal.gen(5), universal.gen(8)
    assert_faithful(universal, [five + ~five, eight + ~eight, AA(10).sqrt()], 4)
    assert_faithful(CyclotomicField(105), [AA(21).sqrt()], 2)


def test_orders_give_elements_of_their_field():
    field = QuadraticField(5)
    order = field.maximal_order()
    assert_faithful(order, [*order.gens(), HALF], 2)


def test_values_are_found_in_a_field_whatever_their_ring():
    field = NumberField(x**4 - 10 * x**2 + 1, "a", embedding=RR(3.1))
    a = field.gen()
    assert converted(field, [sqrt(2), AA(3).sqrt(), QuadraticField(6).gen()])[2] == [
        (a**3 - 9 * a) / 2,
        (11 * a - a**3) / 2,
        (a**2 - 5) / 2,
    ]
    bridge = converted(field, [])[0]
    assert bridge.from_sage(sqrt(5)) is None
    assert bridge.from_sage(AA(2) ** THIRD) is None


@pytest.mark.parametrize(
    ("ring", "square", "home"),
    [
        (ZZ, QQ(9) / 4, QQ),
        (QQ, 0, QQ),
        (QQ, 2, AA),
        (QuadraticField(2), 3 - 2 * sqrt(2), QuadraticField(2)),
        (QuadraticField(2), sqrt(2), AA),
        (AA, sqrt(2), AA),
        (QQbar, sqrt(2), QQbar),
        (SR, 1 + sqrt(2), SR),
        (CyclotomicField(8), 2, CyclotomicField(8)),
        (CyclotomicField(8), 3, AA),
        (UniversalCyclotomicField(), 2 + sqrt(2), UniversalCyclotomicField()),
        (UniversalCyclotomicField(), sqrt(2), AA),
    ],
)
def test_square_roots_stay_in_the_ring_if_they_can(ring, square, home):
    bridge, [number], _ = converted(ring, [square])
    root = bridge.square_root(number)
    assert root.parent() is home
    assert QQbar(root) == QQbar(square).sqrt()
    with pytest.raises(ValueError, match="no real square root"):
        bridge.square_root(-1 - number)


@pytest.mark.parametrize(
    ("ring", "value", "error", "message"),
    [
        (AA, 1.5, ValueError, "1.5 is not exact; use exact"),
        (QQ, RR(1), ValueError, "1.0+ is not exact"),
        (SR, sqrt(2) * RR(1.5), ValueError, r"1.50+ in 1.50+\*sqrt\(2\) is not exact"),
        (SR, sqrt(RR(0.5) + sqrt(2)), ValueError, "not exact"),
        (SR, pi, ValueError, "pi is not known to be algebraic"),
        (AA, 1 + log(2), ValueError, r"log\(2\) \+ 1 is not known to be algebraic"),
        (SR, SR.var("y"), ValueError, "y is not known to be algebraic"),
        (SR, 1 / (sqrt(2) * sqrt(3) - sqrt(6)), ZeroDivisionError, "which is zero"),
        (SR, sqrt(-2), ValueError, r"sqrt\(-2\) is not real"),
        (QQbar, QQbar(-3).sqrt(), ValueError, r"1.732.*I is not real"),
        (QQbar, QQbar(2).sqrt() + QQbar(-2).sqrt() / ZZ(10) ** 300, ValueError, "is not real"),
        (CyclotomicField(7), CyclotomicField(7).gen(), ValueError, "zeta7 is not real"),
        (CyclotomicField(7), sqrt(7), ValueError, r"sqrt\(7\) does not lie in Cyclotomic"),
        (UniversalCyclotomicField(), AA(2) ** THIRD, ValueError, "1.2599.* does not lie in"),
        (QuadraticField(5), sqrt(2), ValueError, r"sqrt\(2\) does not lie in .*base_ring=AA"),
        (QQ, sqrt(2), ValueError, "does not lie in Rational Field"),
        (AA, NumberField(x**3 - 2, "n").gen(), ValueError, "which real root n is"),
        (AA, "1", TypeError, "'1' is not a real algebraic number"),
        (AA, GF(5)(1), TypeError, "not a real algebraic number"),
    ],
    ids=lambda argument: argument if isinstance(argument, str) else "",
)
def test_other_values_are_refused_by_name(ring, value, error, message):
    with pytest.raises(error, match=message):
        to_engine(ring, [[1], [value]], columns=1)


@pytest.mark.parametrize(
    ("ring", "message"),
    [
        (RDF, "not exact"),
        (RIF, "not exact"),
        (GF(5), "no ring of real algebraic numbers"),
        (x.parent(), "no ring of real algebraic numbers"),
        (NumberField(x**3 - 2, "n"), r"no embedding.*NumberField\(x\^3 - 2, 'n', embedding=r\)"),
        (NumberField(x**3 - 2, "n").maximal_order(), "no embedding"),
        (NumberField(x**3 - 2, "n", embedding=CC(-0.6, 1.1)), "not real"),
        (NumberField(x**2 - 2, "n", embedding=Qp(7)(2).sqrt()), "embedded in 7-adic"),
        (QuadraticField(2).extension(x**2 - 3, "b"), r"tower.*embeddings\(AA\)"),
    ],
    ids=lambda argument: argument if isinstance(argument, str) else "",
)
def test_other_rings_are_refused_with_a_remedy(ring, message):
    with pytest.raises(ValueError, match=message):
        check_ring(ring)


def test_a_bridge_refuses_a_ring_with_another_field():
    field = converted(QuadraticField(2), [])[0].field
    for ring in (QQ, QuadraticField(3), CyclotomicField(5)):
        with pytest.raises(ValueError, match="is not the field"):
            bridge_for(field, ring)


def test_conversion_keeps_no_ring_alive():
    field = NumberField(x**3 - 1009, "unused", embedding=AA(1009) ** THIRD)
    converted(field, [field.gen(), 1])
    converted(AA, [field.gen(), 1])
    assert b"algpoly" not in dumps(field, compress=False)
    reference = weakref.ref(field)
    del field
    gc.collect()
    assert reference() is None


def test_heptagons_have_seven_vertices_in_every_ring():
    for z, i in [
        (CyclotomicField(28).gen() ** 4, CyclotomicField(28).gen() ** 7),
        (UniversalCyclotomicField().gen(7), UniversalCyclotomicField().gen(4)),
        (QQbar.zeta(7), QQbar.zeta(4)),
        (exp(2 * pi * I / 7), I),
    ]:
        points = [((z**k + z**-k) / 2, (z**k - z**-k) / (2 * i)) for k in range(7)]
        heptagon = Polyhedron([*points, (0, 0)], backend="algpoly")
        assert (heptagon.n_vertices(), heptagon.n_facets()) == (7, 7)
        assert heptagon.base_ring() is z.parent()


@pytest.mark.parametrize("sides", [13, 17, 23])
def test_regular_polygons_over_aa_have_all_their_edges(sides):
    polygon = polytopes.regular_polygon(sides, backend="algpoly")
    assert len(polygon.inequalities_list()) == sides
    assert all(a * a + b * b == 1 for a, b in polygon.vertices_list())
