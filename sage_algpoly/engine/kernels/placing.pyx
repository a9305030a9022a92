"""Extends a triangulation by a generator, given the facets that it sees.

The new simplices join the generator to the old ones' facets that lie in a visible facet of the
cone. Such a facet of a simplex contains the generator that made the simplex, for the facet
opposite to that generator was covered at once. So only the simplices that were made by
generators on the visible facet are searched.
"""

from cysignals.signals cimport sig_check
from libc.stdint cimport INT32_MAX, int32_t, int64_t

from .storage cimport List, append, make_room, release

import numpy as np


cdef class Placing:
    """A triangulation under construction. It starts as the simplex ``basis``."""

    cdef int32_t rank
    cdef List rows  # the simplices, one after the other, each with its newest generator first
    cdef List skips  # for each entry of ``rows``, the next simplex that differs up to there
    cdef int32_t[::1] first, stop  # for each generator, the range of the simplices that it made
    cdef int32_t[::1] on_facet  # for each generator, a flag

    def __init__(self, basis, int32_t n_generators):
        self.rank = len(basis)
        self.first, self.stop, self.on_facet = np.zeros((3, n_generators), dtype=np.int32)
        for generator in reversed(basis):
            append(&self.rows, generator)
        self.link(0)

    def __dealloc__(self):
        release(&self.rows)
        release(&self.skips)

    def place(self, int32_t generator, const int64_t[::1] offsets, const int32_t[::1] members):
        """Add a generator, and return the number of new simplices.

        Each visible facet lists the placed generators on it.
        """
        cdef int32_t start = self.rows.size // self.rank
        cdef Py_ssize_t facet, k
        for facet in range(offsets.shape[0] - 1):
            sig_check()
            if offsets[facet + 1] - offsets[facet] == self.rank - 1:
                append(&self.rows, generator)
                for k in reversed(range(offsets[facet], offsets[facet + 1])):
                    append(&self.rows, members[k])
                continue
            for k in range(offsets[facet], offsets[facet + 1]):
                self.on_facet[members[k]] = True
            self.cover(generator, 0, 1)
            for k in range(offsets[facet], offsets[facet + 1]):
                self.cover(generator, self.first[members[k]], self.stop[members[k]])
            for k in range(offsets[facet], offsets[facet + 1]):
                self.on_facet[members[k]] = False
        if self.rows.size // self.rank > INT32_MAX:
            raise MemoryError("the triangulation has more than two billion simplices")
        self.first[generator], self.stop[generator] = start, self.rows.size // self.rank
        self.link(start)
        return self.stop[generator] - start

    cdef int cover(self, int32_t generator, Py_ssize_t simplex, Py_ssize_t stop) except -1:
        """Join the generator to each simplex in a range that has a facet in the flagged one."""
        cdef Py_ssize_t k, start, off
        while simplex < stop:
            sig_check()
            start, off = simplex * self.rank, 0
            for k in range(start, start + self.rank):
                off += not self.on_facet[self.rows.items[k]]
                if off == 2:
                    simplex = self.skips.items[k]
                    break
            else:
                append(&self.rows, generator)
                for k in range(start, start + self.rank):
                    if self.on_facet[self.rows.items[k]]:
                        append(&self.rows, self.rows.items[k])
                simplex += 1
        return 0

    cdef int link(self, int32_t start) except -1:
        """Fill in ``skips`` for the simplices from ``start`` on."""
        cdef Py_ssize_t simplex, k, stop = self.rows.size // self.rank
        cdef bint same
        make_room(&self.skips, self.rows.size)
        for simplex in reversed(range(start, stop)):
            sig_check()
            same = simplex + 1 < stop
            for k in range(simplex * self.rank, (simplex + 1) * self.rank):
                same = same and self.rows.items[k] == self.rows.items[k + self.rank]
                self.skips.items[k] = self.skips.items[k + self.rank] if same else simplex + 1
        return 0

    def simplices(self):
        cdef int32_t[::1] copy = np.empty(self.rows.size, dtype=np.int32)
        cdef Py_ssize_t k
        for k in range(self.rows.size):
            sig_check()
            copy[k] = self.rows.items[k]
        return np.asarray(copy).reshape(-1, self.rank)
