"""Sorting and matching simplices, against Python's sets and sort."""

import random
from itertools import combinations

import numpy as np
import pytest

from sage_algpoly.engine.faces import shortcuts
from sage_algpoly.engine.linear.incidence import Incidence
from sage_algpoly.engine.triangulations.triangulation import in_lexicographic_order


def stacked_sphere(seed):
    """The facets of a simplex on which further simplices have been stacked, and its dimension."""
    rng, dim = random.Random(seed), 2 + seed % 5
    facets = list(combinations(range(dim + 1), dim))
    for apex in range(dim + 1, dim + 30):
        covered = facets.pop(rng.randrange(len(facets)))
        facets += [(*ridge, apex) for ridge in combinations(covered, dim - 1)]
    rng.shuffle(facets)
    return facets, dim


@pytest.mark.parametrize("seed", range(10))
def test_edges_ridges_and_the_order_of_a_stacked_polytope(seed):
    facets, dim = stacked_sphere(seed)
    incidence = Incidence.from_sets(facets, dim + 30)
    edges = {edge for facet in facets for edge in combinations(facet, 2)}
    assert sorted(map(tuple, shortcuts.edges(incidence, dim).tolist())) == sorted(edges)
    pairs = combinations(range(len(facets)), 2)
    ridges = [[i, j] for i, j in pairs if len({*facets[i], *facets[j]}) == dim + 1]
    assert sorted(shortcuts.edges(incidence.transposed(), dim).tolist()) == ridges
    batches = in_lexicographic_order(np.array(facets, dtype=np.int32), dim + 30)
    assert [tuple(row) for batch in batches for row in batch.tolist()] == sorted(facets)
