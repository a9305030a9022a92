"""From a facet of a rational cone to its neighbours, in machine integers.

A linear form is held as the row of its values on the generators, and matters only up to a positive
factor. All that is ever done to it is to add a multiple of another so that one value vanishes.

1. Elimination on the generators of the facet leaves its form ``a``, and ``rank - 1`` *axes*: forms
   that are positive on one generator of a basis of the facet, and zero on the others.
2. The form ``b`` of a ridge is a combination of the axes. It follows from the generators on the
   ridge, or else all ridges come from the double description method, which starts with the axes.
3. The neighbour is ``b - t a``, for the least ratio ``t = b / a`` on a generator off the facet.

Entries stay below ``2**26`` and there are at most ``2**10`` axes, so no sum of products leaves 63
bits. A facet for which that fails, or that has too many ridges, is handed back.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.stdlib cimport free, llabs
from libc.string cimport memcpy, memset

from .set_images cimport Images
from .storage cimport List, as_array, extend, release, resize
from .words cimport int128, popcount

cdef enum:
    BITS = 26
    UNREDUCED_BITS = 12  # a row with shorter entries keeps its common factor

ENTRY_BITS = BITS
MAX_RANK = 1 << 10


cdef bint cancel(int64_t* out, const int64_t* a, const int64_t* b, Py_ssize_t column,
                 Py_ssize_t length) noexcept nogil:
    """Write the ``s a + t b`` with ``s > 0`` that is zero in the column. Say whether it fits."""
    cdef int64_t s = llabs(b[column]), t = -a[column] if b[column] > 0 else a[column]
    cdef int64_t common = 0, rest, sizes = 0
    cdef Py_ssize_t k
    for k in range(length):
        out[k] = s * a[k] + t * b[k]
        sizes |= llabs(out[k])
    if not sizes >> UNREDUCED_BITS:
        return True
    for k in range(length):
        rest = llabs(out[k])
        while rest and common != 1:
            common, rest = rest, common % rest
    if common > 1:
        for k in range(length):
            out[k] //= common
    return not (sizes // common) >> BITS


cdef inline void negate(int64_t* row, Py_ssize_t length) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(length):
        row[k] = -row[k]


cdef inline bint has(const uint64_t* bit_set, Py_ssize_t point) noexcept nogil:
    return bit_set[point >> 6] >> (point & 63) & 1


cdef class Turns:
    """The working memory of one thread, for the cone whose forms the rows of ``forms`` span.

    They are independent. The methods collect the canonical images of the facets that they find.
    """

    cdef const int64_t[:, ::1] forms
    cdef Images images
    cdef Py_ssize_t rank, n_points
    cdef List found  # bit sets

    # For the current facet. Its `size` generators come first among the `columns`.
    cdef Py_ssize_t size
    cdef int32_t[::1] columns
    cdef int32_t[::1] pivots  # the column in which each axis is positive
    cdef int32_t[::1] axis_of  # the inverse of that; -1 for the other columns of the facet
    cdef int64_t[:, ::1] table  # the axes, and then the form of the facet
    cdef int64_t[::1] values

    # Forms on the facet. In the column of a pivot they hold the coefficient of its axis.
    cdef int64_t* rays
    cdef uint64_t* supports  # the inserted columns in which a ray is not zero
    cdef uint64_t* unions
    cdef int32_t* candidates
    cdef Py_ssize_t n_rays, capacity

    def __init__(self, const int64_t[:, ::1] forms, Images images):
        self.forms, self.images = forms, images
        self.rank, self.n_points = forms.shape[0], forms.shape[1]
        self.columns, self.pivots, self.axis_of = np.empty((3, self.n_points), dtype=np.int32)
        self.table = np.empty((self.rank, self.n_points), dtype=np.int64)
        self.values = np.empty(self.n_points, dtype=np.int64)

    def __dealloc__(self):
        release(&self.found)
        free(self.rays)
        free(self.supports)
        free(self.unions)
        free(self.candidates)

    def take_found(self):
        """The facets that were found since the last call, with repeats."""
        result = as_array(&self.found).view(np.uint64).reshape(-1, self.images.words)
        self.found.size = 0
        return result

    def about_all_ridges(self, const uint64_t[:, ::1] facets, Py_ssize_t most_rays):
        """Find all neighbours of the facets. Return the positions of those that are handed back."""
        failures = np.zeros(facets.shape[0], dtype=np.int32)
        cdef int32_t[::1] failed = failures
        cdef Py_ssize_t i, k
        with nogil:
            for i in range(facets.shape[0]):
                if self.enter(&facets[i, 0]) and self.size <= 64 and self.dualize(most_rays):
                    for k in range(self.n_rays):
                        self.turn(self.rays + k * self.size, &self.supports[k])
                else:
                    failed[i] = True
        return np.flatnonzero(failures)

    def about_ridges(self, const uint64_t[::1] facet, const uint64_t[:, ::1] ridges,
                     const int32_t[:, ::1] names):
        """Find the neighbours at the ridges, or return false.

        Each ridge is read with each row of ``names``, in which entry ``k`` is the bit that stands
        for generator ``k`` of the facet.
        """
        cdef uint64_t[::1] support = np.empty(ridges.shape[1], dtype=np.uint64)
        cdef Py_ssize_t i, j, k
        cdef bint fits
        with nogil:
            fits = self.enter(&facet[0])
            for j in range(names.shape[0]):
                for i in range(ridges.shape[0]):
                    memset(&support[0], 0, support.shape[0] * sizeof(uint64_t))
                    for k in range(self.size):
                        support[k >> 6] |= (
                            <uint64_t>(not has(&ridges[i, 0], names[j, k])) << (k & 63))
                    fits = fits and self.solve(&support[0])
                    if fits:
                        self.turn(self.rays, &support[0])
        return fits

    def wrap(self, const int64_t[::1] positive, const int64_t[::1] order):
        """Find some facet, or return false.

        A form that is ``positive`` on all generators is tilted towards the others, in this
        order, each time until it meets a generator. The later ones are made to vanish there.
        """
        cdef Py_ssize_t j, k, met, n = self.n_points
        cdef int64_t* form = &self.values[0]
        cdef int64_t* other
        self.values[:] = positive
        for j in range(self.rank):
            self.table[j, :] = self.forms[order[j], :]
        for j in range(self.rank):
            self.images.check_interrupts()
            other, met = &self.table[j, 0], -1
            for k in range(n):
                if other[k] and (met < 0 or form[k] * llabs(other[met])
                                 < form[met] * llabs(other[k])):
                    met = k
            for k in range(n):
                if form[k] * other[met] != form[met] * other[k]:
                    break
            else:
                continue  # it is a multiple of the form
            if not cancel(form, form, other, met, n):
                return False
            for k in range(j + 1, self.rank):
                if self.table[k, met] and not cancel(
                        &self.table[k, 0], &self.table[k, 0], other, met, n):
                    return False
        j = 0
        for k in range(n):
            self.images.sets[0, j] = k
            j += not form[k]
        self.report(j)
        return True

    cdef int report(self, Py_ssize_t size) except -1 nogil:
        self.images.find(size)
        return extend(&self.found, <int32_t*>&self.images.best[0], 2 * self.images.words)

    cdef int enter(self, const uint64_t* facet) except -1 nogil:
        """Find the axes and the form of a facet. Say whether they fit."""
        cdef Py_ssize_t j, k, best, done = 0, n = self.n_points, outside = n
        cdef int64_t* pivot
        self.size = 0
        for k in range(n):
            if has(facet, k):
                self.columns[self.size] = k
                self.size += 1
            else:
                outside -= 1
                self.columns[outside] = k
        for j in range(self.rank):
            for k in range(n):
                self.table[j, k] = self.forms[j, self.columns[k]]
        for k in range(self.size):
            self.axis_of[k], best = -1, -1
            for j in range(done, self.rank):
                if self.table[j, k] and (
                        best < 0 or llabs(self.table[j, k]) < llabs(self.table[best, k])):
                    best = j
            if best < 0:
                continue
            self.images.check_interrupts()
            pivot = &self.table[done, 0]
            for j in range(n if best != done else 0):
                pivot[j], self.table[best, j] = self.table[best, j], pivot[j]
            if pivot[k] < 0:
                negate(pivot, n)
            for j in range(self.rank):
                if j != done and self.table[j, k] and not cancel(
                        &self.table[j, 0], &self.table[j, 0], pivot, k, n):
                    return False
            self.axis_of[k], self.pivots[done] = done, k
            done += 1
        if done != self.rank - 1 or self.size == n:
            with gil:
                raise ValueError("these generators span no facet")
        if self.table[done, n - 1] < 0:
            negate(&self.table[done, 0], n)
        self.n_rays = self.capacity = 0
        return True

    cdef int64_t* new_ray(self) except NULL nogil:
        if self.n_rays == self.capacity:
            self.capacity = 2 * self.capacity + 2 * self.rank
            resize(&self.rays, self.capacity * self.size * sizeof(int64_t))
            resize(&self.supports, self.capacity * sizeof(uint64_t))
            resize(&self.unions, self.capacity * sizeof(uint64_t))
            resize(&self.candidates, self.capacity * sizeof(int32_t))
        self.n_rays += 1
        return self.rays + (self.n_rays - 1) * self.size

    cdef int add_axis(self, Py_ssize_t axis) except -1 nogil:
        cdef int64_t* ray = self.new_ray()
        memcpy(ray, &self.table[axis, 0], self.size * sizeof(int64_t))
        ray[self.pivots[axis]] = 1
        return 0

    cdef int solve(self, const uint64_t* support) except -1 nogil:
        """Make the form of the ridge off this support the first ray. Say whether it fits."""
        cdef Py_ssize_t j, k, size = self.size
        cdef int64_t* ray
        cdef int64_t* pivot
        self.n_rays = 0
        for j in range(self.rank - 1):
            if has(support, self.pivots[j]):
                self.add_axis(j)
        for k in range(size):
            if self.n_rays == 1:
                break
            if self.axis_of[k] >= 0 or has(support, k):
                continue
            pivot = NULL
            for j in reversed(range(self.n_rays)):
                ray = self.rays + j * size
                if ray[k] and pivot == NULL:
                    pivot = ray
                elif ray[k] and not cancel(ray, ray, pivot, k, size):
                    return False
            if pivot != NULL:
                self.n_rays -= 1
                if pivot != self.rays + self.n_rays * size:
                    memcpy(pivot, self.rays + self.n_rays * size, size * sizeof(int64_t))
        if self.n_rays != 1:
            with gil:
                raise ValueError("these generators span no ridge")
        for k in range(size):
            if self.rays[k] < 0:
                negate(self.rays, size)
                break
        return True

    cdef int dualize(self, Py_ssize_t most_rays) except -1 nogil:
        """Make the forms of all ridges the rays. Say whether they fit, and are few enough."""
        cdef Py_ssize_t j, k, old, kept, size = self.size, inserted = 0
        cdef int64_t value
        for j in range(self.rank - 1):
            self.add_axis(j)
            self.supports[j] = <uint64_t>1 << self.pivots[j]
        for k in range(size):
            if self.axis_of[k] >= 0:
                continue
            old, kept = self.n_rays, 0
            for j in range(old):
                if self.rays[j * size + k] < 0:
                    if not self.cross(j, k, old, inserted) or self.n_rays > most_rays:
                        return False
            for j in range(self.n_rays):
                value = self.rays[j * size + k]
                if value >= 0:
                    if kept < j:
                        memcpy(self.rays + kept * size, self.rays + j * size,
                               size * sizeof(int64_t))
                    self.supports[kept] = self.supports[j] | <uint64_t>(value > 0) << k
                    kept += 1
            self.n_rays = kept
            inserted += 1
        return True

    cdef int cross(self, Py_ssize_t ray, Py_ssize_t column, Py_ssize_t old,
                   Py_ssize_t inserted) except -1 nogil:
        """Add a ray on each edge from this negative one to a positive one. Say whether they fit.

        The test for an edge is that of ``adjacency``, in the complements of the sets.
        """
        cdef Py_ssize_t j, k, count = 0, size = self.size
        cdef uint64_t union, own = self.supports[ray]
        cdef bint is_simple = popcount(own) == inserted + 1
        cdef int64_t* child
        self.images.check_interrupts()
        for j in range(old):
            union = own | self.supports[j]
            if popcount(union) <= inserted + 2 and j != ray:
                self.unions[count], self.candidates[count] = union, j
                count += 1
        for j in range(count):
            if self.rays[self.candidates[j] * size + column] <= 0:
                continue
            union = self.unions[j]
            for k in range(0 if is_simple else count):
                if not self.unions[k] & ~union and k != j:
                    break
            else:
                child = self.new_ray()
                self.supports[self.n_rays - 1] = union
                if not cancel(child, self.rays + self.candidates[j] * size, self.rays + ray * size,
                              column, size):
                    return False
        return True

    cdef int turn(self, const int64_t* ray, const uint64_t* support) except -1 nogil:
        """Report the neighbour at the ridge with this form."""
        cdef Py_ssize_t j, k, count, on_ridge = 0, best = 0, outside = self.n_points - self.size
        cdef int32_t* points = &self.images.sets[0, 0]
        cdef const int32_t* columns = &self.columns[self.size]
        cdef const int64_t* a = &self.table[self.rank - 1, self.size]
        cdef int64_t* b = &self.values[0]
        cdef const int64_t* axis
        cdef int64_t factor
        cdef int128 excess
        self.images.check_interrupts()
        memset(b, 0, outside * sizeof(int64_t))
        for j in range(self.rank - 1):
            factor, axis = ray[self.pivots[j]], &self.table[j, self.size]
            if factor:
                for k in range(outside):
                    b[k] += factor * axis[k]
        for k in range(self.size):
            points[on_ridge] = self.columns[k]
            on_ridge += not has(support, k)
        count = on_ridge
        for k in range(outside):
            excess = <int128>b[k] * a[best] - <int128>b[best] * a[k]
            if excess < 0:
                best, count = k, on_ridge
            points[count] = columns[k]
            count += excess <= 0
        return self.report(count)
