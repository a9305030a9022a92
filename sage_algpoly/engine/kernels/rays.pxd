from libc.stdint cimport int32_t


cdef enum:
    UNSETTLED = 2  # beside the signs -1, 0 and 1


cdef class Rays:
    cdef readonly Py_ssize_t dim, n_rows

    cdef int reserve(self, Py_ssize_t slots) except -1 nogil
    cdef int sign(self, Py_ssize_t ray, Py_ssize_t row) noexcept nogil
    cdef int refine(self, Py_ssize_t ray, Py_ssize_t row, const int32_t* basis) except -2 nogil
    cdef int settle(self, Py_ssize_t ray, Py_ssize_t row, const int32_t* incident,
                    Py_ssize_t count) except -2 nogil
    cdef int combine(self, Py_ssize_t child, Py_ssize_t positive, Py_ssize_t negative,
                     Py_ssize_t row) except -1 nogil
    cdef void move(self, Py_ssize_t target, Py_ssize_t source) noexcept nogil
