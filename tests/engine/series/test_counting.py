"""Barvinok's count against lifting and against closed forms."""

import math
import random

import pytest
from flint import fmpq_poly
from simplices import FIELDS

from sage_algpoly.engine.cones.polyhedron import Polyhedron
from sage_algpoly.engine.linear.matrix import Matrix
from sage_algpoly.engine.numbers.field import RATIONALS, Field
from sage_algpoly.engine.points.charts import chart_of
from sage_algpoly.engine.points.lattice_points import count_in_chart
from sage_algpoly.engine.series.counting import VertexCount, count_points, has_rational_normals
from sage_algpoly.engine.series.ehrhart import ehrhart_series, interpolated_series
from sage_algpoly.engine.series.methods import barvinok


def solutions(field, rows):
    return Polyhedron.from_constraints(Matrix.from_rows(field, rows, len(rows[0])))


def knapsack(weights, capacity, field=RATIONALS):
    signs = [[int(i == k + 1) for i in range(len(weights) + 1)] for k in range(len(weights))]
    return solutions(field, [[capacity, *(-w for w in weights)], *signs])


@pytest.mark.parametrize("table_words", [1, 1 << 23], ids=["unimodular", "characters"])
@pytest.mark.parametrize("seed", range(12))
def test_counts_agree_with_lifting_where_the_normals_are_rational(seed, table_words, monkeypatch):
    monkeypatch.setattr(barvinok, "TABLE_WORDS", table_words)
    dice, field = random.Random(seed), FIELDS[seed % len(FIELDS)]
    dim, size = dice.randint(1, 4), 10 ** dice.choice([1, 1, 12 if seed % 4 == 0 else 1])
    side = 3 + 3 * abs(field.generator)
    rows = [[side, *(s * (i == k) for i in range(dim))] for k in range(dim) for s in (1, -1)]
    for _ in range(3 if dim < 3 or size == 10 else 0):
        scale, normal = 1 + abs(field.generator), [dice.randint(-size, size) for _ in range(dim)]
        offset = size * (2 + abs(field.generator)) + dice.randint(0, 9)
        rows.append([scale * x for x in (offset, *normal)])
    chart = chart_of(solutions(field, rows))
    assert has_rational_normals(chart)
    assert VertexCount(chart).count() == count_in_chart(chart)


def test_vertices_may_lie_on_many_facets():
    """The octahedron holds the centred octahedral numbers."""
    n = 10**40
    rows = [[n, x, y, z] for x in (1, -1) for y in (1, -1) for z in (1, -1)]
    assert count_points(solutions(RATIONALS, rows)) == (2 * n + 1) * (2 * n * n + 2 * n + 3) // 3


def test_knapsacks_agree_with_dynamic_programming():
    weights, capacity = (211, 307, 401, 1009, 1777, 2003), 10**5
    ways = [1] * (capacity + 1)
    for weight in weights:
        for total in range(weight, capacity + 1):
            ways[total] += ways[total - weight]
    assert count_points(knapsack(weights, capacity)) == ways[-1]


def test_the_time_follows_the_length_of_an_irrational_bound():
    field = next(field for field in FIELDS if field.degree > 1)
    capacity = 10**300 * abs(field.generator)
    assert count_points(knapsack([1] * 5, capacity, field)) == math.comb(
        math.floor(capacity) + 5, 5
    )


def test_a_generator_that_is_no_algebraic_integer():
    """The bound is ``10001 / sqrt(2)``."""
    field = Field(fmpq_poly([-1, 0, 2]), 1)
    chart = chart_of(knapsack([1, 1, 1], 10001 * abs(field.generator), field))
    assert VertexCount(chart).count() == math.comb(math.isqrt(10001**2 // 2) + 3, 3)
    rows = [[1, 0, 0], [1, 4, 0], [1, 0, 6]]
    triangle = Polyhedron.from_generators(Matrix.from_rows(field, rows, 3))
    for series in ehrhart_series(triangle), interpolated_series(chart_of(triangle)):
        assert series.expansion(3) == [12 * n * n + 6 * n + 1 for n in range(3)]


def test_normals_beyond_a_word():
    """Weights that are nearly equal only tell the points of the last full layer apart."""
    n, big = 10**6, 10**25
    count = count_points(knapsack([big, big + 1, big + 1], n * big))
    assert count == math.comb(n - 1 + 3, 3) + 1


@pytest.mark.parametrize("seed", range(8))
def test_interpolated_counts_give_the_series(seed):
    dice = random.Random(seed)
    dim = 1 + seed % 4
    rows = [[1, *(dice.randint(-3, 3) for _ in range(dim))] for _ in range(dice.randint(1, 8))]
    polytope = Polyhedron.from_generators(Matrix.from_rows(RATIONALS, rows, dim + 1))
    assert interpolated_series(chart_of(polytope)) == ehrhart_series(polytope)
