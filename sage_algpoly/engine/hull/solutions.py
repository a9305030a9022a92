"""Solves the rows of a dualization: a few in one call of a kernel, and more by the race.

Both ways give the same rays in the same order, up to positive factors. Rows are named by their
places in the input.
"""

from __future__ import annotations

from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from ..kernels import small_cones
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.field import Field, Number
from ..runtime.budget import spend
from .facets import first_of_each_facet
from .race import extreme_rays
from .reduction import Reduction, work_of_reducing

Indices = NDArray[np.int64]

#: Up to this many rows times the square of the coefficients in each, arrays do not pay.
SMALL = 1500
SHORT = 400  # bits of a coefficient, times the degree


def solved(rows: Matrix, subspace: Matrix | None, keys: Matrix, pin_first: bool) -> Small | Raced:
    """See ``Reduction`` for the arguments."""
    return Small.attempt(rows, subspace, keys, pin_first) or Raced(rows, subspace, keys, pin_first)


class Raced:
    def __init__(
        self, rows: Matrix, subspace: Matrix | None, keys: Matrix, pin_first: bool
    ) -> None:
        spend(work_of_reducing(rows))
        self._reduction = Reduction(rows, subspace, keys, pin_first)
        self._order, self._n_rows = self._reduction.order, len(rows)
        self._rays = extreme_rays(self._reduction.system)
        self.n_rays = len(self._rays.incidence)

    @cached_property
    def _degrees(self) -> Indices:
        return self._rays.incidence.degrees()

    @cached_property
    def implicit(self) -> Indices:
        """The inserted rows that vanish on the whole cone, ascending."""
        inserted = np.array(self._rays.inserted, dtype=np.int64)
        return np.sort(self._order[inserted[self._degrees[inserted] == self.n_rays]])

    @cached_property
    def irredundant(self) -> Indices:
        if len(self._rays.inserted) == self._reduction.system.dim:  # it is an orthant
            return np.sort(self._order[self._rays.inserted])
        if self.n_rays > 1:
            return first_of_each_facet(self._rays.incidence, self._degrees, self._order)
        proper = [row for row in self._rays.inserted if self._degrees[row] < self.n_rays]
        return self._order[proper[:1]]  # the one facet of a ray has no rays

    def incidence(self, rows: Indices | list[int]) -> Incidence:
        positions = np.empty(self._n_rows, dtype=np.int64)
        positions[self._order] = np.arange(len(self._order))
        return self._rays.incidence.restricted(positions[rows])

    def on_pinned(self) -> NDArray[np.bool_]:
        if self._reduction.basis.rows[:1] != [0]:  # it is zero on the solutions of the equations
            return np.ones(self.n_rays, dtype=bool)
        return self._rays.incidence.restricted([0]).sizes() > 0

    def rays(self) -> Matrix:
        return self._reduction.vectors(self._rays)

    def lines(self) -> Matrix:
        return self._reduction.lines()


class Small:
    """It has the methods of ``Raced``."""

    def __init__(self, cone: small_cones.SmallCone, rows: Matrix, subspace: Matrix | None) -> None:
        self._cone, self._rows, self._subspace = cone, rows, subspace
        self.n_rays = len(cone.rays)
        kept, implicit = cone.facets_and_equations()
        self.irredundant: Indices = np.array(kept, dtype=np.int64)
        self.implicit: Indices = np.array(implicit, dtype=np.int64)

    @classmethod
    def attempt(
        cls, rows: Matrix, subspace: Matrix | None, keys: Matrix, pin_first: bool
    ) -> Small | None:
        count, dim, degree = rows.numerators.shape
        size = count * (dim * degree) ** 2
        if not 0 < size <= SMALL or count > small_cones.MAX_ROWS:
            return None
        if rows.numerators.dtype.hasobject and integers.bits(rows.numerators) * degree > SHORT:
            return None
        spend(20_000 + 400 * size)
        numbers, lists = _arithmetic(rows.field), rows.flat().tolist()
        key_lists = lists if keys is rows else keys.flat().tolist()
        denominators = keys.denominators.tolist()
        order = small_cones.insertion_order(numbers, lists, key_lists, denominators, pin_first)
        cone = small_cones.SmallCone(numbers, dim)
        return cls(cone, rows, subspace) if order and cone.insert_all(lists, order) else None

    def incidence(self, rows: Indices | list[int]) -> Incidence:
        offsets, members = self._cone.incidences(np.asarray(rows).tolist())
        return Incidence(np.array(offsets, np.int64), np.array(members, np.int32), len(rows))

    def on_pinned(self) -> NDArray[np.bool_]:
        is_zero = self._cone.inserted[:1] != [0]
        return np.array([True] * self.n_rays if is_zero else self._cone.on_row(0), dtype=bool)

    def rays(self) -> Matrix:
        return self._ambient(self._cone.rays)

    def lines(self) -> Matrix:
        return self._ambient(self._cone.lines)

    def _ambient(self, vectors: list[list[int]]) -> Matrix:
        numerators = integers.array(vectors).reshape(-1, *self._rows.numerators.shape[1:])
        matrix = Matrix.integral(self._rows.field, numerators)
        return matrix if self._subspace is None else matrix @ self._subspace


@lru_cache(maxsize=64)
def _arithmetic(field: Field) -> small_cones.Arithmetic:
    overflow = [-int(c) for c in field.modulus.numer().coeffs()[:-1]]
    powers = field.powers(64).tolist() if field.degree > 1 else [1]
    return small_cones.Arithmetic(
        overflow, field.traces, powers, lambda x: Number.from_integers(field, x).sign()
    )
