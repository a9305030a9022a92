"""Images under affine maps, and polars. Where the incidences carry over, nothing is dualized."""

from __future__ import annotations

from typing import Any

import sage.structure.element
from sage.geometry.polyhedron.base_ZZ import Polyhedron_ZZ
from sage.misc.cachefunc import cached_method
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ...engine.cones import constructions
from ...engine.cones.constructions import affine_map, image
from ...engine.linear.matrix import Matrix
from ..ring_changes import RingChanges
from ..rings import common_ring, is_served, scalars


class Maps(RingChanges):
    """A map with floats is left to Sage, which changes to a backend for floats."""

    def translation(self, displacement: Any) -> Any:
        """Return this polyhedron moved by a vector.

        EXAMPLES::

            sage: import sage_algpoly
            sage: Polyhedron([(0,), (1,)], backend='algpoly').translation([sqrt(2)]).vertices()
            (A vertex at (sqrt(2)), A vertex at (sqrt(2) + 1))
        """
        displacement = vector(displacement)
        dim = self.ambient_dim()
        if not is_served(displacement.base_ring()) or len(displacement) != dim:
            return super().translation(displacement)
        ring = common_ring(self.base_ring(), displacement.base_ring())
        engine, bridge, shift = self._with_numbers(ring, list(displacement))
        field = engine.field
        mapping = affine_map(Matrix.identity(field, dim), Matrix.from_rows(field, [shift], dim))
        return self._derived(image(engine, mapping), bridge)

    def dilation(self, scalar: Any) -> Any:
        """Return this polyhedron stretched by a number.

        EXAMPLES::

            sage: import sage_algpoly
            sage: r = QuadraticField(2, 'r').gen()
            sage: (r * polytopes.cube(backend='algpoly')).bounding_box()
            ((-r, -r, -r), (r, r, r))
        """
        if not is_served(scalars(scalar)):
            return super().dilation(scalar)
        ring = common_ring(self.base_ring(), scalars(scalar))
        engine, bridge, (factor,) = self._with_numbers(ring, [scalar])
        dim = self.ambient_dim()
        rows = [[factor if i == j else 0 for j in range(dim)] for i in range(dim)]
        mapping = affine_map(Matrix.from_rows(engine.field, rows, dim))
        return self._derived(image(engine, mapping), bridge)

    def linear_transformation(self, linear_transf: Any, new_base_ring: Any = None) -> Any:
        """Return the image under a matrix, which need not be injective.

        INPUT:

        - ``linear_transf`` -- a matrix that acts on columns
        - ``new_base_ring`` -- (optional) the base ring of the image

        EXAMPLES::

            sage: import sage_algpoly
            sage: c = NumberField(polygen(QQ)^3 - 2, 'c', embedding=1.26).gen()
            sage: shadow = matrix([[1, 0, c], [0, 1, c^2]]) * polytopes.cube(backend='algpoly')
            sage: shadow.f_vector()
            (1, 6, 6, 1)
        """
        if not (
            isinstance(linear_transf, sage.structure.element.Matrix)
            and linear_transf.ncols() == self.ambient_dim()
            and is_served(linear_transf.base_ring())
            and (new_base_ring is None or is_served(new_base_ring))
        ):
            return super().linear_transformation(linear_transf, new_base_ring)
        ring = common_ring(self.base_ring(), linear_transf.base_ring())
        engine, bridge, entries = self._with_numbers(ring, linear_transf.list())
        dim = self.ambient_dim()
        rows = [entries[j::dim] for j in range(dim)]
        mapping = affine_map(Matrix.from_rows(engine.field, rows, linear_transf.nrows()))
        result = self._derived(image(engine, mapping), bridge)
        return result if new_base_ring is None else result.change_ring(new_base_ring)

    def polar(self, in_affine_span: bool = False) -> Any:
        """Return the polar of this polytope, after moving the mean of its vertices to the origin.

        It consists of the ``y`` with ``x.y <= 1`` for all ``x``. Its vertices are in the order of
        the inequalities, and its inequalities in the order of the vertices.

        INPUT:

        - ``in_affine_span`` -- (default: ``False``) whether to allow a polytope of lower
          dimension, and take the polar inside its span

        EXAMPLES::

            sage: import sage_algpoly
            sage: polytopes.icosahedron(backend='algpoly').polar().f_vector()
            (1, 20, 30, 12, 1)
        """
        allowed = self.is_compact() and (in_affine_span or self.is_full_dimensional())
        if not allowed or self.is_empty():
            return super().polar(in_affine_span)  # which says what is wrong
        engine, bridge = self._over(self.base_ring().fraction_field())
        if self.dim() > 0:
            reflection = -Matrix.identity(engine.field, self.ambient_dim())
            mapping = affine_map(reflection, constructions.barycenter(engine))
            engine = constructions.polar(image(engine, mapping))
        return self._derived(engine, bridge)

    def bipyramid(self) -> Any:
        """Return the hull of this polyhedron and of two points above and below its center.

        EXAMPLES::

            sage: import sage_algpoly
            sage: Polyhedron(lines=[(1,)], backend='algpoly').bipyramid().n_facets()
            2
        """
        if self.is_empty() or (self.is_compact() and self.dim() > 0):
            return super().bipyramid()
        # The inequalities that Sage would pass along can be too few for these.
        center = list(self.center())
        vertices, rays, lines = (
            [[0, *row] for row in rows]
            for rows in (self.vertices_list(), self.rays_list(), self.lines_list())
        )
        space = self.parent().base_extend(self.center(), ambient_dim=self.ambient_dim() + 1)
        return space([[*vertices, [1, *center], [-1, *center]], rays, lines], None)


class LatticePolar(Maps):
    @cached_method
    def polar(self) -> Any:
        """Return the polar of this lattice polytope: the ``y`` with ``x.y >= -1`` for all ``x``.

        The origin must lie in the interior. The result is over ``ZZ`` if it can be.

        EXAMPLES::

            sage: import sage_algpoly
            sage: Polyhedron([(-1,), (2,)], backend='algpoly').polar().bounding_box()
            ((-1/2,), (1,))
        """
        if self.dim() < 1 or not self.has_IP_property():
            return Polyhedron_ZZ.polar.f(self)
        engine, bridge = self._over(QQ)
        polar = self._derived(constructions.polar(engine), bridge)
        try:
            return polar.change_ring(ZZ)
        except TypeError:
            return polar
