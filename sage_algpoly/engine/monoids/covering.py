"""Simplicial cones whose parallelepipeds hold the Hilbert basis of a cone, but for its rays.

Any triangulation will do. The usual one pulls the shortest rays first. Two others can save much:

- Where determinants are large, that of the *bottom* has a far smaller total. These are the bounded
  facets of the hull of the rays and of the lowest lattice points, plus the cone.
- Where nearly all are 1, the rays are placed one by one, each adding the pyramids over the facets
  that it sees. In a pyramid of lattice height 1, a lattice point off the base has the apex as a
  summand, and the base was covered before. So only the *tall* pyramids are triangulated.

Both ideas are those of Bruns, Ichim and Söger. Floats only estimate costs here.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..cones.cone import Cone
from ..cones.polyhedron import Polyhedron
from ..cones.standard_form import supports_of
from ..hull.double_description import Scan
from ..kernels.integer_rays import MAX_DIMENSION, IntegerRays
from ..linear.basis import row_basis
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.field import RATIONALS
from ..numbers.integers import Integers
from ..points.lattice_points import lattice_points
from ..runtime.budget import OverBudget, budget, steps_left
from ..runtime.workers import Workers
from ..triangulations import streams
from ..triangulations.inverses import inverted, pivot_cost
from ..triangulations.triangulation import Simplices
from .standard import solution_of_ones

#: is told the steps of some work, each about a nanosecond, before it is done
Meter: TypeAlias = Callable[[int], None]

SAMPLES = 32
HULL_STEPS = 20_000_000  # below which no hull pays
FACET_STEPS = 10_000  # for a facet of the bottom
LARGE = 1 << 17  # a determinant from which on subdividing wins much, unless ``rank!`` is larger
LOW_POINTS = 1000  # at most, under the bottom


def point_steps(rank: int) -> int:
    """For one point of a parallelepiped."""
    return 15 + 3 * rank


class Covering:
    """For a cone in standard form, given a lattice point on each extreme ray."""

    def __init__(self, cone: Cone, rays: Integers) -> None:
        self._given, self._supports, self._rank = rays, supports_of(cone), rays.shape[1]
        self._degree = integers.total(self._supports, 0)
        degrees = integers.matmul(rays, self._degree[:, None])[:, 0]
        order = np.argsort(degrees, kind="stable")
        self.rays, self._facets = rays[order], cone.incidence.restricted(order)
        self._names, self._least = np.argsort(order).astype(np.int32), int(degrees.min())

    @cached_property
    def _sample(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Some determinants of the usual triangulation, and how many simplices each stands for."""
        count = min(SAMPLES, 1 + 4 * (len(self.rays) - self._rank))
        simplices, weights = streams.sampled(self._facets, self._rank, count)
        sizes = inverted(self.rays, simplices, largest=1).determinants
        return np.minimum(sizes, 1 << 60).astype(float), np.minimum(weights, 1e20)

    def expected_steps(self) -> int:
        """For the usual triangulation and its parallelepipeds; 0 if they are plainly few."""
        if math.comb(len(self.rays), self._rank) << self._rank * integers.bits(self.rays) < LARGE:
            return 0
        sizes, weights = self._sample
        points = np.minimum(sizes - 1, max(LARGE, 4.0 * math.factorial(min(self._rank, 20))))
        return int((weights * (pivot_cost(self._rank) + point_steps(self._rank) * points)).sum())

    def by_rays(self, meter: Meter, workers: Workers) -> Iterator[Simplices]:
        """In batches, simplices on ``rays``."""
        if len(self.rays) > self._rank + 2:
            sizes, weights = self._sample
            steps = weights.sum() * pivot_cost(self._rank)
            if steps > HULL_STEPS and 2 * np.count_nonzero(sizes == 1) >= len(sizes):
                return self._tall_if_cheaper(steps, meter, workers)
        return streams.pulled(self._facets, self._rank)

    def by_any_points(self, meter: Meter, workers: Workers) -> tuple[Integers, Iterator[Simplices]]:
        """Lattice points among which are the rays, and the batches of simplices on them."""
        if len(self.rays) > self._rank and (allowed := self.expected_steps() // 2) > HULL_STEPS:
            plane = solution_of_ones(self.rays)  # at height 1, it is the whole bottom
            if allowed > self._sample[1].sum() * FACET_STEPS and (plane is None or plane[1] > 1):
                with suppress(OverBudget, MemoryError), budget(min(allowed, steps_left())):
                    return self._bottom(min(math.isqrt(allowed) // 100, LOW_POINTS))
        return self.rays, self.by_rays(meter, workers)

    def _bottom(self, wanted: int) -> tuple[Integers, Iterator[Simplices]]:
        """A facet off the origin is bounded, as each direction is a point of the hull too."""
        points = np.vstack([self.rays, self._low_points(wanted)])
        rows = np.vstack([np.insert(points, 0, 1, axis=1), np.insert(self.rays, 0, 0, axis=1)])
        hull = Cone.from_generators(Matrix.from_integers(RATIONALS, integers.array(rows)))
        bounded = np.flatnonzero(hull.supports.matrix.numerators[:, 0, 0] < 0)
        batches = streams.boundary(hull.incidence, self._rank + 1, bounded)
        return hull.rays.matrix.numerators[:, 1:, 0], (batch[:, 1:] for batch in batches)

    def _low_points(self, wanted: int) -> Integers:
        """The lattice points of least degree but 0. The bound starts where the volume promises
        about one, and a step of ``1 / rank`` about triples the volume."""
        sizes, weights = self._sample
        logarithm = math.lgamma(self._rank + 1) - math.log((sizes * weights).sum())
        bound = self._least * int(2**62 * math.exp(min(logarithm / self._rank, 0))) >> 62
        rows, points = np.insert(self._supports, 0, 0, axis=1).tolist(), self.rays[:0]
        while 2 * len(points) <= wanted:
            bound += 1 + bound * (3 if 30 * len(points) < wanted else 1) // self._rank
            lid = [bound, *(-self._degree).tolist()]
            forms = Matrix.from_integers(RATIONALS, integers.array([*rows, lid]))
            points = lattice_points(Polyhedron.from_constraints(forms))
        degrees = integers.matmul(points, self._degree[:, None])[:, 0]
        return points[np.argsort(degrees, kind="stable")[1 : wanted + 1]]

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
