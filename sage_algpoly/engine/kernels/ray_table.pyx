"""The rays of a cone under construction, for systems with few rows and any number of rays.

A ray's *set* holds the inserted rows that vanish on it. The sets are stored twice: as a bitset
for each ray, and transposed, in blocks of 512 rays with a slice of bits for each row. New rays
are appended, and the slots of the dead are reclaimed from time to time, in order.

Methods that take a ``span`` of slots may run side by side on spans in different blocks.
"""

import numpy as np

from cysignals.signals cimport sig_check
from libc.stdint cimport INT32_MAX, int64_t, uintptr_t
from libc.stdlib cimport free
from libc.string cimport memcpy, memmove, memset

from .rays cimport UNSETTLED
from .storage cimport resize
from .words cimport lowest_bit, popcount

BLOCK_SIZE = BLOCK


cdef class RayTable:
    def __cinit__(self, Rays rays):
        """Start with the orthant."""
        self.rays, self.dim, self.n_rows = rays, rays.dim, rays.n_rows
        self.words = (self.n_rows + 63) // 64
        resize(&self.scratch, self.n_rows * sizeof(int32_t))
        self.reserve(self.dim)
        self.n_slots = self.dim
        memset(self.sets, 0, self.dim * self.words * sizeof(uint64_t))
        cdef Py_ssize_t slot, row
        for slot in range(self.dim):
            for row in range(self.dim):
                self.sets[slot * self.words + row // 64] |= <uint64_t>(row != slot) << (row & 63)
            self.index(slot)

    def __dealloc__(self):
        free(self.sets)
        free(self.sizes)
        free(self.signs)
        free(self.slice_memory)
        free(self.scratch)

    cdef int reserve(self, Py_ssize_t slots) except -1 nogil:
        if slots <= self.capacity:
            return 0
        if slots > INT32_MAX // 2:
            with gil:
                raise MemoryError(f"the polyhedron is too large: it needs {slots} rays")
        slots = (slots + slots // 8 + BLOCK) // BLOCK * BLOCK
        self.rays.reserve(slots)
        resize(&self.sets, slots * self.words * sizeof(uint64_t))
        resize(&self.sizes, slots * sizeof(int32_t))
        resize(&self.signs, slots)

        # A slice should be one cache line, but realloc may change the alignment.
        cdef size_t block_bytes = (self.n_rows + 3) * 64
        cdef size_t shift = <char*>self.slices - self.slice_memory
        resize(&self.slice_memory, slots // BLOCK * block_bytes + 64)
        self.slices = <uint64_t*>(self.slice_memory + (-<uintptr_t>self.slice_memory & 63))
        memmove(self.slices, self.slice_memory + shift, self.capacity // BLOCK * block_bytes)
        self.capacity = slots
        return 0

    cdef void index(self, Py_ssize_t slot) noexcept nogil:
        """Enter the last ray so far of its block, whose bitset is written, into the slices."""
        cdef uint64_t* block = self.block(slot)
        if slot % BLOCK == 0:
            memset(block, 0, (self.n_rows + 3) * 64)
            memset(block + (self.n_rows + EVERY) * BLOCK_WORDS, 255, 64)
        cdef uint64_t word, bit = <uint64_t>1 << (slot & 63)
        cdef Py_ssize_t k, size = 0
        block += slot % BLOCK // 64
        for k in range(self.words):
            word = self.sets[slot * self.words + k]
            size += popcount(word)
            while word:
                block[(64 * k + lowest_bit(word)) * BLOCK_WORDS] |= bit
                word &= word - 1
        block[(self.n_rows + LIVING) * BLOCK_WORDS] |= bit
        self.sizes[slot], self.signs[slot] = size, 0

    cdef Py_ssize_t list_rows(self, Py_ssize_t slot, int32_t* out) noexcept nogil:
        """Write the ray's set in ascending order, and return its size."""
        cdef Py_ssize_t k, size = 0
        cdef uint64_t word
        for k in range(self.words):
            word = self.sets[slot * self.words + k]
            while word:
                out[size] = 64 * k + lowest_bit(word)
                size += 1
                word &= word - 1
        return size

    def classify(self, Py_ssize_t row, span):
        """Find the signs of the row that come cheaply. Return the number of the others."""
        cdef Py_ssize_t slot, start = span.start, stop = span.stop, unsettled = 0
        with nogil:
            for slot in range(start, stop):
                if self.signs[slot] != GONE:
                    self.signs[slot] = self.rays.sign(slot, row)
                    unsettled += self.signs[slot] == UNSETTLED
        return unsettled

    def unsettled(self):
        """The slots of the rays whose sign is still open."""
        return self.with_sign(UNSETTLED)

    def refine(self, Py_ssize_t row, const int64_t[::1] slots):
        """Try harder for those of these rays that are simple, so that their sets are bases."""
        cdef int32_t[::1] basis = np.empty(self.dim, dtype=np.int32)
        cdef Py_ssize_t i
        with nogil:
            for i in range(slots.shape[0]):
                if self.sizes[slots[i]] == self.dim - 1:
                    self.list_rows(slots[i], &basis[0])
                    self.signs[slots[i]] = self.rays.refine(slots[i], row, &basis[0])

    def settle(self, Py_ssize_t row):
        """Find the other signs. Return the numbers of negative and of positive rays."""
        cdef Py_ssize_t slot, negative = 0, positive = 0
        with nogil:
            for slot in range(self.n_slots):
                if self.signs[slot] == UNSETTLED:
                    sig_check()
                    self.signs[slot] = self.rays.settle(
                        slot, row, self.scratch, self.list_rows(slot, self.scratch))
                negative += self.signs[slot] == -1
                positive += self.signs[slot] == 1
        return negative, positive

    cdef object sign_array(self):
        return np.frombuffer((<char*>self.signs)[:self.n_slots], np.int8)

    def with_sign(self, int sign):
        """The slots of the rays with this sign."""
        return (self.sign_array() == sign).nonzero()[0]

    def mark_partners(self, int sign):
        """Say on which side partners are sought."""
        cdef Py_ssize_t start, k
        cdef uint64_t word
        with nogil:
            for start in range(0, self.n_slots, 64):
                word = 0
                for k in range(min(64, self.n_slots - start)):
                    word |= <uint64_t>(self.signs[start + k] == sign) << k
                self.block(start)[(self.n_rows + PARTNERS) * BLOCK_WORDS
                                  + start % BLOCK // 64] = word

    def grow(self, Py_ssize_t count):
        """Add slots, which ``combine`` must fill."""
        self.reserve(self.n_slots + count)
        self.n_slots += count

    def combine(self, Py_ssize_t row, const int32_t[:, ::1] pairs, span):
        """Make the rays between the pairs of adjacent rays. The last pair has the last slot."""
        cdef Py_ssize_t slot, k, a, b, start = span.start, stop = span.stop
        cdef Py_ssize_t first = self.n_slots - pairs.shape[0], words = self.words
        cdef uint64_t* sets = self.sets
        with nogil:
            for slot in range(start, stop):
                a, b = pairs[slot - first, 0], pairs[slot - first, 1]
                if self.signs[a] < 0:
                    a, b = b, a
                self.rays.combine(slot, a, b, row)
                for k in range(words):
                    sets[slot * words + k] = sets[a * words + k] & sets[b * words + k]
                self.index(slot)

    def cut(self, Py_ssize_t row, span):
        """Drop the negative rays, and add the row to the sets of the new and the zero ones."""
        cdef Py_ssize_t slot, start = span.start, stop = span.stop
        with nogil:
            for slot in range(start, stop):
                if self.signs[slot] == 0:
                    self.sets[slot * self.words + row // 64] |= <uint64_t>1 << (row & 63)
                    self.sizes[slot] += 1
                    self.mark(slot, row, True)
                elif self.signs[slot] == -1:
                    self.signs[slot] = GONE
                    self.mark(slot, self.n_rows + LIVING, False)

    def compact(self):
        """Reclaim the empty slots. All that remain must then go through ``reindex``."""
        cdef Py_ssize_t slot, kept = 0
        with nogil:
            for slot in range(self.n_slots):
                sig_check()
                if self.signs[slot] != GONE:
                    if kept < slot:
                        self.rays.move(kept, slot)
                        memcpy(self.sets + kept * self.words, self.sets + slot * self.words,
                               self.words * sizeof(uint64_t))
                    kept += 1
        self.n_slots = kept

    def reindex(self, span):
        cdef Py_ssize_t slot, start = span.start, stop = span.stop
        with nogil:
            for slot in range(start, stop):
                self.index(slot)

    def living(self):
        """The slots that hold a ray."""
        return (self.sign_array() != GONE).nonzero()[0]

    def set_sizes(self, const int64_t[::1] slots):
        """The sizes of the sets of these rays."""
        result = np.empty(slots.shape[0], dtype=np.int64)
        cdef int64_t[::1] sizes = result
        cdef Py_ssize_t i
        for i in range(slots.shape[0]):
            sizes[i] = self.sizes[slots[i]]
        return result

    def list_sets(self, const int64_t[::1] slots, int32_t[::1] members):
        """Write the sets of these rays one after another."""
        cdef Py_ssize_t i, total = 0
        with nogil:
            for i in range(slots.shape[0]):
                total += self.list_rows(slots[i], &members[total])
