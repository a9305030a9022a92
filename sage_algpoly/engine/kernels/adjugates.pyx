"""Inverts the matrices of many simplices, each from that of the one before, by exchanging rows.

The tableau is the inverse of the current basis times the absolute determinant. Its entries, and
the coordinates of a vector that enters, are checked to lie within ``2**30``. So no product leaves
a word, if the absolute entries of each generator and probe add up to less than ``2**32``.
"""

from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.stdlib cimport llabs
from libc.string cimport memset

from .storage cimport List, append, as_array, release

import numpy as np


cdef extern from "exchange.h" nogil:
    bint combine_rows(const int64_t*, Py_ssize_t, Py_ssize_t, const int64_t*, int64_t*)
    bint exchange(int64_t*, Py_ssize_t, Py_ssize_t, const int64_t*, Py_ssize_t, int64_t)


cdef class Tableau:
    cdef const int64_t[:, ::1] generators
    cdef Py_ssize_t size, width
    cdef int64_t determinant
    cdef int64_t[:, ::1] rows, echelon
    cdef int64_t[::1] vector
    cdef int32_t[::1] member, slot  # the generator in each slot, and the slot of each, or -1
    cdef uint8_t[::1] stays
    cdef List steps, orders

    def __init__(self, const int64_t[:, ::1] generators):
        self.generators, self.size = generators, generators.shape[1]
        self.width = (self.size + 7) & -8
        self.rows, self.echelon = np.zeros((2, self.size, self.width), dtype=np.int64)
        self.vector = np.zeros(self.width, dtype=np.int64)
        self.member = np.full(self.size, -1, dtype=np.int32)
        self.slot = np.full(generators.shape[0], -1, dtype=np.int32)
        self.stays = np.zeros(self.size, dtype=np.uint8)
        self.reset()

    def __dealloc__(self):
        release(&self.steps)
        release(&self.orders)

    cdef void reset(self) noexcept nogil:
        """Take the unit vectors as the basis."""
        cdef Py_ssize_t k
        self.determinant = 1
        for k in range(self.size):
            memset(&self.rows[k, 0], 0, self.width * sizeof(int64_t))
            self.rows[k, k] = 1
            if self.member[k] >= 0:
                self.slot[self.member[k]], self.member[k] = -1, -1

    cdef bint move_to(self, const int32_t *simplex) noexcept nogil:
        """Return false if the numbers grow too large, or the generators are dependent."""
        cdef int64_t *rows = &self.rows[0, 0]
        cdef int64_t *vector = &self.vector[0]
        cdef int32_t *slot = &self.slot[0]
        cdef uint8_t *stays = &self.stays[0]
        cdef Py_ssize_t j, k, best, size = self.size
        memset(stays, 0, size)
        for k in range(size):
            if slot[simplex[k]] >= 0:
                stays[slot[simplex[k]]] = True
        for k in range(size):
            if slot[simplex[k]] >= 0:
                continue
            if combine_rows(rows, size, self.width, &self.generators[simplex[k], 0], vector):
                return False
            best = -1
            for j in range(size):
                if vector[j] and not stays[j]:
                    best = j if best < 0 or llabs(vector[j]) < llabs(vector[best]) else best
            if best < 0 or exchange(rows, size, self.width, vector, best, self.determinant):
                return False
            self.determinant = llabs(vector[best])
            if self.member[best] >= 0:
                slot[self.member[best]] = -1
            self.member[best], slot[simplex[k]], stays[best] = simplex[k], best, True
        return True

    cdef int list_steps(self, const int32_t *simplex) except -1 nogil:
        """Bring the rows to a triangular form modulo the determinant, one after another, until
        the sums of their multiples are as many as the group has elements."""
        cdef int64_t *row = &self.vector[0]
        cdef int64_t *upper
        cdef int64_t modulus = self.determinant, found = 1, common, x, y, a, b
        cdef Py_ssize_t i, j, k
        for j in range(self.size):
            self.echelon[j, j] = modulus
        for i in range(self.size):
            if found == modulus:
                break
            for j in range(self.size):
                row[j] = residue(self.rows[i, j], modulus)
            for j in range(self.size):
                if not row[j]:
                    continue
                upper = &self.echelon[j, 0]
                if upper[j] == modulus:
                    memset(upper + j + 1, 0, (self.size - j - 1) * sizeof(int64_t))
                common = bezout(upper[j], row[j], &x, &y)
                a, b = upper[j] // common, row[j] // common
                upper[j], found = common, found * a
                for k in range(j + 1, self.size):
                    upper[k], row[k] = (
                        residue(x * upper[k] + y * row[k], modulus),
                        residue(a * row[k] - b * upper[k], modulus) if found < modulus else 0,
                    )
        for j in range(self.size):
            if self.echelon[j, j] < modulus:
                append(&self.orders, modulus // self.echelon[j, j])
                for i in range(self.size):
                    k = self.slot[simplex[i]]
                    append(&self.steps, self.echelon[j, k] if k >= j else 0)
        return 0


cdef inline int64_t residue(int64_t x, int64_t modulus) noexcept nogil:
    if not -modulus <= x < modulus:
        x %= modulus
    return x + (modulus if x < 0 else 0)


cdef inline int64_t bezout(int64_t a, int64_t b, int64_t *x, int64_t *y) noexcept nogil:
    """The greatest common divisor ``x * a + y * b`` of positive numbers."""
    cdef int64_t quotient, u = 0, v = 1
    x[0], y[0] = 1, 0
    while b:
        quotient = a // b
        a, b = b, a - quotient * b
        x[0], u = u, x[0] - quotient * u
        y[0], v = v, y[0] - quotient * v
    return a


def invert(
    const int64_t[:, ::1] generators,
    const int32_t[:, ::1] simplices,
    const int64_t[:, ::1] probes,
    int64_t largest,
):
    """The fields of ``triangulations.inverses.Inverses``. Where words fail, a determinant is 0."""
    cdef Tableau tableau = Tableau(generators)
    cdef Py_ssize_t s, i, j, k, count = simplices.shape[0], size = tableau.size
    cdef int64_t[::1] determinants = np.zeros(count, dtype=np.int64)
    cdef int64_t[:, :, ::1] coordinates = np.empty((count, probes.shape[0], size), dtype=np.int64)
    cdef uint8_t[:, ::1] beyond = np.zeros((count, size), dtype=np.uint8)
    cdef int64_t[:, ::1] ranges = np.zeros((count, 2), dtype=np.int64)
    cdef int64_t *vector = &tableau.vector[0]
    cdef const int32_t *slot = &tableau.slot[0]
    cdef int64_t value
    with nogil:
        for s in range(count):
            if not tableau.move_to(&simplices[s, 0]):
                tableau.reset()
                continue
            determinants[s] = tableau.determinant
            for i in range(probes.shape[0]):
                combine_rows(&tableau.rows[0, 0], size, tableau.width, &probes[i, 0], vector)
                for j in range(size):
                    coordinates[s, i, j] = vector[slot[simplices[s, j]]]
            for j in range(size if probes.shape[0] else 0):
                value, k = coordinates[s, 0, j], 0
                while not value:
                    value = tableau.rows[k, slot[simplices[s, j]]]
                    k += 1
                beyond[s, j] = value < 0
            if 1 < tableau.determinant <= largest:
                ranges[s, 0] = tableau.orders.size
                tableau.list_steps(&simplices[s, 0])
                ranges[s, 1] = tableau.orders.size
    orders = as_array(&tableau.orders).astype(np.int64)
    steps = as_array(&tableau.steps).astype(np.int64).reshape(len(orders), size)
    return (*map(np.asarray, (determinants, coordinates, beyond, ranges)), steps, orders)
