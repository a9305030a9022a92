"""Computes polynomial expressions in algebraic integers from their values modulo primes.

Read each algebraic integer as a polynomial in theta. The expression is then a polynomial over
the integers, with a known bound on its degree and on its coefficients. It is evaluated at enough
points modulo enough primes, interpolated, reduced by the minimal polynomial, and put together by
the Chinese remainder theorem. Every prime and every point will do: none is unlucky.

If the minimal polynomial has all its roots modulo a prime, these few points are enough, since
the reduction does not change the values there.
"""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import islice

import numpy as np
from flint import fmpq_poly, fmpz, nmod_poly
from numpy.typing import NDArray

from ..kernels import long_integers, modular
from ..runtime.workers import watched_spans
from . import integers
from .field import Field
from .integers import Integers
from .primes import WORD_PRIME_BITS, primes, split_primes

SEARCH_SHARE = 0.1  # of the work that split primes would save, spent on looking for them

Residues = NDArray[np.uint64]

FEW_PRIMES = 256  # for the kernel's Chinese remainders, whose time is quadratic


def degrees(numerators: Integers) -> NDArray[np.int64]:
    """For each column of a matrix, the largest degree in theta."""
    used = (numerators != 0).any(axis=0)
    return np.asarray((used * np.arange(numerators.shape[2])).max(axis=1))


def lengths(numerators: Integers) -> Integers:
    """For each entry, the sum of the absolute values of its coefficients.

    That bounds the polynomial on the complex unit circle, and a polynomial's largest value there
    bounds each of its coefficients.
    """
    return integers.total(np.abs(numerators), axis=2)


class Grid:
    """Primes and points that determine any polynomial in theta of at most this degree, whose
    coefficients have absolute values of at most ``bound``.

    ``work`` is the number of modular products that each point will take.
    """

    def __init__(self, field: Field, degree: int, bound: int, work: int) -> None:
        self.field = field
        #: the coefficients that can be non-zero after the reduction
        self.width = min(degree + 1, field.degree)
        count = primes_needed(bound * _growth(field, degree))
        saving = count * (degree + 1 - self.width) * work
        cost_of_a_try = 3000 * (field.degree**2 + 10)  # roughly, in modular products
        tries = int(SEARCH_SHARE * saving) // cost_of_a_try
        self._points: dict[int, Sequence[int]] = dict(islice(split_primes(field, tries), count))
        if len(self._points) < count:
            self._points = dict.fromkeys(islice(primes(), count), range(degree + 1))
        self.primes = list(self._points)
        self.n_points = len(self._points[self.primes[0]])

    def values(self, numerators: Integers, prime: int, factor: int = 1) -> Residues:
        """For each point, the matrix of values there, times ``factor``."""
        rows, columns, _ = numerators.shape
        flat = integers.residues(numerators[..., : self.width], prime).reshape(-1, self.width)
        powers = _powers(self._points[prime], self.width, prime, factor)
        batches = watched_spans(self.n_points, 64 * integers.BATCH // max(flat.size, 1))
        values = [modular.products(powers[batch], flat, prime) for batch in batches]
        return np.concatenate(values).reshape(self.n_points, rows, columns)

    def interpolation(self, prime: int) -> Residues:
        """The matrix that takes the values at the points to the reduced coefficients."""
        return _interpolation(self.field, self._points[prime], prime)

    def reconstruct(self, residues: Residues) -> Integers:
        """The algebraic integers with coefficients ``residues[k, ..., :]`` modulo prime ``k``."""
        flat = residues.reshape(len(self.primes), -1)
        numbers = chinese_remainders(flat, self.primes).reshape(residues.shape[1:])
        padded = np.zeros((*numbers.shape[:-1], self.field.degree), dtype=numbers.dtype)
        padded[..., : self.width] = numbers
        return padded


def primes_needed(bound: int) -> int:
    """How many primes of a word's size determine a number of absolute value up to a bound."""
    return max(-(-(2 * bound).bit_length() // WORD_PRIME_BITS), 1)


def enough_primes(source: Iterable[int], bound: int) -> list[int]:
    return list(islice(source, primes_needed(bound)))


def chinese_remainders(residues: Residues, moduli: list[int]) -> Integers:
    """For each column of residues, the integer of least absolute value that has them."""
    if len(moduli) <= FEW_PRIMES:
        words = np.array(moduli, dtype=np.uint64)
        batches = watched_spans(residues.shape[1], max(4 * integers.BATCH // len(moduli) ** 2, 64))
        parts = [long_integers.reconstruct(residues[:, batch].copy(), words) for batch in batches]
        return np.concatenate(parts)
    halves = slice(len(moduli) // 2), slice(len(moduli) // 2, None)
    first, second = (chinese_remainders(residues[half], moduli[half]).tolist() for half in halves)
    m, n = (fmpz(math.prod(moduli[half], start=fmpz(1))) for half in halves)
    inverse, middle = pow(m, -1, n), n // 2
    # Both moduli are odd, so two digits of least absolute value make such a number.
    digits = (((b - a) * inverse + middle) % n - middle for a, b in zip(first, second, strict=True))
    return integers.array([int(a + m * digit) for a, digit in zip(first, digits, strict=True)])


@lru_cache(maxsize=64)
def _growth(field: Field, degree: int) -> int:
    """By how much the reduction of a polynomial of this degree can enlarge its coefficients."""
    power, total = fmpq_poly([1]).left_shift(field.degree - 1), 1
    for _ in range(field.degree, degree + 1):
        power = power.left_shift(1) % field.modulus
        total += 1 << power.numer().height_bits()
    return total


@lru_cache(maxsize=256)
def _powers(points: Sequence[int], width: int, prime: int, factor: int) -> Residues:
    table, bases = np.empty((len(points), width), dtype=np.uint64), np.array(points, dtype=object)
    column = np.full(len(points), factor, dtype=object)
    for k in range(width):
        table[:, k], column = column, column * bases % prime
    return table


@lru_cache(maxsize=256)
def _interpolation(field: Field, points: Sequence[int], prime: int) -> Residues:
    """Column ``k`` is Lagrange's polynomial for ``points[k]``, reduced."""
    modulus = nmod_poly(field.modulus.numer().coeffs(), prime)
    factors = [nmod_poly([-t, 1], prime) for t in points]
    product = math.prod(factors, start=nmod_poly([1], prime))
    matrix = np.zeros((min(len(points), field.degree), len(points)), dtype=np.uint64)
    for k, (t, factor) in enumerate(zip(points, factors, strict=True)):
        others = product // factor
        coefficients = (others % modulus * (1 / others(t))).coeffs()
        matrix[: len(coefficients), k] = [int(c) for c in coefficients]
    return matrix
