"""The way back: from a field of the engine to the ring that the user chose."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...engine.field import RATIONALS, Field, Number
from ...engine.matrix import Matrix
from ...engine.workers import spans
from . import elements
from .rings import number_field_of
from .scalars import sage_rational

BATCH = 1 << 14  # elements made between two chances to interrupt


class Bridge:
    """Pairs a ring of Sage with a field of the engine that lies in its fraction field."""

    def __init__(self, ring: Any, field: Field) -> None:
        self.ring = ring
        self.field = field

    def _make(self, table: Matrix) -> list[Any]:
        """The entries of a matrix with one column, as elements of the ring."""
        raise NotImplementedError

    def to_sage(self, number: Number) -> Any:
        """A number as an element of the ring, or of its fraction field."""
        return self._make(Matrix.from_rows(self.field, [[number]], 1))[0]

    def rows_to_sage(self, matrix: Matrix) -> list[list[Any]]:
        """The rows of a matrix, as lists of elements of the ring or of its fraction field."""
        rows, columns, degree = matrix.numerators.shape
        if not rows * columns:
            return [[] for _ in range(rows)]
        with elements.collector_paused():
            below = np.repeat(matrix.denominators, columns)
            entries = np.column_stack([matrix.numerators.reshape(-1, degree), below])
            values, index = elements.distinct_rows(entries)
            table = Matrix(self.field, values[:, None, :-1], values[:, -1])
            made = (e for span in spans(len(table), BATCH) for e in self._make(table[span]))
            objects = np.fromiter(made, dtype=object, count=len(table))
            return objects[index].reshape(rows, columns).tolist()


class RationalBridge(Bridge):
    """For ZZ and QQ."""

    def __init__(self, ring: Any) -> None:
        super().__init__(ring, RATIONALS)

    def _make(self, table: Matrix) -> list[Any]:
        return elements.make_rationals(table)

    def to_sage(self, number: Number) -> Any:
        return sage_rational(number.rational())


class NumberFieldBridge(Bridge):
    """For a number field with a real embedding, or an order in it. Both sides have the same
    generator."""

    def _make(self, table: Matrix) -> list[Any]:
        return elements.make_elements(number_field_of(self.ring), table)
