"""Chooses facets that need not be done, because the others are connected without them.

Take the polytope ``Q`` of dimension ``m = rank - 1`` that is dual to the cone: its vertices are the
facets, its edges the ridges, and its facets the rays. Let some facet be done, and let ``U`` be the
known ones that are not. A path from a done facet to an unknown one must pass through ``U``. So
there is no unknown facet in each of these cases:

1. ``U`` has fewer than ``m`` facets. By Balinski's theorem, ``Q`` is connected without them.
2. Each ray lies on fewer than ``m - 1`` facets of ``U``. By the same theorem, each facet of ``Q``
   is connected without them. Each ridge of ``Q`` has ``m - 1`` vertices or more, so it keeps one,
   and joins its two facets.
3. Some ray lies on all of ``U``. Each vertex of ``Q`` has a path to the vertices that are farthest
   from that facet of ``Q``, which moves away from it with each step; and those form a face.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .bit_sets import Mask


def spared(
    facets: Mask,
    gains: NDArray[np.float64],
    orbit_size: Callable[[int], int],
    leaders: NDArray[np.int64],
    rank: int,
) -> Mask:
    """Which of these orbits, each given by one facet, may be ``U``. It seeks a large total gain.

    ``leaders`` has for each ray the first of its orbit.
    """
    order = np.argsort(leaders, kind="stable")
    starts = np.flatnonzero(np.diff(leaders[order], prepend=-1))
    lengths = np.diff(starts, append=len(leaders))
    shares = np.add.reduceat(facets[:, order], starts, axis=1, dtype=np.int32)  # of each orbit
    around = shares == lengths
    through_a_ray = around[:, np.argmax(gains @ around)]

    few = np.zeros(len(facets), dtype=bool)
    count, degrees = 0, np.zeros(len(lengths), dtype=np.int64)
    for k in np.argsort(-gains, kind="stable")[: 2 * rank].tolist():
        if (size := orbit_size(k)) < rank * len(leaders):  # else neither 1 nor 2 can hold
            more = degrees + size * shares[k].astype(np.int64) // lengths
            if count + size < rank - 1 or more.max() < rank - 2:
                few[k], count, degrees = True, count + size, more
    return few if gains @ few > gains @ through_a_ray else through_a_ray
