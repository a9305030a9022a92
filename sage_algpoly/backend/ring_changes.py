"""Moves a polyhedron to another ring, or into a field that also holds some further numbers.

The field of the engine is embedded by the image of its generator, so no coordinate passes through
Sage, and the incidences and the order of both descriptions stay.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.geometry.polyhedron.base import Polyhedron_base

from ..engine.cones.constructions import embedded
from ..engine.cones.polyhedron import Polyhedron
from ..engine.numbers.field import Number
from .base import Core
from .numbers import Bridge, to_engine
from .rings import algebraic_reals, is_served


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
            return embedded(engine, bridge.field.zero), bridge  # any image serves
        blocks = [self._bridge.rows_to_sage(part.matrix) for part in rows[:2]]
        try:
            bridge, matrices = to_engine(ring, *blocks, columns=self.ambient_dim() + 1)
        except (TypeError, ValueError) as error:
            raise TypeError(f"cannot change the base ring to the {ring}") from error
        return Polyhedron.from_generators(*matrices), bridge

    def change_ring(self, base_ring: Any, backend: str | None = None) -> Any:
        """Return this polyhedron over another ring, with both descriptions in their order.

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
