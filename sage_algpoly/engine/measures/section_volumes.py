"""Normalized volumes of the polytope that a level cuts out of a cone."""

import math

from flint import fmpq

from ..cones.cone import Cone
from ..cones.polyhedron import Polyhedron
from ..linear.forms import cleared, is_last_coordinate
from ..linear.lattices import Lattice
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.field import Number
from .volume import AffineHull, chart_volume, lattice_volume


def _directions(cone: Cone) -> Lattice:
    """The lattice vectors along the section of a rational cone."""
    assert cone.level is not None
    return cone.lattice.cut(cleared(Matrix.stack(cone.equations.matrix, cone.level)))


def squared_cell(cone: Cone) -> fmpq:
    """The squared Euclidean volume of a cell of the lattice along the section."""
    basis = integers.to_flint(_directions(cone).basis)
    return fmpq((basis * basis.transpose()).det())


def normalized_volume(cone: Cone, section: Polyhedron, as_pyramid: bool = False) -> Number | None:
    """In the cone's lattice. There is none if the affine hull has an irrational direction.

    A cone of full dimension may be measured ``as_pyramid`` with apex 0. That gives the same if the
    level is a primitive integral form, and exists over any field.
    """
    assert cone.level is not None
    if not section.n_vertices:
        return cone.field.zero
    chart = AffineHull(section)
    if cone.sublattice is not None:
        return lattice_volume(section) / _directions(cone).index()
    if not as_pyramid or is_last_coordinate(cone.level):
        return lattice_volume(section) if chart.directions.is_rational() else None
    # The chart forgets one coordinate, along which the height is 1 over the level's entry.
    [k] = set(range(1, cone.ambient_dim + 1)) - set(chart.columns)
    return chart_volume(section) * math.factorial(section.dim) / abs(cone.level.rows()[0][k - 1])
