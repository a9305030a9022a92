from libc.stdint cimport int32_t, uint64_t

from .words cimport Modulus


cdef class Annihilator:
    cdef Modulus m
    cdef Py_ssize_t dim, rank
    cdef int32_t* columns
    cdef uint64_t* vectors
    cdef uint64_t* scales
    cdef uint64_t* divisors
    cdef uint64_t* scratch

    cdef bint add(self, const uint64_t* row) noexcept nogil
    cdef bint reach(self, const uint64_t* table, const int32_t* rows, const int32_t* previous,
                    Py_ssize_t count) noexcept nogil
    cdef void normal(self, uint64_t* out) noexcept nogil
    cdef bint select(self, const uint64_t* table, const int32_t* rows, Py_ssize_t count,
                     int32_t* basis) noexcept nogil
