"""Orbits of faces, each of which is named by its facets in descending order."""

from collections.abc import Collection, Iterator

import numpy as np
from numpy.typing import NDArray

from ..runtime.batches import in_order


def representatives(
    faces: Collection[tuple[int, ...]], permutations: NDArray[np.int64]
) -> Iterator[tuple[int, ...]]:
    """The first face of each orbit, under the group that these permutations of facets generate."""
    images = permutations.tolist()
    seen = set()
    for first in in_order(faces):
        if first in seen:
            continue
        yield first
        seen.add(first)
        waiting = [first]
        while waiting:
            face = waiting.pop()
            for image in images:
                other = tuple(sorted((image[k] for k in face), reverse=True))
                if other not in seen:
                    seen.add(other)
                    waiting.append(other)
