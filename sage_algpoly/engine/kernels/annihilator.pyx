"""Gaussian elimination modulo a prime, one row at a time and without division.

After ``r`` independent rows, their annihilator has a basis with one vector for each of the
``dim - r`` columns that are no pivot: it has ``scales[r]`` in its own column, ``r`` stored
entries in the pivot columns, and zeros elsewhere. Every level ``r`` is kept, so going back to
fewer rows costs nothing.

A row whose value on the vector of the new pivot column is ``v`` has the true pivot
``v / scales[r]``, and makes ``scales[r + 1] = v * scales[r]``. So the minor in the pivot columns,
which is the product of the true pivots, is ``scales[r] / divisors[r]``, where ``divisors[r]`` is
the product of the earlier scales, times the sign of the permutation of the columns.
"""

from libc.stdlib cimport free
from libc.string cimport memcpy

from .storage cimport resize
from .words cimport mod_cross, mod_dot, mod_mul, mod_sub, modulus


cdef inline Py_ssize_t entries_below(Py_ssize_t dim, Py_ssize_t r) noexcept nogil:
    """Where level ``r`` starts. It has ``dim - r`` vectors, with ``r`` entries each."""
    return dim * r * (r - 1) // 2 - r * (r - 1) * (2 * r - 1) // 6


cdef class Annihilator:
    def __cinit__(self, Py_ssize_t dim, Py_ssize_t n_rows, uint64_t prime):
        """For at most ``n_rows`` independent rows of ``dim`` entries."""
        cdef Py_ssize_t levels = min(dim, n_rows) + 1
        self.m = modulus(prime)
        self.dim = dim
        resize(&self.columns, levels * dim * sizeof(int32_t))
        resize(&self.vectors, entries_below(dim, levels) * sizeof(uint64_t))
        resize(&self.scales, levels * sizeof(uint64_t))
        resize(&self.divisors, levels * sizeof(uint64_t))
        resize(&self.scratch, 2 * dim * sizeof(uint64_t))
        self.scales[0] = self.divisors[0] = self.m.one
        for column in range(dim):
            self.columns[column] = column

    def __dealloc__(self):
        free(self.columns)
        free(self.vectors)
        free(self.scales)
        free(self.divisors)
        free(self.scratch)

    cdef bint add(self, const uint64_t* row) noexcept nogil:
        """Add the row if it is independent of those so far, and tell whether it was."""
        cdef Modulus m = self.m
        cdef Py_ssize_t r = self.rank, free_count = self.dim - r, pivot = -1, i, j, source
        cdef int32_t* columns = self.columns + r * self.dim  # the pivots, then the others
        cdef uint64_t* old = self.vectors + entries_below(self.dim, r)
        cdef uint64_t* entries = self.scratch
        cdef uint64_t* values = self.scratch + self.dim
        cdef uint64_t scale = self.scales[r]

        for j in range(r):
            entries[j] = m.prime - row[columns[j]]
        for i in range(free_count):
            values[i] = mod_sub(mod_mul(scale, row[columns[r + i]], &m),
                                mod_dot(old + i * r, entries, r, &m), &m)
            if pivot < 0 and values[i]:
                pivot = i
        if pivot < 0:
            return False

        cdef uint64_t* new = self.vectors + entries_below(self.dim, r + 1)
        for i in range(1, free_count):
            source = 0 if i == pivot else i  # the pivot changes places with the first free column
            for j in range(r):
                new[j] = mod_cross(values[pivot], old[source * r + j],
                                   values[source], old[pivot * r + j], &m)
            new[r] = mod_mul(m.prime - values[source], scale, &m)
            new += r + 1
        memcpy(columns + self.dim, columns, self.dim * sizeof(int32_t))
        columns[self.dim + r], columns[self.dim + r + pivot] = columns[r + pivot], columns[r]
        self.scales[r + 1] = mod_mul(values[pivot], scale, &m)
        self.divisors[r + 1] = mod_mul(self.divisors[r], m.prime - scale if pivot else scale, &m)
        self.rank += 1
        return True

    cdef bint reach(self, const uint64_t* table, const int32_t* rows, const int32_t* previous,
                    Py_ssize_t count) noexcept nogil:
        """Hold these rows of the table, and tell whether they are independent.

        ``previous`` is NULL or the rows of the last call; the common prefix is not done again.
        """
        cdef Py_ssize_t shared = 0
        while previous != NULL and shared < self.rank and rows[shared] == previous[shared]:
            shared += 1
        self.rank = shared
        while self.rank < count:
            if not self.add(table + rows[self.rank] * self.dim):
                return False
        return True

    cdef void normal(self, uint64_t* out) noexcept nogil:
        """At rank ``dim - 1``, write the one vector. Divided by ``divisors[rank]``, its product
        with any ``y`` is the determinant of the rows and ``y``."""
        cdef Py_ssize_t j, r = self.rank
        cdef int32_t* columns = self.columns + r * self.dim
        cdef uint64_t* vector = self.vectors + entries_below(self.dim, r)
        for j in range(r):
            out[columns[j]] = vector[j]
        out[columns[r]] = self.scales[r]

    cdef bint select(self, const uint64_t* table, const int32_t* rows, Py_ssize_t count,
                     int32_t* basis) noexcept nogil:
        """Write the first ``dim - 1`` independent ones among the rows on an extreme ray.

        Return False if the prime is unlucky, so that there are not as many.
        """
        cdef Py_ssize_t i
        if count == self.dim - 1:
            memcpy(basis, rows, count * sizeof(int32_t))
            return True
        self.rank = 0
        for i in range(count):
            if self.rank < self.dim - 1 and self.add(table + rows[i] * self.dim):
                basis[self.rank - 1] = rows[i]
        return self.rank == self.dim - 1
