"""Chooses one vector on each ray."""

from functools import lru_cache

import numpy as np
from flint import fmpq_poly
from numpy.typing import NDArray

from ..numbers import integers
from ..numbers.field import Field, Number
from ..numbers.integers import Integers
from ..runtime.progress import Progress
from ..runtime.workers import watched_spans
from .matrix import Matrix

ARRAY_DEGREE = 5  # up to which arrays of coefficients are faster than FLINT's polynomials


def normed(matrix: Matrix, homogenized: bool = False) -> Matrix:
    """Norm the rows as in Bruns's paper. Rational rows become primitive integer vectors.

    Each row is divided by the absolute value of its last non-zero entry, and then multiplied by
    the least common denominator. The paper puts the homogenizing coordinate last, so with
    ``homogenized`` column 0 counts as the last.
    """
    if not matrix.numerators.size:
        return matrix
    support = matrix.support()
    last = matrix.n_columns - 1 - support[:, ::-1].argmax(axis=1)
    if homogenized:
        last[support[:, 0]] = 0
    rows = _with_rational_entries(matrix, last)
    if matrix.field.scale == 1:
        return rows
    contents = integers.contents(rows.coefficients().reshape(len(rows), -1))
    return Matrix(rows.field, rows.numerators, np.maximum(contents, 1))


def dehomogenized(matrix: Matrix) -> Matrix:
    """Divide each row by its entry in column 0, which must be positive."""
    rows = _with_rational_entries(matrix, np.zeros(len(matrix), dtype=np.int64))
    return Matrix(rows.field, rows.numerators, rows.numerators[:, 0, 0])


def _with_rational_entries(matrix: Matrix, columns: NDArray[np.int64]) -> Matrix:
    """Primitive positive multiples of the rows, row ``i`` rational in ``columns[i]``."""
    size = integers.BATCH // (matrix.n_columns * matrix.field.degree**2 + 1)
    if len(matrix) <= max(size, 1):
        return _scaled(matrix, columns)

    def piece(span: slice) -> Matrix:
        progress.advance(span.stop - span.start)
        return _scaled(matrix[span], columns[span])

    with Progress("norming", len(matrix)) as progress:
        return Matrix.from_pieces(
            matrix.field, map(piece, watched_spans(len(matrix), size)), len(matrix)
        )


def _scaled(matrix: Matrix, columns: NDArray[np.int64]) -> Matrix:
    field, rows = matrix.field, matrix.primitive()
    entries = rows.numerators[np.arange(len(rows)), columns]
    if not np.count_nonzero(entries[:, 1:]):
        return rows
    in_arrays = field.degree <= ARRAY_DEGREE and len(rows) > 2 * field.degree
    scale = _scale_in_arrays if in_arrays else _scale_in_flint
    return Matrix.integral(field, scale(field, rows.numerators, entries)).primitive()


def _scale_in_arrays(field: Field, rows: Integers, entries: Integers) -> Integers:
    """Multiply each row by a positive rational multiple of ``1 / abs(entry)``.

    That is its adjugate, up to sign, by the method of Faddeev and LeVerrier.
    """
    traces, product = integers.array(field.traces), entries
    for k in range(1, field.degree):
        trace = integers.total(integers.multiply(product, traces), axis=1)
        adjugates = integers.add(product, np.outer(trace // -k, np.arange(field.degree) == 0))
        product = field.multiply(adjugates, entries)
    adjugates[field.signs(entries) * np.sign(product[:, 0]) < 0] *= -1
    adjugates[product[:, 0] == 0, 0] = 1
    return field.multiply(rows, adjugates[:, None])


def _scale_in_flint(field: Field, rows: Integers, entries: Integers) -> Integers:
    """The same, one number at a time."""
    zeros = [0] * field.degree
    scaled = []
    sizes = entries * field.signs(entries)[:, None]
    for row, size in zip(rows.tolist(), sizes.tolist(), strict=True):
        factor = _inverse(field, tuple(size))
        for x in row:
            product = field.product(fmpq_poly(x), factor).numer().coeffs()
            scaled.append([*map(int, product), *zeros[len(product) :]])
    return integers.array(scaled).reshape(rows.shape)


@lru_cache(maxsize=64)
def _inverse(field: Field, entry: tuple[int, ...]) -> fmpq_poly:
    inverse = (Number.from_integers(field, list(entry)) or field.one).inverse()
    return fmpq_poly(inverse.polynomial.numer())
