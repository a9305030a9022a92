"""Exact Gaussian elimination over a number field, for matrices with few rows.

Rational matrices go to FLINT. It has no matrices over number fields, so the others are
eliminated entry by entry.
"""

import numpy as np
from flint import fmpq_poly

from ..numbers import integers
from ..numbers.field import Number, bits
from ..numbers.integers import Integers
from ..runtime import costs, memory
from ..runtime.children import stoppable
from .matrix import Matrix


def echelon(matrix: Matrix) -> tuple[Matrix, list[int]]:
    """The non-zero rows of the reduced row echelon form, and their pivot columns."""
    if not matrix.numerators.size:
        return matrix[:0], []
    form = _rational_echelon(matrix) if matrix.is_rational() else _field_echelon(matrix)
    return form, form.support().argmax(axis=1).tolist()


def integer_echelon(entries: Integers) -> tuple[Integers, int]:
    """The non-zero rows of the reduced row echelon form, over one positive denominator."""

    def eliminate() -> tuple[Integers, int]:
        form, denominator, rank = integers.to_flint(entries).rref()
        return integers.from_flint(form if denominator > 0 else -form)[:rank], abs(int(denominator))

    is_long = costs.is_long_echelon_form(entries.shape, integers.bits(entries))
    return stoppable(eliminate, "eliminating", is_long)


def _rational_echelon(matrix: Matrix) -> Matrix:
    numerators, denominator = integer_echelon(matrix.numerators[..., 0])
    rows = Matrix.from_integers(matrix.field, numerators)
    denominators = integers.array([denominator] * len(rows))
    return Matrix(matrix.field, rows.numerators, denominators).reduced()


def _field_echelon(matrix: Matrix) -> Matrix:
    field = matrix.field
    rows = [[fmpq_poly(entry) for entry in row] for row in matrix.numerators.tolist()]
    rank, minor = 0, field.one
    for column in range(matrix.n_columns):
        candidates = [i for i in range(rank, len(rows)) if rows[i][column]]
        if not candidates:
            continue
        memory.watch()
        simplest = min(candidates, key=lambda i: rows[i][column].degree())
        rows[rank], rows[simplest] = rows[simplest], rows[rank]
        pivot = rows[rank]
        # The product of the pivots is a minor. It is often far shorter, and so faster to invert.
        entry, previous = Number(field, pivot[column]), minor
        minor = previous * entry
        is_shorter = bits(minor.polynomial) + 64 < bits(entry.polynomial)
        inverse = (previous / minor if is_shorter else entry.inverse()).polynomial
        support = [j for j in range(column, matrix.n_columns) if pivot[j]]
        for j in support:
            pivot[j] = field.product(pivot[j], inverse)
        for row in rows:
            if row is not pivot and (factor := row[column]):
                for j in support:
                    row[j] -= field.product(factor, pivot[j])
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
