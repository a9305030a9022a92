"""Simple roots of length 1 in Cartesian coordinates, for the finite Coxeter groups of rank not 2.

There are as many coordinates as roots, and they lie in the rationals or in one quadratic field.
Two roots have the inner product ``-cos(pi/m)``, where ``m`` is the label of their edge, or 2.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from flint import fmpq, fmpq_poly, fmpz

from ..engine.linear.matrix import Matrix
from ..engine.numbers.field import RATIONALS, Field, Number
from .diagrams import Component

HALF = fmpq(1, 2)


def square_root(n: int) -> Number:
    """The root of a positive integer, in the field of the root of its squarefree part."""
    inside = outside = 1
    for prime, exponent in fmpz(n).factor():
        inside *= int(prime) ** (exponent % 2)
        outside *= int(prime) ** (exponent // 2)
    if inside == 1:
        return RATIONALS(outside)
    return Field(fmpq_poly([-inside, 0, 1]), 1).generator * outside


def scaled(matrix: Matrix, factor: Number) -> Matrix:
    size = matrix.n_columns
    diagonal = Matrix.from_table(matrix.field, [matrix.field.zero, factor], np.eye(size, dtype=int))
    return (matrix @ diagonal).reduced()


def simple_roots(component: Component) -> Matrix:
    """The roots as rows, in the order of the component's nodes."""
    rank = len(component.nodes)
    return {"A": _type_a, "B": _type_b, "D": _type_d, "E": _type_e, "F": _type_f, "H": _type_h}[
        component.letter
    ](rank)


def _differences(size: int) -> Any:
    """The vectors ``e[i] - e[i + 1]``."""
    return np.eye(size - 1, size, dtype=np.int64) - np.eye(size - 1, size, 1, dtype=np.int64)


def _shortened(rows: Matrix) -> Matrix:
    """Divide all lengths by ``sqrt(2)`` with a rational map, in an even dimension."""
    blocks = np.kron(np.eye(rows.n_columns // 2, dtype=np.int64), [[1, 1], [1, -1]])
    return scaled(rows @ Matrix.from_integers(rows.field, blocks), rows.field(HALF))


def _flattened(rows: Matrix, lengths: Sequence[Number]) -> Matrix:
    """The last rows have these lengths, and are orthogonal to all others. Reflect each of them onto
    the last axis, and drop it with that coordinate."""
    for length in reversed(lengths):
        [normal] = rows[-1:].rows()
        normal[-1] += length if normal[-1] >= 0 else -length
        mirror = Matrix.from_rows(rows.field, [normal], len(normal))
        [[square]] = (mirror @ mirror.transposed()).rows()
        rows = rows - rows @ mirror.transposed() @ scaled(mirror, 2 / square)
        rows = rows[:-1].columns(slice(-1))
    return rows


def _type_a(rank: int) -> Matrix:
    if rank == 3:
        return _type_d(3)[[1, 0, 2]]
    length = square_root((rank + 1) // 2 if rank % 2 else rank + 1)
    with_normal = np.vstack([_differences(rank + 1), np.ones(rank + 1, dtype=np.int64)])
    rows = Matrix.from_integers(length.field, with_normal)
    if rank % 2:
        return _flattened(_shortened(rows), [length])
    return _shortened(_flattened(rows, [length]))


def _over_root_two(rows: Any) -> Matrix:
    root = square_root(2)
    return scaled(Matrix.from_integers(root.field, rows), 1 / root)


def _type_b(rank: int) -> Matrix:
    long = _over_root_two(_differences(rank))
    return Matrix.stack(long, Matrix.identity(long.field, rank)[-1:])


def _type_d(rank: int) -> Matrix:
    differences = _differences(rank)
    return _over_root_two(np.vstack([differences, abs(differences[-1])]))


def _type_e(rank: int) -> Matrix:
    """Twice the roots of E8 are integral, and those of E7 and E6 are among them."""
    chain = -2 * _differences(8)[: rank - 2]
    doubled = [[1, -1, -1, -1, -1, -1, -1, 1], *chain, [2, 2, 0, 0, 0, 0, 0, 0]]
    normals = [[0, 0, 0, 0, 0, 0, 2, 2], [0, 0, 0, 0, 0, 4, -2, 2]][: 8 - rank]
    field = square_root(3).field if rank == 6 else RATIONALS
    rows = scaled(Matrix.from_integers(field, np.array(doubled + normals)), field(HALF))
    return _flattened(_shortened(rows), [field.one, field.generator][: 8 - rank])


def _type_f(rank: int) -> Matrix:
    """The rational roots come first, so that the 24-cell of the first node is rational."""
    others = _type_b(rank)[[3, 2, 1]]
    return Matrix.stack(Matrix.from_rows(others.field, [[HALF, -HALF, -HALF, -HALF]], rank), others)


def _type_h(rank: int) -> Matrix:
    root = square_root(5)
    large, small = (root + 1) / 4, (root - 1) / 4  # cos(pi/5) and cos(2*pi/5)
    rows: list[list[Any]] = [
        [0, -HALF, -large, small],
        [0, 1, 0, 0],
        [-large, -HALF, small, 0],
        [1, 0, 0, 0],
    ]
    return Matrix.from_rows(root.field, [row[:rank] for row in rows[-rank:]], rank)
