"""Isolates the complex roots of a squarefree integer polynomial, however close they are.

FLINT's search stalls on roots that agree in a thousand bits. So it runs freely only where Mahler's
bound keeps the roots apart. Elsewhere it gets a bounded try, and Weierstrass's iteration goes on
from there.

For distinct points ``z[i]``, let ``w[i]`` be the value of the monic polynomial at ``z[i]``, over
the product of all ``z[i] - z[j]``. The roots are the eigenvalues of ``diag(z)`` minus the matrix
whose row ``i`` is constantly ``w[i]``. By Gershgorin's theorem, if the discs of radius
``degree * abs(w[i])`` around the points are disjoint, each holds exactly one root. Only this test
proves anything: the points may be found in any way.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import Any

from flint import acb, acb_poly, arb, ctx, fmpz_poly

from ..runtime import costs
from ..runtime.children import stoppable

SAFE_BITS = 600  # a bound on degree times height, for which no two roots are too close for FLINT


def isolated_roots(polynomial: fmpz_poly, precision: int) -> list[acb]:
    """Disjoint balls around the roots, each accurate to ``precision`` bits. The real ones come
    first, ascending, and have imaginary part exactly 0. The constant term must not be 0."""
    degree, height = polynomial.degree(), polynomial.height_bits()
    if degree * height <= SAFE_BITS or degree == 1:
        is_long = costs.is_long_root_search(degree, precision)
        roots = stoppable(lambda: _flints_roots(polynomial, precision), "isolating roots", is_long)
        if not is_long or _are_disjoint(roots):  # they have grown a little on their way
            return roots
    working = precision + 2 * (height + degree) + 64
    is_long = costs.is_long_root_search(degree, 512 + 4 * degree)
    with ctx.workprec(working):
        points = stoppable(lambda: _first_points(polynomial), "isolating roots", is_long)
    while True:
        with ctx.workprec(working):
            if (found := _Iteration(polynomial, points, precision).run()) is not None:
                return found
        working *= 2


def narrowed_root(polynomial: fmpz_poly, root: arb, precision: int) -> arb | None:
    """A ball around the real root in the given one, accurate to ``precision`` bits. None if that
    one is too wide for Newton's method.

    By the mean value theorem, the root is ``m - f(m) / f'(x)`` for some ``x`` in the ball.
    """
    derivative, guard = polynomial.derivative(), 2 * (polynomial.height_bits() + len(polynomial))
    while (accuracy := root.rel_accuracy_bits()) < precision:
        with ctx.workprec(min(2 * accuracy, precision) + guard + 64):
            middle = root.mid()
            root = middle - _value(polynomial, middle) / _value(derivative, root)
        if root.rel_accuracy_bits() < min(accuracy * 5 // 4, precision):
            return None
    return root


def _value(polynomial: fmpz_poly, x: arb) -> arb:
    """By Horner's rule, which can be interrupted."""
    value = arb(0)
    for coefficient in reversed(polynomial.coeffs()):
        value = value * x + coefficient
    return value


def _flints_roots(polynomial: fmpz_poly, precision: int) -> list[acb]:
    with ctx.workprec(precision):
        with_multiplicities: list[Any] = polynomial.complex_roots()
    return [root for root, _ in with_multiplicities]


def _first_points(polynomial: fmpz_poly) -> list[acb]:
    """FLINT's approximations if it finds them soon, else points of about the right sizes.

    A slight change of the constant term pulls the roots of a cluster apart.
    """
    balls = acb_poly(polynomial) + acb(1, 1) * polynomial[0] * arb(2) ** -40
    with suppress(ValueError), ctx.workprec(64):
        return [root.mid() for root in balls.roots(maxprec=512 + 4 * polynomial.degree())]
    return [z.mid() for z in _on_circles([acb(c) for c in polynomial.coeffs()])]


def _on_circles(coefficients: list[acb]) -> Iterator[acb]:
    """Points that are about as large as the roots, by the edges of Newton's polygon."""
    corners: list[tuple[int, float]] = []
    with ctx.workprec(64):
        logarithms = [(k, c.abs_upper().log()) for k, c in enumerate(coefficients) if c != 0]
    for k, y in ((k, float(logarithm)) for k, logarithm in logarithms):
        while len(corners) > 1:
            (i, u), (j, v) = corners[-2:]
            if (v - u) * (k - i) > (y - u) * (j - i):
                break
            corners.pop()
        corners.append((k, y))
    yield from [acb(0)] * corners[0][0]
    for (i, u), (j, v) in pairwise(corners):
        for k in range(j - i):
            with ctx.workprec(64):
                point = acb((u - v) / (j - i), 2 * math.pi * k / (j - i) + j).exp()
            yield point


