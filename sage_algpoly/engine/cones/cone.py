"""Polyhedral cones, with both descriptions and the incidences between them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..linear.incidence import Incidence
from ..linear.matrix import Matrix


class Rows:
    """Vectors that are counted, and whose coordinates are computed when first asked for."""

    def __init__(
        self, count: int, compute: Callable[[], Matrix], origins: NDArray[np.int64] | None = None
    ) -> None:
        self.count = count
        #: if the vectors were picked from the input, their positions there
        self.origins = origins
        self._compute = compute

    @classmethod
    def known(cls, matrix: Matrix) -> Rows:
        return cls(len(matrix), lambda: matrix)

    @cached_property
    def matrix(self) -> Matrix:
        matrix = self._compute()
        self._compute = lambda: matrix  # lets go of what the computation held
        return matrix

    def __len__(self) -> int:
        return self.count

    def map(self, function: Callable[[Matrix], Matrix]) -> Rows:
        """The same vectors, rescaled by ``function``."""
        return Rows(self.count, lambda: function(self.matrix), self.origins)

    def take(self, chosen: NDArray[np.int64]) -> Rows:
        return Rows(len(chosen), lambda: self.matrix[chosen])


@dataclass(frozen=True, eq=False)
class Cone:
    """``cone(rays) + span(lines)``, and also ``{x : supports @ x >= 0, equations @ x == 0}``.

    Both descriptions are minimal. No vector is normed.
    """

    rays: Rows
    lines: Rows
    supports: Rows
    equations: Rows
    incidence: Incidence  # for each support hyperplane, the rays on it
