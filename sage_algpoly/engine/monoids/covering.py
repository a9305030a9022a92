"""Simplicial cones whose parallelepipeds hold the Hilbert basis of a cone, but for its rays.

Any triangulation will do. The usual one pulls the shortest rays first. Two others can save much:

- Where determinants are large, that of the *bottom* has their least total. These are the bounded
  facets of the hull of the rays' generators plus the cone (Bruns, Ichim and Söger).
- Where nearly all are 1, the rays are placed one by one, each adding the pyramids over the facets
  that it sees. In a pyramid of lattice height 1, a lattice point off the base has the apex as a
  summand, and the base was covered before. So only the *tall* pyramids are triangulated.
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..cones.cone import Cone
from ..hull.double_description import Scan
from ..kernels.integer_rays import MAX_DIMENSION, IntegerRays
from ..linear.basis import row_basis
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.field import RATIONALS
from ..numbers.integers import Integers
from ..runtime.workers import Workers
from ..triangulations import streams
from ..triangulations.inverses import inverted, pivot_cost
from ..triangulations.triangulation import Simplices
from .standard import solution_of_ones

#: is told the steps of some work, each about a nanosecond, before it is done
Meter: TypeAlias = Callable[[int], None]

SAMPLES = 32
HULL_STEPS = 5_000_000  # below which no hull pays
FACET_STEPS = 10_000  # for a facet of the bottom


class Covering:
    """For a pointed cone of full dimension, given a lattice point on each extreme ray."""

    def __init__(self, cone: Cone, rays: Integers) -> None:
        self._given, self._rank = rays, rays.shape[1]
        degree = integers.total(cone.supports.matrix.numerators[..., 0], 0)
        order = np.argsort(integers.matmul(rays, degree[:, None])[:, 0], kind="stable")
        self.rays, self._facets = rays[order], cone.incidence.restricted(order)
        self._names = np.argsort(order).astype(np.int32)

    @cached_property
    def sample(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Some determinants of the usual triangulation, and how many simplices each stands for."""
        count = min(SAMPLES, 1 + 4 * (len(self.rays) - self._rank))
        simplices, weights = streams.sampled(self._facets, self._rank, count)
        sizes = inverted(self.rays, simplices, largest=1).determinants
        return np.minimum(sizes, 1 << 60).astype(float), np.minimum(weights, 1e20)

    def simplices(self, meter: Meter, workers: Workers) -> Iterator[Simplices]:
        """In batches."""
        if len(self.rays) > self._rank + 2:
            sizes, weights = self.sample
            count, volume = weights.sum(), (weights * sizes).sum()
            steps = count * pivot_cost(self._rank)
            if steps > HULL_STEPS and 2 * np.count_nonzero(sizes == 1) >= len(sizes):
                return self._tall_if_cheaper(steps, meter, workers)
            is_rough = 10 * volume > HULL_STEPS + count * FACET_STEPS
            if is_rough and solution_of_ones(self.rays) is None:
                meter(int(count * FACET_STEPS))
                return self._bottom()
        return streams.pulled(self._facets, self._rank)

    def _bottom(self) -> Iterator[Simplices]:
        """A facet off the origin is bounded, as each direction is a point of the hull too."""
        rows = np.vstack([np.insert(self.rays, 0, level, axis=1) for level in (1, 0)])
        hull = Cone.from_generators(Matrix.from_integers(RATIONALS, rows))
        bounded = np.flatnonzero(hull.supports.matrix.numerators[:, 0, 0] < 0)
        return (batch[:, 1:] for batch in streams.boundary(hull.incidence, self._rank + 1, bounded))

    def _tall_if_cheaper(self, left: float, meter: Meter, workers: Workers) -> Iterator[Simplices]:
        """If placing takes too long or overflows, the usual triangulation follows after all."""
        try:
            for steps, batch in _tall_pyramids(self._given, workers):
                meter(steps)
                yield self._names[batch]
                if (left := left - steps) < 0:
                    break
            else:
                return
        except OverflowError:
            pass
        yield from streams.pulled(self._facets, self._rank)


def _tall_pyramids(rays: Integers, workers: Workers) -> Iterator[tuple[int, Integers]]:
    """The first simplex and those of the tall pyramids, in batches, with the steps of placing.

    The facets so far are the extreme rays of a dual cone, in the coordinates of the first basis.
    """
    basis, rank = row_basis(Matrix.from_integers(RATIONALS, rays)), rays.shape[1]
    order = np.concatenate([basis.rows, np.delete(np.arange(len(rays)), basis.rows)])
    rows = np.ascontiguousarray(basis.coordinates[order].primitive().numerators[..., 0])
    if integers.bits(rows) + rank.bit_length() > integers.WORD_BITS or rank > MAX_DIMENSION:
        raise OverflowError("the rays do not fit machine integers")
    to_forms = basis.inverse.over_common_denominator()[0][..., 0].T
    facets = IntegerRays(rows)
    scan = Scan(facets, workers, keep_removed=False)
    yield 0, (first := order[None, :rank])
    for row, apex in enumerate(order[rank:].tolist(), rank):
        slots = scan.living()
        vectors = facets.vectors(slots)
        visible = np.flatnonzero(integers.matmul(vectors, rows[row, :, None]) < 0)
        forms = integers.matmul(vectors[visible], to_forms)
        heights = -integers.matmul(forms, rays[apex, :, None])[:, 0]
        if len(tall := visible[heights > integers.contents(forms)]):
            incidence = Incidence.from_sizes(*scan.incidences(slots), row)
            for batch in streams.boundary(incidence, rank, tall):
                batch[:, 0] = row
                yield 0, order[batch]
        scan.insert(row)
        steps = 200_000 + len(slots) * (8 * rank + len(visible) // 8) + forms.size * rank
        yield steps, first[:0]
