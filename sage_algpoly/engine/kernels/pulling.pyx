"""Cuts a pointed cone into pyramids, and their bases again, from its incidences alone.

A face is the union of the pyramids from one of its rays, the *apex*, over the facets that miss
the apex, the *bases*. The search is depth first, and stops at simplicial faces. ``Pyramids``
remembers the faces and enters none twice. ``Stream`` keeps only the path that it is on.
"""

from cysignals.signals cimport sig_check
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint64_t
from libc.string cimport memcmp, memcpy

from .nested_faces cimport Face, set_size, zeros
from .storage cimport List, append, as_array, extend, release

import numpy as np


cdef class Pyramids:
    """The faces that the search meets, numbered in that order. Face 0 is the cone itself.

    The apex of a face is its first ray. With ``busiest`` it is one that leaves the fewest bases,
    and then the simplices still tile the cone, but need not meet face to face.
    """

    cdef readonly int32_t rank
    cdef bint busiest
    cdef object report
    cdef Py_ssize_t reported_faces, reported_words
    cdef int64_t steps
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
        bint lists_only=False,
    ):
        """Search a cone, given the rays on each facet.

        Now and then, ``report`` is told how many more faces and words have been stored, and how
        many more steps taken. ``lists_only`` is slower, and fixes the order: see ``Face``.
        """
        cdef Face face
        self.rank, self.busiest, self.report = rank, busiest, report
        self.path = [Face() for _ in range(rank + 1)]
        for face in self.path:
            face.lists_only = lists_only
        cdef Face cone = self.path[rank]
        cone.load(offsets, members, n_rays)
        zeros(&self.table, 64)
        zeros(&self.ray_offsets, 1)
        zeros(&self.base_offsets, 1)
        extend(&self.rays, cone.names, n_rays)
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
        if self.steps > 1 << 20:
            words = self.rays.size + self.bases.size + self.table.size + 4 * n_faces
            self.report(n_faces - self.reported_faces, words - self.reported_words, self.steps)
            self.reported_faces, self.reported_words, self.steps = n_faces, words, 0
        return n_faces

    cdef int cut(self, int32_t number, int32_t rank) except -1:
        """Search below the newest face, which is loaded in ``path[rank]``."""
        cdef Face face = self.path[rank]
        cdef int32_t apex = face.busiest_ray() if self.busiest else face.first_ray()
        cdef int32_t facet = face.next_base(0, apex), base, size
        cdef Py_ssize_t position, start = self.bases.size
        cdef int64_t count = 0
        self.apex.items[number] = face.names[apex]
        while facet < face.n_facets:
            append(&self.bases, facet)
            facet = face.next_base(facet + 1, apex)
        set_size(&self.bases, self.bases.size)
        self.base_offsets.items[number + 1] = self.bases.size
        for position in range(start, self.base_offsets.items[number + 1]):
            sig_check()
            facet = self.bases.items[position]
            size = face.facet_size(facet)
            set_size(&self.rays, self.rays.size + size)
            face.write_facet(facet, self.rays.items + self.rays.size - size)
            self.steps += 50 + 4 * size
            base = self.register()
            if self.apex.items[base] < 0 and size >= rank:
                face.restrict(facet, rank - 1, self.path[rank - 1])
                self.steps += (<Face> self.path[rank - 1]).steps
                self.cut(base, rank - 1)
            self.bases.items[position] = base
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


cdef class Stream:
    """The simplices of some facets of a cone. The apex of each face is its first ray.

    A simplex is a row that holds the number of its facet, and then its rays in any order.
    """

    cdef int32_t rank, depth
    cdef list path  # the cone, and below it a face for each step of the search
    cdef int32_t[::1] row  # the start of the simplices below the path
    cdef int32_t[::1] fixed, turn  # at each depth: the length of that start, and the next facet
    cdef const int32_t[::1] facets

    def __init__(
        self,
        const int64_t[::1] offsets,
        const int32_t[::1] members,
        int32_t n_rays,
        int32_t rank,
        const int32_t[::1] facets,
    ):
        self.rank, self.facets = rank, facets
        self.path = [Face() for _ in range(rank + 1)]
        (<Face> self.path[0]).load(offsets, members, n_rays)
        self.row, self.fixed, self.turn = np.zeros((3, rank + 1), dtype=np.int32)
        self.fixed[0] = 1

    cdef bint enter(self, int32_t facet, int32_t *simplex) except -1:
        """Write a facet of the lowest face and return true if it is simplicial, or else descend."""
        cdef Face below, face = <Face> self.path[self.depth]
        cdef int32_t fixed = self.fixed[self.depth]
        if face.facet_size(facet) == self.rank - fixed:
            memcpy(simplex, &self.row[0], fixed * sizeof(int32_t))
            face.write_facet(facet, simplex + fixed)
            return True
        sig_check()
        self.depth += 1
        below = <Face> self.path[self.depth]
        face.restrict(facet, self.rank - fixed, below)
        fixed += below.strip(&self.row[fixed])
        self.row[fixed] = below.names[below.first_ray()]
        self.fixed[self.depth], self.turn[self.depth] = fixed + 1, 0
        return False

    def take(self, Py_ssize_t count):
        """The next simplices: this many, or all that are left."""
        result = np.empty((count, self.rank), dtype=np.int32)
        cdef int32_t[:, ::1] rows = result
        cdef Py_ssize_t done = 0
        cdef int32_t facet
        cdef Face face
        while done < count:
            if self.depth:
                face = <Face> self.path[self.depth]
                facet = face.next_base(self.turn[self.depth], face.first_ray())
                if facet == face.n_facets:
                    self.depth -= 1
                    continue
                self.turn[self.depth] = facet + 1
            elif self.turn[0] < self.facets.shape[0]:
                facet = self.row[0] = self.facets[self.turn[0]]
                self.turn[0] += 1
            else:
                break
            done += self.enter(facet, &rows[done, 0])
        return result[:done]

    def sample(self, const double[:, ::1] dice):
        """For each row of numbers in [0, 1), the simplex that these choices lead to, and the
        reciprocal of its chance. Not for a stream of which a part has been taken."""
        result = np.empty((dice.shape[0], self.rank), dtype=np.int32)
        cdef int32_t[:, ::1] rows = result
        cdef double[::1] weights = np.full(dice.shape[0], float(self.facets.shape[0]))
        cdef int32_t facet, apex, n_bases
        cdef Py_ssize_t k
        cdef Face face
        for k in range(dice.shape[0]):
            facet = self.row[0] = self.facets[<Py_ssize_t> (dice[k, 0] * self.facets.shape[0])]
            while not self.enter(facet, &rows[k, 0]):
                face = <Face> self.path[self.depth]
                apex, n_bases = face.first_ray(), 0
                facet = face.next_base(0, apex)
                while facet < face.n_facets:
                    n_bases += 1
                    facet = face.next_base(facet + 1, apex)
                weights[k] *= n_bases
                facet = face.next_base(0, apex)
                for _ in range(<int32_t> (dice[k, self.depth] * n_bases)):
                    facet = face.next_base(facet + 1, apex)
            self.depth = 0
        return result, np.asarray(weights)
