"""Turns a cone in Normaliz's coordinates into one of the engine's polyhedra, with no new hull."""

import numpy as np

from ...engine.cones.cone import Cone
from ...engine.cones.polyhedron import Polyhedron
from ...engine.linear.matrix import Matrix
from ..forms import constant_column, is_last_coordinate, side_by_side, values


def _in_front(rows: Matrix, value: int = 0) -> Matrix:
    return side_by_side(constant_column(rows, value), rows)


def whole(cone: Cone) -> Polyhedron:
    """The cone itself, with the origin as its vertex."""
    rays, lines, supports, equations = (
        _in_front(rows.matrix) for rows in (cone.rays, cone.lines, cone.supports, cone.equations)
    )
    origin = _in_front(Matrix.zero(rays.field, 1, rays.n_columns - 1), 1)
    return Polyhedron.from_both(Matrix.stack(origin, rays), lines, supports, equations)


def section(cone: Cone, level: Matrix) -> Polyhedron:
    """The points of the cone at which ``level``, which is nowhere negative on it, is 1.

    If ``level`` is the last coordinate, that coordinate is dropped. Vertices, rays and
    inequalities keep their order.
    """
    rays, lines = cone.rays.matrix, cone.lines.matrix
    supports, equations = cone.supports.matrix, cone.equations.matrix
    is_vertex = values(rays, level).support()[:, 0]
    if is_last_coordinate(level):
        columns = np.roll(np.arange(level.n_columns), 1)
        rays, lines, supports, equations = (
            rows.columns(columns) for rows in (rays, lines, supports, equations)
        )
    else:
        rays, lines = side_by_side(values(rays, level), rays), _in_front(lines)
        supports = _in_front(supports)
        equations = Matrix.stack(_in_front(equations), _in_front(level, -1))
    if not is_vertex.any():
        return Polyhedron.from_generators(rays[:0])
    order = np.argsort(~is_vertex, kind="stable")
    # The one facet of the cone that may hold no vertex is the face at infinity.
    finite = np.flatnonzero(cone.incidence.restricted(np.flatnonzero(is_vertex)).sizes())
    incidence = cone.incidence.take(finite).restricted(order)
    return Polyhedron.from_both(rays[order], lines, supports[finite], equations, incidence)


def homogeneous(rows: Matrix, level: Matrix) -> Matrix:
    """Generators of a section by ``level``, back in Normaliz's coordinates."""
    if is_last_coordinate(level):
        return rows.columns(np.roll(np.arange(rows.n_columns), -1))
    return rows.columns(slice(1, None))
