"""Decides in doubles whether a vector lies in the cone of some others, or says that it cannot.

Lawson and Hanson's method for non-negative least squares finds the nearest point of the cone. If
the residual is not zero, it separates. If it is, the support spans a simplex around the vector.

**What is proven.** Each given double must be within ``2**-50`` of the entry of an exact vector,
and at most 1 in size. With the unit roundoff ``u = 2**-53``, a computed sum of ``n`` products of
such entries with any doubles ``x`` is within ``(n + 9) u |x|_1`` of the exact one, to first order.
``rounding`` is more than twice that factor, which covers the higher orders and the few roundings
in the tests themselves. ``TINY`` covers underflow. No test holds for a NaN.
"""

import numpy as np

from cysignals.signals cimport sig_check
from libc.math cimport fabs, sqrt
from libc.stdint cimport int64_t

cdef extern from *:
    const double TINY "0x1p-900"
    const double NEGLIGIBLE "1e-12"

cdef enum:
    _INSIDE
    _OUTSIDE
    _UNSURE

INSIDE, OUTSIDE, UNSURE = _INSIDE, _OUTSIDE, _UNSURE


cdef inline double dot(const double* a, const double* b, Py_ssize_t length) noexcept:
    cdef double total = 0
    cdef Py_ssize_t k
    for k in range(length):
        total += a[k] * b[k]
    return total


cdef inline void add(double* a, double factor, const double* b, Py_ssize_t length) noexcept:
    cdef Py_ssize_t k
    for k in range(length):
        a[k] += factor * b[k]


cdef inline double norm(const double* a, Py_ssize_t length) noexcept:
    """The sum of the absolute values."""
    cdef double total = 0
    cdef Py_ssize_t k
    for k in range(length):
        total += fabs(a[k])
    return total


