"""New polyhedra from old ones."""

import numpy as np

from .polyhedron import Polyhedron


def without_far_facet(polyhedron: Polyhedron) -> Polyhedron:
    """Drop an inequality that says ``1 >= 0`` on the affine hull: the one that meets no vertex.

    It is a facet of the cone only if the polyhedron is a point or has rays.
    """
    if polyhedron.n_vertices > 1 and not polyhedron.n_rays:
        return polyhedron
    incidence = polyhedron.incidence
    proper = np.flatnonzero(incidence.restricted(np.arange(polyhedron.n_vertices)).sizes())
    if len(proper) == len(incidence):
        return polyhedron
    return Polyhedron.from_both(
        polyhedron.generators.matrix,
        polyhedron.lines.matrix,
        polyhedron.inequalities.matrix[proper],
        polyhedron.equations.matrix,
        incidence.take(proper),
    )
