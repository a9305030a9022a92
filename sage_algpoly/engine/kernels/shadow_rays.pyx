"""Rays as shadows: doubles that prove signs, and residues that point out zeros.

No operation here depends on the degree of the field.

**Rows.** For some ``s > 0``, each ``s * a[j]`` lies in a ball with ``|high| <= 1`` and a radius
of at most ``2**-100 |high| + 2**-600``.

**Rays.** For some ``t > 0``, the doubles ``x`` of a ray ``r`` satisfy
``|x[j] - t r[j]| <= error * x[j]``, with ``error <= 1/8``, and each ``x[j]`` is zero or lies in
``[2**-400, 1]``. A ray for which that cannot be kept up is *lost*: its error is infinite. No
coordinate is negative, so combining two rays cancels nothing, and one relative error serves.

**Signs** are found by a ladder:

1. The value in doubles, if it is beyond its error bound.
2. If the residue of the value is zero, the sign is taken to be zero. Unless the caller knows
   that the prime divides no minor, this is only a *claim*, which the caller must prove later.
3. The ray is computed afresh from the rows that vanish on it, in balls of 100 bits.
4. It is computed in long numbers (``fixed_point``), at rising lengths. Such a ray tends to meet
   more small values, so it keeps these numbers, and two such rays hand them down to their child.
5. The caller computes it exactly.

A false claim may lead to any nonsense, but to no fault of memory and no endless loop.
"""

from libc.math cimport INFINITY, fabs, frexp, ldexp
from libc.stdint cimport int32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from .annihilator cimport Annihilator
from .balls cimport Ball, is_sharp, negated, plus, reciprocal, times
from .fixed_point cimport FixedRows, Vector
from .rays cimport UNSETTLED, Rays
from .storage cimport List, append, as_array, extend, release, resize
from .words cimport Modulus, mod_cross, mod_dot

from .rays import UnluckyPrime

cdef extern from *:
    const double UNIT "0x1p-53"  # the unit roundoff
    const double MARGIN "(1 + 0x1p-20)"  # covers the roundings in the bounds themselves
    const double SMALLEST "0x1p-400"  # coordinate
    const double FLOOR "0x1p-500"  # of an error bound: covers underflow, and the rows' 2**-600


ctypedef struct Estimate:
    double value
    double bound


