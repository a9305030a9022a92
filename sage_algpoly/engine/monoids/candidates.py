"""Lists lattice points of a cone among which, with its rays, is its Hilbert basis.

In a simplicial cone, a lattice point has a generator as a summand unless it lies in the half-open
parallelepiped that they span. That has as many points as the determinant says, so large cones are
subdivided first. If only the levels 0 and 1 are wanted, these are a thin slice of a large
parallelepiped, which is searched as a polytope.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice, pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..cones.polyhedron import Polyhedron
from ..kernels.local_minima import Parallelepipeds, combined
from ..linear.lattices import Lattice
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.field import RATIONALS
from ..numbers.integers import Integers
from ..points.lattice_points import lattice_points
from ..runtime.options import options
from ..runtime.workers import Workers, spans
from ..triangulations.inverses import Inverses, adjugate, flint_cost, inverted, pivot_cost
from ..triangulations.subdivision import subdivided
from ..triangulations.triangulation import Simplices
from .covering import Covering, Meter, point_steps
from .standard import entry_steps, levels

Walker: TypeAlias = Callable[[Parallelepipeds, NDArray[np.int64]], NDArray[np.int32]]

GAIN = 1 << 16  # points that take as long to visit as one subdivision
POINTS_AT_ONCE = 1 << 18  # of one parallelepiped; of several, a sixteenth
SIMPLICES_AT_ONCE = 1 << 12
LEAVES_AT_ONCE = 32
POLYTOPE_STEPS = 5_000_000  # to start a search for lattice points


class Candidates:
    """For a cone in standard form. With a level, no point lies above level 1."""

    def __init__(
        self, covering: Covering, level: Integers | None, meter: Meter, workers: Workers
    ) -> None:
        self._covering, self._rank = covering, covering.rays.shape[1]
        self._level = np.zeros(self._rank, dtype=np.int64) if level is None else level
        self._levels = partial(levels, level=level)
        self._meter, self._workers = meter, workers
        self._limit = ((1 << 31) - 1) // self._rank  # of a determinant in the kernel

    def for_basis(self) -> Iterator[Integers]:
        """In batches, which may repeat points. The first has the rays."""
        rays, simplices = self._covering.by_any_points(self._meter, self._workers)
        yield rays[self._levels(rays) <= 1]
        for inverses in self._inverted(rays, simplices, 2 * GAIN):
            is_large = inverses.determinants > 2 * GAIN
            yield from self._walk(rays, inverses.take(~is_large), Parallelepipeds.minima)
            for s in np.flatnonzero(is_large):
                generators, size = rays[inverses.simplices[s]], int(inverses.determinants[s])
                search = self._sliced if self._levels(generators).any() else self._subdivided
                yield from search(generators, size)

    def all_points(self) -> Iterator[Integers]:
        """The points of the parallelepipeds but 0, whether they are sums or not."""
        rays, simplices = self._covering.rays, self._covering.by_rays(self._meter, self._workers)
        for inverses in self._inverted(rays, simplices, self._limit):
            is_large = inverses.determinants > self._limit
            yield from self._walk(rays, inverses.take(~is_large), Parallelepipeds.points)
            for simplex in inverses.simplices[is_large]:
                yield self._search(rays[simplex])

    def _inverted(
        self, rays: Integers, batches: Iterator[Simplices], largest: int
    ) -> Iterator[Inverses]:
        for batch in batches:
            self._meter(len(batch) * pivot_cost(self._rank))
            for span in spans(len(batch), SIMPLICES_AT_ONCE):
                yield inverted(rays, batch[span], largest=largest, workers=self._workers)

    def _subdivided(self, generators: Integers, determinant: int) -> Iterator[Integers]:
        leaves = subdivided(generators, determinant, GAIN, self._limit)
        while batch := list(islice(leaves, LEAVES_AT_ONCE)):
            self._meter(len(batch) * flint_cost(self._rank) * entry_steps(generators))
            rows = integers.array(np.vstack(batch))
            yield rows
            simplices = np.arange(len(rows), dtype=np.int32).reshape(-1, self._rank)
            yield from self._walk(rows, inverted(rows, simplices), Parallelepipeds.minima)

    def _sliced(self, generators: Integers, determinant: int) -> Iterator[Integers]:
        """Only the face of level 0 is subdivided. The more points over it, the sooner that pays."""
        levels = self._levels(generators)
        rays, vertices = generators[levels == 0], generators[levels > 0]
        if not len(rays):
            yield self._search(vertices)
            return
        span = Lattice.generated_by(rays).saturation()
        face = span.coordinates(rays)
        size = adjugate(face)[1]
        scale = math.prod(levels[levels > 0].tolist()) * math.factorial(len(vertices) - 1)
        gain = 1 + min(GAIN, GAIN * size * scale // determinant)
        for leaf in subdivided(face, size, gain, self._limit):
            yield (rays := integers.matmul(leaf, span.basis))
            yield self._search(integers.array(np.vstack([rays, vertices])))

    def _search(self, generators: Integers) -> Integers:
        """The points of one parallelepiped but 0, as those of a polytope."""
        self._meter(POLYTOPE_STEPS + (1000 << int((self._levels(generators) == 0).sum())))
        matrix, size = adjugate(generators)
        forms = integers.from_flint(matrix).T.tolist()
        rows = [[0, *form] for form in forms] + [[1, *(-self._level).tolist()]]
        rows += [[size - 1, *(-x for x in form)] for form in forms]
        inequalities = Matrix.from_integers(RATIONALS, integers.array(rows))
        points = lattice_points(Polyhedron.from_constraints(inequalities))
        self._meter(20 * points.size)
        return points[(points != 0).any(axis=1)]

    def _walk(self, generators: Integers, inverses: Inverses, walker: Walker) -> Iterator[Integers]:
        """The kernel's points, for simplices whose determinants are within its limit."""
        inverses = inverses.take(inverses.determinants > 1)
        sizes, simplices = inverses.determinants, inverses.simplices
        if not len(sizes):
            return
        # A generator above any determinant puts a point above level 1 as soon as it takes part.
        levels = np.minimum(self._levels(generators), self._limit + 1).astype(np.int64)
        steps, orders = (x.astype(np.int64, copy=False) for x in (inverses.steps, inverses.orders))
        source = Parallelepipeds(sizes, inverses.ranges, steps, orders, levels[simplices])

        def points(pieces: NDArray[np.int64]) -> Integers:
            found = walker(source, pieces)
            return _combined(generators, simplices, sizes, found)

        chunks = _chunks(sizes)
        for group in spans(len(chunks), 2 * options.threads):
            batches = self._workers.map(points, chunks[group])
            for pieces, batch in zip(chunks[group], batches, strict=True):
                visited = int((pieces[:, 2] - pieces[:, 1]).sum())
                self._meter(
                    point_steps(self._rank) * (visited + len(batch) * entry_steps(generators))
                )
                yield batch


