"""The canonical image of a set of points under a permutation group, and its stabilizer.

The group comes as a chain ``G[0] > G[1] > ... > 1``, in which ``G[i + 1]`` fixes the base point
``b[i]`` in ``G[i]``. The images of a set are the leaves of a tree. A node of level ``i`` is an
image, and its *child* ``p`` is that image moved by an element of ``G[i]`` that takes ``p`` to
``b[i]``. The child's *key* hashes how many of its points lie in each orbit of ``G[i + 1]``, so it
does not depend on which element that is. The children are the points of the node in the orbit of
``b[i]``; or the whole orbit, if it has none.

So sets of one orbit have the same tree, up to the names of the children. The canonical image is
the leaf with the greatest sequence of keys, and of those the greatest. A collision of keys costs
time only.

A *twin* is a second path to the best leaf so far. It shows a symmetry of the set that maps the
branch on which it left the best path to a branch that has been searched, so the rest of its own
is skipped. At the end there is one twin for each such branch with a canonical leaf. Those that
leave at level ``i`` are thus, with the best path, a transversal in a chain of the stabilizer.
"""

from threading import current_thread, main_thread

import numpy as np

from cysignals.signals cimport sig_check
from libc.string cimport memcpy, memset

from .storage cimport as_array, extend, release
from .words cimport lowest_bit


cdef extern from *:
    ctypedef uint8_t Flag "volatile uint8_t"


