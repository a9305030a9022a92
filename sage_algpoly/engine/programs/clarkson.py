"""Finds the extreme rays among the generators of a pointed cone, by Clarkson's method.

Each generator is tested against the members found so far, not against all the others. If it lies
in their cone, it is dropped. If not, a form separates it, and the generator that goes farthest
along that form becomes a member. So the work is in proportion to input times output.

**Why that is right.** A generator is dropped only with a proof that it lies in the cone of others
that are still there. Floats may admit a wrong member, so in the end each is tested against the
others, and stays only with a proof that it lies outside their cone. These proofs come from error
bounds (``kernels/sieve.pyx``), from an exact combination, or else from a linear program.
"""

import numpy as np
from numpy.typing import NDArray

from ..kernels.sieve import INSIDE, OUTSIDE, Sieve
from ..linear.basis import independent_rows
from ..linear.matrix import Matrix
from ..numbers import integers
from ..runtime.budget import spend
from ..runtime.progress import Progress
from .certificates import Unbounded
from .floats import Floats
from .program import Program, with_constant
from .systems import Square

Doubles = NDArray[np.float64]


def extreme_rows(rows: Matrix) -> list[int]:
    """One row on each extreme ray, ascending. The cone must be pointed and full-dimensional, and
    no row may be zero."""
    if len(rows) == rows.n_columns:
        return list(range(len(rows)))
    vectors = _well_spread(rows)
    sieve = Sieve(vectors, _inner_form(vectors))
    with Progress("sifting rows", len(rows)) as progress:
        for row in range(len(rows)):
            while sieve.is_waiting(row):
                verdict = _locate(sieve, row)
                if verdict == OUTSIDE:
                    sieve.admit(sieve.farthest())
                elif verdict == INSIDE or _is_combination(rows, row, sieve.support()):
                    sieve.drop(row)
                else:
                    sieve.admit(row)
            progress.advance()
    members = sieve.members()
    with Progress("proving rows extreme", len(members)) as progress:
        for row in members:
            verdict = _locate(sieve, row)
            if verdict != OUTSIDE and (
                verdict == INSIDE
                or _is_combination(rows, row, sieve.support())
                or _is_inside(rows, row, sieve.members())
            ):
                sieve.drop(row)
            progress.advance()
    return sieve.members()


def _locate(sieve: Sieve, row: int) -> int:
    verdict = sieve.locate(row)
    spend(3000 + sieve.take_steps())
    return verdict


def _is_combination(rows: Matrix, row: int, support: list[int]) -> bool:
    """Whether the row is found to be a non-negative combination of these few others."""
    spend(2e5 * rows.field.degree)
    few, target = rows[support], rows[[row]]
    columns = independent_rows(Matrix.stack(few, target).transposed())
    if not support or len(columns) != len(support):
        return False
    try:
        weights = Square(few.columns(columns)).combination(target.columns(columns))
    except ZeroDivisionError:
        return False
    return bool((weights.signs() >= 0).all()) and weights @ few == target


def _is_inside(rows: Matrix, row: int, members: list[int]) -> bool:
    """By Farkas's lemma: whether the row is not negative wherever the other members are not."""
    cone = Program(with_constant(0, rows[[other for other in members if other != row]]))
    return not isinstance(cone.minimize(with_constant(0, rows[[row]])), Unbounded)


def _unit_vectors(rows: Matrix) -> Doubles:
    """Positive multiples of the rows, of a length just below 1, with errors below ``2**-51``."""
    floats = Floats.of(rows)
    vectors = floats.over(floats.largest(axis=1))
    return vectors / np.sqrt((vectors**2).sum(axis=1, keepdims=True) * (1 + 2.0**-40))


def _well_spread(rows: Matrix) -> Doubles:
    """The rows as unit vectors, in coordinates in which they point in all directions alike.

    The change of coordinates is found in doubles, but it is applied exactly, and it is invertible
    since it is triangular with a positive diagonal. A round gains nearly the bits of a double.
    """
    vectors = _unit_vectors(rows)
    for _ in range(4 + integers.bits(rows.numerators) * rows.field.degree // 32):
        spend(10 * rows.numerators.size * (rows.n_columns + 30))
        change = _orthonormalizer(vectors)
        if np.abs(change).max() < 4 * change.diagonal().min():
            break
        scaled = np.rint(change * 1024 * len(rows))
        np.fill_diagonal(scaled, np.maximum(scaled.diagonal(), 1))
        rows = rows.times(integers.array([list(map(int, row)) for row in scaled]))
        vectors = _unit_vectors(rows)
    return vectors


def _orthonormalizer(vectors: Doubles) -> Doubles:
    """A triangular matrix that makes the columns orthonormal, as far as doubles can tell."""
    count, dim = vectors.shape
    columns = np.hstack([vectors.T, np.eye(dim)])
    for k, column in enumerate(columns):
        noise = 2.0**-48 * (np.abs(column[count:]) * np.abs(vectors).max(axis=0)).max()
        column /= max(np.sqrt((column[:count] ** 2).sum()), noise, 2.0**-500)
        if (column[:count] ** 2).sum() > 0.5:
            parts = (columns[k + 1 :, :count] * column[:count]).sum(axis=1, keepdims=True)
            columns[k + 1 :] -= parts * column
    return columns[:, count:].T


def _inner_form(vectors: Doubles) -> Doubles:
    """The point of their convex hull that is nearest to the origin. As a form, it is positive on
    them by the widest margin."""
    count, dim = vectors.shape
    lifted = np.block([[vectors, np.ones((count, 1))], [np.zeros(dim), 1]])
    sieve = Sieve(lifted, np.zeros(dim + 1))
    for row in range(count):
        sieve.admit(row)
    sieve.locate(count)
    return -sieve.normal()[:-1]
