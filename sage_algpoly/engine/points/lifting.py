"""Project-and-lift: the lattice points of a chart, one coordinate after another.

The first ``k`` coordinates of a lattice point lie in the projection of the polytope to them. Any
set that holds this projection will do, since the last level tests the polytope's own inequalities.
A projection costs a convex hull, which may be far more than the whole search. So each level starts
with the polytope's inequalities, the later coordinates set to their best in the box, and computes
its projection only once the dead ends that it let through have cost as much.
"""

import math
from collections.abc import Iterator

import numpy as np

from ..cones.polyhedron import Polyhedron
from ..runtime.budget import spend
from ..runtime.progress import Progress
from ..runtime.workers import Workers
from .charts import Chart
from .fibers import ExactFibers, Fibers, Intervals, OuterFibers, Runs, fits_words, rounded

BATCH_POINTS = 1 << 15
BATCH_WORK = 1 << 23  # products of a point and an inequality
POINT_COST = 40  # such products, for handling a point
FLAT = 2  # a chart is flat if one width is at most this,
LONG = 256  # and two others are at least this


def is_liftable(chart: Chart) -> bool:
    """Whether to lift in this chart, of dimension 2 or more, and not to go through its slices.

    The few slices of a flat polytope may be much thinner than it, and in other directions.
    """
    flat = chart.dim > 2 and chart.widths[0] <= FLAT and chart.widths[-2] >= LONG
    return fits_words(chart.widths) and not flat


def pieces(chart: Chart) -> Iterator[Chart]:
    """Share the lattice points out among points, segments and liftable charts."""
    if chart.dim < 2 or is_liftable(chart):
        yield chart
    else:
        for section in chart.slices():
            yield from pieces(section)


class Lifting:
    """The search through a liftable chart. Level ``k`` bounds coordinate ``k``, from 0."""

    def __init__(self, chart: Chart, workers: Workers, progress: Progress) -> None:
        self._chart, self._workers, self._progress = chart, workers, progress
        self._last = ExactFibers(chart.inequalities, chart.widths)
        self._levels: dict[int, Fibers] = {chart.dim - 1: self._last}
        self._credit = {k: self._projection_cost(k) for k in range(1, chart.dim - 1)}

    def __iter__(self) -> Iterator[Intervals]:
        """All lattice points, in batches and in lexicographic order."""
        first = Runs(np.zeros((1, 1), dtype=np.int64), np.array([self._chart.widths[0] + 1]))
        stack = [first.batches(self._batch_size(1))]
        while stack:
            k = len(stack)
            if (base := next(stack[-1], None)) is None:
                stack.pop()
                continue
            spend(int(base.lengths.sum()) * (self._level(k).n_rows + POINT_COST))
            intervals = self._level(k).above(base, self._workers)
            self._charge(k, intervals)
            if k == self._chart.dim - 1:
                self._progress.advance(intervals.n_points())
                yield intervals
            else:
                self._progress.keep_watch()
                stack.append(intervals.runs().batches(self._batch_size(k + 1)))

    def _batch_size(self, k: int) -> int:
        return max(min(BATCH_POINTS, BATCH_WORK // (self._level(k).n_rows + 1)), 1)

    def _level(self, k: int) -> Fibers:
        if k not in self._levels:
            rows, widths = self._last.rows, self._chart.widths
            relaxed = rows[:, : k + 2].copy()
            relaxed[:, 0] += np.maximum(rows[:, k + 2 :], 0) @ np.array(widths[k + 1 :])
            relaxed[:, 0] += self._last.errors
            self._levels[k] = OuterFibers(relaxed, widths[: k + 1])
        return self._levels[k]

    def _charge(self, k: int, intervals: Intervals) -> None:
        """Charge the empty intervals of level ``k`` to the level before it."""
        if k - 1 in self._credit:
            dead_ends = int(np.count_nonzero(intervals.lows > intervals.highs))
            self._credit[k - 1] -= dead_ends * (self._levels[k].n_rows + POINT_COST)
            if self._credit[k - 1] < 0:
                del self._credit[k - 1]
                self._levels[k - 1] = self._projection(k - 1)

    def _projection_cost(self, k: int) -> int:
        """A guess, in products of a point and an inequality. It affects only the speed."""
        chart = self._chart
        count = len(chart.vertices)
        growth = 1 << min(k, chart.dim - k - 1)
        facets = min(len(chart.inequalities) * growth, 2 * math.comb(count, (k + 1) // 2))
        return 3_000_000 + 5000 * count + facets * (5000 * chart.vertices.field.degree + count)

    def _projection(self, k: int) -> OuterFibers:
        widths = self._chart.widths[: k + 1]
        shadow = Polyhedron.from_generators(self._chart.vertices.columns(slice(k + 2)))
        rows, errors = rounded(shadow.inequalities.matrix, widths)
        rows[:, 0] += errors
        return OuterFibers(rows, widths)
