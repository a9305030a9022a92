"""Sums over the lattice points of a polytope, from the cones at its vertices.

By Brion's theorem, the sum of ``exp(s * c.x)`` over the polytope is that of the rational functions
of these cones. A cone with a line has the function 0. Duality respects sums of cones, and makes one
with a line of one that is flat. So the cone of the normals at a vertex may be cut up with no care
for boundaries: first into simplices, then by Barvinok's signed decomposition. That replaces each
normal in turn by a short vector, and takes a determinant ``D`` to about ``D**(1 - 1/dim)``. Its
depth thus grows as ``log(log(D))``, and in a fixed dimension its size is polynomial in ``log(D)``.

It stops at small determinants, which ``kernels/vertex_cones.pyx`` sums by roots of unity. That
happens modulo primes, whose product exceeds twice a proven bound on the result. No edge of a cone
may be orthogonal to ``c``. The kernel checks this, and otherwise all starts again with another.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import count, pairwise, product
from typing import NamedTuple

import numpy as np
from flint import fmpz
from numpy.typing import NDArray

from ...kernels import vertex_cones
from ...numbers import integers
from ...numbers.integers import Integers
from ...numbers.multimodular import Residues, primes_needed
from ...numbers.primes import WORD_PRIME_BITS
from ...runtime import memory
from ...runtime.budget import spend
from ...runtime.progress import Progress
from ...runtime.workers import Workers, spans
from ...triangulations.inverses import Inverses, generic_probes, inverted, sampled_cost
from ...triangulations.signed import SignedCones, split, split_cost
from ...triangulations.streams import Sample
from ..weights import Weight

#: Each prime has roots of unity of this order, and so of every order that divides it.
ROOT_ORDER = 2**6 * 3**3 * 5**2 * 7**2 * 11 * 13 * 17 * 19 * 23
MOST_PRIMES = 100_000  # such primes lie between 2**61 and 2**62
TABLE_WORDS = 1 << 23  # for the roots of unity of all primes
CHUNK_STEPS = 1 << 23
BOUNDS_AT_ONCE = 1 << 18


@lru_cache(maxsize=4096)
def _next_prime(start: int) -> tuple[int, int]:
    """The next prime that is 1 modulo ``ROOT_ORDER``, and a root of unity of that order."""
    first = start + 1 + -start % ROOT_ORDER
    prime = next(n for n in count(first, ROOT_ORDER) if fmpz(n).is_prime())
    roots = (pow(base, prime // ROOT_ORDER, prime) for base in count(2))
    lower = [ROOT_ORDER // int(factor) for factor, _ in fmpz(ROOT_ORDER).factor()]
    return prime, next(z for z in roots if all(pow(z, k, prime) != 1 for k in lower))


def _primes_with_roots(bound: int) -> dict[int, int]:
    """Enough for numbers up to this bound. The kernels need them below ``2**62``."""
    if (needed := primes_needed(bound)) > MOST_PRIMES:
        raise OverflowError(f"the numbers of lattice points may have {bound.bit_length()} bits")
    roots, prime = {}, 1 << WORD_PRIME_BITS
    for _ in range(needed):
        prime, root = _next_prime(prime)
        roots[prime] = root
    return roots


class _Costs(NamedTuple):
    """In steps, for one form and one prime."""

    cone: int
    character: int

    @classmethod
    def of(cls, dim: int, terms: int, period: int) -> _Costs:
        cone = 100 + 4 * dim * terms + period * terms * (terms + 20)
        return cls(cone, 5 * dim + (dim + 2 * period) * (1 + terms - dim + dim // 4))


class _NotGeneric(Exception):
    pass


class VertexSums:
    """Sums of a weight over cones that move with a number ``n``, if their size is within a bound.

    The weight's variables are forms in ``(n, x)``. The bounds of the cones are tables for
    ``n == 0, ..., period``, and continue as they do from the first to the last of these.
    """

    def __init__(self, dim: int, weight: Weight, bound: int) -> None:
        self._dim, self._weight, self._terms = dim, weight, dim + weight.degree + 1
        self._generators = _primes_with_roots(bound)
        self.primes = list(self._generators)
        self._rounds = len(self.primes) * len(weight.powers[0])
        self._most = math.isqrt(TABLE_WORDS // (len(self.primes) * (self._terms + 2))) + 1
        self._roots: list[vertex_cones.Roots] = []
        self._orders: set[int] = set()

    def _largest(self, period: int) -> int:
        """The determinant up to which characters are cheaper than one more decomposition."""
        costs = _Costs.of(self._dim, self._terms, period)
        once_more = split_cost(self._dim) // self._rounds + self._dim * costs.cone
        return min(2 * once_more // costs.character + 1, self._most)

    def cost(self, normals: Integers, sample: Sample, periods: list[int]) -> float:
        """An estimate of the steps, from some simplices of normals and the period of each."""
        dim, (total, sizes) = self._dim, sampled_cost(normals, sample)
        for size, share, period in zip(sizes, sample.weights.tolist(), periods, strict=True):
            costs, largest = _Costs.of(dim, self._terms, period), math.log2(self._largest(period))
            bits = math.log2(size)
            while bits > largest and share < 1e100:
                total += share * split_cost(dim)
                share, bits = share * dim, bits * (1 - 1 / dim) - 1.6
            leaf = costs.cone + 2 ** min(bits, largest) * costs.character
            total += share * self._rounds * leaf
        return total

    def polynomials(self, cones: Callable[[], Iterable[SignedCones]]) -> dict[int, Residues]:
        """For each period that occurs, the sum over the cones that have it. Its entry ``[p, r, i]``
        is the coefficient of ``k**i`` for ``n == r + period * k``, modulo prime number ``p``."""
        self._roots = [vertex_cones.Roots(p, self._terms, self._most) for p in self.primes]
        self._orders.clear()
        for attempt in count():
            try:
                return self._attempt(cones(), np.random.default_rng(attempt))
            except _NotGeneric:
                continue
        raise AssertionError("unreachable")

    def _attempt(
        self, batches: Iterable[SignedCones], random: np.random.Generator
    ) -> dict[int, Residues]:
        generic, mixture = generic_probes(self._dim, random)
        directions, variables = self._weight.powers[0], self._weight.variables
        probes = np.concatenate([generic, variables[:, 1:]])
        mixtures = np.tile(mixture, (len(directions), 1))
        forms = np.hstack([mixtures, directions, integers.matmul(directions, variables[:, :1])])
        sums: dict[int, Residues] = {}
        with Workers() as workers, Progress("cones") as progress:
            for batch in batches:
                period = batch.bounds.shape[1] - 1
                shape = len(self.primes), period, self._terms
                total = sums.setdefault(period, np.zeros(shape, dtype=np.uint64))
                for cones, inverses in self._small_cones(batch, probes, workers):
                    self._add(total, cones, inverses, forms, workers)
                    progress.advance(len(cones.signs))
        return sums

    def _small_cones(
        self, cones: SignedCones, probes: Integers, workers: Workers
    ) -> Iterator[tuple[SignedCones, Inverses]]:
        """The decomposition, depth first."""
        width = cones.bounds.shape[1]
        largest, size = self._largest(width - 1), BOUNDS_AT_ONCE // (width * (self._dim + 1))
        waiting: list[Iterator[SignedCones]] = [iter([cones])]
        while waiting:
            if (batch := next(waiting[-1], None)) is None:
                waiting.pop()
                continue
            inverses = inverted(batch.normals, batch.simplices, probes, largest, workers)
            sizes = inverses.determinants
            is_small = (sizes <= largest) & (ROOT_ORDER % sizes == 0)
            if is_small.any():
                yield batch.take(is_small), inverses.take(is_small)
            if not is_small.all():
                waiting.append(split(batch.take(~is_small), size))

    def _add(
        self,
        total: Residues,
        cones: SignedCones,
        inverses: Inverses,
        forms: Integers,
        workers: Workers,
    ) -> None:
        self._prepare(np.unique(inverses.determinants).tolist())
        costs = _Costs.of(self._dim, self._terms, total.shape[1])
        steps = np.cumsum(costs.cone + costs.character * inverses.determinants)
        spend(self._rounds * int(steps[-1]))
        lanes = spans(len(forms), CHUNK_STEPS // int(steps[-1]))
        cuts = np.flatnonzero(np.diff(steps // CHUNK_STEPS, prepend=-1)).tolist()
        chunks = list(product(lanes, (slice(*ends) for ends in pairwise([*cuts, len(steps)]))))
        phases = integers.residues(cones.bounds, ROOT_ORDER).astype(np.int64)
        tables = cones.bounds, forms, self._weight.powers[1]

        def add_modulo(prime: int, roots: vertex_cones.Roots, row: Residues) -> None:
            bounds, own_forms, factors = (integers.residues(x, prime) for x in tables)
            coordinates = inverses.coordinates_modulo(prime)

            def add(chunk: tuple[slice, slice]) -> NDArray[np.uint64] | None:
                lane, span = chunk
                part = inverses.take(span), coordinates[span], cones.signs[span], bounds, phases
                return vertex_cones.polynomials(roots, *part, own_forms[lane], factors[lane])

            for part in workers.map(add, chunks):
                if part is None:
                    raise _NotGeneric
                row[:] = (row + part) % np.uint64(prime)

        for arguments in memory.watched(zip(self.primes, self._roots, total, strict=True)):
            add_modulo(*arguments)

    def _prepare(self, orders: list[int]) -> None:
        for order in memory.watched(set(orders) - self._orders):
            for prime, roots in zip(self.primes, self._roots, strict=True):
                roots.prepare(order, pow(self._generators[prime], ROOT_ORDER // order, prime))
            self._orders.add(order)
