"""The books of all faces that are decomposed: which orbits are known, and which are done.

A facet is decomposed under all its own linear symmetries, which are often many more than its
stabilizer. Then one decomposition serves every face that is linearly isomorphic to it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...linear.matrix import Matrix
from ...runtime import memory
from ...runtime.workers import watched_spans
from .. import graphs, vectors
from ..configurations import Configuration
from ..graphs import Permutation, Permutations
from .bit_sets import Key, keys_of, n_words, packed, points_of, unpacked, words_of
from .chains import Chain, Stabilizer
from .checkpoints import OWN_GROUP, STABILIZER, Checkpoint
from .messages import message_of
from .neighbours import Ridges, SymmetricCone

LISTING_COST = 3  # of a ridge that is listed first, in turns
ENTRIES_AT_ONCE = 1 << 18
MOST_COSET_ENTRIES = 1 << 22  # with more, a facet is decomposed under its stabilizer alone


class GroupTools(NamedTuple):
    """What the engine leaves to others."""

    search: graphs.Search
    order_of: Callable[[Permutations], int]


class Book:
    """The orbits of the facets of one face."""

    def __init__(self, number: int, cone: SymmetricCone) -> None:
        self.number, self.cone = number, cone
        self.images = cone.chain.images()
        self.known: set[Key] = set()
        self.undone: set[Key] = set()
        #: the books that were opened for facets, by the facet and the kind of their group
        self.parts: dict[tuple[Key, int], Book] = {}
        self._sizes: dict[Key, int] = {}

    @cached_property
    def message(self) -> bytes:
        return message_of(self.cone)

    def orbit_size(self, facet: Key) -> int:
        if facet not in self._sizes:
            self._sizes[facet] = self.cone.order // Stabilizer(self.images, points_of(facet)).order
        return self._sizes[facet]

    def stabilizer_of(self, facet: Key) -> Chain:
        return Stabilizer(self.images, points_of(facet)).chain(self.cone.n_rays)


class Reading(NamedTuple):
    """How a facet is an image of the face of another book."""

    book: Book
    images: Permutation  # for each ray of that face, the ray of the facet
    stabilizer: Chain  # of the facet; a subgroup of the book's group, so carried over

    def ridges(self) -> Ridges:
        """At least one ridge from each orbit of the stabilizer, once the book is complete.

        The isomorphisms from its face to the facet take each known facet of it to a whole orbit of
        ridges. Two that differ by an element of the stabilizer give equivalent ones. So one for
        each coset is enough, unless all ridges are fewer.
        """
        book, cone, chain = self.book, self.book.cone, self.stabilizer
        known, index = words_of(book.known, cone.n_rays), cone.order // chain.order
        maps = self.images[None].astype(np.int32)
        if index > 1 and LISTING_COST * sum(map(book.orbit_size, book.known)) < index * len(known):
            known = packed(_closure(unpacked(known, cone.n_rays), cone.generators, np.asarray))
        else:
            maps = _closure(maps, cone.generators, chain.least_in_cosets)
        return Ridges(known, np.argsort(maps, axis=1).astype(np.int32))


def _closure(
    rows: NDArray[Any], generators: Permutations, reduced: Callable[[NDArray[Any]], NDArray[Any]]
) -> NDArray[Any]:
    """All distinct ``reduced`` rows that arise as the group permutes the columns."""
    found: dict[bytes, NDArray[Any]] = {}
    while len(rows):
        before = len(found)
        for span in watched_spans(len(rows), ENTRIES_AT_ONCE // rows.shape[1]):
            found.update((row.tobytes(), row.copy()) for row in reduced(rows[span]))
        new = np.array(list(islice(found.values(), before, None)), dtype=rows.dtype)
        rows = new.reshape(-1, rows.shape[1])[:, generators].reshape(-1, rows.shape[1])
    return np.array(list(found.values()))


class Books:
    """All books, of which the first is that of the whole. A checkpoint has all that they have."""

    def __init__(
        self, cone: SymmetricCone, tools: GroupTools, checkpoint: Checkpoint | None = None
    ) -> None:
        self.all, self._tools = [Book(0, cone)], tools
        self._by_invariant: dict[bytes, list[Book]] = defaultdict(list)
        self._checkpoint = None
        for face, kind, keys in memory.watched(checkpoint.records()) if checkpoint else ():
            self._replay(self.all[face], kind, keys)
        self._checkpoint = checkpoint

    def enter(self, book: Book, found: Collection[Key], done: Collection[Key] = ()) -> None:
        """Note these orbits, among which are all neighbours of the facets that are ``done``."""
        new = set(found) - book.known
        if self._checkpoint:
            self._checkpoint.write(book.number, len(done), [*done, *new])
        book.known |= new
        book.undone |= new
        book.undone.difference_update(done)

    def reading(self, book: Book, facet: Key) -> Reading | None:
        """The book for the ridges of a facet, which is opened if need be; None if it cannot pay."""
        own = Configuration.plain(book.cone.rays_on(facet))
        size, stabilizer = len(own.rows), book.stabilizer_of(facet)
        most = stabilizer.order * max(MOST_COSET_ENTRIES // size, 1)
        for other in self._by_invariant[vectors.invariant(own)]:
            if other.cone.n_rays == size and other.cone.order <= most:
                theirs = Configuration.plain(other.cone.rays)
                if (images := vectors.isomorphism(theirs, own, self._tools.search)) is not None:
                    return Reading(other, images, stabilizer)
        cone, kind = self._under_own_group(own), OWN_GROUP
        if cone.order > most:
            cone, kind = _under(stabilizer, own.rows), STABILIZER
        if not cone.has_many_symmetries():
            return None
        part = book.parts.get((facet, kind)) or self._open(book, facet, kind, cone)
        return Reading(part, np.arange(size), stabilizer)

    def _under_own_group(self, rays: Configuration) -> SymmetricCone:
        generators = vectors.automorphisms(rays, self._tools.search)
        return SymmetricCone(rays.rows, generators, self._tools.order_of(generators))

    def _open(self, book: Book, facet: Key, kind: int, cone: SymmetricCone) -> Book:
        if self._checkpoint:
            self._checkpoint.write(book.number, kind, [facet])
        book.parts[facet, kind] = part = Book(len(self.all), cone)
        self.all.append(part)
        if kind == OWN_GROUP:
            self._by_invariant[vectors.invariant(Configuration.plain(cone.rays))].append(part)
        return part

    def _replay(self, book: Book, kind: int, keys: bytes) -> None:
        if kind == OWN_GROUP:
            cone = self._under_own_group(Configuration.plain(book.cone.rays_on(keys)))
            self._open(book, keys, kind, cone)
        elif kind == STABILIZER:
            self._open(book, keys, kind, _under(book.stabilizer_of(keys), book.cone.rays_on(keys)))
        else:
            words = np.frombuffer(keys, np.uint64).reshape(-1, n_words(book.cone.n_rays))
            facets = keys_of(book.images.canonical(words))
            self.enter(book, facets, facets[:kind])


def _under(group: Chain, rays: Matrix) -> SymmetricCone:
    return SymmetricCone(rays, group.elements.astype(np.int64), group.order)
