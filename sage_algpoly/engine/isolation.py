"""Isolates the complex roots of a squarefree integer polynomial, however close they are.

FLINT's search stalls, and cannot be interrupted, on roots that agree in a thousand bits. So it
runs freely only where Mahler's bound keeps the roots apart. Elsewhere it gets a bounded try, and
Weierstrass's iteration goes on from there.

For distinct points ``z[i]``, let ``w[i]`` be the value of the monic polynomial at ``z[i]``, over
the product of all ``z[i] - z[j]``. The roots are the eigenvalues of ``diag(z)`` minus the matrix
whose row ``i`` is constantly ``w[i]``. By Gershgorin's theorem, if the discs of radius
``degree * abs(w[i])`` around the points are disjoint, each holds exactly one root.
"""

import math
from contextlib import suppress
from typing import Any

from flint import acb, acb_poly, arb, ctx, fmpz_poly

SAFE_BITS = 600  # a bound on degree times height, for which no two roots are too close for FLINT


def isolated_roots(polynomial: fmpz_poly, precision: int) -> list[acb]:
    """Disjoint balls around the roots, each accurate to ``precision`` bits. The real ones come
    first, ascending, and have imaginary part exactly 0. The constant term must not be 0."""
    degree, height = polynomial.degree(), polynomial.height_bits()
    if degree * height <= SAFE_BITS or degree == 1:
        with ctx.workprec(precision):
            with_multiplicities: list[Any] = polynomial.complex_roots()
        return [root for root, _ in with_multiplicities]
    working = precision + 2 * (height + degree) + 64  # each product of boxes may lose half a bit
    with ctx.workprec(working):
        points = _first_points(polynomial)
    while True:
        with ctx.workprec(working):
            monic = acb_poly(polynomial) * (1 / acb(polynomial[degree]))
            # Only the points of a cluster need many steps, so the others are left alone.
            moving = list(range(degree))
            for _ in range(working):
                steps = {i: _correction(monic, points, i) for i in moving}
                moving = [i for i, w in steps.items() if not _is_settled(points, i, w, precision)]
                if not moving:
                    break
                for i in moving:
                    points[i] = (points[i] - steps[i]).mid()
            corrections = [_correction(monic, points, i) for i in range(degree)]
            if (roots := _certified(points, corrections, precision)) is not None:
                return roots
            # Points that have met, or that lie symmetrically, would stay so.
            nudge = acb(arb(2) ** (-working // 2))
            points = [(z * (1 + nudge * acb(0, k + 1).exp())).mid() for k, z in enumerate(points)]
        working *= 2


def _first_points(polynomial: fmpz_poly) -> list[acb]:
    """FLINT's approximations if it finds them soon, else points on a circle around all roots.

    A slight change of the constant term pulls the roots of a cluster apart.
    """
    balls = acb_poly(polynomial) + acb(1, 1) * polynomial[0] * arb(2) ** -40
    with suppress(ValueError), ctx.workprec(64):
        return [root.mid() for root in balls.roots(maxprec=512 + 4 * polynomial.degree())]
    return [(balls.root_bound() * acb(0, k + 1).exp()).mid() for k in range(polynomial.degree())]


def _correction(monic: acb_poly, points: list[acb], i: int) -> acb:
    z = points[i]
    return monic(z) / math.prod((z - y for y in points[:i] + points[i + 1 :]), start=acb(1))


def _is_settled(points: list[acb], i: int, step: acb, precision: int) -> bool:
    """Whether the working precision is used up, or the point is accurate and in no cluster.

    The points of a cluster converge only while all of them move.
    """
    if step.contains(0) or not step.is_finite():
        return True
    z = points[i]
    if not step.abs_upper() * (8 * len(points) << precision) < abs(z):
        return False
    near = abs(z) / (1 << precision // 2)
    return all(near < abs(z - y) for y in points[:i] + points[i + 1 :])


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
    if any(a.overlaps(b) for i, a in enumerate(balls) for b in balls[:i]):
        return None
    real = sorted((ball.real for ball in balls if ball.imag.contains(0)), key=arb.mid)
    return [*map(acb, real), *(ball for ball in balls if not ball.imag.contains(0))]
