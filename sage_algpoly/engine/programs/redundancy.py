"""The minimal constraints of a cone that is given by constraints, without its rays.

By duality, these are also the minimal generators of a cone that is given by generators.

ALGORITHM:

1. Seek a point at which every inequality is at least 1. If there is none, Farkas's certificate is
   a positive combination of inequalities that vanishes, so each of these is an equation. Restrict
   the rest to a smaller space, and try again.
2. In the span of the cone, and modulo its lines, the inequalities generate a pointed cone, whose
   extreme rays are the facets. Clarkson's method finds them.
"""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..linear import elimination
from ..linear.basis import independent_rows, row_basis
from ..linear.distinct import Classes, distinct_directions
from ..linear.matrix import Matrix
from ..linear.norming import normed
from .certificates import Optimum
from .clarkson import extreme_rows
from .program import Program, with_constant

Indices = NDArray[np.int64]


class _Subspace:
    """The solutions of some equations, and the inequalities in its coordinates."""

    def __init__(self, inequalities: Matrix, equations: Matrix) -> None:
        self._basis = elimination.kernel(equations) if len(equations) else None
        rows = inequalities if self._basis is None else inequalities @ self._basis.transposed()
        #: the inequalities that do not vanish on it
        self.proper = np.flatnonzero(rows.support().any(axis=1))
        self.rows = rows[self.proper].primitive()

    def ambient(self, vectors: Matrix) -> Matrix:
        return vectors if self._basis is None else vectors @ self._basis

    @cached_property
    def lines_and_pivots(self) -> tuple[Matrix, list[int]]:
        """The kernel of the rows, and the columns that do not depend on those before them."""
        if len(independent_rows(self.rows)) == self.rows.n_columns:
            return self.rows[:0], list(range(self.rows.n_columns))
        basis = row_basis(self.rows)
        return basis.kernel, basis.columns


class Redundancy:
    """The cone ``{x : inequalities @ x >= 0, equations @ x == 0}``. All is found on demand.

    Who knows the equations of its span can pass them as ``span``. That changes no answer.
    """

    def __init__(
        self, inequalities: Matrix, equations: Matrix | None = None, span: Matrix | None = None
    ) -> None:
        self._inequalities = inequalities
        self._given = inequalities[:0] if equations is None else equations
        self._known_span = span

    @cached_property
    def _solutions(self) -> _Subspace:
        return _Subspace(self._inequalities, self._given)

    @cached_property
    def _span_and_interior(self) -> tuple[_Subspace, Matrix]:
        space, equations = self._solutions, self._given
        while True:
            rows = space.rows
            if not len(rows):
                return space, Matrix.zero(rows.field, 1, rows.n_columns)
            if (rows.columns([0]).signs() > 0).all():  # as for the points of a polytope
                return space, Matrix.identity(rows.field, rows.n_columns)[:1]
            outcome = Program(with_constant(-1, rows)).solution()
            if isinstance(outcome, Optimum):
                return space, outcome.point.columns(slice(1, None))
            vanishing = space.proper[outcome.multipliers.support()[0]]
            equations = Matrix.stack(equations, self._inequalities[vanishing])
            space = _Subspace(self._inequalities, equations)

    @cached_property
    def _span(self) -> _Subspace:
        if self._known_span is None:
            return self._span_and_interior[0]
        return _Subspace(self._inequalities, self._known_span)

    @property
    def interior(self) -> Matrix:
        """One row in the relative interior."""
        space, point = self._span_and_interior
        return space.ambient(point)

    @cached_property
    def implicit(self) -> Indices:
        """All inequalities that vanish on the whole cone, ascending."""
        return np.setdiff1d(np.arange(len(self._inequalities)), self._span.proper)

    @cached_property
    def equations(self) -> Matrix:
        """The first basis among the given equations and the implicit ones."""
        equations = Matrix.stack(self._given, self._inequalities[self.implicit])
        return equations[row_basis(equations).rows] if len(equations) else equations

    @cached_property
    def lines(self) -> Matrix:
        """A basis of the largest subspace in the cone."""
        return self._solutions.ambient(self._solutions.lines_and_pivots[0])

    @cached_property
    def _half_spaces(self) -> Classes:
        """The classes of proper inequalities that are equivalent on the span."""
        return distinct_directions(normed(self._span.rows, homogenized=True))

    @cached_property
    def irredundant(self) -> Indices:
        """For each facet the first inequality that defines it, ascending."""
        span = self._span
        if not len(span.proper):
            return span.proper
        firsts = self._half_spaces.firsts
        rows = span.rows[firsts].columns(span.lines_and_pivots[1])
        return span.proper[firsts[extreme_rows(rows)]]

    def first_equivalents(self, chosen: Indices) -> Indices:
        """For each of these proper inequalities, the first that is equivalent to it on the span."""
        proper, (firsts, labels) = self._span.proper, self._half_spaces
        return proper[firsts[labels[np.searchsorted(proper, chosen)]]]
