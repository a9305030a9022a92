"""Coordinates in which the lattice points of a polytope are easy to find.

A chart of a polytope ``P`` is a full-dimensional polytope ``Q`` with an affine map, its frame,
that takes the lattice points of ``Q`` one to one to those of ``P``. It is found in three steps.

1. The powers of theta are independent over the rationals, so at a lattice point an equation
   splits into one rational equation for each. Their integer solutions are an affine lattice.
2. LLL reduces the coordinate forms for the spread of the vertices, which makes the bounding box
   small. Any unimodular matrix would be right, so approximate vertices do.
3. A translation takes the box to the origin, and the coordinates are sorted by width.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..cones.polyhedron import Polyhedron
from ..linear import elimination
from ..linear.lattices import (
    identity,
    integer_kernel,
    rational_parts,
    shortened,
    unimodular_inverse,
)
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.integers import Integers
from ..runtime.budget import spend
from .boxes import UNBOUNDED, Box, fixed_point, reducing_transform

SECTION_COST = 1 << 21  # steps of a budget, for a small hull and a reduction


@dataclass(frozen=True, eq=False)
class Chart(Box):
    """A polytope whose lattice points ``y`` have ``0 <= y <= widths``. The widths ascend.

    Below dimension 2, every lattice point of that box lies in the polytope.
    """

    frame: Integers
    vertices: Matrix
    inequalities: Matrix
    widths: list[int]

    @property
    def n_columns(self) -> int:
        """The lattice points of the box without its last axis."""
        return math.prod(width + 1 for width in self.widths[:-1])

    def local(self) -> Chart:
        """This polytope as a chart of itself."""
        return replace(self, frame=identity(self.dim + 1))

    def slices(self) -> Iterator[Chart]:
        """Charts for the integer values of the first coordinate, from the middle outward."""
        width = self.widths[0]
        for step in range(width + 1):
            value = width // 2 + ((step + 1) // 2 if step % 2 else -step // 2)
            plane = np.delete(identity(self.dim + 1), 1, axis=0).astype(object)
            plane[0, 1] = value
            section = _section(self.inequalities, integers.array(plane), self.frame)
            if section is not None:
                yield section

    def cut(self, inequalities: Matrix) -> Chart | None:
        """A chart of the part where further inequalities hold."""
        part = Polyhedron.from_constraints(Matrix.stack(self.inequalities, inequalities))
        return chart_of(part, self.frame)


def chart_of(polytope: Polyhedron, frame: Integers | None = None) -> Chart | None:
    """A chart, whose frame is followed by ``frame``. ``None`` proves that there is no point."""
    if not polytope.is_bounded():
        raise ValueError(UNBOUNDED)
    if not polytope.n_vertices:
        return None
    if frame is None:
        frame = identity(polytope.ambient_dim + 1)
    vertices, inequalities = polytope.vertices, polytope.inequalities.matrix
    if polytope.equations:
        if (lattice := _affine_lattice(polytope)) is None:
            return None
        if len(lattice) <= polytope.dim:
            return _section(inequalities, lattice, frame)
        pivots = (lattice != 0).argmax(axis=1)
        square = Matrix.from_integers(polytope.field, lattice[:, pivots])
        vertices = vertices.columns(pivots) @ elimination.inverse(square)
        inequalities = inequalities.times(lattice.T)
        frame = integers.matmul(lattice, frame)
    return _reduced(frame, vertices, inequalities)


def _affine_lattice(polytope: Polyhedron) -> Integers | None:
    """The homogeneous Hermite basis of the lattice points in the affine hull, if there are any."""
    lattice = integer_kernel(rational_parts(polytope.equations.matrix))
    return lattice if len(lattice) and lattice[0, 0] == 1 else None


def lattice_section(polytope: Polyhedron) -> tuple[Polyhedron, Integers] | None:
    """The first step towards a chart, with no vertices: a polytope of full dimension, and its
    frame. ``None`` proves that there is no lattice point."""
    frame = identity(polytope.ambient_dim + 1)
    while polytope.equations:
        if (lattice := _affine_lattice(polytope)) is None:
            return None
        lattice = np.vstack([lattice[:1], shortened(lattice[1:])])
        polytope = Polyhedron.from_constraints(polytope.inequalities.matrix.times(lattice.T))
        frame = integers.matmul(lattice, frame)
    return polytope, frame


def is_integral(points: Matrix) -> bool:
    """Whether all entries are rational integers."""
    return points.is_rational() and not (points.numerators[..., 0].T % points.denominators).any()


def _section(inequalities: Matrix, lattice: Integers, frame: Integers) -> Chart | None:
    """A chart of the solutions in the affine lattice with this homogeneous basis."""
    spend(SECTION_COST)
    section = Polyhedron.from_constraints(inequalities.times(lattice.T))
    return chart_of(section, integers.matmul(lattice, frame))


def _reduced(frame: Integers, vertices: Matrix, inequalities: Matrix) -> Chart | None:
    """The chart of a full-dimensional polytope."""
    dim = vertices.n_columns - 1
    forms = _narrow_forms(vertices.columns(slice(1, None))) if dim > 1 else identity(dim)
    lows, highs = _box(vertices.columns(slice(1, None)).times(forms.T))
    widths = [high - low for low, high in zip(lows, highs, strict=True)]
    if min(widths, default=0) < 0:
        return None
    order = sorted(range(dim), key=widths.__getitem__)
    change = identity(dim + 1).astype(object)
    change[0, 1:] = [-lows[axis] for axis in order]
    change[1:, 1:] = forms[order].T
    back = unimodular_inverse(change)
    return Chart(
        integers.matmul(back, frame),
        vertices.times(change),
        inequalities.times(back.T),
        [widths[axis] for axis in order],
    )


def _narrow_forms(points: Matrix) -> Integers:
    """A basis of the integer linear forms, each of which varies little on the points."""

    def spread(precision: int) -> Integers:
        rounded = fixed_point(points, precision)
        rounded = integers.array(rounded - rounded[0])
        return integers.add(rounded, integers.array(-integers.total(rounded, 0) // len(points)))

    return reducing_transform(spread)


def _box(points: Matrix) -> tuple[list[int], list[int]]:
    """Bounds on the lattice points in the convex hull; the best ones for a segment."""
    if points.n_columns == 1:
        low, high = sorted(row[0] for row in points.rows())
        return [math.ceil(low)], [math.floor(high)]
    precision = 24
    rounded = fixed_point(points, precision)
    lows = [-((2 - low) >> precision) for low in rounded.min(axis=0).tolist()]
    return lows, [(high + 2) >> precision for high in rounded.max(axis=0).tolist()]
