"""The distinct values in the columns of a matrix, and the lexicographic order of its rows."""

import math
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from ..numbers import integers
from .distinct import distinct_rows
from .matrix import Matrix

Indices = NDArray[np.int64]

ACCURACY = 60  # bits of an approximation, relative to the number
_HUGE = 2.0**1000


def distinct(entries: Matrix) -> tuple[Matrix, Indices]:
    """The distinct entries of a column, and which of them each row has.

    Equal fractions count as distinct unless they are in lowest terms.
    """
    table = np.column_stack([integers.array(entries.flat()), entries.denominators])
    firsts, labels = distinct_rows(table)
    return entries[firsts], labels


def _refined(ranks: Indices, keys: Indices) -> Indices:
    """The ranks of the pairs ``(ranks[i], keys[i])``, without gaps."""
    inner = np.unique(keys, return_inverse=True)[1]
    if not ranks.any():
        return inner
    return np.unique(ranks * len(ranks) + inner, return_inverse=True)[1]


def approximations(column: Matrix) -> tuple[list[int], list[int]]:
    """Numerators and denominators of fractions within ``2**-ACCURACY`` times the entries."""
    numerators, precision = column.field.approximate(column.numerators[:, 0], ACCURACY)
    return numerators.tolist(), [q << precision for q in column.denominators.tolist()]


def _clamped(numerator: int, denominator: int) -> float:
    try:
        return max(-_HUGE, min(numerator / denominator, _HUGE))
    except OverflowError:
        return _HUGE if numerator > 0 else -_HUGE


def _ranks(column: Matrix) -> Indices:
    """The place of each of these distinct numbers in their ascending order."""
    floats = np.array(list(map(_clamped, *approximations(column))))
    order = np.argsort(floats)
    # A float is off by less than 2**-52 times itself, or by an underflow, or it is clamped.
    # So floats that are further apart are in the right order, and the others are compared exactly.
    ascending = floats[order]
    close = np.diff(ascending) <= np.abs(ascending[1:]) * 2.0**-48 + math.ulp(0) * 4
    gaps = np.flatnonzero(close)
    for _, run in groupby(enumerate(gaps.tolist()), key=lambda pair: pair[1] - pair[0]):
        places = [gap for _, gap in run]
        span = slice(places[0], places[-1] + 2)
        numbers = [row[0] for row in column[order[span]].rows()]
        order[span] = order[span][sorted(range(len(numbers)), key=numbers.__getitem__)]
    return np.argsort(order)


def ranks(matrix: Matrix) -> Indices:
    """The rank of each row in the lexicographic order. Equal rows share theirs."""
    result = np.zeros(len(matrix), dtype=np.int64)
    for column in range(matrix.n_columns):
        tied = np.flatnonzero(np.bincount(result)[result] > 1)
        if not len(tied):
            break
        entries, index = distinct(matrix.columns([column])[tied].reduced())
        keys = np.zeros_like(result)
        keys[tied] = _ranks(entries)[index]
        result = _refined(result, keys)
    return result


def lexicographic(matrix: Matrix) -> Indices:
    """The permutation that sorts the rows."""
    return np.argsort(ranks(matrix), kind="stable")
