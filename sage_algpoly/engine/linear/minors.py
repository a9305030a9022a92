"""Exact determinants and cross products, for many sets of rows of one matrix.

Both work on the numerators of the matrix, and are fastest if consecutive sets share a prefix.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ..kernels import minors, modular
from ..numbers import multimodular
from ..numbers.integers import Integers
from ..runtime.batches import batches, joined
from ..runtime.progress import Progress
from ..runtime.workers import Workers, spans, watched_spans
from .matrix import Matrix

CHUNK_PRODUCTS = 1 << 22  # modular products in a chunk, if no prefix is shared
BATCH_RESIDUES = 1 << 22  # residues that wait for their reconstruction


def determinants(matrix: Matrix, index: NDArray[np.int32]) -> Matrix:
    """The column of the determinants of the rows ``index[s]``."""
    if not len(index) or not matrix.n_columns:
        return Matrix.from_integers(matrix.field, np.ones((len(index), 1), dtype=np.int64))
    used, renamed = _used_rows(matrix, index)
    return Matrix.integral(matrix.field, _minors(used, renamed))


def cross_products(matrix: Matrix, index: NDArray[np.int32], inside: Matrix) -> Matrix:
    """For each set ``index[s]`` of one row fewer than columns, a vector orthogonal to them.

    Its product with the one row ``inside`` is positive; it is zero if that cannot be.
    """
    if not len(index):
        return matrix[:0]
    used, renamed = _used_rows(matrix, index)
    values = _minors(Matrix.stack(used, inside), renamed)
    for span in batches(values):
        vectors, signs = values[span, :-1], matrix.field.signs(values[span, -1])
        vectors[signs < 0] *= -1
        vectors[signs == 0] = 0
    return Matrix.integral(matrix.field, values[:, :-1])


def _used_rows(matrix: Matrix, index: NDArray[np.int32]) -> tuple[Matrix, NDArray[np.int32]]:
    used = np.zeros(len(matrix), dtype=bool)
    used[index] = True
    return matrix[used], np.ascontiguousarray((np.cumsum(used, dtype=np.int32) - 1)[index])


def _hadamard_bound(numerators: Integers) -> int:
    """A bound on the coefficients of every minor, of any size: by rows or by columns."""
    size = numerators.shape[1]
    lengths = multimodular.lengths(numerators)
    largest_rows = np.sort(lengths.max(axis=1))[-size:].tolist()
    largest_columns = lengths.max(axis=0).tolist()
    product = min(math.prod(max(x, 1) for x in side) for side in (largest_rows, largest_columns))
    return product * (math.isqrt(size**size) + 1)


def _minors(matrix: Matrix, index: NDArray[np.int32]) -> Integers:
    numerators, size = matrix.numerators, matrix.n_columns
    degree = int(multimodular.degrees(numerators).sum())
    bound, work = _hadamard_bound(numerators), len(index) * size**3 // 2
    grid = multimodular.Grid(matrix.field, degree, bound, work)
    tables = [grid.values(numerators, prime, (1 << 64) % prime) for prime in grid.primes]
    interpolations = [grid.interpolation(prime) for prime in grid.primes]
    outputs = 1 if index.shape[1] == size else size + 1
    cost = grid.n_points * (size**3 // 2 + outputs * grid.width + 8)

    def residues(sets: NDArray[np.int32]) -> multimodular.Residues:
        result = np.empty((len(grid.primes), len(sets), outputs, grid.width), dtype=np.uint64)

        def fill(chunk: tuple[int, slice]) -> None:
            k, span = chunk
            values = minors.minors(tables[k], sets[span], grid.primes[k])
            flat = values.reshape(-1, grid.n_points)
            coefficients = modular.products(flat, interpolations[k], grid.primes[k])
            result[k, span] = coefficients.reshape(-1, outputs, grid.width)

        parts = spans(len(sets), CHUNK_PRODUCTS // cost)
        chunks = [(k, span) for k in range(len(grid.primes)) for span in parts]
        workers.map(fill, chunks, threaded=len(sets) * cost > CHUNK_PRODUCTS // 8)
        progress.advance(len(sets))
        return result

    rounds = watched_spans(len(index), BATCH_RESIDUES // (len(grid.primes) * outputs * grid.width))
    with Workers() as workers, Progress("minors", len(index)) as progress:
        return joined((grid.reconstruct(residues(index[span])) for span in rounds), len(index))
