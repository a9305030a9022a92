"""The simplex method in doubles. It guesses a basis, and nothing that it says is trusted.

Each row of a tableau writes one slack as an affine function of the slacks of the basis, which are
its columns. A slack is ``SIGNED`` (not negative), ``FIXED`` (zero) or ``FREE``. The last two
columns hold the constants and a perturbed copy, and the last two rows the costs and a perturbed
copy. The copies steer the ratio tests, so that ties are rare.

Every operation is rounded as written, so the guess depends on the input alone.
"""

from cysignals.signals cimport sig_check
from libc.math cimport INFINITY, fabs, sqrt
from libc.stdint cimport int64_t, uint8_t, uint64_t

cdef extern from *:
    const double CANCELLED "1e-10"  # a sum this much smaller than a term counts as zero
    const double SMALL_PIVOT "1e-9"
    const double PERTURBATION "1e-6"

cdef enum:
    _SIGNED
    _FIXED
    _FREE
    ROUNDS = 8  # of a dual and a primal phase
    NONE = -1

SIGNED, FIXED, FREE = _SIGNED, _FIXED, _FREE


cdef class Tableau:
    """``rows`` and ``columns`` name the slacks, and change in place; ``kinds`` goes by name.

    If the table ``is_accurate``, even its smallest entries may serve as the first pivot.
    """

    cdef double[:, ::1] table
    cdef int64_t[::1] rows, columns
    cdef const int64_t[::1] kinds
    cdef Py_ssize_t height, width, pivots
    cdef double small
    cdef uint64_t seed

    def __init__(self, table, rows, columns, kinds, is_accurate):
        self.table, self.rows, self.columns, self.kinds = table, rows, columns, kinds
        self.height, self.width = len(rows), len(columns)
        self.small = 0 if is_accurate else SMALL_PIVOT

    cdef int pivot(self, Py_ssize_t row, Py_ssize_t column) except -1:
        """Exchange two slacks. A free one never returns to the basis, so its row is cleared."""
        cdef Py_ssize_t i, j, length = self.width + 2
        cdef double* solved = &self.table[row, 0]
        cdef double* other
        cdef double total, factor = -1 / solved[column]
        sig_check()
        solved[column] = -1
        for j in range(length):
            solved[j] *= factor
        for i in range(self.height + 2):
            other = &self.table[i, 0]
            factor = other[column]
            if factor != 0 and i != row:
                other[column] = 0
                for j in range(length):
                    total = other[j] + factor * solved[j]
                    other[j] = total if fabs(total) > CANCELLED * fabs(other[j]) else 0
        self.rows[row], self.columns[column] = self.columns[column], self.rows[row]
        if self.kinds[self.rows[row]] == _FREE:
            self.table[row, :] = 0
        self.small = SMALL_PIVOT
        self.pivots += 1
        return 0

    cdef Py_ssize_t largest(self, double[:] line, int64_t[::1] names, int kind,
                            const uint8_t[::1] barred):
        """The place of the largest entry of this kind that is fit to be a pivot."""
        cdef Py_ssize_t k, best = NONE
        cdef double size = self.small
        for k in range(names.shape[0]):
            if fabs(line[k]) > size and self.kinds[names[k]] == kind:
                if barred is None or not barred[names[k]]:
                    best, size = k, fabs(line[k])
        return best

    cdef int bring_in(self, Py_ssize_t row, const uint8_t[::1] barred) except -1:
        cdef Py_ssize_t column = self.largest(self.table[row], self.columns, _FREE, barred)
        if column == NONE:
            column = self.largest(self.table[row], self.columns, _SIGNED, barred)
        return 0 if column == NONE else self.pivot(row, column)

    def reach(self, const uint8_t[::1] wanted):
        """Bring the wanted slacks into the basis, as far as they are independent."""
        cdef Py_ssize_t row
        for row in range(self.height):
            if wanted[self.rows[row]] and self.kinds[self.rows[row]] != _FREE:
                self.bring_in(row, wanted)

    def optimize(self, Py_ssize_t budget):
        """Pivot to an optimum, about ``budget`` times at most.

        Return the slack that seems to show the program infeasible or unbounded, or else -1.
        """
        cdef Py_ssize_t row, column, before, witness, _
        for row in range(self.height):
            if self.kinds[self.rows[row]] == _FIXED:
                self.bring_in(row, None)
        for row in range(self.height):
            if self.kinds[self.rows[row]] == _FIXED:
                if fabs(self.table[row, self.width]) > self.small:
                    return self.rows[row]
        for column in range(self.width):
            if self.kinds[self.columns[column]] == _FREE:
                row = self.largest(self.table[:, column], self.rows, _SIGNED, None)
                if row != NONE:
                    self.pivot(row, column)
        budget += self.pivots
        for _ in range(ROUNDS):
            witness = self.phase(True, budget)
            if witness != NONE:
                return witness
            before = self.pivots
            column = self.phase(False, budget)
            if self.pivots == before:
                return column
        return NONE

    cdef Py_ssize_t phase(self, bint dual, Py_ssize_t budget) except -2:
        """The dual method mends negative constants, and the primal one negative costs. Each is
        the other on the negated transpose. Return the slack that cannot be mended, if any."""
        cdef double[:, :] table = self.table
        cdef int64_t[::1] lines = self.rows, entries = self.columns
        cdef Py_ssize_t line, entry
        if not dual:
            table, lines, entries = table.T, entries, lines
        cdef double[:] steering = table[lines.shape[0] + 1]
        self.perturb(table[lines.shape[0]], steering, entries)
        while self.pivots < budget:
            line = self.steepest(table, lines, entries.shape[0])
            if line == NONE:
                break
            entry = self.least_ratio(table[line], 1 if dual else -1, steering, entries)
            if entry == NONE:
                return lines[line]
            self.pivot(line if dual else entry, entry if dual else line)
        return NONE

    cdef void perturb(self, double[:] values, double[:] copy, int64_t[::1] names) noexcept:
        """Make the copy positive, and keep it near those values that are."""
        cdef Py_ssize_t k
        cdef double noise, least = 1
        for k in range(names.shape[0]):
            if 0 < fabs(values[k]) < least and self.kinds[names[k]] == _SIGNED:
                least = fabs(values[k])
        for k in range(names.shape[0]):
            self.seed = self.seed * 6364136223846793005ULL + 1442695040888963407ULL
            noise = PERTURBATION * (1 + (self.seed >> 44) / 1048576.0)
            copy[k] = fabs(values[k]) * (1 + noise) + least * noise

    cdef Py_ssize_t steepest(self, double[:, :] table, int64_t[::1] names,
                             Py_ssize_t length) noexcept:
        """The line whose value is most negative in proportion to its length."""
        cdef Py_ssize_t i, k, best = NONE
        cdef double square, slope, record = 0
        for i in range(names.shape[0]):
            if -table[i, length] > record and self.kinds[names[i]] == _SIGNED:
                square = 1
                for k in range(length):
                    square += table[i, k] * table[i, k]
                slope = -table[i, length] / sqrt(square)
                if slope > record:
                    best, record = i, slope
        return best

    cdef Py_ssize_t least_ratio(self, double[:] line, int sign, double[:] steering,
                                int64_t[::1] names) noexcept:
        cdef Py_ssize_t k, best = NONE
        cdef double ratio, size = 1, record = INFINITY
        for k in range(names.shape[0]):
            size = max(size, fabs(line[k]))
        for k in range(names.shape[0]):
            if sign * line[k] > self.small * size and self.kinds[names[k]] == _SIGNED:
                ratio = max(steering[k], 0) / fabs(line[k])
                if best == NONE or ratio < record or (
                        ratio == record and fabs(line[k]) > fabs(line[best])):
                    best, record = k, ratio
        return best
