"""Subdivides simplicial cones of large determinant at short lattice points.

A lattice point with the coefficients ``q`` in the generators cuts the cone into the cones in which
it takes the place of one generator. Their determinants are the ``q[i]`` times the old one. So any
point of the parallelepiped lowers each of them, and one with ``sum(q) < 1`` even their total
(Bruns, Sieg and Söger). Such points are only guessed here, as every choice gives a subdivision.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache

import numpy as np
from flint import fmpz_mat

from ..linear import lattices
from ..numbers import integers
from ..numbers.integers import Integers
from ..runtime.budget import spend
from .inverses import adjugate

CENTRES = 24  # on the diagonal, at most
PAIRED = 10  # the vectors of a reduced basis of which two are added at once


def short_points(generators: Integers) -> tuple[Integers, int]:
    """Some points of the parallelepiped but 0, as coefficients times the determinant, and that.

    The determinant must exceed 1. The points are near the diagonal, on which the sum of the
    generators lies: where a coordinate in a reduced basis is 1, 2 or 3, and further out.
    """
    rank, words = len(generators), 1 + len(generators) * integers.bits(generators) // 64
    spend(200_000 + rank * (20_000 if words == 1 else 500_000) + 100 * rank**3 * words**2)
    matrix, determinant = adjugate(generators)
    basis = lattices.shortened(integers.from_flint(matrix))
    on_diagonal = integers.to_flint(basis.T).solve(fmpz_mat(rank, 1, [1] * rank))
    diagonal = [int((entry * determinant).p) for entry in on_diagonal.entries()]
    parts = {Fraction(k, abs(entry)) for entry in diagonal for k in (1, 2, 3) if k < abs(entry)}
    stops = [Fraction(0), *sorted(parts)[:CENTRES], Fraction(1, rank), Fraction(1, 2)]
    centres = [[round(stop * entry) for entry in diagonal] for stop in stops]
    near = integers.matmul(integers.array(centres), basis)
    offsets = integers.matmul(_offsets(rank), basis)
    points = integers.add(near[:, None], offsets[None]).reshape(-1, rank)
    points = integers.array(points % integers.array([determinant]))
    return points[(points != 0).any(axis=1)], determinant


@cache
def _offsets(rank: int) -> Integers:
    """Zero, the unit vectors of both signs, and some sums of two."""
    units = np.vstack([lattices.identity(rank), -lattices.identity(rank)])
    paired = units[np.arange(2 * rank) % rank < PAIRED]
    first, second = np.triu_indices(len(paired), 1)
    return np.vstack([units, paired[first] + paired[second]])


def low_point(generators: Integers) -> tuple[Integers, int]:
    """The one of the ``short_points`` with the least sum, and the determinant."""
    points, determinant = short_points(generators)
    return points[integers.total(points, 1).argmin()], determinant


def subdivided(generators: Integers, determinant: int, gain: int, limit: int) -> Iterator[Integers]:
    """The generators of each cone of a subdivision, in which no determinant exceeds ``limit``.

    Below it, a cone is cut only if that lowers the total of the determinants by ``gain``.
    """
    waiting = [(generators, determinant)]
    while waiting:
        generators, determinant = waiting.pop()
        if determinant > min(2 * gain, limit):
            points, _ = short_points(generators)
            sums = integers.total(points, 1)
            pays = determinant - int(sums.min()) >= gain
            if pays or determinant > limit:
                point = points[(sums if pays else points.max(axis=1)).argmin()]
                waiting += _pieces(generators, point, determinant)
                continue
        yield generators


def _pieces(generators: Integers, point: Integers, determinant: int) -> list[tuple[Integers, int]]:
    """The cones with their determinants. The smallest is last, so few are ever waiting."""
    vector = integers.matmul(point[None], generators) // integers.array([determinant])
    rows = integers.array(np.vstack([generators, vector]))
    places, sizes = np.arange(len(point)), point.tolist()
    order = sorted(np.flatnonzero(point).tolist(), key=sizes.__getitem__, reverse=True)
    return [(rows[np.where(places == k, -1, places)], sizes[k]) for k in order]
