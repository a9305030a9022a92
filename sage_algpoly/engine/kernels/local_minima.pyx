"""Walks through the parallelepipeds of simplicial cones, and drops points that are sums there.

A point is given by its coefficients in the generators, times the determinant. Differences of
points are lattice points, so one point is a summand of another if it has no larger coefficients.
One of two summands has at most half the sum of the coefficients, which is kept in a last column.
A point is dropped only for a summand. It meets the *guards* first, which are the points of least
sum so far and stop most. Then it is compared with all that were kept before it, and at the end
with those after it.
"""

from libc.stdint cimport INT32_MAX, int32_t, int64_t

from .dominance cimport DominanceTable
from .residue_walk cimport MAX_STEPS, Walk, advance, begin
from .storage cimport List, append, as_array, extend, release

import numpy as np


cdef extern from "dominance.h" nogil:
    enum: GUARDS
    bint is_guarded(const int32_t* guards, const int64_t* point, Py_ssize_t width)

cdef enum:
    UNINDEXED = 16  # points that are compared one by one


cdef class Parallelepipeds:
    """The groups of some simplices, as in ``triangulations.inverses.Inverses``.

    The rank times a determinant must stay below ``2**31``, and so must the ``levels`` of the
    simplices' generators. Points above level 1 are left out.
    """

    cdef const int64_t[::1] determinants, orders
    cdef const int64_t[:, ::1] ranges, steps, levels

    def __init__(self, determinants, ranges, steps, orders, levels):
        self.determinants, self.ranges, self.steps = determinants, ranges, steps
        self.orders, self.levels = orders, levels

    def minima(self, const int64_t[:, ::1] pieces):
        """For pieces ``(simplex, start, stop)`` of the walks, rows of a simplex and coefficients.

        They include all irreducible points. No piece may start at 0, which is the origin.
        Several threads may call this at once.
        """
        return Search(self, True).run(pieces)

    def points(self, const int64_t[:, ::1] pieces):
        """The same for all points."""
        return Search(self, False).run(pieces)


def combined(const int64_t[:, ::1] generators, const int32_t[:, ::1] simplices,
             const int64_t[::1] determinants, const int32_t[:, ::1] found):
    """The lattice points for rows of a simplex and coefficients. Entries must be below 2**31."""
    cdef Py_ssize_t i, j, k, rank = generators.shape[1]
    cdef int64_t[:, ::1] points = np.zeros((found.shape[0], rank), dtype=np.int64)
    cdef const int64_t* generator
    cdef int64_t* point
    with nogil:
        for i in range(found.shape[0]):
            point = &points[i, 0]
            for j in range(rank):
                generator = &generators[simplices[found[i, 0], j], 0]
                for k in range(rank if found[i, 1 + j] else 0):
                    point[k] += found[i, 1 + j] * generator[k]
            for k in range(rank):
                point[k] //= determinants[found[i, 0]]
    return np.asarray(points)


