"""Graphs with coloured nodes, which are all that the graph search knows."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .colours import Colours, n_classes

#: Entry ``i`` is the image of ``i``.
Permutation: TypeAlias = NDArray[np.int64]
#: One permutation in each row; as generators, no rows stand for the trivial group.
Permutations: TypeAlias = NDArray[np.int64]


def permutations(rows: Sequence[Any], degree: int) -> Permutations:
    return np.array(rows, dtype=np.int64).reshape(len(rows), degree)


@dataclass(frozen=True, eq=False)
class Graph:
    colours: Colours  # of the nodes: 0, 1, ... without a gap
    edges: NDArray[np.int64]  # a row of two nodes for each edge; no loops, no repeats

    @classmethod
    def labelled(cls, colours: Colours, edges: NDArray[np.int64], labels: Colours) -> Graph:
        """Encode positive labels on the edges, keeping the group and the first nodes.

        There is a copy of the nodes for each binary digit, in colours of its own, with the edges
        whose label has that digit. A path joins the copies of each node, so an automorphism does
        the same in every copy.
        """
        size = len(colours)
        digits = range(int(labels.max(initial=1)).bit_length())
        lower = np.arange(size * digits[-1])
        layers = [edges[(labels >> digit) & 1 == 1] + digit * size for digit in digits]
        return cls(
            np.concatenate([colours + digit * n_classes(colours) for digit in digits]),
            np.concatenate([*layers, np.stack([lower, lower + size], axis=1)]),
        )

    def __len__(self) -> int:
        return len(self.colours)

    def n_components(self) -> int:
        """Many components tend to mean a huge group, which is slow to find and of no use."""
        return len(np.unique(components(len(self), self.edges)))


#: Returns generators of the group of all automorphisms that keep the colours.
Search: TypeAlias = Callable[[Graph], Permutations]


def exchange(generators: Permutations) -> Permutation | None:
    """A map of the first half of the points to the second, in a group that keeps or swaps them.

    If any element swaps them, then a generator does.
    """
    half = generators.shape[1] // 2
    return next((images[:half] - half for images in generators if images[0] >= half), None)


def components(size: int, edges: NDArray[np.int64]) -> NDArray[np.int64]:
    """For each node, the least node that it is connected to."""
    roots = np.arange(size)
    while len(edges := edges[edges[:, 0] != edges[:, 1]]):
        np.minimum.at(roots, edges.max(axis=1), edges.min(axis=1))
        while (roots != roots[roots]).any():
            roots = roots[roots]
        edges = roots[edges]
    return roots


def orbit_leaders(generators: NDArray[np.integer]) -> NDArray[np.int64]:
    """For each point, the least one of its orbit."""
    count, degree = generators.shape
    edges = np.stack([np.tile(np.arange(degree), count), generators.ravel()], axis=1)
    return components(degree, edges)


def orbits(generators: Permutations) -> list[list[int]]:
    """The orbits, each ascending, in the order of their least points."""
    found: dict[int, list[int]] = {}
    for point, leader in enumerate(orbit_leaders(generators).tolist()):
        found.setdefault(leader, []).append(point)
    return list(found.values())
