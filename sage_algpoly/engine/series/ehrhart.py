"""The Ehrhart series of a rational polytope, which counts the lattice points of its dilates.

It is the Hilbert series of the cone over the polytope. For a lattice polytope in few dimensions,
it may be cheaper to count. The counts are a polynomial in the factor ``t``. By reciprocity, its
value at ``-t`` counts the points of the relative interior, up to the sign ``(-1)**dim``. Using
both halves the size of the largest dilate.
"""

from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np
from flint import fmpq_mpoly, fmpq_poly

from ..cones.cone import Cone
from ..cones.polyhedron import Polyhedron
from ..linear.matrix import Matrix
from ..linear.norming import normed
from ..numbers import integers
from ..points.charts import Chart, chart_of, is_integral
from ..points.lattice_points import count_in_chart
from .counting import lifting_first
from .graded import GradedCone, dualized_form
from .hilbert import QUICK, cheaper_method, hilbert_series
from .rational import Series


def graded_by_height(polytope: Polyhedron) -> Cone:
    if polytope.field.degree > 1 and not polytope.vertices.is_rational():
        raise ValueError(
            "the polytope has an irrational vertex, so the counts of its dilates need not be a "
            "quasipolynomial; integral_points_count() counts each dilate"
        )
    cone = polytope.cone
    return replace(cone, grading=cone.level, level=None)


def ehrhart_series(polytope: Polyhedron, weight: fmpq_mpoly | None = None) -> Series:
    """Of a polytope that is not empty. The first variable of a weight is the factor."""
    cone = graded_by_height(polytope)
    form = dualized_form(cone)
    if weight is not None or not is_integral(polytope.vertices):
        return hilbert_series(cone, weight=weight)
    method = cheaper_method(GradedCone.by_degree(form), None)
    if method.steps < 4 * QUICK or (chart := chart_of(polytope)) is None:
        return method.series()
    largest = _dilate(chart, (chart.dim + 1) // 2)
    return lifting_first(largest, partial(interpolated_series, chart), method.steps, method.series)


def interpolated_series(chart: Chart) -> Series:
    """The series of a lattice polytope. Differences of the order ``dim + 1`` vanish."""
    first, dim = -(chart.dim // 2), chart.dim
    values = fmpq_poly([_value(chart, t) for t in range(first, first + dim + 1)])
    poles = Counter({1: dim + 1})
    numerator = (values * fmpq_poly([-1, 1]) ** (dim + 1)).truncate(dim + 1)
    from_first = Series(numerator, poles).expansion(dim + 2 - first)
    return Series.with_values(fmpq_poly(from_first[-first:]), poles)


def _dilate(chart: Chart, factor: int) -> Chart:
    vertices = chart.vertices.times(np.diag([1] + [factor] * chart.dim))
    inequalities = chart.inequalities.times(np.diag([factor] + [1] * chart.dim))
    return Chart(chart.frame, vertices, inequalities, [factor * width for width in chart.widths])


def _value(chart: Chart, t: int) -> int:
    if t >= 0:
        return count_in_chart(_dilate(chart, t)) if t else 1
    # An inequality may have an irrational factor in the chart. Normed, it has rational integers.
    rows = normed(_dilate(chart, -t).inequalities).numerators[..., 0].copy()
    rows[:, 0] -= 1  # this makes it strict
    interior = Polyhedron.from_constraints(
        Matrix.from_integers(chart.vertices.field, integers.array(rows))
    )
    return (-1) ** chart.dim * count_in_chart(chart_of(interior))
