"""One step of Barvinok's signed decomposition of simplicial cones.

Let ``z == sum(q[j] * a[j]) / D`` with some ``q[j] > 0``. Up to flat cones, the cone of the ``a[j]``
is the sum of the cones with ``z`` in place of one ``a[j]``, each with the sign of its ``q[j]``. If
``D`` is the determinant, theirs are the ``abs(q[j])``. LLL finds a short ``q`` with integral ``z``.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..numbers import integers
from ..numbers.integers import Integers
from ..runtime import costs
from ..runtime.budget import spend
from ..runtime.children import stoppable
from ..runtime.workers import watched_spans
from .inverses import adjugate, flint_cost
from .triangulation import Simplices

CHUNK_STEPS = 1 << 25


class SignedCones(NamedTuple):
    """Simplices of normals. Each stands for the lattice points with ``normals @ x >= b``, for
    every column ``b`` of the integer bounds."""

    normals: Integers
    bounds: Integers
    simplices: Simplices
    signs: NDArray[np.int64]

    @classmethod
    def positive(cls, normals: Integers, bounds: Integers, simplices: Simplices) -> SignedCones:
        return cls(normals, bounds, simplices, np.ones(len(simplices), dtype=np.int64))

    def take(self, chosen: slice | NDArray[Any]) -> SignedCones:
        return self._replace(simplices=self.simplices[chosen], signs=self.signs[chosen])


def split_cost(dim: int) -> int:
    return 2 * flint_cost(dim)


def split(cones: SignedCones, most: int) -> Iterator[SignedCones]:
    """The parts of cones that are not unimodular, those of up to ``most`` at a time.

    A new normal is bounded by its value at the apex, rounded up, which keeps the lattice points.
    """
    dim = cones.normals.shape[1]
    for span in watched_spans(len(cones.signs), min(most, CHUNK_STEPS // split_cost(dim))):
        simplices, signs = cones.simplices[span], cones.signs[span]
        spend(len(signs) * split_cost(dim))
        shorts, sizes = zip(*(_short_vector(cones.normals[s]) for s in simplices), strict=True)
        q, divisors = integers.array(shorts), integers.array(sizes)[:, None]
        tables = []
        for table in cones.normals, cones.bounds:
            sums = integers.total(integers.multiply(q[:, :, None], table[simplices]), axis=1)
            rows = np.concatenate([table[simplices], -(-sums // divisors)[:, None]], axis=1)
            tables.append(integers.array(rows.reshape(-1, table.shape[1])))
        parents, replaced = np.nonzero(q)
        parts = np.where(np.arange(dim) == replaced[:, None], dim, np.arange(dim))
        parts += (dim + 1) * parents[:, None]
        signs = np.where(q[parents, replaced] > 0, signs[parents], -signs[parents])
        yield SignedCones(tables[0], tables[1], parts.astype(np.int32), signs)


def _short_vector(square: Integers) -> tuple[list[int], int]:
    """``q`` and ``D``. Not all of a basis vanishes modulo ``D``, so ``D`` is at least halved."""
    lattice, size = adjugate(square)
    is_long = costs.is_long_lll(len(square), size.bit_length())
    basis, half = stoppable(lattice.lll, "reducing a lattice", is_long), size // 2
    rows = ([(int(x) + half) % size - half for x in row] for row in basis.tolist())
    short = min(filter(any, rows), key=lambda row: sum(map(abs, row)))
    return short if max(short) > 0 else [-x for x in short], size
