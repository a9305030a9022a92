"""Linear forms, their values on rows, and the normings that they give. A form is one row."""

import numpy as np

from ..numbers import integers
from ..numbers.field import Field
from . import norming
from .matrix import Matrix


def cleared(rows: Matrix) -> integers.Integers:
    """Each row of a rational matrix, times the least common denominator of its entries."""
    return rows.reduced().numerators[..., 0]


def unit_form(field: Field, dim: int) -> Matrix:
    """The last coordinate, as a matrix of one row."""
    return Matrix.from_integers(field, np.eye(1, dim, dim - 1, dtype=np.int64))


def is_last_coordinate(form: Matrix) -> bool:
    return form.n_columns > 0 and form == unit_form(form.field, form.n_columns)


def values(rows: Matrix, form: Matrix) -> Matrix:
    """The column of the form's values on the rows."""
    return rows.columns(slice(-1, None)) if is_last_coordinate(form) else rows @ form.transposed()


def divided(rows: Matrix, divisor: int) -> Matrix:
    """By a positive integer."""
    denominators = integers.multiply(rows.denominators, integers.array([divisor]))
    return Matrix(rows.field, rows.numerators, denominators).reduced()


def side_by_side(left: Matrix, right: Matrix) -> Matrix:
    """The columns of one matrix, and then those of the other."""
    if np.array_equal(left.denominators, right.denominators):
        numerators = np.concatenate([left.numerators, right.numerators], axis=1)
        return Matrix(left.field, numerators, left.denominators)
    parts = [
        integers.multiply(left.numerators, right.denominators[:, None, None]),
        integers.multiply(right.numerators, left.denominators[:, None, None]),
    ]
    denominators = integers.multiply(left.denominators, right.denominators)
    return Matrix(left.field, np.concatenate(parts, axis=1), denominators).reduced()


def constant_column(rows: Matrix, value: int) -> Matrix:
    """A column as long as ``rows``, over the same denominators, with the entries 0, 1 or -1."""
    numerators = Matrix.from_integers(rows.field, value * rows.denominators[:, None]).numerators
    return Matrix(rows.field, numerators, rows.denominators)


def with_column(rows: Matrix, value: int) -> Matrix:
    """The rows with 0, 1 or -1 appended."""
    return side_by_side(rows, constant_column(rows, value))


def by_form(rows: Matrix, form: Matrix) -> Matrix:
    """Each row divided by the form's value on it, which must be positive."""
    return norming.dehomogenized(side_by_side(values(rows, form), rows)).columns(slice(1, None))


def by_last_entry(rows: Matrix) -> Matrix:
    """Each row divided by the absolute value of its last entry that is not zero."""
    if not rows.numerators.size:
        return rows
    rows = norming.normed(rows)
    last = rows.n_columns - 1 - rows.support()[:, ::-1].argmax(axis=1)
    entries = rows.numerators[np.arange(len(rows)), last, 0]
    return Matrix(rows.field, rows.numerators, np.maximum(np.abs(entries), 1))
