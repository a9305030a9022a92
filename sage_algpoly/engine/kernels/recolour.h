/* The loops of the colour refinement in congruent_faces.pyx. Hashes wrap around. */

#include "vectorized.h"

static inline uint32_t scrambled(uint32_t x) {
    x = (x ^ x >> 16) * 0x9E3779B1u + 1;
    x = (x ^ x >> 15) * 0x85EBCA6Bu;
    return x ^ x >> 13;
}

/* Colour each row by its entries and the colours of their columns, and then each column by its
   own colour and those of the rows. The width is a multiple of 16. */
VECTORIZED static void recolour(
    const uint32_t *matrix, ptrdiff_t height, ptrdiff_t width, uint32_t *restrict columns,
    uint32_t *restrict rows, uint32_t *restrict sums
) {
    width &= -16;
    for (ptrdiff_t j = 0; j < width; j++)
        sums[j] = columns[j];
    for (ptrdiff_t i = 0; i < height; i++) {
        uint32_t sum = 0;
        for (ptrdiff_t j = 0; j < width; j++)
            sum += matrix[i * width + j] * columns[j];
        rows[i] = sum;
    }
    for (ptrdiff_t i = 0; i < height; i++) {
        uint32_t colour = rows[i] = scrambled(rows[i]);
        for (ptrdiff_t j = 0; j < width; j++)
            sums[j] += matrix[i * width + j] * colour;
    }
    for (ptrdiff_t j = 0; j < width; j++)
        columns[j] = scrambled(sums[j]);
}

/* Shell's sort, with the gaps 1, 4, 13, ... */
static void sort_words(uint64_t *words, ptrdiff_t count) {
    ptrdiff_t gap = 1;
    while (6 * gap < count)
        gap = 3 * gap + 1;
    for (; gap; gap /= 3)
        for (ptrdiff_t i = gap, j; i < count; i++) {
            uint64_t word = words[i];
            for (j = i; j >= gap && words[j - gap] > word; j -= gap)
                words[j] = words[j - gap];
            words[j] = word;
        }
}
