"""Makes Sage's integer vectors by the million.

The cheapest way to a new vector is the sum of two others: it converts no entry. Neighbours in a
sorted list of lattice points have few distinct differences, so only those are converted. A
vector that is mostly zero is cheaper still as a copy of the zero vector, with a few entries set.
"""

from collections import deque
from itertools import accumulate, repeat
from operator import setitem
from typing import Any

import numpy as np
from sage.modules.free_module import FreeModule
from sage.rings.integer_ring import ZZ

from ...engine.kernels.lists import emptied_into_tuple
from ...engine.linear.distinct import distinct_rows
from ...engine.numbers import integers
from ...engine.numbers.integers import Integers
from ...engine.points.boxes import Box
from ...engine.runtime.progress import Progress
from ...engine.runtime.workers import watched_spans
from .collector import long_list


def bytes_per_vector(box: Box) -> int:
    """The memory for a point of this box: the object, its array and a block for each entry."""
    entries = box.frame.shape[1] - 1
    return 128 + entries * (48 + box.point_bits() // 64 * 8)


def immutable_vectors(rows: Integers) -> list[Any]:
    """The rows as immutable vectors over ``ZZ``."""
    module = FreeModule(ZZ, rows.shape[1])
    return _frozen([module.element_class(module, row) for row in rows.tolist()])


def box_vectors(box: Box, coordinates: Integers) -> tuple[Any, ...]:
    """The points that these coordinates stand for, as immutable vectors over ``ZZ``."""
    batches = watched_spans(len(coordinates), (1 << 18) // box.frame.shape[1])
    with long_list() as vectors, Progress("vectors", len(coordinates)) as progress:
        for span in batches:
            vectors += _if_sparse(box, coordinates[span]) or _by_steps(box, coordinates[span])
            progress.advance(span.stop - span.start)
        return emptied_into_tuple(vectors)


def _if_sparse(box: Box, coordinates: Integers) -> list[Any]:
    """The vectors if a sample of them is mostly zero, and else none."""
    sample = box.points(coordinates[:: len(coordinates) // 16 + 1])
    if 4 * np.count_nonzero(sample) >= sample.size:
        return []
    points = box.points(coordinates)
    owners, places = np.divmod(np.flatnonzero(points != 0), points.shape[1])
    values, kinds = np.unique(points[owners, places], return_inverse=True)
    zero = FreeModule(ZZ, points.shape[1]).zero()
    vectors = list(map(type(zero).__copy__, repeat(zero, len(points))))
    entries = map(list(map(ZZ, values.tolist())).__getitem__, kinds.tolist())
    deque(map(setitem, map(vectors.__getitem__, owners.tolist()), places.tolist(), entries), 0)
    return _frozen(vectors)


def _by_steps(box: Box, coordinates: Integers) -> list[Any]:
    (first,) = immutable_vectors(box.points(coordinates[:1]))
    if len(coordinates) == 1:
        return [first]
    steps, kinds = _distinct_steps(coordinates)
    table = immutable_vectors(integers.matmul(steps, box.frame[1:, 1:]))
    return _frozen(list(accumulate(map(table.__getitem__, kinds.tolist()), initial=first)))


def _distinct_steps(points: Integers) -> tuple[Integers, Integers]:
    """The distinct differences of consecutive rows, and the position of each among them."""
    steps = np.diff(points, axis=0)
    changes = np.flatnonzero(np.append(True, (steps[1:] != steps[:-1]).any(axis=1)))
    firsts, kinds = distinct_rows(steps[changes])
    return steps[changes[firsts]], np.repeat(kinds, np.diff(changes, append=len(steps)))


def _frozen(vectors: list[Any]) -> list[Any]:
    if vectors:
        deque(map(type(vectors[0]).set_immutable, vectors), maxlen=0)
    return vectors
