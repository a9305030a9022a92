"""The Ehrhart polynomial of a lattice polytope, by interpolation.

Its value at ``t >= 0`` counts the lattice points of the ``t``-th dilate. By reciprocity, its value
at ``-t`` counts those of the relative interior, up to the sign ``(-1)**dim``. Using both halves the
size of the largest dilate.
"""

import math

import numpy as np
from flint import fmpq, fmpq_poly

from ..cones.polyhedron import Polyhedron
from ..linear.matrix import Matrix
from ..linear.norming import normed
from ..numbers import integers
from ..points.charts import Chart, chart_of
from ..points.lattice_points import count_in_chart


def ehrhart_polynomial(polytope: Polyhedron) -> fmpq_poly:
    """The polynomial of a polytope with integral vertices."""
    chart = chart_of(polytope)
    if chart is None:
        return fmpq_poly()
    first = -(chart.dim // 2)
    differences = [_value(chart, t) for t in range(first, first + chart.dim + 1)]
    polynomial, binomial = fmpq_poly(), fmpq_poly([1])
    for k in range(chart.dim + 1):  # Newton's forward differences
        polynomial += differences[0] * binomial
        differences = list(np.diff(np.array(differences, dtype=object)))
        binomial *= fmpq_poly([-first - k, 1]) * fmpq(1, k + 1)
    return polynomial


def h_star_vector(polynomial: fmpq_poly) -> list[int]:
    """The numerator of the Ehrhart series, without zeros at its end."""
    dim = polynomial.degree()
    values = [int(polynomial(t).p) for t in range(dim + 1)]
    numerator = [
        sum((-1) ** i * math.comb(dim + 1, i) * values[k - i] for i in range(k + 1))
        for k in range(dim + 1)
    ]
    while not numerator[-1]:
        numerator.pop()
    return numerator


def _value(chart: Chart, t: int) -> int:
    if t == 0:
        return 1
    factor = abs(t)
    vertices = chart.vertices.times(np.diag([1] + [factor] * chart.dim))
    inequalities = chart.inequalities.times(np.diag([factor] + [1] * chart.dim))
    if t > 0:
        widths = [factor * width for width in chart.widths]
        return count_in_chart(Chart(chart.frame, vertices, inequalities, widths))
    # An inequality may have an irrational factor in the chart. Normed, it has rational integers.
    rows = normed(inequalities).numerators[..., 0].copy()
    rows[:, 0] -= 1  # this makes it strict
    interior = Polyhedron.from_constraints(
        Matrix.from_integers(vertices.field, integers.array(rows))
    )
    return (-1) ** chart.dim * count_in_chart(chart_of(interior))
