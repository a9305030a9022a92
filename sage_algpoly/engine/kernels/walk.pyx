"""The double description method for many rows in few dimensions.

A row is evaluated only near the rays that it cuts off, so rows in random order cost
``n log n`` in all for a polytope of dimension 3. It rests on three facts about a pointed cone.

1. The rays on which a row is negative are connected by edges, and if there is one, each ray on
   which the row is zero is a neighbour of one: the simplex method would find these edges.
   So a walk from one negative ray, the row's *conflict*, meets all that a step must change.
2. If a step removes a waiting row's conflict, and the row still cuts the cone, then by convexity
   it cuts the new facet. So a new conflict is among that facet's rays, or the row is redundant.
3. Neighbours are told as in ``adjacency``: by a count of common rows, and then by witnesses.
   Here each row lists its rays, and the count runs through these lists.
"""

import numpy as np

from cysignals.signals cimport sig_check
from libc.stdint cimport INT32_MAX, int32_t, int64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy, memset

from .rays cimport UNSETTLED, Rays
from .storage cimport List, append, as_array, extend, holds, make_room, release, resize

cdef enum:
    NONE = -1


ctypedef struct Ray:
    List rows  # the inserted rows that vanish on it, ascending
    int32_t waiting  # the first row whose conflict it is
    int32_t met  # the last row that was evaluated on it in a walk
    int32_t sign  # of that row
    int32_t shared  # scratch: the rows in common with the ray whose neighbours are sought
    bint living


ctypedef struct Row:
    List rays  # on which it vanishes, dead ones among them
    int32_t conflict
    int32_t next_waiting  # the next row with the same conflict


