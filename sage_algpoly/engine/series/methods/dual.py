"""Series by the cones at the vertices of the polytope of height 1.

The cones at a vertex with denominator ``g`` repeat, moved by a lattice vector, each time that the
height grows by ``g``. So they add a quasipolynomial of the period ``g``. The sum of these gives the
first coefficients of the series, which determine it, as a denominator is known. The work follows
the number of simplices of normals, and hardly the size of the polytope.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from flint import fmpq_poly
from numpy.typing import NDArray

from ...kernels import vertex_cones
from ...numbers import integers
from ...numbers.multimodular import chinese_remainders
from ...runtime import memory
from ...runtime.budget import spend
from ...triangulations import streams
from ...triangulations.signed import SignedCones
from ..graded import GradedCone
from ..rational import Series, degree_of, reserve_terms
from ..weights import Weight
from .barvinok import VertexSums

PERIOD_STEPS = 400_000  # that each period costs, however few its cones


class DualSeries:
    """The series by heights, for a rank of at least 2, without the points on *open* facets.

    To leave these out is to push their facets inward, by tiny amounts of falling magnitude. The
    normal fan is then cut up as by pulling their normals in that order, so those come first.
    """

    def __init__(
        self, graded: GradedCone, weight: Weight | None, is_open: NDArray[np.bool_] | None = None
    ) -> None:
        self._graded, self._weight = graded, weight or Weight.one(graded.rank)
        if is_open is None:
            is_open = np.zeros(len(graded.supports), dtype=bool)
        order = np.lexsort((-graded.incidence.sizes(), ~is_open))
        self._fan = graded.incidence.take(order).transposed()
        supports, self._is_open = graded.supports[order], is_open[order]
        self._contents = integers.contents(supports[:, 1:])[:, None]
        self._normals = integers.array(supports[:, 1:] // self._contents)
        self._offsets = supports[:, :1]
        self._poles = graded.poles(self._weight.degree)
        self._length = degree_of(self._poles) + 1
        bound = self._weight.bound(graded, self._length)
        self._sums = VertexSums(graded.rank - 1, self._weight, bound)
        self._vertices = np.arange(len(graded.rays))

    def _value_cost(self) -> int:
        return 3 * len(self._sums.primes) * self._length * max(self._poles.values(), default=0)

    def cost(self, samples: int) -> float:
        """An estimate of the steps."""
        heights = self._graded.heights
        rows, shares = streams.sampled_boundary(
            self._fan, self._graded.rank, self._vertices, samples
        )
        sample, periods = streams.Sample(rows[:, 1:], shares), heights[rows[:, 0]].tolist()
        assembly = len(np.unique(heights)) * (PERIOD_STEPS + self._value_cost())
        return self._sums.cost(self._normals, sample, periods) + assembly

    def series(self) -> Series:
        reserve_terms(self._length)
        primes = self._sums.primes
        values = np.zeros((len(primes), self._length), dtype=np.uint64)
        for polynomials in memory.watched(self._sums.polynomials(self._cones).values()):
            spend(self._value_cost())
            for arguments in zip(polynomials, values, primes, strict=True):
                vertex_cones.add_values(*arguments)
        if self._is_open.any():
            values[:, 0] = 0  # the origin is left out; a point has no facets to push
        first_terms = chinese_remainders(values, primes).tolist()
        return Series.with_values(fmpq_poly(first_terms, self._weight.denominator), self._poles)

    def _cones(self) -> Iterator[SignedCones]:
        """The support ``(b, c * normal)`` asks for ``c * normal.x >= is_open - b * n``."""
        for batch in streams.boundary(self._fan, self._graded.rank, self._vertices):
            periods = self._graded.heights[batch[:, 0]]
            cuts = np.flatnonzero(np.diff(periods, prepend=0)).tolist()
            for start, stop in pairwise([*cuts, len(batch)]):
                simplices, heights = batch[start:stop, 1:], np.arange(periods[start] + 1)
                used = np.bincount(simplices.ravel(), minlength=len(self._normals)) > 0
                reserve_terms(int(used.sum()) * len(heights) // 8)
                slack = integers.multiply(self._offsets[used], heights) - self._is_open[used, None]
                bounds = integers.array(-(slack // self._contents[used]))
                names = np.cumsum(used, dtype=np.int32) - 1
                yield SignedCones.positive(self._normals[used], bounds, names[simplices])
