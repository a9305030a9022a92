#include "vectorized.h"

/* The weighted sum of count rows, modulo 2^32. */
VECTORIZED static void combine(const int32_t *weights, const int32_t *restrict rows,
                               ptrdiff_t count, ptrdiff_t width, int32_t *restrict result) {
    for (ptrdiff_t k = 0; k < width; k++)
        result[k] = 0;
    for (ptrdiff_t i = 0; i < count; i++, rows += width)
        if (weights[i])
            for (ptrdiff_t k = 0; k < width; k++)
                result[k] = (int32_t)((uint32_t)result[k] + (uint32_t)weights[i] * rows[k]);
}
