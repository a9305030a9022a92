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
from functools import reduce

import numpy as np

from ..cones.polyhedron import Polyhedron
from ..linear import elimination
from ..linear.lattices import (
    identity,
    integer_kernel,
    lll_transform,
    rational_parts,
    unimodular_inverse,
)
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.field import precisions
from ..numbers.integers import Integers
from ..runtime.workers import watched_spans

ENTRIES_AT_ONCE = 1 << 15


@dataclass(frozen=True, eq=False)
class Chart:
    """A polytope whose lattice points ``y`` have ``0 <= y <= widths``. The widths ascend.

    Below dimension 2, every lattice point of that box lies in the polytope.
    """

    frame: Integers  # y stands for the point x with (1, x) == (1, y) @ frame
    vertices: Matrix
    inequalities: Matrix
    widths: list[int]

    @property
    def dim(self) -> int:
        return len(self.widths)

    def local(self) -> Chart:
        """This polytope as a chart of itself."""
        return replace(self, frame=identity(self.dim + 1))

    def points(self, coordinates: Integers) -> Integers:
        """The points that these rows stand for."""
        return integers.add(integers.matmul(coordinates, self.frame[1:, 1:]), self.frame[:1, 1:])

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
        raise ValueError("can only enumerate points in a compact polyhedron")
    if not polytope.n_vertices:
        return None
    if frame is None:
        frame = identity(polytope.ambient_dim + 1)
    vertices, inequalities = polytope.vertices, polytope.inequalities.matrix
    if polytope.equations:
        lattice = integer_kernel(rational_parts(polytope.equations.matrix))
        if not len(lattice) or lattice[0, 0] != 1:
            return None
        if len(lattice) <= polytope.dim:
            return _section(inequalities, lattice, frame)
        pivots = (lattice != 0).argmax(axis=1)
        square = Matrix.from_integers(polytope.field, lattice[:, pivots])
        vertices = vertices.columns(pivots) @ elimination.inverse(square)
        inequalities = inequalities.times(lattice.T)
        frame = integers.matmul(lattice, frame)
    return _reduced(frame, vertices, inequalities)


def fixed_point(matrix: Matrix, precision: int) -> Integers:
    """Integers that differ by less than 2 from the entries times ``2**precision``."""
    numerators, denominators = matrix.numerators, matrix.denominators[:, None]
    if matrix.is_rational():
        scaled = integers.multiply(numerators[..., 0], integers.array([1 << precision]))
        return integers.array(scaled // denominators)
    # Each power is off by at most 1, so the sum by less than 2**guard. The floor adds under 1.
    guard = integers.bits(numerators) + matrix.field.degree.bit_length()
    guard += -(precision + guard) % 64
    scaled = integers.long_dot(numerators, matrix.field.powers(precision + guard))
    return integers.array((scaled >> guard) // denominators)


def is_integral(points: Matrix) -> bool:
    """Whether all entries are rational integers."""
    return points.is_rational() and not (points.numerators[..., 0].T % points.denominators).any()


def _section(inequalities: Matrix, lattice: Integers, frame: Integers) -> Chart | None:
    """A chart of the solutions in the affine lattice with this homogeneous basis."""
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
    """A basis of the integer linear forms, each of which varies little on the points.

    The Gram matrix is padded by the size of the rounding errors, which keeps it definite. The
    precision is enough once the basis is too short to magnify those errors to a lattice step.
    """
    count, unit = len(points), identity(points.n_columns)
    for precision in precisions(16):
        rounded = fixed_point(points, precision)
        rounded = integers.array(rounded - rounded[0])
        total = _column_products(np.ones((count, 1), dtype=np.int64), rounded)
        spread = integers.add(rounded, integers.array(-total // count))
        forms = lll_transform(integers.add(_column_products(spread, spread), 4 * count * unit))
        if 2 * integers.bits(forms) <= precision:
            return forms
    raise AssertionError("unreachable")


def _column_products(a: Integers, b: Integers) -> Integers:
    """``a.T @ b``, summed over chunks of the many rows."""
    chunks = watched_spans(len(a), ENTRIES_AT_ONCE // b.shape[1])
    return reduce(integers.add, (integers.matmul(a[span].T, b[span]) for span in chunks))


def _box(points: Matrix) -> tuple[list[int], list[int]]:
    """Bounds on the lattice points in the convex hull; the best ones for a segment."""
    if points.n_columns == 1:
        low, high = sorted(row[0] for row in points.rows())
        return [math.ceil(low)], [math.floor(high)]
    precision = 24
    rounded = fixed_point(points, precision)
    lows = [-((2 - low) >> precision) for low in rounded.min(axis=0).tolist()]
    return lows, [(high + 2) >> precision for high in rounded.max(axis=0).tolist()]
