from libc.stdint cimport uint64_t

from .words cimport Modulus, mod_mul


cdef inline void exponential(
    uint64_t x, const uint64_t *reciprocals, uint64_t *series, Py_ssize_t terms, const Modulus *m
) noexcept nogil:
    """Write the coefficients of ``exp(x * s)``, the constant one last, given each ``1 / i``.

    In that order, a coefficient of a product with another series is a dot product.
    """
    cdef Py_ssize_t i
    series[terms - 1] = m.one
    for i in range(1, terms):
        series[terms - 1 - i] = mod_mul(series[terms - i], mod_mul(x, reciprocals[i], m), m)
