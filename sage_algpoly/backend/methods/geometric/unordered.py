"""Those of Sage's methods that compare coordinates, for rings where ``<`` is not the real order.

A cyclotomic field orders by coefficients, and the symbolic ring may fail to prove a tie. Over such
a ring, Sage's method runs on the same polyhedron over ``AA``, and the result is brought back.
"""

from __future__ import annotations

from itertools import product
from typing import Any

from sage.geometry.polyhedron.base import Polyhedron_base
from sage.misc.cachefunc import cached_method
from sage.modules.free_module_element import vector
from sage.structure.element import Vector

from ...numbers.embeddings import is_symbolic
from ...ring_changes import RingChanges
from ...rings import converted, is_ordered


class UnorderedRings(RingChanges):
    @cached_method
    def bounding_box(self, integral: bool = False, integral_hull: bool = False) -> Any:
        """Return the least and the greatest coordinates, rounded outward or inward if asked."""
        box = Polyhedron_base.bounding_box.f(self._ordered, integral, integral_hull)
        return box if integral or integral_hull else tuple(tuple(self._back(c)) for c in box)

    def _back(self, values: Any) -> Any:
        return values if self._ordered is self else converted(self.base_ring(), values)

    @cached_method
    def radius_square(self) -> Any:
        """Return the greatest squared distance from the center to a vertex."""
        if self.is_empty():
            raise ValueError("the empty polyhedron has no radius")
        return self._back([Polyhedron_base.radius_square.f(self._ordered)])[0]

    def radius(self) -> Any:
        square, ring = self.radius_square(), self.base_ring()
        if is_symbolic(ring) or (is_ordered(ring) and not square.is_square()):
            return square.sqrt()
        return self._bridge.square_root(*self._with_arguments([square])[2])  # Sage's may be < 0

    def is_inscribed(self, certificate: bool = False) -> Any:
        answer, center = Polyhedron_base.is_inscribed(self._ordered, certificate=True)
        if answer and self._ordered is not self:
            center = vector(self.base_ring(), self._back(center))
        return (answer, center) if certificate else answer

    def vertex_digraph(self, f: Any, increasing: bool = True) -> Any:
        """Return :meth:`vertex_graph`, with its edges directed along a vector or a linear form."""
        from sage.graphs.digraph import DiGraph

        P, direction, _ = self._ordered_with(self._point(_direction(f)))
        form = vector(direction) if increasing else -vector(direction)
        arcs = []
        for v, w in P.bounded_edges():
            rise = form * (w.vector() - v.vector())
            arcs += [(w.index(), v.index())] * (rise >= 0) + [(v.index(), w.index())] * (rise <= 0)
        graph, vertices = DiGraph(), self.vertices()
        graph.add_edges((vertices[tail], vertices[head]) for head, tail in sorted(arcs))
        graph.add_vertices(() if self.n_lines() else vertices)
        return graph

    @cached_method
    def lattice_polytope(self, envelope: bool = False) -> Any:
        from sage.geometry.lattice_polytope import LatticePolytope

        if not envelope or not self.is_compact() or self.is_lattice_polytope():
            return Polyhedron_base.lattice_polytope.f(self._ordered, envelope)
        boxes = ([{x.floor(), x.ceil()} for x in v] for v in self._ordered.vertices_list())
        return LatticePolytope([corner for box in boxes for corner in product(*box)])

    def projection(self, projection: Any = None) -> Any:
        """Return the object by which Sage draws this polyhedron."""
        return Polyhedron_base.projection(self._ordered, projection)


def _direction(f: Any) -> Any:
    from sage.modules.vector_space_morphism import VectorSpaceMorphism

    if isinstance(f, Vector | list | tuple):
        return f
    if not isinstance(f, VectorSpaceMorphism):
        raise TypeError("f must be a linear map or a vector")
    if f.codomain().dimension() != 1:
        raise TypeError("the linear map f must have one-dimensional codomain")
    return f.domain().basis_matrix().solve_right(f.matrix().column(0))
