"""The volume of a rational polytope, by a signed decomposition that is found in the dual.

Triangulate the normals at each vertex ``v``. By Brion's theorem, the integral of ``exp(c.x)`` over
the polytope is the sum of ``exp(c.v) / (D * prod(-mu))`` over these simplices, where ``D`` is the
determinant and ``mu`` are the coordinates of ``c`` (Lawrence). Its terms of degree 0 in ``c`` add
up to the volume. With few inequalities there are far fewer of them than simplices of the polytope.

The sum is formed modulo primes. Times ``dim!`` it is one of ``det / prod(denominators)`` over the
simplices of the polytope, which gives a multiple of its denominator; a box bounds its size.
"""

import math
from functools import partial
from itertools import count, islice

import numpy as np
from flint import fmpq

from ..kernels.vertex_cones import leading_terms
from ..linear import lattices
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.integers import Integers
from ..numbers.multimodular import chinese_remainders, enough_primes, primes_needed
from ..numbers.primes import primes
from ..runtime.budget import spend
from ..runtime.progress import Progress
from ..runtime.workers import Workers
from ..triangulations import streams
from ..triangulations.inverses import Inverses, generic_probes, inverted, sampled_cost

TERM_STEPS = 8  # for each coordinate and prime


class Lawrence:
    """For a polytope of full and positive dimension, with the vertices on each facet."""

    def __init__(self, vertices: Matrix, supports: Integers, facets: Incidence) -> None:
        vertices, rank = vertices.reduced(), vertices.n_columns
        busiest = np.argsort(-facets.sizes(), kind="stable")
        self._generators = np.concatenate([supports[busiest], lattices.identity(rank)[:1]])
        self._fan = facets.take(busiest).transposed(), rank, np.arange(len(vertices))
        denominators, points = vertices.denominators, vertices.numerators[:, 1:, 0]
        multiple = integers.lcm(denominators) ** (rank - 1)
        product = math.prod(d**k for d, k in zip(*_tally(denominators, rank), strict=True))
        self._denominator = math.gcd(multiple, product)
        lows, highs = ((sign * points // denominators[:, None]).min(axis=0) for sign in (1, -1))
        box = math.prod(-a - b for a, b in zip(lows.tolist(), highs.tolist(), strict=True))
        self._bound = self._denominator * math.factorial(rank - 1) * box

    def cost(self) -> float:
        """An estimate of the steps."""
        sample = streams.sampled_boundary(*self._fan, 32)
        sample.simplices[:, 0] = len(self._generators) - 1
        terms = TERM_STEPS * self._fan[1] * primes_needed(self._bound) * sample.weights.sum()
        return sampled_cost(self._generators, sample)[0] + terms

    def normalized_volume(self) -> fmpq:
        """``dim!`` times the volume."""
        for attempt in count():
            moduli = enough_primes(islice(primes(), attempt, None), self._bound)
            if residues := self._sums(moduli, np.random.default_rng(attempt)):
                [numerator] = chinese_remainders(np.array(residues, np.uint64)[:, None], moduli)
                return fmpq(int(numerator), self._denominator)
        raise AssertionError("unreachable")

    def _sums(self, moduli: list[int], random: np.random.Generator) -> list[int] | None:
        """Modulo each prime, times the denominator; or ``None`` if a term divides by zero."""
        rank = self._fan[1]
        probes, mixture = generic_probes(rank, random)
        sums = [0] * len(moduli)
        with Workers() as workers, Progress("volume") as progress:
            for batch in streams.boundary(*self._fan):
                batch[:, 0] = len(self._generators) - 1  # the coordinate of this row is c.v
                inverses = inverted(self._generators, batch, probes, 1, workers)
                spend(TERM_STEPS * batch.size * len(moduli))
                terms = workers.map(
                    partial(_terms, inverses, mixture), moduli, None, len(batch) > 99
                )
                for k, (prime, (above, below)) in enumerate(zip(moduli, terms, strict=True)):
                    if not below:
                        return None
                    sums[k] += above * pow(below, -1, prime)
                progress.advance(len(batch))
        return [x * self._denominator % prime for x, prime in zip(sums, moduli, strict=True)]


def _terms(inverses: Inverses, mixture: Integers, prime: int) -> tuple[int, int]:
    sizes = integers.residues(inverses.determinants, prime).astype(np.int64)
    return leading_terms(
        inverses.coordinates_modulo(prime), sizes, mixture.astype(np.uint64), prime
    )


def _tally(values: Integers, most: int) -> tuple[list[int], list[int]]:
    """The distinct values, and how often each occurs, up to a limit."""
    distinct, counts = np.unique(values, return_counts=True)
    return distinct.tolist(), np.minimum(counts, most).tolist()