class _Iteration:
    """Improves the points in place, as far as FLINT's working precision allows."""

    def __init__(self, polynomial: fmpz_poly, points: list[acb], precision: int) -> None:
        self.polynomial, self.points, self.precision = polynomial, points, precision
        self.balls = acb_poly(polynomial)
        self.degree = len(points)

    def run(self) -> list[acb] | None:
        """The balls around the roots, if they can be proven."""
        points = self.points
        steps = dict(enumerate(map(self._correction, range(self.degree))))
        # Only the points of a cluster need many steps, so the others are left alone.
        moving = list(steps)
        for count in range(ctx.prec):
            moving = [i for i in moving if not self._is_settled(i, steps[i])]
            if not moving:
                break
            for i in moving:
                points[i] = (points[i] - steps[i]).mid()
            if count >= 4 and count.bit_count() == 1:
                for cluster in self._clusters(moving, steps):
                    self._contract(cluster)
            steps.update({i: self._correction(i) for i in moving})
        corrections = list(map(self._correction, range(self.degree)))
        if (roots := _certified(points, corrections, self.precision)) is not None:
            return roots
        # Points that have met, or that lie symmetrically, would stay so.
        nudge = acb(arb(2) ** (-ctx.prec // 2))
        for i in [i for i, w in enumerate(corrections) if not self._is_alone(i, w)]:
            points[i] = (points[i] * (1 + nudge * acb(0, i + 1).exp())).mid()
        return None

    def _others(self, i: int) -> list[acb]:
        return self.points[:i] + self.points[i + 1 :]

    def _correction(self, i: int) -> acb:
        z = self.points[i]
        value = self.balls(z)
        # Nothing cancels in the product, but each factor may cost its box half a bit.
        with ctx.workprec(self.precision + self.degree + 64):
            leading = acb(self.polynomial[self.degree])
            return value / math.prod((z - y for y in self._others(i)), start=leading)

    def _is_settled(self, i: int, step: acb) -> bool:
        """The points of a cluster converge only while all of them move. So they go on until the
        working precision is used up."""
        return step.contains(0) or not step.is_finite() or self._is_alone(i, step)

    def _is_alone(self, i: int, step: acb) -> bool:
        """Whether the point is accurate, and in no cluster."""
        z = self.points[i]
        with ctx.workprec(64):
            if not step.abs_upper() * (8 * self.degree << self.precision) < abs(z):
                return False
            near = abs(z) / (1 << self.precision // 2)
            return all(near < abs(z - y) for y in self._others(i))

    def _clusters(self, moving: list[int], steps: dict[int, acb]) -> list[list[int]]:
        """Groups of points that are only a few steps apart, and close together for their size."""
        points, clusters, left = self.points, [], set(moving)
        with ctx.workprec(64):
            while left:
                cluster = [min(left)]
                left.remove(cluster[0])
                for i in cluster:
                    reach = (4 * self.degree * abs(steps[i])).min(abs(points[i]) / 2**8)
                    near = sorted(j for j in left if abs(points[i] - points[j]) < reach)
                    cluster += near
                    left.difference_update(near)
                clusters.append(cluster)
        return [cluster for cluster in clusters if len(cluster) > 1]

    def _contract(self, cluster: list[int]) -> None:
        """Move points that would gain a bit in each step straight to their cluster of roots.

        For ``m`` roots, the derivative of order ``m - 1`` has a simple root among them. Around
        that, the first terms of Taylor's series have about the same roots.
        """
        size, points = len(cluster), self.points
        scaled = [self.polynomial]  # the derivatives, over the factorials
        for k in range(1, size + 1):
            scaled.append(scaled[-1].derivative() // k)
        terms = list(map(acb_poly, scaled))
        centre = mean = (sum((points[i] for i in cluster), acb(0)) / size).mid()
        for _ in range(ctx.prec.bit_length()):
            step = terms[-2](centre) / (size * terms[-1](centre))
            if step.contains(0) or not step.is_finite():
                break
            centre = (centre - step).mid()
        taylor = [term(centre) for term in terms]
        if taylor[-1].contains(0):
            return
        offsets, spread = list(_on_circles(taylor)), abs(points[cluster[0]] - mean)
        if abs(centre - mean) < 4 * spread and 16 * abs(offsets[-1]) < spread:
            for i, offset in zip(cluster, offsets, strict=True):
                points[i] = (centre + offset).mid()


def _certified(points: list[acb], steps: list[acb], precision: int) -> list[acb] | None:
    """The balls, if these corrections prove them."""
    balls = []
    for z, w in zip(points, steps, strict=True):
        radius = (w.abs_upper() * len(points)).upper()
        if not radius * (1 << precision) < abs(z):
            return None
        # A box that meets the real axis is made symmetric to it. If it then holds only one root,
        # that is its own conjugate.
        error = arb(0, radius)
        imaginary = z.imag + error
        if imaginary.contains(0):
            imaginary = arb(0, imaginary.abs_upper())
        balls.append(acb(z.real + error, imaginary))
    if not _are_disjoint(balls):
        return None
    real = sorted((ball.real for ball in balls if ball.imag.contains(0)), key=arb.mid)
    return [*map(acb, real), *(ball for ball in balls if not ball.imag.contains(0))]


def _are_disjoint(balls: list[acb]) -> bool:
    return not any(a.overlaps(b) for i, a in enumerate(balls) for b in balls[:i])
