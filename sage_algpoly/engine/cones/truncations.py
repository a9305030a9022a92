"""Cuts off all vertices of a polyhedron, at one fraction of each edge."""

import numpy as np
from numpy.typing import NDArray

from ..linear.matrix import Matrix
from ..numbers.field import Number
from .constructions import scalar_matrix
from .polyhedron import Polyhedron


def truncated(polyhedron: Polyhedron, edges: NDArray[np.int32], depth: Number) -> Polyhedron:
    """The hull of the two points on each edge that are this part of its length from an end."""
    vertices, size = polyhedron.vertices, polyhedron.ambient_dim + 1
    near, far = (vertices @ scalar_matrix(weight, size) for weight in (1 - depth, depth))
    points = near[edges.ravel()] + far[edges[:, ::-1].ravel()]
    generators = Matrix.stack(points, polyhedron.rays)
    return Polyhedron.from_generators(generators, polyhedron.lines.matrix)
