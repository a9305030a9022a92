from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint64_t
from libc.string cimport memset

from .storage cimport List, make_room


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


cdef class Face:
    cdef int32_t n_facets
    cdef int64_t steps  # roughly, those that ``restrict`` has taken to load it
    cdef const int32_t *names  # of its rays in the whole cone, ascending
    cdef List rays  # holds the names, unless they are those of a small face above
    cdef bint is_small
    cdef bint lists_only  # it never counts as small
    # A small face: its rays, and for each facet those that it misses.
    cdef uint64_t mask
    cdef uint64_t *missed
    cdef uint64_t *words
    cdef Py_ssize_t capacity
    # A large face.
    cdef List facet_offsets, facet_rays
    cdef List ray_offsets, ray_facets
    # The intersections of one facet with the others. Those that are not empty are listed in
    # ``met``. The other lists are indexed by facets, and ``sizes`` is zero between two uses.
    cdef List met, sizes, starts, masks, shared

    cdef int load(
        self, const int64_t[::1] offsets, const int32_t[::1] members, int32_t n_rays
    ) except -1
    cdef int32_t first_ray(self) noexcept
    cdef int32_t busiest_ray(self) noexcept
    cdef int32_t next_base(self, int32_t facet, int32_t apex) noexcept
    cdef int32_t facet_size(self, int32_t facet) noexcept
    cdef void write_facet(self, int32_t facet, int32_t *names) noexcept
    cdef int restrict(self, int32_t facet, int32_t rank, Face result) except -1
    cdef int32_t strip(self, int32_t *names) noexcept

    cdef uint64_t *make_small(self, uint64_t mask, Py_ssize_t n_candidates) except NULL
    cdef void keep_minimal(self, Py_ssize_t n_candidates, int32_t rank) noexcept
    cdef int prepare(self) except -1
    cdef inline int32_t degree(self, int32_t ray) noexcept
    cdef int meet(self, const int32_t *base, int32_t size) except -1
    cdef int intersect(self, const int32_t *base, int32_t size) except -1
    cdef bint is_maximal(self, int32_t facet, const int32_t *base, int32_t size) noexcept
