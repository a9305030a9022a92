"""Tells which rows define facets, from the incidences alone.

The *companions* of a row are the rows that vanish on all its rays. A row that does not vanish on
the whole cone defines a facet unless some other such companion has more rays than it has.
"""

from collections.abc import Iterator
from functools import reduce
from operator import and_
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..kernels import sets
from ..linear.incidence import Incidence

Indices: TypeAlias = NDArray[np.int64]
Doubts: TypeAlias = Iterator[tuple[int, NDArray[np.integer]]]

#: From so many rows on a ray, and such a share of all, lists of companions would fill the memory.
MANY_ROWS, DENSITY = 512, 1 / 256


def first_of_each_facet(rays: Incidence, degrees: Indices, names: Indices) -> Indices:
    """The least name of a row for each facet, ascending. There must be two rays or more."""
    is_proper = (degrees > 0) & (degrees < len(rays))
    least = int(np.count_nonzero(degrees == len(rays))) + 1
    is_dense = len(rays.members) > len(rays) * max(MANY_ROWS, DENSITY * rays.universe)
    kept = is_proper.copy()
    for row, companions in (_in_bits if is_dense else _in_lists)(rays, least):
        others = companions[is_proper[companions]]
        same_face = (degrees[others] == degrees[row]).all()
        kept[row] &= same_face and names[others].min(initial=names[row]) == names[row]
    return np.sort(names[kept])


def _in_lists(rays: Incidence, least: int) -> Doubts:
    """The rows that have more companions than this, with those."""
    starts, sizes, members = sets.companions(rays.offsets, rays.members, rays.universe, least)
    for row in (sizes > least).nonzero()[0].tolist():
        yield row, members[starts[row] : starts[row] + sizes[row]]


def _in_bits(rays: Incidence, least: int) -> Doubts:
    masks = []
    for k in range(len(rays)):
        is_on = np.zeros(rays.universe, dtype=bool)
        is_on[rays[k]] = True
        masks.append(int.from_bytes(np.packbits(is_on, bitorder="little").tobytes(), "little"))
    for row, on_row in enumerate(rays.transposed()):
        common = reduce(and_, map(masks.__getitem__, on_row)) if on_row else 0
        if common.bit_count() > least:
            octets = np.frombuffer(common.to_bytes(rays.universe // 8 + 1, "little"), np.uint8)
            yield row, np.flatnonzero(np.unpackbits(octets, bitorder="little"))
