# Real balls whose midpoint is a sum of two doubles, good to about 100 bits.
#
# A ball holds every number within ``radius`` of ``high + low``, where |low| <= u |high| for the
# unit roundoff u = 2**-53 of IEEE's default mode, rounding to nearest, which all of Sage keeps.
# Each operation returns a ball that holds every exact result:
#
# - The midpoint of a sum is off by at most 4 u**2 (|a.high| + |b.high|), and that of a product
#   by at most 9 u**2 |a.high b.high|: only terms of the size of ``low`` are ever rounded or
#   dropped. ROUNDING is 16 u**2.
# - The factor SLACK covers the handful of roundings in a radius, and reading |high| for the
#   absolute value of a midpoint. UNDERFLOW covers all that is lost below the normal range.
# - An overflow leaves an infinity or a NaN in the radius, which makes ``is_sharp`` false.

from libc.math cimport fabs, fma

cdef extern from *:
    const double ROUNDING "0x1p-102"
    const double SLACK "(1 + 0x1p-40)"
    const double UNDERFLOW "0x1p-1000"


ctypedef struct Ball:
    double high
    double low
    double radius


cdef inline Ball exact_sum(double a, double b) noexcept nogil:
    """Knuth's error-free sum."""
    cdef double high = a + b
    cdef double part = high - a
    return Ball(high, (a - (high - part)) + (b - part), 0)


cdef inline Ball negated(Ball a) noexcept nogil:
    return Ball(-a.high, -a.low, a.radius)


cdef inline Ball plus(Ball a, Ball b) noexcept nogil:
    cdef Ball c = exact_sum(a.high, b.high)
    c = exact_sum(c.high, c.low + (a.low + b.low))
    c.radius = (a.radius + b.radius + ROUNDING * (fabs(a.high) + fabs(b.high))) * SLACK + UNDERFLOW
    return c


cdef inline Ball times(Ball a, Ball b) noexcept nogil:
    cdef double product = a.high * b.high
    cdef Ball c = exact_sum(
        product, fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high))
    c.radius = (fabs(a.high) * b.radius + (fabs(b.high) + b.radius) * a.radius
                + ROUNDING * fabs(product)) * SLACK + UNDERFLOW
    return c


cdef inline bint is_sharp(Ball a) noexcept nogil:
    """Whether the radius is below ``|high| / 16``. Then the whole ball has the sign of ``high``."""
    return 16 * a.radius < fabs(a.high) < 1e300 and fabs(a.low) <= fabs(a.high)


cdef inline Ball reciprocal(Ball a) noexcept nogil:
    """The reciprocal of a sharp ball.

    For any ``y``, with ``e = 1 - a y``, it is ``y + y e + y e**2 / (1 - e)``. With
    ``y = 1 / a.high``, sharpness gives ``|e| < 1/2``, so the last term is below ``2 |y| e**2``.
    """
    cdef Ball y = Ball(1 / a.high, 0, 0)
    cdef Ball e = plus(Ball(1, 0, 0), negated(times(a, y)))
    cdef Ball c = plus(y, times(y, e))
    cdef double size = fabs(e.high) + e.radius
    c.radius = (c.radius + 2 * fabs(y.high) * size * size) * SLACK + UNDERFLOW
    return c
