"""Keeps Python's management of memory from delaying Ctrl-C, for results of millions of objects.

Neither a garbage collection nor the freeing of a list can be interrupted, and both take time in
proportion to the objects.
"""

import gc
import math
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sage.rings.integer import Integer

MANY_OBJECTS = 100_000  # a search through fewer takes some milliseconds
FREEING_SECONDS = 0.05
FREED_AT_ONCE = 1 << 10

_abandoned: list[list[Any]] = []


@contextmanager
def interrupts_settled() -> Iterator[None]:
    """Tell cysignals that Sage has recovered from an interrupt that passes through here.

    Until then, SageMath 9.5 runs the garbage collector for each integer that it frees, and our
    frames can hold millions. The sign that it looks for, when it frees one, is that the exception
    has reached the prompt.
    """
    try:
        yield
    except KeyboardInterrupt as interrupt:
        before = vars(sys).get("last_value")
        try:
            sys.last_value = interrupt
            Integer(1 << 64)
        finally:
            if before is None:
                vars(sys).pop("last_value", None)
            else:
                sys.last_value = before
        raise


@contextmanager
def collector_paused() -> Iterator[None]:
    """Collect nothing while a result grows, and then count a large one among the old objects.

    Otherwise it would be searched at once, and again in each generation that it passes.
    """
    _free_abandoned()
    enabled = gc.isenabled()
    try:
        gc.disable()
        with interrupts_settled():
            yield
    finally:
        if enabled:
            try:
                _age_young_objects()
            finally:
                gc.enable()


def _age_young_objects() -> None:
    """Thawed objects join the oldest generation unsearched. What a user froze must stay so."""
    if gc.get_count()[0] > MANY_OBJECTS and not gc.get_freeze_count():
        try:
            gc.freeze()
        finally:
            gc.unfreeze()


@contextmanager
def long_list() -> Iterator[list[Any]]:
    """A list to fill, while the collector is paused.

    After an interrupt, what cannot be freed at once is left to the next pause.
    """
    with collector_paused():
        items: list[Any] = []
        try:
            with interrupts_settled():
                yield items
        except KeyboardInterrupt:
            _abandoned.append(items)
            _free_abandoned(until=time.monotonic() + FREEING_SECONDS)
            raise


def _free_abandoned(until: float = math.inf) -> None:
    while _abandoned and time.monotonic() < until:
        del _abandoned[-1][-FREED_AT_ONCE:]
        if not _abandoned[-1]:
            _abandoned.pop()
