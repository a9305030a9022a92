"""Finds the edges of a cone that a hyperplane crosses, from the sets in a ``RayTable`` alone.

Two extreme rays are adjacent if and only if their common rows have rank ``dim - 2``.

1. So a neighbour of ``q`` shares at least ``dim - 2`` rows with it. A bit-sliced count finds all
   such *candidates*.
2. A *simple* ray has just ``dim - 1`` rows, which are then independent. If either ray is simple,
   the count is enough.
3. Otherwise a candidate ``p`` is no neighbour if and only if another candidate shares with ``q``
   all that ``p`` does, and more. For if the smallest face that holds ``q`` and ``p`` is more than
   an edge, any neighbour of ``q`` in it is such a *witness*; and a witness is a third ray in
   that face. So rays that are no possible partners matter only if they share one row more.
"""

from contextlib import suppress
from threading import current_thread, main_thread

from cysignals.signals cimport sig_check
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memset

from .ray_table cimport BLOCK, BLOCK_WORDS, EVERY, LIVING, PARTNERS, RayTable
from .storage cimport List, append, as_array, make_room, release, resize
from .words cimport lowest_bit, popcount


cdef extern from "slices.h" nogil:
    ctypedef struct Query:
        const int32_t* rows
        int32_t n_rows, n_bits, allowed, among

    ctypedef struct Hit:
        uint64_t* rays
        int32_t query

    ctypedef struct Loops:
        int (*search)(const uint64_t*, const Query*, int, Hit*) noexcept nogil
        Py_ssize_t (*superset)(const uint64_t*, Py_ssize_t, Py_ssize_t, uint64_t) noexcept nogil

    Loops choose_loops(int bits)


cdef extern from *:
    ctypedef int Flag "volatile int"


cdef enum:
    TILE = 64  # queries that visit a block while it is in the cache


ctypedef struct Overlap:  # of a candidate's set with that of the query
    uint64_t fingerprint  # the union of its words, so that inclusions carry over
    int32_t size
    int32_t slot


def crossing_edges(RayTable table, const int64_t[::1] slots, int vector_bits):
    """The pairs of a ray in ``slots``, all of one sign, and a neighbour of the opposite sign; and
    about the nanoseconds that it took to find them.

    A very degenerate ray can take long. So the main thread looks out for interrupts, and the
    others give up once the table is abandoned.
    """
    cdef EdgeFinder finder = EdgeFinder(table, vector_bits)
    cdef Py_ssize_t start = 0
    with suppress(InterruptedError), nogil:
        while start < slots.shape[0]:
            finder.run(&slots[start], min(<Py_ssize_t>TILE, slots.shape[0] - start))
            start += TILE
    return as_array(&finder.pairs).reshape(-1, 2), finder.work


