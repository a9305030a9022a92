"""Incidence relations, stored as one ascending list of members for each set."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..kernels import sets
from ..runtime.workers import Workers, spans

CHUNK_MEMBERS = 1 << 18


@dataclass(frozen=True, eq=False, slots=True)
class Incidence:
    """Subsets of ``range(universe)``. Set ``i`` is ``members[offsets[i]:offsets[i + 1]]``."""

    offsets: NDArray[np.int64]
    members: NDArray[np.int32]
    universe: int

    @classmethod
    def from_sizes(cls, sizes: Any, members: NDArray[np.int32], universe: int) -> Incidence:
        offsets = np.zeros(len(sizes) + 1, dtype=np.int64)
        offsets[1:] = sizes
        np.add.accumulate(offsets, out=offsets)
        return cls(offsets, members, universe)

    @classmethod
    def written_by(
        cls, write: Callable[[slice, NDArray[np.int32]], None], sizes: Any, universe: int
    ) -> Incidence:
        """Sets of these sizes. On any thread, ``write(span, members)`` fills in some of them."""
        members = np.empty(np.add.reduce(sizes), dtype=np.int32)
        result = cls.from_sizes(sizes, members, universe)
        result._map(lambda span: write(span, members[result.offsets[span.start] :]))
        return result

    def _map(self, function: Callable[[slice], Any]) -> list[Any]:
        """Call the function on spans that cover the sets, side by side if they are large."""
        if len(self.members) <= CHUNK_MEMBERS:
            return [function(slice(0, len(self)))]
        with Workers() as workers:
            size = CHUNK_MEMBERS * len(self) // len(self.members)
            return workers.map(function, spans(len(self), size))

    @classmethod
    def from_sets(cls, family: Iterable[Iterable[int]], universe: int) -> Incidence:
        lists = [sorted(members) for members in family]
        members = np.fromiter(chain.from_iterable(lists), dtype=np.int32)
        return cls.from_sizes([len(members) for members in lists], members, universe)

    @classmethod
    def from_mask(cls, mask: NDArray[np.bool_]) -> Incidence:
        """The sets that the rows of a Boolean matrix indicate."""
        members = np.nonzero(mask)[1].astype(np.int32)
        return cls.from_sizes(mask.sum(axis=1), members, mask.shape[1])

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, i: int) -> NDArray[np.int32]:
        return self.members[self.offsets[i] : self.offsets[i + 1]]

    def __iter__(self) -> Iterator[list[int]]:
        return (self.members[a:b].tolist() for a, b in pairwise(self.offsets.tolist()))

    def sizes(self) -> NDArray[np.int64]:
        return self.offsets[1:] - self.offsets[:-1]

    def degrees(self) -> NDArray[np.int64]:
        """For each element of the universe, the number of sets that hold it."""
        return sets.degrees(self.members, self.universe)

    def owners(self) -> NDArray[np.int32]:
        """For each entry of ``members``, the set that it belongs to."""
        return np.repeat(np.arange(len(self), dtype=np.int32), self.sizes())

    def mask(self) -> NDArray[np.bool_]:
        """The dense Boolean matrix, with a row for each set."""
        mask = np.zeros((len(self), self.universe), dtype=bool)
        mask[self.owners(), self.members] = True
        return mask

    def transposed(self) -> Incidence:
        """For each element of the universe, the sets that hold it."""
        return Incidence(*sets.transpose(self.offsets, self.members, self.universe), len(self))

    def take(self, chosen: Any) -> Incidence:
        """The sets with these indices, in this order."""
        chosen = np.ascontiguousarray(chosen, dtype=np.int64)
        return Incidence(*sets.take(self.offsets, self.members, chosen), self.universe)

    def joined_by(self, members: Sequence[int]) -> Incidence:
        """These sets, and then one more."""
        joined = np.append(self.members, np.array(members, dtype=np.int32))
        return Incidence(np.append(self.offsets, len(joined)), joined, self.universe)

    def restricted(self, elements: Any) -> Incidence:
        """The sets cut down to distinct ``elements``, where ``elements[k]`` is renamed ``k``."""
        names = np.full(self.universe, -1, dtype=np.int32)
        names[np.asarray(elements, dtype=np.int64)] = np.arange(len(elements))

        def part(span: slice) -> tuple[NDArray[np.int64], NDArray[np.int32], NDArray[np.int32]]:
            return self.offsets[span.start : span.stop + 1], self.members, names

        if len(elements) == self.universe:
            sizes = self.sizes()
        else:
            sizes = np.concatenate(self._map(lambda span: sets.count_named(*part(span))))
        return Incidence.written_by(
            lambda span, out: sets.rename(*part(span), out), sizes, len(elements)
        )
