"""Decides which rows of one matrix are orthogonal to which rows of another.

A product that is not zero modulo a prime ideal is not zero. The others are computed exactly.
"""

import numpy as np
from numpy.typing import NDArray

from ..kernels import modular
from ..numbers import multimodular
from ..numbers.primes import prime_ideals
from ..runtime.progress import Progress
from ..runtime.workers import Workers, spans
from .incidence import Incidence
from .matrix import Matrix

CHUNK_PRODUCTS = 1 << 23


def zero_products(a: Matrix, b: Matrix) -> Incidence:
    """For each row of ``a``, the rows of ``b`` whose product with it is zero."""
    if not a.numerators.size or not len(b):
        return Incidence.from_mask(np.ones((len(a), len(b)), dtype=bool))
    ideal = next(prime_ideals(a.field))
    left, right = ideal.residues(a.numerators), ideal.residues(b.numerators)
    chunks = spans(len(a), CHUNK_PRODUCTS // right.size)
    with Workers() as workers, Progress("incidences", len(chunks)) as progress:
        suspects = workers.map(
            lambda span: modular.orthogonal_pairs(left, right, ideal.prime, span), chunks, progress
        )
        pairs = _orthogonal(a, b, np.concatenate(suspects), workers)
    sizes = np.bincount(pairs[:, 0], minlength=len(a))
    return Incidence.from_sizes(sizes, pairs[:, 1].copy(), len(b))


def _orthogonal(
    a: Matrix, b: Matrix, pairs: NDArray[np.int32], workers: Workers
) -> NDArray[np.int32]:
    """Those of the pairs whose product vanishes modulo all primes of a grid that determines it."""
    sides = (a.numerators, b.numerators)
    degree = sum(int(multimodular.degrees(side).max()) for side in sides)
    first, second = (max(int(multimodular.lengths(side).max()), 1) for side in sides)
    bound, work = a.n_columns * first * second, a.n_columns * len(pairs)
    grid = multimodular.Grid(a.field, degree, bound, work)

    def survivors(pairs: NDArray[np.int32], prime: int) -> NDArray[np.int32]:
        left, right = (grid.values(side, prime) for side in sides)
        interpolation = grid.interpolation(prime)

        def sift(span: slice) -> NDArray[np.int32]:
            values = modular.paired_products(left, right, pairs[span], prime)
            return pairs[span][~modular.products(values, interpolation, prime).any(axis=1)]

        size = CHUNK_PRODUCTS // (grid.n_points * (a.n_columns + grid.width + 4))
        return np.concatenate([pairs[:0], *workers.map(sift, spans(len(pairs), size))])

    for prime in grid.primes:
        pairs = survivors(pairs, prime)
    return pairs
