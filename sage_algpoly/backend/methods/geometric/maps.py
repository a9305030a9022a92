"""Images under affine maps, and polars. Where the incidences carry over, nothing is dualized."""

from __future__ import annotations

from typing import Any

from sage.geometry.polyhedron.base import Polyhedron_base
from sage.geometry.polyhedron.base_ZZ import Polyhedron_ZZ
from sage.matrix.constructor import matrix
from sage.misc.cachefunc import cached_method
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix as SageMatrix

from ....engine.cones import constructions
from ....engine.cones.constructions import affine_map, image, scalar_matrix
from ....engine.linear.matrix import Matrix
from ...numbers import native
from ...ring_changes import RingChanges
from ...rings import has_floats, is_served


class Maps(RingChanges):
    def __add__(self, other: Any) -> Any:
        return Polyhedron_base.__add__(*self._pair(other))

    def __mul__(self, other: Any) -> Any:
        return super().__mul__(native(other))

    def __rmul__(self, other: Any) -> Any:
        return super().__rmul__(native(other))

    def __truediv__(self, scalar: Any) -> Any:
        return self.dilation(1 / native(scalar))

    def translation(self, displacement: Any) -> Any:
        """Return this polyhedron moved by a vector.

        EXAMPLES::

            sage: import sage_algpoly
            sage: Polyhedron([(0,), (1,)], backend='algpoly').translation([sqrt(2)]).vertices()
            (A vertex at (sqrt(2)), A vertex at (sqrt(2) + 1))
        """
        values, dim = self._point(displacement), self.ambient_dim()
        if has_floats(values):
            return Polyhedron_base.translation(self._ordered, values)
        engine, bridge, shift = self._with_arguments(values)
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
        if has_floats([scalar]):
            return Polyhedron_base.dilation(self._ordered, scalar)
        engine, bridge, (factor,) = self._with_arguments([scalar])
        mapping = affine_map(scalar_matrix(factor, self.ambient_dim()))
        return self._derived(image(engine, mapping), bridge)

    def linear_transformation(self, linear_transf: Any, new_base_ring: Any = None) -> Any:
        """Return the image under a matrix, which need not be injective.

        INPUT:

        - ``linear_transf`` -- a matrix that acts on columns, a list of its rows, or a number
        - ``new_base_ring`` -- (optional) the base ring of the image

        EXAMPLES::

            sage: import sage_algpoly
            sage: c = NumberField(polygen(QQ)^3 - 2, 'c', embedding=1.26).gen()
            sage: shadow = matrix([[1, 0, c], [0, 1, c^2]]) * polytopes.cube(backend='algpoly')
            sage: shadow.f_vector()
            (1, 6, 6, 1)
        """
        rows, dim = _rows_of(linear_transf, self.ambient_dim()), self.ambient_dim()
        values = [entry for row in rows for entry in self._point(row)]
        if has_floats(values) or not (new_base_ring is None or is_served(new_base_ring)):
            given = linear_transf if isinstance(linear_transf, SageMatrix) else matrix(rows)
            return Polyhedron_base.linear_transformation(self._ordered, given, new_base_ring)
        engine, bridge, entries = self._with_arguments(values)
        columns = [entries[j::dim] for j in range(dim)]
        mapping = affine_map(Matrix.from_rows(engine.field, columns, len(rows)))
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


def _rows_of(mapping: Any, dim: int) -> list[Any]:
    """The rows of a matrix of any system, or of the matrix that a number stands for."""
    if isinstance(mapping, SageMatrix | list | tuple):
        return list(mapping)
    if hasattr(mapping, "tolist") and getattr(mapping, "shape", None):  # NumPy's or SymPy's
        return mapping.tolist()
    scalar = native(mapping) * QQ.one()  # as in Sage, the image is over a field
    return [[scalar if i == j else 0 for j in range(dim)] for i in range(dim)]


class LatticeMaps(Maps):
    def normal_form(self, *args: Any, **kwds: Any) -> Any:
        """Return the vertices of the normal form. The dimension must be positive."""
        if not self.ambient_dim():  # Sage's code would crash
            raise ValueError("normal form is not defined in dimension 0")
        return super().normal_form(*args, **kwds)

    def find_translation(self, translated_polyhedron: Any) -> Any:
        """With lines, the vector is one of many."""
        other, shift = translated_polyhedron, self.ambient_space().zero()
        if other.ambient_dim() == len(shift) and not (self.is_empty() or other.is_empty()):
            shift = other.center() - self.center()
        if self + shift != self._pair(other)[1]:
            raise ValueError("polyhedron is not a translation of self")
        is_integral = other.base_ring() is ZZ and all(entry in ZZ for entry in shift)
        return shift.change_ring(ZZ) if is_integral else shift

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
