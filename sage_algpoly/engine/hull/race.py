"""Lets the methods race, by counted work, so that the winner depends on the input alone.

No order of insertion is good for all input (Avis, Bremner and Seidel, "How good are convex hull
algorithms?"), but the lexicographic one is best for most. So it leads, and small input never
sees another. Beyond that, three rivals get a small share of its work:

- ``wrapping``, whose cost follows the output if the rays are not too degenerate;
- two ``restarts``, which take over if they find needless rows, or an order along larger faces.

None of them needs good coordinates or a good order of the rows. If the leader's cones grow so fast
that far larger ones must be feared, the rivals get their share of that work in advance.
"""

import math
from collections.abc import Generator
from contextlib import ExitStack, closing

from ..runtime.budget import spend
from .double_description import by_insertion
from .restarts import by_flags, by_sifting
from .systems import TAKE_OVER, Attempt, ExtremeRays, System
from .wrapping import by_wrapping

RIVALS = (by_wrapping, by_sifting, by_flags)

HEAD_START = 30_000_000  # steps
SHARE = 1 / 16  # of the work that the leader is feared to need
ADVANCE = 8  # times the work that it has done, at most
DOUBT = 4  # by which a forecast may well be too high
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
        rivals, done, paid = list(map(_Rival, attempts)), 0, 0.0
        rays_forecast, work_forecast = _Forecast(system), _Forecast(system)
        while True:
            try:
                step = next(leader)
            except StopIteration as end:
                return end.value
            yield step.work
            done += step.work
            n_rays = rays_forecast.final(step.row, step.n_rays)
            work = work_forecast.final(step.row, done)
            if done <= HEAD_START or not rivals:
                continue
            share = min(SHARE * max(n_rays / MANY_RAYS, 1), 1)
            due = max(min(share * max(done, work / DOUBT), ADVANCE * (done - HEAD_START)), paid)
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


class _Forecast:
    """Watches a quantity of the leader, against the number of its rows past the basis."""

    def __init__(self, system: System) -> None:
        self._dim, self._n_rows = system.dim, len(system.rows) - system.dim
        self._marks: list[tuple[int, int]] = []  # each at least twice as large as the one before

    def final(self, row: int, value: int) -> float:
        """Note the value at this row. Return the last one, if it grows like a power of the rows.

        The exponent is the least since one of the last marks, so that a spurt is not feared. The
        growth is rounded to a power of two, which no library's logarithm should change.
        """
        rows, marks = row + 1 - self._dim, self._marks
        exponents = [
            math.log(max(value / earlier, 1)) / math.log(rows / start)
            for start, earlier in marks[-4:]
            if start < rows  # else it has started again, in another arithmetic
        ]
        if rows and value >= 2 * (marks[-1][1] if marks else 1):
            marks.append((rows, value))
        doublings = min(exponents) * math.log2(self._n_rows / rows) if exponents else 0
        return value * 2.0 ** round(min(doublings, 64))
