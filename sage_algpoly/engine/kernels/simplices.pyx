"""Sorts and matches simplices, each a row of ascending vertices, in loops that notice Ctrl-C."""

from cysignals.signals cimport sig_check
from libc.stdint cimport int32_t, int64_t, uint64_t

from .storage cimport List, append, as_array, release

import numpy as np


def lexicographic_order(const int32_t[:, ::1] rows, Py_ssize_t n_vertices):
    """The positions of the sorted rows: a stable counting sort by each column, the last first."""
    cdef Py_ssize_t i, column, count = rows.shape[0]
    cdef int64_t[::1] order = np.empty(count, dtype=np.int64)
    cdef int64_t[::1] next_order = np.empty(count, dtype=np.int64)
    cdef int32_t[::1] keys = np.empty(count, dtype=np.int32)
    cdef int64_t[::1] starts = np.empty(n_vertices + 1, dtype=np.int64)
    cdef int32_t key
    for i in range(count):
        sig_check()
        order[i] = i
    for column in reversed(range(rows.shape[1])):
        starts[:] = 0
        for i in range(count):
            sig_check()
            keys[i] = rows[i, column]
            starts[keys[i] + 1] += 1
        for i in range(n_vertices):
            starts[i + 1] += starts[i]
        for i in range(count):
            sig_check()
            key = keys[order[i]]
            next_order[starts[key]] = order[i]
            starts[key] += 1
        order, next_order = next_order, order
    return np.asarray(order)


def edges(const int32_t[:, ::1] rows, const int64_t[::1] offsets, const int32_t[::1] stars):
    """The ascending pairs of vertices that share a simplex, given the simplices at each vertex."""
    cdef int32_t[::1] joined_to = np.full(offsets.shape[0] - 1, -1, dtype=np.int32)
    cdef List pairs = List(NULL, 0, 0)
    cdef Py_ssize_t j, k
    cdef int32_t vertex, other
    try:
        for vertex in range(joined_to.shape[0]):
            for j in range(offsets[vertex], offsets[vertex + 1]):
                sig_check()
                for k in reversed(range(rows.shape[1])):
                    other = rows[stars[j], k]
                    if other == vertex:
                        break
                    if joined_to[other] != vertex:
                        joined_to[other] = vertex
                        append(&pairs, vertex)
                        append(&pairs, other)
        return as_array(&pairs).reshape(-1, 2)
    finally:
        release(&pairs)


def neighbours(const int32_t[:, ::1] rows):
    """The ascending pairs of simplices that share a ridge, if each ridge lies in exactly two.

    A ridge waits in a hash table for its second simplex, as the position of the vertex left out.
    """
    cdef Py_ssize_t i, k, slot, other, left_out, found = 0, size = rows.shape[1]
    cdef Py_ssize_t n_ridges = rows.shape[0] * size // 2
    cdef int64_t[::1] table = np.zeros(2 * n_ridges + 1, dtype=np.int64)  # positions plus 1
    cdef int32_t[:, ::1] pairs = np.empty((n_ridges, 2), dtype=np.int32)
    cdef uint64_t code
    for i in range(rows.shape[0]):
        sig_check()
        code = 0
        for k in range(size):
            code += scrambled(rows[i, k])
        for k in range(size):
            slot = (code - scrambled(rows[i, k])) % <uint64_t> table.shape[0]
            while table[slot]:
                other, left_out = (table[slot] - 1) // size, (table[slot] - 1) % size
                if are_equal_without(&rows[other, 0], left_out, &rows[i, 0], k, size):
                    pairs[found, 0], pairs[found, 1] = other, i
                    found += 1
                    break
                slot = (slot + 1) % table.shape[0]
            else:
                table[slot] = i * size + k + 1
    return np.asarray(pairs[:found])


cdef inline uint64_t scrambled(uint64_t vertex) noexcept:
    cdef uint64_t code = (vertex + 1) * 0x9E3779B97F4A7C15ULL
    code = (code ^ code >> 32) * 0x9E3779B97F4A7C15ULL
    return code ^ code >> 32


cdef inline bint are_equal_without(
    const int32_t *a, Py_ssize_t i, const int32_t *b, Py_ssize_t j, Py_ssize_t size
) noexcept:
    """Whether two rows are equal if ``a[i]`` and ``b[j]`` are left out."""
    cdef Py_ssize_t k
    for k in range(size - 1):
        if a[k + (k >= i)] != b[k + (k >= j)]:
            return False
    return True
