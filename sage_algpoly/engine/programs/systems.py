"""Solves square systems exactly, for one right-hand side at a time.

FLINT solves a rational system by lifting. Over a field of degree ``n``, either each entry becomes
the ``n`` by ``n`` matrix of the multiplication by it, or Cramer's rule serves. Both are far cheaper
than an inverse.
"""

from typing import Any

import numpy as np

from ..linear.matrix import Matrix
from ..linear.minors import cross_products
from ..linear.norming import dehomogenized
from ..numbers import integers
from ..numbers.integers import Integers
from ..numbers.primes import split_primes
from ..runtime.children import stoppable


class Square:
    """A square matrix. If it is singular, its methods raise ``ZeroDivisionError``.

    A row with a single entry, such as the bound of a variable, is kept out of the system if that
    entry is rational. Up to order, the matrix is ``[[diagonal, 0], [side, core]]``.
    """

    def __init__(self, matrix: Matrix) -> None:
        self._matrix = matrix
        used = matrix.numerators != 0
        is_lone = (used.sum(axis=(1, 2)) == 1) & used[..., 0].any(axis=1)
        self._lone, self._rest = np.flatnonzero(is_lone), np.flatnonzero(~is_lone)
        self._known = np.nonzero(used[self._lone, :, 0])[1]
        self._unknown = np.flatnonzero(np.bincount(self._known, minlength=len(matrix)) == 0)
        if len(self._unknown) != len(self._rest):
            raise ZeroDivisionError("the matrix is singular")
        self._side = matrix[self._rest].columns(self._known)
        self._core = matrix[self._rest].columns(self._unknown)

    def solution(self, column: Matrix) -> Matrix:
        """The column ``x`` with ``matrix @ x == column``."""
        if not len(self._lone):
            return _solve(self._core, column)
        known = self._over_diagonal(column[self._lone])
        unknown = _solve(self._core, column[self._rest] - self._side @ known)
        return Matrix.stack(known, unknown)[np.argsort(np.append(self._known, self._unknown))]

    def combination(self, row: Matrix) -> Matrix:
        """The row ``y`` with ``y @ matrix == row``."""
        rest = _combine(self._core, row.columns(self._unknown))
        if not len(self._lone):
            return rest
        lone = self._over_diagonal((row.columns(self._known) - rest @ self._side).transposed())
        order = np.argsort(np.append(self._lone, self._rest))
        return Matrix.stack(lone, rest.transposed())[order].transposed()

    def _over_diagonal(self, column: Matrix) -> Matrix:
        entries = self._matrix.numerators[self._lone, self._known, 0]
        factors = self._matrix.denominators[self._lone] * np.sign(entries)
        return Matrix(
            column.field,
            integers.multiply(column.numerators, factors[:, None, None]),
            integers.multiply(column.denominators, np.abs(entries)),
        )


def _solve(matrix: Matrix, column: Matrix) -> Matrix:
    scaled = integers.multiply(column.numerators, matrix.denominators[:, None, None])
    row = Matrix(matrix.field, scaled, column.denominators).transposed()
    integral = Matrix.integral(matrix.field, matrix.numerators)
    return _combine(integral.transposed(), row).transposed()


def _combine(matrix: Matrix, row: Matrix) -> Matrix:
    field, size = matrix.field, len(matrix)
    if not size:
        return row
    if matrix.is_rational():
        numerators, denominator = _lifted(matrix.numerators[..., 0].T, row.numerators[0])
    elif _prefers_minors(matrix):
        numerators, denominator = _by_minors(matrix, row)
    else:
        multiples = [matrix.numerators]
        while len(multiples) < field.degree:
            multiples.append(field.times_theta(multiples[-1]))
        expanded = np.stack(multiples, axis=1).reshape(size * field.degree, -1)
        numerators, denominator = _lifted(expanded.T, row.numerators.reshape(-1, 1))
    numerators = numerators.reshape(1, size, field.degree)
    return Matrix(
        field,
        integers.multiply(numerators, matrix.denominators[None, :, None]),
        integers.multiply(row.denominators, integers.array([denominator])),
    )


def _prefers_minors(matrix: Matrix) -> bool:
    """Minors take few points if the field has many split primes, and else as many as their degree
    in theta. In degree 2, lifting is always about as fast."""
    degree, words = matrix.field.degree, 1 + integers.bits(matrix.numerators) / 64
    is_small = len(matrix) ** 2 <= 8 * degree**2 * words
    return degree > 2 and (is_small or any(split_primes(matrix.field, tries=30)))


def _by_minors(matrix: Matrix, row: Matrix) -> tuple[Integers, int]:
    """Cramer's rule for the numerators: ``(1, y)`` is orthogonal to the columns of both."""
    field, size = matrix.field, len(matrix)
    both = np.concatenate([-row.numerators, matrix.numerators]).transpose(1, 0, 2)
    index, first = np.arange(size, dtype=np.int32)[None], Matrix.identity(field, size + 1)[:1]
    vector = cross_products(Matrix.integral(field, both), index, first)
    if not vector.numerators.any():
        raise ZeroDivisionError("the matrix is singular")
    return dehomogenized(vector).columns(slice(1, None)).over_common_denominator()


def _lifted(matrix: Integers, columns: Integers) -> tuple[Integers, int]:
    """The solution of ``matrix @ x == columns``, over one denominator."""

    def solve() -> tuple[Integers, int]:
        solution: Any = integers.to_flint(matrix).solve(integers.to_flint(columns))
        numerators, denominator = solution.numer_denom()
        return integers.from_flint(numerators), int(denominator)

    return stoppable(solve, "solving", _is_long_lifting(matrix, columns))


def _is_long_lifting(matrix: Integers, columns: Integers) -> bool:
    """Each word of the solution takes a product with the matrix."""
    length = integers.bits(matrix) + len(matrix).bit_length()
    words = (len(matrix) * length + integers.bits(columns)) / 64
    return columns.size * words * (len(matrix) * (1 + length / 64) + words) > 2e7
