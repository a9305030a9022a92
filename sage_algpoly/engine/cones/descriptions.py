"""Where the minimal descriptions of a cone come from: the other description, or its maker."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..linear.rows import Rows
from ..numbers.field import Field
from ..programs.certificates import Unbounded
from ..programs.program import Program, with_constant
from .on_demand import OnDemand


class System(NamedTuple):
    """Rays and lines, or inequalities and equations."""

    one_sided: Matrix
    two_sided: Matrix

    @classmethod
    def of(cls, one_sided: Matrix, two_sided: Matrix | None = None) -> System:
        return cls(one_sided, one_sided[:0] if two_sided is None else two_sided)

    def __bool__(self) -> bool:
        return bool(len(self.one_sided) or len(self.two_sided))

    def joined(self, other: System) -> System:
        return System(*map(Matrix.stack, self, other))


def finite_facets(incidence: Incidence, vertices: NDArray[np.int64]) -> NDArray[np.int64]:
    """The facets that hold one of these rays, which are all of positive level.

    Only the facet at infinity holds none. It does not exist if several rays are all vertices.
    """
    if len(vertices) == incidence.universe > 1:
        return np.arange(len(incidence))
    return np.flatnonzero(incidence.restricted(vertices).sizes())


class Descriptions:
    """The attributes that ``Cone`` explains. A subclass finds each when it is first asked for."""

    field: Field
    ambient_dim: int

    @cached_property
    def generators(self) -> System | None:
        return None

    @cached_property
    def constraints(self) -> System | None:
        return None

    @cached_property
    def rays(self) -> Rows:
        raise NotImplementedError

    @cached_property
    def lines(self) -> Rows:
        raise NotImplementedError

    @cached_property
    def supports(self) -> Rows:
        raise NotImplementedError

    @cached_property
    def equations(self) -> Rows:
        raise NotImplementedError

    @cached_property
    def incidence(self) -> Incidence:
        raise NotImplementedError

    def is_dualized(self) -> bool:
        """Whether both descriptions are at hand. No answer may depend on it."""
        return True

    def dualizes_cheaply(self) -> bool:
        """Whether they are, or can be had for about the price of one. Nor may any on this."""
        return True

    def is_empty(self, level: Matrix) -> bool:
        """Whether the level vanishes on the cone."""
        return not self.is_vertex(level).any()

    def is_bounded(self, level: Matrix) -> bool:
        """Whether it vanishes only at the origin."""
        return not self.lines and bool(self.is_vertex(level).all())

    def is_vertex(self, level: Matrix) -> NDArray[np.bool_]:
        return _is_off(self.rays.matrix, level)

    def finite_supports(self, level: Matrix) -> NDArray[np.int64]:
        return finite_facets(self.incidence, np.flatnonzero(self.is_vertex(level)))


def _is_off(rows: Matrix, form: Matrix) -> NDArray[np.bool_]:
    """Whether the form is not zero on each row."""
    [used] = form.support().nonzero()[1:]
    return (rows.columns(used) if len(used) == 1 else rows @ form.transposed()).support()[:, 0]


class _ByOne(Descriptions):
    _dual: OnDemand

    def is_dualized(self) -> bool:
        return self._dual.has_hull()

    def dualizes_cheaply(self) -> bool:
        return self._dual.tries_hull()


class ByGenerators(_ByOne):
    """The supports are the extreme rays of the dual cone."""

    generators: System

    def __init__(self, generators: System) -> None:
        self.generators = generators
        self.field, self.ambient_dim = generators[0].field, generators[0].n_columns
        self._dual = OnDemand(*generators)

    @cached_property
    def rays(self) -> Rows:
        return self._dual.supports()

    @cached_property
    def lines(self) -> Rows:
        return self._dual.equations()

    @cached_property
    def supports(self) -> Rows:
        return self._dual.hull.rays()

    @cached_property
    def equations(self) -> Rows:
        return self._dual.lines()

    @cached_property
    def incidence(self) -> Incidence:
        return self._dual.incidence()

    def is_empty(self, level: Matrix) -> bool:
        return not _is_off(self.generators.one_sided, level).any()

    def is_bounded(self, level: Matrix) -> bool:
        rays, lines = self.generators
        return not (lines.numerators.any() or rays.numerators[~_is_off(rays, level)].any())


class ByConstraints(_ByOne):
    """A level becomes the first inequality. Its incidences then tell vertices from rays."""

    constraints: System

    def __init__(self, constraints: System, level: Matrix | None = None) -> None:
        inequalities, equations = constraints
        if level is not None:
            inequalities = Matrix.stack(level, inequalities)
        self.constraints, self._level = System(inequalities, equations), level
        self.field, self.ambient_dim = inequalities.field, inequalities.n_columns
        self._dual = OnDemand(inequalities, equations, pin_first=level is not None)

    @cached_property
    def rays(self) -> Rows:
        return self._dual.hull.rays()

    @cached_property
    def lines(self) -> Rows:
        return self._dual.lines()

    @cached_property
    def supports(self) -> Rows:
        return self._dual.supports()

    @cached_property
    def equations(self) -> Rows:
        return self._dual.equations()

    @cached_property
    def incidence(self) -> Incidence:
        return self._dual.incidence().transposed()

    def is_empty(self, level: Matrix) -> bool:
        return self._dual.is_pinned_implicit() if level is self._level else super().is_empty(level)

    def is_bounded(self, level: Matrix) -> bool:
        """Without lines, the sum of the inequalities is positive on the cone but for its apex."""
        if self._dual.uses_hull() or self.lines:
            return super().is_bounded(level)
        inequalities, equations = self.constraints
        recession = with_constant(0, inequalities), with_constant(0, Matrix.stack(equations, level))
        total = Matrix.from_integers(self.field, np.ones((1, len(inequalities)), dtype=np.int64))
        return not isinstance(Program(*recession).minimize(-(total @ recession[0])), Unbounded)

    def is_vertex(self, level: Matrix) -> NDArray[np.bool_]:
        return ~self._dual.hull.on_pinned() if level is self._level else super().is_vertex(level)

    def finite_supports(self, level: Matrix) -> NDArray[np.int64]:
        if level is self._level:
            return np.flatnonzero(self._dual.irredundant > 0)
        return super().finite_supports(level)


class Known(Descriptions):
    """Both descriptions, taken on trust."""

    def __init__(
        self,
        generators: tuple[Rows, Rows],
        constraints: tuple[Rows, Rows],
        incidence: Callable[[], Incidence],
    ) -> None:
        (self.rays, self.lines), (self.supports, self.equations) = generators, constraints
        self.field, self.ambient_dim = self.lines.matrix.field, self.lines.matrix.n_columns
        self._incidence = incidence

    @cached_property
    def generators(self) -> System:
        return System(self.rays.matrix, self.lines.matrix)

    @cached_property
    def constraints(self) -> System:
        return System(self.supports.matrix, self.equations.matrix)

    @cached_property
    def incidence(self) -> Incidence:
        return self._incidence()
