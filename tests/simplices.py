"""Slow and obvious computations with simplices, and degenerate random input for them."""

from collections import Counter
from itertools import combinations

from flint import fmpq, fmpq_poly

from sage_algpoly.engine.linear import elimination
from sage_algpoly.engine.linear.matrix import Matrix
from sage_algpoly.engine.numbers.field import RATIONALS, Field

FIELDS = [
    RATIONALS,
    Field(fmpq_poly([-5, 0, 1]), 1),
    Field(fmpq_poly([-2, 0, 0, 1]), 0),
    Field(fmpq_poly([-3, 0, 2]), 0),
]


def random_points(rng, field, dim, count):
    """Homogeneous points of full rank with few distinct coordinates, so that many are coplanar."""
    values = [0, 1, -1, 0, 1, -1, field.generator / 2, fmpq(1, 3)]
    while True:
        rows = [[1, *rng.choices(values, k=dim)] for _ in range(count)]
        points = Matrix.from_rows(field, rows, dim + 1)
        if len(elimination.echelon(points)[1]) == dim + 1:
            return points


def determinant(rows):
    rows, result = [list(row) for row in rows], 1
    while rows:
        k = next((k for k, row in enumerate(rows) if row[0]), None)
        if k is None:
            return rows[0][0]
        pivot = rows.pop(k)
        result = pivot[0] * result * (-1) ** k
        ratios = [x / pivot[0] for x in pivot[1:]]
        rows = [[x - row[0] * r for x, r in zip(row[1:], ratios, strict=True)] for row in rows]
    return result


def slow_placing(generators):
    """Join each generator to all simplices if it raises the rank, else to the facets it sees."""
    simplices, columns = {()}, []
    for new in range(len(generators)):
        pivots = elimination.echelon(generators[: new + 1])[1]
        if pivots != columns:
            simplices, columns = {(*simplex, new) for simplex in simplices}, pivots
            continue
        rows = generators.columns(columns).rows()
        uses = Counter(f for s in simplices for f in combinations(s, len(s) - 1))
        for simplex in list(simplices):
            for opposite in simplex:
                facet = tuple(i for i in simplex if i != opposite)
                if uses[facet] == 1:
                    old_side = determinant(rows[i] for i in (*facet, opposite))
                    if determinant(rows[i] for i in (*facet, new)) * old_side < 0:
                        simplices.add((*facet, new))
    return simplices
