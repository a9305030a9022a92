"""A rational cone in coordinates in which a grading, or a level, is the first one."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..cones.cone import Cone
from ..cones.cuts import cut
from ..cones.descriptions import System
from ..cones.polyhedron import Polyhedron
from ..cones.standard_form import StandardForm, integral_form, rays_of, standard_form
from ..linear import elimination, lattices
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.field import RATIONALS
from ..numbers.integers import Integers
from .rational import cyclotomic_factors, reserve_terms


def rational_rows(rows: Integers) -> Matrix:
    return Matrix.from_integers(RATIONALS, rows)


def ray_degrees(form: StandardForm) -> Integers:
    """They must be positive, except on the vertices of a cone with a level."""
    cone, rays = form.cone, rays_of(form.cone)
    degrees = integers.matmul(rays, integral_form(cone.grading, "grading"))[:, 0]
    is_wrong = degrees <= 0 if cone.level is None else (degrees <= 0) & ~cone.is_vertex()
    for k in np.flatnonzero(is_wrong):
        raise NotPositive(form.lifted(rays[k : k + 1])[0].tolist(), int(degrees[k]))
    return degrees


class NotPositive(ValueError):
    def __init__(self, ray: list[int], degree: int) -> None:
        super().__init__(f"the grading is not positive: the ray {tuple(ray)} has degree {degree}")
        self.ray, self.degree = ray, degree


def face(form: StandardForm, cone: Cone, rays: Integers) -> Cone:
    """The face of a cone with these rays of its standard form, with all that the cone carries."""
    rows, lines = (Matrix.from_integers(cone.field, x) for x in (form.lifted(rays), form.units))
    if len(rays) > len(cone.supports):
        part = cut(cone, System(rows[:0], elimination.kernel(Matrix.stack(rows, lines))))
    else:
        part = Cone.from_generators(rows, lines)
    return replace(cone, descriptions=part.descriptions)


def recession_cone(form: StandardForm, cone: Cone) -> Cone:
    return replace(face(form, cone, rays_of(form.cone)[~form.cone.is_vertex()]), level=None)


def dualized_form(cone: Cone) -> StandardForm:
    """The standard form, after the hull. Without that, programs would first find the rays."""
    _ = cone.incidence
    return standard_form(cone)


@dataclass(frozen=True, eq=False)
class GradedCone:
    """A pointed cone of full dimension. The form is ``scale`` times the first coordinate, the
    *height*. The rays are primitive, and ascend in height; those on more facets come first."""

    rays: Integers
    supports: Integers
    incidence: Incidence
    basis: Integers  # the vectors of the standard form that are the unit vectors here
    scale: int

    @classmethod
    def of(cls, form: StandardForm, column: Integers) -> GradedCone:
        """For a form that is nowhere negative on the cone, and not zero."""
        cone, basis = form.cone, lattices.hermite_transform(column)[0]
        rays = integers.matmul(rays_of(form.cone), lattices.unimodular_inverse(basis))
        order = np.argsort(-cone.incidence.degrees(), kind="stable")
        order = order[np.argsort(rays[order, 0], kind="stable")]
        shear = lattices.identity(len(basis)).astype(object)  # takes a vertex near the origin
        shear[0] = rays[order[-1]] // rays[order[-1], 0]
        basis = integers.matmul(integers.array(shear), basis)
        shear[0, 1:] *= -1
        rays = integers.matmul(rays[order], integers.array(shear))
        supports = integers.matmul(cone.supports.matrix.flat(), basis.T)
        scale = int(integers.matmul(basis[:1], column)[0, 0])
        return cls(rays, supports, cone.incidence.restricted(order), basis, scale)

    @classmethod
    def by_degree(cls, form: StandardForm) -> GradedCone:
        """At the grading of a cone of positive rank, which has no level."""
        ray_degrees(form)
        return cls.of(form, integral_form(form.cone.grading, "grading"))

    @property
    def rank(self) -> int:
        return len(self.basis)

    @cached_property
    def heights(self) -> Integers:
        return integers.array(self.rays[:, 0].copy())

    def polytope(self) -> Polyhedron:
        """The points of height 1, if all rays have a positive height."""
        rays, supports = rational_rows(self.rays), rational_rows(self.supports)
        if self.rank == 1:
            return Polyhedron.from_generators(rays)
        return Polyhedron.from_both(rays, rays[:0], supports, rays[:0], self.incidence)

    def poles(self, weight_degree: int) -> Counter[int]:
        """A denominator of the series by heights, as cyclotomic factors.

        A simplicial cone has a factor ``1 - t**height`` for each ray. A weight differentiates its
        generating function, and each derivative raises the orders of the poles by at most 1.
        """
        reserve_terms(int(self.heights[-1]))
        factors = cyclotomic_factors(self.heights.tolist())
        return Counter({n: min(m, self.rank) + weight_degree for n, m in factors.items()})

    def largest_values(self, forms: Integers, height: int) -> list[int]:
        """For each form, a row, an upper bound for it on the points of this height."""
        values = integers.multiply(integers.matmul(self.rays, forms.T), integers.array([height]))
        return [-x for x in (-values // self.heights[:, None]).min(axis=0).tolist()]

    def most_points(self, height: int) -> int:
        """A bound on the lattice points of each height up to this one: those of a box."""
        axes, count = lattices.identity(self.rank)[1:], 1
        ends = self.largest_values(axes, height), self.largest_values(-axes, height)
        for above, below in zip(*ends, strict=True):
            count *= above + below + 1
        return count
