"""Answers questions about a system of constraints by its hull or by linear programs.

The hull gives everything, but may be far larger than the system. The minimal constraints also
follow from linear programs. Which of the two does the work must change no answer:

- A *small* system is one whose hull cannot be large. It always goes to the hull.
- Any other has the answers that ``Redundancy`` defines. Where the hull is at hand, it only saves
  the programs: of several equivalent rows it may keep any, and the first is put in its place.
- The hull always gets the system as it was given, so its rays have one order.
"""

from contextlib import suppress
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..hull.dualization import Dualization
from ..hull.systems import most_rays
from ..linear.basis import independent_rows
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..linear.rows import Rows
from ..programs.redundancy import Redundancy
from ..runtime.budget import OverBudget, budget

FEW_ROWS = 24  # so few make a small system in any dimension
SMALL = 400_000  # coordinates of all rays together
LOW_DIMENSION = 7  # up to which most hulls are not much larger than their systems


def trial_steps(n_rows: int, dim: int) -> int:
    """What a hull may spend when only the programs' answers are wanted: about what those would.

    It is not even started where they cost less than the start of a hull.
    """
    steps = n_rows * dim * min(n_rows, 10_000)
    return steps + 10**7 if dim <= LOW_DIMENSION or steps > 10**8 else 0


class OnDemand:
    """The cone ``{x : inequalities @ x >= 0, equations @ x == 0}``; see ``Dualization``."""

    def __init__(self, inequalities: Matrix, equations: Matrix, pin_first: bool = False) -> None:
        self._system, self._pin_first = (inequalities, equations), pin_first

    @cached_property
    def _dim(self) -> int:
        """The dimension in which the hull works, unless the prime is unlucky."""
        inequalities, equations = self._system
        basis = independent_rows(Matrix.stack(equations, inequalities))
        return sum(row >= len(equations) for row in basis)

    @cached_property
    def _is_small(self) -> bool:
        count = len(self._system[0])
        if count <= FEW_ROWS or self._dim in (0, 1, count):
            return True
        return most_rays(count, self._dim) * self._dim <= SMALL + 10 * count

    @cached_property
    def hull(self) -> Dualization:
        return Dualization(*self._system, pin_first=self._pin_first)

    def has_hull(self) -> bool:
        return "hull" in self.__dict__

    def uses_hull(self) -> bool:
        """Whether the hull is at hand, or sure to be cheap."""
        return self._is_small or self.has_hull()

    def tries_hull(self) -> bool:
        """The same, after one attempt that is given up if it costs more than programs would."""
        return self.uses_hull() or self._trial

    @cached_property
    def _trial(self) -> bool:
        if steps := trial_steps(len(self._system[0]), self._dim):
            with suppress(OverBudget, MemoryError), budget(steps):
                return bool(self.hull)
        return False

    @cached_property
    def _programs(self) -> Redundancy:
        return Redundancy(*self._system, self.hull.equations().matrix if self.has_hull() else None)

    @cached_property
    def _facets(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """One inequality for each facet, ascending, and the hull's names for the same facets."""
        kept = self.hull.irredundant
        if self._is_small or not len(kept) or kept[-1] == len(kept) - 1:
            return kept, kept  # no row that was dropped comes before one of these
        firsts = self._programs.first_equivalents(kept)
        order = np.argsort(firsts)
        return firsts[order], kept[order]

    @cached_property
    def irredundant(self) -> NDArray[np.int64]:
        return self._facets[0] if self.tries_hull() else self._programs.irredundant

    def supports(self) -> Rows:
        return Rows.picked(self._system[0], self.irredundant)

    def equations(self) -> Rows:
        return self.hull.equations() if self._is_small else Rows.known(self._programs.equations)

    def lines(self) -> Rows:
        return self.hull.lines() if self._is_small else Rows.known(self._programs.lines)

    def incidence(self) -> Incidence:
        """For each ray, the supports on which it lies."""
        return self.hull.incidence(self._facets[1])

    def is_pinned_implicit(self) -> bool:
        """Whether the pinned inequality vanishes on the whole cone."""
        return (
            bool(self.hull.on_pinned().all()) if self.uses_hull() else 0 in self._programs.implicit
        )
