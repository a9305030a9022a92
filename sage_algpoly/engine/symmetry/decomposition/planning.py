"""Decides what to do next. It hands out tasks, and takes in what they found, in any order.

That order, like all estimates of work in here, decides which faces are decomposed and which facets
are spared, but not the result. A book goes on in waves: all its facets that are needed, and then
those that turn out to be needed next.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from ...hull.systems import most_rays
from ..graphs import permutations
from .bit_sets import Key, size_of, unpacked, words_of
from .books import Book, Books, Reading
from .neighbours import MOST_RIDGES, Facet, Outcome, Ridges, SymmetricCone
from .sparing import spared

LEAST_EXCESS = 19  # rays beyond a basis, from which a facet is taken to be large without a try
GROWTH = 1.5  # of the number of ridges with each ray beyond a basis, roughly


class Task(NamedTuple):
    """To find the neighbours of some facets."""

    owner: Book
    facets: list[Facet]


def may_have_many_facets(n_rays: int, rank: int) -> bool:
    return n_rays > rank > 2 and most_rays(n_rays, rank) > MOST_RIDGES


class Planner:
    """Leads to all orbits of the first book. A task has about ``task_work`` operations."""

    def __init__(self, books: Books, task_work: float) -> None:
        self.books, self._task_work = books, task_work
        self.tasks: list[Task] = []  # for the caller to take
        self._agenda: list[tuple[Book, Key | None]] = [(books.all[0], None)]  # a facet, or a wave
        self._started = {books.all[0]}
        self._complete: set[Book] = set()
        self._too_large: set[tuple[Book, Key]] = set()  # as a try has shown
        self._under_way: Counter[Book] = Counter()  # the facets that are left of a wave
        self._waiting: dict[Book, list[tuple[Book, Key, Reading]]] = defaultdict(list)

    def is_complete(self) -> bool:
        return self.books.all[0] in self._complete

    def plan(self) -> bool:
        """Take one step towards more tasks. Return false if that must wait for results."""
        if not self._agenda:
            return False
        book, facet = self._agenda.pop()
        if facet is None:
            self._next_wave(book)
        else:
            self._descend(book, facet)
        return True

    def absorb(self, task: Task, outcome: Outcome) -> None:
        book, left = task.owner, {facet.key for facet in outcome.left}
        self.books.enter(book, outcome.found, {facet.key for facet in task.facets} - left)
        self._too_large.update((book, facet) for facet in left)
        self._under_way[book] -= len(task.facets)
        if not self._under_way[book]:
            self._agenda.append((book, None))

    def _next_wave(self, book: Book) -> None:
        cone = book.cone
        if not book.known:
            self.books.enter(book, _first_facets(cone))
        needed = _needed(book)
        small = [facet for facet in needed if not self._is_large(book, facet)]
        self._under_way[book] = len(small or needed)
        if small:
            self._add_tasks(book, small)
        elif needed:
            self._agenda += [(book, facet) for facet in sorted(needed, key=size_of, reverse=True)]
        else:
            self._complete.add(book)
            for parent, facet, reading in self._waiting.pop(book, ()):
                self.tasks.append(Task(parent, [Facet(facet, reading.ridges())]))

    def _is_large(self, book: Book, facet: Key) -> bool:
        return _looks_large(book.cone, facet) or (book, facet) in self._too_large

    def _add_tasks(self, book: Book, facets: list[Key]) -> None:
        cone, work = book.cone, self._task_work
        turn = (cone.n_rays + 200) * (1 if cone.fits_words() else 100)
        for facet in facets:
            if work >= self._task_work:
                self.tasks.append(Task(book, []))
                work = 0
            self.tasks[-1].facets.append(Facet(facet))
            work += cone.rank * GROWTH ** min(size_of(facet) - cone.rank + 1, 40) * turn

    def _descend(self, book: Book, facet: Key) -> None:
        reading = self.books.reading(book, facet)
        if reading is None:
            self.tasks.append(Task(book, [Facet(facet, insists=True)]))
        elif reading.book in self._complete:
            self.tasks.append(Task(book, [Facet(facet, reading.ridges())]))
        else:
            self._waiting[reading.book].append((book, facet, reading))
            if reading.book not in self._started:
                self._started.add(reading.book)
                self._agenda.append((reading.book, None))


def _looks_large(cone: SymmetricCone, facet: Key) -> bool:
    size, rank = size_of(facet), cone.rank - 1
    return size - rank >= LEAST_EXCESS and may_have_many_facets(size, rank)


def _first_facets(cone: SymmetricCone) -> set[Key]:
    """Some facets, and if possible a small one: the neighbour of a large one at a small ridge."""
    found = cone.some_facets()
    if _looks_large(cone, facet := min(sorted(found), key=size_of)):
        size = size_of(facet)
        ridges = _first_facets(SymmetricCone(cone.rays_on(facet), permutations([], size), 1))
        found |= cone.neighbours([Facet(facet, Ridges.plain(words_of(ridges, size), size))]).found
    return found


def _needed(book: Book) -> list[Key]:
    """The facets to do next; none only if all orbits are known."""
    cone, undone = book.cone, sorted(book.undone)
    if not undone:
        return []
    if len(undone) == len(book.known):
        return [min(undone, key=size_of)]
    facets = unpacked(words_of(undone, cone.n_rays), cone.n_rays)
    sizes = facets.sum(axis=1)
    gains = GROWTH ** np.maximum(sizes - sizes.max(), -200.0)
    left = spared(
        facets, gains, lambda k: book.orbit_size(undone[k]), cone.chain.leaders, cone.rank
    )
    return [undone[k] for k in np.flatnonzero(~left).tolist()]
