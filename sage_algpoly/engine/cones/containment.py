"""Decides whether a polyhedron holds a point or another polyhedron over the same field.

Against constraints, that takes signs of products. Where these would cost a large hull, it takes
linear programs.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ..linear.matrix import Matrix
from ..programs.certificates import Unbounded
from ..programs.program import Program, with_constant
from ..runtime.workers import watched_spans
from .descriptions import System
from .polyhedron import Polyhedron

PRODUCTS = 1 << 13  # in one step, after which a wrong sign or an interrupt ends the work


def _products(constraints: Matrix, vectors: Matrix) -> Iterator[Matrix]:
    """Positive multiples of the values of the constraints at the vectors, block by block."""
    field = vectors.field
    if len(constraints) and len(vectors):
        for some in watched_spans(len(vectors), 32):
            columns = Matrix.integral(field, vectors.numerators[some]).transposed()
            for rows in watched_spans(len(constraints), PRODUCTS // columns.n_columns):
                yield constraints[rows] @ columns


def _vanish(constraints: Matrix, vectors: Matrix) -> bool:
    return not any(block.numerators.any() for block in _products(constraints, vectors))


def _satisfy(constraints: System, vectors: System, least: int = 0) -> bool:
    """Whether all products of one-sided rows have at least this sign, and all others vanish."""
    return (
        all(_vanish(rows, vectors.two_sided) for rows in constraints)
        and _vanish(constraints.two_sided, vectors.one_sided)
        and all(
            (block.signs() >= least).all()
            for block in _products(constraints.one_sided, vectors.one_sided)
        )
    )


def _generates(system: System, vectors: System) -> bool:
    """Whether the vectors lie in the cone of the system. By Farkas's lemma: whether none of them,
    as a form, falls along a direction in which no row of the system does."""
    forms = Matrix.stack(vectors.one_sided, vectors.two_sided, -vectors.two_sided)
    if not len(forms):
        return True
    dual = Program(*(with_constant(0, rows) for rows in system))
    objectives = (with_constant(0, forms[k : k + 1]) for k in range(len(forms)))
    return not any(isinstance(dual.minimize(form), Unbounded) for form in objectives)


def _surrounds(system: System, point: Matrix) -> bool:
    """Whether a point of the cone lies in its relative interior: whether a multiple of it, less
    the sum of the generators, is still in the cone."""
    rays, lines = system
    ones = Matrix.from_integers(rays.field, np.ones((1, len(rays)), dtype=np.int64))
    return _generates(System(Matrix.stack(rays, -point), lines), System.of(-(ones @ rays)))


def _constraints(polyhedron: Polyhedron) -> System:
    return System(polyhedron.inequalities.matrix, polyhedron.equations.matrix)


def _generators(polyhedron: Polyhedron) -> System:
    return System(polyhedron.generators.matrix, polyhedron.lines.matrix)


def _holds_all(polyhedron: Polyhedron, vectors: System) -> bool:
    if not polyhedron.is_dualized():
        if (constraints := polyhedron.given_constraints) is not None:
            return _satisfy(constraints, vectors)
        if (generators := polyhedron.given_generators) and not polyhedron.dualizes_cheaply():
            return _generates(generators, vectors)
    return _satisfy(_constraints(polyhedron), vectors)


def holds(polyhedron: Polyhedron, point: Matrix, strictly: bool = False) -> bool:
    """Whether the row ``(1, x)`` lies in it, or ``strictly`` in its relative interior."""
    if not strictly:
        return _holds_all(polyhedron, System.of(point))
    if not polyhedron.dualizes_cheaply() and (generators := polyhedron.given_generators):
        return _generates(generators, System.of(point)) and _surrounds(generators, point)
    return _satisfy(_constraints(polyhedron), System.of(point), least=1)


def _directions(rows: Matrix) -> list[tuple[int, ...]]:
    """A key for each row. Two that are normed have equal keys just if they are equal."""
    return list(map(tuple, rows.primitive().flat().tolist()))


def _without(system: System, other: System) -> System:
    """The rows that are not among the other system's."""

    def new(rows: Matrix, known: Matrix) -> Matrix:
        shared = set(_directions(known))
        return rows[np.array([key not in shared for key in _directions(rows)], dtype=bool)]

    return System(*map(new, system, other))


def _has_generators(polyhedron: Polyhedron) -> bool:
    return polyhedron.dualizes_cheaply() or polyhedron.given_generators is not None


def _has_constraints(polyhedron: Polyhedron) -> bool:
    return polyhedron.dualizes_cheaply() or polyhedron.given_constraints is not None


def is_subset(inner: Polyhedron, outer: Polyhedron) -> bool:
    """It takes a large hull only for an ``inner`` by constraints in an ``outer`` by generators."""
    if inner is outer or inner.is_empty():
        return True
    if inner.dim > outer.dim:
        return False
    if not _has_generators(inner) and _has_constraints(outer):
        given = inner.given_constraints  # with the row 1 >= 0
        assert given is not None
        return _generates(given, _without(_constraints(outer), _constraints(inner)))
    vectors = _generators(inner)
    return _holds_all(
        outer, _without(vectors, _generators(outer)) if _has_generators(outer) else vectors
    )


def look_alike(first: Polyhedron, second: Polyhedron) -> bool:
    """Whether they agree in those counts that take no large hull. The fields may differ."""
    pair = first, second
    counts: list[Callable[[Polyhedron], int]] = [lambda p: p.dim, lambda p: len(p.lines)]
    if all(map(_has_generators, pair)):
        counts += [lambda p: p.n_vertices, lambda p: p.n_rays]
    if all(map(_has_constraints, pair)):
        counts.append(lambda p: len(p.inequalities))
    return all(count(first) == count(second) for count in counts)


def are_equal(first: Polyhedron, second: Polyhedron) -> bool:
    if first is second:
        return True
    if _has_generators(first) and _has_generators(second) and not (first.lines or second.lines):
        # Without lines, the normed generators are unique.
        return set(_directions(first.generators.matrix)) == set(
            _directions(second.generators.matrix)
        )
    return is_subset(first, second) and is_subset(second, first)
