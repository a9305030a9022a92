"""Decides whether a polyhedron holds a point or another polyhedron over the same field."""

from collections.abc import Iterator

import numpy as np

from ..linear.matrix import Matrix
from ..runtime.workers import watched_spans
from .polyhedron import Polyhedron

PRODUCTS = 1 << 13  # in one step, after which a wrong sign or an interrupt ends the work


def _products(constraints: Matrix, vectors: Matrix) -> Iterator[Matrix]:
    """Positive multiples of the values of the constraints at the vectors, block by block."""
    field = vectors.field
    if len(constraints):
        for some in watched_spans(len(vectors), 32):
            columns = Matrix.integral(field, vectors.numerators[some]).transposed()
            for rows in watched_spans(len(constraints), PRODUCTS // columns.n_columns):
                yield constraints[rows] @ columns


def _vanish(constraints: Matrix, vectors: Matrix) -> bool:
    return not any(block.numerators.any() for block in _products(constraints, vectors))


def holds(polyhedron: Polyhedron, generators: Matrix, strictly: bool = False) -> bool:
    """Whether the rows satisfy the equations, and the inequalities (``strictly``, if asked)."""
    least = 1 if strictly else 0
    return _vanish(polyhedron.equations.matrix, generators) and all(
        (block.signs() >= least).all()
        for block in _products(polyhedron.inequalities.matrix, generators)
    )


def _directions(generators: Matrix) -> list[tuple[int, ...]]:
    """A key for each generator. Two that are normed have equal keys just if they are equal."""
    return list(map(tuple, generators.primitive().flat().tolist()))


def is_subset(inner: Polyhedron, outer: Polyhedron) -> bool:
    if not inner.n_vertices or inner is outer:
        return True
    if inner.dim > outer.dim:
        return False
    lines, generators = inner.lines.matrix, inner.generators.matrix
    shared = set(_directions(outer.generators.matrix))
    others = np.array([key not in shared for key in _directions(generators)])
    return (
        _vanish(outer.equations.matrix, lines)
        and _vanish(outer.inequalities.matrix, lines)
        and holds(outer, generators[others])
    )


def counts(polyhedron: Polyhedron) -> tuple[int, ...]:
    """Numbers on which equal polyhedra agree."""
    rows = polyhedron.generators, polyhedron.lines, polyhedron.inequalities, polyhedron.equations
    return polyhedron.n_vertices, *map(len, rows)


def are_equal(first: Polyhedron, second: Polyhedron) -> bool:
    if first is second:
        return True
    if counts(first) != counts(second):
        return False
    if first.lines:  # the generators are unique only modulo the lines
        return is_subset(first, second) and is_subset(second, first)
    return set(_directions(first.generators.matrix)) == set(_directions(second.generators.matrix))
