"""Vectors of long fixed-point numbers, which prove signs that are too small for doubles.

Only the ray of a row or of a vector matters here, so both are scaled freely, and nothing is ever
divided. A number has ``n`` signed digits in the base ``B = 2**52``, the first of weight ``1/B``.
The others are at most ``B/2`` in size. An *ulp* is ``B**-n``, and cutting off digits changes a
number by less than one.

**Rows.** A positive multiple ``A`` of the row has absolute values that add up to at most 0.51,
and each entry is held to within 2 ulps, at any length.

**Vectors.** The numbers ``x`` are at most 1/2 in size, and lie within ``e = 2**-accuracy`` of an
exact vector ``X``, where ``e >= 16 n dim`` ulps. A vector with ``e > 1/2`` decides nothing, nor
does any that is made from it.

**Products.** Pairs of digits whose weight is below ``B**-(n + 1)`` are dropped. That costs a
product less than ``2 n`` ulps, and rounding a sum of products costs one more. So the computed
value of a row on a vector is within ``0.51 e + (dim + 2 n dim + 2) ulps < e`` of ``A . X``.
"""

from cysignals.signals cimport sig_check
from libc.stdlib cimport free
from libc.string cimport memset

from .storage cimport resize
from .words cimport int128

MAX_LENGTH = MAX_DIGITS

cdef enum:
    ROWS_AT_ONCE = 32
    GLANCE = 2  # digits that settle most signs

cdef extern from * nogil:
    const int64_t HALF "(INT64_C(1) << 51)"  # of the base
    int leading_zero_bits "__builtin_clzll" (int64_t positive)


