"""The parents of polyhedra. Pickles name them, so they keep their names and this module."""

from __future__ import annotations

from typing import Any

from sage.geometry.polyhedron.parent import Polyhedra_base
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ..engine.polyhedron import Polyhedron
from .classes import Polyhedron_algpoly, Polyhedron_QQ_algpoly, Polyhedron_ZZ_algpoly
from .numbers import Bridge, check_ring


class Polyhedra_algpoly(Polyhedra_base):
    Element: type = Polyhedron_algpoly


class Polyhedra_QQ_algpoly(Polyhedra_algpoly):
    Element = Polyhedron_QQ_algpoly


class Polyhedra_ZZ_algpoly(Polyhedra_algpoly):
    Element = Polyhedron_ZZ_algpoly


def polyhedra(ring: Any, ambient_dim: int) -> Polyhedra_algpoly:
    """The parent for a ring, or a ``ValueError`` that says why there is none."""
    if ring is ZZ:
        return Polyhedra_ZZ_algpoly(ZZ, ambient_dim, "algpoly")
    if ring is QQ:
        return Polyhedra_QQ_algpoly(QQ, ambient_dim, "algpoly")
    check_ring(ring)
    return Polyhedra_algpoly(ring.fraction_field(), ambient_dim, "algpoly")


def from_engine(engine_polyhedron: Polyhedron, bridge: Bridge) -> Any:
    """A polyhedron of the engine as Sage's, over ``bridge.ring``."""
    parent = polyhedra(bridge.ring, engine_polyhedron.ambient_dim)
    return parent.element_class._from_engine(parent, engine_polyhedron, bridge)
