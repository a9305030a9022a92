"""Polyhedra, as sections of cones by the hyperplane ``x[0] == 1``.

A point ``v`` is the row ``(1, v)``, a ray or line ``r`` is ``(0, r)``, and the row ``(b, a)`` is the
inequality ``b + a.x >= 0`` or the equation ``b + a.x == 0``. So the hull of points and the
vertices of an intersection are both found by dualizing a cone.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

from .cone import Rows
from .field import Field
from .incidence import Incidence
from .matrix import Matrix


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

    @classmethod
    def from_generators(cls, generators: Matrix, lines: Matrix | None = None) -> Polyhedron:
        """The hull of points ``(t, t*v)`` with ``t > 0`` and rays ``(0, r)``, plus the lines.

        Vertices and rays keep their order; of repeated ones the first is kept.
        ``generators.origins`` of the result tells which rows they were.
        """
        raise NotImplementedError

    @classmethod
    def from_constraints(cls, inequalities: Matrix, equations: Matrix | None = None) -> Polyhedron:
        """The solutions of a system. Inequalities keep their order."""
        raise NotImplementedError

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
        raise NotImplementedError

    @cached_property
    def incidence(self) -> Incidence:
        """For each inequality, the generators on its hyperplane."""
        return self._incidence()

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
