"""Fields, matrices and minors agree with the definitions."""

import math
import random
from itertools import takewhile

import numpy as np
import oracle
import pytest
from oracle import fmpq, fmpq_poly

from sage_algpoly.engine.linear import elimination
from sage_algpoly.engine.linear.minors import cross_products, determinants
from sage_algpoly.engine.linear.norming import normed
from sage_algpoly.engine.linear.products import zero_products
from sage_algpoly.engine.numbers import integers, multimodular, primes
from sage_algpoly.engine.numbers.field import Field

HEIGHTS = [2, 2**30, 2**61, 10**60]


def random_rows(rng, field, count, size, height):
    return [[oracle.random_number(rng, field, height) for _ in range(size)] for _ in range(count)]


def test_a_power_of_a_small_unit_keeps_its_sign_and_its_digits():
    field = oracle.field(-2, 0, 0, 1)
    small = (field.generator - 1) ** 400
    assert small.sign() == 1
    assert float(small) == pytest.approx((2 ** (1 / 3) - 1) ** 400, rel=1e-11, abs=0)
    assert (math.floor(small), math.ceil(small), math.floor(-small)) == (0, 1, -1)
    assert oracle.matrix(field, [[small, -small, 0, 1]]).signs().tolist() == [[1, -1, 0, 1]]


def test_roots_that_are_very_close_are_told_apart():
    polynomial = fmpq_poly([-1, 1]) ** 2 - fmpq(2, 10**40)
    lower = Field.from_interval(polynomial, fmpq(0), fmpq(1))
    upper = Field.from_interval(polynomial, fmpq(1), fmpq(2))
    assert lower.generator < 1 < upper.generator
    assert (upper.generator - 1) ** 2 == fmpq(2, 10**40)


@pytest.mark.parametrize(
    ("coefficients", "low", "high", "message"),
    [
        ([-4, 0, 1], 1, 3, "not irreducible"),
        ([4, 0, -4, 0, 1], 1, 3, "not irreducible"),
        ([-2, 0, 1], -3, 3, "holds 2 real roots"),
        ([2, 0, 1], -3, 3, "holds 0 real roots"),
    ],
)
def test_an_interval_must_single_out_a_root(coefficients, low, high, message):
    with pytest.raises(ValueError, match=message):
        Field.from_interval(fmpq_poly(coefficients), fmpq(low), fmpq(high))


def test_integers_leave_machine_words_before_they_overflow():
    for x in (2**31, 2**61, 2**62 - 1, 2**62, 2**63, -(2**63)):
        a = integers.array([[x, x, -x]])
        assert integers.add(a, a).tolist() == [[2 * x, 2 * x, -2 * x]]
        assert integers.multiply(a, a).tolist() == [[x * x] * 3]
        assert integers.matmul(a, a.T).tolist() == [[3 * x * x]]


@pytest.mark.parametrize("height", HEIGHTS)
@pytest.mark.parametrize("degree", [1, 32])
def test_products_and_inverses_follow_the_definitions(height, degree, monkeypatch):
    monkeypatch.setattr("sage_algpoly.engine.linear.matrix.EXPANDED_DEGREE", degree)
    rng = random.Random(height)
    for _ in range(8):
        field = oracle.random_field(rng)
        a, b = random_rows(rng, field, 4, 3, height), random_rows(rng, field, 3, 3, height)
        left, right = oracle.matrix(field, a), oracle.matrix(field, b)
        assert (left @ right.transposed()).rows() == [[oracle.dot(x, y) for y in b] for x in a]
        if oracle.determinant(b):
            assert left @ right @ elimination.inverse(right) == left


@pytest.fixture(params=["any primes", "split primes"])
def any_grid(request, monkeypatch):
    if request.param == "split primes":
        monkeypatch.setattr(
            multimodular, "split_primes", lambda field, tries: primes.split_primes(field, 400)
        )