cdef class EdgeFinder:
    """The working memory of one thread."""

    cdef RayTable table
    cdef Loops loops
    cdef Query queries[TILE]
    cdef List candidates[TILE]
    cdef List rows, pairs, ends, witnesses
    cdef Overlap* overlaps
    cdef uint64_t* fingerprints  # of the witnesses
    cdef Py_ssize_t capacity
    cdef int64_t work
    cdef bint on_main_thread

    def __cinit__(self, RayTable table, int vector_bits):
        self.table = table
        self.loops = choose_loops(vector_bits)
        self.on_main_thread = current_thread() is main_thread()

    def __dealloc__(self):
        for q in range(TILE):
            release(&self.candidates[q])
        release(&self.rows)
        release(&self.pairs)
        release(&self.ends)
        free(self.overlaps)
        release(&self.witnesses)
        free(self.fingerprints)

    cdef inline int check_interrupts(self) except -1 nogil:
        if self.on_main_thread:
            sig_check()
        elif (<Flag*>&self.table.abandoned)[0]:
            with gil:
                raise InterruptedError
        return 0

    cdef int run(self, const int64_t* slots, Py_ssize_t count) except -1 nogil:
        cdef Py_ssize_t q, k
        self.prepare(slots, count)
        self.find_candidates(count)
        for q in range(count):
            if self.is_simple(slots[q]):
                for k in range(self.candidates[q].size):
                    self.report(slots[q], self.candidates[q].items[k])
            else:
                self.sift(slots[q], &self.candidates[q])
        return 0

    cdef inline bint is_simple(self, Py_ssize_t slot) noexcept nogil:
        return self.table.sizes[slot] == self.table.dim - 1

    cdef inline int report(self, Py_ssize_t slot, Py_ssize_t partner) except -1 nogil:
        append(&self.pairs, slot)
        return append(&self.pairs, partner)

    cdef int prepare(self, const int64_t* slots, Py_ssize_t count) except -1 nogil:
        cdef Py_ssize_t q, size, allowed, total = 0
        cdef Query* query
        for q in range(count):
            total += self.table.sizes[slots[q]] + 8
        make_room(&self.rows, total)
        cdef int32_t* rows = self.rows.items
        for q in range(count):
            size = self.table.list_rows(slots[q], rows)
            allowed = size - (self.table.dim - 2)
            if not self.is_simple(slots[q]):  # being no partner counts as a miss
                rows[size], rows[0] = rows[0], self.table.n_rows + PARTNERS
                size += 1
            while size % 8:
                rows[size] = self.table.n_rows + EVERY
                size += 1
            query = &self.queries[q]
            query.rows, query.n_rows, query.allowed, query.n_bits = rows, size, allowed, 3
            while allowed >> query.n_bits:
                query.n_bits += 1
            # A simple ray needs no witnesses.
            query.among = self.table.n_rows + (PARTNERS if self.is_simple(slots[q]) else LIVING)
            rows += size
            self.work += 50 + (self.table.n_slots // BLOCK + 1) * (2 + min(size, 2 * allowed) // 2)
            self.candidates[q].size = 0
        return 0

    cdef int find_candidates(self, Py_ssize_t count) except -1 nogil:
        cdef Hit hits[TILE]
        cdef Py_ssize_t block, first, h, k
        cdef uint64_t word
        for block in range((self.table.n_slots + BLOCK - 1) // BLOCK):
            self.check_interrupts()
            first = block * BLOCK
            for h in range(self.loops.search(self.table.block(first), self.queries, count, hits)):
                for k in range(BLOCK_WORDS):
                    word = hits[h].rays[k]
                    while word:
                        append(&self.candidates[hits[h].query], first + 64 * k + lowest_bit(word))
                        word &= word - 1
        return 0

    cdef int sift(self, Py_ssize_t slot, const List* candidates) except -1 nogil:
        """Report the candidates of the opposite sign that have no witness against them."""
        cdef Py_ssize_t k, n_overlaps = 0
        cdef Overlap* overlap
        if candidates.size > self.capacity:
            resize(&self.overlaps, 2 * candidates.size * sizeof(Overlap))
            resize(&self.fingerprints, (2 * candidates.size + BLOCK_WORDS) * sizeof(uint64_t))
            make_room(&self.witnesses, 2 * candidates.size)
            self.capacity = 2 * candidates.size
        for k in range(candidates.size):
            if candidates.items[k] != slot:
                self.overlaps[n_overlaps] = self.overlap(slot, candidates.items[k])
                n_overlaps += 1
        self.sort_witnesses(n_overlaps, self.table.sizes[slot])
        self.work += n_overlaps * (8 + self.table.words)
        for k in range(n_overlaps):
            overlap = &self.overlaps[k]
            if self.table.signs[overlap.slot] == -self.table.signs[slot]:
                self.check_interrupts()
                if self.is_simple(overlap.slot) or not self.has_witness(slot, overlap):
                    self.report(slot, overlap.slot)
        return 0

    cdef inline Overlap overlap(self, Py_ssize_t slot, Py_ssize_t other) noexcept nogil:
        cdef Py_ssize_t k, words = self.table.words
        cdef Overlap result = Overlap(0, 0, other)
        cdef uint64_t word
        for k in range(words):
            word = self.table.sets[slot * words + k] & self.table.sets[other * words + k]
            result.fingerprint |= word
            result.size += popcount(word)
        return result

    cdef int sort_witnesses(self, Py_ssize_t count, Py_ssize_t largest) except -1 nogil:
        """Sort the overlaps into ``witnesses``, largest first. ``ends[s]`` have size ``>= s``."""
        cdef Py_ssize_t k, size, total = 0
        make_room(&self.ends, largest + 2)
        cdef int32_t* ends = self.ends.items
        memset(ends, 0, (largest + 2) * sizeof(int32_t))
        for k in range(count):
            ends[self.overlaps[k].size] += 1
        for size in reversed(range(largest + 1)):
            ends[size], total = total, total + ends[size]
        for k in range(count):
            size = self.overlaps[k].size
            self.witnesses.items[ends[size]] = self.overlaps[k].slot
            self.fingerprints[ends[size]] = self.overlaps[k].fingerprint
            ends[size] += 1
        return 0

    cdef inline bint has_witness(self, Py_ssize_t slot, const Overlap* overlap) noexcept nogil:
        cdef Py_ssize_t k, w = -1, words = self.table.words
        cdef Py_ssize_t larger = self.ends.items[overlap.size + 1]
        cdef const uint64_t* own = self.table.sets + slot * words
        cdef const uint64_t* partner = self.table.sets + overlap.slot * words
        cdef const uint64_t* witness
        cdef uint64_t missing
        while True:
            w = self.loops.superset(self.fingerprints, w + 1, larger, overlap.fingerprint)
            self.work += 8
            if w >= larger:
                self.work += larger // 16
                return False
            witness = self.table.sets + self.witnesses.items[w] * words
            missing = 0
            for k in range(words):
                missing |= own[k] & partner[k] & ~witness[k]
            if not missing:
                return True
