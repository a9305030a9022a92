/* The vector loops of dominance.pyx and local_minima.pyx. */
#include "vectorized.h"

#define GUARDS 32

/* The weighted sum of count rows, modulo 2^32. */
VECTORIZED static inline void combine(const int32_t *weights, const int32_t *restrict rows,
                                      ptrdiff_t count, ptrdiff_t width, int32_t *restrict result) {
    for (ptrdiff_t k = 0; k < width; k++)
        result[k] = 0;
    for (ptrdiff_t i = 0; i < count; i++, rows += width)
        if (weights[i])
            for (ptrdiff_t k = 0; k < width; k++)
                result[k] = (int32_t)((uint32_t)result[k] + (uint32_t)weights[i] * rows[k]);
}

/* Whether one of GUARDS vectors, stored as columns, is nowhere above the point. All entries lie
   in [0, 2^31). */
VECTORIZED static inline int is_guarded(const int32_t *guards, const int64_t *point,
                                        ptrdiff_t width) {
    int32_t signs[GUARDS], all = -1;
    for (int g = 0; g < GUARDS; g++)
        signs[g] = (int32_t)point[0] - guards[g];
    for (ptrdiff_t k = 1; k < width; k++)
        for (int g = 0; g < GUARDS; g++)
            signs[g] |= (int32_t)point[k] - guards[k * GUARDS + g];
    for (int g = 0; g < GUARDS; g++)
        all &= signs[g];
    return all >= 0;
}
