"""Rounds exact matrices to doubles, whatever the size of their entries."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.integers import Integers
from ..runtime.workers import spans

GAP = 64
RANGE = 400  # exponents beyond it are cut off, so that a product of two doubles is in range


class Floats(NamedTuple):
    """The numbers ``mantissas * 2**exponents``. A mantissa is 0, or between 1/2 and 1 in size."""

    mantissas: NDArray[np.float64]
    exponents: NDArray[np.int64]

    @classmethod
    def of(cls, matrix: Matrix) -> Floats:
        """Positive multiples of the rows. Each entry is off by less than ``2**-52`` of itself."""
        size = integers.BATCH // max(matrix.n_columns * matrix.field.degree, 1)
        parts = [
            cls.of_integers(matrix.field.approximate(matrix.numerators[span], 60)[0])
            for span in spans(len(matrix), size) or [slice(0)]
        ]
        return cls.stack(*parts)

    @classmethod
    def stack(cls, *parts: Floats) -> Floats:
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    @classmethod
    def of_integers(cls, values: Integers) -> Floats:
        excess = np.zeros(values.shape, dtype=np.int64)
        if integers.bits(values) > 1000:
            excess[:] = np.maximum(np.frompyfunc(int.bit_length, 1, 1)(values) - 100, 0)
            values = values >> excess.astype(object)
        mantissas, exponents = np.frexp(values.astype(np.float64))
        return cls(mantissas, exponents + excess)

    def largest(self, axis: int) -> NDArray[np.int64]:
        """The greatest exponent of each row or column; 0 if all its entries are zero."""
        none = np.iinfo(np.int64).min
        found = self.exponents.max(axis, keepdims=True, where=self.mantissas != 0, initial=none)
        return np.where(found == none, 0, found)

    def compressed(self) -> NDArray[np.float64]:
        """A vector as doubles around 1. Each gap between its magnitudes shrinks to ``GAP`` bits,
        where the smaller numbers still do nothing but break ties among the larger."""
        used = self.mantissas != 0
        levels, places = np.unique(self.exponents[used], return_inverse=True)
        shrunk = np.minimum(np.diff(levels, prepend=levels[:1]), GAP).cumsum()
        exponents = np.zeros_like(self.exponents)
        exponents[used] = shrunk[places]
        return Floats(self.mantissas, exponents).over(int(exponents.max(initial=0)) // 2)

    def over(self, exponents: NDArray[np.int64] | int) -> NDArray[np.float64]:
        """The numbers divided by these powers of two, but within ``2**-RANGE`` and ``2**RANGE``."""
        return np.ldexp(self.mantissas, np.clip(self.exponents - exponents, -RANGE, RANGE))
