"""Chooses the order in which rows are inserted, and the search that goes with it.

The choice decides the time and the order of the result, but never what the result is.
"""

import numpy as np
from numpy.typing import NDArray

from ..linear.basis import independent_rows
from ..linear.matrix import Matrix

MANY = 200

#: For each rank, a rough estimate of the number of rows from which the walk beats the scan. In
#: higher ranks it is slower, and is taken only where the scan's bitsets would fill the memory.
WALK_FROM = {3: MANY, 4: MANY, 5: 500, 6: 1000}
WALK_ALWAYS_FROM = 20_000


def prefers_walk(rows: Matrix) -> bool:
    """Whether there are so many rows that it pays not to look at every ray for each."""
    if len(rows) < MANY:
        return False
    rank = len(independent_rows(rows))
    return rank >= 3 and len(rows) >= WALK_FROM.get(rank, WALK_ALWAYS_FROM)


def is_long_line(rows: Matrix) -> bool:
    """Whether many rows have rank 2. Sorted, each would cut; shuffled, hardly any does."""
    return len(rows) >= MANY and len(independent_rows(rows)) <= 2


def random_order(count: int) -> NDArray[np.int64]:
    """For the walk, whose expected cost is low in this order. NumPy has frozen this generator."""
    return np.random.RandomState(0).permutation(count)


def lexicographic_order(rows: Matrix) -> NDArray[np.int64]:
    """For the scan: the cones on the way are then sections or faces of the last one, and stay
    about as small. Scaling a column by a positive number does not change this order."""
    values = rows.field.approximate(rows.numerators, 20)[0]
    if (rows.denominators != 1).any():
        denominators = rows.denominators.astype(object)[:, None]
        values = (values.astype(object) << 2 * denominators.max().bit_length()) // denominators
    keys = values.tolist()
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.int64)
