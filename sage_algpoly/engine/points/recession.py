"""Reduces the lattice points of a polyhedron with a rational recession cone to a polytope's."""

import numpy as np

from ..cones.polyhedron import Polyhedron
from ..linear import elimination
from ..linear.matrix import Matrix
from ..numbers import integers
from ..runtime import costs
from ..runtime.children import stoppable
from .boxes import fixed_point


def decomposed(polyhedron: Polyhedron) -> tuple[Polyhedron, Matrix, Matrix]:
    """A polytope in the polyhedron, and integral rays and lines that span the recession cone.

    Every lattice point of the polyhedron is one of the polytope plus a vector of that cone.
    """
    lines, _ = elimination.echelon(polyhedron.lines.matrix)
    _require_rational(lines, "its lines span an irrational subspace")
    lines = lines.primitive()
    if len(lines):
        equations = Matrix.stack(polyhedron.equations.matrix, _complement(lines))
        polyhedron = Polyhedron.from_constraints(polyhedron.inequalities.matrix, equations)
    _require_rational(polyhedron.rays, "it has an extreme ray of irrational direction")
    rays = polyhedron.rays.primitive()
    return _truncated(polyhedron, rays) if len(rays) else polyhedron, rays, lines


def _require_rational(directions: Matrix, reason: str) -> None:
    if not directions.is_rational():
        raise ValueError(
            f"the recession cone is not rational ({reason}), so the convex hull of the lattice "
            "points need not be a polyhedron; intersect with a polytope first"
        )


def _complement(lines: Matrix) -> Matrix:
    """Equations that each lattice point satisfies after one integral shift along the lines.

    They are the first forms of a basis of the dual lattice whose others vanish on the lines.
    """
    entries = lines.numerators[:, 1:, 0].T
    forms = stoppable(  # FLINT's own transform, which decides the point that is returned
        lambda: integers.from_flint(integers.to_flint(entries).hnf(True)[1]),
        "finding a Hermite form",
        costs.is_long_hermite_transform(len(entries), integers.bits(entries)),
    )[: len(lines)]
    return Matrix.from_integers(lines.field, np.insert(forms, 0, 0, axis=1))


def _truncated(pointed: Polyhedron, rays: Matrix) -> Polyhedron:
    """A polytope that holds each lattice point from which no ray can be subtracted.

    Such a point is in the hull of the vertices plus a combination of independent rays with
    coefficients below 1. This bounds every support form of the recession cone.
    """
    field = pointed.field
    apex = Matrix.identity(field, rays.n_columns)[:1]
    cone = Polyhedron.from_generators(Matrix.stack(apex, rays))
    forms = cone.inequalities.matrix.numerators[..., 0]
    steps = np.sort(integers.matmul(rays.numerators[..., 0], forms.T), axis=0).astype(object)
    reach = fixed_point(pointed.vertices.times(forms.T), 2).max(axis=0).astype(object)
    bounds = -forms.astype(object)
    bounds[:, 0] += ((reach + 2) >> 2) + steps[-cone.dim :].sum(axis=0)
    lids = Matrix.from_integers(field, integers.array(bounds))
    inequalities = Matrix.stack(pointed.inequalities.matrix, lids)
    return Polyhedron.from_constraints(inequalities, pointed.equations.matrix)
