"""Generalized associahedra, for which Sage has a class and a parent for each backend.

Pickles name these, so they keep their names and this module.
"""

from __future__ import annotations

from typing import Any

from sage.combinat.root_system.associahedron import Associahedra_base, Associahedron_class_base

from .classes import Polyhedron_QQ_algpoly
from .parents import Polyhedra_QQ_algpoly, polyhedra


class Associahedron_algpoly(Associahedron_class_base, Polyhedron_QQ_algpoly):
    """An associahedron. What is derived from it, without a Cartan type, is a plain polyhedron."""

    _pickled_attributes = (*Polyhedron_QQ_algpoly._pickled_attributes, "_cartan_type")

    def __new__(
        cls,
        parent: Any = None,
        Vrep: Any = None,
        Hrep: Any = None,
        cartan_type: Any = None,
        **kwds: Any,
    ) -> Any:
        if cartan_type or parent is None:
            return Polyhedron_QQ_algpoly.__new__(cls)
        plain = polyhedra(parent.base_ring(), parent.ambient_dim())
        return plain.element_class(plain, Vrep, Hrep, **kwds)


class Associahedra_algpoly(Associahedra_base, Polyhedra_QQ_algpoly):
    Element = Associahedron_algpoly

    def _extends_by_coercion(self, ring: Any) -> bool:
        """Never: Sage would try to read a Cartan type from a plain polyhedron."""
        return False
