"""What the incidences of a polytope say about its faces without a walk through all of them."""

import numpy as np
from numpy.typing import NDArray

from ..kernels import face_search, simplices
from ..linear.incidence import Incidence

Pairs = NDArray[np.int32]  # of shape (n, 2), each row ascending


def is_simplicial(facets: Incidence, dim: int) -> bool:
    return bool((facets.sizes() == dim).all())


def is_simple(facets: Incidence, dim: int) -> bool:
    return bool((facets.degrees() == dim).all())


def forced_f_vector(facets: Incidence, dim: int) -> list[int] | None:
    """The f-vector of a polytope, if the numbers of its vertices and facets determine it.

    Euler's relation suffices up to dimension 3. In dimension 4, a simplicial polytope has twice as
    many ridges as facets, and a simple one twice as many edges as vertices.
    """
    n, m = facets.universe, len(facets)
    if dim <= 3:
        return {-1: [1], 0: [1, 1], 1: [1, n, 1], 2: [1, n, m, 1], 3: [1, n, n + m - 2, m, 1]}[dim]
    if dim == 4 and is_simplicial(facets, dim):
        return [1, n, n + m, 2 * m, m, 1]
    if dim == 4 and is_simple(facets, dim):
        return [1, n, 2 * n, n + m, m, 1]
    return None


def edges(facets: Incidence, dim: int) -> Pairs | None:
    """The edges of a simple or simplicial polytope of dimension 2 or more; None for any other.

    Given the transposed incidences, these are the ridges, as pairs of facets.
    """
    if dim < 2:
        return None
    if is_simplicial(facets, dim):
        stars = facets.transposed()
        return simplices.edges(facets.members.reshape(-1, dim), stars.offsets, stars.members)
    if is_simple(facets, dim):
        return simplices.neighbours(facets.transposed().members.reshape(-1, dim))
    return None


def edges_by_stars(facets: Incidence, dim: int) -> Pairs:
    """The edges of any polytope of dimension 2 or more, in the order of a search from the vertices.

    A few large facets at each vertex, and a few vertices on many facets, cost nothing extra.
    """
    pairs = face_search.edges(facets, facets.transposed(), dim)
    swapped = np.ascontiguousarray(pairs[:, ::-1])
    return pairs[simplices.lexicographic_order(swapped, facets.universe)[::-1]]