@pytest.mark.parametrize(("polynomial", "order"), [((-5, 0, 1), 2), ((-2, 0, 0, 1), 3)])
def test_split_primes_are_those_that_reciprocity_names(polynomial, order):
    """5 is a square modulo p if p is one modulo 5. 2 has three cube roots if it is a cube."""
    found = dict(primes.split_primes(oracle.field(*polynomial), 30))
    candidates = takewhile(lambda p: p <= max(found), primes.primes())
    if order == 2:
        assert list(found) == [p for p in candidates if p % 5 in (1, 4)]
    else:
        assert list(found) == [p for p in candidates if p % 3 == 1 and pow(2, p // 3, p) == 1]
    for prime, roots in found.items():
        assert [pow(root, order, prime) for root in set(roots)] == [-polynomial[0]] * order


@pytest.mark.parametrize("height", HEIGHTS)
def test_minors_agree_with_the_expansion_along_a_row(height, any_grid):
    rng = random.Random(height)
    for _ in range(8):
        field, size = oracle.random_field(rng), rng.randint(1, 4)
        rows = random_rows(rng, field, 4, size, height) + oracle.degenerate_rows(
            rng, field, 3, size
        )
        matrix = oracle.matrix(field, rows).primitive()
        rows = matrix.rows()
        index = np.array(sorted(rng.choices(range(7), k=size) for _ in range(12)), dtype=np.int32)
        expected = [[oracle.determinant([rows[i] for i in chosen])] for chosen in index]
        assert determinants(matrix, index).rows() == expected
        normals = cross_products(matrix, index[:, 1:], matrix[:1]).rows()
        for chosen, normal in zip(index[:, 1:], normals, strict=True):
            assert all(not oracle.dot(rows[i], normal) for i in chosen)
            volume = oracle.determinant([rows[i] for i in [0, *chosen]])
            assert oracle.dot(rows[0], normal) == abs(volume)


@pytest.mark.parametrize("bits", [2, 61])
def test_zero_products_are_exactly_the_zero_ones(bits, any_grid, monkeypatch):
    monkeypatch.setattr(primes, "FILTER_PRIME_BITS", bits)
    rng = random.Random(bits)
    for _ in range(10):
        field = oracle.random_field(rng)
        a = oracle.degenerate_rows(rng, field, 8, 3)
        b = [*oracle.kernel(field, a[:1], 3), [next(primes.primes()), 0, 0], *a]
        found = zero_products(oracle.matrix(field, a), oracle.matrix(field, b))
        assert list(found) == [sorted(oracle.zero_set(row, b)) for row in a]


@pytest.mark.parametrize(
    ("left", "right"), [(5, 5), (61, 3), (61, 47), (61, 49), (40, 500), (90, 90)]
)
def test_large_integer_matrices_multiply_as_python_does(left, right):
    rng = random.Random(left + right)

    def extreme(bits, rows, columns):
        top = 2**bits - 1
        return [
            [rng.choice([top, -top, 0, rng.randint(-top, top)]) for _ in range(columns)]
            for _ in range(rows)
        ]

    a, b = extreme(left, 60, 7), [[0, *row] for row in extreme(right, 7, 5)]
    expected = np.array(a, dtype=object) @ np.array(b, dtype=object)
    assert integers.matmul(integers.array(a), integers.array(b)).tolist() == expected.tolist()


@pytest.mark.parametrize("height", [*HEIGHTS, 10**200])
def test_norming_divides_by_the_last_entry_and_clears_denominators(height):
    rng = random.Random(height)
    for count in (2, 15) * 4:
        field = oracle.random_field(rng, 7)
        rows = random_rows(rng, field, count, 3, height) + oracle.degenerate_rows(rng, field, 3, 3)
        expected = []
        for row in rows:
            last = abs(([field.one] + [x for x in row if x])[-1])
            assert last * last.inverse() == 1
            common = math.lcm(*(int(c.q) for x in row for c in (x / last).coefficients()))
            expected.append([x / last * common for x in row])
        assert normed(oracle.matrix(field, rows)).rows() == expected


def test_a_root_that_is_not_real_orders_nothing():
    with pytest.raises(ValueError, match="not real"):
        Field(fmpq_poly([-2, 0, 0, 1]), 1).generator.sign()


def test_the_content_of_very_long_integers_is_their_common_factor():
    factor = 3**20_000
    rows = integers.array([[0, -6 * factor, 10 * factor], [0, 0, 0], [factor, 2, 0]])
    assert integers.contents(rows).tolist() == [2 * factor, 0, 1]


def test_narrow_words_do_not_wrap():
    column = np.full((1, 1), 2**31 - 1, dtype=np.int32)
    assert integers.add(column, column).item() == 2**32 - 2
    assert integers.multiply(column, column).item() == (2**31 - 1) ** 2
    assert integers.matmul(column, column).item() == (2**31 - 1) ** 2
