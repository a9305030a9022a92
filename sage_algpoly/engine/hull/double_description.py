"""The double description method: Fourier-Motzkin elimination, one row at a time.

The cone ``{x : A x >= 0}`` starts as an orthant. A new row keeps the extreme rays on which it is
not negative, and makes a new one on each edge that its hyperplane crosses. The method needs
signs and incidences alone, so its two parts are chosen independently:

- the arithmetic: machine integers while they suffice, and shadows otherwise;
- the search for edges: a ``Scan`` of all rays, or a ``Walk`` among the neighbouring ones.
"""

from collections.abc import Callable, Generator
from contextlib import suppress
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..kernels.adjacency import crossing_edges
from ..kernels.integer_rays import MAX_DIMENSION, IntegerRays
from ..kernels.ray_table import BLOCK_SIZE, RayTable
from ..kernels.rays import Rays, UnluckyPrime
from ..kernels.walk import Walk
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.field import RATIONALS
from ..numbers.primes import attempts
from ..runtime import memory
from ..runtime.progress import Progress
from ..runtime.workers import Result, Workers, spans, watched_spans
from .shadows import Shadows
from .systems import ExtremeRays, System, exact_rays, most_rays

#: The widest vector instructions to use. Tests lower it, to compare the kernels.
VECTOR_BITS = 512

CHUNK_ENTRIES = 1 << 17  # coordinates that one chunk evaluates
CHUNK_SLICES = 1 << 19  # slices that one chunk of the search for edges reads, at most
STEP_WORK = 1 << 17  # that is done between two reports, at least


