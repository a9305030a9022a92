"""Completes the Hilbert basis of a monoid to those of its two halves on either side of a form.

An element is a row: its values under the forms that cut out the monoid, then the positive and the
negative part of the new form ``f``. Its degree is the sum of the former. ``monoids/halving.py``
proves that the new elements are the sums ``x + y`` with ``f(x) > 0 > f(y)`` that have no
*obstacle*: an element ``w`` of at most half their degree, with no larger values than theirs and
``f(y) < f(w) < f(x)``. In rows, that is ``w <= x + y - (0, ..., 0, 1, 1)``.

Elements are admitted by ascending degree, and each is paired with the earlier ones, so all
obstacles are known by then. One that is found for ``x`` and ``y`` also stands between ``x`` and
every partner above ``w - x + (0, ..., 0, 1, 1)``. Those are struck out a block at a time, so that
most pairs are never looked at.
"""

from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcmp

from .dominance cimport BLOCK, WORDS, DominanceTable, grade
from .storage cimport List, append, as_array, make_room, release, resize
from .words cimport lowest_bit

import numpy as np

cdef enum:
    LIMIT = 1 << 30  # of the entries, so that two can be added

VALUE_BITS = 30


ctypedef struct Sum:  # of two elements, or a seed if the second is -1
    int64_t degree
    uint64_t code  # a hash of its row
    int32_t first, second


cdef inline bint precedes(const Sum* a, const Sum* b) noexcept nogil:
    return a.degree < b.degree or (a.degree == b.degree and a.code < b.code)


