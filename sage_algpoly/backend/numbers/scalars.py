"""Rationals, polynomials and intervals, between FLINT, Sage and PARI. Nothing is rounded inward."""

import numbers
from collections.abc import Callable, Iterable
from typing import Any

import sage.rings.abc
from flint import acb, arb, fmpq, fmpq_poly
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ


def flint_rational(value: Any) -> fmpq:
    """A rational number of Sage or PARI."""
    return fmpq(int(value.numerator()), int(value.denominator()))


def flint_polynomial(coefficients: Iterable[Any]) -> fmpq_poly:
    """The polynomial with these rational coefficients of Sage or PARI, constant first."""
    return fmpq_poly([flint_rational(c) for c in coefficients])


def sage_rational(value: fmpq) -> Any:
    return Integer(int(value.p)) / Integer(int(value.q))


def sage_polynomial(polynomial: fmpq_poly) -> Any:
    return QQ["x"]([sage_rational(c) for c in polynomial.coeffs()])


def ball(interval: Any) -> acb:
    """A ball around a real or complex interval of Sage, at FLINT's working precision."""
    if isinstance(interval.parent(), sage.rings.abc.ComplexIntervalField):
        return acb(ball(interval.real()).real, ball(interval.imag()).real)
    if any(end.is_infinity() or end.is_NaN() for end in interval.endpoints()):
        return acb(arb(0, "inf"))
    low, high = (arb(flint_rational(end.exact_rational())) for end in interval.endpoints())
    return acb(low.union(high))


def enclosure_of(number: Any) -> Callable[[int], acb]:
    """Balls around an element of AA or QQbar, or around a node of its expression."""
    return lambda precision: ball(number._interval_fast(precision))


def is_exact_rational(value: Any) -> bool:
    return isinstance(value, Integer | Rational | numbers.Rational)


def exact_rational(value: Any) -> Any:
    """A rational number of Sage, Python or NumPy as an element of QQ."""
    if isinstance(value, Integer | Rational):
        return QQ(value)
    return QQ((int(value.numerator), int(value.denominator)))
