"""Polyhedra, as sections of cones by the hyperplane ``x[0] == 1``.

A point ``v`` is the row ``(1, v)``, a ray or line ``r`` is ``(0, r)``, and the row ``(b, a)`` is
the inequality ``b + a.x >= 0`` or the equation ``b + a.x == 0``. So the hull of points and the
vertices of an intersection are both found by dualizing a cone.
"""

# A lazy attribute overrides a plain one, which mypy takes for a mistake.
# mypy: disable-error-code=override

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray

from ..linear.basis import row_basis
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..linear.norming import dehomogenized, normed
from ..linear.products import zero_products
from ..linear.rows import Rows
from ..numbers.field import Field, Number
from .cone import Cone
from .descriptions import Known, System


class Polyhedron:
    """Minimal descriptions of a polyhedron by generators and by constraints.

    ``generators`` has the ``n_vertices`` vertices and then the rays. A polyhedron with lines has
    one "vertex" in each minimal face. Only the empty set has none; it has no rays, lines or
    inequalities either, and the one equation ``-1 == 0``. Rays, lines, inequalities and equations
    are normed as in ``norming.normed``, and ``1 >= 0`` is never listed.

    A subclass finds each of these when it is first asked for. ``is_empty``, ``is_bounded`` and
    ``dim`` never need a hull, as ``n_vertices`` does for a polyhedron given by constraints.
    """

    known_volume: Number | None = None  # kept here by ``volume.moments``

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
        but that vertices come first. Nothing is computed here."""
        return Section(cone)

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

        return cls(
            generators.field,
            generators.n_columns - 1,
            n_vertices,
            normed_generators(Rows.known(generators), n_vertices),
            normed_rows(Rows.known(lines)),
            normed_rows(Rows.known(inequalities)),
            normed_rows(Rows.known(equations)),
            find_incidence,
        )

    @classmethod
    def empty(cls, field: Field, ambient_dim: int) -> Polyhedron:
        nothing = Rows.known(Matrix.zero(field, 0, ambient_dim + 1))
        false = Rows.known(Matrix.from_integers(field, -np.eye(1, ambient_dim + 1, dtype=np.int64)))
        incidence = Incidence.from_sets([], 0)
        return cls(field, ambient_dim, 0, nothing, nothing, nothing, false, lambda: incidence)

    @cached_property
    def given_generators(self) -> System | None:
        """Generators that cost no hull, if there are any. They may be redundant."""
        return System(self.generators.matrix, self.lines.matrix)

    @cached_property
    def given_constraints(self) -> System | None:
        """The same for constraints."""
        return System(self.inequalities.matrix, self.equations.matrix)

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
        return -1 if self.is_empty() else self.ambient_dim - len(self.equations)

    def is_empty(self) -> bool:
        return not self.n_vertices

    def is_bounded(self) -> bool:
        return not self.n_rays and not self.lines

    def intersection(self, other: Polyhedron) -> Polyhedron:
        """The solutions of the minimal constraints of this one, followed by those of the other."""
        return Polyhedron.from_constraints(
            Matrix.stack(self.inequalities.matrix, other.inequalities.matrix),
            Matrix.stack(self.equations.matrix, other.equations.matrix),
        )

    def is_dualized(self) -> bool:
        """See ``Descriptions``."""
        return True

    def dualizes_cheaply(self) -> bool:
        return True


class Section(Polyhedron):
    """The polyhedron of a cone. It asks the cone for each description when that is first needed."""

    def __init__(self, cone: Cone) -> None:
        assert cone.level is not None
        self.field, self.ambient_dim = cone.field, cone.ambient_dim - 1
        self._cone, self._descriptions, self._level = cone, cone.descriptions, cone.level

    @cached_property
    def given_generators(self) -> System | None:
        return self._cone.given_generators

    @cached_property
    def given_constraints(self) -> System | None:
        return self._cone.given_constraints

    def is_dualized(self) -> bool:
        return self._descriptions.is_dualized()

    def dualizes_cheaply(self) -> bool:
        return self._descriptions.dualizes_cheaply()

    @cached_property
    def _nothing(self) -> Polyhedron | None:
        """The empty set, if this is it."""
        is_empty = self._descriptions.is_empty(self._level)
        return Polyhedron.empty(self.field, self.ambient_dim) if is_empty else None

    def is_empty(self) -> bool:
        return self._nothing is not None

    @cached_property
    def _is_bounded(self) -> bool:
        return self.is_empty() or self._descriptions.is_bounded(self._level)

    def is_bounded(self) -> bool:
        return self._is_bounded

    @cached_property
    def _is_vertex(self) -> NDArray[np.bool_]:
        return self._cone.is_vertex()

    @cached_property
    def n_vertices(self) -> int:
        return 0 if self._nothing else int(np.count_nonzero(self._is_vertex))

    @cached_property
    def _order(self) -> NDArray[np.int64] | None:
        """The rays of the cone with the vertices first; None if they come so."""
        if self._is_vertex[: self.n_vertices].all():
            return None
        return np.argsort(~self._is_vertex, kind="stable")

    @cached_property
    def _finite(self) -> NDArray[np.int64] | None:
        """The supports of the cone but the facet at infinity; None if there is no such facet."""
        finite = self._cone.finite_supports()
        return finite if len(finite) < len(self._cone.supports) else None

    @cached_property
    def generators(self) -> Rows:
        if self._nothing:
            return self._nothing.generators
        rays = self._cone.rays if self._order is None else self._cone.rays.take(self._order)
        return normed_generators(rays, self.n_vertices)

    @cached_property
    def lines(self) -> Rows:
        return self._nothing.lines if self._nothing else normed_rows(self._cone.lines)

    @cached_property
    def inequalities(self) -> Rows:
        if self._nothing:
            return self._nothing.inequalities
        finite, supports = self._finite, self._cone.supports
        return normed_rows(supports if finite is None else supports.take(finite))

    @cached_property
    def equations(self) -> Rows:
        return self._nothing.equations if self._nothing else normed_rows(self._cone.equations)

    @cached_property
    def incidence(self) -> Incidence:
        if self._nothing:
            return self._nothing.incidence
        facets = self._cone.incidence
        facets = facets if self._finite is None else facets.take(self._finite)
        return facets if self._order is None else facets.restricted(self._order)

    @cached_property
    def cone(self) -> Cone:
        return self._nothing.cone if self._nothing else self._cone


def normed_rows(rows: Rows) -> Rows:
    return rows.map(partial(normed, homogenized=True))


def normed_generators(generators: Rows, n_vertices: int) -> Rows:
    def norm(rows: Matrix) -> Matrix:
        vertices = dehomogenized(rows[:n_vertices])
        if n_vertices == len(rows):
            return vertices
        return Matrix.stack(vertices, normed(rows[n_vertices:]))

    return generators.map(norm)


def _level(like: Matrix) -> Matrix:
    """The first coordinate, as a form."""
    return Matrix.from_integers(like.field, np.eye(1, like.n_columns, dtype=np.int64))
