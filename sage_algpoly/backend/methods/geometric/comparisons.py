"""Equality, inclusion and membership, decided by the engine without Sage's objects."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from sage.geometry.polyhedron.base import Polyhedron_base
from sage.misc.lazy_attribute import lazy_attribute
from sage.rings.number_field.number_field_base import NumberField
from sage.structure.element import coerce_binop, parent
from sage.structure.richcmp import op_EQ, op_GE, op_GT, op_LE, op_NE

from ....engine.cones import containment
from ....engine.cones.constructions import embedded
from ....engine.cones.polyhedron import Polyhedron
from ....engine.linear.matrix import Matrix
from ...numbers import native, to_engine
from ...ring_changes import RingChanges
from ...rings import algebraic_reals, is_ordered, is_served, rings_of


class Comparisons(RingChanges):
    @lazy_attribute
    def _hash(self) -> int:
        return Polyhedron_base.__hash__(self)

    def __hash__(self) -> int:
        """Sage's hash, so that it agrees across backends. Each face asks for it, so it is kept."""
        return self._hash

    def __bool__(self) -> bool:
        """Whether this is anything but the origin, which is the zero of the Minkowski sum."""
        return self.dim() != 0 or bool(self._engine.vertices.numerators[:, 1:].any())

    def _in_one_field(self, other: Comparisons) -> tuple[Polyhedron, Polyhedron]:
        if self._engine.field == other._engine.field:
            return self._engine, other._engine
        generator = other._bridge.to_algebraic_real(other._engine.field.generator)
        engine, _, (image,) = self._with_numbers(algebraic_reals(), [generator])
        return engine, embedded(other._engine, image)

    def _richcmp_(self, other: Comparisons, op: int) -> bool:
        if op in (op_EQ, op_NE):
            return self._equals(other) == (op == op_EQ)
        inner, outer = (other, self) if op in (op_GE, op_GT) else (self, other)
        return containment.is_subset(*inner._in_one_field(outer)) and (
            op in (op_LE, op_GE) or not self._equals(other)
        )

    def _equals(self, other: Comparisons) -> bool:
        return self is other or (
            containment.look_alike(self._engine, other._engine)
            and containment.are_equal(*self._in_one_field(other))
        )

    @coerce_binop
    def _is_subpolyhedron(self, other: Comparisons) -> bool:
        return containment.is_subset(*self._in_one_field(other))

    def _holds(self, point: Any, strictly: bool) -> bool | None:
        """Whether the point lies in here, or ``strictly`` in the relative interior.

        None if it is not given by algebraic numbers: floats and variables are left to Sage.
        """
        if isinstance(point, str | dict) or not hasattr(point, "__len__"):
            return None
        try:
            values = list(map(native, point))
        except TypeError:  # in PARI and GAP, a number has the same class as a vector
            return False
        if len(values) != self.ambient_dim():
            return False
        if not all(map(is_served, rings_of(values))):
            return None
        try:
            engine, numbers = self._engine, self._own_numbers(values)
            if numbers is None:
                engine, _, numbers = self._with_numbers(algebraic_reals(), values)
        except (TypeError, ValueError):
            return False if all(map(_is_algebraic, values)) else None  # then it is not real
        row = Matrix.from_rows(engine.field, [[1, *numbers]], len(numbers) + 1)
        return containment.holds(engine, row, strictly)

    def contains(self, point: Any) -> bool:
        """Return whether ``point`` lies in this polyhedron.

        INPUT:

        - ``point`` -- a vector or a list; its numbers may come from any field

        EXAMPLES::

            sage: import sage_algpoly
            sage: r, s = QuadraticField(2).gen(), QuadraticField(3).gen()
            sage: P = Polyhedron([(0, 0), (r, 0), (0, r)], backend='algpoly')
            sage: (s - 1, 2/3) in P, (s - 1, 7/10) in P
            (True, False)
        """
        answer = self._holds(point, strictly=False)
        return super().contains(point) if answer is None else answer

    __contains__ = contains

    def interior_contains(self, point: Any) -> bool:
        """Return whether ``point`` lies in the interior; see :meth:`contains`."""
        answer = self._holds(point, strictly=True)
        if answer is None:
            return super().interior_contains(point)
        return answer and self.is_full_dimensional()

    def relative_interior_contains(self, point: Any) -> bool:
        """Return whether ``point`` lies in the relative interior; see :meth:`contains`."""
        answer = self._holds(point, strictly=True)
        return super().relative_interior_contains(point) if answer is None else answer

    def is_relatively_open(self) -> bool:
        """Return whether this polyhedron has no facets."""
        return not self.n_inequalities()

    def _is_zero(self, x: Any) -> bool:
        return _compares_to_zero(x, operator.eq)

    def _is_nonneg(self, x: Any) -> bool:
        return _compares_to_zero(x, operator.ge)

    def _is_positive(self, x: Any) -> bool:
        return _compares_to_zero(x, operator.gt)


def _is_algebraic(value: Any) -> bool:
    from sage.rings.qqbar import QQbar

    try:
        QQbar(value)
    except (TypeError, ValueError, NotImplementedError):
        return False
    return True


def _compares_to_zero(value: Any, compare: Callable[[Any, int], Any]) -> bool:
    """Compare by the real value, also in rings such as cyclotomic fields, where Sage does not."""
    ring = parent(value)
    if (is_served(ring) or isinstance(ring, NumberField)) and not is_ordered(ring):
        try:
            _, (matrix,) = to_engine(algebraic_reals(), [[value]], columns=1)
        except (TypeError, ValueError):
            if ring.is_exact():
                raise
        else:
            value = matrix.signs()[0, 0]
    return bool(compare(value, 0))
