"""Lets the methods race, by counted work, so that the winner depends on the input alone.

No order of insertion is good for all input (Avis, Bremner and Seidel, "How good are convex hull
algorithms?"), but the lexicographic one is best for most. So it leads, and small input never
sees another. Beyond that, four rivals get a small share of its work:

- ``wrapping``, whose cost follows the output if the rays are not too degenerate;
- two ``restarts``, which take over if they find redundant rows, or an order along larger faces;
- ``sampling``, for few rays, however degenerate.

None of them depends on the coordinates or on the order of the rows. If the leader's cones grow
so fast that far larger ones must be feared, the rivals get their share of that work in advance.
"""

import math
from collections.abc import Generator
from contextlib import ExitStack, closing

from ..runtime.budget import spend
from .double_description import Step, by_insertion
from .restarts import by_flags, by_sifting
from .sampling import by_sampling
from .systems import TAKE_OVER, Attempt, ExtremeRays, System
from .wrapping import by_wrapping

RIVALS = (by_wrapping, by_sifting, by_flags, by_sampling)

HEAD_START = 30_000_000  # steps
SHARE = 1 / 16  # of the work that the leader is feared to need
ADVANCE = 8  # times the work that it has done, at most
MANY_RAYS = 1 << 20  # beyond which memory is at stake, and the share rises in proportion

#: In fewer dimensions, no cone has more than about twice as many rays as rows.
LEAST_DIMENSION = 5


def extreme_rays(system: System) -> ExtremeRays:
    """The extreme rays of the system, in an order that it fixes."""
    with closing(race(system)) as steps:
        while True:
            try:
                spend(next(steps))
            except StopIteration as end:
                return end.value


def race(system: System) -> Generator[int, None, ExtremeRays]:
    if system.dim in (0, len(system.rows)):
        return ExtremeRays.of_orthant(system.dim, len(system.rows))
    is_open = system.dim >= LEAST_DIMENSION and not system.keep_history
    with ExitStack() as stack:
        leader = stack.enter_context(closing(by_insertion(system)))
        attempts = [stack.enter_context(closing(by(system, race))) for by in RIVALS if is_open]
        rivals, growth = list(map(_Rival, attempts)), _Growth(system)
        done, paid = 0, 0.0
        while True:
            try:
                step = next(leader)
            except StopIteration as end:
                return end.value
            yield step.work
            done += step.work
            growth.record(step)
            if done <= HEAD_START or not rivals:
                continue
            feared = growth.feared()
            share = min(SHARE * max(step.count * feared / MANY_RAYS, 1), 1)
            due = max(min(share * done * feared, ADVANCE * (done - HEAD_START)), paid)
            credit, paid = (due - paid) / len(rivals), due
            for rival in rivals:
                yield from rival.run(credit)
                if rival.takes_over:
                    leader.close()
                    yield from rival.run(math.inf)
                if rival.rays is not None:
                    return rival.rays
            rivals = [rival for rival in rivals if not rival.is_over]


class _Rival:
    """A method that takes each step once it has saved enough credit for it."""

    def __init__(self, attempt: Attempt) -> None:
        self._attempt = attempt
        self._credit, self._price = 0.0, 0
        self.takes_over = self.is_over = False
        self.rays: ExtremeRays | None = None

    def run(self, credit: float) -> Generator[int, None, None]:
        self._credit += credit
        while self._credit >= self._price:
            self._credit -= self._price
            yield self._price
            try:
                price = next(self._attempt)
            except StopIteration as end:
                self.is_over, self.rays = True, end.value
                return
            if price is TAKE_OVER:
                self.takes_over, self._price = True, 0
                return
            self._price = price


class _Growth:
    """Watches the number of the leader's rays, against that of its rows past the basis."""

    def __init__(self, system: System) -> None:
        self._dim, self._n_rows = system.dim, len(system.rows) - system.dim
        self._marks = [(1, system.dim)]  # each has twice as many rays as the one before, or more
        self._last = self._marks[0]

    def record(self, step: Step) -> None:
        rows = step.row + 1 - self._dim
        if rows > self._last[0]:  # else it has started again, in another arithmetic
            if self._last[1] >= 2 * self._marks[-1][1]:
                self._marks.append(self._last)
            self._last = rows, step.count

    def feared(self) -> float:
        """A power of two by which the rays multiply, if they go on like a power of the rows.

        The exponent is the least since one of the last marks, so that a spurt is not feared.
        """
        rows, count = self._last
        exponent = min(
            math.log(max(count / rays, 1)) / math.log(rows / start) if start < rows else 0
            for start, rays in self._marks[-4:]
        )
        return 2.0 ** round(min(exponent * math.log2(self._n_rows / rows), 64))
