/* The loops over a tableau of adjugates.pyx, written for the vectorizer. Its rows have `width`
   entries, a multiple of 8. */

#include "vectorized.h"

enum { ENTRY_BITS = 30 };

/* Not zero if the number lies outside [-2^ENTRY_BITS, 2^ENTRY_BITS). */
static inline uint64_t excess(int64_t x) {
    return ((uint64_t)x + ((uint64_t)1 << ENTRY_BITS)) >> (ENTRY_BITS + 1);
}

/* Write vector @ tableau. Return whether an entry is too large for the tableau. */
VECTORIZED static int combine_rows(
    const int64_t *tableau, ptrdiff_t size, ptrdiff_t width, const int64_t *vector,
    int64_t *restrict sum
) {
    uint64_t large = 0;
    for (ptrdiff_t start = 0; start < width; start += 8) {
        int64_t part[8] = {0};
        for (ptrdiff_t i = 0; i < size; i++)
#pragma GCC unroll 1
            for (int j = 0; j < 8; j++)
                part[j] += vector[i] * tableau[i * width + start + j];
        for (int j = 0; j < 8; j++) {
            sum[start + j] = part[j];
            large |= excess(part[j]);
        }
    }
    return large != 0;
}

/* Put the vector with the coordinates entering / determinant into a slot of the basis. Return
   whether an entry has grown too large. The new entries are minors, so the division is exact: a
   shift, and a product with the inverse of the odd part modulo 2^64. */
VECTORIZED static int exchange(
    int64_t *restrict tableau, ptrdiff_t size, ptrdiff_t width, const int64_t *entering,
    ptrdiff_t slot, int64_t determinant
) {
    int64_t sign = entering[slot] < 0 ? -1 : 1, pivot = sign * entering[slot];
    int shift = __builtin_ctzll(determinant);
    uint64_t odd = determinant >> shift, inverse = odd, large = 0;
    for (int step = 0; step < 5 && odd > 1; step++) /* Newton: from 3 right bits to 96 */
        inverse *= 2 - odd * inverse;
    for (int64_t *row = tableau; row < tableau + size * width; row += width) {
        int64_t factor = sign * row[slot];
        if (!factor && pivot == determinant)
            continue;
        for (ptrdiff_t j = 0; j < (width & -8); j++) {
            int64_t quotient = ((pivot * row[j] - factor * entering[j]) >> shift) * inverse;
            row[j] = j == slot ? factor : quotient;
            large |= excess(quotient);
        }
    }
    return large != 0;
}
