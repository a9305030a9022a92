"""For few rays and many rows: draws rays by linear programs, and proves that they are all.

The rays that were found generate a part of the cone. Its hull is the dual problem, which has few
rows. A facet of that part holds on the whole cone if some row of the system vanishes on the same
rays. Any other facet, and each equation, is minimized over the cone. If none of them leads to a
new ray, then they all hold, and the part is the whole. This is the primal-dual method of Bremner,
Fukuda and Marzetta. Its cost does not depend on how degenerate the rays are.
"""

from collections.abc import Callable, Generator
from contextlib import closing

import numpy as np

from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from .extremes import Extremes
from .reduction import Reduction, work_of_reducing
from .systems import Attempt, ExtremeRays, Solver, System

#: Rows for each dimension and for each ray, below which the dual problem is no smaller.
ROWS_FOR_EACH = 4

#: Rays that come again and again are few. The work then counts for less, and so gets more turns.
TELLING_DRAWS, DISCOUNT = 32, 16


def by_sampling(system: System, solve: Solver) -> Attempt:
    rows, in_basis = system.smallest_rows
    if len(rows) < ROWS_FOR_EACH * system.dim:
        return None
    yield Extremes.work(rows)
    sample = _Sample(rows)
    sample.draw()
    if not sample.rays:
        return ExtremeRays.none(system)
    while sample.draws < 2 * len(sample.rays):
        if len(rows) < ROWS_FOR_EACH * len(sample.rays):
            return None
        yield sample.discounted(Extremes.work(rows))
        sample.draw()
    count = 0
    while count < len(sample.rays):
        count = len(sample.rays)
        yield from sample.check(solve)
    vectors, everything = sample.vectors(), list(range(len(rows)))
    return ExtremeRays(sample.incidence(), everything, [], lambda: vectors, in_basis)


class _Sample:
    def __init__(self, rows: Matrix) -> None:
        self._rows, self._extremes = rows, Extremes(rows)
        self.rays: dict[tuple[int, ...], Matrix] = {}  # by the rows on them
        self.draws = 0

    def vectors(self) -> Matrix:
        return Matrix.stack(*self.rays.values())

    def incidence(self) -> Incidence:
        return Incidence.from_sets(self.rays, len(self._rows))

    def discounted(self, work: int) -> int:
        repeats = self.draws >= TELLING_DRAWS and 10 * len(self.rays) <= 9 * self.draws
        return work // DISCOUNT if repeats else work

    def draw(self) -> None:
        self.draws += 1
        if found := self._extremes.draw():
            self.rays.setdefault(tuple(found.rows), found.vector)

    def check(self, solve: Solver) -> Generator[int, None, None]:
        """Add rays beyond the facets and the equations of the part, where there are any."""
        yield self.discounted(work_of_reducing(vectors := self.vectors()))
        dual = Reduction(vectors)
        facets = yield from _counted(solve(dual.system), self.discounted)
        yield self.discounted(50 * len(facets.incidence.members))
        given = set(map(tuple, self.incidence().transposed()))
        on_facets = facets.incidence.restricted(np.argsort(dual.order))
        unmatched = [k for k, rays in enumerate(on_facets) if tuple(rays) not in given]
        forms = Matrix.stack(dual.lines(), -dual.lines())
        if unmatched:
            forms = Matrix.stack(forms, dual.vectors(facets)[unmatched])
        while len(forms):
            yield self.discounted(Extremes.work(self._rows) + 20 * forms.numerators.size)
            found, forms = self._extremes.least(forms[:1]), forms[1:]
            assert found is not None
            self.rays.setdefault(tuple(found.rows), found.vector)
            forms = forms[(forms @ found.vector.transposed()).signs()[:, 0] >= 0]


def _counted(
    steps: Generator[int, None, ExtremeRays], count: Callable[[int], int]
) -> Generator[int, None, ExtremeRays]:
    with closing(steps):
        while True:
            try:
                yield count(next(steps))
            except StopIteration as end:
                return end.value
