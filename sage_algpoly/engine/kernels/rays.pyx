"""What the double description method asks of its arithmetic.

The rows of a system ``A x >= 0`` are numbered in the order of insertion, and written in the
basis of the first ``dim`` of them. So the method starts from the orthant, whose ray ``j`` is in
slot ``j``, and no ray ever has a negative coordinate. The combinatorial kernels choose the slots.
"""


class UnluckyPrime(ArithmeticError):
    """Something that is not zero vanished modulo the prime. Start again with another."""


cdef class Rays:
    cdef int reserve(self, Py_ssize_t slots) except -1 nogil:
        """Make room for this many rays, and keep those that fit."""
        return 0

    cdef int sign(self, Py_ssize_t ray, Py_ssize_t row) noexcept nogil:
        """The proven sign of the row on the ray, or UNSETTLED. Any thread may ask."""
        return UNSETTLED

    cdef int refine(self, Py_ssize_t ray, Py_ssize_t row, const int32_t* basis) except -2 nogil:
        """As ``sign``, with more effort, given the first ``dim - 1`` independent rows on the ray.

        Threads may ask about different rays side by side.
        """
        return UNSETTLED

    cdef int settle(self, Py_ssize_t ray, Py_ssize_t row, const int32_t* incident,
                    Py_ssize_t count) except -2 nogil:
        """The sign that ``sign`` left open, given the ascending rows that vanish on the ray.

        Only the main thread may ask.
        """
        with gil:
            raise NotImplementedError

    cdef int combine(self, Py_ssize_t child, Py_ssize_t positive, Py_ssize_t negative,
                     Py_ssize_t row) except -1 nogil:
        """Put into ``child`` the ray between two others on which the row vanishes."""
        with gil:
            raise NotImplementedError

    cdef void move(self, Py_ssize_t target, Py_ssize_t source) noexcept nogil:
        """Move a ray to another slot."""
