"""Power series that are rational functions, with their poles at roots of unity.

A denominator is a product of cyclotomic polynomials, and is kept as their multiplicities. So sums
need no greatest common divisor, and nothing has to be factored.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_poly, fmpz, fmpz_poly, nmod_poly

from ..numbers.integers import Integers
from ..numbers.primes import primes
from ..runtime import memory
from ..runtime.budget import spend

LONGEST_FACTOR = 10**7  # for which ``standard_degrees`` takes a least common multiple
TERM_BYTES = 200  # about what a coefficient takes, in all its copies
TERM_STEPS = 300  # and what a product of polynomials spends on it


def reserve_terms(count: int) -> None:
    """Account for a polynomial with this many terms."""
    spend(min(count, 1 << 64) * TERM_STEPS)
    memory.require(count * TERM_BYTES, f"a series with {count} terms")


@lru_cache(maxsize=4096)
def divisors(n: int) -> list[int]:
    found = [1]
    for prime, exponent in fmpz(n).factor():
        found = [d * int(prime) ** k for d in found for k in range(exponent + 1)]
    return found


def cyclotomic_factors(degrees: Iterable[int]) -> Counter[int]:
    """Those of the product of the ``t**degree - 1``."""
    return Counter(n for degree in degrees for n in divisors(degree))


def degree_of(cyclotomic: Mapping[int, int]) -> int:
    return sum(int(fmpz(n).euler_phi()) * m for n, m in cyclotomic.items())


def expanded(cyclotomic: Mapping[int, int]) -> fmpz_poly:
    """The product of the cyclotomic polynomials, formed in halves."""
    factors = [fmpz_poly.cyclotomic(n) ** m for n, m in cyclotomic.items()] or [fmpz_poly([1])]
    while len(factors) > 1:
        pairs = memory.watched(range(0, len(factors), 2))
        factors = [math.prod(factors[k + 1 : k + 2], start=factors[k]) for k in pairs]
    return factors[0]


class Fraction(NamedTuple):
    """``t**shift * numerator / prod(Phi(n)**cyclotomic[n])``, in any terms."""

    numerator: fmpq_poly
    cyclotomic: Counter[int]
    shift: int = 0


def add_up(fractions: Sequence[Fraction]) -> Fraction:
    """The sum, formed in halves. It is fastest if neighbours have like denominators."""
    if len(fractions) < 2:
        return fractions[0] if fractions else Fraction(fmpq_poly(), Counter())
    half = len(fractions) // 2
    a, b = add_up(fractions[:half]), add_up(fractions[half:])
    if not a.numerator or not b.numerator:
        return a if a.numerator else b
    common, shift = a.cyclotomic | b.cyclotomic, min(a.shift, b.shift)
    reserve_terms(abs(a.shift - b.shift) + len(a.numerator) + len(b.numerator))
    memory.watch()
    first, second = (
        (x.numerator * expanded(common - x.cyclotomic)).left_shift(x.shift - shift) for x in (a, b)
    )
    return Fraction(first + second, common, shift)


@dataclass(frozen=True)
class Series:
    """``t**shift * numerator / prod(Phi(n)**cyclotomic[n])`` in lowest terms, as a series in ``t``.

    ``Phi(1)`` is ``t - 1``. The indices ascend. A numerator that is not 0 has a constant term.
    """

    numerator: fmpq_poly
    cyclotomic: dict[int, int]
    shift: int = 0

    @classmethod
    def of(cls, fraction: Fraction) -> Series:
        numerator, left = fraction.numerator.numer(), {}
        if not numerator:
            return cls(fmpq_poly(), {})
        low = next(k for k in range(len(numerator)) if numerator[k])
        numerator = numerator.right_shift(low)
        prime = next(primes())
        image = nmod_poly(numerator, prime)  # a remainder here proves one, and is found sooner
        for n, multiplicity in memory.watched(sorted(fraction.cyclotomic.items())):
            spend(len(numerator) * TERM_STEPS)
            factor = fmpz_poly.cyclotomic(n)
            while multiplicity and not (parts := divmod(image, nmod_poly(factor, prime)))[1]:
                quotient, remainder = divmod(numerator, factor)
                if remainder:
                    break
                numerator, image, multiplicity = quotient, parts[0], multiplicity - 1
            if multiplicity:
                left[n] = multiplicity
        return cls(fmpq_poly(numerator, fraction.numerator.denom()), left, fraction.shift + low)

    @classmethod
    def with_values(cls, values: fmpq_poly, cyclotomic: Counter[int]) -> Series:
        """The series of degree at most 0 over this denominator that begins with these terms, up
        to the degree of the denominator."""
        denominator = expanded(cyclotomic)
        return cls.of(Fraction((values * denominator).truncate(len(denominator)), cyclotomic))

    def __bool__(self) -> bool:
        return bool(self.numerator)

    def times(self, factor: int, shift: int = 0) -> Fraction:
        """The product with ``factor * t**shift``."""
        return Fraction(self.numerator * factor, Counter(self.cyclotomic), self.shift + shift)

    def stretched(self, k: int) -> Series:
        """The series in ``t**k``. A root of order ``j`` has a power of order ``j / gcd(j, k)``."""
        if k == 1 or not self:
            return self
        reserve_terms(k * max(self.numerator.degree(), degree_of(self.cyclotomic)))
        orders = sorted({j for n in self.cyclotomic for j in divisors(n * k)})
        factors = {j: m for j in orders if (m := self.cyclotomic.get(j // math.gcd(j, k)))}
        numerator = self.numerator
        if numerator.degree():
            numerator = fmpq_poly(numerator.numer().inflate(k), numerator.denom())
        return Series(numerator, factors, self.shift * k)

    @property
    def degree(self) -> int:
        """As a rational function; -1 for 0."""
        return self.shift + self.numerator.degree() - degree_of(self.cyclotomic)

    @property
    def period(self) -> int:
        """The least one of the quasipolynomial."""
        return math.lcm(*self.cyclotomic)

    @property
    def pole_order(self) -> int:
        """At 1."""
        return self.cyclotomic.get(1, 0)

    def multiplicity(self, dim: int) -> fmpq:
        """The limit at 1 of ``(1 - t)**dim`` times the series, for ``dim >= pole_order``."""
        if dim > self.pole_order:
            return fmpq()
        others = (fmpz_poly.cyclotomic(n)(1) ** m for n, m in self.cyclotomic.items() if n > 1)
        return (-1) ** dim * self.numerator(1) / math.prod(others)

    def standard_degrees(self, longest: int = LONGEST_FACTOR) -> list[int]:
        """The ``i`` of a denominator ``prod(1 - t**i)``: as few as can be, each dividing the next.

        Where that makes one longer than ``longest``, the largest order of a pole serves instead.
        """
        left, degrees = Counter(self.cyclotomic), []
        while left:
            common = math.lcm(*left)
            degrees.append(common if common <= longest else max(left))
            left -= Counter(n for n in left if degrees[-1] % n == 0)
        return sorted(degrees)

    def numerator_over(self, degrees: Sequence[int]) -> fmpq_poly:
        """Over ``prod(1 - t**degree)``, which the denominator must divide, without the shift."""
        reserve_terms(sum(degrees))
        factors, own = cyclotomic_factors(degrees), Counter(self.cyclotomic)
        if own - factors:
            raise ValueError(f"the series has no denominator with the degrees {list(degrees)}")
        return self.numerator * expanded(factors - own) * (-1) ** len(degrees)

    def scaled_expansion(self, count: int) -> tuple[Integers, int]:
        """The coefficients from that of ``t**shift`` on, and their common denominator."""
        degrees = self.standard_degrees(longest=0)
        reserve_terms(count)
        spend(50 * count * len(degrees))
        numerator = self.numerator_over(degrees).truncate(count)
        values = np.zeros(count + max(degrees, default=0), dtype=object)
        values[: len(numerator)] = [int(c) for c in numerator.numer().coeffs()]
        for degree in memory.watched(degrees):
            table = values[: len(values) // degree * degree].reshape(-1, degree)
            np.add.accumulate(table, axis=0, out=table)  # divides by 1 - t**degree
        return values[:count], int(numerator.denom())

    def expansion(self, count: int) -> list[fmpq]:
        values, denominator = self.scaled_expansion(count)
        return [fmpq(value, denominator) for value in values.tolist()]
