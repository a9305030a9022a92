/* Counts, for 512 rays at once, how many rows of a list each ray misses.

   A block holds one slice of 512 bits for each row; bit i says that the row vanishes on ray i.
   The counters are bit-sliced too, and eight slices at a time go through carry-save adders.
   A counter starts so high that it overflows with the first miss too many.

   This file includes itself to compile the loop once for each width of vector. */
#ifndef LANE_BYTES

#include <stdint.h>
#include <string.h>

#define SLICE_WORDS 8

typedef struct {
    const int32_t *rows; /* padded to a multiple of 8 with a row that vanishes everywhere */
    int32_t n_rows;
    int32_t n_bits;      /* of a counter, at least 3 */
    int32_t start;       /* 2^n_bits - 1 - (the misses allowed) */
    int32_t among;       /* the slice that marks the rays of interest */
} Query;

typedef struct {
    uint64_t rays[SLICE_WORDS];
    int32_t query;
} Hit;

/* Writes a hit for each query that some ray of the block satisfies; returns their number. */
typedef int (*Search)(const uint64_t *block, const Query *queries, int n_queries, Hit *hits);

/* Adds the bits a and b to the counter bit sum, and sets carry. */
#define ADD(carry, sum, a, b)                                                                  \
    do {                                                                                       \
        Lane first = (a), second = (b);                                                        \
        carry = MAJORITY(sum, first, second);                                                  \
        sum ^= first ^ second;                                                                 \
    } while (0)

#define LANE_BYTES 16
#define SEARCH search_portable
#define TARGET
#define MAJORITY(a, b, c) (((a) & (b)) | (((a) ^ (b)) & (c)))
#define IS_ZERO(x) (!((x)[0] | (x)[1]))
#include "slices.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define LANE_BYTES 32
#define SEARCH search_avx2
#define TARGET __attribute__((target("avx2")))
#define MAJORITY(a, b, c) (((a) & (b)) | (((a) ^ (b)) & (c)))
#define IS_ZERO(x) _mm256_testz_si256((__m256i)(x), (__m256i)(x))
#include "slices.h"

#define LANE_BYTES 64
#define SEARCH search_avx512
#define TARGET __attribute__((target("avx512f")))
#define MAJORITY(a, b, c) (Lane) _mm512_ternarylogic_epi64((__m512i)a, (__m512i)b, (__m512i)c, 0xe8)
#define IS_ZERO(x) (!_mm512_test_epi64_mask((__m512i)(x), (__m512i)(x)))
#include "slices.h"
#endif

/* The widest version that this processor runs, with vectors of at most this many bits. */
static Search choose_search(int bits) {
#if defined(__x86_64__)
    if (bits >= 512 && __builtin_cpu_supports("avx512f"))
        return search_avx512;
    if (bits >= 256 && __builtin_cpu_supports("avx2"))
        return search_avx2;
#endif
    return search_portable;
}

#else

TARGET static int SEARCH(const uint64_t *block, const Query *queries, int n_queries, Hit *hits) {
    typedef uint64_t Lane __attribute__((vector_size(LANE_BYTES), aligned(8), may_alias));
    enum { LANES = 8 * SLICE_WORDS / LANE_BYTES };
    const Lane zero = {0};
    int n_hits = 0;
    for (int q = 0; q < n_queries; q++) {
        const Query *query = queries + q;
        int found = 0;
        for (int lane = 0; lane < LANES; lane++) {
            const Lane *slices = (const Lane *)block + lane;
#define MISSES(k) ~slices[(size_t)LANES * row[k]]
#define START(bit) zero - (uint64_t)(query->start >> (bit) & 1)
            Lane alive = slices[(size_t)LANES * query->among];
            Lane ones = START(0), twos = START(1), fours = START(2), higher[32];
            for (int bit = 3; bit < query->n_bits; bit++)
                higher[bit] = START(bit);
            const int32_t *row = query->rows, *end = row + query->n_rows;
            for (; row < end && !IS_ZERO(alive); row += 8) {
                Lane two, other_two, four, other_four, carry;
                ADD(two, ones, MISSES(0), MISSES(1));
                ADD(other_two, ones, MISSES(2), MISSES(3));
                ADD(four, twos, two, other_two);
                ADD(two, ones, MISSES(4), MISSES(5));
                ADD(other_two, ones, MISSES(6), MISSES(7));
                ADD(other_four, twos, two, other_two);
                ADD(carry, fours, four, other_four);
                for (int bit = 3; bit < query->n_bits; bit++) {
                    higher[bit] ^= carry;
                    carry &= ~higher[bit];
                }
                alive &= ~carry;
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
#undef SEARCH
#undef TARGET
#undef MAJORITY
#undef IS_ZERO
#endif
