"""Finds which rows of an array of integers, or of a matrix, are equal."""

from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..numbers.integers import Integers
from ..runtime.batches import batches
from .matrix import Matrix

FEW_ROWS = 512  # up to which a dictionary beats sorting


class Classes(NamedTuple):
    """The classes of equal rows, numbered in the order of their first members."""

    firsts: NDArray[np.int64]
    labels: NDArray[np.int64]  # the class of each row


def distinct_rows(rows: Integers) -> Classes:
    if not rows.dtype.hasobject and len(rows) > FEW_ROWS:
        weights = np.random.default_rng(0).integers(1 << 62, size=rows.shape[1]) | 1
        hashes, labels = np.unique(rows.astype(np.int64, copy=False) @ weights, return_inverse=True)
        firsts = np.full(len(hashes), len(rows))
        np.minimum.at(firsts, labels, np.arange(len(rows)))
        if np.array_equal(rows[leaders := firsts[labels]], rows):  # else two hashes have collided
            return _numbered(leaders)
    seen: dict[tuple[int, ...], int] = {}
    lists = chain.from_iterable(rows[span].tolist() for span in batches(rows))
    leading = [seen.setdefault(tuple(row), k) for k, row in enumerate(lists)]
    return _numbered(np.array(leading, dtype=np.int64))


def _numbered(leaders: NDArray[np.int64]) -> Classes:
    """The classes, given for each row the first one that equals it."""
    leads = leaders == np.arange(len(leaders))
    return Classes(leads.nonzero()[0], leads.cumsum()[leaders] - 1)


def distinct_vectors(matrix: Matrix, *colours: NDArray[np.int64]) -> Classes:
    """The classes of rows that are equal, and of equal colours."""
    matrix = matrix.reduced()
    return distinct_rows(np.column_stack([matrix.flat(), matrix.denominators, *colours]))


def distinct_directions(matrix: Matrix) -> Classes:
    """The classes of rows that are positive rational multiples of each other."""
    return distinct_rows(matrix.primitive().flat())
