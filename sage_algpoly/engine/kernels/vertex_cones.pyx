"""Adds up the exponential sums of simplicial cones, modulo a prime above ``2**61``.

The lattice points of the cone ``A @ x >= b`` are the ``y >= b`` in the lattice of the ``A @ x``.
The mean of the ``D == abs(det(A))`` characters of the quotient picks these out. So with
``c.x == mu.y``, and with ``z[j]`` for the value of a character at the unit vector ``j``,

    sum(exp(s * c.x)) == mean(prod(u[j]**b[j] / (1 - u[j]))),  where u[j] == z[j] * exp(s * mu[j]).

The product has a pole at ``s == 0`` for each ``z[j] == 1``. Without these poles it is the
exponential of a sum of series, whose derivatives ``h`` are tabulated for each root of unity.
As ``h == u / (1 - u)`` solves ``h' == h + h**2``, its coefficients follow from one another.
All residues inside are in Montgomery form.
"""

from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy, memset

from .exponentials cimport exponential
from .residue_walk cimport Walk, advance, begin
from .storage cimport resize
from .words cimport Modulus, mod_add, mod_dot, mod_inverse, mod_mul, mod_sub, modulus, to_montgomery

import numpy as np


cdef inline uint64_t combination(
    const int64_t *values, Py_ssize_t stride, const uint64_t *factors, Py_ssize_t count,
    const Modulus *m,
) noexcept nogil:
    """Like ``mod_dot``, for values of either sign below ``2**62``."""
    cdef uint64_t total = 0
    cdef Py_ssize_t k
    for k in range(count):
        total = mod_add(total, mod_mul(values[k * stride] + 2 * m.prime, factors[k], m), m)
    return total


cdef bint invert_all(
    const uint64_t *values, uint64_t *inverses, Py_ssize_t count, const Modulus *m
) noexcept nogil:
    """With one inversion. Return false if a value is zero."""
    cdef uint64_t product = m.one
    cdef Py_ssize_t k
    for k in range(count):
        inverses[k], product = product, mod_mul(product, values[k], m)
    if not product:
        return False
    product = mod_inverse(product, m)
    for k in reversed(range(count)):
        inverses[k], product = mod_mul(inverses[k], product, m), mod_mul(product, values[k], m)
    return True


cdef class Roots:
    """For each order ``D`` that is prepared, a row for each ``z == root**k``, ``k < D``.

    It holds ``z``, ``1 / (1 - z)`` and the coefficients of ``h``. For ``z == 1`` it holds ``1 / D``
    in second place, and those of ``h + 1 / s``.
    """

    cdef Modulus m
    cdef Py_ssize_t terms, largest
    cdef uint64_t **tables
    cdef uint64_t[::1] reciprocals

    def __init__(self, uint64_t prime, Py_ssize_t terms, Py_ssize_t largest):
        """For series of this many terms, and for orders up to the largest, which is below 2**16."""
        cdef Py_ssize_t k
        self.m, self.terms = modulus(prime), terms
        self.tables = <uint64_t **> calloc(largest + 1, sizeof(uint64_t *))
        if self.tables == NULL:
            raise MemoryError
        self.largest = largest
        self.reciprocals = np.zeros(terms + 3, dtype=np.uint64)
        for k in range(1, terms + 3):
            self.reciprocals[k] = mod_inverse(to_montgomery(k, &self.m), &self.m)

    def __dealloc__(self):
        for order in range(self.largest):
            free(self.tables[order + 1])
        free(self.tables)

    def prepare(self, Py_ssize_t order, uint64_t root):
        """Tabulate the powers of a root of unity of this order."""
        cdef const Modulus *m = &self.m
        cdef Py_ssize_t i, k, width = self.terms + 2
        cdef uint64_t[:, ::1] room = np.zeros((3, max(order, self.terms)), dtype=np.uint64)
        cdef uint64_t *row
        cdef uint64_t total, power = m.one
        resize(&self.tables[order], order * width * sizeof(uint64_t))
        root = to_montgomery(root, m)
        for k in range(order):
            self.tables[order][k * width] = power
            room[0, k] = mod_sub(m.one, power, m) if k else to_montgomery(order, m)
            power = mod_mul(power, root, m)
        invert_all(&room[0, 0], &room[1, 0], order, m)
        for k in range(order):
            row = self.tables[order] + k * width
            row[1] = room[1, k]
            row[2] = mod_mul(row[0], row[1], m) if k else mod_sub(0, self.reciprocals[2], m)
            for i in range(1, self.terms):
                room[2, self.terms - i] = row[1 + i]
                total = mod_add(row[1 + i], mod_dot(row + 2, &room[2, self.terms - i], i, m), m)
                row[2 + i] = mod_mul(total, self.reciprocals[i if k else i + 2], m)


