"""The volume of a rational polytope, by a descent that measures one face of each affine type.

An affine map keeps the ratio of a face's volume to that of a simplex inside it, its *unit*. As in
``descent``, the apexes on a path to the face complete its simplices to those of the polytope, and
multiply all their volumes by one factor. So a pyramid takes one determinant, for its base's unit.
``kernels/congruent_faces.pyx`` finds the types. It needs no group, and also matches faces that no
symmetry of the polytope relates.
"""

from collections import defaultdict
from functools import reduce

import numpy as np
from flint import fmpq

from ..kernels.congruent_faces import Types
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..linear.minors import determinants
from ..numbers import integers
from ..numbers.integers import Integers
from ..runtime.budget import spend
from ..runtime.memory import Allowance
from ..runtime.progress import Progress
from ..runtime.workers import watched_spans
from ..triangulations.triangulation import SIMPLICES_AT_ONCE

LARGEST_MATRIX = 1 << 23
ENTRY_BITS = 31
TRIAL = 1 << 10  # faces, after which most must have been images of others
PYRAMID_STEPS = 3000


class _FewImages(Exception):
    pass


def volume_by_types(vertices: Matrix, supports: Integers, facets: Incidence) -> fmpq | None:
    """``dim!`` times the volume, in full dimension; or ``None`` if this method does not suit."""
    vertices, rank = vertices.reduced(), vertices.n_columns
    rays = vertices.numerators[..., 0]
    if len(rays) * len(supports) > LARGEST_MATRIX:
        return None
    slack, heights = integers.matmul(supports, rays.T), rays[:, 0]
    if max(map(integers.bits, (slack, heights))) > ENTRY_BITS:
        return None
    memory, stored = Allowance(8, "entries of faces", "cut the polytope into smaller ones"), 0

    def report(steps: int, faces: int, images: int, words: int) -> None:
        nonlocal stored
        if faces >= TRIAL and 2 * images < faces:
            raise _FewImages
        spend(steps)
        memory.take(words - stored)
        stored = words
        progress.advance(64)

    slack, short_heights = (np.ascontiguousarray(x, dtype=np.int32) for x in (slack, heights))
    try:
        with Progress("faces") as progress:
            pyramids = Types(facets, slack, short_heights, rank, report).listed()
    except _FewImages:
        return None
    spend(PYRAMID_STEPS * len(pyramids))
    totals: dict[int, fmpq] = defaultdict(fmpq, {-1: fmpq(1)})
    units = {-1: fmpq(1)}
    for span in watched_spans(len(pyramids), SIMPLICES_AT_ONCE):
        simplices = np.ascontiguousarray(pyramids[span, 2:])
        above = np.abs(determinants(vertices, simplices).numerators[:, 0, 0]).tolist()
        below = reduce(integers.multiply, heights[simplices.T]).tolist()
        for (face, base), size in zip(
            pyramids[span, :2].tolist(), map(fmpq, above, below), strict=True
        ):
            totals[face] += size * totals[base] / units[base]
            units.setdefault(face, size)
    return totals[0]
