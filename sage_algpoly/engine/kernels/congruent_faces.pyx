"""Cuts a rational cone into pyramids, and enters only one face of each linear type.

The *slack matrix* of a face has the values of its support hyperplanes on its rays. These forms span
the dual space. So if two faces have the same slack matrix, up to the order and to factors on the
rows, one linear map takes each ray to its counterpart. The rays' heights must agree as well.

The order is guessed: rays and facets are coloured by hashes of what they meet, and while two rays
look alike, one is singled out. Then the matrices are compared exactly. A poor guess costs time.
"""

from cysignals.signals cimport sig_check
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy, memset

from .nested_faces cimport Face, set_size
from .storage cimport List, append, as_array, extend, release
from .words cimport lowest_bit

import numpy as np


cdef extern from "recolour.h" nogil:
    uint32_t scrambled(uint32_t)
    void recolour(const uint32_t*, Py_ssize_t, Py_ssize_t, uint32_t*, uint32_t*, uint32_t*)
    void sort_words(uint64_t*, Py_ssize_t)


cdef class Types:
    """The types that the search meets, numbered in that order. Type 0 is the cone itself.

    Each pyramid of a type's first face is listed, after those of its base, as the type, that of the
    base or -1 for a simplex, and a simplex of the cone. This has the apexes on the path to the base
    and then its *unit*: the base itself, or what corresponds to the first simplex of its type.
    """

    cdef const int32_t[:, ::1] slack
    cdef const int32_t[::1] heights
    cdef uint64_t[:, ::1] through  # for each ray, the set of its support hyperplanes
    cdef uint64_t[::1] whole, common, keys
    cdef uint32_t[::1] matrix, colours, scratch, facet_colours
    cdef int32_t[::1] rays, supports, contents, simplex
    cdef int32_t rank
    cdef list path
    cdef dict by_hash
    cdef object report
    cdef Py_ssize_t lookups, moved, steps
    # A type's record has its numbers of rays and of facets, the rays, the support hyperplanes and
    # the contents of their rows, all in order, and the positions of its unit among the rays.
    cdef List starts, records, pyramids

    def __init__(self, facets, slack, heights, int32_t rank, report):
        """Now and then, ``report`` is told how many more steps were taken; and so far, how many
        faces were looked up, how many were another's image, and how many words are stored."""
        cdef Py_ssize_t m = len(slack), n = len(heights)
        self.slack, self.heights, self.rank, self.report = slack, heights, rank, report
        bits = np.zeros((n, (m + 63) & -64), dtype=bool)
        bits[:, :m] = slack.T == 0
        self.through = np.packbits(bits, axis=1, bitorder="little").view("<u8").astype(np.uint64)
        self.whole, self.common = np.zeros((2, self.through.shape[1]), dtype=np.uint64)
        self.keys = np.zeros(max(m, n), dtype=np.uint64)
        self.matrix = np.zeros(m * (n + 15), dtype=np.uint32)
        self.colours, self.scratch, self.facet_colours = np.zeros((3, max(m, n) + 15), np.uint32)
        self.rays, self.supports, self.contents, self.simplex = np.zeros((4, max(m, n)), np.int32)
        self.path, self.by_hash = [Face() for _ in range(rank + 1)], {}
        (<Face> self.path[rank]).load(facets.offsets, facets.members, n)
        append(&self.starts, 0)
        self.cut(0, rank)
        self.path = self.report = self.by_hash = None

    def __dealloc__(self):
        release(&self.starts)
        release(&self.records)
        release(&self.pyramids)

    def listed(self):
        return as_array(&self.pyramids).reshape(-1, self.rank + 2)

    cdef Py_ssize_t cut(self, int32_t number, int32_t rank) except -1:
        """Search below the face in ``path[rank]``. Return where its first pyramid is listed."""
        cdef Face face = self.path[rank]
        cdef int32_t apex = face.busiest_ray(), facet = face.next_base(0, apex), base, size
        cdef int32_t *unit = &self.simplex[self.rank - rank] + 1
        cdef Py_ssize_t first = -1
        self.simplex[self.rank - rank] = face.names[apex]
        while facet < face.n_facets:
            sig_check()
            size = face.facet_size(facet)
            if size < rank:
                base = -1
                face.write_facet(facet, unit)
            else:
                face.restrict(facet, rank - 1, self.path[rank - 1])
                face.write_facet(facet, &self.rays[0])
                self.steps += (<Face> self.path[rank - 1]).steps
                base = self.look_up(rank - 1, size, unit)
            if first < 0:
                first = self.pyramids.size
            append(&self.pyramids, number)
            append(&self.pyramids, base)
            extend(&self.pyramids, &self.simplex[0], self.rank)
            facet = face.next_base(facet + 1, apex)
        return first

    cdef int32_t look_up(self, int32_t rank, int32_t n, int32_t *unit) except -1:
        """The type of the face in ``path[rank]``, whose rays are in ``rays``. Write its unit."""
        cdef int32_t m = (<Face> self.path[rank]).n_facets, number, k, position
        cdef Py_ssize_t start = self.records.size, first
        cdef int32_t *own
        cdef int32_t *other
        self.fill(self.path[rank], n)
        set_size(&self.records, start + 2 + n + 2 * m + rank)
        own = self.records.items + start
        candidates = self.by_hash.setdefault(self.put_in_order(own, m, n), [])
        self.lookups += 1
        if not self.lookups & 63:
            self.report(self.steps, self.lookups, self.moved, start + self.pyramids.size)
            self.steps = 0
        for number in candidates:
            other = self.records.items + self.starts.items[number]
            if self.are_alike(own, other):
                self.moved += memcmp(own + 2, other + 2, n * sizeof(int32_t)) != 0
                for k in range(rank):
                    unit[k] = own[2 + other[2 + n + 2 * m + k]]
                self.records.size = start
                return number
        number = self.starts.size
        append(&self.starts, start)
        candidates.append(number)
        first = self.cut(number, rank)
        memcpy(unit, self.pyramids.items + first + 2 + self.rank - rank, rank * sizeof(int32_t))
        own = self.records.items + start
        for k in range(rank):
            position = 0
            while own[2 + position] != unit[k]:
                position += 1
            own[2 + n + 2 * m + k] = position
        return number

    cdef void meet(self, const int32_t *rays, Py_ssize_t count, uint64_t *result) noexcept:
        """The support hyperplanes through all these rays."""
        cdef Py_ssize_t k, word, words = self.through.shape[1]
        cdef const uint64_t *row
        memset(result, 0xFF, words * sizeof(uint64_t))
        for k in range(count):
            row = &self.through[rays[k], 0]
            for word in range(words):
                result[word] &= row[word]

    cdef void fill(self, Face face, Py_ssize_t n) noexcept:
        """Find a support hyperplane for each facet, and the slack matrix with primitive rows."""
        cdef Py_ssize_t i, j, word, width = (n + 15) & -16
        cdef int32_t *members = <int32_t *> &self.scratch[0]
        cdef const int32_t *rays = &self.rays[0]
        cdef const int32_t *values
        cdef uint32_t *row
        cdef uint32_t content, rest
        self.meet(rays, n, &self.whole[0])
        for i in range(face.n_facets):
            face.write_facet(i, members)
            self.meet(members, face.facet_size(i), &self.common[0])
            self.steps += face.facet_size(i) * self.whole.shape[0] // 2
            word = 0
            while self.common[word] == self.whole[word]:
                word += 1
            self.supports[i] = 64 * word + lowest_bit(self.common[word] ^ self.whole[word])
            values, row, content = &self.slack[self.supports[i], 0], &self.matrix[i * width], 0
            for j in range(n):
                rest = row[j] = values[rays[j]]
                while content != 1 and rest:
                    content, rest = rest, content % rest
            self.contents[i] = content
            for j in range(n if content > 1 else 0):
                row[j] //= content
            memset(row + n, 0, (width - n) * sizeof(uint32_t))

    cdef Py_ssize_t sort(self, const uint32_t *colours, Py_ssize_t count) noexcept:
        """Leave the positions in ``keys``, by their colours. Return the number of colours."""
        cdef Py_ssize_t k, distinct = 1
        for k in range(count):
            self.keys[k] = <uint64_t> colours[k] << 32 | k
        sort_words(&self.keys[0], count)
        for k in range(1, count):
            distinct += self.keys[k] >> 32 != self.keys[k - 1] >> 32
        return distinct

    cdef uint64_t put_in_order(self, int32_t *record, Py_ssize_t m, Py_ssize_t n) noexcept:
        """Write all of the record but the unit, and return a hash."""
        cdef Py_ssize_t k, distinct, known = 0, width = (n + 15) & -16, turns = 0
        cdef uint32_t *colours = &self.colours[0]
        cdef uint32_t *facet_colours = &self.facet_colours[0]
        cdef uint64_t code = m
        for k in range(n):
            colours[k] = scrambled(self.heights[self.rays[k]])
        while known < n and turns < 3 * n:
            recolour(&self.matrix[0], m, width, colours, facet_colours, &self.scratch[0])
            distinct, turns = self.sort(colours, n), turns + 1
            if distinct <= known:
                k = 0
                while self.keys[k] >> 32 != self.keys[k + 1] >> 32:
                    k += 1
                colours[<uint32_t> self.keys[k]] += 1
            known = distinct
        self.steps += (turns + 8) * (m + 100) * width // 4
        record[0], record[1] = n, m
        for k in range(n):
            record[2 + k] = self.rays[<uint32_t> self.keys[k]]
            code = code * 0x9E3779B97F4A7C15ULL + (self.keys[k] >> 32)
        recolour(&self.matrix[0], m, width, colours, facet_colours, &self.scratch[0])
        self.sort(facet_colours, m)
        for k in range(m):
            record[2 + n + k] = self.supports[<uint32_t> self.keys[k]]
            record[2 + n + m + k] = self.contents[<uint32_t> self.keys[k]]
            code = code * 0x9E3779B97F4A7C15ULL + (self.keys[k] >> 32)
        return code

    cdef bint are_alike(self, const int32_t *a, const int32_t *b) noexcept:
        """Whether the faces of two records have the same heights and the same slack matrix."""
        cdef Py_ssize_t i, j, n = a[0], m = a[1]
        cdef const int32_t *left
        cdef const int32_t *right
        cdef int64_t x, y, differences = 0
        if b[0] != n or b[1] != m:
            return False
        a, b = a + 2, b + 2
        for j in range(n):
            differences |= self.heights[a[j]] ^ self.heights[b[j]]
        for i in range(m):
            left, right = &self.slack[a[n + i], 0], &self.slack[b[n + i], 0]
            x, y = a[n + m + i], b[n + m + i]
            for j in range(n):
                differences |= left[a[j]] * y ^ right[b[j]] * x
        return not differences
