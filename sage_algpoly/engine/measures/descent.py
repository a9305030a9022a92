"""Sums a quantity over the simplices of a polytope, without listing them where they are many.

The polytope is cut into pyramids, their bases again, and so on (``kernels/pulling.pyx``). A path
from the polytope down to a face collects apexes, and these complete each simplex of the face
to one of the polytope. Another path to the same face multiplies all those determinants by one
factor, since modulo the span of the face both lists of apexes are bases of one space. So the
sum over a face is formed once, for the first path. For any other, one more determinant gives
the factor: that of the face's first simplex. All of this stays inside the field.

A face with few simplices is cheaper to list than to look up. ``cheapest_limit`` says how few.
A limit of 1 is a pure descent, and a limit above all counts is a pure triangulation.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..linear.minors import determinants
from ..numbers import integers
from ..numbers.field import Number
from ..numbers.integers import Integers
from ..runtime.budget import spend
from ..runtime.progress import Progress
from ..runtime.workers import watched_spans
from ..triangulations.triangulation import SIMPLICES_AT_ONCE, Simplices, pyramids
from .jets import Batch, Monomials, Series, add_up

LOOKUP_COST = 12  # of using the sum over a face, in listed simplices
SIMPLEX_STEPS = 1000
LIMITS = [1 << k for k in range(13)]


@dataclass(frozen=True)
class Level:
    """Pyramids of one rank. Pyramid ``k`` lies in the face ``faces[k]``, over ``bases[k]``."""

    faces: NDArray[np.int32]
    bases: NDArray[np.int32]
    paths: Simplices  # the apexes on the first path to the face, and then its own

    def __len__(self) -> int:
        return len(self.faces)

    def __getitem__(self, chosen: slice | NDArray[np.bool_]) -> Level:
        return Level(self.faces[chosen], self.bases[chosen], self.paths[chosen])


class Descent:
    """The sum of ``abs(det(S)) / prod(1 - v.x for v in S)`` over the simplices ``S`` of a polytope,
    as a power series in ``x`` cut down to ``monomials``.

    The rows of ``vertices`` are the ``(1, v)``. Determinants are taken in ``columns``.
    """

    def __init__(
        self, vertices: Matrix, columns: list[int], facets: Incidence, monomials: Monomials
    ) -> None:
        vertices = _with_few_denominators(vertices)
        self._field = vertices.field
        self._projected = vertices.columns(columns)
        self._points = vertices.columns([1 + i for i in monomials.variables])
        self._monomials = monomials
        self._search = pyramids(facets, len(columns), busiest=True)
        offsets, bases, self._apex, self._count = self._search.graph()
        self._bases = Incidence(offsets, bases, len(self._count))

    def cheapest_limit(self) -> int:
        above = np.repeat(self._count, self._bases.sizes())
        above[: len(self._bases[0])] = LIMITS[-1] + 1  # the polytope is always cut
        below = self._count[self._bases.members]

        # Simplices with different denominators are added one by one, much as sums over faces are.
        denominators = self._projected.denominators
        lookup = LOOKUP_COST if (denominators == denominators[0]).all() else 3

        def cost(limit: int) -> int:
            counts = below[above > limit]
            return int(np.where(counts > limit, lookup, counts).sum(dtype=np.int64))

        return min(LIMITS, key=cost)

    def total(self, limit: int) -> Series:
        """The sum. The simplices of each proper face with at most ``limit`` of them are listed."""
        if self._apex[0] < 0:
            top = np.zeros(1, dtype=np.int32)
            return next(self._listed(Level(top, top, np.zeros((1, 0), dtype=np.int32))))[1]
        levels = list(self._levels(limit))
        spend(sum(self._cost(level, limit) for level in levels))
        sums: dict[int, Series] = {}
        with Progress("volume", sum(map(len, levels))) as progress:
            while levels:
                sums = self._sum_faces(levels.pop(), limit, sums, progress)
        return sums[0]

    def _cost(self, level: Level, limit: int) -> int:
        """The steps that the sums over these pyramids take."""
        counts = self._count[level.bases]
        simplices = int(np.where(counts > limit, LOOKUP_COST, counts).sum(dtype=np.int64))
        return simplices * SIMPLEX_STEPS * len(self._monomials) * self._field.degree

    def _levels(self, limit: int) -> Iterator[Level]:
        """Rank by rank downwards, the pyramids of all faces that are not listed."""
        faces, paths = np.zeros(1, dtype=np.int32), np.zeros((1, 0), dtype=np.int32)
        while len(faces):
            bases = self._bases.take(faces)
            owners = bases.owners()
            paths = np.column_stack([paths, self._apex[faces]])
            level = Level(faces[owners], bases.members, paths[owners])
            yield level
            large = np.flatnonzero(self._count[level.bases] > limit)
            faces, first = np.unique(level.bases[large], return_index=True)
            paths = level.paths[large[first]]

    def _sum_faces(
        self, level: Level, limit: int, below: dict[int, Series], progress: Progress
    ) -> dict[int, Series]:
        """The sums over the faces of a level, from those over the large faces one rank below."""
        is_large = self._count[level.bases] > limit
        parts: dict[int, list[Series]] = {face: [] for face in np.unique(level.faces).tolist()}
        for chunk in self._chunks(level[~is_large]):
            for face, series in self._listed(chunk):
                parts[face].append(series)
            progress.advance(len(chunk))
        for face, series in self._looked_up(level[is_large], below):
            parts[face].append(series)
            progress.advance()
        apexes, of_face = np.unique(self._apex[list(parts)], return_inverse=True)
        points = self._points[apexes].rows()
        return {
            face: self._monomials.divide(add_up(terms), points[apex])
            for (face, terms), apex in zip(parts.items(), of_face.tolist(), strict=True)
        }

    def _chunks(self, level: Level) -> list[Level]:
        size = max(SIMPLICES_AT_ONCE // max(self._field.degree, len(self._monomials) // 8), 1)
        ends = np.cumsum(self._count[level.bases], dtype=np.int64)
        cuts = np.flatnonzero(np.diff(ends // size, prepend=-1)).tolist()
        return [level[start:stop] for start, stop in pairwise([*cuts, len(level)])]

    def _listed(self, level: Level) -> Iterator[tuple[int, Series]]:
        """For each face, the sum over the simplices of these of its bases."""
        counts = self._count[level.bases]
        faces, paths = np.repeat(level.faces, counts), np.repeat(level.paths, counts, axis=0)
        simplices = self._simplices(level, int(counts.max()))
        volumes = self._volumes(np.hstack([paths, simplices]))
        series, scales = self._geometric_series(simplices)
        # Neighbours with the same denominators are added as arrays of integers.
        keys = [faces, volumes.denominators, scales]
        starts = np.flatnonzero(np.r_[True, np.any([key[1:] != key[:-1] for key in keys], axis=0)])
        weights = Batch(self._field, volumes.numerators[:, 0])
        sums = [(term * weights).run_sums(starts).tolist() for term in series]
        runs = zip(*(key[starts].tolist() for key in keys), zip(*sums, strict=True), strict=True)
        for face, group in groupby(runs, key=lambda run: run[0]):
            yield face, add_up([self._series(*run[1:]) for run in group])

    def _series(self, denominator: int, scale: int, numerators: tuple[list[int], ...]) -> Series:
        return [
            Number.from_integers(self._field, numerator, denominator * scale**degree)
            for numerator, degree in zip(numerators, self._monomials.degrees, strict=True)
        ]

    def _geometric_series(self, simplices: Simplices) -> tuple[list[Batch], Integers]:
        """``1 / prod(1 - scale * v.x for v in S)`` for each simplex, and its ``scale``, which
        clears the denominators of its vertices."""
        field, points = self._field, self._points
        series = [Batch.constant(field, int(not degree)) for degree in self._monomials.degrees]
        if not points.n_columns:
            return series, np.ones(len(simplices), dtype=np.int64)
        denominators = points.denominators[simplices.T]
        scales = reduce(lambda a, b: integers.multiply(a // np.gcd(a, b), b), denominators)
        for vertices, factors in zip(simplices.T, scales // denominators, strict=True):
            scaled = integers.multiply(points.numerators[vertices], factors[:, None, None])
            point = [Batch(field, coordinate) for coordinate in scaled.swapaxes(0, 1)]
            series = self._monomials.divide(series, point)
        return series, scales

    def _looked_up(self, level: Level, below: dict[int, Series]) -> Iterator[tuple[int, Series]]:
        """For each pyramid, its face, and the sum over its base as reached by its path."""
        is_shared = np.bincount(level.bases)[level.bases] > 1
        alone, shared = level[~is_shared], level[is_shared]
        for face, base in zip(alone.faces.tolist(), alone.bases.tolist(), strict=True):
            yield face, below[base]
        per_unit: dict[int, Series] = {}  # the sum over a base, if its first simplex had volume 1
        for span in watched_spans(len(shared), SIMPLICES_AT_ONCE // self._field.degree):
            chunk = shared[span]
            volumes = self._volumes(np.hstack([chunk.paths, self._simplices(chunk, 1)])).rows()
            for face, base, (volume,) in zip(
                chunk.faces.tolist(), chunk.bases.tolist(), volumes, strict=True
            ):
                if base in per_unit:
                    yield face, [term * volume for term in per_unit[base]]
                else:
                    inverse = volume.inverse()
                    per_unit[base] = [term * inverse for term in below[base]]
                    yield face, below[base]

    def _simplices(self, level: Level, limit: int) -> Simplices:
        """The first ``limit`` simplices of each base."""
        return self._search.simplices(level.bases, self._search.rank - level.paths.shape[1], limit)

    def _volumes(self, simplices: Simplices) -> Matrix:
        """The absolute determinants, as a column."""
        minors = determinants(self._projected, simplices)
        denominators = reduce(integers.multiply, self._projected.denominators[simplices.T])
        return Matrix(self._field, minors.numerators * minors.signs()[..., None], denominators)


def _with_few_denominators(vertices: Matrix) -> Matrix:
    """The same rows, over one denominator unless that makes the numerators much longer."""
    vertices = vertices.reduced()
    affordable = integers.bits(vertices.denominators) + 16
    common = 1
    for denominator in set(vertices.denominators.tolist()):
        common = math.lcm(common, denominator)
        if common.bit_length() > affordable:
            return vertices
    numerators, common = vertices.over_common_denominator()
    return Matrix(vertices.field, numerators, np.repeat(integers.array([common]), len(vertices)))
