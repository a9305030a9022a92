"""Assembles many Python integers at once from work that was done in machine words."""

import numpy as np

from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy

from .interpreter cimport int_from_bytes
from .words cimport Modulus, int128, mod_inverse, mod_mul, mod_sub, modulus, to_montgomery

cdef extern from *:
    const uint64_t GOLDEN "0x9e3779b97f4a7c15ULL"  # scatters the keys of a hash table

cdef enum:
    LIMB_BYTES = 6
    MAX_RECENT = 8192

LIMB_BITS = 8 * LIMB_BYTES
MAX_TERMS = 1 << 15  # so that sums of products of a word and a limb stay below 2**125


def product(const int64_t[:, ::1] a, const int64_t[:, :, ::1] limbs):
    """``a @ b.T``, where ``b[j, k]`` is the sum of the ``limbs[j, t, k] << LIMB_BITS * t``.

    Words lie below ``2**62`` in absolute value, and limbs below ``2**LIMB_BITS``. Polytopes
    repeat their coordinates, so an entry that equals a recent one shares its object.
    """
    cdef Py_ssize_t i, j, k, t, count = limbs.shape[1]
    result = np.empty((a.shape[0], limbs.shape[0]), dtype=object)
    cdef object[:, ::1] out = result
    cdef Py_ssize_t size = LIMB_BYTES * (count + 2), place
    cdef Py_ssize_t n_recent = min(<Py_ssize_t>MAX_RECENT, result.size)
    cdef unsigned char[::1] data = np.empty(size, dtype=np.uint8)
    cdef unsigned char[:, ::1] recent_data = np.zeros((n_recent, size), dtype=np.uint8)
    cdef list recent = [0] * n_recent
    cdef int128 carry
    cdef uint64_t digest
    for i in range(a.shape[0]):
        for j in range(limbs.shape[0]):
            carry, digest = 0, 0
            for t in range(count + 2):  # two limbs more take up the carry and its sign
                for k in range(a.shape[1] if t < count else 0):
                    carry += <int128>a[i, k] * <int128>limbs[j, t, k]
                for k in range(LIMB_BYTES):
                    data[LIMB_BYTES * t + k] = <unsigned char>(<uint64_t>carry >> (8 * k))
                digest = (digest + <uint32_t>carry) * GOLDEN
                carry >>= 8 * LIMB_BYTES
            place = (digest >> 32) * n_recent >> 32
            if memcmp(&data[0], &recent_data[place, 0], size):
                recent[place] = int_from_bytes(&data[0], size, 1, 1)
                memcpy(&recent_data[place, 0], &data[0], size)
            out[i, j] = recent[place]
    return result


def reconstruct(const uint64_t[:, ::1] residues, const uint64_t[::1] primes):
    """For each column of residues, the integer of least absolute value that has them.

    This is Garner's form of the Chinese remainder theorem.
    The primes must lie between ``2**61`` and ``2**62``.
    """
    cdef Py_ssize_t i, k, count = primes.shape[0], length = residues.shape[1]
    digit_array = np.array(residues).view(np.int64)
    cdef int64_t[:, ::1] digits = digit_array
    with nogil:
        for k in range(count):
            find_digits(digits, primes, k)
    if not digit_array[1:].any():
        return digit_array[0]

    result = np.empty(length, dtype=object)
    cdef object[::1] out = result
    cdef uint64_t[::1] limbs = np.empty(count, dtype=np.uint64)
    for i in range(length):
        k = count
        while k > 1 and not digits[k - 1, i]:
            k -= 1
        out[i] = digits[0, i] if k == 1 else from_digits(digits, primes, i, k, &limbs[0])
    return result


cdef void find_digits(int64_t[:, ::1] digits, const uint64_t[::1] primes,
                      Py_ssize_t k) noexcept nogil:
    """Turn the residues in row ``k`` into balanced digits, given the rows before it."""
    cdef Modulus m = modulus(primes[k])
    cdef Py_ssize_t i, j
    cdef uint64_t inverse, digit
    for j in range(k):
        inverse = mod_inverse(to_montgomery(primes[j] % m.prime, &m), &m)
        for i in range(digits.shape[1]):
            digit = digits[j, i] + (m.prime if digits[j, i] < 0 else 0)
            digits[k, i] = mod_mul(mod_sub(digits[k, i], digit, &m), inverse, &m)
    for i in range(digits.shape[1]):
        digits[k, i] -= m.prime if <uint64_t>digits[k, i] > m.prime // 2 else 0


cdef object from_digits(int64_t[:, ::1] digits, const uint64_t[::1] primes, Py_ssize_t i,
                        Py_ssize_t count, uint64_t* limbs):
    """Horner's rule in two's complement, where only the top limb has a sign."""
    cdef Py_ssize_t j, k, top = 0
    cdef int128 carry
    cdef unsigned char* data = <unsigned char*>limbs
    cdef uint64_t limb
    limbs[0] = digits[count - 1, i]
    for k in reversed(range(count - 1)):
        carry = digits[k, i]
        for j in range(top):
            carry += <int128>limbs[j] * <int128>primes[k]
            limbs[j] = <uint64_t>carry
            carry >>= 64
        carry += <int128><int64_t>limbs[top] * <int128>primes[k]
        limbs[top], limbs[top + 1] = <uint64_t>carry, <uint64_t>(carry >> 64)
        top += 1
    for j in range(count):  # little-endian on every machine
        limb = limbs[j]
        for k in range(8):
            data[8 * j + k] = <unsigned char>(limb >> (8 * k))
    return int_from_bytes(data, 8 * count, 1, 1)
