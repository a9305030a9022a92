"""Polyhedra, as sections of cones by the hyperplane ``x[0] == 1``.

A point ``v`` is the row ``(1, v)``, a ray or line ``r`` is ``(0, r)``, and the row ``(b, a)`` is
the inequality ``b + a.x >= 0`` or the equation ``b + a.x == 0``. So the hull of points and the
vertices of an intersection are both found by dualizing a cone.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from ..hull.dualization import Dualization
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..linear.norming import dehomogenized, normed
from ..linear.products import zero_products
from ..numbers.field import Field, Number
from .cone import Rows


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
        is_point = generators.columns(slice(1)).support()[:, 0]
        if not is_point.any():
            return cls.empty(generators.field, generators.n_columns - 1)
        dual = Dualization(generators, lines)
        kept = dual.irredundant
        n_vertices = int(is_point[kept].sum())
        origins = kept[np.argsort(~is_point[kept], kind="stable")]
        incidence, facets = dual.incidence(origins), dual.rays()
        if n_vertices < len(kept) or n_vertices == 1:
            # The facet at infinity, 1 >= 0, is the one that may have no vertex.
            finite = np.flatnonzero(incidence.restricted(range(n_vertices)).sizes())
            incidence, facets = incidence.take(finite), facets.take(finite)
        extreme = Rows(len(origins), lambda: generators[origins], origins)
        return cls._normed(
            generators,
            n_vertices,
            extreme,
            dual.equations(),
            facets,
            dual.lines(),
            lambda: incidence,
        )

    @classmethod
    def from_constraints(cls, inequalities: Matrix, equations: Matrix | None = None) -> Polyhedron:
        """The solutions of a system. Inequalities keep their order."""
        field, size = inequalities.field, inequalities.n_columns
        far = Matrix.from_integers(field, np.eye(1, size, dtype=np.int64))  # 1 >= 0
        dual = Dualization(Matrix.stack(far, inequalities), equations, pin_first=True)
        is_ray = dual.on_pinned()
        n_vertices = int((~is_ray).sum())
        if not n_vertices:
            return cls.empty(field, size - 1)
        kept = dual.irredundant[dual.irredundant > 0]
        by_generator, generators = dual.incidence(kept), dual.rays()
        if n_vertices < len(generators):
            order = np.argsort(is_ray, kind="stable")
            by_generator, generators = by_generator.take(order), generators.take(order)
        facets = Rows(len(kept), lambda: inequalities[kept - 1], kept - 1)
        return cls._normed(
            far,
            n_vertices,
            generators,
            dual.lines(),
            facets,
            dual.equations(),
            by_generator.transposed,
        )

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
        like: Matrix,
        n_vertices: int,
        generators: Rows,
        lines: Rows,
        inequalities: Rows,
        equations: Rows,
        incidence: Callable[[], Incidence],
    ) -> Polyhedron:
        """The polyhedron in the space of ``like``, whose rows are normed when first asked for."""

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
