"""A limit on counted work, for goals that nobody has asked for.

Work that may be long calls ``spend`` before each batch, on the thread that started it. A step is
roughly a nanosecond of one core. Steps are worked out from sizes, never read off a clock, so
whether a computation fits a budget depends on its input alone.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_left: ContextVar[float | None] = ContextVar("steps left", default=None)


class OverBudget(Exception):
    """The next batch would cost more than is left."""


@contextmanager
def budget(steps: float) -> Iterator[None]:
    """Within this context, raise ``OverBudget`` rather than spend more than these steps.

    A budget around it is charged at the end, so it changes nothing of what happens inside.
    """
    token = _left.set(steps)
    try:
        yield
    finally:
        spent = steps - (_left.get() or 0)
        _left.reset(token)
        if (outer := _left.get()) is not None:
            _left.set(outer - spent)


def spend(steps: float) -> None:
    """Count work that is about to be done. Outside a budget this does nothing."""
    if (left := _left.get()) is not None:
        if steps > left:
            raise OverBudget
        _left.set(left - steps)


def steps_left() -> float:
    """What may still be spent; infinity outside a budget."""
    left = _left.get()
    return math.inf if left is None else left
