"""Vectors that are counted at once, and whose coordinates are computed when first asked for."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .matrix import Matrix


class Rows:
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

    @classmethod
    def picked(cls, matrix: Matrix, origins: NDArray[np.int64]) -> Rows:
        return cls(len(origins), lambda: matrix[origins], origins)

    @cached_property
    def matrix(self) -> Matrix:
        matrix = self._compute()
        self._compute = lambda: matrix  # lets go of what the computation held
        return matrix

    def __len__(self) -> int:
        return self.count

    def map(self, function: Callable[[Matrix], Matrix]) -> Rows:
        """The same vectors, rescaled or rewritten by ``function``."""
        return Rows(self.count, lambda: function(self.matrix), self.origins)

    def take(self, chosen: NDArray[np.int64]) -> Rows:
        origins = None if self.origins is None else self.origins[chosen]
        return Rows(len(chosen), lambda: self.matrix[chosen], origins)
