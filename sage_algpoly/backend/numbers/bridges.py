"""The way back: from a field of the engine to the ring that the user chose."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from sage.rings.rational_field import QQ

from ...engine.linear.matrix import Matrix
from ...engine.linear.subfields import as_element_of
from ...engine.numbers.extensions import root_in_field
from ...engine.numbers.field import RATIONALS, Field, Number
from ...engine.numbers.roots import enclose
from ...engine.runtime.workers import watched_spans
from ..objects.collector import long_list
from . import elements
from .abelian import cyclotomic_element
from .embeddings import number_field_of
from .scalars import exact_rational, flint_rational, is_exact_rational, sage_rational

BLOCK = 1 << 20  # coefficients among which equal entries are found, in one call of NumPy
BATCH = 1 << 14  # elements of a low degree, made between two chances to interrupt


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

    def to_algebraic_real(self, number: Number) -> Any:
        """A number as an element of AA."""
        from sage.rings.qqbar import AA

        return AlgebraicBridge(AA, self.field).to_sage(number)

    def from_sage(self, value: Any) -> Number | None:
        """A real algebraic number of any ring as an element of the field, if it lies there."""
        if is_exact_rational(value):
            return self.field(flint_rational(exact_rational(value)))
        return as_element_of(self.field, _evaluated(value))

    def square_root(self, number: Number) -> Any:
        """The non-negative square root: in the ring if it lies there, else in AA."""
        if number < 0:
            raise ValueError(f"{self.to_sage(number)} has no real square root")
        polynomial = (-self.field(number), self.field.zero, self.field.one)
        root = root_in_field(polynomial, lambda p: enclose(number, p).sqrt())
        return self._outside_square_root(number) if root is None else self.to_sage(root)

    def _outside_square_root(self, number: Number) -> Any:
        """The square root of a number that has none in the field."""
        return self.to_algebraic_real(number).sqrt()

    def rows_to_sage(self, matrix: Matrix) -> list[list[Any]]:
        """The rows of a matrix, as lists of elements of the ring or of its fraction field."""
        if not matrix.numerators.size:
            return [[] for _ in range(len(matrix))]
        with long_list() as rows:
            for span in watched_spans(len(matrix), BLOCK // matrix.numerators[0].size):
                rows += self._block_to_sage(matrix[span])
        return rows

    def _block_to_sage(self, matrix: Matrix) -> list[list[Any]]:
        rows, columns, degree = matrix.numerators.shape
        below = np.repeat(matrix.denominators, columns)
        entries = np.column_stack([matrix.numerators.reshape(-1, degree), below])
        values, index = elements.merged_rows(entries)
        table = Matrix(self.field, values[:, None, :-1], values[:, -1])
        batches = watched_spans(len(table), BATCH // (degree // 4 + 1))
        made = (element for span in batches for element in self._make(table[span]))
        objects = np.fromiter(made, dtype=object, count=len(table))
        return objects[index].reshape(rows, columns).tolist()


def _evaluated(value: Any) -> Number:
    from .expressions import Evaluator

    return Evaluator().real(value)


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
        return elements.make_elements(
            number_field_of(self.ring), table.coefficients()[:, 0], table.denominators
        )


class AlgebraicBridge(Bridge):
    """For AA and QQbar."""

    def _make(self, table: Matrix) -> list[Any]:
        from .algebraic import make_algebraics

        return make_algebraics(self.ring, table)

    def _outside_square_root(self, number: Number) -> Any:
        return self.ring(super()._outside_square_root(number))


class CyclotomicBridge(Bridge):
    """For a cyclotomic field, an order in it, or the universal cyclotomic field."""

    def __init__(self, ring: Any, field: Field, theta: Any) -> None:
        super().__init__(ring, field)
        self._basis = [theta.parent().one()]
        while len(self._basis) < field.degree:
            self._basis.append(self._basis[-1] * theta)

    def _make(self, table: Matrix) -> list[Any]:
        scalar = self._basis[0].parent()
        return elements.combinations(
            self._basis, table.numerators[:, 0], table.denominators, scalar
        )

    def _outside_square_root(self, number: Number) -> Any:
        root = super()._outside_square_root(number)
        inside = cyclotomic_element(self.ring, _evaluated(root))
        return root if inside is None else inside


class SymbolicBridge(Bridge):
    """For the symbolic ring. Numbers come back as polynomials in the given expressions."""

    def __init__(self, ring: Any, field: Field, atoms: Sequence[Any] = ()) -> None:
        super().__init__(ring, field)
        self._atoms = atoms

    @cached_property
    def _monomials(self) -> tuple[list[Any], Matrix]:
        from .symbolic import monomial_basis

        return monomial_basis(self.field, self._atoms)

    def _make(self, table: Matrix) -> list[Any]:
        monomials, change = self._monomials
        rows = Matrix(RATIONALS, table.numerators.transpose(0, 2, 1), table.denominators) @ change
        return [
            sum((c * m for c, m in zip(row, monomials, strict=True) if c), self.ring.zero())
            for row in RationalBridge(QQ).rows_to_sage(rows)
        ]

    def _outside_square_root(self, number: Number) -> Any:
        return self.to_sage(number).sqrt()
