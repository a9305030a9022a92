"""The leading terms of series, which are volumes and integrals, found without the series.

The measure on the polytope of degree 1 is that of the lattice of degree 0.
"""

import math
from dataclasses import replace

import numpy as np
from flint import fmpq, fmpq_mpoly

from ..cones.cone import Cone
from ..cones.polyhedron import Polyhedron
from ..cones.standard_form import integral_form, standard_form
from ..linear import lattices
from ..linear.forms import cleared
from ..linear.norming import dehomogenized
from ..measures import volume
from ..numbers import integers
from .counting import count_points
from .graded import GradedCone, dualized_form, rational_rows, ray_degrees, recession_cone
from .weights import Weight


def multiplicity(cone: Cone) -> fmpq:
    """The volume of the polytope of degree 1, such that a unimodular simplex has volume 1.

    For a cone with a level it is that of the recession cone, times the rank of the module.
    """
    form = dualized_form(cone)
    if cone.level is not None:
        ray_degrees(form)
        return module_rank(cone) * multiplicity(recession_cone(form, cone))
    if not len(form.lift):
        return fmpq(1)
    # Clearing the denominator of the grading shrinks the polytope by that factor.
    denominator = 1
    if (grading := form.cone.grading) is not None:
        denominator = int(grading.denominators[0])
        form = form._replace(cone=replace(form.cone, grading=rational_rows(cleared(grading))))
    graded = GradedCone.by_degree(form)
    size = volume.lattice_volume(graded.polytope()).polynomial[0]
    return size * fmpq(denominator, graded.scale) ** (graded.rank - 1)


def module_rank(cone: Cone) -> int:
    """The number of classes of the lattice points of level 1, modulo the span of the recession
    cone. They are the lattice points of the projection along it: a fibre that meets the polyhedron
    holds a cone of its own dimension, and so lattice points."""
    form = dualized_form(cone)
    if not form.cone.is_vertex().any():
        return 0
    graded = GradedCone.of(form, integral_form(form.cone.level, "level"))
    if graded.scale > 1:
        return 0
    vertices, recession = graded.rays[graded.heights > 0], graded.rays[graded.heights == 0]
    across = lattices.integer_kernel(recession[:, 1:])
    shadows = np.hstack([vertices[:, :1], integers.matmul(vertices[:, 1:], across.T)])
    return count_points(Polyhedron.from_generators(rational_rows(shadows)))


def integral(cone: Cone, weight: fmpq_mpoly) -> fmpq:
    """Over the polytope of degree 1. A cell of the lattice has the volume 1."""
    form = dualized_form(cone)
    if not weight or not len(form.cone.rays):
        return fmpq()
    graded = GradedCone.by_degree(form)
    own, rank = Weight.of(weight, form, graded), graded.rank
    points = np.hstack([graded.rays, integers.matmul(graded.rays, own.variables.T)])
    exponents = [(0,) * (rank - 1) + a for a in own.terms]
    vertices = dehomogenized(rational_rows(points))
    moments = volume.projected_moments(vertices, list(range(rank)), graded.incidence, exponents)
    terms = (
        moment.polynomial[0] * c / graded.scale ** (sum(a) + rank - 1)
        for (a, c), moment in zip(own.terms.items(), moments, strict=True)
    )
    return sum(terms, fmpq()) / own.denominator


def virtual_multiplicity(cone: Cone, weight: fmpq_mpoly) -> fmpq:
    """``d!`` times the coefficient of the weighted quasipolynomial in the highest degree ``d`` that
    it can have. That coefficient is the integral of the weight's terms of highest degree."""
    rank, degree = len(standard_form(cone).lift), int(weight.total_degree())
    if not weight or not rank:
        return fmpq()
    top = weight.context().from_dict({a: c for a, c in weight.terms() if sum(a) == degree})
    return integral(cone, top) * math.factorial(degree + rank - 1)
