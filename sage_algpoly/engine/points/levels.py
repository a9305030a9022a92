"""The lattice points of level 1 in a cone, as vectors of its space.

A sublattice, and lines that are to be divided out, go away in the cone's standard form.
"""

from dataclasses import replace

import numpy as np

from ..cones import sections
from ..cones.cone import Cone
from ..cones.polyhedron import Polyhedron
from ..cones.standard_form import StandardForm, standard_form
from ..linear import elimination
from ..linear.matrix import Matrix
from ..numbers.integers import Integers
from . import integer_hull, lattice_points


class Level:
    def __init__(self, cone: Cone, modulo_lines: bool = False) -> None:
        self._cone = cone
        self._form: StandardForm | None = None
        if not cone.lattice.is_standard() or (modulo_lines and cone.lines):
            self._form = standard_form(cone)
            cone = self._form.cone
        assert cone.level is not None
        self._level, self._polyhedron = cone.level, sections.section(cone)

    def _vectors(self, points: Integers) -> Matrix:
        rows = Matrix.from_integers(self._level.field, np.insert(points, 0, 1, axis=1))
        rows = sections.homogeneous(rows, self._level)
        return rows if self._form is None else rows.times(self._form.lift)

    def polytope(self) -> Polyhedron:
        """One with as many lattice points."""
        if not self._polyhedron.is_bounded():
            raise ValueError("the polyhedron is unbounded")
        return self._polyhedron

    def points(self) -> Matrix:
        return self._vectors(lattice_points.lattice_points(self.polytope()))

    def some_point(self) -> Matrix | None:
        point = lattice_points.some_lattice_point(self._polyhedron)
        return None if point is None else self._vectors(point[None])

    def integer_hull(self) -> Cone:
        """The cone over the convex hull of the points."""
        inner = sections.cone_over(integer_hull.integer_hull(self._polyhedron), self._level)
        if (form := self._form) is None:
            return inner
        cone, back = self._cone, form.projection.transposed()
        if not inner.rays:
            return replace(cone, descriptions=Cone.from_generators(back[:0]).descriptions)
        rays, lines = (rows.matrix.times(form.lift) for rows in (inner.rays, inner.lines))
        lines = Matrix.stack(lines, Matrix.from_integers(cone.field, form.units))
        equations = elimination.kernel(Matrix.stack(rays, lines))
        rows = [rays, lines, inner.supports.matrix @ back, equations]
        return replace(cone, descriptions=sections.described(rows, inner.incidence).descriptions)