cdef class Images:
    """The working memory of one thread. It gives up once ``abandoned[0]`` is set."""

    def __init__(self, chain, abandoned):
        self.bases, self.orbits, self.starts = chain.bases, chain.orbits, chain.starts
        self.steps, self.labels, self.weights = chain.steps, chain.labels, chain.weights
        self.depth, self.n_points = chain.steps.shape
        self.words = self.n_points // 64 + 1
        self.abandoned = abandoned
        self.on_main_thread = current_thread() is main_thread()
        self.sets = np.empty((self.depth + 1, self.n_points + 1), dtype=np.int32)
        self.children = np.empty(len(chain.orbits), dtype=np.int32)
        self.keys = np.empty(len(chain.orbits), dtype=np.uint64)
        self.path, self.best_path = np.empty((2, self.depth + 1), dtype=np.int32)
        self.best_keys = np.empty(self.depth, dtype=np.uint64)
        self.leaf, self.best = np.empty((2, self.words), dtype=np.uint64)

    def __dealloc__(self):
        release(&self.twins)

    def canonical(self, const uint64_t[:, ::1] bit_sets):
        """The canonical image of each of these sets."""
        result = np.empty((bit_sets.shape[0], self.words), dtype=np.uint64)
        cdef uint64_t[:, ::1] out = result
        cdef Py_ssize_t i, k, size
        cdef uint64_t word
        with nogil:
            for i in range(bit_sets.shape[0]):
                size = 0
                for k in range(self.words):
                    word = bit_sets[i, k]
                    while word:
                        self.sets[0, size] = 64 * k + lowest_bit(word)
                        size += 1
                        word &= word - 1
                self.find(size)
                memcpy(&out[i, 0], &self.best[0], self.words * sizeof(uint64_t))
        return result

    def paths(self, const int32_t[::1] points):
        """The best path for a set, and then its twins. Each ends in the level where it leaves."""
        self.sets[0, :points.shape[0]] = points
        self.keeps_twins = True
        self.find(points.shape[0])
        self.keeps_twins = False
        return as_array(&self.twins).reshape(-1, self.depth + 1)

    def moved(self, const int32_t[::1] path, const int32_t[::1] points):
        """The images of the points under the element that a path stands for."""
        result = np.array(points)
        cdef int32_t[::1] images = result
        cdef Py_ssize_t level
        for level in range(self.depth):
            self.move(level, path[level], &images[0], &images[0], images.shape[0])
        return result

    cdef int check_interrupts(self) except -1 nogil:
        if self.on_main_thread:
            sig_check()
        elif (<Flag*>&self.abandoned[0])[0]:
            with gil:
                raise InterruptedError
        return 0

    cdef int find(self, Py_ssize_t size) except -1 nogil:
        """Write the canonical image of the first ``size`` points of ``sets[0]`` to ``best``."""
        self.size = size
        self.settled = 0  # the number of levels at which a best key or leaf is known
        self.descend(0)
        return 0

    cdef Py_ssize_t descend(self, Py_ssize_t level) except -1 nogil:
        """Search below a node. Return the level at which to go on, if that is a lower one."""
        if level == self.depth:
            return self.compare_leaf()
        cdef const int32_t* points = &self.sets[level, 0]
        cdef const int32_t* steps = &self.steps[level, 0]
        cdef int32_t* children = &self.children[self.starts[level]]
        cdef uint64_t* keys = &self.keys[self.starts[level]]
        cdef Py_ssize_t k, resume, count = 0
        cdef uint64_t top = 0
        for k in range(self.size):
            if steps[points[k]] >= 0:
                children[count] = points[k]
                count += 1
        if not count:
            count = self.starts[level + 1] - self.starts[level]
            memcpy(children, &self.orbits[self.starts[level]], count * sizeof(int32_t))
        for k in range(count):
            if k % 64 == 0:
                self.check_interrupts()
            keys[k] = self.key(level, children[k])
            top = max(top, keys[k])
        if level >= self.settled or top > self.best_keys[level]:
            self.best_keys[level], self.settled = top, level + 1
        elif top < self.best_keys[level]:
            return level
        for k in range(count):
            if keys[k] == top:
                self.path[level] = children[k]
                self.move(level, children[k], points, &self.sets[level + 1, 0], self.size)
                resume = self.descend(level + 1)
                if resume < level:
                    return resume
        return level

    cdef Py_ssize_t compare_leaf(self) except -1 nogil:
        cdef const int32_t* points = &self.sets[self.depth, 0]
        cdef uint64_t* leaf = &self.leaf[0]
        cdef Py_ssize_t k, level = self.depth
        memset(leaf, 0, self.words * sizeof(uint64_t))
        for k in range(self.size):
            leaf[points[k] >> 6] |= <uint64_t>1 << (points[k] & 63)
        k = 0
        while self.settled > self.depth and k < self.words and leaf[k] == self.best[k]:
            k += 1
        if k == self.words:
            level = 0
            while self.path[level] == self.best_path[level]:
                level += 1
        elif self.settled <= self.depth or leaf[k] > self.best[k]:
            memcpy(&self.best[0], leaf, self.words * sizeof(uint64_t))
            memcpy(&self.best_path[0], &self.path[0], self.depth * sizeof(int32_t))
            self.settled, self.twins.size = self.depth + 1, 0
        else:
            return level
        if self.keeps_twins:
            self.path[self.depth] = level
            extend(&self.twins, &self.path[0], self.depth + 1)
        return level

    cdef uint64_t key(self, Py_ssize_t level, int32_t child) noexcept nogil:
        cdef const int32_t* points = &self.sets[level, 0]
        cdef const int32_t* label = &self.labels[self.steps[level, child], 0]
        cdef const uint64_t* weights = &self.weights[level, 0]
        cdef uint64_t total = 0
        cdef Py_ssize_t k
        if label[child] == self.bases[level]:
            for k in range(self.size):
                total += weights[label[points[k]]]
        else:
            self.move(level, child, points, &self.sets[level + 1, 0], self.size)
            points = &self.sets[level + 1, 0]
            for k in range(self.size):
                total += weights[points[k]]
        return total

    cdef void move(self, Py_ssize_t level, int32_t child, const int32_t* points, int32_t* images,
                   Py_ssize_t count) noexcept nogil:
        """Apply the labels that take the child to the base point; at least one."""
        cdef const int32_t* label
        cdef Py_ssize_t k
        while True:
            label = &self.labels[self.steps[level, child], 0]
            for k in range(count):
                images[k] = label[points[k]]
            child, points = label[child], images
            if child == self.bases[level]:
                return