cdef class Sum:
    """A sum of polynomials in ``k``, one for each residue ``r`` of ``n == r + period * k``."""

    cdef Roots roots
    cdef Modulus m
    cdef Py_ssize_t dim, top, terms, period
    cdef Walk walk  # the exponents of each z[j], and then for each residue that of prod(z**b)
    cdef int64_t[:, ::1] room
    cdef uint64_t[:, ::1] powers, series, polynomials
    cdef uint64_t[::1] gathered, logarithm, product

    def __init__(self, Roots roots, Py_ssize_t dim, Py_ssize_t period):
        self.roots, self.m, self.dim, self.period = roots, roots.m, dim, period
        self.terms, self.top = roots.terms, roots.terms - dim - 1
        self.room = np.zeros((17, dim + period), dtype=np.int64)  # orders are below 2**16
        self.walk.width = dim + period
        self.walk.point, self.walk.moves = &self.room[0, 0], &self.room[1, 0]
        self.powers = np.zeros((self.terms, dim + 1), dtype=np.uint64)
        self.series, self.polynomials = np.zeros((2, period, self.terms), dtype=np.uint64)
        self.gathered, self.logarithm, self.product = np.zeros((3, self.terms), dtype=np.uint64)

    cdef void add_characters(self, const uint64_t *mu, const uint64_t *over_mu) noexcept nogil:
        """Set each residue's series to the sum over the walk, times ``s**dim``."""
        cdef const Modulus *m = &self.m
        cdef const uint64_t *table = self.roots.tables[self.walk.modulus]
        cdef const int64_t *point = self.walk.point
        cdef Py_ssize_t character, i, j, r, poles, dim = self.dim, width = self.terms + 2
        cdef uint64_t *gathered = &self.gathered[0]
        cdef uint64_t *logarithm = &self.logarithm[0]
        cdef uint64_t *last = &self.product[self.terms - 1]  # coefficient i is last[-i]
        cdef uint64_t *series
        cdef uint64_t factor, other
        for i in range(self.terms - 1):
            for j in range(dim):
                self.powers[i, j] = mod_mul(self.powers[i - 1, j], mu[j], m) if i else mu[j]
        memset(&self.series[0, 0], 0, self.period * self.terms * sizeof(uint64_t))
        for character in range(self.walk.modulus):
            if character:
                advance(&self.walk)
            poles, factor, other = 0, table[1], m.one
            for j in range(dim):  # two products take turns, so that neither waits for the other
                poles += point[j] == 0
                factor, other = other, mod_mul(
                    factor, table[point[j] * width + 1] if point[j] else over_mu[j], m
                )
            factor = mod_mul(factor, other, m)
            last[0] = mod_sub(0, factor, m) if poles & 1 else factor
            for i in range(1, poles + self.top + 1):
                for j in range(dim):
                    gathered[j] = table[point[j] * width + 1 + i]
                logarithm[i - 1] = mod_dot(gathered, &self.powers[i - 1, 0], dim, m)
                last[-i] = mod_mul(
                    mod_dot(logarithm, last - i + 1, i, m), self.roots.reciprocals[i], m
                )
            for r in range(self.period):
                factor, series = table[point[dim + r] * width], &self.series[r, dim - poles]
                for i in range(poles + self.top + 1):
                    series[i] = mod_add(series[i], mod_mul(factor, last[-i], m), m)

    cdef void add_residue(
        self, Py_ssize_t r, uint64_t shift, const uint64_t *slopes, const uint64_t *factors
    ) noexcept nogil:
        """Add the coefficients of ``s**e`` in ``series * exp(s * (shift + k * slope))``, each times
        ``factors[e]``. ``slopes`` is the exponential of the slope, and has the sign of the cone."""
        cdef const Modulus *m = &self.m
        cdef uint64_t *shifts = &self.logarithm[0]
        cdef uint64_t *product = &self.product[0]
        cdef Py_ssize_t i, skipped, terms = self.terms
        cdef uint64_t total
        if shift:
            exponential(shift, &self.roots.reciprocals[0], shifts, terms, m)
            for i in range(terms):
                product[i] = mod_dot(&self.series[r, 0], shifts + terms - 1 - i, i + 1, m)
        else:
            product = &self.series[r, 0]
        for i in range(terms):
            skipped = max(i - self.dim, 0)
            total = mod_dot(
                factors + skipped, product + self.dim + skipped - i, self.top + 1 - skipped, m
            )
            total = mod_mul(total, slopes[terms - 1 - i], m)
            self.polynomials[r, i] = mod_add(self.polynomials[r, i], total, m)


