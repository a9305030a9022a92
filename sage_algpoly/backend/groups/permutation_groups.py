"""Arrays of permutations as groups of GAP and of Sage.

A search finds some generators, which depend on its method and on our primes. What a user sees is
chosen by the group alone: the generators, and the element of a coset, that come first in the
lexicographic order.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from sage.rings.integer_ring import ZZ

from ...engine.runtime import memory
from ...engine.runtime.workers import watched_spans
from ...engine.symmetry.graphs import Permutation, Permutations, permutations

GAP_BYTES = 1 << 27  # with less, GAP may end the process as it starts
IMAGES_AT_ONCE = 1 << 15


class Group(NamedTuple):
    order: int
    generators: Permutations

    @classmethod
    def generated_by(cls, generators: Permutations, smaller: Permutations | None = None) -> Group:
        """The group, with generators that depend on nothing else.

        Its order is found sooner from the same generators in a ``smaller`` faithful action.
        """
        degree = generators.shape[1]
        if (generators == np.arange(degree)).all():
            return cls(1, generators[:0])
        group = _generated(generators)
        if smaller is not None:
            group.SetSize(ZZ(order_of(smaller)))
        order = int(group.Size())
        smallest = [_from_gap(element, degree) for element in group.GeneratorsSmallest()]
        return cls(order, permutations(smallest, degree))

    def least_in_coset(self, images: Permutation) -> Permutation:
        """The first of the permutations that apply an element of the group, and then ``images``."""
        if self.order == 1:
            return images
        return _from_gap(self._to_gap().CanonicalRightCosetElement(_element(images)), len(images))

    def holds(self, images: Permutation) -> bool:
        return bool((self.least_in_coset(images) == np.arange(len(images))).all())

    def to_sage(self, domain: Sequence[Any]) -> Any:
        """The ``PermutationGroup`` in which point ``i`` is named ``domain[i]``."""
        load_gap()
        from sage.groups.perm_gps.permgroup import PermutationGroup

        lists = [[domain[i] for i in images] for images in self.generators.tolist()]
        known = self._to_gap() if self.order > 1 else None
        return PermutationGroup(lists, gap_group=known, domain=list(domain))

    def _to_gap(self) -> Any:
        group = _generated(self.generators)
        group.SetSize(ZZ(self.order))  # Sage 9.5 hands GAP no Python integer past 32 bits
        return group


def order_of(generators: Permutations) -> int:
    return int(_generated(generators).Size()) if len(generators) else 1


@cache
def load_gap() -> Any:
    """Return ``libgap``. Without ``sage.all``, Sage's groups can only be imported after this."""
    memory.require(GAP_BYTES, "starting GAP")
    import sage.libs.gap.element  # noqa: F401
    from sage.libs.gap.libgap import libgap

    return libgap


def _element(images: Permutation) -> Any:
    gap = load_gap()
    pieces = [
        gap((images[span] + 1).tolist()) for span in watched_spans(len(images), IMAGES_AT_ONCE)
    ]
    return gap.PermList(pieces[0] if len(pieces) == 1 else gap.Concatenation(pieces))


def _generated(generators: Permutations) -> Any:
    return load_gap().Group([_element(images) for images in generators])


def _from_gap(element: Any, degree: int) -> Permutation:
    return np.array([int(image) - 1 for image in element.ListPerm(degree)], dtype=np.int64)
