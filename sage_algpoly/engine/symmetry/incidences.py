"""The automorphisms of an incidence relation: pairs of permutations, of points and of sets.

The graph of the relation itself has the right group, but it is large. So a graph on the smaller
side is tried first, say the points, in which an edge tells what small sets hold both its ends.
It is invariant. The action on it is faithful if no two sets are equal. A generator is verified by
finding the image of every set among the sets.
"""

from collections.abc import Iterator
from itertools import count

import numpy as np
from numpy.typing import NDArray

from ..linear.incidence import Incidence
from ..runtime.workers import watched_spans
from .colours import Colours, Hashes, classes, hashed, is_discrete, n_classes, set_sums
from .graphs import Graph, Permutation, Permutations, Search, exchange, permutations

ROUNDS = 32  # of colour refinement, at most; the search does the rest
SET_SIZES = (8, 64)  # sets up to these sizes give the edges; larger ones would give too many
MOST_COMPONENTS = 8
BATCH = 1 << 19  # pairs


def automorphisms(
    incidence: Incidence, colours: Colours, set_colours: Colours, search: Search
) -> tuple[Permutations, Permutations]:
    """Generators of the group that keeps all colours, on the points and on the sets."""
    if incidence.universe > len(incidence):
        on_sets, on_points = automorphisms(incidence.transposed(), set_colours, colours, search)
        return on_points, on_sets
    size = incidence.universe
    colours, set_colours = _refined(incidence, classes(colours), classes(set_colours))
    if found := _from_points(incidence, colours, set_colours, search):
        return found
    edges = np.stack([incidence.members, incidence.owners() + size], axis=1).astype(np.int64)
    both = search(Graph(np.concatenate([colours, set_colours + n_classes(colours)]), edges))
    return both[:, :size], both[:, size:] - size


def isomorphism(
    first: Incidence, second: Incidence, colours: Colours, search: Search
) -> Permutation | None:
    """A map of the points that takes the first sets to the second. Both have these colours.

    In their disjoint union, two more sets, each with all points of one, hold the two together.
    """
    size = first.universe
    if (size, sorted(first.sizes())) != (second.universe, sorted(second.sizes())):
        return None
    union = side_by_side(first, second).joined_by(range(size)).joined_by(range(size, 2 * size))
    is_added = (np.arange(len(union)) >= 2 * len(first)).astype(np.int64)
    return exchange(automorphisms(union, np.tile(colours, 2), is_added, search)[0])


def on_sets(incidence: Incidence, generators: Permutations) -> Permutations:
    """How permutations of the points, which must map sets to sets, permute the sets."""
    alike = np.zeros(len(incidence), dtype=np.int64)
    images = [_induced(incidence, alike, generator) for generator in generators]
    if any(image is None for image in images):
        raise ValueError("a symmetry of the points does not map the sets to sets")
    return permutations(images, len(incidence))


def side_by_side(first: Incidence, second: Incidence) -> Incidence:
    """The disjoint union."""
    return Incidence.from_sizes(
        np.concatenate([first.sizes(), second.sizes()]),
        np.concatenate([first.members, second.members + first.universe]),
        first.universe + second.universe,
    )


def _refined(
    incidence: Incidence, colours: Colours, set_colours: Colours
) -> tuple[Colours, Colours]:
    """Tell sets apart by the colours of their points, and points by those of their sets."""
    transposed = incidence.transposed()
    for _ in range(ROUNDS):
        before = n_classes(colours)
        set_colours = classes(set_colours, set_sums(incidence, hashed(colours)))
        colours = classes(colours, set_sums(transposed, hashed(set_colours)))
        if n_classes(colours) == before:
            break
    return colours, set_colours


def _from_points(
    incidence: Incidence, colours: Colours, set_colours: Colours, search: Search
) -> tuple[Permutations, Permutations] | None:
    """The group, if a graph on the points determines it."""
    size = incidence.universe
    if not is_discrete(classes(set_colours, set_sums(incidence, hashed(np.arange(size))))):
        return None  # two sets may be equal
    if is_discrete(colours):
        return permutations([], size), permutations([], len(incidence))
    sizes = incidence.sizes()
    for largest in sorted({sizes[sizes <= limit].max(initial=0) for limit in SET_SIZES}):
        small = np.flatnonzero(sizes <= largest)
        graph = _graph_on_points(incidence.take(small), colours, set_colours[small])
        if len(graph) > size + len(incidence) or graph.n_components() > MOST_COMPONENTS:
            continue
        generators = search(graph)[:, :size]
        images = [_induced(incidence, set_colours, generator) for generator in generators]
        if all(image is not None for image in images):
            return generators, permutations(images, len(incidence))
    return None


def _graph_on_points(incidence: Incidence, colours: Colours, set_colours: Colours) -> Graph:
    pairs, weights = np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.uint64)
    batches = [(pairs, weights), *(_totals(*batch) for batch in _pairs(incidence, set_colours))]
    pairs, weights = _totals(*map(np.concatenate, zip(*batches, strict=True)))
    edges = np.stack(np.divmod(pairs, incidence.universe), axis=1)
    # Labels need to differ only among edges whose ends have the same colours.
    ends = classes(*np.sort(colours[edges], axis=1).T)
    kinds = classes(ends, weights)
    first = np.full(n_classes(ends), len(kinds))
    np.minimum.at(first, ends, kinds)
    return Graph.labelled(colours, edges, kinds - first[ends] + 1)


def _pairs(
    incidence: Incidence, set_colours: Colours
) -> Iterator[tuple[NDArray[np.int64], Hashes]]:
    """In batches, a code for each pair of points in a set, and a hash of its colour."""
    sizes = incidence.sizes()
    for size in np.unique(sizes[sizes > 1]).tolist():
        chosen = np.flatnonzero(sizes == size)
        low, high = np.triu_indices(size, 1)
        for span in watched_spans(len(chosen), BATCH // len(low)):
            members = incidence.take(chosen[span]).members.reshape(-1, size).astype(np.int64)
            codes = members[:, low] * incidence.universe + members[:, high]
            yield codes.ravel(), np.repeat(hashed(set_colours[chosen[span]]), len(low))


def _totals(keys: NDArray[np.int64], values: Hashes) -> tuple[NDArray[np.int64], Hashes]:
    """The distinct keys, and the sum of the values of each."""
    order = np.argsort(keys)
    starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    return keys[order[starts]], np.add.reduceat(values[order], starts)


def _induced(incidence: Incidence, set_colours: Colours, images: Permutation) -> Permutation | None:
    """The permutation of the sets that goes with one of the points, or None if there is none.

    Hashes propose it. If they differ there is none; if they mislead, others are drawn.
    """
    size = incidence.universe
    moved = incidence.restricted(np.argsort(images))
    for salt in count():
        weights = hashed(np.arange(size) + salt * size)
        old, new = (hashed(set_colours, set_sums(sets, weights)) for sets in (incidence, moved))
        targets, sources = np.argsort(old, kind="stable"), np.argsort(new, kind="stable")
        if (old[targets] != new[sources]).any():
            return None
        result = targets[np.argsort(sources)]
        proposed = incidence.take(result)
        if (
            np.array_equal(set_colours[result], set_colours)
            and np.array_equal(proposed.offsets, moved.offsets)
            and np.array_equal(proposed.members, moved.members)
        ):
            return result
    raise AssertionError("unreachable")