def polynomials(
    Roots roots,
    inverses,
    const int64_t[:, :, ::1] coordinates,
    const int64_t[::1] signs,
    const uint64_t[:, ::1] bounds,
    const int64_t[:, ::1] phases,
    const uint64_t[:, ::1] forms,
    const uint64_t[:, ::1] factors,
):
    """The signed sum of ``factors[i, e] * c(x)**e / e!`` over the points of the cones, for each
    residue of ``n``, as a polynomial in ``k``. Return ``None`` if some ``mu[j]`` vanishes.

    The form ``c`` is ``forms[i] @ (*probes, n)``. A normal has ``b == bounds[normal, n]`` for ``n``
    up to the period, and ``phases`` is the same table modulo a multiple of all determinants,
    which is below ``2**42``.
    """
    cdef const int32_t[:, ::1] simplices = inverses.simplices
    cdef const int64_t[::1] determinants = inverses.determinants, orders = inverses.orders
    cdef const int64_t[:, ::1] ranges = inverses.ranges, steps = inverses.steps
    cdef Py_ssize_t count = simplices.shape[0], dim = simplices.shape[1]
    cdef Py_ssize_t n_probes = coordinates.shape[1], period = bounds.shape[1] - 1
    cdef Py_ssize_t lane, s, i, j, r
    cdef Sum total = Sum(roots, dim, period)
    cdef Walk *walk = &total.walk
    cdef const Modulus *m = &total.m
    cdef uint64_t[:, ::1] mu, over_mu
    mu, over_mu = np.zeros((2, count, dim), dtype=np.uint64)
    cdef uint64_t[::1] form = np.zeros(n_probes, dtype=np.uint64)
    cdef uint64_t[::1] shifts = np.zeros(period + 1, dtype=np.uint64)
    cdef uint64_t[::1] slopes = np.zeros(total.terms, dtype=np.uint64)
    cdef uint64_t shift, drift
    cdef const int64_t *step
    cdef int64_t phase
    cdef bint generic = True
    with nogil:
        for lane in range(forms.shape[0]):
            drift = to_montgomery(forms[lane, n_probes], m)
            for i in range(n_probes):
                form[i] = to_montgomery(to_montgomery(forms[lane, i], m), m)
            for s in range(count):
                for j in range(dim):
                    shift = combination(&coordinates[s, 0, j], dim, &form[0], n_probes, m)
                    mu[s, j] = mod_mul(shift, roots.tables[determinants[s]][1], m)
            generic = invert_all(&mu[0, 0], &over_mu[0, 0], count * dim, m)
            if not generic:
                break
            for s in range(count):
                walk.modulus, walk.n_steps = determinants[s], ranges[s, 1] - ranges[s, 0]
                walk.orders = &orders[ranges[s, 0]]
                memset(walk.point, 0, walk.width * sizeof(int64_t))
                for i in range(walk.n_steps):
                    step = &steps[ranges[s, 0] + i, 0]
                    memcpy(walk.moves + i * walk.width, step, dim * sizeof(int64_t))
                    for r in range(period):
                        phase = 0  # a product is below 2**58
                        for j in range(dim):
                            phase += step[j] * phases[simplices[s, j], r]
                            if phase >> 62:
                                phase %= walk.modulus
                        walk.moves[i * walk.width + dim + r] = phase % walk.modulus
                begin(walk, 0)
                total.add_characters(&mu[s, 0], &over_mu[s, 0])
                for r in range(period + 1):
                    for j in range(dim):
                        total.gathered[j] = bounds[simplices[s, j], r]
                    shift = mod_dot(&total.gathered[0], &mu[s, 0], dim, m)
                    shifts[r] = to_montgomery(mod_add(shift, mod_mul(drift, r, m), m), m)
                shift = mod_sub(shifts[period], shifts[0], m)
                exponential(shift, &roots.reciprocals[0], &slopes[0], total.terms, m)
                for i in range(total.terms if signs[s] < 0 else 0):
                    slopes[i] = mod_sub(0, slopes[i], m)
                for r in range(period):
                    total.add_residue(r, shifts[r], &slopes[0], &factors[lane, 0])
    return np.asarray(total.polynomials) if generic else None


