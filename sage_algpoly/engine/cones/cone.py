"""The value of which every goal is a function: a polyhedral cone, in a lattice, perhaps graded.

A cone with a *level* stands for the polyhedron on which that form is 1. Its extreme rays of
positive level are the vertices, and the others span the recession cone.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..linear.incidence import Incidence
from ..linear.lattices import Lattice
from ..linear.matrix import Matrix
from ..linear.rows import Rows
from ..numbers.field import Field
from .descriptions import ByConstraints, ByGenerators, Descriptions, System


@dataclass(frozen=True, eq=False)
class Cone:
    """``cone(rays) + span(lines)``, and also ``{x : supports @ x >= 0, equations @ x == 0}``.

    Both descriptions are minimal, and found when first needed. No vector is normed. Copies by
    ``dataclasses.replace`` share them. A form is a matrix of one row.
    """

    descriptions: Descriptions
    sublattice: Lattice | None = None  # of all integer vectors, which are meant without one
    grading: Matrix | None = None
    level: Matrix | None = None  # nowhere negative on the cone

    @classmethod
    def from_generators(
        cls, rays: Matrix, lines: Matrix | None = None, level: Matrix | None = None
    ) -> Cone:
        """The cone that they generate. Its extreme rays keep their order."""
        return cls(ByGenerators(System.of(rays, lines)), level=level)

    @classmethod
    def from_constraints(
        cls, inequalities: Matrix, equations: Matrix | None = None, level: Matrix | None = None
    ) -> Cone:
        """The solutions, on which a level is not negative. The supports keep their order."""
        return cls(ByConstraints(System.of(inequalities, equations), level), level=level)

    @property
    def field(self) -> Field:
        return self.descriptions.field

    @property
    def ambient_dim(self) -> int:
        return self.descriptions.ambient_dim

    @property
    def given_generators(self) -> System | None:
        """Generators that cost no hull, if there are any. They may be redundant."""
        return self.descriptions.generators

    @property
    def given_constraints(self) -> System | None:
        """The same for constraints."""
        return self.descriptions.constraints

    @property
    def rays(self) -> Rows:
        return self.descriptions.rays

    @property
    def lines(self) -> Rows:
        return self.descriptions.lines

    @property
    def supports(self) -> Rows:
        return self.descriptions.supports

    @property
    def equations(self) -> Rows:
        return self.descriptions.equations

    @property
    def incidence(self) -> Incidence:
        """For each support hyperplane, the rays on it."""
        return self.descriptions.incidence

    @property
    def lattice(self) -> Lattice:
        return self.sublattice or Lattice.standard(self.ambient_dim)

    @property
    def dim(self) -> int:
        return self.ambient_dim - len(self.equations)

    def is_vertex(self) -> NDArray[np.bool_]:
        """For each ray, whether its level is positive."""
        assert self.level is not None
        return self.descriptions.is_vertex(self.level)

    def finite_supports(self) -> NDArray[np.int64]:
        """All support hyperplanes but the facet at infinity, on which the level vanishes."""
        assert self.level is not None
        return self.descriptions.finite_supports(self.level)
