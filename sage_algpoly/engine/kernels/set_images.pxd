from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from .storage cimport List


cdef class Images:
    cdef Py_ssize_t n_points, words, depth
    cdef const int32_t[::1] bases, orbits
    cdef const int64_t[::1] starts
    cdef const int32_t[:, ::1] steps, labels
    cdef const uint64_t[:, ::1] weights
    cdef const uint8_t[::1] abandoned
    cdef bint on_main_thread

    cdef int32_t[:, ::1] sets  # the image at each level of the current path; the first is the input
    cdef int32_t[::1] children, path, best_path
    cdef uint64_t[::1] keys, best_keys, leaf, best
    cdef Py_ssize_t size, settled
    cdef bint keeps_twins
    cdef List twins

    cdef int check_interrupts(self) except -1 nogil
    cdef int find(self, Py_ssize_t size) except -1 nogil
    cdef Py_ssize_t descend(self, Py_ssize_t level) except -1 nogil
    cdef Py_ssize_t compare_leaf(self) except -1 nogil
    cdef uint64_t key(self, Py_ssize_t level, int32_t child) noexcept nogil
    cdef void move(self, Py_ssize_t level, int32_t child, const int32_t* points, int32_t* images,
                   Py_ssize_t count) noexcept nogil
