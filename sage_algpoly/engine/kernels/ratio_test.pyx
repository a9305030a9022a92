"""Follows an edge of a pointed cone ``{x : A x >= 0}`` from one extreme ray to the other.

The rows on the edge leave a plane, and a row that vanishes on the first ray ``v`` but not on the
edge leaves the half of it in which the edge lies. Each row that is positive on ``v`` meets that
half in one ray, and the nearest of those is the other end. So take any of them as ``w``, and move
it to each row that is negative on it. As ``w`` only moves towards ``v``, a row that was positive
on it stays so, and one pass is enough. In a scrambled order, it moves about ``log m`` times.
"""

from math import gcd

from cysignals.signals cimport sig_check
from libc.stdint cimport int32_t
from libc.stdlib cimport free

from .fixed_point cimport FixedRows, Vector
from .storage cimport List, append, release


def other_end(FixedRows rows, list edge, Py_ssize_t left, Py_ssize_t length):
    """List the rows that are not proven positive on some ray ``w`` of the half-plane; or return
    None if numbers of this length are too short. ``dim - 1`` independent ones among them vanish on
    ``w``. If the others do too, then it is the other end.

    The rows ``edge`` have rank ``dim - 2``, and ``left`` is the row that chooses the half. The
    first ``dim`` rows of the system must be a basis.
    """
    cdef List basis = List(NULL, 0, 0), doubtful = List(NULL, 0, 0)
    cdef Vector* w = NULL
    cdef Py_ssize_t k, row
    try:
        for row in edge:
            append(&basis, row)
        if not rows.solve(basis.items, basis.size, 2, length):
            return None
        w = rows.new_vector(length)
        if not move_to_nearest(rows, w, left, &doubtful):
            return None
        listed = [doubtful.items[k] for k in range(doubtful.size)]
        return sorted([row for row in listed if rows.sign(w, row) <= 0])
    finally:
        release(&basis)
        release(&doubtful)
        free(w)


cdef int move_to_nearest(FixedRows rows, Vector* w, Py_ssize_t left, List* doubtful) except -1:
    """Move ``w`` through the plane ``rows.span``, and tell whether each move was proven. List the
    rows that were not proven positive on it when their turn came."""
    cdef Py_ssize_t row, stride = rows.n_rows * 618 // 1000 + 1
    cdef int sign
    for row in range(rows.dim):
        if move_to(rows, w, row, left):
            break
    else:
        return False
    while gcd(stride, rows.n_rows) != 1:
        stride += 1
    for _ in range(rows.n_rows):
        sig_check()
        row = (row + stride) % rows.n_rows
        rows.load(row, w.length)
        rows.work += 20 + 2 * rows.rows[row].count
        sign = rows.sign(w, row)
        if sign <= 0:
            append(doubtful, <int32_t>row)
        if sign < 0 and not move_to(rows, w, row, left):
            return False
    return True


cdef int move_to(FixedRows rows, Vector* w, Py_ssize_t row, Py_ssize_t left) except -1:
    """Tell whether the row is proven to meet the open half-plane in a ray, which is then ``w``."""
    rows.load(row, w.length)
    rows.work += rows.dim * (w.length + 4) * w.length
    rows.meet(w, rows.span[0], rows.span[1], row)
    return rows.orient(w, left)
