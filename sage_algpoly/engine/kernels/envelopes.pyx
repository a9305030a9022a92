"""Lower envelopes of linear forms along runs of lattice points, and convex chains.

All arithmetic is exact in machine words; the callers see to it that nothing overflows.
"""

import numpy as np

from libc.stdint cimport int64_t


cdef extern from "lines.h" nogil:
    void line_values(const int64_t*, const int64_t*, Py_ssize_t, int64_t, int64_t*)
    Py_ssize_t lowest_line(const int64_t*, const int64_t*, Py_ssize_t, int64_t)


cdef void envelope(
    const int64_t* offsets, const int64_t* slopes, Py_ssize_t first, Py_ssize_t last,
    int64_t start, int64_t stop, int64_t* least,
) noexcept nogil:
    """Write the minimum of the lines ``first..last`` at each of ``range(start, stop)``.

    Slopes descend. So a line that is lowest in the middle hides the later lines to the left of
    there, and the earlier lines to the right.
    """
    cdef int64_t t
    cdef Py_ssize_t best
    while start < stop and first < last:
        t = (start + stop) >> 1
        best = first + lowest_line(offsets + first, slopes + first, last + 1 - first, t)
        least[t - start] = offsets[best] + slopes[best] * t
        if start < t:
            envelope(offsets, slopes, first, best, start, t, least)
        least += t + 1 - start
        first, start = best, t + 1
    for t in range(start, stop):
        least[t - start] = offsets[first] + slopes[first] * t


def minima(const int64_t[:, ::1] forms, const int64_t[:, ::1] starts, const int64_t[::1] lengths):
    """The least value of some affine forms at each point of some runs.

    Each column of ``forms`` is a form, constant first, and the last row descends. A run goes from
    its start along the last axis. Partial sums are kept while the first coordinates stay the same.
    """
    cdef Py_ssize_t count = forms.shape[1], last = starts.shape[1] - 1
    cdef Py_ssize_t run, axis, changed, done = 0
    cdef int64_t coordinate
    result = np.empty(np.sum(lengths), dtype=np.int64)
    cdef int64_t[::1] least = result
    cdef int64_t[:, ::1] sums = np.array(forms[:last + 1])
    with nogil:
        for run in range(starts.shape[0]):
            changed = 0
            while run and changed < last and starts[run, changed] == starts[run - 1, changed]:
                changed += 1
            for axis in range(changed, last):
                line_values(
                    &sums[axis, 0], &forms[axis + 1, 0], count, starts[run, axis],
                    &sums[axis + 1, 0],
                )
            coordinate = starts[run, last]
            envelope(
                &sums[last, 0], &forms[last + 1, 0], 0, count - 1,
                coordinate, coordinate + lengths[run], &least[done],
            )
            done += lengths[run]
    return result


cdef inline bint same_plane(const int64_t* p, const int64_t* q, Py_ssize_t fixed) noexcept nogil:
    cdef Py_ssize_t axis
    for axis in range(fixed):
        if p[axis] != q[axis]:
            return False
    return True


cdef inline int64_t turn(const int64_t* p, const int64_t* q, const int64_t* r) noexcept nogil:
    return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])


def planar_vertices(const int64_t[:, ::1] points):
    """Mark the points that are vertices among those that differ in the last two coordinates only.

    The points are distinct and in lexicographic order. This is Andrew's monotone chain.
    """
    cdef Py_ssize_t count = points.shape[0], x = points.shape[1] - 2
    cdef Py_ssize_t i, side, floor, top
    result = np.zeros(count, dtype=np.uint8)
    cdef unsigned char[::1] marks = result
    cdef int64_t[::1] chain = np.empty(count, dtype=np.int64)
    with nogil:
        for side in range(-1, 2, 2):
            floor = top = 0
            for i in range(count):
                if i and not same_plane(&points[i, 0], &points[i - 1, 0], x):
                    floor = top
                while top - floor >= 2 and side * turn(
                    &points[chain[top - 2], x], &points[chain[top - 1], x], &points[i, x]
                ) <= 0:
                    top -= 1
                chain[top] = i
                top += 1
            for i in range(top):
                marks[chain[i]] = 1
    return result.view(bool)
