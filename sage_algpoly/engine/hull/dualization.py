"""Dualizes cones: from constraints to generators, which is also from generators to constraints.

ALGORITHM:

1. Restrict the inequalities to the solutions of the equations.
2. Order them, and write them in the first basis among them (``reduction``).
3. Find the extreme rays and their incidences, by the method that wins the ``race``.
4. Keep the inequalities whose sets of rays are maximal without being everything. Those that
   vanish on all rays are further equations.
"""

from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray

from ..kernels import sets
from ..linear import elimination
from ..linear.basis import row_basis
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..linear.rows import Rows
from ..runtime.budget import spend
from . import insertion
from .race import extreme_rays
from .reduction import Reduction, work_of_reducing
from .systems import System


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
    order, system = System.of(generators, basis, walk, keep_history=True)
    rays = extreme_rays(system)
    placed = order[rays.inserted[len(basis.rows) :]].tolist()
    names = order.astype(np.int32)
    visible = (Incidence(v.offsets, names[v.members], v.universe) for v in rays.removed)
    return basis.rows, zip(placed, visible, strict=True)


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

        spend(work_of_reducing(rows))
        self._reduction = Reduction(rows, subspace, inequalities, pin_first)
        self._order = self._reduction.order
        self._rays = extreme_rays(self._reduction.system)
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
        if len(self._rays.inserted) == self._reduction.system.dim:  # it is an orthant
            return np.sort(self._order[self._rays.inserted])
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
        if self._reduction.basis.rows[:1] != [0]:  # it is zero on the solutions of the equations
            return np.ones(self.n_rays, dtype=bool)
        return self._rays.incidence.restricted([0]).sizes() > 0

    def rays(self) -> Rows:
        return Rows(self.n_rays, partial(self._reduction.vectors, self._rays))

    def lines(self) -> Rows:
        return Rows.known(self._reduction.lines())

    def supports(self) -> Rows:
        return Rows.picked(self._inequalities, self.irredundant)

    def equations(self) -> Rows:
        """The first basis among the given equations and the implicit ones."""
        implicit = self._inequalities[np.sort(self._order[self._implicit])]
        equations = Matrix.stack(self._given_equations, implicit)
        subspace = self._reduction.subspace
        if not len(implicit) and (
            subspace is None or len(subspace) + len(equations) == equations.n_columns
        ):
            return Rows.known(equations)
        return Rows.known(equations[row_basis(equations).rows])