cdef class Completion:
    """If ``truncated``, the first column is a level of 0 or 1, and no sum of level 2 is made."""

    cdef const int32_t[:, ::1] seeds
    cdef bint truncated
    cdef Py_ssize_t width
    cdef DominanceTable elements, positive, negative
    cdef List members[2]  # the positions of the positive and the negative among the elements
    cdef List earlier  # for each element, how many of the opposite sign came before it
    cdef int64_t* degrees
    cdef Sum* heap  # of what waits to be admitted, perhaps several times
    cdef Py_ssize_t waiting, heap_capacity
    cdef int32_t[::1] row

    def __cinit__(self, const int32_t[:, ::1] seeds, bint truncated):
        self.seeds, self.truncated, self.width = seeds, truncated, seeds.shape[1]
        self.elements = DominanceTable(self.width)
        self.positive, self.negative = DominanceTable(self.width), DominanceTable(self.width)
        self.row = np.empty(self.width, dtype=np.int32)
        cdef int32_t seed
        for seed in range(seeds.shape[0]):
            self.push(seed, -1)

    def __dealloc__(self):
        release(&self.members[0])
        release(&self.members[1])
        release(&self.earlier)
        free(self.degrees)
        free(self.heap)

    def add(self, const int32_t[:, ::1] pairs):
        """Let these sums wait for their degree. Raise ``OverflowError`` if one is too large."""
        cdef Py_ssize_t i
        for i in range(pairs.shape[0]):
            self.push(pairs[i, 0], pairs[i, 1])

    def admit(self):
        """Admit all that waits with the least degree, and return its positions."""
        cdef Py_ssize_t other, start = self.elements.size, same_code = start
        cdef Sum last, least
        if not self.waiting:
            return slice(start, start)
        last = self.heap[0]
        while self.waiting and self.heap[0].degree == last.degree:
            least = self.pop()
            if least.code != last.code:
                last, same_code = least, self.elements.size
            self.write(least.first, least.second)
            for other in range(same_code, self.elements.size):
                if not memcmp(self.elements.row(other), &self.row[0], self.width * sizeof(int32_t)):
                    break
            else:
                self.enter(&self.row[0], least.degree)
        self.elements.index()
        self.positive.index()
        self.negative.index()
        return slice(start, self.elements.size)

    def sums(self, span):
        """The pairs of an element in the span and an earlier one that have no obstacle, and the
        steps that finding them took. Several threads may call this at once."""
        cdef Sieve sieve = Sieve(self)
        cdef Py_ssize_t x, start = span.start, stop = span.stop
        with nogil:
            for x in range(start, stop):
                sieve.run(x)
        return as_array(&sieve.pairs).reshape(-1, 2), sieve.steps

    def rows(self):
        """All elements, by ascending degree."""
        cdef List entries = List(self.elements.rows, self.elements.size * self.width, 0)
        return as_array(&entries).reshape(-1, self.width)

    cdef int enter(self, const int32_t* row, int64_t degree) except -1:
        cdef Py_ssize_t position = self.elements.size, capacity = self.earlier.capacity
        cdef bint is_negative = row[self.width - 1] > 0
        if is_negative or row[self.width - 2]:
            append(&self.earlier, self.members[not is_negative].size)
            append(&self.members[is_negative], position)
            (self.negative if is_negative else self.positive).append(row)
        else:
            append(&self.earlier, 0)
        if self.earlier.capacity != capacity:
            resize(&self.degrees, self.earlier.capacity * sizeof(int64_t))
        self.degrees[position] = degree
        return self.elements.append(row)

    cdef void write(self, int32_t first, int32_t second) noexcept:
        """Set ``self.row`` to a sum."""
        cdef Py_ssize_t k
        cdef int32_t* row = &self.row[0]
        if second < 0:
            for k in range(self.width):
                row[k] = self.seeds[first, k]
            return
        for k in range(self.width):
            row[k] = self.elements.row(first)[k] + self.elements.row(second)[k]
        cdef int32_t cancelled = min(row[self.width - 2], row[self.width - 1])
        row[self.width - 2] -= cancelled
        row[self.width - 1] -= cancelled

    cdef int push(self, int32_t first, int32_t second) except -1:
        cdef Sum new = Sum(0, 0, first, second)
        cdef Py_ssize_t k
        self.write(first, second)
        for k in range(self.width):
            if self.row[k] >= LIMIT:
                raise OverflowError("a value has outgrown machine integers")
            new.degree += self.row[k] if k < self.width - 2 else 0
            new.code = (new.code + <uint64_t>self.row[k]) * 0x9E3779B97F4A7C15ULL
        if self.waiting == self.heap_capacity:
            resize(&self.heap, (2 * self.waiting + 16) * sizeof(Sum))
            self.heap_capacity = 2 * self.waiting + 16
        k, self.waiting = self.waiting, self.waiting + 1
        while k and precedes(&new, &self.heap[(k - 1) // 2]):
            self.heap[k] = self.heap[(k - 1) // 2]
            k = (k - 1) // 2
        self.heap[k] = new
        return 0

    cdef Sum pop(self) noexcept:
        self.waiting -= 1
        cdef Sum least = self.heap[0], last = self.heap[self.waiting]
        cdef Py_ssize_t k = 0, child = 1
        while child < self.waiting:
            child += child + 1 < self.waiting and precedes(&self.heap[child + 1], &self.heap[child])
            if not precedes(&self.heap[child], &last):
                break
            self.heap[k] = self.heap[child]
            k, child = child, 2 * child + 1
        self.heap[k] = last
        return least


cdef class Sieve:
    """The working memory of one thread."""

    cdef Completion completion
    cdef List pairs
    cdef List strikes  # each a count, and as many slices: a partner in none of them is struck out
    cdef int32_t[::1] bound, scratch
    cdef uint64_t[WORDS] left  # the partners of the current block that are not struck out
    cdef int64_t steps

    def __cinit__(self, Completion completion):
        self.completion = completion
        self.bound, self.scratch = np.empty((2, completion.width), dtype=np.int32)

    def __dealloc__(self):
        release(&self.pairs)
        release(&self.strikes)

    cdef int run(self, Py_ssize_t x) except -1 nogil:
        if self.completion.elements.row(x)[self.completion.width - 1]:
            return self.pair(x, self.completion.positive, self.completion.members[0].items)
        return self.pair(x, self.completion.negative, self.completion.members[1].items)

    cdef int pair(self, Py_ssize_t x, DominanceTable partners,
                  const int32_t* positions) except -1 nogil:
        cdef Py_ssize_t k, w, y, obstacle, first = 0, stop = 0
        cdef Py_ssize_t count = self.completion.earlier.items[x], width = partners.width
        cdef const int32_t* own = self.completion.elements.row(x)
        cdef const int32_t* other
        cdef int32_t* bound = &self.bound[0]
        cdef int64_t half, last_half = 0
        self.strikes.size = 0
        if self.completion.truncated and own[0] and partners.starts[1]:
            append(&self.strikes, 1)
            append(&self.strikes, 0)  # the slice of level 0
        while first < count:
            for w in range(WORDS):
                k = min(max(count - first - 64 * w, 0), 64)
                self.left[w] = (<uint64_t>(k < 64) << (k & 63)) - 1
            self.strike(partners.block(first), 0)
            for w in range(WORDS):
                while self.left[w]:
                    y = first + 64 * w + lowest_bit(self.left[w])
                    self.left[w] &= self.left[w] - 1
                    other = partners.row(y)
                    for k in range(width):
                        bound[k] = own[k] + other[k] - (k >= width - 2)
                    half = (self.completion.degrees[x] + self.completion.degrees[positions[y]]) // 2
                    if half != last_half:
                        last_half, stop = half, self.count_up_to(half)
                    obstacle = self.completion.elements.find(bound, stop, &self.scratch[0])
                    self.steps += (width + 8) * (3 + (stop if obstacle < 0 else obstacle) // 1024)
                    if obstacle < 0:
                        append(&self.pairs, x)
                        append(&self.pairs, positions[y])
                    else:
                        k = self.strikes.size
                        self.note(self.completion.elements.row(obstacle), own, partners)
                        self.strike(partners.block(first), k)
            first += BLOCK
        return 0

    cdef inline Py_ssize_t count_up_to(self, int64_t degree) noexcept nogil:
        cdef Py_ssize_t middle, low = 0, high = self.completion.elements.size
        while low < high:
            middle = (low + high) // 2
            if self.completion.degrees[middle] <= degree:
                low = middle + 1
            else:
                high = middle
        return low

    cdef inline int note(self, const int32_t* obstacle, const int32_t* own,
                         DominanceTable partners) except -1 nogil:
        """A partner escapes the obstacle only if it is too small in some column. Then it is in
        the slice of the largest such value. If there is no slice, all may be: note nothing."""
        cdef Py_ssize_t k, count = 0
        cdef int32_t too_small, at
        make_room(&self.strikes, self.strikes.size + partners.width + 1)
        cdef int32_t* entry = self.strikes.items + self.strikes.size
        for k in range(partners.width):
            too_small = obstacle[k] - own[k] - (k < partners.width - 2)
            if too_small >= 0:
                at = partners.starts[k] + WORDS * grade(too_small)
                if at >= partners.starts[k + 1]:
                    return 0
                count += 1
                entry[count] = at
        entry[0] = count
        self.strikes.size += count + 1
        return 0

    cdef inline void strike(self, const uint64_t* block, Py_ssize_t start) noexcept nogil:
        """Apply the strikes from ``start`` on."""
        cdef uint64_t[WORDS] left = self.left
        cdef uint64_t[WORDS] escaping
        cdef const int32_t* entries = self.strikes.items
        cdef Py_ssize_t k, w, at = start
        while at < self.strikes.size and left[0] | left[1] | left[2] | left[3]:
            for w in range(WORDS):
                escaping[w] = 0
            for k in range(at + 1, at + 1 + entries[at]):
                for w in range(WORDS):
                    escaping[w] |= block[entries[k] + w]
            for w in range(WORDS):
                left[w] &= escaping[w]
            at += entries[at] + 1
        self.left = left
        self.steps += at - start + 4