cdef class Sieve:
    """Vectors, each waiting, a member or dropped, and named by its row.

    The form ``inner`` should be positive on them all. If it is not, less can be proven.
    """

    cdef const double[:, ::1] vectors
    cdef double[:, ::1] columns  # by place: the members, those that wait, and those dropped
    cdef int64_t[::1] names, places
    cdef double[::1] heights, values  # of ``inner`` and of the residual, by place
    cdef Py_ssize_t dim, n_members, n_alive, steps
    cdef double rounding, inner_norm
    # The support, with its weights. Its vector j is the sum of the triangle[i, j] * frame[i].
    cdef int64_t[::1] chosen
    cdef double[::1] weights, trial, residual, scratch
    cdef double[:, ::1] frame, triangle
    cdef Py_ssize_t size

    def __init__(self, vectors, const double[::1] inner):
        count, dim = vectors.shape
        self.vectors, self.columns = vectors, vectors.T.copy()
        self.names, self.places = np.arange(count), np.arange(count)
        self.heights, self.values = np.empty((2, count))
        self.dim, self.n_alive = dim, count
        self.rounding, self.inner_norm = (dim + 16) * 2.0**-52, norm(&inner[0], dim)
        self.chosen = np.empty(dim, dtype=np.int64)
        self.weights, self.trial, self.residual, self.scratch = np.empty((4, dim))
        self.frame, self.triangle = np.empty((2, dim, dim))
        self.evaluate(&inner[0], 0, count)
        self.heights[:] = self.values

    def is_waiting(self, Py_ssize_t name):
        return self.n_members <= self.places[name] < self.n_alive

    def take_steps(self):
        """The multiplications since the last call, roughly."""
        steps, self.steps = self.steps, 0
        return steps

    def members(self):
        return sorted(self.names[:self.n_members])

    def admit(self, Py_ssize_t name):
        """Make a waiting vector a member."""
        self.move(name, self.n_members)
        self.n_members += 1

    def drop(self, Py_ssize_t name):
        if self.places[name] < self.n_members:
            self.n_members -= 1
            self.move(name, self.n_members)
        self.n_alive -= 1
        self.move(name, self.n_alive)

    cdef void move(self, Py_ssize_t name, Py_ssize_t new) noexcept:
        cdef Py_ssize_t k, old = self.places[name], other = self.names[new]
        self.names[old], self.names[new] = other, name
        self.places[other], self.places[name] = old, new
        self.heights[old], self.heights[new] = self.heights[new], self.heights[old]
        for k in range(self.dim):
            self.columns[k, old] = self.vectors[other, k]
            self.columns[k, new] = self.vectors[name, k]

    cdef void evaluate(self, const double* form, Py_ssize_t start, Py_ssize_t stop) noexcept:
        cdef Py_ssize_t k
        self.steps += (stop - start + 10 * self.size) * self.dim
        self.values[start:stop] = 0
        for k in range(self.dim):
            add(&self.values[0] + start, form[k], &self.columns[k, 0] + start, stop - start)

    def support(self):
        """The members that make up the nearest point to the last vector located."""
        return [self.chosen[j] for j in range(self.size) if self.weights[j] > NEGLIGIBLE]

    def normal(self):
        """The last vector located, less its nearest point."""
        return np.array(self.residual)

    def farthest(self):
        """The waiting vector that goes farthest along that normal, in proportion to its height."""
        cdef Py_ssize_t place, best = self.n_members
        self.evaluate(&self.residual[0], self.n_members, self.n_alive)
        for place in range(self.n_members, self.n_alive):
            if self.values[place] * self.heights[best] > self.values[best] * self.heights[place]:
                best = place
        return self.names[best]

    def locate(self, Py_ssize_t name):
        """Whether the vector is proven ``INSIDE`` or ``OUTSIDE`` the cone of the other members."""
        cdef const double* target = &self.vectors[name, 0]
        cdef Py_ssize_t place, best, _, count = self.n_members
        cdef double length
        if self.places[name] < count:
            count -= 1
            self.move(name, count)
        self.size = 0
        for _ in range(20 * self.dim + 50):
            sig_check()
            self.residual[:] = self.vectors[name]
            length = self.orthogonalize(&self.residual[0], &self.scratch[0])
            if length < NEGLIGIBLE:
                return _INSIDE if self.size == self.dim and self.surrounds(target) else _UNSURE
            self.evaluate(&self.residual[0], 0, count)
            if self.separates(name, count):
                return _OUTSIDE
            best = 0
            for place in range(count):
                if self.values[place] > self.values[best]:
                    best = place
            if not (count and self.values[best] > NEGLIGIBLE * length):
                break
            self.enter(self.names[best])
            self.fit(target)
        return _UNSURE

    cdef double orthogonalize(self, double* vector, double* parts) noexcept:
        """Split off the parts along the frame, twice for accuracy. Return the length left."""
        cdef Py_ssize_t i, again
        cdef double part
        for again in range(2):
            for i in range(self.size):
                part = dot(vector, &self.frame[i, 0], self.dim)
                add(vector, -part, &self.frame[i, 0], self.dim)
                parts[i] = parts[i] + part if again else part
        return sqrt(dot(vector, vector, self.dim)) if self.size < self.dim else 0

    cdef void enter(self, Py_ssize_t name) noexcept:
        cdef Py_ssize_t k, last = self.size
        self.frame[last, :] = self.vectors[name]
        self.scratch[last] = self.orthogonalize(&self.frame[last, 0], &self.scratch[0])
        for k in range(self.dim):
            self.frame[last, k] /= self.scratch[last]
        for k in range(last + 1):
            self.triangle[k, last] = self.scratch[k]
        self.chosen[last], self.weights[last] = name, 0
        self.size += 1

    cdef void leave(self, Py_ssize_t place) noexcept:
        """Take a vector out of the support. Rotations restore the triangle."""
        cdef Py_ssize_t i, j
        cdef double length, cos, sin
        self.size -= 1
        for j in range(place, self.size):
            self.chosen[j], self.weights[j] = self.chosen[j + 1], self.weights[j + 1]
            for i in range(j + 2):
                self.triangle[i, j] = self.triangle[i, j + 1]
        for i in range(place, self.size):
            cos, sin = self.triangle[i, i], self.triangle[i + 1, i]
            length = sqrt(cos * cos + sin * sin)
            cos, sin = cos / length, sin / length
            rotate(&self.triangle[i, i], &self.triangle[i + 1, i], self.size - i, cos, sin)
            rotate(&self.frame[i, 0], &self.frame[i + 1, 0], self.dim, cos, sin)

    cdef void substitute(self, double* parts) noexcept:
        """Turn parts along the frame into weights of the support."""
        cdef Py_ssize_t i
        for i in reversed(range(self.size)):
            parts[i] -= dot(&self.triangle[i, i] + 1, parts + i + 1, self.size - i - 1)
            parts[i] /= self.triangle[i, i]

    cdef void fit(self, const double* target) noexcept:
        """Move the weights to those of least squares. One that reaches zero on the way leaves."""
        cdef Py_ssize_t j, first = 0
        cdef double share, fall
        while first >= 0:
            for j in range(self.size):
                self.trial[j] = dot(target, &self.frame[j, 0], self.dim)
            self.substitute(&self.trial[0])
            first, share = -1, 1
            for j in range(self.size):
                fall = self.weights[j] - self.trial[j]
                if self.trial[j] < 0 and self.weights[j] <= share * fall:
                    first, share = j, self.weights[j] / fall
            for j in range(self.size):
                self.weights[j] += share * (self.trial[j] - self.weights[j])
            if first >= 0:
                self.leave(first)

    cdef bint separates(self, Py_ssize_t name, Py_ssize_t count) noexcept:
        """Whether, for some ``t``, the form ``t * inner - residual`` is proven to be negative on
        this vector and positive on the first ``count`` members."""
        cdef double own = dot(&self.vectors[name, 0], &self.residual[0], self.dim)
        cdef double height = self.heights[self.places[name]], rival = 0, t, error
        cdef Py_ssize_t place
        for place in range(count):
            if self.values[place] > rival * self.heights[place]:
                rival = self.values[place] / self.heights[place]
                if not rival * height < own:
                    return False
        t = (rival + own / height) / 2
        error = fabs(t) * self.inner_norm + norm(&self.residual[0], self.dim)
        error = self.rounding * error + TINY
        for place in range(count):
            if not t * self.heights[place] - self.values[place] > error:
                return False
        return t * height - own < -error

    cdef double misfit(self, const double* weights) noexcept:
        """A bound on ``|weights @ support - scratch|_1`` for the exact vectors, where ``scratch``
        is a given vector or a unit vector."""
        cdef Py_ssize_t j
        for j in range(self.dim):
            add(&self.scratch[0], -weights[j], &self.vectors[self.chosen[j], 0], self.dim)
        return (norm(&self.scratch[0], self.dim) * (1 + self.rounding)
                + self.dim * self.rounding * (1 + norm(weights, self.dim)))

    cdef bint surrounds(self, const double* target) noexcept:
        """Whether the exact weights of the target in the support ``B`` are proven to be positive.

        Let ``C`` be a computed inverse. If each row of ``C B - 1`` has a norm below 1/2, then ``B``
        is invertible, and no entry of its inverse exceeds twice the largest entry of ``C``. So the
        computed weights are off by at most that much times their misfit.
        """
        cdef Py_ssize_t j, k
        cdef double error, largest = 0
        for k in range(self.dim):
            for j in range(self.dim):
                self.trial[j], self.scratch[j] = self.frame[j, k], j == k
            self.substitute(&self.trial[0])
            if not self.misfit(&self.trial[0]) < 0.25:
                return False
            for j in range(self.dim):
                largest = max(largest, fabs(self.trial[j]))
        for k in range(self.dim):
            self.scratch[k] = target[k]
        error = 2 * largest * self.misfit(&self.weights[0])
        for j in range(self.dim):
            if not self.weights[j] > error:
                return False
        return True


cdef inline void rotate(double* a, double* b, Py_ssize_t length, double cos, double sin) noexcept:
    cdef Py_ssize_t k
    for k in range(length):
        a[k], b[k] = cos * a[k] + sin * b[k], cos * b[k] - sin * a[k]
