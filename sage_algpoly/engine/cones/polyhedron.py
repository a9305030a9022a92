"""Polyhedra, as sections of cones by the hyperplane ``x[0] == 1``.

A point ``v`` is the row ``(1, v)``, a ray or line ``r`` is ``(0, r)``, and the row ``(b, a)`` is
the inequality ``b + a.x >= 0`` or the equation ``b + a.x == 0``. So the hull of points and the
vertices of an intersection are both found by dualizing a cone.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from ..linear.basis import row_basis
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..linear.norming import dehomogenized, normed
from ..linear.products import zero_products
from ..linear.rows import Rows
from ..numbers.field import Field, Number
from .cone import Cone
from .descriptions import Known


class Polyhedron:
    """Minimal descriptions of a polyhedron by generators and by constraints.

    ``generators`` has the ``n_vertices`` vertices and then the rays. A polyhedron with lines has
    one "vertex" in each minimal face. Only the empty set has none; it has no rays, lines or
    inequalities either, and the one equation ``-1 == 0``. Rays, lines, inequalities and equations
    are normed as in ``norming.normed``, and ``1 >= 0`` is never listed.
    """

    def __init__(
        self,
        field: Field,
        ambient_dim: int,
        n_vertices: int,
        generators: Rows,
        lines: Rows,
        inequalities: Rows,
        equations: Rows,
        incidence: Callable[[], Incidence],
    ) -> None:
        self.field = field
        self.ambient_dim = ambient_dim
        self.n_vertices = n_vertices
        self.generators = generators
        self.lines = lines
        self.inequalities = inequalities
        self.equations = equations
        self._incidence = incidence
        self.known_volume: Number | None = None  # kept here by ``volume.moments``

    @classmethod
    def from_generators(cls, generators: Matrix, lines: Matrix | None = None) -> Polyhedron:
        """The hull of points ``(t, t*v)`` with ``t > 0`` and rays ``(0, r)``, plus the lines.

        Vertices and rays keep their order. Of rows that are rational multiples of each other,
        the first is kept. ``generators.origins`` of the result tells which rows they were.
        """
        if not generators.columns(slice(1)).numerators.any():
            return cls.empty(generators.field, generators.n_columns - 1)
        return cls.from_cone(Cone.from_generators(generators, lines, _level(generators)))

    @classmethod
    def from_constraints(cls, inequalities: Matrix, equations: Matrix | None = None) -> Polyhedron:
        """The solutions of a system. Inequalities keep their order."""
        return cls.from_cone(Cone.from_constraints(inequalities, equations, _level(inequalities)))

    @classmethod
    def from_cone(cls, cone: Cone) -> Polyhedron:
        """The section of a cone whose level is the first coordinate. The rows keep their order,
        but that vertices come first, and are normed when first asked for."""
        is_vertex = cone.is_vertex()
        if not (n_vertices := int(np.count_nonzero(is_vertex))):
            return cls.empty(cone.field, cone.ambient_dim - 1)
        generators, inequalities = cone.rays, cone.supports
        order, finite = np.argsort(~is_vertex, kind="stable"), cone.finite_supports()
        if is_reordered := not is_vertex[:n_vertices].all():
            generators = generators.take(order)
        if has_far_facet := len(finite) < len(inequalities):
            inequalities = inequalities.take(finite)

        def incidence() -> Incidence:
            facets = cone.incidence.take(finite) if has_far_facet else cone.incidence
            return facets.restricted(order) if is_reordered else facets

        polyhedron = cls._normed(
            cone.level, n_vertices, generators, cone.lines, inequalities, cone.equations, incidence
        )
        polyhedron.cone = cone
        return polyhedron

    @classmethod
    def from_both(
        cls,
        generators: Matrix,
        lines: Matrix,
        inequalities: Matrix,
        equations: Matrix,
        incidence: Incidence | None = None,
    ) -> Polyhedron:
        """Take two minimal descriptions on trust, in their order, vertices first, and norm them.

        Without ``incidence``, it is computed when first asked for.
        """
        n_vertices = int(generators.columns(slice(1)).support().sum())
        if not n_vertices:
            return cls.empty(generators.field, generators.n_columns - 1)

        def find_incidence() -> Incidence:
            return zero_products(inequalities, generators) if incidence is None else incidence

        inner = Rows.known(generators), Rows.known(lines)
        outer = Rows.known(inequalities), Rows.known(equations)
        return cls._normed(generators, n_vertices, *inner, *outer, find_incidence)

    @classmethod
    def empty(cls, field: Field, ambient_dim: int) -> Polyhedron:
        nothing = Rows.known(Matrix.zero(field, 0, ambient_dim + 1))
        false = Rows.known(Matrix.from_integers(field, -np.eye(1, ambient_dim + 1, dtype=np.int64)))
        incidence = Incidence.from_sets([], 0)
        return cls(field, ambient_dim, 0, nothing, nothing, nothing, false, lambda: incidence)

    @classmethod
    def _normed(
        cls,
        like: Matrix | None,
        n_vertices: int,
        generators: Rows,
        lines: Rows,
        inequalities: Rows,
        equations: Rows,
        incidence: Callable[[], Incidence],
    ) -> Polyhedron:
        """The polyhedron in the space of ``like``, whose rows are normed when first asked for."""
        assert like is not None

        def norm_generators(rows: Matrix) -> Matrix:
            vertices = dehomogenized(rows[:n_vertices])
            if n_vertices == len(rows):
                return vertices
            return Matrix.stack(vertices, normed(rows[n_vertices:]))

        norm = partial(normed, homogenized=True)
        return cls(
            like.field,
            like.n_columns - 1,
            n_vertices,
            generators.map(norm_generators),
            lines.map(norm),
            inequalities.map(norm),
            equations.map(norm),
            incidence,
        )

    @cached_property
    def incidence(self) -> Incidence:
        """For each inequality, the generators on its hyperplane."""
        return self._incidence()

    @cached_property
    def cone(self) -> Cone:
        """The cone over it, with its level. The rows may be in another order, and not normed.

        That of the empty set lies at infinity.
        """
        level = _level(self.lines.matrix)
        if not self.n_vertices:
            return Cone.from_generators(level[:0], level=level)
        supports, incidence = self.inequalities, lambda: self.incidence
        if self.n_rays + 1 >= (rank := self.dim + 1 - len(self.lines)):
            recession = row_basis(Matrix.stack(self.rays, self.lines.matrix))
            if len(recession.rows) - len(self.lines) == rank - 1:  # the facet at infinity exists
                supports = Rows.known(Matrix.stack(supports.matrix, level))
                far = range(self.n_vertices, len(self.generators))
                incidence = partial(self.incidence.joined_by, far)
        known = Known((self.generators, self.lines), (supports, self.equations), incidence)
        return Cone(known, level=level)

    @property
    def n_rays(self) -> int:
        return len(self.generators) - self.n_vertices

    @property
    def vertices(self) -> Matrix:
        return self.generators.matrix[: self.n_vertices]

    @property
    def rays(self) -> Matrix:
        return self.generators.matrix[self.n_vertices :]

    @property
    def dim(self) -> int:
        """The dimension; -1 for the empty set."""
        return self.ambient_dim - len(self.equations) if self.n_vertices else -1

    def is_bounded(self) -> bool:
        return not self.n_rays and not self.lines


def _level(like: Matrix) -> Matrix:
    """The first coordinate, as a form."""
    return Matrix.from_integers(like.field, np.eye(1, like.n_columns, dtype=np.int64))
