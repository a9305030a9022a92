"""The distinct values in the columns of a matrix, and the lexicographic order of its rows."""

import math
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from ..engine import integers
from ..engine.matrix import Matrix

Indices = NDArray[np.int64]

ACCURACY = 60  # bits of an approximation, relative to the number
_HUGE = 2.0**1000


def distinct(matrix: Matrix, column: int) -> tuple[Matrix, Indices]:
    """The distinct entries of a column, in lowest terms, and which of them each row has."""
    entries = matrix.columns([column])
    if (entries.denominators != 1).any():
        entries = entries.reduced()
    keys = integers.array(np.column_stack([entries.numerators[:, 0], entries.denominators]))
    keys = keys[:, (keys != keys[:1]).any(axis=0)]
    if keys.dtype == object:
        seen: dict[tuple[int, ...], int] = {}
        codes = np.array([seen.setdefault(key, len(seen)) for key in map(tuple, keys.tolist())])
    else:
        codes = np.zeros(len(keys), dtype=np.int64)
        for layer in keys.T:
            codes = _refined(codes, layer)
    first = np.zeros(codes.max(initial=-1) + 1, dtype=np.int64)
    first[codes] = np.arange(len(codes))
    return entries[first], codes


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
        if result.max(initial=0) >= len(matrix) - 1:
            break
        entries, index = distinct(matrix, column)
        result = _refined(result, _ranks(entries)[index])
    return result


def lexicographic(matrix: Matrix) -> Indices:
    """The permutation that sorts the rows."""
    return np.argsort(ranks(matrix), kind="stable")
