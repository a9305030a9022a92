"""The lattice points of a polytope above given lattice points of one dimension less.

Above a point ``y`` they are an interval of heights ``z``. Its upper end is the floor of the least
of some affine forms in ``y``, the roof. Its lower end comes from the roof of the mirror image.

Roofs are evaluated in machine words, rounded outward. The last level of project-and-lift also
rounds inward, and exact signs decide the few points between the two. A small rational inequality
leaves none there, however many points lie on it, because its values are integers.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..kernels import envelopes
from ..linear.matrix import Matrix
from ..numbers import integers
from ..runtime.workers import Workers, watched_spans

Words = NDArray[np.int64]
Result = TypeVar("Result")

FORM_BITS = 59  # on the box, every rounded form stays below about this size
PARALLEL_WORK = 1 << 20  # products of a point and a form that are worth a second thread


class Runs(NamedTuple):
    """Lattice points, as runs of positive length along the last axis."""

    starts: Words
    lengths: Words

    def points(self) -> Words:
        points = np.repeat(self.starts, self.lengths, axis=0)
        points[:, -1] += np.arange(len(points))
        points[:, -1] -= np.repeat(np.cumsum(self.lengths) - self.lengths, self.lengths)
        return points

    def points_at(self, positions: NDArray[np.intp]) -> Words:
        """The rows of ``points()`` with these indices."""
        before = np.cumsum(self.lengths) - self.lengths
        owners = np.repeat(np.arange(len(before)), self.lengths)[positions]
        points = self.starts.take(owners, axis=0)
        points[:, -1] += positions - before[owners]
        return points

    def batches(self, size: int) -> Iterator[Runs]:
        """The same points, at most ``size`` at a time."""
        ends = np.cumsum(self.lengths)
        total = int(self.lengths.sum())
        for start in range(0, total, size):
            stop = min(start + size, total)
            first, last = np.searchsorted(ends, [start, stop - 1], side="right")
            starts, lengths = (part[first : last + 1].copy() for part in self)
            skipped = start - (ends[first] - lengths[0])
            starts[0, -1] += skipped
            lengths[0] -= skipped
            lengths[-1] -= ends[last] - stop
            yield Runs(starts, lengths)


class Intervals(NamedTuple):
    """For each point of ``base``, the heights from ``lows`` to ``highs``, which may be none."""

    base: Runs
    lows: Words
    highs: Words

    def n_points(self) -> int:
        return int(np.maximum(self.highs - self.lows + 1, 0).sum())

    def runs(self) -> Runs:
        filled = np.flatnonzero(self.lows <= self.highs)
        lows = self.lows[filled]
        starts = np.column_stack([self.base.points_at(filled), lows])
        return Runs(starts, self.highs[filled] - lows + 1)


def _spare_bits(widths: list[int]) -> int:
    """What is left of a word after the heights and the rounding errors over this box."""
    return FORM_BITS - (sum(widths[:-1]) + 2).bit_length() - (sum(widths) + 2).bit_length()


def fits_words(widths: list[int]) -> bool:
    """Whether the box is small enough for this module."""
    return _spare_bits(widths) >= 14


def rounded(inequalities: Matrix, widths: list[int]) -> tuple[Words, Words]:
    """Rows of words, and how far at most each is from a positive multiple of its inequality.

    That bound holds on the box. It is 0 for small rational rows.
    """
    weights = integers.array([[1], *([width + 1] for width in widths)])
    rows = np.zeros(inequalities.numerators.shape[:2], dtype=np.int64)
    inexact = np.asarray((inequalities.numerators[..., 1:] != 0).any(axis=(1, 2)))
    for kind in np.flatnonzero(inexact), np.flatnonzero(~inexact):
        for span in watched_spans(len(kind), 1 << 12):
            # A coefficient is off by less than 1 from the approximation, and by 1 from the shift.
            values, _ = inequalities.field.approximate(inequalities.numerators[kind[span]], 62)
            sizes = integers.matmul(np.abs(values), weights)[:, 0].tolist()
            shifts = np.array([max(size.bit_length() - FORM_BITS, 0) for size in sizes])
            rows[kind[span]] = values >> shifts.astype(values.dtype)[:, None]
            inexact[kind[span]] |= shifts > 0
    return rows, inexact * (2 * int(weights.sum()))


class Roof:
    """Bounds on the highest ``z`` with ``b + a.y - c*z >= 0`` for some rows, where ``c >= 0``.

    A row is divided by ``c`` and scaled by ``2**precision``. If it is so steep that this would
    overflow, it is divided by a larger ``d``, as if ``c`` were ``d``. On the box that lowers its
    value by between 0 and ``(d - c) * height``.

    Rounding a coefficient to an integer moves a value by at most half the width of that axis. The
    doubles add a few times ``2**-53`` of the sum of the absolute terms. ``noise`` exceeds both.
    The rows take integer values, so a value above -1 already proves an inequality.
    """

    def __init__(self, rows: Words, errors: Words, widths: list[int]) -> None:
        *base, self.height = widths
        self.precision = (sum(base) + 2).bit_length() + _spare_bits(widths) // 2
        sizes = (np.abs(rows) @ (np.array([0, *widths]) + 1) + errors + 1).astype(float)
        steps = -rows[:, -1].astype(float)
        divisors = np.maximum(steps, np.ldexp(sizes, self.precision - FORM_BITS))
        scales = 2.0**self.precision / divisors
        forms = np.rint(rows[:, :-1] * scales[:, None]).astype(np.int64)
        noise = sum(base) + 4 + (sizes + divisors * self.height) * scales * 2.0**-48
        raised = ((errors + (divisors - steps) * self.height) * scales + noise).astype(np.int64)
        lowered = ((errors - 1) * scales + noise).astype(np.int64)
        #: the rows for which the outer bound may be too high
        self.loose = raised > -lowered
        self._margin = int((raised + lowered).max(initial=0))
        # Any offset between the two makes another row exact; the middle is far from all doubt.
        self._outer = self._table(forms, np.maximum(raised, (raised - lowered) >> 1))
        self._inner = self._table(forms[self.loose], -lowered[self.loose])

    def _table(self, forms: Words, offsets: Words) -> Words:
        """The shifted forms and the top of the box, laid out for the kernel."""
        table = np.vstack([forms, np.zeros(forms.shape[1], dtype=np.int64)])
        table[:, 0] += np.append(offsets, ((self.height + 1) << self.precision) - 1)
        return np.ascontiguousarray(table[np.argsort(-table[:, -1], kind="stable")].T)

    def outer_heights(self, base: Runs) -> Words:
        """Above these heights, no point of the box satisfies all rows."""
        return envelopes.minima(self._outer, *base) >> self.precision

    def heights(self, base: Runs) -> tuple[Words, NDArray[np.intp], Words]:
        """The outer heights, the positions where they may be too high, and inner heights there.

        No inner form is more than the margin below its outer one, so few need to be evaluated.
        """
        values = envelopes.minima(self._outer, *base)
        near = np.flatnonzero(values & ((1 << self.precision) - 1) < self._margin)
        values >>= self.precision
        if not len(near):
            return values, near, near
        if 4 * len(near) > len(values):
            inner = envelopes.minima(self._inner, *base)[near]
        else:
            inner = envelopes.minima(self._inner, base.points_at(near), np.ones_like(near))
        inner >>= self.precision
        doubtful = inner < values[near]
        return values, near[doubtful], inner[doubtful]


def _mirrored(rows: Words, height: int) -> Words:
    """The rows after the substitution of ``height - z`` for the last coordinate."""
    rows = rows.copy()
    rows[:, 0] += rows[:, -1] * height
    rows[:, -1] *= -1
    return rows


class Fibers(ABC):
    """Rounded rows as two roofs. The rows marked ``below`` bound the last coordinate from below."""

    def __init__(
        self, rows: Words, errors: Words, below: NDArray[np.bool_], widths: list[int]
    ) -> None:
        self.n_rows, self.height = len(rows), widths[-1]
        self.roofs = (
            Roof(rows[~below], errors[~below], widths),
            Roof(_mirrored(rows[below], self.height), errors[below], widths),
        )

    def _on_both_roofs(
        self, method: Callable[[Roof, Runs], Result], base: Runs, workers: Workers
    ) -> list[Result]:
        threaded = int(base.lengths.sum()) * (self.n_rows + 8) >= PARALLEL_WORK
        return workers.map(lambda roof: method(roof, base), self.roofs, threaded=threaded)

    @abstractmethod
    def above(self, base: Runs, workers: Workers) -> Intervals:
        """The heights above each point of ``base``."""


class OuterFibers(Fibers):
    """Intervals that hold all solutions in the box of some inequalities with rows of words."""

    def __init__(self, rows: Words, widths: list[int]) -> None:
        cutting = rows[:, 0] + np.minimum(rows[:, 1:], 0) @ np.array(widths) < 0
        rows = rows[cutting]
        super().__init__(rows, np.zeros(len(rows), dtype=np.int64), rows[:, -1] > 0, widths)

    def above(self, base: Runs, workers: Workers) -> Intervals:
        highs, depths = self._on_both_roofs(Roof.outer_heights, base, workers)
        return Intervals(base, self.height - depths, highs)


class ExactFibers(Fibers):
    """The intervals of the solutions in the box of any inequalities."""

    def __init__(self, inequalities: Matrix, widths: list[int]) -> None:
        self.rows, self.errors = rounded(inequalities, widths)
        below = inequalities.field.signs(inequalities.numerators[:, -1]) > 0
        super().__init__(self.rows, self.errors, below, widths)
        sides = zip((~below, below), self.roofs, strict=True)
        loose = (np.flatnonzero(side)[roof.loose] for side, roof in sides)
        self._loose = [(inequalities[own], self.rows[own], self.errors[own]) for own in loose]

    def above(self, base: Runs, workers: Workers) -> Intervals:
        bounds = self._on_both_roofs(Roof.heights, base, workers)
        heights = [outer for outer, _, _ in bounds]
        for side, (outer, doubtful, inner) in enumerate(bounds):
            if len(doubtful):
                # Heights beyond the other roof need no decision.
                high = outer[doubtful]
                low = np.clip(self.height - heights[1 - side][doubtful] - 1, inner, high)
                outer[doubtful] = self._bisect(side, base.points_at(doubtful), low, high)
        return Intervals(base, self.height - heights[1], heights[0])

    def _bisect(self, side: int, base: Words, low: Words, high: Words) -> Words:
        """The exact height of a roof above each point, or ``low`` if that is more."""
        probes = high.copy()  # most doubts come from a point on a facet, so try the top first
        while len(undecided := np.flatnonzero(low < high)):
            probe = probes[undecided]
            last = self.height - probe if side else probe
            points = np.column_stack([np.ones_like(last), base[undecided], last])
            holds = satisfying(*self._loose[side], points)
            low[undecided[holds]] = probe[holds]
            high[undecided[~holds]] = probe[~holds] - 1
            probes = (low + high + 1) >> 1
        return low


def satisfying(
    inequalities: Matrix, rows: Words, errors: Words, points: Words
) -> NDArray[np.bool_]:
    """Which homogenized points of the box satisfy the inequalities, given these ``rounded``."""
    values = points @ rows.T
    holds = np.asarray((values >= -errors).all(axis=1))
    point, row = np.nonzero((values < errors) & holds[:, None])
    for span in watched_spans(len(point), 1 << 12):
        numerators, factors = inequalities.numerators[row[span]], points[point[span], :, None]
        if integers.bits(numerators) + integers.bits(factors.sum(axis=1)) > integers.WORD_BITS:
            numerators = numerators.astype(object)
        exact = (numerators * factors).sum(axis=1)
        off = np.flatnonzero((exact != 0).any(axis=1))
        holds[point[span][off[inequalities.field.signs(exact[off]) < 0]]] = False
    return holds
