"""The lattice points of a polytope whose vertices are too many to compute.

Such a polytope has many dimensions, and a narrow box. A *search* fixes one coordinate after
another, and lets the inequalities narrow the rest (``kernels/propagation.pyx``). It works on rows
that are rounded outward, and exact signs decide the points that these leave in doubt.

The given coordinates suit sparse constraints. Others, from LLL, undo a skew basis. Neither may be
as good as a chart, so both race with the hull, on counted work that doubles.
"""

from collections.abc import Iterator
from itertools import count

import numpy as np

from ..cones.descriptions import System
from ..cones.polyhedron import Polyhedron
from ..kernels.propagation import Propagation
from ..linear.lattices import identity
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.integers import Integers
from ..runtime import memory
from ..runtime.budget import OverBudget, budget, spend
from ..runtime.progress import Progress
from .boxes import Box, integer_ranges, on_lattice_points, short_steps
from .charts import Chart, chart_of, lattice_section
from .fibers import Runs, rounded, satisfying

#: Tests lower these. The second is in steps of a budget.
FEW_DIMENSIONS = 6  # up to which the vertices are never many more than the inequalities, cubed
FIRST_ROUND = 1 << 23
PROGRAM_COST = 1 << 21  # of one linear program, about
CHUNK_STEPS = 1 << 20
CHUNK_ENTRIES = 1 << 18
STEP_COST = 3  # of the kernel, in steps of a budget
ENTRY_COST = 50  # what listing a coordinate costs anyway, in those steps
WIDEST = 1 << 30  # sum of the widths


class BoxSearch(Box):
    """Counts the solutions of inequalities in a box, and keeps them if they are to be listed."""

    def __init__(
        self, frame: Integers, widths: list[int], inequalities: Matrix, listing: bool
    ) -> None:
        self.frame, self.widths, self._listing = frame, widths, listing
        self.n_points = 0
        self.runs: list[Runs] = []  # in lexicographic order
        self._room = memory.Allowance(24 * self.dim, "lattice points", "count them instead")
        self._chunks = _solutions(inequalities, widths)

    def finishes(self, steps: float, progress: Progress) -> bool:
        """Go on for these steps, beyond those that the output makes up for."""
        for runs, cost in self._chunks:
            spend(cost)
            self.n_points += (found := int(runs.lengths.sum()))
            progress.advance(found)
            if self._listing:
                self._room.take(found)
                self.runs.append(runs)
                cost -= ENTRY_COST * self.dim * found
            if (steps := steps - cost) < 0:
                return False
        return True


def _solutions(inequalities: Matrix, widths: list[int]) -> Iterator[tuple[Runs, int]]:
    """The integer solutions in the box, in chunks, each with the steps that it took."""
    rows, errors = rounded(inequalities, widths)
    inexact = inequalities[errors > 0], rows[errors > 0], errors[errors > 0]
    outer = np.column_stack([rows[:, 0] + errors, rows[:, 1:]])
    kernel = Propagation(outer, np.array(widths, dtype=np.int64))
    most = CHUNK_ENTRIES // (len(widths) + len(inexact[0])) + 1
    while not kernel.is_done:
        starts, lengths, work = kernel.advance(CHUNK_STEPS, most)
        runs = Runs(starts, lengths)
        if not errors.any():
            yield runs, STEP_COST * work
            continue
        yield Runs(starts[:0], lengths[:0]), STEP_COST * work
        for points in map(Runs.points, runs.batches(most)):
            kept = points[satisfying(*inexact, np.insert(points, 0, 1, axis=1))]
            yield Runs(kept, integers.ones(len(kept))), len(points) * inexact[1].size


class _NoPoints(Exception):
    pass


def chart_or_search(polytope: Polyhedron, listing: bool) -> Chart | BoxSearch | None:
    """A chart, or a search that has finished. ``None`` proves that there is no lattice point."""
    if polytope.ambient_dim <= FEW_DIMENSIONS:
        return chart_of(polytope)
    constraints = polytope.given_constraints
    if constraints is None or _has_vertices(polytope, FIRST_ROUND):
        return chart_of(polytope)
    try:
        with Progress("lattice points") as progress:
            return _race(polytope, constraints, listing, progress)
    except _NoPoints:
        return None


def _race(
    polytope: Polyhedron, constraints: System, listing: bool, progress: Progress
) -> Chart | BoxSearch | None:
    searches = _search(constraints, identity(polytope.ambient_dim + 1), listing)
    preparation = FIRST_ROUND + 2 * PROGRAM_COST * len(constraints.one_sided)
    if searches and searches[0].finishes(preparation // 2, progress):
        return searches[0]
    if _has_vertices(polytope, preparation):
        return chart_of(polytope)
    if (found := lattice_section(polytope)) is None:
        return None
    section, frame = found
    if section.ambient_dim > 1:
        inequalities, change = section.inequalities.matrix, identity(len(frame)).astype(object)
        change[1:, 1:] = short_steps(inequalities)
        reduced = System.of(inequalities.times(change.T))
        searches += _search(reduced, integers.matmul(change, frame), listing)
    for steps in (preparation << k for k in count()):
        if not searches or _has_vertices(section, steps):
            break
        for search in searches:
            if search.finishes(steps // 2, progress):
                return search
    return chart_of(section, frame)


def _has_vertices(polytope: Polyhedron, steps: int) -> bool:
    """Whether they are known, or can be found in these steps and in the memory."""
    try:
        with budget(steps):
            len(polytope.generators)
    except (OverBudget, MemoryError):
        return False
    return True


def _search(constraints: System, frame: Integers, listing: bool) -> list[BoxSearch]:
    """A search in these coordinates, unless their box is too wide."""
    if (ranges := integer_ranges(constraints)) is None:
        raise _NoPoints
    widths = [high - low for low, high in zip(*ranges, strict=True)]
    if not widths or sum(widths) > WIDEST:
        return []
    shift = identity(len(frame)).astype(object)
    shift[0, 1:] = ranges[0]
    inequalities = on_lattice_points(constraints).times(shift.T)
    return [BoxSearch(integers.matmul(integers.array(shift), frame), widths, inequalities, listing)]