cdef class FixedRows:
    def __cinit__(self, Py_ssize_t n_rows, Py_ssize_t dim, source):
        """``source(span, bits)`` lists these rows times ``2**bits``, scaled and rounded as above,
        as integers that are zero only where the entries are. ``dim`` is below ``2**14``, so that
        sums of products of digits fit 128 bits."""
        self.dim, self.source = dim, source
        resize(&self.rows, n_rows * sizeof(Row))
        memset(self.rows, 0, n_rows * sizeof(Row))
        self.n_rows = n_rows
        resize(&self.span, dim * sizeof(Vector*))

    def __dealloc__(self):
        for row in range(self.n_rows):
            free(self.rows[row].digits)
        self.clear_span()
        free(self.rows)
        free(self.span)

    cdef int load(self, Py_ssize_t row, Py_ssize_t length) except -1 nogil:
        """See that the row has this many digits. Only the main thread may ask."""
        cdef Py_ssize_t start = row - row % ROWS_AT_ONCE, i
        if self.rows[row].length < length:
            with gil:
                span = slice(start, min(start + ROWS_AT_ONCE, self.n_rows))
                for i, entries in enumerate(self.source(span, DIGIT_BITS * length), start):
                    fill(&self.rows[i], entries, length)
        return 0

    cdef Vector* new_vector(self, Py_ssize_t length) except NULL nogil:
        """The zero vector."""
        cdef Vector* x = NULL
        resize(&x, sizeof(Vector) + self.dim * (length * sizeof(int64_t) + 1))
        x.length, x.accuracy = length, best_accuracy(length, self.dim)
        x.digits = <int64_t*>(x + 1)
        x.used = <char*>(x.digits + self.dim * length)
        memset(x.used, 0, self.dim)
        return x

    cdef int sign(self, const Vector* x, Py_ssize_t row) noexcept nogil:
        """The sign of the row on the exact vector, or 0 if the digits at hand prove none."""
        cdef int64_t value[MAX_DIGITS]
        cdef const Row* a = &self.rows[row]
        cdef Py_ssize_t length = min(x.length, a.length)
        cdef int sign = 0
        if length > GLANCE and evaluate(value, a, x, GLANCE):
            sign = proven_sign(value, GLANCE, self.accuracy(x, GLANCE))
        if not sign and length and evaluate(value, a, x, length):
            sign = proven_sign(value, length, self.accuracy(x, length))
        return sign

    cdef void meet(self, Vector* out, const Vector* x, const Vector* y,
                   Py_ssize_t row) noexcept nogil:
        """Write ``(A . X) Y - (A . Y) X``. The row and both vectors are as long as ``out``."""
        cdef int64_t u[MAX_DIGITS]
        cdef int64_t v[MAX_DIGITS]
        memset(u, 0, out.length * sizeof(int64_t))
        memset(v, 0, out.length * sizeof(int64_t))
        evaluate(u, &self.rows[row], x, out.length)
        evaluate(v, &self.rows[row], y, out.length)
        cross(out, u, y, v, x, self.dim)

    cdef int orient(self, Vector* x, Py_ssize_t row) except -1 nogil:
        """Turn the vector so that the row is positive on it. Tell whether that is proven."""
        cdef Py_ssize_t j, k
        self.load(row, x.length)
        cdef int sign = self.sign(x, row)
        for j in range(self.dim):
            for k in range(j * x.length, (j + 1) * x.length if x.used[j] and sign < 0 else 0):
                x.digits[k] = -x.digits[k]
        return sign != 0

    cdef int solve(self, const int32_t* rows, Py_ssize_t count, Py_ssize_t size,
                   Py_ssize_t length) except -1 nogil:
        """Put into ``span`` a basis of the solutions of ``dim - size`` of these rows. Return 0
        if not as many prove independent at this length.

        A row takes away one vector, on which it is proven not to vanish, and clears the others
        with that one. So the exact vectors stay independent.
        """
        cdef Py_ssize_t i, j, pivot
        cdef Vector* x
        self.clear_span()
        self.spare = self.new_vector(length)
        for j in range(self.dim):
            x = self.span[j] = self.new_vector(length)
            self.span_size += 1
            memset(x.digits + j * length, 0, length * sizeof(int64_t))
            x.digits[j * length], x.used[j] = HALF, True
        for i in range(count):
            if self.span_size == size:
                break
            self.load(rows[i], length)
            pivot = self.best_pivot(rows[i], min(length, <Py_ssize_t>GLANCE))
            if pivot < 0:
                pivot = self.best_pivot(rows[i], length)
            if pivot < 0:
                continue
            self.clear_by(rows[i], pivot)
        return self.span_size == size

    cdef Py_ssize_t best_pivot(self, Py_ssize_t row, Py_ssize_t length) noexcept nogil:
        """The vector on which the row is farthest beyond its error, or -1 if it is on none."""
        cdef int64_t value[MAX_DIGITS]
        cdef Py_ssize_t j, margin, best = -1, best_margin = 2
        for j in range(self.span_size):
            if evaluate(value, &self.rows[row], self.span[j], length):
                margin = self.accuracy(self.span[j], length) - leading_zeros(value, length)
                if margin > best_margin:
                    best, best_margin = j, margin
        return best

    cdef int clear_by(self, Py_ssize_t row, Py_ssize_t pivot) except -1 nogil:
        """Make the row vanish on the other vectors, and drop the pivot."""
        cdef int64_t u[MAX_DIGITS]
        cdef int64_t v[MAX_DIGITS]
        cdef const Row* a = &self.rows[row]
        cdef Vector* x = self.span[pivot]
        cdef Py_ssize_t j, count
        evaluate(u, a, x, x.length)
        for j in range(self.span_size):
            self.work += a.count + 10
            if j != pivot and evaluate(v, a, self.span[j], x.length):
                sig_check()
                count = cross(self.spare, u, self.span[j], v, x, self.dim)
                self.span[j], self.spare = self.spare, self.span[j]
                self.work += self.dim + count * (x.length + 4) * x.length
        self.span_size -= 1
        self.span[pivot] = self.span[self.span_size]
        free(x)
        return 0

    cdef Py_ssize_t accuracy(self, const Vector* x, Py_ssize_t length) noexcept nogil:
        """That of the vector when it is cut to this length."""
        return min(x.accuracy, best_accuracy(length, self.dim))

    cdef void clear_span(self) noexcept nogil:
        while self.span_size:
            self.span_size -= 1
            free(self.span[self.span_size])
        free(self.spare)
        self.spare = NULL


cdef int fill(Row* row, list entries, Py_ssize_t length) except -1:
    cdef Py_ssize_t j, k, count = len(entries) - entries.count(0)
    cdef int64_t* digits
    row.length = row.count = 0
    resize(&row.digits, count * (length * sizeof(int64_t) + sizeof(int32_t)))
    row.columns = <int32_t*>(row.digits + count * length)
    mask = 2 * HALF - 1
    for j, entry in enumerate(entries):
        if entry:
            digits = row.digits + row.count * length
            for k in reversed(range(1, length)):
                digits[k] = entry & mask
                entry >>= DIGIT_BITS
            digits[0] = entry
            shift_left(digits, length, 0)
            row.columns[row.count] = j
            row.count += 1
    row.length = length
    return 0


cdef inline Py_ssize_t bit_length(int64_t positive) noexcept nogil:
    return 64 - leading_zero_bits(positive)


cdef inline Py_ssize_t best_accuracy(Py_ssize_t length, Py_ssize_t dim) noexcept nogil:
    return DIGIT_BITS * length - bit_length(16 * length * dim)


cdef inline int64_t carried(int128* total) noexcept nogil:
    """Take the lowest digit off the total."""
    cdef int128 higher = (total[0] + HALF) >> DIGIT_BITS
    cdef int64_t digit = <int64_t>(total[0] - higher * (2 * HALF))
    total[0] = higher
    return digit


