"""Projects a polyhedron into a space of its own dimension, over any field."""

from __future__ import annotations

from typing import Any, NamedTuple

from sage.geometry.convex_set import AffineHullProjectionData
from sage.geometry.polyhedron.base import Polyhedron_base
from sage.matrix.constructor import matrix
from sage.misc.cachefunc import cached_method
from sage.modules.vector_space_morphism import linear_transformation
from sage.structure.element import parent

from ....engine.cones.constructions import affine_map, image, orthogonalized
from ....engine.cones.polyhedron import Polyhedron
from ....engine.linear import elimination
from ....engine.linear.matrix import Matrix
from ....engine.numbers.field import Number
from ...numbers import Bridge, bridge_for
from ...ring_changes import RingChanges
from ...rings import algebraic_reals

COORDINATES = slice(1, None)


class Frame(NamedTuple):
    """Coordinates ``y = (x - origin) @ dual.T`` for the points ``x = origin + y @ basis``."""

    engine: Polyhedron
    bridge: Bridge
    origin: Matrix
    basis: Matrix
    dual: Matrix


class Projections(RingChanges):
    @cached_method
    def _affine_hull_projection(
        self,
        *,
        as_convex_set: bool = True,
        as_affine_map: bool = True,
        as_section_map: bool = True,
        orthogonal: bool = False,
        orthonormal: bool = False,
        extend: bool = False,
        minimal: bool = False,
    ) -> Any:
        if self.is_empty() or self.is_full_dimensional():
            return Polyhedron_base._affine_hull_projection.f(
                self, as_convex_set=as_convex_set, as_affine_map=as_affine_map
            )
        if not (orthogonal or orthonormal):
            frame = self._coordinate_frame()
        elif not self.is_compact():
            raise NotImplementedError(
                '"orthogonal=True" and "orthonormal=True" work only for compact polyhedra'
            )
        elif orthonormal:
            frame = self._orthonormal_frame(extend, minimal)
        else:
            frame = self._orthogonal_frame()

        bridge, ring = frame.bridge, frame.bridge.ring
        shift = -(frame.origin @ frame.dual.transposed())
        data = AffineHullProjectionData()
        if as_convex_set:
            mapping = affine_map(frame.dual.transposed(), shift)
            data.image = self._derived(image(frame.engine, mapping), bridge)
        if as_affine_map:
            projection = _sage_matrix(frame.dual, bridge, ring)
            data.projection_linear_map = linear_transformation(projection, side="right")
            data.projection_translation = _sage_matrix(shift, bridge, ring).row(0)
        if as_section_map:
            section = _sage_matrix(frame.basis, bridge, ring.fraction_field()).transpose()
            data.section_linear_map = linear_transformation(section, side="right")
            data.section_translation = _sage_matrix(frame.origin, bridge, section.base_ring()).row(
                0
            )
        return data

    def _coordinate_frame(self) -> Frame:
        """Keep the first coordinates that are independent on the affine hull."""
        engine = self._engine
        basis, pivots = elimination.echelon(
            elimination.kernel(engine.equations.matrix.columns(COORDINATES))
        )
        vertex = engine.vertices[:1].columns(COORDINATES)
        origin = vertex - vertex.columns(pivots) @ basis
        dual = Matrix.identity(engine.field, self.ambient_dim())[pivots]
        return Frame(engine, self._bridge, origin, basis, dual)

    def _orthogonal_basis(self, engine: Polyhedron) -> tuple[Matrix, Matrix, list[Number]]:
        """A vertex, an orthogonal basis of the directions from it, and the squared lengths."""
        chosen = [vertex.index() for vertex in self.an_affine_basis()]
        points = engine.vertices[chosen].columns(COORDINATES)
        return points[:1], *orthogonalized(points[1:] - points[:1])

    def _orthogonal_frame(self) -> Frame:
        engine, bridge = self._over(self.base_ring().fraction_field())
        origin, dual, squares = self._orthogonal_basis(engine)
        return Frame(engine, bridge, origin, _divided(dual, squares), dual)

    def _orthonormal_frame(self, extend: bool, minimal: bool) -> Frame:
        ring = self.base_ring().fraction_field()
        roots = [self._bridge.square_root(s) for s in self._orthogonal_basis(self._engine)[2]]
        extended = not all(ring.has_coerce_map_from(parent(root)) for root in roots)
        if extended and not extend:
            raise ValueError('the base ring needs to be extended; try with "extend=True"')
        engine, bridge, lengths = self._with_numbers(algebraic_reals() if extended else ring, roots)
        if extended and minimal:
            bridge = bridge_for(engine.field)
        origin, directions, _ = self._orthogonal_basis(engine)
        units = _divided(directions, lengths)
        return Frame(engine, bridge, origin, units, units)


def _divided(rows: Matrix, divisors: list[Number]) -> Matrix:
    inverses = [divisor.inverse() for divisor in divisors]
    scaled = [[x * factor for x in row] for row, factor in zip(rows.rows(), inverses, strict=True)]
    return Matrix.from_rows(rows.field, scaled, rows.n_columns)


def _sage_matrix(rows: Matrix, bridge: Bridge, ring: Any) -> Any:
    entries = [entry for row in bridge.rows_to_sage(rows) for entry in row]
    return matrix(ring, len(rows), rows.n_columns, entries)
