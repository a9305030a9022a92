"""Dualizes cones: from constraints to generators, which is also from generators to constraints.

ALGORITHM:

1. Restrict the inequalities to the solutions of the equations.
2. Order them, and write them in the first basis among them (``reduction``).
3. Find the extreme rays and their incidences, by the method that wins the ``race``.
4. Keep the inequalities whose sets of rays are maximal without being everything. Those that
   vanish on all rays are further equations.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..linear import elimination
from ..linear.basis import row_basis
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..linear.rows import Rows
from . import insertion
from .race import extreme_rays
from .solutions import solved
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

        self._subspace = subspace
        self._solution = solved(rows, subspace, inequalities, pin_first)
        self.n_rays = self._solution.n_rays

    @property
    def irredundant(self) -> NDArray[np.int64]:
        """One inequality for each facet, by ascending position in the input."""
        return self._solution.irredundant

    def incidence(self, inequalities: NDArray[np.int64] | list[int]) -> Incidence:
        """For each ray, which of these inequalities vanish on it, by their place in the list.

        They must be among the irredundant ones.
        """
        return self._solution.incidence(inequalities)

    def on_pinned(self) -> NDArray[np.bool_]:
        """For each ray, whether the pinned inequality vanishes on it."""
        return self._solution.on_pinned()

    def rays(self) -> Rows:
        return Rows(self.n_rays, self._solution.rays)

    def lines(self) -> Rows:
        return Rows.known(self._solution.lines())

    def supports(self) -> Rows:
        return Rows.picked(self._inequalities, self.irredundant)

    def equations(self) -> Rows:
        """The first basis among the given equations and the implicit ones."""
        implicit, subspace = self._solution.implicit, self._subspace
        equations = self._given_equations
        if len(implicit):
            equations = Matrix.stack(equations, self._inequalities[implicit])
        elif subspace is None or len(subspace) + len(equations) == equations.n_columns:
            return Rows.known(equations)
        return Rows.known(equations[row_basis(equations).rows])