cdef inline void shift_left(int64_t* number, Py_ssize_t length, Py_ssize_t bits) noexcept nogil:
    """Multiply by ``2**bits``. The digits that leave at the top must be zero."""
    cdef Py_ssize_t k, whole = bits // DIGIT_BITS
    cdef int64_t factor = <int64_t>1 << bits % DIGIT_BITS
    cdef int128 total = 0
    for k in range(length if whole else 0):
        number[k] = number[k + whole] if k + whole < length else 0
    for k in reversed(range(1, length)):
        total += <int128>number[k] * factor
        number[k] = carried(&total)
    number[0] = <int64_t>(total + <int128>number[0] * factor)


cdef inline Py_ssize_t leading_zeros(const int64_t* number, Py_ssize_t length) noexcept nogil:
    """A ``z`` with ``2**(-z - 3) < |number| < 2**-z``; for zero, the number of all bits."""
    cdef Py_ssize_t k
    for k in range(length):
        if number[k]:
            return DIGIT_BITS * (k + 1) - bit_length(max(number[k], -number[k]))
    return DIGIT_BITS * length


cdef inline int proven_sign(const int64_t* value, Py_ssize_t length,
                            Py_ssize_t accuracy) noexcept nogil:
    cdef Py_ssize_t zeros = leading_zeros(value, length)
    if zeros + 3 > accuracy:
        return 0
    return 1 if value[zeros // DIGIT_BITS] > 0 else -1


cdef inline void add_columns(int128* sums, const int64_t* a, const int64_t* b,
                             Py_ssize_t length) noexcept nogil:
    cdef int128 total
    cdef Py_ssize_t i, k
    for k in range(length):
        total = sums[k]
        for i in range(k + 1):
            total += <int128>a[i] * b[k - i]
        sums[k] = total


cdef inline void add_product(int128* sums, const int64_t* a, const int64_t* b,
                             Py_ssize_t length) noexcept nogil:
    """Add to ``sums[k]`` the part of the product that has the weight ``B**-(k + 2)``."""
    if length == GLANCE:  # the compiler unrolls the loops for the lengths that are most used
        add_columns(sums, a, b, GLANCE)
    elif length == 4:
        add_columns(sums, a, b, 4)
    elif length == 8:
        add_columns(sums, a, b, 8)
    else:
        add_columns(sums, a, b, length)


cdef inline void round_into(int64_t* number, const int128* sums, Py_ssize_t length) noexcept nogil:
    cdef int128 total = sums[length - 1]
    cdef Py_ssize_t k
    carried(&total)
    for k in reversed(range(1, length)):
        total += sums[k - 1]
        number[k] = carried(&total)
    number[0] = <int64_t>total


cdef inline bint evaluate(int64_t* value, const Row* a, const Vector* x,
                          Py_ssize_t length) noexcept nogil:
    """Write the value of a row on a vector. If it has no term, return False and write nothing."""
    cdef int128 sums[MAX_DIGITS]
    cdef Py_ssize_t t, j, k
    cdef bint has_term = False
    for t in range(a.count):
        j = a.columns[t]
        if x.used[j]:
            for k in range(0 if has_term else length):
                sums[k] = 0
            add_product(sums, a.digits + t * a.length, x.digits + j * x.length, length)
            has_term = True
    if has_term:
        round_into(value, sums, length)
    return has_term


cdef Py_ssize_t cross(Vector* out, const int64_t* u, const Vector* y, int64_t* v,
                      const Vector* x, Py_ssize_t dim) noexcept nogil:
    """Write ``u y - v x``, for the values ``u`` and ``v`` of a row on ``x`` and ``y``, scaled up.
    Return the number of its coordinates in use. ``v`` is left negated.

    Let ``e <= 1/2`` be the largest error. The exact values are at most 0.51, so each of the two
    terms is off by less than ``e/2 + 0.51 (e + 1 ulp)``. With the rounding, that is below ``4 e``.
    """
    cdef Py_ssize_t j, k, length = out.length, zeros = DIGIT_BITS * length, count = 0
    cdef int128 sums[MAX_DIGITS]
    for k in range(length):
        v[k] = -v[k]
    for j in range(dim):
        out.used[j] = x.used[j] | y.used[j]
        if out.used[j]:
            for k in range(length):
                sums[k] = 0
            if y.used[j]:
                add_product(sums, u, y.digits + j * y.length, length)
            if x.used[j]:
                add_product(sums, v, x.digits + j * x.length, length)
            round_into(out.digits + j * length, sums, length)
            zeros = min(zeros, leading_zeros(out.digits + j * length, length))
            count += 1
    cdef Py_ssize_t bits = max(zeros - 1, 0)
    for j in range(dim):
        if out.used[j]:
            shift_left(out.digits + j * length, length, bits)
    out.accuracy = max(min(x.accuracy, y.accuracy, best_accuracy(length, dim)) - 2 - bits, 0)
    return count
