from libc.stdint cimport int32_t, int64_t


cdef enum:
    DIGIT_BITS = 52
    MAX_DIGITS = 1024


ctypedef struct Vector:  # one block of memory, for ``free``
    Py_ssize_t length  # the digits of a coordinate
    Py_ssize_t accuracy  # in bits
    int64_t* digits
    char* used  # for each coordinate; 0 if it is exactly zero, and then its digits are not written


ctypedef struct Row:
    Py_ssize_t length
    Py_ssize_t count  # of the entries that are not zero
    int64_t* digits  # of these; the block of memory also holds their columns
    int32_t* columns


cdef class FixedRows:
    cdef readonly Py_ssize_t dim, n_rows
    cdef readonly int64_t work
    cdef object source
    cdef Row* rows
    cdef Vector** span
    cdef Py_ssize_t span_size
    cdef Vector* spare

    cdef int load(self, Py_ssize_t row, Py_ssize_t length) except -1 nogil
    cdef Vector* new_vector(self, Py_ssize_t length) except NULL nogil
    cdef int sign(self, const Vector* x, Py_ssize_t row) noexcept nogil
    cdef void meet(self, Vector* out, const Vector* x, const Vector* y,
                   Py_ssize_t row) noexcept nogil
    cdef int orient(self, Vector* x, Py_ssize_t row) except -1 nogil
    cdef int solve(self, const int32_t* rows, Py_ssize_t count, Py_ssize_t size,
                   Py_ssize_t length) except -1 nogil
    cdef Py_ssize_t best_pivot(self, Py_ssize_t row, Py_ssize_t length) noexcept nogil
    cdef int clear_by(self, Py_ssize_t row, Py_ssize_t pivot) except -1 nogil
    cdef Py_ssize_t accuracy(self, const Vector* x, Py_ssize_t length) noexcept nogil
    cdef void clear_span(self) noexcept nogil
