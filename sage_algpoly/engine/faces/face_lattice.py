"""The faces of a pointed cone or of a polyhedron, from the generators on each facet.

A polyhedron, taken modulo its lines, is a section of a pointed cone. Its faces are those of the
cone that have a vertex. The *rank* of a face is its dimension in the cone, so a vertex has rank 1.

The search runs down from the facets, or, in the dual cone, up from the generators. Either way the
faces come in the order in which Sage's face iterator gives them.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, partial
from itertools import pairwise
from math import comb
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..cones.descriptions import finite_facets
from ..kernels.face_search import Search, supersets
from ..linear.incidence import Incidence
from ..runtime.batches import in_order
from ..runtime.options import options
from ..runtime.progress import Progress
from ..runtime.workers import Workers, spans, watched_spans

WORK_AT_ONCE = 1 << 22  # operations on words: some ten milliseconds
ITEMS_AT_ONCE = 1 << 15
SHARES = 256  # into which the work is cut, for the threads to draw from


class FaceSets(NamedTuple):
    """Some faces, each as the set of its generators and as that of the facets that hold it."""

    generators: Incidence
    facets: Incidence


class _Side(NamedTuple):
    """A cone to search. The faces that are wanted lie in a set of ``roots``, and in no later."""

    sets: Incidence
    atoms: Incidence
    roots: range

    def shares(self) -> list[slice]:
        """The roots in the order of the search, which is that of falling work."""
        return spans(self.roots.stop, len(self.roots) // SHARES, self.roots.start)[::-1]


class FaceLattice:
    """The faces that have one of the first ``n_vertices`` generators; by default, any generator.

    A facet that has none may be left out of ``facets``. Methods that take ``dual`` search from the
    generators if that is true, and by default from the side that promises less work.
    """

    def __init__(self, facets: Incidence, rank: int, n_vertices: int | None = None) -> None:
        self.facets = facets
        self.rank = rank
        self.n_vertices = facets.universe if n_vertices is None else n_vertices

    @cached_property
    def stars(self) -> Incidence:
        """For each generator, the facets that hold it."""
        return self.facets.transposed()

    @cached_property
    def _finite_facets(self) -> Incidence:
        return self.facets.take(finite_facets(self.facets, np.arange(self.n_vertices)))

    def _side(self, dual: bool) -> _Side:
        facets, count = self.facets, self.facets.universe
        n_rays = count - self.n_vertices
        if not n_rays:
            sets, atoms = (self.stars, facets) if dual else (facets, self.stars)
            return _Side(sets, atoms, range(len(sets)))
        if dual:
            sets = self.stars.take(np.roll(np.arange(count), n_rays))
            return _Side(sets, sets.transposed(), range(n_rays, count))
        facets = self._finite_facets  # followed by the face at infinity, which is never entered
        sets = facets.joined_by(range(self.n_vertices, count))
        return _Side(sets, sets.transposed(), range(len(facets)))

    def has_more_facets(self) -> bool:
        return len(self.facets) > self.facets.universe

    def counts(self, dual: bool | None = None, threads: int | None = None) -> list[int]:
        """The numbers of faces of the ranks 1 to ``rank``."""
        if self.rank < 2:
            return [1] * self.rank
        dual = self.has_more_facets() if dual is None else dual
        side, dim = self._side(dual), self.rank - 1
        if self.n_vertices == self.facets.universe and (side.atoms.sizes() == dim).all():
            counts = _by_dehn_sommerville(_count(side, self.rank, max(dim // 2, 1), threads), dim)
        else:
            counts = _count(side, self.rank, dim, threads)
        return [*(counts if dual else reversed(counts)), 1]

    def of_rank(self, rank: int, dual: bool | None = None) -> Iterator[FaceSets]:
        """The faces of a rank between 1 and ``rank - 1``, in batches."""
        dual = self._is_dual_cheaper(rank) if dual is None else dual
        for batch in self._list(rank, dual):
            yield self._completed(batch, dual)

    def only_in(self, chosen: NDArray[np.bool_], rank: int) -> Iterator[Incidence]:
        """The generators of those faces of such a rank that lie in none but the chosen facets."""
        sets = self.facets.take(np.argsort(~chosen, kind="stable"))
        side = _Side(sets, sets.transposed(), range(np.count_nonzero(chosen)))
        return self._search(side, self.rank - rank)

    def level(self, rank: int, dual: bool) -> FaceSets:
        """All faces of such a rank, in the order that they have in Sage's face lattice.

        That is the order of their bit sets as numbers, but for the sets that the search starts at.
        """
        if rank == (1 if dual else self.rank - 1):
            sets = self.stars.take(range(self.n_vertices)) if dual else self._finite_facets
            return self._completed(sets, dual)
        batches = list(self._list(rank, dual))
        sizes = np.concatenate([batch.sizes() for batch in batches])
        members = np.concatenate([batch.members for batch in batches])
        sets = Incidence.from_sizes(sizes, members, batches[0].universe)
        return self._completed(_in_order_of_bit_sets(sets), dual)

    def first_face(self, rank: int, dual: bool) -> FaceSets:
        """The first face ``of_rank``. Those of all ranks form a chain: the search's first path."""
        batch = next(filter(len, self._list(rank, dual)))
        return self._completed(batch.take([0]), dual)

    def rank_of(self, generators: list[int]) -> int:
        """The rank of the face with these generators.

        Its largest proper intersection with a facet is a facet of it.
        """
        rank, members = 0, np.array(generators)
        while len(members):
            counts = self.stars.take(members).degrees()
            counts[counts == len(members)] = 0
            facet = self.facets[int(counts.argmax())] if counts.any() else members[:0]
            rank, members = rank + 1, np.intersect1d(members, facet)
        return rank

    def covers(self, levels: list[FaceSets]) -> NDArray[np.int64]:
        """The pairs of a face and one that covers it, given the levels of all proper faces.

        The faces are numbered from the empty one, through the levels, up to the whole.
        """
        if not levels:
            return np.array([[0, 1]] * self.rank, dtype=np.int64).reshape(-1, 2)
        starts = np.cumsum([1, *(len(level.facets) for level in levels)])
        blocks = [np.broadcast_arrays(0, np.arange(1, starts[1]))]
        for k, (lower, upper) in enumerate(pairwise(levels)):
            above = self._above(lower, upper)
            blocks.append((above.owners() + starts[k], above.members + starts[k + 1]))
        blocks.append(np.broadcast_arrays(np.arange(starts[-2], starts[-1]), starts[-1]))
        return np.concatenate([np.column_stack(block) for block in blocks])

    def flag_counts(self, levels: list[FaceSets]) -> dict[tuple[int, ...], int]:
        """For each tuple of ascending ranks, the number of chains of proper faces with these."""
        ending_at: dict[tuple[int, ...], NDArray[np.object_]] = {}  # each face of the last rank
        for rank, upper in enumerate(levels, 1):
            below = [self._above(lower, upper).transposed() for lower in levels[: rank - 1]]
            for ranks, counts in list(ending_at.items()):
                ending_at[*ranks, rank] = _sums(below[ranks[-1] - 1], counts)
            ending_at[rank,] = np.ones(len(upper.facets), dtype=object)
        return {ranks: counts.sum() for ranks, counts in ending_at.items()}

    def _above(self, lower: FaceSets, upper: FaceSets) -> Incidence:
        """For each lower face, the upper ones that hold it. Of the larger side, each is in few."""
        if self.has_more_facets():
            return _supersets(upper.facets, lower.facets.transposed()).transposed()
        return _supersets(lower.generators, upper.generators.transposed())

    def _is_dual_cheaper(self, rank: int) -> bool:
        """An estimate: each step down doubles the work, and each set meets its neighbours."""

        def work(atoms: Incidence, depth: int) -> int:
            return int((atoms.sizes().astype(float) ** 2).sum()) << depth

        return work(self.facets, rank) < work(self.stars, self.rank - rank)

    def _list(self, rank: int, dual: bool) -> Iterator[Incidence]:
        return self._search(self._side(dual), rank if dual else self.rank - rank)

    def _search(self, side: _Side, codimension: int) -> Iterator[Incidence]:
        search = Search(side.sets, side.atoms, self.rank, codimension, True)
        waiting = iter(side.shares())
        with Progress("faces") as progress:
            unfinished = True
            while unfinished:
                unfinished = _advance(waiting, search)
                batch = Incidence.from_sizes(*search.take_faces(), len(side.atoms))
                progress.advance(len(batch))
                yield batch

    def _completed(self, sets: Incidence, dual: bool) -> FaceSets:
        if dual:
            return FaceSets(_supersets(sets, self.facets), sets)
        return FaceSets(sets, _supersets(sets, self.stars))


