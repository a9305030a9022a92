from libc.stdint cimport int32_t, uint64_t

from .words cimport lowest_bit


cdef extern from *:
    int leading_zeros "__builtin_clz"(unsigned int x) noexcept nogil

cdef enum:
    BLOCK = 256  # rows
    WORDS = 4


cdef inline int32_t grade(int32_t value) noexcept nogil:
    """A monotone function of a value that is not negative: exact up to 15, then 4 an octave."""
    if value < 16:
        return value
    cdef int shift = 29 - leading_zeros(value)
    return 4 + 4 * shift + (value >> shift)


cdef class DominanceTable:
    cdef readonly Py_ssize_t size
    cdef Py_ssize_t width, indexed, capacity, slice_capacity
    cdef int32_t* rows
    cdef int32_t* starts  # of each column's slices in a block, in words; then their end
    cdef uint64_t* slices

    cdef int append(self, const int32_t* row) except -1 nogil
    cdef int index(self) except -1 nogil
    cdef bint widen(self) noexcept nogil
    cdef void clear(self) noexcept nogil

    cdef inline const int32_t* row(self, Py_ssize_t position) noexcept nogil:
        return self.rows + position * self.width

    cdef inline const uint64_t* block(self, Py_ssize_t position) noexcept nogil:
        return self.slices + position // BLOCK * self.starts[self.width]

    cdef inline bint is_below(self, Py_ssize_t position, const int32_t* bound) noexcept nogil:
        cdef const int32_t* row = self.row(position)
        cdef int32_t signs = 0
        cdef Py_ssize_t k
        for k in range(self.width):
            signs |= bound[k] - row[k]
        return signs >= 0

    cdef inline Py_ssize_t find(self, const int32_t* bound, Py_ssize_t stop,
                                int32_t* scratch) noexcept nogil:
        """The first row before ``stop`` that is below the bound, or -1. ``scratch`` holds a row."""
        cdef Py_ssize_t k, w, position, first = 0, count = 0, end = min(stop, self.indexed)
        cdef uint64_t[WORDS] rows
        cdef const uint64_t* block
        for k in range(self.width if end else 0):
            scratch[count] = self.starts[k] + WORDS * grade(bound[k])
            count += scratch[count] < self.starts[k + 1]
        while first < end:
            block = self.block(first)
            for w in range(WORDS):
                rows[w] = ~<uint64_t>0
            for k in range(count):
                for w in range(WORDS):
                    rows[w] &= block[scratch[k] + w]
                if k & 7 == 7 and not rows[0] | rows[1] | rows[2] | rows[3]:
                    break
            else:
                for w in range(WORDS):
                    while rows[w]:
                        position = first + 64 * w + lowest_bit(rows[w])
                        if position >= end:
                            break
                        if self.is_below(position, bound):
                            return position
                        rows[w] &= rows[w] - 1
            first += BLOCK
        for position in range(end, stop):
            if self.is_below(position, bound):
                return position
        return -1
