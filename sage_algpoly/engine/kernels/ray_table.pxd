from libc.stdint cimport int8_t, int32_t, uint64_t

from .rays cimport Rays

cdef enum:
    BLOCK = 512  # rays
    BLOCK_WORDS = 8
    GONE = 3  # in place of a sign: the slot is empty

cdef enum:  # three slices follow those of the rows
    EVERY = 0  # all ones
    LIVING = 1
    PARTNERS = 2  # the rays on the side where partners are sought


cdef class RayTable:
    cdef Rays rays
    cdef readonly Py_ssize_t n_slots
    cdef public bint abandoned  # tells the threads that no one waits for their work any more
    cdef Py_ssize_t dim, n_rows, words, capacity
    cdef uint64_t* sets
    cdef int32_t* sizes
    cdef int8_t* signs
    cdef char* slice_memory
    cdef uint64_t* slices
    cdef int32_t* scratch

    cdef int reserve(self, Py_ssize_t slots) except -1 nogil
    cdef void index(self, Py_ssize_t slot) noexcept nogil
    cdef object sign_array(self)
    cdef Py_ssize_t list_rows(self, Py_ssize_t slot, int32_t* out) noexcept nogil

    cdef inline uint64_t* block(self, Py_ssize_t slot) noexcept nogil:
        return self.slices + slot // BLOCK * (self.n_rows + 3) * BLOCK_WORDS

    cdef inline void mark(self, Py_ssize_t slot, Py_ssize_t row, bint value) noexcept nogil:
        cdef uint64_t* word = self.block(slot) + row * BLOCK_WORDS + slot % BLOCK // 64
        word[0] = word[0] & ~(<uint64_t>1 << (slot & 63)) | <uint64_t>value << (slot & 63)
