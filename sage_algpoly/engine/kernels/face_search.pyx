"""Visits each face of a pointed cone once, from its incidences alone.

A face is the set of its *atoms*, the extreme rays. The search is that of Kliem and Stump. It is
depth first, and for each face on its path it keeps a *level*: a list of proper faces of that face.
First come the *fresh* sets, which are the facets that it has not entered. The other sets are
*old*, and a face has been visited, or is not wanted, just if it lies in one of them.

The search enters the last fresh set F, which is old afterwards. Each facet of F is its intersection
with another facet of the level. So the facets of F that are still to be visited are the maximal
ones among its intersections with the fresh sets, but for those that lie in an old set. These
become the fresh sets of the next level, and F's intersections with the old sets the old ones.

If each atom lies on just ``rank - 1`` facets, the cone is *simple*. Then any k facets that meet
do so in a face of codimension k, which lies in no other facet. So all intersections with fresh
sets that are not empty are kept, and old sets are not needed.

A set is stored as the words of its bit set that are not zero. So no level is larger than the
incidences, however sparse those are.
"""

from cysignals.signals cimport sig_check
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.stdlib cimport free, qsort
from libc.string cimport memmove, memset

from .storage cimport List, append, as_array, extend, holds, release, resize
from .words cimport lowest_bit, popcount

import numpy as np

cdef struct Word:
    uint64_t bits
    Py_ssize_t place  # the bits stand for the atoms from 64 * place on

cdef struct Set:
    Word *start  # its words, by ascending place
    Word *stop
    uint64_t folded  # their union
    Py_ssize_t size

cdef struct Level:
    Set *sets
    Word *words
    Py_ssize_t n_sets, n_words, room_for_sets, room_for_words
    Py_ssize_t n_fresh
    # While the level is sifted, the fresh sets are followed by a gap, and then by candidates.
    Py_ssize_t next_candidate, end_of_candidates


cdef int clear(Level *level, Py_ssize_t n_sets, Py_ssize_t n_words) except -1 nogil:
    """Empty a level, and make room for so many sets and words."""
    if n_sets >= level.room_for_sets:
        resize(&level.sets, (n_sets + 1) * sizeof(Set))
        level.room_for_sets = n_sets + 1
    if n_words >= level.room_for_words:
        resize(&level.words, (n_words + 1) * sizeof(Word))
        level.room_for_words = n_words + 1
    level.n_sets = level.n_words = level.n_fresh = 0
    level.next_candidate = level.end_of_candidates = 0
    return 0


cdef inline void push_intersection(
    Level *level, const Set *a, const uint64_t *bit_set, Py_ssize_t least
) noexcept nogil:
    """Append the intersection of two sets, if it has at least so many atoms."""
    cdef const Word *word = a.start
    cdef Word *start = level.words + level.n_words
    cdef Word *stop = start
    cdef uint64_t bits, folded = 0
    cdef Py_ssize_t size = 0
    while word < a.stop:
        bits = word.bits & bit_set[word.place]
        stop.bits, stop.place = bits, word.place
        stop += bits != 0
        folded |= bits
        size += popcount(bits)
        word += 1
    level.sets[level.n_sets] = Set(start, stop, folded, size)
    level.n_sets += size >= least
    level.n_words += (stop - start) * (size >= least)


cdef inline bint is_subset(const Set *a, const Set *b) noexcept nogil:
    if a.folded & ~b.folded or a.size > b.size:
        return False
    cdef const Word *small = a.start
    cdef const Word *large = b.start
    while small < a.stop:
        while large < b.stop and large.place < small.place:
            large += 1
        if large == b.stop or large.place != small.place or small.bits & ~large.bits:
            return False
        small += 1
    return True


