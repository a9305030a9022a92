"""The double description method in exact arithmetic, for systems too small to pay for arrays.

A vector is a flat list of Python's integers, the coefficients of its entries in powers of theta.
Each is normed when it is made, so the numbers do not grow from step to step. Sets are words.

Rows are inserted, and edges are found, in the order of ``hull/reduction.py`` and of the ``Scan``.
So the rays come in the same order.
"""

from math import gcd

from libc.stdint cimport uint64_t

from .words cimport popcount

cdef enum:
    MAX_SIZE = 64  # rows, and rays

MAX_ROWS = MAX_SIZE


cdef class Arithmetic:
    """That of the algebraic integers ``Z[theta]``."""

    cdef Py_ssize_t degree
    cdef list overflow, traces, powers
    cdef object exact_sign

    def __cinit__(self, list overflow, list traces, list powers, exact_sign):
        """``overflow`` has the coefficients of ``theta**degree``. ``powers`` are within 1 of those
        of theta times a common factor, and the first is exact."""
        self.degree = len(overflow)
        self.overflow, self.traces, self.powers = overflow, traces, powers
        self.exact_sign = exact_sign

    cdef void add_product(self, list total, list a, Py_ssize_t i, list b, Py_ssize_t j):
        """Add the product of entry ``i`` of ``a`` and entry ``j`` of ``b``, not reduced."""
        cdef Py_ssize_t s, t, n = self.degree
        for s in range(n):
            if x := a[i * n + s]:
                for t in range(n):
                    if y := b[j * n + t]:
                        total[s + t] += x * y

    cdef list zero(self):
        return [0] * (2 * self.degree - 1)

    cdef list reduced(self, list total):
        cdef Py_ssize_t k, top, n = self.degree
        for top in reversed(range(n - 1)):
            if x := total.pop():
                for k in range(n):
                    if y := self.overflow[k]:
                        total[top + k] += x * y
        return total

    cdef list dot(self, list a, list b):
        cdef list total = self.zero()
        cdef Py_ssize_t j
        for j in range(len(a) // self.degree):
            self.add_product(total, a, j, b, j)
        return self.reduced(total)

    cdef int sign(self, list x) except -2:
        cdef Py_ssize_t k
        value, error = x[0] * self.powers[0], 0
        for k in range(1, self.degree):
            value += x[k] * self.powers[k]
            error += abs(x[k])
        if error and abs(value) <= error:
            return self.exact_sign(x)
        return (value > 0) - (value < 0)

    cdef list combination(self, list u, list x, list v, list y):
        """``u x + v y``, for numbers ``u`` and ``v``; or ``u x`` if ``v`` is None."""
        cdef list total, result = []
        cdef Py_ssize_t j
        for j in range(len(x) // self.degree):
            total = self.zero()
            self.add_product(total, u, 0, x, j)
            if v is not None:
                self.add_product(total, v, 0, y, j)
            result += self.reduced(total)
        return result

    cdef list normed(self, list x):
        """The primitive positive multiple whose first entry, or else whose last one that is not
        zero, is rational. The factor is the adjugate, by the method of Faddeev and LeVerrier."""
        cdef Py_ssize_t k, n = self.degree, j = 0
        while n > 1 and not any(x[j : j + n]):
            j = (j or len(x)) - n
        cdef list entry = x[j : j + n], product = entry, factor
        if not any(entry[1:]):
            return primitive(x)
        for k in range(1, n):
            factor = product[:]
            factor[0] -= sum([a * b for a, b in zip(product, self.traces)]) // k
            product = self.dot(factor, entry) if k + 1 < n else None
        factor = factor if self.sign(factor) > 0 else negated(factor)
        return primitive(self.combination(factor, x, None, None))


cdef list negated(list x):
    return [-a for a in x]


cdef list primitive(list x):
    common = gcd(*x)
    return [a // common for a in x] if common > 1 else x


def insertion_order(Arithmetic numbers, list rows, list keys, list denominators, bint pin_first):
    """The first row of each direction, sorted by approximations of the keys; or None if one of
    these is not right to 20 bits."""
    cdef Py_ssize_t i, j, k, n = numbers.degree
    cdef list key, approximations, ranked = []
    cdef set seen = set()
    shift = 2 * max(denominators).bit_length()
    for i in range(len(rows)):
        direction = tuple(primitive(rows[i]))
        if direction not in seen and (i or not pin_first):
            key, approximations = keys[i], []
            for j in range(len(key) // n):
                value, error = key[j * n] * numbers.powers[0], 0
                for k in range(1, n):
                    value += key[j * n + k] * numbers.powers[k]
                    error += abs(key[j * n + k])
                if error and abs(value) < error << 20:
                    return None
                approximations.append(value if shift == 2 else (value << shift) // denominators[i])
            ranked.append((approximations, i))
        seen.add(direction)
    ranked.sort()
    return [0] * pin_first + [pair[1] for pair in ranked]


cdef class SmallCone:
    """The cone ``{x : rows @ x >= 0}``, while it has few rays."""

    cdef Arithmetic numbers
    cdef readonly list rays, lines, inserted
    cdef uint64_t sets[MAX_SIZE]  # for each ray, the inserted rows on it
    cdef Py_ssize_t rank

    def __cinit__(self, Arithmetic numbers, Py_ssize_t dim):
        """Start with the whole space."""
        self.numbers, self.rays, self.inserted = numbers, [], []
        self.lines = [[0] * (dim * numbers.degree) for _ in range(dim)]
        for j in range(dim):
            self.lines[j][j * numbers.degree] = 1

    def insert_all(self, list rows, list order):
        """Insert the first basis, and then the others. Return False if the rays get too many."""
        later = [row for row in order if not self.halve_a_line(rows[row], row)]
        for row in later:
            if not self.cut(rows[row], row):
                return False
        return True

    cdef int halve_a_line(self, list row, Py_ssize_t name) except -1:
        """Turn the first line on which the row is not zero into a ray. Tell if there is one."""
        cdef Py_ssize_t k
        for k in range(len(self.lines)):
            value = self.numbers.dot(row, self.lines[k])
            if any(value):
                break
        else:
            return False
        ray = self.lines.pop(k)
        if self.numbers.sign(value) < 0:
            ray, value = negated(ray), negated(value)
        for vectors in (self.rays, self.lines):
            for k in range(len(vectors)):
                own = self.numbers.dot(row, vectors[k])
                if any(own):
                    vectors[k] = self.between(ray, value, vectors[k], own)
        self.sets[self.rank] = 0
        for k in range(self.rank):
            self.sets[k] |= <uint64_t>1 << name
            self.sets[self.rank] |= <uint64_t>1 << <int>self.inserted[k]
        self.rays.append(ray)
        self.inserted.append(name)
        self.rank += 1
        return True

    cdef list between(self, list positive, list value, list other, list other_value):
        numbers = self.numbers
        return numbers.normed(numbers.combination(value, other, negated(other_value), positive))

    cdef int cut(self, list row, Py_ssize_t name) except -1:
        cdef int signs[MAX_SIZE]
        cdef uint64_t sets[MAX_SIZE]
        cdef Py_ssize_t i, j, p, n, count = len(self.rays), negative = 0, positive = 0
        cdef list rays = [], values = [self.numbers.dot(row, ray) for ray in self.rays]
        for i in range(count):
            signs[i] = self.numbers.sign(values[i])
            negative += signs[i] < 0
            positive += signs[i] > 0
            if signs[i] >= 0:
                sets[len(rays)] = self.sets[i] | <uint64_t>(signs[i] == 0) << name
                rays.append(self.rays[i])
        if not negative:
            return True
        cdef int fewer = -1 if negative <= positive else 1
        for i in range(count):
            for j in range(count if signs[i] == fewer else 0):
                if signs[j] == -fewer and self.are_adjacent(i, j, count):
                    if len(rays) == MAX_SIZE:
                        return False
                    p, n = (j, i) if fewer < 0 else (i, j)
                    sets[len(rays)] = self.sets[i] & self.sets[j] | <uint64_t>1 << name
                    rays.append(self.between(self.rays[p], values[p], self.rays[n], values[n]))
        self.rays, self.sets = rays, sets
        self.inserted.append(name)
        return True

    cdef bint are_adjacent(self, Py_ssize_t i, Py_ssize_t j, Py_ssize_t count) noexcept:
        """Whether the smallest face that holds both rays holds no third."""
        cdef uint64_t common = self.sets[i] & self.sets[j]
        cdef Py_ssize_t k
        if popcount(common) < self.rank - 2:
            return False
        for k in range(count):
            if k != i and k != j and not common & ~self.sets[k]:
                return False
        return True

    def facets_and_equations(self):
        """Of the inserted rows, ascending: the first for each facet, and those on all rays."""
        cdef uint64_t faces[MAX_SIZE]
        cdef Py_ssize_t k, row, other, count = len(self.rays)
        cdef list proper = [], implicit = [], kept = []
        for row in self.inserted:
            faces[row] = 0
            for k in range(count):
                faces[row] |= (self.sets[k] >> row & 1) << k
            (implicit if popcount(faces[row]) == count else proper).append(row)
        for row in proper[:1] if count == 1 else ():
            return [row], sorted(implicit)
        for row in proper:
            for other in proper:
                if not faces[row] & ~faces[other] and (faces[row] != faces[other] or other < row):
                    break
            else:
                kept.append(row)
        return sorted(kept), sorted(implicit)

    def incidences(self, list rows):
        """The offsets and the members of the sets of the rays, by the places in this list."""
        cdef Py_ssize_t k, place
        cdef list offsets = [0], members = []
        for k in range(len(self.rays)):
            for place in range(len(rows)):
                if self.sets[k] >> <int>rows[place] & 1:
                    members.append(place)
            offsets.append(len(members))
        return offsets, members

    def on_row(self, Py_ssize_t row):
        """For each ray, whether the row is an inserted one that vanishes on it."""
        return [<bint>(self.sets[k] >> row & 1) for k in range(len(self.rays))]
