"""Linear algebra modulo an odd prime below ``2**62``. All arrays hold least residues."""

import numpy as np

from cysignals.signals cimport sig_check
from libc.stdint cimport int32_t, int64_t, uint64_t

from .annihilator cimport Annihilator
from .storage cimport List, append, as_array, release
from .words cimport Modulus, mod_dot, mod_mul, modulus, to_montgomery


def evaluate(const uint64_t[:, ::1] polynomials, uint64_t point, uint64_t prime):
    """The values at ``point`` of the polynomials whose coefficients are the rows."""
    cdef Modulus m = modulus(prime)
    cdef Py_ssize_t i, length = polynomials.shape[1]
    result = np.empty(polynomials.shape[0], dtype=np.uint64)
    cdef uint64_t[::1] values = result, powers = np.empty(length, dtype=np.uint64)
    with nogil:
        powers[0] = m.one
        for i in range(1, length):
            powers[i] = mod_mul(powers[i - 1], to_montgomery(point, &m), &m)
        for i in range(values.shape[0]):
            values[i] = mod_dot(&polynomials[i, 0], &powers[0], length, &m)
    return result


def products(const uint64_t[:, ::1] a, const uint64_t[:, ::1] b, uint64_t prime):
    """``a @ b.T``"""
    cdef Modulus m = modulus(prime)
    cdef Py_ssize_t i, j
    result = np.empty((a.shape[0], b.shape[0]), dtype=np.uint64)
    cdef uint64_t[:, ::1] out = result
    with nogil:
        for i in range(a.shape[0]):
            for j in range(b.shape[0]):
                out[i, j] = to_montgomery(mod_dot(&a[i, 0], &b[j, 0], a.shape[1], &m), &m)
    return result


def paired_products(const uint64_t[:, :, ::1] a, const uint64_t[:, :, ::1] b,
                    const int32_t[:, ::1] pairs, uint64_t prime):
    """For each pair ``(i, j)`` and each layer ``t``, the product of ``a[t, i]`` and ``b[t, j]``."""
    cdef Modulus m = modulus(prime)
    cdef Py_ssize_t k, t
    result = np.empty((pairs.shape[0], a.shape[0]), dtype=np.uint64)
    cdef uint64_t[:, ::1] out = result
    with nogil:
        for t in range(a.shape[0]):
            for k in range(pairs.shape[0]):
                out[k, t] = to_montgomery(
                    mod_dot(&a[t, pairs[k, 0], 0], &b[t, pairs[k, 1], 0], a.shape[2], &m), &m)
    return result


def orthogonal_pairs(const uint64_t[:, ::1] a, const uint64_t[:, ::1] b, uint64_t prime, span):
    """The pairs ``(i, j)`` with ``i`` in the slice ``span`` and ``a[i] . b[j] == 0``."""
    cdef Modulus m = modulus(prime)
    cdef Py_ssize_t i, j, start = span.start, stop = span.stop
    cdef List pairs = List(NULL, 0, 0)
    try:
        with nogil:
            for i in range(start, stop):
                for j in range(b.shape[0]):
                    if not mod_dot(&a[i, 0], &b[j, 0], a.shape[1], &m):
                        append(&pairs, i)
                        append(&pairs, j)
        return as_array(&pairs).reshape(-1, 2)
    finally:
        release(&pairs)


def independent_rows(const uint64_t[:, ::1] table, uint64_t prime):
    """The rows that do not depend on the rows before them."""
    cdef Annihilator span = Annihilator(table.shape[1], table.shape[0], prime)
    cdef Py_ssize_t i
    rows = []
    for i in range(table.shape[0]):
        sig_check()
        if span.rank == span.dim:
            break
        if span.add(&table[i, 0]):
            rows.append(i)
    return rows


def select_bases(const uint64_t[:, ::1] table, const int64_t[::1] offsets,
                 const int32_t[::1] members, uint64_t prime):
    """For sets of rows of corank one, a basis of each; None if the prime is unlucky."""
    cdef Annihilator span = Annihilator(table.shape[1], table.shape[0], prime)
    cdef Py_ssize_t i
    cdef bint lucky = True
    result = np.empty((offsets.shape[0] - 1, span.dim - 1), dtype=np.int32)
    cdef int32_t[:, ::1] bases = result
    with nogil:
        for i in range(bases.shape[0]):
            lucky &= span.select(&table[0, 0], &members[offsets[i]],
                                 offsets[i + 1] - offsets[i], &bases[i, 0])
    return result if lucky else None


def determinants_vanish(const uint64_t[:, ::1] table, const int32_t[:, ::1] bases,
                        const int32_t[:, ::1] claims, uint64_t prime):
    """Whether the rows ``bases[b]`` and ``row`` are dependent, for each claim ``(b, row)``."""
    cdef Annihilator span = Annihilator(table.shape[1], table.shape[0], prime)
    cdef uint64_t[::1] normal = np.empty(span.dim, dtype=np.uint64)
    cdef const int32_t* held = NULL
    cdef const int32_t* basis
    cdef bint independent = False, vanish = True
    cdef Py_ssize_t i
    with nogil:
        for i in range(claims.shape[0]):
            basis = &bases[claims[i, 0], 0]
            if basis != held:
                independent = span.reach(&table[0, 0], basis, held, span.dim - 1)
                held = basis
                if independent:
                    span.normal(&normal[0])
            if independent and mod_dot(&normal[0], &table[claims[i, 1], 0], span.dim, &span.m):
                vanish = False
    return vanish
