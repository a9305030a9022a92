"""A face of a pointed cone with its own incidences, from which those of its facets follow.

The facets of a facet are the maximal ones among its intersections with the other facets. A ridge
lies in just two facets, so none of these comes twice. A face with up to 64 rays keeps its sets as
words, and a larger one as lists. The facets of a facet come by descending size with words. With
lists they come by their first rays, and then in the order of the facets that cut them out.
"""

cimport cython
from cysignals.signals cimport sig_check
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memset

from .storage cimport append, extend, holds, release, resize
from .words cimport lowest_bit, popcount


cdef inline uint64_t first_bits(int32_t count) noexcept:
    return (<uint64_t> 1 << count) - 1 if count < 64 else <uint64_t> -1


cdef inline bint is_subset(
    const int32_t *small, int32_t n_small, const int32_t *large, int32_t n_large
) noexcept nogil:
    """For ascending lists."""
    cdef int32_t i, j = 0
    for i in range(n_small):
        while j < n_large and large[j] < small[i]:
            j += 1
        if j == n_large or large[j] != small[i]:
            return False
    return True


@cython.final
cdef class Face:
    """Rays are told by their positions in ``names``. A face is loaded again and again."""

    def __dealloc__(self):
        free(self.words)
        release(&self.rays)
        release(&self.facet_offsets)
        release(&self.facet_rays)
        release(&self.ray_offsets)
        release(&self.ray_facets)
        release(&self.met)
        release(&self.sizes)
        release(&self.starts)
        release(&self.masks)
        release(&self.shared)

    cdef int load(
        self, const int64_t[::1] offsets, const int32_t[::1] members, int32_t n_rays
    ) except -1:
        """Become the whole cone, given the rays on each facet."""
        cdef Py_ssize_t facet, k
        set_size(&self.rays, n_rays)
        for k in range(n_rays):
            self.rays.items[k] = k
        self.names = self.rays.items
        if n_rays <= 64 and not self.lists_only:
            self.make_small(first_bits(n_rays), offsets.shape[0] - 1)
            self.n_facets = offsets.shape[0] - 1
            for facet in range(self.n_facets):
                self.missed[facet] = self.mask
                for k in range(offsets[facet], offsets[facet + 1]):
                    self.missed[facet] ^= <uint64_t> 1 << members[k]
            return 0
        set_size(&self.facet_rays, 0)
        extend(&self.facet_rays, &members[0], members.shape[0])
        set_size(&self.facet_offsets, offsets.shape[0])
        for k in range(offsets.shape[0]):
            self.facet_offsets.items[k] = offsets[k]
        return self.prepare()

    cdef int32_t first_ray(self) noexcept:
        return lowest_bit(self.mask) if self.is_small else 0

    cdef int32_t busiest_ray(self) noexcept:
        """The first of the rays that lie on the most facets."""
        cdef int32_t ray, facet, best = self.first_ray()
        cdef int32_t[64] misses
        cdef uint64_t rest
        if not self.is_small:
            for ray in range(1, self.rays.size):
                if self.degree(ray) > self.degree(best):
                    best = ray
            return best
        memset(misses, 0, sizeof(misses))
        for facet in range(self.n_facets):
            rest = self.missed[facet]
            while rest:
                misses[lowest_bit(rest)] += 1
                rest &= rest - 1
        rest = self.mask
        while rest:
            if misses[lowest_bit(rest)] < misses[best]:
                best = lowest_bit(rest)
            rest &= rest - 1
        return best

    cdef int32_t next_base(self, int32_t facet, int32_t apex) noexcept:
        """The first facet from this one on that misses the apex, or ``n_facets``."""
        if self.is_small:
            while facet < self.n_facets and not self.missed[facet] >> apex & 1:
                facet += 1
            return facet
        while facet < self.n_facets and holds(
            self.facet_rays.items + self.facet_offsets.items[facet], self.facet_size(facet), apex
        ):
            facet += 1
        return facet

    cdef int32_t facet_size(self, int32_t facet) noexcept:
        if self.is_small:
            return popcount(self.mask ^ self.missed[facet])
        return self.facet_offsets.items[facet + 1] - self.facet_offsets.items[facet]

    cdef void write_facet(self, int32_t facet, int32_t *names) noexcept:
        """Write the ascending names of the rays of a facet."""
        cdef int32_t k = 0
        cdef uint64_t rest
        if self.is_small:
            rest = self.mask ^ self.missed[facet]
            while rest:
                names[k] = self.names[lowest_bit(rest)]
                k += 1
                rest &= rest - 1
        else:
            for k in range(self.facet_size(facet)):
                names[k] = self.names[self.facet_rays.items[self.facet_offsets.items[facet] + k]]

    cdef int restrict(self, int32_t facet, int32_t rank, Face result) except -1:
        """Load a facet, which has this rank, into ``result``. That lasts while this face does."""
        cdef uint64_t *candidates
        cdef int32_t i, k, other
        result.steps = 100
        if self.is_small:
            candidates = result.make_small(self.mask ^ self.missed[facet], self.n_facets)
            for k in range(self.n_facets):
                candidates[k] = self.missed[k] & result.mask
            result.names = self.names
            result.keep_minimal(self.n_facets, rank)
            return 0
        cdef const int32_t *base = self.facet_rays.items + self.facet_offsets.items[facet]
        cdef int32_t size = self.facet_size(facet)
        cdef int32_t *sizes = self.sizes.items
        cdef int32_t *starts = self.starts.items
        set_size(&result.rays, size)
        self.write_facet(facet, result.rays.items)
        result.names = result.rays.items
        self.meet(base, size)
        if size <= 64 and not result.lists_only:
            candidates = result.make_small(first_bits(size), self.met.size)
            for k in range(self.met.size):
                candidates[k], starts[self.met.items[k]] = result.mask, k
            for i in range(size):
                for k in range(
                    self.ray_offsets.items[base[i]], self.ray_offsets.items[base[i] + 1]
                ):
                    candidates[starts[self.ray_facets.items[k]]] ^= <uint64_t> 1 << i
            result.keep_minimal(self.met.size, rank)
        else:
            self.intersect(base, size)
            zeros(&result.facet_offsets, 1)
            result.facet_rays.size = 0
            for k in range(self.met.size):
                sig_check()
                other = self.met.items[k]
                if rank - 1 <= sizes[other] < size and self.is_maximal(other, base, size):
                    extend(&result.facet_rays, self.shared.items + starts[other], sizes[other])
                    append(&result.facet_offsets, result.facet_rays.size)
            result.prepare()
        for k in range(self.met.size):
            result.steps += 8 * sizes[self.met.items[k]]
            sizes[self.met.items[k]] = 0
        return 0

    cdef int32_t strip(self, int32_t *names) noexcept:
        """Leave out rays over whose other rays this result of ``restrict`` is a pyramid. They lie
        in every simplex. Write their names, and return their number."""
        cdef int32_t count = 0
        while self.is_small and self.n_facets and not self.missed[0] & (self.missed[0] - 1):
            names[count] = self.names[lowest_bit(self.missed[0])]
            self.mask ^= self.missed[0]
            self.missed += 1
            self.n_facets -= 1
            count += 1
        return count

    cdef uint64_t *make_small(self, uint64_t mask, Py_ssize_t n_candidates) except NULL:
        """Return room for the sets of rays that the facets may miss."""
        if n_candidates >= self.capacity:
            resize(&self.words, 4 * (n_candidates + 1) * sizeof(uint64_t))
            self.capacity = 2 * (n_candidates + 1)
        self.is_small, self.mask, self.missed = True, mask, self.words
        return self.words + self.capacity

    cdef void keep_minimal(self, Py_ssize_t n_candidates, int32_t rank) noexcept:
        """Keep the minimal candidates that are not empty, by ascending size."""
        cdef uint64_t *candidates = self.words + self.capacity
        cdef uint64_t *kept = self.words
        cdef uint64_t rest, single = 0
        cdef int32_t size, largest = popcount(self.mask) - rank + 1
        cdef int32_t[67] ends
        cdef Py_ssize_t i, k, first, smaller, count = 0, left = 0
        for k in range(n_candidates):
            single |= 0 if candidates[k] & (candidates[k] - 1) else candidates[k]
        memset(ends, 0, (largest + 2) * sizeof(int32_t))
        for k in range(n_candidates):
            candidates[left] = candidates[k]
            left += (
                (candidates[k] != 0)
                & (candidates[k] & single == 0)
                & (popcount(candidates[k]) <= largest)
            )
        rest = single
        while rest:
            kept[count] = rest & -rest
            rest &= rest - 1
            count += 1
        first = ends[0] = count
        for k in range(left):  # a counting sort
            ends[popcount(candidates[k]) + 1] += 1
        for size in range(largest):
            ends[size + 1] += ends[size]
        for k in range(left):
            size = popcount(candidates[k])
            kept[ends[size]] = candidates[k]
            ends[size] += 1
        for size in range(2, largest + 1):
            smaller = count
            for k in range(ends[size - 1], ends[size]):
                rest = ~kept[k]
                for i in range(first, smaller):
                    if not kept[i] & rest:
                        break
                else:
                    kept[count] = ~rest
                    count += 1
        self.n_facets = count
        self.steps += 3 * n_candidates + left * (10 + count // 4)

    cdef int prepare(self) except -1:
        """Given the rays on each facet, list the facets through each ray."""
        cdef int32_t n_facets = self.facet_offsets.size - 1, facet, ray, k
        self.n_facets, self.is_small = n_facets, False
        zeros(&self.sizes, n_facets)
        set_size(&self.starts, n_facets)
        set_size(&self.masks, n_facets)
        zeros(&self.ray_offsets, self.rays.size + 2)
        set_size(&self.ray_facets, self.facet_rays.size)
        cdef int32_t *offsets = self.ray_offsets.items
        for k in range(self.facet_rays.size):
            offsets[self.facet_rays.items[k] + 2] += 1
        for ray in range(self.rays.size):
            offsets[ray + 2] += offsets[ray + 1]
        for facet in range(n_facets):
            for k in range(self.facet_offsets.items[facet], self.facet_offsets.items[facet + 1]):
                ray = self.facet_rays.items[k]
                self.ray_facets.items[offsets[ray + 1]] = facet
                offsets[ray + 1] += 1
        return 0

    cdef inline int32_t degree(self, int32_t ray) noexcept:
        return self.ray_offsets.items[ray + 1] - self.ray_offsets.items[ray]

    cdef int meet(self, const int32_t *base, int32_t size) except -1:
        """Count the rays ``base`` on every facet."""
        cdef int32_t i, k, facet
        self.met.size = 0
        for i in range(size):
            for k in range(self.ray_offsets.items[base[i]], self.ray_offsets.items[base[i] + 1]):
                facet = self.ray_facets.items[k]
                if not self.sizes.items[facet]:
                    append(&self.met, facet)
                self.sizes.items[facet] += 1
        return 0

    cdef int intersect(self, const int32_t *base, int32_t size) except -1:
        """List what ``meet`` has counted, as positions in ``base``."""
        cdef int32_t *sizes = self.sizes.items
        cdef int32_t *starts = self.starts.items
        cdef uint32_t *masks = <uint32_t *> self.masks.items
        cdef int32_t i, k, facet
        cdef Py_ssize_t end = 0
        for k in range(self.met.size):
            facet = self.met.items[k]
            end += sizes[facet]
            starts[facet], masks[facet] = end, 0
        set_size(&self.shared, end)
        for i in reversed(range(size)):
            for k in range(self.ray_offsets.items[base[i]], self.ray_offsets.items[base[i] + 1]):
                facet = self.ray_facets.items[k]
                starts[facet] -= 1
                self.shared.items[starts[facet]] = i
                masks[facet] |= <uint32_t> 1 << (i & 31)
        return 0

    cdef bint is_maximal(self, int32_t facet, const int32_t *base, int32_t size) noexcept:
        """Whether no larger intersection contains this one, but ``base`` itself."""
        cdef const int32_t *sizes = self.sizes.items
        cdef const int32_t *own = self.shared.items + self.starts.items[facet]
        cdef int32_t k, other, ray = base[own[0]]
        if self.degree(base[own[sizes[facet] - 1]]) < self.degree(ray):
            ray = base[own[sizes[facet] - 1]]
        for k in range(self.ray_offsets.items[ray], self.ray_offsets.items[ray + 1]):
            other = self.ray_facets.items[k]
            if (
                not self.masks.items[facet] & ~self.masks.items[other]
                and sizes[facet] < sizes[other] < size
                and is_subset(
                    own, sizes[facet], self.shared.items + self.starts.items[other], sizes[other]
                )
            ):
                return False
        return True
