"""Sorts the images of lattice points under an injective linear map, without computing them all."""

import numpy as np
from numpy.typing import NDArray

from . import integers
from .integers import Integers

LONGEST_SORT = 1 << 21  # words that one call sorts


def lexicographic_order(points: Integers, basis: Integers) -> NDArray[np.intp]:
    """The permutation that sorts the distinct rows of ``points @ basis``.

    As many columns as fit into a word are the digits of one key, which is a linear form in the
    point. The next key starts with the rank by this one, and none is needed once no ties are left.
    """
    count = len(points)
    ranks = np.zeros(count, dtype=np.int64)
    if count < 2:
        return ranks
    extents = points.max(axis=0).astype(object) - points.min(axis=0).astype(object)
    columns = list(basis.T.astype(object))
    while True:
        form, span, classes = 0 * extents, 1, int(ranks.max()) + 1
        while columns:
            radix = np.abs(columns[0]) @ extents + 1
            if span > 1 and (classes * span * radix) >> (integers.WORD_BITS - 8):
                break
            form, span = form * radix + columns.pop(0), span * radix
        keys = integers.matmul(points, integers.array(form[:, None]))[:, 0]
        if classes > 1:
            keys = integers.add(keys, integers.multiply(ranks, integers.array([span])))
        if (keys[:-1] < keys[1:]).all():
            return np.arange(count)
        order = _argsort(keys)
        if not columns:
            return order
        keys = keys[order]
        rises = keys[:-1] != keys[1:]
        if rises.all():
            return order
        ranks[order] = np.append(0, np.cumsum(rises))


def _argsort(keys: Integers) -> NDArray[np.intp]:
    """Sort in calls that are short enough for an interrupt to get through."""
    if len(keys) <= (LONGEST_SORT >> 4 if keys.dtype == object else LONGEST_SORT):
        return np.argsort(keys, kind="stable" if keys.dtype == object else None)
    sample = np.sort(keys[:: (len(keys) >> 10) + 1])
    pivot = sample[len(sample) // 2 : len(sample) // 2 + 1]
    low, high = np.flatnonzero(keys < pivot), np.flatnonzero(keys > pivot)
    parts = low[_argsort(keys[low])], np.flatnonzero(keys == pivot), high[_argsort(keys[high])]
    return np.concatenate(parts)
