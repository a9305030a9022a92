"""Turns any inequalities into a ``System``, and its rays back into solutions of these.

The rows are ordered, and written in the first basis among them. That divides out the lines of the
cone. It also makes every linear image of a rational cone rational.
"""

from functools import reduce
from operator import matmul

import numpy as np

from ..linear.basis import row_basis
from ..linear.distinct import distinct_directions
from ..linear.matrix import Matrix
from ..linear.minors import determinants
from ..numbers import integers
from . import insertion
from .systems import ExtremeRays, System


class Reduction:
    """The rows are in the coordinates of the basis ``subspace``, if one is given.

    They are sorted by their ``keys``, by default themselves. With ``pin_first``, the first stays.
    """

    def __init__(
        self,
        rows: Matrix,
        subspace: Matrix | None = None,
        keys: Matrix | None = None,
        pin_first: bool = False,
        may_walk: bool = True,
    ) -> None:
        order = distinct_directions(rows).firsts
        walk = may_walk and insertion.prefers_walk(rows[order])
        pinned, free = order[: int(pin_first)], order[int(pin_first) :]
        if walk or insertion.is_long_line(rows):
            shuffle = insertion.random_order(len(free))
        else:
            shuffle = insertion.lexicographic_order((rows if keys is None else keys)[free])
        order = np.concatenate([pinned, free[shuffle]])

        rows = rows[order]
        self.subspace, self.basis = subspace, row_basis(rows)
        within, self.system = System.of(rows, self.basis, walk, is_pinned=pin_first)
        #: for each row of the system, its place in the input
        self.order = order[within]

    def lines(self) -> Matrix:
        kernel = self.basis.kernel
        return kernel if self.subspace is None else kernel @ self.subspace

    def vectors(self, rays: ExtremeRays) -> Matrix:
        field, size = self.basis.kernel.field, self.basis.kernel.n_columns
        vectors = rays.vectors()
        steps = [self._scaled_inverse().transposed()] if rays.in_basis else []
        if len(self.basis.kernel):
            steps.append(Matrix.identity(field, size)[self.basis.columns])
        if self.subspace is not None:
            steps.append(self.subspace)
        if not steps:
            return vectors.over(field)
        return vectors @ Matrix.integral(field, reduce(matmul, steps).over_common_denominator()[0])

    def _scaled_inverse(self) -> Matrix:
        """The inverse or, if its numbers are much longer, its positive multiple the adjugate.

        The inverse may have a norm in its denominator, and norming would take the norm of that.
        """
        square, inverse = self.system.rows[: self.system.dim], self.basis.inverse
        bits = integers.bits(inverse.numerators)
        if bits <= integers.WORD_BITS or bits <= 2 * len(square) * integers.bits(square.numerators):
            return inverse
        [[minor]] = determinants(square, np.arange(len(square), dtype=np.int32)[None]).rows()
        factor = abs(minor)
        rows = [[entry * factor for entry in row] for row in inverse.rows()]
        return Matrix.from_rows(square.field, rows, len(square))


def work_of_reducing(rows: Matrix) -> int:
    """About the nanoseconds that a reduction of these rows takes."""
    entries, degree = len(rows) * rows.n_columns, rows.field.degree
    words = 1 + integers.bits(rows.numerators) * rows.n_columns // 64
    eliminating = rows.n_columns**3 * words * (20 if degree == 1 else 500 * degree)
    return 500_000 + 200 * entries * degree * words + eliminating
