"""From a cone with any level to its polyhedron and back, with no new hull.

The polyhedron lies in the cone's space. Only if the level is the last coordinate is that dropped.
"""

import numpy as np

from ..linear import elimination
from ..linear.basis import row_basis
from ..linear.forms import constant_column, is_last_coordinate, side_by_side, unit_form, values
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..linear.rows import Rows
from .cone import Cone
from .descriptions import Known, System
from .polyhedron import Polyhedron


def _in_front(rows: Matrix, value: int = 0) -> Matrix:
    return side_by_side(constant_column(rows, value), rows)


def _rolled(rows: Matrix, places: int) -> Matrix:
    return rows.columns(np.roll(np.arange(rows.n_columns), places))


def _descriptions(cone: Cone) -> list[Matrix]:
    return [rows.matrix for rows in (cone.rays, cone.lines, cone.supports, cone.equations)]


def described(rows: list[Matrix], incidence: Incidence, level: Matrix | None = None) -> Cone:
    """The cone with these rays, lines, supports and equations, taken on trust."""
    rays, lines, supports, equations = map(Rows.known, rows)
    return Cone(Known((rays, lines), (supports, equations), lambda: incidence), level=level)


def whole(cone: Cone) -> Polyhedron:
    """The cone itself, with the origin as its vertex."""
    rays, lines, supports, equations = map(_in_front, _descriptions(cone))
    origin = _in_front(Matrix.zero(cone.field, 1, cone.ambient_dim), 1)
    return Polyhedron.from_both(Matrix.stack(origin, rays), lines, supports, equations)


def section(cone: Cone) -> Polyhedron:
    """The points of level 1. Vertices, rays and inequalities keep their order."""
    level, rows = cone.level, _descriptions(cone)
    assert level is not None
    if is_last_coordinate(level):
        rows = [_rolled(part, 1) for part in rows]
    else:
        rows = [side_by_side(values(rows[0], level), rows[0]), *map(_in_front, rows[1:])]
        rows[3] = Matrix.stack(rows[3], _in_front(level, -1))
    first = _rolled(unit_form(cone.field, rows[0].n_columns), 1)
    return Polyhedron.from_cone(described(rows, cone.incidence, first))


def solutions(constraints: System) -> Polyhedron:
    """The points whose last coordinate is 1, without it. This takes no hull at all."""
    return Polyhedron.from_constraints(*(_rolled(rows, 1) for rows in constraints))


def homogeneous(generators: Matrix, level: Matrix) -> Matrix:
    """Generators of a section by ``level``, as vectors of the cone's space."""
    if is_last_coordinate(level):
        return _rolled(generators, -1)
    return generators.columns(slice(1, None))


def cone_over(polyhedron: Polyhedron, level: Matrix) -> Cone:
    """The inverse of ``section``."""
    rows = _descriptions(polyhedron.cone)
    generators = [homogeneous(part, level) for part in rows[:2]]
    supports, equations = (
        _rolled(part, -1)
        if is_last_coordinate(level)
        else part.columns(slice(1, None)) + part.columns(slice(1)) @ level
        for part in rows[2:]
    )
    # Solving the equations for the last variables makes the supports unique.
    backwards = slice(None, None, -1)
    equations, pivots = elimination.echelon(equations.columns(backwards))
    equations = equations.columns(backwards)
    supports -= supports.columns(backwards).columns(pivots) @ equations
    return described([*generators, supports, equations], polyhedron.cone.incidence, level)


def recession_rank(cone: Cone) -> int:
    """The dimension of the face of level 0."""
    directions = Matrix.stack(cone.lines.matrix, cone.rays.matrix[~cone.is_vertex()])
    return len(row_basis(directions).rows) if len(directions) else 0
