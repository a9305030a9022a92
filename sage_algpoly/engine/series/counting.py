"""Counts the lattice points of a polytope, by lifting or by Barvinok's algorithm.

The latter needs rational facet normals, but no rational vertices: on lattice points, an inequality
with an integral normal may have its bound rounded. Each simplicial cone at a vertex is rounded by
itself, so no new hull is needed.

Its work can be foreseen, and that of lifting cannot. So lifting gets a share of it first.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ..cones.polyhedron import Polyhedron
from ..linear.norming import normed
from ..linear.products import zero_products
from ..numbers import integers
from ..numbers.multimodular import chinese_remainders
from ..points.charts import Chart
from ..points.lattice_points import count_in_chart
from ..points.searches import BoxSearch, chart_or_search
from ..runtime.fallback import Result, first_or_else
from ..triangulations import streams
from ..triangulations.signed import SignedCones
from .methods.barvinok import VertexSums
from .weights import Weight

FEW_COLUMNS = 1 << 15  # that are lifted sooner than any estimate is made
COLUMN_STEPS = 10  # at least


def count_points(polytope: Polyhedron) -> int:
    """The number of lattice points. In a fixed dimension and for rational facet normals, the time
    is polynomial in the length of the input."""
    box = chart_or_search(polytope, listing=False)
    return box.n_points if isinstance(box, BoxSearch) else count_by_cheaper_method(box)


def count_by_cheaper_method(chart: Chart | None) -> int:
    if chart is None or chart.dim < 3 or chart.n_columns <= FEW_COLUMNS:
        return count_in_chart(chart)
    if not has_rational_normals(chart):
        return count_in_chart(chart)
    cones = VertexCount(chart)
    return lifting_first(chart, partial(count_in_chart, chart), cones.cost(), cones.count)


def lifting_first(
    chart: Chart, lift: Callable[[], Result], steps: float, other: Callable[[], Result]
) -> Result:
    """Try what lifts this chart, unless even a simplex in its box would take too many steps."""
    if COLUMN_STEPS * chart.n_columns // math.factorial(max(chart.dim - 1, 0)) > steps:
        return other()
    return first_or_else(lift, other, steps)


def has_rational_normals(chart: Chart) -> bool:
    return normed(chart.inequalities.columns(slice(1, None))).is_rational()


class VertexCount:
    """Barvinok's count in a chart of positive dimension, whose facet normals are rational."""

    def __init__(self, chart: Chart) -> None:
        rows = normed(chart.inequalities).primitive()  # which have no denominators
        normals = rows.columns(slice(1, None)).numerators[..., 0]
        contents = integers.contents(normals)
        offsets = zip(rows.columns(slice(1)).rows(), contents.tolist(), strict=True)
        self._normals = integers.array(normals // contents[:, None])
        self._bounds = integers.array([[math.ceil(-b / c)] * 2 for (b,), c in offsets])
        self._fan = zero_products(chart.vertices, rows), chart.dim + 1
        self._vertices = np.arange(len(chart.vertices))
        most = chart.n_columns * (chart.widths[-1] + 1)
        self._sums = VertexSums(chart.dim, Weight.one(chart.dim + 1), most)

    def cost(self) -> float:
        """An estimate of the steps."""
        rows, shares = streams.sampled_boundary(*self._fan, self._vertices, 32)
        return self._sums.cost(self._normals, streams.Sample(rows[:, 1:], shares), [1] * len(rows))

    def count(self) -> int:
        residues = self._sums.polynomials(self._cones)[1][:, 0, :1]
        return int(chinese_remainders(residues, self._sums.primes)[0])

    def _cones(self) -> Iterator[SignedCones]:
        for batch in streams.boundary(*self._fan, self._vertices):
            yield SignedCones.positive(self._normals, self._bounds, batch[:, 1:])
