"""Prime ideals of degree one, and the residues of algebraic integers modulo them.

If the minimal polynomial of theta has the root ``r`` modulo the prime ``p``, then
``theta -> r`` is a ring homomorphism from ``Z[theta]`` onto ``Z/p``. A number whose image is not
zero is not zero. A number whose image is zero under ``k`` such maps with one ``p`` has a norm
divisible by ``p**k``: the norm is the resultant of two polynomials with ``k`` common roots
modulo ``p``, so its Sylvester matrix loses ``k`` in rank there.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import count
from typing import NamedTuple

import numpy as np
from flint import fmpz, nmod_poly
from numpy.typing import NDArray

from ..kernels import modular
from ..runtime import costs
from ..runtime.children import stoppable
from . import integers
from .field import Field
from .integers import Integers

WORD_PRIME_BITS = 61

#: The size of the primes that filters start with. Tests lower it to provoke false zeros.
FILTER_PRIME_BITS = WORD_PRIME_BITS


@lru_cache(maxsize=4096)
def _next_prime(start: int) -> int:
    return next(n for n in count((start + 1) | 1, 2) if fmpz(n).is_prime())


def primes(bits: int = WORD_PRIME_BITS) -> Iterator[int]:
    """The odd primes above ``2**bits``, ascending."""
    prime = 1 << bits
    while True:
        prime = _next_prime(prime)
        yield prime


class PrimeIdeal(NamedTuple):
    """The kernel of ``theta -> root`` modulo ``prime``."""

    prime: int
    root: int

    def residues(self, coefficients: Integers) -> NDArray[np.uint64]:
        """The images of algebraic integers, whose coefficients run along the last axis."""
        flat = integers.residues(coefficients, self.prime).reshape(-1, coefficients.shape[-1])
        return modular.evaluate(flat, self.root, self.prime).reshape(coefficients.shape[:-1])


@lru_cache(maxsize=1024)
def _next_ideals(field: Field, start: int) -> list[PrimeIdeal]:
    """The ideals over the first prime after ``start`` that has any."""
    coefficients = field.modulus.numer().coeffs()
    prime = start
    while True:
        prime = _next_prime(prime)
        modulus, x = nmod_poly(coefficients, prime), nmod_poly([0, 1], prime)
        linear_factors = modulus.gcd(x.pow_mod(prime, modulus) - x)
        if linear_factors.degree() > 0:
            return [PrimeIdeal(prime, root) for root in _roots(linear_factors)]


def _roots(linear_factors: nmod_poly) -> list[int]:
    return stoppable(
        lambda: sorted(int(root) for root, _ in linear_factors.roots()),
        "splitting a prime",
        costs.is_long_splitting(linear_factors.degree()),
    )


def prime_ideals(field: Field, bits: int | None = None) -> Iterator[PrimeIdeal]:
    """Distinct prime ideals without end, in a fixed order, over primes above ``2**bits``."""
    start = 1 << (FILTER_PRIME_BITS if bits is None else bits)
    while True:
        ideals = _next_ideals(field, start)
        yield from ideals
        start = ideals[0].prime


def split_primes(field: Field, tries: int) -> Iterator[tuple[int, tuple[int, ...]]]:
    """Primes of a word's size modulo which the minimal polynomial has all its roots, with these.

    Their share of all primes is one over the order of the Galois group, which can be huge. So
    the search ends after this many primes that have any root.
    """
    prime = 1 << WORD_PRIME_BITS
    for _ in range(tries):
        ideals = _next_ideals(field, prime)
        prime = ideals[0].prime
        if len(ideals) == field.degree:
            yield prime, tuple(ideal.root for ideal in ideals)


def attempts(field: Field) -> Iterator[PrimeIdeal]:
    """Ideals for a computation that starts again whenever its prime was unlucky."""
    for bits in range(FILTER_PRIME_BITS, WORD_PRIME_BITS, 3):
        yield next(prime_ideals(field, bits))
    yield from prime_ideals(field, WORD_PRIME_BITS)
