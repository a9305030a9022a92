"""Cuts a pointed cone into pyramids, and their bases again, from its incidences alone.

A face is the union of the pyramids from one of its rays, the *apex*, over the facets that miss
the apex, the *bases*. The search is depth first, stops at simplicial faces, and enters no face
twice. The facets of a base are the maximal ones among its intersections with the other facets.
"""

from cysignals.signals cimport sig_check
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint32_t, uint64_t
from libc.string cimport memcmp, memset

from .storage cimport List, append, as_array, extend, make_room, release

import numpy as np


cdef inline int set_size(List *a, Py_ssize_t size) except -1:
    """Leave new items undefined. Positions in a list are themselves stored in 32 bits."""
    if size > INT32_MAX:
        raise MemoryError("the faces have more than two billion incidences")
    make_room(a, size + 1)
    a.size = size
    return 0


cdef inline int zeros(List *a, Py_ssize_t size) except -1:
    set_size(a, size)
    memset(a.items, 0, size * sizeof(int32_t))
    return 0


cdef inline bint is_subset(
    const int32_t *small, int32_t n_small, const int32_t *large, int32_t n_large
) noexcept nogil:
    """For ascending lists."""
    cdef int32_t i, j = 0
    for i in range(n_small):
        while j < n_large and large[j] < small[i]:
            j += 1
        if j == n_large or large[j] != small[i]:
            return False
    return True


cdef class Face:
    """A face with its own incidences, in which its rays are numbered from 0."""

    cdef List rays  # their numbers in the whole cone, ascending
    cdef List facet_offsets, facet_rays
    cdef List ray_offsets, ray_facets
    # The intersections of one facet with the others. Those that are not empty are listed in
    # ``met``. The other lists are indexed by facets, and ``sizes`` is zero between two uses.
    cdef List met, sizes, starts, masks, shared

    def __dealloc__(self):
        release(&self.rays)
        release(&self.facet_offsets)
        release(&self.facet_rays)
        release(&self.ray_offsets)
        release(&self.ray_facets)
        release(&self.met)
        release(&self.sizes)
        release(&self.starts)
        release(&self.masks)
        release(&self.shared)

    cdef int prepare(self) except -1:
        """Given the rays on each facet, list the facets through each ray."""
        cdef int32_t n_facets = self.facet_offsets.size - 1, facet, ray, k
        zeros(&self.sizes, n_facets)
        set_size(&self.starts, n_facets)
        set_size(&self.masks, n_facets)
        zeros(&self.ray_offsets, self.rays.size + 2)
        set_size(&self.ray_facets, self.facet_rays.size)
        cdef int32_t *offsets = self.ray_offsets.items
        for k in range(self.facet_rays.size):
            offsets[self.facet_rays.items[k] + 2] += 1
        for ray in range(self.rays.size):
            offsets[ray + 2] += offsets[ray + 1]
        for facet in range(n_facets):
            for k in range(self.facet_offsets.items[facet], self.facet_offsets.items[facet + 1]):
                ray = self.facet_rays.items[k]
                self.ray_facets.items[offsets[ray + 1]] = facet
                offsets[ray + 1] += 1
        return 0

    cdef inline int32_t degree(self, int32_t ray) noexcept:
        return self.ray_offsets.items[ray + 1] - self.ray_offsets.items[ray]

    cdef int32_t busiest_ray(self) noexcept:
        """The first of the rays that lie on the most facets."""
        cdef int32_t ray, best = 0
        for ray in range(1, self.rays.size):
            if self.degree(ray) > self.degree(best):
                best = ray
        return best

    cdef int intersect(self, const int32_t *base, int32_t size) except -1:
        """Intersect every facet with the rays ``base``, and record positions in ``base``."""
        cdef int32_t *sizes = self.sizes.items
        cdef int32_t *starts = self.starts.items
        cdef uint32_t *masks = <uint32_t *> self.masks.items
        cdef int32_t i, k, facet
        cdef Py_ssize_t end = 0
        self.met.size = 0
        for i in range(size):
            for k in range(self.ray_offsets.items[base[i]], self.ray_offsets.items[base[i] + 1]):
                facet = self.ray_facets.items[k]
                if not sizes[facet]:
                    append(&self.met, facet)
                sizes[facet] += 1
        for k in range(self.met.size):
            facet = self.met.items[k]
            end += sizes[facet]
            starts[facet], masks[facet] = end, 0
        set_size(&self.shared, end)
        for i in reversed(range(size)):
            for k in range(self.ray_offsets.items[base[i]], self.ray_offsets.items[base[i] + 1]):
                facet = self.ray_facets.items[k]
                starts[facet] -= 1
                self.shared.items[starts[facet]] = i
                masks[facet] |= <uint32_t> 1 << (i & 31)
        return 0

    cdef bint is_maximal(self, int32_t facet, const int32_t *base, int32_t size) noexcept:
        """Whether no larger intersection contains this one, but ``base`` itself."""
        cdef const int32_t *sizes = self.sizes.items
        cdef const int32_t *own = self.shared.items + self.starts.items[facet]
        cdef int32_t k, other, ray = base[own[0]]
        if self.degree(base[own[sizes[facet] - 1]]) < self.degree(ray):
            ray = base[own[sizes[facet] - 1]]
        for k in range(self.ray_offsets.items[ray], self.ray_offsets.items[ray + 1]):
            other = self.ray_facets.items[k]
            if (
                not self.masks.items[facet] & ~self.masks.items[other]
                and sizes[facet] < sizes[other] < size
                and is_subset(
                    own, sizes[facet], self.shared.items + self.starts.items[other], sizes[other]
                )
            ):
                return False
        return True

    cdef int restrict(self, int32_t facet, int32_t rank, Face result) except -1:
        """Load a facet, which has this rank, into ``result``.

        A ridge lies in just two facets, so no maximal intersection comes twice.
        """
        cdef const int32_t *base = self.facet_rays.items + self.facet_offsets.items[facet]
        cdef int32_t size = self.facet_offsets.items[facet + 1] - self.facet_offsets.items[facet]
        cdef const int32_t *ridge
        cdef int32_t k, other
        set_size(&result.rays, size)
        for k in range(size):
            result.rays.items[k] = self.rays.items[base[k]]
        self.intersect(base, size)
        zeros(&result.facet_offsets, 1)
        result.facet_rays.size = 0
        for k in range(self.met.size):
            sig_check()
            other = self.met.items[k]
            if rank - 1 <= self.sizes.items[other] < size and self.is_maximal(other, base, size):
                ridge = self.shared.items + self.starts.items[other]
                extend(&result.facet_rays, ridge, self.sizes.items[other])
                append(&result.facet_offsets, result.facet_rays.size)
        for k in range(self.met.size):
            self.sizes.items[self.met.items[k]] = 0
        return result.prepare()


