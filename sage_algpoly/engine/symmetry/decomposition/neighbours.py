"""A cone with a group, and the orbits of the neighbours of its facets.

Rational cones with short numbers are left to the kernel ``ridges``. Elsewhere the ridges come from
an ordinary hull, and each turn is guessed. A ridge lies in just two facets. So a guess that holds
the ridge and a ray off the old facet is right if it is a facet at all, and it is one if its
canonical image is that of a proven facet. Only a guess that looks new is made again, exactly.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import nullcontext
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...hull.dualization import Dualization
from ...kernels.ridges import ENTRY_BITS, MAX_RANK, Turns
from ...kernels.set_images import Images
from ...linear.elimination import integer_echelon
from ...linear.incidence import Incidence
from ...linear.matrix import Matrix
from ...numbers import integers
from ...runtime.budget import OverBudget, budget
from ...runtime.workers import watched_spans
from ..graphs import Permutations
from . import turns
from .bit_sets import Key, Mask, Words, keys_of, packed, points_of, unpacked, words_of
from .chains import Chain, products_of

LEAST_SYMMETRIES = 12  # with fewer, the whole hull is faster than a decomposition
GUESSING_COST = 4  # the factor on that outside the kernel
MOST_RAYS = 8000  # from which the ordinary hull is faster than the kernel's
MOST_RIDGES = 10_000  # beyond which a facet's symmetries are worth a look
MOST_GUESSED_RIDGES = 1000
HULL_STEPS = 10**8  # that a facet may spend to stay below these
ENTRIES_AT_ONCE = 1 << 20
FIRST_FACETS = 8


class Ridges(NamedTuple):
    """Ridges of a facet: each of the ``sets``, read with each row of ``names``.

    Entry ``k`` of such a row is the point that stands for ray ``k`` of the facet.
    """

    sets: Words
    names: NDArray[np.int32]

    @classmethod
    def plain(cls, sets: Words, n_rays: int) -> Ridges:
        return cls(sets, np.arange(n_rays, dtype=np.int32)[None])


class Facet(NamedTuple):
    """A facet whose neighbours are wanted, with a ridge of each orbit, if those are known."""

    key: Key
    ridges: Ridges | None = None
    insists: bool = False  # on its whole hull, however large that is


class Outcome(NamedTuple):
    """The neighbours of some facets, but for those that are handed back."""

    found: set[Key]
    left: list[Facet]


class SymmetricCone:
    """A pointed cone of full dimension, and a group of this order that permutes its extreme rays.

    These are positive in their first column.
    """

    def __init__(self, rays: Matrix, generators: Permutations, order: int) -> None:
        self.rays, self.generators, self.order = rays, generators, order
        self.n_rays, self.rank = len(rays), rays.n_columns
        self._proven: set[Key] = set()

    @cached_property
    def chain(self) -> Chain:
        points = np.arange(self.n_rays, dtype=np.int32)
        return Chain.of(products_of(self.generators), self.order, points)

    @cached_property
    def _forms(self) -> NDArray[np.int64] | None:
        """The values of a basis of forms on the rays, if the kernel can take them."""
        if not self.rays.is_rational() or self.rank > MAX_RANK:
            return None
        forms = integer_echelon(self.rays.primitive().numerators[..., 0].T)[0]
        forms = integers.array(forms // integers.contents(forms)[:, None])
        return np.ascontiguousarray(forms) if integers.bits(forms) <= ENTRY_BITS else None

    def fits_words(self) -> bool:
        return self._forms is not None

    def has_many_symmetries(self) -> bool:
        return self.order >= LEAST_SYMMETRIES * (1 if self.fits_words() else GUESSING_COST)

    @cached_property
    def _guesses(self) -> turns.Guesses:
        return turns.Guesses(self.rays)

    def some_facets(self) -> set[Key]:
        """One or more. Among several, one is likely to be small."""
        images = self.chain.images()
        heights = integers.array(self.rays.primitive().numerators[:, 0, 0].copy())
        if self._forms is not None and integers.bits(heights) <= ENTRY_BITS:
            kernel, chance = Turns(self._forms, images), np.random.default_rng(0)
            for _ in range(FIRST_FACETS):
                kernel.wrap(heights, chance.permutation(self.rank))
            if found := keys_of(kernel.take_found()):
                return set(found)
        facet = turns.some_facet(self.rays)
        return set(keys_of(images.canonical(packed(facet[None]))))

    def all_facets(self) -> set[Key]:
        """All orbits, from the whole hull."""
        parts = map(self.chain.images().canonical, _in_parts(_hull(self.rays)))
        return {key for part in parts for key in keys_of(part)}

    def rays_on(self, facet: Key) -> Matrix:
        return turns.in_own_span(self.rays[points_of(facet)], self.rank - 1)

    def neighbours(self, facets: list[Facet]) -> Outcome:
        images = self.chain.images()
        return self.finished(self.quick_neighbours(facets, images), images)

    def quick_neighbours(self, facets: list[Facet], images: Images) -> Outcome:
        """What the kernel finds by itself, on any thread."""
        if self._forms is None:
            return Outcome(set(), facets)
        kernel = Turns(self._forms, images)
        plain = [facet for facet in facets if facet.ridges is None]
        words = words_of([facet.key for facet in plain], self.n_rays)
        left = [plain[k] for k in kernel.about_all_ridges(words, MOST_RAYS)]
        found = set(keys_of(kernel.take_found()))
        for facet in facets:
            if facet.ridges and not self._in_words(kernel, facet.key, facet.ridges, found):
                left.append(facet)
        return Outcome(found, left)

    def finished(self, begun: Outcome, images: Images) -> Outcome:
        """Do what the kernel has handed back, but for facets with too many ridges."""
        found = begun.found
        return Outcome(found, [f for f in begun.left if not self._finish(f, images, found)])

    def _finish(self, facet: Facet, images: Images, found: set[Key]) -> bool:
        [mask] = unpacked(words_of([facet.key], self.n_rays), self.n_rays)
        if facet.ridges is not None:
            self._in_any_field(mask, facet.ridges, images, found)
            return True
        try:
            with nullcontext() if facet.insists else budget(HULL_STEPS):
                hull = _hull(self.rays_on(facet.key))
        except OverBudget:
            return False
        kernel = None if self._forms is None else Turns(self._forms, images)
        if len(hull) > (MOST_RIDGES if kernel else MOST_GUESSED_RIDGES) and not facet.insists:
            return False
        for ridges in (Ridges.plain(sets, hull.universe) for sets in _in_parts(hull)):
            if kernel is None or not self._in_words(kernel, facet.key, ridges, found):
                self._in_any_field(mask, ridges, images, found)
        return True

    def _in_words(self, kernel: Turns, facet: Key, ridges: Ridges, found: set[Key]) -> bool:
        size = 16 * ENTRIES_AT_ONCE // (self.n_rays * len(ridges.names))
        for span in watched_spans(len(ridges.sets), size):
            fits = kernel.about_ridges(
                np.frombuffer(facet, np.uint64), ridges.sets[span], ridges.names
            )
            found.update(keys_of(kernel.take_found()))
            if not fits:
                return False
        return True

    def _in_any_field(self, facet: Mask, ridges: Ridges, images: Images, found: set[Key]) -> None:
        size = ENTRIES_AT_ONCE // (self.n_rays + self.rank**3)
        for names in ridges.names:
            for span in watched_spans(len(ridges.sets), size):
                subsets = unpacked(ridges.sets[span], len(names))[:, names]
                guesses = self._guesses.turned(facet, subsets)
                guesses[:, facet] = subsets
                keys = keys_of(images.canonical(packed(guesses)))
                for key, guess in zip(keys, guesses, strict=True):
                    if key not in self._proven or not (guess > facet).any():
                        key = self._proven_turn(facet, guess, images)
                    found.add(key)

    def _proven_turn(self, facet: Mask, guess: Mask, images: Images) -> Key:
        start = int(np.where(facet, -1, guess).argmax())
        other = turns.turned(self.rays, facet & guess, turns.total(self.rays[facet]), start)
        [key] = keys_of(images.canonical(packed(other[None])))
        self._proven.add(key)
        return key


def _hull(rays: Matrix) -> Incidence:
    """The facets of the cone with these extreme rays."""
    if len(rays) == rays.n_columns:
        return Incidence.from_mask(~np.eye(len(rays), dtype=bool))
    return Dualization(rays, None).incidence(np.arange(len(rays)))


def _in_parts(sets: Incidence) -> Iterator[Words]:
    for span in watched_spans(len(sets), ENTRIES_AT_ONCE // sets.universe):
        yield packed(sets.take(range(span.start, span.stop)).mask())
