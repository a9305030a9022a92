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
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.field import precisions
from ..numbers.integers import Integers
from ..runtime.children import stoppable
from ..runtime.workers import spans

ENTRIES_AT_ONCE = 1 << 15
LONG_REDUCTION = 5e9  # the cubed dimension times the squared bits: some hundredths of a second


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
        return replace(self, frame=_identity(self.dim + 1))

    def points(self, coordinates: Integers) -> Integers:
        """The points that these rows stand for."""
        return integers.add(integers.matmul(coordinates, self.frame[1:, 1:]), self.frame[:1, 1:])

    def slices(self) -> Iterator[Chart]:
        """Charts for the integer values of the first coordinate, from the middle outward."""
        width = self.widths[0]
        for step in range(width + 1):
            value = width // 2 + ((step + 1) // 2 if step % 2 else -step // 2)
            plane = np.delete(_identity(self.dim + 1), 1, axis=0).astype(object)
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
        frame = _identity(polytope.ambient_dim + 1)
    vertices, inequalities = polytope.vertices, polytope.inequalities.matrix
    if polytope.equations:
        lattice = _integer_solutions(polytope.equations.matrix)
        if not len(lattice) or lattice[0, 0] != 1:
            return None
        if len(lattice) <= polytope.dim:
            return _section(inequalities, lattice, frame)
        pivots = (lattice != 0).argmax(axis=1)
        square = Matrix.from_integers(polytope.field, lattice[:, pivots])
        vertices = vertices.columns(pivots) @ elimination.inverse(square)
        inequalities = times(inequalities, lattice.T)
        frame = integers.matmul(lattice, frame)
    return _reduced(frame, vertices, inequalities)


def times(matrix: Matrix, factor: Integers) -> Matrix:
    """The product with a matrix of integers."""
    rows, columns, degree = matrix.numerators.shape
    flat = matrix.numerators.transpose(0, 2, 1).reshape(rows * degree, columns)
    product = integers.matmul(flat, integers.array(factor)).reshape(rows, degree, factor.shape[1])
    return Matrix(matrix.field, product.transpose(0, 2, 1), matrix.denominators)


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


def hermite_transform(entries: Integers) -> Integers:
    """The unimodular matrix that takes the rows to their Hermite form.

    Its rows that annihilate them are in Hermite form themselves.
    """
    form = elimination.hermite_form(integers.array(np.hstack([entries, _identity(len(entries))])))
    return integers.array(form[:, entries.shape[1] :])


def _identity(size: int) -> Integers:
    return np.eye(size, dtype=np.int64)


def _integer_solutions(equations: Matrix) -> Integers:
    """The basis in Hermite normal form of the integer vectors that the rows annihilate."""
    size = equations.n_columns
    split = equations.numerators.transpose(0, 2, 1).reshape(-1, size)
    rational, _ = elimination.integer_echelon(split)
    rational = rational // integers.contents(rational)[:, None]
    return integers.array(hermite_transform(rational.T)[len(rational) :])


def _section(inequalities: Matrix, lattice: Integers, frame: Integers) -> Chart | None:
    """A chart of the solutions in the affine lattice with this homogeneous basis."""
    section = Polyhedron.from_constraints(times(inequalities, lattice.T))
    return chart_of(section, integers.matmul(lattice, frame))


def _reduced(frame: Integers, vertices: Matrix, inequalities: Matrix) -> Chart | None:
    """The chart of a full-dimensional polytope."""
    dim = vertices.n_columns - 1
    forms = _narrow_forms(vertices.columns(slice(1, None))) if dim > 1 else _identity(dim)
    lows, highs = _box(times(vertices.columns(slice(1, None)), forms.T))
    widths = [high - low for low, high in zip(lows, highs, strict=True)]
    if min(widths, default=0) < 0:
        return None
    order = sorted(range(dim), key=widths.__getitem__)
    change = _identity(dim + 1).astype(object)
    change[0, 1:] = [-lows[axis] for axis in order]
    change[1:, 1:] = forms[order].T
    # The Hermite form of a unimodular matrix is the identity, so the transform is its inverse.
    back = hermite_transform(change)
    return Chart(
        integers.matmul(back, frame),
        times(vertices, change),
        times(inequalities, back.T),
        [widths[axis] for axis in order],
    )


def _narrow_forms(points: Matrix) -> Integers:
    """A basis of the integer linear forms, each of which varies little on the points.

    The Gram matrix is padded by the size of the rounding errors, which keeps it definite. The
    precision is enough once the basis is too short to magnify those errors to a lattice step.
    """
    count, unit = len(points), _identity(points.n_columns)
    for precision in precisions(16):
        rounded = fixed_point(points, precision)
        rounded = integers.array(rounded - rounded[0])
        total = _column_products(np.ones((count, 1), dtype=np.int64), rounded)
        spread = integers.add(rounded, integers.array(-total // count))
        forms = _lll_transform(integers.add(_column_products(spread, spread), 4 * count * unit))
        if 2 * integers.bits(forms) <= precision:
            return forms
    raise AssertionError("unreachable")


def _column_products(a: Integers, b: Integers) -> Integers:
    """``a.T @ b``, summed over chunks of the many rows."""
    chunks = spans(len(a), ENTRIES_AT_ONCE // b.shape[1])
    return reduce(integers.add, (integers.matmul(a[span].T, b[span]) for span in chunks))


def _lll_transform(gram: Integers) -> Integers:
    def lll() -> Integers:
        _, transform = integers.to_flint(gram).lll(True, 0.99, 0.51, "gram", "exact")
        return integers.from_flint(transform)

    cost = len(gram) ** 3 * integers.bits(gram) ** 2
    return stoppable(lll, "reducing a lattice", cost > LONG_REDUCTION)


def _box(points: Matrix) -> tuple[list[int], list[int]]:
    """Bounds on the lattice points in the convex hull; the best ones for a segment."""
    if points.n_columns == 1:
        low, high = sorted(row[0] for row in points.rows())
        return [math.ceil(low)], [math.floor(high)]
    precision = 24
    rounded = fixed_point(points, precision)
    lows = [-((2 - low) >> precision) for low in rounded.min(axis=0).tolist()]
    return lows, [(high + 2) >> precision for high in rounded.max(axis=0).tolist()]
