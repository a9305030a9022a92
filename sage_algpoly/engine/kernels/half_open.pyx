"""Sums over the lattice points in the parallelepipeds of half-open simplices.

Times the determinant ``D``, the coordinates of a point lie in ``[0, D)``, or in ``(0, D]`` where
the opposite facet is left out. The walk holds those less 1, so that all are residues. Each
function takes *pieces*: rows of a simplex, the position of a first point, and a number of points.
"""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcpy, memset

from .exponentials cimport exponential
from .residue_walk cimport MAX_STEPS, Walk, begin, next_move
from .words cimport Modulus, int128, mod_add, mod_dot, mod_inverse, mod_mul, modulus, to_montgomery

import numpy as np


cdef class Parallelepipeds:
    cdef const int32_t[:, ::1] simplices
    cdef const int64_t[::1] determinants, orders
    cdef const int64_t[:, ::1] ranges, steps
    cdef const uint8_t[:, ::1] beyond
    cdef int64_t[:, ::1] room
    cdef Walk walk

    def __init__(self, inverses):
        self.simplices, self.determinants = inverses.simplices, inverses.determinants
        self.beyond, self.ranges = inverses.beyond, inverses.ranges
        self.steps, self.orders = inverses.steps, inverses.orders
        self.room = np.zeros((MAX_STEPS + 1, self.simplices.shape[1]), dtype=np.int64)
        self.walk.width = self.simplices.shape[1]
        self.walk.point, self.walk.moves = &self.room[0, 0], &self.room[1, 0]

    cdef void enter(self, Py_ssize_t s, int64_t position) noexcept nogil:
        cdef Walk *walk = &self.walk
        cdef Py_ssize_t j, first = self.ranges[s, 0]
        walk.modulus, walk.n_steps = self.determinants[s], self.ranges[s, 1] - first
        for j in range(walk.width):
            walk.point[j] = self.beyond[s, j] * (walk.modulus - 1)
        if walk.n_steps:
            walk.orders = &self.orders[first]
            memcpy(walk.moves, &self.steps[first, 0], walk.n_steps * walk.width * sizeof(int64_t))
            begin(walk, position)

    cdef int64_t value(self, Py_ssize_t s, const int64_t *form) noexcept nogil:
        """At the current point, of a form that is given by its values on the simplex."""
        cdef int128 total = 0
        cdef Py_ssize_t j
        for j in range(self.walk.width):
            total += <int128> (self.walk.point[j] + self.beyond[s, j]) * form[j]
        return <int64_t> (total if self.walk.modulus == 1 else total // self.walk.modulus)

    cdef void rises(self, const int64_t *form, int64_t *result) noexcept nogil:
        """For each move, how much it adds to the form if no coordinate wraps around."""
        cdef int128 total
        cdef Py_ssize_t i, j
        for i in range(self.walk.n_steps):
            total = 0
            for j in range(self.walk.width):
                total += <int128> self.walk.moves[i * self.walk.width + j] * form[j]
            result[i] = <int64_t> (total // self.walk.modulus)


cdef inline int64_t moved(Walk *walk, const int64_t *form, const int64_t *rises) noexcept nogil:
    """Advance, and return the change of the form."""
    cdef Py_ssize_t j, digit = next_move(walk), width = walk.width
    cdef const int64_t *move = walk.moves + digit * width
    cdef int64_t *point = walk.point
    cdef int64_t over, change = rises[digit], size = walk.modulus
    for j in range(width):
        over = point[j] + move[j] - size
        point[j] = over + (size & (over >> 63))
        change -= form[j] & ~(over >> 63)
    return change


def count_degrees(
    inverses,
    const int64_t[::1] degrees,
    const int64_t[::1] levels,
    int shift,
    const int64_t[::1] starts,
    Py_ssize_t length,
    const int64_t[:, ::1] pieces,
):
    """Count the points of simplex ``s`` and of degree ``n`` at ``starts[s] + n``.

    With any positive ``levels``, count the points of level 1, and the sums of a point of level 0
    and a generator of level 1. The degree must fit into ``shift`` bits, and the level above them.
    """
    cdef Parallelepipeds points = Parallelepipeds(inverses)
    cdef int64_t[::1] counts = np.zeros(length, dtype=np.int64)
    cdef int64_t[::1] form = np.zeros(points.walk.width + 1, dtype=np.int64)
    cdef int64_t[MAX_STEPS] rises
    cdef int64_t value, k, unit = <int64_t> 1 << shift, wanted = bool(np.any(levels))
    cdef int64_t *own
    cdef Py_ssize_t piece, s, j, generator
    with nogil:
        for piece in range(pieces.shape[0]):
            s = pieces[piece, 0]
            own = &counts[starts[s]]
            for j in range(points.walk.width):
                generator = points.simplices[s, j]
                form[j] = degrees[generator] + levels[generator] * unit
            points.enter(s, pieces[piece, 1])
            points.rises(&form[0], rises)
            value = points.value(s, &form[0])
            for k in range(pieces[piece, 2]):
                if k:
                    value += moved(&points.walk, &form[0], rises)
                if value >> shift == wanted:
                    own[value & (unit - 1)] += 1
                elif value < unit:
                    for j in range(points.walk.width):
                        if form[j] >> shift == 1:
                            own[value + form[j] - unit] += 1
    return np.asarray(counts)


def weighted_values(
    inverses,
    const int64_t[::1] degrees,
    const uint64_t[:, ::1] forms,
    const uint64_t[:, ::1] factors,
    Py_ssize_t length,
    uint64_t prime,
    const int64_t[:, ::1] pieces,
):
    """For each degree below ``length``, a sum over all points of the simplices, modulo a prime.

    It is that of ``factors[k, m] * c(point)**m / m!``, where the form ``c`` has the values
    ``forms[k]`` on the generators. A table holds ``sum(t**degree * exp(s * c(point)))``, by the
    powers of ``t`` and of ``s``: first for a parallelepiped, then with one generator after another.
    """
    cdef Parallelepipeds points = Parallelepipeds(inverses)
    cdef Modulus m = modulus(prime)
    cdef Py_ssize_t piece, s, lane, i, j, n, degree, terms = factors.shape[1]
    cdef Py_ssize_t width = points.walk.width
    cdef uint64_t[::1] values = np.zeros(length, dtype=np.uint64)
    cdef uint64_t[:, ::1] table = np.zeros((length, terms), dtype=np.uint64)
    cdef uint64_t[::1] form = np.zeros(width, dtype=np.uint64)
    cdef int64_t[::1] grading = np.zeros(width, dtype=np.int64)
    cdef uint64_t[::1] power = np.zeros(terms, dtype=np.uint64)
    cdef uint64_t[::1] reciprocals = np.zeros(terms, dtype=np.uint64)
    cdef int64_t[MAX_STEPS] rises
    cdef uint64_t scale, offset, x
    cdef int64_t k
    with nogil:
        for i in range(1, terms):
            reciprocals[i] = mod_inverse(to_montgomery(i, &m), &m)
        for piece in range(pieces.shape[0]):
            s = pieces[piece, 0]
            scale = to_montgomery(points.determinants[s], &m)
            scale = to_montgomery(m.one if scale == m.one else mod_inverse(scale, &m), &m)
            for j in range(width):
                grading[j] = degrees[points.simplices[s, j]]
            for lane in range(forms.shape[0]):
                offset = 0
                for j in range(width):
                    form[j] = to_montgomery(forms[lane, points.simplices[s, j]], &m)
                    if points.beyond[s, j]:
                        offset = mod_add(offset, mod_mul(form[j], 1, &m), &m)
                memset(&table[0, 0], 0, length * terms * sizeof(uint64_t))
                points.enter(s, pieces[piece, 1])
                points.rises(&grading[0], rises)
                degree = points.value(s, &grading[0])
                for k in range(pieces[piece, 2]):
                    if k:
                        degree += moved(&points.walk, &grading[0], rises)
                    if degree < length:
                        x = mod_dot(<uint64_t *> points.walk.point, &form[0], width, &m)
                        x = mod_mul(mod_add(x, offset, &m), scale, &m)
                        exponential(x, &reciprocals[0], &power[0], terms, &m)
                        for i in range(terms):
                            table[degree, i] = mod_add(table[degree, i], power[terms - 1 - i], &m)
                for j in range(width):
                    exponential(form[j], &reciprocals[0], &power[0], terms, &m)
                    for n in range(grading[j], length):
                        for i in range(terms):
                            x = mod_dot(&table[n - grading[j], 0], &power[terms - 1 - i], i + 1, &m)
                            table[n, i] = mod_add(table[n, i], x, &m)
                for n in range(length):
                    x = mod_dot(&table[n, 0], &factors[lane, 0], terms, &m)
                    values[n] = mod_add(values[n], x, &m)
    return np.asarray(values)
