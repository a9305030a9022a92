"""A configuration modulo a prime, with a product of two vectors that all symmetries keep.

For distances, the product is the squared distance. For linear maps it is ``1 + v Q^-1 w``, where
``Q`` is the sum of the ``v^T v``: a map that permutes the vectors keeps ``Q``, and conversely a
permutation that keeps these products is linear (Bremner, Dutour Sikirić, Pasechnik, Rehn and
Schürmann). Either way it is 0 for vectors of different parts, and for no other distinct vectors.

If no denominator vanishes modulo the prime, nor the determinant of ``Q``, then taking residues is
a ring homomorphism on all numbers that occur. So equal products have equal residues, and the
residues are invariants too. The sum of the vectors on a facet is a further point that symmetries
permute; its products are the sums of theirs.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from flint import nmod_mat
from numpy.typing import NDArray

from ..kernels import modular
from ..kernels.rays import UnluckyPrime
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..numbers import integers, primes
from ..numbers.field import Field
from ..numbers.primes import PrimeIdeal
from ..runtime.progress import Progress
from ..runtime.workers import spans, watched_spans
from .colours import classes, hashed, is_discrete, n_classes, set_sums
from .configurations import Configuration

Residues: TypeAlias = NDArray[np.uint64]
Indices: TypeAlias = NDArray[np.int64]

# Primes lie between 2**26 and 2**27, so a residue and TERMS products add up to less than 2**64.
PRIME_BITS = 26
TERMS = 1023
BATCH = 1 << 22  # multiplications between two chances for an interrupt


def ideals(field: Field) -> Iterator[PrimeIdeal]:
    """Like ``primes.attempts``, with primes that NumPy can multiply by."""
    for bits in range(primes.FILTER_PRIME_BITS, PRIME_BITS, 3):
        yield next(primes.prime_ideals(field, bits))
    yield from primes.prime_ideals(field, PRIME_BITS)


class ReducedPoints:
    """The *points*: the residues of the vectors, and then of the sums over ``facets``.

    Their ``colours`` are invariant, and are refined as more becomes known. The product of points
    ``i`` and ``j`` is ``left[i] @ right[j]``.
    """

    def __init__(
        self, configuration: Configuration, ideal: PrimeIdeal, facets: Incidence | None = None
    ) -> None:
        self.prime = ideal.prime
        self._modulus = np.uint64(ideal.prime)
        vectors = self._reduced(configuration.rows, ideal)
        self.points = vectors[:, configuration.basis.columns]
        self.rank = self.points.shape[1]
        parts = np.eye(n_classes(configuration.parts), dtype=np.uint64)[configuration.parts]
        if configuration.euclidean:
            norms = self._dots(vectors, vectors)[:, None] * parts
            minus_twice = vectors * np.uint64(self.prime - 2) % self._modulus
            self.left = np.hstack([norms, parts, minus_twice])
            self.right = np.hstack([parts, norms, vectors])
        else:
            form = self._inverse(self._times(self.points.T, self.points))
            self.left = np.hstack([parts, self._times(self.points, form)])
            self.right = np.hstack([parts, self.points])
        if configuration.pair_colours is not None:
            # Each v Q^-1 w lies in [-1, 1], so distinct pairs of product and colour stay distinct.
            added = integers.residues(3 * configuration.pair_colours, self.prime)
            self.left = np.hstack([self.left, added])
            self.right = np.hstack([self.right, np.eye(len(added), dtype=np.uint64)])
        self.colours = classes(configuration.colours)
        if facets is not None:
            self._add_sums(facets)
        self._colour_by_moments(len(vectors))
        if not is_discrete(classes(hashed(self.colours, *self.points.T))):
            raise UnluckyPrime

    def _reduced(self, rows: Matrix, ideal: PrimeIdeal) -> Residues:
        below = integers.residues(rows.denominators, self.prime)
        if not below.all():
            raise UnluckyPrime
        values, index = np.unique(below, return_inverse=True)
        inverses = np.array([pow(v, -1, self.prime) for v in values.tolist()], dtype=np.uint64)
        return ideal.residues(rows.numerators) * inverses[index, None] % self._modulus

    def _add_sums(self, facets: Incidence) -> None:
        def extended(table: Residues) -> Residues:
            sums = np.stack([set_sums(facets, column) for column in table.T], axis=1)
            return np.vstack([table, sums % self._modulus])

        self.points, self.left, self.right = map(extended, (self.points, self.left, self.right))
        sizes = classes(facets.sizes()) + n_classes(self.colours)
        self.colours = np.concatenate([self.colours, sizes])

    def _colour_by_moments(self, n_vectors: int) -> None:
        """Add each point's product with itself, and the sums of its products with all vectors and
        of their squares. This takes linear time, and tells most points in general position apart.
        """
        right = self.right[:n_vectors]
        first = self._times(self.left, right.sum(axis=0)[:, None] % self._modulus)[:, 0]
        second = self._dots(self._times(self.left, self._times(right.T, right)), self.left)
        moments = hashed(self._dots(self.left, self.right), first, second)
        self.colours, self.invariant = classes(self.colours, moments), np.sort(moments).tobytes()

    def _times(self, a: Residues, b: Residues) -> Residues:
        result = np.zeros((len(a), b.shape[1]), dtype=np.uint64)
        for terms in watched_spans(len(b), TERMS):
            for rows in watched_spans(len(a), BATCH // max(b[terms].size, 1)):
                result[rows] = (result[rows] + a[rows, terms] @ b[terms]) % self._modulus
        return result

    def _dots(self, a: Residues, b: Residues) -> Residues:
        return (a * b % self._modulus).sum(axis=1) % self._modulus

    def _inverse(self, square: Residues) -> Residues:
        try:
            inverse = nmod_mat(square.tolist(), self.prime).inv()
        except ZeroDivisionError:
            raise UnluckyPrime from None
        return np.array(list(map(int, inverse.entries())), dtype=np.uint64).reshape(square.shape)

    def products(self, first: Indices, second: Indices) -> Residues:
        return self._times(self.left[first], self.right[second].T)

    def all_products(self, chosen: Indices) -> Iterator[tuple[slice, Residues]]:
        """The products of all pairs of the chosen points, some rows at a time."""
        batches = spans(len(chosen), BATCH // (8 * len(chosen)))
        with Progress("comparing points", len(batches)) as progress:
            for rows in batches:
                yield rows, self.products(chosen[rows], chosen)
                progress.advance()

    def refine(self, chosen: Indices) -> bool:
        """Tell the points of whole classes apart by their products. Say whether a class split."""
        sums = np.zeros(len(self.colours), dtype=np.uint64)
        shifted = self.colours[chosen].astype(np.uint64) << np.uint64(32)
        for rows, products in self.all_products(chosen):
            sums[chosen[rows]] = hashed(products + shifted).sum(axis=1)
        before, self.colours = n_classes(self.colours), classes(self.colours, sums)
        return n_classes(self.colours) > before

    def spanning_classes(self, required: list[int]) -> Indices:
        """The points of the classes of the required ones, and of small classes, until they span."""
        sizes = np.bincount(self.colours)
        sizes[self.colours[required]] = 0
        basis = self._basis(np.lexsort((self.colours, sizes[self.colours])))
        return np.flatnonzero(np.isin(self.colours, self.colours[[*required, *basis]]))

    def _basis(self, candidates: Indices) -> Indices:
        rows = modular.independent_rows(np.ascontiguousarray(self.points[candidates]), self.prime)
        if len(rows) < self.rank:
            raise UnluckyPrime
        return candidates[rows]

    def linear_maps(self, chosen: Indices, generators: Indices) -> list[Residues] | None:
        """The matrices that permute spanning points so, if all exist and keep the products."""
        basis = self._basis(chosen)
        inverse, products = self._inverse(self.points[basis]), self.products(basis, chosen)
        matrices = []
        for images in chosen[generators]:
            targets = images[np.searchsorted(chosen, basis)]
            matrices.append(self._times(inverse, self.points[targets]))
            moved = self._times(self.points[chosen], matrices[-1])
            if (moved != self.points[images]).any() or (
                products != self.products(targets, images)
            ).any():
                return None
        return matrices

    def images(self, matrix: Residues) -> Indices:
        """For each point, the point of its colour that the matrix maps it to, or else -1."""
        moved = self._times(self.points, matrix)
        old, new = (hashed(self.colours, *table.T) for table in (self.points, moved))
        order = np.argsort(old)
        guesses = order[np.searchsorted(old[order], new) % len(order)]
        right = (self.points[guesses] == moved).all(axis=1) & (
            self.colours[guesses] == self.colours
        )
        return np.where(right, guesses, -1)
