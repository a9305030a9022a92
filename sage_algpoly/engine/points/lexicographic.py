"""Sorts the images of lattice points under an injective linear map, without computing them all."""

import numpy as np
from numpy.typing import NDArray

from ..numbers import integers
from ..numbers.integers import Integers

KEY_BITS = 54  # leaves room for the bounds by which products are kept in words
LONGEST_SORT = 1 << 21  # words that one call sorts


def lexicographic_order(points: Integers, widths: list[int], basis: Integers) -> NDArray[np.intp]:
    """The permutation that sorts ``points @ basis``, for distinct ``0 <= points <= widths``.

    As many columns as fit into a word are the digits of one key, which is a linear form in the
    point. The next key starts with the rank by this one, and none is needed once no ties are left.
    """
    count = len(points)
    ranks = np.zeros(count, dtype=np.int64)
    if count < 2:
        return ranks
    extents = np.array(widths, dtype=object)
    columns = list(basis.T.astype(object))
    while True:
        form, span, classes = 0 * extents, 1, int(ranks.max()) + 1
        while columns:
            radix = integers.long_dot(np.abs(columns[0]), extents) + 1
            if span > 1 and (classes * span * radix) >> KEY_BITS:
                break
            form, span = form * radix + columns.pop(0), span * radix
        if classes == 1 and (order := _by_leading_bits(points, widths, form, span)) is not None:
            return order
        keys = _values(points, form)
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


def _values(points: Integers, form: Integers) -> Integers:
    return integers.matmul(points, integers.array(form[:, None]))[:, 0]


def _by_leading_bits(
    points: Integers, widths: list[int], form: Integers, span: int
) -> NDArray[np.intp] | None:
    """The order by a form whose values pass a word, if its leading bits tell all points apart.

    Cutting the coefficients moves a difference of two values by at most the sum of the widths.
    """
    if (shift := span.bit_length() - KEY_BITS) <= 0:
        return None
    keys = _values(points, form >> shift)
    order = _argsort(keys)
    return order if int(np.diff(keys[order]).min()) > sum(widths) else None


def _argsort(keys: Integers) -> NDArray[np.intp]:
    """Sort in calls that are short enough for an interrupt to get through."""
    if len(keys) <= (LONGEST_SORT >> 4 if keys.dtype == object else LONGEST_SORT):
        return np.argsort(keys, kind="stable" if keys.dtype == object else None)
    sample = np.sort(keys[:: (len(keys) >> 10) + 1])
    pivot = sample[len(sample) // 2 : len(sample) // 2 + 1]
    low, high = np.flatnonzero(keys < pivot), np.flatnonzero(keys > pivot)
    parts = low[_argsort(keys[low])], np.flatnonzero(keys == pivot), high[_argsort(keys[high])]
    return np.concatenate(parts)
