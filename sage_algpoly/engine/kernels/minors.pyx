"""Minors modulo a prime, for many sets of rows and at many evaluation points at once."""

import numpy as np

from libc.stdint cimport int32_t, uint64_t

from .annihilator cimport Annihilator
from .words cimport Modulus, mod_dot, mod_inverse, mod_mul


def minors(const uint64_t[:, :, ::1] tables, const int32_t[:, ::1] index, uint64_t prime):
    """Return ``values[s, j, t]`` for the rows ``index[s]`` of ``tables[t]``.

    The tables are in Montgomery form, and the values are not. With as many rows as columns,
    the one value is their determinant. With one row fewer, the values are their cross product,
    and then its product with the last row of the table.
    """
    cdef Annihilator span = Annihilator(tables.shape[2], tables.shape[1], prime)
    cdef Py_ssize_t s, t, j, dim = span.dim, count = index.shape[1]
    cdef Py_ssize_t width = 1 if count == dim else dim + 1
    result = np.zeros((index.shape[0], width, tables.shape[0]), dtype=np.uint64)
    cdef uint64_t[:, :, ::1] values = result
    cdef uint64_t[:, ::1] divisors = np.empty((index.shape[0], tables.shape[0]), dtype=np.uint64)
    cdef uint64_t[::1] scratch = np.empty(max(divisors.size, width), dtype=np.uint64)
    with nogil:
        for t in range(tables.shape[0]):
            for s in range(index.shape[0]):
                divisors[s, t] = span.m.one
                if not span.reach(&tables[t, 0, 0], &index[s, 0],
                                  &index[s - 1, 0] if s else NULL, count):
                    continue
                divisors[s, t] = span.divisors[count]
                if count == dim:
                    scratch[0] = span.scales[dim]
                else:
                    span.normal(&scratch[0])
                    scratch[dim] = mod_dot(&scratch[0], &tables[t, tables.shape[1] - 1, 0],
                                           dim, &span.m)
                for j in range(width):
                    values[s, j, t] = scratch[j]

        invert_all(&divisors[0, 0], &scratch[0], index.shape[0] * tables.shape[0], &span.m)
        for s in range(index.shape[0]):
            for j in range(width):
                for t in range(tables.shape[0]):
                    values[s, j, t] = mod_mul(values[s, j, t], divisors[s, t], &span.m)
    return result


cdef void invert_all(uint64_t* units, uint64_t* prefixes, Py_ssize_t count,
                     const Modulus* m) noexcept nogil:
    """Replace units in Montgomery form by their plain inverses, with a single inversion."""
    cdef uint64_t product = m.one, unit
    cdef Py_ssize_t i
    for i in range(count):
        prefixes[i] = product
        product = mod_mul(product, units[i], m)
    product = mod_mul(mod_inverse(product, m), 1, m)
    for i in reversed(range(count)):
        unit = units[i]
        units[i] = mod_mul(product, prefixes[i], m)
        product = mod_mul(product, unit, m)
