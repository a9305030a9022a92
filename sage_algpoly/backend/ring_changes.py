"""Moves a polyhedron to another ring, and holds the one rule for the arguments of its methods.

The rule: the numbers of an argument may be any that the constructor takes. They and the polyhedron
move into the ring that the constructor would choose for all of them, and there the result lies,
with this backend. Only floats are left to Sage, which changes to a backend for floats.

- ``_with_arguments`` applies it for the engine, and ``_ordered_with`` for a method of Sage.
- ``_point``, ``_pair`` and ``_own_face`` take the arguments that are no plain numbers.

The field of the engine is embedded by the image of its generator, so no coordinate passes through
Sage, and the incidences and the order of both descriptions stay.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from sage.geometry.polyhedron.base import Polyhedron_base
from sage.geometry.polyhedron.face import PolyhedronFace
from sage.misc.lazy_attribute import lazy_attribute

from ..engine.cones.constructions import Embedded, EmbeddedToScale, embedded, rational_over
from ..engine.cones.polyhedron import Polyhedron
from ..engine.numbers.field import Number
from .base import Core
from .numbers import Bridge, bridge_for, native, to_engine
from .rings import algebraic_reals, common_ring, has_floats, is_ordered, is_served, rings_of


class RingChanges(Core):
    def _derived(self, engine: Polyhedron, bridge: Bridge) -> Any:
        return self.parent()._from_engine(engine, bridge)

    def _generator(self) -> Any:
        """The generator of the engine's field, as a number of Sage."""
        return self._bridge.to_sage(self._engine.field.generator)

    def _own_numbers(self, values: Sequence[Any]) -> list[Number] | None:
        """The values in the engine's field; None unless all of them lie there."""
        numbers = [self._bridge.from_sage(value) for value in values]
        known = [number for number in numbers if number is not None]
        return known if len(known) == len(numbers) else None

    def _with_numbers(
        self, ring: Any, values: Sequence[Any]
    ) -> tuple[Polyhedron, Bridge, list[Number]]:
        """This polyhedron and the values over one field, in a ring that holds them all."""
        if ring is self.base_ring() and (numbers := self._own_numbers(values)) is not None:
            return self._engine, self._bridge, numbers
        row = [self._generator(), *values]
        bridge, (matrix,) = to_engine(ring, [row], columns=len(row))
        ((generator, *numbers),) = matrix.rows()
        return embedded(self._engine, generator), bridge, numbers

    def _with_arguments(self, values: Sequence[Any]) -> tuple[Polyhedron, Bridge, list[Number]]:
        """This polyhedron and the values over one field, in the ring of the result."""
        values = list(map(native, values))
        return self._with_numbers(common_ring(self.base_ring(), *rings_of(values)), values)

    @property
    def _ordered(self) -> Any:
        """This polyhedron, over ``AA`` unless Sage's ``<`` on the base ring is the real order."""
        return self if is_ordered(self.base_ring()) else self._over_the_reals

    @lazy_attribute
    def _over_the_reals(self) -> Any:
        return self._derived(self._engine, bridge_for(self._engine.field, algebraic_reals()))

    def _ordered_with(self, values: Sequence[Any]) -> tuple[Any, list[Any], Callable[[Any], Any]]:
        """This polyhedron and the values in one ordered ring, and the way back for a result.

        The constraints keep their scale, since some constructions add up their normals.
        """
        if has_floats(values):
            return self._ordered, list(map(native, values)), lambda result: result
        engine, bridge, numbers = self._with_arguments(values)
        if isinstance(engine, Embedded) and engine is not self._engine:
            engine = EmbeddedToScale(engine.source, engine.generator)
        moved = self if bridge is self._bridge else self._derived(engine, bridge)
        ordered = moved._ordered
        values = [ordered.base_ring()(ordered._bridge.to_sage(number)) for number in numbers]
        return ordered, values, lambda result: result if ordered is moved else result._in(bridge)

    def _in(self, bridge: Bridge) -> Any:
        """This polyhedron over the ring of a bridge, and in its terms if the fields agree."""
        if self._engine.field == bridge.field:
            return self._derived(self._engine, bridge)
        return self.change_ring(bridge.ring)

    def _point(self, point: Any) -> list[Any]:
        """The coordinates of a point or a vector of the ambient space."""
        values = list(map(native, point))
        if len(values) != self.ambient_dim():
            raise TypeError(f"{point} has {len(values)} coordinates, not {self.ambient_dim()}")
        return values

    def _pair(self, other: Any) -> tuple[Any, Any]:
        """This polyhedron and another, in forms that Sage's coercions bring together."""
        if isinstance(other, Polyhedron_base) and not isinstance(other, RingChanges):
            if not is_served(other.base_ring()):
                return self._ordered, other
            return self, other.base_extend(other.base_ring(), backend=self.backend())
        return self, other

    def _own_face(self, face: Any, moved: Any) -> Any:
        """A face of this polyhedron or of an equal one, as a face of a copy in another ring."""
        if not isinstance(face, PolyhedronFace):
            raise TypeError(f"{face} should be a PolyhedronFace of {self}")
        if face.polyhedron() is not self:
            _, same = self._pair(face.as_polyhedron())
            found = next((f for f in self.faces(face.dim()) if f.as_polyhedron() == same), None)
            if found is None:
                raise ValueError(f"{face} is no face of {self}")
            face = found
        return PolyhedronFace(moved, face.ambient_V_indices(), face.ambient_H_indices())

    def _over(self, ring: Any) -> tuple[Polyhedron, Bridge]:
        """This polyhedron over any ring that holds its generators; else a ``TypeError``."""
        try:
            return self._with_numbers(ring, [])[:2]
        except (TypeError, ValueError):
            pass  # The ring lacks the field's generator, and may still hold the coordinates.
        engine = self._engine
        rows = engine.generators, engine.lines, engine.inequalities, engine.equations
        if all(part.matrix.is_rational() for part in rows):
            bridge, _ = to_engine(ring, [], columns=1)
            return rational_over(engine, bridge.field), bridge
        blocks = [self._bridge.rows_to_sage(part.matrix) for part in rows[:2]]
        try:
            bridge, matrices = to_engine(ring, *blocks, columns=self.ambient_dim() + 1)
        except (TypeError, ValueError) as error:
            raise TypeError(f"cannot change the base ring to the {ring}") from error
        return Polyhedron.from_generators(*matrices), bridge

    def change_ring(self, base_ring: Any, backend: str | None = None) -> Any:
        """Return this polyhedron over another ring.

        The generators keep their order. So do the constraints, unless they are irrational and the
        ring does not hold the field over which they were computed.

        INPUT:

        - ``base_ring`` -- a ring that holds the coordinates
        - ``backend`` -- (optional) the name of another backend

        EXAMPLES::

            sage: import sage_algpoly
            sage: P = Polyhedron([(0,), (AA(8).sqrt(),)], backend='algpoly')
            sage: P.change_ring(QuadraticField(2, 'r')).vertices()
            (A vertex at (0), A vertex at (2*r))
            sage: P.change_ring(QQ)
            Traceback (most recent call last):
            ...
            TypeError: cannot change the base ring to the Rational Field
        """
        if not is_served(base_ring) and self._engine.field.degree > 1:
            # Floats of a number field's elements can lose all their digits; those of AA do not.
            source = self.change_ring(algebraic_reals())
            return Polyhedron_base.change_ring(source, base_ring, backend)
        if backend not in (None, self.backend()) or not is_served(base_ring):
            return super().change_ring(base_ring, backend)
        ring = self.parent().change_ring(base_ring).base_ring()
        engine, bridge = self._over(ring)
        try:
            return self._derived(engine, bridge)
        except TypeError as error:
            raise TypeError(f"cannot change the base ring to the {ring}") from error