cdef class ShadowRays(Rays):
    cdef const double[:, ::1] high, low
    cdef const uint64_t[:, ::1] row_residues
    cdef bint zeros_are_proven
    cdef double max_error
    cdef FixedRows fixed
    cdef list lengths
    cdef object exact

    cdef double* doubles  # for each ray, its coordinates and then its error
    cdef uint64_t* residues
    cdef int32_t* basis_numbers  # for each ray, its entry in ``bases``, or -1
    cdef Vector** long_vectors  # for each ray, or NULL
    cdef Py_ssize_t capacity
    cdef List bases, claim_list

    cdef Annihilator span
    cdef int32_t* basis  # scratch: independent rows that vanish on the ray being settled

    def __cinit__(self, high, low, row_residues, uint64_t prime, bint zeros_are_proven,
                  double max_error, FixedRows fixed, lengths, exact):
        """``max_error`` is at most 1/8; with 0, no float decides anything. ``fixed`` has the rows
        in any coordinates, to be used at these ``lengths``. ``exact(basis, positive, row)`` returns
        the sign of the row on the ray with this basis, on which the row ``positive`` is so."""
        self.high, self.low, self.row_residues = high, low, row_residues
        self.n_rows, self.dim = high.shape
        self.zeros_are_proven, self.exact, self.max_error = zeros_are_proven, exact, max_error
        self.fixed, self.lengths = fixed, list(lengths)
        self.span = Annihilator(self.dim, self.dim, prime)
        resize(&self.basis, self.dim * sizeof(int32_t))
        self.reserve(self.dim)
        for ray in range(self.dim):
            for j in range(self.dim):
                self.shadow(ray)[j] = j == ray
                self.residues[ray * self.dim + j] = j == ray
            self.set_error(ray, UNIT)
            self.basis_numbers[ray] = -1

    def __dealloc__(self):
        for ray in range(self.capacity):
            free(self.long_vectors[ray])
        free(self.long_vectors)
        free(self.doubles)
        free(self.residues)
        free(self.basis_numbers)
        free(self.basis)
        release(&self.bases)
        release(&self.claim_list)

    def claims(self):
        """Return ``bases`` and ``claims``. The claim ``(b, row)`` says that the row depends on the
        ``dim - 1`` rows ``bases[b]``."""
        return (as_array(&self.bases).reshape(-1, self.dim - 1),
                as_array(&self.claim_list).reshape(-1, 2))

    cdef int reserve(self, Py_ssize_t slots) except -1 nogil:
        if slots <= self.capacity:
            return 0
        resize(&self.long_vectors, slots * sizeof(Vector*))
        memset(self.long_vectors + self.capacity, 0, (slots - self.capacity) * sizeof(Vector*))
        self.capacity = slots
        resize(&self.doubles, slots * (self.dim + 1) * sizeof(double))
        resize(&self.residues, slots * self.dim * sizeof(uint64_t))
        return resize(&self.basis_numbers, slots * sizeof(int32_t))

    cdef void move(self, Py_ssize_t target, Py_ssize_t source) noexcept nogil:
        memcpy(self.shadow(target), self.shadow(source), (self.dim + 1) * sizeof(double))
        memcpy(self.residues + target * self.dim, self.residues + source * self.dim,
               self.dim * sizeof(uint64_t))
        self.basis_numbers[target] = self.basis_numbers[source]
        self.keep(target, self.long_vectors[source])
        self.long_vectors[source] = NULL

    cdef inline void keep(self, Py_ssize_t ray, Vector* vector) noexcept nogil:
        free(self.long_vectors[ray])
        self.long_vectors[ray] = vector

    cdef inline double* shadow(self, Py_ssize_t ray) noexcept nogil:
        return self.doubles + ray * (self.dim + 1)

    cdef inline uint64_t residue(self, Py_ssize_t ray, Py_ssize_t row) noexcept nogil:
        return mod_dot(self.residues + ray * self.dim, &self.row_residues[row, 0], self.dim,
                       &self.span.m)

    cdef inline Estimate estimate(self, Py_ssize_t ray, Py_ssize_t row) noexcept nogil:
        """The value of the row on the ray, times ``s t``.

        With ``size`` the sum of the terms' absolute values, the ray contributes an error of
        ``error * size``, the row one of less than ``2 UNIT size``, and the rounded sum one of
        ``dim UNIT size``. For a lost ray the bound is infinite or NaN, so nothing exceeds it.
        """
        cdef const double* x = self.shadow(ray)
        cdef const double* a = &self.high[row, 0]
        cdef double value = 0, size = 0
        cdef Py_ssize_t j
        for j in range(self.dim):
            value += a[j] * x[j]
            size += fabs(a[j] * x[j])
        return Estimate(value, (x[self.dim] + (self.dim + 3) * UNIT) * size * MARGIN + FLOOR)

    cdef int sign(self, Py_ssize_t ray, Py_ssize_t row) noexcept nogil:
        cdef Estimate e = self.estimate(ray, row)
        if fabs(e.value) > e.bound:
            return 1 if e.value > 0 else -1
        return 0 if self.zeros_are_proven and not self.residue(ray, row) else UNSETTLED

    cdef int combine(self, Py_ssize_t child, Py_ssize_t positive, Py_ssize_t negative,
                     Py_ssize_t row) except -1 nogil:
        """A coordinate is a sum of two products that are not negative. So its relative error is
        at most the larger of theirs, plus two roundings. Nothing underflows: a value that
        exceeds its bound exceeds FLOOR."""
        cdef Py_ssize_t j, dim = self.dim
        cdef Modulus m = self.span.m
        cdef uint64_t u = self.residue(positive, row), v = self.residue(negative, row)
        for j in range(dim):
            self.residues[child * dim + j] = mod_cross(
                u, self.residues[negative * dim + j], v, self.residues[positive * dim + j], &m)
        self.basis_numbers[child] = -1

        cdef const double* p = self.shadow(positive)
        cdef const double* n = self.shadow(negative)
        cdef Estimate above = self.estimate(positive, row), below = self.estimate(negative, row)
        for j in range(dim):
            self.shadow(child)[j] = above.value * n[j] - below.value * p[j]
        cdef double error = INFINITY
        if above.value > above.bound and -below.value > below.bound:
            error = max(product_error(above.bound / above.value, n[dim]),
                        product_error(below.bound / -below.value, p[dim]))
        self.set_error(child, (error + 3 * UNIT) * MARGIN)
        return self.hand_down(child, self.long_vectors[positive], self.long_vectors[negative], row)

    cdef int hand_down(self, Py_ssize_t child, const Vector* positive, const Vector* negative,
                       Py_ssize_t row) except -1 nogil:
        self.keep(child, NULL)
        if positive == NULL or negative == NULL:
            return 0
        cdef Py_ssize_t length = min(positive.length, negative.length, self.fixed.rows[row].length)
        if length:
            self.keep(child, self.fixed.new_vector(length))
            self.fixed.meet(self.long_vectors[child], positive, negative, row)
        return 0

    cdef void set_error(self, Py_ssize_t ray, double error) noexcept nogil:
        """Scale the ray's doubles by a power of two into their range, or call it lost."""
        cdef double* x = self.shadow(ray)
        cdef double largest = 0
        cdef Py_ssize_t j
        cdef int exponent
        for j in range(self.dim):
            largest = max(largest, x[j])
        frexp(largest, &exponent)
        cdef double factor = ldexp(1, -exponent)
        cdef bint kept = error <= self.max_error and -950 < exponent < 950 and largest > 0
        for j in range(self.dim):
            kept &= x[j] == 0 or x[j] * factor >= SMALLEST
            x[j] *= factor
        x[self.dim] = error if kept else INFINITY

    cdef int refine(self, Py_ssize_t ray, Py_ssize_t row, const int32_t* basis) except -2 nogil:
        if not self.residue(ray, row):
            return UNSETTLED
        if self.long_vectors[ray] != NULL:
            return self.fixed.sign(self.long_vectors[ray], row) or UNSETTLED
        if not self.max_error:
            return UNSETTLED
        cdef Ball* system = NULL
        resize(&system, self.dim * (self.dim * sizeof(Ball) + sizeof(int32_t)))
        cdef int32_t* support = <int32_t*>(system + self.dim * self.dim)
        cdef int sign = self.sign_in_balls(ray, row, basis, system, support)
        free(system)
        return sign

    cdef int settle(self, Py_ssize_t ray, Py_ssize_t row, const int32_t* incident,
                    Py_ssize_t count) except -2 nogil:
        cdef bint vanishes = not self.residue(ray, row)
        cdef int sign
        if not vanishes and self.long_vectors[ray] != NULL:
            if sign := self.fixed.sign(self.long_vectors[ray], row):
                return sign
        if not (vanishes and self.basis_numbers[ray] >= 0):
            if not self.span.select(&self.row_residues[0, 0], incident, count, self.basis):
                with gil:
                    raise UnluckyPrime
        if vanishes:
            return self.claim(ray, row)
        sign = self.refine(ray, row, self.basis)
        if sign != UNSETTLED:
            return sign
        cdef Py_ssize_t j, positive = 0  # the basis starts with all unit rows that vanish
        while positive < self.dim - 1 and self.basis[positive] == positive:
            positive += 1
        with gil:
            for length in self.lengths:
                if sign := self.sign_in_long_numbers(ray, row, positive, length):
                    return sign
            return self.exact([self.basis[j] for j in range(self.dim - 1)], positive, row)

    cdef int sign_in_long_numbers(self, Py_ssize_t ray, Py_ssize_t row, Py_ssize_t positive,
                                  Py_ssize_t length) except -2:
        """The sign, or 0 if this length is too short for it."""
        cdef Vector* x = self.long_vectors[ray]
        if x != NULL and x.length > length:
            return 0
        self.fixed.load(row, length)
        cdef int sign = 0 if x == NULL else self.fixed.sign(x, row)
        if sign or not self.fixed.solve(self.basis, self.dim - 1, 1, length):
            return sign
        x = self.fixed.span[0]
        if not self.fixed.orient(x, positive):
            return 0
        self.keep(ray, x)
        self.fixed.span_size = 0
        return self.fixed.sign(x, row)

    cdef int claim(self, Py_ssize_t ray, Py_ssize_t row) except -2 nogil:
        if self.basis_numbers[ray] < 0:
            self.basis_numbers[ray] = self.bases.size // (self.dim - 1)
            extend(&self.bases, self.basis, self.dim - 1)
        append(&self.claim_list, self.basis_numbers[ray])
        append(&self.claim_list, row)
        return 0

    cdef inline Ball entry(self, Py_ssize_t row, Py_ssize_t column) noexcept nogil:
        cdef double high = self.high[row, column]
        return Ball(high, self.low[row, column], fabs(high) * 128 * UNIT * UNIT + FLOOR)

    cdef int sign_in_balls(self, Py_ssize_t ray, Py_ssize_t row, const int32_t* basis,
                           Ball* system, int32_t* support) noexcept nogil:
        """Solve for the ray with the rows ``basis``, renew its doubles, and evaluate the row.

        The basis starts with all unit rows that vanish on the ray. So the other ``k``
        coordinates are positive, and its other ``k - 1`` rows determine them up to a factor.
        ``system`` and ``support`` are scratch space for these rows and coordinates.
        """
        cdef Py_ssize_t i, j, units = 0, k = 0
        for j in range(self.dim):
            if units < self.dim - 1 and basis[units] == j:
                units += 1
            else:
                support[k] = j
                k += 1
        for i in range(k - 1):
            for j in range(k):
                system[i * k + j] = self.entry(basis[units + i], support[j])
        cdef Ball* x = system + (k - 1) * k
        if not solve(system, support, k, x):
            return UNSETTLED

        cdef Ball value = Ball(0, 0, 0)
        cdef double error = 0
        for j in range(k):
            if not (is_sharp(x[j]) and x[j].high > 0):
                return UNSETTLED
            error = max(error, x[j].radius / x[j].high)
            value = plus(value, times(x[j], self.entry(row, support[j])))
        for j in range(self.dim):
            self.shadow(ray)[j] = 0
        for j in range(k):
            self.shadow(ray)[support[j]] = x[j].high
        self.set_error(ray, (error + UNIT) * MARGIN)
        if not is_sharp(value):
            return UNSETTLED
        return 1 if value.high > 0 else -1


