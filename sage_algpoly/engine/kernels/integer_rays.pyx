"""Rays as primitive vectors of machine integers, for rational cones whose numbers stay small.

Coordinates lie in ``[0, 2**62)`` and a row's absolute values add up to less than ``2**63``, so
each value of a row on a ray fits 128 bits. Whatever would leave these bounds raises
``OverflowError``.
"""

import numpy as np

from cysignals.signals cimport sig_check
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from .rays cimport Rays
from .storage cimport resize
from .words cimport int128, lowest_bit, uint128

cdef enum:
    MAX_DIM = 1024  # of the scratch space in ``combine``

MAX_DIMENSION = MAX_DIM


cdef inline uint64_t gcd(uint64_t a, uint64_t b) noexcept nogil:
    if not a or not b:
        return a | b
    cdef int twos = lowest_bit(a | b)
    a >>= lowest_bit(a)
    while b:
        b >>= lowest_bit(b)
        a, b = min(a, b), max(a, b) - min(a, b)
    return a << twos


cdef inline uint128 wide_gcd(uint128 a, uint128 b) noexcept nogil:
    while b and (a | b) >> 64:
        a, b = b, a % b
    if not b:
        return a
    return gcd(<uint64_t>b, <uint64_t>a % <uint64_t>b)


cdef inline uint128 quotient(uint128 a, uint128 b) noexcept nogil:
    return a // b if (a | b) >> 64 else <uint64_t>a // <uint64_t>b


cdef int overflow() except -1 with gil:
    raise OverflowError("a ray has outgrown machine integers")


cdef class IntegerRays(Rays):
    cdef const int64_t[:, ::1] rows
    cdef int64_t* coordinates

    def __cinit__(self, const int64_t[:, ::1] rows):
        self.rows = rows
        self.n_rows, self.dim = rows.shape[0], rows.shape[1]
        self.reserve(self.dim)
        memset(self.coordinates, 0, self.dim * self.dim * sizeof(int64_t))
        for j in range(self.dim):
            self.coordinates[j * self.dim + j] = 1

    def __dealloc__(self):
        free(self.coordinates)

    def vectors(self, const int64_t[::1] slots):
        """The coordinates of the rays in these slots."""
        result = np.empty((slots.shape[0], self.dim), dtype=np.int64)
        cdef int64_t[:, ::1] out = result
        cdef Py_ssize_t i
        for i in range(slots.shape[0]):
            sig_check()
            memcpy(&out[i, 0], self.coordinates + slots[i] * self.dim, self.dim * sizeof(int64_t))
        return result

    cdef int reserve(self, Py_ssize_t slots) except -1 nogil:
        return resize(&self.coordinates, slots * self.dim * sizeof(int64_t))

    cdef inline int128 value(self, Py_ssize_t ray, Py_ssize_t row) noexcept nogil:
        cdef const int64_t* x = self.coordinates + ray * self.dim
        cdef const int64_t* a = &self.rows[row, 0]
        cdef int128 total = 0
        cdef Py_ssize_t j
        for j in range(self.dim):
            total += <int128>a[j] * <int128>x[j]
        return total

    cdef int sign(self, Py_ssize_t ray, Py_ssize_t row) noexcept nogil:
        cdef int128 total = self.value(ray, row)
        return (total > 0) - (total < 0)

    cdef int combine(self, Py_ssize_t child, Py_ssize_t positive, Py_ssize_t negative,
                     Py_ssize_t row) except -1 nogil:
        cdef uint128 above = self.value(positive, row), below = -self.value(negative, row)
        cdef uint128 common = wide_gcd(above, below)
        if common != 1:
            above, below = quotient(above, common), quotient(below, common)
        if (above | below) >> 64:
            overflow()

        cdef const int64_t* p = self.coordinates + positive * self.dim
        cdef const int64_t* n = self.coordinates + negative * self.dim
        cdef uint128[MAX_DIM] sums
        cdef Py_ssize_t j
        common = 0
        for j in range(self.dim):
            sums[j] = (<uint128><uint64_t>above * <uint64_t>n[j]
                       + <uint128><uint64_t>below * <uint64_t>p[j])
            if common != 1 and sums[j]:
                common = wide_gcd(sums[j], common)
        for j in range(self.dim):
            if common != 1 and sums[j]:
                sums[j] = quotient(sums[j], common)
            if sums[j] >> 62:
                overflow()
            self.coordinates[child * self.dim + j] = <int64_t>sums[j]
        return 0

    cdef void move(self, Py_ssize_t target, Py_ssize_t source) noexcept nogil:
        memcpy(self.coordinates + target * self.dim, self.coordinates + source * self.dim,
               self.dim * sizeof(int64_t))
