"""Keeps Python's garbage collector away from results of millions of objects.

A collection cannot be interrupted, and takes time in proportion to the objects that it searches.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

MANY_OBJECTS = 100_000  # a search through fewer takes some milliseconds


@contextmanager
def collector_paused() -> Iterator[None]:
    """Collect nothing while a result grows, and then count a large one among the old objects.

    Otherwise it would be searched at once, and again in each generation that it passes.
    """
    enabled = gc.isenabled()
    try:
        gc.disable()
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
