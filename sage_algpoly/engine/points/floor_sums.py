"""Counts the lattice points of a polygon in a time that grows with the logarithm of its size."""

import math
from itertools import pairwise

from ..linear.matrix import Matrix
from ..numbers.field import Number
from ..runtime.budget import spend

Point = tuple[Number, Number]

EDGE_COST = 200_000  # steps of a budget, for one floor sum


def floor_sum(count: int, slope: Number, offset: Number) -> int:
    """The sum of ``floor(slope * i + offset)`` over ``range(count)``.

    Once slope and offset lie in ``[0, 1)``, this is the number of lattice points in a triangle.
    Counting it by rows gives a sum of the same kind with the inverse slope, as in Euclid's
    algorithm. Two such steps about halve the number of terms, whether the slope is rational or not.
    """
    total = 0
    while count:
        whole_slope, whole_offset = math.floor(slope), math.floor(offset)
        total += whole_slope * (count * (count - 1) // 2) + whole_offset * count
        slope -= whole_slope
        top = slope * count + offset - whole_offset
        if count := math.floor(top):
            slope = slope.inverse()
            offset = (top - count) * slope
    return total


def count_in_polygon(vertices: Matrix) -> int:
    """The number of lattice points in the polygon with these homogenized vertices."""
    spend(EDGE_COST * len(vertices))
    points = [(x, y) for _, x, y in vertices.rows()]
    columns = math.floor(max(points)[0]) - math.ceil(min(points)[0]) + 1
    return _sum_of_tops(points) + _sum_of_tops([(x, -y) for x, y in points]) + columns


def _sum_of_tops(vertices: list[Point]) -> int:
    """The sum over the integer abscissas of the floor of the highest ordinate."""
    tops = list(dict(sorted(vertices)).items())
    (left, start), (right, end) = tops[0], tops[-1]
    chain = [(x, y) for x, y in tops if (y - start) * (right - left) >= (end - start) * (x - left)]
    total = math.floor(end) if right == math.floor(right) else 0
    for (x, y), (next_x, next_y) in pairwise(chain):
        slope, first = (next_y - y) / (next_x - x), math.ceil(x)
        total += floor_sum(math.ceil(next_x) - first, slope, y + slope * (first - x))
    return total
