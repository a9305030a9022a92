"""Slow and obvious symmetries, by trying all permutations. No Sage."""

from itertools import permutations

import numpy as np


def closure(generators):
    """All elements of the group that the rows of an array generate, as tuples."""
    found = {tuple(range(generators.shape[1]))}
    waiting = list(found)
    while waiting:
        for product in map(tuple, generators[:, list(waiting.pop())].tolist()):
            if product not in found:
                found.add(product)
                waiting.append(product)
    return found


def all_that(size, holds):
    return {images for images in permutations(range(size)) if holds(images)}


def backtrack(graph):
    """A graph search: for each node and each image, one automorphism that fixes those before."""
    size = len(graph)
    joined = np.zeros((size, size), dtype=bool)
    joined[tuple(graph.edges.T)] = joined[tuple(graph.edges.T[::-1])] = True

    def assign(possible, node, image):
        narrowed = possible & (joined[:, [node]] == joined[[image]])
        narrowed[node], narrowed[:, image] = False, False
        narrowed[node, image] = True
        return narrowed

    def complete(possible, free):
        if not free:
            return possible.argmax(axis=1)
        node = min(free, key=lambda other: possible[other].sum())
        for image in np.flatnonzero(possible[node]):
            if (found := complete(assign(possible, node, image), free - {node})) is not None:
                return found
        return None

    kinds = graph.colours * size + joined.sum(axis=1)
    possible, generators = kinds[:, None] == kinds, []
    for node in range(size):
        later = set(range(node + 1, size))
        for image in later & set(np.flatnonzero(possible[node])):
            if (found := complete(assign(possible, node, image), later)) is not None:
                generators.append(found)
        possible = assign(possible, node, node)
    return np.array(generators, dtype=np.int64).reshape(len(generators), size)
