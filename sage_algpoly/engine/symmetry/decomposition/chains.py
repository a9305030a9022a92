"""Chains of point stabilizers, for the kernel that finds canonical images of sets.

The order of the group is known beforehand, so chance decides only how long a chain takes. Some
random elements generate ``H[0]``; divided by a transversal they generate ``H[1]``, which fixes the
first base point, and so on. Each ``H[i]`` has at least the order of ``H[i + 1]`` times the length
of its base point's orbit. So if these lengths multiply to the known order, then ``H[0]`` is the
group and each ``H[i + 1]`` the whole stabilizer. Otherwise more elements are drawn.

A base point is chosen by the orbits alone. Canonical images thus depend on nothing but the group.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...kernels.set_images import Images
from ...runtime import memory
from ..colours import hashed
from ..graphs import Permutations, orbit_leaders
from .bit_sets import Points

#: Draws so many elements of a group, one in each row.
Source: TypeAlias = Callable[[int, np.random.Generator], NDArray[np.int32]]

FIRST_ELEMENTS = 12
MIXING_ROUNDS = 16
FULL_TRANSVERSAL = 1 << 20  # entries; a larger one is kept as a tree

NEVER_ABANDONED = np.zeros(1, dtype=np.uint8)


class _Level(NamedTuple):
    """From a point ``p`` of the orbit, ``labels[steps[p]]`` leads closer to the base point."""

    base: int
    steps: NDArray[np.int32]  # -1 off the orbit
    labels: NDArray[np.int32]

    @classmethod
    def of(cls, elements: NDArray[np.int32], base: int, length: int) -> _Level:
        """A tree that is grown backwards from the base point, whose label is the identity."""
        degree = elements.shape[1]
        is_full = length * degree <= FULL_TRANSVERSAL
        labels = np.empty((length if is_full else len(elements) + 1, degree), dtype=np.int32)
        labels[0] = np.arange(degree)
        if not is_full:
            labels[1:] = elements
        steps = np.full(degree, -1, dtype=np.int32)
        steps[base], reached = 0, 1
        while reached < length:
            new = np.flatnonzero((steps < 0) & (leads := steps[elements] >= 0).any(axis=0))
            chosen = leads[:, new].argmax(axis=0)
            if is_full:
                rest = steps[elements[chosen, new]]
                labels[reached : reached + len(new)] = labels[rest[:, None], elements[chosen]]
            steps[new] = np.arange(reached, reached + len(new)) if is_full else chosen + 1
            reached += len(new)
        return cls(base, steps, labels)

    def sifted(self, elements: NDArray[np.int32]) -> NDArray[np.int32]:
        """The elements, each followed by one that takes its image of the base point back."""
        while (elements[:, self.base] != self.base).any():
            elements = self.labels[self.steps[elements[:, self.base], None], elements]
        return elements


@dataclass(frozen=True, eq=False)
class Chain:
    """A group, as it acts on some of its points. These are numbered from 0, in their order."""

    elements: NDArray[np.int32]  # they generate the action
    order: int  # of the action
    leaders: NDArray[np.int64]  # for each point, the first of its orbit
    # For each level:
    bases: Points
    orbits: Points  # that of base point ``i`` is ``orbits[starts[i]:starts[i + 1]]``
    starts: NDArray[np.int64]
    steps: NDArray[np.int32]
    labels: NDArray[np.int32]
    weights: NDArray[np.uint64]  # equal on each orbit of the next level's group

    @classmethod
    def of(cls, source: Source, order: int, points: Points) -> Chain:
        """The chain of a group of this order, on ascending points that it permutes."""
        chance = np.random.default_rng(0)
        for attempt in count():
            elements = source(FIRST_ELEMENTS << attempt, chance)
            memory.require(8 * elements.nbytes, "the elements of a group")
            levels, leaders = _levels(elements, points)
            if math.prod(int((level.steps >= 0).sum()) for level in levels) == order:
                return cls._restricted(elements, levels, leaders, points)
        raise AssertionError("unreachable")

    @classmethod
    def _restricted(
        cls,
        elements: NDArray[np.int32],
        levels: list[_Level],
        leaders: list[NDArray[np.int64]],
        points: Points,
    ) -> Chain:
        names = np.full(elements.shape[1], -1, dtype=np.int32)
        names[points] = np.arange(len(points))
        levels = [level for level in levels if names[level.base] >= 0]
        firsts = np.cumsum([0, *(len(level.labels) for level in levels)], dtype=np.int32)
        steps = np.array([level.steps[points] for level in levels], np.int32)
        steps = steps.reshape(len(levels), len(points))
        lengths = (steps >= 0).sum(axis=1).tolist()
        tables = [level.labels[:, points] for level in levels]
        named = names[np.array(leaders[: len(levels) + 1])[:, points]]
        return cls(
            names[elements[:, points]],
            math.prod(lengths),
            named[0].astype(np.int64),
            names[[level.base for level in levels]],
            (steps >= 0).nonzero()[1].astype(np.int32),
            np.cumsum([0, *lengths]),
            np.where(steps >= 0, steps + firsts[:-1, None], steps),
            np.ascontiguousarray(names[np.concatenate([points[None], *tables])[1:]]),
            np.ascontiguousarray(hashed(named[1:])),
        )

    def images(self, abandoned: NDArray[np.uint8] = NEVER_ABANDONED) -> Images:
        return Images(self, abandoned)

    def least_in_cosets(self, maps: NDArray[np.int32]) -> NDArray[np.int32]:
        """Each permutation, followed by the element that makes it canonical.

        At each level, the first of its images that lies in the orbit goes to the base point.
        """
        rows = np.arange(len(maps))
        for base, steps in zip(self.bases, self.steps, strict=True):
            first = (steps[maps] >= 0).argmax(axis=1)
            while (maps[rows, first] != base).any():
                maps = self.labels[steps[maps[rows, first], None], maps]
        return maps


def _levels(
    elements: NDArray[np.int32], points: Points
) -> tuple[list[_Level], list[NDArray[np.int64]]]:
    """The levels, first those that move the ``points``; and the orbits before and after each."""
    levels: list[_Level] = []
    leaders = []
    while True:
        memory.watch()
        leaders.append(orbit_leaders(elements))
        lengths = np.bincount(leaders[-1])[leaders[-1]]
        base = int(points[lengths[points].argmax()])
        if lengths[base] == 1:
            base = int(lengths.argmax())
        if lengths[base] == 1:
            return levels, leaders
        levels.append(_Level.of(elements, base, int(lengths[base])))
        elements = levels[-1].sifted(elements)


def products_of(generators: Permutations) -> Source:
    """Random products that generate the same group: two halves multiply each other in turn."""

    def draw(number: int, chance: np.random.Generator) -> NDArray[np.int32]:
        given = np.vstack([np.arange(generators.shape[1]), generators]).astype(np.int32)
        half = max(number // 2, len(given))
        first = second = given[np.arange(half) % len(given)]
        for _ in memory.watched(range(MIXING_ROUNDS + number)):
            first, second = second, second[chance.integers(half, size=(half, 1)), first]
        return np.vstack([first, second])

    return draw


class Stabilizer:
    """The elements of a group that keep a set of its points."""

    def __init__(self, images: Images, points: Points) -> None:
        self._images, self._points = images, points
        self._paths = images.paths(points)
        self.order = math.prod((np.bincount(self._paths[1:, -1]) + 1).tolist())

    def chain(self, degree: int) -> Chain:
        """Their action on that set. One factor from each transversal makes a random element."""
        identity, levels = np.arange(degree, dtype=np.int32), self._paths[:, -1]
        back = np.argsort(self._images.moved(self._paths[0], identity))

        def draw(number: int, chance: np.random.Generator) -> NDArray[np.int32]:
            elements = np.tile(identity, (number, 1))
            for level in np.unique(levels[1:]):
                choices = np.append(np.flatnonzero(levels == level), 0)
                for element, k in zip(elements, chance.choice(choices, number), strict=True):
                    element[:] = back[self._images.moved(self._paths[k], element)]
            return elements

        return Chain.of(draw, self.order, self._points)
