"""Stanley decompositions: the lattice points of a cone, as disjoint translates of free monoids.

Each half-open simplex of a triangulation gives one for each point of its parallelepiped.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..cones.cone import Cone
from ..cones.standard_form import StandardForm, rays_of, standard_form
from ..numbers import integers
from ..numbers.integers import Integers
from ..runtime import memory
from ..runtime.budget import spend
from ..triangulations.inverses import interior_point, inverted
from ..triangulations.streams import pulled


class Component(NamedTuple):
    """The monoid of these primitive rays, moved by each ``offset @ rays / determinant``."""

    simplex: list[int]
    determinant: int
    offsets: Integers


def stanley_decomposition(cone: Cone) -> Iterator[Component]:
    """Modulo the lines, with one component for each simplex."""
    for simplex, size, batches in _streamed(standard_form(cone)):
        memory.require(16 * size * len(simplex), "the points of a parallelepiped")
        yield Component(simplex, size, np.concatenate(list(batches)))


def translates(form: StandardForm) -> Iterator[tuple[list[int], Integers]]:
    """Simplices, each with a batch of its offsets as points of the original cone."""
    rays = form.lifted(rays_of(form.cone))
    for simplex, size, batches in _streamed(form):
        for offsets in batches:
            yield simplex, integers.matmul(offsets, rays[simplex]) // integers.array([size])


def _streamed(form: StandardForm) -> Iterator[tuple[list[int], int, Iterator[Integers]]]:
    rays = rays_of(form.cone)
    if not len(rays):
        yield [], 1, iter([np.zeros((1, 0), dtype=np.int64)])
        return
    inside = interior_point(rays, form.cone.incidence)
    for batch in pulled(form.cone.incidence, rays.shape[1]):
        inverses = inverted(rays, np.sort(batch), inside)
        for s, size in enumerate(inverses.determinants.tolist()):
            spend(30_000 + 30 * min(size, 1 << 64) * rays.shape[1])
            yield inverses.simplices[s].tolist(), size, inverses.parallelepiped(s)
