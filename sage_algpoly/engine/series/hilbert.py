"""Hilbert series: the sum of ``weight(x) * t**degree(x)`` over the lattice points of a cone.

Points that differ by a vector on a line count as one. Of a cone with a level, only the points of
level 1 count: they are a module over the monoid of the recession cone. The Ehrhart series of a
polytope is the Hilbert series of the cone over it, graded by the height.

Whether to triangulate the cone or its dual is decided by sampling both triangulations. The result
does not depend on that.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from flint import fmpq_mpoly, fmpq_poly

from ..cones.cone import Cone
from ..cones.polyhedron import Polyhedron
from ..cones.standard_form import StandardForm, integral_form, rays_of
from ..linear.distinct import distinct_rows
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.integers import Integers
from ..points.integer_hull import integer_hull
from ..points.lattice_points import lattice_points
from ..runtime.budget import spend
from ..runtime.fallback import first_or_else
from . import exclusion
from .graded import GradedCone, dualized_form, face, rational_rows, ray_degrees, recession_cone
from .methods import primal
from .methods.dual import DualSeries
from .rational import Fraction, Series, add_up, reserve_terms
from .weights import Weight

ZERO = Series(fmpq_poly(), {})
QUICK = 2e6  # steps that any series takes, and that are not worth a second estimate
LARGE_DENOMINATOR = 1 << 8  # of a vertex, from which a module is taken from its integer hull
LONG = 1e8  # steps that are worth a better estimate
SAMPLES = 4, 32, 512
CLEAR = 100  # a ratio of estimates that no larger sample is likely to reverse
PATIENCE = 4  # times the steps of the other method


def hilbert_series(
    cone: Cone, excluded: Matrix | None = None, weight: fmpq_mpoly | None = None
) -> Series:
    """The series, without the points on which an excluded form vanishes.

    The weight is a polynomial in the ambient coordinates.
    """
    spend(QUICK)
    form = dualized_form(cone)
    if weight is not None and cone.level is not None:
        raise ValueError("a weighted series needs a cone or a polytope, not a module")
    degrees = ray_degrees(form)
    if weight is not None and not weight:
        return ZERO
    if excluded is not None and len(excluded):
        return _half_open_series(cone, form, excluded, weight)
    if cone.level is not None:
        return _module_series(cone, form, degrees)
    if not len(degrees):
        at_origin = 1 if weight is None else weight(*[0] * cone.ambient_dim)
        return Series(fmpq_poly([at_origin]), {})
    graded = GradedCone.by_degree(form)
    own = None if weight is None else Weight.of(weight, form, graded)
    return cheaper_method(graded, own).series().stretched(graded.scale)


class Method(NamedTuple):
    series: Callable[[], Series]  # by heights
    steps: float  # an estimate


def cheaper_method(graded: GradedCone, weight: Weight | None) -> Method:
    """A sample may miss a few costly simplices. So a method gives way if it proves far too long."""
    in_primal = partial(primal.series, graded, weight)
    if graded.rank < 2:
        return Method(in_primal, 0)
    primal_cost = cache(partial(primal.cost, graded, weight))

    def compared(primal_samples: int) -> Method:
        """An estimate is seldom far too high, so a clear loser needs no larger sample."""
        dual = DualSeries(graded, weight)
        for samples in SAMPLES:
            first = Method(in_primal, primal_cost(max(samples, primal_samples)))
            second = Method(dual.series, dual.cost(samples))
            best, other = sorted((first, second), key=lambda method: method.steps)
            if other.steps > CLEAR * best.steps or (samples > SAMPLES[0] and best.steps < LONG):
                break
        return _guarded(best, other)

    if (steps := primal_cost(SAMPLES[1])) > QUICK:
        return compared(SAMPLES[1])
    return _guarded(Method(in_primal, steps), Method(lambda: compared(SAMPLES[-1]).series(), LONG))


def _guarded(first: Method, second: Method) -> Method:
    run = partial(first_or_else, first.series, second.series, second.steps, share=PATIENCE)
    return Method(run, first.steps)


def _half_open_series(
    cone: Cone, form: StandardForm, excluded: Matrix, weight: fmpq_mpoly | None
) -> Series:
    """The dual method leaves out facets at no cost. Otherwise each intersection has its series."""
    rays = rays_of(form.cone)
    faces = exclusion.zero_sets(form, rays, excluded)

    def by_inclusion_exclusion() -> Series:
        terms = [
            hilbert_series(face(form, cone, rays[own]), weight=weight).times(coefficient)
            for own, coefficient in exclusion.corrections(faces)
        ]
        return Series.of(add_up([*terms, hilbert_series(cone, weight=weight).times(1)]))

    n_facets = len(form.cone.supports)
    if cone.level is not None or n_facets < 2:
        return by_inclusion_exclusion()
    labels = distinct_rows(np.concatenate([form.cone.incidence.mask(), faces])).labels
    if (labels >= n_facets).any():
        return by_inclusion_exclusion()
    graded = GradedCone.by_degree(form)
    own = None if weight is None else Weight.of(weight, form, graded)
    dual = DualSeries(graded, own, np.isin(np.arange(n_facets), labels[n_facets:]))
    return first_or_else(
        by_inclusion_exclusion,
        lambda: dual.series().stretched(graded.scale),
        dual.cost(SAMPLES[1]),
    )


def _module_series(cone: Cone, form: StandardForm, degrees: Integers) -> Series:
    is_vertex = form.cone.is_vertex()
    if not is_vertex.any():
        return ZERO
    graded = GradedCone.of(form, integral_form(form.cone.level, "level"))
    if graded.scale > 1:
        return ZERO
    if is_vertex.sum() == 1 and graded.heights[-1] == 1:  # a cone, moved by a lattice vector
        at_origin = hilbert_series(recession_cone(form, cone))
        return Series.of(at_origin.times(1, int(degrees[is_vertex][0])))
    grading = integers.matmul(graded.basis, integral_form(form.cone.grading, "grading"))
    if not is_vertex.all():
        if graded.heights[-1] < LARGE_DENOMINATOR:
            return primal.module_series(graded, grading)
        hull = integer_hull(Polyhedron.from_generators(rational_rows(graded.rays)))
        return hilbert_series(replace(hull.cone, grading=rational_rows(grading.T)))
    values = integers.matmul(lattice_points(graded.polytope()), grading[1:])[:, 0]
    if not len(values):
        return ZERO
    lowest = int(values.min())
    reserve_terms(int(values.max()) - lowest)
    counts = fmpq_poly(np.bincount((values - lowest).astype(np.int64)).tolist())
    return Series.of(Fraction(counts, Counter(), lowest + int(grading[0, 0])))
