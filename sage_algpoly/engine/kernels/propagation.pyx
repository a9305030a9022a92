"""The integer solutions of ``b + a.x >= 0`` in a box, by a search that narrows the box as it goes.

The *room* of a row is its largest value on the current box. If that is negative, the box holds no
solution. A coordinate with the coefficient ``a`` cannot lie further than ``room // abs(a)`` from
its best end, so the other end moves in. That lowers the room of other rows, and so on. When nothing
moves, the first open coordinate is fixed at each of its values in turn.

Only points that violate a row are ever dropped. With all other coordinates fixed, each row cuts
the last exactly, so what remains is a run of solutions. The runs come in lexicographic order.

The caller sees to it that the absolute terms of a row sum to less than ``2**62`` on the box.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t
from libc.stdlib cimport free

from .storage cimport resize

# Coordinate j has the ends 2j and 2j + 1: its upper bound, and minus its lower bound. So an end
# only ever falls, and a row's room is its constant plus a positive combination of ends.

ctypedef struct Move:
    int64_t amount
    int32_t end


cdef class Propagation:
    cdef Py_ssize_t dim, depth, n_moves, capacity, n_waiting
    cdef int64_t work
    cdef readonly bint is_done
    cdef Move* moves
    cdef int64_t[::1] ends, rooms, reaches, marks
    cdef int64_t[::1] row_starts, row_ends, row_weights, end_starts, end_rows, end_weights
    cdef int32_t[::1] waiting, branches
    cdef unsigned char[::1] is_waiting

    def __init__(self, rows, widths):
        """The box is ``0 <= x <= widths``, in at least one dimension."""
        self.dim = len(widths)
        weights = np.zeros((len(rows), 2 * self.dim), dtype=np.int64)
        weights[:, ::2], weights[:, 1::2] = np.maximum(rows[:, 1:], 0), np.maximum(-rows[:, 1:], 0)
        self.row_starts, self.row_ends, self.row_weights = _sparse(weights)
        self.end_starts, self.end_rows, self.end_weights = _sparse(weights.T)
        ends = np.column_stack([widths, np.zeros_like(widths)]).ravel()
        self.ends, self.rooms = ends, rows[:, 0] + weights @ ends
        # A row with this much room moves nothing.
        self.reaches = (np.abs(rows[:, 1:]) * widths).max(axis=1)
        self.waiting, self.n_waiting = np.arange(len(rows), dtype=np.int32), len(rows)
        self.is_waiting = np.ones(len(rows), dtype=np.uint8)
        self.branches = np.zeros(self.dim, dtype=np.int32)
        self.marks = np.zeros(self.dim, dtype=np.int64)

    def __dealloc__(self):
        free(self.moves)

    cdef int lower(self, Py_ssize_t end, int64_t amount) except -1 nogil:
        cdef Py_ssize_t k, row
        if self.n_moves == self.capacity:
            resize(&self.moves, (2 * self.capacity + 64) * sizeof(Move))
            self.capacity = 2 * self.capacity + 64
        self.moves[self.n_moves] = Move(amount, <int32_t>end)
        self.n_moves += 1
        self.ends[end] -= amount
        self.work += 4 + self.end_starts[end + 1] - self.end_starts[end]
        for k in range(self.end_starts[end], self.end_starts[end + 1]):
            row = self.end_rows[k]
            self.rooms[row] -= self.end_weights[k] * amount
            if self.rooms[row] < self.reaches[row] and not self.is_waiting[row]:
                self.is_waiting[row] = True
                self.waiting[self.n_waiting] = row
                self.n_waiting += 1
        return 0

    cdef int narrow(self, Py_ssize_t row) except -1 nogil:
        """Move in the ends that this row, whose room is not negative, forbids."""
        cdef Py_ssize_t k, end
        cdef int64_t width, room = self.rooms[row]
        self.work += self.row_starts[row + 1] - self.row_starts[row]
        for k in range(self.row_starts[row], self.row_starts[row + 1]):
            end = self.row_ends[k]
            width = self.ends[end] + self.ends[end ^ 1]
            if width * self.row_weights[k] > room:
                self.lower(end ^ 1, width - (room // self.row_weights[k] if room else 0))
        return 0

    cdef int backtrack(self) except -1 nogil:
        """Undo the last branch, and rule out its value."""
        cdef Py_ssize_t k
        cdef Move move
        while self.n_waiting:
            self.n_waiting -= 1
            self.is_waiting[self.waiting[self.n_waiting]] = False
        if not self.depth:
            self.is_done = True
            return 0
        self.depth -= 1
        while self.n_moves > self.marks[self.depth]:
            self.n_moves -= 1
            move = self.moves[self.n_moves]
            self.ends[move.end] += move.amount
            for k in range(self.end_starts[move.end], self.end_starts[move.end + 1]):
                self.rooms[self.end_rows[k]] += self.end_weights[k] * move.amount
        return self.lower(2 * self.branches[self.depth] + 1, 1)

    cdef Py_ssize_t first_open(self) noexcept nogil:
        """The first coordinate that has several values; at the latest, the last."""
        cdef Py_ssize_t j = self.branches[self.depth - 1] if self.depth else 0
        while j < self.dim - 1 and self.ends[2 * j] + self.ends[2 * j + 1] == 0:
            j += 1
        return j

    def advance(self, int64_t work, Py_ssize_t most):
        """Search on for about this many steps, or ``most`` runs. Return their starts, their
        lengths, and the steps taken."""
        starts, lengths = np.empty((most, self.dim), np.int64), np.empty(most, np.int64)
        cdef int64_t[:, ::1] start = starts
        cdef int64_t[::1] length = lengths
        cdef Py_ssize_t j, row, found = 0
        self.work = 0
        with nogil:
            while not self.is_done and found < most and self.work < work:
                if self.n_waiting:
                    self.n_waiting -= 1
                    row = self.waiting[self.n_waiting]
                    self.is_waiting[row] = False
                    if self.rooms[row] < 0:
                        self.backtrack()
                    else:
                        self.narrow(row)
                    continue
                j = self.first_open()
                if j < self.dim - 1:
                    self.branches[self.depth], self.marks[self.depth] = j, self.n_moves
                    self.depth += 1
                    self.lower(2 * j, self.ends[2 * j] + self.ends[2 * j + 1])
                    continue
                length[found] = self.ends[2 * j] + self.ends[2 * j + 1] + 1
                for j in range(self.dim):
                    start[found, j] = -self.ends[2 * j + 1]
                found += 1
                self.backtrack()
        return starts[:found].copy(), lengths[:found].copy(), self.work


def _sparse(matrix):
    """Where each row starts, and the columns and values of the entries that are not zero."""
    rows, columns = np.nonzero(matrix)
    starts = np.searchsorted(rows, np.arange(len(matrix) + 1))
    return starts, np.ascontiguousarray(columns), matrix[rows, columns]