class Scan:
    """Inserts rows by looking at all rays, on all threads. It has the methods of ``Walk``."""

    def __init__(self, rays: Rays, workers: Workers, keep_removed: bool) -> None:
        self._table = RayTable(rays)
        self._dim, self._n_rows = rays.dim, rays.n_rows
        self.count = rays.dim  # of the living rays
        self.work = 0  # so far, in about nanoseconds
        self._ray_bytes = 24 * rays.dim + rays.n_rows // 4  # with its share of the result
        self._blocks = CHUNK_ENTRIES // (rays.dim * BLOCK_SIZE) + 1  # in a chunk of light work
        self._workers = workers
        self._keep_removed = keep_removed
        self.living = self._table.living

    def insert(self, row: int) -> bool:
        table = self._table
        negative, positive = self._find_signs(row)
        self.work += 5000 + table.n_slots * (self._dim + 4)
        if not negative:
            return False
        if self._keep_removed:
            self._removed = self.incidences(table.with_sign(-1))
        if positive:
            self._add_rays(row, self._crossing_edges(-1 if negative <= positive else 1))
        self._on_all_slots(partial(table.cut, row))
        self.count -= negative
        if 4 * self.count < 3 * table.n_slots:
            table.compact()
            self._on_all_slots(table.reindex)
        return True

    def _in_chunks(
        self, work: Callable[[slice], Result], count: int, size: int, start: int = 0
    ) -> list[Result]:
        """Most steps are one chunk, and so short that handing it out would double their cost."""
        if count <= size or count - start <= BLOCK_SIZE <= size:
            return [work(slice(start, count))]
        return self._workers.map(work, spans(count, size, start))

    def _on_all_slots(self, work: Callable[[slice], Result]) -> list[Result]:
        return self._in_chunks(work, self._table.n_slots, self._blocks * BLOCK_SIZE)

    def _find_signs(self, row: int) -> tuple[int, int]:
        """Return the numbers of negative and of positive rays."""
        table, size = self._table, CHUNK_ENTRIES // self._dim**3 + 1
        if sum(self._on_all_slots(partial(table.classify, row))) > size:
            slots = table.unsettled()
            chunks = [slots[span] for span in watched_spans(len(slots), size)]
            self._workers.map(partial(table.refine, row), chunks)
        return table.settle(row)

    def _add_rays(self, row: int, pairs: NDArray[np.int32]) -> None:
        table, first = self._table, self._table.n_slots
        memory.require(len(pairs) * self._ray_bytes, "the next step of the hull")
        table.grow(len(pairs))
        size = (self._blocks // 8 + 1) * BLOCK_SIZE
        self._in_chunks(partial(table.combine, row, pairs), table.n_slots, size, first)
        self.count += len(pairs)
        self.work += 20_000 + len(pairs) * (100 + 16 * self._dim)

    def _crossing_edges(self, sign: int) -> NDArray[np.int32]:
        """Seek partners for the rays of this sign, which should be the fewer."""
        table = self._table
        table.mark_partners(-sign)
        slots = table.with_sign(sign)
        size = min(CHUNK_SLICES // (self._dim * (table.n_slots // BLOCK_SIZE + 8)), 256)
        try:
            parts = self._in_chunks(
                lambda span: crossing_edges(table, slots[span], VECTOR_BITS),
                len(slots),
                max(size, 64),
            )
        except BaseException:
            table.abandoned = True
            raise
        for _, work in parts:
            self.work += work
        return parts[0][0] if len(parts) == 1 else np.concatenate([pairs for pairs, _ in parts])

    def removed(self) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
        return self._removed

    def incidences(self, slots: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
        table, sizes = self._table, self._table.set_sizes(slots)
        sets = Incidence.written_by(
            lambda span, out: table.list_sets(slots[span], out), sizes, self._n_rows
        )
        return sizes, sets.members


class Step(NamedTuple):
    work: int  # that was done, in about nanoseconds
    row: int  # the last one that was inserted
    n_rays: int


Steps: TypeAlias = Generator[Step, None, Result]


def by_insertion(system: System) -> Steps[ExtremeRays]:
    """Insert the rows in their order, which then fixes that of the rays."""
    coordinates = system.small_coordinates
    if coordinates.n_columns == 1:
        coordinates = Matrix.from_integers(RATIONALS, coordinates.signs())
    if _fits_machine_integers(coordinates):
        with suppress(OverflowError):
            return (yield from _in_integers(system, coordinates))
    rows, in_basis = system.smallest_rows
    for ideal in attempts(rows.field):
        with suppress(UnluckyPrime):
            return (yield from _in_shadows(system, Shadows(rows, coordinates, ideal), in_basis))
    raise AssertionError("unreachable")


def _fits_machine_integers(rows: Matrix) -> bool:
    degree, bits, dim = rows.field.degree, integers.bits(rows.numerators), rows.n_columns
    return degree == 1 and bits + dim.bit_length() <= integers.WORD_BITS and dim <= MAX_DIMENSION


def _in_integers(system: System, coordinates: Matrix) -> Steps[ExtremeRays]:
    rays = IntegerRays(np.ascontiguousarray(coordinates.numerators[..., 0]))
    with Workers() as workers:
        slots, incidence, inserted, removed = yield from _insert_all(system, rays, workers)

    def vectors() -> Matrix:
        return Matrix.integral(RATIONALS, rays.vectors(slots)[..., None])

    return ExtremeRays(incidence, inserted, removed, vectors, in_basis=True)


def _in_shadows(system: System, shadows: Shadows, in_basis: bool) -> Steps[ExtremeRays]:
    with Workers() as workers:
        _, incidence, inserted, removed = yield from _insert_all(system, shadows.rays, workers)
        shadows.prove_claims(workers)
    vectors = partial(exact_rays, shadows.rows, shadows.bases(incidence))
    return ExtremeRays(incidence, inserted, removed, vectors, in_basis)


def _insert_all(
    system: System, rays: Rays, workers: Workers
) -> Steps[tuple[NDArray[np.int64], Incidence, list[int], list[Incidence]]]:
    cone = Walk(rays) if system.walk else Scan(rays, workers, system.keep_history)
    inserted, removed, reported, shown = list(range(rays.dim)), [], 0, rays.dim
    with Progress("dualizing", rays.n_rows - rays.dim) as progress:
        for row in range(rays.dim, rays.n_rows):
            if cone.work > reported + STEP_WORK:
                if rays.dim > 1 and cone.count > most_rays(row, rays.dim):
                    raise UnluckyPrime  # only a false claim leads here
                yield Step(cone.work - reported, row - 1, cone.count)
                progress.advance(row - shown)
                reported, shown = cone.work, row
            if cone.insert(row):
                inserted.append(row)
                if system.keep_history:
                    sizes, members = cone.removed()
                    removed.append(Incidence.from_sizes(sizes, members, rays.n_rows))
    slots = cone.living()
    sizes, members = cone.incidences(slots)
    return slots, Incidence.from_sizes(sizes, members, rays.n_rows), inserted, removed
