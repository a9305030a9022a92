"""The parents of polyhedra. Pickles name them, so they keep their names and this module."""

from __future__ import annotations

import operator
from typing import Any

from sage.categories.rings import Rings
from sage.geometry.polyhedron.parent import Polyhedra_base
from sage.modules.free_module import FreeModule_generic
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.rational_field import QQ
from sage.structure.coerce_actions import ActedUponAction
from sage.structure.element import parent

from ..engine.cones.polyhedron import Polyhedron
from .classes import Polyhedron_algpoly, Polyhedron_QQ_algpoly, Polyhedron_ZZ_algpoly
from .numbers import Bridge, check_ring, native
from .objects.collector import interrupts_settled
from .ring_changes import RingChanges
from .rings import algebraic_reals, coerces, common_ring, is_ordered, is_rounded, is_served, scalars


class Polyhedra_algpoly(Polyhedra_base):
    """Polyhedra over a ring of algebraic numbers, of which the real ones may be coordinates.

    Where Sage finds no exact ring for two of these rings, ``AA`` serves.
    """

    Element: type = Polyhedron_algpoly

    def _from_engine(self, engine: Polyhedron, bridge: Bridge) -> Any:
        """For our elements, whose modules lie below this one."""
        return from_engine(engine, bridge)

    @interrupts_settled()
    def _element_constructor_(self, *args: Any, **kwds: Any) -> Any:
        if len(args) == 2 and kwds.pop("convert", True):
            args = tuple(blocks and [self._converted(rows) for rows in blocks] for blocks in args)
        if len(args) == 2:
            return self.element_class(self, *args, **kwds)
        return super()._element_constructor_(*args, **kwds)

    def _converted(self, rows: Any) -> list[list[Any]]:
        ring, convert = self.base_ring(), self._converted_number
        return [[x if parent(x) is ring else convert(x) for x in row] for row in rows]

    def _converted_number(self, value: Any) -> Any:
        """Leave algebraic numbers to the bridge, which goes by their real value.

        So too whatever the ring refuses, since the bridge's error says what to do.
        """
        value = native(value)
        home = parent(value)
        if is_served(home) or isinstance(home, NumberField):
            return value
        try:
            return self.base_ring()(value)
        except (TypeError, ValueError):
            return value

    @interrupts_settled()
    def _element_constructor_polyhedron(self, polyhedron: Any, **kwds: Any) -> Any:
        if isinstance(polyhedron, RingChanges):
            return from_engine(*polyhedron._over(self.base_ring()))
        if polyhedron.base_ring().is_exact():
            return super()._element_constructor_polyhedron(polyhedron, **kwds)
        # Once rounded, the two descriptions no longer agree.
        return self([polyhedron.vertices(), polyhedron.rays(), polyhedron.lines()], None)

    def _coerce_base_ring(self, other: Any) -> Any:
        ring = scalars(other)
        if isinstance(ring, NumberField):
            check_ring(ring)  # which says how to embed it
        if is_served(ring):
            return common_ring(self.base_ring(), ring)
        if is_rounded(ring) and not is_ordered(self.base_ring()):
            return polyhedra(algebraic_reals(), 0)._coerce_base_ring(other)
        return super()._coerce_base_ring(other)

    def _coerce_map_from_(self, other: Any) -> bool:
        if not self._is_compatible(other):
            return False
        ring, source = self.base_ring(), other.base_ring()
        if ring is not ZZ and ring is not QQ and ring is algebraic_reals():
            return common_ring(ring, source) is ring
        return coerces(source, ring)

    def _pushout_(self, other: Any) -> Any:
        if not self._is_compatible(other):
            return None
        return polyhedra(common_ring(self.base_ring(), other.base_ring()), self.ambient_dim())

    def _is_compatible(self, other: Any) -> bool:
        return (
            isinstance(other, Polyhedra_base)
            and other.ambient_dim() == self.ambient_dim()
            and is_served(other.base_ring())
        )

    def _get_action_(self, other: Any, op: Any, self_is_left: bool) -> Any:
        """Sage's action coerces, and tries an element of the ring, which must therefore be real."""
        if op is operator.add and isinstance(other, FreeModule_generic):
            ring = other.base_ring()
        else:
            ring = other if op is operator.mul else None
        if is_served(ring):
            is_direct = not self._extends_by_coercion(ring)
        else:
            is_direct = is_rounded(ring) and ring in Rings() and not is_ordered(self.base_ring())
        if is_direct:
            return ActedUponAction(other, self, not self_is_left, check=False)
        return super()._get_action_(other, op, self_is_left)

    def _extends_by_coercion(self, ring: Any) -> bool:
        common = common_ring(self.base_ring(), ring)
        return is_ordered(common) and coerces(ring, common) and coerces(self.base_ring(), common)


class Polyhedra_QQ_algpoly(Polyhedra_algpoly):
    Element = Polyhedron_QQ_algpoly

    def _converted_number(self, value: Any) -> Any:
        return self.base_ring()(value if type(value) is int else native(value))


class Polyhedra_ZZ_algpoly(Polyhedra_QQ_algpoly):
    Element = Polyhedron_ZZ_algpoly


def polyhedra(ring: Any, ambient_dim: Any) -> Polyhedra_algpoly:
    """The parent for a ring, or a ``ValueError`` that says why there is none."""
    if ring is ZZ:
        return Polyhedra_ZZ_algpoly(ZZ, ambient_dim, "algpoly")
    if ring is QQ:
        return Polyhedra_QQ_algpoly(QQ, ambient_dim, "algpoly")
    if ring not in Rings():
        raise ValueError(f"invalid base ring: {ring!r} is no ring")
    check_ring(ring)
    return Polyhedra_algpoly(ring.fraction_field(), ambient_dim, "algpoly")


def from_engine(engine_polyhedron: Polyhedron, bridge: Bridge) -> Any:
    """A polyhedron of the engine as Sage's, over ``bridge.ring``."""
    space = polyhedra(bridge.ring, engine_polyhedron.ambient_dim)
    return space.element_class._from_engine(space, engine_polyhedron, bridge)
