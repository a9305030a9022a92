/* The two loops over many lines offsets[i] + slopes[i] * t, written for the vectorizer. */

#include "vectorized.h"

/* Write the values of the lines at t. */
VECTORIZED static void line_values(
    const int64_t *offsets, const int64_t *slopes, ptrdiff_t count, int64_t t,
    int64_t *restrict values
) {
    for (ptrdiff_t i = 0; i < count; i++)
        values[i] = offsets[i] + slopes[i] * t;
}

/* The index of a line that is lowest at t. Blocks keep the search for that index short. */
VECTORIZED static ptrdiff_t lowest_line(
    const int64_t *offsets, const int64_t *slopes, ptrdiff_t count, int64_t t
) {
    enum { BLOCK = 32 };
    int64_t lowest = INT64_MAX;
    ptrdiff_t best = 0, start = 0;
    for (; start + BLOCK <= count; start += BLOCK) {
        int64_t least = INT64_MAX;
        for (ptrdiff_t i = start; i < start + BLOCK; i++) {
            int64_t value = offsets[i] + slopes[i] * t;
            least = value < least ? value : least;
        }
        best = least < lowest ? start : best;
        lowest = least < lowest ? least : lowest;
    }
    for (; start < count; start++) {
        int64_t value = offsets[start] + slopes[start] * t;
        best = value < lowest ? start : best;
        lowest = value < lowest ? value : lowest;
    }
    while (offsets[best] + slopes[best] * t != lowest)
        best++;
    return best;
}
