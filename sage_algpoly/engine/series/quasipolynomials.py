"""The quasipolynomial that gives the coefficients of a rational series, beyond its degree.

A pole of order ``m`` at a root of unity ``z`` adds ``z**-n`` times a polynomial of degree ``m - 1``
to coefficient ``n``. So the orders of the roots tell the period, and the highest pole tells how
many values determine the polynomial of a residue class.
"""

import math
from typing import NamedTuple

import numpy as np
from flint import fmpq_poly

from ..numbers import integers
from ..numbers.integers import Integers
from ..runtime.batches import joined
from ..runtime.budget import spend
from ..runtime.workers import watched_spans
from .rational import Series, expanded

MAX_PERIOD = 10**6


class PeriodTooLong(ValueError):
    def __init__(self, period: int) -> None:
        super().__init__(
            f"the quasipolynomial has the period {period}, which is too long to list; "
            "the series holds the same numbers"
        )
        self.period = period


class Quasipolynomial(NamedTuple):
    """Its value at ``n`` is ``sum(numerators[n % period, i] * n**i) / denominator``."""

    period: int
    numerators: Integers
    denominator: int


def quasipolynomial(
    series: Series, highest: int | None = None, max_period: int | None = MAX_PERIOD
) -> Quasipolynomial:
    """With ``highest``, only that many leading coefficients, in their own least period."""
    terms = max(series.cyclotomic.values(), default=0)
    skipped = 0 if highest is None else max(terms - highest, 0)
    poles = {n: m for n, m in series.cyclotomic.items() if m > skipped}
    period = math.lcm(*poles)
    if max_period is not None and period > max_period:
        raise PeriodTooLong(period)
    if not poles:
        return Quasipolynomial(1, np.zeros((1, terms), dtype=np.int64), 1)
    if len(poles) < len(series.cyclotomic):
        series = _partial_fraction(series, poles)
    start = max(series.degree + 1 - series.shift, 0)
    spend(100 * period * terms**2)
    values, denominator = series.scaled_expansion(start + period * terms)
    table, first = values[start:].reshape(terms, period), series.shift + start
    parts = watched_spans(period, integers.BATCH // terms**2)
    rows = joined((_interpolated(table[:, x], first + x.start, period) for x in parts), period)
    rows[:, :skipped] = 0
    denominator *= period ** (terms - 1) * math.factorial(terms - 1)
    common = math.gcd(denominator, *integers.contents(rows).tolist())
    rows = integers.array(np.roll(rows // common, first % period, axis=0))
    return Quasipolynomial(period, rows, denominator // common)


def _partial_fraction(series: Series, poles: dict[int, int]) -> Series:
    """A series with these of the poles, which differs by one with only the others."""
    kept = fmpq_poly(expanded(poles))
    others = fmpq_poly(expanded({n: m for n, m in series.cyclotomic.items() if n not in poles}))
    _, inverse, _ = (others % kept).xgcd(kept)
    return Series(series.numerator * inverse % kept, poles, series.shift)


def _interpolated(values: Integers, first: int, step: int) -> Integers:
    """For each column ``c``, the polynomial with ``values[k, c]`` at ``first + c + k * step``.

    It is Newton's, times ``step**d * d!`` for the degree ``d``, and built by Horner's rule.
    """
    terms, count = values.shape
    differences = []
    for _ in range(terms):
        differences.append(values[0])
        values = values[1:] - values[:-1]
    result, scale = np.zeros((terms, count), dtype=object), 1
    for k in reversed(range(terms)):
        nodes, used = np.arange(count).astype(object) + (first + k * step), terms - k
        result[:used] = np.roll(result[:used], 1, axis=0) - result[:used] * nodes
        result[0] += scale * differences[k]
        scale *= k * step
    return result.T
