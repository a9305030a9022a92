"""Recognizes pyramids and their kin from the vertices on each facet of a polytope.

Each test is about linear in the incidences. The transposed incidences ask the dual question.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ..linear.incidence import Incidence
from ..runtime import memory
from .face_lattice import FaceLattice
from .shortcuts import is_simplicial


def apexes(facets: Incidence) -> NDArray[np.int64]:
    """The vertices that lie on all facets but one."""
    return np.flatnonzero(facets.degrees() == len(facets) - 1)


def opposite_apexes(facets: Incidence, dim: int) -> tuple[int, int] | None:
    """The first apexes of a bipyramid, in the order of the search for faces.

    Each facet holds one of the two, and without them the facets are equal in pairs.
    """
    halves = set(np.flatnonzero(2 * facets.degrees() == len(facets)).tolist())
    if dim < 1 or len(halves) < 2:
        return None
    lattice, stars = FaceLattice(facets, dim + 1), facets.transposed()
    vertices = (v for part in lattice.of_rank(1, lattice.has_more_facets()) for [v] in part[0])
    by_star = {stars[v].tobytes(): v for v in vertices if v in halves}
    everything = np.arange(len(facets), dtype=np.int32)
    for first in memory.watched(by_star.values()):
        second = by_star.get(np.delete(everything, stars[first]).tobytes())
        if second is not None:
            base = facets.restricted(np.delete(np.arange(facets.universe), [first, second]))
            if 2 * len(set(map(tuple, base))) == len(facets):
                return first, second
    return None


def is_lawrence(facets: Incidence) -> bool:
    """Whether the Gale transform is centrally symmetric.

    A facet misses just one vertex if that is at its origin, and two if they are opposite. All
    vertices on one side of a line through the origin are opposite to all on the other, so any
    greedy choice of pairs shows whether the sides are equally large.
    """
    unmatched = set(everything := range(facets.universe))
    for members in facets.take(np.flatnonzero(facets.sizes() >= facets.universe - 2)):
        if (missed := set(everything).difference(members)) <= unmatched:
            unmatched -= missed
    return not unmatched or facets.universe <= 2


def simpliciality(facets: Incidence, dim: int) -> int:
    """The largest dimension in which all faces are simplices."""
    if facets.universe == dim + 1:
        return dim
    if is_simplicial(facets, dim):
        return dim - 1
    lattice, others = FaceLattice(facets, dim + 1), facets.sizes() > dim
    for rank in range(dim - 1, 2, -1):
        if all((part.sizes() == rank).all() for part in lattice.only_in(others, rank)):
            return rank - 1
    return 1


def common_members(sets: Incidence, chosen: Iterable[int]) -> list[int]:
    """The intersection of the chosen sets; the universe if there are none."""
    taken = sets.take(sorted(set(chosen)))
    return np.flatnonzero(taken.degrees() == len(taken)).tolist()
