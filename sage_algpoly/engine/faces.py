"""What the incidences of a polytope say about its faces without a walk through all of them."""

from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from .incidence import Incidence

Pairs = NDArray[np.int64]  # of shape (n, 2), each row ascending, in lexicographic order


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
        return _pairs_within(facets.members.reshape(-1, dim), facets.universe)
    if is_simple(facets, dim):
        return _pairs_across(facets.transposed().members.reshape(-1, dim))
    return None


def _pairs_within(simplices: NDArray[np.int32], universe: int) -> Pairs:
    """The edges of a complex of simplices: any two vertices of one of them."""
    columns = simplices.astype(np.int64).T
    codes = [np.unique(first * universe + second) for first, second in combinations(columns, 2)]
    return np.column_stack(np.divmod(np.unique(np.concatenate(codes)), universe))


def _pairs_across(simplices: NDArray[np.int32]) -> Pairs:
    """The pairs of simplices of a sphere that share a ridge. Each ridge lies in exactly two."""
    count, size = simplices.shape
    ridges = np.concatenate([np.delete(simplices, k, axis=1) for k in range(size)])
    # Equal ridges get equal ranks: their digits, compressed whenever a word would overflow.
    ranks = np.zeros(len(ridges), dtype=np.int64)
    radix = int(simplices.max()) + 1
    for column in ridges.T:
        if (int(ranks.max()) + 1) * radix >> 62:
            ranks = np.unique(ranks, return_inverse=True)[1]
        ranks = ranks * radix + column
    pairs = np.sort(np.argsort(ranks).reshape(-1, 2) % count, axis=1)
    return np.column_stack(np.divmod(np.sort(pairs[:, 0] * count + pairs[:, 1]), count))
