"""Boxes that hold the lattice points of a polytope, found from its constraints alone."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from ..cones.descriptions import System
from ..linear.lattices import identity, lll_transform, rational_parts
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.field import precisions
from ..numbers.integers import Integers
from ..programs.certificates import Infeasible
from ..programs.program import Program
from ..runtime.workers import watched_spans

UNBOUNDED = "can only enumerate points in a compact polyhedron"
ENTRIES_AT_ONCE = 1 << 15


class Box:
    """Coordinates ``0 <= y <= widths`` for some lattice points."""

    frame: Integers  # y stands for the point x with (1, x) == (1, y) @ frame
    widths: list[int]

    @property
    def dim(self) -> int:
        return len(self.widths)

    def is_shift(self) -> bool:
        """Whether the coordinates are those of the points, but for the origin."""
        return np.array_equal(self.frame[1:, 1:], identity(self.dim))

    def points(self, coordinates: Integers) -> Integers:
        """The points that these rows stand for."""
        shift = self.frame[:1, 1:]
        if not self.is_shift():
            coordinates = integers.matmul(coordinates, self.frame[1:, 1:])
        return integers.add(coordinates, shift) if shift.any() else coordinates

    def point_bits(self) -> int:
        """A bound on the bit length of their coordinates."""
        corner = integers.array([[1, *self.widths]])
        return integers.bits(integers.matmul(corner, np.abs(self.frame)))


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


def on_lattice_points(constraints: System) -> Matrix:
    """Inequalities with the same integer solutions."""
    inequalities, equations = constraints
    parts = Matrix.from_integers(inequalities.field, rational_parts(equations))
    return Matrix.stack(inequalities, parts, -parts)


def integer_ranges(constraints: System) -> tuple[list[int], list[int]] | None:
    """Bounds on the coordinates of the integer solutions. ``None`` proves that there are none.

    Linear programs find those bounds that the rows do not show one after another.
    """
    rows = Matrix.stack(*constraints, -constraints.two_sided)
    rational = (rows.numerators[..., 1:] == 0).all(axis=(1, 2))
    ends = _evident_ends(rows.numerators[rational, :, 0])
    dim = rows.n_columns - 1
    if axes := [j for j in range(dim) if (j, 1) not in ends or (j, -1) not in ends]:
        program = Program(*constraints)
        if isinstance(program.solution(), Infeasible):
            return None
        forms = Matrix.identity(rows.field, dim + 1)[[j + 1 for j in axes]]
        for j, (low, high) in zip(axes, program.bounds(forms), strict=True):
            if low is None or high is None:
                raise ValueError(UNBOUNDED)
            ends[j, 1], ends[j, -1] = math.floor(high), math.floor(-low)
    lows, highs = [-ends[j, -1] for j in range(dim)], [ends[j, 1] for j in range(dim)]
    return (lows, highs) if all(map(int.__le__, lows, highs)) else None


def _evident_ends(rows: Integers) -> dict[tuple[int, int], int]:
    """For some pairs ``(j, sign)``, a bound from above on ``sign * x[j]`` at integer solutions.

    If all terms of a row but one are bounded from above, that one is bounded from below. The real
    solutions are then bounded too, since rounding does not change which bounds exist.
    """
    ends: dict[tuple[int, int], int] = {}
    sparse = [
        (b, [(j, 1 if a > 0 else -1, abs(a)) for j, a in enumerate(normal) if a])
        for b, *normal in rows.tolist()
    ]
    known = -1
    while known < len(ends):
        known = len(ends)
        for constant, terms in sparse:
            unbounded = [term for term in terms if term[:2] not in ends]
            if len(unbounded) < 2:
                room = constant + sum(size * ends.get((j, sign), 0) for j, sign, size in terms)
                for j, sign, size in unbounded or terms:
                    end = room // size - ends.get((j, sign), 0)
                    ends[j, -sign] = min(end, ends.get((j, -sign), end))
    return ends


def short_steps(inequalities: Matrix) -> Integers:
    """For a polytope of full dimension, a basis of the lattice whose vectors change each slack
    little, compared with its range. Any basis would be right, so rounded rows do."""
    tops = [high for _, high in Program(inequalities).bounds(inequalities)]
    if any(top is None for top in tops):
        raise ValueError(UNBOUNDED)
    scaled = [
        [entry / top for entry in row[1:]]
        for row, top in zip(inequalities.rows(), tops, strict=True)
        if top
    ]
    rows = Matrix.from_rows(inequalities.field, scaled, inequalities.n_columns - 1)
    return reducing_transform(partial(fixed_point, rows))


def reducing_transform(rounded: Callable[[int], Integers]) -> Integers:
    """A basis of the integer vectors that have small products with some rows, by LLL.

    The rows come in fixed point, at any precision. Their Gram matrix is padded by the size of the
    rounding errors, which keeps it definite. The precision is enough once the basis is too short
    to magnify those errors to a lattice step.
    """
    for precision in precisions(16):
        rows = rounded(precision)
        gram = 4 * len(rows) * identity(rows.shape[1])
        for span in watched_spans(len(rows), ENTRIES_AT_ONCE // rows.shape[1]):
            gram = integers.add(gram, integers.matmul(rows[span].T, rows[span]))
        basis = lll_transform(gram)
        if 2 * integers.bits(basis) <= precision:
            return basis
    raise AssertionError("unreachable")
