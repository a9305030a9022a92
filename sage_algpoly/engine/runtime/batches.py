"""Works through large arrays in batches of rows, since Python notices no interrupt inside NumPy.

Each batch's result is copied to its place at once, so the whole is never held twice.
"""

from collections.abc import Callable, Iterable, Iterator
from heapq import merge
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import memory
from .workers import watched_spans

BATCH = 1 << 16  # Python's integers in one call of a library that cannot be interrupted
WORD_BATCH = 1 << 20  # the same for machine words
SORTED_AT_ONCE = 1 << 15


def batches(a: NDArray[Any]) -> Iterable[slice]:
    """Spans that cover the rows of the array, at least one, for one loop that watches memory."""
    size = BATCH if a.dtype.hasobject else WORD_BATCH
    return watched_spans(len(a), size * len(a) // a.size) if a.size > size else [slice(None)]


def by_rows(function: Callable[[NDArray[Any]], NDArray[Any]], a: NDArray[Any]) -> NDArray[Any]:
    """``function(a)``, for a function that makes each row of its result from one row of ``a``."""
    if a.size <= BATCH:
        return function(a)
    return joined((function(a[span]) for span in batches(a)), len(a))


def taken(a: NDArray[Any], rows: list[int] | NDArray[Any]) -> NDArray[Any]:
    """``a[rows]``, for a list of indices or a mask."""
    index = np.asarray(rows)
    if index.dtype == bool:
        index = np.flatnonzero(index)
    if len(index) * a[:1].size <= BATCH:
        return a[rows]
    return joined(
        (a[index[span]] for span in watched_spans(len(index), BATCH // a[:1].size)), len(index)
    )


def in_order(items: Iterable[Any]) -> Iterator[Any]:
    """The items, ascending. Short runs are sorted and then merged."""
    waiting, runs = iter(items), []
    while run := sorted(islice(waiting, SORTED_AT_ONCE)):
        memory.watch()
        runs.append(run)
    yield from merge(*runs)


def joined(parts: Iterable[NDArray[Any]], count: int) -> NDArray[Any]:
    """The ``count`` rows of one or more parts. If any part holds objects, the result does.

    It may be the first part itself.
    """
    result, done = None, 0
    for part in parts:
        if result is None:
            if len(part) == count:
                return part
            result = np.empty((0 if part.dtype.hasobject else count, *part.shape[1:]), part.dtype)
        if part.shape[1:] != result.shape[1:]:
            raise ValueError(f"rows of the shapes {result.shape[1:]} and {part.shape[1:]} differ")
        if part.dtype.hasobject and not result.dtype.hasobject:
            result = by_rows(lambda rows: rows.astype(object), result[:done])
        if result.dtype.hasobject:  # NumPy fills such an array when it allocates it
            result.resize((done + len(part), *part.shape[1:]), refcheck=False)
        result[done : done + len(part)] = part
        done += len(part)
    if result is None or done != count:
        raise ValueError(f"the parts have {done} rows, not {count}")
    return result
