"""Series by a triangulation into half-open simplices.

These are a partition of the cone. Each lattice point of one is, in just one way, a point of its
parallelepiped plus a sum of its generators. So its series is the polynomial that counts the former
by degree, over a factor ``1 - t**degree`` for each generator. The work follows the number of
simplices and the sum of their determinants.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

import numpy as np
from flint import fmpq_poly
from numpy.typing import NDArray

from ..kernels import half_open
from ..linear.distinct import distinct_rows
from ..numbers import integers
from ..numbers.integers import Integers
from ..numbers.multimodular import chinese_remainders, enough_primes, primes_needed
from ..numbers.primes import primes
from ..runtime.budget import spend
from ..runtime.progress import Progress
from ..runtime.workers import Workers, watched_spans
from ..triangulations import streams
from ..triangulations.inverses import Inverses, half_open_simplices, sampled_cost
from .rational import Fraction, Series, add_up, cyclotomic_factors, degree_of, reserve_terms
from .sections import Section
from .weights import Weight

CHUNK_STEPS = 1 << 23
CHUNKS_AT_ONCE = 64
COUNTS_AT_ONCE = 1 << 21
MOST_POINTS = 1 << 60  # in the parallelepipeds of one batch


def cost(section: Section, weight: Weight | None, samples: int) -> float:
    """An estimate of the steps."""
    sample = streams.sampled(section.incidence, section.rank, samples)
    (steps, sizes), shares = sampled_cost(section.rays, sample), sample.weights
    points = float(shares @ [float(min(size, 1 << 200)) for size in sizes])
    if weight is None:
        return steps + points * _point_cost(section.rank)
    length = degree_of(section.poles(weight.degree)) + 1
    per_simplex, per_point = _weighted_costs(section.rank, weight, length)
    n_primes = primes_needed(weight.bound(section, length))
    return steps + n_primes * (shares.sum() * per_simplex + points * per_point)


def _point_cost(rank: int) -> int:
    return 4 + rank // 2


def _weighted_costs(rank: int, weight: Weight, length: int) -> tuple[int, int]:
    """For a simplex and for a point, modulo one prime."""
    forms, terms = weight.powers[1].shape
    return forms * rank * length * terms * (terms + 6) // 2, forms * (2 * rank + 6 * terms)


def series(section: Section, weight: Weight | None = None) -> Series:
    """The series of the cone by heights."""
    if weight is not None:
        return _weighted_series(section, weight)
    return _series(section, section.heights, np.zeros(len(section.rays), dtype=np.int64))


def module_series(section: Section, degrees: Integers) -> Series:
    """The series of the points of height 1, given the degrees of the rays.

    Such a point is one of a parallelepiped plus rays of height 0, and perhaps one ray of height 1.
    A multiple of the height is added to the grading, to make it nowhere negative.
    """
    heights = section.heights
    lowest = int((degrees[heights > 0] // heights[heights > 0]).min())
    degrees = integers.add(degrees, integers.multiply(heights, integers.array([-lowest])))
    return Series.of(_series(section, degrees, heights).times(1, lowest))


def _series(section: Section, degrees: Integers, levels: Integers) -> Series:
    """Simplices with the same denominator share one numerator."""
    rank, is_free = section.rank, levels == 0
    reach = 0 if is_free.all() else int((-(-degrees[~is_free] // levels[~is_free])).max())
    reserve_terms(reach + int(degrees[is_free].max()))
    shift = (rank * int(degrees.max())).bit_length()
    if shift + (rank * int(levels.max())).bit_length() > integers.WORD_BITS:
        raise MemoryError("the vertices have too large denominators to list the simplices' points")
    degrees, levels = degrees.astype(np.int64), levels.astype(np.int64)
    exponents = np.where(is_free, degrees, 0)
    numerators: dict[tuple[int, ...], Integers] = defaultdict(lambda: np.zeros(1, dtype=np.int64))
    with Workers() as workers, Progress("simplices") as progress:
        for batch in half_open_simplices(section.rays, section.incidence, workers):
            size = COUNTS_AT_ONCE // (reach + rank * int(exponents.max()) + 1)
            for span in watched_spans(len(batch.simplices), size):
                inverses = batch.take(span)
                keys, labels = _denominators(exponents, inverses.simplices)
                ends = np.cumsum(keys.sum(axis=1) + reach + 1)
                starts = np.append(0, ends[:-1])
                count = partial(half_open.count_degrees, inverses, degrees, levels, shift)
                count = partial(count, starts[labels], int(ends[-1]))
                counts = np.zeros(ends[-1], dtype=np.int64)
                for chunks in _pieces(inverses, 0, _point_cost(rank), 4 * int(ends[-1])):
                    counts += sum(workers.map(count, chunks))
                    progress.keep_watch()
                for key, start, end in zip(map(tuple, keys.tolist()), starts, ends, strict=True):
                    numerators[key] = integers.add(numerators[key], counts[start:end])
            progress.advance(len(batch.simplices))
    fractions = []
    for key in sorted(numerators, key=lambda key: key[::-1]):
        factors = list(filter(None, key))
        numerator = fmpq_poly(numerators[key].tolist()) * (-1) ** len(factors)
        fractions.append(Fraction(numerator, cyclotomic_factors(factors)))
    return Series.of(add_up(fractions))


def _denominators(exponents: Integers, simplices: Integers) -> tuple[Integers, Integers]:
    """The distinct sorted lists of exponents, and which of them each simplex has."""
    if (exponents == exponents[0]).all():
        return exponents[simplices[:1]], np.zeros(len(simplices), dtype=np.int64)
    lists = np.sort(exponents[simplices], axis=1)
    firsts, labels = distinct_rows(lists)
    return lists[firsts], labels


def _weighted_series(section: Section, weight: Weight) -> Series:
    """Its first coefficients are found modulo primes, whose product exceeds twice a bound."""
    poles = section.poles(weight.degree)
    reserve_terms(length := degree_of(poles) + 1)
    moduli = enough_primes(primes(), weight.bound(section, length))
    directions, factors = weight.powers
    on_rays = integers.matmul(weight.variables, section.rays.T)
    values = np.zeros((len(moduli), length), dtype=np.uint64)
    per_simplex, per_point = _weighted_costs(section.rank, weight, length)
    lanes = max(CHUNK_STEPS * len(factors) // per_simplex, 1)
    with Workers() as workers, Progress("simplices") as progress:
        for inverses in half_open_simplices(section.rays, section.incidence, workers):
            for span in watched_spans(len(factors), lanes):
                forms = integers.matmul(directions[span], on_rays)
                steps = [x * len(forms) // len(factors) for x in (per_simplex, per_point)]
                for row, prime in zip(values, moduli, strict=True):
                    tables = (integers.residues(x, prime) for x in (forms, factors[span]))
                    add = partial(half_open.weighted_values, inverses, section.heights, *tables)
                    for chunks in _pieces(inverses, *steps, 4 * steps[0]):
                        for part in workers.map(partial(add, length, prime), chunks):
                            row[:] = (row + part) % np.uint64(prime)
                        progress.keep_watch()
            progress.advance(len(inverses.simplices))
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

    for low in range(0, total, size * CHUNKS_AT_ONCE):
        yield list(map(chunk, range(low, min(low + size * CHUNKS_AT_ONCE, total), size)))
