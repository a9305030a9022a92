from libc.stdint cimport uint64_t


cdef extern from "words.h" nogil:
    # Cython only needs to know that these are integers.
    ctypedef unsigned long long uint128
    ctypedef long long int128

    int popcount(uint64_t x)
    int lowest_bit(uint64_t x)

    ctypedef struct Modulus:
        uint64_t prime
        uint64_t one

    Modulus modulus(uint64_t prime)
    uint64_t mod_add(uint64_t a, uint64_t b, const Modulus* m)
    uint64_t mod_sub(uint64_t a, uint64_t b, const Modulus* m)
    uint64_t mod_mul(uint64_t a, uint64_t b, const Modulus* m)
    uint64_t mod_cross(uint64_t a, uint64_t b, uint64_t c, uint64_t d, const Modulus* m)
    uint64_t mod_dot(const uint64_t* a, const uint64_t* b, Py_ssize_t length, const Modulus* m)
    uint64_t to_montgomery(uint64_t a, const Modulus* m)
    uint64_t mod_inverse(uint64_t a, const Modulus* m)
