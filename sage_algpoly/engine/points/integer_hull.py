"""The convex hull of the lattice points of a polyhedron.

Only candidates for its vertices reach the convex hull computation. In a chart of moderate size they
are the ends of runs that are vertices within every coordinate plane through them. A larger chart
is not scanned at all: the hull grows from inside, by the lattice points beyond each of its facets,
until there are none.
"""

import math
from itertools import combinations

import numpy as np

from ..cones.polyhedron import Polyhedron
from ..kernels import envelopes
from ..linear.distinct import distinct_rows
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.integers import Integers
from ..runtime import memory
from ..runtime.progress import Progress
from ..runtime.workers import Workers
from .boxes import fixed_point
from .charts import Chart, chart_of, is_integral
from .lexicographic import lexicographic_order
from .lifting import Lifting, is_liftable
from .recession import decomposed

SCANNED_COLUMNS = 1 << 21  # times 8 for each dimension past 2, where caps grow more numerous
SLICED_WIDTH = 8  # a large chart with at most this least width goes slice by slice


def integer_hull(polyhedron: Polyhedron) -> Polyhedron:
    """The integer hull over the same field. The recession cone must be rational."""
    if polyhedron.is_empty():
        return polyhedron
    polytope, rays, lines = decomposed(polyhedron)
    if is_integral(polyhedron.vertices):
        return polyhedron
    points = np.zeros((0, polyhedron.ambient_dim), dtype=np.int64)
    if (chart := chart_of(polytope)) is not None:
        with Workers() as workers, Progress("integer hull") as progress:
            points = _distinct(_Search(workers, progress).candidates(chart))
    generators = Matrix.from_integers(polyhedron.field, np.insert(points, 0, 1, axis=1))
    if not len(points):
        return Polyhedron.from_generators(generators)
    return Polyhedron.from_generators(Matrix.stack(generators, rays), lines)


def _distinct(points: Integers) -> Integers:
    """The distinct rows, in lexicographic order."""
    points = points[distinct_rows(points).firsts]
    return integers.array(points[np.lexsort(points.T[::-1])] if points.size else points)


class _Search:
    def __init__(self, workers: Workers, progress: Progress) -> None:
        self._workers, self._progress = workers, progress

    def candidates(self, chart: Chart) -> Integers:
        """Lattice points that a chart stands for, among them all vertices of their hull."""
        if chart.dim < 2:
            return chart.points(integers.array([[0] * chart.dim, chart.widths]))
        if is_integral(chart.vertices):
            return chart.points(fixed_point(chart.vertices, 0)[:, 1:])
        if _is_scanned(chart):
            return chart.points(self._scan(chart))
        if chart.widths[0] <= SLICED_WIDTH * chart.dim:
            none = chart.frame[:0, 1:]
            return np.concatenate([none, *map(self.candidates, chart.slices())])
        return chart.points(self._grow(chart.local()))

    def _scan(self, chart: Chart) -> Integers:
        room = memory.Allowance(200 * chart.dim, "possible vertices", "take a smaller polytope")
        blocks = [np.zeros((0, chart.dim), dtype=np.int64)]
        for intervals in Lifting(chart, self._workers, self._progress):
            starts, lengths = intervals.runs()
            ends = np.repeat(starts, 2, axis=0)
            ends[1::2, -1] += lengths - 1
            ends = np.delete(ends, 2 * np.flatnonzero(lengths == 1), axis=0)
            blocks.append(ends[envelopes.planar_vertices(ends)])
            room.take(len(blocks[-1]))
        return _thinned(np.concatenate(blocks), chart.widths)

    def _grow(self, chart: Chart) -> Integers:
        """The vertices of the integer hull of a chart of itself."""
        field = chart.vertices.field
        points = self._highest(chart, (0, 1, *[0] * (chart.dim - 1)), -1)
        settled: set[tuple[int, ...]] = set()
        while len(points):
            generators = Matrix.from_integers(field, np.insert(points, 0, 1, axis=1))
            hull = Polyhedron.from_generators(generators)
            points = fixed_point(hull.vertices, 0)[:, 1:]
            equations = hull.equations.matrix
            walls = Matrix.stack(hull.inequalities.matrix, equations, -equations)
            forms = [tuple(row) for row in (-walls.numerators[..., 0]).tolist()]
            found = points[:0]
            for form in forms:
                # A form that a new point already violates will not be a facet of the next hull.
                values = integers.matmul(found, integers.array(form[1:])[:, None])
                if form not in settled and not (len(found) and int(values.max()) + form[0] > 0):
                    beyond = self._highest(chart, form, 0)
                    found = np.concatenate([found, beyond])
                    if not len(beyond):
                        settled.add(form)
            if not len(found):
                break
            points = _distinct(np.concatenate([points, found]))
        return points

    def _highest(self, chart: Chart, form: tuple[int, ...], bound: int) -> Integers:
        """Lattice points at which an affine form exceeds ``bound``, if any; one is the highest.

        They come from a cap of the chart. A cap holds a scaled copy of any deeper one, so the
        depth can be cut in the ratio by which the cap is too wide. An empty cap is deepened again.
        """
        self._progress.keep_watch()
        values = fixed_point(chart.vertices.times(integers.array(form)[:, None]), 2)
        top = (int(values.max()) + 2) >> 2
        empty, depth = 0, top - bound  # the cap of depth d has the values above top - d
        while empty < top - bound:
            lid = integers.array([[form[0] - (top - depth + 1), *form[1:]]])
            cap = chart.cut(Matrix.from_integers(chart.vertices.field, lid))
            if cap is not None and not empty and depth > 1 and _is_wide(cap):
                depth = max(depth * SLICED_WIDTH // cap.widths[0], 1)
                continue
            if cap is not None and len(points := self.candidates(cap)):
                return points
            empty, depth = depth, min(2 * depth, top - bound)
        return chart.frame[:0, 1:]


def _is_scanned(chart: Chart) -> bool:
    columns = math.prod(width + 1 for width in chart.widths[:-1])
    if not is_liftable(chart):
        return False
    small = chart.widths[0] <= SLICED_WIDTH * chart.dim and chart.widths[-2] < 1 << 10
    return small or columns <= SCANNED_COLUMNS * 8 ** (chart.dim - 2) * len(chart.vertices) // 4


def _is_wide(cap: Chart) -> bool:
    return cap.dim > 1 and cap.widths[0] > SLICED_WIDTH * cap.dim


def _thinned(points: Integers, widths: list[int]) -> Integers:
    """Drop the points that are no vertices within some coordinate plane through them."""
    axes = range(len(widths))
    unit = np.eye(len(widths), dtype=np.int64)
    for plane in combinations([axis for axis in axes if widths[axis] > 1], 2):
        order = [axis for axis in axes if axis not in plane] + list(plane)
        points = points[lexicographic_order(points, widths, unit[:, order])]
        points = points[envelopes.planar_vertices(np.ascontiguousarray(points[:, order]))]
    return points