cdef class Pyramids:
    """The faces that the search meets, numbered in that order. Face 0 is the cone itself.

    The apex of a face is its first ray. With ``busiest`` it is one that leaves the fewest bases,
    and then the simplices still tile the cone, but need not meet face to face.
    """

    cdef readonly int32_t rank
    cdef bint busiest
    cdef object report
    cdef Py_ssize_t reported
    cdef list path  # of the search: one Face for each rank
    cdef List table  # open addressing, by the rays: a face's number plus 1, or 0
    cdef List ray_offsets, rays, base_offsets, bases, apex, count

    def __init__(
        self,
        const int64_t[::1] offsets,
        const int32_t[::1] members,
        int32_t n_rays,
        int32_t rank,
        bint busiest,
        report,
    ):
        """Search a cone, given the rays on each facet.

        Now and then, ``report`` is told how many more faces and words have been stored.
        """
        cdef Py_ssize_t k
        self.rank, self.busiest, self.report = rank, busiest, report
        self.path = [Face() for _ in range(rank + 1)]
        cdef Face cone = self.path[rank]
        for k in range(n_rays):
            append(&cone.rays, k)
        for k in range(offsets.shape[0]):
            append(&cone.facet_offsets, offsets[k])
        for k in range(members.shape[0]):
            append(&cone.facet_rays, members[k])
        cone.prepare()
        zeros(&self.table, 64)
        zeros(&self.ray_offsets, 1)
        zeros(&self.base_offsets, 1)
        extend(&self.rays, cone.rays.items, n_rays)
        self.register()
        if n_rays > rank:
            self.cut(0, rank)
        self.path = self.report = None

    def __dealloc__(self):
        release(&self.table)
        release(&self.ray_offsets)
        release(&self.rays)
        release(&self.base_offsets)
        release(&self.bases)
        release(&self.apex)
        release(&self.count)

    cdef int32_t *slot(self, Py_ssize_t start, Py_ssize_t stop) noexcept:
        """The place in the table for the face with ``rays[start:stop]``."""
        cdef uint64_t code = 0
        cdef Py_ssize_t k
        cdef const int32_t *rays = self.rays.items
        cdef const int32_t *offsets
        for k in range(start, stop):
            code = (code + rays[k] + 1) * 0x9E3779B97F4A7C15ULL
            code ^= code >> 32
        k = code & (self.table.size - 1)
        while self.table.items[k]:
            offsets = self.ray_offsets.items + self.table.items[k] - 1
            if offsets[1] - offsets[0] == stop - start and not memcmp(
                rays + offsets[0], rays + start, (stop - start) * sizeof(int32_t)
            ):
                break
            k = (k + 1) & (self.table.size - 1)
        return self.table.items + k

    cdef int32_t register(self) except -1:
        """The number of the face whose rays were pushed last. A new one starts as a simplex."""
        cdef int32_t face, n_faces = self.count.size, start = self.ray_offsets.items[n_faces]
        cdef int32_t *slot
        cdef Py_ssize_t words
        if 2 * <Py_ssize_t> n_faces >= self.table.size:
            zeros(&self.table, 2 * self.table.size)
            for face in range(n_faces):
                sig_check()
                slot = self.slot(self.ray_offsets.items[face], self.ray_offsets.items[face + 1])
                slot[0] = face + 1
        slot = self.slot(start, self.rays.size)
        if slot[0]:
            self.rays.size = start
            return slot[0] - 1
        slot[0] = n_faces + 1
        append(&self.ray_offsets, self.rays.size)
        append(&self.base_offsets, self.bases.size)
        append(&self.apex, -1)
        append(&self.count, 1)
        if n_faces % 256 == 255:
            words = self.rays.size + self.bases.size + self.table.size + 4 * n_faces
            self.report(256, words - self.reported)
            self.reported = words
        return n_faces

    cdef int cut(self, int32_t number, int32_t rank) except -1:
        """Search below the newest face, which is loaded in ``path[rank]``."""
        cdef Face face = self.path[rank]
        cdef int32_t apex = face.busiest_ray() if self.busiest else 0
        cdef int32_t n_facets = face.facet_offsets.size - 1, facet, base, start, stop, k
        cdef int32_t next_on_apex = face.ray_offsets.items[apex], position = self.bases.size
        cdef int32_t *pushed
        cdef int64_t count = 0
        self.apex.items[number] = face.rays.items[apex]
        set_size(&self.bases, self.bases.size + n_facets - face.degree(apex))
        self.base_offsets.items[number + 1] = self.bases.size
        for facet in range(n_facets):
            sig_check()
            if (
                next_on_apex < face.ray_offsets.items[apex + 1]
                and face.ray_facets.items[next_on_apex] == facet
            ):
                next_on_apex += 1
                continue
            start, stop = face.facet_offsets.items[facet], face.facet_offsets.items[facet + 1]
            set_size(&self.rays, self.rays.size + stop - start)
            pushed = self.rays.items + self.rays.size - (stop - start)
            for k in range(start, stop):
                pushed[k - start] = face.rays.items[face.facet_rays.items[k]]
            base = self.register()
            if self.apex.items[base] < 0 and stop - start >= rank:
                face.restrict(facet, rank - 1, self.path[rank - 1])
                self.cut(base, rank - 1)
            self.bases.items[position] = base
            position += 1
            count += self.count.items[base]
        self.count.items[number] = min(count, INT32_MAX)
        return 0

    def n_simplices(self):
        """The number of all simplices, or ``2**31 - 1`` if that is less."""
        return self.count.items[0]

    def graph(self):
        """For each face: its bases (as offsets and members), its apex (-1 for a simplex), and
        the number of its simplices (as in ``n_simplices``)."""
        offsets = as_array(&self.base_offsets).astype(np.int64)
        return offsets, as_array(&self.bases), as_array(&self.apex), as_array(&self.count)

    def simplices(self, const int32_t[::1] faces, int32_t rank, int32_t limit=INT32_MAX):
        """The simplices of faces of this rank, face after face, and at most ``limit`` of each."""
        cdef Py_ssize_t k, total = 0
        for k in range(faces.shape[0]):
            total += min(self.count.items[faces[k]], limit)
        if total >= INT32_MAX:
            raise MemoryError("the triangulation has more than two billion simplices")
        result = np.empty((total, rank), dtype=np.int32)
        cdef int32_t[:, ::1] rows = result
        cdef int32_t[::1] apexes = np.empty(rank, dtype=np.int32)
        total = 0
        for k in range(faces.shape[0]):
            total = self.unfold(faces[k], &apexes[0], 0, rows, total, total + limit)
        return result

    cdef Py_ssize_t unfold(
        self,
        int32_t face,
        int32_t *apexes,
        int32_t depth,
        int32_t[:, ::1] rows,
        Py_ssize_t row,
        Py_ssize_t stop,
    ) except -1:
        """Write the simplices of a face, each after ``apexes[:depth]``. Return the next row."""
        cdef int32_t k
        if self.apex.items[face] < 0:
            for k in range(depth):
                rows[row, k] = apexes[k]
            for k in range(depth, rows.shape[1]):
                rows[row, k] = self.rays.items[self.ray_offsets.items[face] + k - depth]
            return row + 1
        sig_check()
        apexes[depth] = self.apex.items[face]
        for k in range(self.base_offsets.items[face], self.base_offsets.items[face + 1]):
            if row == stop:
                break
            row = self.unfold(self.bases.items[k], apexes, depth + 1, rows, row, stop)
        return row
