"""What Stapledon's equivariant Ehrhart theory needs to know of one symmetry of a polytope.

A symmetry is given by the images of the vertices. It acts linearly on the cone over the polytope.
Its trace on the lattice points of a dilate counts those that it fixes, and so the series of these
traces is the Ehrhart series of the fixed subpolytope. ``H*`` is that times ``det(1 - t * g)``.
"""

from collections.abc import Sequence

import numpy as np
from flint import fmpq_mat

from ..cones.polyhedron import Polyhedron
from ..cones.standard_form import standard_form
from ..linear.basis import row_basis
from ..linear.matrix import Matrix
from ..numbers import integers
from .ehrhart import graded_by_height


def fixed_subpolytope(polytope: Polyhedron, images: Sequence[int]) -> Polyhedron:
    """The mean over an orbit projects the polytope onto it. So those of the vertices span it."""
    numerators, _ = polytope.vertices.over_common_denominator()
    sums, waiting = [], dict(enumerate(images))
    for first in range(len(images)):
        orbit, vertex = [], first
        while vertex in waiting:
            orbit.append(vertex := waiting.pop(vertex))
        if orbit:
            sums.append(integers.total(numerators[orbit], axis=0))
    return Polyhedron.from_generators(
        Matrix.integral(polytope.field, integers.array(np.stack(sums)))
    )


class LatticeAction:
    """The symmetries of a rational polytope, on the lattice of the span of the cone over it."""

    def __init__(self, polytope: Polyhedron) -> None:
        projection = standard_form(graded_by_height(polytope)).projection
        points = polytope.vertices.over(projection.field) @ projection
        self._points = points.over_common_denominator()[0][..., 0]
        self._basis = row_basis(points).rows
        self._inverse = fmpq_mat(integers.to_flint(self._points[self._basis])).inv()

    def _matrix(self, images: Sequence[int]) -> fmpq_mat:
        return self._inverse * integers.to_flint(self._points[[images[k] for k in self._basis]])

    def keeps_lattice(self, images: Sequence[int]) -> bool:
        return self._matrix(images).numer_denom()[1] == 1

    def determinant(self, images: Sequence[int]) -> list[int]:
        """The coefficients of ``det(1 - t * g)``. The roots are roots of unity."""
        return [int(c.p) for c in reversed(self._matrix(images).charpoly().coeffs())]
