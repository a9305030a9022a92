"""Decides which lattice points of a pointed cone are summands of which.

``w`` is a summand of ``z`` if no support form is larger on it. Of the two summands in a sum, one
has at most half the degree, and so have its irreducible parts. Hence, among points that include
the Hilbert basis, the basis consists of those without a summand of at most half their degree.
"""

from collections.abc import Callable
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..cones.cone import Cone
from ..cones.standard_form import rays_of, supports_of
from ..kernels.dominance import DominanceTable, product
from ..linear.distinct import distinct_rows
from ..numbers import integers
from ..numbers.integers import Integers
from ..runtime import memory
from ..runtime.budget import spend
from ..runtime.progress import Progress
from ..runtime.workers import Workers, spans, watched_spans
from .standard import entry_steps, level_of, levels, solution_of_ones

Indices: TypeAlias = NDArray[np.int64]

FEW_POINTS = 200
VALUES_AT_ONCE = 1 << 16  # in a chunk
COMPARISONS_AT_ONCE = 1 << 26  # in a chunk, at worst


class Order:
    """The order by summands, in a cone in standard form. With a level, only up to level 1."""

    def __init__(self, cone: Cone, workers: Workers) -> None:
        self._supports, self._level, self._workers = supports_of(cone), level_of(cone), workers
        self._cone = cone

    @cached_property
    def _flat_degree(self) -> Integers | None:
        """A form that is constant on the rays. The fewer degrees, the fewer comparisons."""
        solution = solution_of_ones(rays_of(self._cone))
        return None if solution is None else solution[0]

    def degrees(self, points: Integers) -> Integers:
        """The values of some positive form, by which level 0 is at most half of level 1."""
        form = self._flat_degree if len(points) > FEW_POINTS else None
        form = integers.total(self._supports, 0) if form is None else form
        degrees = integers.matmul(points, form[:, None])[:, 0]
        if self._level is None or not len(points):
            return degrees
        weight = integers.array([2 * int(degrees.max())])
        return integers.add(degrees, integers.multiply(levels(points, self._level), weight))

    def irreducible(self, points: Integers) -> Integers:
        """The distinct points, none of them 0, without a summand of at most half their degree."""
        spend(10 * points.size * entry_steps(points))
        points = points[distinct_rows(points).firsts]
        degrees = self.degrees(points)
        order = np.argsort(degrees, kind="stable")
        points, degrees = points[order], degrees[order]
        halves = np.searchsorted(degrees, degrees // 2, side="right")
        if not halves.any():
            return points
        values, table = self._values(points), DominanceTable(len(self._supports))
        kept, start = np.ones(len(points), dtype=bool), 0
        tabled = np.zeros(halves[-1] + 1, dtype=np.int64)  # how many of the first points are
        with Progress("reducing", len(points)) as progress:
            while start < len(points):  # next come the points whose summands are all settled
                stop = int(np.searchsorted(halves, start, side="right"))
                stage, stops = np.arange(start, stop), tabled[halves[start:stop]]
                kept[start:stop] = ~self._has_summand(table, values, stage, stops)
                needed = stage[stage < halves[-1]]
                tabled[needed + 1] = table.size + kept[needed].cumsum()
                self._extend(table, values, needed[kept[needed]])
                progress.advance(stop - start)
                start = stop
        return points[kept]

    def without_summand(self, points: Integers, summands: Integers) -> Integers:
        """The points that are not the sum of one of the others and a point of the cone but 0."""
        both = np.vstack([summands, points])
        degrees = self.degrees(both)
        order = np.argsort(degrees[: len(summands)], kind="stable")
        stops = np.searchsorted(degrees[order], degrees[len(summands) :])
        if not stops.any():
            return points
        values, table = self._values(both), DominanceTable(len(self._supports))
        self._extend(table, values, order[: stops.max()])
        return points[~self._has_summand(table, values, np.arange(len(summands), len(both)), stops)]

    def _values(self, points: Integers) -> Callable[[Indices], NDArray[np.int32]]:
        """For some of the points, words that compare as their values under the supports do."""
        supports = self._supports
        extent = np.maximum(np.abs(points).max(axis=0), 1)[:, None]
        if integers.bits(integers.matmul(np.abs(supports), extent)) < 32:
            forms, words = (np.ascontiguousarray(x, dtype=np.int32) for x in (supports.T, points))
            return lambda chosen: product(words[chosen], forms)
        memory.require(4 * len(points) * len(supports), "comparing the lattice points")
        ranks = np.empty((len(points), len(supports)), dtype=np.int32)
        for span in watched_spans(len(supports), VALUES_AT_ONCE // len(points)):
            spend(30 * len(points) * (span.stop - span.start) * entry_steps(points))
            for k, column in enumerate(integers.matmul(points, supports[span].T).T, span.start):
                ranks[:, k] = np.unique(column, return_inverse=True)[1]
        return ranks.__getitem__

    def _extend(
        self, table: DominanceTable, values: Callable[[Indices], NDArray[np.int32]], chosen: Indices
    ) -> None:
        memory.require(8 * len(chosen) * len(self._supports), "comparing the lattice points")
        chunks = watched_spans(len(chosen), VALUES_AT_ONCE // len(self._supports))
        table.extend(values(chosen[span]) for span in chunks)

    def _has_summand(
        self,
        table: DominanceTable,
        values: Callable[[Indices], NDArray[np.int32]],
        chosen: Indices,
        stops: Indices,
    ) -> NDArray[np.bool_]:
        """For each chosen point, whether it has one among the table's rows before its stop."""
        found, asked = np.zeros(len(chosen), dtype=bool), np.flatnonzero(stops)
        spend(len(asked) * (self._supports.size + table.size // 32))

        def search(span: slice) -> None:
            part = asked[span]
            found[part] = table.find_each(values(chosen[part]), stops[part]) >= 0

        size = min(VALUES_AT_ONCE // len(self._supports), COMPARISONS_AT_ONCE // (table.size + 1))
        self._workers.map(search, spans(len(asked), size))
        return found
