"""New polyhedra from one or two others.

Where Sage's construction is right, it gets its arguments by the rule of ``ring_changes``.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from sage.geometry.polyhedron.base import Polyhedron_base
from sage.modules.free_module_element import vector
from sage.rings.rational_field import QQ
from sage.structure.element import coerce_binop, parent

from ....engine.cones import truncations
from ....engine.runtime import memory
from ...numbers.bridges import NumberFieldBridge, RationalBridge
from ...ring_changes import RingChanges
from ...rings import has_floats

THIRD = QQ((1, 3))
ENTRY_BYTES = 100  # for a coordinate on its way from Sage into the engine


class Constructions(RingChanges):
    def _require_pairs(self, other: Any) -> None:
        """Refuse a construction with a point for each pair of vertices, if those do not fit."""
        if isinstance(other, Polyhedron_base):
            pairs = int(self.n_vertices()) * int(other.n_vertices())
            memory.require(pairs * (self.ambient_dim() + 1) * ENTRY_BYTES, f"{pairs} points")

    def minkowski_sum(self, other: Any) -> Any:
        self._require_pairs(other)
        return Polyhedron_base.minkowski_sum(*self._pair(other))

    _add_ = minkowski_sum

    def convex_hull(self, other: Any) -> Any:
        return Polyhedron_base.convex_hull(*self._pair(other))

    def intersection(self, other: Any) -> Any:
        has_one_field = isinstance(self._bridge, NumberFieldBridge | RationalBridge)
        if not (has_one_field and parent(other) is self.parent()):
            return Polyhedron_base.intersection(*self._pair(other))
        engine = self._engine.intersection(other._engine)
        try:
            return self._derived(engine, self._bridge)
        except TypeError:  # over ZZ, a vertex is not integral
            return self._derived(engine, RationalBridge(QQ))

    __and__ = intersection

    def product(self, other: Any) -> Any:
        self._require_pairs(other)
        return Polyhedron_base.product(*self._pair(other))

    _mul_ = cartesian_product = product

    def minkowski_difference(self, other: Any) -> Any:
        """Return the set of the points ``x`` for which ``x + other`` lies in this polyhedron."""
        first, second = self._pair(other)
        if not isinstance(second, Constructions):
            return Polyhedron_base.minkowski_difference(first, second)
        return first._difference(second)

    @coerce_binop
    def _difference(self, other: Any) -> Any:
        if other.is_compact() and self.n_equations():
            # Sage moves an equation as it does an inequality, so it must be constant on ``other``.
            points = [vertex.vector() for vertex in other._ordered.vertices()]
            normals = [equation.A() for equation in self._ordered.equations()]
            if any(normal * (point - points[0]) for normal in normals for point in points):
                return self.parent().base_extend(QQ).empty()
        difference = Polyhedron_base.minkowski_difference(self._ordered, other._ordered)
        return difference if self._ordered is self else difference._in(self._bridge)

    def join(self, other: Any) -> Any:
        """Return the closed hull of ``(self, 0, 0)`` and ``(0, other, 1)``."""
        if not isinstance(other, Polyhedron_base) or other.is_compact():
            return Polyhedron_base.join(*self._pair(other))
        first, other = self._pair(other)
        left, right = [0] * self.ambient_dim(), [0] * other.ambient_dim()
        blocks = [
            [[*row, *right, 0] for row in ours] + [[*left, *row, height] for row in theirs]
            for ours, theirs, height in zip(
                _generators(first), _generators(other), (1, 0, 0), strict=True
            )
        ]
        return self.parent().base_extend(other, ambient_dim=len(left + right) + 1)(blocks, None)

    def direct_sum(self, other: Any) -> Any:
        """The center of the empty set counts as the origin."""
        if self.is_empty() and isinstance(other, Polyhedron_base) and not other.is_empty():
            return self.subdirect_sum(other - other.center())
        return Polyhedron_base.direct_sum(*self._pair(other))

    def subdirect_sum(self, other: Any) -> Any:
        return Polyhedron_base.subdirect_sum(*self._pair(other))

    def _apexes(self, *heights: int) -> Any:
        """The hull of this polyhedron at height 0, and of its center at these heights."""
        center = self.ambient_space().zero() if self.is_empty() else self.center()
        vertices, rays, lines = ([[0, *row] for row in rows] for rows in _generators(self))
        space = self.parent().base_extend(center, ambient_dim=self.ambient_dim() + 1)
        return space([vertices + [[height, *center] for height in heights], rays, lines], None)

    def pyramid(self) -> Any:
        """The pyramid over the empty set is a point."""
        return self._apexes(1) if self.is_empty() else super().pyramid()

    def bipyramid(self) -> Any:
        """Return the hull of this polyhedron and of two points above and below its center.

        EXAMPLES::

            sage: import sage_algpoly
            sage: Polyhedron(lines=[(1,)], backend='algpoly').bipyramid().n_facets()
            2
        """
        if self.is_compact() and self.dim() > 0:
            return super().bipyramid()
        return self._apexes(1, -1)  # the inequalities that Sage would pass along can be too few

    def truncation(self, cut_frac: Any = None) -> Any:
        """Return the hull of two points on each bounded edge, with the same rays and lines.

        Edges are taken modulo the lines, and a cone stays as it is.

        INPUT:

        - ``cut_frac`` -- (default: `1/3`) the part of an edge that is cut off at each end

        EXAMPLES::

            sage: import sage_algpoly
            sage: r = QuadraticField(2).gen()
            sage: polytopes.icosahedron(backend='algpoly').truncation(1 - 1/r).f_vector()
            (1, 60, 90, 32, 1)
        """
        if has_floats([cut_frac]):
            return Polyhedron_base.truncation(self._ordered, cut_frac)
        engine, bridge, (depth,) = self._with_arguments([THIRD if cut_frac is None else cut_frac])
        if self.n_vertices() != 1 or self.is_compact():
            engine = truncations.truncated(engine, self._edges_modulo_lines(), depth)
        return self._derived(engine, bridge)

    def _edges_modulo_lines(self) -> Any:
        """The pairs of vertices that a face of the next dimension joins, in ascending order."""
        if self.n_lines():
            faces = self.faces(self.n_lines() + 1)
            ends = [face.ambient_V_indices()[:2] for face in faces if face.n_vertices() == 2]
            pairs = np.array(ends, dtype=np.int32).reshape(-1, 2)
        else:
            pairs = self._bounded_edges()
        return pairs[np.lexsort(pairs.T[::-1])]

    def face_truncation(
        self, face: Any, linear_coefficients: Any = None, cut_frac: Any = None
    ) -> Any:
        """The face may be unbounded. If it holds all vertices, rays give the depth of the cut."""
        given = [] if linear_coefficients is None else list(linear_coefficients)
        P, (depth, *weights), back = self._ordered_with(
            [THIRD if cut_frac is None else cut_frac, *given]
        )
        face = self._own_face(face, P)
        if not 0 <= face.dim() < self.dim():
            raise ValueError("only a proper face can be cut off")
        walls = face.ambient_Hrepresentation()
        if linear_coefficients is None:
            weights = [1] * len(walls)
        if len(weights) < len(walls):
            raise ValueError(f"the face lies on {len(walls)} constraints; give each a coefficient")
        normal: Any = sum(weight * wall.A() for weight, wall in zip(weights, walls, strict=False))
        level = normal * face.vertices()[0].vector()
        heights = [height for v in P.vertices() if (height := normal * v.vector() - level)]
        heights = heights or [height for ray in P.rays() if (height := normal * ray.vector())]
        if not heights:
            raise ValueError("with these coefficients, the cut is parallel to the polyhedron")
        step = min(heights) if min(heights) > 0 else max(heights)  # the latter is Sage's choice
        cut = vector([-level - depth * step, *normal])
        space = P.parent().base_extend(cut.base_ring().fraction_field())
        return back(space(None, [[*P.inequalities_list(), cut], P.equations_list()]))

    def stack(self, face: Any, position: Any = None) -> Any:
        P, (position,), back = self._ordered_with([1 if position is None else position])
        return back(Polyhedron_base.stack(P, self._own_face(face, P), position))

    def wedge(self, face: Any, width: Any = 1) -> Any:
        P, (width,), back = self._ordered_with([width])
        face = self._own_face(face, P) if self.is_compact() else face  # else Sage refuses
        return back(Polyhedron_base.wedge(P, face, width))

    def lawrence_extension(self, v: Any) -> Any:
        P, point, back = self._ordered_with(self._point(v))
        return back(Polyhedron_base.lawrence_extension(P, point))

    def lawrence_polytope(self) -> Any:
        size = int(self.n_vertices())
        memory.require(2 * size * size * ENTRY_BYTES, f"{2 * size} points in dimension {size}")
        return super().lawrence_polytope()

    def barycentric_subdivision(self, subdivision_frac: Any = None) -> Any:
        """Return a polytope whose boundary is the barycentric subdivision of this one's."""
        given = THIRD if subdivision_frac is None else subdivision_frac
        P, (fraction,), back = self._ordered_with([given])
        if self.is_empty():
            return back(P)
        return back(Polyhedron_base.barycentric_subdivision(P, fraction))


def _generators(polyhedron: Any) -> tuple[Any, Any, Any]:
    return polyhedron.vertices_list(), polyhedron.rays_list(), polyhedron.lines_list()
