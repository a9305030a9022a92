"""Roots are isolated, and real ones recognized, however close they are."""

from itertools import pairwise

import pytest
from flint import acb, acb_poly, arb, ctx, fmpz_poly

from sage_algpoly.engine.numbers.isolation import isolated_roots, narrowed_root

x = fmpz_poly([0, 1])


@pytest.mark.parametrize(
    ("polynomial", "n_real"),
    [
        (x**3 - 2, 1),
        ((x - 10**300) ** 2 - 2, 2),
        ((x - 10**320) ** 2 + 2, 0),
        ((x - 10**310) ** 3 - 2, 1),
        ((10**350 * x - 10**350) ** 2 - 2, 2),
        (x**7 - 2 * (10**80 * x - 1) ** 2, 3),
        (x**8 + 2 * (10**62 * x - 1) ** 2, 0),
        (x**3 + 10**600 * x + 1, 1),
        (fmpz_poly.cos_minpoly(244), 60),
        (x**256 - 3 * x**255 - 1000 * x**7 + 5, 2),
        (x**64 - 2 * (1000 * x - 1) ** 2, 4),
        (x**64 - 2 * (10**100 * x - 1) ** 2, 4),
        (x**40 + 2 * (10**60 * x**2 + 1) ** 3, 0),
        (x**128 - x - 1, 2),
    ],
    ids=lambda argument: str(argument)[:12],
)
def test_each_ball_holds_its_own_root(polynomial, n_real):
    roots = isolated_roots(polynomial, 256)
    assert [root.imag.is_zero() for root in roots] == [
        k < n_real for k in range(polynomial.degree())
    ]
    assert all(a.real < b.real for a, b in pairwise(roots[:n_real]))
    assert not any(a.overlaps(b) for i, a in enumerate(roots) for b in roots[:i])
    assert min(root.rel_accuracy_bits() for root in roots) >= 250
    with ctx.workprec(30_000):
        product = acb_poly.from_roots(roots) * polynomial.leading_coefficient()
        assert all(c.contains(acb(polynomial[k])) for k, c in enumerate(product.coeffs()))


def test_close_roots_have_their_known_values():
    with ctx.workprec(4000):
        exact = [10**330 - arb(2).sqrt(), 10**330 + arb(2).sqrt()]
    roots = isolated_roots((x - 10**330) ** 2 - 2, 2000)
    assert all(root.real.overlaps(value) for root, value in zip(roots, exact, strict=True))
    assert roots[0].real < roots[1].real


def test_one_root_is_narrowed_alone_if_its_ball_is_narrow_enough():
    polynomial = (x - 10**30) ** 5 - 3
    with ctx.workprec(60_000):
        exact = 10**30 + arb(3).root(5)
    narrowed = narrowed_root(polynomial, isolated_roots(polynomial, 1000)[0].real, 50_000)
    assert narrowed.overlaps(exact) and narrowed.rel_accuracy_bits() >= 50_000
    assert narrowed_root(polynomial, exact + arb(0, 2), 50_000) is None
