"""Finds among many rows of integers one that is *below* a bound: no larger in any column.

Entries lie in ``[0, 2**31)``. Each has a *grade*, which is a monotone function of it. For each
column and grade, a *slice* of bits marks the rows whose entry has at most that grade. So a row
below the bound is in the bound's slice of every column, and a few ANDs rule out a whole block.
What they leave is compared exactly. A column has no slices for the grades that no row exceeds.
"""

from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from .storage cimport resize

import numpy as np


cdef extern from "dominance.h" nogil:
    void combine(const int32_t* weights, const int32_t* rows, Py_ssize_t count, Py_ssize_t width,
                 int32_t* result)


def product(const int32_t[:, ::1] left, const int32_t[:, ::1] right):
    """``left @ right`` modulo ``2**32``, which is exact where the result is known to fit."""
    cdef int32_t[:, ::1] result = np.empty((left.shape[0], right.shape[1]), dtype=np.int32)
    cdef Py_ssize_t i
    with nogil:
        for i in range(left.shape[0]):
            combine(&left[i, 0], &right[0, 0], right.shape[0], right.shape[1], &result[i, 0])
    return np.asarray(result)


cdef class DominanceTable:
    """Rows are appended, and then indexed. ``find`` compares the others one by one."""

    def __cinit__(self, Py_ssize_t width):
        self.width = width
        resize(&self.starts, (width + 1) * sizeof(int32_t))
        self.clear()

    def __dealloc__(self):
        free(self.rows)
        free(self.starts)
        free(self.slices)

    cdef void clear(self) noexcept nogil:
        self.size = self.indexed = 0
        memset(self.starts, 0, (self.width + 1) * sizeof(int32_t))

    cdef int append(self, const int32_t* row) except -1 nogil:
        if self.size == self.capacity:
            resize(&self.rows, (self.size * 3 // 2 + 16) * self.width * sizeof(int32_t))
            self.capacity = self.size * 3 // 2 + 16
        memcpy(self.rows + self.size * self.width, row, self.width * sizeof(int32_t))
        self.size += 1
        return 0

    cdef bint widen(self) noexcept nogil:
        """Make room for the grades of the new rows. Return whether any slice has moved."""
        cdef Py_ssize_t k, position
        cdef int32_t largest, end, added = 0
        for k in range(self.width):
            largest = 0
            for position in range(self.indexed, self.size):
                largest = max(largest, self.row(position)[k])
            end = self.starts[k] + WORDS * grade(largest)
            added = max(added, end - self.starts[k + 1])
            self.starts[k + 1] += added
        return added > 0

    cdef int index(self) except -1 nogil:
        cdef Py_ssize_t k, position, at, first, needed
        cdef uint64_t* words
        if self.widen():
            self.indexed = 0
        needed = (self.size // BLOCK + 1) * self.starts[self.width]
        if needed > self.slice_capacity:
            resize(&self.slices, needed * 3 // 2 * sizeof(uint64_t))
            self.slice_capacity = needed * 3 // 2
        while self.indexed < self.size:  # the rest of one word of each slice
            first, self.indexed = self.indexed, min(self.indexed // 64 * 64 + 64, self.size)
            words = <uint64_t*>self.block(first)
            if first % BLOCK == 0:
                memset(words, 0, self.starts[self.width] * sizeof(uint64_t))
            words += first % BLOCK // 64
            for k in range(self.width):
                for position in range(first, self.indexed):
                    at = self.starts[k] + WORDS * grade(self.row(position)[k])
                    if at < self.starts[k + 1]:
                        words[at] |= <uint64_t>1 << (position & 63)
                for at in range(self.starts[k] // WORDS + 1, self.starts[k + 1] // WORDS):
                    words[at * WORDS] |= words[(at - 1) * WORDS]
        return 0

    def extend(self, batches):
        """Append the rows of all batches, and index them."""
        cdef const int32_t[:, ::1] rows
        cdef Py_ssize_t i
        for rows in batches:
            for i in range(rows.shape[0]):
                self.append(&rows[i, 0])
        self.index()

    def find_each(self, const int32_t[:, ::1] bounds, const int64_t[::1] stops):
        """For each bound, the first row before its stop that is below it, or -1."""
        cdef int64_t[::1] found = np.empty(bounds.shape[0], dtype=np.int64)
        cdef int32_t[::1] scratch = np.empty(self.width, dtype=np.int32)
        cdef Py_ssize_t i
        with nogil:
            for i in range(bounds.shape[0]):
                found[i] = self.find(&bounds[i, 0], min(stops[i], self.size), &scratch[0])
        return np.asarray(found)
