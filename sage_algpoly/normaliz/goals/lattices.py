"""The lattices that Normaliz's output for rational input refers to, by Hermite normal forms."""

from __future__ import annotations

import math

import numpy as np

from ...engine.linear import elimination
from ...engine.linear.basis import row_basis
from ...engine.linear.lattices import hermite_form, hermite_transform
from ...engine.linear.matrix import Matrix
from ...engine.numbers.integers import Integers
from ...engine.runtime.workers import watched_spans
from ..forms import values, with_column

_ROWS_AT_ONCE = 64  # in one normal form


def cleared(rows: Matrix) -> Matrix:
    """Each row of a rational matrix, times the least common denominator of its entries."""
    return Matrix.integral(rows.field, rows.reduced().numerators)


def _entries(rows: Matrix) -> Integers:
    return cleared(rows).numerators[..., 0]


def _triangular(rows: Matrix) -> tuple[Integers, int]:
    """A unimodular matrix, and the rank ``r``: its rows from ``r`` on are orthogonal to ``rows``.

    Those rows are in Hermite normal form.
    """
    return hermite_transform(_entries(rows).T)


def kernel(rows: Matrix) -> Matrix:
    """The Hermite basis of the integer vectors that are orthogonal to the rows."""
    if not len(rows):
        return Matrix.identity(rows.field, rows.n_columns)
    unimodular, rank = _triangular(rows)
    return Matrix.from_integers(rows.field, unimodular[rank:])


def quotient(lines: Matrix) -> tuple[Matrix, Matrix]:
    """Integer matrices that map the lattice onto its quotient by the lines, and lift it back."""
    unimodular, rank = _triangular(lines)
    change = Matrix.from_integers(lines.field, unimodular.T)
    return change.columns(slice(rank, None)), elimination.inverse(change)[rank:]


def covolume(rows: Matrix, least: int = 1) -> int:
    """The index in ``Z^n`` of the lattice of full rank that the rows generate, made integral.

    It is known to be at least ``least``.
    """
    entries, size = _entries(rows), rows.n_columns
    basis, index = entries[:0], 1
    for span in watched_spans(len(entries) if size else 0, _ROWS_AT_ONCE):
        basis = hermite_form(np.concatenate([basis, entries[span]]))[:size]
        index = math.prod(basis.diagonal().tolist()) if len(basis) == size else 0
        if index == least:
            break
    return index


def implicit_grading(rays: Matrix, lines: Matrix) -> Matrix | None:
    """An integral form that is 1 on all the rays and 0 on the lines, if there is one."""
    if not len(rays):
        return Matrix.zero(rays.field, 1, rays.n_columns)
    rows = Matrix.stack(with_column(lines, 0), with_column(rays[row_basis(rays).rows], -1))
    # With the degree in the first column, the first row of a Hermite basis has the least one.
    solutions = kernel(rows.columns(np.roll(np.arange(rows.n_columns), 1)))
    if not len(solutions) or solutions.numerators[0, 0, 0] != 1:
        return None
    grading = solutions[:1].columns(slice(1, None))
    degrees = values(rays, grading)
    return grading if (degrees.numerators[:, 0, 0] == degrees.denominators).all() else None
