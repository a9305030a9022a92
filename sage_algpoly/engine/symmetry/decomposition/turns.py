"""Turns about ridges over any field: guessed in floats, or made exactly.

The rows are the extreme rays of a pointed cone of full dimension. A hyperplane through a ridge
and one more row is a cross product, with the sign that is positive inside the facet that it comes
from. If it is negative on some row, then the hyperplane through that row has turned further. So
exchanging rows ends, at the neighbour.
"""

from collections.abc import Iterator
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ...kernels import modular
from ...linear.basis import row_basis
from ...linear.matrix import Matrix
from ...linear.minors import cross_products
from ...numbers.primes import attempts
from ...runtime import memory
from .bit_sets import Mask

TOLERANCE = 1e-9  # of a guess


def _bases(rows: Matrix, rank: int) -> Iterator[list[int]]:
    """Bases among rows that have this rank: for nearly every prime, the first."""
    tries = (
        modular.independent_rows(ideal.residues(rows.numerators), ideal.prime)
        for ideal in attempts(rows.field)
    )
    return (basis for basis in tries if len(basis) == rank)


def in_own_span(rows: Matrix, rank: int) -> Matrix:
    """Rows of this rank, in as many of their columns. The first, which is not zero, is kept."""
    columns = Matrix.integral(rows.field, rows.numerators.transpose(1, 0, 2))
    return rows.columns(next(basis for basis in _bases(columns, rank) if basis[0] == 0))


def total(rows: Matrix) -> Matrix:
    """A vector inside the cone of the rows: the sum of their numerators."""
    ones = Matrix.from_integers(rows.field, np.ones((1, len(rows)), dtype=np.int64))
    return ones @ Matrix.integral(rows.field, rows.numerators)


def bases(rows: Matrix, sets: list[Mask], rank: int) -> NDArray[np.int32]:
    """For sets of rows of this rank, a basis of each."""
    members = map(np.flatnonzero, sets)
    found = [chosen[next(_bases(rows[chosen], rank))] for chosen in memory.watched(members)]
    return np.array(found, dtype=np.int32).reshape(len(sets), rank)


def turned(rows: Matrix, ridge: Mask, inside: Matrix, start: int) -> Mask:
    """The facet at which a turn about the ridge ends, that begins at a row off the old hyperplane.

    The vector ``inside`` lies in that hyperplane, on the side that the turn leaves.
    """
    [basis] = bases(rows, [ridge], rows.n_columns - 2)
    chance = np.random.default_rng(0)
    while True:
        form = cross_products(rows, np.append(basis, start).astype(np.int32)[None], inside)
        signs = (rows @ form.transposed()).signs()[:, 0]
        if (signs >= 0).all():
            return signs == 0
        start = chance.choice(np.flatnonzero(signs < 0))


def some_facet(rows: Matrix) -> Mask:
    """A facet, if the first column is positive.

    Then the first columns show a pointed cone. In one more column, a facet of it is a facet again,
    or else a ridge, in a hyperplane that holds the new axis.
    """
    facet = np.zeros(len(rows), dtype=bool)
    for k in range(2, rows.n_columns + 1):
        seen = rows.columns(slice(k))
        if not facet.any() or len(row_basis(seen[facet]).rows) < k - 1:
            facet = turned(seen, facet, Matrix.identity(rows.field, k)[-1:], int(facet.argmin()))
    return facet


class Guesses:
    """The same turns in floats. Nothing relies on them."""

    def __init__(self, rows: Matrix) -> None:
        values = rows.field.approximate(rows.numerators, 53)[0].tolist()
        scales = (max(map(abs, row)) for row in values)
        ratios = ((x / scale for x in row) for row, scale in zip(values, scales, strict=True))
        floats = np.fromiter(chain.from_iterable(ratios), float).reshape(len(rows), -1)
        self._rows = np.linalg.qr(floats)[0]

    def turned(self, facet: Mask, ridges: Mask) -> Mask:
        """For ridges, as subsets of the facet, the rows off it that a turn seems to meet first."""
        own, rank = self._rows[facet], self._rows.shape[1]
        normal = np.linalg.eigh(own.T @ own)[1][:, 0]
        squares = (own[:, :, None] * own[:, None, :]).reshape(len(own), rank * rank)
        grams = (ridges @ squares).reshape(-1, rank, rank) + np.outer(normal, normal)
        forms = np.linalg.eigh(grams)[1][:, :, 0]
        forms *= np.sign(forms @ own.sum(axis=0))[:, None]
        heights = np.maximum(np.abs(self._rows @ normal), 1e-100)
        ratios = forms @ (self._rows / heights[:, None]).T
        ratios[:, facet] = np.inf
        least = ratios.min(axis=1, keepdims=True)
        return ratios <= least + TOLERANCE * (1 + np.abs(least))
