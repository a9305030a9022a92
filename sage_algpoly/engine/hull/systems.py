"""The question that every method of this floor answers, and the form of its answer."""

from __future__ import annotations

from collections.abc import Callable, Generator
from dataclasses import dataclass
from functools import cached_property, partial
from math import comb
from typing import Final, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..linear.basis import RowBasis
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..linear.minors import cross_products
from ..numbers import integers
from ..numbers.field import RATIONALS


@dataclass(frozen=True)
class System:
    """The pointed cone ``{x : rows @ x >= 0}``. The first rows are a basis of the whole space."""

    rows: Matrix  # in the order of insertion
    coordinates: Matrix  # the rows, written in that basis
    walk: bool  # whether to walk, and not to scan
    is_pinned: bool = False  # whether the incidences of the first row are wanted in any case
    keep_history: bool = False

    @classmethod
    def of(
        cls, rows: Matrix, basis: RowBasis, walk: bool, **wishes: bool
    ) -> tuple[NDArray[np.int64], System]:
        """Move the basis to the front. Return the new order of the rows, and the system."""
        chosen = set(basis.rows)
        others = [i for i in range(len(rows)) if i not in chosen]
        order = np.array(basis.rows + others, dtype=np.int64)
        ordered = rows[order].columns(basis.columns)
        return order, cls(ordered, basis.coordinates[order], walk, **wishes)

    @property
    def dim(self) -> int:
        return self.rows.n_columns

    @cached_property
    def small_coordinates(self) -> Matrix:
        return _over_smallest_field(self.coordinates)

    @cached_property
    def smallest_rows(self) -> tuple[Matrix, bool]:
        """The rows or their coordinates, whichever has the shorter numbers; and if it is these."""
        rows, coordinates = _over_smallest_field(self.rows), self.small_coordinates
        return (coordinates, True) if _size(coordinates) < _size(rows) else (rows, False)


@dataclass(frozen=True)
class ExtremeRays:
    incidence: Incidence  # for each ray the rows on it, among the inserted ones
    inserted: list[int]  # ascending; the others are redundant, and vanish on no facet alone
    removed: list[Incidence]  # if history is kept: what each of these past the basis cut off
    vectors: Callable[[], Matrix]  # over the rationals, if they are rational
    in_basis: bool  # whether these go with ``System.coordinates``, and not with ``System.rows``

    @classmethod
    def of_orthant(cls, dim: int, n_rows: int) -> ExtremeRays:
        """The rays of the basis alone. Each lies on all its rows but one."""
        incidence = Incidence.from_mask(~np.eye(dim, n_rows, dtype=bool))
        vectors = partial(Matrix.identity, RATIONALS, dim)
        return cls(incidence, list(range(dim)), [], vectors, in_basis=True)

    @classmethod
    def none(cls, system: System) -> ExtremeRays:
        """Those of a cone that is just the origin."""
        incidence, vectors = Incidence.from_sets([], len(system.rows)), system.rows[:0]
        return cls(incidence, list(range(len(system.rows))), [], lambda: vectors, in_basis=False)


#: A method at work. It yields about the nanoseconds of each step, as it works them out from sizes,
#: and returns the rays, or None if it gives up. After ``TAKE_OVER`` it runs alone, and must finish.
Attempt: TypeAlias = Generator[int | None, None, ExtremeRays | None]
TAKE_OVER: Final = None

#: What a method may call for a smaller system.
Solver: TypeAlias = Callable[[System], Generator[int, None, ExtremeRays]]


def most_rays(n_rows: int, dim: int) -> int:
    """The upper bound theorem, for a cone of this dimension with at least as many rows."""
    half, rest = (dim - 1) // 2, dim // 2
    return comb(n_rows - rest, half) + comb(n_rows - half - 1, rest - 1)


def exact_rays(rows: Matrix, bases: NDArray[np.int32]) -> Matrix:
    """The rays on which the rows ``bases[i]`` vanish, for a system that starts with a basis."""
    order = np.lexsort(bases.T[::-1])
    return cross_products(rows, bases[order], total(rows[: rows.n_columns]))[np.argsort(order)]


def total(rows: Matrix) -> Matrix:
    """A positive combination of the rows. If they hold a basis, it is positive on each ray."""
    return Matrix.integral(rows.field, integers.array(integers.total(rows.numerators, 0)[None]))


def _over_smallest_field(rows: Matrix) -> Matrix:
    return (rows.over(RATIONALS) if rows.is_rational() else rows).primitive()


def _size(rows: Matrix) -> tuple[int, int]:
    return rows.field.degree, integers.bits(rows.numerators)
