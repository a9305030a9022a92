"""The symmetries of a configuration of vectors, from a graph on few of its points.

The nodes are whole colour classes of ``ReducedPoints``, and two are joined if their product is one
of a few rare values. Any choice of classes and of values gives an invariant graph. The nodes span,
even modulo the prime, so a symmetry that fixes them all is the identity.

A generator of the graph's group is verified in three steps, each with its remedy:

1. It must come from a matrix of residues that keeps the products. Else more values become edges.
2. That matrix must permute all points. Else the class of a point that it loses joins the nodes.
3. The permutation of the vectors must be a symmetry, exactly. Else the prime was unlucky.

That symmetry acts on residues as the matrix does, since the vectors span. Points of one colour
have distinct residues, so on the nodes it is the very generator that we started from.

The remedies lead to the complete graph on all points. For all but finitely many primes, its
labels are equal only where the products are, and then every generator passes.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ..kernels.rays import UnluckyPrime
from ..linear.distinct import distinct_vectors
from ..linear.matrix import Matrix
from ..numbers.primes import PrimeIdeal
from .colours import Colours, classes, is_discrete, n_classes
from .configurations import Configuration
from .graphs import Graph, Permutation, Permutations, Search, exchange, permutations
from .incidences import side_by_side
from .reduced_points import Indices, ReducedPoints, Residues, ideals

FEW_NODES = 128  # with more, the facets are worth a look
FIRST_LABELS = 3  # fill two layers of the graph


def automorphisms(configuration: Configuration, search: Search) -> Permutations:
    """Generators of the group of all symmetries."""
    if is_discrete(classes(configuration.colours)):
        return permutations([], len(configuration.rows))
    for ideal in ideals(configuration.rows.field):
        with suppress(UnluckyPrime):
            return _from_residues(configuration, _reduced_points(configuration, ideal), search)
    raise AssertionError("unreachable")


def isomorphism(first: Configuration, second: Configuration, search: Search) -> Permutation | None:
    """A map of the first vectors onto the second, which are as many, and have one part each.

    There is one if and only if their direct sum has a symmetry that exchanges the parts.
    """

    def padded(rows: Matrix, before: int, after: int) -> Matrix:
        height, width, degree = rows.numerators.shape
        numerators = np.zeros((height, before + width + after, degree), rows.numerators.dtype)
        numerators[:, before : before + width] = rows.numerators
        return Matrix(rows.field, numerators, rows.denominators)

    a, b, left, right = first.rows, second.rows, first.facets, second.facets
    direct_sum = Configuration(
        Matrix.stack(padded(a, 0, b.n_columns), padded(b, a.n_columns, 0)),
        np.concatenate([first.colours, second.colours]),
        np.repeat([0, 1], len(a)),
        first.euclidean,
        (lambda: side_by_side(left(), right())) if left and right else None,
    )
    return exchange(automorphisms(direct_sum, search))


def invariant(configuration: Configuration) -> bytes:
    """Isomorphic configurations have the same, unless a prime is unlucky; others hardly ever."""
    with suppress(UnluckyPrime):
        return ReducedPoints(configuration, next(ideals(configuration.rows.field))).invariant
    return b""


def without_repeats(configuration: Configuration) -> tuple[Configuration, Colours]:
    """Merge equal rows of one colour, and colour them by their number too.

    Also return the new position of each row.
    """
    rows = configuration.rows
    positions = distinct_vectors(rows, configuration.colours).labels
    _, kept, counts = np.unique(positions, return_index=True, return_counts=True)
    if len(kept) == len(rows):
        return configuration, positions
    colours, parts = classes(configuration.colours[kept], counts), configuration.parts[kept]
    return replace(
        configuration, rows=rows[kept], colours=colours, parts=parts, facets=None
    ), positions


def on_repeats(generators: Permutations, positions: Colours) -> Permutations:
    """Permute the rows that ``without_repeats`` merged: the k-th copy goes to the k-th copy."""
    targets = np.argsort(positions, kind="stable")
    sources = np.argsort(generators[:, positions], axis=1, kind="stable")
    return targets[np.argsort(sources, axis=1)]


def _reduced_points(configuration: Configuration, ideal: PrimeIdeal) -> ReducedPoints:
    """The vectors modulo a prime; and the facets too, if that is cheaper than all pairs."""
    reduced = ReducedPoints(configuration, ideal)
    nodes = len(reduced.spanning_classes([]))
    if nodes > FEW_NODES and configuration.facets is not None:
        facets = configuration.facets()
        if len(facets.members) < nodes**2:
            return ReducedPoints(configuration, ideal, facets)
    return reduced


def _from_residues(
    configuration: Configuration, reduced: ReducedPoints, search: Search
) -> Permutations:
    size = len(configuration.rows)
    required: list[int] = []
    while True:
        nodes = reduced.spanning_classes(required)
        if reduced.refine(nodes):
            continue
        images = permutations(
            [reduced.images(matrix) for matrix in _matrices(reduced, nodes, search)],
            len(reduced.points),
        )
        lost = np.flatnonzero((images < 0).any(axis=0))
        if not len(lost):
            break
        required.append(lost[np.bincount(reduced.colours)[reduced.colours[lost]].argmin()])
        if required[-1] in nodes:  # its image is there, behind a collision of hashes
            raise UnluckyPrime
    if not all(map(configuration.is_symmetry, images[:, :size])):
        raise UnluckyPrime
    return images[:, :size]


def _matrices(reduced: ReducedPoints, nodes: Indices, search: Search) -> list[Residues]:
    """Generators of the group of the matrices that permute the nodes and keep their products."""
    colours = classes(reduced.colours[nodes])
    if is_discrete(colours):
        return []
    keys, ranks = _ranked_products(reduced, nodes, colours)
    labels = FIRST_LABELS
    while True:
        is_complete = labels >= ranks.max(initial=0)
        graph = _graph(reduced, nodes, colours, keys[ranks <= labels], ranks[ranks <= labels])
        if is_complete or graph.n_components() <= reduced.rank + n_classes(colours):
            generators = search(graph)[:, : len(nodes)]
            if (matrices := reduced.linear_maps(nodes, generators)) is not None:
                return matrices
        if is_complete:
            raise UnluckyPrime
        labels = 2 * labels + 1


def _keys(
    reduced: ReducedPoints, colours: Colours, rows: slice | Indices, products: Residues
) -> Colours:
    """One integer for each pair of nodes, made of their two colours and their product."""
    first, second = colours[rows, None], colours[None, :]
    ends = np.minimum(first, second) * n_classes(colours) + np.maximum(first, second)
    return ends * reduced.prime + products.astype(np.int64)


def _ranked_products(
    reduced: ReducedPoints, nodes: Indices, colours: Colours
) -> tuple[NDArray[np.int64], Colours]:
    """The keys of pairs, ascending, and their ranks from 1, rare ones first, for each two colours.

    One node of each colour shows them all. The most common key needs no edge, and is left out.
    """
    samples = np.unique(colours, return_index=True)[1]
    table = _keys(reduced, colours, samples, reduced.products(nodes[samples], nodes))
    wanted = (colours[samples, None] <= colours) & (samples[:, None] != np.arange(len(nodes)))
    keys, counts = np.unique(table[wanted], return_counts=True)
    ends = keys // reduced.prime
    starts, stops = np.searchsorted(ends, ends), np.searchsorted(ends, ends, side="right")
    ranks = np.argsort(np.lexsort((counts, ends))) - starts + 1
    rare = ranks < stops - starts
    return keys[rare], ranks[rare]


def _graph(
    reduced: ReducedPoints,
    nodes: Indices,
    colours: Colours,
    keys: NDArray[np.int64],
    ranks: Colours,
) -> Graph:
    """The graph whose edges are the pairs with these keys, labelled by their ranks."""
    edges, labels = [], []
    for rows, products in reduced.all_products(nodes):
        table = _keys(reduced, colours, rows, products)
        later = np.arange(len(nodes))[rows, None] < np.arange(len(nodes))
        first, second = np.nonzero(later & np.isin(table, keys))
        edges.append(np.stack([first + rows.start, second], axis=1))
        labels.append(ranks[np.searchsorted(keys, table[first, second])])
    return Graph.labelled(colours, np.concatenate(edges), np.concatenate(labels))