def add_values(const uint64_t[:, ::1] polynomials, uint64_t[::1] values, uint64_t prime):
    """Add the quasi-polynomial that ``polynomials`` has returned, at ``n == 0, 1, ...``."""
    cdef Modulus m = modulus(prime)
    cdef Py_ssize_t n, i, period = polynomials.shape[0]
    cdef uint64_t value, k
    for n in range(values.shape[0]):
        value, k = 0, to_montgomery(n // period, &m)
        for i in reversed(range(polynomials.shape[1])):
            value = mod_add(mod_mul(value, k, &m), polynomials[n % period, i], &m)
        values[n] = mod_add(values[n], value, &m)


def leading_terms(
    const int64_t[:, :, ::1] coordinates,
    const int64_t[::1] determinants,
    const uint64_t[::1] form,
    uint64_t prime,
):
    """The sum of ``x[0]**dim / (determinant * prod(-x[1:]))`` for ``x == form @ coordinates[s]``,
    as a numerator and a denominator modulo the prime."""
    cdef Modulus m = modulus(prime)
    cdef Py_ssize_t s, j, n_probes = coordinates.shape[1], size = coordinates.shape[2]
    cdef uint64_t first, above, below, numerator = 0, denominator = m.one
    with nogil:  # each x lacks the same factor, which cancels
        for s in range(coordinates.shape[0]):
            first = combination(&coordinates[s, 0, 0], size, &form[0], n_probes, &m)
            first, above, below = mod_sub(0, first, &m), m.one, to_montgomery(determinants[s], &m)
            for j in range(1, size):
                above = mod_mul(above, first, &m)
                below = mod_mul(
                    below, combination(&coordinates[s, 0, j], size, &form[0], n_probes, &m), &m
                )
            numerator = mod_add(mod_mul(numerator, below, &m), mod_mul(above, denominator, &m), &m)
            denominator = mod_mul(denominator, below, &m)
    return numerator, denominator
