"""Dualizes cones: from constraints to generators, which is also from generators to constraints.

ALGORITHM:

1. Restrict the inequalities to the solutions of the equations.
2. Order them, and write them in the first basis among them. That divides out the lines of the
   cone. It also makes every linear image of a rational cone rational.
3. Find the extreme rays and their incidences by ``double_description``.
4. Keep the inequalities whose sets of rays are maximal without being everything. Those that
   vanish on all rays are further equations.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import matmul

import numpy as np
from numpy.typing import NDArray

from ..kernels import sets
from ..linear import elimination
from ..linear.basis import RowBasis, row_basis
from ..linear.distinct import distinct_directions
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..linear.minors import determinants
from ..linear.rows import Rows
from ..numbers import integers
from . import insertion
from .double_description import ExtremeRays, System, extreme_rays


def placing_history(generators: Matrix) -> tuple[list[int], Iterator[tuple[int, Incidence]]]:
    """Place the generators of a pointed cone: the first basis among them, then the rest in order.

    Return the basis and, for each later generator that enlarges the cone, its index and the
    facets that are visible from it. A facet lists those generators on it that were placed, in
    the order of their placing.
    """
    if not generators.numerators.any():
        return [], iter(())
    basis = row_basis(generators)
    walk = insertion.prefers_walk(generators)
    order, system = _system(generators, basis, walk, keep_history=True)
    rays = extreme_rays(system)
    placed = order[rays.inserted[len(basis.rows) :]].tolist()
    names = order.astype(np.int32)
    visible = (Incidence(v.offsets, names[v.members], v.universe) for v in rays.removed)
    return basis.rows, zip(placed, visible, strict=True)


def _system(
    rows: Matrix, basis: RowBasis, walk: bool, keep_history: bool = False
) -> tuple[NDArray[np.int64], System]:
    """Move the basis to the front. Return the new order of the rows, and the system."""
    chosen = set(basis.rows)
    order = np.array(basis.rows + [i for i in range(len(rows)) if i not in chosen], dtype=np.int64)
    ordered = rows[order].columns(basis.columns)
    return order, System(ordered, basis.coordinates[order], walk, keep_history)


@dataclass(frozen=True)
class _Coordinates:
    """The way back from the coordinates of a system to those of the ambient space."""

    basis: RowBasis
    square: Matrix  # the matrix whose inverse the basis holds
    subspace: Matrix | None  # a basis of the solutions of the equations, if there are any

    def ambient(self, vectors: Matrix) -> Matrix:
        return vectors if self.subspace is None else vectors @ self.subspace

    def _scaled_inverse(self) -> Matrix:
        """The inverse or, if its numbers are much longer, its positive multiple the adjugate.

        The inverse may have a norm in its denominator, and norming would take the norm of that.
        """
        square, inverse = self.square, self.basis.inverse
        bits = integers.bits(inverse.numerators)
        if bits <= integers.WORD_BITS or bits <= 2 * len(square) * integers.bits(square.numerators):
            return inverse
        [[minor]] = determinants(square, np.arange(len(square), dtype=np.int32)[None]).rows()
        factor = abs(minor)
        rows = [[entry * factor for entry in row] for row in inverse.rows()]
        return Matrix.from_rows(square.field, rows, len(square))

    def rays(self, rays: ExtremeRays) -> Matrix:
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


class Dualization:
    """The cone ``{x : inequalities @ x >= 0, equations @ x == 0}``, solved.

    With ``pin_first``, the first inequality is inserted first, so that its incidences are known
    even if it is redundant.
    """

    def __init__(
        self, inequalities: Matrix, equations: Matrix | None, pin_first: bool = False
    ) -> None:
        self._inequalities = inequalities
        self._given_equations = inequalities[:0] if equations is None else equations
        rows, subspace = inequalities, None
        if len(self._given_equations):
            subspace = elimination.kernel(self._given_equations)
            rows = inequalities @ subspace.transposed()

        order = distinct_directions(rows).firsts
        walk = insertion.prefers_walk(rows[order])
        pinned, free = order[: int(pin_first)], order[int(pin_first) :]
        if walk or insertion.is_long_line(rows):
            shuffle = insertion.random_order(len(free))
        else:
            shuffle = insertion.lexicographic_order(inequalities[free])
        order = np.concatenate([pinned, free[shuffle]])

        rows = rows[order]
        basis = row_basis(rows)
        within, system = _system(rows, basis, walk)
        self._order = order[within]  # for each row of the system, its place in the input
        self._back = _Coordinates(basis, system.rows[: len(basis.rows)], subspace)
        self._rays = extreme_rays(system)
        self.n_rays = len(self._rays.incidence)

    @cached_property
    def _degrees(self) -> NDArray[np.int64]:
        return self._rays.incidence.degrees()

    @cached_property
    def _implicit(self) -> NDArray[np.int64]:
        """The inserted rows of the system that vanish on the whole cone."""
        inserted = np.array(self._rays.inserted, dtype=np.int64)
        return inserted[self._degrees[inserted] == self.n_rays]

    @cached_property
    def irredundant(self) -> NDArray[np.int64]:
        """One inequality for each facet, by ascending position in the input."""
        if len(self._rays.inserted) == len(self._back.basis.rows):  # nothing has cut the orthant
            return np.sort(self._order[: self.n_rays])
        incidence, degrees = self._rays.incidence, self._degrees
        proper = [row for row in self._rays.inserted if degrees[row] < self.n_rays]
        if self.n_rays == 1:  # the one facet has no rays
            return self._order[proper[:1]]
        least = len(self._implicit) + 1
        starts, sizes, members = sets.companions(
            incidence.offsets, incidence.members, incidence.universe, least
        )
        kept = sizes == least
        for row in (sizes > least).nonzero()[0].tolist():
            others = members[starts[row] : starts[row] + sizes[row]]
            others = others[degrees[others] < self.n_rays]
            same_face = (degrees[others] == degrees[row]).all()
            kept[row] = same_face and self._order[others].min() == self._order[row]
        return np.sort(self._order[kept & (degrees < self.n_rays)])

    def incidence(self, inequalities: NDArray[np.int64] | list[int]) -> Incidence:
        """For each ray, which of these inequalities vanish on it, by their place in the list.

        They must be among the irredundant ones.
        """
        positions = np.empty(len(self._inequalities), dtype=np.int64)
        positions[self._order] = np.arange(len(self._order))
        return self._rays.incidence.restricted(positions[inequalities])

    def on_pinned(self) -> NDArray[np.bool_]:
        """For each ray, whether the pinned inequality vanishes on it."""
        if self._back.basis.rows[:1] != [0]:  # it is zero on the solutions of the equations
            return np.ones(self.n_rays, dtype=bool)
        return self._rays.incidence.restricted([0]).sizes() > 0

    def rays(self) -> Rows:
        back, rays = self._back, self._rays
        return Rows(self.n_rays, lambda: back.rays(rays))

    def lines(self) -> Rows:
        return Rows.known(self._back.ambient(self._back.basis.kernel))

    def supports(self) -> Rows:
        return Rows.picked(self._inequalities, self.irredundant)

    def equations(self) -> Rows:
        """The first basis among the given equations and the implicit ones."""
        implicit = self._inequalities[np.sort(self._order[self._implicit])]
        equations = Matrix.stack(self._given_equations, implicit)
        subspace = self._back.subspace
        if not len(implicit) and (
            subspace is None or len(subspace) + len(equations) == equations.n_columns
        ):
            return Rows.known(equations)
        return Rows.known(equations[row_basis(equations).rows])