def _chunks(sizes: NDArray[np.int64]) -> list[NDArray[np.int64]]:
    """Pieces ``(simplex, start, stop)`` that leave out position 0, in chunks of like work."""
    counts = -(-(sizes - 1) // POINTS_AT_ONCE)
    owners = np.repeat(np.arange(len(sizes)), counts)
    starts = 1 + POINTS_AT_ONCE * (np.arange(len(owners)) - (counts.cumsum() - counts)[owners])
    stops = np.minimum(starts + POINTS_AT_ONCE, sizes[owners])
    cuts = np.flatnonzero(np.diff(16 * (stops - starts + 4).cumsum() // POINTS_AT_ONCE)) + 1
    pieces = np.column_stack([owners, starts, stops])
    return [pieces[a:b] for a, b in pairwise([0, *cuts.tolist(), len(pieces)])]


def _combined(
    generators: Integers, simplices: Simplices, sizes: Integers, found: NDArray[np.int32]
) -> Integers:
    """The lattice points that the kernel's rows stand for."""
    if integers.bits(generators) + 31 <= integers.WORD_BITS:  # coefficients add up to below 2**31
        return combined(np.ascontiguousarray(generators, dtype=np.int64), simplices, sizes, found)
    owners, long = found[:, 0], generators.astype(object)
    terms = zip(simplices[owners].T, found.T[1:].astype(object), strict=True)
    total = sum(long[members] * weights[:, None] for members, weights in terms)
    return integers.array(total // sizes[owners, None].astype(object))