cdef inline double product_error(double a, double b) noexcept nogil:
    """The relative error of a product whose factors have these."""
    return a + b + a * b


cdef bint solve(Ball* a, int32_t* names, Py_ssize_t k, Ball* x) noexcept nogil:
    """Enclose the solution with last entry 1 of ``k - 1`` homogeneous equations in ``k`` unknowns.

    The unknowns are reordered, along with their names. Return False if a pivot is too vague.
    """
    cdef Py_ssize_t i, j, r, pivot
    cdef Ball factor
    for r in range(k - 1):
        pivot = r
        for j in range(r + 1, k):
            if fabs(a[r * k + j].high) > fabs(a[r * k + pivot].high):
                pivot = j
        if not is_sharp(a[r * k + pivot]):
            return False
        names[r], names[pivot] = names[pivot], names[r]
        for i in range(k - 1):
            a[i * k + r], a[i * k + pivot] = a[i * k + pivot], a[i * k + r]
        # Row r now expresses unknown r in the later ones.
        factor = negated(reciprocal(a[r * k + r]))
        for j in range(r + 1, k):
            a[r * k + j] = times(a[r * k + j], factor)
        for i in range(r + 1, k - 1):
            for j in range(r + 1, k):
                a[i * k + j] = plus(a[i * k + j], times(a[i * k + r], a[r * k + j]))
    x[k - 1] = Ball(1, 0, 0)
    for r in reversed(range(k - 1)):
        x[r] = a[r * k + k - 1]
        for j in range(r + 1, k - 1):
            x[r] = plus(x[r], times(a[r * k + j], x[j]))
    return True
