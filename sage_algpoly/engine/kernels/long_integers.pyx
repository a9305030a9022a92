"""Assembles many Python integers at once from work that was done in machine words."""

import numpy as np

from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from .interpreter cimport int_from_bytes
from .storage cimport resize
from .words cimport (Modulus, int128, mod_inverse, mod_mul, mod_sub, modulus, to_montgomery,
                     uint128)

cdef extern from *:
    const uint64_t GOLDEN "0x9e3779b97f4a7c15ULL"  # scatters the keys of a hash table
    const uint64_t LIMB_MASK "((UINT64_C(1) << 48) - 1)"

cdef enum:
    LIMB_BYTES = 6
    MAX_RECENT = 8192

LIMB_BITS = 8 * LIMB_BYTES
MAX_TERMS = 1 << 15  # so that sums of products of a word and a limb stay below 2**125


def product(const int64_t[:, ::1] a, const int64_t[:, :, ::1] limbs):
    """The words of ``a @ b``, where ``b[k, j]`` sums the ``limbs[k, j, t] << LIMB_BITS * t``.

    The entries of ``a`` lie below ``2**62`` in absolute value, and limbs below ``2**LIMB_BITS``.
    Those of the result are in two's complement along a third axis, the lowest word first.
    """
    cdef Py_ssize_t i, j, k, t, columns = limbs.shape[1], count = limbs.shape[2]
    cdef Py_ssize_t size = (LIMB_BYTES * (count + 2) + 7) // 8  # with the carry and its sign
    result = np.empty((a.shape[0], columns, size), dtype=np.uint64)
    cdef uint64_t[:, :, ::1] out = result
    flat = np.asarray(limbs).reshape(limbs.shape[0], -1)
    owners, found = flat.nonzero()  # most limbs of an inverse tend to be zero
    cdef const int64_t[::1] starts = np.searchsorted(owners, np.arange(len(flat) + 1))
    cdef const int64_t[::1] places = found.copy(), values = flat[owners, found]
    cdef int128* sums = NULL
    cdef int64_t factor
    resize(&sums, columns * count * sizeof(int128))
    with nogil:
        for i in range(a.shape[0]):
            memset(sums, 0, columns * count * sizeof(int128))
            for k in range(a.shape[1]):
                factor = a[i, k]
                for t in range(starts[k], starts[k + 1] if factor else 0):
                    sums[places[t]] += <int128>factor * values[t]
            for j in range(columns):
                write_words(&out[i, j, 0], size, sums + j * count, count)
    free(sums)
    return result


cdef inline void write_words(uint64_t* words, Py_ssize_t size, const int128* sums,
                             Py_ssize_t count) noexcept nogil:
    """Write the sum of the ``sums[t] << LIMB_BITS * t``."""
    cdef uint128 waiting = 0  # the bits that are not yet written
    cdef int128 carry = 0
    cdef Py_ssize_t k, t = 0, filled = 0
    for k in range(size):
        while filled < 64:
            if t < count:
                carry += sums[t]
            waiting |= <uint128>(<uint64_t>carry & LIMB_MASK) << filled
            carry, filled, t = carry >> 8 * LIMB_BYTES, filled + 8 * LIMB_BYTES, t + 1
        words[k], waiting, filled = <uint64_t>waiting, waiting >> 64, filled - 64


def assembled(const uint64_t[:, :, ::1] words, const int64_t[::1] columns, Py_ssize_t width):
    """The integers with these words, in these columns of a matrix that is otherwise zero.

    It holds words if all lie below ``2**62`` in absolute value. If not, an entry that equals a
    recent one shares its object, since polytopes repeat their coordinates.
    """
    cdef Py_ssize_t i, j, t, place, size = words.shape[2]
    if are_short(&words[0, 0, 0], words.shape[0] * words.shape[1], size):
        result = np.zeros((words.shape[0], width), dtype=np.int64)
        result[:, columns] = np.asarray(words)[..., 0].view(np.int64)
        return result
    result = np.zeros((words.shape[0], width), dtype=object)
    cdef object[:, ::1] out = result
    cdef Py_ssize_t n_recent = min(<Py_ssize_t>MAX_RECENT, result.size)
    cdef uint64_t[:, ::1] recent_words = np.zeros((n_recent, size), dtype=np.uint64)
    cdef unsigned char[::1] data = np.empty(8 * size, dtype=np.uint8)
    cdef list recent = [0] * n_recent
    cdef const uint64_t* number
    cdef uint64_t difference
    for i in range(words.shape[0]):
        for j in range(words.shape[1]):
            number, difference = &words[i, j, 0], 0
            place = ((number[0] * GOLDEN + number[1]) * GOLDEN >> 32) * n_recent >> 32
            for t in range(size):
                difference |= number[t] ^ recent_words[place, t]
            if difference:
                recent[place] = from_words(number, size, &data[0])
                memcpy(&recent_words[place, 0], number, size * sizeof(uint64_t))
            out[i, columns[j]] = recent[place]
    return result


cdef inline Py_ssize_t needed_words(const uint64_t* number, Py_ssize_t size) noexcept:
    while size > 1 and number[size - 1] == -(number[size - 2] >> 63):
        size -= 1
    return size


cdef bint are_short(const uint64_t* numbers, Py_ssize_t count, Py_ssize_t size) noexcept:
    cdef Py_ssize_t i
    cdef int64_t limit = <int64_t>1 << 62
    for i in range(0, count * size, size):
        if needed_words(numbers + i, size) > 1 or not -limit < <int64_t>numbers[i] < limit:
            return False
    return True


cdef object from_words(const uint64_t* number, Py_ssize_t size, unsigned char* data):
    """The integer with these words. ``data`` is scratch space, and may be the words themselves."""
    cdef Py_ssize_t j, k
    cdef uint64_t word
    size = needed_words(number, size)
    if size == 1:
        return <int64_t>number[0]
    for j in range(size):  # little-endian on every machine
        word = number[j]
        for k in range(8):
            data[8 * j + k] = <unsigned char>(word >> (8 * k))
    return int_from_bytes(data, 8 * size, 1, 1)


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
    return from_words(limbs, count, <unsigned char*>limbs)
