"""Series by a triangulation into half-open simplices.

These are a partition of the cone. Each lattice point of one is, in just one way, a point of its
parallelepiped plus a sum of its generators. So its series is the polynomial that counts the former
by degree, over a factor ``1 - t**degree`` for each generator. The work follows the number of
simplices and the sum of their determinants. The simplices need not meet face to face, so each may
be subdivided by itself, where that lowers the sum.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import islice
from operator import floordiv

import numpy as np
from flint import fmpq_poly
from numpy.typing import NDArray

from ...kernels import half_open
from ...linear import lattices
from ...linear.distinct import distinct_rows
from ...numbers import integers
from ...numbers.integers import Integers
from ...numbers.multimodular import chinese_remainders, enough_primes, primes_needed
from ...numbers.primes import primes
from ...runtime import memory
from ...runtime.budget import spend
from ...runtime.progress import Progress
from ...runtime.workers import Workers, spans, watched_spans
from ...triangulations import streams
from ...triangulations.inverses import Inverses, flint_cost, interior_point, inverted, sampled_cost
from ...triangulations.subdivision import subdivided
from ..graded import GradedCone
from ..rational import Fraction, Series, add_up, cyclotomic_factors, degree_of, reserve_terms
from ..weights import Weight

CHUNK_STEPS = 1 << 23
CHUNKS_AT_ONCE = 64
COUNTS_AT_ONCE = 1 << 21
MOST_POINTS = 1 << 60  # in the parallelepipeds of one batch
GAIN = 1 << 17  # points that a subdivision must save
PIECES_AT_ONCE = 256
DENOMINATOR_STEPS = 40_000  # for adding up the fraction of each


def cost(graded: GradedCone, weight: Weight | None, samples: int) -> float:
    """An estimate of the steps."""
    rank, heights = graded.rank, graded.heights
    sample = streams.sampled(graded.incidence, rank, samples)
    (steps, sizes), shares = sampled_cost(graded.rays, sample), sample.weights
    # No subdivision gets below the volume, which is the determinant over the heights.
    volumes = map(floordiv, sizes, map(math.prod, heights[sample.simplices].tolist()))
    left = (min(x, (v + GAIN) * 3**rank, 1 << 200) for x, v in zip(sizes, volumes, strict=True))
    points = float(shares @ list(map(float, left)))
    if weight is None:
        fractions = min(shares.sum(), math.comb(len(np.unique(heights)) + rank - 1, rank) // 2)
        terms = 1 + rank * min(int(heights[len(heights) // 2]), 1 << 200) / 50
        return steps + points * _point_cost(rank) + fractions * DENOMINATOR_STEPS * terms
    length = degree_of(graded.poles(weight.degree)) + 1
    per_simplex, per_point = _weighted_costs(rank, weight, length)
    n_primes = primes_needed(weight.bound(graded, length))
    return steps + n_primes * (shares.sum() * per_simplex + points * per_point)


def _point_cost(rank: int) -> int:
    return 4 + rank // 2


def _weighted_costs(rank: int, weight: Weight, length: int) -> tuple[int, int]:
    """For a simplex and for a point, modulo one prime."""
    forms, terms = weight.powers[1].shape
    return forms * rank * length * terms * (terms + 6) // 2, forms * (2 * rank + 6 * terms)


def _half_open_simplices(
    graded: GradedCone, workers: Workers
) -> Iterator[tuple[Integers, Inverses]]:
    """Batches of generators and their simplices. Those with large determinants are subdivided."""
    rays, rank = graded.rays, graded.rank
    inside = interior_point(rays, graded.incidence)
    largest = MOST_POINTS if (graded.heights == 1).all() else 2 * GAIN  # height 1 is the least
    with Progress("simplices") as progress:
        for batch in streams.pulled(graded.incidence, rank):
            inverses = inverted(rays, batch, inside, largest, workers)
            is_large = inverses.determinants > largest
            yield rays, inverses.take(~is_large) if is_large.any() else inverses
            large = zip(batch[is_large], inverses.determinants[is_large].tolist(), strict=True)
            pieces = (x for own, size in large for x in subdivided(rays[own], size, GAIN, size))
            while squares := list(islice(pieces, PIECES_AT_ONCE)):
                spend(10 * len(squares) * flint_cost(rank))
                generators = integers.array(np.concatenate(squares))
                simplices = np.arange(len(generators), dtype=np.int32).reshape(-1, rank)
                yield generators, inverted(generators, simplices, inside, MOST_POINTS)
                progress.keep_watch()
            progress.advance(len(batch))


def series(graded: GradedCone, weight: Weight | None = None) -> Series:
    """The series of the cone by heights."""
    if weight is not None:
        return _weighted_series(graded, weight)
    reserve_terms(int(graded.heights[-1]))
    height = lattices.identity(graded.rank)[:, :1]
    return _series(graded, np.hstack([height, 0 * height]))


def module_series(graded: GradedCone, grading: Integers) -> Series:
    """The series of the points of height 1. The grading is a column.

    Such a point is one of a parallelepiped plus rays of height 0, and perhaps one ray of height 1.
    A multiple of the height is added to the grading, to make it nowhere negative.
    """
    vertices = graded.rays[graded.heights > 0]
    lowest = int((integers.matmul(vertices, grading)[:, 0] // vertices[:, 0]).min())
    forms = np.hstack([grading.astype(object), lattices.identity(graded.rank)[:, :1]])
    forms[0, 0] -= lowest
    return Series.of(_series(graded, integers.array(forms)).times(1, lowest))


def _series(graded: GradedCone, forms: Integers) -> Series:
    """For the columns of a degree and of a level, which is zero for no module."""
    numerators: dict[tuple[int, ...], Integers] = defaultdict(lambda: np.zeros(1, dtype=np.int64))
    with Workers() as workers:
        for generators, inverses in _half_open_simplices(graded, workers):
            for key, counts in _numerators(integers.matmul(generators, forms), inverses, workers):
                numerators[key] = _added(numerators[key], counts)
    fractions = []
    for key in sorted(numerators, key=lambda key: key[::-1]):
        numerator = fmpq_poly(numerators.pop(key).tolist()) * (-1) ** len(key)
        fractions.append(Fraction(numerator, cyclotomic_factors(key)))
    return Series.of(add_up(fractions))


def _added(a: Integers, b: Integers) -> Integers:
    """The sum of two lists of coefficients."""
    short, long = sorted((a, b), key=len)
    return np.concatenate([integers.add(long[: len(short)], short), long[len(short) :]])


def _numerators(
    values: Integers, batch: Inverses, workers: Workers
) -> Iterator[tuple[tuple[int, ...], Integers]]:
    """The degrees of denominators, each with the counts of the points of its simplices."""
    (degrees, levels), rank = values.T, batch.simplices.shape[1]
    exponents, is_vertex = np.where(levels == 0, degrees, 0), levels > 0
    reach = int((-(-degrees[is_vertex] // levels[is_vertex])).max(initial=0))
    reserve_terms(reach + int(exponents.max()))
    shift = (rank * int(degrees.max())).bit_length()
    if shift + (rank * int(levels.max())).bit_length() > integers.WORD_BITS:
        raise MemoryError("the degrees are too large to count the points of the simplices by them")
    degrees, levels, exponents = (x.astype(np.int64) for x in (degrees, levels, exponents))
    size = COUNTS_AT_ONCE // (reach + rank * int(exponents.max()) + 1)
    for span in watched_spans(len(batch.simplices), size):
        inverses = batch.take(span)
        keys, labels = _denominators(exponents, inverses.simplices)
        ends = np.cumsum(keys.sum(axis=1) + reach + 1)
        starts, counts = np.append(0, ends[:-1]), np.zeros(ends[-1], dtype=np.int64)
        count = partial(half_open.count_degrees, inverses, degrees, levels, shift, starts[labels])
        for chunks in _pieces(inverses, 0, _point_cost(rank), 4 * len(counts)):
            counts += sum(workers.map(partial(count, len(counts)), chunks))
        spend(len(keys) * DENOMINATOR_STEPS // 4)
        for key, start, end in zip(keys.tolist(), starts, ends, strict=True):
            yield tuple(filter(None, key)), counts[start:end]


def _denominators(exponents: Integers, simplices: Integers) -> tuple[Integers, Integers]:
    """The distinct sorted lists of exponents, and which of them each simplex has."""
    if (exponents == exponents[0]).all():
        return exponents[simplices[:1]], np.zeros(len(simplices), dtype=np.int64)
    lists = np.sort(exponents[simplices], axis=1)
    firsts, labels = distinct_rows(lists)
    return lists[firsts], labels


def _weighted_series(graded: GradedCone, weight: Weight) -> Series:
    """Its first coefficients are found modulo primes, whose product exceeds twice a bound."""
    poles = graded.poles(weight.degree)
    reserve_terms(length := degree_of(poles) + 1)
    moduli = enough_primes(primes(), weight.bound(graded, length))
    directions, factors = weight.powers
    values = np.zeros((len(moduli), length), dtype=np.uint64)
    per_simplex, per_point = _weighted_costs(graded.rank, weight, length)
    lanes = spans(len(factors), CHUNK_STEPS * len(factors) // per_simplex)
    with Workers() as workers:
        for (generators, inverses), span in (
            (batch, span) for batch in _half_open_simplices(graded, workers) for span in lanes
        ):
            heights = generators[:, 0].astype(np.int64)
            forms = integers.matmul(
                directions[span], integers.matmul(weight.variables, generators.T)
            )
            steps = [x * len(forms) // len(factors) for x in (per_simplex, per_point)]
            for row, prime in zip(values, moduli, strict=True):
                tables = integers.residues(forms, prime), integers.residues(factors[span], prime)
                add = partial(half_open.weighted_values, inverses, heights, *tables, length, prime)
                for chunks in _pieces(inverses, steps[0], steps[1], 4 * steps[0]):
                    for part in workers.map(add, chunks):
                        row[:] = (row + part) % np.uint64(prime)
    first_terms = fmpq_poly(chinese_remainders(values, moduli).tolist(), weight.denominator)
    return Series.with_values(first_terms, poles)


def _pieces(
    inverses: Inverses, per_simplex: int, per_point: int, least: int = 0
) -> Iterator[list[NDArray[np.int64]]]:
    """Cut the work into chunks of at least ``least`` steps, and yield a few of these at a time.

    A chunk has rows of a simplex, its first point, and a number of points.
    """
    sizes, setup = inverses.determinants, per_simplex // per_point + 8
    total = int(integers.total(sizes, axis=0)) + setup * len(sizes)
    if total > MOST_POINTS:
        spend(float(MOST_POINTS))
        raise MemoryError(f"the simplices hold {total} lattice points, too many to list")
    spend(total * per_point)
    ends = np.cumsum(sizes + setup)
    starts, size = ends - sizes, max(CHUNK_STEPS, least) // per_point + 1

    def chunk(low: int) -> NDArray[np.int64]:
        own = np.arange(np.searchsorted(ends, low, "right"), np.searchsorted(starts, low + size))
        firsts = np.maximum(starts[own], low)
        counts = np.minimum(ends[own], low + size) - firsts
        return np.column_stack([own, firsts - starts[own], counts])

    for low in memory.watched(range(0, total, size * CHUNKS_AT_ONCE)):
        yield list(map(chunk, range(low, min(low + size * CHUNKS_AT_ONCE, total), size)))
