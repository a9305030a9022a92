"""Finds the first basis among the rows of a matrix, and writes all rows in it.

A prime proposes the basis. Rows that are independent modulo a prime are independent, and
exact arithmetic then shows that each other row depends on the chosen rows before it.
"""

from typing import NamedTuple

import numpy as np

from ..kernels import modular
from ..numbers.primes import WORD_PRIME_BITS, attempts, prime_ideals
from . import elimination
from .matrix import Matrix


class RowBasis(NamedTuple):
    rows: list[int]  # those that do not depend on the rows before them
    columns: list[int]  # the same for the columns
    inverse: Matrix  # of the square matrix in these rows and columns
    coordinates: Matrix  # matrix == coordinates @ matrix[rows]
    kernel: Matrix  # its rows are a basis of the solutions of matrix @ x == 0


def independent_rows(matrix: Matrix) -> list[int]:
    """Independent rows, found modulo a prime. Unless that is unlucky, they are the first basis."""
    ideal = next(prime_ideals(matrix.field, WORD_PRIME_BITS))
    return modular.independent_rows(ideal.residues(matrix.numerators), ideal.prime)


def row_basis(matrix: Matrix) -> RowBasis:
    for ideal in attempts(matrix.field):
        rows = modular.independent_rows(ideal.residues(matrix.numerators), ideal.prime)
        if len(rows) == matrix.n_columns:
            columns, kernel = list(range(len(rows))), matrix[:0]
        else:
            form, columns = elimination.echelon(matrix[rows])
            kernel = elimination.kernel_of_echelon(form, columns)
            if (matrix @ kernel.transposed()).numerators.any():
                continue
        inverse = elimination.inverse(matrix[rows].columns(columns))
        if len(rows) == len(matrix):
            return RowBasis(
                rows, columns, inverse, Matrix.identity(matrix.field, len(rows)), kernel
            )
        coordinates = matrix.columns(columns) @ inverse
        later = np.arange(len(matrix))[:, None] < np.array(rows, dtype=np.int64)
        if not np.count_nonzero(coordinates.numerators[later]):
            return RowBasis(rows, columns, inverse, coordinates, kernel)
    raise AssertionError("unreachable")
