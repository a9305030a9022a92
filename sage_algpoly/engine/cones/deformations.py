"""The ways to shift the constraints of a polyhedron under which its normal fan can only coarsen.

Let ``b`` be the constant terms. A linear relation among the normals at a vertex must hold for ``b``
too, or those constraints do not meet. If they all do, then ``b`` gives a function that is linear on
each cone of the normal fan. The fan's support is convex, so that function is convex if it is so
across each inner wall, and those belong to the bounded edges. For an edge, it says that one end
satisfies an inequality that is tight at the other end only.
"""

import numpy as np
from numpy.typing import NDArray

from ..linear import elimination
from ..linear.matrix import Matrix
from ..runtime import memory
from .polyhedron import Polyhedron


def deformation_cone(polyhedron: Polyhedron, edges: NDArray[np.int32]) -> Polyhedron:
    """The cone of those ``b``, for the equations and then the inequalities.

    The polyhedron must not be empty, and ``edges`` has its bounded edges modulo the lines.
    """
    constraints = Matrix.stack(polyhedron.equations.matrix, polyhedron.inequalities.matrix)
    normals, skip = constraints.columns(slice(1, None)), len(polyhedron.equations)
    incidence = polyhedron.incidence.transposed()
    tight = [[*range(skip), *(incidence[v] + skip).tolist()] for v in range(polyhedron.n_vertices)]
    beyond: list[set[int]] = [set() for _ in tight]
    for v, w in edges.tolist():
        beyond[v].add(min(set(tight[w]) - set(tight[v])))

    rank = polyhedron.ambient_dim - len(polyhedron.lines)
    rows = len(edges) + sum(len(here) - rank for here in tight)
    memory.require(32 * rows * len(normals) * normals.field.degree, "the deformation cone")
    equations, inequalities = [], []
    for here, others in memory.watched(zip(tight, beyond, strict=True)):
        # The normals at the vertex span all others, so the pivots are among them. Each further
        # normal then has one relation, in which its own coefficient is 1.
        places = here + sorted(others)
        relations = _spread(elimination.kernel(normals[places].transposed()), places, len(normals))
        equations.append(relations[: len(here) - rank])
        inequalities.append(relations[len(here) - rank :])
    return Polyhedron.from_constraints(Matrix.stack(*inequalities), Matrix.stack(*equations))


def _spread(relations: Matrix, places: list[int], size: int) -> Matrix:
    """Homogeneous constraints on ``size`` unknowns, with these coefficients in these places."""
    shape = (len(relations), size + 1, relations.field.degree)
    numerators = np.zeros(shape, dtype=relations.numerators.dtype)
    numerators[:, 1:][:, places] = relations.numerators
    return Matrix.integral(relations.field, numerators)
