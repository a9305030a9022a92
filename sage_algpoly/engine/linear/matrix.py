"""Matrices over a real number field, as arrays of integers.

Entry ``(i, j)`` is ``sum(numerators[i, j, k] * theta**k) / denominators[i]``. Denominators are
positive, so a row of numerators spans the same ray as the row itself, and consists of algebraic
integers. Fractions need not be in lowest terms. Matrices are immutable by convention.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from flint import fmpq_poly
from numpy.typing import NDArray

from ..numbers import integers
from ..numbers.field import Field, Number, Rational
from ..numbers.integers import Integers
from ..runtime.batches import BATCH, batches, by_rows, joined, taken

# Up to these, a product is one of integer matrices, the right one degree times as large.
EXPANDED_DEGREE = 32
EXPANDED_BITS = 10_000


@dataclass(eq=False, slots=True)  # a frozen one is much slower to make
class Matrix:
    field: Field
    numerators: Integers  # shape (rows, columns, degree)
    denominators: Integers  # shape (rows,)

    @classmethod
    def integral(cls, field: Field, numerators: Integers) -> Matrix:
        """The matrix with these numerators, and denominators 1."""
        return cls(field, numerators, integers.ones(len(numerators)))

    @classmethod
    def from_integers(cls, field: Field, entries: Integers) -> Matrix:
        """A two-dimensional array of integers as a matrix over ``field``."""
        numerators = np.zeros((*entries.shape, field.degree), dtype=entries.dtype)
        numerators[..., 0] = entries
        return cls.integral(field, numerators)

    @classmethod
    def zero(cls, field: Field, rows: int, columns: int) -> Matrix:
        return cls.integral(field, np.zeros((rows, columns, field.degree), dtype=np.int64))

    @classmethod
    def identity(cls, field: Field, size: int) -> Matrix:
        return cls.from_integers(field, np.eye(size, dtype=np.int64))

    @classmethod
    def from_table(cls, field: Field, values: Sequence[Number], index: NDArray[Any]) -> Matrix:
        """The matrix with entries ``values[index[i, j]]``. Each value is converted once."""
        return cls.from_polynomials(field, [[x.polynomial] for x in values], 1).look_up(index)

    @classmethod
    def from_rows(
        cls, field: Field, rows: Iterable[Iterable[Number | Rational]], columns: int
    ) -> Matrix:
        lists = [[field(entry).polynomial for entry in row] for row in rows]
        if any(len(row) != columns for row in lists):
            raise ValueError(f"each row must have {columns} entries")
        return cls.from_polynomials(field, lists, columns)

    @classmethod
    def from_polynomials(cls, field: Field, rows: list[list[fmpq_poly]], columns: int) -> Matrix:
        """The matrix of these reduced polynomials in theta."""
        flat: list[int] = []
        denominators, zeros = [], [0] * field.degree
        for row in rows:
            common = math.lcm(*map(int, map(fmpq_poly.denom, row)))
            denominators.append(common)
            for entry in row:
                coefficients = (entry if common == 1 else entry * common).numer().coeffs()
                flat += map(int, coefficients)
                flat += zeros[len(coefficients) :]
        numerators = integers.array(flat).reshape(len(rows), columns, field.degree)
        return cls(field, numerators, integers.array(denominators))

    @classmethod
    def stack(cls, *parts: Matrix) -> Matrix:
        """The rows of all parts, in order."""
        if sum(part.numerators.size for part in parts) <= BATCH:
            numerators = np.concatenate([part.numerators for part in parts])
            return cls(parts[0].field, numerators, np.concatenate([p.denominators for p in parts]))
        pieces = (part[span] for part in parts for span in batches(part.numerators))
        return cls.from_pieces(parts[0].field, pieces, sum(map(len, parts)))

    @classmethod
    def from_pieces(cls, field: Field, pieces: Iterable[Matrix], count: int) -> Matrix:
        """The ``count`` rows of one or more pieces, of which only one is held at a time."""
        denominators = []

        def numerators(piece: Matrix) -> Integers:
            denominators.append(piece.denominators)
            return piece.numerators

        return cls(field, joined(map(numerators, pieces), count), np.concatenate(denominators))

    def _by_rows(self, function: Callable[[Matrix], Matrix]) -> Matrix:
        if self.numerators.size <= BATCH:
            return function(self)
        pieces = (function(self[span]) for span in batches(self.numerators))
        return Matrix.from_pieces(self.field, pieces, len(self))

    def __len__(self) -> int:
        return len(self.numerators)

    @property
    def n_columns(self) -> int:
        return self.numerators.shape[1]

    def __repr__(self) -> str:
        return f"Matrix({self.field}, {self.rows()})"

    def __getitem__(self, rows: slice | list[int] | NDArray[Any]) -> Matrix:
        """The rows that a slice, a list of indices or a mask selects."""
        if self.numerators.size > BATCH and not isinstance(rows, slice):
            return Matrix(self.field, taken(self.numerators, rows), self.denominators[rows])
        return Matrix(self.field, self.numerators[rows], self.denominators[rows])

    def columns(self, columns: slice | list[int] | NDArray[Any]) -> Matrix:
        return Matrix(self.field, self.numerators[:, columns], self.denominators)

    def look_up(self, index: NDArray[Any]) -> Matrix:
        """For a matrix of one column, the matrix whose entries are its rows ``index[i, j]``."""
        numerators, denominators = self.numerators[:, 0][index], self.denominators[index]
        return Matrix(self.field, *integers.over_row_denominators(numerators, denominators))

    def flat(self) -> Integers:
        """The numerators, with all coefficients of a row in one row."""
        return self.numerators.reshape(len(self), self.n_columns * self.field.degree)

    def rows(self) -> list[list[Number]]:
        return [
            [Number.from_integers(self.field, entry, denominator) for entry in row]
            for row, denominator in zip(
                self.numerators.tolist(), self.denominators.tolist(), strict=True
            )
        ]

    def coefficients(self) -> Integers:
        """The numerators in powers of the field's generator, in place of theta."""
        field = self.field
        if field.scale == 1:
            return self.numerators
        powers = integers.array([field.scale**k for k in range(field.degree)])
        return integers.multiply(self.numerators, powers)

    def is_rational(self) -> bool:
        return not np.count_nonzero(self.numerators[..., 1:])

    def over(self, field: Field) -> Matrix:
        """The matrix over its own field or, if it is rational, over any other."""
        if field == self.field:
            return self
        if not self.is_rational():
            raise ValueError("only a rational matrix can change its field")
        numerators = Matrix.from_integers(field, self.numerators[..., 0]).numerators
        return Matrix(field, numerators, self.denominators)

    def support(self) -> NDArray[np.bool_]:
        """Where the entries are not zero."""
        return by_rows(lambda rows: np.logical_or.reduce(rows, axis=2, dtype=bool), self.numerators)

    def signs(self) -> Integers:
        return by_rows(self.field.signs, self.numerators)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Matrix)
            and (self.field, self.numerators.shape) == (other.field, other.numerators.shape)
            and not (self - other).numerators.any()
        )

    def __neg__(self) -> Matrix:
        return Matrix(self.field, -self.numerators, self.denominators)

    def __add__(self, other: Matrix) -> Matrix:
        """The sum. A matrix of one row is added to every row of the other."""
        numerators = integers.add(
            integers.multiply(self.numerators, other.denominators[:, None, None]),
            integers.multiply(other.numerators, self.denominators[:, None, None]),
        )
        denominators = integers.multiply(self.denominators, other.denominators)
        return Matrix(self.field, numerators, denominators).reduced()

    def __sub__(self, other: Matrix) -> Matrix:
        return self + -other

    def __matmul__(self, other: Matrix) -> Matrix:
        """The product, as one product of integer matrices: each entry of ``other`` becomes the
        matrix of the multiplication by it. The left factor may be over the rationals."""
        right, denominator = other.over_common_denominator()
        used = 1 if self.is_rational() else self.field.degree
        is_long = right.dtype.hasobject and integers.bits(right) > EXPANDED_BITS
        if used > EXPANDED_DEGREE or (used > 1 and is_long):
            return self._times_in_flint(right, denominator)
        multiples = [right]
        while len(multiples) < used:
            multiples.append(other.field.times_theta(multiples[-1]))
        inner, shape = len(other) * used, (len(self), other.n_columns, other.field.degree)
        product = integers.matmul(
            self.numerators[..., :used].reshape(len(self), inner),
            np.concatenate(multiples, axis=1).reshape(inner, shape[1] * shape[2]),
        )
        denominators = self.denominators
        if denominator != 1:
            denominators = integers.multiply(denominators, integers.array([denominator]))
        return Matrix(other.field, product.reshape(shape), denominators)

    def times(self, factor: Integers) -> Matrix:
        """The product with a matrix of integers."""
        rows, columns, degree = self.numerators.shape
        flat = self.numerators.transpose(0, 2, 1).reshape(rows * degree, columns)
        product = integers.matmul(flat, integers.array(factor))
        numerators = product.reshape(rows, degree, factor.shape[1]).transpose(0, 2, 1)
        return Matrix(self.field, numerators, self.denominators)

    def _times_in_flint(self, right: Integers, denominator: int) -> Matrix:
        """The product with ``right / denominator``, one pair of entries at a time."""
        field, zero = self.field, fmpq_poly()
        columns = [list(map(fmpq_poly, column.tolist())) for column in right.transpose(1, 0, 2)]
        rows = (list(map(fmpq_poly, row.tolist())) for row in self.numerators)
        sums = [
            [
                sum((field.product(a, b) for a, b in zip(row, column, strict=True)), zero)
                for column in columns
            ]
            for row in rows
        ]
        numerators = Matrix.from_polynomials(field, sums, len(columns)).numerators
        denominators = integers.multiply(self.denominators, integers.array([denominator]))
        return Matrix(field, numerators, denominators)

    def over_common_denominator(self) -> tuple[Integers, int]:
        """Numerators over one denominator for the whole matrix, and that denominator."""
        common = integers.lcm(self.denominators)
        if not np.count_nonzero(self.denominators != common):
            return self.numerators, common
        factors = integers.array(common // self.denominators.astype(object))
        return integers.multiply(self.numerators, factors[:, None, None]), common

    def transposed(self) -> Matrix:
        numerators, common = self.over_common_denominator()
        denominators = integers.array([common] * self.n_columns)
        return Matrix(self.field, numerators.transpose(1, 0, 2), denominators)

    def reduced(self) -> Matrix:
        """The same matrix with each row in lowest terms, so that equal rows look alike."""
        return self._by_rows(Matrix._reduced)

    def _reduced(self) -> Matrix:
        if not np.count_nonzero(self.denominators != 1):
            return Matrix.integral(self.field, integers.array(self.numerators))
        common = np.gcd(integers.contents(self.flat()), self.denominators)
        numerators = integers.array(self.numerators // common[:, None, None])
        return Matrix(self.field, numerators, integers.array(self.denominators // common))

    def primitive(self) -> Matrix:
        """Each row times the positive rational that makes its coefficients coprime integers."""
        return self._by_rows(Matrix._primitive)

    def _primitive(self) -> Matrix:
        contents = integers.contents(self.flat())
        numerators = self.numerators
        if np.count_nonzero(contents > 1):
            numerators = numerators // np.maximum(contents, 1)[:, None, None]
        return Matrix.integral(self.field, integers.array(numerators))
