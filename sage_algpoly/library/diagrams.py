"""Coxeter diagrams, and the classification of those whose groups are finite."""

import math
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

#: for each node, its neighbours with the labels of the edges: 3 or more
Diagram: TypeAlias = dict[int, dict[int, int]]

EXCEPTIONAL_ORDERS = {
    ("E", 6): 51_840,
    ("E", 7): 2_903_040,
    ("E", 8): 696_729_600,
    ("F", 4): 1_152,
    ("H", 3): 120,
    ("H", 4): 14_400,
}


def path_diagram(labels: Sequence[int]) -> Diagram:
    """The nodes 0, 1, ... in a row, with these labels between them."""
    diagram: Diagram = {node: {} for node in range(len(labels) + 1)}
    for node, label in enumerate(labels):
        diagram[node][node + 1] = diagram[node + 1][node] = label
    return diagram


class InfiniteGroup(ValueError):
    """The diagram is none of those of the finite Coxeter groups."""


class Component(NamedTuple):
    """A connected diagram of a finite group. Every diagram with two nodes has the letter I.

    The nodes are listed along a path. For B and H, it ends with the edge whose label is not 3. For
    D and E one more node follows, which hangs at the last but one of the path for D, and at the
    third for E.
    """

    letter: str
    nodes: list[int]
    label: int = 3  # the largest

    @property
    def order(self) -> int:
        """The order of the group."""
        rank = len(self.nodes)
        match self.letter:
            case "A":
                return math.factorial(rank + 1)
            case "B":
                return math.factorial(rank) << rank
            case "D":
                return math.factorial(rank) << (rank - 1)
            case "I":
                return 2 * self.label
        return EXCEPTIONAL_ORDERS[self.letter, rank]


def components(diagram: Diagram, nodes: Collection[int]) -> Iterator[Component]:
    """The components of the part of the diagram on these nodes, by their smallest node."""
    left = set(nodes)
    while left:
        reached = [min(left)]
        left.remove(reached[0])
        for node in reached:
            reached += (new := sorted(left & diagram[node].keys()))
            left -= set(new)
        inside = set(reached)
        yield _classified(
            {a: {b: m for b, m in diagram[a].items() if b in inside} for a in reached}
        )


def orbit_size(diagram: Diagram, nodes: Collection[int], moving: Collection[int]) -> int:
    """The size of the orbit of a point that lies on all mirrors but the ``moving`` ones."""
    group, stabilizer = (
        math.prod(component.order for component in components(diagram, part))
        for part in (nodes, set(nodes) - set(moving))
    )
    return group // stabilizer


def _classified(diagram: Diagram) -> Component:
    """The type of a connected diagram."""
    if len(diagram) == 1:
        return Component("A", list(diagram))
    labels = [m for a in diagram for b, m in diagram[a].items() if a < b]
    forks = [node for node in diagram if len(diagram[node]) > 2]
    if len(labels) >= len(diagram):  # a cycle
        raise InfiniteGroup
    if not forks:
        end = min(node for node in diagram if len(diagram[node]) == 1)
        return _path_type(diagram, [end, *_arm(diagram, end, *diagram[end])])
    if len(forks) == 1 and len(diagram[forks[0]]) == 3 and max(labels) == 3:
        [fork] = forks
        arms = (_arm(diagram, fork, node) for node in sorted(diagram[fork], reverse=True))
        short, middle, long = sorted(arms, key=len)
        if len(middle) == 1:
            return Component("D", [*long[::-1], fork, *middle, *short])
        if len(short) == 1 and len(middle) == 2 and len(long) <= 4:
            return Component("E", [*middle[::-1], fork, *long, *short])
    raise InfiniteGroup


def _arm(diagram: Diagram, start: int, first: int) -> list[int]:
    """The nodes on the way from ``start`` through ``first`` to an end, without ``start``."""
    way = [start, first]
    while onward := diagram[way[-1]].keys() - {way[-2]}:
        way += onward
    return way[1:]


def _path_type(diagram: Diagram, path: list[int]) -> Component:
    if diagram[path[0]][path[1]] > diagram[path[-1]][path[-2]]:
        path = path[::-1]
    labels = [diagram[a][b] for a, b in pairwise(path)]
    *first, last = labels
    if not first:
        return Component("I", path, last)
    if labels == [3, 4, 3]:
        return Component("F", path, 4)
    if set(first) == {3} and (last < 5 or (last == 5 and len(path) <= 4)):
        return Component({3: "A", 4: "B", 5: "H"}[last], path, last)
    raise InfiniteGroup
