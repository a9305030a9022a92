"""Exact Gaussian elimination over a number field, for matrices with few rows.

Rational matrices go to FLINT. It has no matrices over number fields, so the others are
eliminated entry by entry.
"""

import numpy as np
from flint import fmpq_poly

from . import integers
from .field import Number
from .matrix import Matrix


def echelon(matrix: Matrix) -> tuple[Matrix, list[int]]:
    """The non-zero rows of the reduced row echelon form, and their pivot columns."""
    if not matrix.numerators.size:
        return matrix[:0], []
    form = _rational_echelon(matrix) if matrix.is_rational() else _field_echelon(matrix)
    return form, form.support().argmax(axis=1).tolist()


def _rational_echelon(matrix: Matrix) -> Matrix:
    form, denominator, rank = integers.to_flint(matrix.numerators[..., 0]).rref()
    numerators = integers.from_flint(form if denominator > 0 else -form)[:rank]
    denominators = integers.array([abs(int(denominator))] * rank)
    rows = Matrix.from_integers(matrix.field, numerators)
    return Matrix(matrix.field, rows.numerators, denominators).reduced()


def _field_echelon(matrix: Matrix) -> Matrix:
    field, modulus = matrix.field, matrix.field.modulus
    rows = [[fmpq_poly(entry) for entry in row] for row in matrix.numerators.tolist()]
    rank = 0
    for column in range(matrix.n_columns):
        candidates = [i for i in range(rank, len(rows)) if rows[i][column]]
        if not candidates:
            continue
        simplest = min(candidates, key=lambda i: rows[i][column].degree())
        rows[rank], rows[simplest] = rows[simplest], rows[rank]
        pivot = rows[rank]
        inverse = Number(field, pivot[column]).inverse().polynomial
        support = [j for j in range(column, matrix.n_columns) if pivot[j]]
        for j in support:
            pivot[j] = pivot[j] * inverse % modulus
        for row in rows:
            if row is not pivot and (factor := row[column]):
                for j in support:
                    row[j] -= factor * pivot[j] % modulus
        rank += 1
    return Matrix.from_polynomials(field, rows[:rank], matrix.n_columns)


def kernel(matrix: Matrix) -> Matrix:
    """Rows that are a basis of the solutions of ``matrix @ x == 0``."""
    return kernel_of_echelon(*echelon(matrix))


def kernel_of_echelon(form: Matrix, pivots: list[int]) -> Matrix:
    """The basis of the kernel that is the identity matrix in the columns without a pivot."""
    free = [j for j in range(form.n_columns) if j not in pivots]
    if not free or not pivots:
        return Matrix.identity(form.field, form.n_columns)[free]
    dependent = form.columns(free).transposed()
    shape = (len(free), form.n_columns, form.field.degree)
    numerators = np.zeros(shape, dtype=np.result_type(dependent.numerators, dependent.denominators))
    numerators[:, pivots] = -dependent.numerators
    numerators[range(len(free)), free, 0] = dependent.denominators
    return Matrix(form.field, numerators, dependent.denominators).reduced()


def inverse(matrix: Matrix) -> Matrix:
    """The inverse of a square matrix."""
    size = len(matrix)
    unit = Matrix.from_integers(matrix.field, np.diag(matrix.denominators))
    both = np.concatenate([matrix.numerators, unit.numerators], axis=1)
    form, pivots = echelon(Matrix.integral(matrix.field, both))
    if pivots != list(range(size)):
        raise ZeroDivisionError("the matrix is singular")
    return form.columns(slice(size, None))
