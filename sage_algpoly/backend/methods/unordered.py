"""Those of Sage's methods that compare coordinates, for rings where ``<`` is not the real order.

A cyclotomic field orders by coefficients, and the symbolic ring may fail to prove a tie. Over such
a ring, Sage's method runs on the same polyhedron over ``AA``, and the result is brought back.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage.geometry.polyhedron.base import Polyhedron_base
from sage.geometry.polyhedron.face import PolyhedronFace
from sage.misc.cachefunc import cached_method
from sage.misc.lazy_attribute import lazy_attribute
from sage.modules.free_module_element import vector
from sage.structure.element import Vector, coerce_binop

from ..numbers import to_engine
from ..ring_changes import RingChanges
from ..rings import algebraic_reals, common_ring, is_ordered, scalars


class UnorderedRings(RingChanges):
    @lazy_attribute
    def _twin(self) -> Any:
        """The same polyhedron over ``AA``; None if the base ring is ordered."""
        return None if is_ordered(self.base_ring()) else self.change_ring(algebraic_reals())

    def _back(self, polyhedron: Any, *further: Any) -> Any:
        rings = [scalars(number) for number in further if number is not None]
        return polyhedron.change_ring(common_ring(self.base_ring(), *rings))

    @cached_method
    def bounding_box(self, integral: bool = False, integral_hull: bool = False) -> Any:
        """Return the least and the greatest coordinates, rounded outward or inward if asked."""
        if self._twin is None:
            return Polyhedron_base.bounding_box.f(self, integral, integral_hull)
        box = self._twin.bounding_box(integral, integral_hull)
        if integral or integral_hull:
            return box
        return tuple(tuple(_converted(self.base_ring(), corner)) for corner in box)

    @cached_method
    def radius_square(self) -> Any:
        """Return the greatest squared distance from the center to a vertex."""
        if self._twin is None:
            return Polyhedron_base.radius_square.f(self)
        return _converted(self.base_ring(), [self._twin.radius_square()])[0]

    @coerce_binop
    def minkowski_difference(self, other: Any) -> Any:
        """Return the set of the points ``x`` for which ``x + other`` lies in this polyhedron."""
        if self._twin is None:
            return super().minkowski_difference(other)
        return self._back(self._twin.minkowski_difference(other._twin))

    def face_truncation(
        self, face: Any, linear_coefficients: Any = None, cut_frac: Any = None
    ) -> Any:
        """Return this polyhedron with a face cut off; the arguments are as for Sage's method."""
        if self._twin is None:
            return super().face_truncation(face, linear_coefficients, cut_frac)
        reals = algebraic_reals()
        same = PolyhedronFace(self._twin, face.ambient_V_indices(), face.ambient_H_indices())
        weights = linear_coefficients and _converted(reals, linear_coefficients)
        depth = cut_frac and _converted(reals, [cut_frac])[0]
        truncated = self._twin.face_truncation(same, weights, depth)
        return self._back(truncated, cut_frac, *(linear_coefficients or ()))

    def barycentric_subdivision(self, subdivision_frac: Any = None) -> Any:
        """Return a polytope whose boundary is the barycentric subdivision of this one's."""
        if self._twin is None:
            return super().barycentric_subdivision(subdivision_frac)
        fraction = subdivision_frac and _converted(algebraic_reals(), [subdivision_frac])[0]
        return self._back(self._twin.barycentric_subdivision(fraction), subdivision_frac)

    def vertex_digraph(self, f: Any, increasing: bool = True) -> Any:
        """Return the graph with its edges directed along a vector or a linear form ``f``."""
        from sage.modules.vector_space_morphism import VectorSpaceMorphism

        if isinstance(f, VectorSpaceMorphism) and f.codomain().dimension() == 1:
            direction = f.matrix().list()
        else:
            direction = list(f) if isinstance(f, Vector) else None
        if self._twin is None or direction is None:
            return super().vertex_digraph(f, increasing)
        reals = algebraic_reals()
        graph = self._twin.vertex_digraph(vector(reals, _converted(reals, direction)), increasing)
        return graph.relabel(lambda v: self.Vrepresentation(v.index()), inplace=False)

    def projection(self, projection: Any = None) -> Any:
        """Return the object by which Sage draws this polyhedron."""
        if self._twin is None:
            return super().projection(projection)
        return Polyhedron_base.projection(self._twin, projection)


def _converted(ring: Any, values: Iterable[Any]) -> list[Any]:
    row = list(values)
    bridge, (matrix,) = to_engine(ring, [row], columns=len(row))
    return bridge.rows_to_sage(matrix)[0]