def _supersets(sets: Incidence, holders: Incidence) -> Incidence:
    found = supersets(
        sets.offsets, sets.members, holders.offsets, holders.members, holders.universe
    )
    return Incidence.from_sizes(*found, holders.universe)


def _sums(sets: Incidence, values: NDArray[np.object_]) -> NDArray[np.object_]:
    """For each set, none of which is empty, the sum of the values of its members."""
    sums = []
    for span in watched_spans(len(sets), ITEMS_AT_ONCE * len(sets) // len(sets.members)):
        part = sets.take(range(span.start, span.stop))
        sums.append(np.add.reduceat(values[part.members], part.offsets[:-1]))
    return np.concatenate(sums)


def _in_order_of_bit_sets(sets: Incidence) -> Incidence:
    entries = ((sets[i][::-1].astype(">i4").tobytes(), i) for i in range(len(sets)))
    return sets.take([i for _, i in in_order(entries)])


def _advance(waiting: Iterator[slice], search: Search) -> bool:
    """Do a chunk of work, drawing shares as needed. Return whether any work may be left."""
    budget = WORK_AT_ONCE
    while budget > 0:
        if search.is_done():
            if (share := next(waiting, None)) is None:
                return False
            search.start(share.start, share.stop)
        budget = search.advance(budget)
    return True


def _count(side: _Side, rank: int, deepest: int, threads: int | None) -> list[int]:
    """The numbers of faces of the codimensions 1 to ``deepest``."""
    new_search = partial(Search, side.sets, side.atoms, rank, deepest, False)
    advance = partial(_advance, iter(side.shares()))
    searches, counts = [new_search()], np.zeros(deepest + 1, dtype=np.int64)
    if advance(searches[0]):  # small work is done by now, with no thread
        threads = min(threads or options.threads, options.threads)
        searches += [new_search() for _ in range(threads - 1)]
    busy = searches
    with Workers() as workers, Progress("faces") as progress:
        while busy:
            unfinished = workers.map(advance, busy)
            busy = [search for search, more in zip(busy, unfinished, strict=True) if more]
            before, counts = counts, np.sum([search.counts() for search in searches], axis=0)
            progress.advance(int((counts - before).sum()))
    return counts[1:].tolist()


def _by_dehn_sommerville(first: list[int], dim: int) -> list[int]:
    """The numbers of simplices with 1 to ``dim`` vertices in a polytope's boundary, from half.

    They determine the first half of the h-vector, which is symmetric.
    """
    f = [1, *first]
    half = [
        sum((-1) ** (k - i) * comb(dim - i, k - i) * f[i] for i in range(k + 1))
        for k in range(dim // 2 + 1)
    ]
    h = [half[min(k, dim - k)] for k in range(dim + 1)]
    return [sum(comb(dim - i, k - i) * h[i] for i in range(k + 1)) for k in range(1, dim + 1)]