cdef class Search:
    """The working memory of one thread."""

    cdef Parallelepipeds source
    cdef bint drops_sums
    cdef Py_ssize_t rank
    cdef DominanceTable kept
    cdef Walk walk
    cdef int64_t[:, ::1] room
    cdef int32_t[::1] row, scratch
    cdef int32_t[:, ::1] guards  # as columns, each with its sum
    cdef Py_ssize_t weakest  # a guard of the largest sum
    cdef int32_t least  # of the sums that were kept
    cdef List found

    def __cinit__(self, Parallelepipeds source, bint drops_sums):
        self.source, self.drops_sums, self.rank = source, drops_sums, source.levels.shape[1]
        self.kept = DominanceTable(self.rank + 1)
        self.room = np.empty((MAX_STEPS + 1, self.rank), dtype=np.int64)
        self.row, self.scratch = np.empty((2, self.rank + 1), dtype=np.int32)
        words = np.zeros((self.rank + 2) * GUARDS, dtype=np.int32)
        aligned = words[-words.ctypes.data % 64 // 4:]
        self.guards = aligned[:(self.rank + 1) * GUARDS].reshape(-1, GUARDS)
        self.walk.width = self.rank
        self.walk.point, self.walk.moves = &self.room[0, 0], &self.room[1, 0]

    def __dealloc__(self):
        release(&self.found)

    cdef object run(self, const int64_t[:, ::1] pieces):
        cdef Py_ssize_t i
        with nogil:
            for i in range(pieces.shape[0]):
                self.start(pieces[i, 0], pieces[i, 1])
                self.visit(pieces[i, 0], pieces[i, 2] - pieces[i, 1])
        return as_array(&self.found).reshape(-1, self.rank + 1)

    cdef void start(self, Py_ssize_t simplex, int64_t position) noexcept nogil:
        cdef Py_ssize_t i, k, first = self.source.ranges[simplex, 0]
        self.walk.modulus = self.source.determinants[simplex]
        self.walk.n_steps = self.source.ranges[simplex, 1] - first
        self.walk.orders = &self.source.orders[first]
        for k in range(self.rank):
            self.room[0, k] = 0
            for i in range(self.walk.n_steps):
                self.room[1 + i, k] = self.source.steps[first + i, k]
        begin(&self.walk, position)

    cdef int visit(self, Py_ssize_t simplex, int64_t count) except -1 nogil:
        cdef Py_ssize_t i, k, rank = self.rank
        cdef const int64_t* levels = &self.source.levels[simplex, 0]
        cdef int32_t* row = &self.row[0]
        cdef int64_t level
        cdef int32_t total
        self.kept.clear()
        self.least, self.weakest = INT32_MAX, 0
        for i in range(GUARDS):
            self.guards[0, i] = self.guards[rank, i] = INT32_MAX
        for i in range(count):
            if i:
                advance(&self.walk)
            if is_guarded(&self.guards[0, 0], self.walk.point, rank):
                continue
            level = total = 0
            for k in range(rank):
                row[k] = self.walk.point[k]
                total += row[k]
                level += row[k] * levels[k]
            if level > self.walk.modulus:
                continue
            if not self.drops_sums:
                self.report(simplex, row)
            elif self.kept.size <= GUARDS or not self.has_summand(total):
                row[rank] = total
                self.keep(row)
        for i in range(self.kept.size):
            if not self.is_sum(i):
                self.report(simplex, self.kept.row(i))
        return 0

    cdef inline int report(self, Py_ssize_t simplex, const int32_t* row) except -1 nogil:
        append(&self.found, simplex)
        return extend(&self.found, row, self.rank)

    cdef inline int keep(self, const int32_t* row) except -1 nogil:
        """The first points all become guards, in their order."""
        cdef Py_ssize_t k
        cdef const int32_t* sums = &self.guards[self.rank, 0]
        self.least = min(self.least, row[self.rank])
        self.kept.append(row)
        if row[self.rank] < sums[self.weakest]:
            for k in range(self.rank + 1):
                self.guards[k, self.weakest] = row[k]
            if self.kept.size < GUARDS:
                self.weakest += 1
            else:
                for k in range(GUARDS):
                    self.weakest = k if sums[k] > sums[self.weakest] else self.weakest
        if self.kept.size > GUARDS and self.kept.size - self.kept.indexed >= UNINDEXED:
            self.kept.index()
        return 0

    cdef inline bint is_sum(self, Py_ssize_t position) noexcept nogil:
        """For a point that was kept. If all are guards, its own leaves its post for the test."""
        cdef Py_ssize_t k
        cdef const int32_t* row = self.kept.row(position)
        for k in range(self.rank):
            self.walk.point[k] = self.row[k] = row[k]
        if self.kept.size > GUARDS:
            return self.has_summand(row[self.rank])
        self.guards[0, position] = INT32_MAX
        cdef bint found = is_guarded(&self.guards[0, 0], self.walk.point, self.rank)
        self.guards[0, position] = row[0]
        return found

    cdef inline bint has_summand(self, int32_t total) noexcept nogil:
        """For the point in ``row``, given its sum."""
        self.row[self.rank] = total // 2
        return (total // 2 >= self.least
                and self.kept.find(&self.row[0], self.kept.size, &self.scratch[0]) >= 0)
