/* The two vector loops of the search for edges (adjacency.pyx).

   search counts, for 512 rays at once, how many rows of a list each ray misses. A block holds
   one slice of 512 bits for each row; bit i says that the row vanishes on ray i. A ray's
   counter holds the misses that it may still have, and is bit-sliced too. A step adds eight slices
   by carry-save adders and subtracts 8; a ray drops out when its counter falls below zero.

   This file includes itself to compile the loops once for each width of vector. */
#ifndef LANE_BYTES

#include <stddef.h>
#include <stdint.h>

#define SLICE_WORDS 8

typedef struct {
    const int32_t *rows; /* padded to a multiple of 8 with a row that vanishes everywhere */
    int32_t n_rows;
    int32_t n_bits;      /* of a counter, at least 3 */
    int32_t allowed;     /* misses */
    int32_t among;       /* the slice that marks the rays to look at */
} Query;

typedef struct {
    uint64_t rays[SLICE_WORDS];
    int32_t query;
} Hit;

typedef struct {
    /* Writes a hit for each query that some ray of the block satisfies; returns their number. */
    int (*search)(const uint64_t *block, const Query *queries, int n_queries, Hit *hits);
    /* The first of words[start:stop] that has all these bits, or else stop or more. It may read
       up to SLICE_WORDS - 1 words past stop. */
    ptrdiff_t (*superset)(const uint64_t *words, ptrdiff_t start, ptrdiff_t stop, uint64_t bits);
} Loops;

/* Adds the bits a and b to the counter bit sum, and sets carry. */
#define ADD(carry, sum, a, b)                                                                  \
    do {                                                                                       \
        Lane first = (a), second = (b);                                                        \
        carry = MAJORITY(sum, first, second);                                                  \
        sum ^= first ^ second;                                                                 \
    } while (0)

#define LANE_BYTES 16
#define NAMED(name) name##_portable
#define TARGET
#define MAJORITY(a, b, c) (((a) & (b)) | (((a) ^ (b)) & (c)))
#define IS_ZERO(x) (!((x)[0] | (x)[1]))
#define ZERO_WORDS(x) (((x)[0] == 0) + 2 * ((x)[1] == 0))
#include "slices.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define LANE_BYTES 32
#define NAMED(name) name##_avx2
#define TARGET __attribute__((target("avx2")))
#define MAJORITY(a, b, c) (((a) & (b)) | (((a) ^ (b)) & (c)))
#define IS_ZERO(x) _mm256_testz_si256((__m256i)(x), (__m256i)(x))
#define ZERO_WORDS(x) _mm256_movemask_pd((__m256d)((x) == 0))
#include "slices.h"

#define LANE_BYTES 64
#define NAMED(name) name##_avx512
#define TARGET __attribute__((target("avx512f")))
#define MAJORITY(a, b, c) (Lane) _mm512_ternarylogic_epi64((__m512i)a, (__m512i)b, (__m512i)c, 0xe8)
#define IS_ZERO(x) (!_mm512_test_epi64_mask((__m512i)(x), (__m512i)(x)))
#define ZERO_WORDS(x) _mm512_testn_epi64_mask((__m512i)(x), (__m512i)(x))
#include "slices.h"
#endif

/* The widest version that this processor runs, with vectors of at most this many bits. */
static Loops choose_loops(int bits) {
#if defined(__x86_64__)
    if (bits >= 512 && __builtin_cpu_supports("avx512f"))
        return (Loops){search_avx512, superset_avx512};
    if (bits >= 256 && __builtin_cpu_supports("avx2"))
        return (Loops){search_avx2, superset_avx2};
#endif
    return (Loops){search_portable, superset_portable};
}

#else

#define Lane NAMED(Lane)
typedef uint64_t Lane __attribute__((vector_size(LANE_BYTES), aligned(8), may_alias));

TARGET static ptrdiff_t NAMED(superset)(const uint64_t *words, ptrdiff_t start, ptrdiff_t stop,
                                        uint64_t bits) {
    for (; start < stop; start += LANE_BYTES / 8) {
        Lane lacking = bits & ~*(const Lane *)(words + start);
        int found = ZERO_WORDS(lacking);
        if (found)
            return start + __builtin_ctz(found);
    }
    return stop;
}

TARGET static int NAMED(search)(const uint64_t *block, const Query *queries, int n_queries,
                                Hit *hits) {
    enum { LANES = 8 * SLICE_WORDS / LANE_BYTES };
    const Lane zero = {0};
    int n_hits = 0;
    for (int q = 0; q < n_queries; q++) {
        const Query *query = queries + q;
        int found = 0;
        for (int lane = 0; lane < LANES; lane++) {
            const Lane *slices = (const Lane *)block + lane;
#define SLICE(k) slices[(size_t)LANES * row[k]]
#define START(bit) zero - (uint64_t)(query->allowed >> (bit) & 1)
            Lane alive = slices[(size_t)LANES * query->among];
            Lane ones = START(0), twos = START(1), fours = START(2), higher[32];
            for (int bit = 3; bit < query->n_bits; bit++)
                higher[bit] = START(bit);
            const int32_t *row = query->rows, *end = row + query->n_rows;
            for (; row < end && !IS_ZERO(alive); row += 8) {
                Lane two, other_two, four, other_four, carry;
                ADD(two, ones, SLICE(0), SLICE(1));
                ADD(other_two, ones, SLICE(2), SLICE(3));
                ADD(four, twos, two, other_two);
                ADD(two, ones, SLICE(4), SLICE(5));
                ADD(other_two, ones, SLICE(6), SLICE(7));
                ADD(other_four, twos, two, other_two);
                ADD(carry, fours, four, other_four);
                Lane borrow = ~carry;
                for (int bit = 3; bit < query->n_bits; bit++) {
                    higher[bit] ^= borrow;
                    borrow &= higher[bit];
                }
                alive &= ~borrow;
            }
            ((Lane *)hits[n_hits].rays)[lane] = alive;
            found |= !IS_ZERO(alive);
        }
        hits[n_hits].query = q;
        n_hits += found;
    }
    return n_hits;
}

#undef LANE_BYTES
#undef Lane
#undef NAMED
#undef TARGET
#undef MAJORITY
#undef IS_ZERO
#undef ZERO_WORDS
#endif
