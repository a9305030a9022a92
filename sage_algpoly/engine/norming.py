"""Chooses one vector on each ray."""

import numpy as np
from flint import fmpz_poly
from numpy.typing import NDArray

from . import integers
from .field import Number
from .matrix import Matrix


def normed(matrix: Matrix, homogenized: bool = False) -> Matrix:
    """Norm the rows as in Bruns's paper. Rational rows become primitive integer vectors.

    Each row is divided by the absolute value of its last non-zero entry, and then multiplied by
    the least common denominator. The paper puts the homogenizing coordinate last, so with
    ``homogenized`` column 0 counts as the last.
    """
    if matrix.is_rational():
        return matrix.primitive()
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
    field = matrix.field
    entries = matrix.numerators[np.arange(len(matrix)), columns]
    irrational = np.flatnonzero((entries[:, 1:] != 0).any(axis=1))
    if not len(irrational):
        return matrix.primitive()
    modulus = field.modulus.numer()
    numerators = matrix.numerators.astype(object)
    factors: dict[tuple[int, ...], fmpz_poly] = {}
    for i, sign in zip(irrational, field.signs(entries[irrational]).tolist(), strict=True):
        key = tuple(entries[i].tolist())
        if key not in factors:
            factors[key] = (
                Number.from_integers(field, list(key)).inverse().polynomial.numer() * sign
            )
        for entry in numerators[i]:
            product = (fmpz_poly(entry.tolist()) * factors[key] % modulus).coeffs()
            entry[:] = [*map(int, product), *[0] * (field.degree - len(product))]
    return Matrix.integral(field, numerators).primitive()
