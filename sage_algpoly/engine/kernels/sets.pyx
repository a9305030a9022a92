"""Families of sets, where set ``i`` is the ascending ``members[offsets[i]:offsets[i + 1]]``."""

import numpy as np

from cysignals.signals cimport sig_check
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.stdlib cimport qsort
from libc.string cimport memcpy

from .words cimport lowest_bit

cdef enum:
    SMALL_WORDS = 16  # sets in a universe of this many words are sorted through a bitset


def degrees(const int32_t[::1] members, Py_ssize_t universe):
    """How often each element occurs."""
    result = np.zeros(universe, dtype=np.int64)
    cdef int64_t[::1] counts = result
    cdef Py_ssize_t k
    with nogil:
        for k in range(members.shape[0]):
            counts[members[k]] += 1
    return result


def transpose(const int64_t[::1] offsets, const int32_t[::1] members, Py_ssize_t universe):
    """For each element, the sets that hold it."""
    new_offsets = np.zeros(universe + 1, dtype=np.int64)
    np.cumsum(degrees(members, universe), out=new_offsets[1:])
    new_members = np.empty(members.shape[0], dtype=np.int32)
    cdef int64_t[::1] ends = new_offsets.copy()
    cdef int32_t[::1] out = new_members
    cdef Py_ssize_t i, k
    with nogil:
        for i in range(offsets.shape[0] - 1):
            sig_check()
            for k in range(offsets[i], offsets[i + 1]):
                out[ends[members[k]]] = i
                ends[members[k]] += 1
    return new_offsets, new_members


def take(const int64_t[::1] offsets, const int32_t[::1] members, const int64_t[::1] chosen):
    """The chosen sets."""
    new_offsets = np.zeros(chosen.shape[0] + 1, dtype=np.int64)
    np.cumsum(np.diff(offsets)[chosen], out=new_offsets[1:])
    new_members = np.empty(new_offsets[chosen.shape[0]], dtype=np.int32)
    cdef int64_t[::1] starts = new_offsets
    cdef int32_t[::1] out = new_members
    cdef Py_ssize_t i
    with nogil:
        for i in range(chosen.shape[0]):
            sig_check()
            memcpy(&out[starts[i]], &members[offsets[chosen[i]]],
                   (starts[i + 1] - starts[i]) * sizeof(int32_t))
    return new_offsets, new_members


def count_named(const int64_t[::1] offsets, const int32_t[::1] members, const int32_t[::1] names):
    """For each set, the number of members ``x`` whose ``names[x]`` is not negative."""
    result = np.empty(offsets.shape[0] - 1, dtype=np.int64)
    cdef int64_t[::1] sizes = result
    cdef Py_ssize_t i, k, size
    with nogil:
        for i in range(sizes.shape[0]):
            size = 0
            for k in range(offsets[i], offsets[i + 1]):
                size += names[members[k]] >= 0
            sizes[i] = size
    return result


def rename(const int64_t[::1] offsets, const int32_t[::1] members, const int32_t[::1] names,
           int32_t[::1] out):
    """Write the sets with each ``x`` replaced by ``names[x]``, or left out where that is negative.

    The other names are distinct, and smaller than their number.
    """
    cdef Py_ssize_t i, k, start, end = 0
    with nogil:
        for i in range(offsets.shape[0] - 1):
            start = end
            for k in range(offsets[i], offsets[i + 1]):
                if names[members[k]] >= 0:
                    out[end] = names[members[k]]
                    end += 1
            sort(&out[start], end - start, names.shape[0])


cdef int compare(const void* a, const void* b) noexcept nogil:
    return (<const int32_t*>a)[0] - (<const int32_t*>b)[0]


cdef inline void sort(int32_t* items, Py_ssize_t count, Py_ssize_t universe) noexcept nogil:
    cdef uint64_t[SMALL_WORDS] bits
    cdef uint64_t word
    cdef Py_ssize_t k = 1, words = (universe + 63) // 64
    while k < count and items[k - 1] < items[k]:
        k += 1
    if k >= count:
        return
    if words > SMALL_WORDS:
        qsort(items, count, sizeof(int32_t), compare)
        return
    for k in range(words):
        bits[k] = 0
    for k in range(count):
        bits[items[k] >> 6] |= <uint64_t>1 << (items[k] & 63)
    for k in range(words):
        word = bits[k]
        while word:
            items[0] = 64 * k + lowest_bit(word)
            items += 1
            word &= word - 1


def companions(const int64_t[::1] offsets, const int32_t[::1] members, Py_ssize_t universe,
               Py_ssize_t least):
    """For each element, the intersection of the sets that hold it; empty if none does.

    Return its start, its size and the members. An intersection that has shrunk to ``least``
    members is taken to be final.
    """
    cdef int64_t[::1] smallest = np.zeros(universe, dtype=np.int64)
    size_array = np.zeros(universe, dtype=np.int64)
    cdef int64_t[::1] sizes = size_array
    cdef Py_ssize_t i, j, k, x, size, kept
    with nogil:
        for i in range(offsets.shape[0] - 1):
            size = offsets[i + 1] - offsets[i]
            for k in range(offsets[i], offsets[i + 1]):
                x = members[k]
                if not sizes[x] or size < sizes[x]:
                    sizes[x], smallest[x] = size, i
    start_array = np.cumsum(size_array) - size_array
    common_array = np.empty(size_array.sum(), dtype=np.int32)
    cdef int64_t[::1] starts = start_array
    cdef int32_t[::1] common = common_array
    cdef int64_t[::1] last_owner = np.full(universe, -1, dtype=np.int64)
    cdef bint marked
    with nogil:
        for x in range(universe):
            if sizes[x]:
                memcpy(&common[starts[x]], &members[offsets[smallest[x]]],
                       sizes[x] * sizeof(int32_t))
        for i in range(offsets.shape[0] - 1):
            marked = False
            for k in range(offsets[i], offsets[i + 1]):
                x = members[k]
                if sizes[x] <= least:
                    continue
                sig_check()
                if not marked:
                    for j in range(offsets[i], offsets[i + 1]):
                        last_owner[members[j]] = i
                    marked = True
                kept = 0
                for j in range(starts[x], starts[x] + sizes[x]):
                    common[starts[x] + kept] = common[j]
                    kept += last_owner[common[j]] == i
                sizes[x] = kept
    return start_array, size_array, common_array