cdef class Walk:
    cdef readonly int64_t work  # so far, in about nanoseconds
    cdef Rays arithmetic
    cdef Py_ssize_t dim, n_rows, n_slots, capacity
    cdef Ray* rays
    cdef Row* rows
    cdef List negatives, facet, edges, candidates, witnesses, skipped, common
    cdef List dead, vacant  # slots: still in the rows' lists, and free for use
    cdef List removed_sizes, removed_rows

    def __cinit__(self, Rays arithmetic):
        """Start with the orthant, of dimension 3 or more."""
        self.arithmetic, self.dim, self.n_rows = arithmetic, arithmetic.dim, arithmetic.n_rows
        resize(&self.rows, self.n_rows * sizeof(Row))
        memset(self.rows, 0, self.n_rows * sizeof(Row))
        cdef Py_ssize_t ray, row
        for _ in range(self.dim):
            ray = self.new_ray()
            append(&self.facet, ray)
            for row in range(self.dim):
                if row != ray:
                    self.attach(ray, row)
        for row in range(self.dim, self.n_rows):
            self.find_conflict(row)

    def __dealloc__(self):
        for ray in range(self.n_slots):
            release(&self.rays[ray].rows)
        for row in range(self.n_rows if self.rows else 0):
            release(&self.rows[row].rays)
        free(self.rays)
        free(self.rows)
        release(&self.negatives)
        release(&self.facet)
        release(&self.edges)
        release(&self.candidates)
        release(&self.witnesses)
        release(&self.skipped)
        release(&self.common)
        release(&self.dead)
        release(&self.vacant)
        release(&self.removed_sizes)
        release(&self.removed_rows)

    def insert(self, Py_ssize_t row):
        """Insert the next row. Return False if it was redundant, and is left out."""
        if self.rows[row].conflict == NONE:
            return False
        with nogil:
            self.explore(row)
            self.cut(row)
        return True

    def removed(self):
        """The sets of the rays that the last row cut off, as ``incidences`` gives them."""
        return as_array(&self.removed_sizes), as_array(&self.removed_rows)

    @property
    def count(self):
        """The number of rays."""
        return self.n_slots - self.dead.size - self.vacant.size

    def living(self):
        """The slots that hold a ray."""
        return np.array([r for r in range(self.n_slots) if self.rays[r].living], dtype=np.int64)

    def incidences(self, const int64_t[::1] slots):
        """The sizes of the sets of these rays, and their members one after another."""
        sizes = np.array([self.rays[slots[i]].rows.size for i in range(len(slots))], dtype=np.int64)
        member_array = np.empty(sizes.sum(), dtype=np.int32)
        cdef int32_t[::1] members = member_array
        cdef Py_ssize_t k, total = 0
        cdef List* rows
        for k in range(slots.shape[0]):
            rows = &self.rays[slots[k]].rows
            memcpy(&members[total], rows.items, rows.size * sizeof(int32_t))
            total += rows.size
        return sizes, member_array

    cdef Py_ssize_t new_ray(self) except -1 nogil:
        cdef Py_ssize_t ray = self.n_slots
        if self.vacant.size:
            self.vacant.size -= 1
            ray = self.vacant.items[self.vacant.size]
        else:
            if ray == self.capacity:
                if ray > INT32_MAX // 2:
                    with gil:
                        raise MemoryError(f"the polyhedron is too large: it needs {ray} rays")
                self.arithmetic.reserve(ray + ray // 2 + self.dim)
                resize(&self.rays, (ray + ray // 2 + self.dim) * sizeof(Ray))
                self.capacity = ray + ray // 2 + self.dim
            self.rays[ray].rows = List(NULL, 0, 0)
            self.n_slots += 1
        self.rays[ray] = Ray(self.rays[ray].rows, NONE, NONE, 0, 0, True)
        self.rays[ray].rows.size = 0
        make_room(&self.rays[ray].rows, self.dim - 1)
        return ray

    cdef inline int attach(self, Py_ssize_t ray, Py_ssize_t row) except -1 nogil:
        append(&self.rays[ray].rows, row)
        return append(&self.rows[row].rays, ray)

    cdef inline int sign(self, Py_ssize_t ray, Py_ssize_t row) except -2 nogil:
        cdef int sign = self.arithmetic.sign(ray, row)
        if sign != UNSETTLED:
            return sign
        return self.arithmetic.settle(ray, row, self.rays[ray].rows.items, self.rays[ray].rows.size)

    cdef int find_conflict(self, Py_ssize_t row) except -1 nogil:
        """Seek a negative ray in ``facet``: first among the cheap signs, then among all."""
        cdef Py_ssize_t k, conflict = NONE
        sig_check()
        for k in range(self.facet.size):
            if self.arithmetic.sign(self.facet.items[k], row) == -1:
                conflict = self.facet.items[k]
                break
        for k in range(self.facet.size if conflict == NONE else 0):
            if self.sign(self.facet.items[k], row) == -1:
                conflict = self.facet.items[k]
                break
        self.work += 10 + self.facet.size * self.dim
        self.rows[row].conflict = conflict
        if conflict != NONE:
            self.rows[row].next_waiting = self.rays[conflict].waiting
            self.rays[conflict].waiting = row
        return 0

    cdef int explore(self, Py_ssize_t row) except -1 nogil:
        """Fill ``negatives``, ``facet`` with the zero rays, and ``edges`` with those it crosses."""
        cdef Py_ssize_t k, ray, other, done = 0
        self.negatives.size = self.facet.size = self.edges.size = 0
        ray = self.rows[row].conflict
        self.rays[ray].met, self.rays[ray].sign = row, -1
        append(&self.negatives, ray)
        while done < self.negatives.size:
            sig_check()
            ray = self.negatives.items[done]
            done += 1
            self.find_candidates(ray)
            for k in range(self.candidates.size):
                other = self.candidates.items[k]
                if self.rays[other].met != row:
                    self.rays[other].met, self.rays[other].sign = row, self.sign(other, row)
                    if self.rays[other].sign <= 0:
                        append(&self.negatives if self.rays[other].sign else &self.facet, other)
                if self.rays[other].sign > 0 and not self.has_witness(ray, other):
                    append(&self.edges, other)
                    append(&self.edges, ray)
            for k in range(self.candidates.size):
                self.rays[self.candidates.items[k]].shared = 0
        return 0

    cdef int find_candidates(self, Py_ssize_t ray) except -1 nogil:
        """List the rays that share ``dim - 2`` rows with this one, and set their ``shared``.

        Each is on one of the ray's rows even if ``dim - 3`` of them are skipped. That is done
        with rows that have very many rays, such as the apex of a pyramid.
        """
        cdef const List* rows = &self.rays[ray].rows
        cdef Py_ssize_t i, k, other, kept = 0, fewest = INT32_MAX
        cdef List* listed
        self.candidates.size = self.skipped.size = self.witnesses.size = 0
        for i in range(rows.size):
            fewest = min(fewest, self.rows[rows.items[i]].rays.size)
        for i in range(rows.size):
            listed = &self.rows[rows.items[i]].rays
            if listed.size > 16 * fewest + 64 and self.skipped.size < self.dim - 3:
                append(&self.skipped, rows.items[i])
                continue
            self.purge(listed)
            self.work += 30 + 4 * listed.size
            for k in range(listed.size):
                other = listed.items[k]
                if not self.rays[other].shared:
                    append(&self.candidates, other)
                self.rays[other].shared += 1

        cdef Ray* candidate
        for k in range(self.candidates.size):
            other = self.candidates.items[k]
            candidate = &self.rays[other]
            for i in range(self.skipped.size):
                candidate.shared += holds(candidate.rows.items, candidate.rows.size,
                                          self.skipped.items[i])
            if other == ray or candidate.shared < self.dim - 2:
                candidate.shared = 0
                continue
            self.candidates.items[kept] = other
            kept += 1
            if candidate.shared > self.dim - 2:
                append(&self.witnesses, other)
        self.candidates.size = kept
        return 0

    cdef int has_witness(self, Py_ssize_t ray, Py_ssize_t other) except -1 nogil:
        cdef Py_ssize_t w, k
        cdef Ray* witness
        if not self.witnesses.size:
            return False
        self.intersect(ray, other)
        for w in range(self.witnesses.size):
            witness = &self.rays[self.witnesses.items[w]]
            if witness.shared > self.common.size:
                for k in range(self.common.size):
                    if not holds(witness.rows.items, witness.rows.size, self.common.items[k]):
                        break
                else:
                    return True
        return False

    cdef int intersect(self, Py_ssize_t ray, Py_ssize_t other) except -1 nogil:
        """Put the rows that vanish on both rays into ``common``."""
        cdef const List* short_list = &self.rays[ray].rows
        cdef const List* long_list = &self.rays[other].rows
        cdef Py_ssize_t k
        if short_list.size > long_list.size:
            short_list, long_list = long_list, short_list
        self.common.size = 0
        for k in range(short_list.size):
            if holds(long_list.items, long_list.size, short_list.items[k]):
                append(&self.common, short_list.items[k])
        return 0

    cdef int cut(self, Py_ssize_t row) except -1 nogil:
        """Put new rays on the ``edges``, remove the ``negatives``, and mend the conflicts."""
        cdef Py_ssize_t i, k, ray, waiting, following
        self.work += 2000 + self.edges.size * 40 * self.dim
        for k in range(0, self.edges.size, 2):
            ray = self.new_ray()
            self.arithmetic.combine(ray, self.edges.items[k], self.edges.items[k + 1], row)
            self.intersect(self.edges.items[k], self.edges.items[k + 1])
            for i in range(self.common.size):
                self.attach(ray, self.common.items[i])
            append(&self.facet, ray)
        for k in range(self.facet.size):
            self.attach(self.facet.items[k], row)

        self.removed_sizes.size = self.removed_rows.size = 0
        for k in range(self.negatives.size):
            ray = self.negatives.items[k]
            self.rays[ray].living = False
            append(&self.dead, ray)
            append(&self.removed_sizes, self.rays[ray].rows.size)
            extend(&self.removed_rows, self.rays[ray].rows.items, self.rays[ray].rows.size)
            waiting = self.rays[ray].waiting
            while waiting != NONE:
                following = self.rows[waiting].next_waiting
                if waiting != row:
                    self.find_conflict(waiting)
                waiting = following
        if 3 * self.dead.size > self.n_slots:
            self.reclaim()
        return 0

    cdef inline void purge(self, List* listed) noexcept nogil:
        cdef Py_ssize_t k, kept = 0
        for k in range(listed.size):
            listed.items[kept] = listed.items[k]
            kept += self.rays[listed.items[k]].living
        listed.size = kept

    cdef int reclaim(self) except -1 nogil:
        """Take the dead rays out of all lists, so that their slots can be used again."""
        cdef Py_ssize_t i, k
        cdef List* rows
        cdef char* purged = <char*>calloc(self.n_rows, 1)
        if purged == NULL:
            return 0
        for k in range(self.dead.size):
            rows = &self.rays[self.dead.items[k]].rows
            for i in range(rows.size):
                if not purged[rows.items[i]]:
                    purged[rows.items[i]] = True
                    self.purge(&self.rows[rows.items[i]].rays)
        free(purged)
        extend(&self.vacant, self.dead.items, self.dead.size)
        self.dead.size = 0
        return 0
