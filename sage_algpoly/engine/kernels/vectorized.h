#ifndef ALGPOLY_VECTORIZED_H
#define ALGPOLY_VECTORIZED_H

#include <stddef.h>
#include <stdint.h>

/* Where the loader can, it picks the version for the widest vectors that the processor has. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12
#define VECTORIZED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define VECTORIZED
#endif

#endif
