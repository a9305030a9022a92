"""What the inverse of its matrix tells about each simplicial cone of a batch.

The generators are integer vectors, as many in a simplex as they have entries. Let ``D`` be the
absolute determinant. ``D`` times the coordinates of the lattice points are a lattice, spanned by
the rows of ``D`` times the inverse. Modulo ``D`` it is a group of order ``D``, whose elements stand
for the lattice points of the fundamental parallelepiped.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray

from ..kernels import adjugates
from ..linear import lattices
from ..linear.incidence import Incidence
from ..numbers import integers
from ..numbers.integers import Integers
from ..runtime import costs, memory
from ..runtime.budget import spend
from ..runtime.children import stoppable
from ..runtime.workers import Workers, spans
from .streams import Sample, first_pulled
from .triangulation import Simplices

KERNEL_BITS = 32  # of the sum of the absolute entries of a vector
CHUNK_STEPS = 1 << 22
POINTS_AT_ONCE = 1 << 14


class Inverses(NamedTuple):
    simplices: Simplices
    determinants: Integers
    #: of each probe in each simplex, times the determinant
    coordinates: Integers
    #: For each generator, 1 if the opposite facet separates it from the first probe. That probe
    #: is moved off all hyperplanes, by a tiny ``e`` to ``probe + (e, e**2, ...)``. If it lies
    #: inside a triangulated cone, the simplices without these facets are a partition of the cone
    #: (Köppe and Verdoolaege).
    beyond: NDArray[np.uint8]
    #: A simplex owns ``steps[start:stop]`` and ``orders[start:stop]``. Each element of its group
    #: is just once ``sum(k[i] * steps[i])`` with ``0 <= k[i] < orders[i]``.
    ranges: NDArray[np.int64]
    steps: Integers
    orders: Integers

    def take(self, chosen: slice | NDArray[Any]) -> Inverses:
        return self._replace(
            simplices=self.simplices[chosen],
            determinants=_narrowed(self.determinants[chosen]),
            coordinates=_narrowed(self.coordinates[chosen]),
            beyond=self.beyond[chosen],
            ranges=self.ranges[chosen],
        )

    def coordinates_modulo(self, prime: int) -> NDArray[np.int64]:
        """As words of either sign."""
        if self.coordinates.dtype.hasobject:
            return integers.residues(self.coordinates, prime).astype(np.int64)
        return self.coordinates

    def parallelepiped(self, s: int) -> Iterator[Integers]:
        """In batches, the coordinates of the points of a simplex, times its determinant.

        They lie in ``[0, D)``, and in ``(0, D]`` where the facet is ``beyond``.
        """
        own, size = slice(*self.ranges[s]), int(self.determinants[s])
        modulus, beyond = integers.array([size]), self.beyond[s].astype(np.int64)
        for start in range(0, size, POINTS_AT_ONCE):
            rest = np.arange(start, min(start + POINTS_AT_ONCE, size))
            digits = np.zeros((len(rest), own.stop - own.start), dtype=np.int64)
            for i, order in enumerate(self.orders[own].tolist()):
                rest, digits[:, i] = np.divmod(rest, min(order, start + POINTS_AT_ONCE))
            yield (integers.matmul(digits, self.steps[own]) - beyond) % modulus + beyond


def inverted(
    generators: Integers,
    simplices: Simplices,
    probes: Integers | None = None,
    largest: int | None = None,
    workers: Workers | None = None,
) -> Inverses:
    """The inverses, with the groups of all orders up to ``largest``.

    Each follows from the one before by a few pivots, in words. Where those fail, FLINT takes over.
    """
    simplices = np.ascontiguousarray(simplices)
    probes = generators[:0] if probes is None else probes
    rank = generators.shape[1]
    spend(len(simplices) * pivot_cost(rank))
    vectors = [generators, probes]
    if not all(map(_fit_kernel, vectors)):
        vectors = [np.zeros(rows.shape, dtype=np.int64) for rows in vectors]  # all will fail
    rows, forms = (np.ascontiguousarray(rows, dtype=np.int64) for rows in vectors)
    limit = min(largest or 1 << KERNEL_BITS, 1 << KERNEL_BITS)

    def invert(span: slice) -> tuple[Integers, ...]:
        return adjugates.invert(rows, simplices[span], forms, limit)

    chunks = spans(len(simplices), CHUNK_STEPS // pivot_cost(rank)) or [slice(0)]
    parts = workers.map(invert, chunks) if workers else list(map(invert, chunks))
    done = 0
    for *_, ranges, _steps, orders in parts:
        ranges += done
        done += len(orders)
    fields = parts[0] if len(parts) == 1 else map(np.concatenate, zip(*parts, strict=True))
    inverses = Inverses(simplices, *fields)
    if inverses.determinants.all():
        return inverses
    return _completed(inverses, generators, probes, largest)


def interior_point(rays: Integers, facets: Incidence) -> Integers:
    """As a probe: the sum of the rays of the first pulled simplex, which it leaves closed."""
    return integers.array(integers.total(rays[first_pulled(facets, rays.shape[1])], axis=0)[None])


def generic_probes(rank: int, random: np.random.Generator) -> tuple[Integers, Integers]:
    """Two probes that fit the kernel, and the factors that make one long random vector of them."""
    size = 1 << (KERNEL_BITS - rank.bit_length())
    return random.integers(-size, size, (2, rank)), random.integers(1 << 60, size=2)


def sampled_cost(generators: Integers, sample: Sample) -> tuple[float, list[int]]:
    """An estimate of the steps that ``inverted`` takes for a whole stream, and the determinants."""
    rank = generators.shape[1]
    sizes = inverted(generators, sample.simplices, largest=1).determinants
    is_long = (sizes >= 1 << KERNEL_BITS - 4) | (not _fit_kernel(generators))
    return float(sample.weights @ (pivot_cost(rank) + is_long * flint_cost(rank))), sizes.tolist()


def pivot_cost(rank: int) -> int:
    """The steps in which a simplex of a stream is found and inverted."""
    return 150 + rank * rank // 2


def flint_cost(rank: int) -> int:
    """The steps in which one is inverted that does not fit words."""
    return 30_000 + 1000 * rank * rank


def adjugate(square: Integers) -> tuple[fmpz_mat, int]:
    """The inverse times the absolute determinant, and that determinant."""

    def invert() -> tuple[fmpz_mat, int]:
        matrix: Any = integers.to_flint(square)  # the stubs lack rational inverses
        determinant = abs(matrix.det())
        return (matrix.inv() * determinant).numer_denom()[0], int(determinant)

    is_long = costs.is_long_echelon_form(square.shape, integers.bits(square))
    return stoppable(invert, "inverting a matrix", is_long)


def _fit_kernel(rows: Integers) -> bool:
    return integers.bits(integers.total(np.abs(rows), axis=1)) <= KERNEL_BITS


def _narrowed(values: Integers) -> Integers:
    return integers.array(values) if values.dtype.hasobject else values


def _completed(
    inverses: Inverses, generators: Integers, probes: Integers, largest: int | None
) -> Inverses:
    """Fill in the simplices whose determinant is given as 0."""
    simplices, _, _, beyond, ranges, *_ = inverses
    missing, rank = np.flatnonzero(inverses.determinants == 0), generators.shape[1]
    spend(len(missing) * flint_cost(rank))
    determinants, coordinates = (x.astype(object) for x in inverses[1:3])
    steps, orders = [inverses.steps], inverses.orders.tolist()
    vectors = integers.to_flint(np.concatenate([probes, lattices.identity(rank)]))
    for s in memory.watched(missing.tolist()):
        matrix, size = adjugate(generators[simplices[s]])
        products = integers.from_flint(vectors * matrix)
        determinants[s], coordinates[s] = size, products[: len(probes)].astype(object)
        rows = products[len(probes) :]
        if len(probes):
            terms = np.concatenate([products[:1], rows])
            beyond[s] = terms[(terms != 0).argmax(axis=0), range(rank)] < 0
        if size > 1 and (largest is None or size <= largest):
            form = lattices.hermite_form(rows)  # its lattice holds D times each unit vector
            own = [(k, size // x) for k, x in enumerate(form.diagonal().tolist()) if x < size]
            ranges[s] = len(orders), len(orders) + len(own)
            steps.append(form[[k for k, _ in own]])
            orders += [order for _, order in own]
    exact = determinants, coordinates, np.concatenate(steps), orders
    determinants, coordinates, all_steps, all_orders = map(integers.array, exact)
    return Inverses(simplices, determinants, coordinates, beyond, ranges, all_steps, all_orders)
