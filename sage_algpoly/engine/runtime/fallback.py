"""Chooses between two methods with one result, if the work of only one can be foreseen."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from .budget import OverBudget, budget, steps_left

Result = TypeVar("Result")


def first_or_else(
    first: Callable[[], Result], second: Callable[[], Result], steps: float, share: float = 0.3
) -> Result:
    """Give the first a share of the steps that the second is expected to take."""
    with suppress(OverBudget), budget(min(share * steps, steps_left())):
        return first()
    return second()
