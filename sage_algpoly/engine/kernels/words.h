/* Arithmetic on machine words that Cython cannot spell: bit counts and 128-bit products. */
#ifndef ALGPOLY_WORDS_H
#define ALGPOLY_WORDS_H

#include <stddef.h>
#include <stdint.h>

typedef unsigned __int128 uint128;
typedef __int128 int128;

static inline int popcount(uint64_t x) {
#if defined(__x86_64__) && !defined(__POPCNT__)
    /* The baseline of x86-64 lacks the instruction, so the builtin is a slow library call. */
    if (__builtin_expect(__builtin_cpu_supports("popcnt"), 1)) {
        __asm__ volatile("popcnt %0, %0" : "+r"(x) : : "cc");
        return (int)x;
    }
#endif
    return __builtin_popcountll(x);
}

/* The position of the lowest bit of a word that is not zero. */
static inline int lowest_bit(uint64_t x) { return __builtin_ctzll(x); }

/* Montgomery arithmetic modulo an odd prime below 2^62, with R = 2^64. Residues lie in
   [0, prime). mod_mul and mod_dot divide their result by R. That is the right product for
   residues in Montgomery form (x R), and harmless where only a ray or a zero matters. */
typedef struct {
    uint64_t prime;
    uint64_t inverse; /* of the prime, modulo R */
    uint64_t one;     /* R, which is 1 in Montgomery form */
    uint64_t square;  /* R^2 */
} Modulus;

static inline Modulus modulus(uint64_t prime) {
    Modulus m = {prime, prime, -prime % prime, 0};
    for (int step = 0; step < 5; step++) /* Newton: from 3 right bits to 96 */
        m.inverse *= 2 - prime * m.inverse;
    m.square = (uint64_t)((uint128)m.one * m.one % prime);
    return m;
}

static inline uint64_t mod_sub(uint64_t a, uint64_t b, const Modulus *m) {
    return a - b + (m->prime & -(uint64_t)(a < b));
}

static inline uint64_t mod_add(uint64_t a, uint64_t b, const Modulus *m) {
    return mod_sub(a, m->prime - b, m);
}

/* t / R, for t < prime * R. */
static inline uint64_t mod_reduce(uint128 t, const Modulus *m) {
    uint64_t multiple = (uint64_t)t * m->inverse;
    return mod_sub((uint64_t)(t >> 64), (uint64_t)((uint128)multiple * m->prime >> 64), m);
}

static inline uint64_t mod_mul(uint64_t a, uint64_t b, const Modulus *m) {
    return mod_reduce((uint128)a * b, m);
}

/* (a b - c d) / R */
static inline uint64_t mod_cross(uint64_t a, uint64_t b, uint64_t c, uint64_t d,
                                 const Modulus *m) {
    return mod_reduce((uint128)a * b + (uint128)(m->prime - c) * d, m);
}

static inline uint64_t mod_dot(const uint64_t *a, const uint64_t *b, ptrdiff_t length,
                               const Modulus *m) {
    uint128 sum = 0;
    for (ptrdiff_t start = 0; start < length; start += 4) {
        /* Four products stay below prime * R, so one subtraction restores sum < prime * R. */
        for (ptrdiff_t i = start; i < start + 4 && i < length; i++)
            sum += (uint128)a[i] * b[i];
        sum -= (uint128)(m->prime & -(uint64_t)((uint64_t)(sum >> 64) >= m->prime)) << 64;
    }
    return mod_reduce(sum, m);
}

static inline uint64_t to_montgomery(uint64_t a, const Modulus *m) {
    return mod_mul(a, m->square, m);
}

/* The inverse of a unit, both in Montgomery form, by Fermat's little theorem. */
static inline uint64_t mod_inverse(uint64_t a, const Modulus *m) {
    uint64_t power = m->one;
    for (uint64_t exponent = m->prime - 2; exponent; exponent >>= 1, a = mod_mul(a, a, m))
        if (exponent & 1)
            power = mod_mul(power, a, m);
    return power;
}

#endif