cdef inline bint lies_in_one(const Set *a, const Set *sets, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(count):
        if is_subset(a, sets + k):
            return True
    return False


cdef int ascending(const void *a, const void *b) noexcept nogil:
    return (<const int32_t *> a)[0] - (<const int32_t *> b)[0]


cdef class Search:
    """A search down to the codimension ``deepest``, which can be left and taken up again.

    It counts the faces of each codimension. With ``listing`` it lists those of the deepest
    instead, and skips what does not lead there.
    """

    cdef const int64_t[::1] offsets, atom_offsets
    cdef const int32_t[::1] members, atom_members
    cdef Py_ssize_t rank, deepest
    cdef bint is_simple, listing
    cdef Level *levels  # by the codimension of their fresh sets
    cdef Py_ssize_t depth, first_root
    cdef uint64_t[::1] bit_set  # of the set that is entered; zero otherwise
    cdef int64_t[::1] counted
    cdef List neighbours, listed_sizes, listed_atoms
    cdef Py_ssize_t work

    def __init__(self, sets, atoms, Py_ssize_t rank, Py_ssize_t deepest, bint listing):
        """``sets`` has the atoms on each facet, and ``atoms`` is its transpose."""
        if not 0 < deepest < rank:
            raise ValueError(f"a cone of rank {rank} has no proper faces of codimension {deepest}")
        self.offsets, self.members = sets.offsets, sets.members
        self.atom_offsets, self.atom_members = atoms.offsets, atoms.members
        self.rank, self.listing = rank, listing
        self.is_simple = (atoms.sizes() == rank - 1).all()
        self.bit_set = np.zeros(len(atoms) // 64 + 1, dtype=np.uint64)
        self.counted = np.zeros(deepest + 1, dtype=np.int64)
        resize(&self.levels, (deepest + 1) * sizeof(Level))
        memset(self.levels, 0, (deepest + 1) * sizeof(Level))
        self.deepest = deepest
        self.load_facets()

    def __dealloc__(self):
        cdef Py_ssize_t depth
        for depth in range(1, self.deepest + 1):
            free(self.levels[depth].sets)
            free(self.levels[depth].words)
        free(self.levels)
        release(&self.neighbours)
        release(&self.listed_sizes)
        release(&self.listed_atoms)

    cdef int load_facets(self) except -1:
        cdef Level *top = self.levels + 1
        cdef Py_ssize_t i, k, count = self.offsets.shape[0] - 1
        cdef Set *facet
        cdef uint64_t bit
        clear(top, count, min(self.members.shape[0], count * self.bit_set.shape[0]))
        for i in range(count):
            sig_check()
            facet = top.sets + i
            facet[0] = Set(top.words + top.n_words, top.words + top.n_words, 0, 0)
            for k in range(self.offsets[i], self.offsets[i + 1]):
                if not facet.size or (facet.stop - 1).place != self.members[k] >> 6:
                    facet.stop[0] = Word(0, self.members[k] >> 6)
                    facet.stop += 1
                bit = <uint64_t> 1 << (self.members[k] & 63)
                (facet.stop - 1).bits |= bit
                facet.folded |= bit
                facet.size += 1
            top.n_words = facet.stop - top.words
        top.n_sets = count
        return 0

    def start(self, Py_ssize_t first, Py_ssize_t stop):
        """Set out for the faces that lie in one of the facets ``first:stop``, and in no later."""
        self.depth, self.first_root = 1, first
        self.levels[1].n_fresh = stop
        self.report(first)

    def is_done(self):
        return self.depth == 0

    def advance(self, Py_ssize_t budget):
        """Go on for about so many operations on words. Return how many of them are left."""
        cdef Level *level
        self.work = 0
        with nogil:
            while self.depth and self.work < budget:
                level = self.levels + self.depth
                if level.next_candidate < level.end_of_candidates:
                    self.sift(level)
                elif self.depth < self.deepest and level.n_fresh > self.first_to_enter():
                    self.enter(level, level + 1)
                else:
                    self.depth -= 1
        return budget - self.work

    cdef inline Py_ssize_t first_to_enter(self) noexcept nogil:
        """Each step down leaves fewer fresh sets, so the first few of a level lead nowhere."""
        cdef Py_ssize_t steps = self.deepest - self.depth if self.listing else 1
        return max(steps, self.first_root) if self.depth == 1 else steps

    cdef int enter(self, Level *level, Level *below) except -1 nogil:
        """Intersect the last fresh set with the others. A face of rank r has r atoms or more."""
        clear(below, level.n_sets, level.n_words)
        level.n_fresh -= 1
        cdef Py_ssize_t k, other, entered = level.n_fresh
        cdef Py_ssize_t end = entered if self.is_simple else level.n_sets
        cdef bint are_few = self.depth == 1 and self.find_few_neighbours(entered)
        cdef uint64_t *bit_set = &self.bit_set[0]
        cdef const Set *face = level.sets + entered
        self.depth += 1
        for k in range(face.stop - face.start):
            bit_set[face.start[k].place] = face.start[k].bits
        for k in range(self.neighbours.size if are_few else end):
            other = self.neighbours.items[k] if are_few else k
            if other < entered:
                push_intersection(below, level.sets + other, bit_set, self.rank - self.depth)
                below.end_of_candidates = below.n_sets
            elif not below.end_of_candidates or other >= end:
                break
            elif other > entered:
                push_intersection(below, level.sets + other, bit_set, self.rank - self.deepest)
            self.work += 1 + level.sets[other].stop - level.sets[other].start
        for k in range(face.stop - face.start):
            bit_set[face.start[k].place] = 0
        self.work += 1 + face.stop - face.start
        if self.is_simple:
            below.n_fresh = below.next_candidate = below.end_of_candidates
            self.report(0)
        return 0

    cdef int find_few_neighbours(self, Py_ssize_t facet) except -1 nogil:
        """List the facets that meet this one, unless it is cheaper to try them all."""
        cdef List *found = &self.neighbours
        cdef Py_ssize_t k, start, count, distinct = 0
        found.size = 0
        for k in range(self.offsets[facet], self.offsets[facet + 1]):
            start = self.atom_offsets[self.members[k]]
            count = self.atom_offsets[self.members[k] + 1] - start
            if 32 * (found.size + count) > self.levels[1].n_words:
                return False
            extend(found, &self.atom_members[start], count)
        qsort(found.items, found.size, sizeof(int32_t), ascending)
        for k in range(found.size):
            if not k or found.items[k] != found.items[distinct - 1]:
                found.items[distinct] = found.items[k]
                distinct += 1
        self.work += 32 * found.size
        found.size = distinct
        return True

    cdef inline int sift(self, Level *level) except -1 nogil:
        """Make the next candidate a fresh set, unless it lies in another set."""
        cdef Set *candidate = level.sets + level.next_candidate
        level.next_candidate += 1
        cdef Py_ssize_t later = level.n_sets - level.next_candidate
        if not (
            lies_in_one(candidate, level.sets, level.n_fresh)
            or lies_in_one(candidate, candidate + 1, later)
        ):
            level.sets[level.n_fresh] = candidate[0]
            level.n_fresh += 1
        self.work += level.n_sets + (candidate.stop - candidate.start)
        if level.next_candidate == level.end_of_candidates:
            memmove(level.sets + level.n_fresh, candidate + 1, later * sizeof(Set))
            level.n_sets = level.n_fresh + later
            self.report(0)
        return 0

    cdef inline int report(self, Py_ssize_t first) except -1 nogil:
        """Count or list the fresh sets of the current level, from the last down to ``first``."""
        cdef const Level *level = self.levels + self.depth
        cdef const Set *face
        cdef Py_ssize_t i, k
        cdef uint64_t bits
        self.counted[self.depth] += level.n_fresh - first
        if self.listing and self.depth == self.deepest:
            for i in reversed(range(first, level.n_fresh)):
                face = level.sets + i
                append(&self.listed_sizes, face.size)
                self.work += 8 * face.size
                for k in range(face.stop - face.start):
                    bits = face.start[k].bits
                    while bits:
                        append(&self.listed_atoms, 64 * face.start[k].place + lowest_bit(bits))
                        bits &= bits - 1
        return 0

    def counts(self):
        """For each codimension, the number of the faces found so far."""
        return np.array(self.counted)

    def take_faces(self):
        """The sizes and the atoms of the faces that were listed since the last call."""
        result = as_array(&self.listed_sizes), as_array(&self.listed_atoms)
        self.listed_sizes.size = self.listed_atoms.size = 0
        return result


def supersets(
    const int64_t[::1] offsets,
    const int32_t[::1] members,
    const int64_t[::1] holder_offsets,
    const int32_t[::1] holders,
    Py_ssize_t n_holders,
):
    """For each of some sets, none empty, those of a second family that contain it.

    That family is given by the ``holders`` of each element. Return sizes and members.
    """
    sizes = np.zeros(offsets.shape[0] - 1, dtype=np.int64)
    cdef int64_t[::1] counts = sizes
    cdef int64_t[::1] degrees = np.diff(holder_offsets)
    cdef uint64_t[::1] folded = np.zeros(n_holders, dtype=np.uint64)
    cdef uint64_t own
    cdef List found = List(NULL, 0, 0)
    cdef Py_ssize_t i, j, k, x, rarest
    for x in range(degrees.shape[0]):
        sig_check()
        for j in range(holder_offsets[x], holder_offsets[x + 1]):
            folded[holders[j]] |= <uint64_t> 1 << (x & 63)
    try:
        for i in range(counts.shape[0]):
            sig_check()
            own, rarest = 0, members[offsets[i]]
            for k in range(offsets[i], offsets[i + 1]):
                own |= <uint64_t> 1 << (members[k] & 63)
                if degrees[members[k]] < degrees[rarest]:
                    rarest = members[k]
            for j in range(holder_offsets[rarest], holder_offsets[rarest + 1]):
                if own & ~folded[holders[j]]:
                    continue
                sig_check()
                for k in range(offsets[i], offsets[i + 1]):
                    x = members[k]
                    if not holds(&holders[holder_offsets[x]], degrees[x], holders[j]):
                        break
                else:
                    append(&found, holders[j])
                    counts[i] += 1
        return sizes, as_array(&found)
    finally:
        release(&found)


def edges(facets, stars, Py_ssize_t dim):
    """The ascending pairs of vertices of a polytope that are all that some facets have in common.

    ``stars`` has the facets at each vertex. The ends of an edge share ``dim - 1`` facets, so one of
    them is none of the ``dim - 2`` largest at either end. Each vertex looks through its other
    facets for the ends that lie on more facets than it does, or on as many and come later.
    """
    cdef const int64_t[::1] offsets = facets.offsets, star_offsets = stars.offsets
    cdef const int32_t[::1] members = facets.members, star_members = stars.members
    cdef const int64_t[::1] sizes = facets.sizes(), degrees = stars.sizes()
    cdef int64_t[::1] seen_by = np.full(len(stars), -1, dtype=np.int64)
    cdef int32_t[::1] own = np.empty(len(facets), dtype=np.int32)
    cdef int32_t[::1] common = np.empty(len(facets), dtype=np.int32)
    cdef List pairs = List(NULL, 0, 0)
    cdef Py_ssize_t v, w, i, j, k, largest, count, degree
    try:
        for v in range(degrees.shape[0]):
            degree = degrees[v]
            own[:degree] = star_members[star_offsets[v]:star_offsets[v + 1]]
            for i in range(dim - 2):
                largest = i
                for k in range(i, degree):
                    largest = k if sizes[own[k]] > sizes[own[largest]] else largest
                own[i], own[largest] = own[largest], own[i]
            for i in range(dim - 2, degree):
                for j in range(offsets[own[i]], offsets[own[i] + 1]):
                    w = members[j]
                    if seen_by[w] == v or degrees[w] < degree + (w <= v):
                        continue
                    sig_check()
                    seen_by[w], count = v, 0
                    for k in range(degree):
                        common[count] = own[k]
                        count += holds(&star_members[star_offsets[w]], degrees[w], own[k])
                    if count >= dim - 1 and (
                        degree == dim or meet_in_two(&offsets[0], &members[0], &common[0], count)
                    ):
                        append(&pairs, min(v, w))
                        append(&pairs, max(v, w))
        return as_array(&pairs).reshape(-1, 2)
    finally:
        release(&pairs)


cdef bint meet_in_two(
    const int64_t *offsets, const int32_t *members, const int32_t *sets, Py_ssize_t count
) noexcept:
    """Whether some sets have no more than two members in common."""
    cdef Py_ssize_t j, k, size, found = 0, smallest = sets[0]
    for k in range(count):
        if offsets[sets[k] + 1] - offsets[sets[k]] < offsets[smallest + 1] - offsets[smallest]:
            smallest = sets[k]
    for j in range(offsets[smallest], offsets[smallest + 1]):
        for k in range(count):
            size = offsets[sets[k] + 1] - offsets[sets[k]]
            if not holds(members + offsets[sets[k]], size, members[j]):
                break
        else:
            found += 1
            if found > 2:
                return False
    return True
