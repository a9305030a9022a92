"""Writes a rational cone in coordinates in which it is pointed and of full dimension.

The lattice points of the cone's span, taken modulo those of its lines, are a free group. A basis
of it makes the lattice the standard one. Incidences do not change, so no hull is computed again,
unless the lattice spans less than the cone.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..linear import elimination, lattices
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..linear.norming import normed
from ..linear.rows import Rows
from ..numbers import integers
from ..numbers.field import RATIONALS
from ..numbers.integers import Integers
from .cone import Cone
from .descriptions import Descriptions, System


class IrrationalCone(ValueError):
    """A cone that no rational vectors generate."""


class StandardForm(NamedTuple):
    """The lattice points of the original are the ``y @ lift``, plus combinations of ``units``."""

    cone: Cone  # over the rationals, with primitive rays and supports in the original's order
    lift: Integers
    units: Integers  # a basis of the lattice points on the lines
    projection: Matrix  # rational: takes a row in the span of the original to its ``y``

    def lifted(self, points: Integers) -> Integers:
        return integers.matmul(points, self.lift)

    def forms(self, forms: Matrix) -> Matrix:
        """Forms that vanish on the lines, in the new coordinates."""
        return forms.times(self.lift.T)


def standard_form(cone: Cone) -> StandardForm:
    """Raise ``IrrationalCone`` unless the cone is rational. Grading and level are carried over."""
    cone = _within_lattice(cone)
    lattice = cone.lattice.cut(_rational_basis(cone.equations.matrix, "it spans"))
    basis, units, projection = lattice.basis, lattice.basis[:0], lattice.dual_basis
    if cone.lines:
        lines = _rational_basis(cone.lines.matrix, "its lines span")
        projection, basis, units = lattice.quotient(lines)
        units = lattices.shortened(units)
    if integers.bits(basis) > 1:
        change = lattices.lll_transform(integers.matmul(basis, basis.T))
        basis = integers.matmul(change, basis)
        projection = projection.times(lattices.unimodular_inverse(change))

    def carried(form: Matrix | None, name: str) -> Matrix | None:
        if form is None:
            return None
        if form.times(units.T).numerators.any():
            raise ValueError(f"the {name} is not zero on the lines")
        if not (form := form.times(basis.T).reduced()).is_rational():
            raise ValueError(f"the {name} is not rational")
        return form.over(RATIONALS)

    descriptions = _Rewritten(cone, basis, projection)
    standard = Cone(
        descriptions, None, carried(cone.grading, "grading"), carried(cone.level, "level")
    )
    return StandardForm(standard, basis, units, projection)


def rays_of(cone: Cone) -> Integers:
    """Those of a standard form, which are primitive."""
    return cone.rays.matrix.flat()


def supports_of(cone: Cone) -> Integers:
    return cone.supports.matrix.flat()


def integral_form(form: Matrix | None, name: str) -> Integers:
    """The grading or the level of a standard form, as a column."""
    if form is None:
        raise ValueError(f"the cone has no {name}")
    if form.denominators[0] != 1:
        raise ValueError(f"the {name} is not an integer on every lattice point")
    return form.flat().T


def _within_lattice(cone: Cone) -> Cone:
    """The part of the cone in the span of its lattice."""
    if cone.lattice.rank == cone.ambient_dim:
        return cone
    normals = Matrix.from_integers(cone.field, lattices.integer_kernel(cone.lattice.basis))
    if not (elimination.kernel(cone.equations.matrix) @ normals.transposed()).numerators.any():
        return cone
    inequalities, equations = cone.given_constraints or (
        cone.supports.matrix,
        cone.equations.matrix,
    )
    part = Cone.from_constraints(inequalities, Matrix.stack(equations, normals))
    return replace(cone, descriptions=part.descriptions)


def _rational_basis(rows: Matrix, subject: str) -> Integers:
    form, _ = elimination.echelon(rows)
    if not form.is_rational():
        raise IrrationalCone(f"{subject} an irrational subspace")
    return form.numerators[..., 0]


class _Rewritten(Descriptions):
    def __init__(self, original: Cone, lift: Integers, projection: Matrix) -> None:
        self.field, self.ambient_dim = RATIONALS, len(lift)
        self._original, self._lift = original, lift
        self._projection = projection.over(original.field)
        self.lines = self.equations = Rows.known(Matrix.zero(RATIONALS, 0, len(lift)))
        if (given := original.given_generators) is not None:
            self.generators = _if_rational(self._vectors(given.one_sided))
        if (given := original.given_constraints) is not None:
            self.constraints = _if_rational(self._forms(given.one_sided))
        if self.generators is None and self.constraints is None:
            if original.given_generators is not None:
                self.generators = _if_rational(self._vectors(original.rays.matrix))
            else:
                self.constraints = _if_rational(self._forms(original.supports.matrix))
        if self.generators is None and self.constraints is None:
            raise IrrationalCone("it has an extreme ray of irrational direction")

    def _vectors(self, rows: Matrix) -> Matrix:
        return normed(rows @ self._projection)

    def _forms(self, rows: Matrix) -> Matrix:
        return normed(rows.times(self._lift.T))

    @cached_property
    def rays(self) -> Rows:
        rays = self._original.rays
        return Rows(len(rays), lambda: self._vectors(rays.matrix).over(RATIONALS))

    @cached_property
    def supports(self) -> Rows:
        supports = self._original.supports
        return Rows(len(supports), lambda: self._forms(supports.matrix).over(RATIONALS))

    @cached_property
    def incidence(self) -> Incidence:
        return self._original.incidence


def _if_rational(rows: Matrix) -> System | None:
    """The rows that are not zero."""
    if not rows.is_rational():
        return None
    return System.of(rows[np.flatnonzero(rows.support().any(axis=1))].over(RATIONALS))
